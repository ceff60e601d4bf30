namespace Avo

open System
open System.IO
open System.Text.Json
open System.Text.Json.Nodes
open System.Text.Json.Serialization
open Avo.Formats

/// JSON has no infinity, so an sd that is not resolved becomes null.
type private FiniteOrNull() =
    inherit JsonConverter<float>()
    override _.Read(reader, _, _) = reader.GetDouble()

    override _.Write(writer, value, _) =
        if Double.IsFinite value then writer.WriteNumberValue value else writer.WriteNullValue()

/// The folder of a task's results. Files wait in a hidden folder until the task has succeeded.
[<Sealed>]
type Output internal (folder: string, inputs: string list) =
    let isKept = isNull Avo.Core.Numerics.Ranks.Current || Avo.Core.Numerics.Ranks.Current.Rank = 0
    let staging = Path.Combine(folder, $"{Files.UnfinishedFolder}{Guid.NewGuid():N}")
    let inUse (hidden: string) =
        File.Open(Path.Combine(hidden, ".in-use"), FileMode.OpenOrCreate, FileAccess.Write, FileShare.None)

    // A run that was killed leaves its hidden folder behind. One that is still going holds a file in it.
    let removeAbandoned () =
        for hidden in Directory.GetDirectories(folder, Files.UnfinishedFolder + "*") |> Array.filter ((<>) staging) do
            try
                (inUse hidden).Dispose()
                Directory.Delete(hidden, true)
            with :? IOException ->
                ()

    let held =
        lazy
            (Directory.CreateDirectory staging |> ignore<DirectoryInfo>
             let file = inUse staging
             removeAbandoned ()
             file)

    let failures = ResizeArray<string>()
    let checks = ResizeArray<string>()
    let notes = ResizeArray<string>()
    let requested = ResizeArray<string>()

    let record (list: ResizeArray<string>) (text: string) = lock list (fun () -> list.Add text)

    let opened = InputFiles()

    let staged () : string[] =
        Directory.GetFiles(staging, "*", SearchOption.AllDirectories)
        |> Array.map (fun path -> Path.GetRelativePath(staging, path))
        |> Array.except [ ".in-use" ]

    let rec textsOf (node: JsonNode) : string list =
        match node with
        | null -> []
        | :? JsonArray as items -> items |> Seq.collect textsOf |> List.ofSeq
        | _ -> [ node.ToString() ]

    // Follows links in every part of a path, so that two names of one file compare equal.
    let rec resolve (path: string) : string =
        match Path.GetDirectoryName path with
        | null -> path
        | parent ->
            let entry = FileInfo(Path.Combine(resolve parent, Path.GetFileName path))
            if isNull entry.LinkTarget then
                entry.FullName
            else
                resolve (entry.ResolveLinkTarget true).FullName

    let sameFile (a: string) (b: string) =
        let rule =
            if OperatingSystem.IsLinux() then
                StringComparison.Ordinal
            else
                StringComparison.OrdinalIgnoreCase
        File.Exists a
        && File.Exists b
        && String.Equals(resolve (Path.GetFullPath a), resolve (Path.GetFullPath b), rule)

    let isInput (path: string) = Seq.append inputs opened.Paths |> Seq.exists (sameFile path)

    let guarded (action: unit -> unit) =
        try
            action ()
        with
        | :? IOException
        | :? UnauthorizedAccessException as error ->
            refuse $"Results cannot be written to {folder}: {error.Message} Choose another folder with --out."

    /// The version of the layout of summary.json.
    static member SummaryVersion: int = 1

    /// The path to write a result of that name to.
    member _.File(name: string) : string =
        let final = Path.Combine(folder, name)

        if isInput final then
            refuse $"The result {final} would overwrite an input. Choose another folder with --out."

        if isKept then
            guarded (fun () -> held.Force() |> ignore<FileStream>)
        record requested name
        Path.Combine((if isKept then staging else Files.Nowhere), name)

    /// False on all MPI ranks but the first. What those write is thrown away, and cannot be read back.
    member _.IsKept: bool = isKept

    /// Reports bad input that spoils only part of the work. The rest is written, and the task then exits with 2.
    member _.Fail(message: string) : unit = record failures message

    /// Adds to "What to check", at the top of report.html: something that the user should judge. Nothing is printed.
    member _.Check(text: string) : unit = record checks text

    /// Adds to "What was assumed" in report.html, which also has the summary's notes. Nothing is printed.
    member _.Note(text: string) : unit = record notes text

    member internal _.Inputs: InputFiles = opened

    member internal _.Failures: string list = List.ofSeq failures

    /// Writes a table as CSV.
    member this.Table(name: string, table: Table) : unit = Table.save (this.File name) table

    /// Writes summary.json from a record, anonymous or not. Its field "notes" also goes into report.html.
    member this.Summary(summary: 'T) : unit =
        let options = JsonSerializerOptions(WriteIndented = true, NewLine = "\n")
        options.Encoder <- Text.Encodings.Web.JavaScriptEncoder.Create Text.Unicode.UnicodeRanges.All
        options.Converters.Add(FiniteOrNull())
        let json = JsonSerializer.SerializeToNode(box summary, options).AsObject()
        json.Insert(0, "format_version", JsonValue.Create Output.SummaryVersion)
        Files.WriteText(this.File "summary.json", _.WriteLine(json.ToJsonString options))
        textsOf json["notes"] @ textsOf json["Notes"] |> List.iter this.Note

    /// Writes report.html from all that the task did, unless it did nothing or wrote its own.
    member internal this.Report(command: string list, printed: string) : unit =
        let isIdle = printed = "" && requested.Count + notes.Count + checks.Count + failures.Count = 0

        // The name of the hidden folder differs from run to run.
        let stable (text: string) = text.Replace(staging + string Path.DirectorySeparatorChar, "")

        if isKept && not isIdle && not (requested.Contains TaskReport.Name) then
            let path = this.File TaskReport.Name
            let inOrder = staged () |> Array.sortBy (fun name -> requested.IndexOf name, name)

            let account: TaskAccount =
                { Command = command
                  Checks = Seq.append failures checks |> Seq.map stable |> List.ofSeq
                  Notes = notes |> Seq.map stable |> List.ofSeq
                  Printed = stable printed
                  Files = [ for name in inOrder -> Path.Combine(staging, name) ] }

            guarded (fun () -> TaskReport.save path account)

    member internal _.Commit(toDisk: bool) : unit =
        if held.IsValueCreated then
            guarded (fun () ->
                let names = ResultFolder.Replace(staging, staged (), folder, isInput, toDisk)
                printfn $"\nWrote to {folder}: {Avo.Core.Wording.Listed(names, 12)}")

    interface IDisposable with
        member _.Dispose() =
            if held.IsValueCreated then held.Value.Dispose()
            if Directory.Exists staging then
                Directory.Delete(staging, true)
