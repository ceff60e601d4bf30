// Can an anisotropic cap rock hide a gas sand?
#load "../avo.fsx"

open Avo

let topOfSand (delta: float) =
    model {
        layer $"shale, δ = {delta}," { vp 2900.<m/s>; vs 1330.<m/s>; rho 2.29<g/cm^3>; anisotropy (Vti.thomsen 0.1 delta 0.1) }
        layer "gas sand" { vp 2650.<m/s>; vs 1400.<m/s>; rho 2.12<g/cm^3> }
    }
    |> Model.topOf "gas sand"

[ for delta in [ 0.1; 0.; -0.1; -0.2 ] -> Reflectivity.curve Exact PP (Angles.range 0.<deg> 1.<deg> 35.<deg>) (topOfSand delta) ]
|> Plot.curves
|> Plot.titled "A negative δ in the cap flattens the sand's gradient"
|> Plot.save "out/gallery/vti-shale-cap.png"
