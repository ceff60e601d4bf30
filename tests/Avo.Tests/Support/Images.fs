/// A flat earth, and the depth of a peak in an image.
module Avo.Tests.Images

open Avo
open Avo.Core.Numerics
open Avo.Core.Signal

/// The depth of the largest sample within 30 m of a depth, between samples.
let peakNear (depth: float) (traces: Gather) (trace: int) =
    let dz = 1000. * traces.Time.Dt
    let size (i: int) = abs (float traces.Samples[trace * traces.Time.Count + i])
    let best = [ int ((depth - 30.) / dz) .. int ((depth + 30.) / dz) ] |> List.maxBy size
    dz * (float best + Interpolation.Vertex(size (best - 1), size best, size (best + 1)))

let flat =
    layered
        [ 2000., 0., 2., 2000.; 2100., 0.4, 2., 2100.; 2900., 0., 2., 2200.; 3300., 0., 2., 2300. ]
        [ for z in [ 500.; 1100.; 1600. ] -> Surface.level (z * 1.<m>) ]
