using System.Buffers.Binary;
using System.Text;
using Avo.Core.Signal;
using Microsoft.Win32.SafeHandles;

namespace Avo.Formats;

/// <summary>Works out the layout of a SEG-Y or SU file. Headers can be wrong, so each claim is checked against the file's length.</summary>
internal sealed class LayoutFinder(SafeFileHandle file, string path, SeismicOptions options, List<string> notes)
{
    public const int TextSize = 3200,
        FileHeaderSize = 3600;
    private const int MostExtendedTexts = 10_000;
    private readonly long _length = RandomAccess.GetLength(file);
    private readonly byte[] _head = new byte[FileHeaderSize];
    private bool _bigEndian;

    public static Encoding Ebcdic { get; } = CodePagesEncodingProvider.Instance.GetEncoding(37) ?? Encoding.Latin1;

    public SeismicLayout Find()
    {
        RandomAccess.Read(file, _head, 0);
        bool namedSu = path.EndsWith(".su", StringComparison.OrdinalIgnoreCase);
        _bigEndian = _head[3224] == 0;
        bool coded = _length >= FileHeaderSize && Field(3225, 2) is > 0 and <= 16;
        var su = Su();
        bool surelySu = su is { IsWhole: true } && su.Repeats(file) && (namedSu || su.Count > 2 || !coded);
        var layout =
            surelySu || (namedSu && !coded) ? su
            : coded || (_length >= FileHeaderSize && options.SampleFormat != SampleFormat.Detect) ? SegY()
            : null;
        if (layout is null)
            throw new AvoException(
                $"{path} ({_length} bytes) is neither SEG-Y nor SU: "
                    + (
                        _length < FileHeaderSize
                            ? "it is shorter than a SEG-Y header"
                            : $"its sample format code is {Field(3225, 2)}, not 1 to 16"
                    )
                    + ", and it does not divide into SU traces. If only that code is wrong, give --sample-format."
            );
        if (layout.Offsets is not null)
            notes.Add(
                Invariant(
                    $"The traces differ in length; shorter ones are padded with zeros to {layout.Samples} samples."
                )
            );
        CheckCount(layout);
        return WithInterval(layout) with { Feet = options.Feet ?? layout.Feet };
    }

    private long Field(int position, int size)
    {
        ulong bits = 0;
        for (int i = 0; i < size; i++)
            bits = bits << 8 | _head[position - 1 + (_bigEndian ? i : size - 1 - i)];
        return (long)bits;
    }

    private SeismicLayout? Su()
    {
        var orders = Enumerable
            .Range(0, 2)
            .Select(order => new SeismicLayout(
                IsSu: true,
                BigEndian: order == 1,
                SampleFormat.Ieee,
                0,
                _length,
                240,
                0
            ))
            .Select(layout => layout with { Samples = layout.Peek(file, 0, HeaderField.Samples) })
            .Where(layout => layout.Samples > 0);
        // A count such as 1028 reads the same both ways. Real header values are small, so the order that makes them so wins.
        double Size(SeismicLayout layout) =>
            HeaderField
                .Standard.Take(10)
                .Prepend(HeaderField.Sequence)
                .Sum(field => Math.Log(1 + Math.Abs((double)field.Read(_head, layout.BigEndian))))
            + (layout.Peek(file, 0, HeaderField.Interval) % 25 == 0 ? 0 : 5);
        var best = orders
            .OrderByDescending(layout => (layout.Count > 0 && layout.Repeats(file), layout.IsWhole))
            .ThenBy(Size)
            .FirstOrDefault();
        return best is null || best.Repeats(file) && best.IsWhole ? best : best.WithOwnLengths(file) ?? best;
    }

    private SeismicLayout SegY()
    {
        var format = options.SampleFormat == SampleFormat.Detect ? (SampleFormat)Field(3225, 2) : options.SampleFormat;
        if (!Enum.IsDefined(format))
            throw new AvoException(
                $"{path} has the sample format code {(int)format}, which is obsolete or unassigned. If the code is wrong, give --sample-format."
            );
        if (BinaryPrimitives.ReadInt32BigEndian(_head.AsSpan(3296)) == 0x02010403)
            throw new AvoException(
                $"{path} has its bytes swapped in pairs, which we do not read. Convert it to big-endian or little-endian."
            );
        _bigEndian = Field(3225, 2) is > 0 and <= 16 ? _bigEndian : true;
        // Some writers store the revision as one little-endian number, or as a plain 1.
        int revision =
            _head[3500] is > 0 and <= 2 ? _head[3500]
            : _head[3500] == 0 && _head[3501] <= 2 ? _head[3501]
            : 0;
        long Since2(int position, int size) => revision >= 2 ? Field(position, size) : 0;

        // The count of extra trace headers has four bytes in revision 2.0 and two in 2.1.
        int headerSize =
            240
            * (
                1
                + (int)(
                    Since2(3507, 2) > 0 ? Since2(3507, 2)
                    : _head[3501] == 0 ? Since2(3509, 2)
                    : 0
                )
            );
        long start =
            Since2(3521, 8) is var given and >= FileHeaderSize && given <= _length
                ? given
                : FileHeaderSize + TextSize * ExtendedTexts();
        long end = _length - TextSize * Math.Max((int)Since2(3529, 4), 0L);
        var candidates = (
            from at in new[] { start, FileHeaderSize }.Distinct()
            let empty = new SeismicLayout(IsSu: false, _bigEndian, format, at, end, headerSize, 0)
            from samples in new[]
            {
                Since2(3269, 4),
                Field(3221, 2),
                empty.Peek(file, at, HeaderField.Samples),
            }.Distinct()
            where samples is > 0 and <= TimeAxis.MaxSamples && at <= end
            select empty with
            {
                Samples = (int)samples,
            }
        ).ToList();
        if (candidates.Count == 0)
            throw new AvoException(
                $"{path}: neither the binary header nor the first trace gives a number of samples from 1 to {TimeAxis.MaxSamples}, or the file ends before its traces start."
            );
        var layout = candidates.Find(c => c.IsWhole && c.Repeats(file))
            ?? candidates[0].WithOwnLengths(file)
            ?? candidates.Find(c => c.IsWhole)
            ?? candidates.Find(c => c.Count > 1 && c.Repeats(file))
            ?? candidates[0];

        if (
            layout.Offsets is null
            && layout.Peek(file, layout.Start, HeaderField.Samples) is var claimed and > 0
            && claimed != (ushort)Field(3221, 2)
        )
            notes.Add(
                Invariant(
                    $"The binary header gives {Field(3221, 2)} samples and the first trace's header {claimed}; the file's length fits {layout.Samples}."
                )
            );
        if (layout.Start != start)
            notes.Add("The binary header counts extended text headers that the file does not have.");
        if (Since2(3513, 8) is var promised and > 0 && promised != layout.Count)
            notes.Add(Invariant($"The binary header promises {promised} traces, but the file holds {layout.Count}."));
        double extended = BitConverter.Int64BitsToDouble(Since2(3273, 8)),
            microseconds = extended is > 1e-6 and < 1e9 ? extended : Field(3217, 2);
        return layout with
        {
            Text = Texts(layout.Start),
            Revision = Invariant($"{revision}"),
            Dt = microseconds > 0 ? microseconds / 1e6 : null,
            Feet = Field(3255, 2) == 2,
        };
    }

    private long ExtendedTexts()
    {
        int count = (short)Field(3505, 2);
        for (int i = 1; count == -1 && i <= MostExtendedTexts && FileHeaderSize + (long)i * TextSize <= _length; i++)
        {
            if (
                Table.Key(TextAt(FileHeaderSize + (i - 1L) * TextSize)).Contains("segendtext", StringComparison.Ordinal)
            )
                return i;
        }
        return Math.Max(count, 0);
    }

    private string Texts(long start) =>
        string.Join(
            '\n',
            Enumerable
                .Range(0, (int)Math.Min((start - FileHeaderSize) / TextSize, 100))
                .Select(i => TextAt(FileHeaderSize + (long)i * TextSize))
                .Prepend(TextAt(0))
        );

    private string TextAt(long position)
    {
        byte[] bytes = new byte[TextSize];
        RandomAccess.Read(file, bytes, position);
        string text = new[] { Encoding.Latin1, Ebcdic }
            .Select(encoding => encoding.GetString(bytes))
            .MaxBy(candidate => candidate.Count(c => char.IsAsciiLetterOrDigit(c) || c == ' '))
            ?? "";
        return string.Join('\n', text.Chunk(80).Select(line => Printable(new string(line)).TrimEnd())).TrimEnd();
    }

    private void CheckCount(SeismicLayout layout)
    {
        if (layout.Count > SeismicLayout.MaxTraces)
            throw new AvoException(
                $"{path} has {layout.Count} traces; the limit is {SeismicLayout.MaxTraces}. Split it."
            );
        if (layout.IsWhole)
            return;
        string found = Invariant(
            $"{path} ends {layout.TraceSize - (layout.End - layout.Start) % layout.TraceSize} bytes short of the end of trace {layout.Count + 1} (each has {layout.Samples} samples, in {layout.TraceSize} bytes)."
        );
        if (!options.AllowPartial || layout.Count == 0)
            throw new AvoException(
                found
                    + " It may have been cut."
                    + (
                        layout.Count > 0
                            ? Invariant(
                                $" To read the {layout.Count} whole traces, give --allow-partial, or AllowPartial in the options."
                            )
                            : ""
                    )
            );
        notes.Add(found + " That trace was left out.");
    }

    private SeismicLayout WithInterval(SeismicLayout layout)
    {
        if (options.Dt is { } given)
            return layout with { Dt = Core.Numerics.Guard.Positive(given, "The sample interval", "s") };
        double? own = layout.Peek(file, layout.Start, HeaderField.Interval) is var microseconds and > 0
            ? microseconds / 1e6
            : null;
        if (Math.Abs(layout.Dt - own ?? 0) >= 1e-6)
            notes.Add(
                Invariant(
                    $"The binary header gives a sample interval of {layout.Dt} s and the first trace {own} s. The first was used; if it is wrong, give --dt."
                )
            );
        if ((layout.Dt ?? own) is null)
            notes.Add("No header gives the sample interval. Give it in seconds with --dt, or Dt in the options.");
        return layout with { Dt = layout.Dt ?? own };
    }
}
