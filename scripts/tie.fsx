// Ties a well to the gather or stack at it: shift, phase, scale and wavelet
#load "avo.fsx"

open Avo
open Avo.Formats

let usage =
    """
tie WELL GATHER --checkshot FILE [--path FILE] [--time A:B] [--angles A:B] [--ricker HZ]
  GATHER              SEG-Y or SU: an angle gather with degrees in the offset field, or one stacked trace
  --checkshot FILE    MD or TVD, with two-way or one-way time
  --path FILE         for a deviated well: MD, inclination and azimuth; or MD and TVD
  --time A:B          the window in seconds; default: that of the logs
  --angles A:B        in degrees; default: all but weak traces
  --ricker HZ         tie with this zero-phase wavelet; default: estimate one
  --max-shift S       default 0.03
  --gather N          which gather, if the file has several
  --trace-angles LIST the angle of each trace, such as 8,19,30, in place of the offset field
  --vp-vs RATIO       estimate vs where the well has no shear log"""

Cli.run (usage + Cli.WellUsage + Cli.SeismicUsage) fsi.CommandLineArgs (fun args out ->
    let table = Table.readWith args.TableOptions
    let checkshot = TimeTables.Checkshot(table (args.Required("checkshot", args.Text)))
    let path = args.Text "path" |> Option.map (table >> TimeTables.WellPath)
    use file = Seismic.openWith args.SeismicOptions args.Files[1]
    let volume = args.AngleVolume(PP, file)
    if volume.Count > 1 && not (args.Has "gather") then
        raise (AvoException $"{file.Path} has {volume.Index}. Say which is at the well with --gather N.")
    let gather = volume[args.Integer("gather", 1) - 1]

    // At normal incidence vs plays no part, so a stack is tied wherever there are vp and density.
    let vpVs = args.Number "vp-vs" |> Option.orElse (if Seq.max gather.Angles = 0. then Some 2. else None)
    let well = Well.readWith args.WellOptions args.Files[0] |> Option.foldBack Well.withVpVs vpVs

    // A window too late for any record was given in milliseconds.
    let seconds (a: float, b: float) = if b > 50. then a * 0.001<s>, b * 0.001<s> else a * 1.<s>, b * 1.<s>

    let settings =
        { Times = args.Range "time" |> Option.map seconds
          Angles = args.Range "angles" |> Option.map (fun (a, b) -> a * 1.<deg>, b * 1.<deg>)
          Ricker = args.Number "ricker" |> Option.map ((*) 1.<Hz>)
          MaxShift = args.Number("max-shift", float Tie.defaults.MaxShift) * 1.<s> }

    let tie = Tie.run settings (TimeLog.ofWell checkshot path 0.001<s> well) gather
    let notes =
        [ yield! well.Remarks()
          yield! checkshot.Notes
          yield! file.Notes
          match path with
          | Some path -> yield! path.Notes
          | None -> "With no --path, the well was taken to be vertical." ]
    printfn $"{tie}"
    Cli.printNotes notes

    let ricker (fit: Avo.Core.Inversion.RickerTie) =
        {| frequency_hz = fit.Frequency
           shift_s = fit.Shift
           phase_deg = Units.ofRadians fit.Phase
           scale = fit.Scale
           correlation = fit.Correlation |}

    out.Summary
        {| correlation = tie.Correlation
           shift_s = tie.Shift
           times_s = [ tie.Data.Time.Start; tie.Data.Time.End ]
           angles_deg = [ for pick in [ Seq.min; Seq.max ] -> Units.ofRadians (pick tie.Data.Angles) ]
           zero_phase_ricker = ricker tie.ZeroPhase
           rotated_ricker = ricker tie.Rotated
           held_out_correlation = tie.HeldOutCorrelation
           best_wrong_shift_correlation = Seq.max tie.WrongShifts
           notes = notes |}

    out.Table("wavelet.csv", Wavelet.toTable tie.Wavelet)
    out.Table("logs-in-time.csv", TimeLog.toTable tie.Logs)
    out.Figure("tie.png", Plot.tie tie))
