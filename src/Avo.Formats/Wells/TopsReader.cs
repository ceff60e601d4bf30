using Avo.Core.Signal;

namespace Avo.Formats;

/// <summary>Reads a table of named depths.</summary>
internal static class TopsReader
{
    public static Tops Read(Table table, WellOptions options)
    {
        var whole = new WellSheet(table, options, [.. table.Notes]);

        // With no headings, the first of two columns of text names the well.
        var bareWells = Texts(whole) is [{ IsUnnamed: true } first, { IsUnnamed: true }] ? first : null;
        var sheet = whole.OfOneWell(whole.WellNames ?? bareWells);
        var names = Names(sheet)
            ?? throw new AvoException(
                $"{table.Source} has no column of names (surface, formation, marker or name). It has: {table.Names}."
            );
        NameDepthByPosition(sheet, names);

        var depths = new SheetDepths(sheet, deepening: null);
        var depth = depths.Best;
        int[] rows = UsableRows(sheet, names, depth.Values);
        sheet.Notes.Add($"The tops are named in {names.Name}, and their {depth.Kind.Label()} is {depth.Name}.");

        double? kb = depths.Kb();
        string[] named = Array.ConvertAll(rows, names.TextAt);
        double[] At(DepthColumn column) => Array.ConvertAll(rows, row => column.Values[row]);
        bool hasVertical = depths.BesideMeasured is { } beside && At(beside).All(double.IsFinite);
        return new(named, At(depth), depth.Kind)
        {
            Kb = kb,
            Vertical = hasVertical ? new(named, At(depths.BesideMeasured!), depths.BesideMeasured!.Kind) : null,
            Notes = sheet.Notes,
        };
    }

    /// <summary>The column that names the tops; null if there is none.</summary>
    public static WellColumn? Names(WellSheet sheet)
    {
        // "Top" may head the depths, and "Type" or "Unit" a column that is the same all the way down.
        var texts = Texts(sheet);
        int Variety(WellColumn column) => column.Column.Text!.Distinct(StringComparer.Ordinal).Count();
        return texts.Where(column => column.Role == WellRole.TopName).MaxBy(Variety)
            ?? sheet.Columns.Find(column => column.Role == WellRole.TopName && sheet.Has(WellRole.Depth))
            ?? (texts.Length == 1 || texts.All(column => column.IsUnnamed) ? texts.LastOrDefault() : null);
    }

    private static WellColumn[] Texts(WellSheet sheet) =>
        [
            .. sheet.Columns.Where(column =>
                column.Column.Text is not null && column.Role is WellRole.TopName or WellRole.Other
            ),
        ];

    // The depth is a column of numbers headed "Top", or else the first that has no heading.
    private static void NameDepthByPosition(WellSheet sheet, WellColumn names)
    {
        if (sheet.Has(WellRole.Depth))
            return;
        var candidates = sheet.All(WellRole.TopName).Concat(sheet.Unnamed).Where(column => column.Column.Text is null);
        if (candidates.Where(column => column != names).ToArray() is not [var depth, .. var others])
            return;
        if (depth.IsUnnamed && others.Length > 0)
        {
            throw new AvoException(
                $"{sheet.Table.Source} has no headings, and {others.Length + 1} columns of numbers. "
                    + $"Add a line of headings, such as Name, MD, TVDSS."
            );
        }
        sheet.Assign(depth, WellRole.Depth);
    }

    private static int[] UsableRows(WellSheet sheet, WellColumn names, double[] depths)
    {
        var all = Enumerable.Range(0, sheet.Table.Rows);

        // A spreadsheet may end with a sum of its columns.
        bool IsName(string text) => text.Length > 0 && Table.Key(text) is not ("total" or "sum" or "mean" or "average");
        int[] rows = [.. all.Where(row => double.IsFinite(depths[row]) && IsName(names.TextAt(row)))];
        if (rows.Length == 0)
            throw new AvoException($"{sheet.Table.Source} has no row with a name and a depth.");

        string Label(int row) => names.TextAt(row) is { Length: > 0 } name ? name : Invariant($"{depths[row]:0.##} m");
        if (rows.Length < sheet.Table.Rows)
        {
            string passedOver = Listed(all.Except(rows).Select(Label));
            sheet.Notes.Add($"{sheet.Table.Source}: passed over as no top, or as having no depth: {passedOver}.");
        }

        string[] repeated = [.. rows.CountBy(Label, StringComparer.Ordinal).Where(n => n.Value > 1).Select(n => n.Key)];
        if (repeated.Length > 0)
            sheet.Notes.Add($"{sheet.Table.Source}: more than one top is named {Listed(repeated)}.");
        return rows;
    }
}
