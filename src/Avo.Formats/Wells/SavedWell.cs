using Avo.Core.Signal;

namespace Avo.Formats;

/// <summary>
/// How a whole well stands in a LAS 2.0 file, which has no section for tops. They are parameters, which any reader
/// passes over: "FMTOP1.M 2100 : Name" and "FMZONE1.M 2100 2150 : Name".
/// </summary>
internal static class SavedWell
{
    private const string TopPrefix = "FMTOP";
    private const string ZonePrefix = "FMZONE";
    private const string Datum = "EREF";

    // The line that says that the curves after depth are the elastic logs, whatever sonics follow them.
    private const string ElasticLine = "ELASTIC";
    private const string ElasticNames = "VP VS RHOB";
    private const int DepthAndElastic = 4;

    private static readonly string[] s_ofTheRows = ["STRT", "STOP", "STEP", "NULL", ElasticLine];

    public static Table TableOf(WellLog well)
    {
        string index = well.DepthKind == DepthKind.Measured ? "DEPT" : well.DepthKind.Label();
        List<Column> columns =
        [
            new(index, [.. well.Depth]) { Unit = "M" },
            new(WellLog.VpName, [.. well.Vp]) { Unit = "M/S" },
            new(WellLog.VsName, [.. well.Vs]) { Unit = "M/S" },
            new(WellLog.RhoName, [.. well.Rho]) { Unit = "K/M3" },
        ];
        foreach (var curve in well.Curves)
        {
            string name = curve.Name.Equals(index, StringComparison.OrdinalIgnoreCase) ? $"{index}_FILE" : curve.Name;
            columns.Add(new(name, [.. curve.Values]) { Unit = curve.Unit, Description = curve.Description });
        }
        return new(well.Name, columns)
        {
            IsLas = true,
            Header = [.. ItemsOf(well)],
            Comments = well.Comments,
        };
    }

    /// <summary>The part of a table in which to look for vp, vs and density.</summary>
    public static Table ElasticPart(Table table, WellOptions options)
    {
        bool isMarked = table.Header.Any(item => item is { Mnemonic: ElasticLine, Value: ElasticNames });
        var leading = table.Columns.Take(DepthAndElastic).ToList();
        if (!isMarked || string.Join(' ', leading.Skip(1).Select(column => column.Name)) != ElasticNames)
            return table;

        var chosen = new[] { options.Vp, options.Vs, options.Rho }.OfType<string>().Select(name => table[name]);
        return new(table.Source, leading.Union(chosen))
        {
            IsLas = table.IsLas,
            Header = table.Header,
            Lines = table.Lines,
        };
    }

    public static WellHeaderLine[] HeaderOf(Table table) =>
        [
            .. table
                .Header.Where(item => !s_ofTheRows.Contains(item.Mnemonic, StringComparer.OrdinalIgnoreCase))
                .Where(item => DepthsIn(item, TopPrefix) is not [_] && DepthsIn(item, ZonePrefix) is not [_, _])
                .Select(item => new WellHeaderLine(
                    item.Mnemonic,
                    item.Unit,
                    item.Value,
                    item.Description,
                    IsParameter: item.Section == LasSectionKind.Parameter.Label
                )),
        ];

    public static Tops? TopsOf(Table table, DepthKind kind, double? kb)
    {
        HeaderItem[] items = [.. table.Header.Where(item => DepthsIn(item, TopPrefix) is [_])];
        string[] names = Array.ConvertAll(items, item => item.Description);
        double[] depths = Array.ConvertAll(items, item => DepthsIn(item, TopPrefix)[0]);
        return items.Length > 0 ? new(names, depths, kind) { Kb = kb } : null;
    }

    public static List<WellZone> ZonesOf(Table table)
    {
        List<WellZone> zones = [];
        foreach (var item in table.Header)
        {
            if (DepthsIn(item, ZonePrefix) is [double top, double bottom])
                zones.Add(new(item.Description, new(top, bottom)));
        }
        return zones;
    }

    private static IEnumerable<HeaderItem> ItemsOf(WellLog well)
    {
        yield return new(LasSectionKind.Well.Label, "WELL", Unit: "", well.Name, Description: "");
        foreach (var line in well.Header)
        {
            string mnemonic = line.Mnemonic.ToUpperInvariant();
            var section = line.IsParameter ? LasSectionKind.Parameter : LasSectionKind.Well;
            if (mnemonic != "WELL" && (mnemonic != Datum || well.Kb is null))
                yield return new(section.Label, line.Mnemonic, line.Unit, line.Value, line.Description);
        }

        if (well.Kb is { } kb)
            yield return Parameter(Datum, "Elevation of the datum", kb);
        if (well.Curves.Count > 0)
            yield return new(LasSectionKind.Parameter.Label, ElasticLine, "", ElasticNames, "The elastic logs to use");
        for (int i = 0; i < well.Tops?.Names.Count; i++)
            yield return Parameter(Invariant($"{TopPrefix}{i + 1}"), well.Tops.Names[i], well.Tops.Depths[i]);
        foreach (var (i, zone) in well.Zones.Index())
            yield return Parameter(Invariant($"{ZonePrefix}{i + 1}"), zone.Name, zone.Range.Top, zone.Range.Bottom);
    }

    private static HeaderItem Parameter(string mnemonic, string description, params double[] metres)
    {
        string value = string.Join(' ', metres.Select(length => Numbers.Write(length)));
        return new(LasSectionKind.Parameter.Label, mnemonic, "M", value, description);
    }

    /// <summary>The depths in m on a line whose name is a prefix and a number; none on any other line.</summary>
    private static double[] DepthsIn(HeaderItem item, string prefix)
    {
        bool isNamed = item.Mnemonic.AsSpan().TrimEnd("0123456789").SequenceEqual(prefix);
        if (!isNamed || Dimension.Length.Find(item.Unit) is not { } unit)
            return [];

        double Depth(string word) =>
            Numbers.TryParse(word, DecimalMark.Point, out double z) ? unit.ToSi(z) : double.NaN;
        double[] depths = [.. TextFile.SplitAtSpaces(item.Value).Select(Depth)];
        return depths.All(double.IsFinite) ? depths : [];
    }
}
