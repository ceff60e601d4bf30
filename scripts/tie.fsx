// Ties a well to the gather or stack at it: shift, phase, scale and wavelet
#load "avo.fsx"

open Avo

let usage =
    """
tie WELL GATHER --checkshot FILE [--path FILE] [--time A:B] [--angles A:B] [--ricker HZ]
  GATHER              SEG-Y or SU: an angle gather with degrees in the offset field, or one stacked trace
  --checkshot FILE    MD, TVD, TVDSS or elevation, with two-way or one-way time
  --path FILE         for a deviated well: MD, inclination and azimuth; or MD with TVD or TVDSS
  --time A:B          the window in seconds; default: that of the logs
  --angles A:B        in degrees; default: all but weak traces
  --ricker HZ         tie with this zero-phase wavelet; default: estimate one
  --max-shift S       default 0.03
  --gather N          which gather, if the file has several
  --trace-angles LIST the angle of each trace, such as 8,19,30, in place of the offset field
  --vp-vs RATIO       estimate vs where the well has no shear log"""

Cli.run (usage + Cli.WellUsage + Cli.SeismicUsage) fsi.CommandLineArgs (fun args out ->
    let checkshot = args.Checkshot(args.Required("checkshot", args.Text))
    let path = args.Text "path" |> Option.map args.WellPath
    use file = args.Seismic args.Files[1]
    let volume = args.AngleVolume(PP, file)
    if volume.Count > 1 && not (args.Has "gather") then
        raise (AvoException $"{file.Path} has {volume.Index}. Say which is at the well with --gather N.")
    let gather = volume[args.Integer("gather", 1) - 1]

    // At normal incidence vs plays no part, so a stack is tied wherever there are vp and density.
    let vpVs = args.Number "vp-vs" |> Option.orElse (if Array.max (AngleGather.angles gather) = 0.<deg> then Some 2. else None)
    let well = args.Well args.Files[0] |> Option.foldBack Well.withVpVs vpVs

    // A window too late for any record was given in milliseconds.
    let seconds (a: float, b: float) = if b > 50. then a * 0.001<s>, b * 0.001<s> else a * 1.<s>, b * 1.<s>

    let settings =
        { Times = args.Range "time" |> Option.map seconds
          Angles = args.Span("angles", 1.<deg>)
          Ricker = args.Quantity("ricker", 1.<Hz>)
          MaxShift = args.Number("max-shift", float Tie.defaults.MaxShift) * 1.<s> }

    let logs = TimeLog.ofWell checkshot path 0.001<s> well
    let tie = Seismic.explained volume.Notes (fun () -> Tie.run settings logs gather)
    let readingNotes = TimeLog.notes tie.Logs @ List.ofSeq volume.Notes
    printfn $"{tie}"
    Cli.printNotes readingNotes

    let bestWrong = Seq.max tie.WrongShifts
    out.Check $"A Ricker wavelet ties at %.2f{tie.Rotated.Correlation}, and at a wrong shift at %.2f{bestWrong}. The first should be clearly higher."

    let ricker (fit: RickerTie) =
        {| frequency_hz = RickerTie.frequency fit
           shift_s = RickerTie.shift fit
           phase_deg = RickerTie.phase fit
           scale = fit.Scale
           correlation = fit.Correlation |}

    let times, angles = AngleGather.times tie.Data, AngleGather.angles tie.Data

    out.Summary
        {| correlation = tie.Correlation
           shift_s = WellTie.shift tie
           times_s = [ Array.head times; Array.last times ]
           angles_deg = [ Array.min angles; Array.max angles ]
           zero_phase_ricker = ricker tie.ZeroPhase
           rotated_ricker = ricker tie.Rotated
           held_out_correlation = WellTie.heldOutCorrelation tie
           best_wrong_shift_correlation = bestWrong
           notes = readingNotes @ List.ofSeq tie.Notes |}

    out.Table("wavelet.csv", Wavelet.toTable tie.Wavelet)
    out.Table("logs-in-time.csv", TimeLog.toTable tie.Logs)
    out.Figure("tie.png", Plot.tie tie))
