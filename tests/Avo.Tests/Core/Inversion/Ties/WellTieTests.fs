module Avo.Tests.WellTieTests

open Avo
open Avo.Tests.Gathers
open Expecto

[<Tests>]
let ties =
    testList
        "well tie"
        [ test "a checkshot in feet and one-way milliseconds, with a row passed over" {
              let checkshot = Avo.Formats.TimeTables.Checkshot(parse "TVD (ft),OWT (ms)\n1000,150\n2000,\n5000,600\n")
              mentions [ "304.8–1524 m"; "0.3 to 1.2 s"; "passed over 1 row" ] (string checkshot)
              refuses [ "0 rows with depth and time" ] (fun () ->
                  Avo.Formats.TimeTables.Checkshot(parse "MD,TWT\n1,\n2,\n"))
          }
          test "a known shift, phase and scale are found" {
              let logs = wandering 0.001 500
              let wavelet = Wavelet.rickerSampled 0.001<s> 0.2<s> 25.<Hz> |> Wavelet.rotate 40.<deg> |> Wavelet.scale 3.
              let data =
                  logs.Delayed 0.008 |> Synthetic.ofTimeLog Exact PP wavelet (Angles.range 0.<deg> 5.<deg> 30.<deg>)
              let found = (Tie.run { Tie.defaults with Ricker = Some 25.<Hz> } logs data).Rotated
              near 1e-9 0.008 found.Shift
              near 2. 40.<deg> (Units.ofRadians found.Phase)
              near 0.05 3. found.Scale
          }
          test "Volve ties with a Ricker, and better with an estimated wavelet on other angles" {
              let file name = shared $"data/avo/volve-15_9-19A/{name}"
              let logs =
                  Well.read (file "logs.csv")
                  |> TimeLog.ofWell
                      (Checkshot.read (file "checkshot.txt"))
                      (Some(WellPath.read (file "well-path.txt")))
                      0.001<s>
              let settings =
                  { Tie.defaults with
                      Times = Some(2.504<s>, 2.744<s>)
                      Angles = Some(8.<deg>, 32.<deg>)
                      Ricker = Some 20.<Hz> }
              let tie = Tie.run settings logs (gatherOf "data/avo/volve-15_9-19A/angle-gather.sgy")
              between 0.6 1. tie.Correlation
              between tie.Correlation 1. tie.HeldOutCorrelation.Value
          } ]
