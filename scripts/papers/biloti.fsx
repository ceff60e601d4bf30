// Biloti (2001): CRS attributes, layer stripping, migration and AVA. Its interfaces exist only as figures, so these are our own.
#load "report.fsx"

open Avo
open Report

let curve (depth: float) (bumps: (float * float * float) list) =
    Surface.through [ for x in -2000. .. 200. .. 18000. -> x * 1.<m>, (depth + List.sumBy (fun (height, centre, width) -> height * exp -(((x - centre) / width) ** 2.)) bumps) * 1.<m> ]

/// Acoustic layers of one density.
let homogeneous =
    model {
        layer "1" { fluid; vp 1.4<km/s>; rho 1.0<g/cm^3>; bottom (curve 1000. [ -150., 6000., 2200.; 100., 10500., 2000. ]) }
        layer "2" { fluid; vp 2.0<km/s>; rho 1.0<g/cm^3>; bottom (curve 2200. [ 300., 7000., 1700.; -250., 10500., 2000. ]) }
        layer "3" { fluid; vp 3.4<km/s>; rho 1.0<g/cm^3>; bottom (curve 4200. [ (-450., 8000., 2800.) ]) }
        layer "4" { fluid; vp 5.5<km/s>; rho 1.0<g/cm^3> }
    }

/// Elastic layers whose velocities run linearly from each interface to the next.
let heterogeneous =
    model {
        layer "1" { vp 2.0<km/s>; vpVs (sqrt 3.); rho 1.0<g/cm^3>; bottom (curve 800. [ -120., 5000., 2000.; 80., 10000., 2000. ]) }
        layer "2" { vp 2.2<km/s>; vpBottom 2.4<km/s>; vpVs (sqrt 3.); rho 1.0<g/cm^3>; bottom (curve 1900. [ (-350., 8000., 2200.) ]) }
        layer "3" { vp 2.5<km/s>; vpBottom 2.55<km/s>; vpVs (sqrt 3.); rho 1.0<g/cm^3>; bottom (curve 2900. [ 200., 5500., 2200.; -200., 9500., 2500. ]) }
        layer "4" { vp 2.7<km/s>; vpVs (sqrt 3.); rho 1.0<g/cm^3> }
    }

/// The relative errors of vp on a grid, where all interfaces are lit.
let velocityErrors (truth: Model) (found: VelocityModel) =
    let rays, left, right = Model.toRays truth, found.Layers |> Seq.map _.LitFrom |> Seq.max, found.Layers |> Seq.map _.LitTo |> Seq.min
    [ for x in left..100. .. right do
          for z in 10. .. 20. .. found.Rays.Interfaces[found.Layers.Count].At x -> 100. * abs (found.Rays.VelocityAt(x, z) / rays.VelocityAt(x, z) - 1.) ]

let example (report: Report) (name: string) (truth: Model) (geometry: LineSurvey) (printed: (bool * string list) list) =
    let line = Line.model geometry report.Run.Seed truth |> Line.traces |> Prestack.line truth.Layers.Head.Rock.Vp
    let sections = Crs.search report.Run Crs.defaults line
    let horizons, rays = Horizons.pick Horizons.defaults sections, Model.toRays truth
    let models = [ for gradients, values in printed -> gradients, values, VelocityModel.strip report.Run (LayerOptions(Gradients = gradients)) horizons ]

    report.Table(
        name,
        $"{name} layers, {line.Count} midpoints of fold {line.Fold}: vp in km/s, with z in km",
        [ [ "law"; "layer"; "printed"; "ours"; "ours at mid-depth"; "true there"; "rms depth error m"; "vp error under 5 %" ]
          for gradients, values, found in models do
              let errors = velocityErrors truth found
              for index, layer in Seq.indexed (Seq.truncate 3 found.Layers) do
                  let xs = [ layer.LitFrom .. 50. .. layer.LitTo ]
                  let middle (x: float) = rays.VelocityAt(x, (rays.Interfaces[index].At x + rays.Interfaces[index + 1].At x) / 2.)
                  let miss (x: float) = (found.Rays.Interfaces[index + 1].At x - rays.Interfaces[index + 1].At x) ** 2.
                  [ (if gradients then "linear" else "constant"); string (index + 1); values[index]
                    $"%.4f{layer.B / 1e3}" + (if gradients then $" %+.4f{layer.Gradient.Value} z" else "")
                    $"%.4f{layer.Velocity.Value / 1e3}"; $"%.4f{List.averageBy middle xs / 1e3}"; $"%.1f{sqrt (List.averageBy miss xs)}"
                    (if index = 0 then $"%.1f{errors |> List.averageBy (fun error -> if error < 5. then 100. else 0.)} %%" else "") ] ]
    )

    let _, _, found = models.Head
    let image = Migration.run report.Run (MigrationOptions(Depth = 1.15 * Seq.max (Seq.map (Seq.last rays.Interfaces).At line.X))) (VelocityModel.toModel found) line
    let picker, x = Ava.picker found, line.X[line.Count / 2] * 1.<m>
    let curves = [ for reflector in 1 .. found.Layers.Count -> Ava.at reflector x picker ]

    let beside (one: AvaCurve) =
        let at = (Model.flattenAt x truth |> Model.interfaces)[one.Interface - 1]
        let angles = [ for sample in one.Samples -> Units.ofRadians sample.Angle ]
        Plot.lines "Angle of incidence (°)" "Rpp"
            [ "picked, over the source's 1000", [ for angle, sample in Seq.zip angles one.Samples -> float angle, sample.Amplitude / 1000. ]
              "exact modulus", [ for angle, value in Seq.zip angles (Reflectivity.curve Exact PP angles at).Values -> float angle, value.Magnitude ] ]
        |> Plot.titled $"Interface {one.Interface}"

    report.Figure($"{name}-crs", Plot.crs sections)
    [ Plot.model truth |> Plot.titled "True"; Plot.model (VelocityModel.toModel found) |> Plot.titled "Found"
      Plot.horizons (Some(Crs.section CrsSection.Stack sections)) horizons; Plot.depthImage (Some truth) image ]
    |> Plot.grid 2 "" |> fun figure -> report.Figure($"{name}-image", figure)
    report.Figure($"{name}-ava", List.map beside curves |> Plot.grid 3 $"AVA at x = %.0f{float x} m")

let reproduce (report: Report) =
    let pulse, thin = Wavelet.gabor 25.<Hz> 3.5, (if report.Quick then 3. else 1.)

    let first =
        survey {
            midpoints (if report.Quick then [ 6010.<m> .. 40.<m> .. 10000.<m> ] else [ 3010.<m> .. 30.<m> .. 13000.<m> ])
            offsets [ 0.<m> .. thin * 60.<m> .. 4980.<m> ]; wavelet pulse; record 0.<s> (if report.Quick then 4.2<s> else 6.<s>); signalToNoise 7.
        }

    let second =
        survey {
            shots (if report.Quick then [ 5000.<m> .. 60.<m> .. 9000.<m> ] else [ 2000.<m> .. 20.<m> .. 12000.<m> ])
            offsets [ 0.<m> .. thin * 20.<m> .. 3000.<m> ]; wavelet pulse; record 0.<s> (if report.Quick then 3.2<s> else 4.<s>); signalToNoise 7.
        }

    example report "homogeneous" homogeneous first [ (false, [ "a figure"; "a figure"; "a figure" ]) ]
    example report "heterogeneous" heterogeneous second [ false, [ "2.0000"; "2.2938"; "2.5323" ]; true, [ "2.0000"; "2.2858 +0.0060 z"; "2.3497 +0.0480 z" ] ]
