module Avo.Tests.GatherTests

open System
open Avo
open Avo.Core.Elasticity
open Avo.Core.Inversion
open Avo.Core.Numerics
open Avo.Core.Signal
open Expecto
open FsCheck.FSharp
open MathNet.Numerics.LinearAlgebra

let private ricker = Wavelet.ricker 25.<Hz>
let private angles = Angles.range 0.<deg> 2.<deg> 40.<deg>
let private gaussians (random: RandomSource) count = Array.init count (fun _ -> random.NextGaussian())
let private dot (a: float seq) (b: float seq) = Seq.map2 (*) a b |> Seq.sum
let private withTraces (change: int -> float[] -> float[]) (gather: AngleGather) =
    AngleGather(gather.Wave, gather.Angles, gather.Time, gather.Traces |> Seq.mapi change |> Seq.toArray)

let private noisy fraction (seed: int64) (gather: AngleGather) =
    let random, sd = RandomSource seed, fraction * rms (Seq.concat gather.Traces)
    gather |> withTraces (fun _ -> Array.map (fun x -> x + sd * random.NextGaussian()))

let private wandering dt count =
    let random = RandomSource 3L
    let curve mean sd =
        gaussians random (count - 1)
        |> Array.scan (fun x step -> 0.8 * x + 0.6 * step) 0.
        |> Array.map (fun x -> mean * exp (sd * x))
    TimeLog(TimeAxis(1., dt, count), RockColumn(curve 3000. 0.05, curve 1500. 0.07, curve 2300. 0.02))

let private small = wandering 0.002 100
let private smallGather = lazy (Synthetic.ofTimeLog Exact PP ricker angles small |> noisy 0.1 1L)
let private smallInversion = lazy { GatherInversion.atWell 0.05<s> small ricker with Noise = Some 0.1 }

let private gatherOf path =
    use file = Seismic.openFile (shared path)
    (Seismic.angleGathers PP file)[0]

let private beats (truth: TimeLog) (background: TimeLog) (estimate: GatherEstimate) =
    for result, start in List.zip (TimeLog.errors truth (estimate.ToLog())) (TimeLog.errors truth background) do
        Expect.isLessThan result start "the error, against the background's"

/// PP and PS traces of 30 samples with a lopsided wavelet and uneven weights, linearized at a rough model.
let private operator (seed: int) =
    let random = RandomSource(int64 seed)
    let wavelet = Wavelet.rickerSampled 0.004<s> 0.04<s> 40.<Hz> |> Wavelet.rotate 50.<deg>
    let weights () = gaussians random 30 |> Array.map (max 0.)
    let forward =
        GatherOperator([| TraceModel(PP, 0.2, wavelet, weights ()); TraceModel(PS, 0.5, wavelet, weights ()) |], 30)
    let model =
        gaussians random 90
        |> Array.mapi (fun i x -> log (List.item (i % 3) [ 3000.; 1500.; 2300. ]) + 0.05 * x)
    forward.Linearize model
    forward, model, random

let private seeds = Arb.fromGen (Gen.choose (0, 1_000_000))

[<Tests>]
let operators =
    testList
        "gather operator"
        [ propertyOf 20 "the dot test" seeds (fun seed ->
              let forward, _, random = operator seed
              let x, y = gaussians random 90, Array.init 2 (fun _ -> gaussians random 30)
              let weighted = Seq.map2 (*) (Seq.concat y) (forward.Traces |> Seq.collect _.Weights)
              near 1e-12 (dot (Seq.concat (forward.Apply x)) weighted) (dot x (forward.WeightedAdjoint y)))
          propertyOf 20 "the linear operator is the slope of the exact one" seeds (fun seed ->
              let forward, model, random = operator seed
              let x = gaussians random 90
              let at step = forward.Predict(Array.map2 (fun m d -> m + step * d) model x) |> Seq.concat
              allNear 1e-7 (Seq.map2 (fun a b -> (a - b) / 2e-6) (at 1e-6) (at -1e-6)) (Seq.concat (forward.Apply x)))
          propertyOf 5 "banded normal equations solve and invert as dense ones do" seeds (fun seed ->
              let forward, _, random = operator seed
              let column j = forward.WeightedAdjoint(forward.Apply(Array.init 90 (fun i -> if i = j then 1. else 0.)))
              let dense = Matrix.Build.DenseOfColumnArrays(Array.init 90 column) + Matrix<float>.Build.DenseIdentity 90
              let banded, x = BandedMatrix(90, forward.Band), gaussians random 90
              forward.AddNormalEquations banded
              for i in 0..89 do
                  banded[i, i] <- banded[i, i] + 1.
              banded.Factor()
              let expected = dense.Solve(Vector.Build.DenseOfArray x)
              banded.Solve(Span x)
              allNear 1e-10 expected x
              allNear 1e-10 (dense.Inverse().Diagonal()) (banded.InverseDiagonal())) ]

[<Tests>]
let onWells =
    let reference () =
        TimeLog.read (shared "reference/qsi-truth.csv"), TimeLog.read (shared "reference/qsi-background.csv")

    testList
        "gather inversion on wells"
        [ test "the reference gather, with honest intervals" {
              let truth, background = reference ()
              let estimate =
                  GatherInversion.run (GatherInversion.create background ricker) [ gatherOf "reference/qsi-gather.sgy" ]
              List.iter2 (between 0.) [ 0.04; 0.064; 0.026 ] (TimeLog.errors truth (estimate.ToLog()))
              Array.iter (between 0.9 0.99) (estimate.Coverage truth)
          }
          test "50 % noise still beats the background" {
              let truth, background = reference ()
              let data = Synthetic.ofTimeLog Exact PP ricker angles truth |> noisy 0.5 1L
              GatherInversion.run (GatherInversion.create background ricker) [ data ] |> beats truth background
          }
          test "PS data lower the error of vs" {
              let truth, background = reference ()
              let error waves =
                  let data =
                      waves
                      |> List.mapi (fun i wave ->
                          Synthetic.ofTimeLog Exact wave ricker angles truth |> noisy 0.1 (int64 i))
                  (GatherInversion.run (GatherInversion.create background ricker) data).ToLog()
                  |> TimeLog.errors truth
                  |> List.item 1
              Expect.isLessThan (error [ PP; PS ]) (error [ PP ]) "the error of vs"
          }
          for name in [ "force-25_11-24"; "poseidon-torosa-1" ] do
              test $"the defaults beat the background on {name}, and 95 %% intervals hold at least 90 %%" {
                  let truth = Well.read (shared $"data/wells/{name}.las") |> TimeLog.ofSonic 0.<s> 0.002<s>
                  let background = TimeLog.smooth 0.05<s> truth
                  let data = Synthetic.ofTimeLog Exact PP ricker angles truth |> noisy 0.1 1L
                  let estimate = GatherInversion.run (GatherInversion.create background ricker) [ data ]
                  beats truth background estimate
                  Array.iter (between 0.9 1.) (estimate.Coverage truth)
              } ]

[<Tests>]
let onData =
    let invert gather = GatherInversion.run smallInversion.Value [ gather ]

    testList
        "gather inversion"
        [ for method in [ Exact; Linear ] do
              test $"{method} beats the background" {
                  GatherInversion.run { smallInversion.Value with Method = Some method } [ smallGather.Value ]
                  |> beats small smallInversion.Value.Background
              }
          test "dead and NaN traces count as absent" {
              let dead =
                  smallGather.Value
                  |> withTraces (fun i ->
                      Array.map (fun x ->
                          if i = 20 then nan
                          elif i = 19 then 0.
                          else x))
              let absent = Gather.between 0.<deg> 36.<deg> smallGather.Value
              allNear 1e-6 (Seq.concat (invert absent).Values) (Seq.concat (invert dead).Values)
          }
          test "white noise is estimated, and counts for more where neighbouring angles share it" {
              let clean = Synthetic.ofTimeLog Exact PP ricker angles (wandering 0.002 1000)
              let noise =
                  (clean |> noisy 0.3 1L |> withTraces (fun i trace -> Array.map2 (-) trace clean.Traces[i])).Traces
              let estimate (tracesAlike: int) =
                  let gather = clean |> withTraces (fun i trace -> Array.map2 (+) trace noise[i / tracesAlike])
                  let struct (_, asWhite) = GatherNoise.Of(gather, ricker)
                  asWhite / rms (Seq.concat noise)
              near 0.05 1. (estimate 1)
              between 1.1 2. (estimate 3)
          }
          test "a mute widens the intervals" {
              let muted =
                  smallGather.Value |> withTraces (fun i -> Array.mapi (fun t x -> if i > 8 && t < 50 then 0. else x))
              Expect.isGreaterThan
                  (invert muted).[Parameter.Vs, 20].Sd
                  (1.05 * (invert smallGather.Value).[Parameter.Vs, 20].Sd)
                  "sd of vs"
          }
          test "a wavelet at another sample rate is resampled" {
              let fine = Wavelet.rickerSampled 0.0005<s> 0.16<s> 25.<Hz>
              let other =
                  GatherInversion.run { smallInversion.Value with Wavelet = fun _ _ -> fine } [ smallGather.Value ]
              allNear 2. (invert smallGather.Value).Values[0] other.Values[0]
          }
          test "only the times that the background covers are inverted, and none is refused" {
              let delayed by =
                  GatherInversion.run
                      { smallInversion.Value with Background = smallInversion.Value.Background.Delayed by }
                      [ smallGather.Value ]
              near 1e-9 1.05 (delayed 0.05).Time.Start
              refuses [ "background covers" ] (fun () -> delayed 5.)
          }
          test "data on another scale are refused, unless the scale is matched" {
              let loud = smallGather.Value |> withTraces (fun _ -> Array.map ((*) 1e4))
              refuses [ "another scale" ] (fun () -> invert loud)
              GatherInversion.run { smallInversion.Value with MatchScale = true } [ loud ]
              |> beats small smallInversion.Value.Background
          }
          test "offsets where angles are expected are refused" {
              use file = Seismic.openFile (shared "data/formats/segy/viking-shots.segy")
              refuses [ "offsets, not angles" ] (fun () -> (Seismic.angleGathers PP file)[0])
          }
          test "a volume gives each gather's result under its header" {
              inFolder (fun path ->
                  Seismic.save (path "in.sgy") [ for cdp in 7..9 -> Gather.ofAngles cdp smallGather.Value ]
                  use file = Seismic.openFile (path "in.sgy")
                  GatherInversion.runOnVolumes quiet smallInversion.Value [ Seismic.angleGathers PP file ] path
                  |> snd
                  |> same 0
                  let vs, alone = Seismic.read (path "vs.sgy"), invert smallGather.Value
                  same [ 7; 8; 9 ] [ for header in vs.Headers -> header.Cdp ]
                  near 1e-9 1. vs.Time.Start
                  allNear 0.01 alone.Values[1] (vs.Trace(2).ToArray() |> Array.map float))
          }
          test "intercept and gradient are those of a line in sin²θ" {
              let line =
                  smallGather.Value
                  |> withTraces (fun i -> Array.map (fun _ -> 0.1 - 0.3 * sin smallGather.Value.Angles[i] ** 2.))
              let intercept, gradient = Gather.interceptAndGradient line
              allNear 1e-12 [ 0.1; -0.3 ] [ intercept[40]; gradient[40] ]
          } ]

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
