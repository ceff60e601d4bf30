using System.Text.RegularExpressions;
using CsvHelper;
using CsvHelper.Configuration;

namespace Avo.Formats;

/// <summary>Cuts lines into cells at one delimiter.</summary>
/// <param name="delimiter">Where to cut. A space stands for any run of white space.</param>
/// <param name="allComments">Whether comments are the table itself.</param>
/// <param name="source">The file, for messages; null in a trial, which forgives an unclosed quotation mark.</param>
internal sealed partial class RowSplitter(char delimiter, bool allComments, string? source)
{
    public const char Spaces = ' ';

    // A quotation mark that is still open after so many more lines was never closed.
    private const int MostLinesJoined = 50;

    private const int RegexTimeoutMilliseconds = 5000;

    // A parser is made for each line that has quotes, so its buffers start small.
    private const int BufferLength = 256;

    private readonly CsvConfiguration _settings = new(CultureInfo.InvariantCulture)
    {
        Delimiter = delimiter.ToString(),
        BadDataFound = null,
        TrimOptions = TrimOptions.Trim,
        BufferSize = BufferLength,
        ProcessFieldBufferSize = BufferLength,
    };

    public static bool IsComment(string line) =>
        line.AsSpan().TrimStart() is ['#' or '%' or '/' or '~' or '!', ..] && CommentMark.IsMatch(line);

    /// <summary>A line that is neither heading nor data, whatever it holds.</summary>
    public static Row AsComment(TextLine line) =>
        new(line.Number, [], IsComment: true) { Text = CommentMark.Replace(line.Text, "") };

    /// <summary>Which words of a line stand in quotes, if only some do: those are text, whatever they spell.</summary>
    public static bool[] QuotedWords(string line)
    {
        bool[] quoted = [.. Word.Matches(line).Select(match => match.Value[0] == '"')];
        return quoted.Contains(false) ? quoted : [];
    }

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

    public IEnumerable<Row> Split(IEnumerable<TextLine> lines)
    {
        using var waiting = lines.GetEnumerator();
        while (waiting.MoveNext())
        {
            var line = waiting.Current;
            if (IsComment(line.Text))
                yield return Comment(line);
            else
                yield return RowOf(line.Number, delimiter == Spaces ? line.Text : JoinedWhileQuoted(line, waiting));
        }
    }

    private static bool EndsWithinQuotes(string text) => text.AsSpan().Count('"') % 2 == 1 && OpenQuote.IsMatch(text);

    // A heading stays whole until the number of columns shows how to cut it.
    private static string[] SpacedCells(string line)
    {
        string[] cells = Words(line, Word);
        bool isHeading = !Array.Exists(cells, Numbers.IsNumber) && !cells.All(cell => Numbers.IsNull(cell));
        return isHeading ? [line] : cells;
    }

    // Only quotes and brackets need the regular expression.
    private static string[] Words(string line, Regex word) =>
        line.AsSpan().ContainsAny("\"([")
            ? [.. word.Matches(line).Select(match => match.Value.Trim('"'))]
            : TextFile.SplitAtSpaces(line);

    private Row RowOf(int line, string text) =>
        new(line, delimiter == Spaces ? SpacedCells(text) : DelimitedCells(text)) { Text = text };

    private Row Comment(TextLine line)
    {
        var row = RowOf(line.Number, CommentMark.Replace(line.Text, ""));
        if (allComments)
            return row;

        bool mayBeLabel = line.Text.TrimStart()[0] is '#' or '%';
        return row with { IsComment = true, AsLabelled = mayBeLabel ? RowOf(line.Number, line.Text) : null };
    }

    /// <summary>A line, with as many of those that wait as a quoted cell in it runs over.</summary>
    private string JoinedWhileQuoted(TextLine line, IEnumerator<TextLine> waiting)
    {
        string text = line.Text;
        for (int joined = 0; EndsWithinQuotes(text); joined++)
        {
            if (joined < MostLinesJoined && waiting.MoveNext())
                text += " " + waiting.Current.Text;
            else if (source is null)
                break;
            else
                throw new AvoException($"{source}, line {line.Number}: a quotation mark is opened and not closed.");
        }
        return text;
    }

    private string[] DelimitedCells(string line)
    {
        if (!line.Contains('"', StringComparison.Ordinal))
            return line.Split(delimiter, StringSplitOptions.TrimEntries);

        using var parser = new CsvParser(new StringReader(line), _settings);
        return parser.Read() && parser.Record is { } record ? Array.ConvertAll(record, cell => cell.Trim()) : [];
    }

    // A leading #, %, // or !, or a ~ before a keyword; but not the # of a spreadsheet's error value, such as #N/A.
    [GeneratedRegex(
        @"^\s*(?:#(?!N/A|NV\b|[A-Z/0]+[!?])|%|//|!|~(?=[A-Za-z]))+",
        RegexOptions.None,
        RegexTimeoutMilliseconds
    )]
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
}
