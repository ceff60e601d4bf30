// vp, vs and density with their posterior sd, from angle gathers or partial stacks
#load "avo.fsx"

open Avo
open Avo.Formats

let usage =
    """
invert-gathers GATHERS --background LOG (--ricker HZ | --wavelet FILE)
  GATHERS             SEG-Y or SU, with degrees in the offset field
  --background LOG    time, vp, vs and density. A detailed log, as `tie` writes, is smoothed and gives the prior
  --smooth S          the sd of that smoothing; default 0.05
  --angles A:B        the angles to use, in degrees; default: all
  --ps FILE           PS gathers of the same places, in PP time
  --forward exact|linear
                      default: exact for up to 200 gathers
  --noise FRACTION    the noise sd over the rms amplitude; default: from the data
  --match-scale       scale the wavelet to data that are not calibrated
  --trace-angles LIST the angle of each trace, such as 8,19,30, in place of the offset field
  --attributes        also write intercept.sgy and gradient.sgy"""

Cli.run (usage + Cli.WellUsage + Cli.SeismicUsage + Cli.ResumeUsage) fsi.CommandLineArgs (fun args out ->
    let notes, table = ResizeArray<string>(), Table.readWith args.TableOptions
    let logs = TimeTables.Log(table (args.Required("background", args.Text)), args.WellOptions, notes)
    use file = Seismic.openWith args.SeismicOptions args.Files.Head
    use converted = args.Text "ps" |> Option.map (Seismic.openWith args.SeismicOptions) |> Option.toObj
    let volumes =
        [ args.AngleVolume(PP, file)
          if not (isNull converted) then
              args.AngleVolume(PS, converted) ]

    let wavelet =
        match args.Number "ricker", args.Text "wavelet" with
        | Some frequency, None -> Wavelet.Ricker(frequency, file.Time.Dt)
        | None, Some path -> TimeTables.Wavelet(table path, notes)
        | _ -> raise (AvoException "Give the wavelet with one of --ricker HZ and --wavelet FILE.")

    let detailed, smoothing = logs.IsRough || args.Has "smooth", args.Number("smooth", 0.05) * 1.<s>
    if detailed then
        notes.Add $"The background is the logs smoothed over {smoothing} s."

    let settings =
        { (if logs.IsRough then
               GatherInversion.atWell smoothing logs wavelet
           else
               GatherInversion.create (if detailed then TimeLog.smooth smoothing logs else logs) wavelet) with
            Method = args.Choice("forward", [ "exact", Exact; "linear", Linear ])
            Noise = args.Number "noise"
            MatchScale = args.Has "match-scale" }

    let inverter, unconverged = GatherInversion.runOnVolumes args.Run settings volumes out.File
    if args.Has "attributes" then
        GatherInversion.saveInterceptAndGradient args.Run volumes.Head out.File
    notes.AddRange
        [ yield! file.Notes
          yield! inverter.Notes
          if unconverged > 0 then
              $"The solver did not converge in {unconverged} of the gathers." ]

    let middle = inverter.Invert [| for volume in volumes -> volume[volume.Count / 2] |]
    let method = if inverter.IsExact then "exact" else "linear"
    printfn $"{volumes.Head}; {method} inversion\nThe middle gather: {middle}"
    let errors (model: TimeLog) = TimeLog.errors (logs.At middle.Time) (model.At middle.Time)
    let atWell =
        [ if logs.IsRough then
              "result", errors (middle.ToLog())
              "background", errors settings.Background ]
    for name, values in atWell do
        printfn
            $"The {name} differs from the logs by {values[0]:P1} in vp, {values[1]:P1} in vs and {values[2]:P1} in density."
    Cli.printNotes notes

    out.Summary
        {| gathers = volumes.Head.Count
           forward = method
           times_s = [ inverter.Time.Start; inverter.Time.End ]
           noise_sd = dict [ for pair in inverter.Noise -> string pair.Key, pair.Value ]
           unconverged = unconverged
           errors_at_well = dict atWell
           notes = notes |}

    out.Figure(
        "inverted.png",
        Plot.inverted [ "background", settings.Background; if logs.IsRough then "logs", logs ] middle
        |> Plot.titled "The middle gather"
    ))
