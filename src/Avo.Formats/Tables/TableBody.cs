using System.Text.RegularExpressions;

namespace Avo.Formats;

/// <summary>
/// Reads the data of a table in two passes over its rows, so that memory holds little but the result. The first pass
/// sorts data from remarks and footers, and the second fills the columns.
/// </summary>
/// <param name="source">The file, for messages.</param>
/// <param name="all">Its rows, from the first.</param>
/// <param name="layout">Where its headings and data are.</param>
/// <param name="notes">Takes what is assumed.</param>
internal sealed partial class TableBody(string source, IEnumerable<Row> all, TableLayout layout, List<string> notes)
{
    private readonly DecimalMarkFinder _marks = new(source, notes);
    private readonly List<ColumnReader> _columns = [];
    private int _rows;

    // Rows that are data if more data follow, and otherwise a footer.
    private readonly List<Row> _undecided = [];

    // Rows that are not data, and the lines that get a note.
    private readonly List<Row> _comments = [];
    private readonly HashSet<int> _skippedLines = [];
    private readonly List<int> _commentedOutLines = [];
    private readonly List<int> _labelledLines = [];
    private readonly List<int> _shortLines = [];

    // The first line that has each number of cells.
    private readonly Dictionary<int, int> _lineOfWidth = [];

    /// <summary>The table in the rows.</summary>
    /// <param name="mark">The decimal mark, or Detect.</param>
    /// <param name="likelyMark">What the kind of file suggests, for when no number shows the mark.</param>
    public Table Read(DecimalMark mark, DecimalMark likelyMark)
    {
        Widen(layout.Names?.Cells.Length ?? 0);
        foreach (var row in all)
            Sort(row);
        _undecided.ForEach(Skip);
        CheckWidths();
        NoteLines();

        int[] lines = Fill(mark == DecimalMark.Detect ? _marks.Find(likelyMark) : mark);
        Column[] columns =
        [
            .. _columns.Where(column => !column.IsBlank).Select(column => column.Finish(source, notes)),
        ];
        if (NullMarkers.Note(columns) is { } markers)
            notes.Add(markers);

        var comments = _comments.OrderBy(row => row.Line).Select(row => row.Text.Trim(' ', '\t', ',', ';'));
        return new(source, columns)
        {
            Notes = notes,
            Lines = lines,
            Comments = [.. comments.Where(text => text.Length > 0)],
        };
    }

    private void Sort(Row written)
    {
        var row = layout.Resolved(written);
        if (row.IsComment != written.IsComment)
            _labelledLines.Add(row.Line);

        if (row.IsIdle || row.Line < layout.FirstData.Line)
        {
            Keep(row);
        }
        else if (_rows > 0 && (!row.HasNumber || IsSummary(row)))
        {
            if (layout.Interrupts(row))
                Skip(row);
            else
                _undecided.Add(row);
        }
        else
        {
            foreach (var earlier in _undecided)
                Survey(earlier);
            _undecided.Clear();
            Survey(row);
        }
    }

    // A footer may have a word such as "Total" in a leading column that holds numbers.
    private bool IsSummary(Row row) =>
        layout.LeadingNumbers is { } column && row[column] is [> '9', ..] && SummaryWord.IsMatch(row[column]);

    private void Keep(Row row)
    {
        if (row.Line == layout.Names?.Line || row.Line == layout.Units?.Line || row.Text.Length == 0)
            return;

        _comments.Add(row with { Cells = [], Text = row.Text, AsLabelled = null });
        if (row.IsComment && row.Cells.Length == layout.FirstData.Cells.Length && row.HasNumber && row.HasNoWords)
            _commentedOutLines.Add(row.Line);
    }

    private void Skip(Row row)
    {
        _skippedLines.Add(row.Line);
        _comments.Add(row);
    }

    private void Survey(Row row)
    {
        _rows++;
        string[] cells = row.Cells;
        if (layout.Names is null)
            Widen(cells.Length);
        CheckSize(_columns.Count);

        // Empty cells beyond the last column are no misfit.
        int width = layout.IsSpaced ? cells.Length : Array.FindLastIndex(cells, cell => cell.Length > 0) + 1;
        _lineOfWidth.TryAdd(width, row.Line);
        if (cells.Length < layout.NamedColumns)
            _shortLines.Add(row.Line);

        for (int i = 0; i < Math.Min(cells.Length, _columns.Count); i++)
        {
            if (_columns[i].Survey(cells[i], row.Line))
                _marks.Count(cells[i], row.Line);
        }
    }

    private void Widen(int width)
    {
        CheckSize(width);
        while (_columns.Count < width)
            _columns.Add(layout.NewColumn(_columns.Count));
    }

    /// <summary>Fills the columns, and returns the line of each row.</summary>
    private int[] Fill(DecimalMark mark)
    {
        _columns.ForEach(column => column.Reserve(_rows));
        int[] lines = new int[_rows];
        int filled = 0;
        foreach (var row in all.Select(layout.Resolved).Where(IsData).Take(_rows))
        {
            for (int i = 0; i < _columns.Count; i++)
                _columns[i].Fill(filled, row[i], mark);
            lines[filled++] = row.Line;
        }

        if (filled < _rows)
            throw new AvoException($"{source} changed while it was being read. Try again when it is complete.");
        return lines;
    }

    private bool IsData(Row row) =>
        row.Line >= layout.FirstData.Line && !row.IsIdle && !_skippedLines.Contains(row.Line);

    private void CheckSize(int width)
    {
        if (Table.ExceedsLimits(width, _rows))
        {
            throw new AvoException(
                $"{source} has {width} columns and at least {Counted(_rows, "row")}; "
                    + $"the limits are {Table.MaxColumns} columns and {Table.MaxValues} values."
            );
        }
    }

    private void CheckWidths()
    {
        // With spaces, a short row does not show which value it lacks.
        int width = _columns.Count;
        var misfits = _lineOfWidth.Where(pair => layout.IsSpaced ? pair.Key != width : pair.Key > width).ToList();
        if (misfits.Count == 0)
            return;

        var (values, line) = misfits.MinBy(pair => pair.Value);
        string remedy = layout.IsSpaced
            ? "Write NA for a missing value."
            : "If numbers have decimal commas, part the columns with semicolons.";
        throw new AvoException(
            $"{source}, line {line} has {Counted(values, "value")}, but the table has {width} columns. {remedy}"
        );
    }

    private void NoteLines()
    {
        Note("Passed over as headings or remarks, not data", [.. _skippedLines.Order()]);
        Note("Passed over as rows that are commented out", _commentedOutLines);
        Note("Read as data whose label starts with # or %, not as comments", _labelledLines);
        Note("Shorter than the heading, and taken to lack their last values", _shortLines);
    }

    private void Note(string what, List<int> lines)
    {
        if (lines.Count > 0)
            notes.Add($"{what}: {TextFile.Lines(lines)}.");
    }

    [GeneratedRegex(
        @"^(?:totals?|sum|mean|average|avg|median|min|max|count|std|sd)\b",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant,
        matchTimeoutMilliseconds: 5000
    )]
    private static partial Regex SummaryWord { get; }
}
