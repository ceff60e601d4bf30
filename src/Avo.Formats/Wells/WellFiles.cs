using Avo.Core.Signal;

namespace Avo.Formats;

/// <summary>What a table about a well holds.</summary>
public enum WellTableKind
{
    /// <summary>Logs, or anything that is none of the others.</summary>
    Logs,

    /// <summary>A well path.</summary>
    Path,

    /// <summary>Times against depth.</summary>
    Checkshot,

    /// <summary>Named depths.</summary>
    Tops,
}

/// <summary>Tells the files of a well apart, reads its tops, and gives its parts as tables that read back.</summary>
public static class WellFiles
{
    /// <summary>What a table holds, by its headings and comments; logs, if in doubt.</summary>
    public static WellTableKind KindOf(Table table)
    {
        var sheet = new WellSheet(table, new(), []);
        var unnamed = sheet.Unnamed;
        if (!sheet.Has(WellRole.Depth) && unnamed.Length > 0)
            return KindOfBare(sheet, unnamed);
        if (HasElasticLogs(table))
            return WellTableKind.Logs;
        if (HoldsTops(sheet))
            return WellTableKind.Tops;
        if (!sheet.Has(WellRole.Depth))
            return WellTableKind.Logs;

        // Logs may have a curve of time or of hole deviation, but then most of their curves are something else.
        int others = sheet.All(WellRole.Other).Count(column => column.Column.Text is null);
        bool fewOthers = 2 * others <= sheet.Columns.Count;
        if (sheet.Find(WellRole.Time) is not null && fewOthers)
            return WellTableKind.Checkshot;
        bool isSurvey = sheet.Has(WellRole.Inclination) && sheet.Has(WellRole.Azimuth) && fewOthers;
        bool isTrack = sheet.All(WellRole.Depth).Skip(1).Any() && others == 0;
        return isSurvey || isTrack ? WellTableKind.Path : WellTableKind.Logs;
    }

    /// <summary>Reads any table about a well, even a list of tops whose names hold spaces and have no quotes.</summary>
    public static Table ReadTable(string path, TableOptions options)
    {
        try
        {
            return Table.Read(path, options);
        }
        catch (AvoException)
        {
            if (MarkerList.Read(path, options) is var list && KindOf(list) == WellTableKind.Tops)
                return list;
            throw;
        }
    }

    /// <summary>The tops in a table of names with MD, TVD, TVDSS or elevation.</summary>
    public static Tops Tops(Table table, WellOptions options) => TopsReader.Read(table, options);

    /// <summary>Reads tops from a table, or from a list whose names hold spaces and have no quotes.</summary>
    public static Tops ReadTops(string path, WellOptions options) =>
        Tops(MarkerList.Read(path, options.Table), options);

    /// <summary>A well as in a LAS file: depth, vp, vs and density in SI, its other curves, and its header.</summary>
    public static Table TableOf(WellLog well) => SavedWell.TableOf(well);

    /// <summary>A well with a curve added or replaced. VP, VS and RHOB set its elastic logs, in any unit.</summary>
    public static WellLog WithCurve(WellLog well, LogCurve curve)
    {
        if (!WellLog.IsElastic(curve.Name))
            return well.WithCurve(curve);

        var elastic = well.Curve(curve.Name);
        var unit = (elastic.Name == WellLog.RhoName ? Dimension.Density : Dimension.Velocity).Named(curve.Unit);
        return well.WithCurve(elastic with { Values = [.. curve.Values.Select(unit.ToSi)] });
    }

    /// <summary>A path's md_m and tvd_m; and tvdss_m, x_m, y_m, inclination_deg and azimuth_deg where known.</summary>
    public static Table TableOf(WellPath path)
    {
        Column Along(string name, Func<double, double> value) => new(name, [.. path.Measured.Select(value)]);
        List<Column> columns = [Along("md_m", depth => depth), Along("tvd_m", path.VerticalAt)];
        if (path.Kb is { } kb)
            columns.Add(Along("tvdss_m", depth => path.VerticalAt(depth) - kb));
        if (path.HasPlan)
        {
            columns.Add(Along("x_m", depth => path.PositionAt(depth).X));
            columns.Add(Along("y_m", depth => path.PositionAt(depth).Y));
        }
        if (path.HasDirections)
        {
            columns.Add(
                Along("inclination_deg", depth => double.RadiansToDegrees(path.DirectionAt(depth).Inclination))
            );
            columns.Add(Along("azimuth_deg", depth => double.RadiansToDegrees(path.DirectionAt(depth).Azimuth)));
        }
        return new("well path", columns);
    }

    /// <summary>A checkshot's depths (md_m, tvd_m or tvdss_m) and twt_s; and kb_m if that is known.</summary>
    public static Table TableOf(Checkshot shots)
    {
        List<Column> columns = [DepthsOf(shots.DepthKind, shots.Depths)];
        if (shots.Vertical is { } vertical)
            columns.Add(DepthsOf(vertical.DepthKind, vertical.Depths));
        columns.Add(new("twt_s", [.. shots.Times]));
        return new("checkshot", [.. columns, .. DatumOf(shots.Kb, shots.Depths.Count)]);
    }

    /// <summary>The name of each top and its depth (md_m, tvd_m or tvdss_m); and kb_m if that is known.</summary>
    public static Table TableOf(Tops tops)
    {
        List<Column> columns = [new("name", tops.Names), DepthsOf(tops.DepthKind, tops.Depths)];
        if (tops.Vertical is { } vertical && vertical.Names.SequenceEqual(tops.Names, StringComparer.Ordinal))
            columns.Add(DepthsOf(vertical.DepthKind, vertical.Depths));
        return new("tops", [.. columns, .. DatumOf(tops.Kb, tops.Depths.Count)]);
    }

    private static Column DepthsOf(DepthKind kind, IReadOnlyList<double> depths) =>
        new($"{kind.Label().ToLowerInvariant()}_m", [.. depths]);

    private static Column[] DatumOf(double? kb, int rows) =>
        kb is { } height ? [new("kb_m", [.. Enumerable.Repeat(height, rows)])] : [];

    // A checkshot may list velocities too, but not as a sonic does.
    private static bool HasElasticLogs(Table table) =>
        new[] { ElasticLog.Vp, ElasticLog.Vs, ElasticLog.Density }
            .SelectMany(log => log.Quantity.Candidates(table, withSuffix: true))
            .Any(match => !match.Alias.StartsWith("vel", StringComparison.Ordinal) && match.Alias != "vs");

    // Logs may name the formation at each sample, and a checkshot that at some shots. Tops name another in each row.
    private static bool HoldsTops(WellSheet sheet)
    {
        if (TopsReader.Names(sheet) is not { Role: WellRole.TopName, Column.Text: { } names })
            return false;
        int changes = names.Where((name, row) => name.Length > 0 && (row == 0 || name != names[row - 1])).Count();
        bool hasDepth = sheet.Has(WellRole.Depth) || sheet.All(WellRole.TopName).Any(top => top.Column.Text is null);
        return hasDepth && 2 * changes > names.Count;
    }

    private static WellTableKind KindOfBare(WellSheet sheet, WellColumn[] unnamed)
    {
        double[][] numbers = [.. unnamed.Where(column => column.Column.Text is null).Select(column => column.Values)];
        if (numbers.Length == 1 && TopsReader.Names(sheet) is not null)
            return WellTableKind.Tops;
        if (numbers.Length == 2 && sheet.Comments.IsOneWay is not null && sheet.Comments.SpeaksOfDepth)
            return WellTableKind.Checkshot;
        return BarePath.IsSurely(numbers) ? WellTableKind.Path : WellTableKind.Logs;
    }
}
