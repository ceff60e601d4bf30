using System.Buffers.Binary;
using Avo.Core.Signal;

namespace Avo.Formats;

/// <summary>Between the bytes of a trace header and a <see cref="TraceHeader"/> in SI.</summary>
internal sealed class HeaderCodec
{
    private const int LastSharedWithSu = 180;

    // The width of each field of the standard header in turn, for changing its byte order.
    private static readonly (int Count, int Size)[] s_widths =
    [
        (7, 4),
        (4, 2),
        (8, 4),
        (2, 2),
        (4, 4),
        (46, 2),
        (5, 4),
        (2, 2),
        (1, 4),
        (8, 2),
        (1, 4),
        (2, 2),
    ];

    private static readonly HeaderField[] s_standard = [.. HeaderField.Standard];

    private readonly SeismicLayout _layout;
    private readonly HeaderField?[] _fields;

    public HeaderCodec(SeismicLayout layout, IReadOnlyList<HeaderField> moved)
    {
        foreach (var field in moved.Where(field => !HeaderField.Standard.Any(standard => standard.Name == field.Name)))
            throw new AvoException(
                $"{Quoted(field.Name)} is not a field that can be moved. They are: {Listed(HeaderField.Standard.Select(standard => standard.Name), 20)}."
            );
        // Past byte 180 SU keeps values of its own.
        (_layout, _fields) = (
            layout,
            [
                .. HeaderField.Standard.Select(standard =>
                    moved.FirstOrDefault(field => field.Name == standard.Name)?.Checked()
                    ?? (layout.IsSu && standard.Position > LastSharedWithSu ? null : standard)
                ),
            ]
        );
    }

    public static void Swap(Span<byte> header)
    {
        foreach (var (count, size) in s_widths)
        {
            for (int i = 0; i < count; i++, header = header[size..])
                header[..size].Reverse();
        }
    }

    /// <summary>Writes a header big-endian, with the coarsest scalars that keep its values.</summary>
    public static void Encode(in TraceHeader h, Span<byte> bytes, bool su)
    {
        ReadOnlySpan<double> coordinates =
        [
            h.SourceX,
            h.SourceY,
            h.ReceiverX,
            h.ReceiverY,
            su ? 0 : h.CdpX,
            su ? 0 : h.CdpY,
        ];
        double xy = Scale(coordinates, int.MaxValue),
            z = Scale([h.ReceiverElevation, h.SourceElevation], int.MaxValue),
            t = su ? 1 : Scale([1000 * h.Delay], short.MaxValue);
        ReadOnlySpan<double> values =
        [
            h.FieldRecord,
            h.Channel,
            h.Cdp,
            h.Offset,
            z * h.ReceiverElevation,
            z * h.SourceElevation,
            xy * h.SourceX,
            xy * h.SourceY,
            xy * h.ReceiverX,
            xy * h.ReceiverY,
            t * 1000 * h.Delay,
            xy * h.CdpX,
            xy * h.CdpY,
            h.Inline,
            h.Crossline,
        ];
        for (int i = 0; i < values.Length && !(su && HeaderField.Standard[i].Position > LastSharedWithSu); i++)
            HeaderField.Standard[i].Write(bytes, values[i]);
        HeaderField.Kind.Write(bytes, h.IsDead ? 2 : 1);
        HeaderField.CoordinateScalar.Write(bytes, xy == 1 ? 1 : -xy);
        HeaderField.ElevationScalar.Write(bytes, z == 1 ? 1 : -z);
        HeaderField.CoordinateUnits.Write(bytes, 1);
        HeaderField.TimeScalar.Write(bytes, t == 1 ? 0 : -t);
    }

    /// <summary>Writes the time of the first sample into a big-endian header, if it is not there already.</summary>
    public static void SetDelay(Span<byte> bytes, double delay, bool su)
    {
        var field = HeaderField.Standard.First(standard => standard.Name == "delay");
        if (
            Math.Abs(
                Scaled(field.Read(bytes, bigEndian: true), su ? 0 : TimeScalar(bytes, bigEndian: true)) - 1000 * delay
            ) < 1e-6
        )
            return;
        double scale = su ? 1 : Scale([1000 * delay], short.MaxValue);
        field.Write(bytes, scale * 1000 * delay);
        HeaderField.TimeScalar.Write(bytes, scale == 1 ? 0 : -scale);
    }

    /// <summary>The field where this file keeps it; null if its format has none.</summary>
    public HeaderField? Locate(HeaderField field) =>
        Array.IndexOf(s_standard, field) is var index and >= 0 ? _fields[index] : field.Checked();

    public bool IsGeographic(ReadOnlySpan<byte> bytes) =>
        HeaderField.CoordinateUnits.Read(bytes, _layout.BigEndian) is 2 or 3 or 4;

    public TraceHeader Decode(ReadOnlySpan<byte> bytes)
    {
        bool big = _layout.BigEndian;
        Span<int> raw = stackalloc int[_fields.Length];
        for (int i = 0; i < raw.Length; i++)
            raw[i] = _fields[i]?.Read(bytes, big) ?? 0;
        int xy = HeaderField.CoordinateScalar.Read(bytes, big),
            z = HeaderField.ElevationScalar.Read(bytes, big);
        double metre = _layout.Feet ? 0.3048 : 1,
            map = IsGeographic(bytes) ? 1 : metre;
        // Revision 2's first extra header repeats some fields as doubles, which win where they are not zero.
        var extension =
            bytes.Length >= 480
            && (
                bytes[472..480].SequenceEqual("SEG00001"u8)
                || bytes[472..480] is [0xE2, 0xC5, 0xC7, 0xF0, 0xF0, 0xF0, 0xF0, 0xF1]
            )
                ? bytes[240..]
                : [];
        return new()
        {
            FieldRecord = raw[0],
            Channel = raw[1],
            Cdp = raw[2],
            Offset = metre * Wide(extension, 129, raw[3]),
            ReceiverElevation = metre * Wide(extension, 33, Scaled(raw[4], z)),
            SourceElevation = metre * Wide(extension, 49, Scaled(raw[5], z)),
            SourceX = map * Wide(extension, 97, Scaled(raw[6], xy)),
            SourceY = map * Wide(extension, 105, Scaled(raw[7], xy)),
            ReceiverX = map * Wide(extension, 113, Scaled(raw[8], xy)),
            ReceiverY = map * Wide(extension, 121, Scaled(raw[9], xy)),
            Delay = Scaled(raw[10], _layout.IsSu ? 0 : TimeScalar(bytes, big)) / 1000,
            CdpX = map * Wide(extension, 161, Scaled(raw[11], xy)),
            CdpY = map * Wide(extension, 169, Scaled(raw[12], xy)),
            Inline = raw[13],
            Crossline = raw[14],
            IsDead = HeaderField.Kind.Read(bytes, big) is 2 or 3,
        };
    }

    // Before revision 1 these bytes were free for any use, so only a value that the standard allows counts.
    private static int TimeScalar(ReadOnlySpan<byte> bytes, bool bigEndian) =>
        HeaderField.TimeScalar.Read(bytes, bigEndian) is var scalar && Math.Abs(scalar) is 10 or 100 or 1000 or 10000
            ? scalar
            : 0;

    private static double Scaled(int value, int scalar) =>
        scalar < 0 ? value / (double)-scalar : (double)value * Math.Max(scalar, 1);

    private static double Scale(ReadOnlySpan<double> values, double most)
    {
        for (double scale = 1; ; scale *= 10)
        {
            bool exact = true,
                room = scale < 10000;
            foreach (double value in values)
                (exact, room) = (
                    exact && Math.Abs(value * scale - Math.Round(value * scale)) < 1e-6,
                    room && Math.Abs(value * scale * 10) <= most
                );
            if (exact || !room)
                return scale;
        }
    }

    private double Wide(ReadOnlySpan<byte> extension, int position, double otherwise) =>
        extension.IsEmpty ? otherwise
        : (
            _layout.BigEndian
                ? BinaryPrimitives.ReadDoubleBigEndian(extension[(position - 1)..])
                : BinaryPrimitives.ReadDoubleLittleEndian(extension[(position - 1)..])
        )
            is var value
        && double.IsNormal(value)
            ? value
        : otherwise;
}
