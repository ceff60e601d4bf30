namespace Avo.Formats;

/// <summary>How the tables of <see cref="TimeTables"/> find their columns of time and depth.</summary>
internal static class TimeDepthColumns
{
    /// <summary>No well or record reaches this time in s, so times with no unit that exceed it are in ms.</summary>
    public const double LatestTime = 20;

    public static Quantity TwoWayTime { get; } =
        new("two-way time", Dimension.Time, "twt twtt twowaytime twowaytraveltime time t times");

    /// <summary>The column at a place, taken as a quantity with a note; null if it has a heading.</summary>
    public static Match? ByPosition(Table table, Quantity quantity, int index, ICollection<string> notes)
    {
        if (index >= table.Columns.Count)
            return null;
        var column = table.Columns[index];
        if (!column.Name.StartsWith(ColumnReader.UnnamedPrefix, StringComparison.Ordinal))
            return null;

        notes.Add(Invariant($"{table.Source} has no headings; column {index + 1} was taken as {quantity.Name}."));
        return new(column, Alias: "", Unit: null);
    }

    /// <summary>The unit of a column of times. If it gives none: ms if any is over so many seconds, else s.</summary>
    public static Unit TimeUnit(Table table, Match time, double mostSeconds, ICollection<string> notes)
    {
        if (time.Unit is not null || time.Column.StatesUnit)
            return TwoWayTime.UnitOf(table, time);

        bool tooLargeForSeconds = time.Column.Values.Any(t => Math.Abs(t) > mostSeconds);
        var unit = Dimension.Time[tooLargeForSeconds ? "ms" : "s"];
        notes.Add($"{time.Column.Name} has no unit; by its size it is in {unit.Symbol}.");
        return unit;
    }

    /// <summary>Refuses a table with too few rows that have what is needed, and notes any that lack it.</summary>
    public static void CheckRowsKept(Table table, int kept, int least, string needed, ICollection<string> notes)
    {
        if (kept < least)
        {
            throw new AvoException(
                $"{table.Source} has {Counted(kept, "row")} with {needed}, and needs at least {least}. "
                    + $"It has: {table.Names}."
            );
        }
        if (kept < table.Rows)
        {
            notes.Add(
                $"{table.Source}: passed over {Counted(table.Rows - kept, "row")} "
                    + "for lacking a value or repeating a depth or time."
            );
        }
    }
}
