module Avo.Tests.CrsTests

open System
open Avo
open Avo.Core.Imaging
open Avo.Core.Numerics
open Avo.Core.Signal
open Avo.Tests.Lines
open Expecto

let private sampleAt (section: Gather) (trace: int) (time: float) =
    float section.Samples[trace * section.Time.Count + int (round ((time - section.Time.Start) / section.Time.Dt))]

/// The true events of a reflector more than 500 m from the line's ends, where it has only one, with their bins.
let private trueEvents (reflector: int) (earth: Model) (line: PrestackLine) =
    let first, last = ends line
    Rays.attributes
        reflector
        [ for x in line.X do
              if x > first + 500. && x < last - 500. then x * 1.<m> ]
        earth
    |> List.groupBy _.X0
    |> List.choose (snd >> List.tryExactlyOne)
    |> List.map (fun pick -> line.BinAt pick.X0, pick)

let private attributesHold (slack: float) (name: string) (earth: Model) (sections: CrsSections) =
    let found =
        [ for reflector in 1 .. earth.Layers.Length - 1 do
              let events = trueEvents reflector earth sections.Line
              let errors (which: CrsSection) (error: CrsPick -> float -> float) =
                  let section = Crs.section which sections
                  [ for bin, pick in events -> error pick (sampleAt section bin pick.T0) ]
              let knip = errors CrsSection.Knip (fun pick value -> 100. * (value / pick.Knip - 1.))
              [ percentile 0.95 (errors CrsSection.Beta0 (fun pick value -> value - Double.RadiansToDegrees pick.Beta0))
                percentile 0.5 knip
                percentile 0.95 knip
                percentile 0.95 (errors CrsSection.Kn (fun pick value -> 1000. * (value - pick.Kn))) ] ]

    for (label, limit), worst in
        List.zip [ "β0 °", 0.75; "K_NIP median %", 1.; "K_NIP %", 2.5; "K_N /km", 0.08 ] (List.transpose found) do
        within (slack * limit) $"%A{[ for w in worst -> Math.Round(w, 3) ]} {name}, {label}" (List.max worst)

let private smallSurvey =
    survey {
        midpoints [ 2800.<m> .. 25.<m> .. 3600.<m> ]
        offsets [ 100.<m> .. 100.<m> .. 1200.<m> ]
        record 0.4<s> 1.3<s>
        noiseRms 0.003
    }

let private small = lazy (Line.model smallSurvey 1 earthA |> Line.traces)

let private withHeaders (change: int -> TraceHeader -> TraceHeader) (gather: Gather) =
    Gather(gather.Headers |> Seq.mapi change |> Seq.toArray, gather.Time, gather.Samples)

let private searchSmall (traces: Gather) = Prestack.line 2000.<m / s> traces |> Crs.search quiet Crs.defaults

let private mirrorNegates (earth: Model) (reflectors: int list) (traces: Gather) =
    let mirror _ (h: TraceHeader) =
        TraceHeader(Offset = -h.Offset, SourceX = 9000. - h.SourceX, ReceiverX = 9000. - h.ReceiverX)
    let forwards, backwards = searchSmall traces, searchSmall (withHeaders mirror traces)
    let a, b = Crs.section CrsSection.Beta0 forwards, Crs.section CrsSection.Beta0 backwards
    for pick in reflectors |> List.collect (fun i -> Rays.attributes i (Seq.map ((*) 1.<m>) forwards.Line.X) earth) do
        let bin = forwards.Line.BinAt pick.X0
        near 0.02 (sampleAt a bin pick.T0) -(sampleAt b (a.Count - 1 - bin) pick.T0)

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

/// Semblance by its definition, in doubles.
let private plainSemblance (time: TimeAxis) (traces: LineTrace[]) (trial: Moveout) (ab: bool) =
    let parts (i: int) =
        let live =
            [ for trace in traces do
                  let m, h = trace.Station.Midpoint, float trace.Station.HalfOffset
                  let u = time[i] + trial.A * m
                  let t = sqrt (u * u + trial.B * m * m + trial.C * h * h)
                  let at = t / time.Dt - float trace.Start
                  if u >= 0. && t <= 1.4 * u && u <= 1.5 * t && at >= 0. && at <= float (time.Count - 1) then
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
                  for width in [ 4; 8; 16 ] do
                      let scan = MoveoutScan(time, 2, width, Stretch = 1.4, FitsTrend = ab)
                      scan.Run(MoveoutSums(time, ReadOnlySpan traces, 0.), Moveout(a, b, c))
                      allNear
                          2e-3
                          (plainSemblance time traces (Moveout(a, b, c)) ab)
                          (Array.map float (scan.Semblance.ToArray())))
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
              Expect.isLessThan
                  (line.Arrivals(0, 0).[0].Reflection.Real * line.Arrivals(0, 36).[0].Reflection.Real)
                  0.
                  "a reversal"
              let at (options: SemblanceOptions) = float (Semblance.panel options line[0]).[0, 240]
              Expect.isLessThan
                  (at (SemblanceOptions(Velocities = [| 2500. |])))
                  0.2
                  "plain semblance at the true velocity"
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
              Expect.isGreaterThan (rms (Array.map float stack.Samples)) 0. "the stack's rms"
          } ]

[<Tests>]
let crsStack =
    testList
        "the CRS stack"
        [ test "line A has its true attributes" { attributesHold 1. "line A" earthA crsA.Value }
          test "so has an anticline" { attributesHold 1. anticline.Name anticline.Earth anticlineCrs.Value }
          test "so has a syncline" { attributesHold 1. trough.Name trough.Earth troughCrs.Value }
          test "so has an event that reverses its polarity" {
              let rpp (offset: float<m>) =
                  ((Rays.between 2000.<m> [ 2000.<m> + offset ] reversal.Earth)[1]).Reflection.Real
              Expect.isLessThan (rpp 100.<m> * rpp 1100.<m>) 0. "a reversal within the aperture"
              attributesHold 1. reversal.Name reversal.Earth reversalCrs.Value
          }
          test "the thesis's search finds them too, less sharply" {
              attributesHold
                  4.
                  "the thesis's search"
                  earthA
                  (Crs.search quiet (crs { refinement CrsRefinement.Thesis }) lineA.Value)
          }
          test "30 m of relief gives the attributes of the flat twin" {
              let hilly =
                  LineSurvey(
                      surveyA.Stations,
                      surveyA.Offsets,
                      false,
                      Recording(surveyA.Recording.Wavelet, SignalToNoise = 3.),
                      Topography =
                          Spline([| 0. .. 100. .. 8000. |], [| for x in 0. .. 100. .. 8000. -> 15. * sin (x / 260.) |])
                  )
              let sections = Line.model hilly 2 earthA |> Line.traces |> searchSmall
              noted [ "from -15.0 to 15.0 m"; "datum at 0 m" ] sections.Line.Notes
              attributesHold 2. "relief" earthA sections
          }
          test
              "the deepest event has twice the signal-to-noise ratio of the CMP stack, and partial stacks double a gather's" {
              let line = lineA.Value
              let events = trueEvents 4 earthA line
              // The noise is taken between the second and third events, and below the fourth.
              let ratio (section: Gather) =
                  List.average [ for bin, pick in events -> sampleAt section bin pick.T0 ]
                  / rms
                      [ for bin, pick in events do
                            for lag in List.map (~-) [ 0.08..0.004..0.12 ] @ [ 0.08..0.004..0.24 ] ->
                                sampleAt section bin (pick.T0 + lag) ]
              let cmp = Gather.Join(VelocityAnalysis(line.Count, Func<int, Gather> line.Gather).Stack())
              within 0.5 "CMP over CRS signal-to-noise" (ratio cmp / ratio (Crs.section CrsSection.Stack crsA.Value))
              let clean = (Line.model surveyA 0 earthA)[80]
              let error (gather: Gather) = rms (Array.map2 (fun a b -> float (a - b)) gather.Samples clean.Samples)
              within
                  0.5
                  "the error of partial stacks over the gather's"
                  (error (Crs.partialStacks 3250.<m> crsA.Value) / error (line.Gather 80))
          }
          test "both of two crossing events survive" {
              let plane (slope: float) =
                  layered
                      [ 2000., 0., 2., 2000.; 2400., 0., 1.9, 2200. ]
                      [ surface 0. 3000. (fun x -> 1000. + slope * (x - 1500.)) ]
              let geometry =
                  survey {
                      midpoints [ 1000.<m> .. 20.<m> .. 2000.<m> ]
                      offsets [ 100.<m> .. 50.<m> .. 1200.<m> ]
                      record 0.6<s> 1.5<s>
                      noiseRms 0.007
                  }
              let a, b =
                  Line.traces (Line.model geometry 1 (plane 0.35)), Line.traces (Line.model geometry 2 (plane -0.2))
              let sections = searchSmall (Gather(a.Headers, a.Time, Array.map2 (+) a.Samples b.Samples))
              let atZeroOffset =
                  LineSurvey(
                      geometry.Stations,
                      [| 0. |],
                      false,
                      Recording(geometry.Recording.Wavelet, Delay = 0.6, Length = 1.5)
                  )
              let clean (slope: float) =
                  (Line.traces (Line.model atZeroOffset 0 (plane slope))).Samples |> Array.map float
              let stack = Array.map float (Crs.section CrsSection.Stack sections).Samples
              // Each event's share of the stack, by least squares. Rpp falls a little with offset.
              let shares = MathNet.Numerics.Fit.MultiDim(Array.transpose [ clean 0.35; clean -0.2 ], stack, false)
              allNear 0.15 [ 0.95; 0.95 ] shares

              for slope in [ 0.35; -0.2 ] do
                  for pick in Rays.attributes 1 [ 1300.<m> .. 20.<m> .. 1800.<m> ] (plane slope) do
                      let bin = sections.Line.BinAt pick.X0
                      Expect.exists
                          (sections.EventsAt bin)
                          (fun (struct (found, _, size)) ->
                              abs (found.T0 - pick.T0) < 0.008 && abs (found.Beta0 - pick.Beta0) < 0.03 && size > 0.04)
                          $"an event at {pick}"
          }
          propertyOf
              5
              "mirroring the line negates β0"
              (Generate.pair Generate.seed (Generate.number -0.4 0.4))
              (fun (seed, slope) ->
                  let earth =
                      layered
                          [ 2000., 0., 2., 2000.; 2400., 0., 1.9, 2200. ]
                          [ surface 1500. 5000. (fun x -> 800. + slope * (x - 3200.)) ]
                  mirrorNegates earth [ 1 ] (Line.traces (Line.model smallSurvey seed earth)))
          test "so does mirroring line A's curved reflectors" { mirrorNegates earthA [ 1; 2 ] small.Value }
          test "threads change nothing" {
              let shared = searchSmall small.Value
              let alone = Crs.search { quiet with Backend = Backend.Threads 1 } Crs.defaults shared.Line
              same (Crs.section CrsSection.Beta0 shared).Samples (alone.Section(CrsSection.Beta0, Work.OneCore)).Samples
          }
          test "a line that runs diagonally, with dead and missing traces, gives the same attributes" {
              let turn (i: int) (h: TraceHeader) =
                  TraceHeader(
                      Offset = h.Offset,
                      SourceX = 5e5 + 0.6 * h.SourceX,
                      SourceY = 6e6 - 0.8 * h.SourceX,
                      ReceiverX = 5e5 + 0.6 * h.ReceiverX,
                      ReceiverY = 6e6 - 0.8 * h.ReceiverX,
                      IsDead = (i % 7 = 3 || i / 12 = 10)
                  )
              let sections, pick =
                  searchSmall (withHeaders turn small.Value), (Rays.attributes 2 [ 3200.<m> ] earthA).Head
              noted [ "marked as dead"; "-53.1°" ] sections.Line.Notes
              same 32 sections.Line.Count
              near
                  0.5
                  (Double.RadiansToDegrees pick.Beta0)
                  (sampleAt (Crs.section CrsSection.Beta0 sections) 15 pick.T0)
          }
          test "a stacked section, missing geometry and NaN samples get clear messages" {
              let stack = Crs.section CrsSection.Stack (searchSmall small.Value)
              refuses [ "stacked" ] (fun () -> searchSmall stack)
              refuses [ "stacked" ] (fun () ->
                  VelocityAnalysis(
                      stack.Count,
                      fun i -> Gather([| stack.Headers[i] |], stack.Time, stack.Trace(i).ToArray())
                  ))
              let bare = withHeaders (fun _ h -> TraceHeader(Cdp = h.Cdp, Offset = h.Offset)) small.Value
              refuses [ "no geometry"; "--spacing" ] (fun () -> searchSmall bare)
              same 33 (Prestack.lineWith quiet (LineOptions(Spacing = 25.)) 2000.<m / s> bare).Count
              let spoilt = Array.updateAt (200 * small.Value.Time.Count + 9) nanf small.Value.Samples
              refuses [ "Trace 201"; "NaN at sample 10" ] (fun () ->
                  searchSmall (Gather(small.Value.Headers, small.Value.Time, spoilt)))
              refuses [ "velocity at the surface is 2 m/s" ] (fun () -> Prestack.line 2.<m / s> small.Value)
          } ]
