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
    Line.model (LineSurvey(stations, surveyA.Offsets, false, recording)) 1 earthA
    |> Line.save oneCore scratch.Path
    scratch

let private onOneAndTwoCores (peer: Peer option) (job: Work -> unit) : unit =
    // Jobs this long run too few times for the compiler to finish with them in one round.
    best (fun () -> job Work.OneCore) |> ignore<float>
    let one, two = best (fun () -> job Work.OneCore), best (fun () -> job (Work(Threads = 2)))
    report peer "one core" one
    report peer $"two cores, %.2f{one / two} times as fast" two

let cmp () : unit =
    use input = lineA 0 221
    let peer =
        program
            "AVO_SU"
            "suvelan"
            3
            $"\"$PEER\"/suvelan fv=1500 dv=10 nv=201 dtratio=1 nsmooth=11 smute=1000 <'{input.Path}' >/dev/null"
    let options = SemblanceOptions(Velocities = [| 1500. .. 10. .. 3500. |], Window = 0.04, Stretch = 1000.)

    onOneAndTwoCores peer (fun work ->
        use file = Seismic.openFile input.Path
        let gathers = Seismic.gathersBy [ "cdp" ] file
        use last = new System.Threading.ThreadLocal<VelocityPanel>()
        work.For("scan", gathers.Count, fun i -> last.Value <- VelocityPanel(gathers[i], options, last.Value)))

    let task () =
        use folder = new Scratch("")
        let words =
            [ "fsi"
              "scripts/run.fsx"
              "crs"
              input.Path
              "--v0"
              "2000"
              "--threads"
              "1"
              "--out"
              folder.Path ]
        timed "dotnet" words []

    timed "dotnet" [ "fsi"; "scripts/run.fsx"; "crs"; "help" ] [] |> ignore<float>
    reportOutside peer "the whole crs task, from the command line, one thread" (task ())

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
        BestMoveouts.Scan(Prestack.line 2000.<m / s> file, System.Range.All, 125., trials, 2, work)
        |> ignore<BestMoveouts[]>)

let migration () : unit =
    use input = lineA 0 221
    use folder = new Scratch("")
    let rays = Model.toRays earthA
    System.IO.Directory.CreateDirectory folder.Path |> ignore<System.IO.DirectoryInfo>
    let velocities =
        [| for x in 0. .. 50. .. 8000. do
               for z in 0. .. 25. .. 2500. ->
                   float32 (1. / List.average [ for dz in -50.  .. 10. .. 50. -> 1. / rays.VelocityAt(x, z + dz) ]) |]
    System.IO.File.WriteAllBytes(
        $"{folder.Path}/v",
        System.Runtime.InteropServices.MemoryMarshal.AsBytes(System.ReadOnlySpan velocities)
    )
    let inFolder = $"cd '{folder.Path}' && \"$PEER\"/"

    inFolder
    + "rayt2d vfile=v tfile=t dt=0.008 nt=300 fz=0 nz=101 dz=25 fx=0 nx=161 dx=50 fxs=0 nxs=81 dxs=100 aperx=2600 fa=-80 na=81 da=2 2>/dev/null"
    |> program "AVO_SU" "rayt2d, for the tables: not counted" 1
    |> ignore<Peer option>

    let peer =
        inFolder
        + "sukdmig2d ttfile=t fzt=0 nzt=101 dzt=25 fxt=0 nxt=161 dxt=50 fs=0 ns=81 ds=100 fzo=0 nzo=496 dzo=5 fxo=1250 nxo=221 dxo=25 "
        + $"dxm=25 v0=2000 aperx=1500 angmax=60 offmax=3000 off0=0 noff=1 doff=99999 <'{input.Path}' >image 2>/dev/null"
        |> program "AVO_SU" "sukdmig2d" 3

    onOneAndTwoCores peer (fun work ->
        use file = Seismic.openFile input.Path
        let grid = MigrationOptions(Dz = 5., Depth = 2475., Aperture = 1500., WidestAngle = System.Math.PI / 3.)
        DepthImage(Prestack.line 2000.<m / s> file, rays, grid, work) |> ignore<DepthImage>)
