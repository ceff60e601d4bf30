module Avo.Tests.FaciesOddsTests

open Avo
open Expecto
open MathNet.Numerics.Distributions
open MathNet.Numerics.LinearAlgebra

/// A skewed, curved facies: mostly soft, with a tail of cemented rocks.
let private skewed (vp: float) (vpVs: float) (rho: float) (random: RandomSource) =
    let cement = exp (0.7 * random.NextGaussian())
    let speed = vp + 130. * cement + 40. * random.NextGaussian()
    let ratio = vpVs - 0.08 * log cement + 0.04 * random.NextGaussian()
    rock speed (speed / ratio) (rho + 25. * sqrt cement + 20. * random.NextGaussian())

let private drawCap = skewed 2600. 2.1 2280.

let private kinds =
    [ "brine", 0.6, skewed 2800. 1.9 2200.
      "oil", 0.25, skewed 2680. 1.8 2150.
      "gas", 0.15, skewed 2560. 1.68 2060. ]

let private cap = lazy (Facies.ofFunctionWith 4000 9 "shale" drawCap)
let private sands = lazy [ for name, prior, draw in kinds -> Facies.ofFunction name draw |> Facies.withPrior prior ]
let private angles = Angles.range 0.<deg> 5.<deg> 35.<deg>
let private noise = Noise.absolute 0.03
let private byPicks = lazy (Classifier.ofPicks Exact [ PP; PS ] angles noise cap.Value sands.Value)
let private attributeNoise = Covariance.ofAttributes 0.01 0.05 -0.75
let private byAttributes = lazy (Classifier.ofAttributes attributeNoise cap.Value sands.Value)

/// The odds of interfaces that no classifier has seen, as many of each facies as its prior says.
let private fresh (oddsOf: RandomSource -> Interface -> FaciesOdds) =
    let random = RandomSource 77L

    [ for name, prior, draw in kinds ->
          name,
          List.init (int (6000. * prior)) (fun _ -> oddsOf random (Interface.between (drawCap random) (draw random))) ]

/// Counts by itself, and holds Confusion.calibration to the same count.
let private isCalibrated (cases: (string * FaciesOdds list) list) =
    for lowest, highest in [ 0.1, 0.3; 0.4, 0.6; 0.7, 0.9 ] do
        let claims =
            [ for truth, all in cases do
                  for odds in all do
                      for name in odds.Names do
                          if odds[name] >= lowest && odds[name] <= highest then
                              odds[name], (if name = truth then 1. else 0.) ]

        let given, right = List.averageBy fst claims, List.averageBy snd claims
        isAbove (float claims.Length) 800. "the number of cases"
        // Three sds of a binomial share.
        near (3. * sqrt (given * (1. - given) / float claims.Length)) given right

        let reported = Confusion.ofOdds cases |> Confusion.calibration lowest highest
        allNear 1e-9 [ float claims.Length; given; right ] [ float reported.Cases; reported.Given; reported.True ]

    let falseAlarms = cases |> List.collect snd |> List.averageBy (fun odds -> if odds.FitsNone then 1. else 0.)
    isBelow falseAlarms 0.005 "the share of true cases that fit no facies"

let private vectorOf (rock: Rock) = CreateVector.Dense [| float rock.Vp; float rock.Vs; float rock.Rho |]
let private spread = Covariance.ofRock 150.<m / s> 100.<m / s> 40.<kg / m^3> (0.8, 0.5, 0.4)
let private errors = Covariance.ofRock 90.<m / s> 80.<m / s> 60.<kg / m^3> (0.5, -0.6, -0.2)
let private wet, private dry = rock 3000. 1600. 2200., rock 2800. 1640. 2100.
let private gaussians =
    lazy [ Facies.gaussian "wet" spread wet |> Facies.withPrior 0.7; Facies.gaussian "dry" spread dry ]
let private byRocks = lazy (Classifier.ofRocks errors gaussians.Value)

/// Bayes' rule for the two Gaussian facies, each of a mean and a covariance.
let private chanceOfDry (moments: (Rock * Matrix<float>) list) (noise: Matrix<float>) (seen: Rock) =
    let density (mean: Rock, covariance: Matrix<float>) =
        let offset, whole = vectorOf seen - vectorOf mean, covariance + noise
        exp (-0.5 * offset.DotProduct(whole.Solve offset)) / sqrt (whole.Determinant())

    0.3 * density moments[1] / (0.7 * density moments[0] + 0.3 * density moments[1])

let private fitLine = Inversion.run { Inversion.defaults with Forward = Forward.interceptAndGradient }

[<Tests>]
let tests =
    testList
        "facies odds"
        [ test "from picks are calibrated on fresh draws" {
              fresh (fun random top ->
                  byPicks.Value |> Classifier.odds (noise.AddTo(Amplitudes.model Exact [ PP; PS ] angles top, random)))
              |> isCalibrated
          }
          test "from an intercept and gradient with correlated noise are calibrated on fresh draws" {
              fresh (fun random top ->
                  let intercept, gradient = Attributes.interceptAndGradient top
                  let a, b = random.NextGaussian(), random.NextGaussian()
                  let seen = intercept + 0.01 * a, gradient + 0.05 * (-0.75 * a + sqrt (1. - 0.75 * 0.75) * b)
                  Classifier.odds seen byAttributes.Value)
              |> isCalibrated
          }
          test "of Gaussian facies are those of the closed form" {
              let sampled = [ for one in gaussians.Value -> Facies.mean one, Facies.covariance one ]

              for seen in [ wet; dry; rock 2900. 1620. 2150.; rock 3100. 1800. 2120. ] do
                  let odds = Classifier.odds seen byRocks.Value
                  // To the least variance of a fit; and then to the error of 4000 draws.
                  near 1e-4 (chanceOfDry sampled errors seen) odds["dry"]
                  near 0.02 (chanceOfDry [ wet, spread; dry, spread ] errors seen) odds["dry"]
                  near 1e-12 1. (Seq.sum odds.Probabilities)
                  let own = Classifier.oddsWith (3. * spread) seen byRocks.Value
                  near 1e-4 (chanceOfDry sampled (3. * spread) seen) own["dry"]
          }
          test "of two fixed rocks follow the likelihood of the picks" {
              let shale = rock 2750. 1250. 2300.
              let only (name: string) (one: Rock) = Facies.ofRocks name [ one ]
              let picksOf (lower: Rock) = Amplitudes.model Exact [ PP ] angles (Interface.between shale lower)
              let valuesOf (data: Amplitudes) = CreateVector.Dense [| for pick in data.Picks -> pick.Value |]
              let loud = Noise.absolute 0.1
              let classifier =
                  Classifier.ofPicks Exact [ PP ] angles loud (only "cap" shale) [ only "wet" wet; only "dry" dry ]
              let seen = picksOf wet |> Noise.add loud 3

              let expected (covariance: Matrix<float>) =
                  let chiSquare (lower: Rock) =
                      let offset = valuesOf seen - valuesOf (picksOf lower)
                      offset.DotProduct(covariance.Solve offset)
                  1. / (1. + exp (0.5 * (chiSquare dry - chiSquare wet)))

              let white = 0.01 * CreateMatrix.DenseIdentity<float> 8
              let shared = CreateMatrix.Dense(8, 8, fun i j -> 0.01 * pown 0.6 (abs (i - j)))
              near 1e-4 (expected white) (Classifier.odds seen classifier).["dry"]
              near 1e-4 (expected (4. * white)) (Classifier.odds (Amplitudes.withSd 0.2 seen) classifier).["dry"]
              near 1e-4 (expected shared) (Classifier.oddsWith shared seen classifier).["dry"]
              noted [ "wet has only 1 rock" ] classifier.Notes
          }
          test "find a facies that lies between the two lumps of another" {
              let narrow = 0.04 * spread
              let lumps = [ for vp in [ 2600.; 3400. ] -> Facies.gaussian "lumps" narrow (rock vp 1600. 2200.) ]
              let classifier = Classifier.ofRocks narrow (Facies.gaussian "middle" spread wet :: Facies.pool lumps)
              isAbove (Classifier.odds wet classifier).["middle"] 0.9999 "between the lumps"
              isAbove (Classifier.odds (rock 3400. 1600. 2200.) classifier).["lumps"] 0.99 "in a lump"
          }
          test "are the priors when the noise drowns the data" {
              let odds = Classifier.oddsWith (1e8 * attributeNoise) (0.05, -0.2) byAttributes.Value
              allNear 1e-5 [ 0.6; 0.25; 0.15 ] odds.Probabilities
          }
          test "say when the data fit no facies" {
              let far = Classifier.odds (0.6, 3.) byAttributes.Value
              Expect.isTrue far.FitsNone "a wild intercept"
              near 1e-12 1. (Seq.sum far.Probabilities)
              mentions [ "fit none of the facies" ] (string far)

              let top = Interface.between (Facies.mean cap.Value) (Facies.mean sands.Value[2])
              let clean = Amplitudes.model Exact [ PP; PS ] angles top
              let jagged = clean.Picks |> Seq.mapi (fun i pick -> Pick.withValue (pick.Value + 0.08 * pown -1. i) pick)
              same ("gas", false) (let odds = Classifier.odds clean byPicks.Value in odds.Best, odds.FitsNone)
              Expect.isTrue (Classifier.odds (Amplitudes.ofPicks jagged) byPicks.Value).FitsNone "jagged picks"
              Expect.isTrue (Classifier.odds (Amplitudes.map (Pick.scale 10.) clean) byPicks.Value).FitsNone "scaled"
          }
          test "do not call true picks a misfit past a critical angle" {
              let wide = Angles.range 0.<deg> 3.<deg> 66.<deg>
              let classifier = Classifier.ofPicks Exact [ PP ] wide (Noise.absolute 0.01) cap.Value [ sands.Value[0] ]
              isBelow (Classifier.confusion 500 1 classifier |> Confusion.unfitted "brine") 0.01 "false alarms"
          }
          test "of a fitted line have the noise and the bias of that fit" {
              let classifier = Classifier.ofFittedAttributes angles 0.03 cap.Value sands.Value
              let top = Interface.between (Facies.mean cap.Value) (Facies.mean sands.Value[1])
              let line = Amplitudes.model Exact [ PP ] angles top |> Noise.add noise 1 |> fitLine
              let plain = Classifier.odds (line.Values[0], line.Values[1]) classifier
              allNear 1e-6 plain.Probabilities (Classifier.oddsOfEstimate line classifier).Probabilities

              let design =
                  CreateMatrix.Dense(8, 2, fun i j -> pown (sin (float angles[i] * System.Math.PI / 180.)) (2 * j))
              let fit = design.PseudoInverse()

              fresh (fun random top ->
                  let picks = noise.AddTo(Amplitudes.model Exact [ PP ] angles top, random).Picks
                  let seen = fit * CreateVector.Dense [| for pick in picks -> pick.Value |]
                  Classifier.odds (seen[0], seen[1]) classifier)
              |> isCalibrated
          }
          test "of an estimate use its covariance, and not what it leaves unresolved" {
              let shale = rock 2750. 1250. 2300.

              let estimate =
                  Amplitudes.model Exact [ PP; PS ] angles (Interface.between shale dry)
                  |> Noise.add noise 2
                  |> Inversion.run Inversion.defaults
                  |> Estimate.toLowerRock shale

              let expected = Classifier.oddsWith estimate.Covariance (Estimate.rock estimate) byRocks.Value
              allNear 1e-12 expected.Probabilities (Classifier.oddsOfEstimate estimate byRocks.Value).Probabilities

              let withGradient (gradient: float) =
                  let line =
                      Amplitudes.create [ PP, 0.<deg>, -0.02; PP, 0.<deg>, -0.02 ] |> Amplitudes.withSd 0.01 |> fitLine
                  line.Values[1] <- gradient
                  (Classifier.oddsOfEstimate line byAttributes.Value).Probabilities

              allNear 1e-4 (withGradient -0.4) (withGradient 0.2)
          }
          test "are confused as often as two Gaussians overlap" {
              let confusion = Classifier.confusion 4000 1 byRocks.Value
              let offset = vectorOf wet - vectorOf dry
              let distance = sqrt (offset.DotProduct((spread + errors).Solve offset))
              let below (z: float) = Normal.CDF(0., 1., z)
              let tilt = log (0.7 / 0.3) / distance

              // Three sds of a share of 4000 trials.
              near 0.02 (below (distance / 2.)) (Confusion.separation "wet" "dry" confusion)
              near 0.02 (below (distance / 2. + tilt)) (Confusion.share "wet" "wet" confusion)
              near 0.02 (below (tilt - distance / 2.)) (Confusion.share "dry" "wet" confusion)
              near 0.02 (0.7 * below (distance / 2. + tilt) + 0.3 * below (distance / 2. - tilt)) confusion.Accuracy

              let table = Confusion.toTable confusion
              near 1e-12 1. ([ "wet"; "dry"; "none" ] |> List.sumBy (fun name -> (Table.column name table)[1]))
              mentions [ "Hardest to tell: wet from dry"; "priors alone give 70.0 %" ] (string confusion)
          }
          test "come from a pipeline that gives the same on any number of threads" {
              let trials =
                  Stage.drawInterface cap.Value sands.Value[2]
                  >=> Stage.amplitudes Exact [ PP; PS ] angles
                  >=> Stage.noise noise
                  >=> Stage.classify byPicks.Value
                  |> Pipeline.monteCarlo 50

              let gas (run: Run) = [ for odds in Pipeline.run run () trials -> odds["gas"] ]
              same (gas { quiet with Backend = Backend.Threads 1 }) (gas { quiet with Backend = Backend.Threads 3 })
              Expect.notEqual (gas quiet) (gas { quiet with Seed = 1 }) "another seed"
              isAbove (List.average (gas quiet)) 0.5 "the mean probability of gas, where there is gas"
          }
          test "are drawn with the names of the facies and the shares of the matrix" {
              let confusion = Classifier.confusion 200 1 byRocks.Value
              let clouds = [ Plot.facies gaussians.Value; Plot.faciesUnder cap.Value gaussians.Value ]

              inFolder (fun path ->
                  Plot.confusion confusion :: Plot.calibration confusion :: clouds
                  |> Plot.grid 2 ""
                  |> Plot.save (path "odds.svg")
                  let missed = sprintf "%.1f" (100. * Confusion.share "dry" "wet" confusion)
                  mentions
                      [ "wet"; "dry"; "Taken for"; "Gradient"; missed ]
                      (System.IO.File.ReadAllText(path "odds.svg")))
          }
          test "refuse what they cannot use" {
              let other = Amplitudes.model Exact [ PP ] angles gasSand
              let odds = Classifier.odds wet byRocks.Value
              refuses [ "8 Rps picks"; "must be the same" ] (fun () -> Classifier.odds other byPicks.Value)
              refuses [ "gradient is NaN" ] (fun () -> Classifier.odds (0., nan) byAttributes.Value)
              refuses [ "3 × 3"; "2 × 2" ] (fun () -> Classifier.oddsWith errors (0., 0.) byAttributes.Value)
              refuses [ "empty" ] (fun () -> Classifier.ofRocks errors [])
              refuses [ "two different angles" ] (fun () -> Classifier.ofFittedAttributes [ 0.<deg> ] 0.1 cap.Value [])
              refuses [ "takes picks" ] (fun () -> Classifier.oddsOfEstimate (fitLine other) byPicks.Value)
              refuses [ "\"gas\""; "wet, dry" ] (fun () -> odds["gas"])
              refuses [ "none of dry" ] (fun () -> Confusion.ofOdds [ "wet", [ odds ] ])
          } ]
