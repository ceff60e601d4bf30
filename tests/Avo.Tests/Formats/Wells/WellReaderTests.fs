module Avo.Tests.WellReaderTests

open System
open Avo
open Avo.Formats
open Expecto

let private las (curves: string) (rows: string) =
    $"~V\nVERS. 2.0:\nWRAP. NO:\n~W\nNULL. -999.25:\nWELL. Test 1 : name\n~C\n{curves.Replace('|', '\n')}\n~A\n{rows.Replace('|', '\n')}"

let private wellOf text = WellReader.From(parse text)
let private first (well: Well) = [ well.Depth[0]; well.Vp[0]; well.Vs[0]; well.Rho[0] ]

[<Tests>]
let realWells =
    testList
        "real wells"
        [ test "every row of expected.csv is matched" {
              let expected = Table.read (shared "data/wells/expected.csv")

              for row, file in Seq.indexed expected["file"].Text do
                  let well = Well.read (shared $"data/wells/{file}")
                  let value name = expected[name].Values[row]
                  let complete =
                      [ 0 .. well.Count - 1 ]
                      |> List.filter (fun i -> not (Double.IsNaN(well.Vp[i] + well.Vs[i] + well.Rho[i])))
                  let averaged =
                      if complete.IsEmpty then
                          [ 0 .. well.Count - 1 ] |> List.filter (fun i -> not (Double.IsNaN(well.Vp[i] + well.Rho[i])))
                      else
                          complete
                  let mean (log: Collections.Generic.IReadOnlyList<float>) =
                      averaged |> List.averageBy (fun i -> log[i])

                  allNearOrNull
                      6e-4
                      (List.map
                          value
                          [ "samples"
                            "first_depth_m"
                            "last_depth_m"
                            "complete_samples"
                            "samples_in_means"
                            "mean_vp_m_s"
                            "mean_vs_m_s"
                            "mean_density_kg_m3" ])
                      [ float well.Count
                        well.Depth[0]
                        Seq.last well.Depth
                        float complete.Length
                        float averaged.Length
                        mean well.Vp
                        mean well.Vs
                        mean well.Rho ]

                  noted
                      [ $"""vp from {expected["vp_curve"].Text[row]} """
                        $"""density from {expected["density_curve"].Text[row]} """ ]
                      well.Notes
          }
          test "a well with no shear log names its curves and a way out, and its bad samples spread no NaN" {
              let well = Well.read (shared "data/wells/panuke-b-90.las")
              refuses [ "no shear log"; "DT, GR, ILD"; "--vp-vs" ] (fun () -> Well.toModel well)
              noted [ "Set aside as impossible" ] (well.Remarks())
              let gather =
                  well
                  |> Well.withVpVs 2.
                  |> Well.toModel
                  |> Synthetic.angleGather Exact PP (Wavelet.ricker 25.<Hz>) [ 30.<deg> ]
              Expect.all gather.Traces[0] Double.IsFinite "every sample"
          }
          test "the last row of QSI is set aside, and the gap in FORCE is reported" {
              noted [ "1 sample, at 2640.53 m" ] ((Well.read (shared "data/wells/qsi-well-2.las")).Remarks())
              noted [ "1643.52–1653.4 m" ] (Well.toModel (Well.read (shared "data/wells/force-25_11-24.las"))).Notes
          } ]

[<Tests>]
let units =
    testList
        "well units"
        [ test "unit spellings are understood in any case" {
              for spell in [ id; (fun (text: string) -> text.ToLowerInvariant()) ] do
                  for depth, size in [ "F", 3048.; "FT", 3048.; "FEET", 3048.; ".1IN", 25.4; "M", 10000. ] do
                      for sonic, vp in [ "US/F", 1524.; "USEC/F", 1524.; "US/M", 5000. ] do
                          for density, number in [ "K/M3", "2200"; "G/C3", "2.2"; "G/CC", "2.2" ] do
                              let well =
                                  wellOf (
                                      las
                                          (spell $"DEPT.{depth} :|DT.{sonic} :|DTS.{sonic} :|RHOB.{density} :")
                                          $"10000 200 400 {number}"
                                  )
                              allNearOrNull 1e-9 [ size; vp; vp / 2.; 2200. ] (first well)

              same 3048. (wellOf (las "DEPT.FT :" "10000")).Depth[0]
          }
          test "a label that the numbers contradict is refused, and can be overridden" {
              let table = parse (las "DEPT.M :|VP.KM/S :" "1 120|2 121")
              refuses [ "looks like slowness"; "--vp-unit" ] (fun () -> WellReader.From table)
              near 1e-9 2540. (WellReader.From(table, WellOptions(VpUnit = "us/ft"))).Vp[0]
          }
          test "missing units are inferred only beyond doubt, and reported" {
              let well = wellOf "depth,vp,vs,rho\n1,3.1,1.5,2.3\n2,3.1,1.5,2.3"
              allNearOrNull 1e-9 [ 1.; 3100.; 1500.; 2300. ] (first well)
              noted [ "can only be km/s"; "can only be g/cm3"; "taken to be in metres" ] well.Notes
              refuses [ "us/ft or us/m" ] (fun () -> wellOf "depth_m,dt\n1,170\n2,171")
              refuses [ "--depth-unit" ] (fun () -> wellOf "depth,vp (ft/s)\n1,9000\n2,9100")
          }
          test "the user's choice of curve wins, and a wrong name lists the right ones" {
              let table = parse (las "DEPT.M :|DT.US/F :|MINE.M/S :" "1 100 2500")
              near 0. 2500. (WellReader.From(table, WellOptions(Vp = "mine"))).Vp[0]
              refuses [ "DEPT, DT, MINE" ] (fun () -> WellReader.From(table, WellOptions(Vs = "DTS")))
          }
          test "a vertical section named VS, a ratio and an empty curve are not taken for logs" {
              let well = wellOf (las "DEPT.M :|VS.F :|VP_VS. :|DTC.US/F :|DT.US/F :" "1 1500 1.9 -999.25 100")
              allNearOrNull 1e-9 [ 1.; 3048.; nan; nan ] (first well)
          }
          test "descending depth is turned over" {
              allNearOrNull 1e-9 [ 2000.; 3000. ] (wellOf (las "DEPT.M :|VP.M/S :" "2 3000|1 2000")).Vp
          }
          test "a missing file is named" {
              refuses [ "nowhere.las"; "does not exist" ] (fun () -> Well.read "nowhere.las")
          } ]
