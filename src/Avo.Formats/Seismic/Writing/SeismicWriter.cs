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
    private const double WholeMicrosecondsTolerance = 1e-3;

    // Sample intervals whose ratio is this near one differ only by rounding.
    private const double SameIntervalTolerance = 1e-9;

    // Where SU keeps the step of an axis that is not time.
    private const int SuStepAt = 181;

    private readonly Stream _stream;
    private readonly bool _su;
    private readonly bool _bigEndian;
    private readonly bool _feet;
    private readonly WrittenTraces _written = new();

    // The big-endian SEG-Y header of the trace that is being written; and that trace as the file will have it.
    private readonly byte[] _header = new byte[Segy.TraceHeaderSize];
    private readonly byte[] _trace;

    // Made for the first trace, whose unit of length becomes the file's.
    private HeaderEncoder? _encoder;

    private SeismicWriter(Stream stream, bool su, TimeAxis time, bool bigEndian, bool feet)
    {
        CheckSampling(time, su);

        _stream = stream;
        _su = su;
        _bigEndian = bigEndian;
        _feet = feet;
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
    /// <param name="feet">Whether the file's lengths are in feet, whatever its first trace was read in.</param>
    public static void Write(
        string path,
        TimeAxis time,
        string text,
        Action<SeismicWriter> addTraces,
        bool feet = false
    ) => WriteInOrder(path, time, text, addTraces, bigEndian: !Segy.IsNamedSu(path), feet);

    /// <summary>
    /// Writes a file whole or not at all, big-endian even if it is SU. That is the order of Seismic Unix when it is
    /// built with XDR, as it usually is.
    /// </summary>
    public static void WriteBigEndian(string path, TimeAxis time, string text, Action<SeismicWriter> addTraces) =>
        WriteInOrder(path, time, text, addTraces, bigEndian: true, feet: false);

    /// <summary>Writes several files side by side, each whole or not at all.</summary>
    /// <param name="paths">Where to write them.</param>
    /// <param name="time">The times of every trace's samples.</param>
    /// <param name="text">What the text header says, for each path.</param>
    /// <param name="addTraces">Adds the traces, given a writer for each path.</param>
    /// <param name="feet">Whether the file's lengths are in feet, whatever its first trace was read in.</param>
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

    /// <summary>
    /// Refuses times that a SEG-Y file cannot hold, so that this is known before the traces are made.
    /// </summary>
    public static void CheckTimes(TimeAxis time)
    {
        CheckSampling(time, su: false);
        new HeaderEncoder(su: false, feet: false).Encode(new() { Delay = time.Start }, new byte[Segy.TraceHeaderSize]);
    }

    /// <summary>Refuses a step in depth, in m, that a SEG-Y file cannot hold.</summary>
    public static void CheckDepthStep(double step)
    {
        double millimetres = 1000 * step;
        if (!IsWholeInterval(millimetres) || Math.Round(millimetres) > short.MaxValue)
        {
            throw new AvoException(
                $"A depth step of {step:G9} m does not fit the header field for the sample interval (bytes 117–118), "
                    + $"which holds whole millimetres from 0.001 to 32.767 m."
            );
        }
    }

    /// <summary>
    /// Adds a gather's traces. Lengths keep up to four decimals, and stay in feet if the file's first trace was read in
    /// feet. A value that its field cannot keep is refused by name.
    /// </summary>
    public void Add(Gather gather)
    {
        if (gather.Time.Count != Time.Count || Math.Abs(gather.Time.Dt / Time.Dt - 1) > SameIntervalTolerance)
            throw new AvoException($"A gather has {gather.Time}, but the file being written has {Time}.");

        for (int i = 0; i < gather.Count; i++)
        {
            _header.AsSpan().Clear();
            WriteTrace(gather.Headers[i] with { Delay = gather.Time.Start }, gather.Trace(i));
        }
    }

    /// <summary>
    /// Adds a trace with every header byte of a trace in another file, except its offset, its kind, its weight and its
    /// time axis. Fields that were read from other bytes go to the standard ones too. The start time is in s.
    /// </summary>
    public void AddLike(SeismicFile source, int trace, ReadOnlySpan<float> samples, double startTime) =>
        AddLike(source, trace, source.Header(trace) with { Delay = startTime }, samples);

    /// <summary>
    /// Adds a live trace at zero offset, with a header written over the bytes of one in another file.
    /// </summary>
    internal void AddLike(SeismicFile source, int trace, TraceHeader header, ReadOnlySpan<float> samples)
    {
        source.RawHeader(trace).CopyTo(_header, 0);
        WriteTrace(header with { Offset = 0, IsDead = false, Code = 0 }, samples);
    }

    private static void WriteInOrder(
        string path,
        TimeAxis time,
        string text,
        Action<SeismicWriter> addTraces,
        bool bigEndian,
        bool feet
    )
    {
        Files.Write(path, stream =>
        {
            var writer = new SeismicWriter(stream, Segy.IsNamedSu(path), time, bigEndian, feet);
            if (writer._su)
            {
                addTraces(writer);
                return;
            }

            // The file header describes the traces, so it is filled in after them.
            stream.Write(new byte[Segy.FileHeaderSize]);
            addTraces(writer);
            stream.Position = 0;
            stream.Write(writer.FileHeader(text));
        });
    }

    private static bool IsWholeInterval(double steps) =>
        Math.Abs(steps - Math.Round(steps)) <= WholeMicrosecondsTolerance && Math.Round(steps) >= 1;

    // SU's interval is unsigned. That of SEG-Y revision 1 is signed, and other programs read it so.
    private static void CheckSampling(TimeAxis time, bool su)
    {
        double microseconds = time.Dt * Segy.MicrosecondsPerSecond;
        int most = su ? ushort.MaxValue : short.MaxValue;
        if (!IsWholeInterval(microseconds) || Math.Round(microseconds) > most)
        {
            throw new AvoException(
                $"The value {microseconds:G12} does not fit the header field {HeaderField.Interval.Name} "
                    + $"({HeaderField.Interval.Bytes}), which holds whole numbers from 1 to {most}."
            );
        }
        Guard.Within(time.Count, 1, ushort.MaxValue, "The number of samples in a trace that is written");
    }

    private byte[] FileHeader(string text)
    {
        bool feet = _encoder?.Feet ?? _feet;
        byte[] header = new byte[Segy.FileHeaderSize];
        TextHeader.Write(header, text, _written.Description(Time, feet));
        BinaryHeader.Write(header, Time, feet, _written);
        return header;
    }

    private void WriteTrace(in TraceHeader header, ReadOnlySpan<float> samples)
    {
        Guard.Length(samples.Length, Time.Count, "A trace");
        _written.Add(header);

        // SU cannot mark feet, so it is in metres unless the caller asks.
        _encoder ??= new(_su, _feet || (header.WasInFeet && !_su));
        _encoder.Encode(header, _header);
        HeaderField.Sequence.Write(_header, _written.Count);
        HeaderField.Samples.Write(_header, Time.Count);
        HeaderField.Interval.Write(_header, Time.Dt * Segy.MicrosecondsPerSecond);

        _header.CopyTo(_trace, 0);
        if (!_bigEndian)
            HeaderEncoder.SwapByteOrder(_trace);
        if (_su)
            SpareBytes.WriteBin(_header, _trace, _bigEndian);
        if (_su && header.IsDepth)
            WriteFloats([(float)(Segy.MillisecondsPerSecond * Time.Dt)], _trace.AsSpan(SuStepAt - 1, sizeof(float)));
        _written.HasFractions |= SpareBytes.WriteFraction(_trace, _encoder.OffsetOf(header), _bigEndian);

        WriteFloats(samples, _trace.AsSpan(Segy.TraceHeaderSize));
        _stream.Write(_trace);
    }

    private void WriteFloats(ReadOnlySpan<float> values, Span<byte> bytes)
    {
        Span<int> words = MemoryMarshal.Cast<byte, int>(bytes);
        MemoryMarshal.Cast<float, int>(values).CopyTo(words);
        if (_bigEndian == BitConverter.IsLittleEndian)
            BinaryPrimitives.ReverseEndianness(words, words);
    }
}
