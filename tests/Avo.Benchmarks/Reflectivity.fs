module Avo.Benchmarks.Reflectivity

open System.IO
open System.Numerics
open Avo
open Avo.Benchmarks.Measure
open Avo.Core.Numerics
open Avo.Core.Reflectivity

let private beside (method: Method) (brugesName: string) =
    let rocks, angles = Workloads.randomLog (), Workloads.angles
    use input = scratchOf [ rocks.Vp.ToArray(); rocks.Vs.ToArray(); rocks.Rho.ToArray() ]
    let peer = python "AVO_BRUGES" $"bruges {brugesName}" [ "bruges_log"; brugesName; input.Path ]
    let buffer = Array.zeroCreate<Complex>(rocks.Interfaces * angles.Length)
    let into (work: Work) () = Coefficients.OfLog(method, PP, rocks, angles, buffer, work)
    report peer "one core, into the caller's buffer" (best (into Work.OneCore))
    report peer "two cores" (best (into (Work(Threads = 2))))
    agree 1e-9 (buffer |> Array.sumBy _.Real) peer
    printfn $"  allocated by the call on one core: {allocated (into Work.OneCore)} bytes"

    report
        peer
        "one core, allocating the result"
        (best (fun () -> Coefficients.OfLog(method, PP, rocks, angles, Work.OneCore) |> ignore<Complex[]>))

    peer

let exact () : unit =
    let peer = beside Exact "zoeppritz_rpp"
    let script =
        [ "fsi"
          Path.Combine("scripts", "run.fsx")
          Path.Combine("tests", "Avo.Benchmarks", "from-fsi.fsx") ]
    report peer "one core, called from fsi" (numbersFrom "dotnet" script []).[0]
