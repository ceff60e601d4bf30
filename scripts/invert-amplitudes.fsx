// Contrasts with their uncertainty, from picked PP or PS amplitudes
#load "avo.fsx"

open Avo

let usage =
    """
invert-amplitudes PICKS --k K [--forward linear|quadratic|exact]
  PICKS               a table with angle_deg and rpp, rps or both; optionally sd
  --k K               the mean vs over the mean vp of the two rocks
  --unknown-k         fit k too, starting from K
  --forward METHOD    default exact; also aki-richards, quadratic-truncated, …
  --solver SOLVER     default levenberg-marquardt; least-squares, truncated-svd or ridge for a linear method
  --loss LOSS         default squared; huber or cauchy against wild picks
  --sd SD             the noise of every pick; default: from the table, or else the residuals
  --ps-weight W       a factor on the PS residuals
  --starts N          default 32
  --max-iterations N  default 500
  --mcmc DRAWS        also sample the posterior, keeping so many draws from each of four chains
  --seed N            for the sampling"""

Cli.run usage fsi.CommandLineArgs (fun args out ->
    let k = args.Required("k", args.Number)
    let picks =
        args.Table args.Files.Head
        |> Amplitudes.ofTable
        |> Option.foldBack Amplitudes.withSd (args.Number "sd")

    let settings =
        { Inversion.defaults with
            Forward = Forward.Coefficients(defaultArg (args.Enumerated<Method> "forward") Exact)
            Solver = defaultArg (args.Enumerated<Solver> "solver") LevenbergMarquardt
            Loss = defaultArg (args.Enumerated<Loss> "loss") Loss.Squared
            VsVp = Some k
            UnknownVsVp = args.Has "unknown-k"
            PsWeight = args.Number "ps-weight"
            Starts = args.Integer("starts", 32)
            MaxIterations = args.Integer("max-iterations", Inversion.defaults.MaxIterations) }

    let estimate = Inversion.run settings picks |> Estimate.requireConverged
    let relative = Estimate.toRelative estimate
    printfn $"{picks}\n\n{estimate}\n"
    Cli.printTable [ for p in relative.Parameters -> [ p.Symbol; string relative[p] ] ]

    out.Check $"The sds allow for noise, but not for an error in k = {k} or in the scale of the picks."
    for direction in estimate.Unresolved do
        out.Check $"The picks do not resolve {estimate.Describe direction}."
    if estimate.Alternatives.Length > 0 then
        out.Check "The misfit has other minima: compare them under other_minima in summary.json."

    let posterior =
        if args.Has "mcmc" then
            Some(Stage.sample (args.Integer("mcmc", 0)) settings |> Pipeline.run args.Run picks)
        else
            None

    for sampled in Option.toList posterior do
        printfn $"\n{sampled}"
        out.Table("draws.csv", Table.ofColumns [ for p in estimate.Parameters -> p.Name, Ensemble.draws p sampled.Draws ])
        out.Figure("posterior.png", Plot.cloud [] sampled.Draws)

    out.Summary
        {| estimate = Estimate.values estimate
           sd = Estimate.sds estimate
           covariance = estimate.Covariance.ToRowArrays()
           relative = {| estimate = Estimate.values relative; sd = Estimate.sds relative |}
           misfit = estimate.Misfit
           unresolved = [ for direction in estimate.Unresolved -> estimate.Describe direction ]
           other_minima =
            [ for other in estimate.Alternatives -> {| estimate = Estimate.values other; misfit = other.Misfit |} ]
           mcmc =
            posterior
            |> Option.map (fun sampled ->
                {| converged = sampled.Converged
                   interval_95 =
                    dict
                        [ for p in estimate.Parameters ->
                              let low, high = Ensemble.interval 0.95 p sampled.Draws
                              p.Name, [ low; high ] ] |})
           notes = Seq.append picks.Notes estimate.Notes |}

    out.Figure("fit.png", Plot.fit (Inversion.picks settings picks) estimate)
    out.Figure("misfit.png", Plot.misfitAround 0.3 settings picks estimate))
