namespace Avo

// These take any type that `float` converts, since F# refuses a list of plain floats as a float<'U> seq.

/// Adds figures of any values to Plot.
[<AutoOpen>]
module GeneralPlots =
    /// Figures.
    [<RequireQualifiedAccess>]
    module Plot =
        /// Named lines of (x, y) points in any units, with a label for each axis. A NaN breaks a line.
        let inline linesOf (x: string) (y: string) (series: (string * #seq<'X * 'Y>) list) : Figure =
            Plot.lines x y [ for name, points in series -> name, [| for a, b in points -> float a, float b |] ]

        /// Named sets of (x, y) points in any units, with a label for each axis. Points with a NaN are left out.
        let inline scatter (x: string) (y: string) (sets: (string * #seq<'X * 'Y>) list) : Figure =
            PlainFigures.scatter x y [ for name, points in sets -> name, [| for a, b in points -> float a, float b |] ]

        /// Points (x, y, value) in any units, coloured by the value, with a label for each of the three.
        let inline scatterColoured (x: string) (y: string) (label: string) (points: ('X * 'Y * 'V) seq) : Figure =
            PlainFigures.scatterColoured x y label [| for a, b, value in points -> float a, float b, float value |]

        /// Histograms of named sets of values in any unit, over each other in the same bins. NaN is left out.
        let inline histogram (label: string) (sets: (string * #seq<'V>) list) : Figure =
            PlainFigures.histogram label [ for name, values in sets -> name, [| for value in values -> float value |] ]

        /// Any values in section, with depth or time downwards. Each axis is a label with its increasing coordinates,
        /// and there is a column of values for each place across. NaN is left blank.
        let inline sectionOf
            (across: string, xs: 'X seq)
            (down: string, ys: 'Y seq)
            (label: string)
            (columns: #seq<'V> seq)
            : Figure =
            [| for column in columns -> [| for value in column -> float value |] |]
            |> PlainFigures.sectionOf (across, Seq.map float xs) (down, Seq.map float ys) label

        /// Values (x, y, value) seen from above, to one scale in x and y. The points may lie on a grid, turned or not,
        /// or anywhere; each colours the ground nearest to it, and nothing is interpolated.
        let inline map (x: string) (y: string) (label: string) (points: ('L * 'L * 'V) seq) : Figure =
            PlainFigures.map x y label [| for a, b, value in points -> float a, float b, float value |]
