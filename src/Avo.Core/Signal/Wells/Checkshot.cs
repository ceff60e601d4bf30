using Avo.Core.Numerics;

namespace Avo.Core.Signal;

/// <summary>Two-way time in s against depth in m.</summary>
public sealed class Checkshot : IPrintable
{
    // Real drift is a few percent of the sonic's time. This much means one-way times, feet, or a missing path.
    private const double MostDriftShare = 0.35;

    // Over less sonic time than this, in s, the errors of picking hide the drift.
    private const double ShortestSpanToJudge = 0.03;

    // One-way times take about half as long as the sonic, and depths in feet about 0.3 as long.
    private const double LeastShareIfOneWay = 0.4;
    private const double MostShareIfOneWay = 0.6;

    private readonly double[] _depth;
    private readonly double[] _time;

    /// <summary>
    /// A checkshot from depths in m and two-way times in s. The depths are measured along the hole, or else vertical
    /// from the same datum.
    /// </summary>
    public Checkshot(double[] depth, double[] time, bool isMeasured)
        : this(depth, time, isMeasured ? DepthKind.Measured : DepthKind.Vertical) { }

    /// <summary>A checkshot from depths in m, two-way times in s, and what the depths are.</summary>
    public Checkshot(double[] depth, double[] time, DepthKind kind)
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
        DepthKind = kind.Downwards();
    }

    /// <summary>Whether the checkshot's depths are measured along the hole.</summary>
    public bool IsMeasured => DepthKind == DepthKind.Measured;

    /// <summary>What the checkshot's depths are.</summary>
    public DepthKind DepthKind { get; }

    /// <summary>The depth of each shot in m.</summary>
    public IReadOnlyList<double> Depths => _depth;

    /// <summary>The two-way time of each shot in s.</summary>
    public IReadOnlyList<double> Times => _time;

    /// <summary>The height in m above sea level from which MD and TVD count; null if it is not known.</summary>
    public double? Kb { get; init; }

    /// <summary>The same shots against TVD or TVDSS, if their file gives that as well as MD.</summary>
    public Checkshot? Vertical { get; init; }

    /// <summary>What was assumed in reading the checkshot.</summary>
    public IReadOnlyList<string> Notes { get; init; } = [];

    internal DepthFrame Frame => new("the checkshot", DepthKind, Kb);

    /// <summary>Whether a depth in m of the checkshot's own kind lies between its first shot and its last.</summary>
    public bool Covers(double depth) =>
        depth >= _depth[0] - WellLog.DepthRounding && depth <= _depth[^1] + WellLog.DepthRounding;

    /// <summary>The two-way time in s at a depth in m of the checkshot's own kind, linear between shots.</summary>
    public double TimeAt(double depth)
    {
        var shots = new DepthCurve(_depth, _time);
        if (!Covers(depth))
            throw new AvoException($"The checkshots cover {shots.Range} {DepthKind.Label()}, and not {depth:0.##} m.");
        return shots.At(depth);
    }

    /// <summary>A well's logs in two-way time, at an interval in s.</summary>
    /// <remarks>
    /// t(z) = sonic time + drift. The sonic gives the detail; its drift from the checkshots is linear between them, and
    /// constant beyond them. The result has the notes of the logs, the path and the checkshot.
    /// </remarks>
    public TimeLog ToTime(WellLog log, WellPath? path, double dt)
    {
        var vertical = path?.ToVertical(log) ?? log;
        var layers = Blocking.Layers(vertical);
        var sonic = new DepthCurve(Blocking.Edges(layers), Blocking.SonicTimes(layers));

        // Gaps and bad samples are named by the logs' own depths.
        List<string> notes = [.. log.Remarks(), .. vertical.Notes.Skip(log.Notes.Count), .. Notes];
        var shots = DepthConversion.PrefersVertical(Vertical?.DepthKind, log.DepthKind, path) ? Vertical! : this;
        DepthConversion.NoteMissingPath(path, notes, log.DepthKind, shots.DepthKind);
        double[] shotDepths = DepthConversion.Convert(shots._depth, shots.Frame, vertical.Frame, path, notes);
        var drift = Drift(new DepthCurve(shotDepths, shots._time), sonic);

        // Time must not run backwards where the drift falls faster than the sonic's time grows.
        double[] times = new double[sonic.Depths.Length];
        double latest = double.NegativeInfinity;
        for (int i = 0; i < times.Length; i++)
        {
            latest = Math.Max(latest, sonic.Times[i] + drift.At(sonic.Depths[i]));
            times[i] = latest;
        }
        return TimeLog.Of(layers, times, dt).WithNotes(notes);
    }

    /// <summary>The velocity in m/s between each shot and the next: twice the depth over the two-way time.</summary>
    public double[] IntervalVelocities() =>
        [
            .. Enumerable
                .Range(1, _depth.Length - 1)
                .Select(i => 2 * (_depth[i] - _depth[i - 1]) / (_time[i] - _time[i - 1])),
        ];

    /// <inheritdoc/>
    public override string ToString()
    {
        var range = new DepthRange(_depth[0], _depth[^1]);
        string times = Invariant($"{_time[0]:G4} to {_time[^1]:G4} s");
        return WithNotes(Invariant($"{Counted(_depth.Length, "checkshot")} over {range}, {times}"), Notes);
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
        double taken = span + drift[^1] - drift[0];
        if (span > ShortestSpanToJudge && Math.Abs(taken - span) > MostDriftShare * span)
            throw new AvoException(
                $"Over {new DepthRange(top, bottom)} the checkshots take {taken:G3} s but the sonic {span:G3} s. "
                    + $"{Diagnosis(taken / span)}"
                    + $"Check that the times are two-way, and the units; a deviated well needs its path."
            );
        return new(knots, drift);
    }

    private static string Diagnosis(double shareOfSonicTime) =>
        shareOfSonicTime is > LeastShareIfOneWay and < MostShareIfOneWay
            ? "That looks like one-way time: if it is, head its column OWT. "
            : "";

    // Times in s at increasing vertical depths in m, linear between them.
    private readonly record struct DepthCurve(double[] Depths, double[] Times)
    {
        public DepthRange Range => new(Depths[0], Depths[^1]);

        public double At(double depth) => Interpolation.Linear(Depths, Times, depth);
    }
}
