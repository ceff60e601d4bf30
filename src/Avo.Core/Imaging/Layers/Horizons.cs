using Avo.Core.Numerics;
using Avo.Core.Rays;
using MathNet.Numerics;
using MathNet.Numerics.LinearRegression;

namespace Avo.Core.Imaging;

/// <summary>
/// Picks of reflectors on CRS sections: the horizons from the top down, each in order along its reflector.
/// </summary>
public sealed class Horizons : IPrintable
{
    // The smoothing of Biloti (2001): so many passes of a parabola through a pick and so many on each side of it.
    private const int SmoothingPasses = 5;
    private const int Neighbours = 2;

    /// <summary>Checks the picks. v0 is the velocity in m/s with which their attributes were found.</summary>
    public Horizons(IEnumerable<IEnumerable<CrsPick>> picks, double v0)
    {
        Picks = [.. picks.Select(horizon => horizon.ToArray())];
        V0 = Guard.Positive(v0, "The velocity at the surface", "m/s");
        foreach (var (index, horizon) in Picks.Index())
        {
            foreach (var pick in horizon)
                Check(pick, horizon: index + 1);
        }
    }

    /// <summary>The picks of each horizon.</summary>
    public IReadOnlyList<IReadOnlyList<CrsPick>> Picks { get; }

    /// <summary>The velocity at the surface in m/s.</summary>
    public double V0 { get; }

    /// <summary>The line that they were picked on, if that is known.</summary>
    public PrestackLine? Line { get; init; }

    /// <summary>What was left out.</summary>
    public IReadOnlyList<string> Notes { get; init; } = [];

    /// <summary>
    /// The smoothing of Biloti (2001), section 4.2: five times over, each value gives way to that of the least-squares
    /// parabola through it and two neighbours on each side. On an even grid the weights are (−3, 12, 17, 12, −3) / 35.
    /// The picks must be of one branch, in order; two at each end stay as they are.
    /// </summary>
    public static CrsPick[] Smooth(IReadOnlyList<CrsPick> branch)
    {
        double[] x = [.. branch.Select(pick => pick.X0)];
        double[] Smoothed(Func<CrsPick, double> part)
        {
            double[] values = [.. branch.Select(part)];
            for (int pass = 0; pass < SmoothingPasses; pass++)
                values = OnParabolas(x, values);
            return values;
        }

        double[] t0 = Smoothed(pick => pick.T0);
        double[] beta0 = Smoothed(pick => pick.Beta0);
        double[] knip = Smoothed(pick => pick.Knip);
        double[] kn = Smoothed(pick => pick.Kn);
        double[] shift = Smoothed(pick => pick.FarShift);

        var smoothed = new CrsPick[branch.Count];
        for (int i = 0; i < smoothed.Length; i++)
            smoothed[i] = branch[i] with
            {
                T0 = t0[i],
                Beta0 = beta0[i],
                Knip = knip[i],
                Kn = kn[i],
                FarShift = shift[i],
            };
        return smoothed;
    }

    /// <inheritdoc/>
    public override string ToString()
    {
        if (Picks.Count == 0)
            return WithNotes("no horizons", Notes);
        return WithNotes(
            Columns([
                ["horizon", "picks", "x m", "t0 s"],
                .. Picks.Select(Row),
            ]),
            Notes
        );
    }

    private static void Check(CrsPick pick, int horizon)
    {
        // K_N may be infinite, as it is at a caustic.
        bool isFinite = double.IsFinite(pick.X0 + pick.T0 + pick.Knip + pick.FarOffset + pick.FarShift);
        if (isFinite && pick.T0 > 0 && Math.Abs(pick.Beta0) < Math.PI / 2)
            return;

        throw new AvoException(
            $"The pick of horizon {horizon} at x = {pick.X0} m needs a time above zero, "
                + $"an angle between −90° and 90°, and a finite K_NIP."
        );
    }

    private static double[] OnParabolas(double[] x, double[] values)
    {
        double[] smoothed = [.. values];
        for (int i = Neighbours; i + Neighbours < values.Length; i++)
        {
            var around = (i - Neighbours)..(i + Neighbours + 1);
            double centre = x[i];
            double[] distances = Array.ConvertAll(x[around], other => other - centre);
            double[] parabola = Fit.Polynomial(distances, values[around], 2, DirectRegressionMethod.NormalEquations);
            smoothed[i] = parabola[0];
        }
        return smoothed;
    }

    private static string[] Row(IReadOnlyList<CrsPick> picks, int index)
    {
        string number = Invariant($"{index + 1}");
        if (picks.Count == 0)
            return [number, "0"];

        string xs = Invariant($"{picks.Min(pick => pick.X0):F0} to {picks.Max(pick => pick.X0):F0}");
        string times = Invariant($"{picks.Min(pick => pick.T0):F3} to {picks.Max(pick => pick.T0):F3}");
        return [number, Invariant($"{picks.Count}"), xs, times];
    }
}
