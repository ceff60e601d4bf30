using Avo.Core.Numerics;

namespace Avo.Core.Imaging;

/// <summary>
/// A cubic spline with free knots through the ends of normal rays, each of which gives a depth and a slope. For fixed
/// knots the depths are a linear problem, so only the knots need a search. The loss is Cauchy's.
/// </summary>
/// <remarks>Biloti (2001), eq. 4.6, minimises Σ (z − s(x))² alone; here the slopes and a stiffness count too.</remarks>
internal sealed class InterfaceFit
{
    /// <summary>A radius of curvature of this many m at a knot costs as much as a miss of one sd.</summary>
    public const double Stiffness = 500;

    // A knot needs so many points. No more knots than MostKnots are searched for, which bounds the cost; a long
    // interface may have more, evenly spaced and no closer than this many m.
    private const int PointsPerKnot = 5;
    private const int MostKnots = 40;
    private const double SpacingOfManyKnots = 400;

    // The numbers of knots that are tried grow from 2 in this ratio.
    private const double CountRatio = 1.15;
    private const int CountTrials = 40;

    // Until the misses show the noise, a slope of 0.01 counts as much as 1 m of depth.
    private const double FirstSlopeWeight = 100;
    private const int Reweightings = 3;

    // In knot spacings: how far the end knots lie outside the points, and how far an inner knot may move.
    private const double Overhang = 0.4;
    private const double LargestShift = 0.3;

    private const double DifferenceStep = 1e-5;
    private const int MostIterations = 6;

    private readonly NormalRay[] _points;
    private readonly double _from;
    private readonly double _to;
    private readonly PickNoise _noise;

    // Of all depths, and then of all slopes.
    private double[] _weights;

    private InterfaceFit(NormalRay[] points, PickNoise noise)
    {
        _points = points;
        _noise = noise;
        _from = points.Min(point => point.X);
        _to = points.Max(point => point.X);
        _weights = [.. points.Select(_ => 1.0), .. points.Select(_ => FirstSlopeWeight)];
    }

    /// <summary>The spline through points that are in order along the reflector.</summary>
    public static Spline Through(NormalRay[] points, PickNoise noise, int? knots) =>
        new InterfaceFit(points, noise).Run(knots);

    private Spline Run(int? givenCount)
    {
        int allowed = Math.Max(MostKnots, (int)((_to - _from) / SpacingOfManyKnots));
        int most = Math.Clamp(_points.Length / PointsPerKnot, 2, allowed);

        // A close fit shows the noise.
        for (int pass = 0; pass < Reweightings; pass++)
            Reweight(Solve(EvenKnots(givenCount ?? most)));

        double[] knots = EvenKnots(givenCount ?? BestCount(most));
        if (knots.Length is > 2 and <= MostKnots)
            knots = Freed(knots);

        Reweight(Solve(knots));
        return Solve(knots);
    }

    // Schwarz's criterion: the least χ² + knots × ln(number of data).
    private int BestCount(int most)
    {
        double penalty = Math.Log(2.0 * _points.Length);
        double Criterion(int count) => Residuals(EvenKnots(count)).Sum(r => r * r) + penalty * count;

        var counts = Enumerable.Range(0, CountTrials).Select(i => (int)Math.Round(2 * Math.Pow(CountRatio, i)));
        return counts.Where(count => count < most).Append(most).Distinct().MinBy(Criterion);
    }

    // The end knots lie outside the points, so that a natural spline's straight ends do not flatten the curvature
    // there.
    private double[] EvenKnots(int count)
    {
        if (count == 2)
            return [_from, _to];

        double spacings = count - (1 + 2 * Overhang);
        return [.. Enumerable.Range(0, count).Select(i => double.Lerp(_from, _to, (i - Overhang) / spacings))];
    }

    // Moves the inner knots. Each stays in a cell of its own, which keeps them ordered and apart.
    private double[] Freed(double[] even)
    {
        double spacing = even[1] - even[0];
        double[] Moved(double[] shifts) =>
            [even[0], .. shifts.Select((shift, i) => even[i + 1] + shift * spacing), even[^1]];

        double[] start = new double[even.Length - 2];
        double[] lower = Array.ConvertAll(start, _ => -LargestShift);
        double[] upper = Array.ConvertAll(start, _ => LargestShift);
        var problem = new NumericResiduals(2 * _points.Length, DifferenceStep, shifts => Residuals(Moved(shifts)));
        return Moved(Marquardt.Minimize(problem, start, lower, upper, MostIterations).X);
    }

    private double[] DepthMisses(Spline curve) => Array.ConvertAll(_points, point => curve.At(point.X) - point.Z);

    private double[] SlopeMisses(Spline curve) =>
        Array.ConvertAll(_points, point => curve.Near(point.X).Slope - point.Slope);

    // The weighted misses of the best spline with some knots.
    private double[] Residuals(double[] knots)
    {
        var curve = Solve(knots);
        return [.. DepthMisses(curve).Concat(SlopeMisses(curve)).Zip(_weights, (miss, weight) => miss * weight)];
    }

    private void Reweight(Spline curve)
    {
        var depths = MissWeights.Of(DepthMisses(curve), _noise.Depth, _noise.Redundancy);
        var slopes = MissWeights.Of(SlopeMisses(curve), _noise.Slope, _noise.Redundancy);
        _weights = [.. depths.Values, .. slopes.Values];
    }

    // Linear least squares for the depths at the knots, by QR. The matrix has a column for each knot and one for the
    // data; its rows are the depths of the points, their slopes, and the curvatures at the knots.
    private Spline Solve(double[] knots)
    {
        int count = knots.Length;
        int rows = 2 * _points.Length + count;
        double[] columns = new double[rows * (count + 1)];
        for (int j = 0; j < count; j++)
            FillKnotColumn(knots, j, columns.AsSpan(j * rows, rows));
        for (int i = 0; i < _points.Length; i++)
            SetPoint(columns.AsSpan(count * rows, rows), i, _points[i].Z, _points[i].Slope);

        double[] factor = SmallSystem.TriangularFactor(columns, count + 1);
        double R(int row, int column) => factor[column * (count + 1) + row];

        double[] depths = new double[count];
        for (int j = count - 1; j >= 0; j--)
        {
            double known = 0;
            for (int k = j + 1; k < count; k++)
                known += R(j, k) * depths[k];
            depths[j] = (R(j, count) - known) / R(j, j);
        }
        return new(knots, depths);
    }

    // What the spline that is 1 at one knot, and 0 at the others, gives in each row.
    private void FillKnotColumn(double[] knots, int knot, Span<double> column)
    {
        double[] unit = new double[knots.Length];
        unit[knot] = 1;
        var basis = new Spline(knots, unit);
        for (int i = 0; i < _points.Length; i++)
        {
            var (z, slope, _) = basis.Near(_points[i].X);
            SetPoint(column, i, z, slope);
        }

        // Across a gap in the points, only the stiffness decides.
        for (int k = 0; k < knots.Length; k++)
            column[2 * _points.Length + k] = Stiffness * basis.Near(knots[k]).Bend;
    }

    private void SetPoint(Span<double> column, int point, double z, double slope)
    {
        int slopeRow = _points.Length + point;
        column[point] = z * _weights[point];
        column[slopeRow] = slope * _weights[slopeRow];
    }
}
