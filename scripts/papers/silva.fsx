// Silva (2008): local anisotropy and tilt from a qP walkaway VSP.
#load "paper.fsx"

open Avo
open Paper

/// Equation 19: the tensor at the geophone, in (km/s)².
let moduli = [ 5.14; 2.04; 1.98; 0.; -0.5; 0.; 6.59; 1.86; 0.; 0.13; 0.; 6.27; 0.; -0.33; 0.; 2.29; 0.; -0.2; 1.79; 0.; 2.03 ]
let shale = Rock.ofModuli 2300.<kg/m^3> [ for a in moduli -> a * 1.<km^2/s^2> ]

/// The thesis gives no depth for the reflector, and no rock below it.
let earth (atGeophone: Rock) =
    model {
        layer "shale" { rock atGeophone; atDepth 3212.<m>; stiffnessGradient 0.43</km>; thickness 4700.<m> }
        layer "basement" { vp 4200.<m/s>; vs 2400.<m/s>; rho 2600.<kg/m^3> }
    }

let sources = [ for x in -7000.<m> .. 50.<m> .. 7000.<m> do if x <> 0.<m> then x ]
let profile = survey { geophone 3212.<m>; offsets (sources |> List.filter (fun x -> abs x <= 6000.<m>)) }
let fit = Stage.fitLinear WalkawayModel.General Walkaway.defaults

/// Each level's name, its direct and reflected noise, and its printed tilt without and with A11 known.
let levels =
    [ "I", (0.05, 1.), None, "-57.11 ± 4.52", "-59.10 ± 3.68"
      "II", (0.05, 4.), None, "-59.67 ± 4.86", "-58.94 ± 3.65"
      "III", (0.1, 4.), None, "-57.95 ± 10.05", "-58.97 ± 3.48"
      "IV", (0.05, 12.), None, "-66.16 ± 4.62", "-58.45 ± 3.57"
      "V", (0.05, 1.), Some(0.1, 3.), "-57.06 ± 6.18", "-59.17 ± 3.66"
      "VI", (0.05, 4.), Some(0.1, 15.), "-43.07 ± 11.27", "-60.80 ± 2.51"
      "VII", (0.1, 4.), Some(0.2, 15.), "-28.74 ± 14.02", "-44.56 ± 28.88"
      "VIII", (0.05, 12.), Some(0.1, 20.), "-43.47 ± 15.46", "-57.94 ± 12.24"
      "equal", (0.05, 2.), Some(0.05, 2.), "-59.80 ± 0.66", "" ]

let noisy (level: string) =
    let _, direct, reflected, _, _ = levels |> List.find (fun (name, _, _, _, _) -> name = level)
    let bounds (fraction: float, angle: float) = Walkaway.noise fraction (angle * 1.<deg>)
    Pipeline.stage "waves" (if reflected.IsNone then Walkaway.only VspWave.Direct else id)
    >=> Stage.walkawayNoise (bounds direct) (bounds (defaultArg reflected direct))

let spread (values: float list) =
    let mean = List.average values
    mean, sqrt (List.sumBy (fun value -> (value - mean) ** 2.) values / float (values.Length - 1))

let show (values: float list) = let mean, sd = spread values in $"%.2f{mean} ± %.2f{sd}"
let tiltOf (axis: SymmetryAxis) = float (SymmetryAxis.tilt axis)
let tilts (fits: LinearWalkawayFit list) = show [ for one in fits -> tiltOf one.Axis ]

let noiseFree (paper: Paper) (picks: WalkawayPicks) =
    let kinds = [ "ISO", WalkawayModel.Isotropic; "VTI", WalkawayModel.Vti; "ANI", WalkawayModel.General ]

    paper.Table(
        "fits",
        "noise-free fits in (km/s)²; the true moduli are 5.14, 6.27, 5.56, -0.50 and -0.33, and the tilt -62.12°",
        [ [ "picks"; "fit"; "α"; "A11"; "A33"; "A13+2A55"; "A15"; "A35"; "rms"; "condition"; "θ" ]
          for label, some in [ "direct", Walkaway.only VspWave.Direct picks; "all", picks ] do
              for name, kind in kinds do
                  let found = Walkaway.fitLinear kind Walkaway.defaults some
                  [ label; name; $"%.4f{LinearWalkawayFit.referenceVelocity found / 1e3}" ]
                  @ [ for a in found.Moduli.Values -> $"%.4f{a / 1e6}" ]
                  @ [ $"%.4g{found.Moduli.Misfit}"; $"%.2f{found.Condition}"; (if name = "ANI" then $"%.3f{tiltOf found.Axis}" else "") ] ]
    )

    for level in [ "V"; "VI"; "VII"; "VIII" ] do
        let data = noisy level |> Pipeline.run paper.Run picks
        let fits = [ for name, kind in List.rev kinds -> name, (Walkaway.fitLinear kind Walkaway.defaults data).Moduli ]
        paper.Figure($"noise-{level.ToLowerInvariant()}", Plot.walkaway data fits |> Plot.titled $"Noise level {level}")

let noiseLevels (paper: Paper) (trials: int) (picks: WalkawayPicks) =
    let results =
        Pipeline.sweep "level" [ for name, _, _, _, _ in levels -> name ] (fun name -> noisy name >=> fit |> Pipeline.monteCarlo trials)
        |> Pipeline.run paper.Run picks

    paper.Table(
        "tilt",
        "tables 3 and 5 to 8: the tilt under noise",
        [ [ "level"; "printed"; "ours"; "A11 known: printed"; "ours " ]
          for (name, _, _, printed, printedKnown), (_, fits) in List.zip levels results do
              [ name; printed; tilts fits; printedKnown; show [ for one in fits -> tiltOf (LinearWalkawayFit.axisGiven 5.14e6<m^2/s^2> one) ] ] ]
    )

    let printed =
        [ "5.28 6.25 5.64 -0.64 -0.39"; "5.01 6.24 5.46 -0.64 -0.40"; "5.06 6.24 5.50 -0.64 -0.40"; "4.15 6.20 4.89 -0.65 -0.41"
          "5.27 6.24 5.64 -0.64 -0.39"; "6.57 6.40 6.54 -0.66 -0.36"; "6.56 6.40 6.53 -0.64 -0.36"; "8.43 6.71 7.82 -0.67 -0.34"; "" ]

    paper.Table(
        "moduli",
        "tables 2 and 4: the moduli under noise, in (km/s)²",
        [ [ "level"; "printed means"; "A11"; "A33"; "A13+2A55"; "A15"; "A35" ]
          for means, (name, fits) in List.zip printed results do
              [ name; means ] @ [ for i in 0..4 -> show [ for one in fits -> one.Moduli.Values[i] / 1e6 ] ] ]
    )

let furtherTests (paper: Paper) (trials: int) (picks: WalkawayPicks) =
    let run (data: WalkawayPicks) (stage: Pipeline<WalkawayPicks, WalkawayPicks>) =
        stage >=> fit |> Pipeline.monteCarlo trials |> Pipeline.run paper.Run data |> tilts

    let clean (data: WalkawayPicks) = $"%.2f{tiltOf (Walkaway.fitLinear WalkawayModel.General Walkaway.defaults data).Axis}"
    let longest = earth shale |> Walkaway.model (survey { geophone 3212.<m>; offsets sources })

    paper.Table(
        "length",
        "section 4.4: the tilt against the length of the profile (printed: good down to 8 km, or 10 km at level V)",
        [ [ "km"; "no noise, direct"; "I"; "II"; "V" ]
          for km in [ 14; 12; 10; 8; 6 ] do
              let data = Walkaway.within (float km * 500.<m>) longest
              [ string km; clean (Walkaway.only VspWave.Direct data) ] @ List.map (noisy >> run data) [ "I"; "II"; "V" ] ]
    )

    paper.Table(
        "waves",
        "section 4.4: direct, reflected and joint picks, all with 5 % and 2° (printed: joint is best, reflected worst)",
        [ [ "picks"; "no noise"; "with noise" ]
          for name, data in [ "direct", Walkaway.only VspWave.Direct picks; "reflected", Walkaway.only VspWave.Reflected picks; "joint", picks ] do
              [ name; clean data; run data (noisy "equal") ] ]
    )

    let scaled (share: float) =
        Rock.create 2138.<m/s> 1386.<m/s> 2300.<kg/m^3>
        |> Rock.withAnisotropy (Tti.thomsen (0.22 * share) (0.38 * share) (0.124 * share) 62.<deg> 0.<deg>)

    let study (share: float) = Pipeline.stage "rock" (fun () -> earth (scaled share)) >=> Stage.walkaway profile

    paper.Table(
        "strength",
        "section 4.4: a tilt of -62° against the strength of anisotropy (printed: not valid above ε = 0.1)",
        [ [ "ε"; "δ"; "linear"; "linear, level V"; "exact" ]
          for share, data in Pipeline.sweep "strength" [ 0.1; 0.25; 0.5; 1.; 1.5 ] study |> Pipeline.run paper.Run () do
              [ $"%.3f{0.22 * share}"; $"%.3f{0.38 * share}"; clean data; run data (noisy "V")
                $"%.2f{tiltOf (Walkaway.fitExact Walkaway.defaults data).Axis}" ] ]
    )

let agbami (paper: Paper) =
    let tilt a11 a33 a15 a35 = float (LinearWalkawayFit.tiltOf (a11, a33) (a15, a35))
    let tenValues (low: float) (high: float) = [ for i in 0..9 -> low + (high - low) * float i / 9. ]

    let all =
        [ for a11, a33 in List.allPairs (tenValues 4.37 5.92) (tenValues 6.3 6.45) do
              for a15, a35 in List.allPairs (tenValues -0.47 -0.45) (tenValues -0.35 -0.31) -> tilt a11 a33 a15 a35 ]

    paper.Table(
        "agbami",
        "the tilt at Agbami, from the moduli of table 1",
        [ [ "from"; "printed"; "ours" ]
          [ "the estimates"; ""; $"%.2f{tilt 5.14 6.37 -0.47 -0.33}" ]
          [ "the mean over their ranges"; "-63.07"; $"%.2f{List.average all}" ]
          [ "the extremes"; "an oscillation of 8.98"; $"%.2f{List.min all} to %.2f{List.max all}" ] ]
    )

let reproduce (paper: Paper) =
    let picks, trials = Walkaway.model profile (earth shale), (if paper.Quick then 200 else 2000)
    paper.Figure("rays", Plot.walkawayRays profile (earth shale) |> Plot.titled "Direct and reflected qP rays")
    noiseFree paper picks
    noiseLevels paper trials picks
    furtherTests paper trials picks
    agbami paper
