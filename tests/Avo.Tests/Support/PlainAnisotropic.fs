/// Exact anisotropic coefficients the obvious way: a Math.NET eigenproblem for each medium, and a 6 × 6 solve.
module Avo.Tests.PlainAnisotropic

open System.Numerics
open Avo.Core.Elasticity
open Avo.Core.Numerics
open MathNet.Numerics.LinearAlgebra

let private voigt i j = if i = j then i + 1 else 7 - i - j

/// c_ijkl a_j b_l / ρ, in (km/s)².
let private contract (medium: Medium) (a: float[]) (b: float[]) =
    Matrix<float>
        .Build.Dense(
            3,
            3,
            fun i k ->
                let mutable sum = 0.
                for j in 0..2 do
                    for l in 0..2 do
                        sum <- sum + medium.Stiffness[voigt i j, voigt k l] * a[j] * b[l]
                sum / medium.Rho / 1e6
        )

/// The waves going down and those going up, qP first, each as its (polarization, traction) and its flux.
let private waves (medium: Medium) (h: float[]) =
    let z = [| 0.; 0.; 1. |]
    let q, b, inverse =
        contract medium h h - Matrix<float>.Build.DenseIdentity 3, contract medium h z, (contract medium z z).Inverse()
    let coupling = b * inverse
    let eigen =
        Matrix<float>
            .Build.DenseOfMatrixArray(
                array2D [ [ -coupling.Transpose(); inverse ]; [ coupling * b.Transpose() - q; -coupling ] ]
            )
            .Evd
            Symmetricity.Asymmetric

    let wave i =
        let root, v = eigen.EigenValues[i], eigen.EigenVectors
        let raw =
            Array.init 6 (fun r ->
                if root.Imaginary = 0. then Complex(v[r, i], 0.)
                elif root.Imaginary > 0. then Complex(v[r, i], v[r, i + 1])
                else Complex(v[r, i - 1], -v[r, i]))
        let length = Complex.Sqrt(raw[0] * raw[0] + raw[1] * raw[1] + raw[2] * raw[2])
        let signed =
            if ((raw[0] * h[0] + raw[1] * h[1] + raw[2] * root) / length).Real < 0. then
                -length
            else
                length
        let state = raw |> Array.mapi (fun r x -> x / signed * (if r < 3 then 1. else medium.Rho / 1e3))
        root,
        state,
        (if root.Imaginary = 0. then
             (state[0] * state[3] + state[1] * state[4] + state[2] * state[5]).Real
         else
             0.)

    Array.init 6 wave
    |> Array.sortBy (fun (root, _, _) -> (root * root).Real)
    |> Array.partition (fun (root, _, flux) -> flux + root.Imaginary > 0.)

/// Rpp, and the energy fractions of the three reflected and three transmitted waves.
let scatter (upper: Medium) (lower: Medium) (angle: float) (azimuth: float) =
    let d = [| sin angle * cos azimuth; sin angle * sin azimuth; cos angle |]
    let speed = sqrt ((contract upper d d).Evd(Symmetricity.Symmetric).EigenValues[2].Real)
    let h = [| d[0] / speed; d[1] / speed; 0. |]
    let (incoming, reflected), (transmitted, _) = waves upper h, waves lower h
    let _, incident, incidentFlux = incoming[0]
    let leaving = Array.append reflected transmitted
    let system =
        Matrix<Complex>
            .Build.Dense(6, 6, fun r c -> let _, state, _ = leaving[c] in if c < 3 then -state[r] else state[r])
    let amplitudes = system.Solve(Vector<Complex>.Build.Dense incident)
    amplitudes[0],
    leaving
    |> Array.mapi (fun i (_, _, flux) -> amplitudes[i].Magnitude ** 2. * abs flux / incidentFlux)

/// A stable triclinic rock: an isotropic one with each constant moved by up to the strength (below 1/6) times its least modulus.
let triclinic (strength: float) (seed: int) (host: IsotropicRock) =
    let random = RandomSource(int64 seed)
    let room = min host.ShearModulus host.BulkModulus
    Medium(
        Stiffness.Isotropic host
        + Stiffness.Of [| for _ in 1..21 -> strength * room * random.NextUniform(-1., 1.) |],
        host.Rho
    )
