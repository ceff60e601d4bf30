using Avo.Core.Signal;

namespace Avo.Formats;

/// <summary>Writes the standard header of a trace, big-endian, and changes its byte order.</summary>
internal static class HeaderEncoder
{
    // Delays this near each other, in ms, differ only by rounding.
    private const double SameDelayTolerance = 1e-6;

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

    /// <summary>Writes a header with the coarsest scalars that keep its values.</summary>
    public static void Encode(in TraceHeader header, Span<byte> bytes, bool su)
    {
        double coordinateFactor = CoordinateFactor(header, su);
        double elevationFactor = HeaderScalar.FactorFor(
            [header.ReceiverElevation, header.SourceElevation],
            int.MaxValue
        );

        HeaderField.FieldRecord.Write(bytes, header.FieldRecord);
        HeaderField.Channel.Write(bytes, header.Channel);
        HeaderField.Cdp.Write(bytes, header.Cdp);
        HeaderField.Kind.Write(bytes, header.IsDead ? TraceKind.Dead : TraceKind.Seismic);
        HeaderField.Offset.Write(bytes, header.Offset);

        HeaderField.ReceiverElevation.Write(bytes, elevationFactor * header.ReceiverElevation);
        HeaderField.SourceElevation.Write(bytes, elevationFactor * header.SourceElevation);
        HeaderField.ElevationScalar.Write(bytes, elevationFactor == 1 ? 1 : -elevationFactor);

        HeaderField.SourceX.Write(bytes, coordinateFactor * header.SourceX);
        HeaderField.SourceY.Write(bytes, coordinateFactor * header.SourceY);
        HeaderField.ReceiverX.Write(bytes, coordinateFactor * header.ReceiverX);
        HeaderField.ReceiverY.Write(bytes, coordinateFactor * header.ReceiverY);
        HeaderField.CoordinateScalar.Write(bytes, coordinateFactor == 1 ? 1 : -coordinateFactor);
        HeaderField.CoordinateUnits.Write(bytes, CoordinateUnit.Length);

        WriteDelay(bytes, header.Delay, su);

        // The rest lie where SU keeps values of its own.
        if (su)
            return;
        HeaderField.CdpX.Write(bytes, coordinateFactor * header.CdpX);
        HeaderField.CdpY.Write(bytes, coordinateFactor * header.CdpY);
        HeaderField.Inline.Write(bytes, header.Inline);
        HeaderField.Crossline.Write(bytes, header.Crossline);
    }

    /// <summary>Writes the time of the first sample, in s, if the header does not hold it already.</summary>
    public static void SetDelay(Span<byte> bytes, double delay, bool su)
    {
        int stored = HeaderField.Delay.Read(bytes, bigEndian: true);
        double milliseconds = HeaderScalar.Apply(stored, HeaderScalar.OfTimes(bytes, bigEndian: true, su));
        if (Math.Abs(milliseconds - Segy.MillisecondsPerSecond * delay) < SameDelayTolerance)
            return;
        WriteDelay(bytes, delay, su);
    }

    private static void WriteDelay(Span<byte> bytes, double delay, bool su)
    {
        double factor = su ? 1 : HeaderScalar.FactorFor([Segy.MillisecondsPerSecond * delay], short.MaxValue);
        HeaderField.Delay.Write(bytes, factor * Segy.MillisecondsPerSecond * delay);
        HeaderField.TimeScalar.Write(bytes, factor == 1 ? 0 : -factor);
    }

    private static double CoordinateFactor(in TraceHeader header, bool su)
    {
        double cdpX = su ? 0 : header.CdpX;
        double cdpY = su ? 0 : header.CdpY;
        return HeaderScalar.FactorFor(
            [header.SourceX, header.SourceY, header.ReceiverX, header.ReceiverY, cdpX, cdpY],
            int.MaxValue
        );
    }
}
