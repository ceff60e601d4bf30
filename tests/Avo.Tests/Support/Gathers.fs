/// Logs and gathers for the tests of inversion and ties.
module Avo.Tests.Gathers

open Avo
open Avo.Core.Elasticity
open Avo.Core.Numerics
open Avo.Core.Signal

let gaussians (random: RandomSource) count = Array.init count (fun _ -> random.NextGaussian())
let wandering dt count =
    let random = RandomSource 3L
    let curve mean sd =
        gaussians random (count - 1)
        |> Array.scan (fun x step -> 0.8 * x + 0.6 * step) 0.
        |> Array.map (fun x -> mean * exp (sd * x))
    TimeLog(TimeAxis(1., dt, count), RockColumn(curve 3000. 0.05, curve 1500. 0.07, curve 2300. 0.02))

let gatherOf path =
    use file = Seismic.openFile (shared path)
    (Seismic.angleGathers PP file)[0]
