// vp, vs and density with their posterior sd, from angle gathers or partial stacks
#load "avo.fsx"

open Avo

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

let waveletOf (args: Arguments) (file: SeismicFile) =
    match args.Quantity("ricker", 1.<Hz>), args.Text "wavelet" with
    | Some frequency, None -> Wavelet.rickerAt (Seismic.dt file |> Option.defaultValue 0.002<s>) frequency
    | None, Some path -> Wavelet.ofTable (args.Table path)
    | _ -> raise (AvoException "Give the wavelet with one of --ricker HZ and --wavelet FILE.")

/// The inversion about the logs, and a note if they were smoothed into its background.
let settingsFor (args: Arguments) (logs: TimeLog) (wavelet: Wavelet) =
    let smoothing = args.Number("smooth", 0.05) * 1.<s>
    let smoothed = [ $"The background is the logs smoothed over {smoothing} s." ]

    let usual, notes =
        if logs.IsRough then GatherInversion.atWell smoothing logs wavelet, smoothed
        elif args.Has "smooth" then GatherInversion.create (TimeLog.smooth smoothing logs) wavelet, smoothed
        else GatherInversion.create logs wavelet, []

    { usual with
        Method = args.Choice("forward", [ "exact", Exact; "linear", Linear ])
        Noise = args.Number "noise"
        MatchScale = args.Has "match-scale" },
    notes

Cli.run (usage + Cli.WellUsage + Cli.SeismicUsage + Cli.ResumeUsage) fsi.CommandLineArgs (fun args out ->
    let logs = TimeLog.ofTable args.WellSettings (args.Table(args.Required("background", args.Text)))
    use file = args.Seismic args.Files.Head
    use converted = args.Text "ps" |> Option.map args.Seismic |> Option.toObj
    let wavelet = waveletOf args file
    let settings, smoothingNotes = settingsFor args logs wavelet
    let volumes = [ args.AngleVolume(PP, file); if args.Has "ps" then args.AngleVolume(PS, converted) ]
    if args.Has "attributes" then
        GatherInversion.checkInterceptAndGradient volumes.Head

    let inverter, unconverged = GatherInversion.runOnVolumes args.Run settings volumes out.File
    if args.Has "attributes" then
        GatherInversion.saveInterceptAndGradient args.Run volumes.Head out.File

    let notes =
        [ yield! logs.Notes
          yield! wavelet.Notes
          yield! smoothingNotes
          yield! GatherInversion.notesOf volumes
          yield! inverter.Notes
          yield! GatherInversion.polarityNotes logs wavelet volumes.Head
          if unconverged > 0 then $"The solver did not converge in {unconverged} of the gathers." ]

    let middle = GatherInverter.run inverter [ for volume in volumes -> volume[volume.Count / 2] ]
    let result, times = GatherEstimate.logs middle, GatherEstimate.times middle
    let method = if inverter.IsExact then "exact" else "linear"
    printfn $"{volumes.Head}; {method} inversion\nThe middle gather: {middle}"

    let errors (model: TimeLog) = TimeLog.errors (TimeLog.onTimesOf result logs) (TimeLog.onTimesOf result model)
    let atWell = if logs.IsRough then [ "result", errors result; "background", errors settings.Background ] else []
    for name, e in atWell do
        printfn $"The {name} differs from the logs by {e[0]:P1} in vp, {e[1]:P1} in vs and {e[2]:P1} in density."
    Cli.printNotes notes
    out.Check "The sds allow for noise, but not for multiples or a wrong wavelet. Check the result at a well."
    if volumes.Head.Count > 1 then
        out.Check "One background serves every gather, so it holds only where the layers are level."

    out.Summary
        {| gathers = volumes.Head.Count
           forward = method
           times_s = [ Array.head times; Array.last times ]
           noise_sd = dict [ for pair in inverter.Noise -> string pair.Key, pair.Value ]
           unconverged = unconverged
           errors_at_well = dict atWell
           notes = notes |}

    let beside = [ "background", settings.Background; if logs.IsRough then "logs", logs ]
    out.Figure("inverted.png", Plot.inverted beside middle |> Plot.titled "The middle gather"))
