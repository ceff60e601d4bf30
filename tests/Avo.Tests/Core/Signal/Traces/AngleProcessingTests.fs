module Avo.Tests.AngleProcessingTests

open System
open Avo
open Avo.Core.Signal
open Expecto

[<Tests>]
let angles =
    testList
        "angle processing"
        [ test "in one velocity, the trace at an angle comes from the offset v t tan θ" {
              let time, offsets = TimeAxis(0., 0.004, 300), [| 100. .. 100. .. 2000. |]
              let gather =
                  Gather(
                      [| for x in offsets -> TraceHeader(Offset = x) |],
                      time,
                      offsets |> Array.collect (float32 >> Array.create 300)
                  )
              let flat =
                  TimeLog(
                      time,
                      Avo.Core.Elasticity.RockColumn(
                          Array.create 300 2000.,
                          Array.create 300 1000.,
                          Array.create 300 2200.
                      )
                  )
              let found = Gather.toAngles flat [ 20.<deg>; 60.<deg> ] gather
              allNear 1e-3 [ 2000. * tan (Math.PI / 9.); 0. ] [ found.Traces[0][250]; found.Traces[1][250] ]
          }
          test "logs that start deep ask for their overburden, wherever the gather starts" {
              let logs = TimeLog.create 2.<s> 0.004<s> (List.replicate 100 (rock 3500. 1800. 2400.))
              let offsets = [| 0. .. 100. .. 5000. |]

              for start in [ 0.; 1.8 ] do
                  // Each sample holds its own offset.
                  let gather =
                      Gather(
                          [| for x in offsets -> TraceHeader(Offset = x) |],
                          TimeAxis(start, 0.004, 600),
                          offsets |> Array.collect (float32 >> Array.create 600)
                      )
                  refuses [ "overburden"; "AngleGather.ofOffsets" ] (fun () -> Gather.toAngles logs [ 30.<deg> ] gather)
                  let offsetUnder overburden =
                      (AngleGather.ofOffsets overburden logs [ 30.<deg> ] gather)
                          .Traces.[0].[int (round ((2.1 - start) / 0.004))]
                  let across time (v: float) = time * v * tan (asin (0.5 * v / 3500.))
                  near 0.5 1395. (offsetUnder [ 2.<s>, 2000.<m / s> ])
                  near
                      1e-3
                      (across 0.4 1500. + across 1.6 2500. + across 0.1 3500.)
                      (offsetUnder [ 0.4<s>, 1500.<m / s>; 1.<s>, 2500.<m / s> ])
          }
          test "a partial stack is the mean of its live traces, at their mean angle" {
              let traces = [| for value in [ 1.; 3.; 5.; 0. ] -> Array.create 20 value |]
              let stacks =
                  AngleGather(PP, [| 0.; 0.1; 0.3; 0.4 |], TimeAxis(0., 0.004, 20), traces)
                  |> Gather.partialStacks [ 0.<deg>, 10.<deg>; 11.<deg>, 30.<deg> ]
              allNear 1e-12 [ 0.05; 2.; 5. ] [ stacks.Angles[0]; stacks.Traces[0][9]; stacks.Traces[1][9] ]
              refuses [ "No trace lies between" ] (fun () -> Gather.between 50.<deg> 60.<deg> stacks)
          } ]
