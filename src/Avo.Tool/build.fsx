// The launcher's slow way, when the avo command is missing or stale: builds it, and then hands it the arguments.
#load "Tasks/Stamp.fs"

open System
open System.Diagnostics
open System.IO
open AvoTasks

let root = Path.GetFullPath(Path.Combine(__SOURCE_DIRECTORY__, "..", ".."))
let library = Path.Combine(root, "artifacts", "lib")

let exitCodeOf (start: ProcessStartInfo) : int =
    use child = Process.Start start

    if start.RedirectStandardOutput then
        Console.Error.Write(child.StandardOutput.ReadToEnd())

    child.WaitForExit()
    child.ExitCode

/// Launchers that start together wait here, so that only one of them builds.
[<TailCall>]
let rec takeLock (tries: int) : FileStream =
    let held =
        try
            File.Open(Path.Combine(library, "build.lock"), FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None)
        with :? IOException when tries < 4800 ->
            Threading.Thread.Sleep 250
            null

    if isNull held then takeLock (tries + 1) else held

/// The compilers run for seconds only, so they are set for a quick start. The heap's size, 256 MB, is hexadecimal.
let quickStart: (string * string)[] =
    [| "DOTNET_TieredPGO", "0"
       "DOTNET_TC_CallCounting", "0"
       "DOTNET_gcServer", "0"
       "DOTNET_gcConcurrent", "0"
       "DOTNET_GCgen0size", "10000000"
       "DOTNET_EnableWriteXorExecute", "0"
       // MSBuild's own server would outlive the build.
       "DOTNET_CLI_USE_MSBUILD_SERVER", "0" |]

let runForBuild (args: string list) : int =
    let start = ProcessStartInfo("dotnet", Array.ofList args, WorkingDirectory = root, RedirectStandardOutput = true)

    for name, value in quickStart do
        start.Environment[name] <- value

    exitCodeOf start

/// The C# compiler as a server, which starts once for all four C# projects. It lies in the same SDK as fsi.
let compilerServer: string =
    let fsiFolder = Path.GetDirectoryName(Environment.GetCommandLineArgs()[0])
    Path.Combine(fsiFolder, "..", "Roslyn", "bincore", "VBCSCompiler.dll")

// A server that outlived the build would keep mpirun waiting for it. So ours has a name of its own, and is stopped.
let publish () : int =
    let hasServer = File.Exists compilerServer
    let serverName = "avo-" + Environment.ProcessId.ToString()

    let code =
        runForBuild
            [ "publish"
              "src/Avo.Tool"
              "--configuration=Release"
              "--output=artifacts/lib"
              "--verbosity=quiet"
              "--nologo"
              // Each project waits for the one before, so a second MSBuild process would only add its own start.
              "-maxCpuCount:1"
              "-p:Hurry=true"
              "-p:UseSharedCompilation=" + hasServer.ToString()
              "-p:SharedCompilationId=" + serverName ]

    if hasServer then
        runForBuild [ compilerServer; "-shutdown"; "-pipename:" + serverName ] |> ignore<int>

    code

let build () : unit =
    Directory.CreateDirectory library |> ignore<DirectoryInfo>
    use _held = takeLock 0

    if not (Stamp.isFresh root) then
        Console.Error.WriteLine "Building the library. This takes up to a minute, once."
        let sources = Stamp.ofSources root
        let code = publish ()
        if code <> 0 then exit code
        // Other launchers must never read half a stamp.
        File.WriteAllText(Stamp.path root + ".new", sources)
        File.Move(Stamp.path root + ".new", Stamp.path root, true)

/// The list of tasks needs no build.
let listTasks () : unit =
    Console.WriteLine "Usage: dotnet fsi scripts/run.fsx TASK [FILES] [--options] [--out DIR]\n"

    for path in Array.sort (Directory.GetFiles(Path.Combine(root, "scripts"), "*.fsx")) do
        let name = Path.GetFileNameWithoutExtension path

        if name <> "run" && name <> "avo" then
            Console.WriteLine("  " + name.PadRight 20 + (File.ReadAllLines(path)[0]).TrimStart('/', ' '))

    Console.WriteLine "\nTASK help lists a task's options. In place of TASK, give the path of a script of your own."

match fsi.CommandLineArgs[1..] |> Array.filter (fun word -> word <> "--") with
| [||]
| [| "help" | "--help" |] -> listTasks ()
| words ->
    build ()
    // Ctrl-C reaches the task too, which tidies up; leaving before it would hide its exit code.
    Console.CancelKeyPress.AddHandler(fun _ press -> press.Cancel <- true)
    let start = ProcessStartInfo("dotnet", Array.append [| Path.Combine(library, "Avo.Tool.dll") |] words)
    // The command need not check the sources again.
    start.Environment.Remove "AVO_CLONE" |> ignore<bool>
    exit (exitCodeOf start)
