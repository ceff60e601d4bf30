module Avo.Benchmarks.Imaging

open Avo
open Avo.Benchmarks.Measure
open Avo.Benchmarks.Modelling
open Avo.Core.Imaging
open Avo.Core.Numerics
open Avo.Core.Signal
open Avo.Tests.Earths

/// Some midpoints of line A, modelled again with its noise, as an SU file that the peers read too.
let lineA (first: int) (count: int) : Scratch =
    let scratch, recording = new Scratch(".su"), Recording(surveyA.Recording.Wavelet, Length = 2.2, Noise = 0.00493)
    let stations = Array.init count (fun i -> 1250. + 25. * float (first + i))
    Line.model (LineSurvey(stations, surveyA.Offsets, false, recording)) 1 earthA |> Line.save oneCore scratch.Path
    scratch

let private onOneAndTwoCores (peer: Peer option) (job: Work -> unit) : unit =
    let one, two = best (fun () -> job Work.OneCore), best (fun () -> job (Work(Threads = 2)))
    report peer "one core" one
    report peer $"two cores, %.2f{one / two} times as fast" two

let cmp () : unit =
    use input = lineA 0 221
    let peer =
        program "AVO_SU" "suvelan" 3 $"\"$PEER\"/suvelan fv=1500 dv=10 nv=201 dtratio=1 nsmooth=11 smute=1000 <'{input.Path}' >/dev/null"
    let options =
        SemblanceOptions(Velocities = Array.init 201 (fun i -> 1500. + 10. * float i), Window = 0.04, Stretch = 1000.)

    onOneAndTwoCores peer (fun work ->
        use file = Seismic.openFile input.Path
        let gathers = Seismic.gathersBy [ "cdp" ] file
        use last = new System.Threading.ThreadLocal<VelocityPanel>()
        work.For("scan", gathers.Count, fun i -> last.Value <- VelocityPanel(gathers[i], options, last.Value)))

    let task () =
        use folder = new Scratch("")
        let words = [ "fsi"; "scripts/run.fsx"; "crs"; input.Path; "--v0"; "2000"; "--threads"; "1"; "--out"; folder.Path ]
        timed "dotnet" words []

    task () |> ignore<float>
    report peer "the whole crs task, from the command line, one thread" (task ())

let crs () : unit =
    use input = lineA 90 41
    let peer =
        "\"$PEER\" -a0 -0.0002 -a1 0.0003 -na 5 -b0 -2e-7 -b1 3e-7 -nb 5 -c0 6e-7 -c1 1.1e-6 -nc 5 "
        + $"-aph 2000 -apm 125 -tau 0.0081 -v 0 -i \"{input.Path}\" >/dev/null"
        |> inScratchFolder
        |> program "AVO_CEPETRO" "CEPETRO CRS, OpenMP" 2

    let trials =
        [| for a in -2. .. 2. do
               for b in -2. .. 2. do
                   for c in 6. .. 10. -> Moveout(1e-4 * a, 1e-7 * b, 1e-7 * c) |]

    onOneAndTwoCores peer (fun work ->
        use file = Seismic.openFile input.Path
        BestMoveouts.Scan(Prestack.line 2000.<m / s> file, System.Range.All, 125., trials, 2, work) |> ignore<BestMoveouts[]>)
