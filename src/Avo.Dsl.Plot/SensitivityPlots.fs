namespace Avo

open System
open MathNet.Numerics.LinearAlgebra

/// Adds sensitivity and misfit to Plot.
[<AutoOpen>]
module SensitivityPlots =
    /// Figures.
    [<RequireQualifiedAccess>]
    module Plot =
        /// The condition number against aperture, for each named set of data. One that is infinite is left out.
        let conditionNumbers (sets: (string * (float<deg> * Sensitivity) list) list) : Figure =
            let line (name: string, series: (float<deg> * Sensitivity) list) =
                name, [ for angle, sensitivity in series -> float angle, log10 sensitivity.ConditionNumber ]

            Plot.lines "Widest angle (°)" "log₁₀ of the condition number" (List.map line sets)

        /// Each singular value against aperture. Those that are only rounding error are left out.
        let singularValues (series: (float<deg> * Sensitivity) list) : Figure =
            [ for i in 0 .. (series |> List.map (snd >> _.Rank) |> List.fold max 0) - 1 ->
                  $"value {i + 1}",
                  [ for angle, s in series do
                        if i < s.Rank then float angle, log10 s.SingularValues[i] ] ]
            |> Plot.lines "Widest angle (°)" "log₁₀ of the singular value"

        /// A resolution matrix, with its numbers written in.
        let resolution (parameters: Parameter seq) (matrix: Matrix<float>) : Figure =
            let names = [| for parameter in parameters -> parameter.Symbol |]
            let cells = Array.init names.Length float

            Draw.panel (260 + 60 * names.Length) (170 + 60 * names.Length) "True" "Estimated" (fun plot ->
                Draw.image
                    Palette.diverging.Value
                    (-1., 1.)
                    "Resolution"
                    cells
                    cells
                    (Array2D.init names.Length names.Length (fun i j -> matrix[names.Length - 1 - i, j]))
                    plot

                for struct (i, j, value) in matrix.EnumerateIndexed() do
                    let ink = if abs value > 0.6 then ScottPlot.Colors.White else ScottPlot.Colors.Black
                    Draw.text
                        ink
                        (sprintf "%.2f" (Math.Round(value, 2) + 0.))
                        (float j, float (names.Length - 1 - i))
                        plot

                plot.Axes.Bottom.SetTicks(cells, names)
                plot.Axes.Left.SetTicks(cells, Array.rev names))
            |> Draw.single ""

        /// Contours of a misfit, with the path of each estimate's solver and the truth where it is given.
        let misfit (truth: (Parameter * float) list) (estimates: Estimate list) (map: MisfitMap) : Figure =
            let xs, ys = map.X.Values(), map.Y.Values()
            let finite =
                Raster.ofFunction xs ys (fun column row -> map.Rms[row, column])
                |> Raster.values
                |> Array.filter Double.IsFinite
                |> Array.sort
            if finite.Length = 0 then
                refuse "No point of the map describes a rock. Choose other ranges."

            // Steps of a fifth of a decade are the contours. The floor keeps an exact zero from taking the whole scale.
            let banded (rms: float) = floor (5. * log10 (max rms (max 1e-12 finite[finite.Length / 1000]))) / 5.

            Draw.panel 520 420 map.X.Parameter.Symbol map.Y.Parameter.Symbol (fun plot ->
                Draw.image
                    Palette.sequential.Value
                    (banded finite[0], banded (Array.last finite))
                    "log₁₀ of the rms misfit"
                    xs
                    ys
                    (Array2D.map banded map.Rms)
                    plot

                for index, estimate in List.indexed estimates do
                    let at (parameter: Parameter) = Seq.findIndex ((=) parameter) estimate.Parameters
                    let path = [ for point in estimate.Path -> point[at map.X.Parameter], point[at map.Y.Parameter] ]
                    Draw.line ScottPlot.Colors.White "" path plot
                    Draw.marks ScottPlot.MarkerShape.FilledCircle 5.f ScottPlot.Colors.White "" path plot
                    Draw.marks
                        ScottPlot.MarkerShape.FilledDiamond
                        11.f
                        (Draw.colour 4)
                        (if index = 0 then "solver's end" else "")
                        [ List.last path ]
                        plot

                match
                    [ for axis in [ map.X; map.Y ] do
                          for parameter, value in truth do
                              if parameter = axis.Parameter then value ]
                with
                | [ x; y ] -> Draw.marks ScottPlot.MarkerShape.Cross 16.f (Draw.colour 1) "truth" [ x, y ] plot
                | _ -> ())
            |> Draw.single ""

        /// The misfit over each pair of parameters, within a distance of an estimate and with the others held at it.
        let misfitAround (reach: float) (inversion: Inversion) (data: Amplitudes) (estimate: Estimate) : Figure =
            let axes =
                [ for p, value in Seq.zip estimate.Parameters estimate.Values ->
                      p, max p.Lowest (value - reach), min p.Highest (value + reach) ]

            [ for i, x in List.indexed axes do
                  for y in axes[i + 1 ..] ->
                      Inversion.misfitMap x y estimate.Values inversion data |> misfit [] [ estimate ] ]
            |> Plot.grid 3 "Misfit, with the solver's path"
