using System.Buffers;
using Avo.Core.Numerics;
using Avo.Core.Signal;

namespace Avo.Formats;

/// <summary>An open SEG-Y or SU file. Traces are read on demand, from any thread, so memory does not follow the file's size.</summary>
public sealed class SeismicFile : ITraceSource, IIdentified, IDisposable, IPrintable
{
    private const int ChunkBytes = 1 << 18;

    // Up to this size, reading a trace's samples costs less than a system call to skip them.
    private const int ShortTraceBytes = 8192;
    private readonly FileStream _stream;

    // Asking the stream for its handle costs a system call each time.
    private readonly Microsoft.Win32.SafeHandles.SafeFileHandle _handle;
    private readonly SeismicLayout _layout;
    private readonly HeaderCodec _codec;

    private SeismicFile(FileStream stream, string path, SeismicOptions options)
    {
        List<string> notes = [];
        (_stream, _handle, Path, Notes) = (stream, stream.SafeFileHandle, path, notes);
        _layout = stream.CanSeek
            ? new LayoutFinder(stream.SafeFileHandle, path, options, notes).Find()
            : throw new AvoException($"{path} is a pipe or a device. Save its content to a file first.");
        _codec = new(_layout, options.Fields);
        if (Count == 0)
            throw new AvoException($"{path} has its headers, but no traces.");
        if (_layout.Feet)
            notes.Add("Lengths are in feet, and were converted to metres.");
        byte[] first = Bytes(0, _layout.HeaderSize),
            middle = Bytes(Count / 2, (int)(_layout.OffsetOf(Count / 2 + 1) - _layout.OffsetOf(Count / 2)));
        if (IsGeographic = _codec.IsGeographic(first))
            notes.Add(
                "The headers call the coordinates longitudes and latitudes, not lengths, so they are given as stored."
            );
        StartTime = _codec.Decode(first).Delay;
        // IBM floats keep their first hex digit above zero; IEEE ones, read as IBM, fail that one time in sixteen.
        var leads = middle
            .Skip(_layout.HeaderSize)
            .Chunk(4)
            .Where(word => Format == SampleFormat.Ibm && word.Count(b => b != 0) > 2)
            .Select(word => word[BigEndian ? 1 : 2])
            .ToArray();
        if (leads.Length > 100 && leads.Count(lead => lead < 16) > leads.Length / 40)
            notes.Add(
                "The samples are labelled IBM, but many are not normalized as IBM floats are. If they are IEEE, give --sample-format ieee."
            );
    }

    /// <summary>Where it is.</summary>
    public string Path { get; }

    /// <summary>The number of traces.</summary>
    public int Count => (int)_layout.Count;

    /// <summary>The number of samples in a trace.</summary>
    public int Samples => _layout.Samples;

    /// <summary>The sample interval in s; null if no header gives it.</summary>
    public double? Dt => _layout.Dt;

    /// <summary>The time of the first trace's first sample, in s.</summary>
    public double StartTime { get; }

    /// <summary>The times of the first trace's samples; or an error, if the interval is not known.</summary>
    public TimeAxis Time =>
        new(
            StartTime,
            Dt
                ?? throw new AvoException(
                    $"No header of {Path} gives the sample interval. Give it in seconds with --dt, or Dt in the options."
                ),
            Samples
        );

    /// <summary>How the samples are stored.</summary>
    public SampleFormat Format => _layout.Format;

    /// <summary>Whether the most significant byte comes first.</summary>
    public bool BigEndian => _layout.BigEndian;

    /// <summary>Whether the file's lengths are in feet. Headers are converted; raw fields are not.</summary>
    public bool Feet => _layout.Feet;

    /// <summary>Whether the coordinates are angles on the globe.</summary>
    public bool IsGeographic { get; }

    /// <summary>"SU", or "SEG-Y revision" and its number.</summary>
    public string Kind => _layout.IsSu ? "SU" : $"SEG-Y revision {_layout.Revision}";

    /// <summary>The text header and up to 100 extended ones, in lines of 80 characters.</summary>
    public string Text => _layout.Text;

    /// <summary>What was assumed, and what looks wrong.</summary>
    public IReadOnlyList<string> Notes { get; }

    string ITraceSource.Name => Path;

    string IIdentified.Identity => Files.Identity(Path) + PieceCodec.Fingerprint(_codec);

    /// <summary>Opens a file, finding its kind, byte order and layout.</summary>
    public static SeismicFile Open(string path, SeismicOptions? options = null)
    {
        var stream = Files.OpenRead(path);
        try
        {
            return new(stream, path, options ?? new());
        }
        catch
        {
            stream.Dispose();
            throw;
        }
    }

    /// <summary>Whether a file is binary, as seismic files are, and so not a log or a table.</summary>
    public static bool Recognises(string path)
    {
        using var stream = Files.OpenRead(path);
        byte[] head = new byte[4000];
        var start = head.AsSpan(0, stream.ReadAtLeast(head, head.Length, throwOnEndOfStream: false));
        return !Spreadsheet.Recognises(start)
                && start.TrimEnd((byte)0).IndexOf((ReadOnlySpan<byte>)[0, 0, 0, 0, 0, 0, 0, 0]) >= 0
            || System.IO.Path.GetExtension(path).ToLowerInvariant() is ".sgy" or ".segy" or ".su";
    }

    /// <summary>The header of one trace, counted from 0.</summary>
    public TraceHeader Header(int trace) => _codec.Decode(Bytes(trace, _layout.HeaderSize));

    /// <summary>The headers of so many traces, from the first given.</summary>
    public TraceHeader[] ReadHeaders(int first, int count) =>
        [.. Decoded(first, (int)Guard.Within(count, 0, Count, "The number of headers to read"))];

    /// <summary>Every header in turn, read as it is asked for.</summary>
    public IEnumerable<TraceHeader> Headers() => Decoded(0, Count);

    /// <summary>The integers that some fields hold in one trace, with no scalar applied.</summary>
    public int[] Fields(int trace, IReadOnlyList<HeaderField> fields)
    {
        byte[] bytes = Bytes(trace, 240);
        return [.. fields.Select(field => _codec.Locate(field)?.Read(bytes, BigEndian) ?? 0)];
    }

    /// <summary>Reads as many traces as there are headers to fill, from the first given, into the caller's buffers.</summary>
    public void Read(int first, Span<TraceHeader> headers, Span<float> samples)
    {
        Guard.Length(samples.Length, (long)headers.Length * Samples, "The buffer of samples");
        foreach (var (i, bytes) in Stored(first, headers.Length, withSamples: true).Index())
        {
            int stored = (bytes.Length - _layout.HeaderSize) / Format.Size();
            headers[i] = _codec.Decode(bytes.Span[.._layout.HeaderSize]);
            SampleDecoder.Decode(
                Format,
                BigEndian,
                bytes.Span[_layout.HeaderSize..],
                samples.Slice(i * Samples, stored)
            );
            samples.Slice(i * Samples + stored, Samples - stored).Clear();
        }
    }

    /// <summary>The given traces as a gather. If their delays differ, they are moved onto one time axis.</summary>
    public Gather Read(IReadOnlyList<int> traces)
    {
        var (time, headers) = (Time, new TraceHeader[traces.Count]);
        float[] samples = SampleBuffer.Allocate(Room(traces.Count, Samples));
        for (int i = 0, run; i < traces.Count; i += run)
        {
            for (run = 1; i + run < traces.Count && traces[i + run] == traces[i] + run; )
                run++;
            Read(traces[i], headers.AsSpan(i, run), samples.AsSpan(i * Samples, run * Samples));
        }
        var delays = headers
            .Where(header => !header.IsDead)
            .Select(header => header.Delay)
            .DefaultIfEmpty(StartTime)
            .ToArray();
        return delays.Min() == delays.Max()
            ? new(headers, time with { Start = delays[0] }, samples)
            : Aligned(new(headers, time, samples), delays.Min(), delays.Max());
    }

    /// <summary>All traces as one gather.</summary>
    public Gather ReadAll() => Read([.. Enumerable.Range(0, Count)]);

    /// <inheritdoc/>
    public void Dispose() => _stream.Dispose();

    /// <inheritdoc/>
    public override string ToString() =>
        WithNotes(
            Invariant(
                $"{Path}: {Kind}, {(BigEndian ? "big" : "little")}-endian {Format} samples; {Counted(Count, "trace")} × {(Dt is null ? Counted(Samples, "sample") : Time.ToString())}"
            ),
            Notes
        );

    /// <summary>A trace's standard header, big-endian, for a writer to carry over.</summary>
    internal byte[] RawHeader(int trace)
    {
        byte[] bytes = Bytes(trace, 240);
        if (!BigEndian)
            HeaderCodec.Swap(bytes);
        if (_layout.IsSu)
            bytes.AsSpan(180).Clear();
        return bytes;
    }

    /// <summary>For each of so many traces, one or two fields packed into a number that sorts as they do.</summary>
    internal long[] Keys(int first, int count, IReadOnlyList<HeaderField> fields)
    {
        HeaderField?[] located = [.. fields.Select(_codec.Locate)];
        return
        [
            .. Stored(first, count, withSamples: false)
                .Select(bytes =>
                    located.Aggregate(0L, (key, field) => (key << 32) + (field?.Read(bytes.Span, BigEndian) ?? 0))
                ),
        ];
    }

    private IEnumerable<TraceHeader> Decoded(int first, int count) =>
        Stored(first, count, withSamples: false).Select(bytes => _codec.Decode(bytes.Span));

    // The bytes of each trace in turn, or of its header alone. They hold only until the next is asked for.
    private IEnumerable<ReadOnlyMemory<byte>> Stored(int first, int count, bool withSamples)
    {
        Guard.Within(first, 0, Count - count, "The first trace to read");
        int perChunk =
            withSamples || _layout.TraceSize <= ShortTraceBytes ? (int)Math.Max(1, ChunkBytes / _layout.TraceSize) : 1;
        long EndOf(int trace) =>
            withSamples ? _layout.OffsetOf(trace + 1) : _layout.OffsetOf(trace) + _layout.HeaderSize;
        byte[] buffer = ArrayPool<byte>.Shared.Rent((int)(perChunk * _layout.TraceSize));
        for (int trace = first; trace < first + count; )
        {
            int end = Math.Min(trace + perChunk, first + count);
            long origin = _layout.OffsetOf(trace);
            Fill(buffer.AsSpan(0, (int)(EndOf(end - 1) - origin)), origin);
            for (; trace < end; trace++)
                yield return buffer.AsMemory((int)(_layout.OffsetOf(trace) - origin)..(int)(EndOf(trace) - origin));
        }
        ArrayPool<byte>.Shared.Return(buffer);
    }

    private Gather Aligned(Gather stored, double earliest, double latest)
    {
        double dt = stored.Time.Dt;
        var time = new TimeAxis(
            earliest,
            dt,
            (int)
                Guard.Within(
                    Samples + Math.Round((latest - earliest) / dt),
                    1,
                    20.0 * Samples + 1000,
                    "The number of samples that the traces' delays spread them over"
                )
        );
        var aligned = new Gather(
            [.. stored.Headers.Select(header => header with { Delay = earliest })],
            time,
            new float[Room(stored.Count, time.Count)]
        );
        foreach (var (i, header) in stored.Headers.Index().Where(trace => !trace.Item.IsDead))
        {
            double shift = (header.Delay - earliest) / dt;
            if (Math.Abs(shift - Math.Round(shift)) > 1e-3)
                throw new AvoException(
                    $"{Path}: traces of one gather start at {earliest} s and {header.Delay} s, which is not a whole number of samples apart. Resample them to one time axis."
                );
            stored.Trace(i).CopyTo(aligned.Trace(i)[(int)Math.Round(shift)..]);
        }
        return aligned;
    }

    private int Room(int traces, int samples) =>
        (long)traces * samples <= 1 << 30
            ? traces * samples
            : throw new AvoException(
                $"{Path}: {traces} traces of {samples} samples are more than one gather holds (4 GB). Read the file gather by gather, by a key that parts it."
            );

    private byte[] Bytes(int trace, int length)
    {
        byte[] bytes = new byte[length];
        Fill(bytes, _layout.OffsetOf((int)Guard.Within(trace, 0, Count - 1, "The index of the trace")));
        return bytes;
    }

    private void Fill(Span<byte> buffer, long position)
    {
        for (int read; !buffer.IsEmpty; buffer = buffer[read..], position += read)
        {
            if ((read = RandomAccess.Read(_handle, buffer, position)) == 0)
                throw new AvoException($"{Path} became shorter while it was being read.");
        }
    }
}
