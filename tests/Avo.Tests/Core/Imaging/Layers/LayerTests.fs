module Avo.Tests.LayerTests

open System
open Avo
open Avo.Core.Imaging
open Avo.Tests.Lines
open Avo.Tests.Images
open Expecto

let private imaged (sections: Lazy<CrsSections>) =
    lazy (Horizons.pick Horizons.defaults sections.Value |> VelocityModel.strip quiet VelocityModel.defaults)
let private foundA, foundAnticline, foundTrough = imaged crsA, imaged anticlineCrs, imaged troughCrs

let private midVelocity (earth: Avo.Core.Rays.RayModel) (truth: Avo.Core.Rays.RayModel) (xs: float list) (layer: int) =
    xs
    |> List.averageBy (fun x ->
        earth.VelocityAt(x, (truth.Interfaces[layer].At x + truth.Interfaces[layer + 1].At x) / 2.))

/// A row of the table in docs/imaging.md.
type private Accuracy =
    { TimeMs: float
      VelocityPercent: float
      Gradient: float
      RmsDepth: float
      WorstDepth: float
      MigratedDepth: float }

let private modelHolds (documented: Accuracy) (name: string) (earth: Model) (found: VelocityModel) =
    let line, truth, layers = found.Horizons.Line, Model.toRays earth, [ 0 .. earth.Layers.Length - 2 ]
    same (layers.Length, layers.Length) (found.Horizons.Picks.Count, found.Layers.Count)
    let first, last = ends line
    let inside (x: float) = x > first + 700. && x < last - 700.
    let xs = line.X |> Seq.filter inside |> List.ofSeq
    let image = Migration.run quiet Migration.defaults (VelocityModel.toModel found) line
    let check (figure: float) (label: string) (value: int -> float) =
        let values = List.map value layers
        asDocumented figure $"%A{[ for v in values -> Math.Round(v, 3) ]} {name}, {label}" (largest values)
    let depthErrors (i: int) = [ for x in xs -> found.Rays.Interfaces[i + 1].At x - truth.Interfaces[i + 1].At x ]

    check documented.TimeMs "t0 ms" (fun i ->
        percentile
            0.95
            [ for pick in found.Horizons.Picks[i] do
                  if inside pick.X0 then
                      List.min
                          [ for one in Rays.attributes (i + 1) [ pick.X0 * 1.<m> ] earth ->
                                1000. * abs (one.T0 - pick.T0) ] ])
    check documented.VelocityPercent "velocity %" (fun i ->
        100. * (midVelocity found.Rays truth xs i / midVelocity truth truth xs i - 1.))
    check documented.Gradient "gradient /s" (fun i -> found.Layers[i].Gradient.Value - truth.Layers[i].Trend.Value)
    let gradientInSds (i: int) =
        (found.Layers[i].Gradient.Value - truth.Layers[i].Trend.Value) / found.Layers[i].Gradient.Sd
    within 3. $"{name}, gradient in sds" (largest (List.map gradientInSds layers))
    check documented.RmsDepth "rms depth m" (depthErrors >> rms)
    check documented.WorstDepth "worst depth m" (depthErrors >> largest)
    let inPercent (i: int) = List.map2 (fun x error -> 100. * error / truth.Interfaces[i + 1].At x) xs (depthErrors i)
    within 0.25 $"{name}, worst depth %%" (largest (List.collect inPercent layers))
    check documented.MigratedDepth "rms migrated depth m" (fun i ->
        rms
            [ for trace in 0 .. image.Section.Count - 1 do
                  if inside (image.X trace) then
                      let z = truth.Interfaces[i + 1].At(image.X trace) in peakNear z image.Section trace - z ])

let private curvesHold
    (interceptPercent: float, gradientError: float)
    (name: string)
    (earth: Model)
    (points: (int * float) list)
    (found: VelocityModel)
    =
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
    asDocumented
        interceptPercent
        $"{name}, intercepts %%"
        (largest [ for a, _, intercept, _ in lines -> 100. * (intercept / scale / a - 1.) ])
    asDocumented gradientError $"{name}, gradients" (largest [ for _, b, _, gradient in lines -> gradient / scale - b ])

let private truePicks (earth: Model) =
    Horizons.create
        earth.Layers.Head.Rock.Vp
        [ for i in 1 .. earth.Layers.Length - 1 -> Rays.attributes i [ 0.<m> .. 25.<m> .. 5000.<m> ] earth ]

[<Tests>]
let layers =
    testList
        "imaging"
        [ test "line A gives its four horizons, its model and its image" {
              modelHolds
                  { TimeMs = 0.3
                    VelocityPercent = 0.04
                    Gradient = 0.02
                    RmsDepth = 0.4
                    WorstDepth = 0.8
                    MigratedDepth = 3.1 }
                  "line A"
                  earthA
                  foundA.Value
          }
          test "and its amplitudes" {
              curvesHold (2.4, 0.017) "line A" earthA [ 1, 3000.; 2, 3300.; 2, 4200.; 3, 4600.; 4, 4000. ] foundA.Value
          }
          test "so does an anticline" {
              modelHolds
                  { TimeMs = 0.2
                    VelocityPercent = 0.06
                    Gradient = 0.05
                    RmsDepth = 1.1
                    WorstDepth = 1.9
                    MigratedDepth = 1.8 }
                  anticline.Name
                  anticline.Earth
                  foundAnticline.Value
              curvesHold
                  (2.5, 0.021)
                  anticline.Name
                  anticline.Earth
                  [ 1, 2500.; 2, 2700.; 2, 3400.; 3, 3000.; 3, 4400. ]
                  foundAnticline.Value
          }
          test "so does a syncline, whose picks come out in order along it" {
              modelHolds
                  { TimeMs = 1.0
                    VelocityPercent = 0.04
                    Gradient = 0.03
                    RmsDepth = 1.2
                    WorstDepth = 3.4
                    MigratedDepth = 2.4 }
                  trough.Name
                  trough.Earth
                  foundTrough.Value
              curvesHold
                  (1.6, 0.028)
                  trough.Name
                  trough.Earth
                  [ 1, 2500.; 2, 2000.; 2, 4000.; 3, 1700.; 3, 4300. ]
                  foundTrough.Value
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
              modelHolds
                  { TimeMs = 0.6
                    VelocityPercent = 0.13
                    Gradient = 0.18
                    RmsDepth = 1.8
                    WorstDepth = 2.8
                    MigratedDepth = 2.0 }
                  reversal.Name
                  reversal.Earth
                  found
              curvesHold
                  (3.8, 0.040)
                  reversal.Name
                  reversal.Earth
                  [ 1, 2500.; 2, 1800.; 2, 2600.; 2, 3300.; 3, 2500. ]
                  found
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
