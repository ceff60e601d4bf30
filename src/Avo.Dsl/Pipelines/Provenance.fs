/// What stored pieces of work are tied to.
module internal Avo.Provenance

open System
open System.IO

/// Options that change where and how fast a task runs, but not its results.
let private incidental = set [ "--out"; "--threads" ]

/// The words of a command line that decide its results, each with the identity of the file that it names.
let ofWords (words: string list) : string =
    let decides (before: string, word: string) =
        not (incidental.Contains before || incidental.Contains((word.Split '=')[0]) || word = "--resume")

    let described (word: string) =
        match word.Split('=', 2) |> Array.last with
        | path when File.Exists path -> Avo.Formats.Files.Identity path
        | _ -> ""
        |> (+) word

    List.pairwise ("" :: words)
    |> List.filter decides
    |> List.map (snd >> described)
    |> String.concat "\n"

/// The running script or program and its arguments. A function can use a script's top-level values without capturing them, so any edit counts.
let program: Lazy<string> = lazy (ofWords (List.ofArray (Environment.GetCommandLineArgs())))
