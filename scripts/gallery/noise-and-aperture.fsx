// How much does PS add to PP, as noise grows and the aperture narrows?
#load "../avo.fsx"
open Avo

let top =
    model {
        layer "shale" { vp 3270.<m/s>; vs 1650.<m/s>; rho 2200.<kg/m^3> }
        layer "gas sand" { vp 3040.<m/s>; vs 2050.<m/s>; rho 2050.<kg/m^3> }
    }
    |> Model.topOf "gas sand"

let truth = (Reflectivity.contrasts top).Dmu
let rmsError (estimates: Estimate list) = estimates |> List.averageBy (fun e -> (e[Parameter.Dmu].Value - truth) ** 2.) |> sqrt

let experiment noise waves aperture =
    Stage.amplitudes Exact waves (Angles.range 0.<deg> 1.<deg> aperture)
    >=> Stage.noise (Noise.absolute noise)
    >=> Stage.invert Inversion.defaults
    |> Pipeline.monteCarlo 100
    >=> Pipeline.stage "rms error" rmsError

let study =
    Pipeline.sweep "noise" [ 0.002; 0.005; 0.02 ] (fun noise ->
        Pipeline.sweep "waves" [ [ PP ]; [ PP; PS ] ] (fun waves ->
            Pipeline.sweep "aperture" [ 20.<deg>; 30.<deg>; 40.<deg>; 50.<deg> ] (experiment noise waves)))

let results = study |> Pipeline.run { Run.defaults with Seed = 1 } top
let name waves = waves |> List.map string |> String.concat " + "

printfn $"δμ is %.3f{truth}. Its rms error, with angles to 20°, 30°, 40° and 50°"
for noise, byWaves in results do
    for waves, errors in byWaves do
        printfn "noise %.3f  %-7s  %s" noise (name waves) (errors |> List.map (fun (_, error) -> $"%.4f{error}") |> String.concat "  ")

[ for noise, byWaves in results ->
      [ for waves, errors in byWaves -> name waves, [ for aperture, error in errors -> float aperture, log10 error ] ]
      |> Plot.lines "Largest angle (°)" "log10 of the rms error of δμ"
      |> Plot.titled $"Noise of sd {noise}" ]
|> Plot.grid 3 "PP alone against PP + PS"
|> Plot.save "out/gallery/noise-and-aperture.png"
