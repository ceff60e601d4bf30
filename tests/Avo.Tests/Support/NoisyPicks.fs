/// Picks of a gas sand, and the linear algebra that the solvers are checked against.
module Avo.Tests.NoisyPicks

open Avo
open Avo.Core.Inversion
open MathNet.Numerics.LinearAlgebra

let clean = Amplitudes.model Exact [ PP; PS ] (upTo 30.) gasSand
let noisy sd seed = Noise.add (Noise.absolute sd) seed clean
let withoutSd (data: Amplitudes) = data.With [ for pick in data.Picks -> Pick(pick.Wave, pick.Angle, pick.Value) ]
let design = (Sensitivity.analyse Linear [ PP; PS ] (upTo 30.) (Reflectivity.contrasts gasSand)).Jacobian
let valuesOf (data: Amplitudes) = Vector<float>.Build.DenseOfEnumerable [ for pick in data.Picks -> pick.Value ]
let diagonal (values: float list) = Matrix<float>.Build.DenseOfDiagonalArray(Array.ofList values)

/// The Gaussian posterior of the linear problem with sd 0.01, and a prior on δα of 0.02 ± 0.01.
let analytic (data: Amplitudes) =
    let covariance = (design.TransposeThisAndMultiply design / 1e-4 + diagonal [ 0.; 1e4; 0. ]).Inverse()
    covariance
    * (design.TransposeThisAndMultiply(valuesOf data) / 1e-4 + Vector<float>.Build.Dense [| 0.; 200.; 0. |]),
    covariance
