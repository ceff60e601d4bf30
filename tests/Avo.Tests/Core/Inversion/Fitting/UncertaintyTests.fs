module Avo.Tests.UncertaintyTests

open Avo
open Avo.Core.Inversion
open Avo.Core.Numerics
open Avo.Tests.Generate
open Avo.Tests.NoisyPicks
open Expecto

let private coverage (prepare: Pipeline<Amplitudes, Amplitudes>) (trials: int) at =
    let all =
        Stage.amplitudes Exact [ PP; PS ] (upTo 30.) >=> prepare >=> Stage.invert Inversion.defaults
        |> Pipeline.monteCarlo trials
        |> Pipeline.run quiet at
    [ for p, truth in truthOf at ->
          all |> List.averageBy (fun estimate -> if estimate[p].Covers truth then 100. else 0.) ]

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
