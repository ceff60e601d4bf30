/// Times our code and a peer by one rule, the best of several warm runs, so that their ratio means something.
module Avo.Benchmarks.Measure

open System
open System.Diagnostics
open System.IO
open System.Runtime.InteropServices

/// The least wall time in seconds, over at least five runs and at least two seconds.
let best (action: unit -> unit) : float =
    let clock = Stopwatch.StartNew()
    let mutable least, runs = infinity, 0

    while runs < 5 || clock.Elapsed.TotalSeconds < 2. do
        let start = Stopwatch.GetTimestamp()
        action ()
        least <- min least (Stopwatch.GetElapsedTime start).TotalSeconds
        runs <- runs + 1

    least

/// The least wall time in seconds of each of two actions, run in turn so that both meet the same load.
let bestInTurn (first: unit -> unit) (second: unit -> unit) : float * float =
    let once (action: unit -> unit) =
        let start = Stopwatch.GetTimestamp()
        action ()
        (Stopwatch.GetElapsedTime start).TotalSeconds

    let firsts, seconds = List.unzip [ for _ in 1..7 -> once first, once second ]
    List.min firsts, List.min seconds

/// Bytes that one call allocates on this thread.
[<Runtime.CompilerServices.MethodImpl(Runtime.CompilerServices.MethodImplOptions.NoInlining)>]
let allocated (action: unit -> unit) : int64 =
    let before = GC.GetAllocatedBytesForCurrentThread()
    action ()
    GC.GetAllocatedBytesForCurrentThread() - before

let private outputOf (program: string) (args: string list) (environment: (string * string) list) : string =
    let start = ProcessStartInfo(program, args, RedirectStandardOutput = true)
    environment |> List.iter (fun (name, value) -> start.Environment[name] <- value)
    use child = Process.Start start
    let output = child.StandardOutput.ReadToEnd()
    child.WaitForExit()
    if child.ExitCode <> 0 then
        failwith $"""{program} {String.concat " " args} failed: {output}"""
    output

/// The last line that a program prints, as numbers.
let numbersFrom (program: string) (args: string list) (environment: (string * string) list) : float[] =
    (Array.last ((outputOf program args environment).Trim().Split '\n')).Split ' ' |> Array.map float

/// The wall time in seconds of one run of a program.
let timed (program: string) (args: string list) (environment: (string * string) list) : float =
    let clock = Stopwatch.StartNew()
    outputOf program args environment |> ignore<string>
    clock.Elapsed.TotalSeconds

/// A shell command for a peer that writes to its current folder.
let inScratchFolder (command: string) : string =
    $"folder=$(mktemp -d) && trap 'rm -rf \"$folder\"' EXIT && cd \"$folder\" && {command}"

/// A file or folder that is deleted after use.
type Scratch(extension: string) =
    /// Its path.
    member val Path: string = Path.Combine(Path.GetTempPath(), $"avo-benchmark-{Guid.NewGuid():N}{extension}")

    interface IDisposable with
        member this.Dispose() =
            if Directory.Exists this.Path then
                Directory.Delete(this.Path, true)
            else
                File.Delete this.Path

/// A file of doubles, so that the peer gets the very numbers that we do.
let scratchOf (arrays: float[] list) : Scratch =
    let scratch = new Scratch(".f64")
    File.WriteAllBytes(scratch.Path, MemoryMarshal.AsBytes(ReadOnlySpan(Array.concat arrays)))
    scratch

/// What a peer took, and a number from its result to compare with ours.
type Peer = { Name: string; Seconds: float; Check: float }

/// The value of an environment variable.
let setting (key: string) : string option =
    Environment.GetEnvironmentVariable key |> Option.ofObj |> Option.filter ((<>) "")

/// Times a shell command on one thread, with "$PEER" for what the environment variable points to: the best of some runs.
let program (variable: string) (name: string) (runs: int) (command: string) : Peer option =
    match setting variable with
    | None ->
        printfn $"  {name} was not run: set {variable}, as docs/performance.md says."
        None
    | Some place ->
        let once _ = timed "sh" [ "-c"; command ] [ "PEER", place; "OMP_NUM_THREADS", "1" ]
        let seconds = List.min (List.init runs once)
        printfn $"  %-58s{name} %10.3f{1e3 * seconds} ms"
        Some { Name = name; Seconds = seconds; Check = nan }

/// Runs a workload of peers.py on one thread, with the package that the environment variable points to.
let python (variable: string) (name: string) (args: string list) : Peer option =
    match setting variable with
    | None ->
        printfn $"  {name} was not run: set {variable} to the folder that holds its Python package."
        None
    | Some folder ->
        let environment = [ "PYTHONPATH", folder; "OMP_NUM_THREADS", "1"; "OPENBLAS_NUM_THREADS", "1" ]
        let script = Path.Combine(AppContext.BaseDirectory, "peers.py")
        let result = numbersFrom (defaultArg (setting "AVO_PYTHON") "python3") (script :: args) environment
        printfn $"  %-58s{name} %10.3f{1e3 * result[0]} ms"
        Some { Name = name; Seconds = result[0]; Check = result[1] }

/// Leaves a row for the summary, if this process is run for one.
let private record (label: string) (seconds: float) (peer: Peer option) (peakBytes: float) : unit =
    let theirs = peer |> Option.map (fun peer -> $"{peer.Name}\t{peer.Seconds}") |> Option.defaultValue "\t"
    setting "AVO_ROWS"
    |> Option.iter (fun path -> File.AppendAllText(path, $"{label}\t{seconds}\t{theirs}\t{peakBytes}\n"))

let private show (peakBytes: float) (peer: Peer option) (label: string) (seconds: float) : unit =
    let ratio = peer |> Option.map (fun peer -> $"%9.1f{peer.Seconds / seconds} ×") |> Option.defaultValue ""
    printfn $"  %-58s{label} %10.3f{1e3 * seconds} ms{ratio}"
    record label seconds peer peakBytes

/// Prints one of our times, and how many times faster than the peer it is.
let report (peer: Peer option) (label: string) (seconds: float) : unit =
    show (float (Process.GetCurrentProcess().PeakWorkingSet64)) peer label seconds

/// The same for work in another process, whose memory is not known.
let reportOutside: Peer option -> string -> float -> unit = show nan

/// Stops if the peer computed something else, since the times would then not compare.
let agree (tolerance: float) (ours: float) (peer: Peer option) : unit =
    for peer in Option.toList peer do
        if Double.IsNaN(ours + peer.Check) || abs (ours - peer.Check) > tolerance * abs ours then
            failwith $"{peer.Name} gives {peer.Check} where we give {ours}."

/// Runs a job of this program in a new process, and prints its time and peak memory.
let reportAlone (label: string) (job: string list) : unit =
    let result = numbersFrom Environment.ProcessPath ("--alone" :: job) []
    printfn $"  %-58s{label} %10.3f{1e3 * result[0]} ms, peak %.0f{result[1] / 1e6} MB"
    record label result[0] None result[1]

/// The other end of reportAlone.
let runAlone (job: unit -> unit) : unit =
    let clock = Stopwatch.StartNew()
    job ()
    printfn $"%.6f{clock.Elapsed.TotalSeconds} {Process.GetCurrentProcess().PeakWorkingSet64}"
