namespace Avo.Formats;

/// <summary>One column of a table, or one curve of a log.</summary>
public sealed class Column : IPrintable
{
    private readonly double[] _values;

    /// <summary>A column of numbers, with NaN for nulls. The array is not copied.</summary>
    public Column(string name, double[] values) => (Name, Header, _values) = (name, name, values);

    /// <summary>A column of text.</summary>
    public Column(string name, IReadOnlyList<string> text)
        : this(name, [.. text.Select(_ => double.NaN)]) => Text = text;

    /// <summary>Its name or mnemonic, without a unit in brackets.</summary>
    public string Name { get; }

    /// <summary>Its heading as the file has it.</summary>
    public string Header { get; init; }

    /// <summary>Its unit as the file spells it; empty if none is given.</summary>
    public string Unit { get; init; } = "";

    /// <summary>What the file says that it is.</summary>
    public string Description { get; init; } = "";

    /// <summary>Its cells, if any of them is not a number; otherwise null.</summary>
    public IReadOnlyList<string>? Text { get; init; }

    /// <summary>Its numbers, with NaN for nulls. If a cell is not a number, an error that names the line.</summary>
    public IReadOnlyList<double> Values =>
        Text is null ? _values : throw new AvoException(Fault ?? $"The column {Quoted(Name)} holds text, not numbers.");

    /// <summary>The number of rows.</summary>
    public int Count => _values.Length;

    /// <summary>Where its first cell that is not a number stands.</summary>
    internal string? Fault { get; init; }

    /// <summary>The first row whose cell spells out NaN or infinity, as a failed computation leaves it; −1 if none does.</summary>
    internal int FirstNaN { get; init; } = -1;

    /// <summary>Whether any cell is a number.</summary>
    internal bool HasNumbers => _values.AsSpan().ContainsAnyExcept(double.NaN);

    /// <inheritdoc/>
    public override string ToString() => Printable(Unit.Length > 0 ? $"{Name} ({Unit})" : Name);
}

/// <summary>A line of a LAS header.</summary>
/// <param name="Section">The section that it stands in, such as "Well".</param>
/// <param name="Mnemonic">Its name.</param>
/// <param name="Unit">Its unit; may be empty.</param>
/// <param name="Value">Its value.</param>
/// <param name="Description">What it is.</param>
public sealed record HeaderItem(string Section, string Mnemonic, string Unit, string Value, string Description);

/// <summary>Columns of equal length, in the units of their file. A LAS file is one too, with its index first.</summary>
public sealed class Table : IPrintable
{
    /// <summary>The most columns or curves that are read.</summary>
    public const int MaxColumns = 20_000;

    /// <summary>The most values that are read: rows times columns.</summary>
    public const int MaxValues = 200_000_000;

    /// <summary>A table of the given columns. The source names it in messages.</summary>
    public Table(string source, IEnumerable<Column> columns)
    {
        (Source, Columns) = (source, [.. columns]);
        foreach (var column in Columns)
            Core.Numerics.Guard.Length(column.Count, Rows, $"The column {Quoted(column.Name)}");
    }

    /// <summary>The file that it came from.</summary>
    public string Source { get; }

    /// <summary>The columns, in the file's order.</summary>
    public IReadOnlyList<Column> Columns { get; }

    /// <summary>The number of rows.</summary>
    public int Rows => Columns.Count > 0 ? Columns[0].Count : 0;

    /// <summary>The well and parameter lines of a LAS file.</summary>
    public IReadOnlyList<HeaderItem> Header { get; init; } = [];

    /// <summary>Whether it came from a LAS file, whose first column is its index.</summary>
    public bool IsLas { get; init; }

    /// <summary>What was assumed in reading it, and what looks wrong.</summary>
    public IReadOnlyList<string> Notes { get; init; } = [];

    /// <summary>The line of the file on which each row starts, if it came from one.</summary>
    internal IReadOnlyList<int>? Lines { get; init; }

    /// <summary>The column of that name, whatever its case and punctuation; or an error that lists the names.</summary>
    public Column this[string name] =>
        Find(name) ?? throw new AvoException($"{Source} has no column {Quoted(name)}. It has: {Names}.");

    internal string Names => Printable(Listed(Columns.Select(column => column.Name), 60));

    /// <summary>Reads a LAS file or a table; the content tells which.</summary>
    public static Table Read(string path, TableOptions? options = null) =>
        Parse(TextFile.ReadBytes(path), path, options);

    /// <summary>The same, from the bytes of a file.</summary>
    public static Table Parse(byte[] bytes, string source, TableOptions? options = null)
    {
        List<string> notes = [];
        options ??= new();
        if (Spreadsheet.Recognises(bytes))
            return Spreadsheet.Parse(bytes, source, options, notes);
        string text = TextFile.Decode(bytes, source, notes);
        return LasReader.Recognises(text, source)
            ? LasReader.Parse(text, source, notes)
            : DelimitedText.Parse(text, source, options, notes);
    }

    /// <summary>The column of that name, whatever its case and punctuation; null if there is none.</summary>
    public Column? Find(string name) =>
        Columns.FirstOrDefault(column => column.Name == name)
        ?? Columns.FirstOrDefault(column => Key(column.Name) == Key(name) || Key(column.Header) == Key(name));

    /// <summary>The numbers of a column that must have no empty cell.</summary>
    public double[] Complete(Column column)
    {
        double[] values = [.. column.Values];
        int empty = Array.FindIndex(values, double.IsNaN);
        return empty < 0
            ? values
            : throw new AvoException($"{Where(empty)}: {Quoted(column.Name)} has no value, and needs one.");
    }

    /// <summary>The file and line of a row, for messages.</summary>
    public string Where(int row) =>
        Lines is null ? Invariant($"{Source}, row {row + 1}") : Invariant($"{Source}, line {Lines[row]}");

    /// <inheritdoc/>
    public override string ToString() =>
        WithNotes(
            $"{Source}: {Counted(Rows, "row")} of {Listed(Columns.Select(column => column.ToString()), 40)}",
            Notes
        );

    /// <summary>A name or unit reduced to lower-case letters and digits.</summary>
    internal static string Key(string text) =>
        string.Concat(
            text.ToLowerInvariant()
                .Select(c =>
                    c switch
                    {
                        'μ' or 'µ' => 'u',
                        '°' or 'º' => 'o',
                        'ı' or 'İ' => 'i',
                        '¹' => '1',
                        '³' => '3',
                        _ => c,
                    }
                )
                .Where(char.IsLetterOrDigit)
        );
}

/// <summary>Answers to what a table may leave in doubt.</summary>
public sealed record TableOptions
{
    /// <summary>The decimal mark.</summary>
    public DecimalMark DecimalMark { get; init; }

    /// <summary>The sheet of a workbook; by default, the one with the most numbers.</summary>
    public string? Sheet { get; init; }
}
