/// The promise that a script needs nothing but the DSL.
module Avo.Tests.VoiceTests

open System.IO
open System.Text.RegularExpressions
open Expecto

let private root = Path.GetFullPath(sample "../../..")

/// What shows that code has fallen through to the C# core.
let private foreign =
    Regex(
        @"Avo\.(Core|Formats)|[Rr]adian|Nullable|\w+Options\b|\bstruct \(|\b(ReadOnly)?Span\b\s*[(<]"
        + @"|\.(to|of)(Core|Medium)\b|\.toRays\b|\bwithWork\b"
    )

/// args.Span is the DSL's own, for an option written A:B.
let private slips (code: string) = [ for found in foreign.Matches(code.Replace("args.Span(", "")) -> found.Value ]

let private scripts () =
    [ for path in Directory.GetFiles(Path.Combine(root, "scripts"), "*.fsx", SearchOption.AllDirectories) do
          // The launcher and the prelude load the assemblies by name.
          if not (List.contains (Path.GetFileName path) [ "run.fsx"; "avo.fsx" ]) then
              path, File.ReadAllText path ]

let private blocks () =
    [ for path in
          Path.Combine(root, "README.md")
          :: List.ofArray (Directory.GetFiles(Path.Combine(root, "docs"), "*.md")) do
          for block in Regex.Matches(File.ReadAllText path, "```fsharp\n(.*?)```", RegexOptions.Singleline) ->
              path, block.Groups[1].Value ]

[<Tests>]
let voice =
    testList
        "one voice"
        [ for name, sources in [ "task or gallery script", scripts; "F# block of the manual", blocks ] do
              test $"no {name} goes round the DSL" {
                  isAbove (float (sources ()).Length) 20. "the number of pieces of code"
                  same
                      []
                      [ for path, code in sources () do
                            for slip in slips code -> Path.GetFileName path, slip ]
              }
          test "each way round it is noticed" {
              for code in
                  [ "open Avo.Formats"
                    "Units.ofRadians pick.Angle"
                    "Option.toNullable x"
                    "MigrationOptions(Dz = 5.)"
                    "let struct (a, b) = x"
                    "Rock.ofCore well[0]" ] do
                  Expect.isNonEmpty (slips code) code
          } ]
