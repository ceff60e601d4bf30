namespace Avo.Formats;

/// <summary>Reads a table from text, cut at the delimiter that makes most of its cells numbers.</summary>
internal static class DelimitedText
{
    // Of delimiters that score the same, the first wins.
    private const string Delimiters = "\t;,| ";

    // The delimiter is chosen from the first lines alone.
    private const int LinesSampled = 300;

    // Scores are rounded so that near ties go to the earlier delimiter. A lone column scores just above nothing.
    private const int ScoreDecimals = 2;
    private const double LoneColumnScore = 0.01;

    public static Table Parse(TextLines text, string source, TableOptions options, List<string> notes)
    {
        var lines = text.Where(line => !NamesDelimiter(line));
        var block = HeaderBlock.Find([.. lines.Take(LinesSampled).Select(line => line.Text)]);
        var header = lines.Take(block?.Length ?? 0).Select(RowSplitter.AsComment).ToList();
        var body = lines.Skip(header.Count).Where(line => block is null || !HeaderBlock.EndsData(line.Text));

        // A table may be commented out whole, as well paths cut from a LAS header are.
        bool allComments = body.All(line => RowSplitter.IsComment(line.Text));
        char delimiter = DelimiterOf(body, allComments);

        var rows = header.Concat(new RowSplitter(delimiter, allComments, source).Split(body));
        var layout = new TableLayout(source, rows, spaced: delimiter == RowSplitter.Spaces, notes, block);
        var likelyMark = delimiter == ';' ? DecimalMark.Comma : DecimalMark.Detect;
        return new TableBody(source, rows, layout, notes).Read(options.DecimalMark, likelyMark);
    }

    // Excel may put "sep=;" first.
    private static bool NamesDelimiter(TextLine line) =>
        line.Number == 1 && line.Text.Trim('"').StartsWith("sep=", StringComparison.OrdinalIgnoreCase);

    private static char DelimiterOf(IEnumerable<TextLine> lines, bool allComments)
    {
        var sample = lines.Where(line => allComments || !RowSplitter.IsComment(line.Text)).Take(LinesSampled).ToList();

        // If those have no number, the data may all have labels such as "#1".
        if (!sample.Exists(line => line.Text.Split(Delimiters.ToCharArray()).Any(Numbers.IsNumber)))
            sample = [.. lines.Take(LinesSampled)];

        List<Row> Trial(char delimiter) => [.. new RowSplitter(delimiter, allComments, source: null).Split(sample)];
        return Delimiters.MaxBy(delimiter => Score(Trial(delimiter), delimiter));
    }

    /// <summary>The mean share of a row's cells that are numbers, where a row of one cell counts as none.</summary>
    private static double Score(List<Row> rows, char delimiter)
    {
        static string[] NotNull(Row row) => [.. row.Cells.Where(cell => !Numbers.IsNull(cell))];
        var wide = rows.Where(row => row.Cells.Length > 1).Select(NotNull).ToList();
        if (wide.Count == 0)
            return LoneColumnScore;

        // One heading above pairs of whole numbers: the delimiter has cut a lone column at its decimal commas.
        if (delimiter == ',' && rows[0].Cells.Length == 1 && wide.TrueForAll(IsPairOfIntegers))
            return 0;

        double shares = 0;
        foreach (string[] cells in wide)
            shares += cells.Count(Numbers.IsNumber) / Math.Max(cells.Length, 1.0);
        return Math.Round(shares / rows.Count, ScoreDecimals);
    }

    // The second may end in an exponent, as in 1,5e-06.
    private static bool IsPairOfIntegers(string[] cells) =>
        cells is [var whole, var fraction]
        && whole.TrimStart('-').All(char.IsAsciiDigit)
        && fraction.Split('e', 'E')[0].TrimStart('-').All(char.IsAsciiDigit);
}
