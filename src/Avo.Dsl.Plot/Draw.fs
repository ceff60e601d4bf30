namespace Avo

open System
open ScottPlot

/// The marks that all figures are made of, in one style.
module internal Draw =
    /// The room to the right of the axes for a colour bar and its labels, in pixels.
    [<Literal>]
    let BarMargin = 125.f

    /// The room to the right of axes that have no colour bar, in pixels.
    [<Literal>]
    let PlainMargin = 12.f

    /// The room to the left of axes that run downwards, in pixels: they have numbers only if they have a label.
    let leftMargin (label: string) : float32 = if label = "" then PlainMargin else 70.f

    let colour (index: int) : Color = Color.FromHex Palette.series[index % Palette.series.Length]
    let grey: Color = Color.FromHex "#707070"

    let panel (width: int) (height: int) (x: string) (y: string) (draw: Plot -> unit) : Panel =
        { Width = width
          Height = height
          Draw =
            fun plot ->
                plot.XLabel(Avo.Core.Wording.Printable x)
                plot.YLabel(Avo.Core.Wording.Printable y)
                draw plot }

    /// The panel with more done to its plot.
    let after (more: Plot -> unit) (panel: Panel) : Panel =
        let draw (plot: Plot) =
            panel.Draw plot
            more plot

        { panel with Draw = draw }

    let afterEach (more: Plot -> unit) (figure: Figure) : Figure =
        { figure with Rows = List.map (List.map (after more)) figure.Rows }

    let add (mark: Mark) (plot: Plot) : unit = plot.Add.Plottable mark |> ignore<IPlottable>

    /// Whether the plot is an image or a track, whose margins line it up with its neighbours.
    let hasFixedMargins (plot: Plot) : bool = plot.Layout.LayoutEngine :? LayoutEngines.FixedPadding

    /// How many lines, sets of points, areas and images a plot has, so that the next can take another colour.
    let seriesCount (plot: Plot) : int =
        plot.GetPlottables()
        |> Seq.filter (fun mark -> mark :? Plottables.Scatter || mark :? Plottables.Polygon || mark :? Mark)
        |> Seq.length

    /// Puts the legend beside the axes, where it hides no data, if there is one and there can be room for it.
    let legendBeside (plot: Plot) : unit =
        let isThere = plot.Axes.GetPanels() |> Seq.exists (fun panel -> panel :? Panels.LegendPanel)

        if not (isThere || hasFixedMargins plot || Array.isEmpty (plot.Legend.GetItems())) then
            plot.ShowLegend Edge.Right |> ignore<Panels.LegendPanel>

    /// The range that holds each set of values but for its outliers; 0 to 1 if there is no value.
    let extent (sets: float[] list) : float * float =
        let ends =
            [ for values in sets do
                  let struct (low, high) = Avo.Core.Signal.DisplayScale.WithoutOutliers values
                  if Double.IsFinite low then yield! [ low; high ] ]

        if ends.IsEmpty then 0., 1. else List.min ends, List.max ends

    /// A range with a margin at each end, also if it is a single value.
    let padded (low: float, high: float) : float * float =
        let size =
            if high - low > 1e-9 * abs high then high - low
            elif high = 0. then 1.
            else abs high
        low - 0.05 * size, high + 0.05 * size

    /// Says in a corner how many values the axes leave out.
    let noteOutliers (count: int) (plot: Plot) : unit =
        if count > 0 then
            let earlier = Seq.length (plot.GetPlottables<Plottables.Annotation>())
            let note =
                plot.Add.Annotation(Avo.Core.Wording.Counted(count, "value") + " off scale", Alignment.UpperCenter)
            note.OffsetY <- note.OffsetY + 20.f * float32 earlier
            note.LabelFontSize <- 11.f
            note.LabelBackgroundColor <- Colors.White.WithAlpha 0.85
            note.LabelBorderWidth <- 0.f
            note.LabelShadowColor <- Colors.Transparent

    /// Tells blanks from the white of zero.
    let greyBackground (plot: Plot) : unit = plot.DataBackground.Color <- Color.FromHex "#d8d8d8"

    let single (title: string) (panel: Panel) : Figure = { Title = title; Rows = [ [ panel ] ] }

    /// A line, broken wherever a value is not finite.
    let styledLine
        (pattern: LinePattern)
        (width: float32)
        (colour: Color)
        (label: string)
        (points: (float * float) seq)
        (plot: Plot)
        : unit =
        let xs, ys =
            points
            |> Seq.map (fun (x, y) -> if Double.IsFinite(x + y) then x, y else nan, nan)
            |> Seq.toArray
            |> Array.unzip

        if Array.exists Double.IsFinite xs then
            let line = plot.Add.ScatterLine(xs, ys, colour)
            line.LineWidth <- width
            line.LinePattern <- pattern
            line.LegendText <- Avo.Core.Wording.Printable label

    let line: Color -> string -> (float * float) seq -> Plot -> unit = styledLine LinePattern.Solid 2.f
    let thin: Color -> string -> (float * float) seq -> Plot -> unit = styledLine LinePattern.Solid 1.f
    let dashed: Color -> string -> (float * float) seq -> Plot -> unit = styledLine LinePattern.Dashed 2.f

    /// The nth line of a panel. When the colours run out, they come again dashed.
    let nth (index: int) : string -> (float * float) seq -> Plot -> unit =
        (if index < Palette.series.Length then line else dashed) (colour index)

    let marks
        (shape: MarkerShape)
        (size: float32)
        (colour: Color)
        (label: string)
        (points: (float * float) seq)
        (plot: Plot)
        : unit =
        let xs, ys = points |> Seq.toArray |> Array.unzip
        let marks = plot.Add.ScatterPoints(xs, ys, colour)
        marks.MarkerShape <- shape
        marks.MarkerSize <- size
        marks.MarkerLineWidth <- 2.f
        marks.LegendText <- Avo.Core.Wording.Printable label

    let dots: Color -> string -> (float * float) seq -> Plot -> unit = marks MarkerShape.FilledCircle 6.f

    let text (colour: Color) (words: string) (x: float, y: float) (plot: Plot) : unit =
        let label = plot.Add.Text(words, x, y)
        label.LabelFontColor <- colour
        label.LabelFontSize <- 13.f
        label.LabelAlignment <- Alignment.MiddleCenter

    /// A name at a point, on a pale ground so that it can be read over data.
    let tag (corner: Alignment) (words: string) (x: float, y: float) (plot: Plot) : unit =
        let label = plot.Add.Text(" " + Avo.Core.Wording.Printable words, x, y)
        label.LabelFontColor <- Colors.Black
        label.LabelFontSize <- 12.f
        label.LabelAlignment <- corner
        label.LabelOffsetY <- -2.f
        label.LabelBackgroundColor <- Colors.White.WithAlpha 0.75

    /// An outline with a transparent fill.
    let area (colour: Color) (label: string) (outline: (float * float) list) (plot: Plot) : unit =
        let polygon = plot.Add.Polygon [| for x, y in outline -> Coordinates(x, y) |]
        polygon.FillColor <- colour.WithAlpha 0.35
        polygon.LineColor <- colour
        polygon.LineWidth <- 1.5f
        polygon.LegendText <- Avo.Core.Wording.Printable label

    let vertical (label: string) (x: float) (plot: Plot) : unit =
        plot.Add.VerticalLine(x, 1.5f, grey, LinePattern.Dotted).LegendText <- label

    let private fill (picture: Picture) (plot: Plot) : unit =
        add picture plot
        plot.HideGrid()
        plot.Axes.SetLimits picture.Limits

    /// A raster that fills the axes, with a colour bar. y runs upwards.
    let picture (smooth: bool) (scale: ColourScale) (raster: Raster) (plot: Plot) : unit =
        fill (Picture(raster, scale, smooth)) plot
        scale.AddBar plot |> ignore<Panels.ColorBar>

    /// Values as [row, column], in cells centred on increasing x and y, with a colour bar. y runs upwards.
    let image
        (map: IColormap)
        (range: float * float)
        (label: string)
        (xs: float[])
        (ys: float[])
        (values: float[,])
        (plot: Plot)
        : unit =
        let raster = Raster.ofFunction xs ys (fun column row -> values[row, column])
        picture false (ColourScale(label, map, range)) raster plot

    /// Shows a range of depth or time, increasing downwards, with margins that line panels up in a row.
    let downwards (top: float, bottom: float) (rightMargin: float32) (plot: Plot) : unit =
        let labelled = plot.Axes.Left.Label.Text <> ""
        plot.Axes.SetLimitsY(bottom, top)
        plot.Axes.Left.TickLabelStyle.IsVisible <- labelled
        plot.Layout.Fixed(PixelPadding(leftMargin plot.Axes.Left.Label.Text, rightMargin, 55.f, 34.f))

    /// The first and last depth or time of a raster, or the edges of its only row.
    let levels (raster: Raster) : float * float =
        if raster.Ys.Length > 1 then
            raster.Ys[0], Array.last raster.Ys
        else
            Raster.edges raster.Ys

    /// A smooth section of values that are not seismic amplitudes, with a colour bar.
    let section (map: IColormap) (range: float * float) (label: string) (raster: Raster) (plot: Plot) : unit =
        picture true (ColourScale(label, map, range)) raster plot
        downwards (levels raster) BarMargin plot

    /// One of the sets of traces of a display, with or without the colour bar.
    let traces (display: TraceDisplay) (hasBar: bool) (set: TraceSet) (plot: Plot) : unit =
        let picture = TracePicture(set, display, plot)
        fill picture plot
        if not hasBar then picture.HideKey()
        downwards (levels set.Raster) (if hasBar then BarMargin else PlainMargin) plot
