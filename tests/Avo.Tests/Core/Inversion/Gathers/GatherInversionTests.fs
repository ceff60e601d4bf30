module Avo.Tests.GatherInversionTests

open Avo
open Avo.Core.Inversion
open Avo.Core.Numerics
open Avo.Core.Signal
open Avo.Tests.Gathers
open Expecto

let private ricker = Wavelet.ricker 25.<Hz>
let private angles = Angles.range 0.<deg> 2.<deg> 40.<deg>
let private withTraces (change: int -> float[] -> float[]) (gather: AngleGather) =
    AngleGather(gather.Wave, gather.Angles, gather.Time, gather.Traces |> Seq.mapi change |> Seq.toArray)

let private noisy fraction (seed: int64) (gather: AngleGather) =
    let random, sd = RandomSource seed, fraction * rms (Seq.concat gather.Traces)
    gather |> withTraces (fun _ -> Array.map (fun x -> x + sd * random.NextGaussian()))

let private small = wandering 0.002 100
let private smallGather = lazy (Synthetic.ofTimeLog Exact PP ricker angles small |> noisy 0.1 1L)
let private smallInversion = lazy { GatherInversion.atWell 0.05<s> small ricker with Noise = Some 0.1 }

let private beats (truth: TimeLog) (background: TimeLog) (estimate: GatherEstimate) =
    for result, start in List.zip (TimeLog.errors truth (estimate.ToLog())) (TimeLog.errors truth background) do
        isBelow result start "the error, against the background's"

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
          test "impedance and vp/vs have honest intervals, narrower than their parts would give" {
              let truth, background = reference ()
              let estimate =
                  GatherInversion.run (GatherInversion.create background ricker) [ gatherOf "reference/qsi-gather.sgy" ]
              let logs = TimeLog.onTimesOf (GatherEstimate.logs estimate) truth
              let held (found: Measured<'U>[]) (truths: float<'U>[]) =
                  Array.map2 (fun (one: Measured<'U>) value -> if one.Covers value then 1. else 0.) found truths
                  |> Array.average
              let relative (found: Measured<'U>[]) = rms [ for one in found -> one.Sd / one.Value ]
              between 0.9 0.99 (held (GatherEstimate.impedance estimate) (TimeLog.log Rock.impedance logs))
              between 0.9 0.99 (held (GatherEstimate.vpVs estimate) (TimeLog.log Rock.vpVs logs))
              let vp, vs = relative (GatherEstimate.vp estimate), relative (GatherEstimate.vs estimate)
              isBelow (relative (GatherEstimate.vpVs estimate)) (0.9 * sqrt (vp * vp + vs * vs)) "the sd of vp/vs"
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
              isBelow (error [ PP; PS ]) (error [ PP ]) "the error of vs"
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
              isAbove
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
