using Avo.Core.Numerics;

namespace Avo.Core.Inversion;

/// <summary>What is known of the rock before a walkaway's picks are fitted.</summary>
public sealed record WalkawayOptions
{
    /// <summary>The largest vs/vp that is accepted or fitted: just inside the √3/2 that no solid exceeds.</summary>
    internal const double MostVsVp = 0.85;

    // A smaller vs/vp is nearly a fluid's.
    private const double LeastVsVp = 0.05;

    // A value from 1 up to this is probably vp/vs.
    private const double MostVpVs = 10;

    /// <summary>vs/vp along the axis. By default the linear fit takes 1/√3, and the exact fit estimates it.</summary>
    public double? VsVp { get; init; }

    /// <summary>
    /// Whether qP is fastest along the axis. By default it is slowest, as in shale and cracked rock, unless the picks
    /// show otherwise.
    /// </summary>
    public bool? FastAxis { get; init; }

    /// <summary>vs/vp if it is given, and an error if no rock has it.</summary>
    internal double? CheckedVsVp()
    {
        if (VsVp is not { } ratio)
            return null;
        if (ratio is > 1 and < MostVpVs)
            throw new AvoException($"vs/vp is {ratio}, which is above 1. If that is vp/vs, give {1 / ratio:G4}.");
        return Guard.Within(ratio, LeastVsVp, MostVsVp, "vs/vp");
    }
}
