namespace Avo

open System
open Avo.Core.Signal
open ScottPlot
open SkiaSharp

/// How a figure makes weak events visible. The data are not changed, and the figure says which gain it used.
[<RequireQualifiedAccess>]
type DisplayGain =
    /// Amplitudes as they are.
    | Off
    /// Off unless 40 % of the traces' length is ten times weaker than their strongest part. Then Balanced, or an
    /// AGC of 0.5 s if the traces differ too much for that.
    | WhereNeeded
    /// One smooth function of time or depth for all traces, which keeps their ratios at any one time.
    | Balanced
    /// Each trace over its own rms in a running window. In a depth section, 1 s stands for 1 km.
    | Agc of window: float<s>
    /// Time to a power: 2 is usual for a raw record.
    | Power of exponent: float

/// How traces are shown.
[<RequireQualifiedAccess>]
type internal TraceStyle = { Gain: DisplayGain; Percentile: float; Wiggles: bool }

/// Traces, and the length of their vertical axis that stands for a second: 1, or 1000 for depth in metres.
[<RequireQualifiedAccess; NoEquality; NoComparison>]
type internal TraceSet = { Raster: Raster; PerSecond: float }

/// The gain and the clip of sets of traces that are seen together.
[<Sealed>]
type internal TraceDisplay(style: TraceStyle, sets: TraceSet list) =
    // A gain that comes from the data is measured on all the sets that have the first one's axis.
    let axis = sets.Head.Raster.Ys
    let measured = sets |> List.filter (fun set -> set.Raster.Ys = axis) |> Seq.collect _.Raster.Columns |> Seq.toArray
    let balance = lazy DisplayGains.InTime measured

    // The usual length: several periods of any exploration wavelet.
    static let usualAgc = DisplayGain.Agc 0.5<s>

    let gain =
        match style.Gain with
        | DisplayGain.WhereNeeded when DisplayGains.Fade measured ->
            let balanced = measured |> Array.map (Array.map2 (*) balance.Value)
            if DisplayGains.AreUneven balanced then usualAgc else DisplayGain.Balanced
        | DisplayGain.WhereNeeded -> DisplayGain.Off
        | chosen -> chosen

    let gained (set: TraceSet) : float[][] =
        let ys = set.Raster.Ys
        let times (factors: float[]) = set.Raster.Columns |> Array.map (Array.map2 (*) factors)

        match gain with
        | DisplayGain.Off
        | DisplayGain.WhereNeeded -> set.Raster.Columns
        | DisplayGain.Balanced -> times (ys |> Array.map (fun y -> balance.Value[Raster.nearest axis y]))
        | DisplayGain.Power exponent ->
            times (DisplayGains.Power(ys |> Array.map (fun y -> y / set.PerSecond), exponent))
        | DisplayGain.Agc window ->
            let samples = min (float window * set.PerSecond / Raster.spacing ys) (2. * float ys.Length)
            set.Raster.Columns |> Array.map (fun trace -> DisplayGains.Agc(trace, max 1 (int (samples / 2.))))

    let shown = lazy (List.map gained sets)
    let clip = lazy DisplayScale.Clip(Array.concat shown.Value, style.Percentile)

    member _.Style: TraceStyle = style
    member _.Sets: TraceSet list = sets
    member _.Clip: float = clip.Value

    /// One of the sets, with the gain applied.
    member _.Shown(set: TraceSet) : Raster =
        match sets |> List.tryFindIndex (LanguagePrimitives.PhysicalEquality set) with
        | Some index -> { set.Raster with Columns = shown.Value[index] }
        | None -> { set.Raster with Columns = gained set }

    /// What was done to the amplitudes.
    member _.Caption: string =
        let applied =
            match gain with
            | DisplayGain.Off
            | DisplayGain.WhereNeeded -> "Amplitude"
            | DisplayGain.Balanced -> "Amplitude with display gain"
            | DisplayGain.Power exponent -> "Amplitude with display gain t^" + number exponent
            | DisplayGain.Agc window -> "Amplitude with AGC of " + number window + " s"

        applied + ", " + number style.Percentile + " % clip"

/// Seismic traces, in colour or as wiggles. Their display can be changed until they are rendered.
[<Sealed>]
type internal TracePicture private (set: TraceSet, first: TraceDisplay, scale: ColourScale, plot: Plot) =
    inherit Picture(set.Raster, scale, true)

    // More wiggles than this run into each other.
    static let mostWiggles = 80

    // A wiggle at the clip reaches the next trace, and none goes further than this many traces.
    static let widestSwing = 1.5

    let bar = scale.AddBar plot
    let live =
        set.Raster.Columns
        |> Array.indexed
        |> Array.filter (snd >> Array.exists Double.IsFinite)
        |> Array.map fst
    let stride = 1 + max 0 (live.Length - 1) / mostWiggles
    let wiggled = [| for i in 0..stride .. live.Length - 1 -> live[i] |]
    let swing = Raster.spacing (wiggled |> Array.map (Array.get set.Raster.Xs))

    let mutable display = first
    let mutable hasKey = true

    let refresh () =
        let wiggles, current = display.Style.Wiggles, display
        scale.Range <- lazy (-current.Clip, current.Clip)
        bar.Label <- display.Caption
        bar.IsVisible <- hasKey && not wiggles

        if wiggles then
            let thinning = if stride > 1 then "; 1 trace in " + string stride else ""
            plot.Axes.Right.Label.Text <- if hasKey then display.Caption + thinning else ""
            plot.Axes.Right.Label.OffsetX <- 8.f
            plot.Axes.Right.Label.Bold <- false
            plot.Axes.Right.Label.FontSize <- 13.f
            plot.Axes.SetLimitsX(set.Raster.Xs[0] - widestSwing * swing, Array.last set.Raster.Xs + widestSwing * swing)

    do refresh ()

    new(set: TraceSet, display: TraceDisplay, plot: Plot) =
        TracePicture(set, display, ColourScale("Amplitude", Palette.diverging.Value, (-1., 1.)), plot)

    member _.Set: TraceSet = set
    member _.Scale: ColourScale = scale

    member _.Display
        with get (): TraceDisplay = display
        and set (value: TraceDisplay) =
            display <- value
            refresh ()

    /// Leaves the colour bar and the caption to another panel.
    member _.HideKey() : unit =
        hasKey <- false
        refresh ()

    /// One trace as a line, with its positive lobes filled.
    member private this.Wiggle(canvas: SKCanvas, area: PixelRect, x: float, trace: float[]) : unit =
        let point (size: float) (y: float) = SKPoint(this.Axes.GetPixelX(x + size * swing), this.Axes.GetPixelY y)
        let sizeOf (value: float) =
            if Double.IsFinite value then
                Math.Clamp(value / display.Clip, -widestSwing, widestSwing)
            else
                0.

        let ys = set.Raster.Ys
        let points = Array.map2 (sizeOf >> point) trace ys
        use path = new SKPath()
        path.AddPoly(Array.concat [ [| point 0. ys[0] |]; points; [| point 0. (Array.last ys) |] ], false)

        use line = new SKPaint(Color = SKColors.Black, IsAntialias = true, IsStroke = true, StrokeWidth = 0.7f)
        use fill = new SKPaint(Color = SKColors.Black, IsAntialias = true)
        canvas.DrawPath(path, line)
        canvas.Save() |> ignore<int>
        canvas.ClipRect(SKRect(this.Axes.GetPixelX x, area.Top, area.Right, area.Bottom), antialias = true)
        canvas.DrawPath(path, fill)
        canvas.Restore()

    override this.Paint(canvas, area) =
        let shown = display.Shown set

        if display.Style.Wiggles then
            for column in wiggled do
                this.Wiggle(canvas, area, shown.Xs[column], shown.Columns[column])
        else
            this.PaintRaster(canvas, area, shown)
