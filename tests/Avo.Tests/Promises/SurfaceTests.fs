/// The promise that a program written against a release keeps working.
module Avo.Tests.SurfaceTests

open System
open System.IO
open System.Reflection
open System.Runtime.CompilerServices
open System.Text.RegularExpressions
open Expecto

let private brief (text: string) =
    Regex.Replace(text, @"System\.(Collections\.Generic\.)?|Microsoft\.FSharp\.(Core|Collections)\.(FSharp)?|`\d", "")

let private parameters (all: ParameterInfo[]) =
    all
    |> Seq.map (fun p -> $"""{p.ParameterType} {p.Name}{if p.IsOptional then "?" else ""}""")
    |> String.concat ", "

/// A line for each public type and member, with the names of arguments and the values of constants.
let private surface (assembly: Assembly) =
    let declared = BindingFlags.Public ||| BindingFlags.Instance ||| BindingFlags.Static ||| BindingFlags.DeclaredOnly
    let generated (name: string) =
        Regex.IsMatch(
            name,
            @"^(Equals|GetHashCode|CompareTo|ToString|Deconstruct|op_(In)?[eE]quality|value__|<.*|get_Tag)$"
        )

    [ for owner in assembly.GetExportedTypes() do
          // Helpers that are public only for our other assemblies are hidden from editors, and not promised.
          if
              not (
                  owner.IsDefined typeof<ComponentModel.EditorBrowsableAttribute>
                  || owner.Name.Contains '<'
                  || owner.Name = "Tags"
                  || owner.IsDefined typeof<CompilerGeneratedAttribute>
              )
          then
              string owner

              for item in owner.GetMembers declared |> Array.filter (_.Name >> generated >> not) do
                  match item with
                  | :? MethodInfo as call ->
                      $"{owner} {call.Name}({parameters (call.GetParameters())}): {call.ReturnType}"
                  | :? ConstructorInfo as make -> $"{owner} new({parameters (make.GetParameters())})"
                  | :? FieldInfo as field when owner.IsEnum -> $"{owner} {field.Name} = {field.GetRawConstantValue()}"
                  | :? FieldInfo as field -> $"{owner} {field.Name}: {field.FieldType}"
                  | _ -> () ]
    |> List.map brief

/// A line for each option of each task.
let private taskOptions () =
    [ for path in Directory.GetFiles(sample "../../../scripts", "*.fsx") do
          for usage in
              Regex.Matches(File.ReadAllText path, "let usage =\\s*\\$?\"\"\"(.*?)\"\"\"", RegexOptions.Singleline) do
              for option in Regex.Matches(usage.Value, "--[a-z][a-z0-9-]*") ->
                  $"{Path.GetFileNameWithoutExtension path} {option.Value}"
      for option in
          Regex.Matches(
              Avo.Cli.WellUsage + Avo.Cli.SeismicUsage + Avo.Cli.LineUsage + Avo.Cli.ResumeUsage,
              "--[a-z][a-z0-9-]*"
          ) -> $"shared {option.Value}" ]

[<Tests>]
let recorded =
    testList
        "the public surface"
        [ for name in [ "Avo.Core"; "Avo.Formats"; "Avo.Dsl"; "Avo.Dsl.Plot"; "Avo.Dsl.Mpi"; "tasks" ] ->
              test $"of {name} is as recorded" {
                  let path, now =
                      sample $"../../Surface/{name}.txt",
                      set (if name = "tasks" then taskOptions () else surface (Assembly.Load name))
                  let before = if File.Exists path then set (File.ReadAllLines path) else Set.empty
                  Expect.isEmpty (before - now) ("These were removed or changed:\n" + String.concat "\n" (before - now))

                  if isNull (Environment.GetEnvironmentVariable "AVO_RECORD_SURFACE") then
                      Expect.isEmpty
                          (now - before)
                          ("These are new. Run the tests with AVO_RECORD_SURFACE=1 to record them:\n"
                           + String.concat "\n" (now - before))
                  else
                      Avo.Formats.Files.WriteText(path, _.WriteLine(String.concat "\n" now))
              } ]
