module Avo.Tests.WaveletTests

open System
open System.Numerics
open Avo
open Avo.Core.Numerics
open Avo.Core.Signal
open Expecto

/// The Fourier transform, by its definition.
let private spectrum (wavelet: Wavelet) (hertz: float) =
    Array.map2
        (fun time value -> Complex.FromPolarCoordinates(value, -2. * Math.PI * hertz * time))
        (wavelet.Times())
        (wavelet.Samples.ToArray())
    |> Array.reduce (+)

let private shape wavelet (reference: float) (frequencies: float list) =
    [ for hertz in frequencies -> (spectrum wavelet hertz).Real / (spectrum wavelet reference).Real ]

let private ricker = Wavelet.ricker 25.<Hz>

[<Tests>]
let wavelets =
    testList
        "wavelet shapes"
        [ test "an Ormsby's spectrum is its trapezoid" {
              shape (Wavelet.ormsby 5.<Hz> 15.<Hz> 40.<Hz> 60.<Hz>) 27. [ 0.; 10.; 20.; 35.; 50.; 80. ]
              |> allNear 0.04 [ 0.; 0.5; 1.; 1.; 0.5; 0. ]
          }
          test "a Klauder's spectrum is flat within its sweep, and nothing outside" {
              shape (Wavelet.klauder 10.<Hz> 60.<Hz> 10.<s>) 35. [ 2.; 20.; 50.; 80. ]
              |> allNear 0.08 [ 0.; 1.; 1.; 0. ]
          }
          test "a Gabor's spectrum is a Gaussian about its frequency" {
              shape (Wavelet.gabor 30.<Hz> 6.) 30. [ 20.; 40. ] |> allNear 1e-3 [ exp -1.; exp -1. ]
          }
          test "rotation advances the phase of each frequency, and keeps its size" {
              for hertz in [ 15.; 25.; 40. ] do
                  nearComplex
                      0.01
                      (Complex.FromPolarCoordinates(1., Math.PI / 3.))
                      (spectrum (Wavelet.rotate 60.<deg> ricker) hertz / spectrum ricker hertz)
          }
          test "the wavelet of white reflectivity is found from the data" {
              let random = RandomSource 1L
              let trace (_: int) =
                  let spikes, samples = Array.init 1000 (fun _ -> random.NextGaussian()), ricker.Samples.ToArray()
                  spikes |> Array.windowed samples.Length |> Array.map (Array.map2 (*) samples >> Array.sum)
              let traces = Array.init 20 trace
              let found =
                  AngleGather(
                      PP,
                      Array.init 20 (fun i -> float i / 100.),
                      TimeAxis(0., 0.002, traces[0].Length),
                      traces
                  )
                  |> Wavelet.ofData 0.16<s>
              allNear 0.07 (shape ricker 25. [ 12.; 40.; 60.; 120. ]) (shape found 25. [ 12.; 40.; 60.; 120. ])
          }
          test "a wedge tunes at the Ricker's peak-to-trough time (Kallweit and Wood, 1982)" {
              let wedge =
                  model {
                      layer "above" {
                          vp 3000.<m / s>
                          vs 1500.<m / s>
                          rho 2300.<kg / m^3>
                          thickness 100.<m>
                      }
                      layer "bed" {
                          vp 2800.<m / s>
                          vs 1500.<m / s>
                          rho 2200.<kg / m^3>
                          thickness 50.<m>
                      }
                      layer "below" {
                          vp 3000.<m / s>
                          vs 1500.<m / s>
                          rho 2300.<kg / m^3>
                      }
                  }
                  |> Synthetic.wedge 50.<m> ricker 0.<deg> "bed"
              near 0.5 (1400.<m> * sqrt 6. / (2. * Math.PI * 25.)) wedge.Tuning
          } ]
