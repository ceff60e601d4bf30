using Avo.Core.Numerics;

namespace Avo.Core.Imaging;

/// <summary>How the attributes from the scans are improved.</summary>
public enum CrsRefinement
{
    /// <summary>All of them together, on every trace of the aperture.</summary>
    WholeAperture,

    /// <summary>As in Biloti (2001): one scan after another, then β0 and K_N by SPG on the shot gather.</summary>
    Thesis,
}

/// <summary>The settings of a CRS search. What is left null comes from the data.</summary>
public sealed record CrsOptions
{
    /// <summary>How far in m a midpoint may be from the central one. By default it is the Fresnel radius ½ v0 √(t0 × period), and at least three bins.</summary>
    public double? Aperture { get; init; }

    /// <summary>The longest offset in m that is used.</summary>
    public double? LongestOffset { get; init; }

    /// <summary>Offsets are used until their time is this times t0: about 30° by default. The nearest quarter of the spread is always used.</summary>
    public double Stretch { get; init; } = 1.15;

    /// <summary>The length of the semblance window in s; by default the dominant period.</summary>
    public double? Window { get; init; }

    /// <summary>The largest emergence angle in radians.</summary>
    public double SteepestAngle { get; init; } = Math.PI / 3;

    /// <summary>The lowest NMO velocity in m/s; by default 0.8 v0.</summary>
    public double? Slowest { get; init; }

    /// <summary>The highest.</summary>
    public double? Fastest { get; init; }

    /// <summary>The least semblance of an event. It must also stand above what noise gives.</summary>
    public double Threshold { get; init; } = 0.04;

    /// <summary>The most dips that are kept at one sample.</summary>
    public int Dips { get; init; } = 3;

    /// <summary>Whether attributes are smoothed along each event.</summary>
    public bool Smooth { get; init; } = true;

    /// <summary>How attributes are refined.</summary>
    public CrsRefinement Refinement { get; init; }
}

/// <summary>The options, with what they leave open taken from a line.</summary>
internal sealed class CrsPlan
{
    public CrsPlan(PrestackLine line, CrsOptions options)
    {
        (Line, Options, Period) = (line, options, line.Period);
        const int WidestHalf = LineTrace.Margin - 2 * Floats.Widest;
        double longest = 2 * WidestHalf * line.Time.Dt;
        HalfWindow = (int)
            Math.Round(
                Guard.Within(
                    options.Window ?? Math.Min(1.1 * Period, longest),
                    3 * line.Time.Dt,
                    longest,
                    "The window",
                    "s"
                )
                    / line.Time.Dt
                    / 2
            );
        Guard.Within(options.Dips, 1, 8, "The number of dips");
        Guard.Within(options.Stretch, 1.01, 3, "The stretch that limits offsets");
        Guard.Within(options.Threshold, 0, 1, "The threshold of semblance");
        Guard.Within(double.RadiansToDegrees(options.SteepestAngle), 1, 85, "The steepest angle", "degrees");
        Guard.Within(options.Aperture ?? line.Spacing, line.Spacing, 1000 * line.Spacing, "The aperture", "m");
        LongestHalfOffset =
            Math.Min(
                Guard.Within(
                    options.LongestOffset ?? line.LongestOffset,
                    line.ShortestOffset + 1,
                    1e6,
                    "The longest offset",
                    "m"
                ),
                line.LongestOffset
            ) / 2
            + 1e-3;
        Reach = Aperture(line.Time.End);
        Velocities = new SemblanceOptions
        {
            Slowest = options.Slowest ?? 0.8 * line.V0,
            Fastest = options.Fastest ?? Math.Max(4 * line.V0, 8000),
        }.Trials(Period, 2 * LongestHalfOffset, line.Time.End);
        BinsInPiece = Math.Clamp((int)(Reach / line.Spacing), 8, 64);
    }

    public PrestackLine Line { get; }

    public CrsOptions Options { get; }

    public double Period { get; }

    public int HalfWindow { get; }

    public double LongestHalfOffset { get; }

    /// <summary>The widest aperture in m.</summary>
    public double Reach { get; }

    public double[] Velocities { get; }

    public int BinsInPiece { get; }

    public int Pieces => (Line.Count + BinsInPiece - 1) / BinsInPiece;

    public int[] Bins(int piece) =>
        [.. Enumerable.Range(piece * BinsInPiece, Math.Min(BinsInPiece, Line.Count - piece * BinsInPiece))];

    public double Aperture(double t0) =>
        1e-3 + (Options.Aperture ?? Math.Max(Line.FresnelRadius(t0), 3 * Line.Spacing));

    /// <summary>The first t0 at which the aperture reaches a distance.</summary>
    public double Earliest(double distance) =>
        Math.Abs(distance) <= Aperture(0) ? 0 : Math.Pow(2 * distance / Line.V0, 2) / Period;

    public double HalfOffset(CrsEvent at)
    {
        double Until(double stretch) => at.T0 * Math.Sqrt((stretch * stretch - 1) / Math.Max(at.C, 1e-12));
        return Math.Min(
            Math.Max(Until(Options.Stretch), Math.Min(Line.ShortestOffset * 3 / 8 + LongestHalfOffset / 4, Until(1.5))),
            LongestHalfOffset
        );
    }

    /// <summary>Whether two slopes in s/m part by less than half a period across the aperture at a time.</summary>
    public bool SameDip(double a, double b, double t0) => Math.Abs(a - b) * Aperture(t0) < Period / 2;
}
