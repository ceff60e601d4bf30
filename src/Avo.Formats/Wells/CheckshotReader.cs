using Avo.Core.Signal;
using MathNet.Numerics.Statistics;

namespace Avo.Formats;

/// <summary>Reads a table of depths and the times at which they are reached.</summary>
internal static class CheckshotReader
{
    // The median velocity between the shots of any well lies between these, in m/s.
    private const double SlowestWell = 1000;
    private const double FastestWell = 7000;

    public static Checkshot Read(Table table, WellOptions options)
    {
        var sheet = WellSheet.OfStations(table, options);
        NameByPosition(sheet);
        var time = TimeColumn.Of(sheet);
        var depths = new SheetDepths(sheet, time.TwoWay, UnitByVelocity(sheet, time));
        if (sheet.Has(WellRole.Depth) && sheet.Find(WellRole.Depth) is null)
            sheet.CheckRows([], time.TwoWay, least: 1, "depth and time");

        var depth = depths.Best;
        int[] rows = sheet.CompleteRows(depth.Values, time.TwoWay);
        sheet.CheckRows(rows, depth.Values, least: 1, "depth and time");
        CheckOrder(sheet, rows, time.TwoWay);
        CheckVelocity(sheet, MedianVelocity(sheet, depth.Values, time.TwoWay), time);
        sheet.Notes.Add($"The checkshot's {depth.Kind.Label()} is {depth.Name}, and its {time.Description}.");

        double? kb = depths.Kb();
        double[] times = At(rows, time.TwoWay);
        return new(At(rows, depth.Values), times, depth.Kind)
        {
            Kb = kb,
            Vertical = depths.BesideMeasured is { } vertical ? Beside(At(rows, vertical.Values), vertical.Kind) : null,
            Notes = sheet.Notes,
        };

        // A hole that levels out has no time against vertical depth.
        Checkshot? Beside(double[] vertical, DepthKind kind) =>
            vertical.All(double.IsFinite) && vertical.Zip(vertical.Skip(1)).All(pair => pair.Second > pair.First)
                ? new(vertical, times, kind) { Kb = kb }
                : null;
    }

    private static double[] At(int[] rows, double[] values) => Array.ConvertAll(rows, row => values[row]);

    // With no headings: depth, then time. More columns could be any of MD, TVD and TVDSS, or of one-way and two-way.
    private static void NameByPosition(WellSheet sheet)
    {
        WellRole[] missing = [.. new[] { WellRole.Depth, WellRole.Time }.Where(role => !sheet.Has(role))];
        var unnamed = sheet.Unnamed;
        if (missing.Length == 0 || unnamed.Length < missing.Length)
            return;

        var columns = missing.Zip(unnamed, (role, column) => sheet.Assign(column, role)).ToList();
        var taken = columns.Select(column => $"{column.Name} as {(column.Role == WellRole.Time ? "time" : "depth")}");
        string others = unnamed.Length > missing.Length ? " The other columns were not used." : "";
        sheet.Notes.Add($"{sheet.Table.Source} has no headings; took {Listed(taken)}.{others}");
        if (unnamed.Length > missing.Length && missing.Length > 1)
            RefuseSecondDepth(sheet, columns[0].Values, columns[1].Values);
    }

    // Two depths of a well keep pace. As a time in ms, the second would mean just 2000 m/s from top to bottom.
    private static void RefuseSecondDepth(WellSheet sheet, double[] depth, double[] supposedTime)
    {
        const double paceOfMilliseconds = 2;
        const double tolerance = 0.02;
        if (Math.Abs(MedianVelocity(sheet, depth, supposedTime) / paceOfMilliseconds - 1) < tolerance)
        {
            throw new AvoException(
                $"{sheet.Table.Source} has no headings, and its first two columns both look like depths. "
                    + $"Add a line of headings, such as MD TVDSS TWT."
            );
        }
    }

    // Feet, if no unit is given and metres would be faster than rock. With time in doubt too, there is no telling.
    private static Unit? UnitByVelocity(WellSheet sheet, TimeColumn time)
    {
        bool isStated = SheetDepths.StatedUnit(sheet) is not null || sheet.Options.DepthUnit is not null;
        if (isStated || time.IsWayAssumed || sheet.Find(WellRole.Depth) is not { } depth)
            return null;
        double velocity = MedianVelocity(sheet, depth.Values, time.TwoWay);
        if (!(velocity > FastestWell && velocity * Dimension.Foot < FastestWell))
            return null;

        sheet.Notes.Add(
            Invariant(
                $"{sheet.Table.Source} gives no unit of depth; feet were assumed, as metres give {velocity:0} m/s."
            )
        );
        return Dimension.Length["ft"];
    }

    private static double MedianVelocity(WellSheet sheet, double[] depth, double[] twoWay)
    {
        int[] rows = sheet.CompleteRows(depth, twoWay);
        double Velocity(int above, int below) =>
            Math.Abs(2 * (depth[below] - depth[above]) / (twoWay[below] - twoWay[above]));
        return rows.Zip(rows.Skip(1), Velocity).Where(double.IsFinite).Median();
    }

    private static void CheckVelocity(WellSheet sheet, double velocity, TimeColumn time)
    {
        if (velocity is not (< SlowestWell or > FastestWell))
            return;
        string found = Invariant($"{sheet.Table.Source} gives velocities near {velocity:G4} m/s, unlike any well's.");
        if (time.IsWayAssumed)
        {
            throw new AvoException(
                $"{found} Its times may be one-way, its depths in feet, or its columns in another order. "
                    + $"Say so in a line of headings, such as MD (ft), OWT (ms)."
            );
        }
        sheet.Notes.Add($"{found} Check its units.");
    }

    private static void CheckOrder(WellSheet sheet, int[] rows, double[] twoWay)
    {
        foreach (var (above, below) in rows.Zip(rows.Skip(1)).Where(pair => twoWay[pair.Second] < twoWay[pair.First]))
        {
            throw new AvoException(
                $"{sheet.Table.Where(below)}: the two-way time falls from {twoWay[above]:G6} s to "
                    + $"{twoWay[below]:G6} s. Depth and time must both increase."
            );
        }
    }

    /// <summary>The times of a checkshot.</summary>
    /// <param name="TwoWay">The two-way time of each row in s.</param>
    /// <param name="IsWayAssumed">Whether nothing says that they are one-way or two-way.</param>
    /// <param name="Description">What they were read from, for a note.</param>
    private sealed record TimeColumn(double[] TwoWay, bool IsWayAssumed, string Description)
    {
        public static TimeColumn Of(WellSheet sheet)
        {
            var table = sheet.Table;

            // A column that says which time it holds wins over one that is only named "time".
            var column = sheet
                .All(WellRole.Time)
                .OrderBy(time => (time.IsOneWay is null, time.IsOneWay))
                .FirstOrDefault()
                ?? sheet.Columns.Find(empty => empty.Role == WellRole.Time)
                ?? throw new AvoException(
                    $"{table.Source} has no column of times (TWT or OWT). It has: {table.Names}."
                );

            bool? isOneWay = column.IsOneWay ?? sheet.Comments.IsOneWay;
            if (isOneWay is null)
                sheet.Notes.Add($"{table.Source}: {column.Name} was taken to be two-way. If it is not, head it OWT.");

            var unit = UnitOf(sheet, column);
            double factor = isOneWay == true ? 2 : 1;

            // Some programs write times as negative, like elevations.
            if (column.Values.Where(double.IsFinite).Median() < 0)
                factor = -factor;
            string way = isOneWay == true ? "one" : "two";
            return new(
                Array.ConvertAll(column.Values, time => factor * unit.ToSi(time) + 0.0),
                IsWayAssumed: isOneWay is null,
                $"{way}-way time {column.Column.Name} in {unit.Symbol}"
            );
        }

        private static Unit UnitOf(WellSheet sheet, WellColumn column)
        {
            var stated = column.UnitIn(Dimension.Time, sheet.Table.Source) ?? sheet.Comments.TimeUnit;
            var time = new Match(new(column.Name, column.Values), Alias: "", stated);
            return TimeDepthColumns.TimeUnit(sheet.Table, time, TimeDepthColumns.LatestTime, sheet.Notes);
        }
    }
}
