namespace Avo

open System

/// Values on a grid whose coordinates increase, evenly or not. NaN is a blank.
[<RequireQualifiedAccess; NoEquality; NoComparison>]
type internal Raster =
    {
        Xs: float[]
        Ys: float[]
        /// A column for each x, with a value for each y.
        Columns: float[][]
    }

/// The cells that make one pixel: the mean of a run of them, or a blend of two neighbours.
[<Struct; RequireQualifiedAccess>]
type internal Footprint =
    {
        First: int
        /// Zero outside the grid.
        Count: int
        /// The weight of the first cell. The others share the rest equally.
        Lead: float
    }

/// From grids to pixels.
[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module internal Raster =
    // A gap this many times the usual spacing has a trace missing.
    [<Literal>]
    let private GapRatio = 1.75

    // No panel is as wide.
    [<Literal>]
    let private MostColumns = 2000

    let evenly (count: int) (first: float) (last: float) : float[] =
        Array.init count (fun i -> first + (last - first) * float i / float (max 1 (count - 1)))

    let ofFunction (xs: float[]) (ys: float[]) (value: int -> int -> float) : Raster =
        { Xs = xs
          Ys = ys
          Columns = Array.init xs.Length (fun column -> Array.init ys.Length (value column)) }

    /// The indices of as many columns as a figure can show, out of so many.
    let shown (count: int) : int[] = [| 0 .. 1 + (count - 1) / MostColumns .. count - 1 |]

    let values (raster: Raster) : float[] = Array.concat raster.Columns

    /// The median step between coordinates, or 1 if there is none.
    let spacing (centres: float[]) : float =
        match centres |> Array.pairwise |> Array.map (fun (a, b) -> b - a) |> Array.filter (fun step -> step > 0.) with
        | [||] -> 1.
        | steps -> (Array.sort steps)[(steps.Length - 1) / 2]

    /// The outer edges of the first and last cell.
    let edges (centres: float[]) : float * float =
        let half = spacing centres / 2.
        centres[0] - half, Array.last centres + half

    /// The raster with blank columns in the gaps between its columns, so that nothing is smeared across them.
    let withGaps (raster: Raster) : Raster =
        let step, blank = spacing raster.Xs, Array.create raster.Ys.Length nan

        let xs, columns =
            Array.unzip
                [| for i, x in Array.indexed raster.Xs do
                       x, raster.Columns[i]
                       let gap = if i + 1 < raster.Xs.Length then raster.Xs[i + 1] - x else 0.

                       if gap > GapRatio * step then
                           x + min step (gap / 2.), blank
                           x + gap - min step (gap / 2.), blank |]

        { raster with Xs = xs; Columns = columns }

    /// How many of the coordinates lie below a place.
    let private countBelow (centres: float[]) (place: float) : int =
        let found = Array.BinarySearch(centres, place)
        if found < 0 then ~~~found else found

    /// The index of the coordinate nearest to a place.
    let nearest (centres: float[]) (place: float) : int =
        let after = min (countBelow centres place) (centres.Length - 1)
        if after > 0 && place - centres[after - 1] < centres[after] - place then
            after - 1
        else
            after

    /// The footprint of each pixel along an axis, given the coordinate of each pixel's edge.
    let footprints (smooth: bool) (centres: float[]) (pixelEdges: float[]) : Footprint[] =
        let low, high = edges centres
        let run (first: int) (count: int) (lead: float) : Footprint = { First = first; Count = count; Lead = lead }

        let footprint (a: float, b: float) =
            let middle = (a + b) / 2.
            let first, after = countBelow centres (min a b), countBelow centres middle
            let covered = countBelow centres (max a b) - first

            if not (middle >= low && middle <= high) then
                run 0 0 0.
            elif smooth && covered > 1 then
                run first covered (1. / float covered)
            elif smooth && after > 0 && after < centres.Length && centres[after] > centres[after - 1] then
                run (after - 1) 2 ((centres[after] - middle) / (centres[after] - centres[after - 1]))
            else
                run (nearest centres middle) 1 1.

        pixelEdges |> Array.pairwise |> Array.map footprint

    /// The weighted mean over a footprint, which is blank if most of it is.
    let private mean (cells: float[]) (footprint: Footprint) : float =
        let mutable sum, weights = 0., 0.

        for i in 0 .. footprint.Count - 1 do
            let value = cells[footprint.First + i]
            let weight = if i = 0 then footprint.Lead else (1. - footprint.Lead) / float (footprint.Count - 1)

            if Double.IsFinite value then
                sum <- sum + weight * value
                weights <- weights + weight

        if weights >= 0.5 then sum / weights else nan

    /// The colour of each pixel, row by row, from a table that spans a range of values. A blank is transparent.
    let paint
        (colours: uint32[])
        (low: float, high: float)
        (across: Footprint[], down: Footprint[])
        (raster: Raster)
        : uint32[] =
        let pixels = Array.zeroCreate (across.Length * down.Length)
        let cells = Array.zeroCreate raster.Columns.Length
        let last = float (colours.Length - 1)

        for row in 0 .. down.Length - 1 do
            for column in 0 .. cells.Length - 1 do
                cells[column] <- mean raster.Columns[column] down[row]

            for column in 0 .. across.Length - 1 do
                let share = (mean cells across[column] - low) / (high - low)

                if not (Double.IsNaN share) then
                    pixels[row * across.Length + column] <- colours[int (Math.Clamp(share, 0., 1.) * last + 0.5)]

        pixels
