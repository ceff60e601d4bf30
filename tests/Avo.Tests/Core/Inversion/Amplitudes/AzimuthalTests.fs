module Avo.Tests.AzimuthalTests

open Avo
open Expecto

let private host = rock 3000. 1500. 2300.
let private picksOver (at: Interface) =
    Amplitudes.azimuthal Exact [ PP ] (upTo 35.).Tail (Angles.range 0.<deg> 30.<deg> 150.<deg>) at

let private noisy seed (data: Amplitudes) =
    (Noise.add (Noise.absolute 1e-4) seed data).Picks
    |> Seq.map (fun p -> Pick(p.Wave, p.Angle, p.Value, Azimuth = p.Azimuth))
    |> data.With

[<Tests>]
let azimuthal =
    testList
        "azimuthal inversion"
        [ test "the axis of model I is found within 2° rms at any azimuth, and its sd agrees with the scatter" {
              let trials =
                  [ for seed in 0..299 ->
                        let turn = float seed * 0.6
                        let found =
                            picksOver { gomes[0] with Lower = Rock.rotate X3 (turn * 1.<deg>) gomes[0].Lower }
                            |> noisy seed
                            |> Azimuthal.direction Inversion.defaults
                        System.Math.IEEERemainder(found.Axis.Value.Value - turn, 90.), found.Axis.Value.Sd ]

              between 0. 2. (rms (List.map fst trials))
              between 0.85 1.15 (rms (List.map fst trials) / rms (List.map snd trials))
          }
          test "isotropic data resolve no direction, with noise or without" {
              let clean = picksOver gasSand
              mentions [ "No direction is resolved" ] (string (Azimuthal.direction Inversion.defaults clean))
              same
                  []
                  [ for seed in 1..100 do
                        if (Azimuthal.direction Inversion.defaults (noisy seed clean)).Axis.HasValue then
                            seed ]
          }
          test "weak liquid-filled fractures give their normal and their weakness, through the inversion builder too" {
              let picks =
                  picksOver (
                      Interface.between
                          host
                          (layer "f" {
                              rock host
                              fractures (Fractures.vertical 0. 0.02 125.<deg>)
                          })
                              .Rock
                  )
              let found = Azimuthal.direction Inversion.defaults picks
              allNear 0.01 [ 125.; 35. ] [ found.Axis.Value.Value; found.OtherAxis.Value ]
              near 0.001 0.02 (found.TangentialWeakness 0.5).Value
              near 0.01 125. (Inversion.run (inversion { forward Azimuthal.hti }) picks).[Azimuthal.axis].Value
          }
          test
              "PP at many azimuths resolves nine combinations of density and stiffness, and the linear model is the linearization" {
              let picks =
                  Amplitudes.azimuthal Linear [ PP ] (upTo 35.) (Angles.range 0.<deg> 15.<deg> 345.<deg>) gomes[1]
              let resolved = Azimuthal.resolvedStiffnesses picks
              same (9, "δρ + δc33") (resolved.Length, resolved.Head)
              let fit =
                  Inversion.run
                      (inversion {
                          forward Azimuthal.general
                          solver LeastSquares
                      })
                      picks
              near 1e-12 0. fit.Misfit
              let c1, c2 = Rock.stiffness gomes[1].Upper, Rock.stiffness gomes[1].Lower
              near 1e-9 ((c2[1, 6] - c1[1, 6]) / (c1[3, 3] + c2[3, 3])) fit[Parameter.Named "dc16"].Value
          }
          test "too few azimuths are refused" {
              refuses [ "2 azimuths" ] (fun () ->
                  Amplitudes.azimuthal Exact [ PP ] (upTo 35.) [ 0.<deg>; 90.<deg>; 180.<deg> ] gomes[0]
                  |> Azimuthal.direction Inversion.defaults)
          } ]
