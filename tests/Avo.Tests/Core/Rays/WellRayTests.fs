module Avo.Tests.WellRayTests

open System
open Avo
open Avo.Core.Numerics
open Avo.Core.Rays
open Avo.Tests.Walkaways
open Expecto

let private degreesBetween (a: Vector3D) (b: Vector3D) = Double.RadiansToDegrees(atan2 (a.Cross b).Length (a.Dot b))
[<Tests>]
let rays =
    testList
        "rays to a well"
        [ test "the thesis's model gives the reference picks" {
              let expected = Walkaway.read (shared "reference/walkaway.csv")
              let values (data: WalkawayPicks) =
                  [ for p in data.Picks |> Seq.sortBy (fun p -> p.Wave, p.Offset) do
                        yield! [ p.Offset; p.Time; 1000. * p.P3; p.Polarization.X; p.Polarization.Y; p.Polarization.Z ] ]
              allNear 1e-6 (values expected) (values thesis.Value)
              Expect.isEmpty expected.Notes "nothing to repair"
              same 21 ((direct longest.Value).Picks |> Seq.filter (fun pick -> pick.P3 < 0.) |> Seq.length)
          }
          propertyOf
              30
              "p3 is the change of time with depth, through layers of every trend"
              (Generate.triple rocks axes (Generate.number -3000. 3000.))
              (fun (ti, (polar, azimuth), offset) ->
                  let stack =
                      model {
                          layer "cover" {
                              vp 1800.<m / s>
                              vpBottom 2100.<m / s>
                              vpVs 2.
                              rho 2000.<kg / m^3>
                              thickness 600.<m>
                          }
                          layer "shale" {
                              rock (tilted ti polar azimuth)
                              gradient 0.3< / s>
                              thickness 1500.<m>
                          }
                          layer "sand" {
                              rock (tilted ti 0. 0.)
                              thickness 500.<m>
                          }
                          layer "base" {
                              vp 4000.<m / s>
                              vpVs 1.8
                              rho 2500.<kg / m^3>
                          }
                      }

                  for wave in [ VspWave.Direct; VspWave.Reflected ] do
                      let at (depth: float) = WellRays(Model.toRays stack, depth, 3).Trace(wave, offset, 0.7).Pick
                      near 1e-9 (at 1800.).P3 ((at 1800.5).Time - (at 1799.5).Time))
          propertyOf
              30
              "isotropic rays are those of a line, in time, spreading and amplitude"
              (Generate.number -3000. 3000.)
              (fun offset ->
                  let stack =
                      layered
                          [ 1800., 0.4, 2., 2000.; 2300., 0.2, 1.9, 2200.; 3100., 0., 1.8, 2400. ]
                          [ Surface.level 900.<m>; Surface.level 2000.<m> ]
                  let inWell = WellRays(Model.toRays stack, 1e-6, 2).Trace(VspWave.Reflected, offset, 1.)
                  let onLine = List.last (Rays.between (offset * 1.<m>) [ 0.<m> ] stack)
                  allNear
                      1e-5
                      [ onLine.Time; 1.; 1. ]
                      [ inWell.Pick.Time
                        inWell.Spreading / onLine.Spreading
                        inWell.Amplitude.Real / onLine.Amplitude.Real ])
          propertyOf
              30
              "with no gradient a direct ray is straight, at the group velocity"
              (Generate.triple rocks axes (Generate.number -5000. 5000.))
              (fun (ti, (polar, azimuth), offset) ->
                  let trace (trend: Trend) =
                      WellRays(Model.toRays (earthWith trend (tilted ti polar azimuth)), 3212.)
                          .Trace(VspWave.Direct, offset, 0.)
                          .Pick
                  let straight, bent = trace Trend.Uniform, trace (Trend.StiffnessGradient 1e-10< / m>)
                  allNear 1e-6 [ straight.Time; 1000. * straight.P3 ] [ bent.Time; 1000. * bent.P3 ]
                  let elliptical = let ratio, epsilon, _ = ti in tilted (ratio, epsilon, epsilon) 0. 0.
                  let _, epsilon, _ = ti
                  let time =
                      WellRays(Model.toRays (earthWith Trend.Uniform elliptical), 3212.)
                          .Trace(VspWave.Direct, offset, 0.)
                          .Pick.Time
                  near 1e-9 (sqrt (3212. ** 2. + offset ** 2. / (1. + 2. * epsilon)) / 2500.) time)
          test "a vertical ray through an interface has its displacement coefficient and spreading" {
              let stack = layered [ 1800., 0., 2., 2000.; 2700., 0., 1.9, 2400. ] [ Surface.level 900.<m> ]
              let through = 2. * 1800. * 2000. / (1800. * 2000. + 2700. * 2400.)
              let ray = WellRays(Model.toRays stack, 1500.).Trace(VspWave.Direct, 0., 0.)
              near 1e-5 1. (ray.Amplitude.Real / (through / (900. + 600. * 2700. / 1800.)))
          }
          test "picks from clean seismograms are those of the rays" {
              let lines = star [ 0.; 50. ]
              let picked, traced =
                  Walkaway.seismograms lines 0 (earth shale) |> Walkaway.pick, Walkaway.model lines (earth shale)
              let ordered (data: WalkawayPicks) =
                  data.Picks |> Seq.sortBy (fun p -> p.Wave, p.Azimuth, p.Offset) |> List.ofSeq
              same traced.Picks.Count picked.Picks.Count

              for a, b in List.zip (ordered traced) (ordered picked) do
                  near (0.005 * abs a.P3) a.P3 b.P3
                  near 0.5 0. (degreesBetween a.Polarization b.Polarization)
                  near 1e-3 a.Time b.Time
          } ]
