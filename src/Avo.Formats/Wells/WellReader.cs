using Avo.Core.Signal;

namespace Avo.Formats;

/// <summary>Finds depth, vp, vs and density in a LAS file or a table, in SI, and keeps the other curves.</summary>
public static class WellReader
{
    // In m. Depths with no unit that exceed this may be in feet.
    private const double DeepestWell = 12_500;

    private static readonly Quantity s_depth = new(
        "depth",
        Dimension.Length,
        "depth dept md measureddepth depthmd tdep dep tvd tvdkb tvdss z sstvd tvdmsl elevation elev"
    );

    /// <summary>Reads a well. A log that the file lacks is all NaN.</summary>
    public static WellLog Read(string path, WellOptions? options = null) =>
        From(Table.Read(path, options?.Table), options);

    /// <summary>The well in a table, sorted by depth.</summary>
    public static WellLog From(Table table, WellOptions? options = null) =>
        From(WithUsualNulls(table), options ?? new(), lenient: false);

    /// <summary>The table with the numbers that logs commonly use for "no value" made null, declared or not.</summary>
    internal static Table WithUsualNulls(Table table)
    {
        var index = table.IsLas ? table.Columns[0] : DepthColumn(table)?.Column;
        bool HasUsualNulls(Column column) => column != index && column.Text is null && column.Values.Any(IsUsualNull);
        var affected = table.Columns.Where(HasUsualNulls).ToList();
        if (affected.Count == 0)
            return table;

        var columns = table.Columns.Select(column => affected.Contains(column) ? WithUsualNulls(column) : column);
        string names = Listed(affected.Select(column => column.Name));
        return new(table.Source, columns)
        {
            IsLas = table.IsLas,
            Header = table.Header,
            Lines = table.Lines,
            Comments = table.Comments,
            Notes = [.. table.Notes, $"Values such as -999 or -999.25 were taken as nulls in {names}."],
        };
    }

    /// <summary>The well in a table. If lenient, a curve that cannot be understood is left empty with a note.</summary>
    internal static WellLog From(Table table, WellOptions options, bool lenient)
    {
        List<string> notes = [.. table.Notes];
        var whole = new WellSheet(table, options, notes);
        var sheet = whole.OfOneWell(whole.WellNames);
        var curves = new ElasticCurves(SavedWell.ElasticPart(sheet.Table, options), options, notes, lenient);
        var index = Depths(sheet, curves.InFeet);
        int[] order = RowsByDepth(index.Metres, notes);

        double[] Sorted(double[] values) => Array.ConvertAll(order, row => values[row]);
        return new(NameOf(sheet), Sorted(index.Metres), Sorted(curves.Vp), Sorted(curves.Vs), Sorted(curves.Rho))
        {
            CurvesFound = [.. table.Columns.Select(column => column.Name)],
            Curves = OtherCurves.Of(sheet, index.Column, curves.Sources, order),
            Header = SavedWell.HeaderOf(table),
            Comments = table.IsLas ? table.Comments : [],
            Tops = SavedWell.TopsOf(table, index.Kind, index.Kb),
            Zones = SavedWell.ZonesOf(table),
            DepthKind = index.Kind,
            DepthUnitOfFile = index.Unit.Symbol,
            Kb = index.Kb,
            Notes = notes,
        };
    }

    /// <summary>The index of a LAS file if it is a length; else a column named as a depth that is not a time.</summary>
    internal static Match? DepthColumn(Table table)
    {
        if (table.IsLas && s_depth.Of(table.Columns[0]) is { Unit: not null } index)
            return index;

        var named = s_depth.Candidates(table, withSuffix: true);
        var described = table.Columns.Where(column => new WellColumn(column).Role == WellRole.Depth);
        return named
            .Concat(described.Select(column => s_depth.Of(column)))
            .FirstOrDefault(match => Dimension.Time.Find(match.Column.Unit) is null);
    }

    internal static bool IsUsualNull(double value) =>
        value is -999 or -9999 or -99999 or -999999 or -999.25 or -9999.25 or -999.99 or -9999.99;

    private static Column WithUsualNulls(Column column) =>
        new(column.Name, [.. column.Values.Select(value => IsUsualNull(value) ? double.NaN : value)])
        {
            Header = column.Header,
            Unit = column.Unit,
            Description = column.Description,
        };

    /// <summary>The name on the WELL line, or that of the well chosen among several; else that of the file.</summary>
    private static string NameOf(WellSheet sheet)
    {
        var table = sheet.Table;
        if (sheet.Options.Well is not null && table.Rows > 0 && sheet.WellNames?.TextAt(0) is { Length: > 0 } chosen)
            return chosen;

        var line = table.Header.FirstOrDefault(item =>
            item.Mnemonic.Equals("WELL", StringComparison.OrdinalIgnoreCase)
        );
        return string.IsNullOrWhiteSpace(line?.Value) ? Path.GetFileNameWithoutExtension(table.Source) : line.Value;
    }

    private static DepthIndex Depths(WellSheet sheet, bool velocitiesInFeet)
    {
        var (table, options) = (sheet.Table, sheet.Options);
        var index = options.Depth is null ? DepthColumn(table) : s_depth.Of(table[options.Depth]);
        if (index is null)
        {
            throw new AvoException(
                $"{table.Source} has no depth curve. It has: {table.Names}. "
                    + $"Name it with --depth-curve, or Depth in the well options."
            );
        }

        var column = new WellColumn(index.Column);
        var givenUnit = options.DepthUnit is null ? null : Dimension.Length.Named(options.DepthUnit);
        var unit = givenUnit
            ?? index.Unit
            ?? UnitInWords(sheet, column)
            ?? AssumeMetres(table, index.Column, velocitiesInFeet, sheet.Notes);

        double? kb = RigDatum.Choose(sheet, RigDatum.StatedIn(sheet, unit));
        var stated = KindOf(sheet, column);
        var (downwards, kind) = SheetDepths.Downwards(column, stated, deepening: null, sheet, kb / unit.Size);
        if (kind != DepthKind.Measured)
            sheet.Notes.Add($"Depth is {kind.Label()}, from {column.Name}. If it is not, give --depth-is.");
        else if (column.IsZ && options.DepthIs is null)
            sheet.Notes.Add($"{column.Name} was taken to be MD. If it is not, give --depth-is.");
        return new(index.Column, unit, Array.ConvertAll(downwards, unit.ToSi), kind, kb);
    }

    // The remarks of a LAS file tell of all that was done in the well, and seldom of its index.
    private static DepthKind? KindOf(WellSheet sheet, WellColumn depth)
    {
        var said = sheet.Table.IsLas ? null : sheet.Comments.Kind;
        bool countsFromSea = depth.Kind == DepthKind.Vertical && said == DepthKind.Subsea;
        return sheet.Options.DepthIs ?? (countsFromSea ? said : depth.Kind ?? said);
    }

    // "Depth (m TVDSS)", or a comment such as "depths in ft".
    private static Unit? UnitInWords(WellSheet sheet, WellColumn depth)
    {
        var inHeading = WellWords.Of(depth.Column.Unit).Select(word => WellWords.UnitOf(word, Dimension.Length));
        if (inHeading.OfType<Unit>().FirstOrDefault() is { } unit)
            return unit;
        if (sheet.Table.IsLas || sheet.Comments.DepthUnit is not { } said)
            return null;
        sheet.Notes.Add($"By a comment, {depth.Name} is in {said.Symbol}. If it is not, give --depth-unit.");
        return said;
    }

    /// <summary>The rows that have a depth, from the shallowest.</summary>
    private static int[] RowsByDepth(double[] depth, List<string> notes)
    {
        int[] rows = [.. Enumerable.Range(0, depth.Length).Where(row => double.IsFinite(depth[row]))];
        if (rows.Length < depth.Length)
            notes.Add($"Left out for having no depth: {Counted(depth.Length - rows.Length, "row")}.");

        // A log that runs upwards is in order too.
        int[] order = [.. rows.OrderBy(row => depth[row])];
        if (!order.SequenceEqual(rows) && !order.SequenceEqual(Enumerable.Reverse(rows)))
            notes.Add("The rows were not in order of depth, and were sorted.");

        int repeats = order.Zip(order.Skip(1)).Count(pair => depth[pair.First] == depth[pair.Second]);
        if (repeats > 0)
        {
            notes.Add(
                $"The depth is that of the row before in {Counted(repeats, "row")}. "
                    + "If the file holds more than one well or run, part them first."
            );
        }
        return order;
    }

    private static Unit AssumeMetres(Table table, Column depth, bool velocitiesInFeet, List<string> notes)
    {
        if (DoubtOfMetres(depth, velocitiesInFeet) is { } doubt)
        {
            throw new AvoException(
                $"{table.Source}: {Quoted(depth.Name)} {doubt}. "
                    + $"Give its unit with --depth-unit m or ft, or DepthUnit in the well options."
            );
        }
        notes.Add($"{depth.Name} has no unit, and was taken to be in metres. If it is not, give --depth-unit.");
        return Dimension.Length["m"];
    }

    /// <summary>Why a depth with no known unit may not be in metres; null if nothing suggests that.</summary>
    private static string? DoubtOfMetres(Column depth, bool velocitiesInFeet)
    {
        if (depth.StatesUnit)
            return $"has the unit {Quoted(depth.Unit)}, which is not a length that we know";
        if (velocitiesInFeet)
            return "has no unit, and the velocities are in ft/s";
        if (depth.Values.Any(value => Math.Abs(value) > DeepestWell))
            return "has no unit, and is too large for metres";
        return null;
    }

    /// <summary>The column of depth, with the depth of each row in m: downwards, and NaN where it has none.</summary>
    private sealed record DepthIndex(Column Column, Unit Unit, double[] Metres, DepthKind Kind, double? Kb);
}
