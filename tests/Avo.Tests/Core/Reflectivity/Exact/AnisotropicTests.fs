module Avo.Tests.AnisotropicTests

open System
open Avo
open Avo.Core.Elasticity
open Avo.Core.Reflectivity
open Avo.Tests.Media
open Avo.Tests.PlainAnisotropic
open Expecto



[<Tests>]
let values =
    testList
        "anisotropic values"
        [ test "the 50-digit reference table is matched" {
              let table = Table.read (shared "reference/anisotropic.csv")
              let ours = CoefficientTable.compute (Table("inputs", Seq.take 47 table.Columns))
              same [ for c in table.Columns -> c.Name ] [ for c in ours.Columns -> c.Name ]
              for column in Seq.skip 47 table.Columns do
                  allNear 1e-10 column.Values ours[column.Name].Values
          }
          test "Gomes' model II: its turned stiffness, and its coefficients at 20° and azimuth 30°" {
              let c = Rock.stiffness gomes[1].Lower
              allNear 5e-5 [ 55.5738; 5.3808 ] [ c[1, 1] / 1e9; c[1, 5] / 1e9 ]

              for method, expected in
                  [ Exact, [ 0.1635703; -0.0580326; -0.0369386 ]; Linear, [ 0.1638101; -0.0621429; -0.0322489 ] ] do
                  allNear
                      1e-7
                      expected
                      [ for wave in [ PP; PS; PSH ] ->
                            (Reflectivity.surface method wave gomes[1] 20.<deg> 30.<deg>).Real ]
          }
          test "the worst errors of the linearization in models I to IV" {
              let expected =
                  [ 0, PP, 30., true, 6.35
                    0, PP, 29., true, 5.76
                    0, PS, 30., true, 5.34
                    0, PSH, 30., false, 0.000344
                    1, PP, 30., true, 4.63
                    1, PS, 15., false, 0.00463
                    1, PSH, 30., false, 0.0126
                    2, PP, 15., true, 2.92
                    2, PP, 30., true, 10.9
                    2, PS, 30., true, 19.2
                    2, PSH, 15., false, 0.00407
                    3, PP, 15., true, 7.88
                    3, PS, 15., true, 17.1
                    3, PSH, 15., false, 0.0192 ]

              for index, wave, widest, relative, error in expected do
                  let picks method =
                      (Amplitudes.azimuthal
                          method
                          [ wave ]
                          (upTo widest).Tail
                          (Angles.range 0.<deg> 15.<deg> 345.<deg>)
                          gomes[index])
                          .Picks
                  Seq.map2
                      (fun (e: Pick) (a: Pick) ->
                          abs (a.Value - e.Value) / (if relative then abs e.Value / 100. else 1.))
                      (picks Exact)
                      (picks Linear)
                  |> greatest
                  |> near (0.01 * error) error
          }
          test "at and near a shear singularity Rpp is smooth and energy is kept" {
              let shale = rock 3000. 1500. 2300. |> Rock.withAnisotropy (Vti.thomsen 0.2 0.1 0.15) |> Rock.toMedium
              let tilted = triclinic 0.1 3 (IsotropicRock(3500., 2000., 2400.))
              let onAxis = Scattering.AtAngle(shale, tilted, 0., 0.3)

              for angle in 0. :: [ for power in 1..12 -> 10. ** float -power ] do
                  for mode in modes do
                      let s = Scattering.AtAngle(shale, tilted, angle, 0.3, mode)
                      near 1e-10 1. (List.sum (energies s mode Above))
                      nearComplex (angle + 1e-12) (onAxis.Coefficient PP) (s.Coefficient PP)
          }
          test "critical angles are where the horizontal qP of a VTI rock runs" {
              let at =
                  Interface.between
                      (rock 2000. 1000. 2000.)
                      (rock 3000. 1500. 2300. |> Rock.withAnisotropy (Vti.thomsen 0.2 0.1 0.15))
              allNear
                  1e-5
                  [ Double.RadiansToDegrees(asin (2000. / (3000. * sqrt 1.4))) ]
                  (List.map float (Reflectivity.criticalAngles at))
          }
          test "a gather honours anisotropy and azimuth" {
              let earth =
                  Model.create
                      [ { Layer.create "cap" gomes[1].Upper with Base = Thickness 423.<m> }
                        Layer.create "shale" gomes[1].Lower ]
              let gather =
                  earth
                  |> Model.atAzimuth 30.<deg>
                  |> Synthetic.angleGather Exact PP (Wavelet.ricker 25.<Hz>) [ 20.<deg> ]
              near 1e-7 0.1635703 (gather.Traces[0][100])
              refuses [ "Model.isotropic" ] (fun () ->
                  Synthetic.angleGather Fatti PP (Wavelet.ricker 25.<Hz>) [ 20.<deg> ] earth)
          }
          test "an angle with no incident wave is refused" {
              let tilted = rock 3000. 1500. 2300. |> Rock.withAnisotropy (Tti.thomsen 0.3 0.1 0. 45.<deg> 0.<deg>)
              refuses [ "No incident qP wave"; "88°" ] (fun () ->
                  Reflectivity.coefficient Exact PP 88.<deg> (Interface.between tilted gasSand.Lower))
          } ]
