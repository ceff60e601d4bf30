using Avo.Core.Signal;

namespace Avo.Formats;

/// <summary>Finds a horizon's bins, places and values among the columns of a table.</summary>
internal static class HorizonColumns
{
    // Line numbers are whole and below this. Projected coordinates are seldom either.
    private const double LargestLineNumber = 99_999;

    // On a grid each line number comes many times: here, at least twice on average.
    private const int LeastPicksOnLine = 2;

    private static readonly Quantity s_x = new("x", Dimension.Length, "x easting east xcoord xcoordinate cdpx utmx");
    private static readonly Quantity s_y = new("y", Dimension.Length, "y northing north ycoord ycoordinate cdpy utmy");
    private static readonly Quantity s_twoWay = new("time", Dimension.Time, "twt twtt twowaytime time t t0");
    private static readonly Quantity s_oneWay = new("one-way time", Dimension.Time, "owt onewaytime");
    private static readonly Quantity s_depth = new("depth", Dimension.Length, "depth tvdss tvd elevation");
    private static readonly Quantity s_zInTime = new("z", Dimension.Time, "z");
    private static readonly Quantity s_zInDepth = new("z", Dimension.Length, "z");

    public static Quantity Inline { get; } = new("the inline", Dimension.None, "inline il iline inl inlineno inlines");

    public static Quantity Crossline { get; } =
        new("the crossline", Dimension.None, "crossline xline xl crl crosslineno xlineno crosslines");

    public static Quantity Cdp { get; } = new("the CDP", Dimension.None, "cdp cmp cdpno cmpno trace sp shotpoint");

    public static bool Recognises(Table table)
    {
        Column[] numbers = NumberColumns(table);
        if (table.IsLas || table.Rows == 0 || numbers.Length is < 3 or > 5 || numbers.Any(HasText))
            return false;
        if (HasHeadings(table))
        {
            bool isXyz = numbers.Length == 3 && Has(table, s_x, s_y) && !IsWellPath(numbers);
            return isXyz || Has(table, Inline, Crossline);
        }

        // Four bare columns are a well's track: x, y, depth and measured depth.
        if (numbers.Length == 4 || IsWellPath(numbers))
            return false;
        bool Repeats(Column column) => LeastPicksOnLine * column.Values.Distinct().Count() <= table.Rows;
        static bool IsOnMap(Column column) => !column.Values.Any(x => x <= LargestLineNumber);
        return numbers[..2].All(Repeats) || numbers[..2].All(IsOnMap);
    }

    public static void Read(Table table, RawHorizon raw)
    {
        raw.Notes.AddRange(table.Notes);
        raw.Comments.AddRange(table.Comments);

        // A comment with as many words as there are columns looks like their headings.
        Quantity[] known = [Inline, Crossline, Cdp, s_x, s_y];
        var layout = known.Any(one => Has(table, one)) ? ByHeadings(table, raw) : ByPattern(table, raw);

        double[] Values(Column? column) =>
            column is null ? [.. Enumerable.Repeat(double.NaN, table.Rows)] : [.. column.Values];
        double[] inline = Values(layout.Inline);
        double[] crossline = Values(layout.Crossline);
        double[] x = Values(layout.X);
        double[] y = Values(layout.Y);
        double[] value = Values(layout.Value);
        for (int row = 0; row < table.Rows; row++)
        {
            var empty = layout.Positions.FirstOrDefault(column => double.IsNaN(column.Values[row]));
            if (empty is not null && !double.IsNaN(value[row]))
                throw new AvoException($"{table.Where(row)}: the row has a pick, but no {Quoted(empty.Name)}.");
            raw.Points.Add(new(inline[row], crossline[row], x[row], y[row], value[row]));
        }
    }

    public static bool HasHeadings(Table table) =>
        !table.Columns.All(column => column.Name.StartsWith(ColumnReader.UnnamedPrefix, StringComparison.Ordinal));

    public static bool AreLineNumbers(params Column[] columns) =>
        columns.All(column =>
            column.Values.All(x => double.IsNaN(x) || (double.IsInteger(x) && Math.Abs(x) <= LargestLineNumber))
        );

    private static Column[] NumberColumns(Table table) => [.. table.Columns.Where(column => column.HasNumbers)];

    private static bool HasText(Column column) => column.Text is not null;

    private static bool Has(Table table, params Quantity[] quantities) =>
        quantities.All(one => one.Find(table) is not null);

    // x, y and z that only ever go deeper are a well's path.
    private static bool IsWellPath(Column[] numbers)
    {
        var z = numbers[2].Values;
        var steps = z.Zip(z.Skip(1), (above, below) => Math.Sign(double.IsNaN(below - above) ? 0 : below - above));
        return steps.Distinct().Count() == 1;
    }

    private static Layout ByHeadings(Table table, RawHorizon raw)
    {
        var crossline = (Crossline.Find(table) ?? Cdp.Find(table))?.Column;
        var inline = Inline.Find(table)?.Column ?? table.Find("line");
        if (crossline is null || inline?.Text is not null)
            inline = null;

        var x = s_x.Find(table);
        var y = s_y.Find(table);
        if (x is null || y is null)
            x = y = null;
        if (crossline is null && x is null)
            throw new AvoException($"{table.Source} needs inline and crossline, cdp, or x and y, not {table.Names}.");
        if (x is not null && (x.Unit is not null || x.Column.StatesUnit))
            raw.MapUnit = s_x.UnitOf(table, x);

        Column?[] taken = [inline, crossline, x?.Column, y?.Column];
        return new(inline, crossline, x?.Column, y?.Column, ValueColumn(table, taken, raw));
    }

    private static Column ValueColumn(Table table, Column?[] taken, RawHorizon raw)
    {
        var time = s_twoWay.Find(table) ?? s_oneWay.Find(table);
        var depth = s_depth.Find(table);
        var match = time ?? depth ?? s_zInTime.Find(table) ?? s_zInDepth.Find(table);
        if (time is not null || depth is not null)
            raw.Domain = time is not null ? HorizonDomain.Time : HorizonDomain.Depth;
        raw.IsOneWay = time is not null && s_twoWay.Find(table) is null;

        // A column that is headed by the horizon's own name.
        Column[] others = [.. NumberColumns(table).Where(column => !taken.Contains(column))];
        if (match is null && others is not [_])
            throw new AvoException($"{table.Source} needs a column twt or depth. It has: {table.Names}.");

        var column = match?.Column ?? others[0];
        var unit = match?.Unit ?? s_zInTime.Of(column).Unit ?? s_zInDepth.Of(column).Unit;
        raw.Unit = unit?.Symbol ?? (column.StatesUnit ? column.Unit : "");
        if (match is null)
            raw.Comments.Add(column.Name);
        return column;
    }

    private static Layout ByPattern(Table table, RawHorizon raw)
    {
        if (HasHeadings(table))
            raw.Comments.AddRange(table.Columns.Select(column => column.ToString()));

        Layout Taken(string names, Layout layout)
        {
            raw.Notes.Add($"No headings name the columns of {table.Source}; they were taken as {names} and the pick.");
            return layout;
        }

        return NumberColumns(table) switch
        {
            [var cdp, var z] when AreLineNumbers(cdp) => Taken("CDP", new(null, cdp, null, null, z)),
            [var a, var b, var z] when AreLineNumbers(a, b) => Taken("inline, crossline", new(a, b, null, null, z)),
            [var x, var y, var z] => Taken("x, y", new(null, null, x, y, z)),
            [var a, var b, var x, var y, var z] when AreLineNumbers(a, b) && !AreLineNumbers(x, y) => Taken(
                "inline, crossline, x, y",
                new(a, b, x, y, z)
            ),
            [var x, var y, var a, var b, var z] when AreLineNumbers(a, b) && !AreLineNumbers(x, y) => Taken(
                "x, y, inline, crossline",
                new(a, b, x, y, z)
            ),
            var other => throw new AvoException(
                $"{table.Source} has {Counted(other.Length, "column")} of numbers, and no headings. "
                    + $"Add a first line such as: inline crossline x y twt."
            ),
        };
    }

    private sealed record Layout(Column? Inline, Column? Crossline, Column? X, Column? Y, Column Value)
    {
        public Column[] Positions { get; } = [.. new[] { Inline, Crossline, X, Y }.OfType<Column>()];
    }
}
