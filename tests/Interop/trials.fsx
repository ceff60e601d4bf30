// A Monte Carlo study with a stage and a type of the user's own. With a second argument, one trial fails.
#load "../../scripts/avo.fsx"

open Avo

type Verdict = { Contrast: float; Label: string; Fit: Estimate }

let top =
    Interface.between
        (Rock.create 3270.<m / s> 1650.<m / s> 2200.<kg / m^3>)
        (Rock.create 3040.<m / s> 2050.<m / s> 2050.<kg / m^3>)
let words = fsi.CommandLineArgs[1..] |> Array.filter ((<>) "--")

let judge (fit: Estimate) =
    if words.Length > 1 && Avo.Core.Numerics.Ranks.Current.Rank = 1 then
        failwith "This rock is not to my taste."
    { Contrast = fit[Parameter.Dmu].Value
      Label = (if fit.Misfit > 0.004 then "noisy" else "clean")
      Fit = fit }

Stage.amplitudes Exact [ PP; PS ] (Angles.range 0.<deg> 1.<deg> 40.<deg>)
>=> Stage.noise (Noise.relative 0.05)
>=> Stage.invert Inversion.defaults
>=> Pipeline.stage "judge" judge
|> Pipeline.monteCarlo 500
|> Pipeline.run Run.defaults top
|> List.map (fun verdict -> [ $"%.17g{verdict.Contrast}"; verdict.Label; $"%.17g{verdict.Fit.Sd[0]}" ])
|> fun rows -> Table.save (words[0] + "/trials.csv") (Table.ofRows ([ "dmu"; "label"; "sd" ] :: rows))
