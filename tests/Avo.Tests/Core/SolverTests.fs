module Avo.Tests.SolverTests

open Avo
open Avo.Core.Inversion
open Avo.Core.Numerics
open Avo.Tests.Generate
open Expecto
open MathNet.Numerics.LinearAlgebra

let private clean = Amplitudes.model Exact [ PP; PS ] (upTo 30.) gasSand
let private noisy sd seed = Noise.add (Noise.absolute sd) seed clean
let private withoutSd (data: Amplitudes) =
    data.With [ for pick in data.Picks -> Pick(pick.Wave, pick.Angle, pick.Value) ]
let private design = (Sensitivity.analyse Linear [ PP; PS ] (upTo 30.) (Reflectivity.contrasts gasSand)).Jacobian
let private valuesOf (data: Amplitudes) = Vector<float>.Build.DenseOfEnumerable [ for pick in data.Picks -> pick.Value ]
let private diagonal (values: float list) = Matrix<float>.Build.DenseOfDiagonalArray(Array.ofList values)

/// The Gaussian posterior of the linear problem with sd 0.01, and a prior on δα of 0.02 ± 0.01.
let private analytic (data: Amplitudes) =
    let covariance = (design.TransposeThisAndMultiply design / 1e-4 + diagonal [ 0.; 1e4; 0. ]).Inverse()
    covariance
    * (design.TransposeThisAndMultiply(valuesOf data) / 1e-4 + Vector<float>.Build.Dense [| 0.; 200.; 0. |]),
    covariance

let private coverage (prepare: Pipeline<Amplitudes, Amplitudes>) (trials: int) at =
    let all =
        Stage.amplitudes Exact [ PP; PS ] (upTo 30.) >=> prepare >=> Stage.invert Inversion.defaults
        |> Pipeline.monteCarlo trials
        |> Pipeline.run quiet at
    [ for p, truth in truthOf at ->
          all |> List.averageBy (fun estimate -> if estimate[p].Covers truth then 100. else 0.) ]

[<Tests>]
let solvers =
    testList
        "solvers"
        [ propertyOf
              20
              "every solver gives the textbook answer to a linear problem with a prior"
              (pair seed (oneOf [ LeastSquares; LevenbergMarquardt ]))
              (fun (seed, chosen) ->
                  let data = noisy 0.01 seed
                  let mean, covariance = analytic data
                  let ours =
                      Inversion.run
                          (inversion {
                              forward Linear
                              solver chosen
                              prior Parameter.Dalpha 0.02 0.01
                          })
                          data
                  allNear 1e-8 mean ours.Values
                  allNear 1e-14 (covariance.Enumerate()) (ours.Covariance.Enumerate())
                  allNear
                      1e-9
                      ((covariance * design.TransposeThisAndMultiply design / 1e-4).Enumerate())
                      (ours.Resolution.Enumerate()))
          test "ridge and truncated SVD equal their formulas" {
              let data = withoutSd (noisy 0.01 1)
              let ridge =
                  (design.TransposeThisAndMultiply design + diagonal [ 0.09; 0.09; 0.09 ])
                      .Solve(design.TransposeThisAndMultiply(valuesOf data))
              allNear
                  1e-12
                  ridge
                  (Inversion.run
                      (inversion {
                          forward Linear
                          ridgeWeight 0.3
                      })
                      data)
                      .Values
              let svd = design.Svd()
              let cut =
                  [ for i in 0..1 -> svd.VT.Row i * (svd.U.Column(i).DotProduct(valuesOf data) / svd.S[i]) ]
                  |> List.reduce (+)
              let ours =
                  Inversion.run
                      (inversion {
                          forward Linear
                          rank 2
                      })
                      data
              allNear 1e-12 cut ours.Values
              same (1, infinity) (ours.Unresolved.Count, ours[Parameter.Dalpha].Sd)
          }
          test "a ridge weight from the data beats least squares when noise is strong" {
              let error chosen =
                  rms
                      [ for seed in 1..200 do
                            yield!
                                Seq.map2
                                    (-)
                                    (List.map snd (truthOf gasSand))
                                    (Inversion.run
                                        (inversion {
                                            forward Linear
                                            solver chosen
                                        })
                                        (noisy 0.05 seed))
                                        .Values ]

              Expect.isLessThan (error Ridge) (0.85 * error LeastSquares) "the rms error"
          }
          test "a bound holds and is reported, and equals fixing the parameter there" {
              let bounded = Inversion.run (inversion { bounds Parameter.Dalpha 0. 0.5 }) clean
              allNear 1e-8 (Inversion.run (inversion { fix Parameter.Dalpha 0. }) clean).Values bounded.Values
              noted [ "δα is at its bound" ] bounded.Notes
          }
          test "weights act as the reciprocal of an sd, and zero leaves a pick out" {
              let data = withoutSd (noisy 0.01 2)
              let weighted = diagonal [ for pick in data.Picks -> if pick.Wave = PS then 3. else 1. ]
              allNear
                  1e-8
                  ((weighted * design).QR().Solve(weighted * valuesOf data))
                  (Inversion.run
                      (inversion {
                          forward Linear
                          psWeight 3.
                      })
                      data)
                      .Values
              let near20 (pick: Pick) = pick.Angle < 0.35
              same
                  (Inversion.run Inversion.defaults (data.With(Seq.filter near20 data.Picks))).Values
                  (Inversion.run (inversion { weights (fun pick -> if near20 pick then 1. else 0.) }) data).Values
          }
          test "k can be an unknown of the exact fit" {
              let wide = Amplitudes.model Exact [ PP; PS ] (upTo 40.) modelC
              let fit =
                  Inversion.run
                      (inversion {
                          vsVp 0.4
                          unknownVsVp
                          starts 8
                      })
                      wide
              allNear 1e-6 (List.map snd (truthOf modelC) @ [ wide.K.Value ]) fit.Values
          }
          test "the user's own forward model goes with the same solvers" {
              let picks = Amplitudes.model ShueyTwoTerm [ PP ] (upTo 30.) gasSand
              let a, b = Attributes.interceptAndGradient gasSand
              let own =
                  Forward.ofFunction [ Parameter.Named "a"; Parameter.Named "b" ] (fun p pick ->
                      p[0] + p[1] * sin pick.Angle ** 2.)
              allNear 1e-8 [ a; b ] (Inversion.run (inversion { forward own }) picks).Values
              allNear
                  1e-12
                  [ a; b ]
                  (Inversion.run
                      (inversion {
                          forward Forward.interceptAndGradient
                          solver LeastSquares
                      })
                      picks)
                      .Values
          }
          test "a combination that the data cannot resolve is reported, and the rest is kept" {
              let fit =
                  Inversion.run
                      (inversion {
                          waves [ PP ]
                          forward ShueyTwoTerm
                      })
                      (noisy 0.001 1)
              same [ false; true; true ] [ for sd in fit.Sd -> sd = infinity ]
              mentions [ "δα = not resolved"; "+0.81 δα +0.59 δμ" ] (string fit)
              same infinity (Estimate.toRelative fit).[Parameter.RelativeRho].Sd
          }
          test "a misfit map is least at the truth" {
              let truth = Reflectivity.contrasts gasSand
              let map =
                  Inversion.misfitMap
                      (Parameter.Dz, truth.Dz - 0.1, truth.Dz + 0.3)
                      (Parameter.Dmu, truth.Dmu - 0.2, truth.Dmu + 0.2)
                      [ 0.; truth.Dalpha; 0. ]
                      Inversion.defaults
                      clean
              near 1e-12 0. map.Rms[60, 30]
              Expect.isGreaterThan map.Rms[30, 60] 0.01 "elsewhere"
          }
          test "unusable picks and settings each get a message" {
              let run settings picks () =
                  Inversion.run
                      { settings with VsVp = Some 0.5 }
                      (Amplitudes.create [ for angle, value in picks -> PP, angle * 1.<deg>, value ])
              refuses [ "Too few picks: 2 for 3 unknowns" ] (run Inversion.defaults [ 0., 0.1; 9., 0.1 ])
              refuses [ "one angle 10°" ] (run Inversion.defaults (List.replicate 6 (10., 0.1)))
              refuses [ "Pick 2"; "NaN" ] (run Inversion.defaults [ 0., 0.1; 9., nan ])
              refuses [ "look like radians" ] (run Inversion.defaults [ for i in 0..6 -> 0.1 * float i, 0.1 ])
              refuses [ "did not converge in 1 iteration" ] (fun () ->
                  Inversion.run (inversion { maxIterations 1 }) clean |> Estimate.requireConverged)
              refuses [ "needs a forward model that is linear" ] (fun () ->
                  Inversion.run (inversion { solver Ridge }) clean)
              refuses [ "If that is vp/vs, give 0.5" ] (fun () -> Inversion.run (inversion { vsVp 2. }) clean)
              refuses [ "line 3"; "NaN" ] (fun () -> Amplitudes.ofTable (parse "angle_deg,rpp\n0,0.1\n5,NaN"))
              refuses [ "line 2"; "Scale the amplitudes" ] (fun () ->
                  Amplitudes.ofTable (parse "angle_deg,rpp\n0,1500.5"))
          }
          test "picks survive a table" {
              let data = noisy 0.01 1
              let back = Amplitudes.ofTable (Amplitudes.toTable data)
              for part in [ (fun (p: Pick) -> p.Angle); _.Value; _.Sd.Value ] do
                  allNear 1e-14 (Seq.map part data.Picks) (Seq.map part back.Picks)
          } ]

[<Tests>]
let uncertainty =
    testList
        "uncertainty"
        [ test "at sd 0.001, 95 % intervals hold the truth in 92–98 % of 2,000 trials" {
              for index in [ 0; 1; 3 ] do
                  for prepare in [ Pipeline.identity; Pipeline.stage "forget the sd" withoutSd ] do
                      coverage (Stage.noise (Noise.absolute 0.001) >=> prepare) 2000 santos[index]
                      |> List.iter (between 92. 98.)
          }
          test "they still do when PS is ten times as noisy as PP, and no one says so" {
              let uneven = NoiseModel("uneven", fun _ wave -> if wave = PS then 0.003 else 0.0003)
              coverage (Stage.noise uneven >=> Pipeline.stage "forget the sd" withoutSd) 1000 gasSand
              |> List.iter (between 92. 98.)
          }
          test "MCMC reproduces the analytic posterior of a linear problem" {
              let data = noisy 0.01 5
              let mean, covariance = analytic data
              let posterior =
                  Inversion.sample
                      5000
                      1
                      (inversion {
                          forward Linear
                          prior Parameter.Dalpha 0.02 0.01
                      })
                      data
              let unit = diagonal [ for variance in covariance.Diagonal() -> 1. / sqrt variance ]
              Expect.isTrue posterior.Converged $"{posterior}"
              allNear 0.05 (unit * mean) (unit * posterior.Draws.Mean)
              allNear
                  0.06
                  ((unit * covariance * unit).Enumerate())
                  ((unit * posterior.Draws.Covariance * unit).Enumerate())
          }
          test "chains that are too short say so, and sampling does not depend on the threads" {
              let on threads =
                  Stage.sample 50 Inversion.defaults
                  |> Pipeline.run { quiet with Backend = Backend.Threads threads } (noisy 0.02 1)
              mentions [ "have not converged" ] (string (on 1))
              same (on 1).Draws.Draws (on 3).Draws.Draws
          }
          propertyOf
              100
              "with a tenth of the picks wild, the robust loss stays within 3 sd of the clean answer"
              (pair seed (oneOf [ true; false ]))
              (fun (seed, sdKnown) ->
                  let data = noisy 0.001 seed |> if sdKnown then id else withoutSd
                  let random = RandomSource(int64 seed + 1L)
                  let wild =
                      data.Picks
                      |> Seq.indexed
                      |> Seq.sortBy (fun _ -> random.NextDouble())
                      |> Seq.take 6
                      |> Seq.map fst
                      |> set
                  let spoil i (pick: Pick) =
                      Pick(
                          pick.Wave,
                          pick.Angle,
                          pick.Value + (if wild.Contains i then random.NextUniform(0.02, 0.3) else 0.),
                          Sd = pick.Sd
                      )
                  let reference, robust =
                      Inversion.run Inversion.defaults data,
                      Inversion.run (inversion { loss Loss.Cauchy }) (data.With(Seq.mapi spoil data.Picks))
                  for p in reference.Parameters do
                      near (3. * reference[p].Sd) reference[p].Value robust[p].Value)
          test "conversions give the true rock, round-trip, and carry the scatter along" {
              allNear
                  1e-4
                  [ 3040.; 2050.; 2050. ]
                  (Inversion.run Inversion.defaults clean |> Estimate.toLowerRock gasSand.Upper).Values
              allNear
                  1e-8
                  [ -230. / 3155.; 400. / 1850.; -150. / 2125. ]
                  (Inversion.run Inversion.defaults clean |> Estimate.toRelative).Values
              let fit = Inversion.run Inversion.defaults (noisy 0.001 1)

              for back in
                  [ Estimate.toRelative >> Estimate.ofRelative
                    Estimate.toLowerRock gasSand.Upper >> Estimate.ofLowerRock gasSand.Upper ] do
                  allNear 1e-12 fit.Values (back fit).Values
                  allNear 1e-11 (fit.Covariance.Enumerate()) ((back fit).Covariance.Enumerate())

              let rocks =
                  [ for seed in 1..1000 ->
                        Inversion.run Inversion.defaults (noisy 0.001 seed) |> Estimate.toLowerRock gasSand.Upper ]
              for p in rocks.Head.Parameters do
                  between
                      0.9
                      1.1
                      ((Ensemble.ofEstimates rocks).[p].Sd / (rocks |> List.averageBy (fun rock -> rock[p].Sd)))
          } ]
