using System.Buffers.Binary;
using System.Runtime.CompilerServices;

namespace Avo.Formats;

/// <summary>How a header field stores its number.</summary>
public enum HeaderType
{
    /// <summary>A signed integer, as in the standard.</summary>
    Whole,

    /// <summary>An unsigned integer.</summary>
    UnsignedWhole,

    /// <summary>An IEEE float of 4 or 8 bytes.</summary>
    Ieee,

    /// <summary>An IBM float of 4 bytes.</summary>
    Ibm,
}

/// <summary>A number in the 240-byte header of a trace: a signed integer, unless its type says otherwise.</summary>
/// <param name="Name">What it holds.</param>
/// <param name="Position">Its first byte, counted from 1 as the standard does.</param>
/// <param name="Size">Its length: 2 or 4 bytes, or 8 for a double.</param>
public sealed record HeaderField(string Name, int Position, int Size = 4)
{
    // The position of a field that the file does not have.
    private const int Nowhere = int.MinValue;

    internal static HeaderField Sequence { get; } = new("sequence", 1);
    internal static HeaderField FieldRecord { get; } = new("field_record", 9);
    internal static HeaderField Channel { get; } = new("channel", 13);
    internal static HeaderField Cdp { get; } = new("cdp", 21);
    internal static HeaderField Kind { get; } = new("trace_code", 29, 2);
    internal static HeaderField Offset { get; } = new("offset", 37);
    internal static HeaderField ReceiverElevation { get; } = new("receiver_elevation", 41);
    internal static HeaderField SourceElevation { get; } = new("source_elevation", 45);
    internal static HeaderField ReceiverDatum { get; } = new("receiver_datum", 53);
    internal static HeaderField SourceDatum { get; } = new("source_datum", 57);
    internal static HeaderField ElevationScalar { get; } = new("elevation scalar", 69, 2);
    internal static HeaderField CoordinateScalar { get; } = new("coordinate scalar", 71, 2);
    internal static HeaderField SourceX { get; } = new("source_x", 73);
    internal static HeaderField SourceY { get; } = new("source_y", 77);
    internal static HeaderField ReceiverX { get; } = new("receiver_x", 81);
    internal static HeaderField ReceiverY { get; } = new("receiver_y", 85);
    internal static HeaderField CoordinateUnits { get; } = new("coordinate units", 89, 2);
    internal static HeaderField SourceStatic { get; } = new("source static", 99, 2);
    internal static HeaderField ReceiverStatic { get; } = new("receiver static", 101, 2);
    internal static HeaderField AppliedStatic { get; } = new("applied_static", 103, 2);
    internal static HeaderField LagA { get; } = new("lag_a", 105, 2);
    internal static HeaderField LagB { get; } = new("lag_b", 107, 2);
    internal static HeaderField Delay { get; } = new("delay", 109, 2);
    internal static HeaderField Samples { get; } = new("number of samples", 115, 2) { Type = HeaderType.UnsignedWhole };
    internal static HeaderField Interval { get; } =
        new("sample interval in µs", 117, 2) { Type = HeaderType.UnsignedWhole };
    internal static HeaderField Weight { get; } = new("weight", 169, 2);
    internal static HeaderField CdpX { get; } = new("cdp_x", 181);
    internal static HeaderField CdpY { get; } = new("cdp_y", 185);
    internal static HeaderField Inline { get; } = new("inline", 189);
    internal static HeaderField Crossline { get; } = new("crossline", 193);
    internal static HeaderField TimeScalar { get; } = new("time scalar", 215, 2);

    /// <summary>The fields that place a trace, at their standard positions.</summary>
    public static IReadOnlyList<HeaderField> Standard { get; } =
    [
        FieldRecord,
        Channel,
        Cdp,
        Offset,
        ReceiverElevation,
        SourceElevation,
        SourceX,
        SourceY,
        ReceiverX,
        ReceiverY,
        Delay,
        CdpX,
        CdpY,
        Inline,
        Crossline,
    ];

    /// <summary>How the number is stored.</summary>
    public HeaderType Type { get; init; }

    /// <summary>
    /// The factor from the stored number to the standard's unit (the file's unit of length, ms or degrees), in place of
    /// any scalar in the header; null to use that scalar.
    /// </summary>
    public double? Scale { get; init; }

    /// <summary>The fields that a file may keep elsewhere: the standard ones, and those that qualify a trace.</summary>
    internal static IReadOnlyList<HeaderField> Movable { get; } =
    [.. Standard, Kind, ReceiverDatum, SourceDatum, AppliedStatic, LagA, LagB, Weight];

    /// <summary>The names of those fields, for messages.</summary>
    internal static string MovableNames => string.Join(", ", Movable.Select(movable => movable.Name));

    internal bool IsAbsent => Position == Nowhere;

    /// <summary>Whether its size suits its type, and it lies within a trace header.</summary>
    internal bool FitsHeader
    {
        get
        {
            bool sizeSuits = Type switch
            {
                HeaderType.Ieee => Size is 4 or 8,
                HeaderType.Ibm => Size is 4,
                _ => Size is 2 or 4,
            };
            return sizeSuits && Position >= 1 && Position <= Segy.TraceHeaderSize + 1 - Size;
        }
    }

    /// <summary>Where it is, for messages.</summary>
    internal string Bytes => Invariant($"bytes {Position}–{Position + Size - 1}");

    /// <summary>Its name and place, for messages.</summary>
    internal string Described => $"{Name} at {Bytes}";

    /// <summary>The field as it is written after --fields.</summary>
    internal string Option
    {
        get
        {
            string type = Type == HeaderType.Ieee ? "ieee" : Invariant($"int{8 * Size}");
            if (Scale is { } scale)
                return Invariant($"{Name}={Position}:{type}:{scale}");
            return Type == HeaderType.Whole && Size == sizeof(int)
                ? Invariant($"{Name}={Position}")
                : Invariant($"{Name}={Position}:{type}");
        }
    }

    /// <summary>
    /// A standard field by name ("cdp"), that field moved ("cdp=181", "cdp=17:2"), with a type and a scale
    /// ("offset=37:ieee", "offset=139:int16:0.01"), or passed over ("inline=none"); or just a position ("181").
    /// </summary>
    public static HeaderField Parse(string text) => HeaderFieldText.Parse(text);

    /// <summary>The mark that a file does not have this field.</summary>
    internal HeaderField Absent() => this with { Position = Nowhere };

    /// <summary>Whether two fields share a byte.</summary>
    internal bool Overlaps(HeaderField other) =>
        !IsAbsent && !other.IsAbsent && Position < other.Position + other.Size && other.Position < Position + Size;

    /// <summary>This field; or an error, if it does not lie within a trace header or its scale is not usable.</summary>
    internal HeaderField Checked()
    {
        if (Scale is { } scale && !double.IsNormal(scale))
            throw new AvoException($"The field {Name} is given a scale of {scale}. It must be a number other than 0.");
        if (FitsHeader)
            return this;
        throw new AvoException(
            $"The field {Name} is given {Size} bytes from byte {Position}. It must have 2 or 4, within bytes 1 to 240."
        );
    }

    /// <summary>The field's bytes as a signed integer, whatever its type.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal int Read(ReadOnlySpan<byte> header, bool bigEndian)
    {
        var bytes = header[(Position - 1)..];
        if (Size == sizeof(short))
            return bigEndian
                ? BinaryPrimitives.ReadInt16BigEndian(bytes)
                : BinaryPrimitives.ReadInt16LittleEndian(bytes);
        return bigEndian ? BinaryPrimitives.ReadInt32BigEndian(bytes) : BinaryPrimitives.ReadInt32LittleEndian(bytes);
    }

    /// <summary>The number that is stored, by the field's type.</summary>
    internal double Stored(ReadOnlySpan<byte> header, bool bigEndian)
    {
        if (Type == HeaderType.Whole)
            return Read(header, bigEndian);

        var bytes = header.Slice(Position - 1, Size);
        ulong bits = Segy.ReadUnsigned(bytes, bigEndian);
        if (Type == HeaderType.UnsignedWhole)
            return bits;
        if (Size == sizeof(double))
            return BitConverter.UInt64BitsToDouble(bits);

        float value = 0;
        SampleDecoder.Decode(
            Type == HeaderType.Ibm ? SampleFormat.Ibm : SampleFormat.Ieee,
            bigEndian,
            bytes,
            new(ref value)
        );
        return value;
    }

    /// <summary>The stored number times the field's scale; or, if it has none, under a scalar of the header.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal double Value(ReadOnlySpan<byte> header, bool bigEndian, int scalar = 1) =>
        Type == HeaderType.Whole && Scale is null
            ? HeaderScalar.Apply(Read(header, bigEndian), scalar)
            : Converted(Stored(header, bigEndian), scalar);

    /// <summary>Writes an integer field, rounded to a whole number.</summary>
    internal void Write(Span<byte> header, double value, bool bigEndian = true)
    {
        bool unsigned = Type == HeaderType.UnsignedWhole;
        double most = (1L << (unsigned ? 8 * Size : 8 * Size - 1)) - 1;
        double least = unsigned ? 0 : -most - 1;
        double whole = Math.Round(value);
        if (!(whole >= least && whole <= most))
        {
            throw new AvoException(
                $"The value {value:G12} does not fit the header field {Name} ({Bytes}), "
                    + $"which holds {least:F0} to {most:F0}."
            );
        }

        for (int i = 0; i < Size; i++)
        {
            int bitsBelow = 8 * (bigEndian ? Size - 1 - i : i);
            header[Position - 1 + i] = (byte)((long)whole >> bitsBelow);
        }
    }

    private double Converted(double stored, int scalar)
    {
        // Dividing by 100 gives 35 for 3500, where multiplying by 0.01 need not.
        double value = Scale is { } scale ? stored / (1 / scale) : HeaderScalar.Apply(stored, scalar);
        if (double.IsFinite(value))
            return value;
        throw new AvoException($"The header field {Described} holds {value}. Check its position and its type.");
    }
}
