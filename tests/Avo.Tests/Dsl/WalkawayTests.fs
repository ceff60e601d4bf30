module Avo.Tests.WalkawayTests

open System
open Avo
open Avo.Core.Inversion
open Avo.Core.Numerics
open Avo.Core.Rays
open Expecto

let private shale =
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
      2.03 ]
    |> List.map ((*) 1.<km^2 / s^2>)
    |> Rock.ofModuli 2300.<kg / m^3>

let private earthWith (trend: Trend) (atGeophone: Rock) =
    Model.create
        [ { Layer.create "shale" atGeophone with
              Trend = trend
              RockDepth = Some 3212.<m>
              Base = Thickness 4700.<m> }
          Layer.create "basement" (rock 4200. 2400. 2600.) ]

let private earth = earthWith (Trend.StiffnessGradient 0.43e-3< / m>)
let private sources (step: float) (last: float) =
    [ for x in -last .. step .. last do
          if x <> 0. then x * 1.<m> ]
let private star (lines: float list) =
    survey {
        geophone 3212.<m>
        offsets (sources 500. 6000.)
        azimuths (List.map ((*) 1.<deg>) lines)
    }
let private longest =
    lazy
        (Walkaway.model
            (survey {
                geophone 3212.<m>
                offsets (sources 50. 7000.)
            })
            (earth shale))
let private thesis = lazy (Walkaway.within 6000.<m> longest.Value)
let private direct = Walkaway.only VspWave.Direct
let private linear = Walkaway.fitLinear WalkawayModel.General Walkaway.defaults
let private degreesBetween (a: Vector3D) (b: Vector3D) = Double.RadiansToDegrees(atan2 (a.Cross b).Length (a.Dot b))
let private toward (polar: float) (azimuth: float) =
    Vector3D.Toward(Double.DegreesToRadians polar, Double.DegreesToRadians azimuth)
let private tilted (ratio, epsilon, delta) (polar: float) (azimuth: float) =
    rock 2500. (2500. * ratio) 2300.
    |> Rock.withAnisotropy (Tti.thomsen epsilon delta 0.05 (polar * 1.<deg>) (azimuth * 1.<deg>))
let private rocks = Generate.triple (Generate.number 0.4 0.65) (Generate.number 0.03 0.3) (Generate.number -0.1 0.25)
let private axes = Generate.pair (Generate.number 0. 90.) (Generate.number 0. 360.)

let private noisy (a: float, b: float) (reflected: (float * float) option) =
    let c, d = defaultArg reflected (a, b)
    Pipeline.stage "waves" (if reflected.IsNone then direct else id)
    >=> Stage.walkawayNoise (Walkaway.noise a (b * 1.<deg>)) (Walkaway.noise c (d * 1.<deg>))

let private levelV = noisy (0.05, 1.) (Some(0.1, 3.))
let private trials (noise: Pipeline<WalkawayPicks, WalkawayPicks>) (picks: WalkawayPicks) =
    noise >=> Pipeline.stage "fit" linear |> Pipeline.monteCarlo 2000 |> Pipeline.run quiet picks

let private spreadsAs (mean: float, sd: float) (values: float list) =
    near (sd / 8.) mean (List.average values)
    near (sd / 10.) sd (MathNet.Numerics.Statistics.Statistics.StandardDeviation values)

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
                  List.max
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

[<Tests>]
let exactFits =
    let given (ratio, _, _) = WalkawayOptions(VsVp = Nullable ratio)
    let axisOf options lines medium =
        (Walkaway.model (star lines) (earth medium) |> Walkaway.fitExact options).Best.Axis

    testList
        "the exact fit of a walkaway"
        [ propertyOf
              40
              "one line returns an axis under it"
              (Generate.triple rocks (Generate.number -90. 90.) (Generate.number 0. 360.))
              (fun (ti, polar, line) ->
                  for options in [ given ti; Walkaway.defaults ] do
                      near 0.05 0. ((axisOf options [ line ] (tilted ti polar line)).AngleTo(toward polar line)))
          propertyOf
              25
              "several lines return any axis, slow or fast"
              (Generate.triple rocks axes (Generate.pair (Generate.integer 2 4) (Generate.oneOf [ 1.; -0.5 ])))
              (fun ((ratio, epsilon, delta), (polar, azimuth), (count, sign)) ->
                  let ti = ratio, sign * epsilon, (if sign < 0. then -epsilon * (0.4 + delta) else delta)
                  for options in [ given ti; Walkaway.defaults ] do
                      near
                          0.05
                          0.
                          ((axisOf
                              options
                              [ for i in 1..count -> 180. * float i / float count ]
                              (tilted ti polar azimuth))
                              .AngleTo(toward polar azimuth)))
          propertyOf
              10
              "turning the rock turns the axis, and the fitted rock gives the picks again"
              (Generate.pair rocks (Generate.number 0. 360.))
              (fun (ti, turn) ->
                  let lines = star [ 0.; 60.; 120. ]
                  let picks = Walkaway.model lines (earth (tilted ti 35. 20. |> Rock.rotate X3 (turn * 1.<deg>)))
                  let fit = Walkaway.fitExact Walkaway.defaults picks
                  near 0.05 0. (fit.Best.Axis.AngleTo(toward 35. (20. + turn)))
                  let again = Walkaway.model lines (earth (Walkaway.rock 2300.<kg / m^3> 0.05 fit))
                  allNear 1e-4 (picks.Picks |> Seq.map _.Time) (again.Picks |> Seq.map _.Time))
          test "at noise level V the median error is under 1°, and the sd is honest" {
              let fits =
                  levelV >=> Stage.fitExact (given (1.386 / 2.138, 0., 0.))
                  |> Pipeline.monteCarlo 100
                  |> Pipeline.run quiet thesis.Value
              let errors = List.sort [ for fit in fits -> abs (fit.Best.Axis.Tilt + 62.122) ]
              between 0. 1. errors[50]
              between
                  85.
                  100.
                  (float (fits |> List.filter (fun fit -> fit.Best.Axis.Polar.Covers 61.84) |> List.length))
              // Wherever the best is the false minimum, the true one must be offered too.
              for fit in fits |> List.filter (fun fit -> abs (fit.Best.Axis.Tilt + 62.) > 10.) do
                  Expect.exists fit.Rivals (fun rival -> abs (rival.Axis.Tilt + 62.) < 5.) "the true solution"
              fits |> List.collect (fun fit -> List.ofSeq fit.Notes) |> noted [ "A second solution fits as well" ]
              let struct (slowness, _) = fits.Head.Noise[VspWave.Reflected]
              near 0.01 (0.1 / sqrt 3.) slowness
          }
          test "flipped polarizations are repaired and reported, and a mirror image is refused" {
              let read (change: int -> VspPick -> VspPick) () =
                  WalkawayPicks(Seq.mapi change longest.Value.Picks) |> Walkaway.toTable |> Walkaway.ofTable
              let withSigns (p3: float) (g: Vector3D) (pick: VspPick) =
                  VspPick(pick.Offset, pick.Azimuth, pick.Wave, p3, g)
              let repaired =
                  read (fun i pick -> withSigns pick.P3 ((if i % 3 = 0 then -1. else 1.) * pick.Polarization) pick) ()
              noted [ $"{(longest.Value.Picks.Count + 2) / 3} polarizations" ] repaired.Notes
              near 1e-9 (linear longest.Value).Axis.Tilt (linear repaired).Axis.Tilt
              let upwards (sign: float -> float) _ (pick: VspPick) =
                  withSigns (sign pick.P3) (Vector3D(pick.Polarization.X, 0., sign pick.Polarization.Z)) pick
              refuses [ "mirror" ] (read (upwards abs))
              refuses [ "x3" ] (read (upwards (~-)))
          }
          test "too few picks, an isotropic rock and bad tables get clear messages" {
              refuses [ "too few picks"; "at least 8" ] (fun () ->
                  Walkaway.fitExact Walkaway.defaults (Walkaway.within 50.<m> thesis.Value))
              refuses [ "too few picks: 4" ] (fun () -> linear (Walkaway.within 50.<m> thesis.Value))
              let plain = Walkaway.model (star [ 0. ]) (earth (rock 2500. 1400. 2300.))
              mentions [ "no axis" ] (string (linear plain))
              for seed in 0..5 do
                  let noise = Walkaway.noise (0.01 * float seed) (float seed * 0.5<deg>)
                  refuses [ "too near isotropy" ] (fun () ->
                      plain |> Walkaway.addNoise noise noise seed |> Walkaway.fitExact Walkaway.defaults)
              refuses [ "vp/vs"; "0.5" ] (fun () -> Walkaway.fitExact (WalkawayOptions(VsVp = 2.)) thesis.Value)
              refuses [ "vertical slowness" ] (fun () -> Walkaway.ofTable (parse "offset,g1,g3\n1,0,1"))
              refuses [ "line 2"; "\"direct\" or" ] (fun () ->
                  Walkaway.ofTable (parse "offset,wave,p3,g1,g3\n1,shear,0.0004,0,1"))
              noted [ "s/km" ] (Walkaway.ofTable (parse "offset,p3,g1,g3\n1,0.4,0,1")).Notes
          } ]
