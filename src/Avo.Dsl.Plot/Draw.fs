namespace Avo

open System
open ScottPlot

/// The marks that all figures are made of, in one style.
module internal Draw =
    /// Okabe and Ito's colours, which stay apart under every common colour blindness.
    let private palette = [| "#0072B2"; "#D55E00"; "#009E73"; "#CC79A7"; "#E69F00"; "#56B4E9"; "#000000" |]

    let colour (index: int) : Color = Color.FromHex palette[index % palette.Length]
    let grey: Color = Color.FromHex "#707070"

    /// Blue through white to vermilion, for signed values.
    let diverging: IColormap =
        Colormaps.CustomInterpolated(Color.FromHex [ "#053061"; "#4393C3"; "#FFFFFF"; "#D6604D"; "#67001F" ])

    let sequential: IColormap = Colormaps.Viridis()

    let panel (width: int) (height: int) (x: string) (y: string) (draw: Plot -> unit) : Panel =
        { Width = width
          Height = height
          Draw =
            fun plot ->
                plot.XLabel x
                plot.YLabel y
                draw plot }

    /// Puts the legend beside the axes, where it hides no data.
    let legendBeside (plot: Plot) : unit = plot.ShowLegend Edge.Right |> ignore<Panels.LegendPanel>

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
        (if index < palette.Length then line else dashed) (colour index)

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
        Render.font.Value |> Option.iter (fun family -> label.LabelFontName <- family)

    let vertical (label: string) (x: float) (plot: Plot) : unit =
        plot.Add.VerticalLine(x, 1.5f, grey, LinePattern.Dotted).LegendText <- label

    /// Values as [row, column], in cells centred on evenly spaced x and y, with a colour bar. y runs upwards.
    let image
        (map: IColormap)
        (low: float, high: float)
        (label: string)
        (xs: float[])
        (ys: float[])
        (values: float[,])
        (plot: Plot)
        : unit =
        let edges (centres: float[]) =
            let half =
                if centres.Length > 1 then
                    (Array.last centres - centres[0]) / float (2 * centres.Length - 2)
                else
                    0.5
            centres[0] - half, Array.last centres + half

        let (left, right), (first, last) = edges xs, edges ys
        let heatmap = plot.Add.Heatmap values
        heatmap.Colormap <- map
        heatmap.ManualRange <- Range(low, (if high > low then high else low + 1.))
        heatmap.Rectangle <- CoordinateRect(left, right, first, last)
        heatmap.FlipVertically <- true
        let bar = plot.Add.ColorBar heatmap
        bar.Label <- label
        bar.LabelStyle.Bold <- false
        bar.LabelStyle.FontSize <- 14.f
        Render.font.Value |> Option.iter (fun family -> bar.LabelStyle.FontName <- family)
        plot.HideGrid()
        plot.Axes.SetLimits(left, right, first, last)

    /// Shows a range of depth or time, increasing downwards, with margins that line panels up in a row.
    let downwards (top: float, bottom: float) (rightMargin: float32) (plot: Plot) : unit =
        let labelled = plot.Axes.Left.Label.Text <> ""
        plot.Axes.SetLimitsY(bottom, top)

        // An image does not follow its axis when that is reversed.
        for heatmap in plot.GetPlottables<Plottables.Heatmap>() do
            heatmap.FlipVertically <- false

        plot.Axes.Left.TickLabelStyle.IsVisible <- labelled
        plot.Layout.Fixed(PixelPadding((if labelled then 70.f else 12.f), rightMargin, 55.f, 30.f))
