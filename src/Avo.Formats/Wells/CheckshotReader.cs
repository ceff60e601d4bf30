using Avo.Core.Signal;
using static Avo.Formats.TimeDepthColumns;

namespace Avo.Formats;

/// <summary>Reads a table of depths and the times at which they are reached.</summary>
internal static class CheckshotReader
{
    private static readonly Quantity s_oneWay = new("one-way time", Dimension.Time, "owt onewaytime onewaytraveltime");

    public static Checkshot Read(Table table)
    {
        List<string> notes = [];
        var depth = DepthColumn(table, notes);
        var (time, isOneWay) = TimeColumn(table, notes);
        var depthUnit = MeasuredDepth.UnitOf(table, depth);
        var timeUnit = TimeUnit(table, time, LatestWellTime, notes);

        // Some programs write times as negative, like elevations.
        Shot InSi(double z, double t) => new(depthUnit.ToSi(z), Math.Abs(timeUnit.ToSi(t)) * (isOneWay ? 2 : 1));
        var shots = depth
            .Column.Values.Zip(time.Column.Values, InSi)
            .Where(shot => double.IsFinite(shot.Depth + shot.TwoWayTime))
            .OrderBy(shot => shot.Depth)
            .DistinctBy(shot => shot.Depth)
            .ToArray();
        CheckRowsKept(table, shots.Length, least: 1, "depth and time", notes);
        notes.Add(
            $"The checkshot's depth is {depth.Column.Name} in {depthUnit.Symbol}, "
                + $"and its {(isOneWay ? "one" : "two")}-way time {time.Column.Name} in {timeUnit.Symbol}."
        );

        // Every name of a vertical depth starts with t, for "true".
        bool isMeasured = !depth.Alias.StartsWith('t');
        return new([.. shots.Select(shot => shot.Depth)], [.. shots.Select(shot => shot.TwoWayTime)], isMeasured)
        {
            Notes = notes,
        };
    }

    private static Match DepthColumn(Table table, List<string> notes) =>
        MeasuredDepth.Find(table)
        ?? VerticalDepth.Find(table)
        ?? ByPosition(table, MeasuredDepth, 0, notes)
        ?? throw new AvoException(
            $"{table.Source} has no column MD or TVD, counted from the same datum as the logs. It has: {table.Names}. "
                + $"To a depth below sea level, add the height of that datum."
        );

    // A column that says which time it holds wins over one that is only named "time".
    private static (Match Time, bool IsOneWay) TimeColumn(Table table, List<string> notes)
    {
        if (TwoWayTime.Find(table) is { Alias: not ("time" or "t") } twoWay)
            return (twoWay, IsOneWay: false);
        if (s_oneWay.Find(table) is { } oneWay)
            return (oneWay, IsOneWay: true);
        return (ByPosition(table, TwoWayTime, 1, notes) ?? TwoWayTime.Require(table), IsOneWay: false);
    }

    private readonly record struct Shot(double Depth, double TwoWayTime);
}
