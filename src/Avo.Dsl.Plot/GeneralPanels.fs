namespace Avo

open System
open ScottPlot

module internal GeneralPanels =
    // A map that is not on a lattice is painted on so many cells across.
    [<Literal>]
    let private MapCells = 600

    // A lone point of a map colours no more than this share of its width.
    [<Literal>]
    let private WidestPatch = 0.03

    let finitePairs (points: (float * float) seq) : (float * float)[] =
        [| for x, y in points do
               if Double.IsFinite x && Double.IsFinite y then x, y |]

    let finiteTriples (points: (float * float * float) seq) : ((float * float) * float)[] =
        [| for x, y, value in points do
               if Double.IsFinite x && Double.IsFinite y && Double.IsFinite value then
                   (x, y), value |]

    /// Named sets of points, each with the colour of each of its points, within limits that leave outliers out.
    let clouds (sets: (string * (float * float)[] * (int -> Color)) list) (plot: Plot) : unit =
        let all = [ for _, points, _ in sets -> points ]
        let left, right = Draw.extent (List.map (Array.map fst) all) |> Draw.padded
        let bottom, top = Draw.extent (List.map (Array.map snd) all) |> Draw.padded
        let limits = AxisLimits(left, right, bottom, top)

        for name, points, colourOf in sets do
            Draw.add (Cloud(name, points, colourOf, limits)) plot

        let isOutside (x: float, y: float) = x < left || x > right || y < bottom || y > top
        Draw.noteOutliers (all |> List.sumBy (Array.filter isOutside >> Array.length)) plot
        plot.Axes.SetLimits limits

    /// The edges of bins: about twice the cube root of the count (Rice's rule), or whole numbers for a few codes.
    let binEdges (sets: float[] list) : float[] =
        let low, high = Draw.extent sets
        let count = Math.Clamp(int (2. * Math.Cbrt(float (sets |> List.map _.Length |> List.fold max 0))), 5, 80)

        if high = low || high - low <= 2. * float count && List.forall (Array.forall Double.IsInteger) sets then
            Array.init (int (high - low) + 2) (fun i -> low - 0.5 + float i)
        else
            Raster.evenly (count + 1) low high

    let counts (edges: float[]) (values: float[]) : int[] =
        let low, high, counts = edges[0], Array.last edges, Array.zeroCreate (edges.Length - 1)

        for value in values do
            if value >= low && value <= high then
                let bin = min (counts.Length - 1) (int ((value - low) / (high - low) * float counts.Length))
                counts[bin] <- counts[bin] + 1

        counts

    /// Each cell takes the value of the nearest point, if one is within the points' usual spacing.
    let private patches (points: ((float * float) * float)[]) (xs: float[]) (ys: float[]) : Raster =
        let width, height = Array.last xs - xs[0], Array.last ys - ys[0]
        let size, count = max width height, float points.Length
        let cell = size / float MapCells
        let reach = Math.Clamp(max (sqrt (width * height / count)) (size / count), 2. * cell, WidestPatch * size)
        let axis (first: float) (length: float) =
            Array.init (int ((length + 2. * reach) / cell) + 2) (fun i -> first - reach + float i * cell)

        let raster = Raster.ofFunction (axis xs[0] width) (axis ys[0] height) (fun _ _ -> nan)
        let distances = Array2D.create raster.Xs.Length raster.Ys.Length reach

        for (x, y), value in points do
            for i in Raster.nearest raster.Xs (x - reach) .. Raster.nearest raster.Xs (x + reach) do
                for j in Raster.nearest raster.Ys (y - reach) .. Raster.nearest raster.Ys (y + reach) do
                    let distance = Double.Hypot(raster.Xs[i] - x, raster.Ys[j] - y)

                    if distance < distances[i, j] then
                        distances[i, j] <- distance
                        raster.Columns[i][j] <- value

        raster

    /// Points as a raster: their own cells if they fill most of an even lattice along the axes, and else patches.
    let gridded (points: ((float * float) * float)[]) : Raster =
        let distinct (part: float * float -> float) = points |> Array.map (fst >> part) |> Array.distinct |> Array.sort
        let steps (all: float[]) = round ((Array.last all - all[0]) / Raster.spacing all) + 1.
        let xs, ys = distinct fst, distinct snd

        let lattice (all: float[]) = Raster.evenly (int (steps all)) all[0] (Array.last all)
        let isEven (all: float[]) =
            let nodes, tolerance = lattice all, 0.05 * Raster.spacing all
            all |> Array.forall (fun x -> abs (nodes[Raster.nearest nodes x] - x) <= tolerance)

        if steps xs * steps ys <= 4. * float points.Length && isEven xs && isEven ys then
            let raster = Raster.ofFunction (lattice xs) (lattice ys) (fun _ _ -> nan)

            for (x, y), value in points do
                raster.Columns[Raster.nearest raster.Xs x][Raster.nearest raster.Ys y] <- value

            raster
        else
            patches points xs ys

    let increasing (name: string) (coordinates: float seq) : float[] =
        let all = coordinates |> Seq.toArray
        let increases = all |> Array.pairwise |> Array.forall (fun (a, b) -> b > a)

        if all.Length = 0 || not (increases && Array.forall Double.IsFinite all) then
            refuse $"The {name} of a section must be one or more numbers, each above the one before."

        all
