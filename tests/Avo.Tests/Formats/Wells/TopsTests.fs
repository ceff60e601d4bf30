module Avo.Tests.TopsTests

open System.IO
open Avo
open Expecto

let private pitfall name = sample $"pitfalls/{name}"

let private petrel =
    "# Petrel well tops\n# Unit in X and Y direction: m\n# Unit in depth: ft\nVERSION 2\nBEGIN HEADER\n"
    + "X\nY\nZ\nTWT picked\nMD\nType\nSurface\nWell\nEND HEADER\n"
    + "500000 6000000 -4900 -999 5000 Horizon \"Base\" \"A-1\"\n"
    + "500000 6000000 -2400 -999 2500 Horizon \"Top Upper Sand\" \"A-1\"\n"
    + "501000 6000000 -3200 -999 3400 Horizon \"Top Upper Sand\" \"B 2\"\n"

let private matches (expected: (string * float) list) (found: (string * float<'U>) list) =
    same (List.map fst expected) (List.map fst found)
    allNear 1e-9 (List.map snd expected) (List.map (snd >> float) found)

[<Tests>]
let tops =
    testList
        "tops"
        [ for layout, text in
              [ "Petrel's export", petrel
                "OpendTect's markers", "762 Top Upper Sand\n1524 Base\n"
                "markers with tabs", "762\tTop Upper Sand\n1524\tBase\n"
                "markers of several wells", "A-1 762 Top Upper Sand\nA-1 1524 Base\nB-2 900 Base\n"
                "names first, under a heading", "Name MD(ft)\nTop Upper Sand 2500\nBase 5000\n"
                "a sheet that names a well once",
                "Well,Formation,Top (m)\nA-1,Top Upper Sand,762\n,Base,1524\nB,Base,9\n" ] do
              test $"{layout}: read, and known for tops" {
                  inFolder (fun path ->
                      File.WriteAllText(path "tops.txt", text)
                      let found = Tops.readWith (wellFile { wellName "A-1" }) (path "tops.txt")
                      matches [ "Top Upper Sand", 762.; "Base", 1524. ] (Tops.depths found)
                      same WellFileKind.Tops (WellFile.kind (WellFile.readTable (TableSettings()) (path "tops.txt"))))
              }
          test "a number that ends a name is not a depth" {
              inFolder (fun path ->
                  File.WriteAllText(path "tops.txt", "Sand 1 1000\nSand 2 1200.5\n")
                  matches [ "Sand 1", 1000.; "Sand 2", 1200.5 ] (Tops.depths (Tops.read (path "tops.txt"))))
          }
          test "a row of totals is no top" {
              let found = Tops.ofTable (parse "Formation,MD (m)\nA,100\nB,200\nTotal,300")
              matches [ "A", 100.; "B", 200. ] (Tops.depths found)
          }
          test "several wells are asked about, and a wrong name lists the right ones" {
              refuses [ "A-1, B 2"; "--well NAME" ] (fun () -> Tops.ofTable (parse petrel))
              refuses [ "Hugin" ] (fun () ->
                  Tops.create DepthKind.Measured [ "Hugin", 1.<m> ] |> Tops.depthOf "Heather")
          }
          test "tops are converted to the depths of logs, and to time" {
              let subsea = Tops.ofTable (parse "Formation,Z (m)\nShallow,-756.48\nDeep,-5000")
              let well, path = Well.read (pitfall "well.las"), WellPath.read (pitfall "path-plan.csv")
              refuses [ "the tops"; "--kb" ] (fun () -> Tops.onLogs well (Some path) subsea)
              near 0.005 800.<m> (Tops.onLogs (Well.withKb 30.<m> well) (Some path) subsea |> Tops.depthOf "shallow")
              let shots = Checkshot.read (pitfall "cs-tvdss.csv")
              matches [ "Shallow", 0.52 + 0.48 * 286.48 / 500. ] (Tops.times shots None subsea)
          }
          test "tops read back from their table" {
              let found = Tops.ofTable (parse "# KB: 25 m\nMarker,TVD (ft)\nA,1000\nB,2000")
              let again = Tops.ofTable (Tops.toTable found)
              same (Tops.depths found, DepthKind.Vertical, 25.) (Tops.depths again, again.DepthKind, again.Kb.Value)
          }
          test "the kind of a file is told, and is logs when in doubt" {
              for file in Directory.GetFiles(sample "pitfalls", "cs*") do
                  same WellFileKind.Checkshot (WellFile.kind (Table.read file))

              for file in Directory.GetFiles(sample "pitfalls", "path-*") do
                  same WellFileKind.Path (WellFile.kind (Table.read file))

              for text in
                  [ "MD,TVD,GR\n1,1,50\n2,2,60"
                    "MD,TWT,DT\n1,1,100\n2,2,100"
                    "MD,Zone,GR\n1,A,50\n2,A,60\n3,A,55"
                    "1000 50\n1001 60" ] do
                  same WellFileKind.Logs (WellFile.kind (parse text))
          } ]
