using Avo.Core.Numerics;

namespace Avo.Core.Signal;

/// <summary>Where and when a trace was recorded. Lengths are in m, and a field that a file leaves empty is 0.</summary>
public readonly record struct TraceHeader
{
    /// <summary>The number of the shot.</summary>
    public int FieldRecord { get; init; }

    /// <summary>The number of the trace within its shot.</summary>
    public int Channel { get; init; }

    /// <summary>The number of the midpoint.</summary>
    public int Cdp { get; init; }

    /// <summary>The inline number in a 3-D survey.</summary>
    public int Inline { get; init; }

    /// <summary>The crossline number in a 3-D survey.</summary>
    public int Crossline { get; init; }

    /// <summary>The signed distance from source to receiver.</summary>
    public double Offset { get; init; }

    /// <summary>The source's x.</summary>
    public double SourceX { get; init; }

    /// <summary>The source's y.</summary>
    public double SourceY { get; init; }

    /// <summary>The receiver's x.</summary>
    public double ReceiverX { get; init; }

    /// <summary>The receiver's y.</summary>
    public double ReceiverY { get; init; }

    /// <summary>The x of the midpoint's bin.</summary>
    public double CdpX { get; init; }

    /// <summary>The y of the midpoint's bin.</summary>
    public double CdpY { get; init; }

    /// <summary>The height of the surface at the source.</summary>
    public double SourceElevation { get; init; }

    /// <summary>The height of the receiver.</summary>
    public double ReceiverElevation { get; init; }

    /// <summary>The time of the first sample, in s.</summary>
    public double Delay { get; init; }

    /// <summary>Whether it is marked as dead or as a dummy.</summary>
    public bool IsDead { get; init; }
}

/// <summary>Traces that can be read in any order and from any thread: a file, or a gather in memory.</summary>
public interface ITraceSource
{
    /// <summary>What messages call it.</summary>
    string Name { get; }

    /// <summary>The number of traces.</summary>
    int Count { get; }

    /// <summary>The times of the first trace's samples.</summary>
    TimeAxis Time { get; }

    /// <summary>The header of one trace, counted from 0.</summary>
    TraceHeader Header(int trace);

    /// <summary>The headers of so many traces, from the first given.</summary>
    TraceHeader[] ReadHeaders(int first, int count) => [.. Enumerable.Range(first, count).Select(Header)];

    /// <summary>Reads as many traces as there are headers to fill, from the first given.</summary>
    void Read(int first, Span<TraceHeader> headers, Span<float> samples);
}

/// <summary>Recorded traces on one time axis.</summary>
public sealed class Gather : ITraceSource, IPrintable
{
    /// <summary>A gather from its headers and its samples, trace after trace. The arrays are not copied.</summary>
    public Gather(IReadOnlyList<TraceHeader> headers, TimeAxis time, float[] samples)
    {
        Guard.Length(samples.Length, (long)headers.Count * time.Count, "The array of samples");
        (Headers, Time, Samples) = (headers, time, samples);
    }

    /// <summary>The header of each trace.</summary>
    public IReadOnlyList<TraceHeader> Headers { get; }

    /// <summary>The times of the samples.</summary>
    public TimeAxis Time { get; }

    /// <summary>All amplitudes, trace after trace.</summary>
    public float[] Samples { get; }

    /// <summary>The number of traces.</summary>
    public int Count => Headers.Count;

    /// <summary>The amplitudes of one trace.</summary>
    public Span<float> Trace(int index) => Samples.AsSpan(index * Time.Count, Time.Count);

    /// <summary>Gathers with one time axis, as one.</summary>
    public static Gather Join(IEnumerable<Gather> gathers)
    {
        Gather[] all = [.. gathers];
        if (all.Length == 0 || all.Any(gather => gather.Time != all[0].Time))
            throw new AvoException("Gathers can be joined only if there are some, and all have the same time axis.");
        var joined = new Gather(
            [.. all.SelectMany(gather => gather.Headers)],
            all[0].Time,
            new float[
                (int)
                    Guard.Within(
                        all.Sum(gather => (double)gather.Samples.Length),
                        0,
                        1 << 30,
                        "The number of samples in one gather"
                    )
            ]
        );
        int filled = 0;
        foreach (var gather in all)
        {
            gather.Samples.CopyTo(joined.Samples, filled);
            filled += gather.Samples.Length;
        }
        return joined;
    }

    string ITraceSource.Name => "the line";

    TraceHeader ITraceSource.Header(int trace) => Headers[trace] with { Delay = Time.Start };

    void ITraceSource.Read(int first, Span<TraceHeader> headers, Span<float> samples)
    {
        for (int i = 0; i < headers.Length; i++)
            headers[i] = ((ITraceSource)this).Header(first + i);
        Samples.AsSpan(first * Time.Count, samples.Length).CopyTo(samples);
    }

    /// <inheritdoc/>
    public override string ToString() => Invariant($"gather: {Counted(Count, "trace")} × {Time}");
}
