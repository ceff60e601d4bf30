namespace Avo

open System
open Avo.Core.Reflectivity

/// Adds curves to Plot.
[<AutoOpen>]
module CurvePlots =
    /// Figures.
    [<RequireQualifiedAccess>]
    module Plot =
        /// Named lines of (x, y) points, with a label for each axis.
        let lines (x: string) (y: string) (series: (string * #seq<float * float>) list) : Figure =
            Draw.panel 620 420 x y (fun plot ->
                let first = Draw.seriesCount plot

                for i, (label, points) in List.indexed series do
                    Draw.nth (first + i) label points plot

                Draw.legendBeside plot)
            |> Draw.single ""

        /// Coefficients against angle. If any is complex, moduli are dashed and a second panel shows the phase.
        let curves (curves: Curve list) : Figure =
            let varies (part: Curve -> 'T) = (List.distinctBy part curves).Length > 1

            let label (curve: Curve) =
                String.concat
                    ", "
                    [ if varies _.Interface then curve.Interface.Label
                      if varies _.Method then string curve.Method
                      if varies _.Wave || not (varies _.Interface || varies _.Method) then
                          curve.Wave.Symbol() ]

            let points (part: Numerics.Complex -> float) (curve: Curve) =
                Array.map2 (fun angle value -> float angle, part value) curve.Angles curve.Values

            let isComplex (curve: Curve) = curve.Values |> Array.exists (fun value -> value.Imaginary <> 0.)

            let markCritical (plot: ScottPlot.Plot) =
                [ for curve in curves do
                      yield! curve.CriticalAngles |> List.filter (fun angle -> Array.exists ((<=) angle) curve.Angles) ]
                |> List.distinct
                |> List.iter (fun angle -> Draw.vertical (sprintf "critical, %.1f°" (float angle)) (float angle) plot)

            let amplitude (plot: ScottPlot.Plot) =
                for i, curve in List.indexed curves do
                    Draw.nth i (label curve) (points _.Real curve) plot
                    if isComplex curve then
                        Draw.dashed (Draw.colour i) $"modulus of {label curve}" (points _.Magnitude curve) plot

                markCritical plot
                Draw.legendBeside plot

            // A negative number is at +180° or −180°: the one that its complex neighbours continue from.
            let phases (curve: Curve) =
                let side =
                    curve.Values
                    |> Array.tryFind (fun value -> value.Imaginary <> 0.)
                    |> Option.map _.Imaginary
                    |> Option.defaultValue 1.

                points
                    (fun z ->
                        Double.RadiansToDegrees(
                            atan2 (if z.Imaginary = 0. then Math.CopySign(0., side) else z.Imaginary) z.Real
                        ))
                    curve

            let phase (plot: ScottPlot.Plot) =
                curves
                |> List.iteri (fun i curve ->
                    Draw.marks ScottPlot.MarkerShape.FilledCircle 4.f (Draw.colour i) "" (phases curve) plot)
                markCritical plot
                plot.HideLegend() |> ignore<ScottPlot.Legend>
                plot.Axes.Left.TickGenerator <- ScottPlot.TickGenerators.NumericFixedInterval 90.
                plot.Axes.SetLimitsY(-195., 195.)

            let anyComplex = List.exists isComplex curves

            { Title = if curves.IsEmpty || varies _.Interface then "" else curves.Head.Interface.Label
              Rows =
                [ [ Draw.panel
                        760
                        440
                        "Angle of incidence (°)"
                        (if anyComplex then "Coefficient, real part" else "Coefficient")
                        amplitude
                    if anyComplex then
                        Draw.panel 460 440 "Angle of incidence (°)" "Phase (°)" phase ] ] }

        /// One coefficient against angle, with its phase and critical angles if it has them.
        let curve (curve: Curve) : Figure = curves [ curve ]

        /// The errors of approximations against angle, in per cent of the largest exact modulus so far.
        let errors (methods: Method list) (wave: Wave) (angles: float<deg> seq) (at: Interface) : Figure =
            let percent (method: Method) =
                [ for angle, error in Approximation.errors method wave angles at -> float angle, 100. * error ]

            Draw.panel 760 440 "Angle of incidence (°)" $"Error of {wave.Symbol()} (%%)" (fun plot ->
                methods |> List.iteri (fun i method -> Draw.nth i (string method) (percent method) plot)
                plot.Axes.AutoScale()
                plot.Axes.SetLimitsY(0., min 50. (plot.Axes.GetLimits().Top))
                Draw.legendBeside plot)
            |> Draw.single at.Label

        /// Named sets of (intercept, gradient), over the regions of the AVO classes.
        let crossplot (sets: (string * #seq<float * float>) list) : Figure =
            Draw.panel 640 560 "Intercept" "Gradient" (fun plot ->
                let reach (part: float * float -> float) (least: float) =
                    let values = [ for _, points in sets -> points |> Seq.map part |> Seq.toArray ]
                    let low, high = Draw.extent ([| least |] :: values)
                    1.25 * max -low high

                let x, y, small = reach fst 0.08, reach snd 0.1, AvoClasses.SmallIntercept

                for edge in
                    [ [ -small, y; -small, -y ]; [ -x, 0.; x, 0. ]; [ 0., 0.; 0., -y ]; [ small, 0.; small, -y ] ] do
                    Draw.thin Draw.grey "" edge plot

                for a, b in
                    [ -0.9 * x, 0.93 * y
                      -0.9 * x, -0.93 * y
                      -small / 2., -0.93 * y
                      small / 2., -0.93 * y
                      0.9 * x, -0.93 * y ] do
                    Draw.text Draw.grey (string (Attributes.classify (a, b))) (a, b) plot

                sets
                |> List.iteri (fun i (label, points) ->
                    Draw.marks
                        ScottPlot.MarkerShape.FilledCircle
                        (if Seq.length points > 20 then 4.f else 10.f)
                        ((Draw.colour i).WithAlpha(if Seq.length points > 200 then 0.5 else 1.))
                        label
                        points
                        plot)

                let outside = sets |> Seq.collect snd |> Seq.filter (fun (a, b) -> abs a > x || abs b > y)
                Draw.noteOutliers (Seq.length outside) plot
                plot.Axes.SetLimits(-x, x, -y, y)
                plot.HideGrid()
                plot.Legend.Alignment <- ScottPlot.Alignment.UpperRight)
            |> Draw.single "AVO classes"
