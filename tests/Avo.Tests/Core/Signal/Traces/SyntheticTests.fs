module Avo.Tests.SyntheticTests

open System
open Avo
open Avo.Tests.Generate
open Expecto

let private twoLayers (height: float) upper lower =
    Model.create [ { Layer.create "upper" upper with Base = Thickness(height * 1.<m>) }; Layer.create "lower" lower ]

let private slow, fast = rock 2000. 1000. 2000., rock 4000. 2000. 2500.
let private ricker (t: float) = let x = (Math.PI * 25. * t) ** 2. in (1. - 2. * x) * exp -x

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
