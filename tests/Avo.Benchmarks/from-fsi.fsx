// The exact Rpp workload as a script calls it. The benchmark program runs this and reads the seconds.
#load "../../scripts/avo.fsx"
#load "Measure.fs" "Workloads.fs"

open Avo
open Avo.Benchmarks
open Avo.Core.Numerics
open Avo.Core.Reflectivity

let rocks = Workloads.randomLog ()
let buffer = Array.zeroCreate<System.Numerics.Complex>(rocks.Interfaces * Workloads.angles.Length)
printfn "%.9f" (Measure.best (fun () -> Coefficients.OfLog(Exact, PP, rocks, Workloads.angles, buffer, Work.OneCore)))
