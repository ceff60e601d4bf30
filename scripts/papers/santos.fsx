// Santos (2002): approximations, sensitivity, and joint linear inversion. Printed values are the thesis's.
#load "paper.fsx"

open Avo
open Paper

let models =
    [ over "Model 1" (3270., 1650., 2200.) (3040., 2050., 2050.)
      over "Model 2" (6095., 3770., 2950.) (3780., 2360., 2650.)
      over "Model 3" (3098., 2490., 2450.) (1875., 826., 2000.)
      over "Model 4" (3270., 1650., 2200.) (3040., 1740., 2050.) ]

/// Chapters 3 and 4 take k from the upper rock alone.
let upperK (at: Interface) : float = at.Upper.Vs / at.Upper.Vp
let linearized (at: Interface) : Contrasts = (Reflectivity.contrasts at).WithK(upperK at)
let analyse (waves: Wave list) (at: Interface) = Sensitivity.analyse LinearTruncated waves (upTo 30.) (linearized at)

let approximations (paper: Paper) =
    let printed =
        [ [ 0.5864; -0.0353; -0.0365; 0.1081 ]
          [ 0.6208; -0.0536; -0.2344; -0.2300 ]
          [ 0.6668; -0.1011; -0.2459; -0.5018 ] ]

    paper.Table(
        "table-2.2",
        "contrasts",
        [ [ "model"; "quantity"; "printed"; "ours" ]
          for at, row in List.zip models[..2] printed do
              let c = Reflectivity.contrasts at
              for name, theirs, ours in List.zip3 [ "k"; "δρ"; "δα"; "δβ" ] row [ c.K; c.Drho; c.Dalpha; c.Dbeta ] do
                  [ at.Label; name; string theirs; $"%.4f{ours}" ] ]
    )

    let worst (widest: float) (at: Interface) =
        List.allPairs [ QuadraticTruncated; QuadraticAverageTruncated ] [ PP; PS; TransmittedPP; TransmittedPS ]
        |> List.map (fun (method, wave) -> 100. * Approximation.peakError method wave (upTo widest) at)
        |> List.max

    paper.Table(
        "section-2.4.1",
        "worst peak error of the quadratic forms, %",
        [ [ "model"; "to angle"; "printed"; "ours" ]
          for index, widest, theirs in [ 0, 30., "< 5"; 1, 30., "< 5"; 2, 20., "4"; 2, 30., "15" ] do
              [ models[index].Label; $"{widest}°"; theirs; $"%.1f{worst widest models[index]}" ] ]
    )

    let methods = [ LinearTruncated; QuadraticTruncated; LinearAverageTruncated; QuadraticAverageTruncated ]

    for index, at in List.indexed models[..2] do
        [ for wave in [ PP; TransmittedPP; PS; TransmittedPS ] do
              Plot.curves [ for method in Exact :: methods -> Reflectivity.curve method wave (upTo 50.) at ]
              |> Plot.titled (Wave.symbol wave)
              Plot.errors methods wave (upTo 50.) at |> Plot.titled "" ]
        |> Plot.grid 2 at.Label
        |> fun figure -> paper.Figure($"approximations-{index + 1}", figure)

// Appendix E, for PP, PS and both in each model: the singular values, and the V table with each row beside its value.
let appendixE =
    [ [ 5.611835318, [ -0.99205; -0.08816; 0.08979 ]
        0.615140111, [ -0.12584; 0.69505; -0.70786 ]
        0., [ 0.; -0.71353; -0.70062 ] ]
      [ 2.762217004, [ 0.60903; -0.60903; 0.5081 ]
        0.106510657, [ -0.35928; 0.35928; 0.8613 ]
        0., [ 0.70711; 0.70711; 0. ] ]
      [ 5.816970642, [ -0.99991; 0.00242; 0.01296 ]
        2.379780371, [ 0.00662; -0.75799; 0.65223 ]
        0.108527487, [ -0.0114; -0.65226; -0.75791 ] ]
      [ 5.640438211, [ -0.98686; -0.08838; 0.13526 ]
        0.783886558, [ -0.16158; 0.53982; -0.82613 ]
        0., [ 0.; 0.83713; 0.54701 ] ]
      [ 2.933981719, [ -0.98686; -0.08838; 0.13526 ]
        0.142244984, [ 0.; 0.83713; 0.54701 ]
        0., [ -0.16158; 0.53982; -0.82613 ] ]
      [ 5.826221932, [ -0.99906; 0.00045; 0.04343 ]
        2.660433987, [ 0.03143; -0.6825; 0.73021 ]
        0.18636714, [ -0.02997; -0.73089; -0.68184 ] ]
      [ 5.737462353, [ -0.96912; -0.08899; 0.22996 ]
        1.167997677, [ -0.24657; 0.34977; -0.90381 ]
        0., [ 0.; -0.9326; -0.36091 ] ]
      [ 3.23543491, [ 0.53503; -0.53503; 0.65382 ]
        0.208168589, [ -0.46232; 0.46232; 0.75665 ]
        0., [ 0.70711; 0.70711; 0. ] ]
      [ 5.867903465, [ -0.992; -0.01018; 0.12581 ]
        3.200489142, [ 0.10898; -0.57189; 0.81306 ]
        0.344447694, [ 0.06367; 0.82027; 0.56842 ] ] ]

let sensitivity (paper: Paper) =
    let cases =
        [ for at in models[..2] do
              for name, waves in waveSets -> at, name, analyse waves at ]
    let vector (parts: float seq) =
        parts |> Seq.map (fun part -> sprintf "%.5f" (System.Math.Round(part, 5) + 0.)) |> String.concat " "

    paper.Table(
        "appendix-e",
        "singular values and vectors to 30°",
        [ [ "model"; "data"; "printed value"; "ours"; "printed vector"; "our vector" ]
          for (at, name, s), printed in List.zip cases appendixE do
              for i, (value, theirs) in List.indexed printed do
                  let ours = s.Vectors.Row i
                  let sign = if Seq.sum (Seq.map2 (*) ours theirs) < 0. then -1. else 1.
                  [ at.Label; name; string value; $"%.9f{s.SingularValues[i]}"; vector theirs; vector (ours * sign) ] ]
    )

    // Table 3.1 lists a column of the transposed V, whose pairs are its three rows. Table 3.2 is missing from our copy.
    let printed =
        [ ".09 -.71 -.70"
          "-.61 .71 .36"
          ""
          ".14 -.83 .55"
          "-.09 .54 .84"
          ""
          ".23 -.90 -.36"
          "-.54 .71 .46"
          "" ]

    paper.Table(
        "tables-3.1-3.2",
        "directions of ambiguity (δZ, δα, δμ)",
        [ [ "model"; "data"; "printed"; "ours"; "condition number" ]
          for (at, name, s), theirs in List.zip cases printed do
              [ at.Label; name; theirs; vector s.Ambiguity; $"%.1f{s.ConditionNumber}" ] ]
    )

    let sweep (waves: Wave list) (at: Interface) =
        Sensitivity.againstAperture LinearTruncated waves (upTo 60.).[5..] (linearized at)
    paper.Figure(
        "condition",
        Plot.conditionNumbers [ for at in models[..2] -> at.Label, sweep [ PP; PS ] at ]
        |> Plot.titled "PP + PS. For either alone it is infinite"
    )

    [ for at in models[..2] do
          for name, waves in waveSets -> Plot.singularValues (sweep waves at) |> Plot.titled $"{at.Label}, {name}" ]
    |> Plot.grid 3 "Singular values"
    |> fun figure -> paper.Figure("singular-values", figure)

    [ for at in models[..2] ->
          let s = analyse [ PP; PS ] at in Plot.resolution s.Parameters (s.Resolution 2) |> Plot.titled at.Label ]
    |> Plot.grid 3 "Resolution of PP + PS at rank 2"
    |> fun figure -> paper.Figure("resolution", figure)

    models[..2]
    |> List.iteri (fun index at -> paper.Figure($"misfit-{index + 1}", misfitMaps LinearTruncated 30. at))

/// The noise that fits the printed deviations: on PP only, with an sd of 5 % of the signed maximum of Rps.
let thesisNoise =
    Noise.ofFunction "the thesis's noise" (fun data wave ->
        let rps = [ for angle, value in Amplitudes.points PS data do if angle > 0.<deg> then value ]
        if wave = PP then 0.05 * abs (List.max rps) else 0.)

let inversions (paper: Paper) =
    let printed =
        [ [ -0.0709, 0.039; -0.0728, 0.658; 0.1786, 0.326 ], [ "< 1.5"; "< 1.5" ]
          [ -0.2848, 0.98; -0.1319, 29.99; -0.4231, 9.19 ], [ "< 2"; "< 2" ]
          [ -0.339, 1.77; -0.2638, 19.21; -0.8829, 4.36 ], [ "7"; "2" ]
          [ -0.07167, 0.115; -0.03573, 4.032; 0.02306, 7.598 ], [ "< 2"; "< 2" ] ]

    let results =
        [ for at in models ->
              let joint =
                  inversion {
                      forward LinearTruncated
                      solver LeastSquares
                      vsVp (upperK at)
                      psWeight 1.
                  }
              let picks = Amplitudes.model Exact [ PP; PS ] (upTo 30.) at
              let trials =
                  Stage.noise thesisNoise >=> Stage.invert joint
                  |> Pipeline.monteCarlo 200
                  |> Pipeline.run paper.Run picks
              at, picks, Inversion.run joint picks, Ensemble.ofEstimates trials ]

    paper.Table(
        "tables-4.2-4.5",
        "joint linear inversion",
        [ [ "model"
            ""
            "true"
            "printed mean"
            "ours, no noise"
            "our mean"
            "printed CV %"
            "our CV %"
            "exact inversion" ]
          for (at, picks, clean, cloud), (rows, _) in List.zip results printed do
              let exact = Inversion.run Inversion.defaults picks

              for (p, truth), (mean, cv) in List.zip (Contrasts.values (Reflectivity.contrasts at)) rows do
                  [ at.Label
                    p.Symbol
                    $"%.6f{truth}"
                    string mean
                    $"%.6f{clean[p].Value}"
                    $"%.5f{cloud[p].Value}"
                    string cv
                    $"%.3g{100. * cloud[p].Sd / abs cloud[p].Value}"
                    $"%.6f{exact[p].Value}" ] ]
    )

    paper.Table(
        "section-4.3",
        "peak error of the refitted curves, %",
        [ [ "model"; "wave"; "printed"; "ours" ]
          for (at, picks, clean, _), (_, errors) in List.zip results printed do
              for wave, theirs in List.zip [ PP; PS ] errors do
                  [ at.Label; Wave.symbol wave; theirs; $"%.2f{100. * Estimate.peakError wave picks clean}" ] ]
    )

    for index, (at, picks, clean, cloud) in List.indexed results do
        let figures = [ Plot.cloud (Contrasts.values (Reflectivity.contrasts at)) cloud; Plot.fit picks clean ]
        paper.Figure($"inversion-{index + 1}", Plot.grid 2 $"{at.Label}: 200 trials, and the refitted curves" figures)

let reproduce (paper: Paper) =
    approximations paper
    sensitivity paper
    inversions paper
