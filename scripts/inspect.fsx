// What a file holds, what was assumed, and what looks wrong
#load "avo.fsx"

open Avo

let usage =
    """
inspect FILE
  FILE                logs, a table, SEG-Y or SU; a horizon, stacking velocities, a well path, a checkshot, tops or a wavelet
  --as table|seismic|horizon|velocities|path|checkshot|tops|wavelet
                      what the file is; default: from its content
  --unit UNIT         of a horizon's picks (s, ms, m, ft) or of stacking velocities
  --map-unit UNIT     of a horizon's x and y"""

/// A file read as one kind of thing, with its values in SI.
type Reading = { Text: string; Notes: string list; InSi: Table; Figure: Figure }

let read (args: Arguments) (path: string) (kind: FileKind) : Reading option =
    let found (thing: 'T) (notes: string seq) (toTable: 'T -> Table) (draw: 'T -> Figure) =
        Some { Text = $"{thing}"; Notes = List.ofSeq notes; InSi = toTable thing; Figure = draw thing }

    match kind with
    | FileKind.Horizon ->
        let horizon = args.Horizon path
        found horizon horizon.Notes Horizon.toTable Plot.horizonMap
    | FileKind.Velocities ->
        let velocities = args.StackingVelocities path
        found velocities velocities.Notes StackingVelocities.toTable Plot.stackingVelocities
    | FileKind.Path ->
        let course = args.WellPath path
        found course course.Notes WellPath.toTable Plot.wellPath
    | FileKind.Checkshot ->
        let checkshot = args.Checkshot path
        found checkshot checkshot.Notes Checkshot.toTable Plot.checkshot
    | FileKind.Tops ->
        let tops = args.Tops path
        found tops tops.Notes Tops.toTable Plot.tops
    | FileKind.Wavelet ->
        let wavelet = Wavelet.ofTable (args.Table path)
        found wavelet wavelet.Notes Wavelet.toTable Plot.wavelet
    | _ -> None

let nameOf (kind: FileKind) : string = $"{kind}".ToLowerInvariant()

let show (out: Output) (kind: FileKind) (reading: Reading) =
    printfn $"{reading.Text}"
    out.Table($"{nameOf kind}.csv", reading.InSi)
    out.Figure($"{nameOf kind}.png", reading.Figure)

let inspectAs (args: Arguments) (out: Output) (path: string) (kind: FileKind) =
    for reading in Option.toList (read args path kind) do
        show out kind reading
        out.Summary {| kind = nameOf kind; rows = reading.InSi.Rows; notes = reading.Notes |}

/// A table that looks like something more is also read as that. If it cannot be, the reason is a note.
let readAlso (args: Arguments) (out: Output) (path: string) (survey: LogSurvey) (kind: FileKind) =
    let asTable (notes: string list) =
        Cli.printNotes notes
        FileKind.Table, notes

    try
        match read args path kind with
        | Some reading ->
            printfn ""
            show out kind reading
            kind, reading.Notes
        | None -> asTable (List.ofSeq survey.Notes)
    with :? AvoException as error ->
        asTable [ $"It was not read with --as {nameOf kind}, which it looks like: {error.Message}"; yield! survey.Notes ]

let inspectTable (args: Arguments) (out: Output) (path: string) =
    let table = WellFile.readTable args.WellSettings.Table path
    let survey = Inspect.log args.WellSettings table

    let curves =
        [ for column in Inspect.columns survey.Curves ->
              {| name = column.Name
                 unit = column.Unit
                 text = column.IsText
                 values = column.Count
                 least = Option.map fst column.Range
                 most = Option.map snd column.Range |} ]

    let shown = Option.map (fun (value: float) -> $"%.7g{value}") >> Option.defaultValue ""
    printfn $"{path}: {survey.Curves.Rows} rows of {curves.Length} curves\n"
    Cli.printTable
        [ [ "curve"; "unit"; "values"; "least"; "most" ]
          for c in curves do
              [ c.name; c.unit; (if c.text then "text" else string c.values); shown c.least; shown c.most ] ]
    let kind, notes = readAlso args out path survey (if args.Has "as" then FileKind.Table else Inspect.kindOfTable table)
    Table.saveWithUnitsBeside (out.File "curves.csv") survey.Curves
    out.Table("elastic.csv", survey.Elastic)
    out.Summary
        {| kind = nameOf kind
           rows = survey.Curves.Rows
           curves = curves
           header = [ for h in survey.Curves.Header -> {| name = h.Mnemonic; unit = h.Unit; value = h.Value |} ]
           notes = notes |}
    out.Figure("curves.png", Plot.curvesOf survey.Curves)

let inspectSeismic (args: Arguments) (out: Output) (path: string) =
    use file = args.Seismic path
    let survey = Inspect.seismic args.Run (out.File "headers.csv") file
    let gathers = args.Gathers file
    printfn $"{file}\n{gathers}\nmean size of a sample %.6g{survey.MeanAbs}, largest %.6g{survey.MaxAbs}"
    Cli.printNotes (Seq.append (Seq.except file.Notes gathers.Notes) survey.Warnings)
    Seq.iter out.Check survey.Warnings
    if file.Text <> "" then
        System.IO.File.WriteAllText(out.File "text-header.txt", file.Text + "\n")

    out.Summary
        {| kind = file.Kind
           traces = file.Count
           samples = file.Samples
           dt_s = Seismic.dt file
           start_time_s = Seismic.startTime file
           mean_abs = survey.MeanAbs
           max_abs = survey.MaxAbs
           gathers = gathers.Count
           gathered_by = gathers.KeyName
           notes = Seq.concat [ file.Notes; gathers.Notes; survey.Warnings ] |> Seq.distinct |}

    out.Figure("traces.png", Plot.seismicFile file)

Cli.run (usage + Cli.WellUsage + Cli.SeismicUsage) fsi.CommandLineArgs (fun args out ->
    let path = args.Files.Head

    match args.Enumerated<FileKind> "as" |> Option.defaultWith (fun () -> Inspect.kindOfFile path) with
    | FileKind.Seismic -> inspectSeismic args out path
    | FileKind.Table -> inspectTable args out path
    | kind -> inspectAs args out path kind)
