using System.Text.RegularExpressions;
using Avo.Core.Signal;
using MathNet.Numerics.Statistics;
using static Avo.Formats.TimeDepthColumns;

namespace Avo.Formats;

/// <summary>Works out what a horizon's numbers mean: nulls, sign, time or depth, and units.</summary>
internal static partial class HorizonValues
{
    // No horizon lies deeper than this in m, or in any unit that it comes in.
    private const double DeepestDepth = 30_000;
    private const double LargestValue = 99_000;

    // A horizon that is nowhere shallower than this share of its usual level does not reach zero: zeros are nulls.
    private const double LeastShareOfLevel = 0.2;

    // Picks that meet at the edges of patches may repeat. If more than this share do, the file has several horizons.
    private const double MostRepeatedShare = 0.1;

    private static readonly double[] s_usualNulls = [-999, -999.25, -999.99, -9999, -9999.25, -9999.99, 9999, 9999.99];

    public static HorizonMap Interpret(RawHorizon raw, HorizonOptions options)
    {
        var points = WithoutRepeats(raw, WithoutNulls(raw));
        double level = points.Select(point => point.Value).Median();
        var (domain, unit) = Meaning(raw, options, Math.Abs(level));
        double scale = unit.Size * (raw.IsOneWay && domain == HorizonDomain.Time ? 2 : 1);
        if (raw.IsOneWay)
            raw.Notes.Add("The times are one-way, and were doubled.");
        if (level < 0)
        {
            raw.Notes.Add("The values are negative, so they were taken as elevations and their sign was turned.");
            scale = -scale;
        }

        double mapScale = MapUnit(raw, options, points).Size;
        var inSi = points.ConvertAll(p =>
            p with
            {
                X = p.X * mapScale,
                Y = p.Y * mapScale,
                Value = Math.Round(p.Value * scale, 9),
            }
        );
        CheckRange(raw, domain, unit, inSi);
        return new(raw.Name, domain, inSi) { Notes = raw.Notes };
    }

    // "CREATION TIME" and the like are about the file.
    [GeneratedRegex(
        @"twt|two.?way|(?<![a-z])(?<!(creation|date|run|export)\W{1,5})(time|ms|msec|milliseconds)(?![a-z])",
        RegexOptions.IgnoreCase | RegexOptions.ExplicitCapture,
        matchTimeoutMilliseconds: 5000
    )]
    private static partial Regex TimeWords { get; }

    [GeneratedRegex("depth|tvd", RegexOptions.IgnoreCase | RegexOptions.NonBacktracking)]
    private static partial Regex DepthWords { get; }

    [GeneratedRegex(
        @"(?<![a-z])(ft|feet)(?![a-z])",
        RegexOptions.IgnoreCase | RegexOptions.ExplicitCapture,
        matchTimeoutMilliseconds: 5000
    )]
    private static partial Regex FeetWords { get; }

    private static List<HorizonPoint> WithoutNulls(RawHorizon raw)
    {
        var points = raw.Points.FindAll(point => Math.Abs(point.Value) < LargestValue);

        // A usual null that lies among the other values is one of them.
        double[] others =
        [
            .. points.Select(point => point.Value).Where(value => value != 0 && !s_usualNulls.Contains(value)),
        ];
        if (others.Length == 0)
            throw new AvoException($"{raw.Source} has no pick: every value is a null or zero.");
        double least = others.Min();
        double most = others.Max();
        double level = others.Median();
        bool reachesZero = level > 0 ? least < LeastShareOfLevel * level : most > LeastShareOfLevel * level;
        bool IsNull(double value) =>
            value == 0 ? !reachesZero : s_usualNulls.Contains(value) && (value < least || value > most);

        points.RemoveAll(point => IsNull(point.Value));
        if (points.Count < raw.Points.Count)
            raw.Notes.Add($"Passed over {Counted(raw.Points.Count - points.Count, "null")} in {raw.Source}.");
        return points;
    }

    private static List<HorizonPoint> WithoutRepeats(RawHorizon raw, List<HorizonPoint> points)
    {
        List<HorizonPoint> distinct = [.. points.Distinct()];
        List<HorizonPoint> firsts = [.. distinct.DistinctBy(point => point with { Value = 0 })];
        int repeats = distinct.Count - firsts.Count;
        if (repeats > MostRepeatedShare * distinct.Count)
        {
            throw new AvoException(
                $"{raw.Source} has another value for the same place in {Counted(repeats, "row")}. "
                    + $"Export each horizon to a file of its own."
            );
        }
        if (repeats > 0)
            raw.Notes.Add($"{Counted(repeats, "place")} had a second value; the first was kept.");
        return firsts;
    }

    // In order: the user's unit, the file's unit, its headings, its comments and name, and last the size of the values.
    private static (HorizonDomain Domain, Unit Unit) Meaning(RawHorizon raw, HorizonOptions options, double level)
    {
        string spelling = options.Unit ?? raw.Unit;
        if (spelling.Length > 0)
        {
            var stated = Dimension.Time.Find(spelling) is null ? HorizonDomain.Depth : HorizonDomain.Time;
            var known = Dimension.Time.Find(spelling) ?? Dimension.Length.Find(spelling);
            if (known is null || (options.Unit is null && raw.Domain is { } headed && headed != stated))
            {
                throw new AvoException(
                    $"{raw.Source}: {Quoted(spelling)} is not a unit of its picks. Give s, ms, m or ft with --unit."
                );
            }
            return (stated, known);
        }

        string words = string.Join('\n', [.. raw.Comments, Path.GetFileName(raw.Source)]);
        bool saysDepth = DepthWords.IsMatch(words) && !TimeWords.IsMatch(words);
        var domain = raw.Domain ?? (saysDepth ? HorizonDomain.Depth : HorizonDomain.Time);
        var unit =
            domain == HorizonDomain.Time
                ? Dimension.Time[level > LatestTime ? "ms" : "s"]
                : Dimension.Length[FeetWords.IsMatch(words) ? "ft" : "m"];
        string taken = domain == HorizonDomain.Time ? "two-way times" : "depths";
        raw.Notes.Add(
            $"{raw.Source} gives no unit; its picks were taken as {taken} in {unit.Symbol}. Otherwise give --unit."
        );
        return (domain, unit);
    }

    private static Unit MapUnit(RawHorizon raw, HorizonOptions options, List<HorizonPoint> points)
    {
        if (options.MapUnit is { } spelling)
            return Dimension.Length.Named(spelling);
        if (raw.MapUnit is null && double.IsFinite(points[0].X))
            raw.Notes.Add("x and y have no unit, and were taken as metres. Otherwise give --map-unit.");
        return raw.MapUnit ?? Dimension.Length["m"];
    }

    private static void CheckRange(RawHorizon raw, HorizonDomain domain, Unit unit, List<HorizonPoint> points)
    {
        bool IsImpossible(HorizonPoint point) =>
            domain == HorizonDomain.Time ? point.Value is < -1 or > LatestTime : Math.Abs(point.Value) > DeepestDepth;
        int impossible = points.Count(IsImpossible);
        if (impossible > 0)
        {
            double first = points.First(IsImpossible).Value / unit.Size;
            throw new AvoException(
                $"{raw.Source} has {Counted(impossible, "pick")} that no horizon can have, "
                    + $"such as {first} {unit.Symbol}. Give the right --unit, or delete them if they are nulls."
            );
        }
    }
}
