using System.Text.RegularExpressions;
using Avo.Core.Signal;
using static Avo.Formats.WellWords;

namespace Avo.Formats;

/// <summary>What a column of a checkshot, a path or a table of tops holds.</summary>
internal enum WellRole
{
    Other,
    Depth,
    Time,
    Inclination,
    Azimuth,
    East,
    North,
    Kb,
    WellName,
    TopName,
}

/// <summary>A column, and what its heading and description say that it holds.</summary>
internal sealed partial class WellColumn
{
    // Programs write such numbers for "no value", and no depth, time or angle is so large.
    private const double HugeNull = 1e20;

    // Words that may follow the name of a depth or a time, to say what it counts from or how it was made.
    private const string Qualifiers =
        "(below|from|above|to|b?r?kb|b?rt|b?df|ss|sub|sea|level|mean|b?m?sl|srd|datum|md|tvd|tvdss|us"
        + "|twt|owt|(one|two|1|2)way|time|depth|top|picked|auto|corrected|corr|vertical|measured)*";

    private static readonly Dimension[] s_dimensions = [Dimension.Length, Dimension.Time, Dimension.Angle];

    // The words of the name, without units.
    private readonly string _key;

    private bool? _hasOtherNegatives;

    public WellColumn(Column column, string? name = null, WellRole? role = null)
    {
        Column = column;
        Name = name ?? column.Name;
        _key = string.Concat(Of(Name).Where((word, i) => i == 0 || !IsUnitWord(word)));
        Role = role ?? RoleOf(_key);
    }

    public Column Column { get; }

    /// <summary>Its heading, or what a comment calls it.</summary>
    public string Name { get; }

    public WellRole Role { get; }

    public bool IsUnnamed => Name.StartsWith(ColumnReader.UnnamedPrefix, StringComparison.Ordinal);

    /// <summary>Whether it is named Z, which may count up or down.</summary>
    public bool IsZ => _key == "z";

    /// <summary>Whether it counts from the well head, if it is a coordinate.</summary>
    public bool IsOffset => !MapCoordinate.IsMatch(_key);

    /// <summary>The kind of depth that it states; null if it states none.</summary>
    public DepthKind? Kind =>
        (KindIn(Heading), KindIn(Column.Description)) switch
        {
            // A curve named TVD may be described as counted from sea level.
            (DepthKind.Vertical, DepthKind.Subsea) => DepthKind.Subsea,
            var (named, described) => named ?? described,
        };

    /// <summary>Whether it states that it is a one-way time; null if it states neither that nor two-way.</summary>
    public bool? IsOneWay => IsOneWayIn(Heading) ?? IsOneWayIn(Column.Description);

    /// <summary>Its numbers, with NaN for the usual nulls, declared or not.</summary>
    public double[] Values => field ??= [.. Column.Values.Select(value => IsNull(value) ? double.NaN : value)];

    /// <summary>Whether it holds any number that is not a null.</summary>
    public bool HasValues => Column.HasNumbers && (Column.Text is not null || Values.Any(double.IsFinite));

    private string Heading => $"{Name} {Column.Unit}";

    /// <summary>A cell as text, whether the column holds text or numbers; empty for a null.</summary>
    public string TextAt(int row) =>
        Column.Text?[row].Replace('\u00A0', ' ').Trim()
        ?? (double.IsNaN(Column.Values[row]) ? "" : Numbers.Write(Column.Values[row]));

    /// <summary>The unit that it states; null if it states none, and an error if it states an unknown one.</summary>
    public Unit? UnitIn(Dimension dimension, string source)
    {
        var inWords = Of(Heading).Skip(1).Select(word => UnitOf(word, dimension));
        var unit = dimension.Find(Column.Unit) ?? inWords.OfType<Unit>().FirstOrDefault();

        // What stands in brackets may be no unit at all, as in "Depth (TVDSS)".
        if (unit is not null || !Column.StatesUnit || OnlyQualifiers.IsMatch(Table.Key(Column.Unit)))
            return unit;
        throw new AvoException(
            $"{source}: {Quoted(Name)} has the unit {Quoted(Column.Unit)}, which is not one of {dimension.Symbols}."
        );
    }

    private static bool IsUnitWord(string word) =>
        word is "in" or "the" || s_dimensions.Any(dimension => dimension.Find(word) is not null);

    private static WellRole RoleOf(string key) =>
        key switch
        {
            _ when KbName.IsMatch(key) => WellRole.Kb,
            _ when DepthName.IsMatch(key) => WellRole.Depth,
            _ when TimeName.IsMatch(key) => WellRole.Time,
            _ when InclinationName.IsMatch(key) => WellRole.Inclination,
            _ when AzimuthName.IsMatch(key) => WellRole.Azimuth,
            _ when EastName.IsMatch(key) => WellRole.East,
            _ when NorthName.IsMatch(key) => WellRole.North,
            _ when NameOfWell.IsMatch(key) => WellRole.WellName,
            _ when NameOfTop.IsMatch(key) => WellRole.TopName,
            _ => WellRole.Other,
        };

    // −999 alone can well be an elevation, or a time that is written as negative.
    private bool IsNull(double value) =>
        value == -999 ? !HasOtherNegatives : WellReader.IsUsualNull(value) || Math.Abs(value) > HugeNull;

    private bool HasOtherNegatives => _hasOtherNegatives ??= Column.Values.Any(value => value is < -500 and not -999);

    [GeneratedRegex($"^{Qualifiers}$", Plain, TimeoutMilliseconds)]
    private static partial Regex OnlyQualifiers { get; }

    [GeneratedRegex(
        "^(top|pick|marker|formation|survey|receiver|geophone|meas|measured|true|vert|vertical|alonghole|subsea|ss|z)*"
            + $"(md|ahd|depths?|dept?|tdep|tvd|z|elev|elevation|subsea){Qualifiers}$",
        Plain,
        TimeoutMilliseconds
    )]
    private static partial Regex DepthName { get; }

    [GeneratedRegex(
        "^(vert|vertical|corrected|checkshot|seismic|picked|travel|(one|two|1|2)way)*"
            + $"(twtt?|owtt?|times?|tt?|(one|two|1|2)way){Qualifiers}$",
        Plain,
        TimeoutMilliseconds
    )]
    private static partial Regex TimeName { get; }

    [GeneratedRegex(
        "^(hole|well)?(inc|incl|inclin|inclination|dev|devi|deviation|dip|drift)(angle)?$",
        Plain,
        TimeoutMilliseconds
    )]
    private static partial Regex InclinationName { get; }

    [GeneratedRegex("^(hole|well|true|grid|h)?(az[a-z]*|bearing|direction|phi|φ)$", Plain, TimeoutMilliseconds)]
    private static partial Regex AzimuthName { get; }

    [GeneratedRegex(
        "^(utm|map|grid|d|delta|offset|local)?(x|east|easting|ew|eastwest)(coord|coordinate|utm|offset)?$",
        Plain,
        TimeoutMilliseconds
    )]
    private static partial Regex EastName { get; }

    [GeneratedRegex(
        "^(utm|map|grid|d|delta|offset|local)?(y|north|northing|ns|northsouth)(coord|coordinate|utm|offset)?$",
        Plain,
        TimeoutMilliseconds
    )]
    private static partial Regex NorthName { get; }

    [GeneratedRegex("^(utm|map|grid)?(x|y|east|north)(ing)?(coord|coordinate|utm)?$", Plain, TimeoutMilliseconds)]
    private static partial Regex MapCoordinate { get; }

    [GeneratedRegex("^(e|r|elev|elevation)?kb(e|elev|elevation)?$", Plain, TimeoutMilliseconds)]
    private static partial Regex KbName { get; }

    [GeneratedRegex(
        "^(well|wellbore|borehole|uwi|api)(name|common|id|identifier|uwi|api|no|number)*$",
        Plain,
        TimeoutMilliseconds
    )]
    private static partial Regex NameOfWell { get; }

    [GeneratedRegex(
        "^(surface|formation|fm|marker|horizon|zone|top|pick|strat|stratigraphy|lithostrat|unit|layer|name)+s?$",
        Plain,
        TimeoutMilliseconds
    )]
    private static partial Regex NameOfTop { get; }
}
