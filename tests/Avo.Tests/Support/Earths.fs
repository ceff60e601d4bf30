/// Line A, which the tests and the benchmarks both model.
[<AutoOpen>]
module Avo.Tests.Earths

open System
open Avo

/// A surface through a function's values, every 20 m.
let surface (first: float) (last: float) (depth: float -> float) =
    Surface.through [ for x in first .. 20. .. last -> x * 1.<m>, depth x * 1.<m> ]

let bump (height: float) (centre: float) (width: float) (x: float) = height * exp -(((x - centre) / width) ** 2.)

/// Layers of vp = b + a z, each as (b, a, vp/vs, density), over the surfaces between them.
let layered (rocks: (float * float * float * float) list) (bottoms: Surface list) =
    Model.create
        [ for i, (b, a, ratio, rho) in List.indexed rocks ->
              { Layer.create $"layer {i + 1}" (Rock.create (b * 1.<_>) (b / ratio * 1.<_>) (rho * 1.<_>)) with
                  Trend = Trend.Gradient(a * 1.< / s>)
                  RockDepth = Some 0.<m>
                  Base = if i < bottoms.Length then Bottom bottoms[i] else Unbounded } ]

let earthA =
    layered
        [ 2000., 0., 2., 2050.
          2300., 0., 1.95, 2150.
          2150., 0.5, 1.9, 2280.
          2650., 0., 1.65, 2100.
          3050., 0., 1.55, 2250. ]
        (List.map
            (surface -500. 8500.)
            [ fun x -> 620. + 0.03 * (x - 4000.) + 35. * sin (2. * Math.PI * (x - 500.) / 5200.)
              fun x -> 1320. + bump -390. 4200. 1100. x
              fun x -> 1730. + 0.06 * (x - 4000.)
              fun x -> 2190. - 0.03 * (x - 4000.) + bump -130. 3200. 1300. x ])

let surveyA =
    survey {
        midpoints [ 1250.<m> .. 25.<m> .. 6750.<m> ]
        offsets [ 100.<m> .. 50.<m> .. 2050.<m> ]
        wavelet (Wavelet.gabor 25.<Hz> 3.5)
        record 0.<s> 2.2<s>
    }
