namespace AvoTasks

open System
open Avo

/// A task of the avo command.
[<Sealed>]
type CompiledTask(name: string, description: string, load: unit -> Action) =
    /// The name of its script, without the extension.
    member _.Name: string = name

    /// The first line of its script.
    member _.Description: string = description

    /// Runs the top level of the script, and then the task. A task that fails ends the process with its exit code.
    member _.Run() : unit = load().Invoke()

/// What a compiled script finds in place of the interactive session.
[<Sealed>]
type internal Session() =
    /// The task's name and then its arguments.
    member _.CommandLineArgs: string[] = Environment.GetCommandLineArgs()[1..] |> Array.filter ((<>) "--")

[<AutoOpen>]
module internal Interactive =
    let fsi: Session = Session()

/// Stands in for Cli in a compiled script. A file's top level runs under a lock, for which the task's threads would
/// wait for ever, so the task is only noted there and is run afterwards.
[<RequireQualifiedAccess>]
module internal Job =
    let private noted: Action option ref = ref None

    let run (usage: string) (commandLine: string[]) (body: Arguments -> Output -> unit) : unit =
        noted.Value <- Some(Action(fun () -> Cli.run usage commandLine body))

    let take () : Action =
        noted.Value |> Option.defaultWith (fun () -> invalidOp "The script of a task must call Cli.run.")
