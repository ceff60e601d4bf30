using Avo.Core.Signal;

namespace Avo.Formats;

/// <summary>Overrides for reading a well. A curve is named as in the file; a unit as "us/ft", "km/s", "g/cm3" or "ft".</summary>
public sealed record WellOptions
{
    /// <summary>The curve of depth.</summary>
    public string? Depth { get; init; }

    /// <summary>The curve of P velocity or slowness.</summary>
    public string? Vp { get; init; }

    /// <summary>The curve of S velocity or slowness.</summary>
    public string? Vs { get; init; }

    /// <summary>The curve of density.</summary>
    public string? Rho { get; init; }

    /// <summary>The unit of depth.</summary>
    public string? DepthUnit { get; init; }

    /// <summary>The unit of the P curve.</summary>
    public string? VpUnit { get; init; }

    /// <summary>The unit of the S curve.</summary>
    public string? VsUnit { get; init; }

    /// <summary>The unit of density.</summary>
    public string? RhoUnit { get; init; }

    /// <summary>How the file itself is read.</summary>
    public TableOptions Table { get; init; } = new();
}

/// <summary>Finds depth, vp, vs and density in a LAS file or a table, and converts them to SI.</summary>
public static class WellReader
{
    private static readonly Quantity s_depth = new(
        "depth",
        Dimension.Length,
        "depth dept md measureddepth depthmd tdep dep tvd tvdkb tvdss z"
    );

    /// <summary>Reads a well. A log that the file lacks is all NaN.</summary>
    public static WellLog Read(string path, WellOptions? options = null) =>
        From(Table.Read(path, options?.Table), options);

    /// <summary>The well in a table, sorted by depth.</summary>
    public static WellLog From(Table table, WellOptions? options = null) =>
        From(WithUsualNulls(table), options ?? new(), lenient: false);

    /// <summary>The table with the numbers that logs commonly use for "no value" made null, whether or not it declares them.</summary>
    internal static Table WithUsualNulls(Table table)
    {
        static bool IsNull(double value) =>
            value is -999.25 or -999 or -9999 or -9999.25 or -99999 or -999.99 or -9999.99 or -999999;
        var index = table.IsLas ? table.Columns[0] : DepthColumn(table)?.Column;
        var affected = table
            .Columns.Where(column => column != index && column.Text is null && column.Values.Any(IsNull))
            .ToList();
        Column Cleaned(Column c) =>
            new(c.Name, [.. c.Values.Select(value => IsNull(value) ? double.NaN : value)])
            {
                Header = c.Header,
                Unit = c.Unit,
                Description = c.Description,
            };
        return affected.Count == 0
            ? table
            : new(table.Source, table.Columns.Select(column => affected.Contains(column) ? Cleaned(column) : column))
            {
                IsLas = table.IsLas,
                Header = table.Header,
                Lines = table.Lines,
                Notes =
                [
                    .. table.Notes,
                    $"Values such as -999 or -999.25 were taken as nulls in {Listed(affected.Select(column => column.Name))}.",
                ],
            };
    }

    /// <summary>If lenient, a curve that cannot be understood is left empty with a note, in place of an error.</summary>
    internal static WellLog From(Table table, WellOptions options, bool lenient)
    {
        List<string> notes = [.. table.Notes];
        var curves = new ElasticCurves(table, options, notes, lenient);
        var index = options.Depth is { } name
            ? s_depth.Of(table[name])
            : DepthColumn(table)
                ?? throw new AvoException(
                    $"{table.Source} has no depth curve. It has: {table.Names}. Name it with --depth-curve, or Depth in the well options."
                );
        var unit = options.DepthUnit is { } spelling
            ? Dimension.Length.Named(spelling)
            : index.Unit ?? AssumedUnit(table, index.Column, curves.InFeet, notes);
        double[] depth = [.. index.Column.Values.Select(value => value == -999.25 ? double.NaN : unit.ToSi(value))];
        if (depth.Any(z => z < 0) && !depth.Any(z => z > 0))
        {
            depth = Array.ConvertAll(depth, Math.Abs);
            notes.Add($"{index.Column.Name} is negative throughout, and was taken to be an elevation.");
        }

        int[] rows = [.. Enumerable.Range(0, table.Rows).Where(row => double.IsFinite(depth[row]))],
            order = [.. rows.OrderBy(row => depth[row])];
        if (rows.Length < table.Rows)
            notes.Add($"Left out for having no depth: {Counted(table.Rows - rows.Length, "row")}.");
        if (!order.SequenceEqual(rows) && !order.SequenceEqual(Enumerable.Reverse(rows)))
            notes.Add("The rows were not in order of depth, and were sorted.");
        if (order.Zip(order.Skip(1)).Count(pair => depth[pair.First] == depth[pair.Second]) is var repeats and > 0)
            notes.Add(
                $"The depth is that of the row before in {Counted(repeats, "row")}. If the file holds more than one well or run, part them first."
            );

        double[] Sorted(double[] values) => Array.ConvertAll(order, row => values[row]);
        string? well = table
            .Header.FirstOrDefault(item => item.Mnemonic.Equals("WELL", StringComparison.OrdinalIgnoreCase))
            ?.Value;
        return new(
            string.IsNullOrWhiteSpace(well) ? Path.GetFileNameWithoutExtension(table.Source) : well,
            Sorted(depth),
            Sorted(curves.Vp),
            Sorted(curves.Vs),
            Sorted(curves.Rho)
        )
        {
            CurvesFound = [.. table.Columns.Select(column => column.Name)],
            Notes = notes,
        };
    }

    internal static Match? DepthColumn(Table table) =>
        table.IsLas && s_depth.Of(table.Columns[0]) is { Unit: not null } index
            ? index
            : s_depth
                .Candidates(table, withSuffix: true)
                .FirstOrDefault(match => Dimension.Time.Find(match.Column.Unit) is null);

    private static Unit AssumedUnit(Table table, Column depth, bool velocitiesInFeet, List<string> notes)
    {
        const double DeepestWell = 12_500;
        string doubt =
            depth.Unit.Any(char.IsLetter) ? $"has the unit {Quoted(depth.Unit)}, which is not a length that we know"
            : velocitiesInFeet ? "has no unit, and the velocities are in ft/s"
            : depth.Values.Any(value => Math.Abs(value) > DeepestWell) ? "has no unit, and is too large for metres"
            : "";
        if (doubt.Length > 0)
            throw new AvoException(
                $"{table.Source}: {Quoted(depth.Name)} {doubt}. Give its unit with --depth-unit m or ft, or DepthUnit in the well options."
            );
        notes.Add($"{depth.Name} has no unit, and was taken to be in metres. If it is not, give --depth-unit.");
        return Dimension.Length["m"];
    }
}
