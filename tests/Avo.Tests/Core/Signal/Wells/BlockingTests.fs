module Avo.Tests.BlockingTests

open Avo
open Avo.Core.Signal
open Avo.Tests.Generate
open Expecto

let private logOf (samples: (float * float) list) =
    let depth, vp = Array.unzip (Array.ofList samples)
    WellLog("test", depth, vp, Array.map (fun v -> v / 2.) vp, Array.map (fun _ -> 2200.) vp)

let private step = logOf [ for z in 1000..1100 -> float z, (if z < 1060 then 2000. else 3000.) ]

[<Tests>]
let logs =
    testList
        "logs"
        [ test "the strongest contrast is found, and averaged on each side" {
              near 0. 1060.<m> (Well.strongestContrast 10.<m> step)
              let at = Well.interfaceAt 1055.<m> 10.<m> step
              allNear 1e-9 [ 2000.; 2500.; 1250. ] [ float at.Upper.Vp; float at.Lower.Vp; float at.Lower.Vs ]
              refuses [ "no usable sample"; "1000–1100 m" ] (fun () -> Well.interfaceAt 5000.<m> 10.<m> step)
          }
          test "time is twice the thickness over the velocity" {
              near 1e-12 (0.06<s> + 0.08<s> / 3.) (Array.last (Well.times step))
              near 1e-12 0.0305<s> (Well.timeAt 1030.5<m> step)
          }
          property "blocking keeps the travel time" (number 1. 45.) (fun thickness ->
              let total (earth: Model) =
                  earth.Layers
                  |> List.sumBy (fun l ->
                      match l.Base with
                      | Thickness h -> h / l.Rock.Vp
                      | _ -> 0.<s>)
              near 1e-12 (total (Well.toModel step)) (total (Well.block (thickness * 1.<m>) step)))
          test "blocks part at the given tops" {
              let earth = Well.blockAt [ 1060.<m> ] step
              allNear 1e-9 [ 2000.; 3000. ] [ for layer in earth.Layers -> float layer.Rock.Vp ]
              near 0. 1000.<m> earth.Top
          }
          test "nulls, missing rows and impossible samples become reported gaps, and make no NaN" {
              let well =
                  logOf
                      [ for z in [ 0..20 ] @ [ 40..60 ] ->
                            float z,
                            (match z with
                             | 5 -> nan
                             | 50 -> -300.
                             | _ -> 2000. + float z) ]
              same [ DepthRange(4., 6.); DepthRange(20., 40.); DepthRange(49., 51.) ] (List.ofSeq (well.Gaps()))
              noted [ "impossible: 1 sample, at 50 m" ] (well.Remarks())
              let earth = Well.toModel well
              noted [ "interpolated across 3 gaps" ] earth.Notes
              allNear 1e-9 [ 2000. .. 2060. ] [ for layer in earth.Layers -> float layer.Rock.Vp ]
          } ]
