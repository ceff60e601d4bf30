using System.Text.RegularExpressions;

namespace Avo.Formats;

/// <summary>
/// Velocity cards, as a table. A card HANDVEL, VFUNC or SPNT names a CDP, or an inline and a crossline; the lines after
/// it, bare or starting with VELF, hold pairs of time and velocity. Seismic Unix has lists cdp=, tnmo= and vnmo=.
/// </summary>
internal sealed partial class VelocityCards(string source)
{
    private readonly List<Row> _rows = [];

    public static bool Recognises(string start) =>
        PlaceCard.IsMatch(start) || start.Contains("tnmo=", StringComparison.Ordinal);

    public static Table Parse(string text, string source)
    {
        var cards = new VelocityCards(source);
        string[] lines = text.Split('\n');
        if (PlaceCard.IsMatch(text))
            cards.ReadCards(lines);
        else
            cards.ReadLists(lines);

        Column Of(string name, Func<Row, double> part) => new(name, [.. cards._rows.Select(part)]);
        Column[] columns =
        [
            Of("inline", r => r.Inline),
            Of("crossline", r => r.Crossline),
            Of("time", r => r.Time),
            Of("velocity", r => r.Velocity),
        ];
        return new(source, columns) { Lines = [.. cards._rows.Select(row => row.Line)] };
    }

    [GeneratedRegex(
        @"^[ \t]*(HANDVEL|VFUNC|SPNT)[ \t]+\d",
        RegexOptions.Multiline | RegexOptions.IgnoreCase | RegexOptions.ExplicitCapture | RegexOptions.NonBacktracking
    )]
    private static partial Regex PlaceCard { get; }

    private void ReadCards(string[] lines)
    {
        double[]? place = null;
        foreach (var (index, line) in lines.Index())
        {
            string[] words = TextFile.SplitAtSpaces(line);
            bool isVelf = words is [var card, ..] && card.Equals("VELF", StringComparison.OrdinalIgnoreCase);
            if (PlaceCard.IsMatch(line))
                place = NumbersOf(words[1..], index + 1);
            else if (place is not null && (isVelf || (words.Length > 0 && Numbers.IsNumber(words[0]))))
                AddPairs(place, NumbersOf(isVelf ? words[1..] : words, index + 1), isVelf, index + 1);
        }
    }

    private void AddPairs(double[] place, double[] numbers, bool isVelf, int line)
    {
        // A VELF card may repeat the number of its place before the pairs.
        if (isVelf && numbers.Length % 2 == 1 && numbers[0] == place[0])
            numbers = numbers[1..];
        if (numbers.Length % 2 == 1)
            throw new AvoException($"{source}, line {line}: {numbers.Length} numbers are not times with velocities.");

        // With two numbers a card names a bin. With more, those after the first are coordinates.
        var (inline, crossline) = place is [var first, var second] ? (first, second) : (0, place[0]);
        for (int i = 0; i < numbers.Length; i += 2)
            _rows.Add(new(line, inline, crossline, numbers[i], numbers[i + 1]));
    }

    private void ReadLists(string[] lines)
    {
        var cdpLists = ListsNamed("cdp", lines);
        var timeLists = ListsNamed("tnmo", lines);
        var velocityLists = ListsNamed("vnmo", lines);
        double[] cdps = cdpLists is [] ? [0] : [.. cdpLists.SelectMany(list => list.Values)];
        if (timeLists.Count != cdps.Length || velocityLists.Count != cdps.Length)
            throw new AvoException($"{source} needs one tnmo= and one vnmo= for each number of cdp=.");

        foreach (var (cdp, times, velocities) in cdps.Zip(timeLists, velocityLists))
        {
            if (times.Values.Length != velocities.Values.Length)
                throw new AvoException($"{source}, line {times.Line}: tnmo= and vnmo= differ in length.");
            foreach (var (time, velocity) in times.Values.Zip(velocities.Values))
                _rows.Add(new(times.Line, Inline: 0, cdp, time, velocity));
        }
    }

    private List<NumberList> ListsNamed(string name, string[] lines)
    {
        List<NumberList> lists = [];
        foreach (var (index, line) in lines.Index())
        {
            foreach (string word in TextFile.SplitAtSpaces(line.Split('#')[0]))
            {
                if (word.Split('=', 2) is not [var key, var values] || key != name)
                    continue;
                string[] words = values.Split(',', StringSplitOptions.RemoveEmptyEntries);
                lists.Add(new(index + 1, NumbersOf(words, index + 1)));
            }
        }
        return lists;
    }

    private double[] NumbersOf(string[] words, int line) =>
        Array.ConvertAll(words, word =>
            Numbers.TryParse(word, DecimalMark.Point, out double value)
                ? value
                : throw new AvoException($"{source}, line {line}: {Quoted(word)} is not a number.")
        );

    private readonly record struct NumberList(int Line, double[] Values);

    private readonly record struct Row(int Line, double Inline, double Crossline, double Time, double Velocity);
}
