module Avo.Benchmarks.GatherInversion

open System
open Avo
open Avo.Benchmarks.Measure
open Avo.Core.Elasticity
open Avo.Core.Inversion
open Avo.Core.Numerics
open Avo.Core.Signal

let private wavelet = Wavelet.rickerSampled 0.002<s> 0.16<s> 25.<Hz>

/// Logs at 2 ms that wander about one rock, and a function that gives their 30-angle gather with fresh noise of 10 %.
let private workload (samples: int) : TimeLog * (unit -> AngleGather) =
    let random = RandomSource 1L
    let wander () =
        Array.init (samples - 1) (fun _ -> random.NextGaussian())
        |> Array.scan (fun x step -> 0.8 * x + 0.6 * step) 0.
    let common = wander ()
    let curve (mean: float) (sd: float) =
        Array.map2 (fun a b -> mean * exp (sd * (0.8 * a + 0.6 * b))) common (wander ())
    let truth = TimeLog(TimeAxis(0., 0.002, samples), RockColumn(curve 3000. 0.07, curve 1500. 0.1, curve 2300. 0.03))
    let clean = Synthetic.ofTimeLog Exact PP wavelet (Angles.range 0.<deg> 1.<deg> 29.<deg>) truth
    let sd = 0.1 * sqrt (clean.Traces |> Seq.concat |> Seq.averageBy (fun x -> x * x))
    let noisy (trace: float[]) = trace |> Array.map (fun x -> x + sd * random.NextGaussian())
    truth, (fun () -> AngleGather(PP, clean.Angles, clean.Time, Seq.map noisy clean.Traces |> Seq.toArray))

/// Set-up and all the gathers, on one core. Returns the first result.
let private invert (exact: bool) (background: TimeLog) (gathers: AngleGather[]) : GatherEstimate =
    let settings =
        Avo.Core.Inversion.GatherInversion(background, Func<Wave, float, Wavelet>(fun _ _ -> wavelet), Exact = exact)
    let inverter =
        GatherInverter(settings, [| for gather in Array.truncate 9 gathers -> [| gather |] |], gathers.Length)
    for gather in gathers[1..] do
        inverter.Invert [| gather |] |> ignore<GatherEstimate>
    inverter.Invert [| gathers[0] |]

let gathers () : unit =
    let truth, next = workload 500
    let background, data = TimeLog.smooth 0.05<s> truth, Array.init 1000 (fun _ -> next ())
    let columns (logs: TimeLog) = [ logs.Rocks.Vp.ToArray(); logs.Rocks.Vs.ToArray(); logs.Rocks.Rho.ToArray() ]
    use input =
        scratchOf (
            columns truth
            @ columns background
            @ [ for gather in data do
                    yield! gather.Traces ]
        )

    let run (route: string) (exact: bool) (count: int) =
        let peer =
            python
                "AVO_PYLOPS"
                $"PyLops, {route}, {count} gathers"
                [ "pylops_inversion"; route; string count; input.Path ]
        let seconds = best (fun () -> invert exact background data[.. count - 1] |> ignore<GatherEstimate>)
        report peer (if exact then "exact, with sd" else "linear, with sd") seconds
        // The two regularize differently, so their errors are compared and not their results.
        let error (logs: TimeLog) = (TimeLog.errors truth logs).Head
        let theirs = peer |> Option.map _.Check |> Option.defaultValue nan
        printfn
            $"    error of vp: ours {error ((invert exact background data[..0]).ToLog()):P2}, PyLops {theirs:P2}, background {error background:P2}"

    run "iterative" true 1
    run "explicit" false 1000

/// Inverts a SEG-Y file to six others. The benchmark runs this in a process of its own.
let invertFile (path: string) : unit =
    use file = Seismic.openFile path
    let background = workload file.Time.Count |> fst |> TimeLog.smooth 0.05<s>
    let folder = IO.Directory.CreateTempSubdirectory "avo-benchmark-"
    try
        GatherInversion.runOnVolumes
            { Run.defaults with Progress = Progress.Silent }
            { GatherInversion.create background wavelet with Method = Some Linear }
            [ Seismic.angleGathers PP file ]
            (fun name -> IO.Path.Combine(folder.FullName, name))
        |> ignore<GatherInverter * int>
    finally
        folder.Delete true

let scaling () : unit =
    for samples, count in [ 500, 1000; 500, 10000; 5000, 1000 ] do
        use input = new Scratch(".sgy")
        let gather = snd (workload samples) ()
        Seismic.save input.Path (Seq.init count (fun i -> Gather.ofAngles (i + 1) gather))
        reportAlone $"{count} gathers of {samples} samples, all cores" [ "invert"; input.Path ]
