module Avo.Tests.TaskTests

open System.IO
open Avo
open Expecto

let private usage = "demo FILE [MORE] [--depth M] [--times A:B] [--quick]"

let private said words body = Commands.said usage words body
let private run words body = fst (said words body)

[<Tests>]
let tasks =
    testSequenced
    <| testList
        "tasks"
        [ test "options are read by the usage text" {
              let seen = ref None
              same
                  0
                  (run [ "--quick"; "a"; "--depth"; "-2.5"; "--times=1:2" ] (fun args _ ->
                      seen.Value <- Some(args.Files, args.Number "depth", args.Range "times", args.Has "quick")))
              same (Some([ "a" ], Some -2.5, Some(1., 2.), true)) seen.Value
          }
          test "misuse exits with 2 and names the cause" {
              let cases =
                  [ [], "FILE is missing"
                    [ "a"; "b"; "c" ], "too many"
                    [ "a"; "--dept"; "1" ], "no option \"--dept\". Did you mean --depth?"
                    [ "a"; "--qiuck" ], "Did you mean --quick?"
                    [ "a"; "--colour" ], "no option \"--colour\".\n"
                    [ "a"; "--depth" ], "needs a value"
                    [ "a"; "--depth"; "1,5" ], "must be a number" ]

              for words, cause in cases do
                  let code, message = said words (fun args _ -> args.Number "depth" |> ignore<float option>)
                  same 2 code
                  mentions [ cause ] message
          }
          test "a failed run leaves earlier results whole, and no input is overwritten" {
              inFolder (fun path ->
                  let write (value: float) (out: Output) = out.Table("x.csv", Table.ofColumns [ "x", [ value ] ])
                  same 0 (run [ "a"; "--out"; path "out" ] (fun _ -> write 1.))
                  same
                      2
                      (run [ "a"; "--out"; path "out" ] (fun _ out ->
                          write 2. out
                          raise (AvoException "bad")))
                  same 2 (run [ path "out/x.csv"; "--out"; path "out/." ] (fun _ -> write 3.))
                  same "x\n1\n" (File.ReadAllText(path "out/x.csv"))
                  let left = Directory.GetFileSystemEntries(path "out") |> Array.map Path.GetFileName
                  same [| ".results"; "report.html"; "x.csv" |] (Array.sort left))
          }
          test "a summary has a version, and null for what is not finite" {
              inFolder (fun path ->
                  same
                      0
                      (run [ "a"; "--out"; path "out" ] (fun _ out -> out.Summary {| sd = infinity; vp = 0.1<m / s> |}))
                  mentions
                      [ "\"format_version\": 1"; "\"sd\": null"; "\"vp\": 0.1" ]
                      (File.ReadAllText(path "out/summary.json")))
          } ]
