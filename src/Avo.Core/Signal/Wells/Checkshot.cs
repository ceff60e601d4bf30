using Avo.Core.Numerics;

namespace Avo.Core.Signal;

/// <summary>Two-way time in s against depth in m.</summary>
public sealed class Checkshot : IPrintable
{
    // Real drift is a few percent of the sonic's time. This much means one-way times, feet, or a missing path.
    private const double MostDriftShare = 0.35;

    // Over less sonic time than this, in s, the errors of picking hide the drift.
    private const double ShortestSpanToJudge = 0.03;

    private readonly double[] _depth;
    private readonly double[] _time;

    /// <summary>
    /// A checkshot from depths in m and two-way times in s. The depths are measured along the hole, or else vertical
    /// from the same datum.
    /// </summary>
    public Checkshot(double[] depth, double[] time, bool isMeasured)
    {
        Guard.Positive(depth.Length, "The number of checkshots");
        Guard.Length(time.Length, depth.Length, "The list of times");
        for (int i = 1; i < depth.Length; i++)
        {
            if (!(depth[i] > depth[i - 1] && time[i] >= time[i - 1]))
                throw new AvoException(
                    $"The checkshot goes from {time[i - 1]} s at {depth[i - 1]} m to {time[i]} s at {depth[i]} m. "
                        + $"Depth and time must both increase."
                );
        }
        _depth = depth;
        _time = time;
        IsMeasured = isMeasured;
    }

    /// <summary>Whether the checkshot's depths are measured along the hole.</summary>
    public bool IsMeasured { get; }

    /// <summary>What was assumed in reading the checkshot.</summary>
    public IReadOnlyList<string> Notes { get; init; } = [];

    /// <summary>A well's logs in two-way time, at an interval in s.</summary>
    /// <remarks>
    /// t(z) = sonic time + drift. The sonic gives the detail; its drift from the checkshots is linear between them, and
    /// constant beyond them.
    /// </remarks>
    public TimeLog ToTime(WellLog log, WellPath? path, double dt)
    {
        var layers = Blocking.Layers(path?.ToVertical(log) ?? log);
        var sonic = new DepthCurve(Blocking.Edges(layers), Blocking.SonicTimes(layers));
        double[] shotDepths = IsMeasured && path is not null ? Array.ConvertAll(_depth, path.VerticalAt) : _depth;
        var drift = Drift(new DepthCurve(shotDepths, _time), sonic);

        // Time must not run backwards where the drift falls faster than the sonic's time grows.
        double[] times = new double[sonic.Depths.Length];
        double latest = double.NegativeInfinity;
        for (int i = 0; i < times.Length; i++)
        {
            latest = Math.Max(latest, sonic.Times[i] + drift.At(sonic.Depths[i]));
            times[i] = latest;
        }
        return TimeLog.Of(layers, times, dt);
    }

    /// <inheritdoc/>
    public override string ToString()
    {
        var range = new DepthRange(_depth[0], _depth[^1]);
        return WithNotes(
            Invariant($"{Counted(_depth.Length, "checkshot")} over {range}, {_time[0]:G4} to {_time[^1]:G4} s"),
            Notes
        );
    }

    // Checkshot time minus sonic time, over the depths that both cover.
    private static DepthCurve Drift(DepthCurve shots, DepthCurve sonic)
    {
        double top = Math.Max(sonic.Range.Top, shots.Range.Top);
        double bottom = Math.Min(sonic.Range.Bottom, shots.Range.Bottom);
        if (top > bottom)
            throw new AvoException(
                $"The checkshots cover {shots.Range} and the usable logs {sonic.Range}, so they do not meet. "
                    + $"Check their units and datum."
            );

        double[] knots = [top, .. shots.Depths.Where(depth => depth > top && depth < bottom), bottom];
        double[] drift = Array.ConvertAll(knots, depth => shots.At(depth) - sonic.At(depth));

        double span = sonic.At(bottom) - sonic.At(top);
        if (span > ShortestSpanToJudge && Math.Abs(drift[^1] - drift[0]) > MostDriftShare * span)
            throw new AvoException(
                $"Over {new DepthRange(top, bottom)} the checkshots take {span + drift[^1] - drift[0]:G3} s "
                    + $"but the sonic {span:G3} s. "
                    + $"Check that the times are two-way, and the units; a deviated well needs its path."
            );
        return new(knots, drift);
    }

    // Times in s at increasing vertical depths in m, linear between them.
    private readonly record struct DepthCurve(double[] Depths, double[] Times)
    {
        public DepthRange Range => new(Depths[0], Depths[^1]);

        public double At(double depth) => Interpolation.Linear(Depths, Times, depth);
    }
}
