/// Kennett's recursion for solid layers as a textbook has it, in System.Numerics.Complex.
module Avo.Tests.PlainLayered

open System
open System.Numerics
open Avo.Core.Reflectivity

/// The rows (A, B) and (C, D) of a matrix [scattered, incident], with P before SV.
[<Struct>]
type Matrix =
    { A: Complex
      B: Complex
      C: Complex
      D: Complex }

    static member (+)(x: Matrix, y: Matrix) = { A = x.A + y.A; B = x.B + y.B; C = x.C + y.C; D = x.D + y.D }

    static member (*)(x: Matrix, y: Matrix) =
        { A = x.A * y.A + x.B * y.C
          B = x.A * y.B + x.B * y.D
          C = x.C * y.A + x.D * y.C
          D = x.C * y.B + x.D * y.D }

/// (I − x)⁻¹.
let private reverberation (x: Matrix) =
    let a, d = 1. - x.A, 1. - x.D
    let scale = 1. / (a * d - x.B * x.C)
    { A = d * scale; B = x.B * scale; C = x.C * scale; D = a * scale }

let private vertical (p: float) (speed: float) = Complex.Sqrt(Complex(1. / (speed * speed) - p * p, 0.))

/// The reflection and transmission of waves from the first layer, as Aki and Richards give them.
let private coefficients (p: float) (from: StackLayer) (into: StackLayer) =
    let one, two = from.Rock, into.Rock
    let q1, q2, eta1, eta2 = vertical p one.Vp, vertical p two.Vp, vertical p one.Vs, vertical p two.Vs
    let d = 2. * (two.ShearModulus - one.ShearModulus)
    let b, c = two.Rho - d * p * p, one.Rho + d * p * p
    let a = b - one.Rho
    let e, f, g, h = b * q1 + c * q2, b * eta1 + c * eta2, a - d * q1 * eta2, a - d * q2 * eta1
    let over = 1. / (e * f + g * h * p * p)
    let converted = -2. * p * (a * b + c * d * q2 * eta2) * over

    { A = ((b * q1 - c * q2) * f - (a + d * q1 * eta2) * h * p * p) * over
      B = converted * eta1 * (one.Vs / one.Vp)
      C = converted * q1 * (one.Vp / one.Vs)
      D = ((a + d * q2 * eta1) * g * p * p - (b * eta1 - c * eta2) * e) * over },
    { A = 2. * one.Rho * one.Vp / two.Vp * q1 * f * over
      B = -2. * one.Rho * p * one.Vs / two.Vp * eta1 * g * over
      C = 2. * one.Rho * p * one.Vp / two.Vs * q1 * h * over
      D = 2. * one.Rho * one.Vs / two.Vs * eta1 * e * over }

/// (Rpp, Rps) of elastic layers at each frequency. Each interface is solved once for all frequencies.
let reflections (layers: StackLayer[]) (p: float) (frequencies: float[]) : (Complex * Complex)[] =
    let last = layers.Length - 1
    let r = Array.create frequencies.Length (fst (coefficients p layers[last - 1] layers[last]))

    for i in last - 1 .. -1 .. 1 do
        let rd, td = coefficients p layers[i - 1] layers[i]
        let ru, tu = coefficients p layers[i] layers[i - 1]
        let exponent (speed: float) = Complex(0., 2. * Math.PI * layers[i].Thickness) * vertical p speed
        let ofP, ofS = exponent layers[i].Rock.Vp, exponent layers[i].Rock.Vs

        for k in 0 .. frequencies.Length - 1 do
            let ep, es, x = Complex.Exp(ofP * frequencies[k]), Complex.Exp(ofS * frequencies[k]), r[k]
            let b = { A = ep * ep * x.A; B = ep * es * x.B; C = ep * es * x.C; D = es * es * x.D }
            r[k] <- rd + tu * b * reverberation (ru * b) * td

    [| for x in r -> x.A, x.C |]

/// So many beds of random sediments, from half a metre to three metres thick, between two half-spaces.
let beds (seed: int) (count: int) : StackLayer[] =
    let random = Random seed
    let within (low: float) (high: float) = low + (high - low) * random.NextDouble()

    Array.init (count + 2) (fun i ->
        let vp = within 2600. 3400.
        let rock = Avo.Core.Elasticity.IsotropicRock(vp, vp * within 0.45 0.6, within 2100. 2400.)
        StackLayer(string i, rock, within 0.5 3.))
