module Avo.Tests.SantosTests

open Avo
open Avo.Core.Inversion
open Expecto

let private upperK (at: Interface) = at.Upper.Vs / at.Upper.Vp
let private analyse waves widest at =
    Sensitivity.analyse LinearTruncated waves (upTo widest) ((Reflectivity.contrasts at).WithK(upperK at))
let private joint at =
    inversion {
        forward LinearTruncated
        solver LeastSquares
        vsVp (upperK at)
        psWeight 1.
    }

[<Tests>]
let santos2002 =
    testList
        "Santos 2002"
        [ test "the singular values of appendix E" {
              let printed =
                  [ [ 5.611835318
                      0.615140111
                      0.
                      2.762217004
                      0.106510657
                      0.
                      5.816970642
                      2.379780371
                      0.108527487 ]
                    [ 5.640438211
                      0.783886558
                      0.
                      2.933981719
                      0.142244984
                      0.
                      5.826221932
                      2.660433987
                      0.186367140 ]
                    [ 5.737462353
                      1.167997677
                      0.
                      3.235434910
                      0.208168589
                      0.
                      5.867903465
                      3.200489142
                      0.344447694 ] ]

              for at, row in List.zip santos[..2] printed do
                  allNear
                      1e-9
                      row
                      [ for waves in [ [ PP ]; [ PS ]; [ PP; PS ] ] do
                            yield! (analyse waves 30. at).SingularValues ]
          }
          test "singular vectors, null vectors, condition numbers and resolution" {
              let both = analyse [ PP; PS ] 30. gasSand
              allNear
                  1e-5
                  [ 0.99991; -0.00242; -0.01296; -0.00662; 0.75799; -0.65223; 0.0114; 0.65226; 0.75791 ]
                  (both.Vectors.ToRowMajorArray())
              allNear
                  1e-5
                  [ 0.57887; -0.57887; 0.57430 ]
                  (Seq.map
                      ((*) (float (sign (analyse [ PS ] 30. santos[1]).Vectors[0, 0])))
                      ((analyse [ PS ] 30. santos[1]).Vectors.Row 0))
              let pp, ps = (analyse [ PP ] 30. gasSand).Ambiguity, (analyse [ PS ] 30. gasSand).Ambiguity
              allNear 1e-9 [ 0.; 4. * upperK gasSand ** 2.; 1. ] (pp / pp[2])
              allNear 1e-9 [ 1.; 1.; 0. ] (ps / ps[0])
              allNear
                  0.05
                  [ 53.6; 31.3; 17.0; 9.5; 6.7; 5.2 ]
                  [ for widest in [ 30.; 60. ] do
                        for at in santos[..2] -> (analyse [ PP; PS ] widest at).ConditionNumber ]
              allNear 5e-5 [ 0.9999; 0.5746; 0.4256 ] ((both.Resolution 2).Diagonal())
              same infinity (analyse [ PP ] 30. gasSand).ConditionNumber
          }
          test "tables 4.2 to 4.5: estimates, noise, scatter and refitted curves" {
              let expected =
                  [ [ -0.070950; -0.072833; 0.178554 ], 1.599e-4, [ 0.0397; 0.619; 0.307 ], [ 0.52; 0.66 ]
                    [ -0.284757; -0.129914; -0.421072 ], 1.327e-2, [ 0.984; 28.7; 8.68 ], [ 1.89; 1.24 ]
                    [ -0.338865; -0.261248; -0.880966 ], 2.503e-2, [ 1.76; 18.3; 4.11 ], [ 6.68; 4.01 ]
                    [ -0.071669; -0.035660; 0.023151 ], 4.810e-4, [ 0.118; 3.80; 7.11 ], [ 1.22; 2.17 ] ]

              for at, (values, sd, cvs, peaks) in List.zip santos expected do
                  let picks = Amplitudes.model Exact [ PP; PS ] (upTo 30.) at
                  let clean = Inversion.run (joint at) picks
                  allNear 1e-6 values clean.Values
                  near (5e-4 * sd) sd (0.05 * abs (greatest [ for pick in Seq.skip 32 picks.Picks -> pick.Value ]))
                  let noise = NoiseModel("PP only", fun _ wave -> if wave = PP then sd else 0.)
                  let cloud =
                      Stage.noise noise >=> Stage.invert (joint at)
                      |> Pipeline.monteCarlo 200
                      |> Pipeline.run quiet picks
                      |> Ensemble.ofEstimates

                  for p, cv in Seq.zip clean.Parameters cvs do
                      near (0.25 * cv) cv (100. * cloud[p].Sd / abs clean[p].Value)

                  let peak rows =
                      100. * greatest [ for pick: Pick, fitted in rows -> abs (pick.Value - fitted) ]
                      / greatest [ for pick, _ in rows -> abs pick.Value ]
                  allNear 0.005 peaks (Seq.zip picks.Picks clean.Predicted |> Seq.chunkBySize 31 |> Seq.map peak)
          }
          test
              "the exact inversion returns all seven models with default settings, where the linear one misses δα by 100 %" {
              for at in santos @ [ modelA; swappedB; modelC; over (2380., 940., 2270.) (2250., 1300., 2060.) ] do
                  allNear
                      1e-6
                      (List.map snd (truthOf at))
                      (Amplitudes.model Exact [ PP; PS ] (upTo 30.) at |> Inversion.run Inversion.defaults).Values

              let linear = Amplitudes.model Exact [ PP; PS ] (upTo 30.) gasSand |> Inversion.run (joint gasSand)
              near 0.01 2. (linear[Parameter.Dalpha].Value / (Reflectivity.contrasts gasSand).Dalpha)
          } ]
