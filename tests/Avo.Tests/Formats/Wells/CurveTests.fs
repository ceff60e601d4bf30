module Avo.Tests.CurveTests

open System.IO
open System.Text
open Avo
open Avo.Formats
open Expecto

let private pitfall (name: string) = sample $"pitfalls/{name}"

let private lasOf (curves: string) (title: string) (rows: string) =
    parse $"~V\nVERS. 2.0:\n~W\nNULL. -999.25:\n~C\n{curves.Replace('|', '\n')}\n~A {title}\n{rows.Replace('|', '\n')}"

let private wellOf (curves: string) (rows: string) = WellReader.From(lasOf curves "" rows)
let private speeds (well: Well) = [ well.Vp[0]; well.Vs[0] ]
let private soundSpeeds = [ 3048.; 304800. / 190. ]

[<Tests>]
let curves =
    testList
        "curves and their units"
        [ test "density and depth speak against a sonic in the wrong unit, which can be overridden" {
              for file, unit, vp in [ "las-us-m-as-us-ft.las", "us/m", 3048.; "las-us-ft-as-us-m.las", "us/ft", 2540. ] do
                  noted
                      [ "density (2300"; "depth (2004"; "against that unit"; $"--vp-unit {unit}" ]
                      (Well.read (pitfall file)).Notes
                  let overridden = Well.readWith (wellFile { vpCurve "DT" unit }) (pitfall file)
                  near 0.5 vp overridden.Vp[0]
                  noted [ $"--vs-unit {unit}" ] overridden.Notes
          }
          test "density doubts a usual velocity, but not salt or soft clay" {
              let notes (row: string) = (wellOf "DEPT.M :|DT.US/F :|DTS.US/F :|RHOB.G/C3 :" row).Notes
              noted [ "density (2600"; "5000 m/s" ] (notes "3000 200 360 2.6")
              for row in [ "3000 67 120 2.05"; "50 190 900 1.8" ] do
                  Expect.isFalse (notes row |> Seq.exists _.Contains("-unit")) row
          }
          test "a missing unit is found in a description or a comment, or from the density" {
              near 1e-9 (1e6 / 170.) (wellOf "DEPT.M :|DT. : Sonic (us/m)" "1 170").Vp[0]
              near 1e-9 (304800. / 170.) (WellReader.From(parse "# DT in us/ft\ndepth_m,dt\n1,170")).Vp[0]
              near 1e-9 (1e6 / 170.) (wellOf "DEPT.M :|DT. :|RHOB.G/C3 :" "1 170 2.7").Vp[0]
          }
          test "shear is told from P by its suffix, its description or its speed" {
              for file in [ "las-dt-suffix.las"; "las-dipole-dt1.las" ] do
                  let well = Well.read (pitfall file)
                  allNear 1e-9 soundSpeeds (speeds well)
                  noted [ "taken as shear" ] well.Notes

              for curves in
                  [ "DT_A.US/F : Shear slowness|DT_B.US/F :"
                    "X1.US/F : Delta-T shear|X2.US/F : Delta-T compressional"
                    "DT1.US/F :|DT2.US/F :" ] do
                  allNear 1e-9 soundSpeeds (speeds (wellOf $"DEPT.M :|{curves}" "1 190 100"))

              allNearOrNull 1e-9 [ 3048.; nan ] (speeds (wellOf "DEPT.M :|DT_ST.US/F :|DT_ED.US/F :" "1 220 100"))
          }
          test "runs are spliced, each in its own unit, unless one is named" {
              let well = Well.read (pitfall "las-two-runs.las")
              allNear 1e-9 (List.replicate 3 3048. @ List.replicate 5 (304800. / 90.)) well.Vp
              noted [ "spliced"; "DT:2"; "5 rows" ] well.Notes
              allNear
                  1e-9
                  [ 3048.; 4000. ]
                  (wellOf "DEPT.M :|DT_R1.US/F :|DT_R2.US/M :" "1 100 -999.25|2 -999.25 250").Vp
              allNearOrNull
                  0.
                  [ nan ]
                  [ (Well.readWith (wellFile { vpCurve "DT" }) (pitfall "las-two-runs.las")).Vp[7] ]
          }
          test "Cyrillic units are read in UTF-8 and in the code pages of Windows and DOS" {
              Encoding.RegisterProvider CodePagesEncodingProvider.Instance
              for page in [ 65001; 1251; 866 ] do
                  let bytes = Encoding.GetEncoding(page).GetBytes(File.ReadAllText(pitfall "las-cyrillic.las"))
                  let well = WellReader.From(Table.Parse(bytes, "t"))
                  allNear
                      1e-9
                      [ 1000.; 1e6 / 330.; 1e6 / 620.; 2300. ]
                      [ well.Depth[0]; yield! speeds well; well.Rho[0] ]
          }
          test "undeclared markers are nulls in the elastic logs" {
              for marker in [ "9999"; "999.25"; "1e30"; "-32768"; "-9999.9" ] do
                  let well = wellOf "DEPT.M :|DT.US/F :" $"1 100|2 {marker}|3 {marker}"
                  allNearOrNull 1e-9 [ 3048.; nan; nan ] well.Vp
                  noted [ "null" ] well.Notes
          }
          test "a LAS header that contradicts itself is reported" {
              noted
                  [ "STRT is in ft"; "DEPT is in m"; "--depth-unit ft" ]
                  (Table.read (pitfall "las-strt-feet.las")).Notes
              let notes title = (lasOf "DEPT.M :|DT.US/F :|DTS.US/F :" title "1 100 190").Notes
              noted [ "DTS where ~C has DT,"; "DT where ~C has DTS" ] (notes "DEPT DTS DT")
              noted [ "GR where ~C has DTS" ] (notes "\nDEPT DT GR")
              Expect.isEmpty [ yield! notes "DEPTH DT DTS"; yield! notes "Log data section" ] "notes"
          }
          test "in LAS 3.0 the data name their definition" {
              let table = Table.read (pitfall "las3-core-first.las")
              same [ "DEPT"; "DT"; "RHOB" ] [ for column in table.Columns -> column.Name ]
              allNear 0. [ 323.4; 324.4 ] table["DT"].Values
              let renamed = File.ReadAllText(pitfall "las3-core-first.las").Replace("Log_Definition", "Main_Definition")
              allNear 0. [ 323.4; 324.4 ] (parse renamed).["DT"].Values
          } ]
