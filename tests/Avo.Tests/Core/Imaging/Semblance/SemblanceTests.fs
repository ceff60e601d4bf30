module Avo.Tests.SemblanceTests

open System
open Avo
open Avo.Core.Imaging
open Avo.Core.Numerics
open Avo.Core.Signal
open Avo.Tests.Lines
open Expecto


/// Noise with a few uneven offsets and midpoints.
let private randomTraces (seed: int) =
    let random = RandomSource(int64 seed)
    let time = TimeAxis(0.004 * float (random.Next 40), 0.004, 20 + random.Next(if seed % 10 = 0 then 900 else 90))

    time,
    Array.init (2 + random.Next(if seed % 3 = 0 then 40 else 9)) (fun _ ->
        let samples = Array.init time.Count (fun _ -> float32 (random.NextGaussian()))
        LineTrace.Of(
            ReadOnlySpan samples,
            Station(random.NextUniform(-100., 100.), float32 (random.Next 3 * random.Next 150)),
            time.Start + random.NextUniform(-0.01, 0.01),
            time.Dt,
            null
        ))

/// Semblance by its definition, in doubles. The slack widens the limits at which a sample is muted.
let private plainSemblance (time: TimeAxis) (traces: LineTrace[]) (trial: Moveout) (ab: bool) (slack: float) =
    let parts (i: int) =
        let live =
            [ for trace in traces do
                  let m, h = trace.Station.Midpoint, float trace.Station.HalfOffset
                  let u = time[i] + trial.A * m
                  let t = sqrt (u * u + trial.B * m * m + trial.C * h * h)
                  let at = t / time.Dt - float trace.Start
                  let isUnstretched = u >= 0. && t <= 1.4 * u * (1. + slack) && u <= 1.5 * t * (1. + slack)
                  if isUnstretched && at >= 0. && at <= float (time.Count - 1) then
                      let value k = float trace.Padded[LineTrace.Margin + k]
                      h * h, Double.Lerp(value (int at), value (int at + 1), at - floor at) ]

        let fold, sum = float live.Length, List.sumBy snd live
        let longest = traces |> Array.map (fun trace -> float trace.Station.HalfOffset ** 2. + 1e-9) |> Array.max
        let trend = [ for h2, _ in live -> (h2 - List.averageBy fst live) / longest ]
        let spread = List.sumBy (fun x -> x * x) trend
        let along =
            if ab && spread >= 1e-3 then
                fold * List.sum (List.map2 (fun x (_, u) -> x * u) trend live) ** 2. / spread
            else
                0.
        sum * sum + along, fold * List.sumBy (fun (_, u) -> u * u) live, fold

    let all = Array.init time.Count parts

    Array.init time.Count (fun i ->
        let window, (_, _, fold) = all[max 0 (i - 2) .. i + 2], all[i]
        if fold < 2. then
            0.
        else
            Array.sumBy (fun (a, _, _) -> a) window / Array.sumBy (fun (_, b, _) -> b) window)

[<Tests>]
let semblance =
    let trials = Generate.triple (Generate.number -5e-4 5e-4) (Generate.number -2e-6 2e-6) (Generate.number 0. 2e-6)
    let picksOf (name: string) =
        Seismic.read (shared $"data/prestack/{name}")
        |> Semblance.panel Semblance.defaults
        |> Semblance.picks
    let hasPick (picks: VelocityPick list) (time: float, velocity: float) =
        let nearest = picks |> List.minBy (fun pick -> abs (pick.T0 - time))
        within 0.02 $"the time of the pick near {time} s" (nearest.T0 - time)
        within 3. "its velocity, %" (100. * (nearest.Velocity / velocity - 1.))

    testList
        "semblance"
        [ propertyOf
              100
              "the kernel equals a plain version at every width"
              (Generate.triple Generate.seed trials (Generate.oneOf [ false; true ]))
              (fun (seed, (a, b, c), ab) ->
                  let time, traces = randomTraces seed
                  let plain = plainSemblance time traces (Moveout(a, b, c)) ab
                  // Within the rounding of single precision, a sample at the edge of the mute may fall on either side.
                  let narrower, wider = plain -1e-6, plain 1e-6
                  for width in [ 4; 8; 16 ] do
                      let scan = MoveoutScan(time, 2, width, Stretch = 1.4, FitsTrend = ab)
                      scan.Run(MoveoutSums(time, ReadOnlySpan traces, 0.), Moveout(a, b, c))
                      for low, high, found in Array.zip3 narrower wider (Array.map float (scan.Semblance.ToArray())) do
                          near 2e-3 (if abs (found - low) <= abs (found - high) then low else high) found)
          propertyOf
              30
              "it lies in [0, 1], and ignores scale and the order of traces"
              (Generate.triple Generate.seed (Generate.number -9. 9.) (Generate.oneOf [ false; true ]))
              (fun (seed, power, ab) ->
                  let gather =
                      (Line.model
                          (survey {
                              midpoints [ 3000.<m> ]
                              offsets [ 0.<m> .. 130.<m> .. 1500.<m> ]
                              record 0.<s> 1.<s>
                              noiseRms 0.02
                          })
                          seed
                          earthA)[0]
                  let changed =
                      Gather(
                          Seq.rev gather.Headers |> Seq.toArray,
                          gather.Time,
                          gather.Samples
                          |> Array.chunkBySize gather.Time.Count
                          |> Array.rev
                          |> Array.concat
                          |> Array.map ((*) (float32 -(10. ** power)))
                      )
                  let values (traces: Gather) =
                      let panel =
                          Semblance.panel
                              (SemblanceOptions(Ab = ab, Window = 0.04, Velocities = [| 1500.; 2000.; 3000. |]))
                              traces
                      [ for v in 0..2 do
                            for i in 0 .. gather.Time.Count - 1 -> float panel[v, i] ]
                  List.iter (between 0. 1.) (values gather)
                  allNear 1e-4 (values gather) (values changed))
          test "the land gather has its two strongest picks, and none from a few traces" {
              let picks = picksOf "cdp700.su"
              List.iter (hasPick picks) [ 1.088, 3425.; 1.45, 4050. ]
              Expect.all picks (fun pick -> pick.Fold >= 4 && pick.T0 > 0.15 && pick.T0 < 2.15) $"%A{picks}"
          }
          test "the marine gather shows its two multiples" {
              List.iter (hasPick (picksOf "gom_cdp_nmo.su")) [ 3.924, 7700.; 4.292, 7900. ]
          }
          test "line A has its four events and no others, and NMO flattens them" {
              let gather = lineA.Value.Gather 110
              let picks = Semblance.panel Semblance.defaults gather |> Semblance.picks
              let truth = [ for i in 1..4 -> (Rays.attributes i [ 4000.<m> ] earthA).Head.T0 ]
              same 4 picks.Length
              List.iter (hasPick picks) (List.zip truth [ 2000.; 2111.; 2360.; 2370. ])
              let flat = Semblance.nmo picks gather
              Expect.all [ 0..20 ] (fun trace -> sampleAt flat trace truth[1] > 0.015) "the peak of the second event"
          }
          test "AB semblance finds the velocity of an event that reverses its polarity" {
              let earth = layered [ 2500., 0., 2.2, 2250.; 2750., 0., 1.55, 2230. ] [ Surface.level 1200.<m> ]
              let line =
                  Line.model
                      (survey {
                          midpoints [ 0.<m> ]
                          offsets [ 50.<m> .. 40.<m> .. 1500.<m> ]
                          signalToNoise 6.
                      })
                      1
                      earth
              isBelow
                  (line.Arrivals(0, 0).[0].Reflection.Real * line.Arrivals(0, 36).[0].Reflection.Real)
                  0.
                  "a reversal"
              let at (options: SemblanceOptions) = float (Semblance.panel options line[0]).[0, 240]
              isBelow (at (SemblanceOptions(Velocities = [| 2500. |]))) 0.2 "plain semblance at the true velocity"
              let pick =
                  Semblance.panel (SemblanceOptions(Ab = true)) line[0] |> Semblance.picks |> List.maxBy _.Semblance
              allNear 0.01 [ 0.96; 1. ] [ pick.T0; pick.Velocity / 2500. ]
          }
          test "shots of low fold give a stack, with a warning" {
              use file = Seismic.openFile (shared "data/formats/segy/viking-shots.segy")
              let analysis = Seismic.gathers file |> Semblance.analyse quiet Semblance.defaults
              noted [ "The fold is low" ] analysis.Notes
              let stack = Gather.Join(analysis.Stack())
              same 126 stack.Count
              isAbove (rms (Array.map float stack.Samples)) 0. "the stack's rms"
          } ]
