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

/// 2,000 rows of a well whose logs swing about those of a shale.
let private smallLog () : string =
    let row (index: int) =
        let swing = sin (float index / 40.)
        $"%.2f{2000. + 0.15 * float index} %.1f{3000. + 300. * swing} %.1f{1500. + 200. * swing} %.1f{2300. + 80. * swing}"

    String.concat
        "\n"
        [ "~Version\nVERS. 2.0 :\nWRAP. NO :\n~Well\nNULL. -999.25 :"
          "~Curve\nDEPT.M :\nVP.M/S :\nVS.M/S :\nRHOB.KG/M3 :\n~A"
          yield! List.init 2000 row ]

/// Packs the avo command and installs it in a folder. Returns its path.
let private installTool (folder: string) : string =
    let dotnet (args: string list) = timed "dotnet" args [] |> ignore<float>
    let feed = IO.Path.Combine(folder, "feed")
    dotnet [ "pack"; "src/Avo.Tool"; "-c"; "Release"; "-o"; feed; "--disable-build-servers" ]
    dotnet [ "tool"; "install"; "Avo.Tool"; "--tool-path"; folder; "--source"; feed ]
    IO.Path.Combine(folder, "avo")

let start () : unit =
    use folder = new Scratch("")
    let inFolder (name: string) = IO.Path.Combine(folder.Path, name)
    let avo = installTool folder.Path
    IO.File.WriteAllText(inFolder "empty.fsx", "")
    IO.File.WriteAllText(inFolder "small.las", smallLog ())
    let out = [ "--out"; inFolder "out" ]

    let commands =
        [ "an empty script under dotnet fsi", "dotnet", [ "fsi"; inFolder "empty.fsx" ]
          "avo study", avo, "study" :: out
          "study through the launcher", "dotnet", [ "fsi"; "scripts/run.fsx"; "study" ] @ out
          "avo inspect, 2,000 rows", avo, [ "inspect"; inFolder "small.las" ] @ out ]

    // The commands take turns, so that a busy moment costs all alike. The first round may have to build.
    let round _ = [ for _, program, args in commands -> timed program args [] ]
    let best = List.init 6 round |> List.transpose |> List.map List.min

    for (label, _, _), seconds in List.zip commands best do
        reportOutside None $"{label}, %.2f{seconds / best.Head} times the first" seconds

/// The launcher's first run in a new clone of the last commit.
let firstBuild () : unit =
    use clone = new Scratch("")
    timed "git" [ "clone"; "--quiet"; "."; clone.Path ] [] |> ignore<float>
    let launcher = IO.Path.Combine(clone.Path, "scripts", "run.fsx")
    reportOutside None "with the packages already downloaded" (timed "dotnet" [ "fsi"; launcher; "study"; "help" ] [])
