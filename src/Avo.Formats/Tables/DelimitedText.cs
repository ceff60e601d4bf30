using System.Text.RegularExpressions;
using CsvHelper;
using CsvHelper.Configuration;

namespace Avo.Formats;

/// <summary>The trimmed cells of one line of a file. A comment is a line that starts with #, % or //.</summary>
internal sealed record Row(int Line, string[] Cells, bool IsComment = false);

/// <summary>Cuts text into cells, at the delimiter that makes most of them numbers.</summary>
internal static partial class DelimitedText
{
    private const char Spaces = ' ';
    private const int LinesSampled = 300;

    public static Table Parse(string text, string source, TableOptions options, List<string> notes)
    {
        List<(int Number, string Text)> lines = [];
        for (var reader = new LineReader(text, source); reader.MoveNext(); )
        {
            if (
                !reader.Line.IsWhiteSpace()
                && !(reader.Number == 1 && reader.Line.Trim('"').StartsWith("sep=", StringComparison.OrdinalIgnoreCase))
            )
                lines.Add((reader.Number, reader.Line.ToString()));
        }
        // A table may be commented out whole, as well paths cut from a LAS header are.
        bool allComments = lines.TrueForAll(line => CommentMark.IsMatch(line.Text));
        var sample = lines.Where(line => allComments || !CommentMark.IsMatch(line.Text)).Take(LinesSampled).ToList();
        char delimiter = "\t;,| ".MaxBy(candidate => Score(Split(sample, candidate, allComments, null)));
        var rows = Split(lines, delimiter, allComments, source);
        return new TableLayout(source, rows, delimiter == Spaces, notes).Build(
            options.DecimalMark,
            likelyMark: delimiter == ';' ? DecimalMark.Comma : DecimalMark.Detect
        );
    }

    /// <summary>The words of a heading in a space-separated file, where a name may hold single spaces or be followed by its unit.</summary>
    public static string[] Headings(string line, int count)
    {
        string[][] readings = [Words(line, Word), Words(line, WordWithUnit), WideGap.Split(line.Trim())];
        return Array.Find(readings, cells => cells.Length == count) ?? readings[1];
    }

    // The share of cells that are numbers, in rows with more than one cell. A lone column scores just above nothing.
    private static double Score(List<Row> rows)
    {
        var wide = rows.Where(row => row.Cells.Length > 1)
            .Select(row => row.Cells.Where(cell => !Numbers.IsNull(cell)).ToArray())
            .ToList();
        var shares = wide.Select(cells =>
            cells.Count(cell => Numbers.TryParse(cell, DecimalMark.Point, out _)) / Math.Max(cells.Length, 1.0)
        );
        double score = shares.Sum() / Math.Max(rows.Count, 1);
        bool splitsOnlyNumbers =
            rows.Count > wide.Count
            && rows[0].Cells.Length == 1
            && wide.TrueForAll(cells =>
                cells.Length == 2 && cells.All(cell => cell.TrimStart('-').All(char.IsAsciiDigit))
            );
        return Math.Round(
            wide.Count == 0 ? 0.01
                : splitsOnlyNumbers ? 0
                : score,
            2
        );
    }

    private static List<Row> Split(
        List<(int Number, string Text)> lines,
        char delimiter,
        bool allComments,
        string? source
    )
    {
        List<Row> rows = new(lines.Count);
        for (int i = 0; i < lines.Count; i++)
        {
            var (number, line) = lines[i];
            bool comment = CommentMark.IsMatch(line);
            line = comment ? CommentMark.Replace(line, "") : line;
            // A quoted cell may run over several lines.
            for (
                int joined = 0;
                !comment && delimiter != Spaces && OpenQuote.IsMatch(line) && line.AsSpan().Count('"') % 2 == 1;
                joined++
            )
            {
                if (i + 1 < lines.Count && joined < 50)
                    line += " " + lines[++i].Text;
                else if (source is null)
                    break;
                else
                    throw new AvoException($"{source}, line {number}: a quotation mark is opened and not closed.");
            }
            string[] cells = delimiter == Spaces ? Words(line, Word) : Cells(line, delimiter);
            bool heading =
                delimiter == Spaces
                && !cells.Any(cell => Numbers.TryParse(cell, DecimalMark.Point, out _))
                && !cells.All(cell => Numbers.IsNull(cell));
            rows.Add(new(number, heading ? [line] : cells, comment && !allComments));
        }
        return rows;
    }

    private static string[] Cells(string line, char delimiter)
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

    private static string[] Words(string line, Regex word) =>
        line.AsSpan().ContainsAny("\"([")
            ? [.. word.Matches(line).Select(match => match.Value.Trim('"'))]
            : line.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);

    [GeneratedRegex(@"^\s*(?:#(?!N/A|NV\b|[A-Z/0]+[!?])|%|//)+", RegexOptions.None, 5000)]
    private static partial Regex CommentMark { get; }

    [GeneratedRegex("(?:^|[,;\t|]) *\"", RegexOptions.NonBacktracking, 5000)]
    private static partial Regex OpenQuote { get; }

    [GeneratedRegex("\"[^\"]*\"|\\S+", RegexOptions.NonBacktracking, 5000)]
    private static partial Regex Word { get; }

    [GeneratedRegex("\"[^\"]*\"|\\S+(?: [(\\[][^)\\]]*[)\\]])?", RegexOptions.NonBacktracking, 5000)]
    private static partial Regex WordWithUnit { get; }

    [GeneratedRegex(@"\s{2,}|\t", RegexOptions.NonBacktracking, 5000)]
    private static partial Regex WideGap { get; }
}
