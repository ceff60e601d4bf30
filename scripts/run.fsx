// The launcher: dotnet fsi scripts/run.fsx TASK [FILES] [--options]
// It hands a task or the user's own script to the avo command, in the caller's folder, and builds that if it is stale.
// fsi compiles this file at every start, and every line costs time: so the building is in src/Avo.Tool/build.fsx.
open System

let root = IO.Path.GetDirectoryName __SOURCE_DIRECTORY__
let stamp = root + "/artifacts/lib/avo-built-from.txt"

let run (program: string) (file: string) : int =
    let words = fsi.CommandLineArgs
    words.SetValue("--", 0)
    let start = Diagnostics.ProcessStartInfo("dotnet", words)
    start.ArgumentList.Insert(0, root + file)
    start.ArgumentList.Insert(0, program)
    let child = Diagnostics.Process.Start start
    child.WaitForExit()
    child.ExitCode

// Ctrl-C reaches the task too, which tidies up; leaving before it would hide its exit code.
Console.CancelKeyPress.AddHandler(fun _ press -> press.Cancel <- true)
Environment.SetEnvironmentVariable("AVO_LAUNCHER_PID", Environment.ProcessId.ToString())
Environment.SetEnvironmentVariable("AVO_CLONE", root)
// The server's garbage collector needs many cores to pay.
if String.IsNullOrEmpty(Environment.GetEnvironmentVariable "DOTNET_gcServer") then
    Environment.SetEnvironmentVariable("DOTNET_gcServer", if Environment.ProcessorCount > 8 then "1" else "0")

// A command that finds its sources changed deletes the stamp, and ends with 75 before it has done anything.
let code = if IO.File.Exists stamp then run "exec" "/artifacts/lib/Avo.Tool.dll" else 75
Environment.Exit(if code = 75 && not (IO.File.Exists stamp) then run "fsi" "/src/Avo.Tool/build.fsx" else code)
