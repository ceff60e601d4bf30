using Avo.Core.Numerics;

namespace Avo.Core.Imaging;

/// <summary>The options of a CRS search, checked, with what they leave open taken from a line.</summary>
internal sealed class CrsPlan
{
    /// <summary>Added to a limit in m, so that rounding does not drop a trace that lies exactly on it.</summary>
    public const double RoundingSlack = 1e-3;

    // Half a window, in samples, must fit in a trace's margin together with the vectors that read past its end.
    private const int WidestHalfWindow = LineTrace.Margin - 2 * Floats.Widest;

    // The defaults: the window in periods, the aperture's least size in bins, and the range of NMO velocities.
    private const double WindowPeriods = 1.1;
    private const int LeastApertureBins = 3;
    private const double SlowestOverV0 = 0.8;
    private const double FastestOverV0 = 4;
    private const double LeastFastest = 8000;

    // A piece of work is about an aperture wide, since it must read an aperture of traces on each side as well.
    private const int FewestBinsInPiece = 8;
    private const int MostBinsInPiece = 64;

    // Even the near offsets, which are kept for the sake of shallow events, are not used beyond this T/t0.
    private const double NearOffsetStretch = 1.5;

    // In s²/m². It guards against dividing by a C of zero.
    private const double LeastC = 1e-12;

    public CrsPlan(PrestackLine line, CrsOptions options)
    {
        Line = line;
        Options = options;
        Period = line.Period;
        HalfWindow = HalfWindowOf(line, options);

        Guard.Within(options.Dips, 1, 8, "The number of dips");
        Guard.Within(options.Stretch, 1.01, 3, "The stretch that limits offsets");
        Guard.Within(options.Threshold, 0, 1, "The threshold of semblance");
        Guard.Within(double.RadiansToDegrees(options.SteepestAngle), 1, 85, "The steepest angle", "degrees");
        Guard.Within(options.Aperture ?? line.Spacing, line.Spacing, 1000 * line.Spacing, "The aperture", "m");
        double longestOffset = options.LongestOffset ?? line.LongestOffset;
        Guard.Within(longestOffset, line.ShortestOffset + 1, 1e6, "The longest offset", "m");

        LongestHalfOffset = Math.Min(longestOffset, line.LongestOffset) / 2 + RoundingSlack;
        Reach = Aperture(line.Time.End);
        BinsInPiece = Math.Clamp((int)(Reach / line.Spacing), FewestBinsInPiece, MostBinsInPiece);

        var range = new SemblanceOptions
        {
            Slowest = options.Slowest ?? SlowestOverV0 * line.V0,
            Fastest = options.Fastest ?? Math.Max(FastestOverV0 * line.V0, LeastFastest),
        };
        Velocities = range.Trials(Period, 2 * LongestHalfOffset, line.Time.End);
    }

    public PrestackLine Line { get; }

    public CrsOptions Options { get; }

    /// <summary>The dominant period in s.</summary>
    public double Period { get; }

    /// <summary>The samples on each side of the middle of the semblance window.</summary>
    public int HalfWindow { get; }

    public double LongestHalfOffset { get; }

    /// <summary>The widest aperture in m.</summary>
    public double Reach { get; }

    /// <summary>The trial NMO velocities in m/s, increasing.</summary>
    public double[] Velocities { get; }

    public int BinsInPiece { get; }

    public int Pieces => (Line.Count + BinsInPiece - 1) / BinsInPiece;

    public int[] Bins(int piece)
    {
        int first = piece * BinsInPiece;
        return [.. Enumerable.Range(first, Math.Min(BinsInPiece, Line.Count - first))];
    }

    /// <summary>How far in m a midpoint may be from the central one, at a time in s.</summary>
    public double Aperture(double t0) =>
        RoundingSlack + (Options.Aperture ?? Math.Max(Line.FresnelRadius(t0), LeastApertureBins * Line.Spacing));

    /// <summary>The first t0 in s at which the aperture reaches a distance in m.</summary>
    public double Earliest(double distance) =>
        Math.Abs(distance) <= Aperture(0) ? 0 : Math.Pow(2 * distance / Line.V0, 2) / Period;

    /// <summary>The longest half-offset in m that is used for an event.</summary>
    public double HalfOffset(CrsEvent at)
    {
        // From (stretch × T0)² = T0² + C h².
        double AtStretch(double stretch) => at.T0 * Math.Sqrt((stretch * stretch - 1) / Math.Max(at.C, LeastC));

        // A quarter of the way from the shortest half-offset to the longest.
        double nearestQuarter = Line.ShortestOffset * 3 / 8 + LongestHalfOffset / 4;
        double least = Math.Min(nearestQuarter, AtStretch(NearOffsetStretch));
        return Math.Min(Math.Max(AtStretch(Options.Stretch), least), LongestHalfOffset);
    }

    /// <summary>Whether two slopes in s/m part by less than half a period across the aperture at a time.</summary>
    public bool SameDip(double a, double b, double t0) => Math.Abs(a - b) * Aperture(t0) < Period / 2;

    private static int HalfWindowOf(PrestackLine line, CrsOptions options)
    {
        double dt = line.Time.Dt;
        double longest = 2 * WidestHalfWindow * dt;
        double window = options.Window ?? Math.Min(WindowPeriods * line.Period, longest);
        Guard.Within(window, 3 * dt, longest, "The window", "s");
        return (int)Math.Round(window / dt / 2);
    }
}
