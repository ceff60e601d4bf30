/// The walkaway of Silva (2008), and tilted rocks to fit.
module Avo.Tests.Walkaways

open System
open Avo
open Avo.Core.Inversion
open Avo.Core.Numerics
open Avo.Core.Rays

let shale =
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

let earthWith (trend: Trend) (atGeophone: Rock) =
    Model.create
        [ { Layer.create "shale" atGeophone with
              Trend = trend
              RockDepth = Some 3212.<m>
              Base = Thickness 4700.<m> }
          Layer.create "basement" (rock 4200. 2400. 2600.) ]

let earth = earthWith (Trend.StiffnessGradient 0.43e-3< / m>)
let sources (step: float) (last: float) =
    [ for x in -last .. step .. last do
          if x <> 0. then x * 1.<m> ]
let star (lines: float list) =
    survey {
        geophone 3212.<m>
        offsets (sources 500. 6000.)
        azimuths (List.map ((*) 1.<deg>) lines)
    }
let longest =
    lazy
        (Walkaway.model
            (survey {
                geophone 3212.<m>
                offsets (sources 50. 7000.)
            })
            (earth shale))
let thesis = lazy (Walkaway.within 6000.<m> longest.Value)
let direct = Walkaway.only VspWave.Direct
let linear = Walkaway.fitLinear WalkawayModel.General Walkaway.defaults
let toward (polar: float) (azimuth: float) =
    Vector3D.Toward(Double.DegreesToRadians polar, Double.DegreesToRadians azimuth)
let tilted (ratio, epsilon, delta) (polar: float) (azimuth: float) =
    rock 2500. (2500. * ratio) 2300.
    |> Rock.withAnisotropy (Tti.thomsen epsilon delta 0.05 (polar * 1.<deg>) (azimuth * 1.<deg>))
let rocks = Generate.triple (Generate.number 0.4 0.65) (Generate.number 0.03 0.3) (Generate.number -0.1 0.25)
let axes = Generate.pair (Generate.number 0. 90.) (Generate.number 0. 360.)

let noisy (a: float, b: float) (reflected: (float * float) option) =
    let c, d = defaultArg reflected (a, b)
    Pipeline.stage "waves" (if reflected.IsNone then direct else id)
    >=> Stage.walkawayNoise (Walkaway.noise a (b * 1.<deg>)) (Walkaway.noise c (d * 1.<deg>))

let levelV = noisy (0.05, 1.) (Some(0.1, 3.))
