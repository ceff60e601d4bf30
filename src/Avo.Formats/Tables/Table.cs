using Avo.Core.Numerics;

namespace Avo.Formats;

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

    // How many columns an error lists, and how many a printed table does.
    private const int NamesInMessage = 60;
    private const int NamesInSummary = 40;

    /// <summary>A table of the given columns. The source names it in messages.</summary>
    public Table(string source, IEnumerable<Column> columns)
    {
        Source = source;
        Columns = [.. columns];
        foreach (var column in Columns)
            Guard.Length(column.Count, Rows, $"The column {Quoted(column.Name)}");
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

    /// <summary>
    /// The titles, comments and lines of a header block that its file has besides headings and data, in order and
    /// without their comment marks. Of a LAS file, the text of its ~Other section.
    /// </summary>
    public IReadOnlyList<string> Comments { get; init; } = [];

    /// <summary>The line of the file on which each row starts, if it came from one.</summary>
    internal IReadOnlyList<int>? Lines { get; init; }

    /// <summary>The column of that name, whatever its case and punctuation; or an error that lists the names.</summary>
    public Column this[string name] =>
        Find(name) ?? throw new AvoException($"{Source} has no column {Quoted(name)}. It has: {Names}.");

    /// <summary>The names of the columns, for messages.</summary>
    internal string Names => Printable(Listed(Columns.Select(column => column.Name), NamesInMessage));

    /// <summary>Reads a LAS file or a table; the content tells which.</summary>
    public static Table Read(string path, TableOptions? options = null)
    {
        using var stream = TextFile.Open(path);
        return UnitsFile.Apply(path, Read(stream, path, options ?? new()));
    }

    /// <summary>Reads a LAS file or a table from its bytes. The source names it in messages.</summary>
    public static Table Parse(byte[] bytes, string source, TableOptions? options = null)
    {
        using var stream = new MemoryStream(bytes, writable: false);
        return Read(stream, source, options ?? new());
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
        if (empty >= 0)
            throw new AvoException($"{Where(empty)}: {Quoted(column.Name)} has no value, and needs one.");
        return values;
    }

    /// <summary>The file and line of a row, for messages.</summary>
    public string Where(int row) =>
        Lines is null ? Invariant($"{Source}, row {row + 1}") : Invariant($"{Source}, line {Lines[row]}");

    /// <inheritdoc/>
    public override string ToString()
    {
        string columns = Listed(Columns.Select(column => column.ToString()), NamesInSummary);
        return WithNotes($"{Source}: {Counted(Rows, "row")} of {columns}", Notes);
    }

    /// <summary>Whether a table of this size is too large to read.</summary>
    internal static bool ExceedsLimits(int columns, int rows) =>
        columns > MaxColumns || (long)columns * rows > MaxValues;

    /// <summary>A name or unit reduced to lower-case letters and digits: "µs/ft" becomes "usft".</summary>
    internal static string Key(string text) =>
        string.Concat(text.ToLowerInvariant().Select(InAscii).Where(char.IsLetterOrDigit));

    private static Table Read(Stream stream, string source, TableOptions options)
    {
        try
        {
            return ReadByContent(stream, source, options);
        }
        catch (OutOfMemoryException error)
        {
            const double Megabyte = 1e6;
            double available = GC.GetGCMemoryInfo().TotalAvailableMemoryBytes / Megabyte;
            throw new AvoException(
                Invariant(
                    $"There is not enough memory to read {source}: it has {stream.Length / Megabyte:F0} MB, "
                        + $"and this process may use {available:F0} MB in all. "
                        + $"Split the file, leave out columns that are not needed, or allow more memory."
                ),
                error
            );
        }
    }

    private static Table ReadByContent(Stream stream, string source, TableOptions options)
    {
        List<string> notes = [];
        if (Spreadsheet.Recognises(stream))
            return Spreadsheet.Parse(TextFile.ReadBytes(stream), source, options, notes);

        var lines = new TextLines(stream, source);
        if (LasReader.Recognises(lines))
            return LasReader.Parse(TextFile.Decode(TextFile.ReadBytes(stream), source, notes), source, notes);

        lines.Encoding.Note(notes);
        return DelimitedText.Parse(lines, source, options, notes);
    }

    private static char InAscii(char c) =>
        c switch
        {
            'μ' or 'µ' => 'u',
            '°' or 'º' => 'o',
            'ı' or 'İ' => 'i',
            '¹' => '1',
            '³' => '3',
            _ => c,
        };
}

/// <summary>Answers to what a table may leave in doubt.</summary>
public sealed record TableOptions
{
    /// <summary>The decimal mark.</summary>
    public DecimalMark DecimalMark { get; init; }

    /// <summary>The sheet of a workbook; by default, the visible one with the most numbers.</summary>
    public string? Sheet { get; init; }
}
