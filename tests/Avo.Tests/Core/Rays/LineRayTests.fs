module Avo.Tests.LineRayTests

open System
open System.Numerics
open Avo
open Avo.Tests.Lines
open Expecto

let private one (source: float) (receiver: float) (earth: Model) =
    Rays.between (source * 1.<m>) [ receiver * 1.<m> ] earth
let private spans = Generate.pair (Generate.number 1500. 3500.) (Generate.number -1200. 1200.)
let private flat (a: float) = layered [ 2000., a, 2., 2000.; 3200., 0., 1.8, 2300. ] [ Surface.level 1000.<m> ]

[<Tests>]
let rays =
    testList
        "rays along a line"
        [ property
              "a plane under uniform rock gives the image source's time, distance and Rpp"
              spans
              (fun (x, offset) ->
                  let ray, distance = List.exactlyOne (one x (x + offset) (flat 0.)), Double.Hypot(offset, 2000.)
                  allNear
                      1e-8
                      [ distance / 2000.; 1.; atan2 (abs offset) 2000. ]
                      [ ray.Time; ray.Spreading / distance; ray.Angle ]
                  let exact =
                      Reflectivity.curve Exact PP [ Units.ofRadians ray.Angle ] (Model.topOf "layer 2" (flat 0.))
                  nearComplex 1e-9 (exact.Values[0] / distance) ray.Amplitude)
          property
              "a gradient gives the time of two circular arcs"
              (Generate.pair spans (Generate.number 0.01 0.9))
              (fun ((x, offset), a) ->
                  let chord = Double.Hypot(offset / 2., 1000.)
                  near
                      1e-9
                      (4. / a * Math.Asinh(a * chord / (2. * sqrt (2000. * (2000. + 1000. * a)))))
                      (List.exactlyOne (one x (x + offset) (flat a))).Time)
          propertyOf 40 "a vanishing gradient gives the straight rays" spans (fun (x, offset) ->
              let straight, bent = List.head (one x (x + offset) (flat 0.)), List.head (one x (x + offset) (flat 1e-9))
              allNear 1e-8 [ straight.Time; 1. ] [ bent.Time; bent.Spreading / straight.Spreading ])
          propertyOf 40 "integrated rays equal analytic ones where both apply" spans (fun (x, offset) ->
              let integrated =
                  flat 0.5 |> Model.update "layer 1" (fun l -> { l with Trend = Trend.ToBottom 2500.<m / s> })
              let a, b = List.head (one x (x + offset) (flat 0.5)), List.head (one x (x + offset) integrated)
              allNear 1e-8 [ a.Time; 1.; a.Reflection.Real ] [ b.Time; b.Spreading / a.Spreading; b.Reflection.Real ])
          propertyOf
              25
              "time, spreading and amplitude are reciprocal"
              (Generate.pair Generate.seed spans)
              (fun (seed, (x, offset)) ->
                  let there, back = one x (x + offset) (randomModel seed), one (x + offset) x (randomModel seed)
                  isAbove (float there.Length) 2. "arrivals"
                  allNear 1e-7 (there |> List.map _.Time) (back |> List.map _.Time)
                  // The numerical rays step over the knots of the splines.
                  for a, b in List.zip there back do
                      near 1e-3 1. (a.Spreading / b.Spreading)
                      nearComplex 1e-3 Complex.One (a.Amplitude / b.Amplitude))
          propertyOf 20 "the attributes are the derivatives of the two-point times" Generate.seed (fun seed ->
              let earth, step = randomModel seed, 10.
              let time (m: float) (h: float) =
                  (one (2500. + m - h) (2500. + m + h) earth |> List.findBack (fun ray -> ray.Interface = 3)).Time
              match Rays.attributes 3 [ 2500.<m> ] earth with
              | [ pick ] when abs pick.Kn < 1e-3 ->
                  let v0, cos2 = float earth.Layers.Head.Rock.Vp, cos pick.Beta0 ** 2.
                  let bend (m: float) (h: float) =
                      (time m h + time -m -h - 2. * pick.T0) / step ** 2. * v0 / (2. * cos2)
                  near 1e-4 (sin pick.Beta0) ((time step 0. - time -step 0.) / (4. * step) * v0)
                  allNear 3e-6 [ pick.Knip; pick.Kn ] [ bend 0. step; bend step 0. ]
              | several -> Expect.isNonEmpty several "normal rays")
          test "a syncline has three arrivals, and the latest has passed one caustic" {
              let deep = one 3000. 3000. syncline |> List.filter (fun ray -> ray.Interface = 2)
              same [ 0; 0; 1 ] (deep |> List.map _.Caustics)
              // A buried focus turns a positive reflection into minus the Hilbert transform of the pulse, which leads with its peak.
              let line =
                  Line.modelOnly
                      [ 2 ]
                      (survey {
                          midpoints [ 3000.<m> ]
                          offsets [ 0.<m> ]
                          sampling 0.001<s>
                      })
                      0
                      (syncline
                       |> Model.update "layer 2" (fun l ->
                           { l with Base = Bottom(surface 0. 6000. (fun x -> 1300. + bump 400. 3000. 450. x)) }))
              let late = line.Arrivals(0, 0) |> Seq.maxBy _.Time
              let at (lag: float) =
                  float (line[0].Samples[int (round ((late.Time + lag) / 0.001))])
                  / (1000. * late.Amplitude.Magnitude)
              allNear 0.1 [ 0.83; -0.83 ] [ at -0.0075; at 0.0075 ]
          }
          test "line A has the true times, attributes and spreading" {
              let truth = truthA ()
              let relative (floor: float) (expected: float list) (actual: float list) =
                  for e, a in List.zip expected actual do
                      near (0.005 * max floor (abs e)) e a

              for index, horizon in List.indexed (items "horizons" truth) do
                  let picks = Rays.attributes (index + 1) [ for x in numbers "x0" horizon -> x * 1.<m> ] earthA
                  allNear 5e-5 (numbers "t0" horizon) (picks |> List.map _.T0)
                  relative 0. (numbers "k_nip" horizon) (picks |> List.map _.Knip)
                  // These two pass through zero.
                  relative
                      0.01
                      (numbers "beta0_deg" horizon)
                      [ for pick in picks -> Double.RadiansToDegrees pick.Beta0 ]
                  relative 1e-5 (numbers "k_n" horizon) (picks |> List.map _.Kn)

              for point in items "ava" truth do
                  let rays =
                      [ for m, offset in List.zip (numbers "midpoint" point) (numbers "offset" point) ->
                            one (m - offset / 2.) (m + offset / 2.) earthA
                            |> List.find (fun ray -> ray.Interface = point.GetProperty("interface").GetInt32()) ]
                  allNear 5e-5 (numbers "time" point) (rays |> List.map _.Time)
                  relative 0. (numbers "spreading" point) (rays |> List.map _.Spreading)
                  relative 0. (numbers "transmission" point) (rays |> List.map _.Transmission)
                  allNear
                      1e-4
                      (numbers "rpp" point @ numbers "rpp_imag" point)
                      ((rays |> List.map _.Reflection.Real) @ (rays |> List.map _.Reflection.Imaginary))
          }
          test "each event of line A projects on its synthetic with a factor of 1" {
              let recorded = Seismic.read (shared "data/prestack/line-a.sgy")

              for reflector in 1..4 do
                  let ours =
                      (Line.modelOnly [ reflector ] surveyA 0 earthA).Gathers Avo.Core.Numerics.Work.AllCores
                      |> Seq.map _.Samples
                      |> Array.concat
                  let dot (other: float32[]) = Array.fold2 (fun sum a b -> sum + float a * float b) 0. ours other
                  near 0.02 1. (dot recorded.Samples / dot ours)
          }
          test "a saved line has its geometry and noise, and is the same on any number of threads" {
              let shots =
                  survey {
                      shots [ 1000.<m>; 1040.<m> ]
                      offsets [ -100.<m> .. 20.<m> .. 100.<m> ]
                      record 0.1<s> 3.<s>
                      noiseRms 0.01
                  }

              inFolder (fun path ->
                  for threads in [ 1; 3 ] do
                      Line.model shots 7 (flat 0.)
                      |> Line.save { quiet with Backend = Backend.Threads threads } (path $"{threads}.sgy")
                  same (IO.File.ReadAllBytes(path "1.sgy")) (IO.File.ReadAllBytes(path "3.sgy"))
                  let read = Seismic.read (path "1.sgy")
                  let last = Seq.last read.Headers
                  same
                      (22, 0.1, 2, 15, 1040., 1140.)
                      (read.Count, read.Time.Start, last.FieldRecord, last.Cdp, last.SourceX, last.ReceiverX)
                  near
                      5e-4
                      0.01
                      (rms
                          [ for i, value in Array.indexed read.Samples do
                                if i % read.Time.Count > 300 then float value ]))
          }
          test "what rays cannot honour is refused" {
              let line =
                  survey {
                      midpoints [ 0.<m>; 9000.<m> ]
                      offsets [ 100.<m> ]
                  }
              let changed (change: Layer -> Layer) () = flat 0. |> Model.update "layer 1" change |> Line.model line 0
              refuses
                  [ "layer 1"; "Model.isotropic" ]
                  (changed (fun l -> { l with Layer.Rock.Anisotropy = Vti.thomsen 0.1 0.1 0.1 }))
              refuses
                  [ "must not cross"; "x = " ]
                  (changed (fun l -> { l with Base = Bottom(surface 0. 1000. (fun x -> 500. - 0.1 * x)) }))
              refuses [ "no known thickness" ] (changed (fun l -> { l with Base = Unbounded }))
              refuses [ "Model.assuming" ] (changed (fun l -> { Layer.ofVp l.Name l.Rock.Vp with Base = l.Base }))
              refuses [ "no offsets" ] (fun () -> survey { shots [ 0.<m> ] })
          }
          test "each trend has its vertical time" {
              for trend in [ Trend.Gradient 0.7< / s>; Trend.StiffnessGradient 8e-4< / m>; Trend.ToBottom 2900.<m / s> ] do
                  let earth = flat 0. |> Model.update "layer 1" (fun l -> { l with Trend = trend })
                  near 1e-9 (List.head (one 0. 0. earth)).Time (float (Model.times earth).Head)
          } ]
