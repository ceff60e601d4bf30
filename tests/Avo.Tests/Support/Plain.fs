/// Slow, obvious versions that share no code with the library.
module Avo.Tests.Plain

open System.Numerics
open Avo.Core.Elasticity
open MathNet.Numerics.LinearAlgebra

let real (x: float) = Complex(x, 0.)
let cosine (p: float) (v: float) = Complex.Sqrt(real (1. - p * p * v * v))

/// The 4 × 4 P-SV scattering matrix of two solids, from the boundary conditions M S = N in sines and cosines.
let zoeppritz (upper: IsotropicRock) (lower: IsotropicRock) (p: float) =
    let waves (r: IsotropicRock) =
        let ci, cj, bend = cosine p r.Vp, cosine p r.Vs, 1. - 2. * (r.Vs * p) ** 2.
        let rho = r.Rho / (upper.Rho * upper.Vp)

        [ [ real (r.Vp * p); ci; 2. * rho * r.Vs * r.Vs * p * ci; real (rho * r.Vp * bend) ]
          [ cj; real (-r.Vs * p); real (rho * r.Vs * bend); -2. * rho * r.Vs * r.Vs * p * cj ] ]

    let signed (signs: float list) (column: Complex list) = [| for s, z in List.zip signs column -> s * z |]
    let matrix above below =
        Matrix<Complex>
            .Build.DenseOfColumnArrays(List.map (signed above) (waves upper) @ List.map (signed below) (waves lower))
    (matrix [ -1.; 1.; 1.; -1. ] [ 1.; 1.; 1.; 1. ]).Solve(matrix [ 1.; 1.; 1.; 1. ] [ -1.; 1.; 1.; -1. ])
