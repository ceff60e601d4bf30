namespace Avo

open System
open Avo.Core.Reflectivity

/// Adds inversion results to Plot.
[<AutoOpen>]
module EstimatePlots =
    /// Figures.
    [<RequireQualifiedAccess>]
    module Plot =
        /// The draws of each pair of parameters, with the true values marked where they are given.
        let cloud (truth: (Parameter * float) list) (draws: Ensemble) : Figure =
            let trueValue (parameter: Parameter) = truth |> List.tryFind (fst >> (=) parameter) |> Option.map snd
            let stride = max 1 (draws.Draws.RowCount / 4000)

            let pair (x: Parameter, y: Parameter) =
                Draw.panel 420 400 x.Symbol y.Symbol (fun plot ->
                    let points =
                        Array.zip (draws.Of x) (draws.Of y) |> Array.chunkBySize stride |> Array.map Array.head
                    Draw.marks ScottPlot.MarkerShape.FilledCircle 4.f ((Draw.colour 0).WithAlpha 0.45) "" points plot

                    Option.map2 (fun a b -> [ a, b ]) (trueValue x) (trueValue y)
                    |> Option.iter (fun point ->
                        Draw.marks ScottPlot.MarkerShape.Cross 18.f (Draw.colour 1) "truth" point plot)

                    let rising = MathNet.Numerics.Statistics.Correlation.Pearson(draws.Of x, draws.Of y) > 0.
                    plot.Legend.Alignment <-
                        if rising then ScottPlot.Alignment.LowerRight else ScottPlot.Alignment.UpperRight

                    // Draws that agree to rounding error would get ticks with sixteen digits.
                    plot.Axes.AutoScale()
                    let view = plot.Axes.GetLimits()
                    let dx, dy = max 5e-5 (view.HorizontalSpan / 2.), max 5e-5 (view.VerticalSpan / 2.)
                    plot.Axes.SetLimits(
                        view.HorizontalCenter - dx,
                        view.HorizontalCenter + dx,
                        view.VerticalCenter - dy,
                        view.VerticalCenter + dy
                    ))

            let all = List.ofSeq draws.Parameters
            let pairs =
                [ for i, x in List.indexed all do
                      for y in all[i + 1 ..] -> x, y ]
            { Title = $"{draws.Draws.RowCount} draws"
              Rows = pairs |> List.map pair |> List.chunkBySize 3 }

        /// Picks against angle, with the amplitudes that an estimate from all of them predicts.
        let fit (data: Amplitudes) (estimate: Estimate) : Figure =
            if estimate.Predicted.Count <> data.Picks.Count then
                refuse
                    $"The estimate was fitted to {estimate.Predicted.Count} picks, not these {data.Picks.Count}. Plot it with the picks that it used."

            Draw.panel 640 440 "Angle of incidence (°)" "Amplitude" (fun plot ->
                for i, wave in Seq.indexed data.Waves do
                    let rows =
                        Seq.zip data.Picks estimate.Predicted
                        |> Seq.filter (fun (pick, _) -> pick.Wave = wave)
                        |> Seq.map (fun (pick, fitted) -> Double.RadiansToDegrees pick.Angle, pick.Value, fitted)
                        |> Seq.sort

                    Draw.dots
                        (Draw.colour i)
                        $"{wave.Symbol()} picks"
                        [ for angle, value, _ in rows -> angle, value ]
                        plot
                    Draw.line
                        (Draw.colour i)
                        $"{wave.Symbol()} fit"
                        [ for angle, _, fitted in rows -> angle, fitted ]
                        plot

                Draw.legendBeside plot)
            |> Draw.single "Picks and fit"
