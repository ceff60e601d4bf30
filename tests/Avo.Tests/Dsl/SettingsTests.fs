module Avo.Tests.SettingsTests

open System
open Avo
open Expecto

[<Tests>]
let builders =
    testList
        "builders of settings"
        [ test "a rock takes the units of a layer, and lists its faults" {
              same
                  (rock 3270. 1635. 2200.)
                  (elasticRock {
                      vp 3.27<km / s>
                      vpVs 2.
                      rho 2.2<g / cm^3>
                  })
              refuses [ "vs is missing"; "density" ] (fun () -> elasticRock { vp 3.27<km / s> })
              refuses [ "for a layer" ] (fun () ->
                  elasticRock {
                      rock gasSand.Upper
                      thickness 10.<m>
                  })
          }
          test "each keyword of imaging reaches the core in SI" {
              same
                  (SemblanceOptions(
                      Slowest = 1500.,
                      Fastest = 3000.,
                      Window = 0.04,
                      Stretch = 1.3,
                      LeastFold = 6,
                      Ab = true,
                      Threshold = 0.4
                  ))
                  (semblance {
                      velocities 1500.<m / s> 3000.<m / s>
                      window 0.04<s>
                      stretch 1.3
                      leastFold 6
                      ab true
                      threshold 0.4
                  })
              same [ 1500.; 2000. ] (List.ofSeq (semblance { trials [ 1500.<m / s>; 2000.<m / s> ] }).Velocities)
              same Semblance.defaults (semblance { window None })
              same
                  (LineOptions(Spacing = 12.5, Datum = 850.))
                  (binning {
                      datum 850.<m>
                      spacing 12.5<m>
                  })
              same
                  (PickingOptions(Coverage = 0.5, Most = 3, Smooth = false))
                  (picking {
                      coverage 0.5
                      most 3
                      smooth false
                  })
              same
                  (LayerOptions(Gradients = false, Knots = 8, Refine = false))
                  (stripping {
                      gradients false
                      knots 8
                      refine false
                  })
              same
                  (WalkawayOptions(VsVp = 0.6, FastAxis = true))
                  (walkawayFit {
                      vsVp 0.6
                      fastAxis true
                  })

              let grid =
                  migration {
                      depthStep 5.<m>
                      downTo 900.<m>
                      aperture 700.<m>
                      steepest 30.<deg>
                      widestAngle 90.<deg>
                      smoothing 40.<m>
                      weighted true
                      gathersAt [ 10.<m> ]
                  }
              allNear
                  1e-15
                  [ 5.; 900.; 700.; Math.PI / 6.; Math.PI / 2.; 40.; 10. ]
                  [ grid.Dz.Value
                    grid.Depth.Value
                    grid.Aperture.Value
                    grid.SteepestDip
                    grid.WidestAngle
                    grid.Smoothing.Value
                    grid.Gathers[0] ]
              Expect.isTrue grid.Weighted "weighted"
          }
          test "the settings of files decide how they are read" {
              inFolder (fun path ->
                  IO.File.WriteAllText(path "a.csv", "z;a;b;c\n1,000;2,5;1,2;2,3\n1,500;2,6;1,3;2,4\n")
                  let settings =
                      wellFile {
                          depthCurve "z" "km"
                          vpCurve "a" "km/s"
                          vsCurve "b" "km/s"
                          rhoCurve "c"
                          table (tableFile { decimalMark DecimalMark.Comma })
                      }
                  same
                      (1500.<m>, rock 2600. 1300. 2400.)
                      (Well.readWith settings (path "a.csv") |> Well.rocks |> Array.last)

                  Seismic.save (path "a.sgy") [ Gather.create 0.<s> 0.004<s> [ 100.<m>, 400.<m>, [ 1.; 2.; 3. ] ] ]
                  use file =
                      Seismic.openWith
                          (seismicFile {
                              sampling 0.002<s>
                              feet true
                              headerField "cdp=37"
                          })
                          (path "a.sgy")
                  let read = file.ReadAll()
                  same (Some 0.002<s>, [| 300 |]) (Seismic.dt file, Gather.cdps read)
                  near 1e-9 91.44<m> (Gather.offsets read).[0])
          } ]

[<Tests>]
let results =
    testList
        "results with units"
        [ test "what goes in comes out in the same unit" {
              let mineral, fluid = Mineral.create 37.<GPa> 44.<GPa> 2650.<kg / m^3>, fluidOf 2.25 1000.
              same
                  (37.<GPa>, 44.<GPa>, 2650.<kg / m^3>)
                  (Mineral.bulkModulus mineral, Mineral.shearModulus mineral, Mineral.rho mineral)
              same (2.25<GPa>, 1500.<m / s>) (Fluid.bulkModulus fluid, Fluid.velocity fluid)

              let gather = AngleGather.create PP 1.<s> 0.5<s> [ 30.<deg>, [ 1.; 2. ] ]
              near 1e-12 30.<deg> (AngleGather.angles gather).[0]
              same ([| 1.<s>; 1.5<s> |], [| [| 1.; 2. |] |]) (AngleGather.times gather, AngleGather.traces gather)

              let wavelet = Wavelet.create "mine" -0.25<s> 0.25<s> [ 1.; 2.; 3. ]
              same ([| -0.25<s>; 0.<s>; 0.25<s> |], [| 1.; 2.; 3. |]) (Wavelet.times wavelet, Wavelet.samples wavelet)
              refuses [ "none at time zero" ] (fun () -> Wavelet.create "mine" -0.1<s> 0.25<s> [ 1.; 2. ])

              let well = Well.ofRocks "mine" [ 10.<m>, gasSand.Upper; 11.<m>, gasSand.Lower ]
              same (2, [| 3270.<m / s>; 3040.<m / s> |]) (well.Vp.Length, Well.vp well)
              same [| 1.<m / s>; 2.<m / s> |] (well |> Well.withVs [ 1.<m / s>; 2.<m / s> ] |> Well.vs)

              let logs = TimeLog.create 2.<s> 0.25<s> [ gasSand.Upper; gasSand.Lower ]
              same [| 3270. * 2200.<kg / (m^2 s)>; 3040. * 2050.<kg / (m^2 s)> |] (TimeLog.log Rock.impedance logs)
          }
          test "a ray over a flat layer has the geometry of a triangle" {
              let earth = layered [ 2000., 0., 2., 2000.; 3200., 0., 1.8, 2300. ] [ Surface.level 1000.<m> ]
              let arrival = (Rays.between 0.<m> [ 1000.<m> ] earth).Head
              let path = 2. * sqrt 1.25e6 * 1.<m>
              near 1e-6 (path / 2000.<m / s>) (Arrival.time arrival)
              near 1e-3 path (Arrival.spreading arrival)
              near 1e-4 26.56505<deg> (Arrival.angle arrival)
              near 1e-4 26.56505<deg> (Arrival.takeOff arrival)
              near 1e-3 500.<m> (fst (Arrival.point arrival))
              near 1e-9 1e-3< / m> (CrsPick.knip (Rays.attributes 1 [ 0.<m> ] earth).Head)
          }
          test "a tilted rock gives back its axis, and its velocities along and across it" {
              let tilted = rock 3000. 1500. 2300. |> Rock.withAnisotropy (Tti.thomsen 0.22 0.1 0.1 30.<deg> 50.<deg>)
              let polar, azimuth = TransverseIsotropy.axis (Rock.thomsen tilted).Value
              allNear 1e-5 [ 30.; 50. ] [ float polar; float azimuth ]
              near 1e-6 3000.<m / s> (Rock.wave P 30.<deg> 50.<deg> tilted |> BodyWave.groupVelocity)
              near 1e-6 3600.<m / s> (Rock.wave P 120.<deg> 50.<deg> tilted |> BodyWave.phaseVelocity)
              near 1e-9 20.7<GPa> (Rock.stiffness (rock 3000. 1500. 2300.) |> Stiffness.at 3 3)
          } ]
