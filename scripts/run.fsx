// The launcher: dotnet fsi scripts/run.fsx TASK [FILES] [--options]
// It builds the library if that is stale, and runs a task or the user's own script in the caller's folder.
open System
open System.Diagnostics
open System.IO

let scripts = __SOURCE_DIRECTORY__
let root = Path.GetDirectoryName scripts
let library = Path.Combine(root, "artifacts", "lib")
let stamp = Path.Combine(library, "built-from.txt")

let dotnet (folder: string) (toStderr: bool) (args: string list) =
    use child =
        Process.Start(ProcessStartInfo("dotnet", args, WorkingDirectory = folder, RedirectStandardOutput = toStderr))
    if toStderr then
        Console.Error.Write(child.StandardOutput.ReadToEnd())
    child.WaitForExit()
    child.ExitCode

/// Names, sizes and times of the sources, so that a deleted or restored file counts as a change too.
let sources () =
    Array.append
        (Directory.GetFiles(root, "Directory.*"))
        (Directory.GetFiles(Path.Combine(root, "src"), "*", SearchOption.AllDirectories))
    |> Array.filter (fun path -> Path.GetFileName path <> "packages.lock.json")
    |> Array.sort
    |> Array.map (fun path ->
        String.Join(' ', Path.GetRelativePath(root, path), FileInfo(path).Length, File.GetLastWriteTimeUtc(path).Ticks))
    |> String.concat "\n"

let isStale () = not (File.Exists stamp) || File.ReadAllText stamp <> sources ()

/// Launchers that start together wait here, so that only one of them builds.
let takeLock () =
    let attempt (tries: int) =
        try
            Some(
                File.Open(
                    Path.Combine(library, "build.lock"),
                    FileMode.OpenOrCreate,
                    FileAccess.ReadWrite,
                    FileShare.None
                )
            )
        with :? IOException when tries < 4800 ->
            Threading.Thread.Sleep 250
            None

    Seq.initInfinite attempt |> Seq.pick id

let build () =
    Directory.CreateDirectory library |> ignore
    use _held = takeLock ()

    if isStale () then
        eprintfn "Building the library. This takes about a minute, once."
        let state = sources ()
        // A build server would outlive this process, and keep mpirun waiting for it.
        let options = [ "-c"; "Release"; "-o"; library; "-v"; "q"; "--nologo"; "--disable-build-servers" ]
        for project in [ "Avo.Dsl.Plot"; "Avo.Dsl.Mpi" ] do
            let code = dotnet root true ([ "publish"; Path.Combine("src", project) ] @ options)
            if code <> 0 then exit code
        File.WriteAllText(stamp, state)

let tasks =
    Directory.GetFiles(scripts, "*.fsx")
    |> Array.map (fun path -> Path.GetFileNameWithoutExtension path, path)
    |> Array.filter (fun (name, _) -> name <> "run" && name <> "avo")
    |> Array.sort

let listTasks (writer: TextWriter) =
    writer.WriteLine "Usage: dotnet fsi scripts/run.fsx TASK [FILES] [--options] [--out DIR]\n"

    for name, path in tasks do
        writer.WriteLine("  " + name.PadRight 20 + (Seq.head (File.ReadLines path)).TrimStart('/', ' '))

    writer.WriteLine "\nTASK help lists a task's options. In place of TASK, give the path of a script of your own."

let launch (script: string) (prelude: string list) (args: string list) =
    if isStale () then build ()
    // Ctrl-C reaches the task too, which tidies up; leaving before it would hide its exit code.
    Console.CancelKeyPress.Add(fun press -> press.Cancel <- true)
    Environment.SetEnvironmentVariable("AVO_LAUNCHER_PID", string Environment.ProcessId)
    // These save a third of a short task's time. Profile-guided compiling is slow to start, and the server's collector needs many cores to pay.
    for name, value in [ "DOTNET_TieredPGO", "0"; if Environment.ProcessorCount <= 8 then "DOTNET_gcServer", "0" ] do
        if isNull (Environment.GetEnvironmentVariable name) then
            Environment.SetEnvironmentVariable(name, value)
    let own = Environment.GetCommandLineArgs()[0]
    let fsi = if own.EndsWith("fsi.dll", StringComparison.OrdinalIgnoreCase) then own else "fsi"
    exit (dotnet Environment.CurrentDirectory false ([ fsi; "--utf8output" ] @ prelude @ [ script; "--" ] @ args))

match List.ofArray fsi.CommandLineArgs[1..] |> List.filter ((<>) "--") with
| []
| [ "help" | "--help" ] -> listTasks stdout
| name :: args ->
    match tasks |> Array.tryFind (fst >> (=) name) with
    | Some(_, path) -> launch path [] args
    | None when File.Exists name && name.EndsWith(".fsx", StringComparison.OrdinalIgnoreCase) ->
        // A script that does not find the library for itself is given the prelude.
        let text = File.ReadAllText name
        let findsLibrary = text.Contains "avo.fsx\"" || text.Contains "nuget: Avo."
        launch name (if findsLibrary then [] else [ "--load:" + Path.Combine(scripts, "avo.fsx") ]) args
    | None ->
        stderr.WriteLine("There is no task or script \"" + name + "\".\n")
        listTasks stderr
        exit 2
