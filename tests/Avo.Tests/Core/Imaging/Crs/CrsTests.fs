module Avo.Tests.CrsTests

open System
open Avo
open Avo.Core.Imaging
open Avo.Core.Numerics
open Avo.Core.Signal
open Avo.Tests.Lines
open Expecto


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

/// The errors of docs/crs.md: β0 in degrees, K_NIP in % (median and 95th percentile), and K_N per km.
let private attributesHold (documented: float list) (name: string) (earth: Model) (sections: CrsSections) =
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

    let labels = [ "β0 °"; "K_NIP median %"; "K_NIP %"; "K_N /km" ]

    for label, figure, errors in List.zip3 labels documented (List.transpose found) do
        asDocumented figure $"%A{[ for e in errors -> Math.Round(e, 3) ]} {name}, {label}" (largest errors)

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

[<Tests>]
let crsStack =
    testList
        "the CRS stack"
        [ test "line A has its true attributes" {
              attributesHold [ 0.10; 0.31; 0.90; 0.023 ] "line A" earthA crsA.Value
          }
          test "so has an anticline" {
              attributesHold [ 0.16; 0.26; 0.60; 0.068 ] anticline.Name anticline.Earth anticlineCrs.Value
          }
          test "so has a syncline" {
              attributesHold [ 0.11; 0.34; 0.91; 0.027 ] trough.Name trough.Earth troughCrs.Value
          }
          test "so has an event that reverses its polarity" {
              let rpp (offset: float<m>) =
                  ((Rays.between 2000.<m> [ 2000.<m> + offset ] reversal.Earth)[1]).Reflection.Real
              isBelow (rpp 100.<m> * rpp 1100.<m>) 0. "a reversal within the aperture"
              attributesHold [ 0.25; 0.65; 2.2; 0.055 ] reversal.Name reversal.Earth reversalCrs.Value
          }
          test "the thesis's search finds them too, less sharply" {
              attributesHold
                  [ 0.67; 0.65; 1.4; 0.15 ]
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
              attributesHold [ 0.13; 0.54; 1.3; 0.030 ] "relief" earthA sections
          }
          test "the stack and the partial stacks raise the signal-to-noise ratio about fourfold" {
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
              asDocumented
                  (1. / 4.4)
                  "CMP over CRS signal-to-noise"
                  (ratio cmp / ratio (Crs.section CrsSection.Stack crsA.Value))
              let clean = (Line.model surveyA 0 earthA)[80]
              let error (gather: Gather) = rms (Array.map2 (fun a b -> float (a - b)) gather.Samples clean.Samples)
              asDocumented
                  (1. / 3.8)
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
