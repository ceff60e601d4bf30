module Avo.Tests.ApproximationTests

open System
open Avo
open Avo.Core.Elasticity
open Avo.Core.Inversion
open Avo.Core.Numerics
open Avo.Core.Reflectivity
open Avo.Tests.Generate
open Expecto

let private at20 method wave = (Reflectivity.coefficient method wave 20.<deg> gasSand).Real
let private direction = triple (number -1. 1.) (number -1. 1.) (number -1. 1.)

/// The error of a method when the contrasts of density, vp and vs are the direction times a size.
let private errorAt method wave (rock: IsotropicRock) (r, a, b) theta (size: float) =
    let side (sign: float) =
        IsotropicRock(
            rock.Vp * (1. + sign * size * a),
            0.9 * rock.Vs * (1. + sign * size * b),
            rock.Rho * (1. + sign * size * r)
        )
    (Coefficients.At(method, wave, side -1., side 1., theta)
     - Coefficients.At(Exact, wave, side -1., side 1., theta))
        .Magnitude

/// error/size^order tends to a constant. With one order less it would grow tenfold for each tenth of the size.
let private convergesAt (order: float) (methods: Method list) (rock, contrasts, theta) =
    for method in methods do
        for wave in allWaves |> List.filter method.Covers do
            let scaled size = errorAt method wave rock contrasts theta size / size ** order
            isBelow (scaled 1e-4) (1.5 * max (scaled 1e-2) (scaled 3e-3) + 0.05) $"{method} {wave}"

let private peak method wave widest at = 100. * Approximation.peakError method wave (upTo widest) at

[<Tests>]
let values =
    testList
        "approximations"
        [ test "the check values for Santos' model 1 at 20°" {
              let table =
                  [ Exact, [ -0.100254258; -0.055313536; 1.060954107; -0.086099777 ]
                    PseudoQuadratic, [ -0.100289673; -0.055197673; 1.061413448; -0.086144867 ]
                    Linear, [ -0.105680048; -0.050789218; 1.066915497; -0.085594169 ]
                    Quadratic, [ -0.100501897; -0.055555915; 1.060940983; -0.086256674 ]
                    QuadraticAverage, [ -0.100801423; -0.055246193; 1.061390498; -0.086279418 ]
                    QuadraticTruncated, [ -0.099679987; -0.055704145; 1.061917754; -0.086330317 ]
                    QuadraticAverageTruncated, [ -0.100669883; -0.055204907; 1.061907385; -0.086204568 ] ]

              for method, row in table do
                  allNear 1e-9 row (List.map (at20 method) allWaves)
          }
          property
              "the industry's forms equal their textbook statements"
              (triple solid solid (number 0. 0.2))
              (fun (u, l, t) ->
                  let change (f: IsotropicRock -> float) = 2. * (f l - f u) / (f l + f u)
                  let dvp, dvs, drho, p = change _.Vp, change _.Vs, change _.Rho, sin t / u.Vp
                  let vp, vs, s2, t2 = (u.Vp + l.Vp) / 2., (u.Vs + l.Vs) / 2., sin t ** 2., tan t ** 2.
                  let i, j, k2, x =
                      (t + asin (p * l.Vp)) / 2.,
                      (asin (p * u.Vs) + asin (p * l.Vs)) / 2.,
                      (vs / vp) ** 2.,
                      (vs * p) ** 2.
                  let y, r0 = vs / vp * cos i * cos j, change _.Impedance / 2.
                  let twoTerm = (dvp + drho) / 2. + (dvp / 2. - 2. * k2 * (drho + 2. * dvs)) * s2

                  let textbook =
                      [ AkiRichards, PP, (1. - 4. * x) * drho / 2. + dvp / (2. * cos i ** 2.) - 4. * x * dvs
                        AkiRichards,
                        PS,
                        -p * vp / (2. * cos j) * ((1. - 2. * x + 2. * y) * drho - (4. * x - 4. * y) * dvs)
                        ShueyTwoTerm, PP, twoTerm
                        ShueyThreeTerm, PP, twoTerm + dvp / 2. * (t2 - s2)
                        Fatti,
                        PP,
                        (1. + t2) * r0
                        - 4. * k2 * s2 * change (fun r -> r.Rho * r.Vs)
                        - (t2 / 2. - 2. * k2 * s2) * drho
                        SmithGidlow, PP, (5. / 8. - k2 * s2 / 2. + t2 / 2.) * dvp - 4. * k2 * s2 * dvs
                        Bortfeld,
                        PP,
                        log (l.Impedance * cos t / (u.Impedance * cos (2. * i - t))) / 2.
                        + p * p * (u.Vs ** 2. - l.Vs ** 2.) * (2. + log (l.Rho / u.Rho) / log (l.Vs / u.Vs))
                        Hilterman,
                        PP,
                        r0 * (1. - s2)
                        + (l.PoissonRatio - u.PoissonRatio) / (1. - (l.PoissonRatio + u.PoissonRatio) / 2.) ** 2. * s2 ]

                  for method, wave, expected in textbook do
                      nearComplex 1e-11 (Plain.real expected) (Coefficients.At(method, wave, u, l, t)))
          test "the peak errors of both theses" {
              let cases =
                  [ modelA, PP, 40., 13.36, 0.25
                    modelA, PS, 30., 3.33, 2.07
                    swappedB, PP, 30., 28.33, 7.56
                    swappedB, PS, 20., 1.075, 0.845
                    modelC, PP, 22., 11.57, 1.165
                    modelC, PS, 22., 1.067, 0.911 ]

              for at, wave, widest, linear, quadratic in cases do
                  allNear
                      0.01
                      [ linear; quadratic ]
                      [ peak LinearTruncated wave widest at; peak QuadraticTruncated wave widest at ]

              let worst widest at =
                  greatest
                      [ for wave in allWaves do
                            for method in [ QuadraticTruncated; QuadraticAverageTruncated ] ->
                                peak method wave widest at ]
              near 0.05 2.9 (worst 30. santos[0])
              near 0.5 26. (worst 30. santos[2])
              isBelow (worst 30. santos[1]) 5. "as the thesis says"
          }
          test "with the misprint of equation D14 put back, Rps has the peak errors 4.0 % and 7.6 %" {
              for at, widest, expected in [ santos[1], 30., 4.0; santos[2], 20., 7.6 ] do
                  let c, curve =
                      Reflectivity.contrasts at, fun method -> (Reflectivity.curve method PS (upTo widest) at).Values
                  let average angle =
                      let t = Units.toRadians angle in (t + asin (at.Lower.Vp / at.Upper.Vp * sin t)) / 2.
                  let misprint =
                      [| for angle in upTo widest -> Plain.real (-((c.K * c.Dz) ** 2.) / 4. * sin (average angle) ** 3.) |]
                  near
                      0.05
                      expected
                      (100. * Accuracy.PeakError(curve Exact, Array.map2 (+) (curve QuadraticAverageTruncated) misprint))
          }
          test "the angle of validity is where the error crosses the tolerance" {
              let limit = (Approximation.validUpTo 0.05 ShueyTwoTerm PP modelA).Value
              let worst last =
                  Approximation.errors ShueyTwoTerm PP (Angles.range 0.<deg> 0.05<deg> last) modelA
                  |> List.map snd
                  |> greatest
              Expect.isTrue (worst limit <= 0.05 && worst (limit + 0.05<deg>) > 0.05) "the crossing"
              same None (Approximation.validUpTo 0.01 SmithGidlow PP modelA)
          }
          test "Shuey's gradient is the slope of exact Rpp against sin²θ at contrasts of 1 %" {
              let at = over (3000., 1500., 2300.) (3030., 1485., 2323.)
              let rpp angle = (Reflectivity.coefficient Exact PP angle at).Real
              let slope = (rpp 1.<deg> - rpp 0.<deg>) / sin (Units.toRadians 1.<deg>) ** 2.
              near (0.02 * slope) slope (snd (Attributes.interceptAndGradient at))
          }
          test "each region of the crossplot has its class" {
              same
                  [ AvoClass.I; AvoClass.IIp; AvoClass.II; AvoClass.III; AvoClass.IV; AvoClass.Unclassified ]
                  (List.map Attributes.classify [ 0.1, -0.2; 0.01, -0.2; -0.01, -0.2; -0.1, -0.2; -0.1, 0.2; 0.1, 0.2 ])
          }
          test "a form refuses a wave that it does not have" { refuses [ "Fatti"; "Rps" ] (fun () -> at20 Fatti PS) } ]

[<Tests>]
let laws =
    testList
        "approximation laws"
        [ property
              "the linear forms have an error of second order"
              (triple solid direction (number 0. 1.))
              (convergesAt 2. [ Linear; LinearAverage; AkiRichards; Fatti; Bortfeld ])
          property
              "the quadratic forms have an error of third order"
              (triple solid direction (number 0. 1.))
              (convergesAt 3. [ Quadratic; QuadraticAverage ])
          property "the cut-off forms meet the full ones at small angles" (pair solid solid) (fun (upper, lower) ->
              for cut, full in
                  [ LinearTruncated, Linear
                    QuadraticTruncated, Quadratic
                    LinearAverageTruncated, LinearAverage
                    QuadraticAverageTruncated, QuadraticAverage ] do
                  for wave in allWaves do
                      nearComplex
                          1e-9
                          (Coefficients.At(full, wave, upper, lower, 1e-3))
                          (Coefficients.At(cut, wave, upper, lower, 1e-3)))
          test "the pseudo-quadratic form at the average angle is that at the slowness sin θ̄ over the mean vp" {
              let t = Units.toRadians 20.<deg>
              let equivalent = asin (3270. / 3155. * sin ((t + asin (3040. / 3270. * sin t)) / 2.))
              for wave in allWaves do
                  near
                      1e-13
                      (Coefficients.At(
                          PseudoQuadratic,
                          wave,
                          gasSand.Upper |> Rock.toCore,
                          gasSand.Lower |> Rock.toCore,
                          equivalent
                      ))
                          .Real
                      (at20 PseudoQuadraticAverage wave)
          }
          propertyOf
              20
              "every method gives one finite answer on a log at every width, past critical and at fluids too"
              (pair (triple solidOrFluid solidOrFluid solidOrFluid) angle)
              (fun ((a, b, c), theta) ->
                  for wave in allWaves do
                      for method in Approximation.all wave do
                          let single =
                              [ Coefficients.At(method, wave, a, b, theta)
                                Coefficients.At(method, wave, b, c, theta) ]

                          for width in [ 2; 4; 8 ] do
                              let batch = Array.zeroCreate 2
                              Coefficients.OfLog(
                                  method,
                                  wave,
                                  RockColumn.Of [| a; b; c |],
                                  [| theta |],
                                  batch,
                                  Work.OneCore,
                                  width
                              )
                              allNearComplex 1e-9 single batch)
          propertyOf
              40
              "every Jacobian equals finite differences"
              (pair direction (number 0.3 0.65))
              (fun ((z, a, m), k) ->
                  for method in Enum.GetValues<Method>() do
                      let picks =
                          Amplitudes.model
                              Exact
                              (List.filter method.Covers allWaves)
                              [ 0.<deg>; 13.<deg>; 27.<deg>; 41.<deg> ]
                              gasSand
                      let forward = ContrastForward(method, picks, k, true)
                      let point = [| 0.2 * z; 0.15 * a; 0.4 * m; k |]
                      let numeric =
                          FunctionForward(forward.Parameters, forward.Count, fun p -> forward.Predict(Array.copy p))
                      allNear 1e-7 (numeric.Jacobian(point).Enumerate()) (forward.Jacobian(point).Enumerate())) ]
