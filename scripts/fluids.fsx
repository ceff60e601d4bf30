// What a logged reservoir would look like with brine, oil and gas
#load "avo.fsx"

open Avo

let usage =
    """
fluids WELL --zone A:B --porosity CURVE [--clay CURVE] [--sw CURVE] --in-situ brine|oil|gas
  WELL                a LAS file or a table
  --zone A:B          the depths to change, in metres; or the name of a zone or top saved with the well
  --porosity CURVE, --clay CURVE, --sw CURVE
                      porosity, clay's share of the solid, and water saturation; as fractions or in percent
  --in-situ brine|oil|gas
                      what was in the pores, beside brine, when they were logged
  --assumed-sw FRACTION
                      the water saturation beside that oil or gas, with no --sw; default 0.2
  --new-sw FRACTION   that of the oil and gas cases; default: as in situ, or 0.2 in a zone of brine
  --min-porosity FRACTION, --max-clay FRACTION
                      the cut-offs, beyond which samples stay as logged; default 0.08 and 0.5
  --mineral quartz|calcite|dolomite
                      of the grains; default quartz
  --estimate-vs       where the well has no shear log, use Greenberg and Castagna's relation, allowing for the fluid
  --vp-vs RATIO       or use a constant ratio
  --ricker HZ, --max-angle DEG
                      of the gathers; default 25 and 30
  --window M          the length of log averaged above and below the zone's top; default 10"""

let grainsOf (args: Arguments) =
    let quartz = Mineral.quartz, Lithology.Sandstone
    let others = [ "calcite", (Mineral.calcite, Lithology.Limestone); "dolomite", (Mineral.dolomite, Lithology.Dolomite) ]
    defaultArg (args.Choice("mineral", ("quartz", quartz) :: others)) quartz

let reasons =
    [ "no_elastic_logs", SampleOutcome.NoElasticLogs
      "no_petrophysics", SampleOutcome.NoPetrophysics
      "tight", SampleOutcome.Tight
      "shaly", SampleOutcome.Shaly
      "no_dry_frame", SampleOutcome.NoDryFrame ]

let planOf (args: Arguments) (zone: float<m> * float<m>) (fluids: ReservoirFluids) =
    let usual = Substitution.create (args.Required("porosity", args.Text)) fluids.Brine
    let fills = [ "brine", None; "oil", Some fluids.Oil; "gas", Some fluids.Gas ]

    { usual with
        ClayCurve = args.Text "clay"
        SwCurve = args.Text "sw"
        InSitu = args.Required("in-situ", (fun name -> args.Choice(name, fills)))
        AssumedSw = args.Number("assumed-sw", usual.AssumedSw)
        Within = Some zone
        GrainMineral = fst (grainsOf args)
        MinPorosity = args.Number("min-porosity", usual.MinPorosity)
        MaxClay = args.Number("max-clay", usual.MaxClay) }

let withShear (args: Arguments) (plan: Substitution) (well: Well) =
    match args.Has "estimate-vs", args.Number "vp-vs" with
    | true, Some _ -> raise (AvoException "Give --estimate-vs or --vp-vs, but not both.")
    | true, None -> Substitution.estimateVs (snd (grainsOf args)) plan well
    | false, Some ratio -> Well.withVpVs ratio well
    | false, None when Array.forall System.Double.IsNaN (Well.curve "VS" well) ->
        let curves = String.concat ", " well.CurvesFound
        let advice = "If one of them is it, name it with --vs. Otherwise add --estimate-vs, or --vp-vs RATIO."
        raise (AvoException $"{well.Name} has no shear log (Vs or DTS). Curves found: {curves}. {advice}")
    | false, None -> well

let casesOf (args: Arguments) (fluids: ReservoirFluids) (plan: Substitution) (well: Well) =
    match args.Number "new-sw" with
    | None -> Substitution.cases fluids.Oil fluids.Gas plan well
    | Some sw ->
        [ "Brine", Substitution.toBrine plan well
          "Oil", Substitution.toHydrocarbon fluids.Oil sw plan well
          "Gas", Substitution.toHydrocarbon fluids.Gas sw plan well ]

/// The intercept and gradient at a depth, if there are logs on both sides of it.
let attributesAt (depth: float<m>) (window: float<m>) (well: Well) =
    let isLogged top bottom = Well.rocks well |> Array.exists (fun (z, _) -> z >= top && z < bottom)

    if window > 0.<m> && not (isLogged (depth - window) depth && isLogged depth (depth + window)) then
        None
    else
        Some(Attributes.interceptAndGradient (Well.interfaceAt depth window well))

Cli.run (usage + ReservoirArguments.Usage + Cli.WellUsage) fsi.CommandLineArgs (fun args out ->
    let logged = args.Well args.Files.Head
    let top, bottom = ReservoirArguments.zone args logged
    let withinLogs depth = Well.depths logged |> Array.tryLast |> Option.fold min depth
    let fluids = ReservoirArguments.fluids args ((withinLogs top + withinLogs bottom) / 2.)
    let plan = planOf args (top, bottom) fluids
    let well = withShear args plan logged
    let cases = casesOf args fluids plan well

    // Enough rock on either side for the wavelet to die away.
    let around = Well.between (top - 100.<m>) (bottom + 100.<m>)
    let wavelet = Wavelet.ricker (args.Number("ricker", 25.) * 1.<Hz>)
    let widest = args.Number("max-angle", 30.) * 1.<deg>
    Angles.check [ widest ]
    let model = Stage.angleGather Exact PP wavelet (Angles.range 0.<deg> (widest / 15.) widest)
    let wells = [ for name, case in cases -> name, around (Substitution.well case) ]
    let gathers = [ for name, logs in wells -> name, model |> Pipeline.run args.Run (Well.toModel logs) ]
    let window = args.Number("window", 10.) * 1.<m>
    let atTop = Map [ for name, logs in wells -> name, attributesAt top window logs ]

    let ofCases (texts: SubstitutedWell -> string list) = cases |> List.collect (snd >> texts) |> List.distinct
    let notes = Well.notes well @ fluids.Notes @ ofCases Substitution.notes

    let doubts =
        [ yield! ofCases Substitution.doubts @ fluids.Doubts
          if args.Has "vp-vs" || args.Has "estimate-vs" then
              "Where vs was estimated, the dry frame and the gradient are only as good as that estimate."
          elif Substitution.count SampleOutcome.NoElasticLogs (snd cases.Head) > 0 then
              "Part of the zone lacks vp, vs or density. If it is vs, --estimate-vs fills it."
          if not (args.Has "clay") then
              "With no --clay, any shale in the zone was changed as if it were clean rock."
          if plan.InSitu.IsSome && not (args.Has "sw") then
              $"With no --sw, the whole zone was taken to have Sw = {plan.AssumedSw}. End the zone at the contact."
          if atTop["Brine"].IsNone then
              "The logs do not cover both sides of the zone's top, so it has no intercept and gradient."
          if not (Well.gaps (around well)).IsEmpty then
              "The logs have gaps in or near the zone, which the gathers cross by interpolation." ]

    printfn $"From %g{top} to %g{bottom} m: the means of the samples that were changed, and the zone's top\n"

    Cli.printTable
        [ [ ""; "vp (m/s)"; "vs (m/s)"; "rho (kg/m³)"; "largest change of vp"; "intercept"; "gradient"; "class" ]
          for name, case in cases do
              let mean, (depth, change) = Substitution.meanRock case, Substitution.largestChange case

              [ yield! [ name; $"%.0f{mean.Vp}"; $"%.0f{mean.Vs}"; $"%.0f{mean.Rho}" ]
                if change = 0. then "none" else $"%+.1f{100. * change} %% at %.1f{depth} m"
                for a, b in Option.toList atTop[name] do
                    yield! [ $"%.3f{a}"; $"%.3f{b}"; string (Attributes.classify (a, b)) ] ] ]

    printfn ""
    Cli.printNotes (notes @ doubts)
    List.iter out.Check doubts

    let fluid (f: Fluid) = {| bulk_modulus_gpa = Fluid.bulkModulus f; rho = Fluid.rho f |}

    let summary (name: string, case: SubstitutedWell) =
        let mean = Substitution.meanRock case

        name.ToLowerInvariant(),
        {| vp = mean.Vp
           vs = mean.Vs
           rho = mean.Rho
           largest_vp_change = snd (Substitution.largestChange case)
           intercept = Option.map fst atTop[name]
           gradient = Option.map snd atTop[name] |}

    let count outcome = Substitution.count outcome (snd cases.Head)

    out.Summary
        {| zone_m = [ top; bottom ]
           substituted = count SampleOutcome.Substituted
           left_alone = dict [ for name, outcome in reasons -> name, count outcome ]
           fluids = {| brine = fluid fluids.Brine; oil = fluid fluids.Oil; gas = fluid fluids.Gas |}
           cases = dict (List.map summary cases)
           checks = doubts
           notes = notes |}

    Well.save (out.File "fluids.las") (Substitution.addCurves cases well)
    let points = [ for name, gather in gathers -> name, Gather.interceptAndGradient gather ||> Array.zip ]
    let first = fst (Array.head (Well.rocks (around well)))
    let gatherFigure = Plot.angleGathers gathers |> Plot.markTime (Well.timeAt (max top first) (around well))
    out.Figure("logs.png", Plot.fluidLogs plan wells (Well.between (top - 30.<m>) (bottom + 30.<m>) well))
    out.Figure("gathers.png", gatherFigure |> Plot.titled $"Time from %.0f{first} m; dotted: the zone's top")
    out.Figure("crossplot.png", Plot.crossplot points |> Plot.titled "Every sample of the gathers"))
