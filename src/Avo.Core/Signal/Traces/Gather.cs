using Avo.Core.Numerics;

namespace Avo.Core.Signal;

/// <summary>Traces that can be read in any order and from any thread: a file, or a gather in memory.</summary>
public interface ITraceSource
{
    /// <summary>What messages call these traces.</summary>
    string Name { get; }

    /// <summary>The number of traces.</summary>
    int Count { get; }

    /// <summary>The times of the first trace's samples.</summary>
    TimeAxis Time { get; }

    /// <summary>What was assumed in reading the traces, and what looks wrong.</summary>
    IReadOnlyList<string> Notes => [];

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
    // 4 GB of floats, well inside what one array can hold.
    private const int MostSamples = 1 << 30;

    /// <summary>A gather from its headers and its samples, trace after trace. The arrays are not copied.</summary>
    public Gather(IReadOnlyList<TraceHeader> headers, TimeAxis time, float[] samples)
    {
        Guard.Length(samples.Length, (long)headers.Count * time.Count, "The array of samples");
        Headers = headers;
        Time = time;
        Samples = samples;
    }

    /// <summary>The header of each trace.</summary>
    public IReadOnlyList<TraceHeader> Headers { get; }

    /// <summary>The times of the samples.</summary>
    public TimeAxis Time { get; }

    /// <summary>All amplitudes, trace after trace.</summary>
    public float[] Samples { get; }

    /// <summary>The number of traces.</summary>
    public int Count => Headers.Count;

    /// <summary>What was assumed in reading the traces, and what looks wrong.</summary>
    public IReadOnlyList<string> Notes { get; init; } = [];

    /// <summary>The amplitudes of one trace.</summary>
    public Span<float> Trace(int index) => Samples.AsSpan(index * Time.Count, Time.Count);

    /// <summary>The same samples, with the lines of a bin and its centre in m in every header.</summary>
    public Gather AtBin(int inline, int crossline, double x, double y)
    {
        TraceHeader Placed(TraceHeader header) =>
            header with
            {
                Inline = inline,
                Crossline = crossline,
                CdpX = x,
                CdpY = y,
            };
        return new([.. Headers.Select(Placed)], Time, Samples) { Notes = Notes };
    }

    /// <summary>Gathers with one time axis, as one.</summary>
    public static Gather Join(IEnumerable<Gather> gathers)
    {
        Gather[] all = [.. gathers];
        if (all.Length == 0 || all.Any(gather => gather.Time != all[0].Time))
            throw new AvoException("Gathers can be joined only if there are some, and all have the same time axis.");
        double total = all.Sum(gather => (double)gather.Samples.Length);
        float[] samples = new float[(int)Guard.Within(total, 0, MostSamples, "The number of samples in one gather")];
        int filled = 0;
        foreach (var gather in all)
        {
            gather.Samples.CopyTo(samples, filled);
            filled += gather.Samples.Length;
        }
        return new([.. all.SelectMany(gather => gather.Headers)], all[0].Time, samples)
        {
            Notes = [.. all.SelectMany(gather => gather.Notes).Distinct(StringComparer.Ordinal)],
        };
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
    public override string ToString() => WithNotes(Invariant($"gather: {Counted(Count, "trace")} × {Time}"), Notes);
}
