using System.Numerics.Tensors;
using Avo.Core.Numerics;
using Avo.Core.Signal;

namespace Avo.Core.Imaging;

/// <summary>Where a trace lies on a line, in m.</summary>
/// <param name="Midpoint">The x of its midpoint.</param>
/// <param name="HalfOffset">Half of receiver x less source x.</param>
/// <param name="SourceHeight">The height of its source above the datum.</param>
/// <param name="ReceiverHeight">That of its receiver.</param>
internal readonly record struct Station(
    double Midpoint,
    float HalfOffset,
    float SourceHeight = 0,
    float ReceiverHeight = 0
);

/// <summary>A live trace between margins of zeros, so that kernels need no tests of bounds. Its times are in samples from time zero.</summary>
internal sealed class LineTrace
{
    public const int Margin = 4 * Floats.Widest;

    private LineTrace(float[] padded, Station station, double start, int firstLive, int lastLive) =>
        (Padded, Station, Start, From, To) = (
            padded,
            station,
            (float)start,
            (float)start + firstLive,
            (float)start + lastLive
        );

    public float[] Padded { get; }

    public Station Station { get; }

    /// <summary>The time of the first sample, which need not be a whole number.</summary>
    public float Start { get; }

    /// <summary>The first time that is not muted.</summary>
    public float From { get; }

    /// <summary>The last.</summary>
    public float To { get; }

    public ReadOnlySpan<float> Samples => Padded.AsSpan(Margin, Padded.Length - 2 * Margin);

    /// <summary>Null if the samples are all zero. The function names the trace in an error.</summary>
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
                $"{name()} has the value {samples[bad]} at sample {bad + 1}, which is not a usable number. Set such samples to zero, or mark the trace as dead."
            );
        }
        if (energy == 0)
            return null;
        float[] padded = new float[samples.Length + 2 * Margin];
        samples.CopyTo(padded.AsSpan(Margin));
        // A mute ends abruptly. The zeros before a clean synthetic's first event do not, and they are data.
        int first = samples.IndexOfAnyExcept(0),
            last = samples.LastIndexOfAnyExcept(0);
        double quiet = 1e-5 * energy / samples.Length;
        bool Abrupt(int from) => TensorPrimitives.SumOfSquares(padded.AsSpan(Margin + from, 4)) > quiet;
        return new(
            padded,
            station,
            startTime / dt,
            Abrupt(first) ? first : 0,
            Abrupt(last - 3) ? last : samples.Length - 1
        );
    }

    /// <summary>The live traces of a gather, all taken to share one midpoint.</summary>
    public static LineTrace[] Of(Gather gather)
    {
        bool fromCoordinates = gather.Headers.All(header => header.Offset == 0);
        double Offset(TraceHeader h) =>
            fromCoordinates ? double.Hypot(h.ReceiverX - h.SourceX, h.ReceiverY - h.SourceY) : h.Offset;
        return
        [
            .. gather
                .Headers.Select(
                    (header, i) =>
                        header.IsDead
                            ? null
                            : Of(
                                gather.Trace(i),
                                new(0, (float)Offset(header) / 2),
                                gather.Time.Start,
                                gather.Time.Dt,
                                () => Invariant($"The trace of CDP {header.Cdp} at offset {header.Offset} m")
                            )
                )
                .OfType<LineTrace>(),
        ];
    }

    /// <summary>
    /// The dominant period in s of the signal in some gathers: twice the lag of the first trough of the correlation between neighbouring near
    /// traces, whose noise is not shared. If they have too little in common, each trace is correlated with itself.
    /// </summary>
    public static double DominantPeriod(IEnumerable<LineTrace[]> gathers, double dt)
    {
        // Roots of the amplitudes keep a few strong early samples from deciding.
        static float[] Even(LineTrace trace) =>
            Array.ConvertAll(trace.Samples.ToArray(), sample => MathF.CopySign(MathF.Sqrt(MathF.Abs(sample)), sample));
        var near = gathers
            .Select(traces =>
                traces.OrderBy(trace => Math.Abs(trace.Station.HalfOffset)).Take(6).Select(Even).ToArray()
            )
            .ToArray();
        double[] Correlation((float[] A, float[] B)[] pairs) =>
            [
                .. Enumerable
                    .Range(0, (int)Math.Clamp(0.08 / dt, 3, 400) + 2)
                    .Select(lag =>
                        pairs
                            .Where(pair => lag < pair.A.Length)
                            .Sum(pair =>
                                (
                                    TensorPrimitives.Dot(pair.A.AsSpan(lag), pair.B.AsSpan(..^lag))
                                    + TensorPrimitives.Dot(pair.B.AsSpan(lag), pair.A.AsSpan(..^lag))
                                ) / (2.0 * TensorPrimitives.Norm(pair.A) * TensorPrimitives.Norm(pair.B))
                            )
                    ),
            ];
        var neighbours = near.SelectMany(traces => traces.Zip(traces.Skip(1))).ToArray();
        double[] sums = Correlation(neighbours);
        // Noise alone gives about 2/√samples for each pair. A peak off zero lag is moveout, and not a period.
        if (
            neighbours.Length < 20
            || sums[0] < 12 * Math.Sqrt((double)neighbours.Length / neighbours[0].First.Length)
            || sums[0] < sums.Max()
        )
            sums = Correlation([.. near.SelectMany(traces => traces).Select(trace => (trace, trace))]);
        int trough = Enumerable
            .Range(1, sums.Length - 2)
            .FirstOrDefault(lag => sums[lag] < 0 && sums[lag] <= sums[lag + 1], sums.Length - 2);
        return dt * Math.Max(2 * (trough + Interpolation.Vertex(sums[trough - 1], sums[trough], sums[trough + 1])), 4);
    }

    /// <summary>One in so many of its samples, after a symmetric low-pass that fits in the margins. Its times are in the new samples.</summary>
    public LineTrace Thinned(int every, ReadOnlySpan<float> lowPass)
    {
        int count = (Samples.Length + every - 1) / every;
        float[] padded = new float[count + 2 * Margin];
        for (int i = 0; i < count; i++)
            padded[Margin + i] = TensorPrimitives.Dot(
                Padded.AsSpan(Margin + i * every - lowPass.Length / 2, lowPass.Length),
                lowPass
            );
        return new(padded, Station, (double)Start / every, (int)((From - Start) / every), (int)((To - Start) / every));
    }

    /// <summary>Its value at a time in samples, by sinc interpolation; 0 where it is muted.</summary>
    public float At(double time) =>
        time >= From && time <= To ? Interpolation.SincAt(Padded, time - Start + Margin) : 0;
}
