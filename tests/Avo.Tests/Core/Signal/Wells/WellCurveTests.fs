module Avo.Tests.WellCurveTests

open System.IO
open Avo
open Expecto

let private depths = [| for i in 0..100 -> 1000.<m> + 0.5<m> * float i |]
let private along (value: float -> float) = [| for z in depths -> value (float z - 1000.) |]
let private gammaAt (z: float) = 40.25 + z

let private marked =
    Well.ofCurves
        "A-1"
        depths
        [ "DT", "us/ft", along (fun z -> 100. + z / 10.)
          "DTS", "us/ft", along (fun z -> if z = 40. then nan else 200.)
          "RHOB", "g/cm3", along (fun _ -> 2.2)
          "GR", "gAPI", along gammaAt
          "CODE", "", along (fun z -> if z < 20.2 then 1. else 5.) ]
    |> Well.withKb 25.<m>
    |> Well.withHeader "FLD" "North: east"
    |> Well.withTops (Tops.create DepthKind.Measured [ "Sea bed", 100.<m>; "Upper Sand", 1010.<m>; "Shale", 1030.<m> ])
    |> Well.withZone "Pay" 1012.<m> 1020.<m>

let private savedAndRead (well: Well) (check: Well -> unit) =
    inFolder (fun file ->
        Well.save (file "well.las") well
        check (Well.read (file "well.las")))

let private sameCurves (expected: Well) (actual: Well) =
    same (Well.curves expected) (Well.curves actual)

    for name, _ in Well.curves expected do
        allNearOrNull 0. (Well.curve name expected) (Well.curve name actual)

let private readText (text: string) (check: Well -> unit) =
    inFolder (fun file ->
        File.WriteAllText(file "logs.csv", text)
        check (Well.read (file "logs.csv")))

let private toGas = RockPhysics.gassmann Mineral.quartz (fluidOf 2.7 1030.) (fluidOf 0.07 190.)

[<Tests>]
let curves =
    testList
        "a well's curves"
        [ for name, operation in
              [ "between", Well.between 1005.<m> 1035.<m>
                "despike", Well.despike 3.<m> 0.1
                "resampling finer", Well.resample 0.2<m>
                "backus", Well.backus 5.<m> >> fst
                "substitute", Well.substitute 1010.<m> 1020.<m> toGas
                "withVpVs", Well.withVpVs 2.
                "estimateDensity", Well.estimateDensity
                "withVp", (fun well -> Well.withVp (Well.vp well) well) ] do
              test $"curves, header, tops and zones go through {name} and back from LAS" {
                  savedAndRead (operation marked) (fun well ->
                      same (Well.curves marked) (Well.curves well)
                      allNear 1e-9 [ for z in Well.depths well -> gammaAt (float z - 1000.) ] (Well.curve "gr" well)
                      Expect.contains (Well.header well) ("FLD", "North: east") "the header"
                      same (Well.tops marked) (Well.tops well)
                      same [ "Pay", 1012.<m>, 1020.<m> ] (Well.zones well))
              }

          test "a coarser step averages a curve, and keeps codes whole" {
              let rough = marked |> Well.withCurve "X" "" (along (fun z -> if z % 1. = 0. then 0.25 else 0.75))
              let coarse = Well.resample 2.<m> rough |> Well.between 1002.<m> 1048.<m>
              allNear 1e-12 (Array.create coarse.Count 0.5) (Well.curve "X" coarse)
              same [| 1.; 5. |] (Array.distinct (Well.curve "CODE" (Well.resample 0.2<m> marked)))
          }

          test "nothing is interpolated across a null" {
              let holed = marked |> Well.withCurve "X" "" (along (fun z -> if z = 10. then nan else 0.5))
              let fine = Well.resample 0.25<m> holed |> Well.between 1009.5<m> 1010.5<m>
              allNearOrNull 0. [ 0.5; nan; nan; nan; 0.5 ] (Well.curve "X" fine)
          }

          test "tops and zones move with the depths" {
              let path = WellPath.create [ 0.<m>, 0.<m>; 2000.<m>, 1600.<m> ]

              savedAndRead (WellPath.convert DepthKind.Subsea (Some path) marked) (fun well ->
                  allNear 1e-9 [ 55.; 783.; 799. ] [ for _, z in Well.tops well -> float z ]
                  near 1e-9 784.6<m> (fst (Well.zone "pay" well))
                  sameCurves marked well)

              let shifted = marked.With(null, [| for z in depths -> float z + 3. |])
              allNear 1e-9 [ 103.; 1013.; 1033. ] [ for _, z in Well.tops shifted -> float z ]
          }

          test "a top names the zone down to the next" {
              same (1010.<m>, 1030.<m>) (Well.zone "upper sand" marked)
              same (1030.<m>, 1050.<m>) (Well.zone "Shale" marked)
              refuses [ "Chalk"; "Pay, Sea bed" ] (fun () -> Well.zone "Chalk" marked)
          }

          test "a saved well reads back its edited logs, and not the sonics that it carries" {
              let edited =
                  marked
                  |> Well.withCurve "VP" "km/s" (along (fun z -> if z < 5. then nan else 3.5))
                  |> Well.withCurve "VS" "m/s" (along (fun _ -> nan))
                  |> Well.withCurve "VP_2" "m/s" (along (fun _ -> 4000.))

              near 0. 3500.<m / s> (Array.last (Well.vp edited))
              savedAndRead edited (fun once -> savedAndRead once (sameCurves edited))

              inFolder (fun file ->
                  Well.save (file "a.las") edited
                  let names = [ for column in (Table.read (file "a.las")).Columns -> column.Name ]
                  same [ "DEPT"; "VP"; "VS"; "RHOB"; "DT"; "DTS"; "GR"; "CODE"; "VP_2" ] names
                  let sonic = Well.readWith (wellFile { vpCurve "DT" }) (file "a.las")
                  allNear 0. (Well.curve "VP" marked) (Well.curve "VP" sonic)
                  allNearOrNull 0. (Well.curve "VP" edited) (Well.curve "VP_FILE" sonic))
          }

          for name in [ "wells/force-25_11-24.las"; "avo/volve-15_9-19A/logs.csv" ] do
              test $"{name} is the same after saving" {
                  let whole = Well.read (shared $"data/{name}")
                  let middle = (Well.depths whole)[whole.Count / 2]
                  let well = Well.between middle (middle + 50.<m>) whole
                  same ((Table.read (shared $"data/{name}")).Columns.Count + 1) (Well.curves well).Length
                  savedAndRead well (sameCurves well)
              }

          test "rows are sorted with their curves, and text becomes codes" {
              readText "depth (m),vp (m/s),gr,rock\n3,3000,30,sand\n1,3100,-999.25,shale\n2,3200,20,\n" (fun well ->
                  allNearOrNull 0. [ nan; 20.; 30. ] (Well.curve "GR" well)
                  allNearOrNull 0. [ 0.; nan; 1. ] (Well.curve "rock" well)
                  same [ "shale"; "sand" ] (Well.curveLabels "rock" well))
          }

          test "a computed curve is null wherever one of its inputs is" {
              let flagged = marked |> Well.compute "SLOW" "" (fun at -> if at "DTS" > 150. then 1. else 0.)
              allNearOrNull 0. (along (fun z -> if z = 40. then nan else 1.)) (Well.curve "SLOW" flagged)
              Expect.isFalse (flagged |> Well.withoutCurve "slow" |> Well.hasCurve "SLOW") "dropped"
          }

          for unit, value, fraction in [ "%", 25., 0.25; "v/v", 25., 0.25; "", 0.25, 0.25; "PU", 0.25, 0.25 ] do
              test $"{value} in the unit '{unit}' is the fraction {fraction}" {
                  let well = marked |> Well.withCurve "PHI" unit (along (fun _ -> value))
                  near 1e-15 fraction (Array.head (Well.fraction "PHI" well))
              }

          test "mistakes are named" {
              refuses [ "no curve \"PHIT\""; "GR, CODE" ] (fun () -> Well.curve "PHIT" marked)
              refuses [ "2 values"; "101" ] (fun () -> Well.withCurve "X" "" [ 1.; 2. ] marked)
              refuses [ "GR (gAPI)"; "not a fraction" ] (fun () -> Well.fraction "GR" marked)
              refuses [ "unit of density" ] (fun () -> Well.withCurve "RHOB" "m/s" (along id) marked)
          } ]

[<Tests>]
let petrophysics =
    let first (name: string) (well: Well) = Array.head (Well.curve name well)

    testList
        "petrophysics"
        [ test "clay is linear in gamma ray between its lines" {
              let well = marked |> Petrophysics.clayFromGammaRay "VCL" "GR" (50.25, 70.25)
              allNear 1e-12 (along (fun z -> max 0. (min 1. ((z - 10.) / 20.)))) (Well.curve "VCL" well)
              noted [ "60 values beyond 0 or 1" ] (Well.notes well)
              let sand, shale = Petrophysics.gammaRayLines "GR" marked
              allNear 0.5 [ 42.75; 87.75 ] [ sand; shale ]
          }

          test "porosity follows from density" {
              let well = marked |> Petrophysics.porosityFromDensity "PHID" Mineral.quartz (fluidOf 2.2 1000.)
              near 1e-12 (450. / 1650.) (first "PHID" well)
          }

          test "Archie's law takes porosity in percent, and water as a value or a curve" {
              let constant name unit (value: float) = Well.withCurve name unit (along (fun _ -> value))
              let well = marked |> constant "PHI" "%" 20. |> constant "RT" "ohm.m" 20. |> constant "RW" "ohm.m" 0.05
              near
                  1e-12
                  0.25
                  (well |> Petrophysics.archie "SW" (WaterResistivity.Constant 0.05) "RT" "PHI" |> first "SW")
              let humble = Petrophysics.archieWith (0.62, 2.15, 1.8) "SW" (WaterResistivity.Curve "RW") "RT" "PHI" well
              near 1e-12 ((0.62 * 0.05 / (0.2 ** 2.15 * 20.)) ** (1. / 1.8)) (first "SW" humble)
              noted [ "PHI is in percent" ] (Well.notes humble)
          } ]
