using System.Text.RegularExpressions;
using RegexMatch = System.Text.RegularExpressions.Match;

namespace Avo.Formats;

/// <summary>A text header's word on where a field is.</summary>
/// <param name="Field">The field at those bytes.</param>
/// <param name="IsExplicit">Whether the line speaks of bytes. If not, its numbers may be a range of lines.</param>
internal sealed record StatedField(HeaderField Field, bool IsExplicit);

/// <summary>
/// Finds the bytes of inline, crossline and bin coordinates in the free text of a header, as in "INLINE BYTES 9-12",
/// "bytes 21-24: xline" or "ILINE 189 Integer - 4 byte".
/// </summary>
internal static partial class TextPositions
{
    private const RegexOptions Options =
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant | RegexOptions.ExplicitCapture;

    // Lines have 80 characters, so no match can take long.
    private const int NoTimeout = -1;

    /// <summary>Every statement in the first text header, the explicit ones first.</summary>
    public static List<StatedField> Read(string text)
    {
        var lines = text.Split('\n').Take(Segy.TextLines).Select(line => CardNumber().Replace(line, ""));
        return [.. lines.SelectMany(InLine).OrderByDescending(stated => stated.IsExplicit)];
    }

    private static IEnumerable<StatedField> InLine(string line)
    {
        var labels = Label().Matches(line);
        if (labels.Count == 0)
            yield break;

        bool isExplicit = WordOfBytes().IsMatch(line);
        bool numbersLead = Range().IsMatch(SizeWord().Replace(line[..labels[0].Index], ""));
        for (int i = 0; i < labels.Count; i++)
        {
            int endOfLast = i == 0 ? 0 : labels[i - 1].Index + labels[i - 1].Length;
            int startOfNext = i + 1 < labels.Count ? labels[i + 1].Index : line.Length;
            string words = numbersLead
                ? line[endOfLast..labels[i].Index]
                : line[(labels[i].Index + labels[i].Length)..startOfNext];
            if (FieldOf(labels[i]) is { } standard && Placed(standard, words) is { FitsHeader: true } field)
                yield return new(field, isExplicit);
        }
    }

    private static HeaderField? FieldOf(RegexMatch label)
    {
        if (label.Groups["inline"].Success)
            return HeaderField.Inline;
        if (label.Groups["crossline"].Success)
            return HeaderField.Crossline;
        if (label.Groups["x"].Success)
            return HeaderField.CdpX;
        return label.Groups["y"].Success ? HeaderField.CdpY : null;
    }

    private static HeaderField? Placed(HeaderField standard, string words)
    {
        var sizeWord = SizeWord().Match(words);
        string rest = SizeWord().Replace(words, "");
        var afterByte = Range().Match(rest, WordOfBytes().Match(rest).Index);
        var range = afterByte.Success ? afterByte : Range().Match(rest);
        if (!range.Success)
            return null;

        int first = int.Parse(range.Groups["first"].ValueSpan, CultureInfo.InvariantCulture);
        var field = standard with { Position = first, Size = sizeWord.Groups["two"].Success ? 2 : 4 };
        if (!range.Groups["last"].Success)
            return field;

        // Some writers give the byte after the field as its end.
        return (int.Parse(range.Groups["last"].ValueSpan, CultureInfo.InvariantCulture) - first) switch
        {
            1 or 2 => field with { Size = 2 },
            3 or 4 => field with { Size = 4 },
            _ => null,
        };
    }

    [GeneratedRegex(@"^C ?[0-9]{1,2}", Options, NoTimeout)]
    private static partial Regex CardNumber();

    // The names of other fields are matched too, as they end the words that belong to ours.
    [GeneratedRegex(
        @"\b((?<crossline>(cross|x)[-_ ]?lines?|xln?)|(?<inline>(in|i|sub)[-_ ]?lines?|il|inl)"
            + @"|(source|shot|src|receiver|rec|group)([-_ ]?[xy])?"
            + @"|((cdp|cmp|bin|utm)[-_ ]?)*((?<x>x|easting)|(?<y>y|northing))"
            + @"|cdp|cmp|offset|angle|scalar)(?![a-z])",
        Options,
        NoTimeout
    )]
    private static partial Regex Label();

    [GeneratedRegex(@"\b(bytes?|position|pos|location|loc)(?![a-z])", Options, NoTimeout)]
    private static partial Regex WordOfBytes();

    [GeneratedRegex(
        @"(?<![0-9-])\b((?<two>2)|4)[- ]?bytes?\b(?!\W*[0-9])"
            + @"|\b((?<two>i\*?2|2i|int16|16[- ]?bit)|i\*?4|4i|int32|32[- ]?bit)\b",
        Options,
        NoTimeout
    )]
    private static partial Regex SizeWord();

    [GeneratedRegex(
        @"(?<![0-9.*])(?<first>[0-9]{1,3})(\s*(-|to)\s*(?<last>[0-9]{1,9}))?(?![0-9d]|\.[0-9])",
        Options,
        NoTimeout
    )]
    private static partial Regex Range();
}
