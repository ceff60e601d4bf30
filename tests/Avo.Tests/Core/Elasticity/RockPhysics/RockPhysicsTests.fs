module Avo.Tests.RockPhysicsTests

open System
open Avo
open Avo.Core.Elasticity
open Expecto

let private values (rock: Rock) = [ float rock.Vp; float rock.Vs; float rock.Rho ]

[<Tests>]
let rocks =
    let toGas = RockPhysics.gassmann Mineral.quartz (fluidOf 2.25 1000.) (fluidOf 0.05 200.)

    testList
        "rock physics"
        [ test "Gassmann matches bruges' avseth_fluidsub" {
              rock 3000. 1600. 2250.
              |> RockPhysics.substitute 0.25 toGas
              |> values
              |> allNear 1e-5 [ 2735.232890; 1676.232710; 2050. ]
          }
          property
              "substituting a fluid and back is the identity, and keeps the shear modulus"
              (Generate.pair Generate.fraction Generate.fraction)
              (fun (a, b) ->
                  let wet, porosity = rock (3200. + 800. * a) 1700. 2250., 0.2 + 0.15 * b
                  let dry = RockPhysics.substitute porosity toGas wet
                  let back = RockPhysics.gassmann Mineral.quartz (fluidOf 0.05 200.) (fluidOf 2.25 1000.)
                  near 1e-10 (RockPhysics.shearModulus wet) (RockPhysics.shearModulus dry)
                  allNear 1e-8 (values wet) (values (RockPhysics.substitute porosity back dry)))
          test "Hill and Hashin–Shtrikman bulk moduli match bruges" {
              let parts = [ 0.7, Mineral.quartz; 0.3, Mineral.clay ]
              let lower, upper = Mineral.hashinShtrikman parts
              allNear
                  1e3
                  [ 31.158140e9; 30.669829e9; 31.563536e9 ]
                  [ (Mineral.hill parts).BulkModulus; lower.BulkModulus; upper.BulkModulus ]
          }
          test "their shear bounds have the form that Hashin and Shtrikman gave for two minerals" {
              let bound (host: Mineral) (guest: Mineral) (share: float) =
                  let k, mu = host.BulkModulus, host.ShearModulus
                  mu
                  + share
                    / (1. / (guest.ShearModulus - mu)
                       + 2. * (1. - share) * (k + 2. * mu) / (5. * mu * (k + 4. * mu / 3.)))
              let lower, upper = Mineral.hashinShtrikman [ 0.7, Mineral.quartz; 0.3, Mineral.clay ]
              allNear
                  1e3
                  [ bound Mineral.clay Mineral.quartz 0.7; bound Mineral.quartz Mineral.clay 0.3 ]
                  [ lower.ShearModulus; upper.ShearModulus ]
          }
          property
              "Reuss, Hashin–Shtrikman and Voigt are in order"
              (Generate.pair Generate.fraction Generate.fraction)
              (fun (a, b) ->
                  let parts = [ a * b, Mineral.quartz; a * (1. - b), Mineral.calcite; 1. - a, Mineral.clay ]
                  let lower, upper = Mineral.hashinShtrikman parts
                  let moduli: (Mineral -> float) list = [ _.BulkModulus; _.ShearModulus ]
                  for modulus in moduli do
                      let each = [ for share, mineral in parts -> struct (share, modulus mineral) ]
                      Expect.isAscending
                          [ Mixing.Reuss each; modulus lower; modulus upper; Mixing.Voigt each ]
                          "bounds")
          test "Backus matches bruges' backus and thomsen_parameters" {
              let layers =
                  [ struct (1., IsotropicRock(3000., 1500., 2300.)); struct (1., IsotropicRock(4000., 2400., 2500.)) ]
              let struct (mean, t) = Mixing.Backus layers
              allNear
                  1e-6
                  [ 3371.554621; 1781.127113; 2400.; -0.04997529; 0.05612432; 0.14274796 ]
                  [ mean.Vp; mean.Vs; mean.Rho; t.Delta; t.Epsilon; t.Gamma ]
          }
          test "elastic impedance matches bruges, less Whitcombe's normalization" {
              let reference, angle = rock 2000. 1000. 2000., Math.PI / 6.
              let own =
                  2000. ** (1. + tan angle ** 2.) * 1000. ** (-2. * sin angle ** 2.) * 2000. ** (1. - sin angle ** 2.)
              near
                  0.01
                  353377.23657
                  (float (RockPhysics.elasticImpedance 30.<deg> reference (rock 3000. 1600. 2250.)) * own / 4e6)
              near 1e-6 6.75e6 (float (RockPhysics.extendedElasticImpedance 0.<deg> reference (rock 3000. 1600. 2250.)))
          }
          test "Gardner (1974) and Greenberg and Castagna's (1992) sandstone line" {
              near 1e-9 (310. * 3000. ** 0.25) (float (RockPhysics.gardner 3000.<m / s>))
              near
                  1e-6
                  (3. * 804.16 - 855.88)
                  (float (RockPhysics.greenbergCastagna [ 1., Lithology.Sandstone ] 3000.<m / s>))
          } ]
