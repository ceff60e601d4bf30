module Avo.Tests.OutcomeTests

open Avo
open Expecto

let private draw = Pipeline.randomStage "draw" (fun random () -> random.NextGaussian())
let private root = Pipeline.stage "root" (fun x -> if x < 0. then failwith "It is negative." else sqrt x)

[<Tests>]
let outcomes =
    testList
        "going on past failures"
        [ propertyOf 20 "the trials that succeed are those of a plain Monte Carlo" Generate.seed (fun seed ->
              let run pipeline = Pipeline.run { quiet with Seed = seed } () pipeline
              let drawn, tried = run (Pipeline.monteCarlo 30 draw), run (Pipeline.tryMonteCarlo 30 (draw >=> root))
              same
                  [ for x in drawn do
                        if x >= 0. then sqrt x ]
                  tried.Results
              same
                  [ for i, x in List.indexed drawn do
                        if x < 0. then i + 1 ]
                  [ for item in tried.Failures -> item.Number ])
          test "failed items are reported by number, stage and message" {
              let tried = Pipeline.tryEach root |> Pipeline.run quiet [ 4.; -1.; 9.; -2. ]
              same [ 2.; 3. ] tried.Results
              mentions [ "2 of 4 items succeeded"; "2 failed in \"root\" (2, 4)"; "It is negative." ] (string tried)
          }
          test "cancelling still stops the run" {
              use source = new System.Threading.CancellationTokenSource()
              let pipeline = Pipeline.tryMonteCarlo 50 (Pipeline.tap "cancel" (fun () -> source.Cancel()) >=> draw)
              let stopped =
                  try
                      Pipeline.run { quiet with Cancellation = source.Token } () pipeline |> ignore<Outcomes<float>>
                      false
                  with :? System.OperationCanceledException ->
                      true
              Expect.isTrue stopped "the run was stopped"
          } ]
