// When noise is strong, do 95 % intervals still hold the truth? A covariance beside MCMC.
#load "../avo.fsx"

open Avo

let usage = "honest-intervals [--trials N] [--sd SD]"

Cli.run usage fsi.CommandLineArgs (fun args _ ->
    let anhydriteOverSand =
        Interface.between (Rock.create 6095.<m/s> 3770.<m/s> 2950.<kg/m^3>) (Rock.create 3780.<m/s> 2360.<m/s> 2650.<kg/m^3>)

    let truth = Contrasts.values (Reflectivity.contrasts anhydriteOverSand)
    let noisy = Stage.amplitudes Exact [ PP; PS ] (Angles.range 0.<deg> 1.<deg> 30.<deg>) >=> Stage.noise (Noise.absolute (args.Number("sd", 0.02)))

    let holds (estimate: Estimate, posterior: Posterior) =
        [ for p, value in truth ->
              let low, high = Ensemble.interval 0.95 p posterior.Draws
              estimate[p].Covers value, (low <= value && value <= high) ]

    let trials =
        noisy >=> Pipeline.both (Stage.invert Inversion.defaults) (Stage.sample 1000 Inversion.defaults) >=> Pipeline.stage "holds" holds
        |> Pipeline.monteCarlo (args.Integer("trials", 100))
        |> Pipeline.run args.Run anhydriteOverSand

    let percent (held: bool list) = $"%.1f{held |> List.averageBy (fun yes -> if yes then 100. else 0.)} %%"

    Cli.printTable
        [ [ $"truth held in {trials.Length} trials"; "covariance"; "MCMC" ]
          for (p, _), held in List.zip truth (List.transpose trials) do [ p.Symbol; percent (List.map fst held); percent (List.map snd held) ] ]

    let posterior = noisy >=> Stage.sample 2500 Inversion.defaults |> Pipeline.run args.Run anhydriteOverSand
    Plot.cloud truth posterior.Draws |> Plot.titled "The posterior of one trial" |> Plot.save "out/gallery/honest-intervals.png")
