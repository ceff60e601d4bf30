using Avo.Core.Numerics;
using Avo.Core.Rays;

namespace Avo.Core.Inversion;

/// <summary>The variances of a pick's slowness in s²/m², and of its polarization in rad².</summary>
internal readonly record struct PickVariance(double Slowness, double Angle);

/// <summary>The exact pair of polarization and slowness that best explains a pick.</summary>
/// <param name="Polarization">The polarization, a unit vector.</param>
/// <param name="P3">The rock's vertical slowness for it, in s/m.</param>
/// <param name="SquaredGradient">The squared change of that with the polarization, in (s/m per radian)².</param>
/// <param name="Miss">The pick's slowness less that of the rock's tangent at the pick's polarization, in s/m.</param>
internal readonly record struct NearestPair(Vector3D Polarization, double P3, double SquaredGradient, double Miss);

/// <summary>
/// The distances of picks from the curve p3(g) of a transversely isotropic rock, in sds. Both slowness and polarization
/// are in error, so each pick is compared with the nearest exact pair: its residual is
/// miss / √(variance of slowness + variance of angle × |∇p3|²).
/// </summary>
/// <remarks>
/// The unknowns x are vp over the reference, ε, δ, one turn for each way that the axis may go, and vs/vp unless given.
/// </remarks>
/// <param name="picks">The picks.</param>
/// <param name="reference">The velocity in m/s that makes the first unknown near 1.</param>
/// <param name="axis">The axis when the turns are zero.</param>
/// <param name="turns">One or two unit vectors normal to the axis, towards which it may turn.</param>
/// <param name="vsVp">vs/vp along the axis; null if it is unknown.</param>
internal sealed class TiPicks(
    IReadOnlyList<VspPick> picks,
    double reference,
    Vector3D axis,
    Vector3D[] turns,
    double? vsVp
) : IResiduals
{
    /// <summary>The mean of the prior on vs/vp.</summary>
    public const double UsualVsVp = 0.55;

    /// <summary>The sd of the prior on vs/vp: most sediments are within two of these of the mean.</summary>
    public const double VsVpSd = 0.1;

    // The places of the unknowns in x. vs/vp, if it is one, comes last.
    public const int Speed = 0;
    public const int Epsilon = 1;
    public const int Delta = 2;
    private const int FirstTurn = 3;
    private const int SecondTurn = 4;

    // The search for the nearest pair ends when it moves by no more than this many radians, or after so many moves.
    private const double SettledAngle = 1e-3;
    private const int MostMoves = 3;

    // The step of the one-sided differences. All unknowns are of order 1.
    private const double DifferenceStep = 1e-7;

    /// <summary>The noise of each pick.</summary>
    public required PickVariance[] Variances { get; init; }

    /// <summary>A residual for each pick, and a last one for the prior of vs/vp.</summary>
    public int Count => picks.Count + 1;

    /// <summary>Whether the axis is held in the plane of one line.</summary>
    public bool InPlane => turns.Length == 1;

    public Vector3D Axis(ReadOnlySpan<double> x)
    {
        var outOfPlane = InPlane ? default : x[SecondTurn] * turns[1];
        var turned = axis + x[FirstTurn] * turns[0] + outOfPlane;
        return 1 / turned.Length * turned;
    }

    /// <summary>The P velocity along the axis in m/s.</summary>
    public double Vp(ReadOnlySpan<double> x) => reference * x[Speed];

    public double VsVp(ReadOnlySpan<double> x) => vsVp ?? x[^1];

    public TiSlowness Rock(ReadOnlySpan<double> x) => new(Axis(x), Vp(x), VsVp(x), x[Epsilon], x[Delta]);

    /// <summary>Projects a pick on the tangent of the rock's curve, and repeats that from where it lands.</summary>
    public NearestPair Nearest(in TiSlowness rock, int pick)
    {
        var measured = picks[pick].Polarization;
        var variance = Variances[pick];
        var g = measured;
        for (int moves = 0; ; moves++)
        {
            // The gradient is normal to g, so its product with the measured polarization is that with the difference.
            var (p3, gradient) = rock.WithGradient(g);
            double miss = picks[pick].P3 - p3 - gradient.Dot(measured);
            double squaredGradient = gradient.Dot(gradient);

            // The polarization takes its share of the miss, in proportion to the variance that it brings.
            double missVariance = variance.Slowness + variance.Angle * squaredGradient;
            var moved = measured + variance.Angle * miss / missVariance * gradient;
            var next = 1 / moved.Length * moved;

            bool isMoving = (next + -1 * g).Length > SettledAngle;
            if (!isMoving || moves == MostMoves)
                return new(g, p3, squaredGradient, miss);
            g = next;
        }
    }

    public void Evaluate(ReadOnlySpan<double> x, Span<double> residuals)
    {
        var rock = Rock(x);
        for (int i = 0; i < picks.Count; i++)
        {
            var nearest = Nearest(rock, i);
            residuals[i] = nearest.Miss / SdOfMiss(i, nearest);
        }
        residuals[^1] = vsVp is null ? (x[^1] - UsualVsVp) / VsVpSd : 0;
    }

    /// <summary>The nearest pairs are held, since moving one changes its distance only to second order.</summary>
    public void Jacobian(ReadOnlySpan<double> x, Span<double> columns)
    {
        var rock = Rock(x);
        var movedRocks = new TiSlowness[x.Length];
        for (int j = 0; j < x.Length; j++)
        {
            double[] moved = x.ToArray();
            moved[j] += DifferenceStep;
            movedRocks[j] = Rock(moved);

            bool isVsVp = vsVp is null && j == x.Length - 1;
            columns[j * Count + picks.Count] = isVsVp ? 1 / VsVpSd : 0;
        }

        for (int i = 0; i < picks.Count; i++)
        {
            var nearest = Nearest(rock, i);
            double scale = 1 / (DifferenceStep * SdOfMiss(i, nearest));
            for (int j = 0; j < x.Length; j++)
                columns[j * Count + i] = (nearest.P3 - movedRocks[j].At(nearest.Polarization)) * scale;
        }
    }

    private double SdOfMiss(int pick, in NearestPair nearest) =>
        Math.Sqrt(Variances[pick].Slowness + Variances[pick].Angle * nearest.SquaredGradient);
}
