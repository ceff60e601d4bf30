using System.Text.RegularExpressions;
using Avo.Core.Signal;
using static Avo.Formats.WellWords;

namespace Avo.Formats;

/// <summary>What the titles and comments of a table say of its depths and times, where they agree.</summary>
internal sealed partial class WellComments(Table table)
{
    // A header is at the top of its file, and its lines are short.
    private const int MostLines = 300;
    private const int LongestLine = 500;

    private static readonly string[] s_ordinals = ["first", "second", "third", "fourth", "fifth", "sixth"];

    /// <summary>The lines that are read.</summary>
    public string[] Lines { get; } = [.. table.Comments.Take(MostLines).Where(line => line.Length <= LongestLine)];

    /// <summary>The kind of the table's depths.</summary>
    public DepthKind? Kind => Agreed(Statements(AboutDepth).Select(KindIn).Where(kind => kind is not null));

    public bool SpeaksOfDepth => Statements(AboutDepth).Any();

    /// <summary>Whether the table's times are one-way.</summary>
    public bool? IsOneWay => IsOneWayIn(string.Join('\n', Lines));

    public Unit? DepthUnit =>
        UnitIn(
            Statements(AboutDepth).Concat(Statements(AboutUnits).Where(text => !AboutMap.IsMatch(text))),
            Dimension.Length
        );

    public Unit? MapUnit => UnitIn(Statements(AboutMap), Dimension.Length);

    public Unit? TimeUnit => UnitIn(Statements(AboutTime), Dimension.Time);

    public Unit? AngleUnit => UnitIn(Statements(AboutAngles), Dimension.Angle);

    /// <summary>What a line such as "second column: one-way time, ms" calls a column, counted from 0.</summary>
    public string? NameOfColumn(int index)
    {
        string[] places = [Invariant($"{index + 1}"), s_ordinals.ElementAtOrDefault(index) ?? "-"];
        return Lines
            .SelectMany(line => line.Split(';'))
            .Select(text => ColumnLegend.Match(text))
            .FirstOrDefault(legend => places.Contains(legend.Groups["place"].Value, StringComparer.OrdinalIgnoreCase))
            ?.Groups["name"]
            .Value.Trim();
    }

    /// <summary>A map coordinate of the well head in m, from a line such as "Well head X: 500000 (m)".</summary>
    public double? Head(WellRole axis, Unit usualUnit)
    {
        string group = axis == WellRole.East ? "east" : "north";
        var found = Lines.Select(line => HeadCoordinate.Match(line)).FirstOrDefault(m => m.Groups[group].Success);
        return found is null ? null : LengthIn(found, usualUnit);
    }

    /// <summary>The length in m in a match's groups "number" and "unit"; null if its comma is in doubt.</summary>
    public static double? LengthIn(System.Text.RegularExpressions.Match found, Unit usualUnit)
    {
        string number = found.Groups["number"].Value;
        bool hasComma = number.Contains(',', StringComparison.Ordinal);
        if (hasComma && Numbers.IsAmbiguous(number))
            return null;

        var unit = Dimension.Length.Find(found.Groups["unit"].Value) ?? usualUnit;
        var mark = hasComma ? DecimalMark.Comma : DecimalMark.Point;
        return Numbers.TryParse(number, mark, out double value) ? unit.ToSi(value) : null;
    }

    private static T? Agreed<T>(IEnumerable<T> said) => said.Distinct().ToArray() is [var only] ? only : default;

    private static Unit? UnitIn(IEnumerable<string> statements, Dimension dimension)
    {
        // A lone letter after an apostrophe, as in "the driller's depth", is no unit.
        var words = statements.SelectMany(text => Of(text.Replace("'", "", StringComparison.Ordinal)));
        return Agreed(
            words.Where(word => word is not ("f" or "o")).Select(word => UnitOf(word, dimension)).OfType<Unit>()
        );
    }

    // A clause that gives a value, such as "total depth 3000 m", tells of the well and not of the table.
    private IEnumerable<string> Statements(Regex subject) =>
        Lines
            .SelectMany(line => line.Split(';'))
            .Select(clause => Harmless.Replace(clause, " "))
            .Where(clause => subject.IsMatch(clause) && !GivesValue.IsMatch(clause));

    [GeneratedRegex(@"\b(depths?|md|tvd|tvd ?ss|sstvd|elevations)\b", Plain, TimeoutMilliseconds)]
    private static partial Regex AboutDepth { get; }

    [GeneratedRegex(@"^\W*(all |lengths? )?units?\b|\ball (values )?(are )?in\b", Plain, TimeoutMilliseconds)]
    private static partial Regex AboutUnits { get; }

    [GeneratedRegex(@"\b(x and y|xy|dx dy|coordinates)\b", Plain, TimeoutMilliseconds)]
    private static partial Regex AboutMap { get; }

    [GeneratedRegex(@"\b(times?|twt|owt|units?)\b", Plain, TimeoutMilliseconds)]
    private static partial Regex AboutTime { get; }

    [GeneratedRegex(@"\b(angles?|inclinations?)\b", Plain, TimeoutMilliseconds)]
    private static partial Regex AboutAngles { get; }

    // The number of a column, and the zero from which a depth counts.
    [GeneratedRegex(@"\bcol(umn)?\.? ?\d+|\(=0\)", Plain, TimeoutMilliseconds)]
    private static partial Regex Harmless { get; }

    [GeneratedRegex(
        @"\d ?\(?(m|ft|feet|met[a-z]+|ms|s)\b|[:=] *-?\d|\b(water|total) depth",
        Plain,
        TimeoutMilliseconds
    )]
    private static partial Regex GivesValue { get; }

    [GeneratedRegex(
        @"^\W*((?<place>[a-z]+) col(umn)?|(?<place>\d)(st|nd|rd|th) col(umn)?|col(umn)?\.? ?(?<place>\d+))"
            + @"\s*([:=-]|is\b)?(?<name>.+)$",
        Plain,
        TimeoutMilliseconds
    )]
    private static partial Regex ColumnLegend { get; }

    [GeneratedRegex(
        @"\b(well ?head|surface) ((?<east>x|easting)|(?<north>y|northing))([ -]coordinate)?[\s:=]+"
            + @"(?<number>-?\d+([.,]\d+)?)\s*\(?(?<unit>[a-z]*)",
        Plain,
        TimeoutMilliseconds
    )]
    private static partial Regex HeadCoordinate { get; }
}
