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

/// <summary>Recorded traces on one time axis.</summary>
public sealed class Gather : IPrintable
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

    /// <inheritdoc/>
    public override string ToString() => Invariant($"gather: {Counted(Count, "trace")} × {Time}");
}
