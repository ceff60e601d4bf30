module Avo.Tests.AnisotropicRockTests

open Avo
open Avo.Tests.Generate
open Expecto

let private inGPa (rock: Rock) = (Rock.stiffness rock).UpperTriangle() |> Array.map (fun c -> c / 1e9)
let private host = rock 3000. 1500. 2300.
let private thomsens = triple (number 0.02 0.3) (number -0.1 0.2) (number 0. 0.2)

/// The tensor of Silva (2008), equation 19.
let private silva =
    layer "silva" {
        stiffness
            [ for a in
                  [ 5.14
                    2.04
                    1.98
                    0.
                    -0.5
                    0.
                    6.59
                    1.86
                    0.
                    0.13
                    0.
                    6.27
                    0.
                    -0.33
                    0.
                    2.29
                    0.
                    -0.2
                    1.79
                    0.
                    2.03 ] -> a * 1.<km^2 / s^2> ]
        rho 2.<g / cm^3>
    }

/// The orthorhombic model of Schoenberg and Helbig (1997): vertical fractures in a VTI rock, in (km/s)².
let private schoenbergHelbig =
    [ 9.; 3.6; 2.25; 0.; 0.; 0.; 9.84; 2.4; 0.; 0.; 0.; 5.9375; 0.; 0.; 0.; 2.; 0.; 0.; 1.6; 0.; 2.182 ]

[<Tests>]
let describing =
    testList
        "anisotropic rocks"
        [ test "Silva's tensor has the printed axis, Thomsen parameters and qP wave" {
              let ti = (Rock.thomsen silva.Rock).Value
              near 0.3 62.12<deg> (Units.ofRadians ti.Axis.Polar)
              allNear
                  0.004
                  [ 2.138; 1.386; 0.220; 0.380; 0.124 ]
                  [ ti.AlongAxis.Vp / 1e3
                    ti.AlongAxis.Vs / 1e3
                    ti.Thomsen.Epsilon
                    ti.Thomsen.Delta
                    ti.Thomsen.Gamma ]
              let wave = Rock.wave P (Units.ofRadians (asin 0.6)) 0.<deg> silva.Rock
              allNear
                  1e-5
                  [ 2.26155; 0.35374; 0.47911; 0.87776 ]
                  [ wave.PhaseVelocity / 1e3; wave.Slowness.Z * 1e3; wave.Polarization.X; wave.Polarization.Z ]
          }
          test "fractures in a VTI host give Schoenberg and Helbig's model, with Tsvankin's parameters of it" {
              let vti =
                  [ for c in Stiffness.Orthorhombic(10., 10., 6., 2.5, 2.5, 4., 2., 2., 3.).UpperTriangle() ->
                        c * 1.<GPa> ]
              let cracked =
                  layer "cracked" {
                      fractures (Fractures.vertical 0.1 0.2 0.<deg>)
                      stiffness vti
                      rho 1000.<kg / m^3>
                  }
              // Their horizontal weakness is 3/11 where we have one ΔT, which moves only c66: 3 × 0.8.
              allNear 1e-12 (schoenbergHelbig[..19] @ [ 2.4 ]) (inGPa cracked.Rock)
              let p = Rock.tsvankin (Rock.ofModuli 1000.<kg / m^3> [ for a in schoenbergHelbig -> a * 1.<km^2 / s^2> ])
              allNear
                  0.001
                  [ 0.329; 0.258; 0.083; -0.078; -0.106; 0.182; 0.046 ]
                  [ p.Epsilon1; p.Epsilon2; p.Delta1; p.Delta2; p.Delta3; p.Gamma1; p.Gamma2 ]
          }
          test "weak-anisotropy parameters follow their definitions" {
              let wa, a2 = dict (Rock.weakAnisotropy silva.Rock), (float silva.Rock.Vp / 1e3) ** 2.
              allNear
                  1e-12
                  [ 5.14; 5.56; -0.33; 0.13 - 0.4 ]
                  [ a2 * (1. + 2. * wa["εx"]); a2 * (1. + wa["δx"]); a2 * wa["ε35"]; a2 * wa["χy"] ]
          }
          property
              "Thomsen's parameters and any axis round-trip"
              (triple thomsens (number 1. 89.) (number -179. 179.))
              (fun ((e, d, g), polar, azimuth) ->
                  let ti =
                      (host
                       |> Rock.withAnisotropy (Tti.thomsen e d g (polar * 1.<deg>) (azimuth * 1.<deg>))
                       |> Rock.thomsen)
                          .Value
                  allNear
                      1e-8
                      [ e; d; g; polar; azimuth; 3000. ]
                      [ ti.Thomsen.Epsilon
                        ti.Thomsen.Delta
                        ti.Thomsen.Gamma
                        float (Units.ofRadians ti.Axis.Polar)
                        float (Units.ofRadians ti.Axis.Azimuth)
                        ti.AlongAxis.Vp ])
          property "Tsvankin's parameters round-trip" (pair thomsens thomsens) (fun ((e1, d1, g1), (e2, d2, g2)) ->
              let p =
                  host
                  |> Rock.withAnisotropy (Orthorhombic.tsvankin (e1, e2) (d1, d2, d1 / 4.) (g1, g2))
                  |> Rock.tsvankin
              allNear
                  1e-12
                  [ e1; e2; d1; d2; d1 / 4.; g1; g2 ]
                  [ p.Epsilon1; p.Epsilon2; p.Delta1; p.Delta2; p.Delta3; p.Gamma1; p.Gamma2 ])
          property
              "weaknesses round-trip, whatever the order of the sets"
              (triple (number 0. 0.5) (number 0.01 0.5) (number 0. 170.))
              (fun (dn, dt, azimuth) ->
                  let one, other = Fractures.vertical dn dt (azimuth * 1.<deg>), Fractures.vertical 0.1 0.2 75.<deg>
                  let cracked sets = Rock.withAnisotropy (Anisotropy.Fractured(Anisotropy.Isotropic, sets)) host
                  let along = (Rock.thomsen (cracked [ one ])).Value.AlongAxis
                  allNear 1e-9 [ dn; dt ] [ 1. - (along.Vp / 3000.) ** 2.; 1. - (along.Vs / 1500.) ** 2. ]
                  allNear 1e-11 (inGPa (cracked [ one; other ])) (inGPa (cracked [ other; one ])))
          property
              "21 constants round-trip, and the nearest isotropic rock is nearest however they are turned"
              (triple solid seed (number 0. 360.))
              (fun (plain, seed, angle) ->
                  let medium = PlainAnisotropic.triclinic 0.15 seed plain
                  let general = Rock.ofMedium medium
                  allNear 1e-11 (medium.Stiffness.UpperTriangle() |> Array.map (fun c -> c / 1e9)) (inGPa general)
                  near 1e-8 general.Vs (general |> Rock.rotate X1 (angle * 1.<deg>) |> Rock.isotropic).Vs
                  let distance (other: Rock) = (medium.Stiffness - Rock.stiffness other).Norm
                  let nearest = Rock.isotropic general

                  for by in [ 0.999; 1.001 ] do
                      isBelow
                          (distance nearest)
                          (min
                              (distance { nearest with Vp = by * nearest.Vp })
                              (distance { nearest with Vs = by * nearest.Vs }))
                          "the distance")
          test "a saved model carries every kind of anisotropy" {
              let earth =
                  model {
                      layer "vti" {
                          rock host
                          anisotropy (Vti.thomsen 0.12 0.05 0.1)
                          thickness 100.<m>
                      }
                      layer "turned" {
                          rock host
                          anisotropy (
                              Orthorhombic.tsvankin (0.2, 0.1) (0.05, -0.05, 0.02) (0.1, 0.05)
                              |> Anisotropy.rotate X1 20.<deg>
                          )
                      }
                      layer "cracked" {
                          rock host
                          fractures (Fractures.vertical 0.1 0.2 30.<deg>)
                      }
                      layer "general" {
                          rock host
                          anisotropy (Anisotropy.General(0.1 :: List.replicate 20 0.01))
                      }
                  }

              same earth (Model.ofJson (Model.toJson earth))
              same earth (Model.load (sample "model-v1-anisotropic.json"))
          }
          test "unstable and unsymmetric stiffnesses are refused, with the constant to blame" {
              let changed index value = List.updateAt index value schoenbergHelbig |> List.map ((*) 1.<GPa>)
              refuses [ "Layer \"a\""; "unstable"; "c13"; "7.31" ] (fun () ->
                  layer "a" {
                      rho 2.<g / cm^3>
                      stiffness (changed 2 8.)
                  })
              refuses [ "unstable"; "c12" ] (fun () -> Rock.ofStiffness 2000.<_> (changed 1 -9.))
              refuses [ "not symmetric"; "c12" ] (fun () ->
                  Rock.ofStiffness 2000.<_> [ for i in 1..36 -> float i * 1.<GPa> ])
              refuses [ "δ = -0.5"; "at least -0.375"; "Layer 2"; "c12" ] (fun () ->
                  model {
                      layer "a" {
                          rock host
                          anisotropy (Vti.thomsen 0. -0.5 0.)
                      }
                      layer "b" {
                          rock host
                          anisotropy (Vti.thomsen 0. 0. 1.6)
                      }
                  })
          } ]
