using System.Runtime.CompilerServices;
using System.Text.RegularExpressions;

namespace Avo.Formats;

/// <summary>The character that parts a number from its fraction.</summary>
public enum DecimalMark
{
    /// <summary>Found from the file's own numbers.</summary>
    Detect,

    /// <summary>A point, as in 1,234.5.</summary>
    Point,

    /// <summary>A comma, as in 1.234,5.</summary>
    Comma,
}

/// <summary>Numbers as people and programs write them.</summary>
internal static partial class Numbers
{
    // So many digits cannot overflow a long, and a double holds every whole number up to this exactly.
    private const int MostPlainDigits = 18;
    private const ulong LargestExactInteger = 1UL << 53;

    // Bounds the buffer on the stack.
    private const int LongestNumber = 400;

    private static readonly double[] s_powersOfTen =
    [
        .. Enumerable.Range(0, MostPlainDigits + 1).Select(i => (double)(long)Math.Pow(10, i)),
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
        "#calc!",
        "#spill!",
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
    public static bool IsNull(ReadOnlySpan<char> text)
    {
        // Asterisks fill a field that was too narrow, and 1.#IND or 1.#INF is how Windows printed NaN and infinity.
        return s_nulls.Contains(text) || !text.ContainsAnyExcept('*') || text.TrimStart("+-").StartsWith("1.#");
    }

    /// <summary>Whether the text is a finite number, with either decimal mark.</summary>
    public static bool IsNumber(string text) => TryParse(text, DecimalMark.Point, out _);

    /// <summary>
    /// Reads a sign, digits and a point, and returns how many characters that took; 0 if it is not so simple.
    /// </summary>
    public static int ReadPlain(ReadOnlySpan<char> text, out double value)
    {
        bool negative = text.Length > 0 && text[0] == '-';
        int start = negative ? 1 : 0;
        ulong mantissa = 0;
        int end = AppendDigits(text, start, ref mantissa);
        int digits = end - start;

        int decimals = 0;
        if (end < text.Length && text[end] == '.')
        {
            int fractionStart = end + 1;
            end = AppendDigits(text, fractionStart, ref mantissa);
            decimals = end - fractionStart;
            digits += decimals;
        }

        // Within these limits both operands are exact, so the one division rounds correctly.
        value = 0;
        if (digits is 0 or > MostPlainDigits || mantissa > LargestExactInteger)
            return 0;
        value = (negative ? -1.0 : 1.0) * (long)mantissa / s_powersOfTen[decimals];
        return end;
    }

    /// <summary>
    /// Reads a finite number. A lone mark that could also group thousands is read as the file's mark says.
    /// </summary>
    public static bool TryParse(ReadOnlySpan<char> text, DecimalMark mark, out double value)
    {
        value = 0;
        if (text.Length is 0 or > LongestNumber)
            return false;
        if (mark != DecimalMark.Comma && ReadPlain(text, out value) == text.Length)
            return true;
        if (text.ContainsAnyInRange('０', '９'))
            return TryParse(string.Concat(text.ToString().Select(Narrow)), mark, out value);
        if (!text.ContainsAnyInRange('0', '9'))
            return false;

        var shown = MarkOf(text);
        if (shown != DecimalMark.Detect)
            mark = shown;
        Span<char> buffer = stackalloc char[text.Length];
        int length = Normalize(text, mark == DecimalMark.Comma ? ',' : '.', buffer);

        bool hadGroupMarks = length < text.Length;
        if (hadGroupMarks && !GroupedInThrees.IsMatch(text))
            return false;
        return double.TryParse(buffer[..length], NumberStyles.Float, CultureInfo.InvariantCulture, out value)
            && double.IsFinite(value);
    }

    /// <summary>The decimal mark that a number shows beyond doubt; Detect if it shows none.</summary>
    public static DecimalMark MarkOf(ReadOnlySpan<char> text)
    {
        int last = text.LastIndexOfAny('.', ',');
        if (last < 0 || IsAmbiguous(text))
            return DecimalMark.Detect;

        // The last mark is the decimal one, unless it is repeated, as in 1,234,567.
        bool groupsThousands = text.IndexOf(text[last]) != last;
        if (groupsThousands)
            return text[last] == ',' ? DecimalMark.Point : DecimalMark.Comma;
        return text[last] == '.' ? DecimalMark.Point : DecimalMark.Comma;
    }

    /// <summary>Whether it is like 1,234: a fraction or a thousand.</summary>
    public static bool IsAmbiguous(ReadOnlySpan<char> text)
    {
        // From "1,234" to "-123,456".
        if (text.Length is < 5 or > 8 || MarkBeforeThreeDigits(text) is not ('.' or ','))
            return false;

        var whole = text[0] is '-' or '+' or '−' or '–' ? text[1..^4] : text[..^4];
        bool areDigits = !whole.ContainsAnyExceptInRange('0', '9') && !text[^3..].ContainsAnyExceptInRange('0', '9');
        return areDigits && whole is [not '0', ..] && whole.Length <= 3;
    }

    /// <summary>The point or comma of an ambiguous number.</summary>
    public static char MarkBeforeThreeDigits(ReadOnlySpan<char> text) => text[^4];

    /// <summary>The shortest text that reads back as the same number; empty for NaN and infinity.</summary>
    public static string Write(double value)
    {
        // Adding zero turns −0 into 0.
        return double.IsFinite(value) ? (value + 0.0).ToString("R", CultureInfo.InvariantCulture) : "";
    }

    /// <summary>Appends the digits from a place in a text to a whole number, and returns where they end.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int AppendDigits(ReadOnlySpan<char> text, int start, ref ulong number)
    {
        int end = start;
        while (end < text.Length)
        {
            uint digit = (uint)(text[end] - '0');
            if (digit > 9)
                break;
            number = number * 10 + digit;
            end++;
        }
        return end;
    }

    /// <summary>Copies a number as .NET reads it, with no marks between its thousands. Returns its length.</summary>
    private static int Normalize(ReadOnlySpan<char> text, char decimalMark, Span<char> destination)
    {
        int length = 0;
        foreach (char c in text)
        {
            if (c != decimalMark && CanGroupThousands(c))
                continue;

            destination[length] = c switch
            {
                ',' => '.',
                '−' or '–' => '-',
                'D' or 'd' => 'E', // Fortran's exponent.
                _ => c,
            };
            length++;
        }
        return length;
    }

    // East Asian keyboards type full-width forms of the ASCII characters.
    private static char Narrow(char c) => c is >= '！' and <= '～' ? (char)(c - '！' + '!') : c;

    // The three escapes are the no-break, narrow no-break and thin spaces.
    private static bool CanGroupThousands(char c) =>
        c is ',' or '.' or ' ' or '\u00A0' or '\u202F' or '\u2009' or '\'' or '’';

    [GeneratedRegex(
        @"^[-+−–]?[1-9][0-9]{0,2}(?:[.,'’\s][0-9]{3})+(?:[.,][0-9]*)?$",
        RegexOptions.None,
        matchTimeoutMilliseconds: 1000
    )]
    private static partial Regex GroupedInThrees { get; }
}
