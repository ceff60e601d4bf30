module Avo.Tests.LasTests

open System
open System.IO
open Avo
open Avo.Tests.Tables
open Expecto

[<Tests>]
let lasFiles =
    testList
        "LAS"
        [ test "every row of expected.csv is matched" {
              let expected = Table.read (shared "data/formats/las/expected.csv")

              for row, file in Seq.indexed expected["file"].Text do
                  let table = Table.read (shared $"data/formats/las/{file}")
                  let all, index = numbers table, List.ofSeq table.Columns[0].Values
                  let ours =
                      [ float table.Columns.Count
                        float table.Rows
                        defaultArg (List.tryHead index) nan
                        defaultArg (List.tryLast index) nan
                        float (List.filter Double.IsNaN all).Length
                        List.sum (List.filter Double.IsFinite all) ]
                  allNearOrNull
                      0.01
                      [ for name in [ "curves"; "rows"; "first_depth"; "last_depth"; "nulls"; "sum_non_null" ] ->
                            expected[name].Values[row] ]
                      ours
                  same (expected["depth_unit"].Text[row]) table.Columns[0].Unit
          }
          test "a short row is an error that names its line, wrapped or not" {
              let without (file: string) (value: string) () =
                  parse (File.ReadAllText(shared $"data/formats/las/{file}").Replace(value, ""))
              let line =
                  1
                  + (File.ReadAllLines(shared "data/formats/las/las30-comma-multisection.las")
                     |> Array.findIndex _.Contains("1.47E+12"))
              refuses [ $"line {line} has 14 values" ] (without "las30-comma-multisection.las" "1.47E+12,")
              refuses [ "wrapped row"; "36 values" ] (without "las12-wrapped.las" "2644.3650")
          }
          test "LAS 1.2 keeps its well values after the colon" {
              same "ANY ET AL OIL WELL #12" (Well.read (shared "data/formats/las/las12-basic.las")).Name
          }
          test "any delimiter, decimal mark, comment and line end gives the same numbers" {
              let head, rows = las[.. las.IndexOf "~A" + 2], las[las.IndexOf "~A" + 3 ..]

              for changed in
                  [ rows.Replace(' ', '\t')
                    rows.Replace(' ', ',')
                    rows.Replace('.', ',')
                    rows.Replace('.', ',').Replace(' ', ';')
                    rows.Replace("\n", " # note\n\n")
                    rows.Replace("-999.25", "****") ] do
                  for ending in [ "\n"; "\r\n"; "\r" ] do
                      allNearOrNull 0. (numbers (parse las)) (numbers (parse ((head + changed).Replace("\n", ending))))
          } ]
