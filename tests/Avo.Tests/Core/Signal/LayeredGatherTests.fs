module Avo.Tests.LayeredGatherTests

open System
open System.Numerics
open System.Threading
open Avo
open Expecto

let private ricker = Wavelet.ricker 30.<Hz>
let private shale, sand = (3270., 1650., 2200.), (3040., 2050., 2050.)

let private earthOf (beds: (float * (float * float * float)) list) =
    Model.create
        [ for i, (height, (vp, vs, rho)) in List.indexed beds ->
              { Layer.create $"bed {i}" (rock vp vs rho) with Base = Thickness(height * 1.<m>) } ]

/// A top layer of 0.1 s.
let private cap (vp, vs, rho) = 0.05 * vp, (vp, vs, rho)

let private tracesOf settings wave (angles: float list) earth =
    AngleGather.traces (Layered.gather quiet settings wave ricker [ for a in angles -> a * 1.<deg> ] earth).Gather

let private convolved wave (angles: float list) earth =
    AngleGather.traces (Synthetic.angleGather Exact wave ricker [ for a in angles -> a * 1.<deg> ] earth)

let private misfit (expected: float[][]) (actual: float[][]) =
    largest (Array.map2 (-) (Array.concat expected) (Array.concat actual))
    / largest (Array.concat expected)

/// The PP seismogram at intercept times from the top interface, as a plain integral over a 30 Hz Ricker's spectrum.
let private integral (earth: Model) (p: float) (times: float list) =
    let step = 0.02
    let layers =
        [ for l in earth.Layers ->
              Core.Reflectivity.StackLayer(
                  l.Name,
                  Core.Elasticity.IsotropicRock(float l.Rock.Vp, float l.Rock.Vs, float l.Rock.Rho),
                  (match l.Base with
                   | Thickness h -> float h
                   | _ -> 0.)
              ) ]
    let response = Core.Reflectivity.LayeredMedium(layers).Spectrum(PP, p, step, step, 6500)

    let term (time: float) (i: int) (r: Complex) =
        let f = step * float (i + 1)
        let spectrum = 2. / sqrt Math.PI * f * f / 27000. * exp (-f * f / 900.)
        2. * step * spectrum * (r * Complex.FromPolarCoordinates(1., -2. * Math.PI * f * time)).Real

    [ for time in times -> Array.sum (Array.mapi (term time) response) ]

let private thinBeds (seed: int) (contrast: float) =
    let random = Random seed
    let vary (value: float) = value * (1. + contrast * (2. * random.NextDouble() - 1.))
    let bed _ = 3. + 20. * random.NextDouble(), (vary 3000., vary 1500., vary 2300.)
    earthOf ((150., (3000., 1500., 2300.)) :: List.init 12 bed)

let private unstretched = layeredResponse { stretch false }

[<Tests>]
let gathers =
    testList
        "layered gathers"
        [ test "a plane wave's seismogram has the tabulated values" {
              let synthesis = Core.Signal.PlaneWaveTrace ricker

              let seismogram wave (height: float, qp: float, qs: float) below =
                  let bed (vp, vs, rho) h qp qs =
                      Core.Reflectivity.StackLayer("", Core.Elasticity.IsotropicRock(vp, vs, rho), h, qp, qs)
                  let layers = [ bed shale 0. infinity infinity; bed sand height qp qs; bed below 0. infinity infinity ]
                  let medium = Core.Reflectivity.LayeredMedium(layers, 30.)
                  let request = Core.Reflectivity.StackRequest(medium, wave, 120e-6, Core.Reflectivity.LayeredEffects())
                  let struct (values, _) = synthesis.At(request, [| -0.01; 0.; 0.01; 0.02 |])
                  values

              // The wavelet's band is cut at 1e-4 of its peak, and these coefficients are about 0.1.
              let thin = 12., infinity, infinity
              allNear 1e-5 [ 0.00208184; -0.10609058; 0.12345483; -0.02831841 ] (seismogram PP thin shale)
              allNear 1e-5 [ 0.00588767; -0.07245499; 0.0765378; -0.01210665 ] (seismogram PS thin shale)

              seismogram PP (60., 15., 25.) (3500., 1800., 2350.)
              |> allNear 1e-5 [ 0.04162515; -0.10981047; 0.0200267; -0.02491847 ]
          }
          propertyOf 4 "tend to the convolutional one as contrasts shrink" Generate.seed (fun seed ->
              for wave, settings, angles in
                  [ PP, Layered.full, [ 0. ]; PP, unstretched, [ 15.; 30. ]; PS, unstretched, [ 15.; 30. ] ] do
                  let error (contrast: float) =
                      let earth = thinBeds seed contrast
                      misfit (convolved wave angles earth) (tracesOf settings wave angles earth)

                  isBelow (error 0.002) (error 0.1 / 8.) "the misfit at a fiftieth of the contrast"
                  isBelow (error 0.002) 0.02 "the misfit at contrasts of 0.2 %")
          test "with every effect off, a normal trace is convolution at any contrast" {
              let earth = thinBeds 1 0.2
              isBelow
                  (misfit (convolved PP [ 0. ] earth) (tracesOf Layered.primaries PP [ 0. ] earth))
                  3e-4
                  "the misfit"
          }
          test "one interface gives its coefficient at its time, and past critical its rotated wavelet" {
              let earth, angles =
                  earthOf [ cap (2000., 1000., 2000.); 1., (3000., 1600., 2200.) ], [ 10.; 30.; 50.; 65. ]

              for wave in [ PP; PS ] do
                  let expected = convolved wave angles earth
                  isBelow (misfit expected (tracesOf unstretched wave angles earth)) 1e-3 "the misfit"
                  allNear
                      2e-4
                      [ for t in expected -> t[50] ]
                      [ for t in tracesOf Layered.full wave angles earth -> t[50] ]
          }
          test "deep primaries are flat, at their own angle of incidence" {
              let earth = earthOf [ cap (2000., 1000., 2000.); 375., (2500., 1200., 2100.); 1., (2700., 1500., 2100.) ]
              let settings =
                  layeredResponse {
                      multiples false
                      conversions false
                      transmissionLoss false
                  }

              for wave in [ PP; PS ] do
                  tracesOf settings wave [ 12.; 25.; 38. ] earth
                  |> Array.map (Array.item 200)
                  |> allNear 1e-4 [ for trace in convolved wave [ 12.; 25.; 38. ] earth -> trace[200] ]
          }
          test "multiples that ring on, and waves that tunnel, do not wrap round" {
              let slow, fast = (2000., 1000., 2000.), (4000., 2200., 2500.)
              let settings = layeredResponse { anglesIn "bed 0" }

              for beds, angle in
                  [ [ 30., (500., 200., 1000.); 1., fast ], 10.; [ 5., fast; 20., slow; 5., fast; 1., slow ], 45. ] do
                  let earth, theta = earthOf (cap slow :: beds), Double.DegreesToRadians angle
                  let expected =
                      integral earth (sin theta / 2000.) [ for i in 0..50 -> (0.002 * float i - 0.1) * cos theta ]
                  allNear (1e-3 * largest expected) expected (tracesOf settings PP [ angle ] earth).[0].[..50]
          }
          test "a layer of water reverberates by the products of its coefficients" {
              let earth = earthOf [ cap shale; 75., (1500., 0., 1000.); 300., shale; 1., shale ]
              let trace = (tracesOf Layered.full PP [ 0. ] earth)[0]
              let r = (1.5e6 - 3270. * 2200.) / (1.5e6 + 3270. * 2200.)
              allNear 1e-4 [ r; -r * (1. - r * r); -r * r * r * (1. - r * r) ] [ trace[50]; trace[100]; trace[150] ]
          }
          test "Q weakens a reflection by exp(−π f t/Q), in the first layer too" {
              let earth, tone = earthOf [ 1635., shale; 1., (4000., 2000., 2500.) ], Wavelet.gabor 30.<Hz> 20.
              let gather settings = Layered.gather quiet settings PP tone [ 0.<deg> ] earth
              let lossy = gather (layeredResponse { quality 100. 100. })
              near
                  0.005
                  (exp (-Math.PI * 0.3))
                  (lossy.Gather.Traces.[0].[500] / (gather Layered.full).Gather.Traces.[0].[500])
              noted [ "Hz, the wavelet's peak" ] lossy.Notes
          }
          test "what lies under a thick bed past its critical angle is muted, and the bed is named" {
              let earth = earthOf [ cap (2000., 1000., 2000.); 900., (4000., 2200., 2500.); 1., (2300., 1100., 2150.) ]
              let result =
                  Layered.gather quiet (layeredResponse { anglesIn "bed 0" }) PP ricker [ 20.<deg>; 40.<deg> ] earth
              let open', blocked = result.Gather.Traces[0], result.Gather.Traces[1]
              noted [ "From 40°"; "muted"; "bed 1" ] result.Notes
              isAbove (abs open'[275]) 0.05 "the base at 20°"
              near 0. 0. (largest blocked[100..])
              near 1e-3 (Reflectivity.coefficient Exact PP 40.<deg> (Model.topOf "bed 1" earth)).Real blocked[50]
          }
          test "with an effect off, a thin bed past its critical angle mutes the trace from just above it" {
              let slow, fast = (2000., 1000., 2000.), (4000., 2200., 2500.)
              let earth = earthOf [ cap (1900., 900., 2000.); 300., slow; 1., fast; 100., slow; 1., slow ]
              let gather settings = Layered.gather quiet settings PP ricker [ 40.<deg> ] earth
              let whole, partial = gather Layered.full, gather (layeredResponse { multiples false })
              same 1 whole.Notes.Count
              noted [ "muted"; "bed 2" ] partial.Notes
              allNear 1e-4 whole.Gather.Traces.[0].[..100] partial.Gather.Traces.[0].[..100]
              near 0. 0. (largest partial.Gather.Traces.[0].[165..])
          }
          test "a whole log gives the same gather on any number of threads" {
              let well = Well.read (shared "data/wells/qsi-well-2.las") |> Well.between 2100.<m> 2200.<m>
              let on (threads: int) =
                  let run = { quiet with Backend = Backend.Threads threads }
                  (Layered.gatherOfWell run Layered.full PP ricker [ 0.<deg>; 20.<deg> ] well).Gather
                  |> AngleGather.traces

              same (on 1) (on 3)
              isBelow (misfit (convolved PP [ 0. ] (Well.toModel well)) (on 1).[..0]) 0.3 "the misfit to convolution"
          }
          test "progress is reported, and the work can be cancelled" {
              use source = new CancellationTokenSource()
              let heard = ResizeArray()

              let report name finished _ =
                  heard.Add((name, finished))
                  source.Cancel()

              let run =
                  { quiet with
                      Backend = Backend.Threads 1
                      Progress = Progress.Custom report
                      Cancellation = source.Token }
              let gather () =
                  Layered.gather run Layered.full PP ricker (upTo 30.) (thinBeds 1 0.1) |> ignore<LayeredGather>
              Expect.throwsT<OperationCanceledException> gather "cancelling"
              same [ "layered gather", 1 ] (List.ofSeq heard)
          }
          test "refuse by name what has no answer" {
              let earth = earthOf [ cap shale; 20., sand; 1., shale ]
              let marine = earthOf [ cap (1500., 0., 1000.); 1., shale ]
              let cyclic =
                  earthOf
                      [ cap shale
                        for _ in 1..40 do
                            yield! [ 8., (2000., 900., 1500.); 12., shale ] ]

              refuses [ "PP or PS" ] (fun () -> tracesOf Layered.full TransmittedPP [ 0. ] earth)
              refuses [ "90°" ] (fun () -> tracesOf Layered.full PP [ 90. ] earth)
              refuses [ "number of angles" ] (fun () -> tracesOf Layered.full PP [] earth)
              refuses [ "bed 0"; "fluid" ] (fun () -> tracesOf Layered.full PS [ 10. ] marine)
              refuses [ "bed 1"; "below 68.38°" ] (fun () ->
                  tracesOf (layeredResponse { anglesIn "bed 1" }) PP [ 80. ] earth)
              refuses [ "gain energy" ] (fun () ->
                  tracesOf (layeredResponse { transmissionLoss false }) PP [ 0. ] cyclic)
          } ]

[<Tests>]
let tuning =
    let earth = earthOf [ cap (2900., 1330., 2290.); 30., (2540., 1620., 2090.); 1., (2900., 1330., 2290.) ]
    let curves wavelet angles earth = (Synthetic.tuning 100.<m> wavelet angles "bed 1" earth).Curves

    testList
        "tuning curves"
        [ test "are signed, tune where a Ricker does, and end at the top's coefficient" {
              for curve in curves ricker [ 0.<deg>; 30.<deg> ] earth do
                  let top = (Reflectivity.coefficient Exact PP curve.Angle (Model.topOf "bed 1" earth)).Real
                  let bottom = (Reflectivity.coefficient Exact PP curve.Angle (Model.baseOf "bed 1" earth)).Real
                  near 0.1 (2540.<m> * sqrt 6. / (4. * Math.PI * 30.)) curve.Tuning.Value
                  near 1e-4 top (Array.last curve.Amplitudes)

                  let pulse (t: float) = let x = (Math.PI * 30. * t) ** 2. in (1. - 2. * x) * exp -x

                  let trough (height: float<m>) =
                      let delay = 2. * float height / 2540.
                      List.min [ for t in -0.0075 .. 2e-5..0.0075 -> top * pulse t + bottom * pulse (t - delay) ]

                  allNear 1e-4 (Array.map trough curve.Thicknesses[1..]) curve.Amplitudes[1..]
          }
          test "do not depend on the sampling of the wavelet" {
              let at (dt: float<s>) = (curves (Wavelet.rickerAt dt 25.<Hz>) [ 15.<deg> ] earth).Head.Amplitudes
              allNear 1e-4 (at 0.002<s>) (at 0.004<s>)
          }
          test "a wedge that ends before it tunes says so" {
              let thin = Synthetic.tuning 8.<m> ricker [ 0.<deg> ] "bed 1" earth
              same None thin.Curves.Head.Tuning
              mentions [ "bed 1"; "none" ] (string thin)
              refuses [ "number of angles" ] (fun () -> curves ricker [] earth)
          } ]
