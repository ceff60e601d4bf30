// What does a tight syncline do to a seismic line?
#load "../avo.fsx"

open Avo

let syncline = Surface.through [ for x in 0. .. 100. .. 5000. -> x * 1.<m>, (1100. + 280. * exp -(((x - 2500.) / 500.) ** 2.)) * 1.<m> ]

let earth =
    model {
        layer "clay" { vp 1900.<m/s>; vpVs 2.2; rho 2.0<g/cm^3>; gradient 0.4</s>; thickness 450.<m> }
        layer "shale" { vp 2300.<m/s>; vpBottom 2500.<m/s>; vpVs 2.0; rho 2.2<g/cm^3>; bottom syncline }
        layer "limestone" { vp 3100.<m/s>; vpVs 1.8; rho 2.4<g/cm^3> }
    }

let nearTraces = survey { shots [ 1000.<m> .. 10.<m> .. 4000.<m> ]; offsets [ 50.<m> ]; signalToNoise 20. }
Line.model nearTraces 1 earth |> Line.save Run.defaults "out/gallery/bow-tie.sgy"

let arrivals = [ for x in 1900.<m> .. 150.<m> .. 3100.<m> do yield! Rays.between x [ x ] earth ]
for arrival in Rays.between 2500.<m> [ 2500.<m> ] earth do
    let x, _ = Arrival.point arrival
    printfn $"interface {arrival.Interface}: %.4f{Arrival.time arrival} s from x = %.0f{x} m, with {arrival.Caustics} caustics"

[ Plot.rays arrivals earth; Plot.gather (Seismic.read "out/gallery/bow-tie.sgy") ]
|> Plot.grid 2 "Three arrivals over a syncline"
|> Plot.save "out/gallery/bow-tie.png"
