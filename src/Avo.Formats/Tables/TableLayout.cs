using System.Text.RegularExpressions;

namespace Avo.Formats;

/// <summary>Finds the names, the units and the data among the rows of a file, and reads the numbers.</summary>
/// <param name="source">The file, for messages.</param>
/// <param name="all">Its rows. In a space-separated file, a row of words is still one cell.</param>
/// <param name="spaced">Whether spaces part the cells, so that none can be empty.</param>
/// <param name="notes">Takes what is assumed.</param>
internal sealed partial class TableLayout(string source, List<Row> all, bool spaced, List<string> notes)
{
    private const int MostTitleRows = 200;

    public Table Build(DecimalMark mark, DecimalMark likelyMark)
    {
        var rows = all.Where(row => !row.IsComment && row.Cells.Any(cell => cell.Length > 0)).ToList();
        int first = FirstDataRow(rows);
        var (names, units) = Headings(rows, first);
        var data = DataRows(rows, first, names);
        int width = names?.Cells.Length ?? data.Max(row => row.Cells.Length);
        if (width > Table.MaxColumns || (long)width * data.Count > Table.MaxValues)
            throw new AvoException(
                $"{source} has {width} columns and {data.Count} rows; the limits are {Table.MaxColumns} columns and {Table.MaxValues} values."
            );
        CheckWidths(data, width, names);
        mark = mark == DecimalMark.Detect ? DetectMark(data, likelyMark) : mark;

        var columns = Enumerable
            .Range(0, width)
            .Where(i => Cell(names, i).Length > 0 || data.Exists(row => Cell(row, i).Length > 0))
            .Select(i => ReadColumn(data, i, Cell(names, i), Cell(units, i), mark));
        return new(source, columns) { Notes = notes, Lines = [.. data.Select(row => row.Line)] };
    }

    private static string Cell(Row? row, int index) => index < row?.Cells.Length ? row.Cells[index] : "";

    private static bool IsNumber(string cell) => Numbers.TryParse(cell, DecimalMark.Point, out _);

    private static bool IsWords(Row row) => !row.Cells.Any(IsNumber) && !row.Cells.All(cell => Numbers.IsNull(cell));

    private int Filled(Row row) =>
        spaced && IsWords(row)
            ? DelimitedText.Headings(row.Cells[0], 0).Length
            : row.Cells.Count(cell => cell.Length > 0);

    // A title can hold numbers too ("Well, 15"). The data start after the fullest row of words that has numbers below it.
    private int FirstDataRow(List<Row> rows)
    {
        int first = rows.FindIndex(row => row.Cells.Any(IsNumber));
        if (first < 0)
            throw new AvoException(
                $"{source} has no row of numbers.{(rows.Count > 0 ? $" It starts with {Quoted(string.Join(' ', rows[0].Cells))}." : " It is empty.")}"
            );
        for (int i = first + 1; i < Math.Min(rows.Count - 1, first + MostTitleRows); i++)
        {
            if (!IsWords(rows[i]) || IsWords(rows[i + 1]))
                continue;
            var above = rows.GetRange(first, i - first).FindAll(row => !IsWords(row));
            bool titles = above.TrueForAll(row =>
                !row.Cells.All(cell => IsNumber(cell) || Numbers.IsNull(cell)) || Filled(row) < Filled(rows[i + 1])
            );
            bool repeated = rows.Take(first).Any(row => row.Cells.SequenceEqual(rows[i].Cells, StringComparer.Ordinal));
            if (titles && !repeated && Filled(rows[i]) >= Math.Max(2, rows[i + 1].Cells.Count(IsNumber) / 2))
                first = i + 1;
        }
        while (
            first > 0
            && !IsWords(rows[first - 1])
            && !rows[first - 1].Cells.Any(IsNumber)
            && !AreUnits(rows[first - 1].Cells)
        )
            first--;
        return first;
    }

    private (Row? Names, Row? Units) Headings(List<Row> rows, int first)
    {
        int width = rows[first].Cells.Length;
        Row Cut(Row row) =>
            spaced && row.Cells.Length == 1 ? row with { Cells = DelimitedText.Headings(row.Cells[0], width) } : row;
        // A rule of dashes may underline the names, and the names may stand in a comment.
        var above = all.Where(row =>
                row.Line < rows[first].Line && row.Cells.Any(cell => cell.Any(c => char.IsLetter(c) || c == '°'))
            )
            .Select(Cut)
            .ToList();
        above = above.Exists(row => !row.IsComment && Filled(row) > 1)
            ? above.FindAll(row => !row.IsComment)
            : above.FindAll(row => !row.IsComment || row.Cells.Length == width);
        if (above.Count > 1 && AreUnits(above[^1].Cells) && Filled(above[^2]) >= Filled(above[^1]))
        {
            if (spaced && above[^1].Cells.Length != width)
                throw new AvoException(
                    $"{source}, line {above[^1].Line}: there are {above[^1].Cells.Length} units for {width} columns, so it is not clear which is whose. Write - for a column with no unit."
                );
            return (above[^2], above[^1]);
        }
        bool named =
            above.Count > 0 && (spaced ? above[^1].Cells.Length >= width : 2 * Filled(above[^1]) > Filled(rows[first]));
        return (named ? above[^1] : null, null);
    }

    private static bool AreUnits(string[] cells)
    {
        string[] filled = [.. cells.Where(cell => cell.Length > 0)];
        return filled.Length > 0
            && 2
                * filled.Count(cell =>
                    Dimension.IsAnyUnit(cell)
                    || cell[0] is '(' or '['
                    || cell is "-" or "%"
                    || cell.Contains('/', StringComparison.Ordinal)
                )
                >= filled.Length;
    }

    private List<Row> DataRows(List<Row> rows, int first, Row? names)
    {
        int last = rows.FindLastIndex(row => row.Cells.Any(IsNumber));
        int lead = Array.FindIndex(rows[first].Cells, cell => cell.Length > 0);
        bool IsFooter(Row row) =>
            IsWords(row) || (IsNumber(Cell(rows[first], lead)) && SummaryWord.IsMatch(Cell(row, lead)));
        while (last > first && IsFooter(rows[last]))
            last--;
        var (data, skipped) = (new List<Row>(last - first + 1), new List<int>());
        for (int i = first; i < rows.Count; i++)
        {
            bool heading =
                IsWords(rows[i])
                && (
                    Filled(rows[i]) == 1 && names?.Cells.Length > 1
                    || rows.Take(first).Any(row => row.Cells.SequenceEqual(rows[i].Cells, StringComparer.Ordinal))
                );
            if (i > last || heading)
                skipped.Add(rows[i].Line);
            else
                data.Add(rows[i]);
        }
        if (skipped.Count > 0)
            notes.Add(
                $"Passed over as headings or remarks, not data: line {Listed(skipped.Select(line => Invariant($"{line}")))}."
            );
        return data;
    }

    private void CheckWidths(List<Row> data, int width, Row? names)
    {
        int named = names is null ? width : Array.FindLastIndex(names.Cells, cell => cell.Length > 0) + 1;
        foreach (
            var row in data.Where(row =>
                spaced ? row.Cells.Length != width : row.Cells.Skip(width).Any(cell => cell.Length > 0)
            )
        )
            throw new AvoException(
                $"{source}, line {row.Line} has {Counted(row.Cells.Length, "value")}, but the table has {width} columns. {(spaced ? "Write NA for a missing value." : "If numbers have decimal commas, part the columns with semicolons.")}"
            );
        if (data.FindAll(row => row.Cells.Length < named) is { Count: > 0 } cut)
            notes.Add(
                $"Shorter than the heading, and taken to lack their last values: line {Listed(cut.Select(row => Invariant($"{row.Line}")))}."
            );
    }

    private DecimalMark DetectMark(List<Row> data, DecimalMark likely)
    {
        var (points, commas, doubtfulPoints) = (0, 0, 0);
        (Row Row, string Cell)? doubtfulComma = null;
        foreach (var row in data)
        {
            foreach (string cell in row.Cells)
            {
                if (Numbers.IsAmbiguous(cell) && cell[^4] == ',')
                    doubtfulComma ??= (row, cell);
                else if (Numbers.IsAmbiguous(cell))
                    doubtfulPoints++;
                else if (Numbers.MarkOf(cell) is var shown and not DecimalMark.Detect && IsNumber(cell))
                    (points, commas) = shown == DecimalMark.Point ? (points + 1, commas) : (points, commas + 1);
            }
        }
        if (
            commas > points
            || (doubtfulComma is not null && points + commas + doubtfulPoints == 0 && likely == DecimalMark.Comma)
        )
        {
            notes.Add("Numbers were read with a decimal comma.");
            return points == 0 || doubtfulPoints == 0
                ? DecimalMark.Comma
                : throw Doubt(
                    data.SelectMany(row => row.Cells.Select(cell => (row, cell)))
                        .First(x => Numbers.IsAmbiguous(x.cell) && x.cell[^4] == '.')
                );
        }
        return doubtfulComma is { } doubt && (points == 0 || commas > 0) ? throw Doubt(doubt) : DecimalMark.Point;
    }

    private AvoException Doubt((Row Row, string Cell) at) =>
        new(
            $"{source}, line {at.Row.Line}: {Quoted(at.Cell)} could be a fraction or a thousand, and the other numbers do not settle it. Give the decimal mark with --decimal point or --decimal comma (DecimalMark in the options)."
        );

    private Column ReadColumn(List<Row> data, int index, string header, string unit, DecimalMark mark)
    {
        var bracketed = UnitInHeading.Match(header);
        string name =
            header.Length == 0 ? Invariant($"column {index + 1}")
            : bracketed.Success ? bracketed.Groups["name"].Value.Trim()
            : header;
        unit = unit.Trim('(', ')', '[', ']', ' ', '-') is { Length: > 0 } given
            ? given
            : bracketed.Groups["unit"].Value.Trim();
        double[] values = new double[data.Count];
        string? fault = null;
        int firstNaN = -1;
        for (int i = 0; i < values.Length; i++)
        {
            string cell = Cell(data[i], index);
            if (Numbers.TryParse(cell, mark, out values[i]))
                continue;
            values[i] = double.NaN;
            if (
                firstNaN < 0
                && (
                    cell.Contains("nan", StringComparison.OrdinalIgnoreCase)
                    || cell.Contains("inf", StringComparison.OrdinalIgnoreCase)
                )
            )
                firstNaN = i;
            if (!Numbers.IsNull(cell))
                fault ??= Invariant(
                    $"{source}, line {data[i].Line}: {Quoted(name)} holds {Quoted(cell)}, which is not a number. Correct it, or leave the cell empty."
                );
        }
        return new(name, values)
        {
            Header = header.Length > 0 ? header : name,
            Unit = unit,
            Fault = fault,
            FirstNaN = firstNaN,
            Text = fault is null ? null : [.. data.Select(row => Cell(row, index))],
        };
    }

    [GeneratedRegex(
        @"^(?<name>[^(\[]+)[(\[](?<unit>[^)\]]*[^)\]0-9][^)\]]*)[)\]]$",
        RegexOptions.NonBacktracking,
        5000
    )]
    private static partial Regex UnitInHeading { get; }

    [GeneratedRegex(
        @"^(?:totals?|sum|mean|average|avg|median|min|max|count|std|sd)\b",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant,
        5000
    )]
    private static partial Regex SummaryWord { get; }
}
