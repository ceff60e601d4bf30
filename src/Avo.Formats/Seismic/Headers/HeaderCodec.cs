using System.Buffers.Binary;
using Avo.Core.Signal;

namespace Avo.Formats;

/// <summary>Reads a key to sort by from the bytes of a trace's headers.</summary>
internal delegate double KeyReader(ReadOnlySpan<byte> bytes);

/// <summary>Turns the bytes of one file's trace headers into <see cref="TraceHeader"/>s in SI.</summary>
internal sealed class HeaderCodec
{
    /// <summary>The largest N of a weight 2^−N, either way, that floats have room for.</summary>
    public const int LargestWeight = 64;

    private const int LengthCode = 1;

    private static readonly HeaderField[] s_movable = [.. HeaderField.Movable];

    private readonly SeismicLayout _layout;

    // Where this file keeps each field, by its slot; null if it has none.
    private readonly HeaderField?[] _fields;
    private readonly bool _offsetIsStandard;

    public HeaderCodec(SeismicLayout layout, IReadOnlyList<HeaderField> moved)
    {
        var unknown = moved.FirstOrDefault(field => !s_movable.Any(standard => standard.Name == field.Name));
        if (unknown is not null)
        {
            throw new AvoException(
                $"{Quoted(unknown.Name)} is not a field that can be moved. They are: {HeaderField.MovableNames}."
            );
        }

        _layout = layout;
        _fields = Array.ConvertAll(s_movable, standard => Placed(standard, moved, layout.IsSu));
        _offsetIsStandard = _fields[(int)Slot.Offset] == HeaderField.Offset;
    }

    /// <summary>The places of the fields in <see cref="HeaderField.Movable"/>.</summary>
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
        Kind,
        ReceiverDatum,
        SourceDatum,
        AppliedStatic,
        LagA,
        LagB,
        Weight,
    }

    /// <summary>The field where this file keeps it; null if it has none.</summary>
    public HeaderField? Locate(HeaderField field)
    {
        int slot = Array.IndexOf(s_movable, field);
        if (slot >= 0)
            return _fields[slot];
        return field.IsAbsent ? null : field.Checked();
    }

    /// <summary>
    /// What a key to sort by is worth in a header. Lengths and times count with their scalars, which may differ from
    /// trace to trace; a bare position counts as it is stored.
    /// </summary>
    public KeyReader KeyOf(HeaderField field)
    {
        var located = Locate(field);
        return (Slot)Array.IndexOf(s_movable, field) switch
        {
            Slot.Offset => StoredOffset,
            Slot.ReceiverElevation => bytes => Decode(bytes).ReceiverElevation,
            Slot.SourceElevation => bytes => Decode(bytes).SourceElevation,
            Slot.SourceX => bytes => Decode(bytes).SourceX,
            Slot.SourceY => bytes => Decode(bytes).SourceY,
            Slot.ReceiverX => bytes => Decode(bytes).ReceiverX,
            Slot.ReceiverY => bytes => Decode(bytes).ReceiverY,
            Slot.CdpX => bytes => Decode(bytes).CdpX,
            Slot.CdpY => bytes => Decode(bytes).CdpY,
            Slot.ReceiverDatum => bytes => Decode(bytes).ReceiverDatum,
            Slot.SourceDatum => bytes => Decode(bytes).SourceDatum,
            Slot.Delay => bytes => Decode(bytes).Delay,
            _ => bytes => located?.Value(bytes, _layout.BigEndian) ?? 0,
        };
    }

    /// <summary>The offset in the file's own unit, which for an angle is the degree.</summary>
    public double StoredOffset(ReadOnlySpan<byte> bytes)
    {
        double offset = Scaled(bytes, Slot.Offset, scalar: 1);
        if (!_offsetIsStandard)
            return offset;

        offset = SpareBytes.WithFraction((int)offset, bytes, _layout.BigEndian);
        return new Extension(bytes, _layout.BigEndian).Or(Extension.OffsetAt, offset);
    }

    /// <summary>The code of a trace's kind. In a file of nothing else, auxiliary traces are the data.</summary>
    public int KindOf(ReadOnlySpan<byte> bytes)
    {
        int code = Whole(bytes, Slot.Kind);
        return _layout.AuxiliaryIsData && TraceKind.IsAuxiliary(code) ? TraceKind.Seismic : code;
    }

    /// <summary>The factor on a trace's stored samples.</summary>
    public float WeightOf(ReadOnlySpan<byte> bytes)
    {
        int n = Whole(bytes, Slot.Weight);
        return n is 0 or > LargestWeight or < -LargestWeight ? 1 : float.ScaleB(1, -n);
    }

    /// <summary>A trace's header in metres and seconds, from its standard header and any extra ones.</summary>
    public TraceHeader Decode(ReadOnlySpan<byte> bytes)
    {
        bool bigEndian = _layout.BigEndian;
        int xyScalar = HeaderField.CoordinateScalar.Read(bytes, bigEndian);
        int zScalar = HeaderField.ElevationScalar.Read(bytes, bigEndian);
        int timeScalar = HeaderScalar.OfTimes(bytes, bigEndian, _layout.IsSu);
        var coordinateUnit = UnitOf(HeaderField.CoordinateUnits.Read(bytes, bigEndian));
        double lengthUnit = _layout.Feet ? Dimension.Foot : 1;
        double xyUnit = coordinateUnit == CoordinateUnit.Length ? lengthUnit : 1;
        var extension = new Extension(bytes, bigEndian);

        int kind = KindOf(bytes);
        bool isOrdinary = kind is TraceKind.Seismic or TraceKind.Dead || (_layout.IsSu && kind == TraceKind.DepthInSu);
        double receiverZ = extension.Or(Extension.ReceiverElevationAt, Scaled(bytes, Slot.ReceiverElevation, zScalar));
        double sourceZ = extension.Or(Extension.SourceElevationAt, Scaled(bytes, Slot.SourceElevation, zScalar));
        return new()
        {
            FieldRecord = Whole(bytes, Slot.FieldRecord),
            Channel = Whole(bytes, Slot.Channel),
            Cdp = Whole(bytes, Slot.Cdp),
            Offset = lengthUnit * StoredOffset(bytes),
            ReceiverElevation = lengthUnit * receiverZ,
            SourceElevation = lengthUnit * sourceZ,
            ReceiverDatum = lengthUnit * Scaled(bytes, Slot.ReceiverDatum, zScalar),
            SourceDatum = lengthUnit * Scaled(bytes, Slot.SourceDatum, zScalar),
            SourceX = xyUnit * extension.Or(Extension.SourceXAt, Scaled(bytes, Slot.SourceX, xyScalar)),
            SourceY = xyUnit * extension.Or(Extension.SourceYAt, Scaled(bytes, Slot.SourceY, xyScalar)),
            ReceiverX = xyUnit * extension.Or(Extension.ReceiverXAt, Scaled(bytes, Slot.ReceiverX, xyScalar)),
            ReceiverY = xyUnit * extension.Or(Extension.ReceiverYAt, Scaled(bytes, Slot.ReceiverY, xyScalar)),
            CdpX = xyUnit * extension.Or(Extension.CdpXAt, Scaled(bytes, Slot.CdpX, xyScalar)),
            CdpY = xyUnit * extension.Or(Extension.CdpYAt, Scaled(bytes, Slot.CdpY, xyScalar)),
            Inline = Whole(bytes, Slot.Inline),
            Crossline = Whole(bytes, Slot.Crossline),
            Delay = Seconds(bytes, Slot.Delay, timeScalar),
            AppliedStatic = Seconds(bytes, Slot.AppliedStatic, timeScalar),
            LagA = Seconds(bytes, Slot.LagA, timeScalar),
            LagB = Seconds(bytes, Slot.LagB, timeScalar),
            Code = isOrdinary ? 0 : kind,
            IsDead = TraceKind.IsLeftOut(kind),
            CoordinateUnit = coordinateUnit,
            WasInFeet = _layout.Feet,
            IsDepth = _layout.IsDepth,
        };
    }

    /// <summary>The code of bytes 89–90 for a unit.</summary>
    public static int CodeOf(CoordinateUnit unit) => unit == CoordinateUnit.Length ? LengthCode : (int)unit;

    private static CoordinateUnit UnitOf(int code) =>
        code is > LengthCode and <= (int)CoordinateUnit.DegreesMinutesSeconds
            ? (CoordinateUnit)code
            : CoordinateUnit.Length;

    private static HeaderField? Placed(HeaderField standard, IReadOnlyList<HeaderField> moved, bool su)
    {
        if (moved.FirstOrDefault(field => field.Name == standard.Name) is { } elsewhere)
            return elsewhere.IsAbsent ? null : elsewhere.Checked();

        // Shot, channel and CDP numbers often double as lines. Other fields give way to one that is moved onto them.
        bool isLate = standard.Position > Segy.LastByteSharedWithSu;
        bool givesWay = isLate || !HeaderField.Standard.Contains(standard);
        return (su && isLate) || (givesWay && moved.Any(standard.Overlaps)) ? null : standard;
    }

    private int Whole(ReadOnlySpan<byte> bytes, Slot slot) => (int)Math.Round(Scaled(bytes, slot, scalar: 1));

    private double Seconds(ReadOnlySpan<byte> bytes, Slot slot, int scalar)
    {
        double milliseconds = Scaled(bytes, slot, scalar);
        return milliseconds == 0 ? 0 : milliseconds / Segy.MillisecondsPerSecond;
    }

    private double Scaled(ReadOnlySpan<byte> bytes, Slot slot, int scalar) =>
        _fields[(int)slot]?.Value(bytes, _layout.BigEndian, scalar) ?? 0;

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
