namespace Avo.Formats;

/// <summary>A table about a well while it is read: its columns by role, its comments, and the notes.</summary>
internal sealed class WellSheet
{
    public WellSheet(Table table, WellOptions options, List<string> notes)
    {
        Table = table;
        Options = options;
        Notes = notes;
        Comments = new(table);
        Columns = [.. table.Columns.Select(Understood)];
    }

    public Table Table { get; }

    public WellOptions Options { get; }

    public List<string> Notes { get; }

    public WellComments Comments { get; }

    /// <summary>The columns in the file's order.</summary>
    public List<WellColumn> Columns { get; }

    /// <summary>The columns of numbers that neither a heading nor a comment names.</summary>
    public WellColumn[] Unnamed => [.. Columns.Where(column => column.IsUnnamed && column.Column.HasNumbers)];

    /// <summary>The column that names the well of each row; null if there is none.</summary>
    public WellColumn? WellNames => Columns.Find(column => column.Role == WellRole.WellName);

    /// <summary>The rows of one well in a checkshot or a path. With no headings, text at the left names it.</summary>
    public static WellSheet OfStations(Table table, WellOptions options)
    {
        var whole = new WellSheet(WellRows.Unfolded(table), options, [.. table.Notes]);
        var bareNames = whole.Columns.Take(1).FirstOrDefault(first => first.IsUnnamed && !first.Column.HasNumbers);
        return whole.OfOneWell(whole.WellNames ?? bareNames);
    }

    /// <summary>The rows of the well that the options name, by a column of names.</summary>
    public WellSheet OfOneWell(WellColumn? names)
    {
        var rows = WellRows.OfOneWell(Table, names, Options.Well, Notes);
        return rows == Table ? this : new(rows, Options, Notes);
    }

    /// <summary>The columns of a role that hold any number.</summary>
    public IEnumerable<WellColumn> All(WellRole role) =>
        Columns.Where(column => column.Role == role && column.HasValues);

    /// <summary>The first column of a role that holds any number; null if there is none.</summary>
    public WellColumn? Find(WellRole role) => All(role).FirstOrDefault();

    /// <summary>Whether any column is named for a role, even an empty one.</summary>
    public bool Has(WellRole role) => Columns.Exists(column => column.Role == role);

    /// <summary>If a role's only columns hold text, raises the error that names the first such cell.</summary>
    public void RefuseText(WellRole role)
    {
        if (Find(role) is null)
            _ = Columns.Find(column => column.Role == role)?.Values;
    }

    /// <summary>Takes a column for a role, as if it had a heading.</summary>
    public WellColumn Assign(WellColumn column, WellRole role, string? name = null) =>
        Columns[Columns.IndexOf(column)] = new(column.Column, name ?? column.Name, role);

    /// <summary>Notes the rows that were not used, by their depths where they have one.</summary>
    /// <param name="kept">The rows that were used.</param>
    /// <param name="depths">The depth of each row in m.</param>
    /// <param name="least">How many are needed.</param>
    /// <param name="needed">What a row must have.</param>
    public void CheckRows(int[] kept, double[] depths, int least, string needed)
    {
        List<string> counted = [];
        TimeDepthColumns.CheckRowsKept(Table, kept.Length, least, needed, counted);
        var passedOver = Enumerable.Range(0, Table.Rows).Except(kept).Select(row => depths[row]).Where(double.IsFinite);
        string places = Listed(passedOver.Select(depth => Invariant($"{depth:0.##} m")), most: 20);
        Notes.AddRange(counted.Select(note => places.Length > 0 ? $"{note.TrimEnd('.')}: at {places}." : note));
    }

    /// <summary>The rows that have a depth and every other value, from the shallowest, one to a depth.</summary>
    public int[] CompleteRows(double[] depths, params double[][] others) =>
        [
            .. Enumerable
                .Range(0, Table.Rows)
                .Where(row => double.IsFinite(depths[row] + others.Sum(values => values[row])))
                .OrderBy(row => depths[row])
                .DistinctBy(row => depths[row]),
        ];

    private WellColumn Understood(Column column, int index)
    {
        var headed = new WellColumn(column);
        if (!headed.IsUnnamed || Comments.NameOfColumn(index) is not { } name)
            return headed;
        var described = new WellColumn(column, name);
        return described.Role == WellRole.Other ? headed : described;
    }
}
