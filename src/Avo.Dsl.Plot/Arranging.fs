namespace Avo

open System
open ScottPlot

/// What a panel turns out to hold, found by drawing it on a plot that is never rendered.
[<RequireQualifiedAccess; NoEquality; NoComparison>]
type internal PanelContent =
    { Labels: string * string
      Limits: AxisLimits
      Traces: TracePicture list
      Scales: ColourScale list }

module internal Arrange =
    let traces (plot: Plot) : TracePicture list = List.ofSeq (plot.GetPlottables<TracePicture>())

    /// The colour bars of all but seismic traces, with their scales.
    let bars (plot: Plot) : (Panels.ColorBar * ColourScale) list =
        let ofTraces = traces plot |> List.map _.Scale

        [ for bar in plot.Axes.GetPanels() do
              match bar with
              | :? Panels.ColorBar as bar ->
                  match bar.Source with
                  | :? ColourScale as scale when not (List.contains scale ofTraces) -> bar, scale
                  | _ -> ()
              | _ -> () ]

    /// The limits that a plot would be rendered with.
    let limits (plot: Plot) : AxisLimits =
        if not plot.Axes.Bottom.Range.HasBeenSet then
            plot.Axes.AutoScaleX()
        if not plot.Axes.Left.Range.HasBeenSet then
            plot.Axes.AutoScaleY()
        plot.Axes.GetLimits()

    /// Limits that hold all of some others, with each axis running the way that it does in the first.
    let covering (all: AxisLimits list) : AxisLimits =
        let span (first: AxisLimits -> float) (last: AxisLimits -> float) =
            let ends = List.map first all @ List.map last all
            if first all.Head <= last all.Head then
                List.min ends, List.max ends
            else
                List.max ends, List.min ends

        let (left, right), (bottom, top) = span _.Left _.Right, span _.Bottom _.Top
        AxisLimits(left, right, bottom, top)

    let content (panel: Panel) : PanelContent =
        use plot = Render.freshPlot ()
        panel.Draw plot

        { Labels = plot.Axes.Bottom.Label.Text, plot.Axes.Left.Label.Text
          Limits = limits plot
          Traces = traces plot
          Scales = List.map snd (bars plot) }

    let private shareTraces (all: PanelContent list) (display: TraceDisplay) (index: int) (plot: Plot) : unit =
        for picture in traces plot do
            picture.Display <- display
            if all[index + 1 ..] |> List.exists (fun later -> not later.Traces.IsEmpty) then
                picture.HideKey()

    let private shareColours (all: PanelContent list) (index: int) (plot: Plot) : unit =
        for bar, scale in bars plot do
            let alike (panels: PanelContent list) =
                panels |> List.collect _.Scales |> List.filter (fun other -> other.Quantity = scale.Quantity)

            let lows, highs = alike all |> List.map _.Range.Value |> List.unzip
            let range = List.min lows, List.max highs
            let isOneMap = alike all |> List.forall (fun other -> obj.ReferenceEquals(other.Map, scale.Map))
            let map, shared = if isOneMap then scale.Map, range else Palette.forRange range
            scale.Map <- map
            scale.Range <- lazy shared
            bar.IsVisible <- (alike all[index + 1 ..]).IsEmpty

    /// The panels with common axes where their labels agree, and one scale and colour bar for each quantity.
    let shared (panels: Panel list) : Panel list =
        let contents: Lazy<PanelContent list> = lazy (List.map content panels)
        let pictures: Lazy<TracePicture list> = lazy (contents.Value |> List.collect _.Traces)
        let display = lazy TraceDisplay(pictures.Value.Head.Display.Style, pictures.Value |> List.map _.Set)

        let share (index: int) (plot: Plot) =
            let all = contents.Value
            let own = all[index]
            let alike = all |> List.filter (fun other -> other.Labels = own.Labels)
            plot.Axes.SetLimits(covering (own :: alike |> List.map _.Limits))
            shareColours all index plot
            if not own.Traces.IsEmpty then
                shareTraces all display.Value index plot

        panels |> List.mapi (fun index -> Draw.after (share index))

    /// One panel drawn over another, whose labels it keeps. An image keeps its limits too; other axes hold both.
    let overlaid (upper: Panel) (lower: Panel) : Panel =
        let draw (plot: Plot) =
            let labels = [ plot.Axes.Bottom.Label; plot.Axes.Left.Label; plot.Axes.Title.Label ]
            let texts, own, isFixed = labels |> List.map _.Text, limits plot, Draw.hasFixedMargins plot
            upper.Draw plot
            List.iter2 (fun (label: LabelStyle) text -> label.Text <- text) labels texts
            plot.Axes.SetLimits(if isFixed then own else covering [ own; (content upper).Limits ])

        Draw.after draw lower

/// Adds ways to combine and restyle figures to Plot.
[<AutoOpen>]
module Arranging =
    /// Figures.
    [<RequireQualifiedAccess>]
    module Plot =
        /// Figures side by side, so many to a row, on common scales. Panels with the same labels get the same axes,
        /// and each quantity gets one colour bar. Seismic gets one gain and one clip, of the first panel's kind.
        let compare (perRow: int) (title: string) (figures: Figure seq) : Figure =
            let grid = Plot.grid perRow title figures
            { grid with Rows = grid.Rows |> List.concat |> Arrange.shared |> List.chunkBySize perRow }

        /// Draws the first figure over the second, which keeps its labels: scatter |> Plot.overlay template.
        /// The first has one panel, which goes over each of the second's, or as many as the second.
        let overlay (upper: Figure) (lower: Figure) : Figure =
            let uppers, count = List.concat upper.Rows, List.sumBy List.length lower.Rows

            if uppers.Length <> 1 && uppers.Length <> count then
                refuse
                    $"A figure of {uppers.Length} panels cannot be laid over one of {count}. It needs one, or as many."

            let starts = lower.Rows |> List.scan (fun start row -> start + row.Length) 0
            let over (row: int) (column: int) = Arrange.overlaid uppers[(starts[row] + column) % uppers.Length]

            { Title = if lower.Title = "" then upper.Title else lower.Title
              Rows = lower.Rows |> List.mapi (fun row -> List.mapi (over row)) }

        let private restyled (change: TraceStyle -> TraceStyle) (figure: Figure) : Figure =
            figure
            |> Draw.afterEach (fun plot ->
                for picture in Arrange.traces plot do
                    picture.Display <- TraceDisplay(change picture.Display.Style, picture.Display.Sets))

        /// Shows all the seismic of a figure with a gain, or with DisplayGain.Off as it is.
        let withGain (gain: DisplayGain) (figure: Figure) : Figure =
            match gain with
            | DisplayGain.Agc window when window <= 0.<s> || Double.IsNaN(float window) ->
                refuse $"The window of an AGC must be above zero, not {number window} s."
            | DisplayGain.Power exponent when not (exponent >= 0. && exponent <= 10.) ->
                refuse $"The power of time in a gain must be between 0 and 10, not {number exponent}."
            | _ -> restyled (fun style -> { style with Gain = gain }) figure

        /// Clips all the seismic of a figure at a percentile of its sizes, such as 95. Lower is stronger.
        let clippedAt (percentile: float) (figure: Figure) : Figure =
            Avo.Core.Signal.DisplayScale.CheckPercentile percentile
            restyled (fun style -> { style with Percentile = percentile }) figure

        /// Draws all the seismic of a figure as wiggles with filled peaks: at most 80 traces to a panel, evenly chosen.
        let asWiggles (figure: Figure) : Figure = restyled (fun style -> { style with Wiggles = true }) figure

        /// Sets the opacity of the points of a scatter, from 0 (invisible) to 1 (solid).
        let withOpacity (opacity: float) (figure: Figure) : Figure =
            if not (opacity >= 0. && opacity <= 1.) then
                refuse $"An opacity must be between 0 and 1, not {number opacity}."

            figure
            |> Draw.afterEach (fun plot ->
                for cloud in plot.GetPlottables<Cloud>() do
                    cloud.Opacity <- opacity)

        /// Marks depths or times across all panels, with their names in the first panel of each row.
        let withTops (tops: (string * float<'U>) list) (figure: Figure) : Figure =
            let known =
                [ for name, level in tops do
                      if Double.IsFinite(float level) then name, float level ]

            let mark (column: int) (plot: Plot) =
                let view = Arrange.limits plot

                for name, level in known do
                    plot.Add.HorizontalLine(level, 1.f, Colors.Black, LinePattern.DenselyDashed)
                    |> ignore<Plottables.HorizontalLine>

                    if column = 0 then
                        Draw.tag Alignment.LowerLeft name (view.Left, level) plot

                plot.Axes.SetLimits view

            { figure with Rows = figure.Rows |> List.map (List.mapi (mark >> Draw.after)) }
