module Avo.Tests.PipelineTests

open System
open System.Threading
open Avo
open Avo.Tests.Generate
open Expecto
open FsCheck.FSharp

// Shapes are trees a few levels deep, so recursion on them need not be in tail position.
// fsharplint:disable EnsureTailCallDiagnosticsInRecursiveFunctions
type private Shape =
    | Scale of int
    | Jitter
    | Chain of Shape * Shape
    | Sum of Shape * Shape
    | Trials of Shape
    | Swept of Shape

let private jitter = Pipeline.randomStage "jitter" (fun random x -> x + random.NextGaussian())

let rec private build shape : Pipeline<float, float> =
    match shape with
    | Scale by -> Pipeline.stage $"scale {by}" (fun x -> x * float by + 1.)
    | Jitter -> jitter
    | Chain(a, b) -> build a >=> build b
    | Sum(a, b) -> Pipeline.both (build a) (build b) >=> Pipeline.stage "add" (fun (x, y) -> x + 2. * y)
    | Trials a -> Pipeline.monteCarlo 3 (build a) >=> Pipeline.each jitter >=> Pipeline.stage "sum" List.sum
    | Swept a ->
        Pipeline.sweep "by" [ 1; 2 ] (fun by -> build (Chain(Scale by, a)))
        >=> Pipeline.stage "sum" (List.sumBy snd)

let private shapes =
    let rec sized depth =
        Gen.oneof
            [ Gen.map Scale (Gen.choose (-3, 3))
              Gen.constant Jitter
              if depth > 0 then
                  let inner = sized (depth - 1)
                  yield!
                      [ Gen.map Chain (Gen.two inner)
                        Gen.map Sum (Gen.two inner)
                        Gen.map Trials inner
                        Gen.map Swept inner ] ]

    let parts =
        function
        | Chain(a, b)
        | Sum(a, b) -> seq [ a; b ]
        | Trials a
        | Swept a -> seq [ a ]
        | Scale _
        | Jitter -> Seq.empty

    Arb.fromGenShrink (sized 3, parts)

let private result seed threads pipeline =
    Pipeline.run { quiet with Seed = seed; Backend = Backend.Threads threads } 1. pipeline

[<Tests>]
let tests =
    testList
        "pipelines"
        [ property
              ">=> is associative, random numbers included"
              (pair (triple shapes shapes shapes) seed)
              (fun ((a, b, c), seed) ->
                  let left, right = (build a >=> build b) >=> build c, build a >=> (build b >=> build c)
                  same (result seed 2 left, Pipeline.describe left) (result seed 2 right, Pipeline.describe right))
          property "identity and tap change nothing on either side" (pair shapes seed) (fun (shape, seed) ->
              for neutral in [ Pipeline.identity; Pipeline.tap "look" ignore<float> ] do
                  same (result seed 1 (build shape)) (result seed 1 (neutral >=> build shape))
                  same (result seed 1 (build shape)) (result seed 1 (build shape >=> neutral)))
          property
              "one result for any number of threads"
              (triple shapes seed (integer 2 8))
              (fun (shape, seed, threads) ->
                  let many = Pipeline.monteCarlo 9 (build shape)
                  same (result seed 1 many) (result seed threads many))
          test "seeds, trials and stages all get independent streams" {
              let draws seed = result seed 2 (Pipeline.monteCarlo 4000 (Pipeline.both jitter jitter))
              let (a, b), (c, _) = List.unzip (draws 1), List.unzip (draws 2)

              // 4,000 draws know a correlation to 0.016.
              for other in [ b; c; a.Tail @ [ a.Head ] ] do
                  near 0.06 0. (MathNet.Numerics.Statistics.Correlation.Pearson(a, other))

              near 0.04 1. (rms [ for x in a -> x - 1. ])
          }
          test "a failure names its stage and its first failing item" {
              let picky = Pipeline.stage "picky" (fun x -> if x >= 3 then failwith "too big" else x)
              let swept =
                  Pipeline.sweep "shift" [ 0; 1 ] (fun by -> Pipeline.each (Pipeline.stage "add" ((+) by) >=> picky))
              refuses [ "Stage \"picky\", shift = 0, item 4: too big" ] (fun () -> Pipeline.run quiet [ 0..50 ] swept)
          }
          test "cancelling stops the remaining items" {
              use stop = new CancellationTokenSource()
              let started = ref 0
              let count =
                  Pipeline.tap "count" (fun _ ->
                      if Interlocked.Increment &started.contents = 5 then
                          stop.Cancel())
              let settings = { quiet with Cancellation = stop.Token; Backend = Backend.Threads 1 }
              Expect.throwsT<OperationCanceledException>
                  (fun () -> Pipeline.monteCarlo 1000 count |> Pipeline.run settings () |> ignore<unit list>)
                  "cancelled"
              same 5 started.Value
          }
          test "progress counts the outermost items" {
              let heard = Collections.Concurrent.ConcurrentBag()
              let settings =
                  { quiet with
                      Progress = Progress.Custom(fun name finished total -> heard.Add(name, finished, total)) }
              Pipeline.monteCarlo 3 (Pipeline.monteCarlo 2 jitter)
              |> Pipeline.run settings 0.
              |> ignore<float list list>
              same [ for i in 1..3 -> "trials", i, 3 ] (List.sort (List.ofSeq heard))
          }
          test "describe names the stages without running them" {
              let never = Pipeline.stage "never" (fun (_: float) -> failwith "ran")
              same "monteCarlo 5 (jitter >=> never)" (Pipeline.describe (Pipeline.monteCarlo 5 (jitter >=> never)))
          } ]
