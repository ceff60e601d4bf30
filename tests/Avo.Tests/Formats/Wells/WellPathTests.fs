module Avo.Tests.WellPathTests

open System
open Avo
open Expecto
open FsCheck.FSharp

let private pitfall name = sample $"pitfalls/{name}"
let private pathIn name = WellPath.read (pitfall name)
let private pathOf text = WellPath.ofTable (parse text)

let private place (measured: float) path =
    let at = WellPath.positionAt (measured * 1.<m>) path
    [ float at.X; float at.Y; float at.Tvd ]

/// The trace of a well that is vertical to 1000 ft, and then builds to 60° eastwards. Its coordinates are metres.
let private petrelTrace =
    "# WELL TRACE FROM PETREL
# WELL NAME: A-1
# WELL HEAD X-COORDINATE: 500000.0 (m)
# WELL HEAD Y-COORDINATE: 6000000.0 (m)
# WELL DATUM (KB, Kelly bushing, from MSL): 100.0 (ft)
# MD AND TVD ARE REFERENCED (=0) AT WELL DATUM AND INCREASE DOWNWARDS
# DX DY ARE GIVEN IN GRID NORTH IN m-UNITS
# DEPTH (Z, tvd_z) GIVEN IN ft-UNITS
#==========
  MD X Y Z TVD DX DY AZIM_TN INCL DLS AZIM_GN
#==========
0 500000 6000000 100 0 0 0 95 0 0 90
1000 500000 6000000 -900 1000 0 0 95 0 0 90
4000 500436.594 6000000 -3380.980 3480.980 436.594 0 95 60 2 90"

let private surveys =
    let station = Gen.zip3 (Gen.choose (20, 400)) (Gen.choose (0, 80)) (Gen.choose (0, 359))

    Gen.listOfLength 5 station
    |> Gen.map (
        List.scan
            (fun (depth, _, _) (step, polar, azimuth) ->
                depth + float step * 1.<m>, float polar * 1.<deg>, float azimuth * 1.<deg>)
            (0.<m>, 0.<deg>, 0.<deg>)
    )
    |> Arb.fromGen

[<Tests>]
let paths =
    testList
        "well paths"
        [ test "between stations a path is on the arc, and past the last it keeps its direction" {
              let radius = 2000. / Math.PI
              near 0.005 450.16<m> (pathIn "path-quarter.csv" |> WellPath.verticalAt 500.<m>)
              allNear 1e-9 [ 0.; radius * (1. - sqrt 0.5); radius * sqrt 0.5 ] (place 500. (pathIn "path-quarter.csv"))
              near 0.005 786.48<m> (pathIn "path-plan.csv" |> WellPath.verticalAt 800.<m>)
              near 0.005 1246.20<m> (pathIn "path-plan.csv" |> WellPath.verticalAt 1600.<m>)
              refuses [ "never reaches" ] (fun () -> pathIn "path-quarter.csv" |> WellPath.measuredAt 700.<m>)
          }
          property "a path is as long as its measured depth, and measuredAt undoes verticalAt" surveys (fun survey ->
              let path = WellPath.ofSurvey survey

              for depth in 5. .. 97. .. 2100. do
                  // Over a centimetre, the tightest arc is longer than its chord by a part in ten million.
                  let step = List.map2 (-) (place (depth + 0.01) path) (place depth path)
                  near 1e-8 0.01 (sqrt (List.sumBy (fun x -> x * x) step))
                  near 1e-6 depth (float (WellPath.measuredAt (WellPath.verticalAt (depth * 1.<m>) path) path)))
          propertyOf 30 "a path reads back from its table" surveys (fun survey ->
              let path = WellPath.ofSurvey survey |> WellPath.withHead 4e5<m> 7e6<m>
              let again = WellPath.ofTable (WellPath.toTable path)

              for depth in 5. .. 97. .. 2100. do
                  allNear 1e-6 (place depth path) (place depth again))
          test "a path with no unit says so, and logs that show it to be in feet refuse it" {
              let path, well = pathIn "path-ft-nounit.csv", Well.read (pitfall "well.las")
              noted [ "metres were assumed" ] path.Notes
              refuses [ "seems to be in feet" ] (fun () -> WellPath.toVertical path well)
              let inFeet = pathOf ("# depths in ft\n" + IO.File.ReadAllText(pitfall "path-ft-nounit.csv"))
              near 0.05 1201.2<m> (WellPath.verticalAt 1500.<m> inFeet)
          }
          test "stations with a null angle are passed over by name" {
              for name, depths in [ "path-null-azimuth.csv", "1200 m, 1260 m"; "path-null-inc.csv", "at 1200 m." ] do
                  near 0.05 1201.2<m> (pathIn name |> WellPath.verticalAt 1500.<m>)
                  noted [ "passed over"; depths ] (pathIn name).Notes
          }
          test "an empty column of azimuths serves only a vertical well" {
              near 0. 900.<m> (pathOf "MD,INC,AZI\n0,0,\n500,0," |> WellPath.verticalAt 900.<m>)
              refuses [ "has no azimuth" ] (fun () -> pathOf "MD,INC,AZI\n0,0,\n500,0,\n900,30,")
          }
          test "with no headings, the numbers tell the order of the columns" {
              let swapped = pathIn "path-md-azi-inc-bare.txt"
              near 1e-9 500.<m> (WellPath.verticalAt 500.<m> swapped)
              noted [ "MD, azimuth, inclination" ] swapped.Notes
              noted [ "MD, inclination, azimuth" ] (pathOf "0 0 40\n500 10 40").Notes
              refuses [ "Add a line of headings" ] (fun () -> pathOf "500000 6000000 0\n500010 6000000 900")
          }
          test "negative TVD, TVDSS and a bare track are read, with the datum that they show" {
              for name in [ "path-negative-tvd.csv"; "path-xyz.txt" ] do
                  near 0.05 1201.2<m> (pathIn name |> WellPath.verticalAt 1500.<m>)

              allNear 1e-9 [ 500000.; 6000000.; 700. ] (place 700. (pathIn "path-bare.track"))
              same [ Some 30.<m>; Some 30.<m> ] (List.map (pathIn >> WellPath.kb) [ "path-xyz.txt"; "path-bare.track" ])
              refuses [ "For x and y" ] (fun () -> place 700. (pathIn "path-negative-tvd.csv"))
          }
          test "a ragged heading is read" {
              near 1e-9 977.46<m> (pathIn "path-ragged-heading.txt" |> WellPath.verticalAt 1000.<m>)
          }
          test "each angle has its own unit" {
              let mixed = pathOf "MD (m),INC (rad),AZI (deg)\n0,0,90\n1000,1.5707963267948966,90"
              allNear 1e-6 [ 2000. / Math.PI; 0.; 2000. / Math.PI ] (place 1000. mixed)
          }
          test "a Petrel trace has its depths in feet, its coordinates in metres, and arcs between" {
              let path, radius = pathOf petrelTrace, 914.4 / (Math.PI / 3.)
              near 1e-9 30.48<m> (WellPath.kb path).Value
              allNear 1e-3 [ 500000. + radius * (1. - sqrt 0.75); 6000000.; 304.8 + radius / 2. ] (place 762. path)
          }
          test "stations set side by side are all read" {
              let path = WellPath.read (shared "data/avo/poseidon-boreas-1/well-path.txt")
              allNear 1e-9 [ 0.; 513.73; 525.19; 536.85 ] (Array.map float (Array.take 4 (WellPath.stations path)))
          } ]
