module AvoPrinting

open System
open System.Reflection
open Avo.Core

// Without this, fsi would list every property of a gather or a well.
fsi.AddPrinter(fun (value: IPrintable) -> value.ToString())

// Bad input is reported as its message alone. The functions are local, or a session would list them as it starts.
do
    // The bad input that an error comes to, or null. A stage that failed for another reason keeps its stack trace.
    let refusalIn (error: exn) : exn =
        let mutable shown = error
        let mutable cause = error

        while cause :? AggregateException || cause :? Avo.StageException do
            if shown :? AggregateException then
                shown <- shown.InnerException
            cause <- cause.InnerException

        if cause :? AvoException then shown else null

    // Most errors strike all ranks alike. Rank 0 then ends the job while the others wait, and the message is seen once.
    let endScript (refusal: exn) : unit =
        let ranks = Numerics.Ranks.Current

        if not (isNull ranks) && ranks.Rank > 0 then
            Threading.Thread.Sleep 3000
            stderr.Write("Rank " + ranks.Rank.ToString() + ": ")

        stderr.WriteLine(Wording.Printable refusal.Message)
        exit 2

    // A session goes on after an error, and fsi prints it whole. All that can be done is to empty its trace first.
    let dropTrace (error: exn) : unit =
        let mutable cause = error

        while not (isNull cause) do
            for name in [| "_stackTrace"; "_stackTraceString"; "_remoteStackTraceString" |] do
                match typeof<exn>.GetField(name, BindingFlags.Instance ||| BindingFlags.NonPublic) with
                | null -> ()
                | field -> field.SetValue(cause, null)

            cause <- cause.InnerException

    let isScript (word: string) : bool =
        not (word.StartsWith '-') && word.EndsWith(".fsx", StringComparison.OrdinalIgnoreCase)

    // fsi has no event for an error that nothing caught. But it calls a script's top level, main@, by reflection, which
    // wraps such an error once the script's own handlers and `use` bindings have had their turn.
    let onThrow (error: exn) : unit =
        if error :? TargetInvocationException && isNull (Environment.GetEnvironmentVariable "AVO_TRACE") then
            let refusal = refusalIn error.InnerException

            if not (isNull refusal) && error.InnerException.StackTrace.Contains ".main@()" then
                if Array.exists isScript (Environment.GetCommandLineArgs()) then
                    endScript refusal
                else
                    dropTrace error.InnerException

    AppDomain.CurrentDomain.FirstChanceException.AddHandler(fun _ thrown -> onThrow thrown.Exception)
