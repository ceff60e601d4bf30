module Avo.Tests.LinearWalkawayTests

open System
open Avo
open Avo.Core.Inversion
open Avo.Core.Numerics
open Avo.Core.Rays
open Avo.Tests.Walkaways
open Expecto

let private trials (noise: Pipeline<WalkawayPicks, WalkawayPicks>) (picks: WalkawayPicks) =
    noise >=> Pipeline.stage "fit" linear |> Pipeline.monteCarlo 2000 |> Pipeline.run quiet picks

let private spreadsAs (mean: float, sd: float) (values: float list) =
    near (sd / 8.) mean (List.average values)
    near (sd / 10.) sd (MathNet.Numerics.Statistics.Statistics.StandardDeviation values)

[<Tests>]
let linearFits =
    testList
        "the linear VSP equation"
        [ test "has the columns of the corrected equation 22" {
              allNear
                  1e-12
                  [ 0.20736; -0.88064; -0.06336; 0.22896; -0.74496 ]
                  [ for j in [ 0; 2; 3; 9; 14 ] -> VspEquation.Column(j, Vector3D(0.6, 0., 0.8)) ]
          }
          propertyOf 50 "leaves a residual of second order in the anisotropy" Generate.seed (fun seed ->
              let random = RandomSource(int64 seed)
              let weak, normals =
                  List.init 21 (fun _ -> random.NextUniform(-0.2, 0.2)),
                  List.init 20 (fun _ -> random.NextUniform(0., 180.), random.NextUniform(0., 360.))
              let worst (scale: float) =
                  let medium =
                      rock 2400. 1300. 2000. |> Rock.withAnisotropy (Anisotropy.General(List.map ((*) scale) weak))
                  greatest
                      [ for polar, azimuth in normals ->
                            let wave = Rock.wave P (polar * 1.<deg>) (azimuth * 1.<deg>) medium
                            let predicted =
                                List.sum
                                    [ for j in 0..14 ->
                                          scale * weak[j] * VspEquation.Column(j, wave.Polarization, 1300. / 2400.) ]
                            abs (2400. * wave.Slowness.Z - wave.Polarization.Z - predicted) ]
              near 3. 100. (worst 0.01 / worst 0.001))
          test "gives the fits of the thesis's model" {
              for picks, kind, expected, rms, condition in
                  [ direct thesis.Value,
                    WalkawayModel.Isotropic,
                    [ 2.5238; 6.3695; 6.3695; 6.3695; 0.; 0. ],
                    0.08867,
                    1.
                    direct thesis.Value, WalkawayModel.Vti, [ 2.5238; 3.8462; 6.1691; 4.5938; 0.; 0. ], 0.08843, 34.89
                    direct thesis.Value,
                    WalkawayModel.General,
                    [ 2.5238; 5.2348; 6.238; 5.6099; -0.6373; -0.3935 ],
                    8.916e-4,
                    40.57
                    thesis.Value, WalkawayModel.Isotropic, [ 2.5307; 6.4047; 6.4047; 6.4047; 0.; 0. ], 0.0658, 1.
                    thesis.Value, WalkawayModel.Vti, [ 2.5307; 3.3201; 6.1353; 4.4038; 0.; 0. ], 0.06474, 36.59
                    thesis.Value,
                    WalkawayModel.General,
                    [ 2.5307; 5.1301; 6.2314; 5.531; -0.6424; -0.3957 ],
                    8.329e-4,
                    37.18 ] do
                  let fit = Walkaway.fitLinear kind Walkaway.defaults picks
                  allNear 2e-4 expected (fit.ReferenceVelocity / 1e3 :: List.ofSeq (fit.Moduli.Values / 1e6))
                  allNear 0.005 [ 1.; 1. ] [ fit.Moduli.Misfit / rms; fit.Condition / condition ]

              let one, both = linear (direct thesis.Value), linear thesis.Value
              allNear
                  0.002
                  [ -57.973; 0.235; -58.972; 0.129; -59.019 ]
                  [ one.Axis.Tilt
                    one.Axis.Polar.Sd
                    both.Axis.Tilt
                    both.Axis.Polar.Sd
                    (one.AxisGiven 5.14e6).Tilt ]
              allNear 1e-4 [ 0.0226; 0.0022; 0.0161; 0.0005; 0.0007 ] (one.Moduli.Sd / 1e6)
              let fast = (Walkaway.fitLinear WalkawayModel.General (WalkawayOptions(FastAxis = true)) thesis.Value).Axis
              allNear
                  0.002
                  [ 58.972; 0.; 31.028; 180. ]
                  [ both.Axis.Polar.Value; both.Axis.Azimuth.Value; fast.Polar.Value; fast.Azimuth.Value ]
              near 0.01 -63.78 (Double.RadiansToDegrees(LinearWalkawayFit.Tilt(5.14, 6.37, -0.47, -0.33)))
          }
          test "scatters at each noise level as an independent calculation does" {
              for own, reflected, fitted, known in
                  [ (0.05, 1.), None, (-57.56, 6.3), (-59., 0.7)
                    (0.05, 4.), None, (-59.18, 7.81), (-58.98, 0.85)
                    (0.1, 4.), None, (-57.98, 12.06), (-58.95, 1.46)
                    (0.05, 12.), None, (-68.6, 9.39), (-58.91, 1.55)
                    (0.05, 1.), Some(0.1, 3.), (-57.6, 6.81), (-58.97, 0.67)
                    (0.05, 4.), Some(0.1, 15.), (-42.42, 10.86), (-61.4, 0.91)
                    (0.1, 4.), Some(0.2, 15.), (-42.62, 15.16), (-61.38, 1.42)
                    (0.05, 12.), Some(0.1, 20.), (-38.09, 13.13), (-63.29, 1.48)
                    (0.05, 2.), Some(0.05, 2.), (-58.59, 4.09), (-58.91, 0.41) ] do
                  let fits = trials (noisy own reflected) thesis.Value
                  spreadsAs fitted [ for fit in fits -> fit.Axis.Tilt ]
                  spreadsAs known [ for fit in fits -> (fit.AxisGiven 5.14e6).Tilt ]
          }
          test "and at each length of profile" {
              for km, clean, expected in
                  [ 14., -57.83, [ -57.1, 6.3; -55.4, 8.6; -58.1, 6.5 ]
                    10., -58.5, [ -58., 6.4; -62., 7.4; -57.6, 7.3 ]
                    8., -59.47, [ -58.9, 7.; -64.2, 7.4; -57.6, 8.1 ]
                    6., -60.54, [ -60., 8.7; -66., 9.4; -58.4, 9.7 ] ] do
                  let picks = Walkaway.within (km * 500.<m>) longest.Value
                  near 0.01 clean (linear (direct picks)).Axis.Tilt

                  for noise, spread in List.zip [ noisy (0.05, 1.) None; noisy (0.05, 4.) None; levelV ] expected do
                      spreadsAs spread [ for fit in trials noise picks -> fit.Axis.Tilt ]
          }
          test "resolves 5, 9, 12, 14 and 15 parameters from 1 to 5 lines, and finds a weak rock's axis" {
              let weak = tilted (1. / sqrt 3., 0.004, 0.002) 40. 0.
              let fits =
                  [ for count in 1..5 ->
                        linear (Walkaway.model (star [ for i in 1..count -> 36. * float (i - 1) ]) (earth weak)) ]
              same [ 5; 9; 12; 14; 15 ] (fits |> List.map _.Rank)
              noted [ "3 lines resolve 12 of the 15" ] fits[2].Notes
              allNear 0.2 [ 0.; 0.; 0.; 0.; 0. ] [ for fit in fits -> fit.Axis.AngleTo(toward 40. 0.) ]
              let c, a = Rock.stiffness weak, fits[4].Moduli
              allNear
                  1e3
                  [ c[2, 2] / 2300.; (c[2, 5] + 2. * c[4, 6]) / 2300. ]
                  [ a[Parameter.Named "A22"].Value; a[Parameter.Named "A25+2A46"].Value ]
          } ]
