namespace Avo.Formats;

/// <summary>Picks from a table the rows of one well, and sets under each other those that stand side by side.</summary>
internal static class WellRows
{
    private const int WellsInMessage = 30;

    /// <summary>The rows of the well that the options name; or all, if the column of names has only one.</summary>
    public static Table OfOneWell(Table table, WellColumn? names, string? wanted, ICollection<string> notes)
    {
        if (names is null)
            return table;

        string[] wellOfRow = NameOfEachRow(names, table.Rows);
        string[] wells = [.. wellOfRow.Distinct(StringComparer.Ordinal)];
        if (wells.Length <= 1)
        {
            if (wanted is not null && wells is [{ Length: > 0 } only] && Table.Key(only) != Table.Key(wanted))
                notes.Add($"{table.Source} holds only the well {Quoted(only)}, which was taken for {Quoted(wanted)}.");
            return table;
        }

        string well = Chosen(table, wells, wanted);
        notes.Add($"{table.Source} holds {Counted(wells.Length, "well")}; {Quoted(well)} was read.");
        int[] rows = [.. Enumerable.Range(0, table.Rows).Where(row => wellOfRow[row] == well)];
        var columns = table.Columns.Select(column => Joined([column], rows));
        return Rebuilt(table, columns, rows);
    }

    /// <summary>A listing that sets several stations in each row, under repeated headings, with one to a row.</summary>
    public static Table Unfolded(Table table)
    {
        string[] keys = [.. table.Columns.Select(column => Table.Key(column.Name))];
        int width = keys.Length > 1 ? Array.IndexOf(keys, keys[0], 1) : -1;
        if (width < 2 || keys.Length % width != 0 || keys[1] != keys[width + 1])
            return table;
        if (table.Columns.Any(column => column.Text is not null))
            return table;

        int[] rows = [.. Enumerable.Range(0, table.Rows)];
        Column Stacked(int place) => Joined([.. table.Columns.Where((_, i) => i % width == place)], rows);
        int[] origins = [.. Enumerable.Repeat(rows, keys.Length / width).SelectMany(row => row)];
        return Rebuilt(table, Enumerable.Range(0, width).Select(Stacked), origins);
    }

    // A spreadsheet often names a well only in the first of its rows.
    private static string[] NameOfEachRow(WellColumn names, int rows)
    {
        string[] wells = new string[rows];
        for (int row = 0; row < rows; row++)
        {
            string name = names.TextAt(row);
            wells[row] = name.Length == 0 && row > 0 ? wells[row - 1] : name;
        }
        return wells;
    }

    private static string Chosen(Table table, string[] wells, string? wanted)
    {
        string listed = Printable(Listed(wells, WellsInMessage));
        if (wanted is null)
        {
            throw new AvoException(
                $"{table.Source} holds {Counted(wells.Length, "well")}: {listed}. "
                    + $"Say which with --well NAME, or wellName in the well options."
            );
        }
        if (wells.Contains(wanted, StringComparer.Ordinal))
            return wanted;

        // A name of digits may have been read as a number, which drops its leading zeros.
        static string Reduced(string name) => Table.Key(name).TrimStart('0');
        return Array.FindAll(wells, well => Reduced(well) == Reduced(wanted)) is [var only]
            ? only
            : throw new AvoException($"{table.Source} has no well {Quoted(wanted)}. It has: {listed}.");
    }

    // The given rows of each part in turn, under the heading of the first.
    private static Column Joined(Column[] parts, int[] rows)
    {
        var first = parts[0];
        double[] values = first.Text is null
            ? [.. parts.SelectMany(part => rows.Select(row => part.Values[row]))]
            :
            [
                .. rows.Select(row =>
                    Numbers.TryParse(first.Text[row], DecimalMark.Point, out double x) ? x : double.NaN
                ),
            ];
        return new(first.Name, values)
        {
            Header = first.Header,
            Unit = first.Unit,
            Description = first.Description,
            Fault = first.Fault,
            Text = first.Text is { } text ? Array.ConvertAll(rows, row => text[row]) : null,
        };
    }

    private static Table Rebuilt(Table table, IEnumerable<Column> columns, int[] origins) =>
        new(table.Source, columns)
        {
            IsLas = table.IsLas,
            Header = table.Header,
            Comments = table.Comments,
            Notes = table.Notes,
            Lines = table.Lines is { } lines ? Array.ConvertAll(origins, row => lines[row]) : null,
        };
}
