using System.Buffers;
using System.Text;

namespace Avo.Formats;

/// <summary>
/// A list of tops in which spaces part the columns and also the words of a name, as OpendTect's markers are written:
/// "1025.4 Top Upper Sand". The numbers show where a name starts and ends.
/// </summary>
internal static class MarkerList
{
    // A longer file is no list of tops.
    private const int MostBytes = 10_000_000;

    // A whole number below this, just after a name, is part of it: "Sand 2".
    private const int LargestNumberInName = 100;

    // Delimiters, quotes and the sections of a LAS file.
    private static readonly SearchValues<char> s_marksOfTable = SearchValues.Create("\t,;|\"~");

    /// <summary>The table in a file of tops, whether it is such a list or any other table.</summary>
    public static Table Read(string path, TableOptions options)
    {
        byte[] bytes = TextFile.ReadBytes(path);
        if (bytes.Length > MostBytes || Spreadsheet.Recognises(bytes))
            return Table.Parse(bytes, path, options);

        string[] lines = TextFile.Decode(bytes, path, []).Split('\n');
        return Table.Parse(WithTabs(lines) is { } text ? Encoding.UTF8.GetBytes(text) : bytes, path, options);
    }

    // Null if the lines are not such a list.
    private static string? WithTabs(string[] lines)
    {
        static bool IsComment(string line) => line.TrimStart() is ['#' or '%', ..] or ['/', '/', ..];
        string[][] words = [.. lines.Select(line => IsComment(line) ? [] : TextFile.SplitAtSpaces(line))];
        string[][] rows = Array.FindAll(words, row => row.Any(Numbers.IsNumber));
        bool IsDelimited(string line) => !IsComment(line) && line.Trim().AsSpan().ContainsAny(s_marksOfTable);
        if (rows.Length == 0 || lines.Any(IsDelimited))
            return null;

        var (before, after) = CellsAroundName(rows);
        int width = before + after + 1;
        if (before + after == 0 || rows.Any(row => row.Length < width) || rows.All(row => row.Length == width))
            return null;

        // A heading that has a word for each word of the rows shows that those are columns, and not one name.
        int firstRow = Array.IndexOf(words, rows[0]);
        int heading = Array.FindLastIndex(words[..firstRow], row => row.Length > 0);
        string[] names = heading < 0 ? [] : RowSplitter.Headings(lines[heading], width);
        if (names.Length != width && rows.All(row => row.Length == names.Length))
            return null;

        string Line(string[] row, int i)
        {
            if (i == heading && names.Length == width)
                return string.Join('\t', names);
            if (i < firstRow || row.Length == 0)
                return row.Length == 0 ? lines[i] : $"# {lines[i]}";
            if (!row.Any(Numbers.IsNumber))
                return lines[i];
            string name = string.Join(' ', row[before..^after]);
            return string.Join('\t', [.. row[..before], $"\"{name}\"", .. row[^after..]]);
        }

        return string.Join('\n', words.Select(Line));
    }

    // How many cells stand before the name in every row, and how many after it.
    private static (int Before, int After) CellsAroundName(string[][] rows)
    {
        static bool IsValue(string word) => Numbers.IsNumber(word) || Numbers.IsNull(word);
        static bool IsPartOfName(string word) =>
            int.TryParse(word, NumberStyles.None, CultureInfo.InvariantCulture, out int n) && n < LargestNumberInName;

        int before = rows.Min(row => row.TakeWhile(IsValue).Count());
        int after = rows.Min(row => Enumerable.Reverse(row).TakeWhile(IsValue).Count());
        while (after > 0 && rows.All(row => IsPartOfName(row[^after])))
            after--;

        // A list of several wells has the well, the depth and then the name.
        bool startsWithWell = before + after == 0 && rows.All(row => row.Length > 2 && Numbers.IsNumber(row[1]));
        return startsWithWell ? (2, 0) : (before, after);
    }
}
