module Avo.Tests.HorizonTests

open System.IO
open System.Text
open Avo
open Avo.Formats
open Expecto

let private named (name: string) (text: string) = HorizonReader.Parse(Encoding.UTF8.GetBytes text, name)
let private horizon = named "top.txt"
let private times (text: string) = [ for pick in Horizon.times (horizon text) -> float pick.Value ]

let private placed (picks: MapPick<'U>[]) =
    [ for pick in Array.sortBy (fun (pick: MapPick<'U>) -> pick.Place) picks do
          let x, y = pick.Place.Value
          yield! [ float x; float y; float pick.Value ] ]

/// Three columns and two rows, 25 m by 50 m, with a hole in the north-east corner.
let private surface =
    [ 500_000., 6_000_000., 2010.5
      500_000., 6_000_050., 2040.
      500_025., 6_000_000., 2020.
      500_025., 6_000_050., 2050.
      500_050., 6_000_000., 2030. ]

let private rows (write: int -> int -> float -> float -> float -> string) =
    [ for x, y, time in surface -> write (int ((y - 6e6) / 50.) + 100) (int ((x - 5e5) / 25.) + 300) x y time ]
    |> String.concat "\n"

let private zmap =
    "! from a mapping program\n@top HEADER, GRID, 4\n12, 1E+30, , 2, 1\n2, 3, 500000, 500050, 6000000, 6000050\n0, 0, 0\n@\n"
    + "2040.00 2010.50\n2050.00 2020.00\n1E+30 2030.00\n"

let private irap (rotation: float) =
    $"-996 2 25 50\n500000 500050 6000000 6000050\n3 {rotation} 500000 6000000\n0 0 0 0 0 0 0\n"
    + "2010.5 2020 2030 2040 2050 9999900.0000\n"

let private layouts =
    [ "XYZ", rows (fun _ _ x y t -> $"{x} {y} {t}")
      "headed", "Easting;Northing;TWT [s]\n" + rows (fun _ _ x y t -> $"{x};{y};{t / 1000.}".Replace('.', ','))
      "bins first", rows (fun il xl x y t -> $"{il}\t{xl}\t{x}\t{y}\t{t}")
      "bins last, negative", rows (fun il xl x y t -> $"{x} {y} {il} {xl} {-t}")
      "one-way", "x,y,OWT (ms)\n" + rows (fun _ _ x y t -> $"{x},{y},{t / 2.}")
      "Charisma", rows (fun il xl x y t -> $"INLINE : {il} XLINE : {xl} {x} {y} {t}")
      "OpenWorks",
      "@File_Version: 4\n#Horizon_name____-> Top\n#Horizon_data_domain__-> TIME\n#Export_Z_Unit__-> ms\n"
      + rows (fun il xl x y t -> $"{il}.0 {xl}.0 {x} {y} {t}")
      + "\nEOB\n"
      "ZMAP", zmap
      "IRAP classic", irap 0. ]

[<Tests>]
let horizons =
    testList
        "horizon files"
        [ for name, text in layouts do
              test $"{name} gives the same surface, however it was saved" {
                  let expected =
                      [ for x, y, time in surface do
                            yield! [ x; y; time / 1000. ] ]
                  let windows =
                      Array.append
                          (Encoding.Unicode.GetPreamble())
                          (Encoding.Unicode.GetBytes(text.Replace("\n", "\r\n")))
                  allNear 1e-9 expected (placed (Horizon.times (horizon text)))
                  allNear 1e-9 expected (placed (Horizon.times (HorizonReader.Parse(windows, "top.txt"))))
              }
          test "an IRAP grid turns anticlockwise about its origin" {
              let picks = Horizon.times (horizon (irap 90.))
              let at (time: float<s>) = picks |> Array.find (fun pick -> pick.Value = time) |> Array.singleton |> placed
              allNear 1e-6 [ 500_000.; 6_000_050.; 2.03 ] (at 2.03<s>)
              allNear 1e-6 [ 499_950.; 6_000_000.; 2.04 ] (at 2.04<s>)
          }
          test "nulls and zeros are holes, and are counted" {
              let top =
                  horizon "1 1 2000\n1 2 -999.25\n1 3 2010\n2 1 0\n2 2 1e30\n2 3 2030\n3 1 2000\n3 2 2005\n3 3 9999\n"
              same [ 2.; 2.01; 2.03; 2.; 2.005 ] [ for pick in Horizon.times top -> float pick.Value ]
              same 4L top.EmptyBins
              noted [ "4 nulls"; "inline, crossline"; "two-way times in ms" ] top.Notes
          }
          test "a usual null among values like it is a value" {
              same [ 0.99; 0.999; 1.01 ] (times "il xl twt\n1 1 -990\n1 2 -999\n1 3 -1010\n")
          }
          test "headings, comments, the name and the user can each say that it is depth" {
              let xyz = "500000 6000000 1000\n500025 6000000 1000\n"
              let depth (found: HorizonMap) = (Horizon.depths found).[0].Value
              near 1e-9 304.8<m> (depth (horizon ("x y z(ft)\n" + xyz)))
              near 1e-9 304.8<m> (depth (horizon ("# Depth in feet\n" + xyz)))
              near 1e-9 1000.<m> (depth (named "top_tvdss.xyz" xyz))

              inFolder (fun path ->
                  File.WriteAllText(path "top.xyz", xyz)
                  let given =
                      Horizon.readWith
                          (horizonFile {
                              pickUnit "m"
                              mapUnit "ft"
                          })
                          (path "top.xyz")
                  allNear 1e-6 [ 152_400.; 1_828_800.; 1000. ] (placed (Horizon.depths given) |> List.take 3)
                  refuses [ "top is in depth" ] (fun () -> Horizon.times given))
          }
          test "what cannot be one horizon is refused by name" {
              refuses [ "same place"; "of its own" ] (fun () -> horizon "1 1 2000\n1 2 2000\n1 1 2400\n1 2 2400\n")
              refuses [ "5 values"; "3 columns of 2 rows" ] (fun () -> horizon ((irap 0.).Replace(" 2050 ", " ")))
              refuses [ "line 2" ] (fun () -> horizon "INLINE : 1 XLINE : 1 5 6 2000\nINLINE : 1 XLINE : 2 5 6\n")
              refuses [ "--unit" ] (fun () -> horizon "il xl twt_s\n1 1 2000\n1 2 2010\n")
              refuses [ "no headings" ] (fun () -> horizon "1 2 3 4 5 6\n1 3 3 4 5 7\n")
          }
          test "what we write is read back the same" {
              inFolder (fun path ->
                  for _, text in layouts do
                      Table.save (path "top.csv") (Horizon.toTable (horizon text))
                      same (Horizon.times (horizon text)) (Horizon.times (Horizon.read (path "top.csv"))))
          }
          test "exports of RMS and OpenWorks, and a list of bins, are read" {
              let read (name: string) = Horizon.read (shared $"data/formats/horizons/{name}")
              same 17 (read "grid.zmap").Points.Count
              same 2578 (Horizon.depths (read "openworks.dat")).Length
              noted [ "least and greatest values leave out" ] (read "openworks.dat").Notes
              let first = (Horizon.times (read "top-heimdal.txt"))[0]
              same (Some(1300., 1500.), 2.0849<s>) (first.Bin, first.Value)
          }
          property "a damaged horizon is read or refused, and never crashes" Generate.seed (fun seed ->
              let bytes = Encoding.UTF8.GetBytes(snd layouts[abs (seed % layouts.Length)])
              survives (fun () -> string (HorizonReader.Parse(damaged seed bytes, "top.txt")))) ]
