/// Anisotropic rocks, from nearly isotropic to as strong as shales get, in any orientation.
module Avo.Tests.Media

open System
open Avo
open Avo.Core.Elasticity
open Avo.Core.Numerics
open Avo.Core.Reflectivity
open Avo.Tests.Generate
open FsCheck.FSharp

type Symmetry =
    | Transverse
    | Orthorhombic
    | Triclinic

/// What a rock is made from. At a strength of 1, ε goes up to 0.35.
type Recipe = { Symmetry: Symmetry; Strength: float; Host: IsotropicRock; Seed: int }

let modes = [ P; S1; S2 ]

/// The fractions of an incident wave's energy that go into the three reflected and the three transmitted waves.
let energies (s: Scattering) mode side =
    [ for out in modes -> s.ReflectedEnergy(mode, out, side) ]
    @ [ for out in modes -> s.TransmittedEnergy(mode, out, side) ]

/// One draw of the constants, in the rock's own axes. It may be unstable.
let private drawStiffness (recipe: Recipe) (random: RandomSource) =
    let draw (low: float) (high: float) = recipe.Strength * random.NextUniform(low, high)
    let epsilon () = draw 0. 0.35
    let delta () = draw -0.1 0.3
    let gamma () = draw 0. 0.3

    let orthorhombic () =
        Tsvankin(epsilon (), epsilon (), delta (), delta (), draw -0.1 0.1, gamma (), gamma ()).ToStiffness recipe.Host

    match recipe.Symmetry with
    | Transverse -> Thomsen(epsilon (), delta (), gamma ()).ToStiffness recipe.Host
    | Orthorhombic -> orthorhombic ()
    | Triclinic -> orthorhombic () + Stiffness.Of [| for _ in 1..21 -> recipe.Host.ShearModulus * draw -0.15 0.15 |]

/// The first stable draw of a recipe, turned about a random axis by a random angle.
let mediumOf (recipe: Recipe) =
    let random = RandomSource(int64 recipe.Seed)
    let stiffness = Seq.init 1000 (fun _ -> drawStiffness recipe random) |> Seq.find (_.Instability() >> isNull)
    let axis = Vector3D.Toward(acos (random.NextUniform(-1., 1.)), random.NextUniform(0., Math.Tau))
    Medium(stiffness, recipe.Host.Rho).Rotate(axis, random.NextUniform(0., Math.Tau))

/// Three in four are at full strength. They shrink towards isotropy.
let recipe =
    let recipes =
        gen {
            let! symmetry = Gen.elements [ Transverse; Orthorhombic; Triclinic ]
            let! strength = Gen.frequency [ 3, Gen.constant 1.; 1, Gen.elements [ 0.01; 0.1 ] ]
            let! host = sedimentary.Generator
            let! seed = seed.Generator
            return { Symmetry = symmetry; Strength = strength; Host = host; Seed = seed }
        }

    let weaker (recipe: Recipe) =
        seq {
            if recipe.Strength > 0.01 then
                { recipe with Strength = recipe.Strength / 2. }
        }

    Arb.fromGenShrink (recipes, weaker)
