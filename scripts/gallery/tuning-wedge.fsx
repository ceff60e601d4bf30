// How does tuning change a gas sand's amplitudes at each angle?
#load "../avo.fsx"

open Avo

let shale = Rock.create 2900.<m/s> 1330.<m/s> 2290.<kg/m^3>
let earth =
    model {
        layer "above" { rock shale; thickness 100.<m> }
        layer "sand" { vp 2540.<m/s>; vs 1620.<m/s>; rho 2090.<kg/m^3>; thickness 30.<m> }
        layer "below" { rock shale }
    }

let wavelet = Wavelet.ricker 25.<Hz>
let tuning = earth |> Synthetic.tuning 80.<m> wavelet [ 0.<deg>; 15.<deg>; 30.<deg> ] "sand"
printfn $"{tuning}"

[ earth |> Synthetic.wedge 80.<m> wavelet 15.<deg> "sand" |> Plot.wedge; Plot.tuning tuning ]
|> Plot.grid 3 "A wedge of gas sand at 15°, and its top at three angles"
|> Plot.save "out/gallery/tuning-wedge.png"
