// Biloti (2001): CRS attributes, layer stripping, migration and AVA. Its interfaces exist only as figures, so these are our own.
#load "paper.fsx"

open Avo
open Paper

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

/// The relative errors of vp in per cent, on a grid, where all interfaces are lit.
let velocityErrors (truth: Model) (found: VelocityModel) =
    let earth, lit = VelocityModel.toModel found, List.map FoundLayer.lit (VelocityModel.layers found)
    let ours, theirs = Model.velocityAt earth, Model.velocityAt truth
    let xs = [ List.max (List.map fst lit) .. 100.<m> .. List.min (List.map snd lit) ]

    [ for x, deepest in Seq.zip xs (Surface.depthsAt xs (List.last (Model.surfaces earth))) do
          for z in 10.<m> .. 20.<m> .. deepest -> 100. * abs (ours x z / theirs x z - 1.) ]

/// A found layer beside the true one: its law, its vp at mid-depth, the true vp there, and the rms error of its bottom.
let comparison (truth: Model) (found: VelocityModel) (withGradient: bool) (index: int) =
    let layer, trueVp = (VelocityModel.layers found)[index], Model.velocityAt truth
    let first, last = FoundLayer.lit layer
    let xs = [| first .. 50.<m> .. last |]
    let depths (surface: int) (earth: Model) = Surface.depthsAt xs ((Model.surfaces earth)[surface])
    let middles = Array.map3 (fun x top bottom -> trueVp x ((top + bottom) / 2.)) xs (depths index truth) (depths (index + 1) truth)
    let misses = Array.map2 (-) (depths (index + 1) (VelocityModel.toModel found)) (depths (index + 1) truth)

    [ $"%.4f{FoundLayer.velocityAtDatum layer / 1e3}" + (if withGradient then $" %+.4f{(FoundLayer.gradient layer).Value} z" else "")
      $"%.4f{(FoundLayer.velocity layer).Value / 1e3}"
      $"%.4f{Array.average middles / 1e3}"
      $"%.1f{sqrt (misses |> Array.averageBy (fun miss -> miss * miss))}" ]

/// Picked amplitudes beside the exact ones.
let besideExact (truth: Model) (curve: AvaCurve) =
    let at = (Model.flattenAt (fst (AvaCurve.point curve)) truth |> Model.interfaces)[curve.Interface - 1]
    let angles = AvaCurve.angles curve
    let picked = [ for angle, amplitude in Seq.zip angles (AvaCurve.amplitudes curve) -> float angle, amplitude.Value / 1000. ]
    let exact = [ for angle, value in Seq.zip angles (Reflectivity.curve Exact PP angles at).Values -> float angle, value.Magnitude ]

    Plot.lines "Angle of incidence (°)" "Rpp" [ "picked, over the source's 1000", picked; "exact modulus", exact ]
    |> Plot.titled $"Interface {curve.Interface}"

let example (paper: Paper) (name: string) (truth: Model) (geometry: LineSurvey) (printed: (bool * string list) list) =
    let line = Line.model geometry paper.Run.Seed truth |> Line.traces |> Prestack.line truth.Layers.Head.Rock.Vp
    let sections = Crs.search paper.Run Crs.defaults line
    let horizons = Horizons.pick Horizons.defaults sections
    let models = [ for linear, values in printed -> linear, values, VelocityModel.strip paper.Run (stripping { gradients linear }) horizons ]

    paper.Table(
        name,
        $"{name} layers, {line.Count} midpoints of fold {line.Fold}: vp in km/s, with z in km",
        [ [ "law"; "layer"; "printed"; "ours"; "ours at mid-depth"; "true there"; "rms depth error m"; "vp error under 5 %" ]
          for linear, values, found in models do
              let close = velocityErrors truth found |> List.averageBy (fun error -> if error < 5. then 100. else 0.)
              for index in 0 .. min 2 (found.Layers.Length - 1) do
                  [ (if linear then "linear" else "constant"); string (index + 1); values[index] ]
                  @ comparison truth found linear index
                  @ [ (if index = 0 then $"%.1f{close} %%" else "") ] ]
    )

    let _, _, found = models.Head
    let xs, earth = Prestack.xs line, VelocityModel.toModel found
    let deepest = Array.max (Surface.depthsAt xs (List.last (Model.surfaces truth)))
    let image = Migration.run paper.Run (migration { downTo (1.15 * deepest) }) earth line
    let picker, x = Ava.picker found, xs[xs.Length / 2]
    let curves = [ for reflector in 1 .. found.Layers.Length -> Ava.at reflector x picker ]

    let panels =
        [ Plot.model truth |> Plot.titled "True"
          Plot.model earth |> Plot.titled "Found"
          Plot.horizons (Some(Crs.section CrsSection.Stack sections)) horizons
          Plot.depthImage (Some truth) image ]

    paper.Figure($"{name}-crs", Plot.crs sections)
    paper.Figure($"{name}-image", Plot.grid 2 "" panels)
    paper.Figure($"{name}-ava", List.map (besideExact truth) curves |> Plot.grid 3 $"AVA at x = %.0f{float x} m")

let reproduce (paper: Paper) =
    let pulse, thin = Wavelet.gabor 25.<Hz> 3.5, (if paper.Quick then 3. else 1.)

    let first =
        survey {
            midpoints (if paper.Quick then [ 6010.<m> .. 40.<m> .. 10000.<m> ] else [ 3010.<m> .. 30.<m> .. 13000.<m> ])
            offsets [ 0.<m> .. thin * 60.<m> .. 4980.<m> ]; wavelet pulse; record 0.<s> (if paper.Quick then 4.2<s> else 6.<s>); signalToNoise 7.
        }

    let second =
        survey {
            shots (if paper.Quick then [ 5000.<m> .. 60.<m> .. 9000.<m> ] else [ 2000.<m> .. 20.<m> .. 12000.<m> ])
            offsets [ 0.<m> .. thin * 20.<m> .. 3000.<m> ]; wavelet pulse; record 0.<s> (if paper.Quick then 3.2<s> else 4.<s>); signalToNoise 7.
        }

    example paper "homogeneous" homogeneous first [ (false, [ "a figure"; "a figure"; "a figure" ]) ]
    example paper "heterogeneous" heterogeneous second [ false, [ "2.0000"; "2.2938"; "2.5323" ]; true, [ "2.0000"; "2.2858 +0.0060 z"; "2.3497 +0.0480 z" ] ]
