using System.Text.RegularExpressions;

namespace Avo.Formats;

/// <summary>Finds the names, the units and the data among the rows of a file, and reads the numbers.</summary>
/// <param name="source">The file, for messages.</param>
/// <param name="all">Its rows. In a space-separated file, a row of words is still one cell.</param>
/// <param name="spaced">Whether spaces part the cells, so that none can be empty.</param>
/// <param name="notes">Takes what is assumed.</param>
/// <param name="block">The block that names the columns, if the file has one.</param>
internal sealed partial class TableLayout(
    string source,
    List<Row> all,
    bool spaced,
    List<string> notes,
    HeaderBlock? block = null
)
{
    // How far below a row of numbers a heading is looked for, in case those numbers are only a title's.
    private const int MostTitleRows = 200;

    // The rows that are neither comments nor empty.
    private readonly List<Row> _rows = all.FindAll(row => !row.IsComment && row.Cells.Any(cell => cell.Length > 0));

    /// <summary>The table in the rows.</summary>
    /// <param name="mark">The decimal mark, or Detect.</param>
    /// <param name="likelyMark">What the kind of file suggests, for when no number shows the mark.</param>
    public Table Build(DecimalMark mark, DecimalMark likelyMark)
    {
        int first = FirstDataRow();
        var (names, units) = block is null ? Headings(_rows[first]) : (new Row(Line: 0, block.Names), null);
        var data = DataRows(first, names);
        int width = names?.Cells.Length ?? data.Max(row => row.Cells.Length);
        CheckSize(data, width);
        CheckWidths(data, width, names);
        if (mark == DecimalMark.Detect)
            mark = new DecimalMarkFinder(source, notes).Find(data, likelyMark);

        var reader = new ColumnReader(source, data, mark);
        bool[] quoted = spaced ? DelimitedText.QuotedWords(data[0].Text) : [];
        List<Column> columns = [];
        for (int i = 0; i < width; i++)
        {
            string heading = names?[i] ?? "";

            // An elevation can well be −999.
            double missing = block is null || heading == "Z" ? double.NaN : HeaderBlock.Null;
            if (heading.Length > 0 || data.Exists(row => row[i].Length > 0))
                columns.Add(reader.Read(i, heading, units?[i] ?? "", quoted.ElementAtOrDefault(i), missing));
        }
        return new(source, columns)
        {
            Notes = notes,
            Lines = [.. data.Select(row => row.Line)],
            Comments = Comments([.. data, names, units]),
        };
    }

    private List<string> Comments(List<Row?> used)
    {
        var usedLines = used.Select(row => row?.Line).ToHashSet();
        var others = all.Where(row => !usedLines.Contains(row.Line));
        return [.. others.Select(row => row.Text.Trim(' ', '\t', ',', ';')).Where(text => text.Length > 0)];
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

    /// <summary>The number of cells that are not empty.</summary>
    private int Filled(Row row) =>
        spaced && row.IsWords
            ? DelimitedText.Headings(row.Cells[0], count: 0).Length
            : row.Cells.Count(cell => cell.Length > 0);

    /// <summary>Whether a row repeats one above the data, as a heading does on each page.</summary>
    private bool RepeatsRowAbove(Row row, int first) =>
        _rows.Take(first).Any(above => above.Cells.SequenceEqual(row.Cells, StringComparer.Ordinal));

    private int FirstDataRow()
    {
        int first = _rows.FindIndex(row => row.HasNumber);
        if (first < 0)
        {
            string found =
                _rows.Count > 0 ? $"It starts with {Quoted(string.Join(' ', _rows[0].Cells))}." : "It is empty.";
            throw new AvoException($"{source} has no row of numbers. {found}");
        }

        // A title can hold numbers too ("Well, 15"), so the data may start below a later heading.
        for (int i = first + 1; i < Math.Min(_rows.Count - 1, first + MostTitleRows); i++)
        {
            if (IsHeadingBelowTitles(i, first))
                first = i + 1;
        }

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

        bool LooksLikeData(Row row) =>
            row.Cells.All(cell => Numbers.IsNumber(cell) || Numbers.IsNull(cell)) && Filled(row) >= Filled(below);
        if (_rows[first..index].Exists(LooksLikeData) || RepeatsRowAbove(heading, first))
            return false;

        // A remark is one cell, but a heading names at least half of the numbers below it.
        int leastNames = Math.Max(2, below.Cells.Count(Numbers.IsNumber) / 2);
        return Filled(heading) >= leastNames;
    }

    private (Row? Names, Row? Units) Headings(Row firstData)
    {
        var above = PossibleHeadings(firstData);
        if (above.Count == 0)
            return (null, null);

        int width = firstData.Cells.Length;
        var last = above[^1];
        if (above.Count > 1 && IsUnits(last) && Filled(above[^2]) >= Filled(last))
        {
            if (spaced && last.Cells.Length != width)
            {
                throw new AvoException(
                    $"{source}, line {last.Line}: there are {last.Cells.Length} units for {width} columns, "
                        + $"so it is not clear which is whose. Write - for a column with no unit."
                );
            }
            return (above[^2], last);
        }

        // A row that is too short to name the columns is a title.
        if (!spaced)
            return (2 * Filled(last) > Filled(firstData) ? last : null, null);

        // So is one with more words than any row has values.
        bool fits =
            last.Cells.Length >= width
            && _rows.Exists(row => row.Line > last.Line && row.Cells.Length == last.Cells.Length);
        if (!fits && !last.IsComment)
            notes.Add(Invariant($"Line {last.Line} does not have one name for each column, and was taken as a title."));
        return (fits ? last : null, null);
    }

    /// <summary>The rows above the data that could hold names or units, cut into cells.</summary>
    private List<Row> PossibleHeadings(Row firstData)
    {
        int width = firstData.Cells.Length;
        Row Cut(Row row)
        {
            if (spaced)
                return row.Cells.Length == 1 ? row with { Cells = DelimitedText.Headings(row.Cells[0], width) } : row;

            // A heading that was typed by hand may have spaces where the data have tabs.
            string[] names = row.Cells.Length < width && !row.IsComment ? DelimitedText.Headings(row.Text, width) : [];
            return
                names.Length == width
                && firstData.Text.Contains('\t', StringComparison.Ordinal)
                && !Prose.IsMatch(row.Text)
                ? row with
                {
                    Cells = names,
                }
                : row;
        }

        // A rule of dashes may underline the names, so only rows with letters count.
        static bool HasLetters(Row row) => row.Cells.Any(cell => cell.Any(c => char.IsLetter(c) || c == '°'));
        var above = all.Where(row => row.Line < firstData.Line && HasLetters(row)).Select(Cut).ToList();

        // If no other row could hold the names, they may stand in a comment that has a cell for each column.
        bool hasPlainHeading = above.Exists(row => !row.IsComment && Filled(row) > 1);
        bool IsProse(Row row) =>
            spaced
            && Prose.IsMatch(row.Text)
            && row.Cells.Any(cell => Prose.Match(cell).Length == cell.Length || cell.EndsWith(':'));
        return above.FindAll(row => !row.IsComment || (!hasPlainHeading && row.Cells.Length == width && !IsProse(row)));
    }

    /// <summary>The rows from the first of the data on, without footers, remarks and repeated headings.</summary>
    private List<Row> DataRows(int first, Row? names)
    {
        int last = LastDataRow(first);
        List<Row> data = new(last - first + 1);
        List<int> skippedLines = [];
        bool IsRemark(Row row) => Filled(row) == 1 && names?.Cells.Length > 1;
        for (int i = first; i < _rows.Count; i++)
        {
            var row = _rows[i];
            bool interrupts = row.IsWords && (IsRemark(row) || RepeatsRowAbove(row, first));
            if (i > last || interrupts)
                skippedLines.Add(row.Line);
            else
                data.Add(row);
        }

        if (skippedLines.Count > 0)
            notes.Add($"Passed over as headings or remarks, not data: {TextFile.Lines(skippedLines)}.");
        return data;
    }

    // A footer is words, or has a word such as "Total" in a leading column that holds numbers.
    private int LastDataRow(int first)
    {
        int leading = Array.FindIndex(_rows[first].Cells, cell => cell.Length > 0);
        bool leadsWithNumber = Numbers.IsNumber(_rows[first][leading]);
        bool IsFooter(Row row) => row.IsWords || (leadsWithNumber && SummaryWord.IsMatch(row[leading]));

        int last = _rows.FindLastIndex(row => row.HasNumber);
        while (last > first && IsFooter(_rows[last]))
            last--;
        return last;
    }

    private void CheckSize(List<Row> data, int width)
    {
        if (Table.ExceedsLimits(width, data.Count))
        {
            throw new AvoException(
                $"{source} has {width} columns and {data.Count} rows; "
                    + $"the limits are {Table.MaxColumns} columns and {Table.MaxValues} values."
            );
        }
    }

    private void CheckWidths(List<Row> data, int width, Row? names)
    {
        // With spaces, a short row does not show which value it lacks.
        bool Misfits(Row row) =>
            spaced ? row.Cells.Length != width : row.Cells.Skip(width).Any(cell => cell.Length > 0);
        if (data.Find(Misfits) is { } misfit)
        {
            string remedy = spaced
                ? "Write NA for a missing value."
                : "If numbers have decimal commas, part the columns with semicolons.";
            throw new AvoException(
                $"{source}, line {misfit.Line} has {Counted(misfit.Cells.Length, "value")}, "
                    + $"but the table has {width} columns. {remedy}"
            );
        }

        int named = names is null ? width : Array.FindLastIndex(names.Cells, cell => cell.Length > 0) + 1;
        int[] shortLines = [.. data.Where(row => row.Cells.Length < named).Select(row => row.Line)];
        if (shortLines.Length > 0)
            notes.Add($"Shorter than the heading, and taken to lack their last values: {TextFile.Lines(shortLines)}.");
    }

    // What a sentence has and a row of names does not.
    [GeneratedRegex(
        @"\b(?:of|the|from|for|and|are|is|with|by|below|above)\b|:(?:\s|$)",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant,
        matchTimeoutMilliseconds: 5000
    )]
    private static partial Regex Prose { get; }

    [GeneratedRegex(
        @"^(?:totals?|sum|mean|average|avg|median|min|max|count|std|sd)\b",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant,
        matchTimeoutMilliseconds: 5000
    )]
    private static partial Regex SummaryWord { get; }
}
