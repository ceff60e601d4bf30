// How much do PS gathers add to an inversion of PP gathers?
#load "../avo.fsx"

open Avo

let field =
    model {
        layer "shale" {
            vp 2900.<m / s>
            vs 1350.<m / s>
            rho 2350.<kg / m^3>
            thickness 200.<m>
        }
        layer "gas sand" {
            vp 2800.<m / s>
            vs 1750.<m / s>
            rho 2080.<kg / m^3>
            thickness 30.<m>
        }
        layer "brine sand" {
            vp 3100.<m / s>
            vs 1650.<m / s>
            rho 2230.<kg / m^3>
            thickness 40.<m>
        }
        layer "marl" {
            vp 3300.<m / s>
            vs 1550.<m / s>
            rho 2420.<kg / m^3>
            thickness 200.<m>
        }
    }

let depths = [| 0. .. 469. |]
let rockAt (depth: float) : Rock =
    field.Layers[if depth < 200. then 0
                 elif depth < 230. then 1
                 elif depth < 270. then 2
                 else 3]
        .Rock
let curve (property: Rock -> float<'U>) : float[] = Array.map (rockAt >> property >> float) depths
let truth = Well("field", depths, curve _.Vp, curve _.Vs, curve _.Rho) |> TimeLog.ofSonic 1.<s> 0.002<s>

let wavelet = Wavelet.ricker 30.<Hz>
let settings = { Gathers.inversionAtWell 0.05<s> truth wavelet with Noise = Some 0.3 }

let figure (name: string) (waves: Wave list) : Figure =
    let data =
        [ for wave in waves -> Synthetic.ofTimeLog Exact wave wavelet (Angles.range 0.<deg> 2.<deg> 36.<deg>) truth ]
    let estimate = Gathers.invert settings data
    printfn $"{name}: {estimate}"
    Plot.inverted [ "background", settings.Background; "truth", truth ] estimate

[ figure "PP" [ PP ]; figure "PP and PS" [ PP; PS ] ]
|> Plot.grid 3 "Intervals for 30 % noise: PP alone above, PP and PS below"
|> Plot.save "out/gallery/what-ps-adds.png"
