module Avo.Tests.AnisotropicLaws

open System
open Avo
open Avo.Core.Elasticity
open Avo.Core.Numerics
open Avo.Core.Reflectivity
open Avo.Tests.Generate
open Avo.Tests.Media
open Avo.Tests.PlainAnisotropic
open Expecto
open MathNet.Numerics.LinearAlgebra

/// Any isotropic rock, with the seed of a departure from it.
let private perturbed = pair solid seed

let private azimuth = number 0. 6.28
let private direction = pair (number 0. 1.3) azimuth
let private down = Vector3D(0., 0., 1.)


let private exists (source: Medium) mode polar phi =
    abs (source.Wave(mode, Vector3D.Toward(polar, phi)).GroupVelocity.Polar - polar) < abs (Math.PI / 2. - polar) - 0.05

/// The angle, or half of it as often as it takes for a qP wave from above to exist.
[<TailCall>]
let rec private incident (source: Medium) theta phi =
    if exists source P theta phi then theta else incident source (theta / 2.) phi

/// All 36 coefficients, in forms that do not depend on how two equally fast shear waves are told apart. Any two
/// polarizations with nᵢ·nⱼ = δᵢⱼ will do for those, so sums of squares and squared determinants stay the same.
let private invariants (s: Scattering) =
    let all = s.Matrix
    let sumOfSquares (block: Matrix<Numerics.Complex>) = (block.Transpose() * block).Trace()

    [ for scattered, incident in List.allPairs [ 0; 3 ] [ 0; 3 ] do
          let shearToShear = all.SubMatrix(scattered + 1, 2, incident + 1, 2)
          all[scattered, incident]
          sumOfSquares (all.SubMatrix(scattered + 1, 2, incident, 1))
          sumOfSquares (all.SubMatrix(scattered, 1, incident + 1, 2))
          sumOfSquares shearToShear
          shearToShear.Determinant() * shearToShear.Determinant() ]

let private apart (limit: Numerics.Complex) (value: Numerics.Complex) =
    (value - limit).Magnitude / (1. + limit.Magnitude)

[<Tests>]
let laws =
    testList
        "anisotropic laws"
        [ test "the generated rocks are strongly anisotropic" {
              let spread (recipe: Recipe) =
                  let rock = mediumOf recipe
                  let speeds =
                      [ for polar, phi in List.allPairs [ 0. .. 0.2 .. 1.6 ] [ 0. .. 0.4 .. 6.28 ] ->
                            rock.Wave(P, Vector3D.Toward(polar, phi)).PhaseVelocity ]
                  // For a TI rock this is ε.
                  ((List.max speeds / List.min speeds) ** 2. - 1.) / 2.
              let spreads =
                  FsCheck.FSharp.Gen.sampleWithSeed (FsCheck.Rnd 1UL) 0 200 recipe.Generator |> Array.map spread
              isAbove (Array.sort spreads).[100] 0.15 "the median ε"
              isAbove (greatest spreads) 0.35 "the largest ε"
          }
          propertyOf
              1000
              "Rpp and the energies equal a plain eigenproblem and 6 × 6 solve"
              (triple recipe recipe direction)
              (fun (a, b, (theta, phi)) ->
                  let upper, lower = mediumOf a, mediumOf b
                  let theta = incident upper theta phi
                  let rpp, fractions = scatter upper lower theta phi
                  let ours = Scattering.AtAngle(upper, lower, theta, phi)
                  nearComplex 1e-9 rpp (ours.Coefficient PP)
                  allNear 1e-9 fractions (energies ours P Above))
          propertyOf
              300
              "the impedance solution equals the boundary solve, for every wave and vector width"
              (triple
                  (pair recipe recipe)
                  (pair (oneOf [ 0.; 1e-7; 0.01; 1. ]) (oneOf [ 0.; 0.01; 1. ]))
                  (pair seed (integer 0 11)))
              (fun ((a, b), (above, below), (seed, count)) ->
                  let upper, lower = mediumOf { a with Strength = above }, mediumOf { b with Strength = below }
                  let random = RandomSource(int64 seed)
                  let azimuths = Array.init count (fun _ -> random.NextUniform(0., 6.28))
                  let angles = azimuths |> Array.map (fun phi -> incident upper (random.NextUniform(0., 1.3)) phi)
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
                  (triple recipe recipe fluid)
                  direction
                  (triple (oneOf modes) (oneOf [ Above; Below ]) (integer 0 2)))
              (fun ((a, b, water), (theta, phi), (mode, side, wet)) ->
                  let source, other = mediumOf a, (if wet = 0 then Medium water else mediumOf b)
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
              (triple recipe recipe direction)
              (fun (a, b, (theta, phi)) ->
                  let at turn =
                      Scattering.AtSlowness(mediumOf a, mediumOf b, sin theta / a.Host.Vp, phi + turn).EnergyNormalized
                  let forth, back = at 0., (at Math.PI).Transpose()
                  allNear
                      1e-9
                      (Seq.map Numerics.Complex.Abs (forth.Enumerate()))
                      (Seq.map Numerics.Complex.Abs (back.Enumerate()))
                  allNearComplex 1e-9 [ forth[0, 0]; forth[3, 0] ] [ back[0, 0]; back[3, 0] ])
          property
              "each coefficient of a P wave meets its isotropic limit with no jump, from 1e-3 to 1e-12 and at zero"
              (triple perturbed perturbed direction)
              (fun ((a, i), (b, j), (theta, phi)) ->
                  let at (size: float) = Scattering.AtAngle(triclinic size i a, triclinic size j b, theta, phi)
                  let error (s: Scattering) =
                      greatest
                          [ (s.Coefficient PSH).Magnitude
                            for wave in allWaves do
                                (s.Coefficient wave - Coefficients.At(Exact, wave, a, b, theta)).Magnitude ]
                  // Near a critical angle or a pole any slope occurs, so it is measured. A jump fails at the smallest sizes.
                  let slope = max 100. (2. * error (at 1e-6) / 1e-6)

                  for size in 0. :: [ for power in 3..12 -> 10. ** float -power ] do
                      let s = at size
                      isBelow (error s) (slope * size + 1e-11) $"the error at {size}"
                      near 1e-8 1. (List.sum (energies s P Above)))
          property
              "all 36 coefficients meet their isotropic limits, with an error in proportion to the anisotropy"
              (triple perturbed perturbed direction)
              (fun ((a, i), (b, j), (theta, phi)) ->
                  let limits = invariants (Scattering.AtAngle(a, b, theta))
                  let error (size: float) =
                      invariants (Scattering.AtAngle(triclinic size i a, triclinic size j b, theta, phi))
                      |> List.map2 apart limits
                      |> greatest
                  // Evanescent waves can be near a pole, where any slope occurs. So the slope is measured.
                  let slope = error 1e-6 / 1e-6

                  for size in 0. :: [ for power in 7..12 -> 10. ** float -power ] do
                      // Shear waves whose slownesses are within 1e-9 are taken to be equally fast, which sets the floor.
                      isBelow (error size) (2. * slope * size + 1e-8) $"the error at {size}")
          property
              "turning both media and the azimuth together changes nothing"
              (triple (pair recipe recipe) direction azimuth)
              (fun ((a, b), (theta, phi), turn) ->
                  let upper, lower = mediumOf a, mediumOf b
                  let theta = incident upper theta phi
                  let before = Scattering.AtAngle(upper, lower, theta, phi)
                  let after = Scattering.AtAngle(upper.Rotate(down, turn), lower.Rotate(down, turn), theta, phi + turn)
                  for wave in [ PP; PS; PSH ] do
                      nearComplex 1e-9 (before.Coefficient wave) (after.Coefficient wave))
          property
              "the linearization has an error of second order"
              (triple perturbed (triple (number -1. 1.) (number -1. 1.) (number -1. 1.)) (pair (number 0. 1.) azimuth))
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

                      isBelow (scaled 1e-4) (1.5 * max (scaled 1e-2) (scaled 3e-3) + 0.05) $"{wave}")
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

                  isBelow (error 0.1 0.1<deg>) 1e-6 "at a small angle"
                  isBelow (error 1e-4 35.<deg>) 2e-7 "in a weak rock")
          property
              "group velocity is the gradient of frequency, and polarizations are orthogonal"
              (pair recipe direction)
              (fun (rock, (theta, phi)) ->
                  let solid, normal = mediumOf rock, Vector3D.Toward(theta, phi)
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
