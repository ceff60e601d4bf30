// How much do PS gathers add to an inversion of PP gathers?
#load "../avo.fsx"

open Avo

/// A shale, a gas sand, a brine sand and a marl.
let rockAt (depth: float<m>) : Rock =
    if depth < 200.<m> then elasticRock { vp 2.9<km/s>; vs 1.35<km/s>; rho 2.35<g/cm^3> }
    elif depth < 230.<m> then elasticRock { vp 2.8<km/s>; vs 1.75<km/s>; rho 2.08<g/cm^3> }
    elif depth < 270.<m> then elasticRock { vp 3.1<km/s>; vs 1.65<km/s>; rho 2.23<g/cm^3> }
    else elasticRock { vp 3.3<km/s>; vs 1.55<km/s>; rho 2.42<g/cm^3> }

let truth = Well.ofRocks "field" [ for z in 0.<m> .. 1.<m> .. 469.<m> -> z, rockAt z ] |> TimeLog.ofSonic 1.<s> 0.002<s>

let wavelet = Wavelet.ricker 30.<Hz>
let settings = { GatherInversion.atWell 0.05<s> truth wavelet with Noise = Some 0.3 }

let figure (name: string) (waves: Wave list) : Figure =
    let data =
        [ for wave in waves -> Synthetic.ofTimeLog Exact wave wavelet (Angles.range 0.<deg> 2.<deg> 36.<deg>) truth ]
    let estimate = GatherInversion.run settings data
    printfn $"{name}: {estimate}"
    Plot.inverted [ "background", settings.Background; "truth", truth ] estimate

[ figure "PP" [ PP ]; figure "PP and PS" [ PP; PS ] ]
|> Plot.grid 3 "Intervals for 30 % noise: PP alone above, PP and PS below"
|> Plot.save "out/gallery/what-ps-adds.png"
