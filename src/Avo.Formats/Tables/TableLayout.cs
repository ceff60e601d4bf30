using System.Text.RegularExpressions;

namespace Avo.Formats;

/// <summary>Finds the names, the units and the start of the data among the first rows of a file.</summary>
internal sealed partial class TableLayout
{
    // How far below a row of numbers a heading is looked for, in case those numbers are only a title's.
    private const int MostTitleRows = 200;

    // How far down the first number is looked for.
    private const int MostRowsOfWords = 100_000;

    // So many rows of numbers alone show that the words above them are not data.
    private const int LeastBareRows = 2;

    private readonly string _source;
    private readonly List<string> _notes;
    private readonly HeaderBlock? _block;
    private readonly bool[] _quoted;

    // The row that shows what data with labels look like; null if the first column holds numbers.
    private readonly Row? _labelled;

    // The first rows, and those of them that are neither comments nor empty.
    private readonly List<Row> _head;
    private readonly List<Row> _rows;
    private readonly int _first;

    /// <summary>Finds the layout.</summary>
    /// <param name="source">The file, for messages.</param>
    /// <param name="all">Its rows. In a space-separated file, a row of words is still one cell.</param>
    /// <param name="spaced">Whether spaces part the cells, so that none can be empty.</param>
    /// <param name="notes">Takes what is assumed.</param>
    /// <param name="block">The block that ends its header, if it has one.</param>
    public TableLayout(string source, IEnumerable<Row> all, bool spaced, List<string> notes, HeaderBlock? block = null)
    {
        _source = source;
        _notes = notes;
        _block = block;
        IsSpaced = spaced;

        var head = Head(all);
        _labelled = FirstOfLabelledRows(head);
        _head = head.ConvertAll(Resolved);
        _rows = _head.FindAll(row => !row.IsIdle);
        _first = FirstDataRow();
        (Names, Units) = block?.Names is { } names ? (new Row(Line: 0, names), null) : Headings();
        NamedColumns = Names is null ? 0 : Array.FindLastIndex(Names.Cells, cell => cell.Length > 0) + 1;

        int leading = Array.FindIndex(FirstData.Cells, cell => cell.Length > 0);
        LeadingNumbers = Numbers.IsNumber(FirstData[leading]) ? leading : null;
        _quoted = spaced && block is not null ? RowSplitter.QuotedWords(FirstData.Text) : [];
    }

    public bool IsSpaced { get; }

    public Row? Names { get; }

    public Row? Units { get; }

    public Row FirstData => _rows[_first];

    /// <summary>How many columns there are up to the last that has a name.</summary>
    public int NamedColumns { get; }

    /// <summary>The place of the first column that is filled, if it holds numbers.</summary>
    public int? LeadingNumbers { get; }

    public ColumnReader NewColumn(int index)
    {
        // An elevation can well be −999.
        string name = Names?[index] ?? "";
        return new(index, name, Units?[index] ?? "")
        {
            IsQuoted = _quoted.ElementAtOrDefault(index),
            Null = _block?.Names is null || name == "Z" ? double.NaN : HeaderBlock.Null,
        };
    }

    /// <summary>Whether a row among the data is a remark, or a heading that is repeated on each page.</summary>
    public bool Interrupts(Row row) =>
        row.IsWords && ((Filled(row) == 1 && Names?.Cells.Length > 1) || RepeatsRowAbove(row, _first));

    /// <summary>A row, or the data that a seeming comment is: in a column of labels, "#2" is one more label.</summary>
    public Row Resolved(Row row)
    {
        if (_labelled is null || row.AsLabelled is not { } data || row.Line < _labelled.Line)
            return row;

        int width = Width(_labelled);
        bool markStandsAlone = IsSpaced && data[0].Length == 1;
        bool fits = data.Cells.Length == width && data.Cells.Skip(1).Any(Numbers.IsNumber);
        return fits && !markStandsAlone ? data : row;
    }

    private static List<Row> Head(IEnumerable<Row> all)
    {
        List<Row> head = [];
        int sinceNumber = 0;
        foreach (var row in all)
        {
            head.Add(row);
            if (!row.IsIdle && (sinceNumber > 0 || row.HasNumber))
                sinceNumber++;
            if (sinceNumber > 2 * MostTitleRows || head.Count > MostRowsOfWords)
                break;
        }
        return head;
    }

    /// <summary>Whether at least half of the cells that are not empty look like units.</summary>
    private static bool IsUnits(Row row)
    {
        string[] filled = [.. row.Cells.Where(cell => cell.Length > 0)];
        return filled.Length > 0 && 2 * filled.Count(LooksLikeUnit) >= filled.Length;
    }

    private static bool LooksLikeUnit(string cell) =>
        Dimension.IsAnyUnit(cell)
        || cell[0] is '(' or '['
        || cell is "-" or "%"
        || cell.Contains('/', StringComparison.Ordinal);

    // A rule of dashes may underline the names, so only rows with letters count.
    private static bool HasLetters(Row row) => row.Cells.Any(cell => cell.Any(c => char.IsLetter(c) || c == '°'));

    /// <summary>The first row, heading or data, of a table whose first column holds labels; else null.</summary>
    private Row? FirstOfLabelledRows(List<Row> head)
    {
        var plain = head.FindAll(row => !row.IsIdle);
        var model = plain.FindLast(row => row.HasNumber) ?? plain.LastOrDefault();
        if (model is null)
            return null;

        var alike = plain.FindAll(row => Width(row) == Width(model));
        var data = alike.FindAll(row => row.HasNumber);
        bool hasLabels = 2 * data.Count(row => Numbers.IsNumber(row[0]) || Numbers.IsNull(row[0])) < data.Count;

        // With no plain data, the seeming comments below a heading are the data.
        bool onlyMarked = data.Count == 0 && model.IsWords;
        return hasLabels || onlyMarked ? alike[0] : null;
    }

    private int Width(Row row) => IsSpaced ? Filled(row) : row.Cells.Length;

    /// <summary>The number of cells that are not empty.</summary>
    private int Filled(Row row) =>
        IsSpaced && row.IsWords
            ? RowSplitter.Headings(row.Cells[0], count: 0).Length
            : row.Cells.Count(cell => cell.Length > 0);

    private bool RepeatsRowAbove(Row row, int first) =>
        _rows.Take(first).Any(above => above.Cells.SequenceEqual(row.Cells, StringComparer.Ordinal));

    private int FirstDataRow()
    {
        int first = _rows.FindIndex(row => row.HasNumber);
        if (first < 0)
        {
            string found =
                _rows.Count > 0 ? $"It starts with {Quoted(string.Join(' ', _rows[0].Cells))}." : "It is empty.";
            throw new AvoException($"{_source} has no row of numbers. {found}");
        }

        // A title can hold numbers too ("Well, 15"), so the data may start below a later heading.
        for (int i = first + 1; i < Math.Min(_rows.Count - 1, first + MostTitleRows); i++)
        {
            if (IsHeadingBelowTitles(i, first))
                first = i + 1;
        }
        first = BelowSettings(first);

        // Rows of nulls just above the first numbers are data too, unless they are dashes in a row of units.
        while (first > 0 && _rows[first - 1].IsAllNull && !IsUnits(_rows[first - 1]))
            first--;
        return first;
    }

    /// <summary>Whether a row heads the data, and the rows from the supposed first up to it are only titles.</summary>
    private bool IsHeadingBelowTitles(int index, int first)
    {
        var heading = _rows[index];
        var below = _rows[index + 1];
        if (!heading.IsWords || below.IsWords)
            return false;

        bool LooksLikeData(Row row) => row.HasNoWords && Filled(row) >= Filled(below);
        if (_rows[first..index].Exists(LooksLikeData) || RepeatsRowAbove(heading, first))
            return false;

        // A remark is one cell, but a heading names at least half of the numbers below it.
        int leastNames = Math.Max(2, below.Cells.Count(Numbers.IsNumber) / 2);
        return Filled(heading) >= leastNames;
    }

    /// <summary>The first row of bare numbers, if only titles and settings such as "Length: 65" stand above.</summary>
    private int BelowSettings(int first)
    {
        int bare = _rows.FindIndex(first, row => row.HasNumber && row.HasNoWords);
        if (bare <= first || _rows.Skip(bare).TakeWhile(row => row.HasNoWords).Count() < LeastBareRows)
            return first;

        int width = _rows[bare].Cells.Length;
        bool IsSetting(Row row) =>
            !Numbers.IsNumber(row[0]) && (row.Cells.Length != width || row.Text.AsSpan().ContainsAny(':', '='));
        bool areSettings = _rows[first..bare].TrueForAll(row => !row.HasNumber || IsSetting(row));

        // Below a heading they are faulty data.
        bool hasHeading = width > 1 && first > 0 && _rows[first - 1].IsWords && Filled(_rows[first - 1]) == width;
        return areSettings && !hasHeading ? bare : first;
    }

    private (Row? Names, Row? Units) Headings()
    {
        var above = PossibleHeadings();
        if (above.Count == 0)
            return (null, null);

        int width = FirstData.Cells.Length;
        var last = above[^1];
        if (above.Count > 1 && IsUnits(last) && Filled(above[^2]) >= Filled(last))
        {
            if (IsSpaced && last.Cells.Length != width)
            {
                throw new AvoException(
                    $"{_source}, line {last.Line}: there are {last.Cells.Length} units for {width} columns, "
                        + $"so it is not clear which is whose. Write - for a column with no unit."
                );
            }
            return (above[^2], last);
        }

        if (NamesColumns(last))
            return (last, null);
        if (!last.IsComment && width > 1)
            _notes.Add(Invariant($"Line {last.Line} does not have a name for each column, and was taken as a title."));
        return (null, null);
    }

    // A row that is too short to name the columns is a title. So is one with more words than any row has values.
    private bool NamesColumns(Row row)
    {
        if (!IsSpaced)
            return 2 * Filled(row) > Filled(FirstData);
        int count = row.Cells.Length;
        return count >= FirstData.Cells.Length && _rows.Skip(_first).Any(data => data.Cells.Length == count);
    }

    /// <summary>The rows above the data that could hold names or units, cut into cells.</summary>
    private List<Row> PossibleHeadings()
    {
        bool IsSetting(Row row) => row.HasNumber && !Numbers.IsNumber(row[0]) && SettingMark.IsMatch(row.Text);
        var above = _head.Where(row => row.Line < FirstData.Line && HasLetters(row) && !IsSetting(row));
        var cut = above.Select(Cut).ToList();

        // If no other row could hold the names, they may stand in a comment that has a cell for each column.
        bool hasPlainHeading = cut.Exists(row => !row.IsComment && Filled(row) > 1);
        bool CouldName(Row comment) =>
            comment.Cells.Length == FirstData.Cells.Length && !(IsSpaced && comment.Cells.Any(ProseWord.IsMatch));
        return cut.FindAll(row => !row.IsComment || (!hasPlainHeading && CouldName(row)));
    }

    private Row Cut(Row row)
    {
        int width = FirstData.Cells.Length;
        if (IsSpaced)
            return row.Cells.Length == 1 ? row with { Cells = RowSplitter.Headings(row.Cells[0], width) } : row;

        // A heading that was typed by hand may have spaces where the data have tabs.
        bool mayBeRagged =
            !row.IsComment && row.Cells.Length < width && FirstData.Text.Contains('\t', StringComparison.Ordinal);
        string[] names = mayBeRagged ? RowSplitter.Headings(row.Text, width) : [];
        return names.Length == width && !names.Any(ProseWord.IsMatch) ? row with { Cells = names } : row;
    }

    // A word that a sentence has and a row of names does not.
    [GeneratedRegex(
        "^(?:of|the|from|for|and|are|is|with|by|below|above)$|:$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant,
        matchTimeoutMilliseconds: 5000
    )]
    private static partial Regex ProseWord { get; }

    // What parts a setting from its value, as in "Length: 65" or "dt = 2".
    [GeneratedRegex(@"[:=]\s+[-+.0-9]", RegexOptions.None, matchTimeoutMilliseconds: 5000)]
    private static partial Regex SettingMark { get; }
}
