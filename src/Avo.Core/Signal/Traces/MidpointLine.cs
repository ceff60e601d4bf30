using Avo.Core.Numerics;
using MathNet.Numerics.Statistics;

namespace Avo.Core.Signal;

/// <summary>Evenly spaced bins along the straight line that fits the midpoints of a 2-D survey, whichever way it runs on the map.</summary>
public sealed class MidpointLine : IPrintable
{
    private readonly double _x,
        _y,
        _cos,
        _sin,
        _first;

    /// <summary>Fits the line, reading the headers several times. The spacing in m is found from the geometry unless given.</summary>
    public MidpointLine(IEnumerable<TraceHeader> headers, double? spacing = null)
    {
        var placed = headers.Where(HasCoordinates);
        var (count, xx, xy, yy) = (0, 0.0, 0.0, 0.0);
        foreach (var (x, y) in placed.Select(Midpoint))
        {
            var (dx, dy) = (x - _x, y - _y);
            (_x, _y) = (_x + dx / ++count, _y + dy / count);
            (xx, xy, yy) = (xx + dx * (x - _x), xy + dx * (y - _y), yy + dy * (y - _y));
        }
        if (count == 0)
            throw new AvoException(
                "The traces have no source and receiver coordinates, so they cannot be binned by midpoint. If the coordinates stand in other header bytes, name those."
            );
        (_sin, _cos) = Math.SinCos(Math.Atan2(2 * xy, xx - yy) / 2);

        double[] along = [.. placed.Select(Along)];
        Spacing = Guard.Positive(spacing ?? NaturalSpacing(placed, along), "The spacing of the bins", "m");
        // The bins are centred where the midpoints cluster: the mean of their phases on the grid.
        double least = along.Min(),
            turn = 2 * Math.PI / Spacing;
        double shift =
            Math.Atan2(along.Sum(s => Math.Sin(turn * (s - least))), along.Sum(s => Math.Cos(turn * (s - least))))
            / turn;
        _first = least + shift + Spacing * Math.Round(-shift / Spacing);
        Bins = (int)Guard.Within(Math.Round((along.Max() - _first) / Spacing) + 1, 1, 1e8, "The number of bins");
        Scatter = Math.Sqrt(Math.Max(xx * _sin * _sin - 2 * xy * _sin * _cos + yy * _cos * _cos, 0) / count);
    }

    /// <summary>The distance between bins in m.</summary>
    public double Spacing { get; }

    /// <summary>The number of bins from the first midpoint to the last.</summary>
    public int Bins { get; }

    /// <summary>The direction of the line, in radians from x towards y.</summary>
    public double Azimuth => Math.Atan2(_sin, _cos);

    /// <summary>The rms distance of the midpoints from the line, in m. It is large for a crooked line or a 3-D survey.</summary>
    public double Scatter { get; }

    /// <summary>The header with the number (from 1) and the centre of its bin. One with no coordinates is returned as it is.</summary>
    public TraceHeader Bin(TraceHeader header)
    {
        if (!HasCoordinates(header))
            return header;
        int index = (int)Math.Round(Distance(header) / Spacing);
        return header with { Cdp = index + 1, CdpX = Centre(index).X, CdpY = Centre(index).Y };
    }

    /// <summary>How far in m a trace's midpoint lies along the line from the centre of the first bin.</summary>
    public double Distance(TraceHeader header) => Along(header) - _first;

    /// <summary>The map coordinates in m of the centre of a bin, counted from 0.</summary>
    public (double X, double Y) Centre(int bin) =>
        (_x + (_first + bin * Spacing) * _cos, _y + (_first + bin * Spacing) * _sin);

    /// <inheritdoc/>
    public override string ToString() =>
        Invariant(
            $"{Counted(Bins, "midpoint bin")}, {Spacing:G5} m apart, on a line {double.RadiansToDegrees(Azimuth):F1}° from x; the midpoints lie {Scatter:G2} m rms off it"
        );

    private static bool HasCoordinates(TraceHeader h) =>
        (h.SourceX, h.SourceY, h.ReceiverX, h.ReceiverY) != (0, 0, 0, 0);

    private static (double X, double Y) Midpoint(TraceHeader h) =>
        ((h.SourceX + h.ReceiverX) / 2, (h.SourceY + h.ReceiverY) / 2);

    private double Along(TraceHeader h) => (Midpoint(h).X - _x) * _cos + (Midpoint(h).Y - _y) * _sin;

    // Neighbouring receivers of a shot, or shots of a receiver, make midpoints one bin apart, or a multiple of it.
    private double NaturalSpacing(IEnumerable<TraceHeader> placed, double[] along)
    {
        double Step(IEnumerable<IEnumerable<double>> groups) =>
            groups
                .Select(group => group.Order().ToArray())
                .SelectMany(sorted => sorted.Zip(sorted.Skip(1), (a, b) => b - a))
                .Where(step => step > 0.05)
                .Median();
        double StepWithin(Func<TraceHeader, (double, double)> station) =>
            Step(placed.Zip(along).GroupBy(trace => station(trace.First), trace => trace.Second));
        double? numbered = NumberedSpacing([.. placed.Select(h => (double)h.Cdp)], along);
        double guess = numbered
            ?? new[] { StepWithin(h => (h.SourceX, h.SourceY)), StepWithin(h => (h.ReceiverX, h.ReceiverY)) }
                .Where(double.IsFinite)
                .DefaultIfEmpty(Step([along]))
                .Min();
        double length = along.Max() - along.Min();
        if (!double.IsFinite(guess))
            return 1;
        // Coordinates are rounded, so the guess is a little off, and that adds up along the line. The strongest period near it is not.
        double[] sample = [.. along.Where((_, i) => i % (along.Length / 2000 + 1) == 0)];
        double Strength(double spacing) =>
            sample
                .Aggregate(Complex.Zero, (sum, s) => sum + Complex.FromPolarCoordinates(1, 2 * Math.PI * s / spacing))
                .Magnitude / sample.Length;
        int trials = (int)Math.Clamp(length / guess, 50, 2000);
        double Best(int fraction) =>
            Enumerable
                .Range(-trials, 2 * trials + 1)
                .Select(i => guess / fraction * (1 + 0.06 * i / trials / fraction))
                .MaxBy(Strength);
        // Where the two spacings of stations share only a smaller divisor, midpoints fall between the guessed bins too.
        return numbered is not null && Strength(guess) > 0.99
            ? guess
            : Enumerable
                .Range(1, numbered is null ? 6 : 1)
                .Select(Best)
                .FirstOrDefault(best => Strength(best) > (best > 0.9 * guess ? 0.5 : 0.8), guess);
    }

    // The distance between CDP numbers, if they count along the line.
    private static double? NumberedSpacing(double[] numbers, double[] along)
    {
        if (numbers.Min() == numbers.Max())
            return null;
        var (start, slope) = MathNet.Numerics.Fit.Line(numbers, along);
        return numbers.Zip(along, (number, s) => s - start - slope * number).RootMeanSquare() < 0.4 * Math.Abs(slope)
            ? Math.Abs(slope)
            : null;
    }
}
