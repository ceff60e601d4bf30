using Avo.Core.Elasticity;
using Avo.Core.Numerics;
using MathNet.Numerics.Statistics;

namespace Avo.Core.Signal;

/// <summary>Changes to whole logs. Each returns a new well, with a note of what was done.</summary>
public static class LogEditing
{
    private static readonly IsotropicRock s_nullRock = new(double.NaN, double.NaN, double.NaN);

    /// <summary>
    /// Replaces each value that differs from the median of its window, in m, by more than a fraction of that median.
    /// </summary>
    public static WellLog Despike(this WellLog log, double window, double tolerance)
    {
        double[] depth = [.. log.Depth];
        double reach = Guard.Positive(window, "The window", "m") / 2 + WellLog.DepthRounding;
        Guard.Positive(tolerance, "The tolerance");
        int replaced = 0;

        double[] WithoutSpikes(IReadOnlyList<double> values)
        {
            double[] original = [.. values];
            double[] cleaned = [.. values];
            for (int i = 0; i < original.Length; i++)
            {
                if (double.IsNaN(original[i]))
                    continue;
                int first = Interpolation.FirstAtOrAbove(depth, depth[i] - reach);
                int end = Interpolation.FirstAtOrAbove(depth, depth[i] + reach);
                double median = original[first..end].Where(double.IsFinite).Median();
                if (Math.Abs(original[i] - median) > tolerance * Math.Abs(median))
                {
                    cleaned[i] = median;
                    replaced++;
                }
            }
            return cleaned;
        }

        double[] vp = WithoutSpikes(log.Vp);
        double[] vs = WithoutSpikes(log.Vs);
        double[] rho = WithoutSpikes(log.Rho);
        return log.With($"Replaced as spikes: {Counted(replaced, "value")}.", vp: vp, vs: vs, rho: rho);
    }

    /// <summary>
    /// The usable logs at an even step in m, each sample keeping the travel times and mass of its interval. Gaps stay
    /// null.
    /// </summary>
    public static WellLog Resample(this WellLog log, double step)
    {
        int[] usable = log.Usable();
        Guard.Positive(step, "The step", "m");
        double top = log.Depth[usable[0]];
        double first = Math.Ceiling(top / step);
        double last = Math.Floor(log.Depth[usable[^1]] / step);
        int count = (int)Guard.Within(last - first + 1, 2, Blocking.MostLayers, "The number of samples");
        double[] depth = [.. Enumerable.Range(0, count).Select(i => (first + i) * step)];

        // A layer runs from its sample down to the next, so it is centred half a sample lower.
        double shift = (log.Step - step) / 2;
        var boundaries = depth.Skip(1).Select(z => Math.Max(z + shift, Math.BitIncrement(top)));
        var blocks = Blocking.BlocksAt(log, boundaries);

        var gaps = log.Gaps();
        bool IsInGap(double z) => gaps.Any(gap => z > gap.Top && z < gap.Bottom);
        IsotropicRock[] rocks = [.. depth.Select((z, i) => IsInGap(z) ? s_nullRock : blocks[i].Rock)];
        return log.ResampledTo(depth, rocks, Invariant($"Resampled to {step} m."));
    }

    /// <summary>
    /// The Backus average in a window of so many m, centred on each usable sample: the vertical velocities, and
    /// Thomsen's parameters. Samples at a window's edge count in part, and near the ends of the log the window shrinks,
    /// so nothing is shifted.
    /// </summary>
    public static (WellLog Vertical, Thomsen[] Thomsen) Backus(this WellLog log, double window)
    {
        int[] usable = log.Usable();
        double[] depth = [.. usable.Select(i => log.Depth[i])];
        double halfStep = log.Step / 2;
        double halfWindow = Guard.Positive(window, "The window", "m") / 2;

        // Each sample stands for a layer one step thick, of which some part lies between top and bottom.
        IEnumerable<(double Thickness, IsotropicRock Rock)> LayersBetween(double top, double bottom)
        {
            int first = Interpolation.FirstAtOrAbove(depth, top - halfStep);
            int end = Interpolation.FirstAtOrAbove(depth, bottom + halfStep);
            for (int j = first; j < end; j++)
            {
                double overlap = Math.Min(depth[j] + halfStep, bottom) - Math.Max(depth[j] - halfStep, top);
                yield return (Math.Max(0, overlap), log[usable[j]]);
            }
        }

        var vertical = new IsotropicRock[log.Count];
        var thomsen = new Thomsen[log.Count];
        Array.Fill(vertical, s_nullRock);
        Array.Fill(thomsen, new(double.NaN, double.NaN, double.NaN));
        foreach (var (sample, z) in usable.Zip(depth))
        {
            double toNearerEnd = Math.Min(z - depth[0], depth[^1] - z) + halfStep;
            double reach = Math.Min(halfWindow, toNearerEnd);
            (vertical[sample], thomsen[sample]) = Mixing.Backus(LayersBetween(z - reach, z + reach));
        }
        return (WithRocks(log, Invariant($"Backus average over {window} m."), vertical), thomsen);
    }

    /// <summary>
    /// Changes the pore fluid over a range of depths, with porosity from density. Samples that Gassmann's equation does
    /// not fit stay as they are.
    /// </summary>
    public static WellLog Substitute(this WellLog log, FluidSubstitution change, DepthRange range)
    {
        IsotropicRock[] rocks = [.. Enumerable.Range(0, log.Count).Select(i => log[i])];
        int[] inside = [.. log.Usable().Where(i => log.Depth[i] >= range.Top && log.Depth[i] <= range.Bottom)];
        int changed = 0;
        foreach (int i in inside)
        {
            if (change.TryApply(rocks[i], change.PorosityOf(rocks[i])) is { } substituted)
            {
                rocks[i] = substituted;
                changed++;
            }
        }

        if (changed == 0)
            throw new AvoException(
                $"No sample of {log.Name} over {range} can take the new fluid: {inside.Length} are usable, "
                    + $"and no dry frame fits them. Check the depths, the mineral and the first fluid."
            );
        string note = Invariant(
            $"The fluid was changed in {changed} of the {Counted(inside.Length, "usable sample")} over {range}; "
                + $"no dry frame fits any others."
        );
        return WithRocks(log, note, rocks);
    }

    /// <summary>Fills the nulls of vs by Greenberg and Castagna's relation for a mixture.</summary>
    public static WellLog WithEstimatedVs(
        this WellLog log,
        IReadOnlyList<(double Fraction, Lithology Lithology)> parts
    ) =>
        log.With(
            "Where vs was not logged, it was estimated by Greenberg and Castagna's relation.",
            vs: log.FilledFromVp(log.Vs, vp => RockPhysics.GreenbergCastagna(vp, parts))
        );

    /// <summary>Fills the nulls of density by Gardner's relation.</summary>
    public static WellLog WithGardnerDensity(this WellLog log) =>
        log.With(
            "Where density was not logged, it was estimated by Gardner's relation.",
            rho: log.FilledFromVp(log.Rho, vp => RockPhysics.Gardner(vp))
        );

    internal static WellLog WithRocks(WellLog log, string note, IsotropicRock[] rocks) =>
        log.With(
            note,
            vp: [.. rocks.Select(rock => rock.Vp)],
            vs: [.. rocks.Select(rock => rock.Vs)],
            rho: [.. rocks.Select(rock => rock.Rho)]
        );
}
