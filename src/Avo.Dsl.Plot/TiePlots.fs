namespace Avo

/// Adds ties, inverted logs and wedges to Plot.
[<AutoOpen>]
module TiePlots =
    /// Figures.
    [<RequireQualifiedAccess>]
    module Plot =
        /// A wavelet against time.
        let wavelet (wavelet: Wavelet) : Figure =
            Draw.panel
                360
                380
                "Time (s)"
                "Amplitude"
                (Draw.line (Draw.colour 0) "" (Array.zip (wavelet.Times()) (wavelet.Samples.ToArray())))
            |> Draw.single wavelet.Name

        /// The usual picture of a tie: logs, synthetic and data on one scale, their stacks, and the wavelet.
        let tie (tie: WellTie) : Figure =
            let time, logs = tie.Data.Time, tie.Logs
            let span = time.Start, time.End
            let stack (gather: AngleGather) : (float * float) seq =
                [ for i in 0 .. time.Count - 1 -> gather.Traces |> Seq.averageBy (fun trace -> trace[i]), time[i] ]

            { Title = sprintf "Correlation %.2f at a shift of %.0f ms" tie.Correlation (1000. * tie.Shift)
              Rows =
                [ [ yield!
                        GatherPanels.elastic
                            "Two-way time (s)"
                            span
                            [ for i in 0 .. logs.Time.Count - 1 -> logs.Time[i], logs.Rocks[i] ]
                    if tie.Data.Angles.Count > 1 then
                        yield! GatherPanels.gathers "" span [ "Synthetic", tie.Synthetic; "Data", tie.Data ]
                    GatherPanels.track "" span "Stack" [ "data", stack tie.Data; "synthetic", stack tie.Synthetic ]
                    (wavelet tie.Wavelet).Rows.Head.Head |> Draw.after _.Title(tie.Wavelet.Name) ] ] }

        /// Inverted vp, vs and density with their 95 % intervals, beside named logs such as the background.
        let inverted (others: (string * TimeLog) list) (estimate: GatherEstimate) : Figure =
            let times = estimate.Time.ToArray()

            let track (p: int) (label: string) =
                Draw.panel
                    (if p = 0 then 380 else 320)
                    760
                    label
                    (if p = 0 then "Two-way time (s)" else "")
                    (fun plot ->
                        let edge (sign: float) =
                            Array.mapi
                                (fun i t ->
                                    ScottPlot.Coordinates(estimate.Values[p][i] + sign * 1.96 * estimate.Sd[p][i], t))
                                times
                        let band = plot.Add.Polygon(Array.append (edge -1.) (Array.rev (edge 1.)))
                        band.FillColor <- (Draw.colour 0).WithAlpha 0.2
                        band.LineWidth <- 0.f
                        band.LegendText <- if p = 2 then "95 % interval" else ""
                        let legend (name: string) = if p = 2 then name else ""

                        for i, (name, log) in List.indexed others do
                            let values = [| log.Rocks.Vp; log.Rocks.Vs; log.Rocks.Rho |].[p].ToArray()
                            Draw.styledLine
                                ScottPlot.LinePattern.Solid
                                1.5f
                                (Draw.colour (i + 1))
                                (legend name)
                                (Array.zip values (log.Time.ToArray()))
                                plot

                        Draw.line (Draw.colour 0) (legend "inverted") (Array.zip estimate.Values[p] times) plot
                        plot.Axes.AutoScale()
                        Draw.downwards (times[0], Array.last times) 20.f plot)

            { Title = ""; Rows = [ List.mapi track [ "vp (m/s)"; "vs (m/s)"; "Density (kg/m³)" ] ] }

        /// A wedge, and its largest amplitude against thickness.
        let wedge (wedge: Wedge) : Figure =
            let xs = Array.map float wedge.Thicknesses

            let section (plot: ScottPlot.Plot) =
                let thicknesses, traces = Seq.zip xs wedge.Traces |> Seq.sortBy fst |> Seq.toArray |> Array.unzip
                let set: TraceSet =
                    { Raster = { Xs = thicknesses; Ys = wedge.Time.ToArray(); Columns = traces }
                      PerSecond = 1. }

                Draw.traces (TraceDisplay(GatherPanels.style, [ set ])) true set plot

            let tuning (plot: ScottPlot.Plot) =
                Draw.line (Draw.colour 0) "" (Array.zip xs wedge.Amplitudes) plot
                Draw.vertical $"tuning, {number wedge.Tuning} m" (float wedge.Tuning) plot

            { Title = ""
              Rows =
                [ [ Draw.panel 640 420 "Thickness (m)" "Time from the top (s)" section
                    Draw.panel 460 420 "Thickness (m)" "Largest amplitude" tuning ] ] }

        /// The signed amplitude of the top of a bed against its thickness, with a line for each angle.
        let tuning (tuning: TuningCurves) : Figure =
            let line (curve: TuningCurve) =
                let tunes = curve.Tuning |> Option.map (float >> sprintf ", tunes at %.1f m") |> Option.defaultValue ""
                $"{number curve.Angle}°{tunes}", Array.zip curve.Thicknesses curve.Amplitudes

            Plot.linesOf "Thickness (m)" $"Amplitude of the top of {tuning.Bed}" (List.map line tuning.Curves)
