using Avo.Core.Numerics;

namespace Avo.Core.Imaging;

/// <summary>The stack of an aperture along the travel time last measured: plain, or along a trend.</summary>
internal sealed class EventStack(CrsPlan plan, CrsAperture aperture)
{
    public CrsTrend Trend { get; } = new(aperture);

    /// <summary>Whether the event in hand is measured with its trend of amplitude.</summary>
    public bool FollowsTrend { get; set; }

    public ReadOnlySpan<float> Pulse => FollowsTrend ? Trend.Pulse : aperture.Stack;

    /// <summary>Stacks the chosen traces along an event, and returns the share of their energy explained.</summary>
    public double Measure(in CrsEvent at)
    {
        double semblance = aperture.Measure(at);
        return FollowsTrend ? Trend.Fit(at, semblance) : semblance;
    }

    /// <summary>
    /// The lag in samples of the extremum of the lobe that holds the middle of the window; null if that extremum is
    /// not inside the window.
    /// </summary>
    public double? PeakLag()
    {
        var pulse = Pulse;
        int i = plan.HalfWindow;
        int sign = pulse[i] < 0 ? -1 : 1;
        while (i > 0 && i < pulse.Length - 1)
        {
            float before = sign * pulse[i - 1];
            float after = sign * pulse[i + 1];
            bool canClimb = Math.Max(before, after) > sign * pulse[i];
            if (!canClimb)
                return i - plan.HalfWindow + Interpolation.Vertex(pulse[i - 1], pulse[i], pulse[i + 1]);
            i += after > before ? 1 : -1;
        }
        return null;
    }
}
