using System.Buffers.Binary;

namespace Avo.Formats;

/// <summary>A signed integer in the 240-byte header of a trace.</summary>
/// <param name="Name">What it holds.</param>
/// <param name="Position">Its first byte, counted from 1 as the standard does.</param>
/// <param name="Size">Its length: 2 or 4 bytes.</param>
public sealed record HeaderField(string Name, int Position, int Size = 4)
{
    /// <summary>The fields that we read, at their standard positions.</summary>
    public static IReadOnlyList<HeaderField> Standard { get; } =
    [
        new("field_record", 9),
        new("channel", 13),
        new("cdp", 21),
        new("offset", 37),
        new("receiver_elevation", 41),
        new("source_elevation", 45),
        new("source_x", 73),
        new("source_y", 77),
        new("receiver_x", 81),
        new("receiver_y", 85),
        new("delay", 109, 2),
        new("cdp_x", 181),
        new("cdp_y", 185),
        new("inline", 189),
        new("crossline", 193),
    ];

    internal static HeaderField Sequence { get; } = new("sequence", 1);
    internal static HeaderField Kind { get; } = new("trace identification", 29, 2);
    internal static HeaderField ElevationScalar { get; } = new("elevation scalar", 69, 2);
    internal static HeaderField CoordinateScalar { get; } = new("coordinate scalar", 71, 2);
    internal static HeaderField CoordinateUnits { get; } = new("coordinate units", 89, 2);
    internal static HeaderField Samples { get; } = new("number of samples", 115, 2);
    internal static HeaderField Interval { get; } = new("sample interval in µs", 117, 2);
    internal static HeaderField TimeScalar { get; } = new("time scalar", 215, 2);

    /// <summary>A standard field by name ("cdp"), that field moved ("cdp=181", "cdp=17:2"), or just a position ("181").</summary>
    public static HeaderField Parse(string text)
    {
        string[] sides = text.Split('=', StringSplitOptions.TrimEntries),
            place = sides[^1].Split(':');
        var known = Standard.FirstOrDefault(field => Table.Key(field.Name) == Table.Key(sides[0]));
        if (sides.Length == 1 && known is not null)
            return known;
        int size = known?.Size ?? 4;
        if (
            sides.Length > 2
            || (sides.Length == 2 && known is null)
            || !int.TryParse(place[0], CultureInfo.InvariantCulture, out int position)
            || (place.Length > 1 && !int.TryParse(place[1], CultureInfo.InvariantCulture, out size))
        )
            throw new AvoException(
                $"{Quoted(text)} is not a header field. Write NAME, NAME=BYTE or NAME=BYTE:SIZE, with one of: {Listed(Standard.Select(field => field.Name), 20)}."
            );
        return new HeaderField(known?.Name ?? Invariant($"byte {position}"), position, size).Checked();
    }

    internal HeaderField Checked() =>
        Size is 2 or 4 && Position >= 1 && Position <= 241 - Size
            ? this
            : throw new AvoException(
                $"The field {Name} is given {Size} bytes from byte {Position}. It must have 2 or 4, within bytes 1 to 240."
            );

    internal int Read(ReadOnlySpan<byte> header, bool bigEndian)
    {
        var bytes = header.Slice(Position - 1, Size);
        return Size == 2
                ? (
                    bigEndian
                        ? BinaryPrimitives.ReadInt16BigEndian(bytes)
                        : BinaryPrimitives.ReadInt16LittleEndian(bytes)
                )
            : bigEndian ? BinaryPrimitives.ReadInt32BigEndian(bytes)
            : BinaryPrimitives.ReadInt32LittleEndian(bytes);
    }

    /// <summary>Writes big-endian, rounded to a whole number. Counts of samples and microseconds are unsigned.</summary>
    internal void Write(Span<byte> header, double value, bool unsigned = false)
    {
        double most = Math.Pow(2, 8 * Size - (unsigned ? 0 : 1)) - 1,
            least = unsigned ? 0 : -most - 1,
            whole = Math.Round(value);
        if (!(whole >= least && whole <= most))
            throw new AvoException(
                $"The value {value:G12} does not fit the header field {Name} (bytes {Position}–{Position + Size - 1}), which holds {least:F0} to {most:F0}."
            );
        for (int i = 0; i < Size; i++)
            header[Position - 1 + i] = (byte)((long)whole >> (8 * (Size - 1 - i)));
    }
}
