module Avo.Tests.QuadraticTests

open Avo
open Avo.Core.Inversion
open Expecto

let private quadratic at wave widest =
    let settings =
        inversion {
            forward QuadraticTruncated
            fix Parameter.Dmu (Reflectivity.contrasts at).Dmu
            startAt [ 0.; 0.; 0. ]
        }
    settings, Amplitudes.model Exact [ wave ] (upTo widest) at

let private firstTwo (estimate: Estimate) = Seq.take 2 estimate.Values

[<Tests>]
let quadraticThesis =
    testList
        "quadratic inversion"
        [ test "tables 5.1 to 5.6, from zero" {
              let expected =
                  [ modelA, PP, 40., [ 0.01161; 0.01672 ]
                    modelA, PS, 40., [ 0.06421; 0.06504 ]
                    modelA, PS, 20., [ 0.0236; 0.0281 ]
                    swappedB, PP, 40., [ 0.01909; -0.10743 ]
                    swappedB, PS, 40., [ 0.06994; 0.02204 ]
                    modelC, PP, 40., [ 0.18045; -0.03610 ]
                    modelC, PS, 40., [ 0.29531; 0.23059 ] ]

              for at, wave, widest, values in expected do
                  allNear 1e-4 values (firstTwo (quadratic at wave widest ||> Inversion.run))
          }
          test "several starts report both of the equally good minima" {
              for at, expected in [ modelA, [ -0.31542; 0.01672 ]; modelC, [ -0.03610; 0.36550 ] ] do
                  let settings, picks = quadratic at PP 40.
                  let best = Inversion.run { settings with Starts = 16 } picks
                  allNear 1e-4 expected (List.sort [ best.Values[1]; best.Alternatives[0].Values[1] ])
                  noted [ "Another minimum fits as well" ] best.Notes
          }
          test "MCMC gives each of the two minima about half of its draws" {
              let settings, picks = quadratic modelC PP 40.
              let posterior = picks |> Amplitudes.withSd 0.003 |> Inversion.sample 5000 1 settings
              let draws = posterior.Draws.Of Parameter.Dalpha
              Expect.isTrue posterior.Converged $"{posterior}"
              between 0.4 0.6 (draws |> Array.averageBy (fun value -> if value > 0.165 then 1. else 0.))
              allNear
                  0.005
                  [ -0.0361; 0.3655 ]
                  [ for side in [ (>) 0.165; (<) 0.165 ] -> Array.average (Array.filter side draws) ]
          } ]
