namespace Avo

open System

/// Adds figures over angle and azimuth to Plot.
[<AutoOpen>]
module AzimuthPlots =
    /// Figures.
    [<RequireQualifiedAccess>]
    module Plot =
        /// Any function of angle and azimuth on a disc, seen from above: x1 is up, and the angle grows outwards.
        let disc (label: string) (widest: float<deg>) (value: float<deg> -> float<deg> -> float) : Figure =
            Draw.panel 520 430 "Rings: incidence (°). Rim: azimuth (°)" "" (fun plot ->
                let radius = float widest
                let grid = Array.init 161 (fun i -> radius * float (i - 80) / 80.)

                let raster =
                    Raster.ofFunction grid grid (fun column row ->
                        let angle = Double.Hypot(grid[row], grid[column])
                        if angle > radius then
                            nan
                        else
                            value (angle * 1.<deg>) (Units.ofRadians (atan2 grid[column] grid[row])))

                let struct (low, high) = Avo.Core.Signal.DisplayScale.Middle(Raster.values raster, 99.)
                let map, range = Palette.forRange (low, high)
                Draw.picture true (ColourScale(label, map, range)) raster plot

                let point (r: float) (azimuth: float) =
                    r * sin (Double.DegreesToRadians azimuth), r * cos (Double.DegreesToRadians azimuth)

                for ring in [ 10. .. 10. .. radius ] do
                    Draw.thin Draw.grey "" [ for azimuth in 0. .. 3. .. 360. -> point ring azimuth ] plot
                    Draw.text ScottPlot.Colors.Black (number ring) (point (ring - 0.05 * radius) 15.) plot

                for azimuth in 0. .. 30. .. 330. do
                    Draw.thin (Draw.grey.WithAlpha 0.5) "" [ 0., 0.; point radius azimuth ] plot
                    Draw.text ScottPlot.Colors.Black (number azimuth) (point (1.1 * radius) azimuth) plot

                plot.Axes.SetLimits(-1.2 * radius, 1.2 * radius, -1.2 * radius, 1.2 * radius)

                for axis in [ plot.Axes.Left :> ScottPlot.IAxis; plot.Axes.Bottom; plot.Axes.Top; plot.Axes.Right ] do
                    axis.TickGenerator <- ScottPlot.TickGenerators.EmptyTickGenerator()
                    axis.FrameLineStyle.Width <- 0.f

                plot.Layout.Fixed(ScottPlot.PixelPadding(20.f, 140.f, 35.f, 35.f)))
            |> Draw.single ""

        /// A coefficient over angle and azimuth. Past a critical angle it shows the real part.
        let stereogram (method: Method) (wave: Wave) (widest: float<deg>) (at: Interface) : Figure =
            let value = Reflectivity.surface method wave at
            disc (Avo.Core.Reflectivity.WaveNames.Symbol wave) widest (fun angle azimuth -> (value angle azimuth).Real)
            |> Plot.titled $"{at.Label}: {method}"

        /// The absolute error of an approximation over angle and azimuth.
        let errorMap (method: Method) (wave: Wave) (widest: float<deg>) (at: Interface) : Figure =
            let exact, approximate = Reflectivity.surface Exact wave at, Reflectivity.surface method wave at

            disc $"Error of {Avo.Core.Reflectivity.WaveNames.Symbol wave}" widest (fun angle azimuth ->
                (approximate angle azimuth - exact angle azimuth).Magnitude)
            |> Plot.titled $"{at.Label}: {method} against Exact"

        /// The slowness surfaces and the wavefronts of a rock's three waves, in the vertical plane along an azimuth.
        let slowness (azimuth: float<deg>) (rock: Rock) : Figure =
            let medium, along = rock.Medium, Avo.Core.Numerics.Vector3D.Toward(Math.PI / 2., Units.toRadians azimuth)

            let section (title: string) (unit: string) (vector: BodyWave -> Avo.Core.Numerics.Vector3D) =
                Draw.panel 560 480 $"Along the azimuth ({unit})" $"Up ({unit})" (fun plot ->
                    for i, mode in List.indexed (if rock.Vs = 0.<m / s> then [ P ] else [ P; S1; S2 ]) do
                        [ for polar in 0. .. 0.5 .. 360. ->
                              let v =
                                  vector (
                                      medium.Wave(
                                          mode,
                                          Avo.Core.Numerics.Vector3D.Toward(
                                              Double.DegreesToRadians polar,
                                              along.Azimuth
                                          )
                                      )
                                  )
                              v.Dot along, -v.Z ]
                        |> fun points -> Draw.nth i $"q{mode}" points plot

                    plot.Axes.SquareUnits()
                    Draw.legendBeside plot)
                |> Draw.single title

            Plot.grid
                2
                $"Azimuth {number azimuth}°"
                [ section "Slowness" "s/km" (fun wave -> 1e3 * wave.Slowness)
                  section "Group velocity" "km/s" (fun wave -> 1e-3 * wave.GroupVelocity) ]

        /// Picks against azimuth at a few of their angles, each less its mean, with the fit and the axis.
        let azimuthal (data: Amplitudes) (result: FractureDirection) : Figure =
            let rows =
                Seq.zip data.Picks result.Estimate.Predicted
                |> Seq.sortBy (fun (pick, _) -> pick.Angle)
                |> Seq.toArray

            Draw.panel 760 440 "Azimuth (°)" "Rpp less its mean at that angle" (fun plot ->
                let meanAt =
                    rows
                    |> Seq.groupBy (fun (pick, _) -> Math.Round(Double.RadiansToDegrees pick.Angle))
                    |> Seq.map (fun (angle, own) -> angle, Seq.averageBy snd own)
                    |> dict

                for i, band in rows |> Array.splitInto 4 |> Array.indexed do
                    let degrees (pick: Pick) = Math.Round(Double.RadiansToDegrees pick.Angle)

                    let byAzimuth (part: Pick * float -> float) =
                        band
                        |> Array.groupBy (fun (pick, _) ->
                            (Math.Round(Double.RadiansToDegrees pick.Azimuth) % 180. + 180.) % 180.)
                        |> Array.map (fun (azimuth, own) ->
                            azimuth, own |> Array.averageBy (fun row -> part row - meanAt[degrees (fst row)]))
                        |> Array.sort

                    Draw.dots (Draw.colour i) "" (byAzimuth (fun (pick, _) -> pick.Value)) plot
                    Draw.line
                        (Draw.colour i)
                        $"{degrees (fst band[0])}° to {degrees (fst (Array.last band))}°"
                        (byAzimuth snd)
                        plot

                if result.Axis.HasValue then
                    Draw.vertical $"axis, {result.Axis.Value}°" result.Axis.Value.Value plot
                plot.Axes.AutoScale()
                plot.Axes.SetLimitsX(-5., 185.)
                Draw.legendBeside plot)
            |> Draw.single "Picks (dots) and fit (lines)"
