using Avo.Core.Numerics;
using Avo.Core.Rays;

namespace Avo.Core.Inversion;

/// <summary>The exact vertical slowness of the qP wave that has a given polarization, in a transversely isotropic rock, in closed form.</summary>
internal readonly struct TiSlowness
{
    private readonly Vector3D _axis;
    private readonly double _a33,
        _a55,
        _along,
        _across,
        _coupling;

    public TiSlowness(Vector3D axis, double vp, double vsVp, double epsilon, double delta)
    {
        (_axis, _a33, _a55) = (axis, vp * vp, vp * vp * vsVp * vsVp);
        (_along, _across) = (_a33 - _a55, _a33 * (1 + 2 * epsilon) - _a55);
        _coupling = Math.Sqrt(Elasticity.Thomsen.SquaredCoupling(delta, _a33, _a55));
    }

    // With the slowness written as x g + (y − x)(g · axis) axis, Christoffel's equations give a quadratic for x/y.
    [MethodImpl(AggressiveInlining)]
    public double At(Vector3D g)
    {
        double cos = g.Dot(_axis),
            cos2 = Math.Min(cos * cos, 1),
            sin2 = 1 - cos2,
            lean = _coupling * (cos2 - sin2);
        double root = Math.Sqrt(lean * lean + 4 * _along * _across * sin2 * cos2),
            ratio = lean > 0 ? 2 * _along * cos2 / (lean + root) : (root - lean) / (2 * _across * sin2);
        return (ratio * g.Z + (1 - ratio) * cos * _axis.Z)
            / Math.Sqrt(sin2 * ratio * (_a55 * ratio + _coupling) + _a33 * cos2);
    }

    /// <summary>Its value, and its gradient along the unit sphere.</summary>
    [MethodImpl(AggressiveOptimization)]
    public (double P3, Vector3D Slope) Near(Vector3D g)
    {
        const double Step = 1e-7;
        Vector3D first = Math.Abs(g.Z) < 0.9 ? new(-g.Y, g.X, 0) : new(0, -g.Z, g.Y);
        first = 1 / first.Length * first;
        var (second, p3) = (g.Cross(first), At(g));
        return (p3, (At(g + Step * first) - p3) / Step * first + (At(g + Step * second) - p3) / Step * second);
    }
}

/// <summary>
/// The distances of picks from the curve of a transversely isotropic rock, in sds. Both slowness and polarization are in error, so each
/// pick is compared with the nearest true pair. The unknowns are vp over a reference, ε, δ, a turn of the axis, and as needed a second turn and vs/vp.
/// </summary>
internal sealed class TiPicks(
    IReadOnlyList<VspPick> picks,
    double reference,
    Vector3D axis,
    Vector3D[] turns,
    double? vsVp
) : IResiduals
{
    /// <summary>What is taken of vs/vp if it is not given: most sediments are within two sds of this.</summary>
    public const double UsualVsVp = 0.55,
        VsVpSd = 0.1;

    /// <summary>For each pick, the variances of its slowness in s²/m² and of its polarization in rad².</summary>
    public required (double Slowness, double Angle)[] Variances { get; init; }

    /// <summary>The picks, and the prior of vs/vp.</summary>
    public int Count => picks.Count + 1;

    public bool InPlane => turns.Length == 1;

    public Vector3D Axis(ReadOnlySpan<double> x)
    {
        var turned = axis + x[3] * turns[0] + (turns.Length > 1 ? x[4] * turns[1] : default);
        return 1 / turned.Length * turned;
    }

    public double VsVp(ReadOnlySpan<double> x) => vsVp ?? x[^1];

    public TiSlowness Rock(ReadOnlySpan<double> x) => new(Axis(x), reference * x[0], VsVp(x), x[1], x[2]);

    /// <summary>The true polarization that best explains a pick, the slowness there, its squared gradient, and the pick's distance in s/m.</summary>
    public (Vector3D G, double P3, double Steepness, double Miss) Nearest(in TiSlowness rock, int pick)
    {
        var (measured, (slowness, angle)) = (picks[pick].Polarization, Variances[pick]);
        var g = measured;
        for (int i = 0; ; i++)
        {
            var (p3, slope) = rock.Near(g);
            double miss = picks[pick].P3 - p3 - slope.Dot(measured),
                steepness = slope.Dot(slope);
            var next = measured + angle * miss / (slowness + angle * steepness) * slope;
            next = 1 / next.Length * next;
            if (i == 3 || !((next + -1 * g).Length > 1e-3))
                return (g, p3, steepness, miss);
            g = next;
        }
    }

    public void Evaluate(ReadOnlySpan<double> x, Span<double> residuals)
    {
        var rock = Rock(x);
        for (int i = 0; i < picks.Count; i++)
            residuals[i] = Nearest(rock, i) is var nearest ? nearest.Miss / Sd(i, nearest.Steepness) : 0;
        residuals[^1] = vsVp is null ? (x[^1] - UsualVsVp) / VsVpSd : 0;
    }

    // At the nearest pair, moving that pair changes the distance only to second order.
    public void Jacobian(ReadOnlySpan<double> x, Span<double> columns)
    {
        const double Step = 1e-7;
        var (rock, moved) = (Rock(x), new TiSlowness[x.Length]);
        for (int j = 0; j < x.Length; j++)
        {
            double[] shifted = x.ToArray();
            shifted[j] += Step;
            (moved[j], columns[(j + 1) * Count - 1]) = (
                Rock(shifted),
                vsVp is null && j == x.Length - 1 ? 1 / VsVpSd : 0
            );
        }
        for (int i = 0; i < picks.Count; i++)
        {
            var nearest = Nearest(rock, i);
            double scale = 1 / (Step * Sd(i, nearest.Steepness));
            for (int j = 0; j < x.Length; j++)
                columns[j * Count + i] = (nearest.P3 - moved[j].At(nearest.G)) * scale;
        }
    }

    private double Sd(int pick, double steepness) =>
        Math.Sqrt(Variances[pick].Slowness + Variances[pick].Angle * steepness);
}
