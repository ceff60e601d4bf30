using System.Text.RegularExpressions;

namespace Avo.Formats;

/// <summary>The character that parts a number from its fraction.</summary>
public enum DecimalMark
{
    /// <summary>Found from the file's own numbers.</summary>
    Detect,

    /// <summary>1,234.5</summary>
    Point,

    /// <summary>1.234,5</summary>
    Comma,
}

/// <summary>Numbers as people and programs write them.</summary>
internal static partial class Numbers
{
    private static readonly double[] s_powersOfTen =
    [
        .. Enumerable.Range(0, 19).Select(i => (double)(long)Math.Pow(10, i)),
    ];

    private static readonly HashSet<string>.AlternateLookup<ReadOnlySpan<char>> s_nulls = new HashSet<string>(
        StringComparer.OrdinalIgnoreCase
    )
    {
        "",
        "-",
        "--",
        "–",
        "—",
        "?",
        "nan",
        "-nan",
        "+nan",
        "na",
        "n/a",
        "n.a.",
        "#n/a",
        "<na>",
        "#value!",
        "#div/0!",
        "#num!",
        "#ref!",
        "#name?",
        "#null!",
        "#nv",
        "null",
        "(null)",
        "\\n",
        "none",
        "nil",
        "missing",
        "inf",
        "-inf",
        "+inf",
        "infinity",
        "-infinity",
        "ind",
        "-nan(ind)",
        "nan(ind)",
    }.GetAlternateLookup<ReadOnlySpan<char>>();

    /// <summary>Whether the text is one of the usual ways to say "no value".</summary>
    public static bool IsNull(ReadOnlySpan<char> text) =>
        s_nulls.Contains(text) || !text.ContainsAnyExcept('*') || text.TrimStart("+-").StartsWith("1.#");

    /// <summary>Reads a sign, digits and a point, and returns how many characters that took; 0 if it is not so simple.</summary>
    public static int ReadPlain(ReadOnlySpan<char> text, out double value)
    {
        int i = text.Length > 0 && text[0] == '-' ? 1 : 0,
            start = i,
            decimals = 0;
        ulong mantissa = 0;
        for (uint digit; i < text.Length && (digit = (uint)(text[i] - '0')) <= 9; i++)
            mantissa = mantissa * 10 + digit;
        int digits = i - start;
        if (i < text.Length && text[i] == '.')
        {
            start = ++i;
            for (uint digit; i < text.Length && (digit = (uint)(text[i] - '0')) <= 9; i++)
                mantissa = mantissa * 10 + digit;
            digits += decimals = i - start;
        }
        value = 0;
        // Within these limits both operands are exact, so the one division rounds correctly.
        if (digits is 0 or > 18 || mantissa > 1UL << 53)
            return 0;
        value = (text[0] == '-' ? -1.0 : 1.0) * (long)mantissa / s_powersOfTen[decimals];
        return i;
    }

    /// <summary>Reads a finite number. A lone mark that could also group thousands is read as the file's mark says.</summary>
    public static bool TryParse(ReadOnlySpan<char> text, DecimalMark mark, out double value)
    {
        value = 0;
        if (text.Length is 0 or > 400)
            return false;
        if (mark != DecimalMark.Comma && ReadPlain(text, out value) == text.Length)
            return true;
        if (!text.ContainsAnyInRange('0', '9'))
            return false;

        mark = MarkOf(text) is var own and not DecimalMark.Detect ? own : mark;
        char point = mark == DecimalMark.Comma ? ',' : '.';
        Span<char> plain = stackalloc char[text.Length];
        int length = 0;
        bool grouped = false;
        foreach (char c in text)
        {
            if (c != point && c is ',' or '.' or ' ' or '\u00A0' or '\u202F' or '\u2009' or '\'' or '’')
                grouped = true;
            else
                plain[length++] =
                    c == point
                        ? '.'
                        : c switch
                        {
                            '−' or '–' => '-',
                            'D' or 'd' => 'E',
                            _ => c,
                        };
        }
        return (!grouped || Grouped.IsMatch(text))
            && double.TryParse(plain[..length], NumberStyles.Float, CultureInfo.InvariantCulture, out value)
            && double.IsFinite(value);
    }

    /// <summary>The decimal mark that a number shows beyond doubt; Detect if it shows none.</summary>
    public static DecimalMark MarkOf(ReadOnlySpan<char> text)
    {
        int last = text.LastIndexOfAny('.', ',');
        if (last < 0 || IsAmbiguous(text))
            return DecimalMark.Detect;
        bool repeated = text.IndexOf(text[last]) != last;
        return text[last] == '.' != repeated ? DecimalMark.Point : DecimalMark.Comma;
    }

    /// <summary>Whether it is like 1,234: a fraction or a thousand.</summary>
    public static bool IsAmbiguous(ReadOnlySpan<char> text) =>
        text.Length is >= 5 and <= 8 && text[^4] is '.' or ',' && Ambiguous.IsMatch(text);

    /// <summary>The shortest text that reads back as the same number; empty for NaN.</summary>
    public static string Write(double value) =>
        double.IsFinite(value) ? (value + 0.0).ToString("R", CultureInfo.InvariantCulture) : "";

    [GeneratedRegex(@"^[-+−–]?[1-9][0-9]{0,2}[.,][0-9]{3}$", RegexOptions.None, 1000)]
    private static partial Regex Ambiguous { get; }

    [GeneratedRegex(@"^[-+−–]?[1-9][0-9]{0,2}(?:[.,'’\s][0-9]{3})+(?:[.,][0-9]*)?$", RegexOptions.None, 1000)]
    private static partial Regex Grouped { get; }
}
