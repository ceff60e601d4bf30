// What does convolution get wrong in a thinly bedded log?
#load "../avo.fsx"

open Avo

let shale, coal = Rock.create 2900.<m/s> 1330.<m/s> 2290.<kg/m^3>, Rock.create 2300.<m/s> 1050.<m/s> 1650.<kg/m^3>
let random = System.Random 3
let earth =
    model {
        layer "overburden" { rock shale; thickness 100.<m> }
        for i in 1..30 do
            layer $"coal {i}" { rock coal; thickness (0.5<m> * float (random.Next(1, 6))) }
            layer $"parting {i}" { rock shale; thickness (1.<m> * float (random.Next(1, 12))) }
        layer "cap" { rock shale; thickness 150.<m> }
        layer "gas sand" { vp 2540.<m/s>; vs 1620.<m/s>; rho 2090.<kg/m^3>; thickness 120.<m> }
        layer "base" { rock shale }
    }

let wavelet, angles = Wavelet.ricker 35.<Hz>, Angles.range 0.<deg> 2.<deg> 36.<deg>
let gather settings = (Layered.gather Run.defaults settings PP wavelet angles earth).Gather
let gathers = [ "Convolution", Synthetic.angleGather Exact PP wavelet angles earth
                "Without multiples", gather (layeredResponse { multiples false }); "In full", gather Layered.full ]
Plot.angleGathers gathers |> Plot.titled "A gas sand under thirty thin coals" |> Plot.save "out/gallery/thin-beds.png"
