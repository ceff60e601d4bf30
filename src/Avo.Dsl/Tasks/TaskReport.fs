namespace Avo

open System
open System.Globalization
open System.IO
open System.Text

/// Passes text on to another writer, and keeps a copy.
[<Sealed>]
type internal Transcript(onward: TextWriter) =
    inherit TextWriter(onward.FormatProvider)
    let copy = StringBuilder()

    override _.Encoding = onward.Encoding
    override _.Flush() = onward.Flush()
    override _.ToString() = copy.ToString()
    override this.Write(letter: char) = this.Write(String(letter, 1))
    override this.Write(letters: char[], index: int, count: int) = this.Write(String(letters, index, count))

    override _.Write(text: string) =
        copy.Append text |> ignore<StringBuilder>
        onward.Write text

    /// Runs an action, and returns what it printed. That is printed as usual too.
    static member Of(action: unit -> unit) : string =
        let console = Console.Out
        use transcript = new Transcript(console)
        Console.SetOut transcript

        try
            action ()
            transcript.ToString()
        finally
            Console.SetOut console

/// What a task did, as far as its report tells.
[<RequireQualifiedAccess>]
type internal TaskAccount =
    {
        /// The task's name and its arguments.
        Command: string list
        Checks: string list
        Notes: string list
        Printed: string
        /// The paths of its results, in the order that it wrote them.
        Files: string list
    }

/// The report.html of a task. It holds nothing that differs between two runs of one command.
module internal TaskReport =
    [<Literal>]
    let Name = "report.html"

    [<Literal>]
    let private RowsShown = 10

    let private quoted (word: string) : string = if word.Contains ' ' then "\"" + word + "\"" else word

    let private ending (path: string) : string = Path.GetExtension(path).ToLowerInvariant()

    let private figure (path: string) : Block option =
        let embedded (mediaType: string) = Block.Image(Path.GetFileName path, mediaType, File.ReadAllBytes path)

        match ending path with
        | ".png" -> Some(embedded "image/png")
        | ".svg" -> Some(embedded "image/svg+xml")
        | _ -> None

    /// Files hold numbers to seventeen digits, which nobody reads.
    let private shortened (cell: string) : string =
        match Double.TryParse(cell, NumberStyles.Float, CultureInfo.InvariantCulture) with
        | true, value when cell.Contains '.' && (Html.cell value).Length + 2 < cell.Length -> Html.cell value
        | _ -> cell

    /// The first rows of a CSV file. The rest is not read, since a table of headers can be of any size.
    let private firstRows (path: string) : Block option =
        let settings = CsvHelper.Configuration.CsvConfiguration(CultureInfo.InvariantCulture, BadDataFound = null)
        use text = new StreamReader(path)
        use parser = new CsvHelper.CsvParser(text, settings)

        let records =
            seq {
                while parser.Read() do
                    parser.Record
            }

        match records |> Seq.truncate (RowsShown + 2) |> List.ofSeq with
        | [] -> None
        | heading :: rows ->
            let extent = if rows.Length > RowsShown then ", first " + string RowsShown + " rows" else ""
            let shown = rows |> List.truncate RowsShown |> List.map (Array.map shortened)
            Some(Block.Table(Path.GetFileName path + extent, heading, shown))

    let private section (heading: string) (blocks: Block list) : Block list =
        if blocks.IsEmpty then [] else Block.Heading heading :: blocks

    let private listed (asBlock: string list -> Block) (ifNone: string) (items: string list) : Block list =
        match items |> List.map _.Trim() |> List.filter ((<>) "") |> List.distinct with
        | [] -> [ Block.Paragraph ifNone ]
        | distinct -> [ asBlock distinct ]

    /// What was printed, but for the notes that the report has at its top.
    let private withoutNotes (account: TaskAccount) : string =
        let atTop = set [ for note in account.Checks @ account.Notes -> "Note: " + note.Trim() ]
        let isAtTop (line: string) = atTop.Contains(line.Trim())
        account.Printed.Split '\n' |> Seq.filter (isAtTop >> not) |> String.concat "\n"

    /// Writes the report, under the name of the task and of its first file.
    let save (path: string) (account: TaskAccount) : unit =
        let command = Provenance.decisive account.Command
        let subject = command |> List.truncate 2 |> List.filter (fun word -> not (word.StartsWith '-'))
        let title = subject |> List.map Path.GetFileName |> String.concat ": "
        let printed = (withoutNotes account).TrimStart('\r', '\n').TrimEnd()
        let tables = account.Files |> List.filter (fun file -> ending file = ".csv")
        let names = account.Files |> List.map Path.GetFileName |> List.sort

        [ [ Block.Paragraph(command |> List.map quoted |> String.concat " ") ]
          section "What to check" (listed Block.Warnings "The task flagged nothing." account.Checks)
          section "What was assumed" (listed Block.Notes "The task noted no assumption." account.Notes)
          section "Results" (if printed = "" then [] else [ Block.Printed printed ])
          section "Figures" (List.choose figure account.Files)
          section "Tables" (List.choose firstRows tables)
          section "Files written" (if names.IsEmpty then [] else [ Block.Notes names ]) ]
        |> List.concat
        |> Html.save path title
