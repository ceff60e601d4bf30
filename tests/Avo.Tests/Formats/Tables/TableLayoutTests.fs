module Avo.Tests.TableLayoutTests

open System
open System.IO
open System.Text
open Avo
open Avo.Core.Numerics
open Avo.Formats
open Avo.Tests.Generate
open Avo.Tests.Tables
open Expecto

let private pitfall (name: string) = sample $"pitfalls/{name}"
let private names (table: Table) = [ for column in table.Columns -> column.Name ]
let private units (table: Table) = [ for column in table.Columns -> column.Unit ]

let private savedAs (name: string) (table: Table) (check: string -> Table -> unit) =
    inFolder (fun path ->
        Table.save (path name) table
        check (File.ReadAllText(path name)) (Table.read (path name)))

/// A workbook with one of its XML parts changed.
let private edited (part: string) (change: string -> string) (workbook: byte[]) =
    use bytes = new MemoryStream()
    bytes.Write workbook

    using (new Compression.ZipArchive(bytes, Compression.ZipArchiveMode.Update, true)) (fun zip ->
        let xml = using (new StreamReader(zip.GetEntry(part).Open())) _.ReadToEnd()
        zip.GetEntry(part).Delete()
        use entry = zip.CreateEntry(part).Open()
        entry.Write(Encoding.UTF8.GetBytes(change xml)))

    bytes.ToArray()

[<Tests>]
let layouts =
    testList
        "tables: layouts"
        [ test "a header block names the columns, its quoted cells are text, and -999 is its null" {
              let table =
                  parse (
                      "# Unit in depth: m\nVERSION 2\nBEGIN HEADER\nZ\nTWT picked\nSurface\nWell\nFLOAT,Dip\nEND HEADER\n"
                      + "-999 -999 \"Top A, upper\" \"15\" 3\n-1100 1200 \"OWC\" \"15\" -999\n"
                  )
              same [ "Z"; "TWT picked"; "Surface"; "Well"; "Dip" ] (names table)
              same [ "Top A, upper"; "OWC"; "15"; "15" ] [ yield! table["Surface"].Text; yield! table["Well"].Text ]
              allNearOrNull 0. [ -999.; -1100.; nan; 1200.; 3.; nan ] (numbers table)
              same [ "Unit in depth: m"; "VERSION 2"; "BEGIN HEADER" ] (List.take 3 (List.ofSeq table.Comments))
          }
          test "titles, comments and footers are kept in order, and are not taken for names" {
              let table =
                  parse "Depths below sea level in metres\n# times from logs\n0 0 1\n// later\n470 520 2\nThe end\n"
              same [ "column 1"; "column 2"; "column 3" ] (names table)
              same
                  [ "Depths below sea level in metres"; "times from logs"; "later"; "The end" ]
                  (List.ofSeq table.Comments)
              same
                  [ "Depths are TVDSS" ]
                  (List.ofSeq (parse (las.Replace("~A", "~Other\n# Depths are TVDSS\n~A"))).Comments)
          }
          test "a heading may stand between rules, or have spaces where the data have tabs" {
              same [ "MD"; "X"; "TVD" ] (names (parse "# WELL NAME: A1\n#====\n  MD  X  TVD\n#====\n0 5 0\n9 5 9\n"))
              same [ "UTM EAST"; "Azimuth"; "Dogleg" ] (names (parse "UTM EAST\tAzimuth   Dogleg\n5\t0\t0\n5\t90\t1\n"))
          }
          test "labels that start with # or % are data, and rows that are commented out are reported" {
              let table = Table.read (pitfall "hash-rows.csv")
              same [ "A"; "#2"; "% 10 gas"; "C" ] (List.ofSeq table["sample"].Text)
              allNear 0. [ 10.; 20.; 25.; 30. ] table["angle_deg"].Values
              savedAs "t.csv" table (fun _ again -> same 4 again.Rows)
              same [ "#1"; "#2" ] (List.ofSeq (parse "sample,vp\n#1,3000\n#2,3100\n").["sample"].Text)

              let commented = parse "depth,vp\n1,3000\n#2,9999\n3,3100\n"
              allNear 0. [ 1.; 3.; 3000.; 3100. ] (numbers commented)
              noted [ "commented out: line 3" ] commented.Notes
          }
          test "a word among numbers is a null, with its place, but a name among numbered wells is not" {
              let table = parse "well,vp\n1,2400\n2,ERR\nA,2500\n"
              allNearOrNull 0. [ 2400.; nan; 2500. ] table["vp"].Values
              noted [ "\"vp\" holds \"ERR\""; "line 3" ] table.Notes
              same [ "1"; "2"; "A" ] (List.ofSeq table["well"].Text)

              let log = parse (las.Replace("2.3\n", "ERR\n"))
              allNearOrNull 0. [ 2.25; nan; 2.4 ] log["RHOB"].Values
              noted [ "\"RHOB\" holds \"ERR\""; "line 13" ] log.Notes
          }
          test "full-width digits are digits" { allNear 0. [ 1500.5; 2. ] (numbers (parse "z\n１５００．５\n2")) }
          test "an undeclared null is reported, unless it lies among the measurements" {
              noted [ "9999 in gr"; "null" ] (parse "z,gr\n1,80\n2,9999\n3,90").Notes
              Expect.isEmpty (parse "z,v\n-998,9500\n-999,9999\n-1000,10100").Notes "notes"
          }
          test "formulas with no stored values are reported" {
              let table = Table.read (pitfall "formulas.xlsx")
              noted [ "No values are stored for 5 formulas"; "C2" ] table.Notes
              allNear 0. [ 3000.; 3001.; 3002.; 3003.; 3004. ] table["vp_m_s"].Values
          }
          test "a formatted cell far away adds no rows, and a hidden sheet is read only on request" {
              let workbook = File.ReadAllBytes(pitfall "stray-format.xlsx")
              same 5 (Table.Parse(workbook, "t")).Rows

              let hideFirst (xml: string) = xml.Replace("\"1\" state=\"visible\"", "\"1\" state=\"hidden\"")
              let putNumber (xml: string) = xml.Replace("t=\"inlineStr\"><is><t>x</t></is>", "><v>7</v>")
              let hidden = workbook |> edited "xl/workbook.xml" hideFirst |> edited "xl/worksheets/sheet2.xml" putNumber
              let table = Table.Parse(hidden, "t")
              allNear 0. [ 7. ] (numbers table)
              noted [ "logs (hidden)" ] table.Notes
              same 5 (Table.Parse(hidden, "t", tableFile { sheet "logs" })).Rows
          }
          test "a table longer than the rows that show its layout is read to its footer" {
              let rows = String.concat "" [ for i in 1..30_000 -> $"{i};né {i};{i},5\n" ]
              let table = parse $"depth;name;vp\n{rows}Total;;7\n"
              allNear 0. [ for i in 1..30_000 -> float i + 0.5 ] table["vp"].Values
              same "né 30000" (Seq.last table["name"].Text)
              mentions [ "line 30001" ] (table.Where 29_999)
          } ]

[<Tests>]
let writing =
    testList
        "tables: units that are written"
        [ test "a log in feet is still in feet after it is saved as CSV" {
              savedAs "t.csv" (Table.read (pitfall "feet.las")) (fun _ again ->
                  same [ "DEPT"; "DT"; "RHOB" ] (names again)
                  near 1e-9 1524. (WellReader.From again).Depth[0])
          }
          test "coefficients keep a row of units, and give the same again" {
              let results = CoefficientTable.compute (Table.read (pitfall "coef-units-row.csv"))
              savedAs "t.csv" results (fun text again ->
                  mentions [ "vp1 (km/s)"; "angle (rad),rpp_re," ] text
                  allNear 0. (numbers results) (numbers (CoefficientTable.compute again)))
          }
          test "a unit in a column's name is the unit of its LAS curve" {
              savedAs
                  "t.las"
                  (Table.ofColumns [ "DEPT (m)", [ 1. ]; "VP (m/s)", [ 2000. ]; "K [mD]", [ 5. ] ])
                  (fun _ again ->
                      same [ "DEPT"; "VP"; "K" ] (names again)
                      same [ "M"; "M/S"; "mD" ] (units again))
          }
          property
              "names, units and values survive any chain of CSV and LAS"
              (triple seed (oneOf [ "a.csv"; "a.las" ]) (oneOf [ "b.csv"; "b.las" ]))
              (fun (seed, first, second) ->
                  let random = RandomSource(int64 seed)
                  let pick (choices: string list) = choices[random.Next choices.Length]
                  let rows = 1 + random.Next 8
                  let column (i: int) =
                      let name = (pick [ "DEPT"; "vp"; "Rho_b"; "DT[2]"; "ГК"; "in" ]).Insert(1, string i)
                      let unit = pick [ ""; "m"; "FT"; ".1IN"; "us/ft"; "g/cm³"; "%"; "mD"; "1/(m.s)"; "мкс/м" ]
                      let value _ = if i > 0 && random.Next 5 = 0 then nan else 1000. * random.NextGaussian()
                      Column(name, Array.init rows value, Unit = unit)
                  let table = Table("t", List.init (2 + random.Next 4) column)

                  // LAS has the units that we know in capitals.
                  let capitals = units >> List.map _.ToUpperInvariant()
                  savedAs first table (fun _ once ->
                      savedAs second once (fun _ twice ->
                          same (names table) (names twice)
                          same (capitals table) (capitals twice)
                          allNearOrNull 0. (numbers table) (numbers twice)))) ]
