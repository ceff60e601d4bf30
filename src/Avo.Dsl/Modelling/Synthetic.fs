namespace Avo

open Avo.Core.Numerics
open Avo.Core.Signal

/// A sampled source pulse.
type Wavelet = Avo.Core.Signal.Wavelet

/// Traces at one place, one for each angle of incidence.
type AngleGather = Avo.Core.Signal.AngleGather

/// Source pulses.
[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module Wavelet =
    /// A zero-phase Ricker wavelet of peak 1, sampled at 2 ms, or finer if its spectrum needs it.
    let ricker (frequency: float<Hz>) : Wavelet = Wavelet.Ricker(float frequency)

    /// A Ricker wavelet of the usual length at a sample interval.
    let rickerAt (dt: float<s>) (frequency: float<Hz>) : Wavelet = Wavelet.Ricker(float frequency, float dt)

    /// A Ricker wavelet with the given sample interval and length.
    let rickerSampled (dt: float<s>) (length: float<s>) (frequency: float<Hz>) : Wavelet =
        Wavelet.Ricker(float frequency, float dt, float length)

    /// A zero-phase wavelet whose spectrum is a trapezoid with these corners.
    let ormsby (f1: float<Hz>) (f2: float<Hz>) (f3: float<Hz>) (f4: float<Hz>) : Wavelet =
        Wavelet.Ormsby(float f1, float f2, float f3, float f4)

    /// A cosine under a Gaussian; a larger γ gives more cycles.
    let gabor (frequency: float<Hz>) (gamma: float) : Wavelet = Wavelet.Gabor(float frequency, gamma)

    /// The autocorrelation of a linear sweep.
    let klauder (low: float<Hz>) (high: float<Hz>) (sweep: float<s>) : Wavelet =
        Wavelet.Klauder(float low, float high, float sweep)

    /// A wavelet from its name, the time of its first sample, its sample interval and its amplitudes. One sample must
    /// be at time zero.
    let create (name: string) (start: float<s>) (dt: float<s>) (samples: float seq) : Wavelet =
        let lead = -(timeAxis start dt 1).Start / float dt

        if abs (lead - round lead) > 1e-6 || abs lead > float Wavelet.MaxSamples then
            refuse
                $"A wavelet that starts at {number start} s, with samples {number dt} s apart, has none at time zero."

        Wavelet(name, System.ReadOnlySpan(Seq.toArray samples), float dt, int (round lead))

    /// The wavelet in a table of times and amplitudes. Its notes say what was assumed.
    let ofTable (table: Table) : Wavelet = Avo.Formats.TimeTables.Wavelet(table, ResizeArray())

    /// Reads a table of times and amplitudes.
    let read (path: string) : Wavelet = ofTable (Table.read path)

    /// The time of each sample of a wavelet.
    let times (wavelet: Wavelet) : float<s>[] = withUnits (wavelet.Times())

    /// The amplitudes of a wavelet.
    let samples (wavelet: Wavelet) : float[] = wavelet.Samples.ToArray()

    /// The sample interval of a wavelet.
    let dt (wavelet: Wavelet) : float<s> = withUnit wavelet.Dt

    /// Times and amplitudes, as a table that Wavelet.read takes.
    let toTable (wavelet: Wavelet) : Table =
        Table.ofColumns
            [ "time_s", wavelet.Times() |> Array.map (fun t -> System.Math.Round(t, 9))
              "amplitude", wavelet.Samples.ToArray() ]

    /// Every frequency advanced in phase: cos ωt becomes cos(ωt + angle).
    let rotate (angle: float<deg>) (wavelet: Wavelet) : Wavelet = wavelet.Rotate(Units.toRadians angle)

    /// The wavelet times a factor.
    let scale (factor: float) (wavelet: Wavelet) : Wavelet = wavelet.Scale factor

    /// The wavelet at another sample interval.
    let resample (dt: float<s>) (wavelet: Wavelet) : Wavelet = wavelet.Resample(float dt)

    /// The zero-phase wavelet of peak 1 that has a gather's spectrum.
    let ofData (length: float<s>) (gather: AngleGather) : Wavelet = WaveletShaping.FromSpectrum(gather, float length)

/// A bed that thins to nothing: one trace for each thickness, with the bed's top at time zero.
[<NoEquality; NoComparison; StructuredFormatDisplay "{Text}">]
type Wedge =
    { Thicknesses: float<m>[]
      Time: TimeAxis
      Traces: float[][] }

    /// The time of each sample, from the top of the bed.
    member wedge.Times: float<s>[] = withUnits (wedge.Time.ToArray())

    /// The largest amplitude of each trace.
    member wedge.Amplitudes: float[] = wedge.Traces |> Array.map (Array.map abs >> Array.max)

    /// The thickness at which that is greatest.
    member wedge.Tuning: float<m> = Array.zip wedge.Thicknesses wedge.Amplitudes |> Array.maxBy snd |> fst

    member private wedge.Text = $"wedge of {wedge.Thicknesses.Length} traces, tuning at {number wedge.Tuning} m"
    override wedge.ToString() = wedge.Text

/// The signed amplitude of the top of a bed against its thickness, at one angle.
[<RequireQualifiedAccess; NoEquality; NoComparison>]
type TuningCurve =
    {
        /// The angle of incidence.
        Angle: float<deg>
        /// The thicknesses of the bed, from zero.
        Thicknesses: float<m>[]
        /// The peak or trough of the top reflection at each.
        Amplitudes: float[]
        /// The thickness at which that is strongest; None if that is at an end of the wedge.
        Tuning: float<m> option
    }

/// The tuning curves of a bed at several angles.
[<RequireQualifiedAccess; NoEquality; NoComparison; StructuredFormatDisplay "{Text}">]
type TuningCurves =
    {
        /// The name of the bed.
        Bed: string
        /// A curve for each angle.
        Curves: TuningCurve list
    }

    member private tuning.Text =
        let row (curve: TuningCurve) =
            [ $"{number curve.Angle}°"
              curve.Tuning |> Option.map (fun metres -> $"%.1f{metres}") |> Option.defaultValue "none"
              sprintf "%.4f" (Array.maxBy abs curve.Amplitudes)
              sprintf "%.4f" (Array.last curve.Amplitudes) ]

        let table = columns ([ "angle"; "tunes at m"; "strongest"; "thickest" ] :: List.map row tuning.Curves)
        Avo.Core.Wording.Printable $"top of {tuning.Bed}\n{table}"

    override tuning.ToString() = tuning.Text

/// What the seismic would show.
[<RequireQualifiedAccess>]
module Synthetic =
    let internal gatherOn
        (work: Work)
        (method: Method)
        (wave: Wave)
        (wavelet: Wavelet)
        (angles: float<deg> seq)
        (model: Model)
        : AngleGather =
        let times = [| for time in Model.times model -> float time |]
        Synthetics.AngleGather(
            wave,
            Reflectivity.ofModelAt method wave model,
            times,
            wavelet,
            radians angles,
            work = work
        )

    /// The PP or PS gather of a level model, in PP time from the model's top, sampled as the wavelet is.
    let angleGather
        (method: Method)
        (wave: Wave)
        (wavelet: Wavelet)
        (angles: float<deg> seq)
        (model: Model)
        : AngleGather =
        gatherOn Work.AllCores method wave wavelet angles model

    /// The gather of logs in time, on their own samples.
    let ofTimeLog
        (method: Method)
        (wave: Wave)
        (wavelet: Wavelet)
        (angles: float<deg> seq)
        (logs: TimeLog)
        : AngleGather =
        logs.Gather(method, wave, wavelet, radians angles)

    let private thicknessesTo (thickest: float<m>) : float<m>[] = Array.init 101 (fun i -> thickest * float i / 100.)

    /// The named layer of a model between its neighbours, at 101 thicknesses from zero to the thickest.
    let wedge (thickest: float<m>) (wavelet: Wavelet) (angle: float<deg>) (name: string) (model: Model) : Wedge =
        let top, bottom, thicknesses = Model.topOf name model, Model.baseOf name model, thicknessesTo thickest
        let struct (time, traces) =
            AngleProcessing.Wedge(
                top.Upper.Core,
                top.Lower.Core,
                bottom.Lower.Core,
                Array.map float thicknesses,
                wavelet,
                Units.toRadians angle
            )
        { Thicknesses = thicknesses; Time = time; Traces = traces }

    /// The tuning curves of the wedge of the named layer, at each angle: the signed peak or trough of its top, read
    /// between samples, at 101 thicknesses from zero to the thickest.
    let tuning
        (thickest: float<m>)
        (wavelet: Wavelet)
        (angles: float<deg> seq)
        (name: string)
        (model: Model)
        : TuningCurves =
        Guard.Positive(float thickest, "The greatest thickness of the wedge", "m") |> ignore<float>
        Guard.Positive(float (Seq.length angles), "The number of angles") |> ignore<float>
        let top, bottom, metres = Model.topOf name model, Model.baseOf name model, plain (thicknessesTo thickest)

        let curve (angle: float<deg>) : TuningCurve =
            let amplitudes =
                WedgePicks.Amplitudes(
                    top.Upper.Core,
                    top.Lower.Core,
                    bottom.Lower.Core,
                    metres,
                    wavelet,
                    Units.toRadians angle
                )

            let strongestAt = WedgePicks.Thickness(metres, amplitudes)

            { Angle = angle
              Thicknesses = withUnits metres
              Amplitudes = amplitudes
              Tuning = if System.Double.IsNaN strongestAt then None else Some(withUnit strongestAt) }

        { Bed = name; Curves = [ for angle in angles -> curve angle ] }
