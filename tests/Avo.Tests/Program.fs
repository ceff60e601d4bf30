module Avo.Tests.Program

open Expecto
open Expecto.Impl

[<EntryPoint>]
let main args =
    let counts = ref ""

    let summary _ (results: TestRunSummary) =
        async {
            let failed = results.failed.Length + results.errored.Length
            counts.Value <- $"{results.passed.Length} passed, {failed} failed, {results.ignored.Length} skipped"
        }

    let printer =
        TestPrinters.defaultPrinter
        |> TestPrinters.withSummary summary
        |> TestPrinters.withIgnored (fun name reason -> async { printfn $"skipped: {name}: {reason}" })

    let code = runTestsInAssemblyWithCLIArgs [ Printer printer; Colours 0; No_Spinner ] args
    printfn $"\n{counts.Value}"
    // Expecto calls a run of no tests a success.
    if counts.Value.StartsWith "0 passed" then 1 else code
