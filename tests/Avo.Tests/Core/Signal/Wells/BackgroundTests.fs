module Avo.Tests.BackgroundTests

open System
open Avo
open Expecto

[<Tests>]
let backgrounds =
    testList
        "backgrounds and estimated logs"
        [ test "one wild end sample hardly moves a background" {
              let rocks = rock 6000. 1500. 2300. :: List.replicate 299 (rock 3000. 1500. 2300.)
              let smooth = TimeLog.create 1.<s> 0.001<s> rocks |> TimeLog.smooth 0.05<s> |> TimeLog.vp
              // It weighs 1/(50 √2π), like any other; repeated beyond the end, it would weigh a half.
              near 0.05 (3000. * 2. ** (1. / (50. * sqrt Math.Tau))) (float smooth[0])
          }
          test "the background of Boreas-1 is not dragged by its ends" {
              let file name = shared $"data/avo/poseidon-boreas-1/{name}"
              let shots, path = Checkshot.read (file "checkshot.txt"), WellPath.read (file "well-path.txt")
              let logs = Well.read (file "logs.las") |> TimeLog.ofWell shots (Some path) 0.001<s>
              let vp = logs |> TimeLog.smooth 0.05<s> |> TimeLog.vp
              // How the logs are put in time moves these by a few m/s. Repeated ends would move them by hundreds.
              allNear 5. [ 4644.; 4829. ] [ float (Array.min vp); float (Array.max vp) ]
          }
          test "nothing is estimated at a sample that was set aside" {
              let well = Well.read (shared "data/wells/panuke-b-90.las")
              let impossible =
                  [ for i, vp in Seq.indexed well.Vp do
                        if vp < 300. || vp > 9000. then i ]
              Expect.isNonEmpty impossible "samples set aside"

              for estimated in [ Well.estimateVs [ 1., Lithology.Sandstone ] well; Well.withVpVs 2. well ] do
                  Expect.all impossible (fun i -> Double.IsNaN estimated.Vs[i]) "null there"
          } ]
