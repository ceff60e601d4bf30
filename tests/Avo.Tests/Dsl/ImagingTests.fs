module Avo.Tests.ImagingTests

open System
open Avo
open Avo.Core.Imaging
open Avo.Core.Numerics
open Avo.Core.Signal
open Avo.Tests.Lines
open Expecto

let private imaged (sections: Lazy<CrsSections>) =
    lazy (Horizons.pick Horizons.defaults sections.Value |> VelocityModel.strip quiet VelocityModel.defaults)
let private foundA, foundAnticline, foundTrough = imaged crsA, imaged anticlineCrs, imaged troughCrs
let private largest (values: float seq) = values |> Seq.map abs |> Seq.max

/// The depth of the largest sample within 30 m of a depth, between samples.
let private peakNear (depth: float) (traces: Gather) (trace: int) =
    let dz = 1000. * traces.Time.Dt
    let size (i: int) = abs (float traces.Samples[trace * traces.Time.Count + i])
    let best = [ int ((depth - 30.) / dz) .. int ((depth + 30.) / dz) ] |> List.maxBy size
    dz * (float best + Interpolation.Vertex(size (best - 1), size best, size (best + 1)))

let private midVelocity (earth: Avo.Core.Rays.RayModel) (truth: Avo.Core.Rays.RayModel) (xs: float list) (layer: int) =
    xs
    |> List.averageBy (fun x ->
        earth.VelocityAt(x, (truth.Interfaces[layer].At x + truth.Interfaces[layer + 1].At x) / 2.))

let private modelHolds (name: string) (earth: Model) (found: VelocityModel) =
    let line, truth, layers = found.Horizons.Line, Model.toRays earth, [ 0 .. earth.Layers.Length - 2 ]
    same (layers.Length, layers.Length) (found.Horizons.Picks.Count, found.Layers.Count)
    let first, last = ends line
    let inside (x: float) = x > first + 700. && x < last - 700.
    let xs = line.X |> Seq.filter inside |> List.ofSeq
    let image = Migration.run quiet Migration.defaults (VelocityModel.toModel found) line
    let check (limit: float) (label: string) (value: int -> float) =
        let values = List.map value layers
        within limit $"%A{[ for v in values -> Math.Round(v, 2) ]} {name}, {label}" (largest values)
    let depthErrors (i: int) = [ for x in xs -> found.Rays.Interfaces[i + 1].At x - truth.Interfaces[i + 1].At x ]

    check 2. "t0 ms" (fun i ->
        percentile
            0.95
            [ for pick in found.Horizons.Picks[i] do
                  if inside pick.X0 then
                      List.min
                          [ for one in Rays.attributes (i + 1) [ pick.X0 * 1.<m> ] earth ->
                                1000. * abs (one.T0 - pick.T0) ] ])
    check 1. "velocity %" (fun i -> 100. * (midVelocity found.Rays truth xs i / midVelocity truth truth xs i - 1.))
    check 0.2 "gradient /s" (fun i -> found.Layers[i].Gradient.Value - truth.Layers[i].Trend.Value)
    check 3. "gradient in sds" (fun i ->
        (found.Layers[i].Gradient.Value - truth.Layers[i].Trend.Value) / found.Layers[i].Gradient.Sd)
    check 8. "rms depth m" (depthErrors >> rms)
    check 15. "worst depth m" (depthErrors >> largest)
    check 1. "worst depth %" (fun i ->
        List.map2 (fun x error -> 100. * error / truth.Interfaces[i + 1].At x) xs (depthErrors i) |> largest)
    check 10. "rms migrated depth m" (fun i ->
        rms
            [ for trace in 0 .. image.Section.Count - 1 do
                  if inside (image.X trace) then
                      let z = truth.Interfaces[i + 1].At(image.X trace) in peakNear z image.Section trace - z ])

let private curvesHold (name: string) (earth: Model) (points: (int * float) list) (found: VelocityModel) =
    let picker = Ava.picker found

    let lines =
        [ for reflector, x in points ->
              let curve = Ava.at reflector (x * 1.<m>) picker
              let angles =
                  [ for sample in curve.Samples do
                        if sample.Angle <= Math.PI / 6. then
                            Units.ofRadians sample.Angle ]
              let exact =
                  (Model.flattenAt (x * 1.<m>) earth |> Model.interfaces)[reflector - 1]
                  |> Reflectivity.curve Exact PP angles
              let struct (a, b) =
                  MathNet.Numerics.Fit.Line(
                      [| for angle in angles -> sin (Units.toRadians angle) ** 2. |],
                      exact.Values |> Array.map _.Real
                  )
              let struct (intercept, gradient) = curve.Line()
              a, b, intercept, gradient ]

    let scale = List.averageBy (fun (a, _, intercept, _) -> intercept / a) lines
    within 5. $"{name}, scale %% off the source's" (scale / 10. - 100.)
    within
        5.
        $"{name}, intercepts %%"
        (largest [ for a, _, intercept, _ in lines -> 100. * (intercept / scale / a - 1.) ])
    within 0.05 $"{name}, gradients" (largest [ for _, b, _, gradient in lines -> gradient / scale - b ])

let private truePicks (earth: Model) =
    Horizons.create
        earth.Layers.Head.Rock.Vp
        [ for i in 1 .. earth.Layers.Length - 1 -> Rays.attributes i [ 0.<m> .. 25.<m> .. 5000.<m> ] earth ]

let private flat =
    layered
        [ 2000., 0., 2., 2000.; 2100., 0.4, 2., 2100.; 2900., 0., 2., 2200.; 3300., 0., 2., 2300. ]
        [ for z in [ 500.; 1100.; 1600. ] -> Surface.level (z * 1.<m>) ]

[<Tests>]
let layers =
    testList
        "imaging"
        [ test "line A gives its four horizons, its model and its image" { modelHolds "line A" earthA foundA.Value }
          test "and its amplitudes" {
              curvesHold "line A" earthA [ 1, 3000.; 2, 3300.; 2, 4200.; 3, 4600.; 4, 4000. ] foundA.Value
          }
          test "so does an anticline" {
              modelHolds anticline.Name anticline.Earth foundAnticline.Value
              curvesHold
                  anticline.Name
                  anticline.Earth
                  [ 1, 2500.; 2, 2700.; 2, 3400.; 3, 3000.; 3, 4400. ]
                  foundAnticline.Value
          }
          test "so does a syncline, whose picks come out in order along it" {
              modelHolds trough.Name trough.Earth foundTrough.Value
              curvesHold trough.Name trough.Earth [ 1, 2500.; 2, 2000.; 2, 4000.; 3, 1700.; 3, 4300. ] foundTrough.Value
              let picks = List.ofSeq foundTrough.Value.Horizons.Picks[2]
              let normalPoint (pick: CrsPick) =
                  (Rays.between (pick.X0 * 1.<m>) [ pick.X0 * 1.<m> ] trough.Earth
                   |> List.minBy (fun ray -> abs (ray.Time - pick.T0) + abs (ray.TakeOff + pick.Beta0)))
                      .X
              Expect.all
                  (List.map normalPoint picks |> List.pairwise)
                  (fun (a, b) -> b > a)
                  "reflection points in order"
              Expect.exists (List.pairwise picks) (fun (a, b) -> b.X0 < a.X0) "a triplication"
          }
          test "so does a line with a reversal of polarity" {
              let found = (imaged reversalCrs).Value
              modelHolds reversal.Name reversal.Earth found
              curvesHold reversal.Name reversal.Earth [ 1, 2500.; 2, 1800.; 2, 2600.; 2, 3300.; 3, 2500. ] found
          }
          propertyOf 8 "true attributes return the model to 0.1 %" Generate.seed (fun seed ->
              let linear (layer: Layer) =
                  if layer.Trend.IsGradient then layer else { layer with Trend = Trend.Uniform }
              let earth = Model.map linear (randomModel seed)
              let found, truth, xs =
                  VelocityModel.strip quiet VelocityModel.defaults (truePicks earth),
                  Model.toRays earth,
                  [ 700. .. 100. .. 4300. ]

              for i in 0..2 do
                  near 1e-3 1. (midVelocity found.Rays truth xs i / midVelocity truth truth xs i)
                  near
                      1e-3
                      0.
                      (largest [ for x in xs -> found.Rays.Interfaces[i + 1].At x / truth.Interfaces[i + 1].At x - 1. ]))
          test "under flat layers the gradient is not resolved, and the model can be saved and modelled again" {
              let found = VelocityModel.strip quiet VelocityModel.defaults (truePicks flat)
              noted [ "gradient of layer 2, 3 is not resolved" ] found.Notes
              let again = VelocityModel.toModel found |> Model.toJson |> Model.ofJson
              mentions [ "unknown" ] (string again)
              for i in 1..3 do
                  near 1e-6 (Rays.attributes i [ 2000.<m> ] flat).Head.T0 (Rays.attributes i [ 2000.<m> ] again).Head.T0
              let line =
                  survey {
                      midpoints [ 2000.<m> ]
                      offsets [ 0.<m> ]
                  }
              refuses [ "Model.assuming" ] (fun () -> Line.model line 0 again)
              same 2 ((Model.assuming 2. 2200.<kg / m^3> again |> Line.model line 0).Arrivals(0, 0)).Count
          }
          test "a few wild picks do not move the model, and an edited table goes on from there" {
              let wild (i: int) (pick: CrsPick) =
                  if i % 17 = 5 then
                      CrsPick(pick.X0, pick.T0 + 0.03, pick.Beta0 + 0.1, 1.3 * pick.Knip, pick.Kn)
                  else
                      pick
              let edited =
                  Horizons(foundA.Value.Horizons.Picks |> Seq.map (Seq.mapi wild), 2000.)
                  |> Horizons.toTable
                  |> Horizons.ofTable lineA.Value
              let velocities (found: VelocityModel) = found.Layers |> Seq.map _.Velocity.Value
              allNear
                  8.
                  (velocities foundA.Value)
                  (velocities (VelocityModel.strip quiet VelocityModel.defaults edited))
          }
          test "the thesis's smoothing keeps a parabola and damps a spike" {
              let smooth (time: float -> float) =
                  Horizons.Smooth [| for i in 0. .. 40. -> CrsPick(25. * i, time i, 0., 0., 0.) |] |> Array.map _.T0
              allNear 1e-9 [ for i in 0. .. 40. -> 1. + 1e-3 * i * i ] (smooth (fun i -> 1. + 1e-3 * i * i))
              let once (values: float[]) =
                  Array.init 41 (fun i ->
                      if i < 2 || i > 38 then
                          values[i]
                      else
                          Array.sum (Array.map2 (*) values[i - 2 .. i + 2] [| -3.; 12.; 17.; 12.; -3. |]) / 35.)
              allNear
                  1e-9
                  (Array.init 41 (fun i -> if i = 20 then 1. else 0.) |> once |> once |> once |> once |> once)
                  (smooth (fun i -> if i = 20. then 1. else 0.))
          }
          test "too few picks and a horizon that does not focus keep the layers above, and an unlit point is refused" {
              let withThird (change: CrsPick list -> CrsPick list) =
                  Horizons.create
                      2000.<m / s>
                      [ for i, picks in Seq.indexed (truePicks flat).Picks ->
                            (if i = 2 then change else id) (List.ofSeq picks) ]
                  |> VelocityModel.strip quiet VelocityModel.defaults
              let few, multiple =
                  withThird (List.take 3),
                  withThird (List.map (fun p -> CrsPick(p.X0, p.T0, p.Beta0, 2. * p.Knip, p.Kn)))
              same (2, 2) (few.Layers.Count, multiple.Layers.Count)
              mentions [ "Horizon 3 has too few picks: 3"; "2 layers above it are kept" ] few.Failure
              mentions [ "Horizon 3 does not focus"; "multiple" ] multiple.Failure
              refuses [ "no horizons" ] (fun () ->
                  VelocityModel.strip quiet VelocityModel.defaults (Horizons.create 2000.<m / s> []))
              refuses [ "outside the lit part of interface 2" ] (fun () -> Ava.picker foundA.Value |> Ava.at 2 200.<m>)
              refuses [ "no interface 5" ] (fun () -> Ava.picker foundA.Value |> Ava.at 5 4000.<m>)
              refuses [ "line 2"; "per km" ] (fun () ->
                  Horizons.ofTable lineA.Value (parse "horizon,x0,t0,beta0,k_nip\n1,0,0.6,0,1.7"))
          } ]

[<Tests>]
let migration =
    let geometry =
        survey {
            midpoints [ 0.<m> .. 20.<m> .. 3000.<m> ]
            offsets [ 100.<m> .. 200.<m> .. 1100.<m> ]
            record 0.<s> 1.6<s>
        }

    testList
        "migration"
        [ test "a point diffractor migrates to its place, the same at every width of vector" {
              let blank, time =
                  Line.traces (Line.model geometry 0 flat),
                  fun (x: float) ->
                      Math.Acosh(1. + 0.25 * ((x - 1400.) ** 2. + 800. ** 2.) / (2. * 2000. * 2400.)) / 0.5
              // A diffraction in 2.5-D leads a reflection by 45°.
              let pulse = Wavelet.ricker 25.<Hz> |> Wavelet.rotate 45.<deg>
              let samples =
                  [| for h in blank.Headers do
                         for t in blank.Time.ToArray() ->
                             float32 (WaveletShaping.At(pulse, t - time h.SourceX - time h.ReceiverX, 0.004)) |]
              let line, earth =
                  Gather(blank.Headers, blank.Time, samples) |> Prestack.line 2000.<m / s>,
                  Model.toRays (layered [ 2000., 0.5, 2., 2000. ] [])
              let images =
                  [ for width in [ 4; 8; 16 ] ->
                        (DepthImage(line, earth, MigrationOptions(Dz = 5., Depth = 1200.), Work.AllCores, width))
                            .Section ]

              for image in images do
                  let strongest = image.Samples |> Array.indexed |> Array.maxBy (snd >> abs) |> fst
                  same 70 (strongest / image.Time.Count)
                  near 2. 800. (peakNear 800. image 70)
                  // The level of the low-pass is chosen once for a whole vector.
                  near
                      0.05
                      0.
                      (rms (Array.map2 (fun a b -> float (a - b)) image.Samples images.Head.Samples)
                       / rms (Array.map float image.Samples))
          }
          test
              "one pipeline goes from a finely sampled file to an image and a CRP gather, and again from its checkpoint" {
              let fine =
                  survey {
                      shots [ 0.<m> .. 50.<m> .. 1400.<m> ]
                      offsets [ 50.<m> .. 50.<m> .. 600.<m> ]
                      wavelet (Wavelet.ricker 15.<Hz>)
                      sampling 0.001<s>
                      record 0.35<s> 0.75<s>
                      noiseRms 0.002
                  }

              inFolder (fun path ->
                  Stage.line fine |> Pipeline.run quiet flat |> Line.save quiet (path "line.sgy")
                  let run () =
                      use file = Seismic.openFile (path "line.sgy")
                      Stage.crs Crs.defaults
                      >=> Stage.pickHorizons Horizons.defaults
                      >=> Stage.stripLayers VelocityModel.defaults
                      >=> Pipeline.both (Stage.migrate Migration.defaults) (Stage.ava [ (1, 900.<m>) ])
                      |> Pipeline.checkpoint (path "kept")
                      |> Pipeline.run quiet (Prestack.line 2000.<m / s> file)
                  let stamps () =
                      IO.Directory.GetFiles(path "kept") |> Array.sort |> Array.map IO.File.GetLastWriteTimeUtc
                  let (image, curves), written = run (), stamps ()
                  near 5. 500. (peakNear 500. image.Section 30)
                  let crp = curves.Head.Gather
                  near 0.05 1. (float crp.Samples[crp.Time.Count / 2] / curves.Head.Samples[0].Amplitude)
                  same image.Section.Samples (fst (run ())).Section.Samples
                  same written (stamps ()))
          }
          test "traces at 1 ms, which are thinned, give the image of those at 4 ms" {
              let imageAt (dt: float) =
                  let recording = Recording(geometry.Recording.Wavelet, Dt = dt, Delay = 0.3, Length = 1.2)
                  let traces = Line.model (LineSurvey(geometry.Stations, geometry.Offsets, false, recording)) 0 flat
                  let line = Prestack.line 2000.<m / s> (Line.traces traces)
                  Migration.run quiet (MigrationOptions(Depth = 1300.)) flat line
              let fine, coarse = imageAt 0.001, imageAt 0.004
              same coarse.Dz fine.Dz
              // Elsewhere the image holds only the edges of the operator, which move with the estimated period.
              let reflector (image: DepthImage) =
                  [| for trace in 0..150 do
                         yield! Array.map float (image.Section.Trace(trace).ToArray()[210..230]) |]
              let a, b = reflector fine, reflector coarse
              within 0.01 "rms difference over rms, around 1,100 m" (rms (Array.map2 (-) a b) / rms b)
          }
          test "along the true model's rays, clean amplitudes are the exact ones" {
              let line = Line.traces (Line.model geometry 0 flat) |> Prestack.line 2000.<m / s>
              let exact = [ for offset in geometry.Offsets -> (Rays.between 0.<m> [ offset * 1.<m> ] flat)[1] ]
              let picks = (Ava.pickerIn flat line |> Ava.at 2 1500.<m> |> Ava.toAmplitudes 1000. 60.<deg>).Picks
              allNear 1e-6 (exact |> List.map _.Angle) (picks |> Seq.map _.Angle)
              allNear 5e-4 [ for ray in exact -> ray.Reflection.Real * ray.Transmission ] (picks |> Seq.map _.Value)
          }
          test "widely spaced traces leave no aliased noise above a reflector" {
              let sparse =
                  survey {
                      midpoints [ 0.<m> .. 60.<m> .. 4200.<m> ]
                      offsets [ 0.<m>; 100.<m> ]
                      record 0.<s> 1.6<s>
                  }
              let line = Line.modelOnly [ 2 ] sparse 0 flat |> Line.traces |> Prestack.line 2000.<m / s>
              let image = (Migration.run quiet (MigrationOptions(Dz = 5., Aperture = 1500.)) flat line).Section
              let trace = Array.map float (image.Trace(35).ToArray())
              within 0.02 "rms above the reflector over its peak" (rms trace[120..195] / largest trace)
          }
          test "with the true model image gathers are flat, and with weights they show Rpp" {
              let line = Line.traces (Line.model geometry 0 flat) |> Prestack.line 2000.<m / s>
              let gatherIn (earth: Model) =
                  (Migration.run
                      quiet
                      (MigrationOptions(Dz = 2., Weighted = true, Gathers = [| 1500. |], Aperture = 1200.))
                      earth
                      line)
                      .Gathers[0]
              let right = gatherIn flat
              allNear 3. (List.replicate 6 1100.) [ for trace in 0..5 -> peakNear 1100. right trace ]

              for trace, ray in
                  List.indexed [ for offset in geometry.Offsets -> (Rays.between 0.<m> [ offset * 1.<m> ] flat)[1] ] do
                  let peak =
                      float right.Samples[trace * right.Time.Count + int (round (peakNear 1100. right trace / 2.))]
                  near 0.1 1. (peak / (1000. * ray.Reflection.Real * ray.Transmission))

              let slow =
                  gatherIn (
                      flat |> Model.update "layer 2" (fun l -> { l with Rock = Rock.withVp (0.97 * l.Rock.Vp) l.Rock })
                  )
              Expect.isGreaterThan (peakNear 1085. slow 0 - peakNear 1085. slow 5) 3. "a frown under too slow a model"
          } ]
