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
let rec takeLock (tries: int) : FileStream =
    let held =
        try
            File.Open(Path.Combine(library, "build.lock"), FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None)
        with :? IOException when tries < 4800 ->
            Threading.Thread.Sleep 250
            null

    if isNull held then takeLock (tries + 1) else held

let publish () : int =
    // A build server would outlive this process, and keep mpirun waiting for it.
    let words = "publish src/Avo.Tool -c Release -o artifacts/lib -v q --nologo --disable-build-servers"
    let start = ProcessStartInfo("dotnet", words, WorkingDirectory = root, RedirectStandardOutput = true)
    // The compilers run for seconds only: too briefly to gain from profiling themselves, or from the server's collector.
    start.Environment["DOTNET_TieredPGO"] <- "0"
    start.Environment["DOTNET_gcServer"] <- "0"
    exitCodeOf start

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
