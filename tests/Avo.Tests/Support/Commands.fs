/// Tasks run within the tests' process. They take over the console, so their tests must be sequenced.
module Avo.Tests.Commands

open System.IO
open Avo

/// The exit code of a task, and what it said on stderr.
let said usage words body =
    let output, error = stdout, stderr
    use heard = new StringWriter()
    System.Console.SetOut TextWriter.Null
    System.Console.SetError heard

    try
        Cli.execute usage words body, string heard
    finally
        System.Console.SetOut output
        System.Console.SetError error
