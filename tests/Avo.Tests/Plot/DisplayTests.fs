module Avo.Tests.DisplayTests

open Avo.Core.Signal
open Expecto

/// Twenty traces of a steady sine, each multiplied by a function of its number and the sample's.
let private traces (size: int -> int -> float) =
    Array.init 20 (fun trace -> Array.init 1200 (fun i -> size trace i * sin (0.7 * float (i + trace))))

let private fading = traces (fun trace i -> float (trace + 1) * 10. ** (-float i / 400.))

[<Tests>]
let display =
    testList
        "display scales"
        [ test "a clip is the percentile of the sizes, whatever is muted, wild or not a number" {
              let ramp = Array.init 1000 (fun i -> float (i + 1) * (if i % 2 = 0 then 1. else -1.))
              let plain = List.replicate 9 ramp
              let spoilt = [ Array.create 30000 0.; Array.map ((*) 1e9) ramp; [| nan; infinity |] ]
              near 1. 900. (DisplayScale.Clip(plain, 90.))
              near 1. 990. (DisplayScale.Clip(plain @ spoilt, 99.))
              same 1. (DisplayScale.Clip([ [| 0.; nan |] ], 99.))
              refuses [ "percentile" ] (fun () -> DisplayScale.Clip(plain, 0.))
          }
          test "limits leave out wild values, and keep the ends of a spread or the exceptions of a flag" {
              let spread = Array.init 200 float
              same (struct (0., 199.)) (DisplayScale.WithoutOutliers(Array.append [| -999.25; 1e30; nan |] spread))
              same (struct (0., 1.)) (DisplayScale.WithoutOutliers(Array.append [| 1. |] (Array.zeroCreate 200)))
              same (struct (10., 189.)) (DisplayScale.Middle(spread, 90.))
          }
          test "traces fade only if much of them is weak but not silent, nor between events" {
              same true (DisplayGains.Fade fading)
              same false (DisplayGains.Fade(traces (fun _ _ -> 1.)))
              same false (DisplayGains.Fade(traces (fun _ i -> if i < 100 then 1. else 0.)))
              same false (DisplayGains.Fade(traces (fun _ i -> if i % 290 < 20 then 1. else 0.005)))
          }
          test "the gain in time levels a decay of a thousand, whatever one trace holds" {
              let gain = DisplayGains.InTime(Array.append fading [| Array.create 1200 1e12 |])

              // Trace 10 is the median of the 21. Windows at the ends are one-sided, and so are left out.
              for part in (Array.map2 (*) gain fading[10]).[100..1099] |> Array.chunkBySize 100 do
                  between 0.9 1.1 (rms part)
          }
          test "the noise before the first arrivals does not set the gain" {
              let record = traces (fun trace i -> if i < 50 * trace then 1e-3 else 1.)
              let gain = DisplayGains.InTime record
              isBelow (greatest gain / Array.min gain) 1.5 "the range of the gain"
          }
          test "traces are uneven if a few are far stronger at one time" {
              same false (DisplayGains.AreUneven(traces (fun _ _ -> 1.)))
              same true (DisplayGains.AreUneven(traces (fun trace i -> if trace < 8 && i < 200 then 100. else 1.)))
          }
          test "AGC gives an rms of one, and leaves a mute and a null as they are" {
              let gained = DisplayGains.Agc(Array.append [| 0.; nan |] fading[0], 25)
              allNearOrNull 0. [ 0.; nan ] gained[..1]

              for part in gained[102..1101] |> Array.chunkBySize 100 do
                  between 0.9 1.1 (rms part)
          }
          test "a power of time is zero up to time zero" {
              same [| 0.; 0.; 0.25; 9. |] (DisplayGains.Power([| -1.; 0.; 0.5; 3. |], 2.))
          } ]
