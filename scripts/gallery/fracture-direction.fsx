// Can six azimuths of PP amplitudes find which way a reservoir is fractured?
#load "../avo.fsx"

open Avo

let reservoir =
    model {
        layer "cap" { vp 4000.<m/s>; vs 2310.<m/s>; rho 2.65<g/cm^3> }
        layer "limestone" { vp 4400.<m/s>; vs 2550.<m/s>; rho 2.6<g/cm^3>; fractures (Fractures.vertical 0.02 0.15 35.<deg>) }
    }
    |> Model.topOf "limestone"

let picks =
    reservoir
    |> Amplitudes.azimuthal Exact [ PP ] (Angles.range 1.<deg> 1.<deg> 35.<deg>) (Angles.range 0.<deg> 30.<deg> 150.<deg>)
    |> Noise.add (Noise.absolute 0.001) 1

let found = Azimuthal.direction Inversion.defaults picks
printfn $"{found}"

Amplitudes.toTable picks |> Table.save "out/gallery/fracture-picks.csv"

[ Plot.stereogram Exact PP 40.<deg> reservoir; Plot.azimuthal picks found; Plot.slowness 35.<deg> reservoir.Lower ]
|> Plot.grid 2 "Fractures whose normal is at 35°"
|> Plot.save "out/gallery/fracture-direction.png"
