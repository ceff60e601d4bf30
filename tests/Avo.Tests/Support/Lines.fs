/// Models and surveys of 2-D lines.
module Avo.Tests.Lines

open System
open System.IO
open System.Text.Json
open Avo

let truthA () =
    JsonDocument.Parse(File.ReadAllText(shared "data/prestack/line-a-truth.json")).RootElement
let items (name: string) (parent: JsonElement) = parent.GetProperty(name).EnumerateArray() |> List.ofSeq
let numbers name parent = [ for item in items name parent -> item.GetDouble() ]

/// A syncline tight enough to triplicate, under a gently dipping layer.
let syncline =
    layered
        [ 2000., 0., 2., 2000.; 2350., 0., 1.9, 2200.; 2900., 0., 1.8, 2350. ]
        [ surface -1000. 7000. (fun x -> 450. + 0.02 * x)
          surface -1000. 7000. (fun x -> 1300. + bump 260. 3000. 650. x) ]

/// Three layers under curved interfaces, with a trend of each kind among the seeds.
let randomModel (seed: int) =
    let random = Avo.Core.Numerics.RandomSource(int64 seed)
    let draw (low: float) (high: float) = random.NextUniform(low, high)

    model {
        for i in 0..3 do
            let vp, height, centre, dip =
                1800. + 450. * float i + draw 0. 200., draw -120. 120., draw 1500. 3500., draw -0.03 0.03

            { Layer.create $"layer {i + 1}" (rock vp (vp / draw 1.7 2.2) (draw 2000. 2400.)) with
                Trend =
                    match random.Next 3 with
                    | 0 -> Trend.Gradient(draw -0.2 0.6 * 1.< / s>)
                    | 1 when i < 3 -> Trend.ToBottom(vp * draw 0.95 1.15 * 1.<m / s>)
                    | _ -> Trend.StiffnessGradient(draw 0. 4e-4 * 1.< / m>)
                Base =
                    if i < 3 then
                        Bottom(
                            surface -1000. 6000. (fun x ->
                                600. * float (i + 1) + dip * (x - 2500.) + bump height centre 800. x)
                        )
                    else
                        Unbounded }
    }

/// A modelled line to image, with the range of x in which it is judged.
type Case = { Name: string; Earth: Model; Survey: LineSurvey; V0: float<m / s> }

/// Faster rocks, an anticline with flanks past 20°, a 35 Hz Ricker at 2 ms, and split-spread shots.
let anticline =
    { Name = "an anticline, by shots"
      V0 = 2400.<m / s>
      Earth =
        layered
            [ 2400., 0., 1.9, 2150.; 2550., 0.3, 1.85, 2250.; 3250., 0., 1.8, 2350.; 3650., 0., 1.7, 2450. ]
            (List.map
                (surface -1000. 8000.)
                [ fun x -> 520. + 0.025 * x + bump 40. 2400. 900. x
                  fun x -> 1550. + bump -480. 3400. 950. x
                  fun x -> 2100. - 0.04 * (x - 3400.) + bump -150. 3800. 1400. x ])
      Survey =
        survey {
            shots [ 900.<m> .. 40.<m> .. 5900.<m> ]
            offsets
                [ for x in -1900.  .. 40. .. 1900. do
                      if abs x > 50. then x * 1.<m> ]
            wavelet (Wavelet.ricker 35.<Hz>)
            sampling 0.002<s>
            record 0.2<s> 1.9<s>
            signalToNoise 3.
        } }

/// Slower rocks, a syncline that triplicates, an Ormsby wavelet, and uneven negative offsets in reverse order.
let trough =
    { Name = "a syncline, by midpoints in reverse"
      V0 = 1700.<m / s>
      Earth =
        layered
            [ 1700., 0., 2.3, 1950.; 2000., 0., 2.1, 2100.; 2400., 0., 1.9, 2200.; 2750., 0., 1.8, 2300. ]
            (List.map
                (surface -1000. 7000.)
                [ fun x -> 480. - 0.03 * (x - 3000.) + bump -50. 2000. 900. x
                  fun x -> 900. + 0.05 * (x - 3000.) + bump -70. 4000. 900. x
                  fun x -> 1500. + bump 325. 3000. 750. x ])
      Survey =
        survey {
            midpoints [ 5400.<m> .. -15.<m> .. 600.<m> ]
            offsets [ for i in 0..35 -> -(80. + 45. * float i + 14. * sin (float (i * i))) * 1.<m> ]
            wavelet (Wavelet.ormsby 5.<Hz> 12.<Hz> 40.<Hz> 55.<Hz>)
            signalToNoise 3.
        } }

/// Rpp of the second reflector changes its sign within the aperture.
let reversal =
    { Name = "a reversal of polarity"
      V0 = 2200.<m / s>
      Earth =
        layered
            [ 2200., 0., 2.2, 2150.; 2500., 0., 2.2, 2250.; 2750., 0., 1.55, 2230.; 3100., 0., 1.6, 2350. ]
            (List.map
                (surface -1000. 6000.)
                [ fun x -> 550. + 0.02 * x + bump 40. 2000. 900. x
                  fun x -> 1250. + bump -200. 2600. 1000. x
                  fun x -> 1800. - 0.03 * x ])
      Survey =
        survey {
            midpoints [ 600.<m> .. 25.<m> .. 4400.<m> ]
            offsets [ 100.<m> .. 50.<m> .. 1900.<m> ]
            signalToNoise 3.
        } }

let private searched (case: Case) =
    lazy
        (Line.model case.Survey 1 case.Earth
         |> Line.traces
         |> Prestack.line case.V0
         |> Crs.search quiet Crs.defaults)

let anticlineCrs, troughCrs, reversalCrs = searched anticline, searched trough, searched reversal
let lineA = lazy (Seismic.read (shared "data/prestack/line-a.sgy") |> Prestack.line 2000.<m / s>)
let crsA = lazy (Crs.search quiet Crs.defaults lineA.Value)

/// The sample of a trace that is nearest to a time.
let sampleAt (section: Gather) (trace: int) (time: float) =
    float section.Samples[trace * section.Time.Count + int (round ((time - section.Time.Start) / section.Time.Dt))]

/// A quantile of the sizes, or NaN if there is one.
let percentile (share: float) (values: float seq) =
    if Seq.exists Double.IsNaN values then
        nan
    else
        MathNet.Numerics.Statistics.Statistics.Quantile(Seq.map abs values, share)

/// Prints a measured figure if AVO_FIGURES is set, and requires it to be within a limit.
let within (limit: float) (name: string) (value: float) =
    if not (isNull (Environment.GetEnvironmentVariable "AVO_FIGURES")) then
        eprintfn $"{name}: %.4g{value} (limit {limit})"
    isBelow (abs value) limit name

/// Requires a figure to be what the docs say, with a quarter to spare for their rounding and for other processors.
let asDocumented (figure: float) (name: string) (value: float) = within (1.25 * figure) name value

/// The x of a line's ends. A line of shots ends where its midpoints lose their near offsets.
let ends (line: PrestackLine) =
    let hasNearTraces (bin: int) =
        (line.Gather bin).Headers |> Seq.exists (fun h -> abs h.Offset < line.ShortestOffset + 100.)
    line.X[Seq.find hasNearTraces [ 0 .. line.Count - 1 ]], line.X[Seq.findBack hasNearTraces [| 0 .. line.Count - 1 |]]
