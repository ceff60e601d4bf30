using System.Numerics.Tensors;
using Avo.Core.Numerics;
using Avo.Core.Signal;

namespace Avo.Core.Imaging;

/// <summary>Where a trace lies on a line, in m.</summary>
/// <param name="Midpoint">The x of its midpoint.</param>
/// <param name="HalfOffset">Half of receiver x less source x.</param>
/// <param name="SourceHeight">The height of its source above the datum.</param>
/// <param name="ReceiverHeight">The height of its receiver above the datum.</param>
internal readonly record struct Station(
    double Midpoint,
    float HalfOffset,
    float SourceHeight = 0,
    float ReceiverHeight = 0
)
{
    public double SourceX => Midpoint - HalfOffset;

    public double ReceiverX => Midpoint + HalfOffset;
}

/// <summary>
/// A live trace between margins of zeros, so that kernels need no tests of bounds. Its times are in samples from time
/// zero.
/// </summary>
internal sealed class LineTrace
{
    /// <summary>The zeros on each side of the samples.</summary>
    public const int Margin = 4 * Floats.Widest;

    // A mute ends abruptly. The zeros before a clean synthetic's first event do not, and they are data. An edge is
    // abrupt if so many samples there hold more than this share of the energy of a mean sample.
    private const int EdgeSamples = 4;
    private const double QuietShare = 1e-5;

    private LineTrace(float[] padded, Station station, double start, int firstLive, int lastLive)
    {
        Padded = padded;
        Station = station;
        Start = (float)start;
        From = Start + firstLive;
        To = Start + lastLive;
    }

    public float[] Padded { get; }

    public Station Station { get; }

    /// <summary>The time of the first sample, which need not be a whole number.</summary>
    public float Start { get; }

    /// <summary>The first time that is not muted.</summary>
    public float From { get; }

    /// <summary>The last time that is not muted.</summary>
    public float To { get; }

    public ReadOnlySpan<float> Samples => Padded.AsSpan(Margin, Padded.Length - 2 * Margin);

    /// <summary>A trace of some samples; null if they are all zero. The function names it in an error.</summary>
    public static LineTrace? Of(
        ReadOnlySpan<float> samples,
        Station station,
        double startTime,
        double dt,
        Func<string> name
    )
    {
        float energy = TensorPrimitives.SumOfSquares(samples);
        if (!float.IsFinite(energy))
        {
            int bad = TensorPrimitives.IndexOfMaxMagnitude(samples);
            throw new AvoException(
                $"{name()} has the value {samples[bad]} at sample {bad + 1}, which is not a usable number. "
                    + $"Set such samples to zero, or mark the trace as dead."
            );
        }
        if (energy == 0)
            return null;

        float[] padded = new float[samples.Length + 2 * Margin];
        samples.CopyTo(padded.AsSpan(Margin));

        double quiet = QuietShare * energy / samples.Length;
        bool IsAbrupt(int from) => TensorPrimitives.SumOfSquares(padded.AsSpan(Margin + from, EdgeSamples)) > quiet;
        int first = samples.IndexOfAnyExcept(0);
        int last = samples.LastIndexOfAnyExcept(0);
        int firstLive = IsAbrupt(first) ? first : 0;
        int lastLive = IsAbrupt(last + 1 - EdgeSamples) ? last : samples.Length - 1;
        return new(padded, station, startTime / dt, firstLive, lastLive);
    }

    /// <summary>The live traces of a gather, all taken to share one midpoint.</summary>
    public static LineTrace[] Of(Gather gather) => [.. WithHeaders(gather).Select(live => live.Trace)];

    /// <summary>The live traces of a gather, each with its header, which has the offset that is used.</summary>
    public static IEnumerable<(LineTrace Trace, TraceHeader Header)> WithHeaders(Gather gather)
    {
        bool lacksOffsets = gather.Headers.All(header => header.IsDead || header.Offset == 0);
        foreach (var (i, header) in gather.Headers.Index())
        {
            if (header.IsDead)
                continue;

            string Name() => Invariant($"The trace of CDP {header.Cdp} at offset {header.Offset} m");
            double offset = lacksOffsets ? HeaderPlaces.Separation(header) : header.Offset;
            var station = new Station(Midpoint: 0, (float)offset / 2);
            if (Of(gather.Trace(i), station, gather.Time.Start, gather.Time.Dt, Name) is { } trace)
                yield return (trace, header with { Offset = offset });
        }
    }

    /// <summary>
    /// One in so many of its samples, after a symmetric low-pass that fits in the margins. Its times are in the new
    /// samples.
    /// </summary>
    public LineTrace Thinned(int every, ReadOnlySpan<float> lowPass)
    {
        int count = (Samples.Length + every - 1) / every;
        float[] padded = new float[count + 2 * Margin];
        for (int i = 0; i < count; i++)
        {
            var around = Padded.AsSpan(Margin + i * every - lowPass.Length / 2, lowPass.Length);
            padded[Margin + i] = TensorPrimitives.Dot(around, lowPass);
        }

        int firstLive = (int)((From - Start) / every);
        int lastLive = (int)((To - Start) / every);
        return new(padded, Station, (double)Start / every, firstLive, lastLive);
    }

    /// <summary>Its value at a time in samples, by sinc interpolation; 0 where it is muted.</summary>
    public float At(double time) =>
        time >= From && time <= To ? Interpolation.SincAt(Padded, time - Start + Margin) : 0;
}
