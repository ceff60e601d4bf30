module Avo.Tests.FluidTests

open Avo
open Expecto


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
          property "Brie lies above Wood, and with exponent 1 is the plain mean" Generate.fraction (fun s ->
              let brine, gas = fluidOf 2.5 1000., fluidOf 0.05 200.
              let wood = Fluid.wood [ s, brine; 1. - s, gas ]
              near 1e-3 (1e9 / (s / 2.5 + (1. - s) / 0.05)) wood.BulkModulus
              near 1e-3 (1e9 * (2.5 * s + 0.05 * (1. - s))) (Fluid.brie 1. s brine gas).BulkModulus
              isAbove (Fluid.brie 1.5 s brine gas).BulkModulus wood.BulkModulus "Brie") ]
