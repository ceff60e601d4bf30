using System.Runtime.CompilerServices;
using System.Text.RegularExpressions;

namespace Avo.Formats;

/// <summary>Cuts the lines of a LAS data section into values, and gathers them in one list.</summary>
internal sealed partial class LasValues(LasLayout layout)
{
    private readonly List<int> _linesWithLostValues = [];
    private bool _sawDecimalComma;
    private bool _sawTouchingValues;

    /// <summary>Every value in the file's order, with NaN for what is not a number.</summary>
    public List<double> All { get; } = [];

    /// <summary>The values that are text, by their place in <see cref="All"/>.</summary>
    public Dictionary<int, string> Words { get; } = [];

    /// <summary>The character that parts the values of a line; null if spaces or tabs do.</summary>
    public char? DelimiterOf(ReadOnlySpan<char> line)
    {
        if (line.Contains(';') && line.Count(';') >= layout.Curves - 1)
            return ';';
        if (layout.Delimiter is { } stated && line.Contains(stated))
            return stated;
        return CommasPartValues(line) ? ',' : null;
    }

    /// <summary>Reads a line whose values are parted by spaces or tabs.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void ReadSpaced(ReadOnlySpan<char> line, int lineNumber)
    {
        while (true)
        {
            int start = 0;
            while (start < line.Length && line[start] is ' ' or '\t')
                start++;
            line = line[start..];
            if (line.IsEmpty)
                return;

            int length = Numbers.ReadPlain(line, out double value);
            if (length > 0 && (length == line.Length || line[length] is ' ' or '\t'))
                All.Add(value);
            else
                length = ReadOddToken(line, lineNumber);
            line = line[length..];
        }
    }

    /// <summary>Reads a line whose values are parted by a delimiter, which may also stand within quotes.</summary>
    public void ReadDelimited(ReadOnlySpan<char> line, char delimiter)
    {
        for (int count = 1; ; count++)
        {
            line = line.TrimStart(' ');
            int closingQuote = line.StartsWith('"') ? line[1..].IndexOf('"') + 1 : 0;
            int end = closingQuote + LengthBefore(line[closingQuote..], [delimiter]);
            Add(line[..end].Trim().Trim('"'));
            if (end == line.Length)
                return;

            // A delimiter that ends a full or wrapped row does not start an empty value.
            line = line[(end + 1)..];
            if (line.IsWhiteSpace() && (count == layout.Curves || layout.Wrapped))
                return;
        }
    }

    /// <summary>What had to be assumed in the lines read so far.</summary>
    public IEnumerable<string> Notes()
    {
        if (_sawDecimalComma)
            yield return "Some numbers have a decimal comma.";
        if (!_sawTouchingValues)
            yield break;

        string note = "Some values touch their neighbours, and were parted at the minus sign.";
        if (_linesWithLostValues.Count > 0)
            note += $" Where there is none they were read as nulls: {TextFile.Lines(_linesWithLostValues.Distinct())}.";
        yield return note;
    }

    private static int LengthBefore(ReadOnlySpan<char> text, ReadOnlySpan<char> ends)
    {
        int end = text.IndexOfAny(ends);
        return end < 0 ? text.Length : end;
    }

    // Commas part the values unless they can be decimal marks: between digits, in numbers that have no points.
    private bool CommasPartValues(ReadOnlySpan<char> line)
    {
        int commas = line.Count(',');
        if (commas == 0)
            return false;
        if (line.Contains(", ", StringComparison.Ordinal))
            return true;

        bool nothingElseParts = !line.ContainsAny(' ', '\t') && layout.Curves != 1;
        bool moreWordsThanCommas = TextFile.SplitAtSpaces(line.ToString()).Length > commas;
        return nothingElseParts || (!moreWordsThanCommas && line.Contains('.'));
    }

    /// <summary>Reads what starts a line and is not a plain number. Returns how many characters that took.</summary>
    private int ReadOddToken(ReadOnlySpan<char> line, int lineNumber)
    {
        // A # starts a comment, unless it is a null such as #N/A.
        if (line[0] == '#' && !Numbers.IsNull(line[..LengthBefore(line, " \t")]))
            return line.Length;

        int quotedLength = line[0] is '"' or '\'' ? line[1..].IndexOf(line[0]) : -1;
        if (quotedLength >= 0)
        {
            Add(line.Slice(1, quotedLength));
            return quotedLength + 2;
        }

        // A no-break space parts values too, and is passed over.
        var token = line[..LengthBefore(line, " \t\u00A0")];
        if (token.IsEmpty)
            return 1;

        if (token.Count('.') >= 2 && TouchingNumbers.IsMatch(token))
            AddTouching(token, lineNumber);
        else
            Add(token);
        return token.Length;
    }

    // Fixed-width values that touch. A minus sign shows where they part; without one, both are lost.
    private void AddTouching(ReadOnlySpan<char> token, int lineNumber)
    {
        _sawTouchingValues = true;
        foreach (var range in UpToNextMinus.EnumerateMatches(token))
        {
            var part = token.Slice(range.Index, range.Length);
            int points = part.Count('.');
            if (points < 2)
            {
                Add(part);
            }
            else
            {
                All.AddRange(Enumerable.Repeat(double.NaN, points));
                _linesWithLostValues.Add(lineNumber);
            }
        }
    }

    private void Add(ReadOnlySpan<char> token)
    {
        bool decimalComma = token.Contains(',') && !token.Contains('.');
        if (Numbers.TryParse(token, decimalComma ? DecimalMark.Comma : DecimalMark.Point, out double value))
        {
            _sawDecimalComma |= decimalComma;
            All.Add(value);
            return;
        }

        if (!Numbers.IsNull(token) && !token.SequenceEqual(layout.NullText))
            Words[All.Count] = token.ToString();
        All.Add(double.NaN);
    }

    // Two or more numbers with nothing between them, as in 12.5-999.25.
    [GeneratedRegex(
        @"^-?[0-9]*\.[0-9]+(?:[eE][-+]?[0-9]+)?(?:-?[0-9]*\.[0-9]+(?:[eE][-+]?[0-9]+)?)+$",
        RegexOptions.NonBacktracking,
        matchTimeoutMilliseconds: 5000
    )]
    private static partial Regex TouchingNumbers { get; }

    // Digits and points up to the next minus sign that is not an exponent's.
    [GeneratedRegex(@"-?(?:[0-9.]|[eE][-+]?)+", RegexOptions.NonBacktracking, matchTimeoutMilliseconds: 5000)]
    private static partial Regex UpToNextMinus { get; }
}
