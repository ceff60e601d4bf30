// What an interface looks like in seismic, and how well its contrasts could be recovered
#load "avo.fsx"

open Avo

let usage =
    """
study [WELL] [--depth M] [--window M] [--noise FRACTION] [--seed N]
  WELL                a LAS file or a table; default: a shale over a gas sand
  --depth M           the interface in the well; default: the strongest contrast
  --window M          the length of log averaged above and below it; default 10
  --noise FRACTION    noise sd over each wave's rms amplitude; default 0.05
  --max-angle DEG     the widest angle inverted; default 40, or less to stay short of critical
  --ricker HZ         the wavelet of the gathers; default 25
  --trials N          Monte Carlo trials; default 500
  --vp-vs RATIO       estimate vs where the well has no shear log"""

let gasSand =
    model {
        layer "shale" {
            vp 3270.<m/s>
            vs 1650.<m/s>
            rho 2.20<g/cm^3>
            thickness 200.<m>
        }
        layer "gas sand" {
            vp 3040.<m/s>
            vs 2050.<m/s>
            rho 2.05<g/cm^3>
        }
    }

let gathers (args: Arguments) (earth: Model) =
    let wavelet = Wavelet.ricker (args.Number("ricker", 25.) * 1.<Hz>)
    let angles = Angles.range 0.<deg> 1.<deg> (args.Number("max-angle", 40.) * 1.<deg>)
    [ for wave in [ PP; PS ] -> Stage.angleGather Exact wave wavelet angles |> Pipeline.run args.Run earth ]

/// The interface, its depth, what was assumed, and the figure of logs and gathers.
let subject (args: Arguments) =
    match args.Files with
    | [] ->
        for name in List.filter args.Has [ "depth"; "window"; "vp-vs" ] do
            raise (AvoException $"--{name} needs a well. Give a LAS file or a table after the task's name.")

        Model.topOf "gas sand" gasSand, None, [], Plot.modelBeside (gathers args gasSand) gasSand
    | path :: _ ->
        let well = args.Well path |> Option.foldBack Well.withVpVs (args.Number "vp-vs")
        let window = args.Number("window", 10.) * 1.<m>
        let depth = args.Length "depth" |> Option.defaultWith (fun () -> Well.strongestContrast window well)
        let at, earth = Well.interfaceAt depth window well, Well.toModel well
        let figure = Plot.wellBeside (gathers args earth) well |> Plot.markTime (Well.timeAt depth well)
        at, Some depth, Well.notes well @ earth.Notes, figure

Cli.run (usage + Cli.WellUsage) fsi.CommandLineArgs (fun args out ->
    let noise = Noise.relative (args.Number("noise", 0.05))
    Angles.check (Option.toList (args.Quantity("max-angle", 1.<deg>)))
    let at, depth, notes, gatherFigure = subject args
    let critical = Reflectivity.criticalAngles at
    let widest =
        args.Number("max-angle", List.min (40. :: [ for angle in critical -> floor (0.9 * float angle) ]))
        * 1.<deg>
    let angles = Angles.range 0.<deg> (min 1.<deg> (widest / 10.)) widest

    let measure = Stage.amplitudes Exact [ PP; PS ] angles >=> Stage.noise noise
    let invertFrom (count: int) =
        Stage.invert (
            inversion {
                forward Exact
                solver LevenbergMarquardt
                starts count
            }
        )
    let picks, estimate = measure >=> Pipeline.both Pipeline.identity (invertFrom 8) |> Pipeline.run args.Run at

    // One start serves the trials if it finds that minimum too, and no other minimum comes near its misfit.
    let fromOneStart = invertFrom 1 |> Pipeline.run args.Run picks
    let hasRival = estimate.Alternatives |> Seq.exists (fun other -> other.Misfit < 3. * estimate.Misfit)
    let invert = invertFrom (if hasRival || fromOneStart.Misfit > 1.000001 * estimate.Misfit then 8 else 1)
    let trials = measure >=> invert |> Pipeline.monteCarlo (args.Integer("trials", 500)) |> Pipeline.run args.Run at
    let cloud, truth = Ensemble.ofEstimates trials, Contrasts.values (Reflectivity.contrasts at)

    printfn $"{at}"
    Cli.printNotes notes
    printfn $"\nJoint PP + PS inversion from 0° to {widest}°, with {noise}\n"

    Cli.printTable
        [ [ ""; "true"; "estimate"; $"{trials.Length} trials" ]
          for p, value in truth do
              [ p.Symbol; $"%.5f{value}"; string estimate[p]; string cloud[p] ] ]

    Cli.printNotes estimate.Notes

    out.Check "The trials have exact physics and independent noise, so field data will do worse."
    if depth.IsSome && not (args.Has "depth") then
        out.Check $"The interface is the strongest contrast, at %.1f{depth.Value} m. Give --depth for your target."

    let rock (r: Rock) = {| vp = r.Vp; vs = r.Vs; rho = r.Rho |}

    out.Summary
        {| upper = rock at.Upper
           lower = rock at.Lower
           depth_m = depth
           k = (Reflectivity.contrasts at).K
           critical_angles_deg = critical
           max_angle_deg = widest
           ``true`` = dict [ for p, value in truth -> p.Name, value ]
           estimate = Estimate.values estimate
           sd = Estimate.sds estimate
           monte_carlo =
            {| trials = trials.Length
               mean = dict [ for p, _ in truth -> p.Name, cloud[p].Value ]
               sd = dict [ for p, _ in truth -> p.Name, cloud[p].Sd ] |}
           notes = notes @ List.ofSeq estimate.Notes |}

    let curves =
        [ for wave in [ PP; PS ] -> Reflectivity.curve Exact wave (Angles.range 0.<deg> 0.25<deg> 90.<deg>) at ]
    out.Table("curves.csv", Reflectivity.toTable curves)
    out.Table("trials.csv", Table.ofColumns [ for p, _ in truth -> p.Name, Ensemble.draws p cloud ])
    out.Figure("curves.png", Plot.curves curves)
    out.Figure("gather.png", gatherFigure)
    out.Figure("fit.png", Plot.fit picks estimate)
    out.Figure("cloud.png", Plot.cloud truth cloud |> Plot.titled $"{trials.Length} trials with {noise}"))
