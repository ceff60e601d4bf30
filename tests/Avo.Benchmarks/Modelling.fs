module Avo.Benchmarks.Modelling

open Avo
open Avo.Benchmarks.Measure

let oneCore: Run = { Run.defaults with Backend = Backend.Threads 1; Progress = Progress.Silent }

let line () : unit =
    let reflectors =
        [ for depth, swell, period in [ 700., 60., 900.; 1500., 150., 1300.; 2400., 120., 1700. ] ->
              [ for x in 0. .. 500. .. 15000. -> x, round (depth + swell * sin (x / period)) ] ]

    // susynlv has one linear velocity, so here the layers differ in density alone.
    let earth =
        Model.create
            [ for i in 0..3 ->
                  { Layer.create $"{i}" (Rock.create 2000.<_> 1150.<_> (float (2000 + 100 * i) * 1.<_>)) with
                      Trend = Trend.Gradient 0.25< / s>
                      RockDepth = Some 0.<m>
                      Base =
                          if i < 3 then
                              Bottom(Surface.through [ for x, z in reflectors[i] -> x * 1.<m>, z * 1.<m> ])
                          else
                              Unbounded } ]

    let geometry =
        survey {
            shots [ 1000.<m> .. 20.<m> .. 11000.<m> ]
            offsets [ 0.<m> .. 20.<m> .. 3000.<m> ]
            record 0.<s> 4.<s>
        }

    use ours = new Scratch(".sgy")
    use theirs = new Scratch(".su")
    let points = reflectors |> List.map (List.map (fun (x, z) -> $"{x / 1000.},{z / 1000.}") >> String.concat ";")

    let peer =
        "\"$PEER\"/susynlv nt=1001 dt=0.004 nxs=501 dxs=0.02 fxs=1 nxo=151 dxo=0.02 v00=2 dvdz=0.25 fpeak=25 smooth=1 "
        + String.concat " " [ for each in points -> $"ref='{each}'" ]
        + $" >'{theirs.Path}'"
        |> program "AVO_SU" "susynlv" 2

    report peer "one core" (best (fun () -> Line.model geometry 0 earth |> Line.save oneCore ours.Path))

    if peer.IsSome then
        let trace (path: string) =
            use file = Seismic.openFile path
            Array.map float (file.Read [| 37800 |]).Samples
        let alike = MathNet.Numerics.Statistics.Correlation.Pearson(trace ours.Path, trace theirs.Path)
        printfn $"  The two sides' traces in the middle of the line correlate at %.3f{alike}."
