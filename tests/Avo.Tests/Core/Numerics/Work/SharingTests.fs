module Avo.Tests.SharingTests

open System
open System.IO
open System.Threading
open Avo
open Avo.Core.Numerics
open Expecto

type private Shape =
    | Dot
    | Box of corners: float[,] * label: string option

type private Own =
    { Shapes: Shape list
      Lookup: Collections.Generic.IDictionary<string, float>
      Ranges: Map<int, struct (float * bool)> }

/// Runs a job as ranks that are threads of this process, and returns each one's result.
let private onRanks (count: int) (job: Run -> 'T) =
    use barrier = new Barrier(count)
    let given = Array.zeroCreate<byte[]> count

    let rank (index: int) =
        { new IRanks with
            member _.Rank = index
            member _.Count = count

            member _.Exchange(_, own, _) =
                given[index] <- own
                Expect.isTrue (barrier.SignalAndWait 60_000) "the other ranks"
                let all = Array.copy given
                barrier.SignalAndWait()
                all }

    let start (index: int) =
        Tasks.Task.Factory.StartNew(
            (fun () -> job { quiet with Backend = (Backend.Threads(1 + index % 2)).Across(rank index) }),
            Tasks.TaskCreationOptions.LongRunning
        )

    List.init count start |> List.map _.Result

let private trial =
    Stage.amplitudes Exact [ PP; PS ] (upTo 30.)
    >=> Stage.noise (Noise.relative 0.05)
    >=> Stage.invert Inversion.defaults
let private again (value: 'T) = PieceCodec.Unpack<'T>(PieceCodec.Pack value)

// Counted outside the stages, since what a stage captures is part of its identity.
let private calls = Collections.Concurrent.ConcurrentDictionary<string, int>()
let private stops = Collections.Concurrent.ConcurrentDictionary<string, int>()

let private counted (folder: string) (factor: float) =
    Pipeline.randomStage "mine" (fun random (x: float) ->
        if calls.AddOrUpdate(folder, 1, fun _ n -> n + 1) = stops.GetOrAdd(folder, 0) then
            raise (OperationCanceledException())
        factor * x * random.NextGaussian())
    |> Pipeline.monteCarlo 20
    |> Pipeline.checkpoint folder

[<Tests>]
let sharing =
    testList
        "ranks and checkpoints"
        [ property "any plain value comes back bit for bit" Generate.seed (fun seed ->
              let random = RandomSource(int64 seed)
              let value =
                  { Shapes =
                      List.init (random.Next 5) (fun i ->
                          if i = 1 then
                              Dot
                          else
                              Box(
                                  Array2D.init 2 i (fun _ _ -> random.NextGaussian()),
                                  (if i = 2 then Some "ü" else None)
                              ))
                    Lookup = dict [ "a", -0.; "b", random.NextGaussian() ]
                    Ranges = Map [ seed, struct (infinity, true) ] }
              let back = again value
              same (value.Shapes, value.Ranges, value.Lookup["b"]) (back.Shapes, back.Ranges, back.Lookup["b"])
              same (PieceCodec.Fingerprint value) (PieceCodec.Fingerprint back))
          test "so do our own results and very long lists, but not an open file" {
              let estimate = Pipeline.run quiet gasSand trial
              same (string estimate, estimate.Covariance) (string (again estimate), (again estimate).Covariance)
              same earthA (again earthA)
              same 200_000 (List.length (again [ 1..200_000 ]))
              refuses [ "MemoryStream"; "cannot be sent" ] (fun () -> again [ 1, new MemoryStream() ])
          }
          test "sweeps and trials are the same on any number of ranks, and each item runs once" {
              let ran = ref 0
              let study =
                  Pipeline.sweep "one" [ 1 ] (fun _ ->
                      trial >=> Pipeline.tap "count" (fun _ -> Interlocked.Increment &ran.contents |> ignore<int>)
                      |> Pipeline.monteCarlo 7)
              let values (run: Run) =
                  [ for estimate in snd (Pipeline.run run gasSand study).Head -> List.ofSeq estimate.Values ]
              let alone = values quiet
              for count in [ 2; 3; 9 ] do
                  same (List.replicate count alone) (onRanks count values)
              same 28 ran.Value
          }
          test "so are a CRS stack and its migration" {
              let traces =
                  Line.model
                      (survey {
                          midpoints [ 2000.<m> .. 25.<m> .. 3800.<m> ]
                          offsets [ 100.<m> .. 150.<m> .. 1200.<m> ]
                          record 0.<s> 0.9<s>
                          noiseRms 0.003
                      })
                      1
                      earthA
                  |> Line.traces
              let results (run: Run) =
                  let line = Prestack.lineWith run (LineOptions()) 2000.<m / s> traces
                  (Crs.search run Crs.defaults line |> Crs.preview run).Samples,
                  (Migration.run run Migration.defaults earthA line).Section.Samples
              same (List.replicate 3 (results quiet)) (onRanks 3 results)
          }
          test "a checkpoint repeats only what is missing, damaged or stale" {
              inFolder (fun path ->
                  let folder, oneThread = path "kept", { quiet with Backend = Backend.Threads 1 }
                  let run (seed: int) (input: float) (factor: float) =
                      calls[folder] <- 0
                      let result = Pipeline.run { oneThread with Seed = seed } input (counted folder factor)
                      result, calls[folder]
                  let expected = Pipeline.run oneThread 2. (counted (path "other") 1.)
                  stops[folder] <- 13
                  Expect.throwsT<OperationCanceledException>
                      (fun () -> run 0 2. 1. |> ignore<float list * int>)
                      "stopped"
                  stops[folder] <- 0
                  let spoil (name: string) (change: byte[] -> byte[]) =
                      File.WriteAllBytes(
                          Path.Combine(folder, name),
                          change (File.ReadAllBytes(Path.Combine(folder, name)))
                      )
                  spoil "2-3.piece" (fun bytes ->
                      Array.updateAt (bytes.Length - 35) (bytes[bytes.Length - 35] + 1uy) bytes)
                  spoil "2-4.piece" (Array.take 20)
                  same (expected, 8 + 2) (run 0 2. 1.)
                  same (expected, 0) (run 0 2. 1.)
                  same [ 20; 20; 20 ] (List.map snd [ run 1 2. 1.; run 1 3. 1.; run 1 3. 2. ]))
          }
          for version in [ 1; 2 ] do
              test $"a piece of version {version} opens whole" {
                  let folder = Path.GetDirectoryName(sample $"checkpoint-v{version}/1-0.piece")
                  let stored = Avo.Formats.CheckpointFolder(folder, "a sample", true)
                  let never (_: int) : float[] * string = failtest "It was computed again."
                  same [| [| 1.5; -2. |], "kept" |] (Work.OneCore.Keeping(stored).Pieces("sample", 1, never))
              }
          test "a piece makes only types that its result can hold" {
              let opensAs (expected: 'T) (packed: 'U) =
                  match PieceCodec.TryUnpack<'T>(PieceCodec.Pack packed) with
                  | true, value -> value = expected
                  | _ -> false

              Expect.isTrue (opensAs [ Dot ] [ Dot ]) "its own type"
              Expect.isFalse (opensAs [ Dot ] [ "dot" ]) "another type"
              let error =
                  Expect.throwsC
                      (fun () -> PieceCodec.Unpack<string>(PieceCodec.Pack(System.Version(1, 2))) |> ignore<string>)
                      id
              mentions [ "cannot hold a System.Version" ] error.Message
          }
          test "a result over 2 GB is refused by that limit" {
              // The pages of an array that is never written take no memory.
              refuses [ "over 2 GB"; "more items" ] (fun () -> PieceCodec.Pack(Array.zeroCreate<float> 260_000_000))
          } ]
