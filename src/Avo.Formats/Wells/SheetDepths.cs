using Avo.Core.Signal;
using MathNet.Numerics.Statistics;

namespace Avo.Formats;

/// <summary>A column of depths in m, positive downwards, with NaN for nulls.</summary>
internal sealed record DepthColumn(string Name, DepthKind Kind, double[] Values);

/// <summary>The columns of depth in a checkshot, a path or a table of tops: at most one of each kind.</summary>
internal sealed class SheetDepths
{
    // MD and TVDSS that keep their difference to this, in m, show a hole that is still vertical.
    private const double VerticalToWithin = 0.15;

    // With no datum to go by, a well is taken to start no higher than this above the sea, in m.
    private const double HighestUsualRig = 2000;

    private readonly WellSheet _sheet;
    private readonly List<DepthColumn> _columns = [];

    /// <summary>Reads the depths, and notes what they were taken to be.</summary>
    /// <param name="sheet">The table.</param>
    /// <param name="deepening">Values that grow with depth, such as times, to tell the sign by; may be null.</param>
    /// <param name="guessedUnit">The unit to take if nothing states one; null for metres.</param>
    public SheetDepths(WellSheet sheet, double[]? deepening, Unit? guessedUnit = null)
    {
        _sheet = sheet;
        sheet.RefuseText(WellRole.Depth);
        var unreadable = sheet.Columns.Where(column => column is { Role: WellRole.Depth, Column.HasNumbers: false });
        sheet.Notes.AddRange(unreadable.Select(column => column.Column.Fault).OfType<string>());
        var stated = StatedUnit(sheet);
        var given = sheet.Options.DepthUnit is { } name ? Dimension.Length.Named(name) : null;
        Unit = stated ?? given ?? guessedUnit ?? Dimension.Length["m"];
        IsUnitAssumed = (stated ?? given) is null;
        if (stated is null && given is not null)
            sheet.Notes.Add(
                $"{sheet.Table.Source} gives no unit of depth; that of --depth-unit, {given.Symbol}, was used."
            );

        foreach (var (column, kind) in ColumnsByKind())
        {
            var unit = column.UnitIn(Dimension.Length, sheet.Table.Source) ?? Unit;
            double[]? companion = _columns.FirstOrDefault()?.Values ?? deepening;
            var (downwards, kindRead) = Downwards(column, kind, companion, sheet, sheet.Options.Kb / unit.Size);
            _columns.Add(
                new($"{column.Column.Name} in {unit.Symbol}", kindRead, Array.ConvertAll(downwards, unit.ToSi))
            );
        }
        if (IsUnitAssumed && guessedUnit is null && _columns.Count > 0)
        {
            sheet.Notes.Add(
                $"{sheet.Table.Source} gives no unit of depth; metres were assumed. "
                    + "If it is in feet, say so in a heading, as MD (ft), or in a first line \"# depths in ft\"."
            );
        }
    }

    /// <summary>The unit of depths that state none of their own.</summary>
    public Unit Unit { get; }

    /// <summary>Whether neither the file nor the user states the unit.</summary>
    public bool IsUnitAssumed { get; }

    /// <summary>The column of MD, or else of TVD, or else of TVDSS; an error if there is none.</summary>
    public DepthColumn Best =>
        _columns.FirstOrDefault()
        ?? throw new AvoException(
            $"{_sheet.Table.Source} has no column of depths (MD, TVD, TVDSS, Z or depth). It has: {_sheet.Table.Names}."
        );

    /// <summary>The column of TVDSS or TVD that stands beside one of MD; null if there is none.</summary>
    public DepthColumn? BesideMeasured =>
        this[DepthKind.Measured] is null ? null : this[DepthKind.Subsea] ?? this[DepthKind.Vertical];

    /// <summary>The column of a kind; null if there is none.</summary>
    public DepthColumn? this[DepthKind kind] => _columns.Find(column => column.Kind == kind);

    /// <summary>The unit of any column of depth, or else that of the comments; null with none.</summary>
    public static Unit? StatedUnit(WellSheet sheet)
    {
        var units = sheet.All(WellRole.Depth).Select(column => column.UnitIn(Dimension.Length, sheet.Table.Source));
        return units.FirstOrDefault(unit => unit is not null) ?? sheet.Comments.DepthUnit;
    }

    /// <summary>A column's values with their sign changed if they count upwards, and what they then are.</summary>
    /// <param name="column">The column.</param>
    /// <param name="kind">What it is said to hold; null if nothing says.</param>
    /// <param name="deepening">Values that grow with depth; may be null.</param>
    /// <param name="sheet">Takes the notes.</param>
    /// <param name="kb">The height of the rig's datum in the column's unit; null if it is not known.</param>
    public static (double[] Values, DepthKind Kind) Downwards(
        WellColumn column,
        DepthKind? kind,
        double[]? deepening,
        WellSheet sheet,
        double? kb
    )
    {
        double[] values = column.Values;
        bool isHeight = kind is null or DepthKind.Subsea or DepthKind.Elevation;
        bool isOnHighLand = kind == DepthKind.Subsea && !column.IsZ && StartsAboveSea(column, kb);
        bool countsUp = (isHeight ? FallsWith(values, deepening) : null)
            ?? (kind == DepthKind.Elevation || (LooksUpward(column) && !isOnHighLand));
        if (!countsUp)
            return (values, kind == DepthKind.Elevation ? DepthKind.Subsea : kind ?? DepthKind.Measured);

        string meaning = isHeight ? "was taken to be an elevation above sea level" : "had its sign changed";
        string reason = kind == DepthKind.Elevation ? "" : "is negative downwards, and ";
        sheet.Notes.Add($"{sheet.Table.Source}: {column.Name} {reason}{meaning}.");
        return (Array.ConvertAll(values, value => 0 - value), isHeight ? DepthKind.Subsea : kind!.Value);
    }

    /// <summary>The height of the rig's datum in m: as given, as stated, or as the columns show it; or null.</summary>
    /// <param name="verticalAbove">Whether the hole is taken to be vertical above its first row, as a path is.</param>
    public double? Kb(bool verticalAbove = false) =>
        RigDatum.Choose(_sheet, RigDatum.StatedIn(_sheet, Unit) ?? DatumOfColumns(verticalAbove));

    // Null if the companion does not tell.
    private static bool? FallsWith(double[] values, double[]? deepening)
    {
        if (deepening is null)
            return null;
        var pairs = deepening.Zip(values).Where(pair => double.IsFinite(pair.First + pair.Second)).ToList();
        if (pairs.Count < 2)
            return null;

        // A level or climbing stretch of hole changes depth by little, and in either direction.
        var (top, bottom) = (pairs.MinBy(pair => pair.First), pairs.MaxBy(pair => pair.First));
        double change = bottom.Second - top.Second;
        const double leastShareOfDepth = 0.1;
        return Math.Abs(change) > leastShareOfDepth * Math.Abs(top.Second) ? change < 0 : null;
    }

    // Most of a well lies below its datum. A Z that falls through zero down the file is an elevation on land.
    private static bool LooksUpward(WellColumn column)
    {
        double[] values = [.. column.Values.Where(double.IsFinite)];
        return values.Median() < 0 || (column.IsZ && values is [> 0, .., < 0]);
    }

    // On high land TVDSS is negative above the sea, but grows down the file and starts below the rig.
    private static bool StartsAboveSea(WellColumn column, double? kb) =>
        column.Values.Where(double.IsFinite).ToArray() is [var first, .., var last]
        && last > first
        && (kb is null ? last > 0 && -first < HighestUsualRig : -first <= kb);

    // MD first, then TVD, then TVDSS. A plain "depth" beside a vertical one is MD.
    private IEnumerable<(WellColumn Column, DepthKind? Kind)> ColumnsByKind()
    {
        WellColumn[] columns = [.. _sheet.All(WellRole.Depth)];
        DepthKind? KindOf(WellColumn column) =>
            column.Kind
            ?? (
                column.IsZ ? DepthKind.Subsea
                : columns.Length > 1 ? DepthKind.Measured
                : null
            );

        if (columns is [var only] && KindOf(only) is null or DepthKind.Vertical)
            return [(only, KindOfLoneColumn(only))];
        return columns
            .OrderBy(KindOf)
            .ThenBy(column => column.Kind is null)
            .DistinctBy(column => KindOf(column) == DepthKind.Elevation ? DepthKind.Subsea : KindOf(column))
            .Select(column => (column, KindOf(column)));
    }

    private DepthKind? KindOfLoneColumn(WellColumn column)
    {
        string source = _sheet.Table.Source;
        var said = _sheet.Comments.Kind;
        if (said is { } kind && (column.Kind is null || kind == DepthKind.Subsea))
        {
            _sheet.Notes.Add($"{source}: by a comment, {column.Name} is {kind.Label()}.");
            return kind;
        }
        if (column.Kind is null && !LooksUpward(column) && !_sheet.Has(WellRole.Inclination))
            _sheet.Notes.Add($"{source}: {column.Name} was taken to be MD. If it is not, head it TVD or TVDSS.");
        return column.Kind;
    }

    private RigDatum? DatumOfColumns(bool verticalAbove)
    {
        if (
            this[DepthKind.Subsea] is not { } subsea
            || (this[DepthKind.Vertical] ?? this[DepthKind.Measured]) is not { } onRig
        )
            return null;
        int[] rows = _sheet.CompleteRows(onRig.Values, subsea.Values);
        double[] heights = Array.ConvertAll(rows, row => onRig.Values[row] - subsea.Values[row]);
        if (heights.Length == 0)
            return null;
        if (onRig.Kind == DepthKind.Vertical)
            return new(heights.Median(), "by its TVD and TVDSS");

        bool startsVertical = heights.Length > 1 && Math.Abs(heights[1] - heights[0]) < VerticalToWithin;
        if (onRig.Values[rows[0]] == 0)
            return new(heights[0], "by its TVDSS where MD is zero");
        return verticalAbove || startsVertical
            ? new(heights[0], "if the hole is vertical down to its first row")
            : null;
    }
}
