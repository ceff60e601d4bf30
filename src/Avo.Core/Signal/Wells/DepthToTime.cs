using Avo.Core.Numerics;

namespace Avo.Core.Signal;

/// <summary>True vertical depth against measured depth, both in m from one datum.</summary>
public sealed class WellPath : IPrintable
{
    private readonly double[] _measured,
        _vertical;

    /// <summary>A path from the two depths at each station.</summary>
    public WellPath(double[] measured, double[] vertical)
    {
        Guard.Length(vertical.Length, measured.Length, "The list of vertical depths");
        Guard.Within(measured.Length, 2, int.MaxValue, "The number of stations in the well path");
        for (int i = 1; i < measured.Length; i++)
        {
            if (
                !(
                    measured[i] > measured[i - 1]
                    && Math.Abs(vertical[i] - vertical[i - 1]) <= 1.05 * (measured[i] - measured[i - 1]) + 0.02
                )
            )
                throw new AvoException(
                    $"The well path goes from {measured[i - 1]} m to {measured[i]} m measured, and from {vertical[i - 1]} m to {vertical[i]} m vertical. Measured depth must increase, and by no less than vertical depth."
                );
        }
        (_measured, _vertical) = (measured, vertical);
    }

    /// <summary>What was assumed or passed over in reading it.</summary>
    public IReadOnlyList<string> Notes { get; init; } = [];

    /// <summary>A path by minimum curvature, from inclination and azimuth in radians. Above the first station the well is vertical.</summary>
    public static WellPath FromSurvey(
        double[] measured,
        double[] inclination,
        double[] azimuth,
        IReadOnlyList<string>? notes = null
    )
    {
        double[] vertical = [.. measured];
        for (int i = 1; i < measured.Length; i++)
        {
            Guard.Within(double.RadiansToDegrees(inclination[i]), 0, 180, "An inclination", "degrees");
            Vector3D before = Vector3D.Toward(inclination[i - 1], azimuth[i - 1]),
                after = Vector3D.Toward(inclination[i], azimuth[i]);
            double half = Math.Asin(Math.Min((after + -1 * before).Length / 2, 1));
            vertical[i] =
                vertical[i - 1]
                + (measured[i] - measured[i - 1])
                    * (before.Z + after.Z)
                    / 2
                    * (half > 1e-9 ? Math.Tan(half) / half : 1);
        }
        return new(measured, vertical) { Notes = notes ?? [] };
    }

    /// <summary>The vertical depth at a measured one. Beyond the stations the path goes on straight.</summary>
    public double VerticalAt(double measured) =>
        Interpolation.Linear(_measured, _vertical, measured)
        + Math.Min(measured - _measured[0], 0)
        + Math.Max(measured - _measured[^1], 0) * (_vertical[^1] - _vertical[^2]) / (_measured[^1] - _measured[^2]);

    /// <summary>The well against vertical depth.</summary>
    public WellLog ToVertical(WellLog log)
    {
        double[] depth = [.. log.Depth.Select(VerticalAt)];
        foreach (int i in Enumerable.Range(1, Math.Max(depth.Length - 1, 0)).Where(i => depth[i] < depth[i - 1]))
            throw new AvoException(
                $"{log.Name} climbs at {log.Depth[i]} m measured depth, so its logs are not one function of vertical depth. Take the part above with Well.between."
            );
        return log.With("Depth is vertical, from the well path.", depth);
    }

    /// <inheritdoc/>
    public override string ToString() =>
        WithNotes(
            Invariant(
                $"well path: {Counted(_measured.Length, "station")} to {_measured[^1]:F1} m, which is {_vertical[^1]:F1} m vertical"
            ),
            Notes
        );
}

/// <summary>Two-way time in s against depth in m.</summary>
public sealed class Checkshot : IPrintable
{
    private readonly double[] _depth,
        _time;

    /// <summary>A checkshot whose depths are measured along the hole, or else vertical from the same datum.</summary>
    public Checkshot(double[] depth, double[] time, bool isMeasured)
    {
        Guard.Positive(depth.Length, "The number of checkshots");
        Guard.Length(time.Length, depth.Length, "The list of times");
        for (int i = 1; i < depth.Length; i++)
        {
            if (!(depth[i] > depth[i - 1] && time[i] >= time[i - 1]))
                throw new AvoException(
                    $"The checkshot goes from {time[i - 1]} s at {depth[i - 1]} m to {time[i]} s at {depth[i]} m. Depth and time must both increase."
                );
        }
        (_depth, _time, IsMeasured) = (depth, time, isMeasured);
    }

    /// <summary>Whether its depths are measured along the hole.</summary>
    public bool IsMeasured { get; }

    /// <summary>What was assumed in reading it.</summary>
    public IReadOnlyList<string> Notes { get; init; } = [];

    /// <summary>The logs in time at an interval in s. The sonic gives the detail, and its drift from the checkshots is interpolated between them.</summary>
    public TimeLog ToTime(WellLog log, WellPath? path, double dt)
    {
        var layers = Blocking.Layers(path?.ToVertical(log) ?? log);
        double[] edges = [layers[0].Top, .. layers.Select(layer => layer.Bottom)],
            shots = IsMeasured && path is not null ? Array.ConvertAll(_depth, path.VerticalAt) : _depth;
        double[] sonic =
        [
            0,
            .. Synthetics.TwoWayTimes(
                layers.Select(l => (l.Bottom - l.Top, l.Rock.Vp, l.Rock.Vp, default(Elasticity.Trend)))
            ),
        ];
        double top = Math.Max(edges[0], shots[0]),
            bottom = Math.Min(edges[^1], shots[^1]);
        if (top > bottom)
            throw new AvoException(
                $"The checkshots cover {new DepthRange(shots[0], shots[^1])} and the usable logs {new DepthRange(edges[0], edges[^1])}, so they do not meet. Check their units and datum."
            );
        double[] knots = [.. shots.Where(z => z > top && z < bottom).Prepend(top).Append(bottom)];
        double[] drift = Array.ConvertAll(knots, z =>
            Interpolation.Linear(shots, _time, z) - Interpolation.Linear(edges, sonic, z)
        );
        double span = Interpolation.Linear(edges, sonic, bottom) - Interpolation.Linear(edges, sonic, top);
        if (span > 0.03 && Math.Abs(drift[^1] - drift[0]) > 0.35 * span)
            throw new AvoException(
                $"Over {new DepthRange(top, bottom)} the checkshots take {span + drift[^1] - drift[0]:G3} s but the sonic {span:G3} s. Check that the times are two-way, and the units; a deviated well needs its path."
            );
        double latest = double.NegativeInfinity;
        return TimeLog.Of(
            layers,
            [.. edges.Zip(sonic, (z, t) => latest = Math.Max(latest, t + Interpolation.Linear(knots, drift, z)))],
            dt
        );
    }

    /// <inheritdoc/>
    public override string ToString() =>
        WithNotes(
            Invariant(
                $"{Counted(_depth.Length, "checkshot")} over {new DepthRange(_depth[0], _depth[^1])}, {_time[0]:G4} to {_time[^1]:G4} s"
            ),
            Notes
        );
}
