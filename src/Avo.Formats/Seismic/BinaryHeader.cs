using System.Buffers.Binary;
using Avo.Core.Signal;

namespace Avo.Formats;

/// <summary>What the binary header of a SEG-Y file claims. A field that its revision lacks reads as zero.</summary>
/// <param name="Bytes">The first 3600 bytes of the file.</param>
/// <param name="BigEndian">The byte order in which they are read.</param>
internal sealed record BinaryHeader(byte[] Bytes, bool BigEndian)
{
    // The first byte of each field, counted from 1 at the start of the file as the standard does.
    private const int EnsembleTracesAt = 3213;
    private const int IntervalAt = 3217;
    private const int SamplesAt = 3221;
    private const int FormatCodeAt = 3225;
    private const int FoldAt = 3227;
    private const int SortingAt = 3229;
    private const int LengthUnitAt = 3255;
    private const int PolarityAt = 3257;
    private const int ExtendedSamplesAt = 3269;
    private const int ExtendedIntervalAt = 3273;
    private const int ByteOrderMarkAt = 3297;
    private const int MajorRevisionAt = 3501;
    private const int MinorRevisionAt = 3502;
    private const int FixedLengthFlagAt = 3503;
    private const int ExtendedTextCountAt = 3505;
    private const int ExtraTraceHeadersAt = 3507;
    private const int TraceCountAt = 3513;
    private const int FirstTraceOffsetAt = 3521;
    private const int TrailerCountAt = 3529;

    private const int MetresCode = 1;
    private const int FeetCode = 2;
    private const int PositivePressureCode = 2;
    private const int LastFormatCode = (int)SampleFormat.Unsigned8;
    private const int LatestRevision = 2;

    // The byte order mark is 0x01020304. This is how it reads when the bytes are swapped in pairs.
    private const int PairSwappedMark = 0x02010403;

    // An extended interval outside this range, in µs, is taken to be unset or stray bytes.
    private const double LeastExtendedInterval = 1e-6;
    private const double MostExtendedInterval = 1e9;

    /// <summary>The code of the <see cref="SampleFormat"/>.</summary>
    public long FormatCode => Field(FormatCodeAt, 2);

    /// <summary>Whether the format code is in the standard's range, which also confirms the byte order.</summary>
    public bool HasFormatCode => FormatCode is > 0 and <= LastFormatCode;

    public bool IsSwappedInPairs =>
        BinaryPrimitives.ReadInt32BigEndian(Bytes.AsSpan(ByteOrderMarkAt - 1)) == PairSwappedMark;

    /// <summary>The major revision: 0, 1 or 2.</summary>
    public int Revision
    {
        get
        {
            int major = (int)Field(MajorRevisionAt, 1);
            if (major > 0)
                return major <= LatestRevision ? major : 0;

            // Some writers store the revision as one little-endian number, or as a plain 1.
            int minor = (int)Field(MinorRevisionAt, 1);
            return minor <= LatestRevision ? minor : 0;
        }
    }

    /// <summary>The number of samples in a trace.</summary>
    public long Samples => Field(SamplesAt, 2);

    /// <summary>The number of samples in a trace, in the wider field of revision 2.</summary>
    public long ExtendedSamples => SinceRevision2(ExtendedSamplesAt, 4);

    /// <summary>The sample interval in s; null if it is not given.</summary>
    public double? Dt
    {
        get
        {
            double extended = BitConverter.Int64BitsToDouble(SinceRevision2(ExtendedIntervalAt, 8));
            bool hasExtended = extended is > LeastExtendedInterval and < MostExtendedInterval;
            double microseconds = hasExtended ? extended : Field(IntervalAt, 2);
            return microseconds > 0 ? microseconds / Segy.MicrosecondsPerSecond : null;
        }
    }

    public bool IsInFeet => Field(LengthUnitAt, 2) == FeetCode;

    public bool IsStacked => Field(SortingAt, 2) == TraceSorting.Stacked;

    /// <summary>Whether a rise in pressure is said to be a positive number.</summary>
    public bool PressureIsPositive => Field(PolarityAt, 2) == PositivePressureCode;

    /// <summary>The number of extended text headers; −1 if they run up to one that marks their end.</summary>
    public int ExtendedTextCount => (short)Field(ExtendedTextCountAt, 2);

    /// <summary>The number of 240-byte headers that follow the standard one in each trace.</summary>
    public int ExtraTraceHeaders
    {
        get
        {
            // The count has four bytes in revision 2.0 and two in 2.1.
            int inFirstTwoBytes = (int)SinceRevision2(ExtraTraceHeadersAt, 2);
            bool hasFourBytes = Field(MinorRevisionAt, 1) == 0;
            if (inFirstTwoBytes == 0 && hasFourBytes)
                return (int)SinceRevision2(ExtraTraceHeadersAt + 2, 2);
            return inFirstTwoBytes;
        }
    }

    /// <summary>The number of traces in the file.</summary>
    public long TraceCount => SinceRevision2(TraceCountAt, 8);

    /// <summary>The number of bytes before the first trace.</summary>
    public long FirstTraceOffset => SinceRevision2(FirstTraceOffsetAt, 8);

    /// <summary>The number of 3200-byte trailers after the last trace.</summary>
    public long TrailerCount => Math.Max((int)SinceRevision2(TrailerCountAt, 4), 0);

    /// <summary>Finds the byte order from the format code, which is small: big-endian, its first byte is 0.</summary>
    public static BinaryHeader Of(byte[] bytes) => new(bytes, BigEndian: bytes[FormatCodeAt - 1] == 0);

    /// <summary>Writes the fields of big-endian revision 1.0 with IEEE samples into a file's first bytes.</summary>
    public static void Write(Span<byte> bytes, TimeAxis time, bool feet, WrittenTraces traces)
    {
        var interval = HeaderField.Interval with { Position = IntervalAt };
        var samples = HeaderField.Samples with { Position = SamplesAt };
        interval.Write(bytes, time.Dt * Segy.MicrosecondsPerSecond);
        samples.Write(bytes, time.Count);

        // A count that its field cannot hold is left unsaid.
        var (sorting, inEnsemble) = traces.Order;
        int count = inEnsemble <= short.MaxValue ? inEnsemble : 0;
        WriteCode(bytes, SortingAt, sorting);
        WriteCode(bytes, EnsembleTracesAt, count);
        WriteCode(bytes, FoldAt, sorting is TraceSorting.Cdp or TraceSorting.Stacked ? count : 0);

        WriteCode(bytes, FormatCodeAt, (int)SampleFormat.Ieee);
        WriteCode(bytes, LengthUnitAt, feet ? FeetCode : MetresCode);
        bytes[MajorRevisionAt - 1] = 1;
        WriteCode(bytes, FixedLengthFlagAt, 1);
    }

    private static void WriteCode(Span<byte> bytes, int position, int code) =>
        BinaryPrimitives.WriteInt16BigEndian(bytes[(position - 1)..], (short)code);

    private long Field(int position, int size) => (long)Segy.ReadUnsigned(Bytes.AsSpan(position - 1, size), BigEndian);

    private long SinceRevision2(int position, int size) => Revision >= 2 ? Field(position, size) : 0;
}
