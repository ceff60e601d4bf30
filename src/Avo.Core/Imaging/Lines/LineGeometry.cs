using Avo.Core.Numerics;
using Avo.Core.Signal;
using MathNet.Numerics.Statistics;

namespace Avo.Core.Imaging;

/// <summary>From the headers of a 2-D line to each trace's bin, its place along the line, and its heights above a datum.</summary>
internal sealed class LineGeometry
{
    private readonly TraceHeader[] _headers;
    private readonly MidpointLine _line;
    private readonly List<string> _notes;
    private bool? _agree;

    public LineGeometry(ITraceSource source, LineOptions options, Work work, List<string> notes)
    {
        const int Block = 512;
        (_notes, _headers) = (notes, new TraceHeader[source.Count]);
        foreach (
            var (trace, header) in (work with { Store = null })
                .PiecesInOrder("headers", (source.Count + Block - 1) / Block, 8, block =>
                    source.ReadHeaders(block * Block, Math.Min(Block, source.Count - block * Block))
                )
                .SelectMany(some => some)
                .Index()
        )
            _headers[trace] = header;
        if (_headers.Count(header => header.IsDead) is var dead and > 0)
            notes.Add(
                dead < source.Count
                    ? $"{Counted(dead, "trace")} marked as dead had to be left out."
                    : throw new AvoException($"Every trace of {source.Name} is marked as dead.")
            );
        Place(source.Name, options.Spacing);
        var live = _headers.Where(header => !header.IsDead);
        _line = new(live, options.Spacing);
        if (_line.Bins < 3)
            throw new AvoException(
                $"{source.Name} has {Counted(_line.Bins, "midpoint")}, so it is a gather and not a line. Its velocities can be had from the semblance task."
            );
        if (_line.Scatter > 0.1 * _line.Spacing * _line.Bins)
            throw new AvoException(
                $"The midpoints of {source.Name} lie {_line.Scatter:F0} m rms off a straight line, so it is not a 2-D line. Take one line out of it, or check the header bytes of the coordinates."
            );
        if (_line.Scatter > 2 * _line.Spacing)
            notes.Add(
                Invariant(
                    $"The line is crooked: its midpoints lie {_line.Scatter:F0} m rms off the straight line onto which they were projected."
                )
            );
        FirstX = _line.Centre(0).X;
        if (Math.Abs(_line.Azimuth) > 0.01)
            notes.Add(
                Invariant(
                    $"The line runs {double.RadiansToDegrees(_line.Azimuth):F1}° from the map's x. Our x is {FirstX:F1} m at its first midpoint, and grows with distance along it."
                )
            );

        var (sin, cos) = Math.SinCos(_line.Azimuth);
        Stations = Array.ConvertAll(_headers, h => new Station(
            FirstX + _line.Distance(h),
            (float)Math.CopySign(Separation(h) / 2, (h.ReceiverX - h.SourceX) * cos + (h.ReceiverY - h.SourceY) * sin)
        ));
        BinOf = Array.ConvertAll(_headers, h => h.IsDead ? -1 : (int)Math.Round(_line.Distance(h) / _line.Spacing));
        double earliest = live.Min(header => header.Delay),
            spread = Guard.Within(
                Math.Round((live.Max(header => header.Delay) - earliest) / source.Time.Dt),
                0,
                20.0 * source.Time.Count,
                "The spread of the traces' delays",
                "samples"
            );
        Time = new(earliest, source.Time.Dt, source.Time.Count + (int)spread);
        Level(options.Datum);
    }

    public Station[] Stations { get; }

    /// <summary>For each trace its bin, counted from 0; −1 if it is dead.</summary>
    public int[] BinOf { get; }

    public double FirstX { get; }

    public double Spacing => _line.Spacing;

    public TimeAxis Time { get; }

    public double Datum { get; private set; }

    public bool HasRelief { get; private set; }

    public TraceHeader BinHeader(int trace)
    {
        var (x, y) = _line.Centre(BinOf[trace]);
        int number = _headers[trace].Cdp != 0 && NumbersAgree ? _headers[trace].Cdp : BinOf[trace] + 1;
        return new()
        {
            Cdp = number,
            CdpX = x,
            CdpY = y,
            SourceX = x,
            SourceY = y,
            ReceiverX = x,
            ReceiverY = y,
            SourceElevation = Datum,
            ReceiverElevation = Datum,
        };
    }

    private bool NumbersAgree =>
        (
            _agree ??=
                _headers
                    .Zip(BinOf)
                    .Where(trace => trace.Second >= 0)
                    .Select(trace => (trace.First.Cdp, Bin: trace.Second))
                    .Distinct()
                    .ToArray()
                    is var pairs
                && pairs.DistinctBy(pair => pair.Cdp).Count() == pairs.Length
                && pairs.DistinctBy(pair => pair.Bin).Count() == pairs.Length
        )
            is true;

    private static double Separation(TraceHeader h) => double.Hypot(h.ReceiverX - h.SourceX, h.ReceiverY - h.SourceY);

    // Makes sure that every live header has a source and a receiver.
    private void Place(string name, double? spacing)
    {
        var live = _headers.Where(header => !header.IsDead);
        bool Varies(Func<TraceHeader, (double, double)> place) => live.Select(place).Distinct().Skip(1).Any();
        if (
            Varies(h => (h.SourceX, h.SourceY))
            && Varies(h => (h.ReceiverX, h.ReceiverY))
            && live.Any(h => Separation(h) > 0)
        )
        {
            if (
                live.Where(h => h.Offset != 0).Select(h => Separation(h) / Math.Abs(h.Offset)).Median() is var ratio
                && Math.Abs(ratio - 1) > 0.03
            )
                throw new AvoException(
                    $"In {name} the coordinates put source and receiver {ratio:G3} times as far apart as the offset field does. One of them has the wrong unit or scalar: correct the headers, or name other bytes with --fields."
                );
            return;
        }
        Func<TraceHeader, (double X, double Y)> midpoint =
            Varies(h => (h.CdpX, h.CdpY)) ? h => (h.CdpX, h.CdpY)
            : live.All(h => Separation(h) == 0) && Varies(h => (h.SourceX, h.SourceY)) ? h => (h.SourceX, h.SourceY)
            : live.All(h => (h.SourceY, h.ReceiverX, h.ReceiverY) == (0, 0, 0)) && Varies(h => (h.SourceX, 0))
                ? h => (h.SourceX + h.Offset / 2, 0)
            : spacing is { } step && Varies(h => (h.Cdp, 0)) ? h => (h.Cdp * step, 0)
            : live.Any(h =>
                Separation(h) > 0 && (h.SourceX, h.SourceY) != (0, 0) && (h.ReceiverX, h.ReceiverY) != (0, 0)
            )
                ? throw new AvoException(
                    $"{name} has one source or one receiver only, so it is a gather and not a line."
                )
            : throw new AvoException(
                $"{name} has no geometry: its headers give no source and receiver coordinates, nor any for its midpoints. If they stand in other bytes, name those with --fields. If it has CDP numbers and offsets, give the distance between CDPs with --spacing."
            );
        _notes.Add(
            "The headers lack source or receiver coordinates, so these were worked out from the others and the offsets."
        );
        var (first, last) = (live.Select(midpoint).Min(), live.Select(midpoint).Max());
        var (sin, cos) = Math.SinCos(Math.Atan2(last.Y - first.Y, last.X - first.X));
        for (int i = 0; i < _headers.Length; i++)
        {
            var ((x, y), half) = (midpoint(_headers[i]), _headers[i].Offset / 2);
            _headers[i] = _headers[i] with
            {
                SourceX = x - half * cos,
                SourceY = y - half * sin,
                ReceiverX = x + half * cos,
                ReceiverY = y + half * sin,
            };
        }
    }

    private void Level(double? datum)
    {
        int[] live = [.. Enumerable.Range(0, _headers.Length).Where(trace => BinOf[trace] >= 0)];
        double[] sources = Array.ConvertAll(live, i => _headers[i].SourceElevation),
            receivers = Array.ConvertAll(live, i => _headers[i].ReceiverElevation);
        static bool Uneven(double[] heights) => heights.Max() - heights.Min() > 0.1;
        // If only one end of the traces has elevations, the other end stands on the same ground.
        double[] Ground(double[] known, int side)
        {
            double[] x = Array.ConvertAll(live, i => Stations[i].Midpoint + side * Stations[i].HalfOffset),
                heights = [.. known];
            Array.Sort(x, heights);
            return Array.ConvertAll(live, i =>
                Interpolation.Linear(x, heights, Stations[i].Midpoint - side * Stations[i].HalfOffset)
            );
        }
        (sources, receivers) =
            Uneven(receivers) && sources.All(h => h == 0) ? (Ground(receivers, 1), receivers)
            : Uneven(sources) && receivers.All(h => h == 0) ? (sources, Ground(sources, -1))
            : (sources, receivers);
        double lowest = Math.Min(sources.Min(), receivers.Min()),
            highest = Math.Max(sources.Max(), receivers.Max()),
            mean = (sources.Average() + receivers.Average()) / 2;
        HasRelief = Uneven(sources) || Uneven(receivers) || (datum is not null && datum != mean);
        Datum = Guard.Finite(
            datum
                ?? (
                    !HasRelief ? mean
                    : lowest <= 0.5 && highest >= -0.5 ? 0
                    : Math.Round(mean)
                ),
            "The datum"
        );
        if (!HasRelief)
            return;
        foreach (var (k, i) in live.Index())
            Stations[i] = Stations[i] with
            {
                SourceHeight = (float)(sources[k] - Datum),
                ReceiverHeight = (float)(receivers[k] - Datum),
            };
        _notes.Add(
            Invariant(
                $"Elevations run from {lowest:F1} to {highest:F1} m. The traces were corrected with v0 to a datum at {Datum:G5} m, from which times and depths count."
            )
        );
    }
}
