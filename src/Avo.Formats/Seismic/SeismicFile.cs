using System.Buffers;
using System.Numerics.Tensors;
using Avo.Core.Numerics;
using Avo.Core.Signal;
using Microsoft.Win32.SafeHandles;

namespace Avo.Formats;

/// <summary>
/// An open SEG-Y or SU file. Traces are read on demand, from any thread, so memory does not follow the file's size.
/// </summary>
public sealed class SeismicFile : ITraceSource, IIdentified, IDisposable, IPrintable
{
    // Neighbouring traces are read together, up to this size, to save system calls.
    private const int ChunkBytes = 1 << 18;

    // The samples of so many live traces are checked for their format, and at most so many bytes of each.
    private const int TracesChecked = 8;
    private const int BytesChecked = 1 << 16;

    // Up to this size, reading a trace's samples costs less than a system call to skip them.
    private const int ShortTraceBytes = 8192;

    private readonly FileStream _stream;

    // Asking the stream for its handle costs a system call each time.
    private readonly SafeFileHandle _handle;
    private readonly SeismicLayout _layout;
    private readonly HeaderCodec _codec;

    private SeismicFile(FileStream stream, string path, SeismicOptions options)
    {
        Files.RequireSeekable(stream, path);
        _stream = stream;
        _handle = stream.SafeFileHandle;
        Path = path;

        List<string> notes = [];
        (_layout, var sample) = new LayoutFinder(_handle, path, options, notes).Find();
        _codec = new(_layout, new FieldFinder(_layout, sample, notes).Find(options.Fields));
        LinesWereGiven = options.Fields.Any(field => field.Name == HeaderField.Inline.Name);

        FirstLive = _codec.Decode(sample.Live[0].Bytes);
        LastLive = _codec.Decode(sample.Live[^1].Bytes);
        notes.AddRange(new ContentNotes(_layout, sample, _codec).All());
        notes.AddRange(NotesOnSamples(sample));
        Notes = notes;
    }

    /// <summary>The path that the file was opened by.</summary>
    public string Path { get; }

    /// <summary>The number of traces.</summary>
    public int Count => (int)_layout.Count;

    /// <summary>The number of samples in a trace.</summary>
    public int Samples => _layout.Samples;

    /// <summary>The sample interval in s; null if no header gives it.</summary>
    public double? Dt => _layout.Dt;

    /// <summary>The time of the first live trace's first sample, in s.</summary>
    public double StartTime => FirstLive.Delay;

    /// <summary>The times of the first live trace's samples; or an error, if the interval is not known.</summary>
    public TimeAxis Time
    {
        get
        {
            if (Dt is { } dt)
                return new(StartTime, dt, Samples);
            throw new AvoException(
                $"No header of {Path} gives the sample interval. Give it in seconds with --dt, or Dt in the options."
            );
        }
    }

    /// <summary>How the samples are stored.</summary>
    public SampleFormat Format => _layout.Format;

    /// <summary>Whether the most significant byte comes first.</summary>
    public bool BigEndian => _layout.BigEndian;

    /// <summary>Whether the file's lengths are in feet. Headers are converted; raw fields are not.</summary>
    public bool Feet => _layout.Feet;

    /// <summary>Whether the coordinates are angles on the globe.</summary>
    public bool IsGeographic => FirstLive.CoordinateUnit != CoordinateUnit.Length;

    /// <summary>"SU", or "SEG-Y revision" and its number.</summary>
    public string Kind => _layout.IsSu ? "SU" : $"SEG-Y revision {_layout.Revision}";

    /// <summary>The text header and up to 100 extended ones, in lines of 80 characters.</summary>
    public string Text => _layout.Text;

    /// <summary>What was assumed, and what looks wrong.</summary>
    public IReadOnlyList<string> Notes { get; }

    /// <summary>The header of a live trace at or near the start of the file.</summary>
    internal TraceHeader FirstLive { get; }

    /// <summary>The header of a live trace at or near its end.</summary>
    internal TraceHeader LastLive { get; }

    /// <summary>Whether the options say where the inline is, or that there is none.</summary>
    internal bool LinesWereGiven { get; }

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
        // Enough to reach past the file header of SEG-Y into its first trace.
        const int BytesLookedAt = 4000;

        using var stream = Files.OpenRead(path);
        byte[] buffer = new byte[BytesLookedAt];
        int read = stream.ReadAtLeast(buffer, buffer.Length, throwOnEndOfStream: false);
        var head = buffer.AsSpan(0, read);

        // Unused header fields make runs of zeros, which text has only as padding at its end.
        ReadOnlySpan<byte> runOfZeros = [0, 0, 0, 0, 0, 0, 0, 0];
        bool isBinary = head.TrimEnd((byte)0).IndexOf(runOfZeros) >= 0;
        bool namedSeismic = System.IO.Path.GetExtension(path).ToLowerInvariant() is ".sgy" or ".segy" or ".su";
        return namedSeismic || (isBinary && !Spreadsheet.Recognises(head));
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
        byte[] bytes = Bytes(trace, Segy.TraceHeaderSize);
        return [.. fields.Select(field => _codec.Locate(field)?.Read(bytes, BigEndian) ?? 0)];
    }

    /// <summary>Fills the caller's buffers with one trace for each header, from the first trace given.</summary>
    public void Read(int first, Span<TraceHeader> headers, Span<float> samples)
    {
        Guard.Length(samples.Length, (long)headers.Length * Samples, "The buffer of samples");
        foreach (var (i, bytes) in Stored(first, headers.Length, withSamples: true).Index())
        {
            headers[i] = _codec.Decode(bytes.Span[.._layout.HeaderSize]);

            // A trace that is shorter than the longest is padded with zeros.
            var sampleBytes = bytes.Span[_layout.HeaderSize..];
            int stored = sampleBytes.Length / Format.Size();
            var trace = samples.Slice(i * Samples, Samples);
            SampleDecoder.Decode(Format, BigEndian, sampleBytes, trace[..stored]);
            trace[stored..].Clear();

            float weight = _codec.WeightOf(bytes.Span);
            if (weight != 1)
                TensorPrimitives.Multiply(trace, weight, trace);
        }
    }

    /// <summary>The given traces as a gather. If their delays differ, they are moved onto one time axis.</summary>
    public Gather Read(IReadOnlyList<int> traces)
    {
        var time = Time;
        var headers = new TraceHeader[traces.Count];
        float[] samples = SampleBuffer.Allocate(SampleBuffer.CheckedCount(Path, traces.Count, Samples));
        int done = 0;
        while (done < traces.Count)
        {
            int run = CountConsecutive(traces, done);
            Read(traces[done], headers.AsSpan(done, run), samples.AsSpan(done * Samples, run * Samples));
            done += run;
        }

        var live = headers.Where(header => !header.IsDead);
        double[] delays = [.. live.Select(header => header.Delay).DefaultIfEmpty(StartTime)];
        var notes = NotesWith(hasAuxiliary: Array.Exists(headers, header => TraceKind.IsAuxiliary(header.Code)));
        if (delays.Min() == delays.Max())
            return new(headers, time with { Start = delays[0] }, samples) { Notes = notes };
        return TraceAlignment.Align(new(headers, time, samples) { Notes = notes }, delays.Min(), delays.Max(), Path);
    }

    /// <summary>All traces as one gather.</summary>
    public Gather ReadAll() => Read([.. Enumerable.Range(0, Count)]);

    /// <inheritdoc/>
    public void Dispose() => _stream.Dispose();

    /// <inheritdoc/>
    public override string ToString()
    {
        string storage = $"{(BigEndian ? "big" : "little")}-endian {Format} samples";
        string axis = Dt is null ? Counted(Samples, "sample") : Time.ToString();
        return WithNotes($"{Path}: {Kind}, {storage}; {Counted(Count, "trace")} × {axis}", Notes);
    }

    /// <summary>A trace's standard header, big-endian, for a writer to carry over.</summary>
    internal byte[] RawHeader(int trace)
    {
        byte[] bytes = StoredHeader(trace);
        SpareBytes.ClearFraction(bytes, BigEndian);
        if (!BigEndian)
            HeaderEncoder.SwapByteOrder(bytes);
        if (_layout.IsSu)
            bytes.AsSpan(Segy.LastByteSharedWithSu).Clear();
        return bytes;
    }

    /// <summary>A trace's standard header as the file has it.</summary>
    internal byte[] StoredHeader(int trace) => Bytes(trace, Segy.TraceHeaderSize);

    /// <summary>A trace's offset in the file's own unit, which for an angle is the degree.</summary>
    internal double StoredOffset(int trace) => _codec.StoredOffset(Bytes(trace, _layout.HeaderSize));

    /// <summary>For each of so many traces, the values of one or two fields, and the code of its kind.</summary>
    internal (GatherKey Key, int Kind)[] Keys(int first, int count, IReadOnlyList<HeaderField> fields)
    {
        var major = _codec.KeyOf(fields[0]);
        var minor = fields.Count > 1 ? _codec.KeyOf(fields[1]) : _ => 0;
        var keys = new (GatherKey, int)[count];
        foreach (var (i, bytes) in Stored(first, count, withSamples: false).Index())
            keys[i] = (new(major(bytes.Span), minor(bytes.Span)), _codec.KindOf(bytes.Span));
        return keys;
    }

    /// <summary>The file's notes, and that on auxiliary traces if some were met that its opening missed.</summary>
    internal IReadOnlyList<string> NotesWith(bool hasAuxiliary) =>
        hasAuxiliary ? [.. Notes.Union([ContentNotes.Auxiliary], StringComparer.Ordinal)] : Notes;

    /// <summary>How many traces of a list, from a place in it, follow one another in the file.</summary>
    private static int CountConsecutive(IReadOnlyList<int> traces, int from)
    {
        int count = 1;
        while (from + count < traces.Count && traces[from + count] == traces[from] + count)
            count++;
        return count;
    }

    private IEnumerable<string> NotesOnSamples(HeaderSample sample)
    {
        if (Format != SampleFormat.Ibm)
            yield break;

        // A trace can be all zeros without being marked as dead.
        var spread = sample.Live.OrderBy(trace => trace.Number % TracesChecked);
        var filled = spread
            .Select(trace => SampleBytes(trace.Number))
            .Where(bytes => bytes.AsSpan().ContainsAnyExcept((byte)0));
        byte[] joined = [.. filled.Take(TracesChecked).SelectMany(bytes => bytes)];
        if (SampleDecoder.AreUnlikeIbm(joined, BigEndian))
        {
            yield return "The samples are labelled IBM, but many are not normalized as IBM floats are. "
                + "If they are IEEE, give --sample-format ieee.";
        }
    }

    private IEnumerable<TraceHeader> Decoded(int first, int count) =>
        Stored(first, count, withSamples: false).Select(bytes => _codec.Decode(bytes.Span));

    // The bytes of each trace in turn, or of its header alone. They hold only until the next is asked for.
    private IEnumerable<ReadOnlyMemory<byte>> Stored(int first, int count, bool withSamples)
    {
        Guard.Within(first, 0, Count - count, "The first trace to read");
        bool readInChunks = withSamples || _layout.TraceSize <= ShortTraceBytes;
        int perChunk = readInChunks ? (int)Math.Max(1, ChunkBytes / _layout.TraceSize) : 1;
        long EndOf(int trace) =>
            withSamples ? _layout.OffsetOf(trace + 1) : _layout.OffsetOf(trace) + _layout.HeaderSize;

        byte[] buffer = ArrayPool<byte>.Shared.Rent((int)(perChunk * _layout.TraceSize));
        for (int chunkStart = first; chunkStart < first + count; chunkStart += perChunk)
        {
            int chunkEnd = Math.Min(chunkStart + perChunk, first + count);
            long origin = _layout.OffsetOf(chunkStart);
            Fill(buffer.AsSpan(0, (int)(EndOf(chunkEnd - 1) - origin)), origin);

            for (int trace = chunkStart; trace < chunkEnd; trace++)
            {
                int start = (int)(_layout.OffsetOf(trace) - origin);
                int end = (int)(EndOf(trace) - origin);
                yield return buffer.AsMemory(start..end);
            }
        }
        ArrayPool<byte>.Shared.Return(buffer);
    }

    private byte[] SampleBytes(int trace)
    {
        long length = _layout.OffsetOf(trace + 1) - _layout.OffsetOf(trace);
        return Bytes(trace, (int)Math.Min(length, _layout.HeaderSize + BytesChecked))[_layout.HeaderSize..];
    }

    /// <summary>So many bytes from the start of a trace.</summary>
    private byte[] Bytes(int trace, int length)
    {
        Guard.Within(trace, 0, Count - 1, "The index of the trace");
        byte[] bytes = new byte[length];
        Fill(bytes, _layout.OffsetOf(trace));
        return bytes;
    }

    private void Fill(Span<byte> buffer, long position)
    {
        while (!buffer.IsEmpty)
        {
            int read = RandomAccess.Read(_handle, buffer, position);
            if (read == 0)
                throw new AvoException($"{Path} became shorter while it was being read.");
            buffer = buffer[read..];
            position += read;
        }
    }
}
