module Avo.Tests.RockModelTests

open Avo
open Expecto

let private brine, gas = fluidOf 2.7 1030., fluidOf 0.07 190.
let private quartz = [ 1., Mineral.quartz ]
let private made (frame: Frame) (porosity: float) = RockModel.create quartz frame porosity brine
let private moduli (rock: Rock) = [ float (RockPhysics.bulkModulus rock); float (RockPhysics.shearModulus rock) ]
let private dry frame porosity = moduli (RockModel.dryRock (made frame porosity))
let private soft = Frame.softSand 20.<MPa>
let private stiff = Frame.stiffSand 20.<MPa>

let private sand =
    rockModel {
        minerals [ 0.9, Mineral.quartz; 0.1, Mineral.clay ]
        frame (Frame.softSand 20.<MPa>)
        porosity 0.28
        poreFluid brine
    }

let private gasSand = sand |> RockModel.withFluids [ 0.6, brine; 0.4, gas ]

/// The frames that run from the mineral to a porosity of 0.35, for an aspect ratio of 0.2 or more.
let private frames (aspect: float) =
    [ soft
      stiff
      Frame.constantCement 0.03 Mineral.quartz
      Frame.kusterToksoz [ 1., 2. * aspect ]
      Frame.selfConsistent [ 1., aspect ]
      Frame.dem [ 0.9, aspect; 0.1, aspect / 10. ]
      Frame.xuWhite aspect 0.035
      Frame.keysXu aspect 0.035 ]

let private porosityAndAspect = Generate.pair (Generate.number 0.001 0.35) (Generate.number 0.2 1.)

[<Tests>]
let laws =
    testList
        "rock models"
        [ propertyOf
              60
              "dry or wet, every frame lies within the Hashin–Shtrikman bounds"
              porosityAndAspect
              (fun (phi, aspect) ->
                  for frame in frames aspect do
                      for fill, rock in [ 0.<GPa>, RockModel.dryRock; 2.7<GPa>, RockModel.rock ] do
                          let pore = Mineral.create fill 0.<GPa> 1000.<kg / m^3>
                          let lower, upper = Mineral.hashinShtrikman [ 1. - phi, Mineral.quartz; phi, pore ]
                          let parts = [ Mineral.bulkModulus; Mineral.shearModulus ]

                          for part, value in List.zip parts (moduli (rock (made frame phi))) do
                              between (float (part lower) - 1e-7) (float (part upper) + 1e-7) value)
          test "with no pores every frame is its mineral" {
              for frame in frames 0.2 do
                  allNear 1e-9 [ 37.; 44. ] (moduli (RockModel.rock (made frame 0.)))
          }
          test "at their greatest porosity the sands are their packs" {
              for frame in [ soft; stiff ] do
                  allNear 1e-9 (dry (Frame.hertzMindlin 20.<MPa>) 0.4) (dry frame 0.4)

              let cement = Mineral.calcite
              allNear 1e-9 (dry (Frame.contactCement cement) 0.37) (dry (Frame.constantCement 0.03 cement) 0.37)
          }
          property "Kuster and Toksöz's spheres are the upper bound" (Generate.number 0. 0.9) (fun phi ->
              let empty = Mineral.create 0.<GPa> 0.<GPa> 0.<kg / m^3>
              let _, upper = Mineral.hashinShtrikman [ 1. - phi, Mineral.quartz; phi, empty ]
              allNear
                  1e-9
                  [ upper.BulkModulus / 1e9; upper.ShearModulus / 1e9 ]
                  (dry (Frame.kusterToksoz [ 1., 1. ]) phi))
          property "spheres in a host with ν = 0.2 leave (1 − φ)² of it" (Generate.number 0. 0.9) (fun phi ->
              let host = [ 1., Mineral.create 40.<GPa> 30.<GPa> 2650.<kg / m^3> ]
              let rock = made (Frame.dem [ 1., 1. ]) phi |> RockModel.withMinerals host |> RockModel.dryRock
              allNear 1e-7 [ 40. * (1. - phi) ** 2.; 30. * (1. - phi) ** 2. ] (moduli rock))
          property "another fluid in the model is Gassmann's substitution" (Generate.number 0.01 0.4) (fun phi ->
              let wet = RockModel.withPorosity phi sand
              let toGas = RockPhysics.gassmann (RockModel.solid wet) brine gas
              let expected = RockModel.rock wet |> RockPhysics.substitute phi toGas
              let actual = wet |> RockModel.withFluid gas |> RockModel.rock
              allNear 1e-7 (float expected.Rho :: moduli expected) (float actual.Rho :: moduli actual))
          property "patches are stiffer than a uniform mixture, but for one fluid" Generate.fraction (fun water ->
              let vp mixing s =
                  (gasSand |> RockModel.withSaturation s |> RockModel.withMixing mixing |> RockModel.rock).Vp
              isAbove (float (vp FluidMixing.Patchy water)) (float (vp FluidMixing.Uniform water)) "vp"

              for s in [ 0.; 1. ] do
                  for mixing in [ FluidMixing.Patchy; FluidMixing.Brie 3. ] do
                      near 1e-8 (vp FluidMixing.Uniform s) (vp mixing s))
          test "clay takes the place of the other minerals in their proportions" {
              let mixed = sand |> RockModel.withMinerals [ 0.75, Mineral.quartz; 0.25, Mineral.calcite ]
              let expected = Mineral.hill [ 0.6, Mineral.quartz; 0.2, Mineral.calcite; 0.2, Mineral.clay ]
              let solid = mixed |> RockModel.withClay 1. |> RockModel.withClay 0. |> RockModel.solid
              near 1. expected.BulkModulus (mixed |> RockModel.withClay 0.2 |> RockModel.solid).BulkModulus
              near 1. (RockModel.solid mixed).BulkModulus solid.BulkModulus
          }
          test "cracks give a rock with their normal as its axis, which the exact coefficients take" {
              let cracked density = made stiff 0.15 |> RockModel.withCracks (Cracks.vertical density 0.01 30.<deg>)
              let rock = RockModel.rock (cracked 0.08)
              let polar, azimuth = TransverseIsotropy.axis (Rock.thomsen rock).Value
              allNear 1e-5 [ 90.; 30. ] [ float polar; (float azimuth + 360.) % 180. ]
              allNear 1e-9 (moduli (RockModel.rock (made stiff 0.15))) (moduli (RockModel.rock (cracked 0.)))

              let top = Interface.between (Check.rock 3500. 1800. 2400.) rock
              let rpp azimuth = (Reflectivity.surface Exact PP top 30.<deg> azimuth).Real
              near 1e-9 (rpp 10.<deg>) (rpp 50.<deg>)
              isAbove (abs (rpp 30.<deg> - rpp 120.<deg>)) 0.005 "the change with azimuth"
          }
          test "outside its range a model says so" {
              let rockOf frame phi () = RockModel.rock (made frame phi)
              refuses [ "0.45"; "soft sand"; "0 to 0.4" ] (rockOf soft 0.45)
              refuses [ "0 to 0.37" ] (rockOf (Frame.constantCement 0.03 Mineral.quartz) 0.38)
              refuses [ "negative modulus" ] (rockOf (Frame.kusterToksoz [ 1., 0.01 ]) 0.04)
              refuses [ "no rigidity" ] (rockOf (Frame.selfConsistent [ 1., 1. ]) 0.55)
              refuses [ "effective pressure"; "MPa" ] (rockOf (Frame.softSand 20e6<MPa>) 0.2)
              refuses [ "shares of the pores" ] (rockOf (Frame.dem [ 0.1, 0.1 ]) 0.2)
              refuses [ "has no contacts" ] (fun () -> Frame.dem [ 1., 0.1 ] |> Frame.withContacts 9.)
              refuses [ "one fluid" ] (fun () -> RockModel.withSaturation 0.5 sand)
              noted [ "up to 0.1" ] (RockModel.notes (made (Frame.contactCement Mineral.quartz) 0.2))
              noted [ "well below" ] (RockModel.notes (made (Frame.kusterToksoz [ 1., 0.1 ]) 0.15))

              let brie = gasSand |> RockModel.withMixing (FluidMixing.Brie 8.)
              mentions [ "soft sand"; "Note: With so little liquid" ] (string brie)

              let host = RockPhysics.ofModuli 25.<GPa> 5.<GPa> 2400.<kg / m^3>
              let hudson cracks () = RockPhysics.hudson cracks None host
              refuses [ "crack density"; "0.1" ] (hudson (Cracks.horizontal 0.3 0.01))
              refuses [ "stiffen" ] (hudson (Cracks.secondOrder (Cracks.horizontal 0.08 0.01)))
          }
          test "the builder lists every fault" {
              refuses [ "minerals is missing"; "frame is missing"; "poreFluid" ] (fun () -> rockModel { porosity 0.2 })

              refuses [ "minerals' fractions add up to 0.9"; "saturations add up to 0.5"; "porosity is 28" ] (fun () ->
                  rockModel {
                      minerals [ 0.9, Mineral.quartz ]
                      frame soft
                      porosity 28.
                      poreFluids [ 0.5, brine ]
                  })
          }
          test "oil refuses more gas than can dissolve" {
              refuses [ "at most 144"; "free gas" ] (fun () -> Fluid.oil 80.<degC> 30.<MPa> 30. 150. 0.6)
          }
          test "a template has the model's rocks, and names the nodes that it leaves out" {
              let template =
                  gasSand |> RockModel.template (Varying.porosity [ 0.28; 0.45 ]) (Varying.saturation [ 1.; 0.6 ])
              let expected model = [ Some(RockModel.rock model); None ]
              same
                  [ "water saturation 1", expected sand; "water saturation 0.6", expected gasSand ]
                  (RockTemplate.lines template)
              mentions [ "2 nodes"; "0 to 0.4"; "outside" ] (string template)
          } ]

/// A well of a model with changing porosity, clay and saturation, and those logs.
let private modelledWell (count: int) (model: RockModel) =
    let wave low high period = Array.init count (fun i -> low + (high - low) * sin (float i / period) ** 2.)
    let blank = Well.ofRocks "test" [ for i in 1..count -> float i * 1.<m>, rock 3000. 1500. 2200. ]
    let logs =
        [ Varying.porosity (wave 0.1 0.33 5.)
          Varying.clay (wave 0. 0.4 3.)
          Varying.saturation (wave 0.2 1. 7.) ]
    RockModel.along logs blank model, logs

[<Tests>]
let alongLogs =
    let truth = gasSand |> RockModel.withFrame (soft |> Frame.withContacts 7. |> Frame.withNoSlip 0.4)

    testList
        "rock models along logs"
        [ test "a model gives back its own vs, with or without the porosity" {
              for model in [ truth; RockModel.withFrame (Frame.xuWhite 0.12 0.035) truth ] do
                  let well, logs = modelledWell 40 model

                  for given in [ logs; logs.Tail ] do
                      allNear 0.05 well.Vs (well |> Well.withoutVs |> Well.estimateVsByModel given model).Vs
          }
          test "in hydrocarbons the trend's vs is that of each sample, and above the brine trend's" {
              let well, logs = modelledWell 20 truth
              let phi, clay, water = logs[0].Values, logs[1].Values, logs[2].Values
              let inSitu = well |> Well.withoutVs |> Well.estimateVsInSitu Lithology.Sandstone logs truth
              let wet = well |> Well.withoutVs |> Well.estimateVsWithClay Lithology.Sandstone clay

              for i in 0..19 do
                  let mixture = [ 1. - clay[i], Lithology.Sandstone; clay[i], Lithology.Shale ]
                  let solid = Mineral.hill [ 1. - clay[i], Mineral.quartz; clay[i], Mineral.clay ]
                  let toBrine = RockPhysics.gassmann solid (Fluid.wood [ water[i], brine; 1. - water[i], gas ]) brine
                  let filled = RockPhysics.substitute phi[i] toBrine (Rock.ofCore inSitu[i])
                  near 1e-5 (RockPhysics.greenbergCastagna mixture filled.Vp) filled.Vs
                  near 1e-9 (RockPhysics.greenbergCastagna mixture (Well.vp well).[i]) (Well.vs wet).[i]
                  isAbove inSitu.Vs[i] wet.Vs[i] "vs"
          }
          test "logged vs is kept, and what is left null is counted" {
              let well, _ = modelledWell 4 truth
              let partly = well |> Well.withVs [ 900.<m / s>; nan * 1.<m / s>; nan * 1.<m / s>; nan * 1.<m / s> ]
              let estimate porosity = Well.estimateVsByModel [ Varying.porosity porosity ] truth partly
              let filled = estimate [ 0.2; 0.2; nan; 0.5 ]
              same 900. filled.Vs[0]
              noted [ "at 1 sample"; "null or out of range (1 sample)"; "outside its range (1 sample)" ] filled.Notes
              refuses [ "per cent" ] (fun () -> estimate [ 20.; 20.; 25.; 0.5 ])
              refuses [ "porosity has 1 values"; "needs 4" ] (fun () -> estimate [ 0.2 ])
          }
          test "a fit finds the settings that made the logs" {
              let well, logs = modelledWell 60 truth
              let fit = gasSand |> RockModel.fit [ RockSetting.Pressure; RockSetting.NoSlip ] logs well

              // Hertz and Mindlin's pack depends on pressure times the square of the contacts.
              near 1e-5 (20. * (7. / 8.6) ** 2.) fit[RockSetting.Pressure].Value
              near 1e-6 0.4 fit[RockSetting.NoSlip].Value
              allNear 1e-3 well.Vs (RockModel.along logs well fit.Model).Vs

              let both = gasSand |> RockModel.fit [ RockSetting.Pressure; RockSetting.Contacts ] logs well
              noted [ "do not resolve"; "Fit fewer settings" ] both.Notes
              refuses [ "read from a log" ] (fun () -> RockModel.fit [ RockSetting.Clay ] logs well gasSand)
          }
          test "a fit that needs more than a frame can give says so" {
              let well, logs = modelledWell 60 truth
              let sparse = truth |> RockModel.withFrame (Frame.kusterToksoz [ 1., 0.5 ])
              refuses [ "Kuster"; "gives no rock" ] (fun () -> RockModel.fit [ RockSetting.Aspect ] logs well sparse)
          }
          test "a fit's sd is its real scatter, though the errors are alike over several samples" {
              let well, logs = modelledWell 150 truth
              let random = RandomSource 1L

              let score (_: int) =
                  let next (error: float) (_: int) = 0.7 * error + 0.02 * random.NextGaussian()
                  let errors = Array.scan next 0. [| 2 .. well.Count |]
                  let spoiled (log: float<m / s>[]) = Array.map2 (fun value error -> value * exp error) log errors
                  let noisy = well |> Well.withVp (spoiled (Well.vp well)) |> Well.withVs (spoiled (Well.vs well))
                  let found = (RockModel.fit [ RockSetting.Contacts ] logs noisy truth)[RockSetting.Contacts]
                  (found.Value - 7.) / found.Sd

              // Errors taken as independent would give about 3. The rms of 30 scores itself scatters by 0.15.
              between 0.75 1.6 (rms (List.init 30 score))
          } ]
