using Avo.Core.Numerics;
using Avo.Core.Rays;

namespace Avo.Core.Inversion;

/// <summary>The linear fit of a transversely isotropic rock with a trial axis.</summary>
/// <param name="Axis">The trial axis.</param>
/// <param name="Cost">The sum of squared residuals.</param>
/// <param name="Speed">The velocity along the axis over the reference's.</param>
/// <param name="Epsilon">Thomsen's ε, to first order.</param>
/// <param name="Delta">Thomsen's δ, to first order.</param>
internal readonly record struct TrialAxis(Vector3D Axis, double Cost, double Speed, double Epsilon, double Delta)
{
    /// <summary>Whether qP is faster along the axis than across it.</summary>
    public bool IsFast => Epsilon < 0;
}

/// <summary>
/// Fits <see cref="VspEquation"/> with transverse isotropy imposed: Q = A + B cos²ψ + C cos⁴ψ, where ψ is the angle
/// from the axis. That is linear once the axis is chosen, so only the axis is searched for.
/// </summary>
/// <param name="picks">The picks.</param>
/// <param name="reference">The velocity α of the isotropic reference in m/s.</param>
/// <param name="vsVp">The reference's β/α.</param>
internal sealed class AxisScan(IReadOnlyList<VspPick> picks, double reference, double vsVp)
{
    // So many axes are about 7° apart on a hemisphere.
    private const int HemisphereAxes = 400;

    // The cosine of about 25°. An axis nearer than that to a better one is taken to lie in the same valley.
    private const double SameValleyCosine = 0.9;

    // In radians: the pattern search begins near the spacing of the hemisphere's axes, and ends far below any sd.
    private const double FirstStep = 0.1;
    private const double LastStep = 1e-6;

    /// <summary>The least-squares fit for one unit axis. It is isotropic if the picks cannot fix it.</summary>
    public TrialAxis At(Vector3D axis)
    {
        Span<double> normal = stackalloc double[9];
        Span<double> right = stackalloc double[3];
        Span<double> row = stackalloc double[3];
        double dataEnergy = 0;
        foreach (var pick in picks)
        {
            double datum = reference * pick.P3 - pick.Polarization.Z;
            dataEnergy += datum * datum;
            for (int i = 0; i < 3; i++)
            {
                row[i] = VspEquation.AxialColumn(power: 2 * i, axis, pick.Polarization, vsVp);
                right[i] += datum * row[i];
                for (int j = 0; j <= i; j++)
                    normal[3 * i + j] += row[i] * row[j];
            }
        }

        Span<double> solution = stackalloc double[3];
        right.CopyTo(solution);
        if (!SmallSystem.SolveDefinite(normal, solution))
            return new(axis, dataEnergy, Speed: 1, Epsilon: 0, Delta: 0);

        // The velocity is α (1 + Q), to be compared with Thomsen's vp (1 + δ sin²ψ cos²ψ + ε sin⁴ψ).
        double a = solution[0];
        double b = solution[1];
        double c = solution[2];
        double cost = dataEnergy - Filtering.Dot(solution, right);
        return new(axis, cost, Speed: 1 + a + b + c, Epsilon: -b - c, Delta: -b - 2 * c);
    }

    /// <summary>The fits over a hemisphere of axes, best first, without those near a better one.</summary>
    public List<TrialAxis> OverHemisphere()
    {
        var fits = Enumerable.Range(0, HemisphereAxes).Select(i => At(SpiralAxis(i)));
        List<TrialAxis> apart = [];
        foreach (var fit in fits.OrderBy(fit => fit.Cost))
        {
            if (apart.TrueForAll(better => Math.Abs(better.Axis.Dot(fit.Axis)) < SameValleyCosine))
                apart.Add(fit);
        }
        return apart;
    }

    /// <summary>The best axis near a start: it turns four ways, and halves its step when none is better.</summary>
    public TrialAxis Refine(TrialAxis start)
    {
        var best = start;
        double step = FirstStep;
        while (step > LastStep)
        {
            var (down, round) = best.Axis.Turns();
            Vector3D[] ways = [down, -1 * down, round, -1 * round];
            var next = ways.Select(way => Turned(best.Axis, way, step)).MinBy(fit => fit.Cost);
            if (next.Cost < best.Cost)
                best = next;
            else
                step /= 2;
        }
        return best;
    }

    /// <summary>The fit for an axis turned by an angle in radians towards a unit vector normal to it.</summary>
    public TrialAxis Turned(Vector3D axis, Vector3D way, double angle) =>
        At(Math.Cos(angle) * axis + Math.Sin(angle) * way);

    /// <summary>Equal steps in cos(polar angle) and turns by the golden angle cover a hemisphere evenly.</summary>
    private static Vector3D SpiralAxis(int i) =>
        Vector3D.Toward(Math.Acos((i + 0.5) / HemisphereAxes), i * Math.PI * (3 - Math.Sqrt(5)));
}
