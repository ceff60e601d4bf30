module Avo.Benchmarks.Layered

open System.Numerics
open Avo.Benchmarks.Measure
open Avo.Core.Numerics
open Avo.Core.Reflectivity
open Avo.Core.Signal
open Avo.Tests

let response () : unit =
    let layers = PlainLayered.beds 1 1000
    let angles = [| for i in 0..29 -> System.Double.DegreesToRadians(1.5 * float i) |]
    let slownesses = [| for angle in angles -> sin angle / layers[0].Rock.Vp |]
    let step, count = 0.5, 256
    let frequencies = Array.init count (fun i -> step * float (i + 1))
    let ours, plain = Array.zeroCreate<Complex[]> angles.Length, Array.zeroCreate<Complex[]> angles.Length

    let onLanes () =
        let medium = LayeredMedium layers
        slownesses |> Array.iteri (fun i p -> ours[i] <- medium.Spectrum(Wave.PP, p, step, step, count))

    let inComplex () =
        slownesses
        |> Array.iteri (fun i p -> plain[i] <- Array.map fst (PlainLayered.reflections layers p frequencies))

    let ourTime, plainTime = bestInTurn onLanes inComplex
    let total (values: Complex[][]) = Array.concat values |> Array.sumBy (fun z -> abs z.Real + abs z.Imaginary)
    let peer = { Name = "the recursion in plain Complex"; Seconds = plainTime; Check = total plain }
    printfn $"  %-58s{peer.Name} %10.3f{1e3 * plainTime} ms"
    agree 1e-10 (total ours) (Some peer)
    report (Some peer) "one core" ourTime

    let gather (layers: StackLayer[]) () =
        LayeredGather.Of(layers, Wave.PP, Wavelet.Ricker 30., angles, work = Work.OneCore)
        |> ignore<LayeredGather>

    report None "one core, the whole gather in time" (best (gather layers))
    let lossy = [| for layer in layers -> StackLayer(layer.Name, layer.Rock, layer.Thickness, 80., 50.) |]
    report None "one core, the whole gather in time, with Q" (best (gather lossy))
