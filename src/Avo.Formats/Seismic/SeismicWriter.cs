using System.Buffers.Binary;
using System.Runtime.InteropServices;
using Avo.Core.Numerics;
using Avo.Core.Signal;

namespace Avo.Formats;

/// <summary>
/// Writes IEEE samples as big-endian SEG-Y revision 1, or as little-endian SU if the path ends in .su.
/// </summary>
public sealed class SeismicWriter
{
    // The header holds the sample interval as a whole number of µs.
    private const double LeastInterval = 1e-6;
    private const double WholeMicrosecondsTolerance = 1e-3;

    // Sample intervals whose ratio is this near one differ only by rounding.
    private const double SameIntervalTolerance = 1e-9;

    private readonly Stream _stream;
    private readonly bool _su;

    // The header and samples of the trace that is being written.
    private readonly byte[] _trace;
    private int _written;

    private SeismicWriter(Stream stream, bool su, TimeAxis time)
    {
        CheckInterval(time.Dt);
        Guard.Within(time.Count, 1, TimeAxis.MaxSamples, "The number of samples");

        _stream = stream;
        _su = su;
        _trace = new byte[Segy.TraceHeaderSize + sizeof(float) * time.Count];
        Time = time;
    }

    /// <summary>The times of every trace's samples.</summary>
    public TimeAxis Time { get; }

    /// <summary>Writes a file whole or not at all.</summary>
    /// <param name="path">Where to write it.</param>
    /// <param name="time">The times of every trace's samples.</param>
    /// <param name="text">What the text header says.</param>
    /// <param name="addTraces">Adds the traces.</param>
    /// <param name="feet">Whether raw headers that are carried over are in feet.</param>
    public static void Write(
        string path,
        TimeAxis time,
        string text,
        Action<SeismicWriter> addTraces,
        bool feet = false
    )
    {
        Files.Write(path, stream =>
        {
            var writer = new SeismicWriter(stream, Segy.IsNamedSu(path), time);
            if (!writer._su)
                stream.Write(FileHeader(time, text, feet));
            addTraces(writer);
        });
    }

    /// <summary>Writes several files side by side, each whole or not at all.</summary>
    /// <param name="paths">Where to write them.</param>
    /// <param name="time">The times of every trace's samples.</param>
    /// <param name="text">What the text header says, for each path.</param>
    /// <param name="addTraces">Adds the traces, given a writer for each path.</param>
    /// <param name="feet">Whether raw headers that are carried over are in feet.</param>
    public static void Write(
        IReadOnlyList<string> paths,
        TimeAxis time,
        Func<string, string> text,
        Action<IReadOnlyList<SeismicWriter>> addTraces,
        bool feet = false
    )
    {
        // Each file is opened within the writing of the one before, so that a failure abandons them all.
        void OpenNext(SeismicWriter[] open)
        {
            if (open.Length == paths.Count)
            {
                addTraces(open);
                return;
            }
            string path = paths[open.Length];
            Write(path, time, text(path), writer => OpenNext([.. open, writer]), feet);
        }

        OpenNext([]);
    }

    /// <summary>Adds a gather's traces. Offsets are rounded to metres; coordinates keep up to four decimals.</summary>
    public void Add(Gather gather)
    {
        if (gather.Time.Count != Time.Count || Math.Abs(gather.Time.Dt / Time.Dt - 1) > SameIntervalTolerance)
            throw new AvoException($"A gather has {gather.Time}, but the file being written has {Time}.");

        for (int i = 0; i < gather.Count; i++)
        {
            _trace.AsSpan(0, Segy.TraceHeaderSize).Clear();
            HeaderEncoder.Encode(gather.Headers[i] with { Delay = gather.Time.Start }, _trace, _su);
            FinishTrace(gather.Trace(i));
        }
    }

    /// <summary>
    /// Adds a trace with every header byte of a trace in another file, except its offset, its mark as dead and its time
    /// axis. The start time is in s.
    /// </summary>
    public void AddLike(SeismicFile source, int trace, ReadOnlySpan<float> samples, double startTime)
    {
        source.RawHeader(trace).CopyTo(_trace, 0);
        HeaderField.Offset.Write(_trace, 0);
        HeaderField.Kind.Write(_trace, TraceKind.Seismic);
        HeaderEncoder.SetDelay(_trace, startTime, _su);
        FinishTrace(samples);
    }

    private static void CheckInterval(double dt)
    {
        double microseconds = dt * Segy.MicrosecondsPerSecond;
        if (Math.Abs(microseconds - Math.Round(microseconds)) > WholeMicrosecondsTolerance || dt < LeastInterval)
        {
            throw new AvoException(
                $"The value {microseconds} does not fit the header field {HeaderField.Interval.Name}, "
                    + $"which holds whole numbers above zero."
            );
        }
    }

    private static byte[] FileHeader(TimeAxis time, string text, bool feet)
    {
        byte[] header = new byte[Segy.FileHeaderSize];
        TextHeader.Write(header, text);
        BinaryHeader.Write(header, time, feet);
        return header;
    }

    /// <summary>Completes the big-endian header that is in the buffer, and writes it with the samples.</summary>
    private void FinishTrace(ReadOnlySpan<float> samples)
    {
        Guard.Length(samples.Length, Time.Count, "A trace");
        _written++;
        HeaderField.Sequence.Write(_trace, _written);
        HeaderField.Samples.Write(_trace, Time.Count, unsigned: true);
        HeaderField.Interval.Write(_trace, Time.Dt * Segy.MicrosecondsPerSecond, unsigned: true);

        bool littleEndian = _su;
        if (littleEndian)
            HeaderEncoder.SwapByteOrder(_trace);

        Span<int> words = MemoryMarshal.Cast<byte, int>(_trace.AsSpan(Segy.TraceHeaderSize));
        MemoryMarshal.Cast<float, int>(samples).CopyTo(words);
        if (littleEndian != BitConverter.IsLittleEndian)
            BinaryPrimitives.ReverseEndianness(words, words);
        _stream.Write(_trace);
    }
}
