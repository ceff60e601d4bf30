// The CRS stack of a 2-D line, with its coherence and its three attributes
#load "avo.fsx"

open Avo

let usage =
    """
crs LINE --v0 M_PER_S
  LINE                prestack SEG-Y or SU, in any order
  --partial-stacks    also write every gather with its noise stacked down, as gathers.sgy"""

Cli.run (usage + Cli.LineUsage + Cli.SeismicUsage + Cli.ResumeUsage) fsi.CommandLineArgs (fun args out ->
    let search = args.CrsSearch
    use file = args.Seismic args.Files.Head
    let line = args.Line file
    Prestack.checkSavable line
    printfn $"{line}"

    let sections = Crs.search args.Run search line
    Crs.save args.Run out.File sections
    if args.Has "partial-stacks" then
        Crs.savePartialStacks args.Run (out.File "gathers.sgy") sections
    printfn $"{sections}"
    out.Check "Trust β0, K_NIP and K_N only where the coherence is high: between events they are interpolated."
    out.Check "Multiples are stacked like any other event."

    out.Summary
        {| midpoints = line.Count
           first_x_m = Array.head (Prestack.xs line)
           spacing_m = Prestack.spacing line
           fold = line.Fold
           datum_m = Prestack.datum line
           period_s = Prestack.period line
           largest_aperture_m = sections |> Crs.aperture (Array.last (Prestack.times line))
           notes = Seq.append line.Notes sections.Notes |}

    if out.IsKept then
        let saved (which: CrsSection) = Seismic.preview (out.File $"{(string which).ToLowerInvariant()}.sgy")
        out.Figure("crs.png", Plot.crsOf saved))
