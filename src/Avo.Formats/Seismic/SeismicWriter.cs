using System.Buffers.Binary;
using System.Runtime.InteropServices;
using Avo.Core.Numerics;
using Avo.Core.Signal;

namespace Avo.Formats;

/// <summary>Writes IEEE samples as big-endian SEG-Y revision 1, or as little-endian SU if the path ends in .su.</summary>
public sealed class SeismicWriter
{
    private readonly Stream _stream;
    private readonly bool _su;
    private readonly byte[] _trace;
    private int _written;

    private SeismicWriter(Stream stream, bool su, TimeAxis time)
    {
        if (Math.Abs(time.Dt * 1e6 - Math.Round(time.Dt * 1e6)) > 1e-3 || time.Dt < 1e-6)
            throw new AvoException(
                $"The value {time.Dt * 1e6} does not fit the header field {HeaderField.Interval.Name}, which holds whole numbers above zero."
            );
        (_stream, _su, Time, _trace) = (
            stream,
            su,
            time,
            new byte[240 + 4 * (int)Guard.Within(time.Count, 1, TimeAxis.MaxSamples, "The number of samples")]
        );
    }

    /// <summary>The times of every trace's samples.</summary>
    public TimeAxis Time { get; }

    /// <summary>Writes a file whole or not at all: the action adds its traces. Feet marks raw headers that are carried over in feet.</summary>
    public static void Write(
        string path,
        TimeAxis time,
        string text,
        Action<SeismicWriter> addTraces,
        bool feet = false
    ) => Files.Write(path, stream =>
        {
            var writer = new SeismicWriter(stream, path.EndsWith(".su", StringComparison.OrdinalIgnoreCase), time);
            if (!writer._su)
                stream.Write(FileHeader(time, text, feet));
            addTraces(writer);
        });

    /// <summary>Writes several files side by side in the same way, each under the text that a function gives for its path.</summary>
    public static void Write(
        IReadOnlyList<string> paths,
        TimeAxis time,
        Func<string, string> text,
        Action<IReadOnlyList<SeismicWriter>> addTraces,
        bool feet = false
    )
    {
        void Open(SeismicWriter[] open)
        {
            if (open.Length == paths.Count)
                addTraces(open);
            else
                Write(paths[open.Length], time, text(paths[open.Length]), writer => Open([.. open, writer]), feet);
        }
        Open([]);
    }

    /// <summary>Adds the traces of a gather. Offsets are rounded to metres; coordinates keep up to four decimals.</summary>
    public void Add(Gather gather)
    {
        if (gather.Time.Count != Time.Count || Math.Abs(gather.Time.Dt / Time.Dt - 1) > 1e-9)
            throw new AvoException($"A gather has {gather.Time}, but the file being written has {Time}.");
        for (int i = 0; i < gather.Count; i++)
        {
            _trace.AsSpan(0, 240).Clear();
            HeaderCodec.Encode(gather.Headers[i] with { Delay = gather.Time.Start }, _trace, _su);
            Finish(gather.Trace(i));
        }
    }

    /// <summary>Adds a trace with every header byte of a trace in another file, except its offset, its mark as dead and its time axis.</summary>
    public void AddLike(SeismicFile source, int trace, ReadOnlySpan<float> samples, double startTime)
    {
        source.RawHeader(trace).CopyTo(_trace, 0);
        HeaderField.Parse("offset").Write(_trace, 0);
        HeaderField.Kind.Write(_trace, 1);
        HeaderCodec.SetDelay(_trace, startTime, _su);
        Finish(samples);
    }

    private static byte[] FileHeader(TimeAxis time, string text, bool feet)
    {
        string[] lines =
        [
            .. Printable(text)
                .Split('\n')
                .SelectMany(line => line.Chunk(76).DefaultIfEmpty([]).Select(part => new string(part)))
                .Concat(Enumerable.Repeat("", 38))
                .Take(38),
            "SEG Y REV1",
            "END TEXTUAL HEADER",
        ];
        byte[] header = new byte[LayoutFinder.FileHeaderSize];
        foreach (var (i, line) in lines.Index())
            LayoutFinder.Ebcdic.GetBytes(Invariant($"C{i + 1:00} {line}").PadRight(80), header.AsSpan(80 * i));
        (HeaderField.Interval with { Position = 3217 }).Write(header, time.Dt * 1e6, unsigned: true);
        (HeaderField.Samples with { Position = 3221 }).Write(header, time.Count, unsigned: true);
        // The format code, the unit of length, revision 1.0, and traces of one length.
        (header[3225], header[3255], header[3500], header[3503]) = (
            (byte)SampleFormat.Ieee,
            (byte)(feet ? 2 : 1),
            1,
            1
        );
        return header;
    }

    private void Finish(ReadOnlySpan<float> samples)
    {
        Guard.Length(samples.Length, Time.Count, "A trace");
        HeaderField.Sequence.Write(_trace, ++_written);
        HeaderField.Samples.Write(_trace, Time.Count, unsigned: true);
        HeaderField.Interval.Write(_trace, Time.Dt * 1e6, unsigned: true);
        if (_su)
            HeaderCodec.Swap(_trace);
        Span<int> words = MemoryMarshal.Cast<byte, int>(_trace.AsSpan(240));
        MemoryMarshal.Cast<float, int>(samples).CopyTo(words);
        if (_su != BitConverter.IsLittleEndian)
            BinaryPrimitives.ReverseEndianness(words, words);
        _stream.Write(_trace);
    }
}
