using System.Text.RegularExpressions;
using CsvHelper;
using CsvHelper.Configuration;

namespace Avo.Formats;

/// <summary>Cuts text into cells, at the delimiter that makes most of them numbers.</summary>
internal static partial class DelimitedText
{
    // Of delimiters that score the same, the first wins. A space stands for any run of white space.
    private const string Delimiters = "\t;,| ";
    private const char Spaces = ' ';

    // The delimiter is chosen from the first lines alone.
    private const int LinesSampled = 300;

    // Scores are rounded so that near ties go to the earlier delimiter. A lone column scores just above nothing.
    private const int ScoreDecimals = 2;
    private const double LoneColumnScore = 0.01;

    // A quotation mark that is still open after so many more lines was never closed.
    private const int MostLinesJoined = 50;

    private const int RegexTimeoutMilliseconds = 5000;

    public static Table Parse(string text, string source, TableOptions options, List<string> notes)
    {
        var lines = LinesOf(text, source);
        var block = HeaderBlock.Find([.. lines.Take(LinesSampled).Select(line => line.Text)]);
        var above = lines[..(block?.Length ?? 0)].ConvertAll(AsComment);
        lines.RemoveRange(0, above.Count);

        // A table may be commented out whole, as well paths cut from a LAS header are.
        bool allComments = lines.TrueForAll(line => CommentMark.IsMatch(line.Text));
        var sample = lines.Where(line => allComments || !CommentMark.IsMatch(line.Text)).Take(LinesSampled).ToList();
        char delimiter = Delimiters.MaxBy(candidate => Score(Split(sample, candidate, allComments, source: null)));

        var rows = Split(lines, delimiter, allComments, source);
        var likelyMark = delimiter == ';' ? DecimalMark.Comma : DecimalMark.Detect;
        var layout = new TableLayout(source, [.. above, .. rows], spaced: delimiter == Spaces, notes, block);
        return layout.Build(options.DecimalMark, likelyMark);
    }

    /// <summary>Which words of a line stand in quotes, if only some do: those are text, whatever they spell.</summary>
    public static bool[] QuotedWords(string line)
    {
        bool[] quoted = [.. Word.Matches(line).Select(match => match.Value[0] == '"')];
        return quoted.Contains(false) ? quoted : [];
    }

    private static Row AsComment(Line line) =>
        new(line.Number, [], IsComment: true) { Text = CommentMark.Replace(line.Text, "") };

    /// <summary>
    /// The names in a heading of a space-separated file, where a name may hold single spaces or be followed by its
    /// unit. The reading that gives the wanted count of names wins.
    /// </summary>
    public static string[] Headings(string line, int count)
    {
        string[] withUnits = Words(line, WordWithUnit);
        string[][] readings = [Words(line, Word), withUnits, WideGap.Split(line.Trim()), line.Trim().Split('\t')];
        return Array.Find(readings, names => names.Length == count) ?? withUnits;
    }

    /// <summary>The lines that are not blank, without the "sep=" line that Excel may put first.</summary>
    private static List<Line> LinesOf(string text, string source)
    {
        List<Line> lines = [];
        var reader = new LineReader(text, source);
        while (reader.MoveNext())
        {
            bool namesDelimiter =
                reader.Number == 1 && reader.Line.Trim('"').StartsWith("sep=", StringComparison.OrdinalIgnoreCase);
            if (!reader.Line.IsWhiteSpace() && !namesDelimiter)
                lines.Add(new(reader.Number, reader.Line.ToString()));
        }
        return lines;
    }

    /// <summary>The mean share of a row's cells that are numbers, where a row of one cell counts as none.</summary>
    private static double Score(List<Row> rows)
    {
        static string[] NotNull(Row row) => [.. row.Cells.Where(cell => !Numbers.IsNull(cell))];
        var wide = rows.Where(row => row.Cells.Length > 1).Select(NotNull).ToList();
        if (wide.Count == 0)
            return LoneColumnScore;

        // One heading above pairs of whole numbers: the delimiter has cut a lone column at its decimal commas.
        if (rows[0].Cells.Length == 1 && wide.TrueForAll(IsPairOfIntegers))
            return 0;

        double shares = 0;
        foreach (string[] cells in wide)
            shares += cells.Count(Numbers.IsNumber) / Math.Max(cells.Length, 1.0);
        return Math.Round(shares / rows.Count, ScoreDecimals);
    }

    private static bool IsPairOfIntegers(string[] cells) =>
        cells.Length == 2 && cells.All(cell => cell.TrimStart('-').All(char.IsAsciiDigit));

    /// <summary>Cuts lines into rows.</summary>
    /// <param name="lines">The lines.</param>
    /// <param name="delimiter">Where to cut.</param>
    /// <param name="allComments">Whether comments are the table itself.</param>
    /// <param name="source">The file, for messages; null in a trial, which forgives an unclosed quotation mark.</param>
    private static List<Row> Split(List<Line> lines, char delimiter, bool allComments, string? source)
    {
        List<Row> rows = new(lines.Count);
        var waiting = new Queue<Line>(lines);
        while (waiting.TryDequeue(out var line))
        {
            string text = line.Text;
            bool isComment = CommentMark.IsMatch(text);
            if (isComment)
                text = CommentMark.Replace(text, "");
            else if (delimiter != Spaces)
                text = JoinedWhileQuoted(line, waiting, source);

            string[] cells = delimiter == Spaces ? SpacedCells(text) : DelimitedCells(text, delimiter);
            rows.Add(new(line.Number, cells, isComment && !allComments) { Text = text });
        }
        return rows;
    }

    /// <summary>A line, with as many of those that wait as a quoted cell in it runs over.</summary>
    private static string JoinedWhileQuoted(Line line, Queue<Line> waiting, string? source)
    {
        string text = line.Text;
        for (int joined = 0; EndsWithinQuotes(text); joined++)
        {
            if (waiting.Count > 0 && joined < MostLinesJoined)
                text += " " + waiting.Dequeue().Text;
            else if (source is null)
                break;
            else
                throw new AvoException($"{source}, line {line.Number}: a quotation mark is opened and not closed.");
        }
        return text;
    }

    private static bool EndsWithinQuotes(string text) => OpenQuote.IsMatch(text) && text.AsSpan().Count('"') % 2 == 1;

    // A heading stays whole until the number of columns shows how to cut it.
    private static string[] SpacedCells(string line)
    {
        string[] cells = Words(line, Word);
        bool isHeading = !cells.Any(Numbers.IsNumber) && !cells.All(cell => Numbers.IsNull(cell));
        return isHeading ? [line] : cells;
    }

    private static string[] DelimitedCells(string line, char delimiter)
    {
        if (!line.Contains('"', StringComparison.Ordinal))
            return line.Split(delimiter, StringSplitOptions.TrimEntries);

        var settings = new CsvConfiguration(CultureInfo.InvariantCulture)
        {
            Delimiter = delimiter.ToString(),
            BadDataFound = null,
            TrimOptions = TrimOptions.Trim,
            BufferSize = line.Length + 2,
        };
        using var parser = new CsvParser(new StringReader(line), settings);
        return parser.Read() && parser.Record is { } record ? Array.ConvertAll(record, cell => cell.Trim()) : [];
    }

    // Only quotes and brackets need the regular expression.
    private static string[] Words(string line, Regex word) =>
        line.AsSpan().ContainsAny("\"([")
            ? [.. word.Matches(line).Select(match => match.Value.Trim('"'))]
            : TextFile.SplitAtSpaces(line);

    // A leading #, % or //; but not the # of a spreadsheet's error value, such as #N/A or #DIV/0!.
    [GeneratedRegex(@"^\s*(?:#(?!N/A|NV\b|[A-Z/0]+[!?])|%|//)+", RegexOptions.None, RegexTimeoutMilliseconds)]
    private static partial Regex CommentMark { get; }

    // A quotation mark that starts a cell.
    [GeneratedRegex("(?:^|[,;\t|]) *\"", RegexOptions.NonBacktracking, RegexTimeoutMilliseconds)]
    private static partial Regex OpenQuote { get; }

    // Text in quotes, or a run of characters with no space.
    [GeneratedRegex("\"[^\"]*\"|\\S+", RegexOptions.NonBacktracking, RegexTimeoutMilliseconds)]
    private static partial Regex Word { get; }

    // A word with any unit in brackets that follows it, as in "Vp (m/s)".
    [GeneratedRegex(
        "\"[^\"]*\"|\\S+(?: [(\\[][^)\\]]*[)\\]])?",
        RegexOptions.NonBacktracking,
        RegexTimeoutMilliseconds
    )]
    private static partial Regex WordWithUnit { get; }

    [GeneratedRegex(@"\s{2,}|\t", RegexOptions.NonBacktracking, RegexTimeoutMilliseconds)]
    private static partial Regex WideGap { get; }

    private readonly record struct Line(int Number, string Text);
}
