namespace Avo.Formats;

/// <summary>
/// The units of a CSV file whose headings must be bare names. They stand beside it in NAME.units: a first line with the
/// version, then a name, a tab and a unit on each line.
/// </summary>
internal static class UnitsFile
{
    private const string Extension = ".units";
    private const string FirstLine = "avo-units 1";

    /// <summary>Writes the units of a table that is saved at a path, if it has any.</summary>
    public static void Write(string tablePath, Table table)
    {
        var withUnits = table.Columns.Where(column => column.StatesUnit);
        string[] lines = [.. withUnits.Select(column => $"{Printable(column.Name)}\t{Printable(column.Unit)}")];
        if (lines.Length > 0)
            Files.WriteText(tablePath + Extension, text => text.WriteLine(string.Join('\n', [FirstLine, .. lines])));
    }

    /// <summary>A table read from a path, with those units for the columns that state none.</summary>
    public static Table Apply(string tablePath, Table table)
    {
        string path = tablePath + Extension;
        if (!File.Exists(path) || LinesOf(path) is not [FirstLine, .. var lines])
            return table;

        Dictionary<string, string> units = new(StringComparer.Ordinal);
        foreach (string line in lines)
        {
            if (line.Split('\t') is [var name, var unit])
                units[name] = unit;
        }

        Column WithItsUnit(Column column) =>
            !column.StatesUnit && units.TryGetValue(column.Name, out string? unit) ? column.WithUnit(unit) : column;
        return new(table.Source, table.Columns.Select(WithItsUnit))
        {
            Header = table.Header,
            IsLas = table.IsLas,
            Comments = table.Comments,
            Lines = table.Lines,
            Notes = [.. table.Notes, $"The units are from {path}."],
        };
    }

    private static string[] LinesOf(string path) =>
        TextFile.Decode(TextFile.ReadBytes(path), path, notes: []).Split('\n', StringSplitOptions.TrimEntries);
}
