namespace Avo

open System
open System.Globalization
open System.Runtime.InteropServices
open Avo.Core.Signal
open ScottPlot
open SkiaSharp

module internal Palette =
    /// Okabe and Ito's colours, which stay apart under every common colour blindness.
    let series: string[] = [| "#0072B2"; "#D55E00"; "#009E73"; "#CC79A7"; "#E69F00"; "#56B4E9"; "#000000" |]

    let private through (colours: string list) : Lazy<IColormap> =
        lazy (Colormaps.CustomInterpolated(Color.FromHex colours) :> IColormap)

    /// Blue through white to vermilion, for signed values.
    let diverging: Lazy<IColormap> = through [ "#053061"; "#4393C3"; "#FFFFFF"; "#D6604D"; "#67001F" ]

    let sequential: Lazy<IColormap> = lazy (Colormaps.Viridis() :> IColormap)

    /// For a ground that lines are drawn on.
    let pale: Lazy<IColormap> = through [ "#FFFBE6"; "#D9EAD3"; "#A9CCE3"; "#9B8FC4" ]

    // Values count as signed if each side of zero has this share of their reach.
    [<Literal>]
    let private SignedShare = 0.05

    /// The colours for a range of values: centred on zero if they have both signs.
    let forRange (low: float, high: float) : IColormap * (float * float) =
        let reach = max -low high

        if low < -SignedShare * reach && high > SignedShare * reach then
            diverging.Value, (-reach, reach)
        else
            sequential.Value, (low, high)

    /// The colours for the middle 99 % of some values.
    let forValues (values: float[]) : IColormap * (float * float) =
        let struct (low, high) = DisplayScale.Middle(values, 99.)
        let struct (least, most) = DisplayScale.WithoutOutliers values
        forRange (
            if high > low then max low least, min high most
            elif most > least then least, most
            else low, high
        )

/// What colours mean in a panel. Panels that are compared are given the same one before they are rendered.
[<Sealed>]
type internal ColourScale(quantity: string, map: IColormap, range: float * float) =
    // Odd, so that zero has a colour of its own.
    static let shades = 255

    member _.Quantity: string = quantity
    member val Map: IColormap = map with get, set
    member val Range: Lazy<float * float> = lazy range with get, set

    /// The range, widened if it is a single value.
    member this.Span: float * float =
        let low, high = this.Range.Value
        low, (if high > low then high else low + max 1. (1e-3 * abs low))

    member this.Shades() : uint32[] = Array.init shades (fun i -> this.Map.GetColor(float i / float (shades - 1)).ARGB)

    /// Adds a colour bar, whose labels are short for values of any size.
    member this.AddBar(plot: Plot) : Panels.ColorBar =
        let label (value: float) =
            let isPlain = value = 0. || abs value >= 1e-3 && abs value < 1e5
            let isRoundingOfZero = abs value < 1e-9 * (snd this.Span - fst this.Span)
            let format = if isPlain then "G6" else "0.###e0"
            if isRoundingOfZero then "0" else value.ToString(format, CultureInfo.InvariantCulture)

        let bar = plot.Add.ColorBar this
        bar.Width <- 16.f

        // The bar is measured at one length and drawn at another. Its name clears the ticks only if they are the same.
        bar.Axis.TickGenerator <- TickGenerators.NumericAutomatic(LabelFormatter = label, TargetTickCount = Nullable 10)
        bar.Label <- Avo.Core.Wording.Printable quantity
        bar.LabelStyle.Bold <- false
        bar.LabelStyle.FontSize <- 13.f
        bar

    interface IHasColorAxis with
        member this.GetRange() =
            let low, high = this.Span
            Range(low, high)

        member this.Colormap = this.Map

/// Something that we draw on the canvas ourselves.
[<AbstractClass>]
type internal Mark() =
    member val Axes: IAxes = Axes() with get, set
    abstract Limits: AxisLimits
    abstract Paint: canvas: SKCanvas * area: PixelRect -> unit
    abstract Legend: LegendItem list
    default _.Legend = []

    interface IPlottable with
        member val IsVisible = true with get, set
        member this.LegendItems = this.Legend
        member this.GetAxisLimits() = this.Limits
        member this.Render pack = this.Paint(pack.Canvas, pack.DataRect)

        member this.Axes
            with get () = this.Axes
            and set value = this.Axes <- value

/// A raster in colour. Values, not colours, are brought to the pixels: interpolated and averaged if it is smooth.
type internal Picture(raster: Raster, scale: ColourScale, smooth: bool) =
    inherit Mark()

    member this.PaintRaster(canvas: SKCanvas, area: PixelRect, shown: Raster) : unit =
        let left, top = floor area.Left, floor area.Top
        let width, height = int (ceil area.Right - left), int (ceil area.Bottom - top)

        if width > 0 && height > 0 then
            let xs = Array.init (width + 1) (fun i -> this.Axes.GetCoordinateX(left + float32 i))
            let ys = Array.init (height + 1) (fun i -> this.Axes.GetCoordinateY(top + float32 i))
            let footprints = Raster.footprints smooth shown.Xs xs, Raster.footprints smooth shown.Ys ys
            let pixels = Raster.paint (scale.Shades()) scale.Span footprints shown
            let layout = SKImageInfo(width, height, SKColorType.Bgra8888, SKAlphaType.Premul)
            use image = SKImage.FromPixelCopy(layout, MemoryMarshal.AsBytes(ReadOnlySpan pixels))
            canvas.DrawImage(image, left, top)

    override _.Limits =
        let (left, right), (bottom, top) = Raster.edges raster.Xs, Raster.edges raster.Ys
        AxisLimits(left, right, bottom, top)

    override this.Paint(canvas, area) = this.PaintRaster(canvas, area, raster)

/// Points, each of its own colour. The more there are, the smaller and the more transparent they start.
[<Sealed>]
type internal Cloud(name: string, points: (float * float)[], colourOf: int -> Color, limits: AxisLimits) =
    inherit Mark()
    let crowding = sqrt (float (max 1 points.Length))
    let radius = float32 (Math.Clamp(40. / crowding, 2.2, 4.5))

    member val Opacity: float = Math.Clamp(20. / crowding, 0.15, 0.9) with get, set

    override _.Limits = limits

    override _.Legend =
        [ if name <> "" && points.Length > 0 then
              let marker = MarkerStyle(MarkerShape.FilledCircle, 8.f, colourOf 0)
              LegendItem(LabelText = Avo.Core.Wording.Printable name, MarkerStyle = marker) ]

    override this.Paint(canvas, area) =
        use ink = new SKPaint(IsAntialias = true)

        for i, (x, y) in Array.indexed points do
            let at = this.Axes.GetPixel(Coordinates(x, y))

            if area.Contains at then
                ink.Color <- (colourOf i).WithAlpha(this.Opacity).ToSKColor()
                canvas.DrawCircle(at.X, at.Y, radius, ink)
