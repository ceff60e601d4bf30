namespace Avo

open System
open System.ComponentModel
open System.Threading
open Avo.Core.Numerics
open Spectre.Console

/// Where the items of a pipeline run. Results do not depend on it.
[<Sealed>]
type Backend private (threads: int, ranks: unit -> IRanks) =
    /// A thread for each core; in every rank, if the process has joined an MPI job.
    static member AllCores: Backend = Backend.Threads Environment.ProcessorCount

    /// A number of threads; in every rank, if the process has joined an MPI job.
    static member Threads(count: int) : Backend =
        Backend(int (Guard.Positive(float count, "The number of threads")), fun () -> Ranks.Current)

    /// This back end's threads in this process alone, whatever other ranks do.
    member _.Alone: Backend = Backend(threads, fun () -> null)

    /// This back end's threads in each of the given ranks.
    member _.Across(others: IRanks) : Backend = Backend(threads, fun () -> others)

    member internal _.ThreadCount: int = threads
    member internal _.Ranks: IRanks = ranks ()

    override this.ToString() =
        Avo.Core.Wording.Counted(threads, "thread")
        + (if isNull this.Ranks then "" else $" in each of {this.Ranks.Count} ranks")

/// Who hears how far a run has come.
[<RequireQualifiedAccess; NoEquality; NoComparison>]
type Progress =
    /// A bar on stderr, or a line now and then if that is not a terminal. Work of under a second shows nothing.
    | Stderr
    /// No one.
    | Silent
    /// A function, called from any thread with the name of the work, the items done and the items in all.
    | Custom of (string -> int -> int -> unit)

/// How a pipeline is run.
[<NoEquality; NoComparison>]
type Run =
    {
        /// Decides every random number.
        Seed: int
        /// Where items run.
        Backend: Backend
        /// Who hears of progress.
        Progress: Progress
        /// Stops the run between stages and items.
        Cancellation: CancellationToken
        /// Where finished pieces are kept. Tasks set it; in a script, use Pipeline.checkpoint.
        Store: IPieceStore option
    }

/// Shows progress on stderr from a timer, so that workers only leave a value behind.
type internal StderrProgress() =
    let live = not Console.IsErrorRedirected
    let gate = obj ()
    let mutable latest = ValueNone
    let mutable shown = 0
    let mutable closed = false
    let console = lazy AnsiConsole.Create(AnsiConsoleSettings(Out = AnsiConsoleOutput Console.Error))

    let draw (progress: WorkProgress) =
        let line =
            $"{progress.Name}: {100L * int64 progress.Done / int64 progress.Total}%% ({progress.Done} of {progress.Total})"

        if live then
            let filled = int (30L * int64 progress.Done / int64 progress.Total)
            // Spectre would turn a carriage return into a new line.
            Console.Error.Write '\r'
            console.Value.Markup
                $"[blue]{String('━', filled)}[/][grey]{String('─', 30 - filled)}[/] {Markup.Escape(line.PadRight shown)}"
        else
            Console.Error.WriteLine line

        shown <- max shown line.Length

    let tick (_: obj) = lock gate (fun () -> if not closed then ValueOption.iter draw latest)
    let timer = new Timer(tick, null, 1000, (if live then 100 else 5000))

    member _.Report(progress: WorkProgress) : unit = lock gate (fun () -> latest <- ValueSome progress)

    interface IDisposable with
        member _.Dispose() =
            timer.Dispose()

            lock gate (fun () ->
                closed <- true
                if live && shown > 0 then
                    Console.Error.Write $"\r{String(' ', shown + 31)}\r")

/// Settings of a run.
[<RequireQualifiedAccess>]
module Run =
    /// Seed 0, all cores, progress on stderr.
    let defaults: Run =
        { Seed = 0
          Backend = Backend.AllCores
          Progress = Progress.Stderr
          Cancellation = CancellationToken.None
          Store = None }

    /// Gives a function the core's view of a run, for as long as it takes.
    [<EditorBrowsable(EditorBrowsableState.Never)>]
    let withWork (run: Run) (body: Work -> 'T) : 'T =
        let ranks = run.Backend.Ranks

        let start (report: Action<WorkProgress>) =
            body (
                Work(
                    Threads = run.Backend.ThreadCount,
                    Cancellation = run.Cancellation,
                    Progress = report,
                    Ranks = ranks,
                    Store = Option.toObj run.Store
                )
            )

        match run.Progress with
        | _ when not (isNull ranks) && ranks.Rank > 0 -> start null
        | Progress.Silent -> start null
        | Progress.Custom report -> start (Action<WorkProgress>(fun p -> report p.Name p.Done p.Total))
        | Progress.Stderr ->
            use display = new StderrProgress()
            start (Action<WorkProgress> display.Report)
