// How wide an angle range does density need, with and without converted waves?
#load "../avo.fsx"

open Avo

let topOfSand =
    model {
        layer "shale" { vp 3270.<m/s>; vs 1650.<m/s>; rho 2.20<g/cm^3> }
        layer "gas sand" { vp 3040.<m/s>; vs 2050.<m/s>; rho 2.05<g/cm^3> }
    }
    |> Model.topOf "gas sand"

let densityScatter (waves: Wave list) (widest: float<deg>) =
    Stage.amplitudes Exact waves (Angles.range 0.<deg> 1.<deg> widest)
    >=> Stage.noise (Noise.absolute 0.002)
    >=> Stage.invert Inversion.defaults
    >=> Pipeline.stage "δρ" (fun fit -> fit[Parameter.Dz].Value - fit[Parameter.Dalpha].Value)
    |> Pipeline.monteCarlo 300
    >=> Pipeline.stage "sd" MathNet.Numerics.Statistics.Statistics.StandardDeviation

let against (waves: Wave list) =
    Pipeline.sweep "aperture" (Angles.range 25.<deg> 5.<deg> 60.<deg>) (densityScatter waves)
    |> Pipeline.run Run.defaults topOfSand
    |> List.map (fun (angle, sd) -> float angle, sd)

Plot.lines "Widest angle (°)" "sd of δρ" [ "PP", against [ PP ]; "PP + PS", against [ PP; PS ] ]
|> Plot.titled $"The true δρ is %.3f{(Reflectivity.contrasts topOfSand).Drho}"
|> Plot.save "out/gallery/density-from-noise.png"
