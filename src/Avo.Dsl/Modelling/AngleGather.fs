namespace Avo

open Avo.Core.Numerics
open Avo.Core.Signal

/// Making and reading angle gathers.
[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module AngleGather =
    /// A gather from the time of its first sample, its sample interval, and an (angle, trace) for each angle.
    let create (wave: Wave) (start: float<s>) (dt: float<s>) (traces: (float<deg> * #seq<float>) list) : AngleGather =
        let samples = [| for _, trace in traces -> Seq.toArray trace |]
        let count = if samples.Length > 0 then samples[0].Length else 0
        AngleGather(wave, radians (List.map fst traces), timeAxis start dt count, samples)

    /// A flattened gather of offsets at the given angles, by rays through an overburden and then a log's vp. The
    /// overburden is (two-way time, velocity) intervals from time zero down, and its last velocity reaches to the log.
    let ofOffsets
        (overburden: (float<s> * float<m / s>) list)
        (logs: TimeLog)
        (angles: float<deg> seq)
        (gather: Gather)
        : AngleGather =
        let intervals = pairs [ for time, velocity in overburden -> float time, float velocity ]
        AngleProcessing.ToAngles(gather, intervals, logs, radians angles)

    /// The angle of incidence of each trace of a gather.
    let angles (gather: AngleGather) : float<deg>[] = degrees gather.Angles

    /// The two-way time of each sample of a gather.
    let times (gather: AngleGather) : float<s>[] = withUnits (gather.Time.ToArray())

    /// A copy of a gather's amplitudes, as [angle][sample].
    let traces (gather: AngleGather) : float[][] = [| for trace in gather.Traces -> Array.copy trace |]

    /// The gather with each trace changed by a function of its angle and its samples.
    let map (change: float<deg> -> float[] -> float[]) (gather: AngleGather) : AngleGather =
        AngleGather(gather.Wave, gather.Angles, gather.Time, Array.map2 change (angles gather) (traces gather))

    /// The gather with the white noise of a seed added. Muted samples of recorded data get noise too.
    let addNoise (noise: Noise) (seed: int) (gather: AngleGather) : AngleGather =
        noise.AddTo(gather, RandomSource(int64 seed))

    /// The gather with the noise of a seed added, in the band of a wavelet, as processed data have it.
    let addNoiseInBand (band: Wavelet) (noise: Noise) (seed: int) (gather: AngleGather) : AngleGather =
        noise.AddTo(gather, RandomSource(int64 seed), band)

    /// The time of the strongest event within some reach of a guess, over all angles and between samples.
    let eventNear (guess: float<s>) (reach: float<s>) (gather: AngleGather) : float<s> =
        withUnit (Avo.Core.Inversion.EventPicking.StrongestNear(gather, float guess, float reach))
