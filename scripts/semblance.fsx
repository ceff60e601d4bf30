// Automatic NMO velocities from semblance, and the CMP stack
#load "avo.fsx"

open Avo

let usage =
    """
semblance GATHERS [--velocities A:B] [--ab]
  GATHERS             SEG-Y or SU, in any order
  --velocities A:B    the range to scan in m/s; default 1200:12000
  --window S          default: the dominant period
  --stretch RATIO     mute where time is over this times t0; default 1.5
  --min-fold N        default 4
  --threshold S       the least semblance of a pick; default 0.25
  --ab                AB semblance, for events that reverse their polarity
  --spacing M         bin by midpoint at this spacing, in place of the CDP numbers"""

Cli.run (usage + Cli.SeismicUsage + Cli.ResumeUsage) fsi.CommandLineArgs (fun args out ->
    let usual = Semblance.defaults

    let scan =
        semblance {
            velocities (args.Span("velocities", 1.<m/s>))
            window (args.Quantity("window", 1.<s>))
            stretch (args.Number("stretch", usual.Stretch))
            leastFold (args.Integer("min-fold", usual.LeastFold))
            threshold (args.Number("threshold", usual.Threshold))
            ab (args.Has "ab")
        }

    Semblance.check scan

    use file = args.Seismic args.Files.Head
    Seismic.checkSavable file
    let gathers = if args.Has "spacing" then Seismic.gathersByMidpoint (args.Length "spacing") file else args.Gathers file
    let analysis, middle = Semblance.analyse args.Run scan gathers, gathers.Count / 2
    let picks, gather = analysis.Picks[middle], gathers[middle]
    let cdp = (gathers.FirstHeader middle).Cdp
    printfn $"{file}\n{gathers}"
    Cli.printNotes (Seq.except file.Notes gathers.Notes)
    printfn $"{analysis}\n\nCDP {cdp}:"
    Cli.printTable
        [ [ "t0 s"; "velocity m/s"; "semblance"; "fold" ]
          for pick in picks do
              [ $"%.3f{VelocityPick.time pick}"; $"%.0f{VelocityPick.velocity pick}"; $"%.2f{pick.Semblance}"; string pick.Fold ] ]

    out.Check "The picks include multiples. A velocity that falls with time usually marks one."

    let table = Semblance.toTable gathers analysis
    out.Table("picks.csv", table)
    out.Summary {| gathers = gathers.Count; fold = analysis.Fold; picks = table.Rows; notes = Seq.append gathers.Notes analysis.Notes |}

    if table.Rows > 0 && out.IsKept then
        Semblance.saveStack args.Run (out.File "stack.sgy") analysis
        if gathers.Count > 1 then
            out.Figure("stack.png", Plot.section (Seismic.preview (out.File "stack.sgy")) |> Plot.titled "CMP stack")

    [ Plot.gather gather |> Plot.titled "As recorded"
      Plot.semblance (analysis.Panel middle)
      if picks.Count > 0 then
          Plot.gather (Semblance.nmo picks gather) |> Plot.titled "After NMO" ]
    |> Plot.grid 3 $"CDP {cdp}"
    |> fun figure -> out.Figure("semblance.png", figure))
