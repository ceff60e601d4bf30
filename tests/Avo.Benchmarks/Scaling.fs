module Avo.Benchmarks.Scaling

open System
open Avo
open Avo.Benchmarks.Measure
open Avo.Benchmarks.Modelling
open Avo.Core.Signal
open Avo.Tests.Earths

let private searchIn (run: Run) (file: SeismicFile) : CrsSections =
    Prestack.lineWith run (LineOptions()) 2000.<m / s> file |> Crs.search run Crs.defaults

/// Prints the best time of the search, on whatever ranks this process belongs to.
let searchOnRanks (path: string) : unit =
    Mpi.JoinIfLaunched()
    use file = Seismic.openFile path

    let once _ =
        let clock = Diagnostics.Stopwatch.StartNew()
        searchIn oneCore file |> ignore<CrsSections>
        clock.Elapsed.TotalSeconds

    printfn $"%.6f{List.min (List.init 5 once)}"

let ranks () : unit =
    use input = Imaging.lineA 0 221

    match setting "AVO_MPIRUN" with
    | None -> printfn "  Not run: set AVO_MPIRUN, as docs/performance.md says."
    | Some command ->
        let seconds (count: int) =
            (numbersFrom
                "sh"
                [ "-c"; $"{command} -n {count} '{Environment.ProcessPath}' --ranks '{input.Path}' </dev/null" ]
                [ ("TERM", "dumb") ])[0]

        let one, two = seconds 1, seconds 2
        reportOutside None "one rank of one thread" one
        reportOutside None $"two ranks, %.2f{one / two} times as fast" two

/// What the crs task does, or the image task, without the figures.
let wholeJob (imaging: bool) (path: string) : unit =
    use file = Seismic.openFile path
    use folder = new Scratch("")
    let run = { Run.defaults with Progress = Progress.Silent }
    let sections = searchIn run file

    if imaging then
        let found = Horizons.pick Horizons.defaults sections |> VelocityModel.strip run VelocityModel.defaults
        if found.Layers.Count <> 4 then
            failwith $"Four layers were expected:\n{found}"
        let image = Migration.run run Migration.defaults (VelocityModel.toModel found) sections.Line
        Migration.save $"{folder.Path}/image.sgy" [ image.Section ]
        Ava.picker found |> Ava.at 2 4000.<m> |> ignore<AvaCurve>
    else
        Crs.save run (fun name -> $"{folder.Path}/{name}") sections

let longLine () : unit =
    for copies in [ 1; 10 ] do
        // Line A's interfaces, mirrored back and forth.
        let folded (x: float) = 4000. - 2750. * cos (Math.PI * (x - 1250.) / 5500.)
        let repeated (layer: Layer) =
            match layer.Base with
            | Bottom own ->
                { layer with
                    Base =
                        Bottom(
                            Surface.through
                                [ for x in -500. .. 100. .. 5500. * float copies + 3500. ->
                                      x * 1.<m>, Surface.depthAt ((folded x - 4000.) * 0.7<m> + 4000.<m>) own ]
                        ) }
            | _ -> layer

        use input = new Scratch(".sgy")
        let recording = Recording(surveyA.Recording.Wavelet, Length = 2.2, Noise = 0.00493)
        let geometry = LineSurvey([| 1250. .. 25. .. 1225. + 5525. * float copies |], surveyA.Offsets, false, recording)
        Line.model geometry 1 (Model.map repeated earthA)
        |> Line.save { oneCore with Backend = Backend.AllCores } input.Path

        for job in [ "crs"; "image" ] do
            reportAlone $"{job}, {221 * copies} midpoints" [ job; input.Path ]

let start () : unit =
    use folder = new Scratch("")
    let once _ = timed "dotnet" [ "fsi"; "scripts/run.fsx"; "study"; "--out"; folder.Path ] []
    reportOutside None "the whole study task, from the command line" (List.min (List.init 3 once))
