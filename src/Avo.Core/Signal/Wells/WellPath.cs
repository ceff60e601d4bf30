using Avo.Core.Numerics;

namespace Avo.Core.Signal;

/// <summary>True vertical depth against measured depth, both in m from one datum.</summary>
public sealed class WellPath : IPrintable
{
    // Depths in files are rounded, so a vertical step may seem a little longer than its step along the hole.
    private const double LongestVerticalShare = 1.05;
    private const double RoundingOfDepths = 0.02;

    // Below this half dogleg, in radians, the arc is a straight line and tan x / x is 1.
    private const double StraightHalfDogleg = 1e-9;

    private readonly double[] _measured;
    private readonly double[] _vertical;

    /// <summary>A path from the measured and the vertical depth in m at each station.</summary>
    public WellPath(double[] measured, double[] vertical)
    {
        Guard.Length(vertical.Length, measured.Length, "The list of vertical depths");
        Guard.Within(measured.Length, 2, int.MaxValue, "The number of stations in the well path");
        for (int i = 1; i < measured.Length; i++)
        {
            double along = measured[i] - measured[i - 1];
            double down = Math.Abs(vertical[i] - vertical[i - 1]);
            if (!(along > 0 && down <= LongestVerticalShare * along + RoundingOfDepths))
                throw new AvoException(
                    $"The well path goes from {measured[i - 1]} m to {measured[i]} m measured, "
                        + $"and from {vertical[i - 1]} m to {vertical[i]} m vertical. "
                        + $"Measured depth must increase, and by no less than vertical depth."
                );
        }
        _measured = measured;
        _vertical = vertical;
    }

    /// <summary>What was assumed or passed over in reading the path.</summary>
    public IReadOnlyList<string> Notes { get; init; } = [];

    /// <summary>
    /// A path by minimum curvature, from measured depth in m, and inclination and azimuth in radians. Above the first
    /// station the well is vertical.
    /// </summary>
    /// <remarks>
    /// Between stations the hole is a circular arc: Δz = ΔMD (cos I₁ + cos I₂)/2 · tan(β/2)/(β/2), where the dogleg β
    /// is the angle between the two directions, and must be below 180°.
    /// </remarks>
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
            var before = Vector3D.Toward(inclination[i - 1], azimuth[i - 1]);
            var after = Vector3D.Toward(inclination[i], azimuth[i]);
            double along = measured[i] - measured[i - 1];
            vertical[i] = vertical[i - 1] + along * (before.Z + after.Z) / 2 * RatioFactor(before, after);
        }
        return new(measured, vertical) { Notes = notes ?? [] };
    }

    /// <summary>The vertical depth at a measured one, in m. Beyond the stations the path goes on straight.</summary>
    public double VerticalAt(double measured)
    {
        double within = Interpolation.Linear(_measured, _vertical, measured);
        double aboveFirst = Math.Min(measured - _measured[0], 0);
        double pastLast = Math.Max(measured - _measured[^1], 0);
        double belowLast = pastLast * (_vertical[^1] - _vertical[^2]) / (_measured[^1] - _measured[^2]);
        return within + aboveFirst + belowLast;
    }

    /// <summary>A well logged against measured depth, put against vertical depth.</summary>
    public WellLog ToVertical(WellLog log)
    {
        double[] depth = [.. log.Depth.Select(VerticalAt)];
        for (int i = 1; i < depth.Length; i++)
        {
            if (depth[i] < depth[i - 1])
                throw new AvoException(
                    $"{log.Name} climbs at {log.Depth[i]} m measured depth, so its logs are not one function of "
                        + $"vertical depth. Take the part above with Well.between."
                );
        }
        return log.With("Depth is vertical, from the well path.", depth);
    }

    /// <inheritdoc/>
    public override string ToString()
    {
        string stations = Counted(_measured.Length, "station");
        return WithNotes(
            Invariant($"well path: {stations} to {_measured[^1]:F1} m, which is {_vertical[^1]:F1} m vertical"),
            Notes
        );
    }

    // tan(β/2)/(β/2). The chord between the unit directions gives β accurately even where it is tiny.
    private static double RatioFactor(Vector3D before, Vector3D after)
    {
        double chord = (after + -1 * before).Length;
        double halfDogleg = Math.Asin(Math.Min(chord / 2, 1));
        return halfDogleg > StraightHalfDogleg ? Math.Tan(halfDogleg) / halfDogleg : 1;
    }
}
