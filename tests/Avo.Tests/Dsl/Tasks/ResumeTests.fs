module Avo.Tests.ResumeTests

open System
open System.IO
open Avo
open Expecto

let private usage = "demo [FILE] [--from FILE]" + Cli.ResumeUsage
let private run words body = fst (Commands.said usage words body)
let private number (value: float) = Table.ofColumns [ "x", [ value ] ]
let private valueIn (path: string) = (Table.read path).Columns[0].Values[0]

let private names (folder: string) = Directory.GetFiles folder |> Seq.map Path.GetFileName |> Seq.sort |> List.ofSeq

/// Runs a task that stops after its piece, makes a change, and resumes. Returns the result and the pieces computed again.
let private resumed (path: string -> string) (words: string list) (read: unit -> float) (change: unit -> unit) =
    let computed = ref 0

    let task (stops: bool) (args: Arguments) (out: Output) =
        let value = read ()
        let piece (_: int) =
            computed.Value <- computed.Value + 1
            value
        let results = Run.withWork args.Run (fun work -> work.Pieces("piece", 1, piece))
        if stops then raise (OperationCanceledException())
        out.Table("result.csv", number results[0])

    Expect.notEqual (run (words @ [ "--out"; path "out" ]) (task true)) 0 "the stopped run"
    change ()
    same 0 (run (words @ [ "--resume"; "--out"; path "out" ]) (task false))
    valueIn (path "out/result.csv"), computed.Value - 1

[<Tests>]
let resuming =
    testSequenced
    <| testList
        "resumed and repeated runs"
        [ test "an input whose path holds = is used again only while it is the same" {
              inFolder (fun path ->
                  let input = path "gain=2.txt"
                  let read () = float (File.ReadAllText input)

                  for words in [ [ input ]; [ $"--from={input}" ] ] do
                      File.WriteAllText(input, "1")
                      same (1., 0) (resumed path words read ignore<unit>)
                      same (3., 1) (resumed path words read (fun () -> File.WriteAllText(input, "3"))))
          }
          test "so is a file that no argument names" {
              inFolder (fun path ->
                  let read () = valueIn (path "unnamed.csv")
                  Table.save (path "unnamed.csv") (number 1.)
                  same (1., 0) (resumed path [] read ignore<unit>)
                  same (30., 1) (resumed path [] read (fun () -> Table.save (path "unnamed.csv") (number 30.))))
          }
          test "a second run removes the first one's results, but not what the user made, edited or reads" {
              inFolder (fun path ->
                  let writing (files: string list) _ (out: Output) =
                      for file in files do
                          out.Table(file, number 1.)

                  same 0 (run [ "--out"; path "out" ] (writing [ "old.csv"; "edited.csv"; "input.csv"; "both.csv" ]))
                  File.WriteAllText(path "out/mine.txt", "notes")
                  File.AppendAllText(path "out/edited.csv", "2\n")
                  same 0 (run [ path "out/input.csv"; "--out"; path "out" ] (writing [ "both.csv" ]))
                  same
                      [ ".results"; "both.csv"; "edited.csv"; "input.csv"; "mine.txt"; "report.html" ]
                      (names (path "out")))
          }
          test "a list of results of version 1 is read, and never reaches outside its folder" {
              inFolder (fun path ->
                  Directory.CreateDirectory(path "out") |> ignore<DirectoryInfo>
                  File.Copy(sample "results-v1.txt", path "out/.results")

                  for name in [ "out/old.csv"; "outside.csv" ] do
                      File.WriteAllText(path name, "x\n1\n")

                  same 0 (run [ "--out"; path "out" ] (fun _ out -> out.Table("new.csv", number 1.)))
                  same [ ".results"; "new.csv"; "report.html" ] (names (path "out"))
                  same [ "outside.csv" ] (names (path "")))
          }
          test "running out of memory is a clear error" {
              let code, message = Commands.said usage [] (fun _ _ -> raise (OutOfMemoryException()))
              same 2 code
              mentions [ "not enough memory"; "--threads" ] message
          } ]
