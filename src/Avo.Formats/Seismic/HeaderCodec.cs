using System.Buffers.Binary;
using Avo.Core.Signal;

namespace Avo.Formats;

/// <summary>Turns the bytes of one file's trace headers into <see cref="TraceHeader"/>s in SI.</summary>
internal sealed class HeaderCodec
{
    private static readonly HeaderField[] s_standard = [.. HeaderField.Standard];

    private readonly SeismicLayout _layout;

    // Where this file keeps each standard field, by its slot; null if its format has none.
    private readonly HeaderField?[] _fields;

    public HeaderCodec(SeismicLayout layout, IReadOnlyList<HeaderField> moved)
    {
        var unknown = moved.FirstOrDefault(field => !s_standard.Any(standard => standard.Name == field.Name));
        if (unknown is not null)
        {
            throw new AvoException(
                $"{Quoted(unknown.Name)} is not a field that can be moved. They are: {HeaderField.StandardNames}."
            );
        }

        _layout = layout;
        _fields = Array.ConvertAll(s_standard, standard => Placed(standard, moved, layout.IsSu));
    }

    /// <summary>The places of the fields in <see cref="HeaderField.Standard"/>.</summary>
    private enum Slot
    {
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
    }

    /// <summary>The field where this file keeps it; null if its format has none.</summary>
    public HeaderField? Locate(HeaderField field)
    {
        int slot = Array.IndexOf(s_standard, field);
        return slot >= 0 ? _fields[slot] : field.Checked();
    }

    /// <summary>Whether a header's coordinates are longitudes and latitudes.</summary>
    public bool IsGeographic(ReadOnlySpan<byte> bytes)
    {
        int unit = HeaderField.CoordinateUnits.Read(bytes, _layout.BigEndian);
        return unit
            is CoordinateUnit.ArcSeconds
                or CoordinateUnit.DecimalDegrees
                or CoordinateUnit.DegreesMinutesSeconds;
    }

    /// <summary>A trace's header in metres and seconds, from its standard header and any extra ones.</summary>
    public TraceHeader Decode(ReadOnlySpan<byte> bytes)
    {
        bool bigEndian = _layout.BigEndian;
        int xyScalar = HeaderField.CoordinateScalar.Read(bytes, bigEndian);
        int zScalar = HeaderField.ElevationScalar.Read(bytes, bigEndian);
        int timeScalar = HeaderScalar.OfTimes(bytes, bigEndian, _layout.IsSu);
        double lengthUnit = _layout.Feet ? Dimension.Foot : 1;
        double xyUnit = IsGeographic(bytes) ? 1 : lengthUnit;
        var extension = new Extension(bytes, bigEndian);

        double offset = extension.Or(Extension.OffsetAt, Stored(bytes, Slot.Offset));
        double receiverZ = extension.Or(Extension.ReceiverElevationAt, Scaled(bytes, Slot.ReceiverElevation, zScalar));
        double sourceZ = extension.Or(Extension.SourceElevationAt, Scaled(bytes, Slot.SourceElevation, zScalar));
        return new()
        {
            FieldRecord = Stored(bytes, Slot.FieldRecord),
            Channel = Stored(bytes, Slot.Channel),
            Cdp = Stored(bytes, Slot.Cdp),
            Offset = lengthUnit * offset,
            ReceiverElevation = lengthUnit * receiverZ,
            SourceElevation = lengthUnit * sourceZ,
            SourceX = xyUnit * extension.Or(Extension.SourceXAt, Scaled(bytes, Slot.SourceX, xyScalar)),
            SourceY = xyUnit * extension.Or(Extension.SourceYAt, Scaled(bytes, Slot.SourceY, xyScalar)),
            ReceiverX = xyUnit * extension.Or(Extension.ReceiverXAt, Scaled(bytes, Slot.ReceiverX, xyScalar)),
            ReceiverY = xyUnit * extension.Or(Extension.ReceiverYAt, Scaled(bytes, Slot.ReceiverY, xyScalar)),
            Delay = Scaled(bytes, Slot.Delay, timeScalar) / Segy.MillisecondsPerSecond,
            CdpX = xyUnit * extension.Or(Extension.CdpXAt, Scaled(bytes, Slot.CdpX, xyScalar)),
            CdpY = xyUnit * extension.Or(Extension.CdpYAt, Scaled(bytes, Slot.CdpY, xyScalar)),
            Inline = Stored(bytes, Slot.Inline),
            Crossline = Stored(bytes, Slot.Crossline),
            IsDead = HeaderField.Kind.Read(bytes, bigEndian) is TraceKind.Dead or TraceKind.Dummy,
        };
    }

    private static HeaderField? Placed(HeaderField standard, IReadOnlyList<HeaderField> moved, bool su)
    {
        if (moved.FirstOrDefault(field => field.Name == standard.Name) is { } elsewhere)
            return elsewhere.Checked();
        return su && standard.Position > Segy.LastByteSharedWithSu ? null : standard;
    }

    private int Stored(ReadOnlySpan<byte> bytes, Slot slot) => _fields[(int)slot]?.Read(bytes, _layout.BigEndian) ?? 0;

    private double Scaled(ReadOnlySpan<byte> bytes, Slot slot, int scalar) =>
        HeaderScalar.Apply(Stored(bytes, slot), scalar);

    /// <summary>Extension 1 of revision 2: an extra trace header that repeats some fields as doubles.</summary>
    private readonly ref struct Extension
    {
        // The first byte of each field, counted from 1 at the start of the extension.
        public const int ReceiverElevationAt = 33;
        public const int SourceElevationAt = 49;
        public const int SourceXAt = 97;
        public const int SourceYAt = 105;
        public const int ReceiverXAt = 113;
        public const int ReceiverYAt = 121;
        public const int OffsetAt = 129;
        public const int CdpXAt = 161;
        public const int CdpYAt = 169;
        private const int NameAt = 233;

        // Empty if the trace has no such extension.
        private readonly ReadOnlySpan<byte> _bytes;
        private readonly bool _bigEndian;

        /// <summary>Finds the extension, which is the second of a trace's headers if it has the right name.</summary>
        public Extension(ReadOnlySpan<byte> headers, bool bigEndian)
        {
            _bigEndian = bigEndian;
            if (headers.Length < 2 * Segy.TraceHeaderSize)
                return;

            var second = headers.Slice(Segy.TraceHeaderSize, Segy.TraceHeaderSize);
            var name = second[(NameAt - 1)..];
            if (name.SequenceEqual(AsciiName) || name.SequenceEqual(EbcdicName))
                _bytes = second;
        }

        private static ReadOnlySpan<byte> AsciiName => "SEG00001"u8;

        private static ReadOnlySpan<byte> EbcdicName => [0xE2, 0xC5, 0xC7, 0xF0, 0xF0, 0xF0, 0xF0, 0xF1];

        /// <summary>The double at a position; or the standard header's value, if that is absent or zero.</summary>
        public double Or(int position, double standardValue)
        {
            if (_bytes.IsEmpty)
                return standardValue;

            var field = _bytes[(position - 1)..];
            double value = _bigEndian
                ? BinaryPrimitives.ReadDoubleBigEndian(field)
                : BinaryPrimitives.ReadDoubleLittleEndian(field);
            return double.IsNormal(value) ? value : standardValue;
        }
    }
}
