// The thesis on quadratic inversion by Levenberg–Marquardt. Printed values are the thesis's.
module QuadraticThesis

#load "paper.fsx"

open Avo
open Paper

let modelA = over "A" (2743., 1394., 2060.) (2835., 1762., 2040.)
let modelB = over "B" (2380., 940., 2270.) (2250., 1300., 2060.)
let modelC = over "C" (2310., 940., 1900.) (3040., 1920., 2090.)

/// All results for model B were computed with its two densities swapped.
let swappedB = over "B′" (2380., 940., 2060.) (2250., 1300., 2270.)

let used = [ "a", modelA; "b", swappedB; "c", modelC ]

let approximations (paper: Paper) =
    paper.Table(
        "table-3.2",
        "contrasts",
        [ [ "model"; "quantity"; "printed"; "ours" ]
          for at, row in
              [ modelA, [ -0.0049; 0.0165; 0.1166 ]
                modelB, [ -0.0485; -0.0281; 0.1607 ]
                modelC, [ 0.0476; 0.1364; 0.3420 ] ] do
              let c = Reflectivity.contrasts at
              for name, theirs, ours in List.zip3 [ "δρ"; "δα"; "δβ" ] row [ c.Drho; c.Dalpha; c.Dbeta ] do
                  [ at.Label; name; string theirs; $"%.4f{ours}" ] ]
    )

    // The thesis does not state its ranges of angle. These reproduce its linear errors.
    let cases =
        [ modelA, PP, 40., 13.35, 0.5
          modelA, PS, 30., 3.33, 2.07
          swappedB, PP, 30., 28.33, 6.86
          swappedB, PS, 20., 1.04, 0.84
          modelC, PP, 22., 11.57, 4.02
          modelC, PS, 22., 1.06, 0.91 ]

    paper.Table(
        "section-3.3",
        "peak errors, %",
        [ [ "model"
            "wave"
            "to angle"
            "printed linear"
            "our linear"
            "printed quadratic"
            "our quadratic" ]
          for at, wave, widest, linear, quadratic in cases do
              let ours (method: Method) = $"%.3f{100. * Approximation.peakError method wave (upTo widest) at}"
              [ at.Label
                Wave.symbol wave
                $"{widest}°"
                string linear
                ours LinearTruncated
                string quadratic
                ours QuadraticTruncated ] ]
    )

    let methods = [ LinearTruncated; QuadraticTruncated ]

    [ for at, wave, widest, _, _ in cases do
          Plot.curves [ for method in Exact :: methods -> Reflectivity.curve method wave (upTo widest) at ]
          |> Plot.titled $"{at.Label}, {Wave.symbol wave}"
          Plot.errors methods wave (upTo widest) at |> Plot.titled "" ]
    |> Plot.grid 2 "Linear and quadratic forms"
    |> fun figure -> paper.Figure("approximations", figure)

let inversions (paper: Paper) =
    let printed =
        [ "0.0117, 0.0162"
          "0.0260, 0.0340"
          "0.0217, -0.1080"
          "0.0125, -0.0245"
          "0.1818, 0.3577"
          "0.2371, 0.1948" ]

    let results =
        [ for _, at in used do
              for wave in [ PP; PS ] ->
                  let truth = Reflectivity.contrasts at
                  let picks = Amplitudes.model Exact [ wave ] (upTo 40.) at
                  let settings =
                      inversion {
                          forward QuadraticTruncated
                          fix Parameter.Dmu truth.Dmu
                          startAt [ 0.; 0.; 0. ]
                      }
                  at,
                  wave,
                  picks,
                  settings,
                  Inversion.run settings picks,
                  Inversion.run { settings with Starts = 32 } picks ]

    let pair (values: float seq) = values |> Seq.take 2 |> Seq.map (fun value -> $"%.5f{value}") |> String.concat ", "

    paper.Table(
        "tables-5.1-5.6",
        "Levenberg–Marquardt for (δZ, δα), with δμ held",
        [ [ "model"; "wave"; "true"; "printed"; "ours from zero"; "an equally good minimum" ]
          for (at, wave, _, _, fromZero, all), theirs in List.zip results printed do
              let twins =
                  [ for other in all :: List.ofSeq all.Alternatives do
                        if
                            other.Misfit < 1.001 * fromZero.Misfit && (other.Values - fromZero.Values).L2Norm() > 1e-3
                        then
                            pair other.Values ]

              [ at.Label
                Wave.symbol wave
                pair (List.map snd (Contrasts.values (Reflectivity.contrasts at)))
                theirs
                pair fromZero.Values
                String.concat "; " twins ] ]
    )

    [ for at, wave, picks, settings, fromZero, _ in results do
          let fromCorner =
              Inversion.run
                  { settings with
                      Start = Some [ -0.4; (if wave = PP && at = modelC then 0.5 else -0.5); 0. ] }
                  picks

          Inversion.misfitMap (Parameter.Dz, -0.6, 0.6) (Parameter.Dalpha, -0.6, 0.6) fromZero.Values settings picks
          |> Plot.misfit (Contrasts.values (Reflectivity.contrasts at)) [ fromZero; fromCorner ]
          |> Plot.titled $"{at.Label}, {Wave.symbol wave}"

          Plot.fit picks fromZero |> Plot.titled "" ]
    |> Plot.grid 2 "Paths from two starts, and the fit"
    |> fun figure -> paper.Figure("paths", figure)

let reproduce (paper: Paper) =
    approximations paper
    for name, at in used do
        paper.Figure($"misfit-{name}", misfitMaps QuadraticTruncated 40. at)
    inversions paper
