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
    reportOutside peer "one core, called from fsi" (numbersFrom "dotnet" script []).[0]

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

let anisotropic () : unit =
    let rocks, random = Workloads.randomLog (), RandomSource 2L
    let medium (i: int) = Avo.Tests.PlainAnisotropic.triclinic 0.15 i rocks[i]
    let draw (highest: float) = Array.init 40 (fun _ -> random.NextUniform(0., highest))
    let cases = Array.init 50 (fun i -> medium i, medium (i + 1), draw 0.8, draw 6.28)
    let each (rpp: Avo.Core.Elasticity.Medium -> Avo.Core.Elasticity.Medium -> float -> float -> Complex) () =
        cases
        |> Array.sumBy (fun (upper, lower, angles, azimuths) ->
            Array.map2 (rpp upper lower) angles azimuths |> Array.sumBy _.Real)

    let plain =
        each (fun upper lower angle azimuth -> fst (Avo.Tests.PlainAnisotropic.scatter upper lower angle azimuth))
    let peer =
        { Name = "Math.NET eigenproblems and a 6 × 6 solve"
          Seconds = best (plain >> ignore<float>)
          Check = plain () }
    let ours () =
        cases
        |> Array.sumBy (fun (upper, lower, angles, azimuths) ->
            AnisotropicCoefficients.Curve(Exact, PP, upper, lower, angles, azimuths) |> Array.sumBy _.Real)
    report (Some peer) "one core, Rpp" (best (ours >> ignore<float>))
    agree 1e-9 (ours ()) (Some peer)
    let matrices =
        each (fun upper lower angle azimuth -> Scattering.AtAngle(upper, lower, angle, azimuth).Coefficient PP)
    report (Some peer) "one core, the whole 6 × 6 matrix with its fluxes" (best (matrices >> ignore<float>))
