module Avo.Tests.ReportTests

open System
open System.IO
open System.Text.RegularExpressions
open Avo
open Expecto

let private usage = "demo FILE [--depth M]" + Cli.ResumeUsage
let private markup = "<script>alert(\"x\")</script> & co"
let private escaped = "&lt;script&gt;alert(&quot;x&quot;)&lt;/script&gt; &amp; co"
let private line = Plot.lines "x" "y" [ "a", [ 0., 0.; 1., 1. ] ]

/// The exit code, what reached the terminal, and the report.
let private run (folder: string) (words: string list) (body: Output -> unit) =
    let output, error = stdout, stderr
    use heard = new StringWriter()
    Console.SetOut heard
    Console.SetError TextWriter.Null

    try
        let code = Cli.execute usage (words @ [ "--out"; folder ]) (fun _ -> body)
        code, string heard, File.ReadAllText(Path.Combine(folder, "report.html"))
    finally
        Console.SetOut output
        Console.SetError error

let private work (out: Output) =
    printfn $"""vp is 3270 m/s, in {out.File "long.csv"}"""
    out.Note "Density is Gardner's."
    out.Table("long.csv", Table.ofColumns [ "third", [ for i in 1..500 -> float i / 3. ] ])
    out.Figure("line.png", line)
    out.Summary {| notes = [ "Depth is in feet."; "Density is Gardner's." ] |}
    out.Check "The tie is poor."

let private count (part: string) (text: string) = Regex.Count(text, Regex.Escape part)

let private inOrder (parts: string list) (text: string) =
    mentions parts text
    same parts (parts |> List.sortBy (fun part -> text.IndexOf(part, StringComparison.Ordinal)))

[<Tests>]
let reports =
    testSequenced
    <| testList
        "reports"
        [ test "a task's report has checks, assumptions, results, figures and tables, in that order" {
              inFolder (fun path ->
                  let code, heard, page = run (path "out") [ "well.las"; "--depth"; "5" ] work
                  same 0 code
                  mentions [ "vp is 3270 m/s"; "report.html" ] heard

                  page
                  |> inOrder
                      [ "<h1>demo: well.las</h1>"
                        "<p>demo well.las --depth 5</p>"
                        "What to check"
                        "The tie is poor."
                        "What was assumed"
                        "Depth is in feet."
                        "<pre>vp is 3270 m/s, in long.csv</pre>"
                        if Plot.canDraw () then
                            Convert.ToBase64String(File.ReadAllBytes(path "out/line.png"))
                        "long.csv, first 10 rows"
                        "<td>0.3333333</td>"
                        "<li>summary.json</li>" ]

                  same 1 (count "Density is Gardner's." page)
                  same 10 (count "<td>" page))
          }
          test "a report is the same for any folder, threads or resuming" {
              inFolder (fun path ->
                  let _, _, first = run (path "a") [ "well.las" ] work
                  let _, _, second = run (path "b") [ "--threads"; "1"; "well.las"; "--resume" ] work
                  let _, _, third = run (path "c") [ "--"; "well.las"; "--threads=3" ] work
                  same first second
                  same first third)
          }
          test "a failure is listed to check, and text stays text wherever a task puts it" {
              inFolder (fun path ->
                  let code, _, page =
                      run (path "out") [ markup ] (fun out ->
                          printfn $"{markup}"
                          out.Fail $"failed {markup}"
                          out.Note markup
                          out.Table("t.csv", Table.ofRows [ [ markup ]; [ markup ] ]))

                  same 2 code
                  inOrder [ "What to check"; $"failed {escaped}"; "What was assumed" ] page
                  same 0 (count "<script" page)
                  same 6 (count escaped page))
          }
          test "a task's own report is kept" {
              inFolder (fun path ->
                  let own (out: Output) = Report.create "Mine" |> Report.save (out.File "report.html")
                  let _, _, page = run (path "out") [ "a" ] own
                  mentions [ "<h1>Mine</h1>" ] page)
          }
          test "a user's report keeps its order, escapes its text and refers to nothing outside" {
              inFolder (fun path ->
                  Report.create markup
                  |> Report.heading markup
                  |> Report.text markup
                  |> Report.printed markup
                  |> Report.notes [ markup; markup ]
                  |> Report.table (Table.ofColumns [ markup, [ nan; 12345678.; yield! List.replicate 1200 0.5 ] ])
                  |> Report.figure line
                  |> Report.save (path "a.html")

                  let page = File.ReadAllText(path "a.html")
                  inOrder
                      [ "<h2>"; "<p>"; "<pre>"; "<li>"; "1000 of 1202 rows"; "<td></td>"; "<td>12345678</td>" ]
                      page
                  same 7 (count escaped page)
                  same 0 (count "<script" page + count "href=" page)
                  same (if Plot.canDraw () then 1 else 0) (count "src=\"data:image/png" page)
                  same (count "src=" page) (count "src=\"data:" page))
          }
          test "a report is saved only as HTML" {
              refuses [ ".html" ] (fun () -> Report.create "a" |> Report.save "a.pdf")
          } ]
