namespace Avo

open System
open ScottPlot

/// What a track of logs shows.
[<RequireQualifiedAccess; NoEquality; NoComparison>]
type internal TrackContent =
    {
        Label: string
        /// Named curves of (value, depth or time).
        Curves: (string * (float * float)[]) list
        /// The values at the left and the right edge, if the user chose them.
        Ends: (float * float) option
        IsLogarithmic: bool
    }

module internal TrackPanels =
    [<Literal>]
    let Height = 760

    let content (label: string) (curves: (string * (float * float)[]) list) : TrackContent =
        { Label = label; Curves = curves; Ends = None; IsLogarithmic = false }

    /// Ticks at powers of ten, and at 2 and 5 times those if there is room.
    let private decades (low: float, high: float) (plot: Plot) : unit =
        let steps = if high - low < 1.5 then [ 1.; 2.; 5. ] else [ 1. ]
        let ticks =
            [| for power in floor low .. ceil ((high - low) / 4.) .. ceil high do
                   for step in steps -> step * 10. ** power |]

        if ticks |> Array.filter (fun tick -> log10 tick >= low && log10 tick <= high) |> Array.length >= 2 then
            plot.Axes.Bottom.SetTicks(Array.map log10 ticks, Array.map number ticks)
        else
            let label (place: float) = (10. ** place).ToString("G4", Globalization.CultureInfo.InvariantCulture)
            plot.Axes.Bottom.TickGenerator <- TickGenerators.NumericAutomatic(LabelFormatter = label)

    /// A track, with the depth or time axis if it has a label.
    let panel (yLabel: string) (range: float * float) (track: TrackContent) : Panel =
        let place: float -> float = if track.IsLogarithmic then log10 else id

        match track.Ends with
        | Some(left, right) when track.IsLogarithmic && min left right <= 0. ->
            refuse $"The ends of a logarithmic track must be above zero, not {number left} and {number right}."
        | _ -> ()

        Draw.panel (if yLabel = "" then 200 else 260) Height track.Label yLabel (fun plot ->
            let values = [ for _, points in track.Curves -> Array.map (fst >> place) points ]

            let left, right =
                match track.Ends with
                | Some(left, right) -> place left, place right
                | None -> Draw.padded (Draw.extent values)

            // A line to a value that is millions of pixels away is not drawn at all.
            let low, high = min left right, max left right
            let near (x: float) =
                if Double.IsFinite x then
                    Math.Clamp(x, low - 10. * (high - low), high + 10. * (high - low))
                else
                    nan

            for i, (name, points) in List.indexed track.Curves do
                Draw.thin (Draw.colour i) name (points |> Array.map (fun (x, y) -> near (place x), y)) plot

            let isOutside (x: float) = Double.IsFinite x && (x < low || x > high)
            Draw.noteOutliers (values |> List.sumBy (Array.filter isOutside >> Array.length)) plot
            if track.IsLogarithmic then decades (low, high) plot
            plot.Axes.SetLimitsX(left, right)
            Draw.downwards range Draw.PlainMargin plot)
