using System.Buffers.Binary;

namespace Avo.Formats;

/// <summary>A signed integer in the 240-byte header of a trace.</summary>
/// <param name="Name">What it holds.</param>
/// <param name="Position">Its first byte, counted from 1 as the standard does.</param>
/// <param name="Size">Its length: 2 or 4 bytes.</param>
public sealed record HeaderField(string Name, int Position, int Size = 4)
{
    internal static HeaderField Sequence { get; } = new("sequence", 1);
    internal static HeaderField FieldRecord { get; } = new("field_record", 9);
    internal static HeaderField Channel { get; } = new("channel", 13);
    internal static HeaderField Cdp { get; } = new("cdp", 21);
    internal static HeaderField Kind { get; } = new("trace identification", 29, 2);
    internal static HeaderField Offset { get; } = new("offset", 37);
    internal static HeaderField ReceiverElevation { get; } = new("receiver_elevation", 41);
    internal static HeaderField SourceElevation { get; } = new("source_elevation", 45);
    internal static HeaderField ElevationScalar { get; } = new("elevation scalar", 69, 2);
    internal static HeaderField CoordinateScalar { get; } = new("coordinate scalar", 71, 2);
    internal static HeaderField SourceX { get; } = new("source_x", 73);
    internal static HeaderField SourceY { get; } = new("source_y", 77);
    internal static HeaderField ReceiverX { get; } = new("receiver_x", 81);
    internal static HeaderField ReceiverY { get; } = new("receiver_y", 85);
    internal static HeaderField CoordinateUnits { get; } = new("coordinate units", 89, 2);
    internal static HeaderField Delay { get; } = new("delay", 109, 2);
    internal static HeaderField Samples { get; } = new("number of samples", 115, 2);
    internal static HeaderField Interval { get; } = new("sample interval in µs", 117, 2);
    internal static HeaderField CdpX { get; } = new("cdp_x", 181);
    internal static HeaderField CdpY { get; } = new("cdp_y", 185);
    internal static HeaderField Inline { get; } = new("inline", 189);
    internal static HeaderField Crossline { get; } = new("crossline", 193);
    internal static HeaderField TimeScalar { get; } = new("time scalar", 215, 2);

    /// <summary>The fields that we read, at their standard positions.</summary>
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

    /// <summary>The names of all the standard fields, for messages.</summary>
    internal static string StandardNames => string.Join(", ", Standard.Select(standard => standard.Name));

    /// <summary>
    /// A standard field by name ("cdp"), that field moved ("cdp=181", "cdp=17:2"), or just a position ("181").
    /// </summary>
    public static HeaderField Parse(string text)
    {
        string[] sides = text.Split('=', StringSplitOptions.TrimEntries);
        var known = Standard.FirstOrDefault(field => Table.Key(field.Name) == Table.Key(sides[0]));
        if (sides.Length == 1 && known is not null)
            return known;
        if (sides.Length > 2 || (sides.Length == 2 && known is null))
            throw NotAField(text);

        string[] place = sides[^1].Split(':');
        if (!int.TryParse(place[0], CultureInfo.InvariantCulture, out int position))
            throw NotAField(text);
        int size = known?.Size ?? sizeof(int);
        if (place.Length > 1 && !int.TryParse(place[1], CultureInfo.InvariantCulture, out size))
            throw NotAField(text);

        return new HeaderField(known?.Name ?? Invariant($"byte {position}"), position, size).Checked();
    }

    /// <summary>This field; or an error, if it does not lie within a trace header.</summary>
    internal HeaderField Checked()
    {
        if (Size is 2 or 4 && Position >= 1 && Position <= Segy.TraceHeaderSize + 1 - Size)
            return this;
        throw new AvoException(
            $"The field {Name} is given {Size} bytes from byte {Position}. It must have 2 or 4, within bytes 1 to 240."
        );
    }

    internal int Read(ReadOnlySpan<byte> header, bool bigEndian)
    {
        var bytes = header.Slice(Position - 1, Size);
        if (Size == sizeof(short))
            return bigEndian
                ? BinaryPrimitives.ReadInt16BigEndian(bytes)
                : BinaryPrimitives.ReadInt16LittleEndian(bytes);
        return bigEndian ? BinaryPrimitives.ReadInt32BigEndian(bytes) : BinaryPrimitives.ReadInt32LittleEndian(bytes);
    }

    /// <summary>Writes big-endian, rounded to a whole number. Counts of samples and of µs are unsigned.</summary>
    internal void Write(Span<byte> header, double value, bool unsigned = false)
    {
        int valueBits = unsigned ? 8 * Size : 8 * Size - 1;
        double most = Math.Pow(2, valueBits) - 1;
        double least = unsigned ? 0 : -most - 1;
        double whole = Math.Round(value);
        if (!(whole >= least && whole <= most))
        {
            throw new AvoException(
                $"The value {value:G12} does not fit the header field {Name} (bytes {Position}–{Position + Size - 1}), "
                    + $"which holds {least:F0} to {most:F0}."
            );
        }

        for (int i = 0; i < Size; i++)
        {
            int bitsBelow = 8 * (Size - 1 - i);
            header[Position - 1 + i] = (byte)((long)whole >> bitsBelow);
        }
    }

    private static AvoException NotAField(string text) =>
        new(
            $"{Quoted(text)} is not a header field. "
                + $"Write NAME, NAME=BYTE or NAME=BYTE:SIZE, with one of: {StandardNames}."
        );
}
