using Avo.Core.Numerics;
using Avo.Core.Rays;

namespace Avo.Core.Inversion;

/// <summary>The linear VSP equation for a transversely isotropic rock with a trial axis: Q = A + B cos²ψ + C cos⁴ψ.</summary>
/// <param name="Axis">The trial axis.</param>
/// <param name="Cost">The sum of squared residuals.</param>
/// <param name="Speed">The velocity along the axis over the reference's.</param>
/// <param name="Epsilon">Thomsen's ε, to first order.</param>
/// <param name="Delta">δ, likewise.</param>
internal readonly record struct AxisScan(Vector3D Axis, double Cost, double Speed, double Epsilon, double Delta)
{
    public static AxisScan At(Vector3D axis, IReadOnlyList<VspPick> picks, double reference, double vsVp)
    {
        Span<double> normal = stackalloc double[9],
            right = stackalloc double[3],
            row = stackalloc double[3],
            q = stackalloc double[3];
        double cost = 0;
        foreach (var pick in picks)
        {
            double datum = reference * pick.P3 - pick.Polarization.Z;
            cost += datum * datum;
            for (int i = 0; i < 3; i++)
            {
                right[i] += datum * (row[i] = VspEquation.AxialColumn(2 * i, axis, pick.Polarization, vsVp));
                for (int j = 0; j <= i; j++)
                    normal[3 * i + j] += row[i] * row[j];
            }
        }
        right.CopyTo(q);
        return SmallSystem.SolveDefinite(normal, q)
            ? new(axis, cost - Filtering.Dot(q, right), 1 + q[0] + q[1] + q[2], -q[1] - q[2], -q[1] - 2 * q[2])
            : new(axis, cost, 1, 0, 0);
    }

    /// <summary>The fits at axes about 7° apart over a hemisphere, best first, without those within 25° of a better one.</summary>
    public static List<AxisScan> OverHemisphere(IReadOnlyList<VspPick> picks, double reference, double vsVp)
    {
        const int Axes = 400;
        List<AxisScan> apart = [];
        foreach (
            var scan in Enumerable
                .Range(0, Axes)
                .Select(i =>
                    At(
                        Vector3D.Toward(Math.Acos((i + 0.5) / Axes), i * Math.PI * (3 - Math.Sqrt(5))),
                        picks,
                        reference,
                        vsVp
                    )
                )
                .OrderBy(scan => scan.Cost)
        )
        {
            if (apart.TrueForAll(better => Math.Abs(better.Axis.Dot(scan.Axis)) < 0.9))
                apart.Add(scan);
        }
        return apart;
    }

    /// <summary>The best axis near this one, by a pattern search.</summary>
    public AxisScan Refined(IReadOnlyList<VspPick> picks, double reference, double vsVp)
    {
        var best = this;
        for (double step = 0.1; step > 1e-6; )
        {
            var (axis, (down, round)) = (best.Axis, best.Axis.Turns());
            var next = new[] { down, -1 * down, round, -1 * round }
                .Select(way => At(Math.Cos(step) * axis + Math.Sin(step) * way, picks, reference, vsVp))
                .MinBy(scan => scan.Cost);
            (best, step) = next.Cost < best.Cost ? (next, step) : (best, step / 2);
        }
        return best;
    }
}
