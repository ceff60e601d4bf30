/// Valid inputs, with shrinkers that keep them valid.
module Avo.Tests.Generate

open System
open Avo
open Avo.Core.Elasticity
open FsCheck
open FsCheck.FSharp

let private uniform (low: float) (high: float) =
    Gen.choose (0, 1_000_000) |> Gen.map (fun i -> low + (high - low) * float i / 1e6)

/// The same number with fewer digits.
let private rounder (value: float) =
    [ for digits in 1..4 -> Double.Parse(value.ToString $"G{digits}") ]
    |> List.takeWhile ((<>) value)
    |> List.distinct

let number (low: float) (high: float) =
    Arb.fromGenShrink (uniform low high, rounder >> Seq.filter (fun x -> x >= low && x <= high))

let integer (low: int) (high: int) =
    Arb.fromGenShrink (Gen.choose (low, high), fun i -> Seq.filter (fun j -> j >= low && j < i) [ low; i / 2; i - 1 ])
let oneOf (values: 'T list) = Arb.fromGen (Gen.elements values)
let pair (a: Arbitrary<'A>) (b: Arbitrary<'B>) = Arb.zip (a, b)
let triple a b c =
    pair a (pair b c) |> Arb.convert (fun (x, (y, z)) -> x, y, z) (fun (x, y, z) -> x, (y, z))

let private rocks (ratio: Gen<float>) =
    let make vp ratio rho = IsotropicRock(vp, vp * ratio, rho)

    let shrink (r: IsotropicRock) =
        [ for vp in rounder r.Vp -> IsotropicRock(vp, r.Vs, r.Rho)
          for vs in rounder r.Vs -> IsotropicRock(r.Vp, vs, r.Rho)
          for rho in rounder r.Rho -> IsotropicRock(r.Vp, r.Vs, rho) ]
        |> Seq.filter _.IsValid

    Arb.fromGenShrink (Gen.map3 make (uniform 1400. 6500.) ratio (uniform 1000. 3000.), shrink)

/// vs/vp up to 0.85, so negative Poisson ratios occur.
let solid = rocks (uniform 0.1 0.85)

/// vs/vp from 0.35 to 0.65.
let sedimentary = rocks (uniform 0.35 0.65)

let fluid = rocks (Gen.constant 0.)
let solidOrFluid = rocks (Gen.frequency [ 3, uniform 0.1 0.85; 1, Gen.constant 0. ])

/// In radians, short of grazing.
let angle = number 0. 1.55

let fraction = Arb.fromGen (Gen.choose (1, 99) |> Gen.map (fun n -> float n / 100.))

let seed = integer 0 1_000_000

let layers =
    let make (index: int) (rock: IsotropicRock, (height: float, gradient: float), shape: int) =
        let depth = float (index + 1) * 1000.<m>

        { Layer.create $"layer \"{index}\" <ü>" (Rock.ofCore rock) with
            Trend =
                match shape with
                | 1 -> Trend.ToBottom((1. + gradient) * rock.Vp * 1.<m / s>)
                | 3 -> Trend.StiffnessGradient(1e-4 * gradient * 1.< / m>)
                | _ -> Trend.Gradient(gradient * 1.< / s>)
            Base =
                match shape with
                | 0
                | 1 -> Thickness(height * 1.<m>)
                | 2 -> Bottom(Surface.through [ 0.<m>, depth; 900.<m>, depth + height * 1.<m>; 2000.<m>, depth ])
                | 3 -> Bottom(Surface.level depth)
                | _ -> Unbounded }

    let one = triple solidOrFluid (pair (number 1. 100.) (number 0. 1.)) (integer 0 4)
    let models =
        Gen.choose (1, 6)
        |> Gen.bind (fun count -> Gen.listOfLength count one.Generator)
        |> Gen.map (List.mapi make)
    Arb.fromGenShrink (models, fun (all: Layer list) -> seq { if all.Length > 1 then all[.. all.Length - 2] })
