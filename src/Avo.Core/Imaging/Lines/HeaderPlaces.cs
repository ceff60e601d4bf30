using Avo.Core.Signal;
using MathNet.Numerics.Statistics;

namespace Avo.Core.Imaging;

/// <summary>Reads, checks and fills in the map coordinates of trace headers.</summary>
internal static class HeaderPlaces
{
    // The coordinates may differ from the offset field by this share, which allows for rounding but not for a unit.
    private const double OffsetTolerance = 0.03;

    private delegate (double X, double Y) Place(TraceHeader header);

    /// <summary>The header with its midpoint, source and receiver all at one place.</summary>
    public static TraceHeader AtZeroOffset(this TraceHeader header, double x, double y) =>
        header with
        {
            CdpX = x,
            CdpY = y,
            SourceX = x,
            SourceY = y,
            ReceiverX = x,
            ReceiverY = y,
        };

    /// <summary>The distance in m between source and receiver, by their coordinates.</summary>
    public static double Separation(TraceHeader h) => double.Hypot(h.ReceiverX - h.SourceX, h.ReceiverY - h.SourceY);

    /// <summary>Makes sure that every live header of a named file has a source and a receiver.</summary>
    public static void Complete(TraceHeader[] headers, string name, double? spacing, List<string> notes)
    {
        var live = headers.Where(header => !header.IsDead);
        if (Varies(live, Source) && Varies(live, Receiver) && live.Any(h => Separation(h) > 0))
        {
            CheckOffsets(live, name);
            return;
        }

        var midpoint = MidpointRule(live, spacing) ?? throw NoGeometry(live, name);
        notes.Add(
            "The headers lack source or receiver coordinates, so these were worked out from the others and the offsets."
        );

        var first = live.Min(h => midpoint(h));
        var last = live.Max(h => midpoint(h));
        var (sin, cos) = Math.SinCos(Math.Atan2(last.Y - first.Y, last.X - first.X));
        for (int i = 0; i < headers.Length; i++)
        {
            var (x, y) = midpoint(headers[i]);
            double half = headers[i].Offset / 2;
            headers[i] = headers[i] with
            {
                SourceX = x - half * cos,
                SourceY = y - half * sin,
                ReceiverX = x + half * cos,
                ReceiverY = y + half * sin,
            };
        }
    }

    private static (double X, double Y) Source(TraceHeader h) => (h.SourceX, h.SourceY);

    private static (double X, double Y) Receiver(TraceHeader h) => (h.ReceiverX, h.ReceiverY);

    private static (double X, double Y) Cdp(TraceHeader h) => (h.CdpX, h.CdpY);

    private static bool Varies(IEnumerable<TraceHeader> headers, Place place) =>
        headers.Select(h => place(h)).Distinct().Skip(1).Any();

    private static void CheckOffsets(IEnumerable<TraceHeader> live, string name)
    {
        double ratio = live.Where(h => h.Offset != 0).Select(h => Separation(h) / Math.Abs(h.Offset)).Median();
        if (Math.Abs(ratio - 1) > OffsetTolerance)
        {
            throw new AvoException(
                $"In {name} the coordinates put source and receiver {ratio:G3} times as far apart as the offset "
                    + $"field does. One of them has the wrong unit or scalar: correct the headers, "
                    + $"or name other bytes with --fields."
            );
        }
    }

    // Where the midpoints are to be had from; null if nowhere.
    private static Place? MidpointRule(IEnumerable<TraceHeader> live, double? spacing)
    {
        if (Varies(live, Cdp))
            return Cdp;

        bool sourcesHoldMidpoints = live.All(h => Separation(h) == 0);
        if (sourcesHoldMidpoints && Varies(live, Source))
            return Source;

        bool hasOnlySourceX = live.All(h => h.SourceY == 0 && Receiver(h) == (0, 0));
        if (hasOnlySourceX && Varies(live, Source))
            return h => (h.SourceX + h.Offset / 2, 0);

        if (spacing is { } step && Varies(live, h => (h.Cdp, 0)))
            return h => (h.Cdp * step, 0);
        return null;
    }

    private static AvoException NoGeometry(IEnumerable<TraceHeader> live, string name)
    {
        if (live.Any(h => Separation(h) > 0 && Source(h) != (0, 0) && Receiver(h) != (0, 0)))
            return new($"{name} has one source or one receiver only, so it is a gather and not a line.");

        return new(
            $"{name} has no geometry: its headers give no source and receiver coordinates, nor any for its midpoints. "
                + $"If they stand in other bytes, name those with --fields. "
                + $"If it has CDP numbers and offsets, give the distance between CDPs with --spacing."
        );
    }
}
