module Avo.Tests.AnisotropyTests

open System
open Avo
open Avo.Core.Elasticity
open Avo.Core.Numerics
open Avo.Core.Reflectivity
open Avo.Tests.Generate
open Avo.Tests.PlainAnisotropic
open Expecto

let private anyRock = pair solid seed
let private medium (host, seed) = triclinic 0.16 seed host
let private azimuth = number 0. 6.28
let private direction = pair (number 0. 1.3) azimuth
let private down = Vector3D(0., 0., 1.)
let private modes = [ P; S1; S2 ]

let private energies (s: Scattering) mode side =
    [ for out in modes -> s.ReflectedEnergy(mode, out, side) ]
    @ [ for out in modes -> s.TransmittedEnergy(mode, out, side) ]

let private exists (source: Medium) mode polar phi =
    abs (source.Wave(mode, Vector3D.Toward(polar, phi)).GroupVelocity.Polar - polar) < abs (Math.PI / 2. - polar) - 0.05

[<Tests>]
let values =
    testList
        "anisotropic values"
        [ test "the 50-digit reference table is matched" {
              let table = Table.read (shared "reference/anisotropic.csv")
              let ours = CoefficientTable.compute (Table("inputs", Seq.take 47 table.Columns))
              same [ for c in table.Columns -> c.Name ] [ for c in ours.Columns -> c.Name ]
              for column in Seq.skip 47 table.Columns do
                  allNear 1e-10 column.Values ours[column.Name].Values
          }
          test "Gomes' model II: its turned stiffness, and its coefficients at 20° and azimuth 30°" {
              let c = Rock.stiffness gomes[1].Lower
              allNear 5e-5 [ 55.5738; 5.3808 ] [ c[1, 1] / 1e9; c[1, 5] / 1e9 ]

              for method, expected in
                  [ Exact, [ 0.1635703; -0.0580326; -0.0369386 ]; Linear, [ 0.1638101; -0.0621429; -0.0322489 ] ] do
                  allNear
                      1e-7
                      expected
                      [ for wave in [ PP; PS; PSH ] ->
                            (Reflectivity.surface method wave gomes[1] 20.<deg> 30.<deg>).Real ]
          }
          test "the worst errors of the linearization in models I to IV" {
              let expected =
                  [ 0, PP, 30., true, 6.35
                    0, PP, 29., true, 5.76
                    0, PS, 30., true, 5.34
                    0, PSH, 30., false, 0.000344
                    1, PP, 30., true, 4.63
                    1, PS, 15., false, 0.00463
                    1, PSH, 30., false, 0.0126
                    2, PP, 15., true, 2.92
                    2, PP, 30., true, 10.9
                    2, PS, 30., true, 19.2
                    2, PSH, 15., false, 0.00407
                    3, PP, 15., true, 7.88
                    3, PS, 15., true, 17.1
                    3, PSH, 15., false, 0.0192 ]

              for index, wave, widest, relative, error in expected do
                  let picks method =
                      (Amplitudes.azimuthal
                          method
                          [ wave ]
                          (upTo widest).Tail
                          (Angles.range 0.<deg> 15.<deg> 345.<deg>)
                          gomes[index])
                          .Picks
                  Seq.map2
                      (fun (e: Pick) (a: Pick) ->
                          abs (a.Value - e.Value) / (if relative then abs e.Value / 100. else 1.))
                      (picks Exact)
                      (picks Linear)
                  |> Seq.max
                  |> near (0.01 * error) error
          }
          test "at and near a shear singularity Rpp is smooth and energy is kept" {
              let shale = rock 3000. 1500. 2300. |> Rock.withAnisotropy (Vti.thomsen 0.2 0.1 0.15) |> Rock.toMedium
              let tilted = triclinic 0.1 3 (IsotropicRock(3500., 2000., 2400.))
              let onAxis = Scattering.AtAngle(shale, tilted, 0., 0.3)

              for angle in 0. :: [ for power in 1..12 -> 10. ** float -power ] do
                  for mode in modes do
                      let s = Scattering.AtAngle(shale, tilted, angle, 0.3, mode)
                      near 1e-10 1. (List.sum (energies s mode Above))
                      nearComplex (angle + 1e-12) (onAxis.Coefficient PP) (s.Coefficient PP)
          }
          test "critical angles are where the horizontal qP of a VTI rock runs" {
              let at =
                  Interface.between
                      (rock 2000. 1000. 2000.)
                      (rock 3000. 1500. 2300. |> Rock.withAnisotropy (Vti.thomsen 0.2 0.1 0.15))
              allNear
                  1e-5
                  [ Double.RadiansToDegrees(asin (2000. / (3000. * sqrt 1.4))) ]
                  (List.map float (Reflectivity.criticalAngles at))
          }
          test "a gather honours anisotropy and azimuth" {
              let earth =
                  Model.create
                      [ { Layer.create "cap" gomes[1].Upper with Base = Thickness 423.<m> }
                        Layer.create "shale" gomes[1].Lower ]
              let gather =
                  earth
                  |> Model.atAzimuth 30.<deg>
                  |> Synthetic.angleGather Exact PP (Wavelet.ricker 25.<Hz>) [ 20.<deg> ]
              near 1e-7 0.1635703 (gather.Traces[0][100])
              refuses [ "Model.isotropic" ] (fun () ->
                  Synthetic.angleGather Fatti PP (Wavelet.ricker 25.<Hz>) [ 20.<deg> ] earth)
          }
          test "an angle with no incident wave is refused" {
              let tilted = rock 3000. 1500. 2300. |> Rock.withAnisotropy (Tti.thomsen 0.3 0.1 0. 45.<deg> 0.<deg>)
              refuses [ "No incident qP wave"; "88°" ] (fun () ->
                  Reflectivity.coefficient Exact PP 88.<deg> (Interface.between tilted gasSand.Lower))
          } ]

[<Tests>]
let laws =
    testList
        "anisotropic laws"
        [ propertyOf
              1000
              "Rpp and the energies equal a plain eigenproblem and 6 × 6 solve"
              (triple anyRock anyRock direction)
              (fun (a, b, (theta, phi)) ->
                  let rpp, fractions = scatter (medium a) (medium b) theta phi
                  let ours = Scattering.AtAngle(medium a, medium b, theta, phi)
                  nearComplex 1e-9 rpp (ours.Coefficient PP)
                  allNear 1e-9 fractions (energies ours P Above))
          propertyOf
              300
              "the impedance solution equals the boundary solve, for every wave and vector width"
              (triple
                  (pair anyRock anyRock)
                  (pair (oneOf [ 0.; 1e-7; 0.01; 0.16 ]) (oneOf [ 0.; 0.01; 0.16 ]))
                  (pair seed (integer 0 11)))
              (fun (((a, i), (b, j)), (above, below), (seed, count)) ->
                  let upper, lower, random = triclinic above i a, triclinic below j b, RandomSource(int64 seed)
                  let angles, azimuths =
                      Array.init count (fun _ -> random.NextUniform(0., 1.3)),
                      Array.init count (fun _ -> random.NextUniform(0., 6.28))
                  let whole =
                      Array.map2 (fun theta phi -> Scattering.AtAngle(upper, lower, theta, phi)) angles azimuths

                  for wave in PSH :: allWaves do
                      for width in [ 2; 4; 8 ] do
                          allNearComplex
                              1e-9
                              [ for s in whole -> s.Coefficient wave ]
                              (ImpedanceSolution(wave, upper, lower).At(angles, azimuths, width)))
          propertyOf
              1000
              "energy is conserved for every incident wave, from either side, and at a fluid"
              (triple
                  (triple anyRock anyRock fluid)
                  direction
                  (triple (oneOf modes) (oneOf [ Above; Below ]) (integer 0 2)))
              (fun ((a, b, water), (theta, phi), (mode, side, wet)) ->
                  let source, other = medium a, (if wet = 0 then Medium water else medium b)
                  let polar = if side = Above then theta else Math.PI - theta
                  let theta = if exists source mode polar phi then theta else 0.
                  let s =
                      if side = Above then
                          Scattering.AtAngle(source, other, theta, phi, mode)
                      else
                          Scattering.AtAngle(other, source, theta, phi, mode, Below)
                  near 1e-9 1. (List.sum (energies s mode side)))
          property
              "reciprocity: the energy-normalized matrix at −h is the transpose of that at h"
              (triple anyRock anyRock direction)
              (fun (a, b, (theta, phi)) ->
                  let at turn =
                      Scattering.AtSlowness(medium a, medium b, sin theta / (fst a).Vp, phi + turn).EnergyNormalized
                  let forth, back = at 0., (at Math.PI).Transpose()
                  allNear
                      1e-9
                      (Seq.map Numerics.Complex.Abs (forth.Enumerate()))
                      (Seq.map Numerics.Complex.Abs (back.Enumerate()))
                  allNearComplex 1e-9 [ forth[0, 0]; forth[3, 0] ] [ back[0, 0]; back[3, 0] ])
          property
              "the isotropic limit is approached with no jump, from 1e-3 to 1e-12 and at zero"
              (triple anyRock anyRock direction)
              (fun ((a, i), (b, j), (theta, phi)) ->
                  let plain = Coefficients.At(Exact, PP, a, b, theta)

                  for size in 0. :: [ for power in 3..12 -> 10. ** float -power ] do
                      let s = Scattering.AtAngle(triclinic size i a, triclinic size j b, theta, phi)
                      // Rpp has a square-root corner at a critical angle, so its slope is allowed to be steep.
                      nearComplex (100. * size + 1e-11) plain (s.Coefficient PP)
                      near 1e-8 1. (List.sum (energies s P Above)))
          property
              "turning both media and the azimuth together changes nothing"
              (triple (pair anyRock anyRock) direction azimuth)
              (fun ((a, b), (theta, phi), turn) ->
                  let before = Scattering.AtAngle(medium a, medium b, theta, phi)
                  let after =
                      Scattering.AtAngle(
                          (medium a).Rotate(down, turn),
                          (medium b).Rotate(down, turn),
                          theta,
                          phi + turn
                      )
                  for wave in [ PP; PS; PSH ] do
                      nearComplex 1e-9 (before.Coefficient wave) (after.Coefficient wave))
          property
              "the linearization has an error of second order"
              (triple anyRock (triple (number -1. 1.) (number -1. 1.) (number -1. 1.)) (pair (number 0. 1.) azimuth))
              (fun ((host, seed), (r, a, b), (theta, phi)) ->
                  for wave in [ PP; PS; PSH ] do
                      let scaled (size: float) =
                          let side (sign: float) =
                              triclinic
                                  size
                                  (seed + int sign)
                                  (IsotropicRock(
                                      host.Vp * (1. + sign * size * a),
                                      0.9 * host.Vs * (1. + sign * size * b),
                                      host.Rho * (1. + sign * size * r)
                                  ))
                          let value method =
                              AnisotropicCoefficients.Of(method, wave, side -1., side 1.).Invoke(theta, phi)
                          (value Linear - value Exact).Magnitude / size ** 2.

                      Expect.isLessThan (scaled 1e-4) (1.5 * max (scaled 1e-2) (scaled 3e-3) + 0.05) $"{wave}")
          property
              "Rüger's forms meet the exact ones at small angles, and for weak rocks at any"
              (triple
                  (triple (number -1. 1.) (number -1. 1.) (number -1. 1.))
                  (oneOf [ 0.<deg>; 90.<deg> ])
                  (number 0. 180.))
              (fun ((e, d, g), polar, phi) ->
                  let error (size: float) angle =
                      let below =
                          rock (3000. * (1. + size)) (1600. * (1. - size)) 2300.
                          |> Rock.withAnisotropy (Tti.thomsen (size * e) (size * d) (size * g) polar 25.<deg>)
                      let at = Interface.between (rock 3000. 1600. 2300.) below |> Interface.atAzimuth (phi * 1.<deg>)
                      (Reflectivity.coefficient Ruger PP angle at - Reflectivity.coefficient Exact PP angle at)
                          .Magnitude

                  Expect.isLessThan (error 0.1 0.1<deg>) 1e-6 "at a small angle"
                  Expect.isLessThan (error 1e-4 35.<deg>) 2e-7 "in a weak rock")
          property
              "group velocity is the gradient of frequency, and polarizations are orthogonal"
              (pair anyRock direction)
              (fun (rock, (theta, phi)) ->
                  let solid, normal = medium rock, Vector3D.Toward(theta, phi)
                  let frequency (k: Vector3D) = solid.Wave(P, k).PhaseVelocity * k.Length
                  let slope (axis: Vector3D) =
                      (frequency (normal + 1e-6 * axis) - frequency (normal + -1e-6 * axis)) / 2e-6
                  let group = solid.Wave(P, normal).GroupVelocity
                  allNear
                      1e-4
                      [ group.X; group.Y; group.Z ]
                      (List.map slope [ Vector3D(1., 0., 0.); Vector3D(0., 1., 0.); down ])
                  allNear
                      1e-12
                      [ 1.; 0.; 0. ]
                      [ for mode in modes ->
                            solid.Wave(mode, normal).Polarization.Dot(solid.Wave(P, normal).Polarization) ]) ]
