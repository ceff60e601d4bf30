module Avo.Tests.SignalTests

open System
open Avo
open Avo.Core.Signal
open Avo.Tests.Generate
open Expecto

let private twoLayers (height: float) upper lower =
    Model.create [ { Layer.create "upper" upper with Base = Thickness(height * 1.<m>) }; Layer.create "lower" lower ]

let private slow, fast = rock 2000. 1000. 2000., rock 4000. 2000. 2500.
let private ricker (t: float) = let x = (Math.PI * 25. * t) ** 2. in (1. - 2. * x) * exp -x

let private logOf (samples: (float * float) list) =
    let depth, vp = Array.unzip (Array.ofList samples)
    WellLog("test", depth, vp, Array.map (fun v -> v / 2.) vp, Array.map (fun _ -> 2200.) vp)

let private step = logOf [ for z in 1000..1100 -> float z, (if z < 1060 then 2000. else 3000.) ]

[<Tests>]
let gathers =
    testList
        "gathers"
        [ test "a Ricker peaks at 1 at time zero for even and odd lengths, and a spike stays in place" {
              for length in [ 0.128<s>; 0.130<s> ] do
                  let wavelet = Wavelet.rickerSampled 0.002<s> length 25.<Hz>
                  same 1. wavelet.Samples[wavelet.ZeroIndex]
                  let trace = (twoLayers 200. slow fast |> Synthetic.angleGather Exact PP wavelet [ 0.<deg> ]).Traces[0]
                  same 100 (Array.IndexOf(trace, Array.max trace))
                  near 1e-12 (3. / 7.) trace[100]
          }
          propertyOf
              30
              "a reflection between samples is the wavelet at its exact time"
              (pair (number 100. 300.) (oneOf [ PP; PS ]))
              (fun (height, wave) ->
                  let earth = twoLayers height slow fast
                  let gather = Synthetic.angleGather Exact wave (Wavelet.ricker 25.<Hz>) [ 20.<deg> ] earth
                  let r = (Reflectivity.coefficient Exact wave 20.<deg> (Model.topOf "lower" earth)).Real
                  allNear 1e-4 [ for t in gather.Time.ToArray() -> r * ricker (t - height / 1000.) ] gather.Traces[0])
          test "past critical the trace is the sum of R exp(-iωt) over the Ricker's spectrum" {
              let gather =
                  twoLayers 200. slow fast |> Synthetic.angleGather Exact PP (Wavelet.ricker 25.<Hz>) [ 40.<deg> ]

              let summed (t: float) =
                  [ 0.05..0.1..150. ]
                  |> List.sumBy (fun f ->
                      let spectrum, phase =
                          4. / sqrt Math.PI * f * f / 25. ** 3. * exp (-((f / 25.) ** 2.)),
                          2. * Math.PI * f * (t - 0.2)
                      0.1 * spectrum * (-0.278706067 * cos phase - 0.429210187 * sin phase))

              allNear 1e-4 (Seq.map summed (gather.Time.ToArray())) gather.Traces[0]
          }
          test "a wavelet that its sampling cannot hold is refused" {
              refuses [ "125 Hz" ] (fun () -> Wavelet.rickerSampled 0.004<s> 0.1<s> 100.<Hz>)
              refuses [ "frequency" ] (fun () -> Wavelet.ricker -5.<Hz>)
              near 0. 0.0005 (Wavelet.ricker 200.<Hz>).Dt
          } ]

[<Tests>]
let logs =
    testList
        "logs"
        [ test "the strongest contrast is found, and averaged on each side" {
              near 0. 1060.<m> (Well.strongestContrast 10.<m> step)
              let at = Well.interfaceAt 1055.<m> 10.<m> step
              allNear 1e-9 [ 2000.; 2500.; 1250. ] [ float at.Upper.Vp; float at.Lower.Vp; float at.Lower.Vs ]
              refuses [ "no usable sample"; "1000–1100 m" ] (fun () -> Well.interfaceAt 5000.<m> 10.<m> step)
          }
          test "time is twice the thickness over the velocity" {
              near 1e-12 (0.06<s> + 0.08<s> / 3.) (Array.last (Well.times step))
              near 1e-12 0.0305<s> (Well.timeAt 1030.5<m> step)
          }
          property "blocking keeps the travel time" (number 1. 45.) (fun thickness ->
              let total (earth: Model) =
                  earth.Layers
                  |> List.sumBy (fun l ->
                      match l.Base with
                      | Thickness h -> h / l.Rock.Vp
                      | _ -> 0.<s>)
              near 1e-12 (total (Well.toModel step)) (total (Well.block (thickness * 1.<m>) step)))
          test "blocks part at the given tops" {
              let earth = Well.blockAt [ 1060.<m> ] step
              allNear 1e-9 [ 2000.; 3000. ] [ for layer in earth.Layers -> float layer.Rock.Vp ]
              near 0. 1000.<m> earth.Top
          }
          test "nulls, missing rows and impossible samples become reported gaps, and make no NaN" {
              let well =
                  logOf
                      [ for z in [ 0..20 ] @ [ 40..60 ] ->
                            float z,
                            (match z with
                             | 5 -> nan
                             | 50 -> -300.
                             | _ -> 2000. + float z) ]
              same [ DepthRange(4., 6.); DepthRange(20., 40.); DepthRange(49., 51.) ] (List.ofSeq (well.Gaps()))
              noted [ "impossible: 1 sample, at 50 m" ] (well.Remarks())
              let earth = Well.toModel well
              noted [ "interpolated across 3 gaps" ] earth.Notes
              allNear 1e-9 [ 2000. .. 2060. ] [ for layer in earth.Layers -> float layer.Rock.Vp ]
          } ]
