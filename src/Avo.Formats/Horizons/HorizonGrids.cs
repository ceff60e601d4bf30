using System.Text.RegularExpressions;

namespace Avo.Formats;

/// <summary>The two text layouts of a horizon on a regular grid of the map.</summary>
internal static partial class HorizonGrids
{
    // IRAP classic: -996, rows, x step, y step; x from, x to, y from, y to; columns, rotation, its x, its y; 7 zeros.
    private const int IrapHeaderNumbers = 19;
    private const double IrapNull = 9999900;

    public static bool IsIrap(string start) => IrapStart.IsMatch(start);

    public static bool IsZmap(string start) => ZmapStart.IsMatch(start);

    /// <summary>The values run along x, row by row from the origin. The grid turns anticlockwise, in degrees.</summary>
    public static void ReadIrap(string text, RawHorizon raw)
    {
        double[] numbers = [.. TextFile.SplitAtSpaces(text).Select(word => raw.Number(word, "the grid"))];
        if (numbers.Length < IrapHeaderNumbers || numbers.Take(IrapHeaderNumbers).Any(double.IsNaN))
            throw new AvoException($"{raw.Source} starts like IRAP classic, but lacks the 19 numbers of its header.");

        var values = numbers.AsSpan(IrapHeaderNumbers);
        int columns = CheckedColumns(raw, columns: numbers[8], rows: numbers[1], values.Length);
        var step = (X: numbers[2], Y: numbers[3]);
        var origin = (X: numbers[4], Y: numbers[6]);
        var pivot = (X: numbers[10], Y: numbers[11]);
        var (sin, cos) = Math.SinCos(double.DegreesToRadians(numbers[9]));

        for (int i = 0; i < values.Length; i++)
        {
            double dx = origin.X + i % columns * step.X - pivot.X;
            double dy = origin.Y + i / columns * step.Y - pivot.Y;
            double value = values[i] >= IrapNull ? double.NaN : values[i];
            double x = pivot.X + dx * cos - dy * sin;
            double y = pivot.Y + dx * sin + dy * cos;
            raw.Points.Add(new(Inline: double.NaN, Crossline: double.NaN, x, y, value));
        }
    }

    /// <summary>
    /// Between two lines of "@", the header has: name, GRID, values to a line; field width, null, null as text,
    /// decimals, first column; rows, columns, x from, x to, y from, y to. The values run down each column from the
    /// greatest y.
    /// </summary>
    public static void ReadZmap(string text, RawHorizon raw)
    {
        string[] lines = text.Split('\n');
        static bool IsComment(string line) => line.StartsWith('!') || line.StartsWith("+ ", StringComparison.Ordinal);
        raw.Comments.AddRange(lines.Where(IsComment));
        string[] content = [.. lines.Where(line => !IsComment(line) && !string.IsNullOrWhiteSpace(line))];

        int first = Array.FindIndex(content, line => line.TrimStart().StartsWith('@'));
        int last = Array.FindIndex(content, first + 1, line => line.TrimStart().StartsWith('@'));
        var header = ReadZmapHeader(last > first ? content[first..last] : [], raw);
        string[] words = [.. content.Skip(last + 1).SelectMany(line => WordsOf(line, header.FieldWidth))];
        int columns = CheckedColumns(raw, header.Columns, header.Rows, words.Length);
        int rows = words.Length / columns;

        // As in Fortran, a number with no point has the header's number of decimals.
        bool hasPoints = words.Any(word => word.AsSpan().ContainsAny(".,eE"));
        double impliedScale = hasPoints ? 1 : Math.Pow(10, -header.Decimals);
        for (int i = 0; i < words.Length; i++)
        {
            double x = double.Lerp(header.West, header.East, (double)(i / rows) / Math.Max(columns - 1, 1));
            double y = double.Lerp(header.North, header.South, (double)(i % rows) / Math.Max(rows - 1, 1));
            double written = raw.Number(words[i], "the grid");
            double value = written * impliedScale;
            bool isNull = (float)written == (float)header.Null || (float)value == (float)header.Null;
            raw.Points.Add(new(Inline: double.NaN, Crossline: double.NaN, x, y, isNull ? double.NaN : value));
        }
    }

    private static ZmapHeader ReadZmapHeader(string[] lines, RawHorizon raw)
    {
        string[][] fields = [.. lines.Select(line => line.Split(',', StringSplitOptions.TrimEntries))];
        if (fields is not [_, [var width, var nullNumber, var nullText, var decimals, ..], { Length: >= 6 } grid, ..])
            throw new AvoException($"{raw.Source} starts like a ZMAP grid, but its header between the @ lines is cut.");

        double Field(string word) => raw.Number(word, "the header");
        return new(
            FieldWidth: Field(width),
            Null: Field(nullNumber.Length > 0 ? nullNumber : nullText),
            Decimals: decimals.Length > 0 ? Field(decimals) : 0,
            Rows: Field(grid[0]),
            Columns: Field(grid[1]),
            West: Field(grid[2]),
            East: Field(grid[3]),
            South: Field(grid[4]),
            North: Field(grid[5])
        );
    }

    [GeneratedRegex(
        @"\A\s*-996(\.0*)?\s+\d+(\.0*)?\s+\S+\s+\S+\s",
        RegexOptions.ExplicitCapture | RegexOptions.NonBacktracking
    )]
    private static partial Regex IrapStart { get; }

    [GeneratedRegex(
        @"^\s*@.*,\s*GRID\s*,",
        RegexOptions.Multiline | RegexOptions.IgnoreCase | RegexOptions.NonBacktracking
    )]
    private static partial Regex ZmapStart { get; }

    // Values that fill their fields touch, and are then cut by width.
    private static IEnumerable<string> WordsOf(string line, double width)
    {
        string[] words = TextFile.SplitAtSpaces(line);
        bool touch = width >= 1 && words.Any(word => word.Length > width);
        return touch ? line.TrimEnd().Chunk((int)width).Select(field => new string(field).Trim()) : words;
    }

    private static int CheckedColumns(RawHorizon raw, double columns, double rows, int values)
    {
        if (!(columns >= 1 && rows >= 1 && double.IsInteger(columns) && columns * rows == values))
        {
            throw new AvoException(
                $"{raw.Source} has {Counted(values, "value")}, but its header gives {columns} columns of {rows} rows. "
                    + $"Export it again."
            );
        }
        return (int)columns;
    }

    private sealed record ZmapHeader(
        double FieldWidth,
        double Null,
        double Decimals,
        double Rows,
        double Columns,
        double West,
        double East,
        double South,
        double North
    );
}
