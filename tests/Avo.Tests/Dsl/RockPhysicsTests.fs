module Avo.Tests.RockPhysicsTests

open System
open Avo
open Avo.Core.Elasticity
open Avo.Core.Signal
open Expecto
open FsCheck.FSharp

let private values (rock: Rock) = [ float rock.Vp; float rock.Vs; float rock.Rho ]
let private fluid (bulk: float) (rho: float) = Fluid.create (bulk * 1.<_>) (rho * 1.<_>)
let private fractions = Gen.choose (1, 99) |> Gen.map (fun n -> float n / 100.)

let private wellOf (step: float) (count: int) (vp: int -> float) (rho: int -> float) =
    WellLog(
        "test",
        Array.init count (fun i -> 1000. + step * float i),
        Array.init count vp,
        Array.create count 1500.,
        Array.init count rho
    )

[<Tests>]
let fluids =
    testList
        "fluids"
        [ test "brine and water match bruges' rho_brine and v_brine" {
              let brine, water = Fluid.brine 80.<degC> 30.<MPa> 0.05, Fluid.brine 20.<degC> 0.1<MPa> 0.
              allNear
                  1e-4
                  [ 1019.78662; 1656.39114; 997.13953; 1482.43319 ]
                  [ brine.Rho; brine.Velocity; water.Rho; water.Velocity ]
          }
          test "gas and the velocity of live oil match rppy's batzle_wang" {
              let gas = Fluid.gas 80.<degC> 30.<MPa> 0.6
              near 0.01 182.95066 gas.Rho
              near 1e3 68.51987e6 gas.BulkModulus
              let saturated = 2.03 * 0.6 * (30. * exp (0.02878 * 30. - 0.00377 * 80.)) ** 1.205
              near 0.01 1015.31492 (Fluid.oil 80.<degC> 30.<MPa> 30. saturated 0.6).Velocity
          }
          test "dead oil has its API density at the surface, and expands as live oil with no gas does" {
              let density (celsius: float) (gas: float) = (Fluid.oil (celsius * 1.<degC>) 0.1<MPa> 30. gas 0.6).Rho
              near 5. (141500. / 161.5) (density 15.6 0.)
              near 0.5 (density 100. 1e-6) (density 100. 0.)
          }
          property "Brie lies above Wood, and with exponent 1 is the plain mean" (Arb.fromGen fractions) (fun s ->
              let brine, gas = fluid 2.5 1000., fluid 0.05 200.
              let wood = Fluid.wood [ s, brine; 1. - s, gas ]
              near 1e-3 (1e9 / (s / 2.5 + (1. - s) / 0.05)) wood.BulkModulus
              near 1e-3 (1e9 * (2.5 * s + 0.05 * (1. - s))) (Fluid.brie 1. s brine gas).BulkModulus
              Expect.isGreaterThan (Fluid.brie 1.5 s brine gas).BulkModulus wood.BulkModulus "Brie") ]

[<Tests>]
let rocks =
    let toGas = RockPhysics.gassmann Mineral.quartz (fluid 2.25 1000.) (fluid 0.05 200.)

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
              (Arb.fromGen (Gen.two fractions))
              (fun (a, b) ->
                  let wet, porosity = rock (3200. + 800. * a) 1700. 2250., 0.2 + 0.15 * b
                  let dry = RockPhysics.substitute porosity toGas wet
                  let back = RockPhysics.gassmann Mineral.quartz (fluid 0.05 200.) (fluid 2.25 1000.)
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
          property "Reuss, Hashin–Shtrikman and Voigt are in order" (Arb.fromGen (Gen.two fractions)) (fun (a, b) ->
              let parts = [ a * b, Mineral.quartz; a * (1. - b), Mineral.calcite; 1. - a, Mineral.clay ]
              let lower, upper = Mineral.hashinShtrikman parts
              let moduli: (Mineral -> float) list = [ _.BulkModulus; _.ShearModulus ]
              for modulus in moduli do
                  let each = [ for share, mineral in parts -> struct (share, modulus mineral) ]
                  Expect.isAscending [ Mixing.Reuss each; modulus lower; modulus upper; Mixing.Voigt each ] "bounds")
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

[<Tests>]
let logs =
    testList
        "log editing"
        [ for window in [ 0.9144<m>; 1.0668<m>; 1.<m> ] do
              test $"a Backus window of {window} m keeps a constant log, and does not move a ramp" {
                  let constant, _ = wellOf 0.1524 60 (fun _ -> 3000.) (fun _ -> 2300.) |> Well.backus window
                  allNear 1e-8 (Seq.replicate 60 3000.) constant.Vp
                  let density i = 2000. + 5. * float i
                  let ramp = wellOf 0.1524 60 (fun _ -> 3000.) density
                  allNear
                      1e-8
                      (Seq.toArray ramp.Rho |> fun rho -> rho[5..54])
                      (Seq.toArray (fst (Well.backus window ramp)).Rho |> fun rho -> rho[5..54])
              }
          test "a fluid is substituted between two depths only, with porosity from density" {
              let toGas = RockPhysics.gassmann Mineral.quartz (fluid 2.25 1000.) (fluid 0.05 200.)
              let well = wellOf 1. 10 (fun _ -> 3000.) (fun _ -> 2237.5) |> Well.substitute 1002.5<m> 1005.5<m> toGas
              let gas = rock 3000. 1500. 2237.5 |> RockPhysics.substitute 0.25 toGas
              allNear 1e-8 [ for i in 0..9 -> if i >= 3 && i <= 5 then float gas.Vp else 3000. ] well.Vp
          }
          test "despiking removes a spike and keeps a step" {
              let step i = if i < 30 then 3000. else 4000.
              let spiked = wellOf 0.5 60 (fun i -> if i = 10 then 5000. else step i) (fun _ -> 2300.)
              allNear 0. (Seq.init 60 step) (Well.despike 5.<m> 0.2 spiked).Vp
          }
          test "resampling keeps both sides of the FORCE well's gap, and the gap" {
              let well = Well.read (shared "data/wells/force-25_11-24.las") |> Well.resample 0.5<m>
              let usableAt depth = well.IsUsable(Seq.findIndex (fun d -> d >= depth) well.Depth)
              same [ true; false; true ] (List.map usableAt [ 1642.; 1648.; 1655. ])
          }
          test "a well that builds angle evenly is an arc of a circle" {
              near
                  1e-9
                  (2000. / Math.PI)
                  (WellPath.FromSurvey([| 0.; 1000. |], [| 0.; Math.PI / 2. |], [| 0.; 0. |]).VerticalAt 1000.)
          }
          test "rms velocity, and the angle of an offset" {
              near 0.005 2549.51<m / s> (Gather.rmsVelocity [ 1.<s>, 2000.<m / s>; 1.<s>, 3000.<m / s> ])
              near 1e-8 45.<deg> (Gather.angleAt 2000.<m> [ 1000.<m>, 2000.<m / s> ])
              let offset = 2. * (500. * tan (asin 0.3) + 700. * tan (asin 0.6))
              near
                  1e-8
                  (Units.ofRadians (asin 0.6))
                  (Gather.angleAt (offset * 1.<m>) [ 500.<m>, 1500.<m / s>; 700.<m>, 3000.<m / s> ])
          } ]
