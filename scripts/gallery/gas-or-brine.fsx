// What if this sand held gas, and how thin can it be before it tunes?
#load "../avo.fsx"

open Avo

let brine, gas = Fluid.brine 80.<degC> 30.<MPa> 0.05, Fluid.gas 80.<degC> 30.<MPa> 0.6
let shale, wetSand =
    Rock.create 2900.<m/s> 1350.<m/s> 2350.<kg/m^3>, Rock.create 3100.<m/s> 1650.<m/s> 2230.<kg/m^3>

let sandWith (saturation: float) : Rock =
    let fluid = Fluid.wood [ saturation, gas; 1. - saturation, brine ]
    wetSand |> RockPhysics.substitute 0.26 (RockPhysics.gassmann Mineral.quartz brine fluid)

let curve (saturation: float) : string * (float * float) list =
    let top = Interface.between shale (sandWith saturation)
    $"{100. * saturation} %% gas",
    [ for angle in 0. .. 40. -> angle, (Reflectivity.coefficient Exact PP (angle * 1.<deg>) top).Real ]

let wedge =
    model {
        layer "above" {
            rock shale
            thickness 100.<m>
        }
        layer "sand" {
            rock (sandWith 0.8)
            thickness 50.<m>
        }
        layer "below" { rock shale }
    }
    |> Synthetic.wedge 80.<m> (Wavelet.ricker 25.<Hz>) 15.<deg> "sand"

printfn $"{wedge}"

[ Plot.lines "Angle of incidence (°)" "Rpp" (List.map curve [ 0.; 0.1; 0.8 ]); Plot.wedge wedge ]
|> Plot.grid 3 "Rpp at three gas saturations, and the sand with 80 % gas as a wedge"
|> Plot.save "out/gallery/gas-or-brine.png"
