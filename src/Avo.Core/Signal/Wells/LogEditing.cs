using Avo.Core.Elasticity;
using Avo.Core.Numerics;
using MathNet.Numerics.Statistics;

namespace Avo.Core.Signal;

/// <summary>Changes to whole logs. Each returns a new well, with a note of what was done. Lengths are in m.</summary>
public static class LogEditing
{
    /// <summary>Replaces by the median of its window each value that differs from that by more than a fraction.</summary>
    public static WellLog Despike(this WellLog log, double window, double tolerance)
    {
        double[] depth = [.. log.Depth];
        double reach = Guard.Positive(window, "The window", "m") / 2 + 1e-7;
        Guard.Positive(tolerance, "The tolerance");
        int replaced = 0;
        double[] Clean(IReadOnlyList<double> values) =>
            [
                .. values.Select(
                    (value, i) =>
                    {
                        int first = Interpolation.FirstAtOrAbove(depth, depth[i] - reach),
                            end = Interpolation.FirstAtOrAbove(depth, depth[i] + reach);
                        double median = double.IsNaN(value)
                            ? value
                            : Enumerable
                                .Range(first, end - first)
                                .Select(j => values[j])
                                .Where(double.IsFinite)
                                .Median();
                        bool spike = Math.Abs(value - median) > tolerance * Math.Abs(median);
                        replaced += spike ? 1 : 0;
                        return spike ? median : value;
                    }
                ),
            ];
        var (vp, vs, rho) = (Clean(log.Vp), Clean(log.Vs), Clean(log.Rho));
        return log.With($"Replaced as spikes: {Counted(replaced, "value")}.", vp: vp, vs: vs, rho: rho);
    }

    /// <summary>The usable logs at an even step, each sample keeping the travel times and mass of its interval. Gaps stay null.</summary>
    public static WellLog Resample(this WellLog log, double step)
    {
        int[] usable = log.Usable();
        double first = Math.Ceiling(log.Depth[usable[0]] / Guard.Positive(step, "The step", "m")),
            last = Math.Floor(log.Depth[usable[^1]] / step);
        double[] depth =
        [
            .. Enumerable
                .Range(0, (int)Guard.Within(last - first + 1, 2, 1e7, "The number of samples"))
                .Select(i => (first + i) * step),
        ];
        // A layer runs from its sample down to the next, so it is centred half a sample lower.
        double shift = (log.Step - step) / 2;
        var blocks = Blocking.BlocksAt(
            log,
            depth.Skip(1).Select(z => Math.Max(z + shift, Math.BitIncrement(log.Depth[usable[0]])))
        );
        var gaps = log.Gaps();
        double[] Values(Func<IsotropicRock, double> part) =>
            [
                .. depth.Select(
                    (z, i) => gaps.Any(gap => z > gap.Top && z < gap.Bottom) ? double.NaN : part(blocks[i].Rock)
                ),
            ];
        return log.With(
            Invariant($"Resampled to {step} m."),
            depth,
            Values(r => r.Vp),
            Values(r => r.Vs),
            Values(r => r.Rho)
        );
    }

    /// <summary>
    /// The Backus average in a window centred on each usable sample: the vertical velocities, and Thomsen's parameters.
    /// Samples at a window's edge count in part, and near the ends of the log the window shrinks, so nothing is shifted.
    /// </summary>
    public static (WellLog Vertical, Thomsen[] Thomsen) Backus(this WellLog log, double window)
    {
        int[] usable = log.Usable();
        double[] depth = [.. usable.Select(i => log.Depth[i])];
        double half = log.Step / 2,
            halfWindow = Guard.Positive(window, "The window", "m") / 2;
        var averages = new (IsotropicRock Vertical, Thomsen Thomsen)[log.Count];
        Array.Fill(averages, (new(double.NaN, double.NaN, double.NaN), new(double.NaN, double.NaN, double.NaN)));
        foreach (var (i, z) in usable.Zip(depth))
        {
            double reach = Math.Min(halfWindow, Math.Min(z - depth[0], depth[^1] - z) + half);
            int first = Interpolation.FirstAtOrAbove(depth, z - reach - half),
                end = Interpolation.FirstAtOrAbove(depth, z + reach + half);
            averages[i] = Mixing.Backus(
                Enumerable
                    .Range(first, end - first)
                    .Select(j =>
                        (
                            Math.Max(0, Math.Min(depth[j] + half, z + reach) - Math.Max(depth[j] - half, z - reach)),
                            log[usable[j]]
                        )
                    )
            );
        }
        return (
            WithRocks(log, Invariant($"Backus average over {window} m."), [.. averages.Select(a => a.Vertical)]),
            [.. averages.Select(a => a.Thomsen)]
        );
    }

    /// <summary>Changes the pore fluid between two depths, with porosity from density. Samples that Gassmann's equation does not fit stay as they are.</summary>
    public static WellLog Substitute(this WellLog log, FluidSubstitution change, DepthRange range)
    {
        var rocks = Enumerable.Range(0, log.Count).Select(i => log[i]).ToArray();
        int[] inside = [.. log.Usable().Where(i => log.Depth[i] >= range.Top && log.Depth[i] <= range.Bottom)];
        int changed = 0;
        foreach (int i in inside)
        {
            if (change.TryApply(rocks[i], change.PorosityOf(rocks[i])) is { } rock)
                (rocks[i], changed) = (rock, changed + 1);
        }
        return changed > 0
            ? WithRocks(
                log,
                Invariant(
                    $"The fluid was changed in {changed} of the {Counted(inside.Length, "usable sample")} over {range}; no dry frame fits any others."
                ),
                rocks
            )
            : throw new AvoException(
                $"No sample of {log.Name} over {range} can take the new fluid: {inside.Length} are usable, and no dry frame fits them. Check the depths, the mineral and the first fluid."
            );
    }

    /// <summary>Fills the nulls of vs by Greenberg and Castagna's relation for a mixture.</summary>
    public static WellLog WithEstimatedVs(
        this WellLog log,
        IReadOnlyList<(double Fraction, Lithology Lithology)> parts
    ) =>
        log.With(
            "Where vs was not logged, it was estimated by Greenberg and Castagna's relation.",
            vs: [.. log.Vs.Zip(log.Vp, (vs, vp) => double.IsNaN(vs) ? RockPhysics.GreenbergCastagna(vp, parts) : vs)]
        );

    /// <summary>Fills the nulls of density by Gardner's relation.</summary>
    public static WellLog WithGardnerDensity(this WellLog log) =>
        log.With(
            "Where density was not logged, it was estimated by Gardner's relation.",
            rho: [.. log.Rho.Zip(log.Vp, (rho, vp) => double.IsNaN(rho) ? RockPhysics.Gardner(vp) : rho)]
        );

    private static WellLog WithRocks(WellLog log, string note, IsotropicRock[] rocks) =>
        log.With(
            note,
            vp: [.. rocks.Select(r => r.Vp)],
            vs: [.. rocks.Select(r => r.Vs)],
            rho: [.. rocks.Select(r => r.Rho)]
        );
}
