using System.Text.RegularExpressions;
using Avo.Core.Signal;

namespace Avo.Formats;

/// <summary>What the words of a heading, a description or a comment say of a depth or a time.</summary>
internal static partial class WellWords
{
    /// <summary>The options of the patterns for such words. None backtracks, so a long line is safe.</summary>
    public const RegexOptions Plain =
        RegexOptions.IgnoreCase
        | RegexOptions.CultureInvariant
        | RegexOptions.NonBacktracking
        | RegexOptions.ExplicitCapture;

    public const int TimeoutMilliseconds = 5000;

    /// <summary>The words of a text in lower case, parted at punctuation and humps: "mTVD_ss" is m, tvd, ss.</summary>
    public static string[] Of(string text)
    {
        string parted = GluedUnit.Replace(Hump.Replace(text, "${end} ${start}"), "${unit} ${rest}");
        return [.. NotWord.Split(parted).Select(Table.Key).Where(word => word.Length > 0)];
    }

    /// <summary>The kind of depth that a short text names; null if it names none.</summary>
    public static DepthKind? KindIn(string text)
    {
        string words = string.Join(' ', Of(text));
        if (Measured.IsMatch(words))
            return DepthKind.Measured;
        if (Elevation.IsMatch(words))
            return DepthKind.Elevation;
        if (Subsea.IsMatch(words))
            return DepthKind.Subsea;
        return Vertical.IsMatch(words) ? DepthKind.Vertical : null;
    }

    /// <summary>Whether a text speaks of one-way time; null if of both one-way and two-way, or of neither.</summary>
    public static bool? IsOneWayIn(string text)
    {
        string words = string.Join(' ', Of(text));
        bool oneWay = OneWay.IsMatch(words);
        return oneWay == TwoWay.IsMatch(words) ? null : oneWay;
    }

    /// <summary>The unit that a word spells. "in" is too common a word to be taken for inches.</summary>
    public static Unit? UnitOf(string word, Dimension dimension) => word == "in" ? null : dimension.Find(word);

    [GeneratedRegex(@"(?<end>\p{Ll})(?<start>\p{Lu})", RegexOptions.ExplicitCapture, TimeoutMilliseconds)]
    private static partial Regex Hump { get; }

    [GeneratedRegex(@"\b(?<unit>m|ft)(?<rest>md|tvd|tvdss|ss|r?kb|b?rt|bdf|bsl|msl)\b", Plain, TimeoutMilliseconds)]
    private static partial Regex GluedUnit { get; }

    [GeneratedRegex(@"[^\p{L}\p{N}°]+", RegexOptions.None, TimeoutMilliseconds)]
    private static partial Regex NotWord { get; }

    [GeneratedRegex(
        @"\b(md(r?kb|b?rt)?|depthmd|ahd|meas(ured)? ?depths?|along (the )?hole)\b",
        Plain,
        TimeoutMilliseconds
    )]
    private static partial Regex Measured { get; }

    [GeneratedRegex(@"^(z )?elev(ations?)?\b|\b(are|is|as) elevations?\b", Plain, TimeoutMilliseconds)]
    private static partial Regex Elevation { get; }

    [GeneratedRegex(
        @"\b((tvd|depth|z)?(ss|[mb]sl|bmsl|srd)|sstvd|sub ?sea|(below|from|under|to) (mean )?sea ?level)\b",
        Plain,
        TimeoutMilliseconds
    )]
    private static partial Regex Subsea { get; }

    [GeneratedRegex(
        @"\b(tvd(b?r?kb|b?rt|df)?|(true ?)?vert(ical)? ?depths?|are vertical)\b",
        Plain,
        TimeoutMilliseconds
    )]
    private static partial Regex Vertical { get; }

    [GeneratedRegex(@"\b(owtt?|(one|1) ?way)(\b|t)", Plain, TimeoutMilliseconds)]
    private static partial Regex OneWay { get; }

    [GeneratedRegex(@"\b(twtt?|(two|2) ?way)(\b|t)", Plain, TimeoutMilliseconds)]
    private static partial Regex TwoWay { get; }
}
