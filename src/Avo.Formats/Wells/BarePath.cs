namespace Avo.Formats;

/// <summary>Tells from its numbers what the columns of a well path with no headings are.</summary>
internal static class BarePath
{
    private const double MostInclination = 180;
    private const double MostAzimuth = 360;

    // A well starts nearly upright: at less than this, in degrees.
    private const double SteepestStart = 10;

    // Rounding can make a vertical step seem this much longer than its step along the hole.
    private const double LongestVerticalShare = 1.05;

    /// <summary>The headings that the columns lack; null if the numbers fit no usual layout.</summary>
    public static string[]? Headings(double[][] columns) =>
        columns switch
        {
            [var md, var a, var b, ..] when IsMonotonic(md) && IsAngle(a, MostAzimuth) && IsAngle(b, MostAzimuth) =>
                SurveyHeadings(a, b),
            [_, _, var z, var md, ..] when IsMonotonic(md) && KeepsPace(z, md) => ["X", "Y", "TVDSS", "MD"],
            [var md, var z] when IsMonotonic(md) && KeepsPace(z, md) && !IsAngle(z, MostInclination) => ["MD", "TVD"],
            _ => null,
        };

    /// <summary>Whether the numbers can hardly be anything but a path.</summary>
    public static bool IsSurely(double[][] columns) =>
        Headings(columns) switch
        {
            ["X", ..] => columns.Length == 4 && columns[3].Contains(0),
            [_, _, _] => columns.Length == 3 && columns[0][0] == 0 && columns[1..].Any(angles => angles[0] == 0),
            _ => false,
        };

    // The usual order, unless the second column cannot be an inclination, or only the third starts upright.
    private static string[]? SurveyHeadings(double[] second, double[] third)
    {
        static bool CanIncline(double[] angles) => angles.All(angle => angle is not (< 0 or > MostInclination));
        static bool StartsUpright(double[] angles) => angles.Where(double.IsFinite).Take(2).All(a => a < SteepestStart);

        bool onlyThirdStartsUpright = CanIncline(third) && StartsUpright(third) && !StartsUpright(second);
        if (CanIncline(second) && !onlyThirdStartsUpright)
            return ["MD", "inclination", "azimuth"];
        return CanIncline(third) ? ["MD", "azimuth", "inclination"] : null;
    }

    private static bool IsAngle(double[] values, double most) => !values.Any(value => Math.Abs(value) > most);

    private static bool IsMonotonic(double[] values)
    {
        double[] steps = [.. Steps(values).Where(step => double.IsFinite(step) && step != 0)];

        // A few rows may be out of order.
        const double leastShare = 0.9;
        int rising = steps.Count(step => step > 0);
        return steps.Length > 0 && Math.Max(rising, steps.Length - rising) >= leastShare * steps.Length;
    }

    private static bool KeepsPace(double[] vertical, double[] measured) =>
        !Steps(vertical)
            .Zip(Steps(measured))
            .Any(step => Math.Abs(step.First) > LongestVerticalShare * Math.Abs(step.Second) + 1);

    private static IEnumerable<double> Steps(double[] values) => values.Zip(values.Skip(1), (a, b) => b - a);
}
