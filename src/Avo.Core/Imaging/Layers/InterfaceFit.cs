using Avo.Core.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace Avo.Core.Imaging;

/// <summary>
/// A cubic spline with free knots through the ends of normal rays, each of which gives a depth and a slope. For fixed knots the depths are a
/// linear problem, so only the knots need a search. The loss is Cauchy's.
/// </summary>
internal sealed class InterfaceFit
{
    /// <summary>A radius of curvature of this many m at a knot costs as much as a miss of one sd.</summary>
    public const double Stiffness = 500;

    private const int MostKnots = 40;
    private readonly (double X, double Z, double Slope)[] _points;
    private readonly double _from,
        _to;
    private readonly PickNoise _noise;
    private double[] _weights;

    private InterfaceFit((double X, double Z, double Slope)[] points, PickNoise noise)
    {
        (_points, _noise, _from, _to) = (points, noise, points.Min(point => point.X), points.Max(point => point.X));
        _weights = [.. points.Select(_ => 1.0), .. points.Select(_ => 100.0)];
    }

    /// <summary>The spline through points that are in order along the reflector.</summary>
    public static Spline Through((double X, double Z, double Slope)[] points, PickNoise noise, int? knots)
    {
        var fit = new InterfaceFit(points, noise);
        int most = Math.Clamp(points.Length / 5, 2, Math.Max(MostKnots, (int)((fit._to - fit._from) / 400)));
        // A close fit shows the noise. The count is then the one that Schwarz's criterion likes best.
        for (int pass = 0; pass < 3; pass++)
            fit.Reweight(fit.Solve(fit.Even(knots ?? most)).Curve);
        double penalty = Math.Log(2.0 * points.Length);
        var counts = Enumerable
            .Range(0, 40)
            .Select(i => (int)Math.Round(2 * Math.Pow(1.15, i)))
            .Where(count => count < most)
            .Append(most)
            .Distinct();
        double[] even = fit.Even(
            knots ?? counts.MinBy(count => fit.Solve(fit.Even(count)).Residuals.Sum(r => r * r) + penalty * count)
        );
        var curve = fit.Solve(even.Length is > 2 and <= MostKnots ? fit.Freed(even) : even).Curve;
        fit.Reweight(curve);
        return fit.Solve([.. curve.Knots]).Curve;
    }

    // The end knots lie outside the points, so that a natural spline's straight ends do not flatten the curvature there.
    private double[] Even(int count) =>
        count == 2
            ? [_from, _to]
            : [.. Enumerable.Range(0, count).Select(i => double.Lerp(_from, _to, (i - 0.4) / (count - 1.8)))];

    private double[] Freed(double[] even)
    {
        double[] Moved(double[] shifts) =>
            [even[0], .. shifts.Select((shift, i) => even[i + 1] + shift * (even[1] - even[0])), even[^1]];
        double[] zero = new double[even.Length - 2];
        var problem = new NumericResiduals(2 * _points.Length, 1e-5, shifts => Solve(Moved(shifts)).Residuals);
        // Each knot stays in a cell of its own, which keeps them ordered and apart.
        return Moved(
            Marquardt.Minimize(problem, zero, Array.ConvertAll(zero, _ => -0.3), Array.ConvertAll(zero, _ => 0.3), 6).X
        );
    }

    private double[] Misses(Spline curve) =>
        [
            .. _points.Select(point => curve.At(point.X) - point.Z),
            .. _points.Select(point => curve.Near(point.X).Slope - point.Slope),
        ];

    private void Reweight(Spline curve) =>
        _weights = [
            .. Misses(curve)
                .Chunk(_points.Length)
                .SelectMany(
                    (misses, kind) =>
                        JointRefinement
                            .Weights(misses, kind == 0 ? _noise.Depth : _noise.Slope, _noise.Redundancy)
                            .Weights
                ),
        ];

    private (Spline Curve, double[] Residuals) Solve(double[] knots)
    {
        int n = _points.Length,
            rows = 2 * n + knots.Length;
        double[] columns = new double[rows * (knots.Length + 1)];
        for (int j = 0; j <= knots.Length; j++)
        {
            var basis = j < knots.Length ? new Spline(knots, [.. knots.Select((_, k) => k == j ? 1.0 : 0)]) : null;
            for (int i = 0; i < n; i++)
            {
                var (z, slope, _) = basis?.Near(_points[i].X) ?? (_points[i].Z, _points[i].Slope, 0);
                (columns[j * rows + i], columns[j * rows + n + i]) = (z * _weights[i], slope * _weights[n + i]);
            }
            // Across a gap in the points, only the stiffness decides.
            for (int k = 0; basis is not null && k < knots.Length; k++)
                columns[j * rows + 2 * n + k] = Stiffness * basis.Near(knots[k]).Bend;
        }
        var r = Matrix<double>.Build.Dense(
            knots.Length + 1,
            knots.Length + 1,
            SmallSystem.TriangularFactor(columns, knots.Length + 1)
        );
        double[] depths = new double[knots.Length];
        for (int j = knots.Length - 1; j >= 0; j--)
            depths[j] =
                (r[j, knots.Length] - Enumerable.Range(j + 1, knots.Length - j - 1).Sum(k => r[j, k] * depths[k]))
                / r[j, j];
        var curve = new Spline(knots, depths);
        return (curve, [.. Misses(curve).Zip(_weights, (miss, weight) => miss * weight)]);
    }
}
