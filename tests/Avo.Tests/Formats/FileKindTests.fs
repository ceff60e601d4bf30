module Avo.Tests.FileKindTests

open System.IO
open Avo
open Expecto

let private kindOf (path: string) =
    match Inspect.kindOfFile path with
    | FileKind.Table -> Inspect.kindOfTable (Table.read path)
    | kind -> kind

[<Tests>]
let kinds =
    testList
        "kinds of file"
        [ test "each sample is known by its content" {
              for name, kind in
                  [ "well.las", FileKind.Table
                    "gather.sgy", FileKind.Seismic
                    "cs.csv", FileKind.Checkshot
                    "cs-header-block.txt", FileKind.Checkshot
                    "path-plan.csv", FileKind.Path
                    "path-xyz.txt", FileKind.Path
                    "path-bare.track", FileKind.Path
                    "wavelet-from-zero.csv", FileKind.Wavelet
                    "coef-units-row.csv", FileKind.Table ] do
                  same (name, kind) (name, kindOf (sample $"pitfalls/{name}"))
          }
          test "so are horizons, stacking velocities and tops" {
              inFolder (fun path ->
                  for text, kind in
                      [ "1 1 2000\n1 2 1990\n2 1 2010\n2 2 2005\n", FileKind.Horizon
                        "INLINE : 1 XLINE : 1 5 6 2000\n", FileKind.Horizon
                        "inline xline time velocity\n1 1 500 1500\n1 1 900 1900\n", FileKind.Velocities
                        "HANDVEL 1\n500 1500\n", FileKind.Velocities
                        "name,md\nTop Chalk,1200\nBase Chalk,1500\n", FileKind.Tops
                        "MD TWT\n500 450\n1000 850\n", FileKind.Checkshot ] do
                      File.WriteAllText(path "file.txt", text)
                      same (text, kind) (text, kindOf (path "file.txt")))
          }
          test "units of version 1 beside a table are its own, and its headings stay bare" {
              inFolder (fun path ->
                  Table.read (sample "pitfalls/feet.las") |> Table.saveWithUnitsBeside (path "curves.csv")
                  Expect.stringStarts (File.ReadAllText(path "curves.csv")) "DEPT," "the headings"
                  near 1e-9 1524.<m> (Well.depths (Well.read (path "curves.csv"))).[0]
                  File.WriteAllText(path "curves.csv.units", "avo-units 1\r\nDEPT\tM\r\n")
                  near 1e-9 5000.<m> (Well.depths (Well.read (path "curves.csv"))).[0])
          } ]
