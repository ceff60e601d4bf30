/// Inputs that more than one benchmark uses.
module Avo.Benchmarks.Workloads

open Avo.Core.Elasticity
open Avo.Core.Numerics

/// 100,000 interfaces, with vp anywhere in 2000–4000 m/s, so that many turn critical before 45°.
let randomLog () : RockColumn =
    let random = RandomSource 1L
    let draw (low: float) (high: float) = Array.init 100_001 (fun _ -> random.NextUniform(low, high))
    let vp = draw 2000. 4000.
    RockColumn(vp, Array.map2 (/) vp (draw 1.6 2.2), draw 2000. 2600.)

/// 0° to 45°, in radians.
let angles: float[] = [| for degrees in 0..45 -> System.Double.DegreesToRadians(float degrees) |]
