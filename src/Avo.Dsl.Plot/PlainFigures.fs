namespace Avo

open System
open ScottPlot

/// The bodies of the general figures, which must be public for the inline functions of Plot to reach them.
[<RequireQualifiedAccess; ComponentModel.EditorBrowsable(ComponentModel.EditorBrowsableState.Never)>]
module PlainFigures =
    /// Plot.scatter, of plain floats.
    let scatter (x: string) (y: string) (sets: (string * (float * float)[]) list) : Figure =
        let finite = [ for name, points in sets -> name, GeneralPanels.finitePairs points ]

        Draw.panel 720 520 x y (fun plot ->
            let first = Draw.seriesCount plot
            let coloured (i: int) (name: string, points) =
                let colour = Draw.colour (first + i)
                name, points, fun (_: int) -> colour

            GeneralPanels.clouds (List.mapi coloured finite) plot
            Draw.legendBeside plot)
        |> Draw.single ""

    /// Plot.scatterColoured, of plain floats.
    let scatterColoured (x: string) (y: string) (label: string) (points: (float * float * float) seq) : Figure =
        let places, values = GeneralPanels.finiteTriples points |> Array.unzip

        Draw.panel 760 520 x y (fun plot ->
            let map, range = Palette.forValues values
            let scale = ColourScale(label, map, range)
            let colourOf (i: int) =
                let low, high = scale.Span
                scale.Map.GetColor(Math.Clamp((values[i] - low) / (high - low), 0., 1.))

            // The middle of the colours for signed values is white.
            if obj.ReferenceEquals(map, Palette.diverging.Value) then
                Draw.greyBackground plot
            GeneralPanels.clouds [ "", places, colourOf ] plot
            scale.AddBar plot |> ignore<Panels.ColorBar>)
        |> Draw.single ""

    /// Plot.histogram, of plain floats.
    let histogram (label: string) (sets: (string * float[]) list) : Figure =
        let finite = [ for _, values in sets -> Array.filter Double.IsFinite values ]

        Draw.panel 680 420 label "Count" (fun plot ->
            let edges, first = GeneralPanels.binEdges finite, Draw.seriesCount plot
            let counts = List.map (GeneralPanels.counts edges) finite

            for i, bins in List.indexed counts do
                let outline =
                    [ edges[0], 0.
                      for bin, count in Array.indexed bins do
                          yield! [ edges[bin], float count; edges[bin + 1], float count ]
                      Array.last edges, 0. ]

                Draw.area (Draw.colour (first + i)) (fst sets[i]) outline plot

            let left, right = Draw.padded (edges[0], Array.last edges)
            plot.Axes.SetLimits(left, right, 0., 1.08 * float (counts |> List.map Array.max |> List.fold max 1))
            Draw.noteOutliers (List.sumBy Array.length finite - List.sumBy Array.sum counts) plot
            Draw.legendBeside plot)
        |> Draw.single ""

    /// Plot.sectionOf, of plain floats.
    let sectionOf
        (across: string, xs: float seq)
        (down: string, ys: float seq)
        (label: string)
        (columns: float[] seq)
        : Figure =
        let raster: Raster =
            { Xs = GeneralPanels.increasing "places" xs
              Ys = GeneralPanels.increasing "depths or times" ys
              Columns = Seq.toArray columns }

        let isRagged = raster.Columns |> Array.exists (fun column -> column.Length <> raster.Ys.Length)

        if isRagged || raster.Columns.Length <> raster.Xs.Length then
            refuse
                $"These axes need {raster.Xs.Length} columns of {raster.Ys.Length} values: one column for each place."

        Draw.panel 760 480 across down (fun plot ->
            let map, range = Palette.forValues (Raster.values raster)
            Draw.section map range label raster plot)
        |> Draw.single ""

    /// Plot.map, of plain floats.
    let map (x: string) (y: string) (label: string) (points: (float * float * float) seq) : Figure =
        let finite = GeneralPanels.finiteTriples points

        if finite.Length = 0 then
            refuse $"The map of {Avo.Core.Wording.Quoted label} has no point with a place and a value."

        Draw.panel 760 600 x y (fun plot ->
            let colours, range = Palette.forValues (Array.map snd finite)
            Draw.picture false (ColourScale(label, colours, range)) (GeneralPanels.gridded finite) plot
            Draw.greyBackground plot
            plot.Axes.SquareUnits()
            plot.Layout.Fixed(PixelPadding(100.f, Draw.BarMargin, 55.f, 34.f)))
        |> Draw.single ""
