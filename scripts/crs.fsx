// The CRS stack of a 2-D line, with its coherence and its three attributes
#load "avo.fsx"

open Avo

let usage =
    """
crs LINE --v0 M_PER_S
  LINE                prestack SEG-Y or SU, in any order
  --partial-stacks    also write every gather with its noise stacked down, as gathers.sgy"""

Cli.run (usage + Cli.LineUsage + Cli.SeismicUsage + Cli.ResumeUsage) fsi.CommandLineArgs (fun args out ->
    use file = Seismic.openWith args.SeismicOptions args.Files.Head
    let line = args.Line file
    let sections = Crs.search args.Run args.CrsSearch line
    Crs.save args.Run out.File sections
    if args.Has "partial-stacks" then
        Crs.savePartialStacks args.Run (out.File "gathers.sgy") sections
    printfn $"{line}\n{sections}"
    Cli.printNotes file.Notes

    out.Summary
        {| midpoints = line.Count
           first_x_m = line.X[0]
           spacing_m = line.Spacing
           fold = line.Fold
           datum_m = line.Datum
           period_s = line.Period
           largest_aperture_m = sections.Aperture line.Time.End
           notes = Seq.concat [ file.Notes; line.Notes; sections.Notes ] |}

    if out.IsKept then
        out.Figure("crs.png", Plot.crsOf (fun which -> Seismic.preview (out.File $"{(string which).ToLowerInvariant()}.sgy"))))
