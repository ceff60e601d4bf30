namespace Avo

open System.IO
open Avo.Core

// The functions are members rather than a module, which would break `open Report` in scripts that load a report.fsx.
// fsharplint:disable MemberNames

/// Text, notes, tables and figures, to be saved as one HTML file that needs no network. Text stays text.
[<Sealed>]
type Report internal (title: string, newestFirst: Lazy<Block> list) =
    // A browser is slow to lay out more, and nobody reads them.
    static let mostRows = 1000

    /// The line at the top of the page.
    member _.Title: string = title

    member internal _.Blocks() : Block list = newestFirst |> List.rev |> List.map _.Value
    member internal _.Add(block: Lazy<Block>) : Report = Report(title, block :: newestFirst)

    override _.ToString() = $"""Report {Wording.Quoted title} with {Wording.Counted(newestFirst.Length, "part")}"""

    interface IPrintable

    /// An empty report with a title.
    static member create(title: string) : Report = Report(title, [])

    /// Adds a heading.
    static member heading (text: string) (report: Report) : Report = report.Add(lazy Block.Heading text)

    /// Adds a paragraph.
    static member text (words: string) (report: Report) : Report = report.Add(lazy Block.Paragraph words)

    /// Adds a value as it prints, with its columns aligned: a model or an estimate, for example.
    static member printed (value: 'T) (report: Report) : Report =
        let words = string (box value)
        report.Add(lazy Block.Printed words)

    /// Adds a list of notes, such as those of a well or an estimate, without repeats.
    static member notes (items: string seq) (report: Report) : Report =
        match items |> Seq.distinct |> List.ofSeq with
        | [] -> report
        | distinct -> report.Add(lazy Block.Notes distinct)

    /// Adds a table, with its numbers to seven digits. One of more than 1,000 rows is cut there, and says so.
    static member table (content: Table) (report: Report) : Report =
        let cell (row: int) (column: Avo.Formats.Column) =
            if isNull column.Text then Html.cell column.Values[row] else column.Text[row]

        let all = Seq.toArray content.Columns
        let rows = List.init (min content.Rows mostRows) (fun row -> Array.map (cell row) all)
        let caption = if content.Rows > mostRows then $"The first {mostRows} of {content.Rows} rows" else ""
        report.Add(lazy Block.Table(caption, Array.map string all, rows))

    /// Adds a figure. With no font installed, a line that says what to install takes its place.
    static member figure (content: Figure) (report: Report) : Report =
        let drawn () =
            use picture = new MemoryStream()
            Render.png content picture
            Block.Image("", "image/png", picture.ToArray())

        report.Add(lazy (if Plot.canDraw () then drawn () else Block.Warnings [ Render.NoFont ]))

    /// Writes the report as HTML, with its figures inside it.
    static member save (path: string) (report: Report) : unit =
        if not (List.contains (Path.GetExtension(path).ToLowerInvariant()) [ ".html"; ".htm" ]) then
            refuse $"A report is saved as .html, and {path} does not end so."

        Html.save path report.Title (report.Blocks())
