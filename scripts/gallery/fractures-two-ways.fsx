// Do azimuthal AVO and a walkaway VSP find the same fracture direction?
#load "../avo.fsx"
open Avo

let normal = 60.<deg>
let field =
    model {
        layer "shale" { vp 3270.<m/s>; vs 1650.<m/s>; rho 2.2<g/cm^3>; thickness 1500.<m> }
        layer "chalk" { vp 3900.<m/s>; vs 2150.<m/s>; rho 2.4<g/cm^3>; fractures (Fractures.vertical 0.05 0.15 normal); thickness 500.<m> }
        layer "limestone" { vp 4800.<m/s>; vs 2600.<m/s>; rho 2.6<g/cm^3> }
    }

let lines = Angles.range 0.<deg> 30.<deg> 150.<deg>
let amplitudes =
    Model.topOf "chalk" field
    |> Amplitudes.azimuthal Exact [ PP ] (Angles.range 1.<deg> 1.<deg> 35.<deg>) lines
    |> Noise.add (Noise.absolute 0.001) 1
let fromAvo = Azimuthal.direction Inversion.defaults amplitudes

let star = survey { geophone 1700.<m>; offsets [ -2500.<m> .. 100.<m> .. 2500.<m> ]; azimuths lines }
let noise = Walkaway.noise 0.01 0.5<deg>
let picks = Walkaway.model star field |> Walkaway.addNoise noise noise 1
let fromVsp = Walkaway.fitExact Walkaway.defaults picks

let avo, vsp = Option.get (FractureDirection.axis fromAvo), SymmetryAxis.azimuth fromVsp.Axis
let apart = fromVsp.Axis |> SymmetryAxis.azimuthFrom avo.Value

printfn $"The fractures' normal is at azimuth {normal}°"
printfn $"Azimuthal AVO: %.1f{avo.Value} ± %.1f{avo.Sd}°, or 90° from that"
printfn $"Walkaway VSP:  %.1f{vsp.Value % 180.<deg>} ± %.1f{vsp.Sd}°"
printfn $"They are %.1f{apart}° apart"

[ Plot.azimuthal amplitudes fromAvo; Plot.walkaway picks [ ("exact fit", fromVsp.Estimate) ] ]
|> Plot.grid 3 "One fractured chalk, from above and from within"
|> Plot.save "out/gallery/fractures-two-ways.png"
