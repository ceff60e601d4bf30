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
    private const int MostStepsInGap = 2000;

    /// <summary>A layer from each usable sample down to the next. A gap becomes a smooth ramp, so that it makes no false reflection.</summary>
    public static IReadOnlyList<LogLayer> Layers(WellLog log)
    {
        int[] usable = log.Usable();
        var gaps = log.Gaps().ToHashSet();
        double step = Guard.Positive(log.Step, "The usual step in depth", "m");
        List<LogLayer> layers = [];
        foreach (var (i, next) in usable.Zip(usable.Skip(1)))
        {
            var (top, bottom, above, below) = (log.Depth[i], log.Depth[next], log[i], log[next]);
            int parts = gaps.Contains(new(top, bottom))
                ? (int)Math.Clamp(Math.Round((bottom - top) / step), 1, MostStepsInGap)
                : 1;
            for (int part = 0; part < parts && bottom > top; part++)
            {
                double f = (double)part / parts;
                var rock = new IsotropicRock(
                    double.Lerp(above.Vp, below.Vp, f),
                    double.Lerp(above.Vs, below.Vs, f),
                    double.Lerp(above.Rho, below.Rho, f)
                );
                layers.Add(
                    new(double.Lerp(top, bottom, f), double.Lerp(top, bottom, (part + 1.0) / parts), rock, part > 0)
                );
            }
        }
        layers.Add(new(log.Depth[usable[^1]], log.Depth[usable[^1]] + step, log[usable[^1]], Interpolated: false));
        return layers;
    }

    /// <summary>Layers of one thickness in m, from the first usable sample down.</summary>
    public static IReadOnlyList<LogLayer> Blocks(WellLog log, double thickness)
    {
        int[] usable = log.Usable();
        double top = log.Depth[usable[0]],
            blocks = Math.Ceiling(
                (log.Depth[usable[^1]] - top) / Guard.Positive(thickness, "The thickness of a block", "m")
            );
        return BlocksAt(
            log,
            Enumerable
                .Range(1, (int)Guard.Within(blocks, 1, 1e7, "The number of blocks") - 1)
                .Select(i => top + i * thickness)
        );
    }

    /// <summary>Layers that part at the given depths in m. Each keeps the travel times and the mass of the log within it.</summary>
    public static IReadOnlyList<LogLayer> BlocksAt(WellLog log, IEnumerable<double> depths)
    {
        var fine = Layers(log);
        double[] edges = [fine[0].Top, .. depths.Order().Distinct(), fine[^1].Bottom];
        foreach (double depth in edges[1..^1].Where(depth => !(depth > edges[0] && depth < edges[^1])))
            throw new AvoException(
                $"A boundary at {depth} m is outside the usable logs of {log.Name}, which cover {new DepthRange(edges[0], edges[^1])}."
            );

        List<LogLayer> blocks = [];
        int first = 0;
        foreach (var (top, bottom) in edges.Zip(edges.Skip(1)))
        {
            double timeP = 0,
                timeS = 0,
                mass = 0,
                height = bottom - top;
            bool interpolated = true;
            while (fine[first].Bottom <= top)
                first++;
            for (int i = first; i < fine.Count && fine[i].Top < bottom; i++)
            {
                var (rock, part) = (fine[i].Rock, Math.Min(bottom, fine[i].Bottom) - Math.Max(top, fine[i].Top));
                (timeP, timeS, mass) = (timeP + part / rock.Vp, timeS + part / rock.Vs, mass + part * rock.Rho);
                interpolated &= fine[i].Interpolated;
            }
            blocks.Add(new(top, bottom, new(height / timeP, height / timeS, mass / height), interpolated));
        }
        return blocks;
    }

    /// <summary>Two-way vertical time in s at each sample, from 0 at the first usable one; NaN above it and below the last.</summary>
    public static double[] TwoWayTimes(WellLog log) => [.. log.Depth.Select(Clock(log))];

    /// <summary>The same at any one depth in m.</summary>
    public static double TwoWayTime(WellLog log, double depth) => Clock(log)(depth);

    /// <summary>The arithmetic means of the usable samples in a window above a depth, and in one from that depth down, all in m.</summary>
    public static (IsotropicRock Upper, IsotropicRock Lower) AveragesAround(WellLog log, double depth, double window)
    {
        var means = new RunningMeans(log);
        Guard.Finite(depth, "The depth");
        Guard.Positive(window, "The window", "m");
        IsotropicRock Mean(double top, double bottom, string where) =>
            means.Over(top, bottom) is { Count: > 0 } mean
                ? mean.Rock
                : throw new AvoException(
                    $"{log.Name} has no usable sample in the {window} m {where} {depth} m. Its vp, vs and density cover {new DepthRange(means.Depth[0], means.Depth[^1])}, with {Counted(log.Gaps().Count, "gap")}. Choose another depth or a longer window."
                );
        return (Mean(depth - window, depth, "above"), Mean(depth, depth + window, "below"));
    }

    /// <summary>The depth in m at which impedance differs most between the windows above and below, both at least 80 % logged.</summary>
    public static double StrongestContrast(WellLog log, double window)
    {
        var means = new RunningMeans(log);
        double needed = Math.Max(1, Math.Floor(0.8 * Guard.Positive(window, "The window", "m") / log.Step)),
            strongest = -1,
            best = double.NaN;
        foreach (double depth in means.Depth)
        {
            var (above, below) = (means.Over(depth - window, depth), means.Over(depth, depth + window));
            double contrast = Math.Abs(Math.Log(below.Rock.Impedance / above.Rock.Impedance));
            if (Math.Min(above.Count, below.Count) >= needed && contrast > strongest)
                (strongest, best) = (contrast, depth);
        }
        return strongest >= 0
            ? best
            : throw new AvoException(
                $"{log.Name} has no depth with {window} m of usable logs both above and below it; its samples are {log.Step:G3} m apart. Choose another window."
            );
    }

    private static Func<double, double> Clock(WellLog log)
    {
        var layers = Layers(log);
        double[] depths = [layers[0].Top, .. layers.Select(layer => layer.Bottom)];
        double[] times =
        [
            0,
            .. Synthetics.TwoWayTimes(
                layers.Select(l => (l.Bottom - l.Top, l.Rock.Vp, l.Rock.Vp, default(Elasticity.Trend)))
            ),
        ];
        return z => z >= depths[0] && z <= layers[^1].Top ? Interpolation.Linear(depths, times, z) : double.NaN;
    }

    private sealed class RunningMeans
    {
        private readonly (double Vp, double Vs, double Rho)[] _sums;

        public RunningMeans(WellLog log)
        {
            int[] usable = log.Usable();
            Depth = [.. usable.Select(i => log.Depth[i])];
            _sums = new (double, double, double)[usable.Length + 1];
            foreach (var (n, i) in usable.Index())
                _sums[n + 1] = (_sums[n].Vp + log.Vp[i], _sums[n].Vs + log.Vs[i], _sums[n].Rho + log.Rho[i]);
        }

        public double[] Depth { get; }

        public (int Count, IsotropicRock Rock) Over(double top, double bottom)
        {
            // A sample on an edge must fall the same way whether its depth was read in metres or in feet.
            const double Slack = 1e-7;
            int first = Interpolation.FirstAtOrAbove(Depth, top - Slack),
                end = Interpolation.FirstAtOrAbove(Depth, bottom - Slack),
                count = end - first;
            return (
                count,
                new(
                    (_sums[end].Vp - _sums[first].Vp) / count,
                    (_sums[end].Vs - _sums[first].Vs) / count,
                    (_sums[end].Rho - _sums[first].Rho) / count
                )
            );
        }
    }
}
