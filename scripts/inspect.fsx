// What a log, table or seismic file holds, what was assumed, and what looks wrong
#load "avo.fsx"

open Avo

let usage =
    """
inspect FILE
  FILE                LAS, a table, a workbook, SEG-Y or SU"""

let inspectLog (args: Arguments) (out: Output) (path: string) =
    let survey = Inspect.log args.WellSettings (args.Table path)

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
    Cli.printNotes survey.Notes
    out.Table("curves.csv", survey.Curves)
    out.Table("elastic.csv", survey.Elastic)
    out.Summary
        {| rows = survey.Curves.Rows
           curves = curves
           header = [ for h in survey.Curves.Header -> {| name = h.Mnemonic; unit = h.Unit; value = h.Value |} ]
           notes = survey.Notes |}
    out.Figure("curves.png", Plot.curvesOf survey.Curves)

let inspectSeismic (args: Arguments) (out: Output) (path: string) =
    use file = args.Seismic path
    let survey = Inspect.seismic args.Run (out.File "headers.csv") file
    let gathers = args.Gathers file
    printfn $"{file}\n{gathers}\nmean size of a sample %.6g{survey.MeanAbs}, largest %.6g{survey.MaxAbs}"
    Cli.printNotes survey.Warnings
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
           notes = Seq.append file.Notes survey.Warnings |}

    out.Figure("traces.png", Plot.seismicFile file)

Cli.run (usage + Cli.WellUsage + Cli.SeismicUsage) fsi.CommandLineArgs (fun args out ->
    let path = args.Files.Head
    if Inspect.isSeismic path then
        inspectSeismic args out path
    else
        inspectLog args out path)
