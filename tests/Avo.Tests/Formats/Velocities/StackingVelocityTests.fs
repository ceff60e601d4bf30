module Avo.Tests.StackingVelocityTests

open System.IO
open Avo
open Expecto

let private reading (read: string -> StackingVelocities) (bytes: byte[]) =
    let path = Path.GetTempFileName()

    try
        File.WriteAllBytes(path, bytes)
        read path
    finally
        File.Delete path

let private velocities (text: string) = reading StackingVelocities.read (System.Text.Encoding.UTF8.GetBytes text)
let private flat (picks: (float<s> * float<m / s>) list) =
    [ for time, velocity in picks do
          yield! [ float time; float velocity ] ]

let private layouts =
    [ "a table", "cdp,t0_s,vrms_m_s\n100,0.5,1524\n100,1,2286\n200,0.6,1524\n200,1.2,3048\n"
      "a table in feet", "CMP;TWT (ms);Vstack (ft/s)\n100;500;5000\n;1000;7500\n200;1200;10000\n;600;5000\n"
      "a bare table", "100 500 1524\n100 1000 2286\n200 600 1524\n200 1200 3048\n"
      "HANDVEL cards", "* line 7\nHANDVEL 100\n500 1524 1000 2286\nHANDVEL 200\n600 1524\n1200 3048\n"
      "VELF cards", "SPNT 100\nVELF 100 500 5000 1000 7500\nSPNT 200\nVELF 600 5000 1200 10000\n"
      "Seismic Unix lists", "cdp=100,200\ntnmo=0.5,1 vnmo=1524,2286\ntnmo=0.6,1.2\nvnmo=1524,3048\n" ]

[<Tests>]
let stackingVelocities =
    testList
        "stacking velocity files"
        [ for name, text in layouts do
              test $"{name} gives the same picks" {
                  let found = velocities text
                  same [ 0, 100; 0, 200 ] (StackingVelocities.bins found)
                  allNear 1e-9 [ 0.5; 1524.; 1.; 2286. ] (flat (StackingVelocities.near (0, 120) found))
                  allNear 1e-9 [ 0.6; 1524.; 1.2; 3048. ] (flat (StackingVelocities.near (0, 160) found))
              }
          test "interval velocities are those of the layers that made the picks" {
              let rms = sqrt ((2000. ** 2. * 1. + 3000. ** 2. * 0.5) / 1.5)
              let found = velocities $"inline xline twt vrms\n5 7 1 2000\n5 7 1.5 {rms}\n"
              allNear 1e-6 [ 1.; 2000.; 1.5; 3000. ] (flat (StackingVelocities.intervalsNear (5, 7) found))
          }
          test "assumed units are said, and can be given" {
              let bytes = "HANDVEL 1\n500 4800 900 5200\n"B
              noted [ "in ms"; "in ft/s" ] (reading StackingVelocities.read bytes).Notes
              let given = reading (StackingVelocities.readIn "m/s") bytes
              allNear 1e-9 [ 0.5; 4800.; 0.9; 5200. ] (flat (StackingVelocities.near (0, 1) given))
          }
          test "what is no stacking velocity is refused or noted" {
              refuses [ "interval" ] (fun () ->
                  velocities "# Interval velocities\ncdp time vel\n1 500 1500\n1 900 2500\n")
              refuses [ "two velocities at 0.5 s" ] (fun () -> velocities "time vel\n500 1500\n500 1600\n")
              refuses [ "line 2" ] (fun () -> velocities "HANDVEL 1\n500 1500 900\n")
              noted [ "multiple" ] (velocities "t0 vrms\n1 3000\n1.1 1500\n").Notes
          }
          test "what we write is read back the same" {
              inFolder (fun path ->
                  let found = velocities (snd layouts[1])
                  Table.save (path "again.csv") (StackingVelocities.toTable found)
                  let again = StackingVelocities.read (path "again.csv")
                  same (StackingVelocities.near (0, 200) found) (StackingVelocities.near (0, 200) again))
          }
          property "damaged velocities are read or refused, and never crash" Generate.seed (fun seed ->
              let bytes = System.Text.Encoding.UTF8.GetBytes(snd layouts[abs (seed % layouts.Length)])
              survives (fun () -> string (reading StackingVelocities.read (damaged seed bytes)))) ]
