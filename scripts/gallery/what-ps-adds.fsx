// How much do PS gathers add to an inversion of PP gathers?
#load "../avo.fsx"

open Avo

/// vp, vs and density of a shale, a gas sand, a brine sand and a marl.
let rockAt (depth: float) : float list =
    if depth < 200. then [ 2900.; 1350.; 2350. ]
    elif depth < 230. then [ 2800.; 1750.; 2080. ]
    elif depth < 270. then [ 3100.; 1650.; 2230. ]
    else [ 3300.; 1550.; 2420. ]

let depths = [| 0. .. 469. |]
let curve (index: int) : float[] = Array.map (rockAt >> List.item index) depths
let truth = Well("field", depths, curve 0, curve 1, curve 2) |> TimeLog.ofSonic 1.<s> 0.002<s>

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
