namespace Avo

open System

module internal GatherPanels =
    // The amplitudes of an angle gather are its point, so it has no gain and little is clipped.
    let style: TraceStyle = { Gain = DisplayGain.Off; Percentile = 99.8; Wiggles = false }

    // The width of a gather's axes in pixels.
    [<Literal>]
    let private Width = 250

    let span (gather: AngleGather) : float * float = gather.Time.Start, gather.Time.End

    let private traceSet (gather: AngleGather) : TraceSet =
        let angles, traces = Seq.zip gather.Angles gather.Traces |> Seq.sortBy fst |> Seq.toArray |> Array.unzip
        let degrees = Array.map Double.RadiansToDegrees angles
        { Raster = { Xs = degrees; Ys = gather.Time.ToArray(); Columns = traces }
          PerSecond = 1. }

    /// Named gathers on one scale. The first has the time axis if that has a label, and the last has the colour bar.
    let gathers (timeLabel: string) (times: float * float) (named: (string * AngleGather) list) : Panel list =
        let sets = List.map (snd >> traceSet) named
        let display = lazy TraceDisplay(style, sets)

        [ for i, (name, _) in List.indexed named ->
              let label, hasBar = (if i = 0 then timeLabel else ""), i = named.Length - 1
              let right = if hasBar then Draw.BarMargin else Draw.PlainMargin
              let width = Width + int right + int (Draw.leftMargin label)

              Draw.panel width TrackPanels.Height "Angle of incidence (°)" label (fun plot ->
                  Draw.traces display.Value hasBar sets[i] plot
                  plot.Title name
                  Draw.downwards times right plot) ]

    let track
        (yLabel: string)
        (range: float * float)
        (label: string)
        (logs: (string * (float * float) seq) list)
        : Panel =
        TrackPanels.content label [ for name, points in logs -> name, Seq.toArray points ]
        |> TrackPanels.panel yLabel range

    let byWave (gather: AngleGather) : string * AngleGather = string gather.Wave, gather

    /// The velocities and the density of a list of (position, rock), as two tracks.
    let elastic
        (yLabel: string)
        (range: float * float)
        (rocks: (float * Avo.Core.Elasticity.IsotropicRock) list)
        : Panel list =
        let log (part: Avo.Core.Elasticity.IsotropicRock -> float) : (float * float) seq =
            [ for y, rock in rocks -> part rock / 1000., y ]
        [ track yLabel range "Velocity (km/s)" [ "vp", log _.Vp; "vs", log _.Vs ]
          track "" range "Density (g/cm³)" [ "", log _.Rho ] ]

    let beside
        (title: string)
        (rocks: (float * Avo.Core.Elasticity.IsotropicRock) list)
        (shown: AngleGather list)
        : Figure =
        let times =
            shown
            |> List.map span
            |> List.fold (fun (a, b) (c, d) -> min a c, max b d) (0., List.max (List.map fst rocks))
        { Title = title
          Rows = [ elastic "Two-way time (s)" times rocks @ gathers "" times (List.map byWave shown) ] }

    let alone (only: AngleGather) : Figure =
        { Title = ""; Rows = [ gathers "Two-way time (s)" (span only) [ byWave only ] ] }

    /// A well's samples at the given positions, with NaN where one is not usable or a gap follows.
    let ofWell (positions: float seq) (well: Well) : (float * Avo.Core.Elasticity.IsotropicRock) list =
        let blank, gapTops = Avo.Core.Elasticity.IsotropicRock(nan, nan, nan), set [ for gap in well.Gaps() -> gap.Top ]

        [ for i, y in Seq.indexed positions do
              if well.IsUsable i then y, well[i]
              if well.IsUsable i && gapTops.Contains well.Depth[i] then
                  y, blank ]

/// Adds gathers and logs to Plot.
[<AutoOpen>]
module GatherPlots =
    /// Figures.
    [<RequireQualifiedAccess>]
    module Plot =
        /// An angle gather in colour.
        let angleGather (gather: AngleGather) : Figure = GatherPanels.alone gather

        /// Named angle gathers side by side, on one time axis and one colour scale.
        let angleGathers (named: (string * AngleGather) list) : Figure =
            if named.IsEmpty then refuse "There is no gather to draw."

            let starts, ends = named |> List.map (snd >> GatherPanels.span) |> List.unzip
            { Title = ""
              Rows = [ GatherPanels.gathers "Two-way time (s)" (List.min starts, List.max ends) named ] }

        /// A well's logs in two-way time, beside gathers made from it, all on one scale. Gaps in the logs stay blank.
        let wellBeside (gathers: AngleGather list) (well: Well) : Figure =
            GatherPanels.beside well.Name (GatherPanels.ofWell (Seq.map float (Well.times well)) well) gathers

        /// A level model's layers in two-way time, beside gathers made from it.
        let modelBeside (gathers: AngleGather list) (model: Model) : Figure =
            let times = List.map float (Model.times model)
            let last = List.max (0. :: times @ [ for gather in gathers -> gather.Time.End ])

            let steps =
                [ 0., model.Layers.Head.Rock.Medium.Vertical
                  for time, at in List.zip times (Model.interfaces model) do
                      yield! [ time, at.Upper.Medium.Vertical; time, at.Lower.Medium.Vertical ]
                  last, (List.last model.Layers).Rock.Medium.Vertical ]

            GatherPanels.beside "" steps gathers

        /// Marks a two-way time across all panels of a figure of logs and gathers.
        let markTime (time: float<s>) (figure: Figure) : Figure =
            figure
            |> Draw.afterEach (fun plot ->
                plot.Add.HorizontalLine(float time, 1.5f, ScottPlot.Colors.Black, ScottPlot.LinePattern.Dotted)
                |> ignore<ScottPlot.Plottables.HorizontalLine>)
