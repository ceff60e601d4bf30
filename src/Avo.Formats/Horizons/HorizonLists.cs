using System.Text.RegularExpressions;
using Avo.Core.Signal;

namespace Avo.Formats;

/// <summary>The two layouts that list picks as inline, crossline, x, y and value, but are no tables.</summary>
internal static partial class HorizonLists
{
    private const int NumbersInPick = 5;

    public static bool IsCharisma(string start) => CharismaPick.IsMatch(start);

    public static bool IsOpenWorks(string start) =>
        start.Contains("@File_Version", StringComparison.Ordinal)
        || start.Contains("#File_Version_", StringComparison.Ordinal);

    /// <summary>Each line is "INLINE : 1501 XLINE : 4199 x y value".</summary>
    public static void ReadCharisma(string text, RawHorizon raw)
    {
        var lines = new LineReader(text, raw.Source);
        while (lines.MoveNext())
        {
            string line = lines.Line.ToString();
            if (CharismaPick.IsMatch(line))
                AddPick(raw, CharismaLabel.Replace(line, " "), lines.Number);
            else
                AddOtherLine(raw, line, lines.Number);
        }
    }

    /// <summary>A header of "@" lines and "#Key____-> value" lines, then the picks, and last "EOB".</summary>
    public static void ReadOpenWorks(string text, RawHorizon raw)
    {
        var lines = new LineReader(text, raw.Source);
        while (lines.MoveNext())
        {
            string line = lines.Line.Trim().ToString();
            if (line.StartsWith('#') && line.Split("->", 2) is [var key, var value])
                ApplyOpenWorksField(raw, Table.Key(key), value.Trim());
            else if (line.Length > 0 && (char.IsDigit(line[0]) || line[0] == '-'))
                AddPick(raw, line, lines.Number);
            else if (line != "EOB" && !line.StartsWith('@') && !line.StartsWith('#'))
                AddOtherLine(raw, line, lines.Number);
        }

        int outside = raw.Points.Count(point => point.Value < raw.Extremes.Least || point.Value > raw.Extremes.Most);
        if (outside > 0)
            raw.Notes.Add($"The header's least and greatest values leave out {Counted(outside, "pick")}.");
    }

    [GeneratedRegex(
        @"^\W*INLINE\W+\d\S*\s+XLINE\W+\d",
        RegexOptions.Multiline | RegexOptions.IgnoreCase | RegexOptions.NonBacktracking
    )]
    private static partial Regex CharismaPick { get; }

    [GeneratedRegex(
        @"(INLINE|XLINE)\s*[:-]?",
        RegexOptions.IgnoreCase | RegexOptions.ExplicitCapture | RegexOptions.NonBacktracking
    )]
    private static partial Regex CharismaLabel { get; }

    private static void ApplyOpenWorksField(RawHorizon raw, string key, string value)
    {
        switch (key)
        {
            case "horizonname" when raw.Points.Count > 0:
                throw new AvoException($"{raw.Source} holds more than one horizon. Export each to a file of its own.");
            case "horizonname":
                raw.Name = value;
                break;
            case "horizondatadomain":
                raw.Domain = Table.Key(value) == "depth" ? HorizonDomain.Depth : HorizonDomain.Time;
                break;
            case "horizonextremesare" when TextFile.SplitAtSpaces(value) is [var least, var most]:
                raw.Extremes = (Math.Floor(raw.Number(least, key)), Math.Ceiling(raw.Number(most, key)));
                break;
            case "exportzunit":
                raw.Unit = value;
                break;
            case "exportxyunit":
                raw.MapUnit = Dimension.Length.Find(value);
                break;
        }
    }

    private static void AddPick(RawHorizon raw, string line, int lineNumber)
    {
        string where = Invariant($"line {lineNumber}");
        double[] numbers = [.. TextFile.SplitAtSpaces(line).Select(word => raw.Number(word, where))];
        if (numbers is not [var inline, var crossline, var x, var y, var value])
        {
            throw new AvoException(
                $"{raw.Source}, {where} has {Counted(numbers.Length, "number")}, but a pick has {NumbersInPick}: "
                    + $"inline, crossline, x, y and its time or depth."
            );
        }
        raw.Points.Add(new(inline, crossline, x, y, value));
    }

    // Words above the picks may say what they are. Among the picks, a line with digits is a pick that is damaged.
    private static void AddOtherLine(RawHorizon raw, string line, int lineNumber)
    {
        bool isComment = line.TrimStart().StartsWith('#') || line.TrimStart().StartsWith('!');
        if (raw.Points.Count > 0 && !isComment && line.Any(char.IsDigit))
            throw new AvoException($"{raw.Source}, line {lineNumber}: {Quoted(line)} is not a pick like those above.");
        raw.Comments.Add(line);
    }
}
