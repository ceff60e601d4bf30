/// Models and surveys of 2-D lines.
module Avo.Tests.Lines

open System
open System.IO
open System.Text.Json
open Avo

/// A surface through a function's values, every 20 m.
let surface (first: float) (last: float) (depth: float -> float) =
    Surface.through [ for x in first..20. .. last -> x * 1.<m>, depth x * 1.<m> ]

let bump (height: float) (centre: float) (width: float) (x: float) = height * exp -(((x - centre) / width) ** 2.)

/// Layers of vp = b + a z, each as (b, a, vp/vs, density), over the surfaces between them.
let layered (rocks: (float * float * float * float) list) (bottoms: Surface list) =
    Model.create
        [ for i, (b, a, ratio, rho) in List.indexed rocks ->
              { Layer.create $"layer {i + 1}" (rock b (b / ratio) rho) with
                  Trend = Trend.Gradient(a * 1.< / s>)
                  RockDepth = Some 0.<m>
                  Base = if i < bottoms.Length then Bottom bottoms[i] else Unbounded } ]

let modelA =
    layered
        [ 2000., 0., 2., 2050.; 2300., 0., 1.95, 2150.; 2150., 0.5, 1.9, 2280.; 2650., 0., 1.65, 2100.; 3050., 0., 1.55, 2250. ]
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

let truthA () = JsonDocument.Parse(File.ReadAllText(shared "data/prestack/line-a-truth.json")).RootElement
let items (name: string) (parent: JsonElement) = parent.GetProperty(name).EnumerateArray() |> List.ofSeq
let numbers name parent = [ for item in items name parent -> item.GetDouble() ]

/// A syncline tight enough to triplicate, under a gently dipping layer.
let syncline =
    layered
        [ 2000., 0., 2., 2000.; 2350., 0., 1.9, 2200.; 2900., 0., 1.8, 2350. ]
        [ surface -1000. 7000. (fun x -> 450. + 0.02 * x)
          surface -1000. 7000. (fun x -> 1300. + bump 260. 3000. 650. x) ]

/// Three layers under curved interfaces, with a trend of each kind among the seeds.
let randomModel (seed: int) =
    let random = Avo.Core.Numerics.RandomSource(int64 seed)
    let draw (low: float) (high: float) = random.NextUniform(low, high)

    model {
        for i in 0..3 do
            let vp, height, centre, dip = 1800. + 450. * float i + draw 0. 200., draw -120. 120., draw 1500. 3500., draw -0.03 0.03

            { Layer.create $"layer {i + 1}" (rock vp (vp / draw 1.7 2.2) (draw 2000. 2400.)) with
                Trend =
                    match random.Next 3 with
                    | 0 -> Trend.Gradient(draw -0.2 0.6 * 1.< / s>)
                    | 1 when i < 3 -> Trend.ToBottom(vp * draw 0.95 1.15 * 1.<m / s>)
                    | _ -> Trend.StiffnessGradient(draw 0. 4e-4 * 1.< / m>)
                Base =
                    if i < 3 then
                        Bottom(surface -1000. 6000. (fun x -> 600. * float (i + 1) + dip * (x - 2500.) + bump height centre 800. x))
                    else
                        Unbounded }
    }
