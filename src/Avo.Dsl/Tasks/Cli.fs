namespace Avo

open System
open System.Globalization
open System.IO
open System.Runtime.InteropServices
open System.Threading

/// What makes a script a task: its arguments, its output folder, its report, its messages and its exit code.
[<RequireQualifiedAccess>]
module Cli =
    /// The options of Arguments.Well, to add to a task's usage.
    [<Literal>]
    let WellUsage =
        "
  --vp CURVE, --vs CURVE, --rho CURVE, --depth-curve CURVE
                      the curves to use, in place of those found by name
  --vp-unit UNIT, --vs-unit UNIT, --rho-unit UNIT, --depth-unit UNIT
                      their units (us/ft, km/s, g/cm3, ft, …), in place of the file's
  --kb M              the height above sea level from which MD and TVD count; default: from the LAS header
  --depth-is md|tvd|tvdss|elevation
                      what the depths of the logs are, in place of what the file suggests
  --well NAME         which well, in a file of several"

    /// The options of Arguments.Seismic, to add to a task's usage.
    [<Literal>]
    let SeismicUsage =
        "
  --dt SECONDS, --sample-format FORMAT, --length-unit m|ft
                      in place of what a seismic file says (formats: ibm, ieee, signed16, …)
  --fields LIST       header fields at other bytes, such as cdp=181,inline=9,offset=17:2; with a type and a
                      scale, such as offset=37:ieee or offset=139:int16:0.01; or passed over, such as weight=none
  --allow-partial     read the whole traces of a file that was cut"

    /// The options of Arguments.Line and Arguments.CrsSearch, to add to a task's usage.
    [<Literal>]
    let LineUsage =
        "
  --v0 M_PER_S        the velocity at the surface
  --spacing M         between midpoint bins; default: from the geometry
  --datum M           the elevation to correct to; default: 0 if the ground crosses it, else the mean
  --aperture M        of midpoints; default: the Fresnel radius at each time
  --max-offset M, --stretch RATIO
                      the limits of offset; default: until time is 1.15 t0
  --velocities A:B, --max-angle DEG, --window S, --threshold S, --dips N
                      the range of NMO velocity, the steepest emergence, and what makes an event
  --search whole-aperture|thesis
                      how attributes are refined
  --no-smoothing      leave attributes as they were found"

    /// Makes a task keep its finished pieces until it has succeeded. Add it to the usage.
    [<Literal>]
    let ResumeUsage =
        "
  --resume            go on from the pieces that a stopped run left in the same --out"

    [<Literal>]
    let private CommonUsage =
        "
  --decimal point|comma
                      the decimal mark of a table that leaves it in doubt
  --sheet NAME        the sheet of a workbook; default: the one with the most numbers
  --threads N         default: all cores
  --out DIR           default: out/TASK"

    let private isBadInput (error: exn) : bool =
        match error with
        | :? StageException -> error.InnerException :? AvoException
        | _ -> error :? AvoException

    /// Prints rows of cells as aligned columns.
    let printTable (rows: string list seq) : unit = printfn $"{columns rows}"

    /// Prints what was assumed, a note on each line.
    let printNotes (notes: string seq) : unit =
        for note in notes do
            printfn $"Note: {Avo.Core.Wording.Printable note}"

    // Most errors strike all ranks alike. Rank 0 then ends the job while the others wait here, and the message is seen once.
    let private say (message: string) : unit =
        match Avo.Core.Numerics.Ranks.Current with
        | ranks when isNull ranks || ranks.Rank = 0 -> eprintfn $"{message}"
        | ranks ->
            Thread.Sleep 3000
            eprintfn $"Rank {ranks.Rank}: {message}"

    // No rank may still fail, or need a piece, once the results are in place.
    let private finish (args: Arguments) (output: Output) : unit =
        let own =
            args.Pieces
            |> Option.map (fun pieces -> [| pieces.Reused; pieces.Rejected |])
            |> Option.defaultValue [| 0; 0 |]

        let counts =
            match Avo.Core.Numerics.Ranks.Current with
            | null -> [| own |]
            | ranks ->
                ranks.Exchange("the end of the task", Avo.Core.Numerics.PieceCodec.Pack own, args.Run.Cancellation)
                |> Array.map Avo.Core.Numerics.PieceCodec.Unpack<int[]>

        if args.Has "resume" then
            let total (index: int) = counts |> Array.sumBy (Array.item index)
            printfn
                $"\nResumed with {total 0} finished pieces; {total 1} were stale or damaged, and were computed again."
        output.Commit(toDisk = args.Pieces.IsSome)
        if output.IsKept then args.Pieces |> Option.iter _.Clear()

    /// Calls an action if the launcher ends first, so that killing it leaves no task running.
    let private whenOrphaned (action: unit -> unit) : IDisposable =
        let check (pid: int) (_: obj) =
            try
                Diagnostics.Process.GetProcessById(pid).Dispose()
            with :? ArgumentException ->
                action ()

        match Int32.TryParse(Environment.GetEnvironmentVariable "AVO_LAUNCHER_PID") with
        | true, pid -> new Timer(check pid, null, 500, 500)
        | _ -> null

    /// Runs a task and returns its exit code: 0, 2 for bad input, or 130 if it was interrupted.
    let execute (usage: string) (words: string list) (body: Arguments -> Output -> unit) : int =
        let usage = usage.Trim('\n', '\r').TrimEnd() + CommonUsage
        // Not disposed, since a signal or the timer may still come while the task ends.
        let stop = new CancellationTokenSource()
        use _orphaned = whenOrphaned stop.Cancel

        // The first Ctrl-C asks the work to stop. A second one is left to end the process.
        let interrupt (signal: PosixSignalContext) =
            signal.Cancel <- not stop.IsCancellationRequested
            stop.Cancel()

        use _interrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, interrupt)
        use _terminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, interrupt)

        try
            if words |> List.exists (fun word -> word = "--help" || word = "help" && not (File.Exists word)) then
                printfn $"Usage: {usage}"
            else
                let args = Arguments(usage, words, stop.Token)
                use output = new Output(args.Folder, args.Everything)
                if usage.Contains "--resume" then
                    let task = Provenance.ofWords (usage :: words) + Provenance.buildOf (body.GetType())
                    let identity = task + Provenance.program.Value
                    args.Pieces <-
                        Some(
                            Avo.Formats.CheckpointFolder(
                                Path.Combine(args.Folder, ".checkpoint"),
                                identity,
                                args.Has "resume",
                                Inputs = output.Inputs
                            )
                        )
                let printed = output.Inputs.Watch(fun () -> Transcript.Of(fun () -> body args output))
                stop.Token.ThrowIfCancellationRequested()
                output.Report(
                    usage.Split([| ' '; '\r'; '\n' |], StringSplitOptions.RemoveEmptyEntries)[0] :: words,
                    printed
                )
                finish args output
                if not output.Failures.IsEmpty then
                    refuse (String.concat "\n" output.Failures)

            0
        with
        | :? OperationCanceledException ->
            say (
                "Interrupted. Earlier results are untouched."
                + (if usage.Contains "--resume" then " Add --resume to go on." else "")
            )
            130
        | error when isBadInput error ->
            say (Avo.Core.Wording.Printable error.Message)
            2
        | error when (error.GetBaseException() :? OutOfMemoryException) ->
            say "There is not enough memory for this job. Give it more, or use fewer --threads or a smaller input."
            2

    /// Runs a task on fsi.CommandLineArgs. The usage's first line is the synopsis, and it names every option.
    let run (usage: string) (commandLine: string[]) (body: Arguments -> Output -> unit) : unit =
        CultureInfo.DefaultThreadCurrentCulture <- CultureInfo.InvariantCulture
        CultureInfo.CurrentCulture <- CultureInfo.InvariantCulture
        Console.OutputEncoding <- Text.UTF8Encoding false
        let code = execute usage (List.ofArray commandLine[1..]) body
        if code <> 0 then exit code
