using Avo.Core.Numerics;
using Avo.Core.Rays;

namespace Avo.Core.Imaging;

/// <summary>Picks of reflectors on CRS sections: the horizons from the top down, each in order along its reflector.</summary>
public sealed class Horizons : IPrintable
{
    /// <summary>Checks the picks. v0 is the velocity in m/s with which their attributes were found.</summary>
    public Horizons(IEnumerable<IEnumerable<CrsPick>> picks, double v0)
    {
        (Picks, V0) = (
            [.. picks.Select(horizon => horizon.ToArray())],
            Guard.Positive(v0, "The velocity at the surface", "m/s")
        );
        foreach (var (i, pick) in Picks.SelectMany((horizon, i) => horizon.Select(pick => (i, pick))))
        {
            if (
                !(
                    double.IsFinite(pick.X0 + pick.T0 + pick.Knip + pick.FarOffset + pick.FarShift)
                    && pick.T0 > 0
                    && Math.Abs(pick.Beta0) < Math.PI / 2
                )
            )
                throw new AvoException(
                    $"The pick of horizon {i + 1} at x = {pick.X0} m needs a time above zero, an angle between −90° and 90°, and a finite K_NIP."
                );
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

    /// <summary>The smoothing of Biloti (2001): five times over, each value gives way to that of the parabola through it and two neighbours on each side.</summary>
    public static CrsPick[] Smooth(IReadOnlyList<CrsPick> branch)
    {
        double[] Smoothed(Func<CrsPick, double> part)
        {
            double[] values = [.. branch.Select(part)];
            for (int pass = 0; pass < 5; pass++)
            {
                double[] last = values;
                values =
                [
                    .. last.Select(
                        (value, i) =>
                            i < 2 || i + 2 >= last.Length
                                ? value
                                : MathNet.Numerics.Fit.Polynomial(
                                    [.. Enumerable.Range(i - 2, 5).Select(k => branch[k].X0 - branch[i].X0)],
                                    last[(i - 2)..(i + 3)],
                                    2,
                                    MathNet.Numerics.LinearRegression.DirectRegressionMethod.NormalEquations
                                )[0]
                    ),
                ];
            }
            return values;
        }
        var (t0, beta0, knip, kn) = (
            Smoothed(pick => pick.T0),
            Smoothed(pick => pick.Beta0),
            Smoothed(pick => pick.Knip),
            Smoothed(pick => pick.Kn)
        );
        double[] shift = Smoothed(pick => pick.FarShift);
        return
        [
            .. branch.Select(
                (pick, i) => pick with { T0 = t0[i], Beta0 = beta0[i], Knip = knip[i], Kn = kn[i], FarShift = shift[i] }
            ),
        ];
    }

    /// <inheritdoc/>
    public override string ToString() =>
        WithNotes(
            Picks.Count == 0
                ? "no horizons"
                : Columns([
                    ["horizon", "picks", "x m", "t0 s"],
                    .. Picks.Select(
                        (picks, i) =>
                            picks.Count == 0
                                ? [Invariant($"{i + 1}"), "0"]
                                : (string[])
                                    [
                                        Invariant($"{i + 1}"),
                                        Invariant($"{picks.Count}"),
                                        Invariant($"{picks.Min(p => p.X0):F0} to {picks.Max(p => p.X0):F0}"),
                                        Invariant($"{picks.Min(p => p.T0):F3} to {picks.Max(p => p.T0):F3}"),
                                    ]
                    ),
                ]),
            Notes
        );
}
