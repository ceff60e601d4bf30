using Avo.Core.Elasticity;
using Avo.Core.Numerics;

namespace Avo.Core.Signal;

/// <summary>A level layer made from a log.</summary>
/// <param name="Top">The depth of its top in m.</param>
/// <param name="Bottom">The depth of its bottom in m.</param>
/// <param name="Rock">Its rock.</param>
/// <param name="Interpolated">Whether it lies wholly in a gap of the log.</param>
public readonly record struct LogLayer(double Top, double Bottom, IsotropicRock Rock, bool Interpolated);

/// <summary>From logs to layers and interfaces.</summary>
public static class Blocking
{
    /// <summary>The most layers or samples made from one log; more means a thickness in the wrong unit.</summary>
    internal const double MostLayers = 1e7;

    // A ramp of this many steps is already smooth at any seismic wavelength.
    private const int MostStepsInGap = 2000;

    // The mean of a window that is mostly gap would pass a few samples off as a contrast.
    private const double LeastLoggedShare = 0.8;

    /// <summary>
    /// A layer from each usable sample down to the next. A gap becomes a smooth ramp, so that it makes no false
    /// reflection.
    /// </summary>
    public static IReadOnlyList<LogLayer> Layers(WellLog log)
    {
        int[] usable = log.Usable();
        var gaps = log.Gaps().ToHashSet();
        double step = Guard.Positive(log.Step, "The usual step in depth", "m");

        List<LogLayer> layers = [];
        foreach (var (sample, next) in usable.Zip(usable.Skip(1)))
        {
            var range = new DepthRange(log.Depth[sample], log.Depth[next]);
            double height = range.Bottom - range.Top;
            if (height == 0)
                continue;
            int steps = gaps.Contains(range) ? (int)Math.Clamp(Math.Round(height / step), 1, MostStepsInGap) : 1;
            layers.AddRange(Ramp(range, log[sample], log[next], steps));
        }

        int last = usable[^1];
        layers.Add(new(log.Depth[last], log.Depth[last] + step, log[last], Interpolated: false));
        return layers;
    }

    /// <summary>Layers of one thickness in m, from the first usable sample down.</summary>
    public static IReadOnlyList<LogLayer> Blocks(WellLog log, double thickness)
    {
        int[] usable = log.Usable();
        Guard.Positive(thickness, "The thickness of a block", "m");
        double top = log.Depth[usable[0]];
        double bottom = log.Depth[usable[^1]];
        int blocks = (int)Guard.Within(Math.Ceiling((bottom - top) / thickness), 1, MostLayers, "The number of blocks");
        return BlocksAt(log, Enumerable.Range(1, blocks - 1).Select(i => top + i * thickness));
    }

    /// <summary>
    /// Layers that part at the given depths in m. Each keeps the P and S travel times and the mass of the log in it.
    /// </summary>
    public static IReadOnlyList<LogLayer> BlocksAt(WellLog log, IEnumerable<double> depths)
    {
        var fine = Layers(log);
        var logged = new DepthRange(fine[0].Top, fine[^1].Bottom);
        double[] boundaries = [.. depths.Order().Distinct()];
        foreach (double depth in boundaries)
        {
            if (!(depth > logged.Top && depth < logged.Bottom))
                throw new AvoException(
                    $"A boundary at {depth} m is outside the usable logs of {log.Name}, which cover {logged}."
                );
        }

        double[] edges = [logged.Top, .. boundaries, logged.Bottom];
        List<LogLayer> blocks = [];
        int first = 0;
        foreach (var (top, bottom) in edges.Zip(edges.Skip(1)))
        {
            while (fine[first].Bottom <= top)
                first++;
            blocks.Add(Block(fine, first, top, bottom));
        }
        return blocks;
    }

    /// <summary>
    /// Two-way vertical time in s at each sample, from 0 at the first usable one; NaN above it and below the last.
    /// </summary>
    public static double[] TwoWayTimes(WellLog log) => [.. log.Depth.Select(Clock(log))];

    /// <summary>Two-way vertical time in s from the first usable sample to a depth in m; NaN off the logs.</summary>
    public static double TwoWayTime(WellLog log, double depth) => Clock(log)(depth);

    /// <summary>
    /// The arithmetic means of the usable samples in a window above a depth, and in one from that depth down, all in m.
    /// </summary>
    public static (IsotropicRock Upper, IsotropicRock Lower) AveragesAround(WellLog log, double depth, double window)
    {
        var means = new RunningMeans(log);
        Guard.Finite(depth, "The depth");
        Guard.Positive(window, "The window", "m");

        IsotropicRock Mean(double top, double bottom, string side)
        {
            var mean = means.Over(top, bottom);
            if (mean.Count > 0)
                return mean.Rock;
            var logged = new DepthRange(means.Depth[0], means.Depth[^1]);
            throw new AvoException(
                $"{log.Name} has no usable sample in the {window} m {side} {depth} m. "
                    + $"Its vp, vs and density cover {logged}, with {Counted(log.Gaps().Count, "gap")}. "
                    + $"Choose another depth or a longer window."
            );
        }

        return (Mean(depth - window, depth, "above"), Mean(depth, depth + window, "below"));
    }

    /// <summary>
    /// The depth in m at which impedance differs most between windows of so many m above and below it, both at least
    /// 80 % logged.
    /// </summary>
    public static double StrongestContrast(WellLog log, double window)
    {
        var means = new RunningMeans(log);
        Guard.Positive(window, "The window", "m");
        double samplesNeeded = Math.Max(1, Math.Floor(LeastLoggedShare * window / log.Step));

        double strongest = -1;
        double? bestDepth = null;
        foreach (double depth in means.Depth)
        {
            var above = means.Over(depth - window, depth);
            var below = means.Over(depth, depth + window);
            double contrast = Math.Abs(Math.Log(below.Rock.Impedance / above.Rock.Impedance));
            if (Math.Min(above.Count, below.Count) >= samplesNeeded && contrast > strongest)
            {
                strongest = contrast;
                bestDepth = depth;
            }
        }
        return bestDepth
            ?? throw new AvoException(
                $"{log.Name} has no depth with {window} m of usable logs both above and below it; "
                    + $"its samples are {log.Step:G3} m apart. Choose another window."
            );
    }

    /// <summary>The depths in m of the top of the first layer and of the bottom of each.</summary>
    internal static double[] Edges(IReadOnlyList<LogLayer> layers) =>
        [layers[0].Top, .. layers.Select(layer => layer.Bottom)];

    /// <summary>The two-way vertical time in s at each of those edges, from 0 at the first.</summary>
    internal static double[] SonicTimes(IReadOnlyList<LogLayer> layers)
    {
        var uniform = layers.Select(layer => (layer.Bottom - layer.Top, layer.Rock.Vp, layer.Rock.Vp, default(Trend)));
        return [0, .. Synthetics.TwoWayTimes(uniform)];
    }

    // Equal layers whose rocks go linearly from the rock above towards the one below.
    private static IEnumerable<LogLayer> Ramp(DepthRange range, IsotropicRock above, IsotropicRock below, int steps)
    {
        for (int step = 0; step < steps; step++)
        {
            double fraction = (double)step / steps;
            var rock = new IsotropicRock(
                double.Lerp(above.Vp, below.Vp, fraction),
                double.Lerp(above.Vs, below.Vs, fraction),
                double.Lerp(above.Rho, below.Rho, fraction)
            );
            double top = double.Lerp(range.Top, range.Bottom, fraction);
            double bottom = double.Lerp(range.Top, range.Bottom, (step + 1.0) / steps);
            yield return new(top, bottom, rock, Interpolated: step > 0);
        }
    }

    // One layer with the travel times and mass of the fine layers between two depths, of which `first` is the highest.
    private static LogLayer Block(IReadOnlyList<LogLayer> fine, int first, double top, double bottom)
    {
        double timeP = 0;
        double timeS = 0;
        double mass = 0;
        bool interpolated = true;
        for (int i = first; i < fine.Count && fine[i].Top < bottom; i++)
        {
            var layer = fine[i];
            double overlap = Math.Min(bottom, layer.Bottom) - Math.Max(top, layer.Top);
            timeP += overlap / layer.Rock.Vp;
            timeS += overlap / layer.Rock.Vs;
            mass += overlap * layer.Rock.Rho;
            interpolated &= layer.Interpolated;
        }

        double height = bottom - top;
        return new(top, bottom, new(height / timeP, height / timeS, mass / height), interpolated);
    }

    // Two-way time as a function of depth.
    private static Func<double, double> Clock(WellLog log)
    {
        var layers = Layers(log);
        double[] edges = Edges(layers);
        double[] times = SonicTimes(layers);
        double deepest = layers[^1].Top;
        return depth => depth >= edges[0] && depth <= deepest ? Interpolation.Linear(edges, times, depth) : double.NaN;
    }
}
