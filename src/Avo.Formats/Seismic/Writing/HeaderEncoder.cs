using System.Numerics.Tensors;
using Avo.Core.Signal;

namespace Avo.Formats;

/// <summary>Writes the standard header of a trace, big-endian, and changes its byte order.</summary>
/// <param name="su">Whether the file is SU, which has no scalar for times.</param>
/// <param name="feet">Whether the file's lengths are in feet.</param>
internal sealed class HeaderEncoder(bool su, bool feet)
{
    // How far rounding may move a value. Map coordinates of eight digits have room for one decimal; on the globe about
    // as much is allowed. Times are in ms.
    private const double LengthTolerance = 0.06;
    private const double ArcSecondTolerance = 0.006;
    private const double DegreeTolerance = 1e-6;
    private const double TimeTolerance = 1e-3;

    // An offset field under this may as well be an angle in degrees.
    private const double RightAngle = 90;

    // The fields of the standard header in turn, as runs of one size. The 8 bytes after them are not numbers.
    private static readonly (int Count, int Size)[] s_fieldRuns =
    [
        (7, 4), // bytes 1–28
        (4, 2), // 29–36
        (8, 4), // 37–68
        (2, 2), // 69–72
        (4, 4), // 73–88
        (46, 2), // 89–180
        (5, 4), // 181–200
        (2, 2), // 201–204
        (1, 4), // 205–208
        (8, 2), // 209–224
        (1, 4), // 225–228
        (2, 2), // 229–232
    ];

    /// <summary>Turns a big-endian header into a little-endian one, or back.</summary>
    public static void SwapByteOrder(Span<byte> header)
    {
        int start = 0;
        foreach (var (count, size) in s_fieldRuns)
        {
            for (int i = 0; i < count; i++)
            {
                header.Slice(start, size).Reverse();
                start += size;
            }
        }
    }

    public bool Feet => feet;

    private double LengthUnit => feet ? Dimension.Foot : 1;

    /// <summary>A header's offset in the file's unit.</summary>
    public double OffsetOf(in TraceHeader header)
    {
        double asRead = Math.Abs(header.Offset) / (header.WasInFeet ? Dimension.Foot : 1);
        bool hasSpread =
            (header.SourceX, header.SourceY) != (header.ReceiverX, header.ReceiverY)
            && (header.ReceiverX, header.ReceiverY) != (0, 0);
        if (header.WasInFeet != feet && asRead is > 0 and < RightAngle && !hasSpread)
        {
            throw new AvoException(
                $"The header field offset holds {asRead:G6}, which may be an angle or a length, "
                    + $"so it cannot be changed between feet and metres. "
                    + $"Write such traces to a SEG-Y file of their own; "
                    + $"or, if these are angles, read them with the unit of length set to metres."
            );
        }
        return header.Offset / LengthUnit;
    }

    /// <summary>
    /// Writes a header over the bytes of an empty or a copied one, with the coarsest scalars that keep its values.
    /// Copied fields that share a scalar with these keep their meaning.
    /// </summary>
    public void Encode(in TraceHeader header, Span<byte> bytes)
    {
        HeaderField.FieldRecord.Write(bytes, header.FieldRecord);
        HeaderField.Channel.Write(bytes, header.Channel);
        HeaderField.Cdp.Write(bytes, header.Cdp);
        HeaderField.Inline.Write(bytes, header.Inline);
        HeaderField.Crossline.Write(bytes, header.Crossline);
        HeaderField.Kind.Write(bytes, KindOf(header));
        HeaderField.Offset.Write(bytes, OffsetOf(header));

        // The samples that we write have their weight in them.
        HeaderField.Weight.Write(bytes, 0);

        WriteCoordinates(header, bytes);
        WriteElevations(header, bytes);
        WriteTimes(header, bytes);
    }

    private static void WriteLengths(
        ScaledFields fields,
        HeaderField scalar,
        Span<byte> bytes,
        double[] values,
        double tolerance
    )
    {
        double factor = fields.FactorFor(values);
        fields.Write(bytes, values, factor, tolerance, "It has too many digits for a four-byte integer.");
        scalar.Write(bytes, factor == 1 ? 1 : -factor);
    }

    private int KindOf(in TraceHeader header)
    {
        if (header.Code != 0 && TraceKind.IsLeftOut(header.Code) == header.IsDead)
            return header.Code;
        if (header.IsDead)
            return TraceKind.Dead;
        return su && header.IsDepth ? TraceKind.DepthInSu : TraceKind.Seismic;
    }

    private void WriteCoordinates(in TraceHeader header, Span<byte> bytes)
    {
        var (unit, tolerance) = header.CoordinateUnit switch
        {
            CoordinateUnit.Length => (LengthUnit, LengthTolerance),
            CoordinateUnit.Degrees => (1, DegreeTolerance),
            _ => (1, ArcSecondTolerance),
        };
        double[] values =
        [
            header.SourceX,
            header.SourceY,
            header.ReceiverX,
            header.ReceiverY,
            header.CdpX,
            header.CdpY,
        ];
        TensorPrimitives.Divide<double>(values, unit, values);

        // A copied scalar is kept if it serves, as it may be one that we would not choose, such as −3600.
        int scalar = HeaderField.CoordinateScalar.Read(bytes, bigEndian: true);
        if (scalar == 0 || !ScaledFields.Coordinates.Hold(bytes, scalar, values))
            WriteLengths(ScaledFields.Coordinates, HeaderField.CoordinateScalar, bytes, values, tolerance);
        HeaderField.CoordinateUnits.Write(bytes, HeaderCodec.CodeOf(header.CoordinateUnit));
    }

    private void WriteElevations(in TraceHeader header, Span<byte> bytes)
    {
        double[] given = [header.ReceiverElevation, header.SourceElevation, header.ReceiverDatum, header.SourceDatum];
        TensorPrimitives.Divide<double>(given, LengthUnit, given);

        int scalar = HeaderField.ElevationScalar.Read(bytes, bigEndian: true);
        double copiedUnit = (header.WasInFeet ? Dimension.Foot : 1) / LengthUnit;
        if (scalar != 0 && copiedUnit == 1 && ScaledFields.Elevations.Hold(bytes, scalar, given))
            return;

        double[] values = ScaledFields.Elevations.Completed(given, bytes, scalar, copiedUnit);
        WriteLengths(ScaledFields.Elevations, HeaderField.ElevationScalar, bytes, values, LengthTolerance);
    }

    // Many programs ignore the scalar of times, so it is used only if a value needs it.
    private void WriteTimes(in TraceHeader header, Span<byte> bytes)
    {
        double[] given = [header.Delay, header.AppliedStatic, header.LagA, header.LagB];
        TensorPrimitives.Multiply<double>(given, Segy.MillisecondsPerSecond, given);

        int scalar = HeaderScalar.OfTimes(bytes, bigEndian: true, su: false);
        if (scalar > 0 && !su && ScaledFields.Times.Hold(bytes, scalar, given))
            return;

        double[] values = ScaledFields.Times.Completed(given, bytes, scalar);
        double factor = su ? 1 : ScaledFields.Times.FactorFor(values);
        string advice = su
            ? "SU holds times in whole ms: write SEG-Y."
            : "The times of a header, in ms, share one scalar and have room for 32767 steps of it.";
        ScaledFields.Times.Write(bytes, values, factor, TimeTolerance, advice);
        HeaderField.TimeScalar.Write(bytes, factor == 1 ? 0 : -factor);
    }
}
