/// What stored pieces of work are tied to.
module internal Avo.Provenance

open System
open System.IO
open System.Text.RegularExpressions

/// Options that change where and how fast a task runs, but not its results.
let private incidental = set [ "--out"; "--threads" ]

/// A file and, if it is a script, all that it loads or references by a path.
let private withLoaded (first: string) : string list =
    let named (script: string) =
        [ for directive in Regex.Matches(File.ReadAllText script, @"^\s*#(load|r)\s.*", RegexOptions.Multiline) do
              for quoted in Regex.Matches(directive.Value, "\"([^\"]+)\"") ->
                  Path.GetFullPath(quoted.Groups[1].Value, Path.GetDirectoryName script) ]

    let files = ResizeArray [ Path.GetFullPath first ]
    let mutable next = 0

    while next < files.Count do
        if Regex.IsMatch(files[next], @"\.fsx?$", RegexOptions.IgnoreCase) then
            files.AddRange(named files[next] |> List.filter File.Exists |> List.except files)

        next <- next + 1

    List.ofSeq files

/// The words of a command line without the options that leave its results the same.
let decisive (words: string list) : string list =
    [ for before, word in List.pairwise ("" :: words) do
          let isIncidental = incidental.Contains before || incidental.Contains((word.Split '=')[0])

          if not isIncidental && word <> "--resume" && word <> "--" then
              word ]

/// The words that decide a command's results, each with the identity of the files that it names.
let ofWords (words: string list) : string =
    let described (word: string) =
        // A file can be an option's value, as in --background=logs.csv or fsi's --load:helpers.fsx.
        let path = Regex.Replace(word, "^--[a-z0-9-]+[=:]", "")
        let files = if File.Exists path then withLoaded path else []
        word + String.concat " " (List.map Avo.Formats.Files.Identity files)

    decisive words |> List.map described |> String.concat "\n"

/// The build of the assembly that holds a type. A script has none that lasts from one run to the next.
let buildOf (owner: Type) : string =
    if owner.Assembly.IsDynamic || owner.Assembly.Location = "" then
        ""
    else
        string owner.Module.ModuleVersionId

/// The library's build, the running script or program, and its arguments. A function can use a script's top-level
/// values without capturing them, so any edit counts.
let program: Lazy<string> =
    lazy
        (let library = List.map buildOf [ typeof<AvoException>; typeof<Table>; typeof<Run> ]
         String.concat "\n" (ofWords (List.ofArray (Environment.GetCommandLineArgs())) :: library))
