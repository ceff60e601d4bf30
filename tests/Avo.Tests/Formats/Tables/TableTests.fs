module Avo.Tests.TableTests

open System
open System.Globalization
open System.IO
open System.Text
open Avo
open Avo.Core.Numerics
open Avo.Formats
open Avo.Tests.Generate
open Avo.Tests.Tables
open Expecto

let private clean = "Depth (m),Vp (m/s),Rho (g/cm3)\n1500.5,2400.25,2.125\n1501,,2.31\n1501.5,2500,2.4\n"
let private elastic (table: Table) =
    let well = WellReader.From table
    [ yield! well.Depth; yield! well.Vp; yield! well.Rho ]

let private workbook (rows: string list list) =
    use bytes = new MemoryStream()
    let cell (text: string) =
        if Char.IsDigit text[0] then
            $"<c><v>{text}</v></c>"
        else
            $"<c t=\"inlineStr\"><is><t>{text}</t></is></c>"
    let main, relations =
        "http://schemas.openxmlformats.org/spreadsheetml/2006/main",
        "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
    let body =
        rows
        |> List.map (fun row -> $"""<row>{String.concat "" (List.map cell row)}</row>""")
        |> String.concat ""

    using (new Compression.ZipArchive(bytes, Compression.ZipArchiveMode.Create)) (fun zip ->
        for name, xml in
            [ "xl/workbook.xml",
              $"""<workbook xmlns="{main}" xmlns:r="{relations}"><sheets><sheet name="logs" sheetId="1" r:id="a"/></sheets></workbook>"""
              "xl/_rels/workbook.xml.rels",
              $"""<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships"><Relationship Id="a" Type="{relations}/worksheet" Target="worksheets/sheet1.xml"/></Relationships>"""
              "xl/worksheets/sheet1.xml", $"""<worksheet xmlns="{main}"><sheetData>{body}</sheetData></worksheet>""" ] do
            use entry = zip.CreateEntry(name).Open()
            entry.Write(Encoding.UTF8.GetBytes xml))

    bytes.ToArray()

let private sheet =
    workbook [ [ "Well 7" ]; [ "Depth"; "Vp"; "Rho" ]; [ "m"; "km/s"; "g/cc" ]; [ "1500.5"; "2.125"; "2.25" ] ]

[<Tests>]
let tables =
    testList
        "tables"
        [ test "a table gives the same well however it was saved, under any locale" {
              let saved =
                  [ clean.Replace(',', '\t')
                    clean.Replace(',', ';').Replace('.', ',')
                    clean.ToUpperInvariant()
                    "Well 7, logged 2019\n\n" + clean + "\n,,\nEnd of log\n"
                    "sep=,\n" + clean.Replace("\n", ",\r\n")
                    clean.Replace("1501,,", "1501,NA,").Replace(",", "   ")
                    "# " + clean.Replace(",,", ",-999.25,")
                    clean.Replace("Depth (m),Vp (m/s),Rho (g/cm3)", "DEPT,VP,RHOB\n[m],[m/s],[g/cm³]")
                    clean.Replace("Depth (m),Vp (m/s),Rho (g/cm3)", "depth_m,vp_m_s,rho_g_cm3")
                    clean.Replace("1500.5,2400.25", "\"1,500.5\",\"2,400.25\"")
                    clean.Replace(',', ';').Replace('.', ',').Replace("1501", "1.501") ]

              for locale in [ ""; "de-DE"; "tr-TR" ] do
                  let before = CultureInfo.CurrentCulture
                  // Without the system's locale data, a copy with a decimal comma stands in.
                  let culture =
                      try
                          CultureInfo locale
                      with :? CultureNotFoundException ->
                          CultureInfo("", NumberFormat = NumberFormatInfo(NumberDecimalSeparator = ","))
                  CultureInfo.CurrentCulture <- culture

                  try
                      for text in saved do
                          for encoding in
                              [ Encoding.UTF8; Encoding.Unicode; Encoding.BigEndianUnicode; Encoding.Latin1 ] do
                              let table =
                                  Table.Parse(Array.append (encoding.GetPreamble()) (encoding.GetBytes text), "t")
                              allNearOrNull
                                  1e-9
                                  [ 1500.5; 1501.; 1501.5; 2400.25; nan; 2500.; 2125.; 2310.; 2400. ]
                                  (elastic table)
                  finally
                      CultureInfo.CurrentCulture <- before
          }
          test "a workbook is read like any table" {
              allNearOrNull 1e-9 [ 1500.5; 2125.; 2250. ] (elastic (Table.Parse(sheet, "t.xlsx")))
          }
          test "what is in doubt or broken is refused by line" {
              refuses [ "line 2"; "1,500"; "--decimal" ] (fun () -> parse "a\tb\n1,500\t2")
              refuses [ "line 3"; "\"2x00\"" ] (fun () -> elastic (parse "depth_m,vp_m_s\n1,2400\n2,2x00"))
              refuses [ "line 3 has 3 values" ] (fun () -> parse "a,b\n1,2\n1,2,3")
              refuses [ "line 2"; "angle_deg" ] (fun () ->
                  Amplitudes.ofTable (parse "angle_deg,rpp\n#DIV/0!,0.1\n5,0.1"))
              refuses [ "limit" ] (fun () -> parse (String('1', 1_000_001)))
          }
          test "text that a spreadsheet would run is made inert" {
              inFolder (fun path ->
                  Table.save (path "t.csv") (Table.ofRows [ [ "=cmd"; "b" ]; [ "@sum(1)"; "-5" ] ])
                  same "'=cmd,b\n'@sum(1),-5\n" (File.ReadAllText(path "t.csv")))
          }
          test "a survey reports a curve that it cannot understand, and keeps the rest" {
              let survey = LogSurvey.Of(parse "rho,depth_m,vp (km/s)\n2.2,1,120\n-999,2,121", WellOptions())
              allNearOrNull 0. [ 1.; 2.; nan; nan; nan; nan; 2200.; nan ] (numbers survey.Elastic)
              same "depth_m" survey.Curves.Columns[0].Name
              noted [ "looks like slowness" ] survey.Notes
          }
          property
              "write then read is the identity, as CSV and as LAS"
              (triple seed (integer 1 20) (oneOf [ "t.csv"; "t.las" ]))
              (fun (seed, rows, name) ->
                  let random = RandomSource(int64 seed)
                  let value _ =
                      match random.Next 6 with
                      | 0 -> nan
                      | 1 -> -999.25
                      | 2 -> Math.Round(random.NextUniform(1., 9.), 3)
                      | _ -> random.NextGaussian() * 10. ** random.NextUniform(-20., 20.)
                  let table =
                      Table.ofColumns
                          [ "DEPT", Array.init rows float; "A", Array.init rows value; "B", Array.init rows value ]
                  inFolder (fun path ->
                      Table.save (path name) table
                      allNearOrNull 0. (numbers table) (numbers (Table.read (path name)))))
          propertyOf
              3000
              "a damaged log, table or workbook gives data or our own error"
              (pair (oneOf [ 0; 1; 2; 3 ]) seed)
              (fun (kind, seed) ->
                  let whole =
                      if kind = 3 then
                          sheet
                      else
                          Encoding.UTF8.GetBytes([ clean; las; las.Replace("WRAP. NO", "WRAP. YES") ].[kind])
                  survives (fun () -> LogSurvey.Of(Table.Parse(damaged seed whole, "t"), WellOptions()))) ]
