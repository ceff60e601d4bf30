// Can three walkaway lines find the axis of a dipping shale, starting from noisy seismograms?
#load "../avo.fsx"

open Avo

let earth =
    model {
        layer "shale" {
            vp 2600.<m/s>; vs 1400.<m/s>; rho 2.3<g/cm^3>; atDepth 1800.<m>; gradient 0.4</s>; thickness 2500.<m>
            anisotropy (Tti.thomsen 0.18 0.08 0.1 25.<deg> 130.<deg>)
        }
        layer "limestone" { vp 4300.<m/s>; vs 2300.<m/s>; rho 2.55<g/cm^3> }
    }

let star =
    survey {
        geophone 1800.<m>; levels 7 15.<m>; azimuths [ 0.<deg>; 60.<deg>; 120.<deg> ]
        offsets [ -3000.<m> .. 150.<m> .. 3000.<m> ]; sampling 0.002<s>; signalToNoise 20.
    }

let records = Walkaway.seismograms star 1 earth
let picks = Walkaway.pick records
let fit = Walkaway.fitExact Walkaway.defaults picks
printfn $"{picks}\n{fit}\nAs a rock: {Walkaway.rock 2300.<kg/m^3> 0.1 fit}"
Walkaway.toTable picks |> Table.save "out/gallery/walkaway-picks.csv"

[ Plot.walkawayRays star earth; Plot.gather (records[10].ToGather 11); Plot.walkaway picks [ ("exact fit", fit.Estimate) ] ]
|> Plot.grid 2 "A shale whose axis is 25° from the vertical, towards 130°"
|> Plot.save "out/gallery/tilt-from-a-walkaway.png"
