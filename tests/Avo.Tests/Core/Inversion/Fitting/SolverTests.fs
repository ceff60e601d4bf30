module Avo.Tests.SolverTests

open Avo
open Avo.Core.Inversion
open Avo.Tests.Generate
open Avo.Tests.NoisyPicks
open Expecto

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

              isBelow (error Ridge) (0.85 * error LeastSquares) "the rms error"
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
              isAbove map.Rms[30, 60] 0.01 "elsewhere"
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
