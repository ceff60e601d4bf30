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
    use file = Seismic.openWith args.SeismicOptions args.Files.Head
    let gathers = if args.Has "spacing" then Seismic.gathersByMidpoint (args.Length "spacing") file else Seismic.gathers file
    let usual = Semblance.defaults
    let slowest, fastest = defaultArg (args.Range "velocities") (usual.Slowest, usual.Fastest)

    let options =
        SemblanceOptions(
            Slowest = slowest,
            Fastest = fastest,
            Window = Option.toNullable (args.Number "window"),
            Stretch = args.Number("stretch", usual.Stretch),
            LeastFold = args.Integer("min-fold", usual.LeastFold),
            Threshold = args.Number("threshold", usual.Threshold),
            Ab = args.Has "ab"
        )

    let analysis, middle = Semblance.analyse args.Run options gathers, gathers.Count / 2
    let picks, gather = analysis.Picks[middle], gathers[middle]
    printfn $"{file}\n{gathers}\n{analysis}\n\nCDP {gather.Headers[0].Cdp}:"
    Cli.printTable
        [ [ "t0 s"; "velocity m/s"; "semblance"; "fold" ]
          for pick in picks do
              [ $"%.3f{pick.T0}"; $"%.0f{pick.Velocity}"; $"%.2f{pick.Semblance}"; string pick.Fold ] ]

    let table = Semblance.toTable gathers analysis
    out.Table("picks.csv", table)
    out.Summary {| gathers = gathers.Count; fold = analysis.Fold; picks = table.Rows; notes = Seq.append file.Notes analysis.Notes |}

    if table.Rows > 0 && out.IsKept then
        Semblance.saveStack args.Run (out.File "stack.sgy") analysis
        if gathers.Count > 1 then
            out.Figure("stack.png", Plot.section (Seismic.preview (out.File "stack.sgy")) |> Plot.titled "CMP stack")

    [ Plot.gather gather |> Plot.titled "As recorded"
      Plot.semblance (analysis.Panel middle)
      if picks.Count > 0 then
          Plot.gather (Semblance.nmo picks gather) |> Plot.titled "After NMO" ]
    |> Plot.grid 3 $"CDP {gather.Headers[0].Cdp}"
    |> fun figure -> out.Figure("semblance.png", figure))
