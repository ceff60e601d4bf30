module Avo.Tests.RecoveryTests

open Avo
open Avo.Tests.Generate
open Expecto


[<Tests>]
let exact =
    testList
        "exact inversion"
        [ propertyOf 100 "noise-free PP + PS picks give back the contrasts" (pair solid solid) (fun (upper, lower) ->
              let at = Interface.between (Rock.ofCore upper) (Rock.ofCore lower)
              let widest = List.min (40.<deg> :: [ for angle in Reflectivity.criticalAngles at -> 0.9 * angle ])
              let picks = Amplitudes.model Exact [ PP; PS ] (Angles.range 0.<deg> (widest / 20.) widest) at
              let first = Inversion.run (inversion { starts 8 }) picks
              // Where vs jumps tenfold, a few starts can all end in other minima. The misfit shows it.
              let best = if first.Misfit < 1e-9 then first else Inversion.run (inversion { starts 64 }) picks
              allNear 1e-6 (List.map snd (truthOf at)) best.Values)
          test "PP alone and PS alone also do, on the exact equations" {
              for wave in [ PP; PS ] do
                  let picks = Amplitudes.model Exact [ PP; PS ] (upTo 45.) gasSand
                  allNear
                      1e-6
                      (List.map snd (truthOf gasSand))
                      (Inversion.run
                          (inversion {
                              waves [ wave ]
                              starts 16
                          })
                          picks)
                          .Values
          }
          test "the covariance agrees with the scatter of Monte Carlo trials" {
              let trials =
                  Stage.amplitudes Exact [ PP; PS ] (upTo 40.)
                  >=> Stage.noise (Noise.relative 0.05)
                  >=> Stage.invert Inversion.defaults
                  |> Pipeline.monteCarlo 1000
                  |> Pipeline.run quiet gasSand

              // 1,000 trials know an sd to 2.2 %.
              for p, truth in truthOf gasSand do
                  let cloud = (Ensemble.ofEstimates trials)[p]
                  between 0.92 1.08 (cloud.Sd / (trials |> List.averageBy (fun trial -> trial[p].Sd)))
                  near (0.15 * cloud.Sd) truth cloud.Value
          }
          test "relative noise is a fraction of each wave's own rms" {
              let clean = Amplitudes.model Exact [ PP; PS ] (Angles.range 0.<deg> 0.01<deg> 40.<deg>) gasSand
              let noisy = Noise.add (Noise.relative 0.1) 3 clean

              for wave in [ PP; PS ] do
                  let own = Seq.zip clean.Picks noisy.Picks |> Seq.filter (fun (pick, _) -> pick.Wave = wave)
                  between
                      0.096
                      0.104
                      (rms [ for a, b in own -> b.Value - a.Value ] / rms [ for a, _ in own -> a.Value ])
          } ]
