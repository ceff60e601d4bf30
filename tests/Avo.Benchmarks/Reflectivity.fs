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

let akiRichards () : unit = beside AkiRichards "akirichards" |> ignore<Peer option>

let inversions () : unit =
    let top = Interface.between (Rock.create 3270.<_> 1650.<_> 2200.<_>) (Rock.create 3040.<_> 2050.<_> 2050.<_>)
    let clean = Amplitudes.model Exact [ PP; PS ] (Angles.range 0.<deg> 1.<deg> 30.<deg>) top
    let sets = [| for seed in 1..100 -> Noise.add (Noise.absolute 0.001) seed clean |]
    use input = scratchOf [ for set in sets -> [| for pick in set.Picks -> pick.Value |] ]
    let peer =
        python "AVO_BRUGES" "SciPy least_squares over bruges" [ "scipy_inversions"; string clean.K.Value; input.Path ]
    let all () = sets |> Array.sumBy (fun set -> (Inversion.run Inversion.defaults set).Values[2])
    report peer "one core, with covariance and resolution" (best (all >> ignore<float>))
    agree 1e-5 (all ()) peer
