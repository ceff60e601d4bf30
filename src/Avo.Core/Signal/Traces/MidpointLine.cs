using Avo.Core.Numerics;

namespace Avo.Core.Signal;

/// <summary>
/// Evenly spaced bins along the straight line that fits the midpoints of a 2-D survey, whichever way it runs on the
/// map.
/// </summary>
public sealed class MidpointLine : IPrintable
{
    // More bins than this mean a spacing in the wrong unit, or a stray coordinate.
    private const double MostBins = 1e8;

    // The mean midpoint, the line's direction, and the distance from that mean to the centre of the first bin.
    private readonly double _x;
    private readonly double _y;
    private readonly double _cos;
    private readonly double _sin;
    private readonly double _first;

    /// <summary>
    /// Fits the line, reading the headers several times. The spacing in m is found from the geometry unless given.
    /// </summary>
    public MidpointLine(IEnumerable<TraceHeader> headers, double? spacing = null)
    {
        var placed = headers.Where(HasCoordinates);
        var cloud = new PointCloud(placed.Select(Midpoint));
        if (cloud.Count == 0)
            throw new AvoException(
                "The traces have no source and receiver coordinates, so they cannot be binned by midpoint. "
                    + "If the coordinates stand in other header bytes, name those."
            );
        _x = cloud.MeanX;
        _y = cloud.MeanY;
        (_sin, _cos) = Math.SinCos(cloud.PrincipalAzimuth);
        Scatter = cloud.RmsAcross(_sin, _cos);

        double[] along = [.. placed.Select(Along)];
        Spacing = Guard.Positive(spacing ?? BinSpacing.Natural(placed, along), "The spacing of the bins", "m");
        _first = FirstCentre(along, Spacing);
        Bins = (int)Guard.Within(Math.Round((along.Max() - _first) / Spacing) + 1, 1, MostBins, "The number of bins");
    }

    /// <summary>The distance between bins in m.</summary>
    public double Spacing { get; }

    /// <summary>The number of bins from the first midpoint to the last.</summary>
    public int Bins { get; }

    /// <summary>The direction of the line, in radians from x towards y.</summary>
    public double Azimuth => Math.Atan2(_sin, _cos);

    /// <summary>
    /// The rms distance of the midpoints from the line, in m. It is large for a crooked line or a 3-D survey.
    /// </summary>
    public double Scatter { get; }

    /// <summary>
    /// The header with the number (from 1) and the centre of its bin. One with no coordinates is returned as it is.
    /// </summary>
    public TraceHeader Bin(TraceHeader header)
    {
        if (!HasCoordinates(header))
            return header;
        int index = (int)Math.Round(Distance(header) / Spacing);
        var (x, y) = Centre(index);
        return header with { Cdp = index + 1, CdpX = x, CdpY = y };
    }

    /// <summary>How far in m a trace's midpoint lies along the line from the centre of the first bin.</summary>
    public double Distance(TraceHeader header) => Along(header) - _first;

    /// <summary>The map coordinates in m of the centre of a bin, counted from 0.</summary>
    public (double X, double Y) Centre(int bin)
    {
        double along = _first + bin * Spacing;
        return (_x + along * _cos, _y + along * _sin);
    }

    /// <inheritdoc/>
    public override string ToString() =>
        Invariant(
            $"{Counted(Bins, "midpoint bin")}, {Spacing:G5} m apart, on a line {double.RadiansToDegrees(Azimuth):F1}° "
                + $"from x; the midpoints lie {Scatter:G2} m rms off it"
        );

    private static bool HasCoordinates(TraceHeader header) =>
        header.SourceX != 0 || header.SourceY != 0 || header.ReceiverX != 0 || header.ReceiverY != 0;

    private static (double X, double Y) Midpoint(TraceHeader header) =>
        ((header.SourceX + header.ReceiverX) / 2, (header.SourceY + header.ReceiverY) / 2);

    // The bins are centred where the midpoints cluster: at the mean of their phases on the grid.
    private static double FirstCentre(double[] along, double spacing)
    {
        double least = along.Min();
        double wavenumber = 2 * Math.PI / spacing;
        double sines = along.Sum(position => Math.Sin(wavenumber * (position - least)));
        double cosines = along.Sum(position => Math.Cos(wavenumber * (position - least)));
        double shift = Math.Atan2(sines, cosines) / wavenumber;
        return least + shift + spacing * Math.Round(-shift / spacing);
    }

    private double Along(TraceHeader header)
    {
        var (x, y) = Midpoint(header);
        return (x - _x) * _cos + (y - _y) * _sin;
    }

    // The mean and second moments of points, by Welford's updates, since map coordinates are large beside their spread.
    private sealed class PointCloud
    {
        private readonly double _xx;
        private readonly double _xy;
        private readonly double _yy;

        public PointCloud(IEnumerable<(double X, double Y)> points)
        {
            foreach (var (x, y) in points)
            {
                Count++;
                double dx = x - MeanX;
                double dy = y - MeanY;
                MeanX += dx / Count;
                MeanY += dy / Count;
                _xx += dx * (x - MeanX);
                _xy += dx * (y - MeanY);
                _yy += dy * (y - MeanY);
            }
        }

        public int Count { get; }

        public double MeanX { get; }

        public double MeanY { get; }

        public double PrincipalAzimuth => Math.Atan2(2 * _xy, _xx - _yy) / 2;

        // The rms distance from the line through the mean whose azimuth has this sine and cosine.
        public double RmsAcross(double sin, double cos)
        {
            double sumOfSquares = _xx * sin * sin - 2 * _xy * sin * cos + _yy * cos * cos;
            return Math.Sqrt(Math.Max(sumOfSquares, 0) / Count);
        }
    }
}
