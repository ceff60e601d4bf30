using Avo.Core.Numerics;
using Avo.Core.Signal;

namespace Avo.Formats;

/// <summary>Reads a table of measured depths, with vertical depths, coordinates or directions.</summary>
internal sealed class WellPathReader
{
    // A survey agrees with the vertical depths beside it if no step differs by more than this share, and this in m.
    private const double MisfitShare = 0.05;
    private const double MisfitOfRounding = 0.5;

    // Coordinates can be judged if the hole strays by more than this share of its length; they must then show that
    // distance to within this factor.
    private const double LeastStrayToJudge = 0.1;
    private const double MostStrayFactor = 2;

    private readonly WellSheet _sheet;
    private readonly SheetDepths _depths;

    private WellPathReader(WellSheet sheet)
    {
        _sheet = sheet;
        NameByPosition();
        _depths = new(sheet, deepening: null);
    }

    private string Source => _sheet.Table.Source;

    public static WellPath Read(Table table, WellOptions options) =>
        new WellPathReader(WellSheet.OfStations(table, options)).Path();

    private static double[] At(int[] rows, double[] values) => Array.ConvertAll(rows, row => values[row]);

    private WellPath Path()
    {
        double? kb = _depths.Kb(verticalAbove: true);
        double[] measured = _depths[DepthKind.Measured]?.Values ?? throw Lacking("measured depth (MD)");
        double[]? vertical = VerticalDepths(kb);
        var survey = Survey();

        int[] surveyed = survey is null ? [] : _sheet.CompleteRows(measured, survey.Inclination, survey.Azimuth);
        int[] placed = vertical is null ? [] : _sheet.CompleteRows(measured, vertical);
        if (survey is null && vertical is null)
        {
            _sheet.RefuseText(WellRole.Inclination);
            _sheet.RefuseText(WellRole.Azimuth);
            throw Lacking(_sheet.Find(WellRole.Inclination) is null ? "TVD or inclination" : "azimuth");
        }

        bool byDepths = vertical is not null && placed.Length >= surveyed.Length;
        int[] rows = byDepths ? placed : surveyed;
        _sheet.CheckRows(rows, measured, least: 2, byDepths ? "MD and TVD" : "MD, inclination and azimuth");
        var path = byDepths
            ? ByDepths(rows, measured, vertical!, placed.SequenceEqual(surveyed) ? survey : null)
            : BySurvey(rows, measured, survey!);
        return Located(path, rows).With(kb, notes: _sheet.Notes, metresAssumed: _depths.IsUnitAssumed);
    }

    private AvoException Lacking(string what) =>
        new(
            $"{Source} has no {what}. A well path needs MD with TVD or TVDSS, or MD, inclination and azimuth. "
                + $"It has: {_sheet.Table.Names}."
        );

    private void NameByPosition()
    {
        var unnamed = _sheet.Unnamed;
        if (_sheet.Has(WellRole.Depth) || unnamed.Length == 0)
            return;

        string[] headings = BarePath.Headings([.. unnamed.Select(column => column.Values)])
            ?? throw new AvoException(
                $"{Source} has no headings, and its numbers fit none of: MD, inclination, azimuth; X, Y, TVDSS, MD; "
                    + $"MD, TVD. Add a line of headings."
            );
        foreach (var (column, heading) in unnamed.Zip(headings))
            _sheet.Assign(column, new WellColumn(column.Column, heading).Role, heading);
        _sheet.Notes.Add($"{Source} has no headings; by their numbers, its columns were taken as {Listed(headings)}.");
    }

    // The datum is always known beside TVDSS: at worst the first station gives it.
    private double[]? VerticalDepths(double? kb)
    {
        if (_depths[DepthKind.Vertical] is { } vertical)
            return vertical.Values;
        return _depths[DepthKind.Subsea] is { } subsea && kb is { } height
            ? Array.ConvertAll(subsea.Values, depth => depth + height)
            : null;
    }

    private Directions? Survey()
    {
        if (_sheet.Find(WellRole.Inclination) is not { } inclination || AzimuthColumn(inclination) is not { } azimuth)
            return null;

        var unit = inclination.UnitIn(Dimension.Angle, Source) ?? _sheet.Comments.AngleUnit ?? Dimension.Angle["deg"];
        var azimuthUnit = azimuth.UnitIn(Dimension.Angle, Source) ?? unit;

        // An upright hole has no azimuth, so listings leave it out.
        double Azimuth(double polar, double angle) => polar == 0 && double.IsNaN(angle) ? 0 : azimuthUnit.ToSi(angle);
        return new(
            Array.ConvertAll(inclination.Values, unit.ToSi),
            [.. inclination.Values.Zip(azimuth.Values, Azimuth)]
        );
    }

    // Coordinates are on a grid, so an azimuth from grid north is best. One that is not named follows the inclination.
    private WellColumn? AzimuthColumn(WellColumn inclination)
    {
        static bool IsOnGrid(WellColumn column) => WellWords.Of(column.Name).Any(word => word is "gn" or "grid");
        if (_sheet.All(WellRole.Azimuth).MaxBy(IsOnGrid) is { } best)
            return best;
        if (_sheet.Columns.Find(column => column.Role == WellRole.Azimuth) is { } empty)
            return inclination.Values.Any(angle => angle > 0) ? null : empty;

        var next = _sheet.Columns.ElementAtOrDefault(_sheet.Columns.IndexOf(inclination) + 1);
        if (next is not { Role: WellRole.Other, HasValues: true })
            return null;
        _sheet.Notes.Add($"{Source} has no column named azimuth; {next.Name} was taken for it.");
        return next;
    }

    private WellPath BySurvey(int[] rows, double[] measured, Directions survey)
    {
        foreach (int row in rows.Where(row => survey.Inclination[row] is < 0 or > Math.PI))
        {
            double degrees = double.RadiansToDegrees(survey.Inclination[row]);
            throw new AvoException(
                $"{_sheet.Table.Where(row)}: the inclination is {degrees:G6}°, "
                    + $"but must be from 0° (straight down) to 180°."
            );
        }

        int first = rows[0];
        if (measured[first] > 0 && survey.Inclination[first] > double.DegreesToRadians(1))
            _sheet.Notes.Add(
                Invariant($"{Source} starts at {measured[first]:0.##} m; above that it was taken as vertical.")
            );
        return WellPath.FromSurvey(At(rows, measured), At(rows, survey.Inclination), At(rows, survey.Azimuth));
    }

    // The file's own depths hold at the stations. A survey that agrees with them gives the arcs between.
    private WellPath ByDepths(int[] rows, double[] measured, double[] vertical, Directions? survey)
    {
        double[] along = At(rows, measured);
        double[] down = At(rows, vertical);
        var straight = new WellPath(along, down);
        if (survey is null)
            return straight;

        double[] inclinations = At(rows, survey.Inclination);
        var arcs = inclinations.All(angle => angle is >= 0 and <= Math.PI)
            ? WellPath.FromSurvey(along, inclinations, At(rows, survey.Azimuth))
            : null;
        bool Agrees(int i) =>
            Math.Abs(arcs.VerticalAt(along[i]) - arcs.VerticalAt(along[i - 1]) - (down[i] - down[i - 1]))
            <= MisfitShare * (along[i] - along[i - 1]) + MisfitOfRounding;
        if (arcs is not null && Enumerable.Range(1, rows.Length - 1).All(Agrees))
            return arcs.Through([.. along.Zip(down, (depth, z) => arcs.PositionAt(depth) with { Z = z })]);

        _sheet.Notes.Add($"{Source}: its angles do not give its vertical depths, and were not used.");
        return straight;
    }

    // The path through the file's own coordinates, if it has them, and with its head on the map, if that is known.
    private WellPath Located(WellPath path, int[] rows)
    {
        var usualUnit = _sheet.Comments.MapUnit ?? _depths.Unit;
        (double X, double Y)? head = (
            _sheet.Comments.Head(WellRole.East, usualUnit),
            _sheet.Comments.Head(WellRole.North, usualUnit)
        )
            is (double headX, double headY)
            ? (headX, headY)
            : null;
        if (Coordinates(path, rows, usualUnit) is not var (east, north, areOffsets))
            return path.With(head: head);

        // Offsets may be headed X and Y too, but then they start at zero.
        if (!areOffsets && (east[0], north[0]) != (0, 0))
            head = (east[0], north[0]);
        var (x, y) = areOffsets ? (0, 0) : (east[0], north[0]);
        var places = path.Measured.Select(
            (depth, i) => new Vector3D(east[i] - x, north[i] - y, path.VerticalAt(depth))
        );
        return path.Through([.. places]).With(head: head);
    }

    private (double[] East, double[] North, bool AreOffsets)? Coordinates(WellPath path, int[] rows, Unit usualUnit)
    {
        WellColumn? Complete(WellRole role) =>
            _sheet
                .All(role)
                .Where(column => column.Column.Text is null && At(rows, column.Values).All(double.IsFinite))
                .MinBy(column => column.IsOffset);
        if (Complete(WellRole.East) is not { } east || Complete(WellRole.North) is not { } north)
            return null;

        double[] x = At(rows, east.Values);
        double[] y = At(rows, north.Values);
        var stated = Dimension.Length.Find(east.Column.Unit)
            ?? new WellColumn(new(east.Name, x)).UnitIn(Dimension.Length, Source);
        Unit[] units = stated is null ? [usualUnit, Dimension.Length["m"], Dimension.Length["ft"]] : [stated];
        if (Array.Find(units, unit => FitsDepths(path, x, y, unit)) is not { } fitting)
        {
            _sheet.Notes.Add($"{Source}: {east.Name} and {north.Name} do not fit its depths, and were not used.");
            return null;
        }
        if (fitting != usualUnit && stated is null)
            _sheet.Notes.Add($"{Source}: {east.Name} and {north.Name} fit its depths only in {fitting.Symbol}.");
        return (Array.ConvertAll(x, fitting.ToSi), Array.ConvertAll(y, fitting.ToSi), east.IsOffset);
    }

    // Whether coordinates in a unit move as far as the depths imply. Inlines, degrees and the wrong unit do not.
    private static bool FitsDepths(WellPath path, double[] x, double[] y, Unit unit)
    {
        double implied = 0;
        double moved = 0;
        for (int i = 1; i < x.Length; i++)
        {
            implied += SidewaysStep(path, path.Measured[i - 1], path.Measured[i]);
            moved += unit.ToSi(double.Hypot(x[i] - x[i - 1], y[i] - y[i - 1]));
        }

        double least = LeastStrayToJudge * (path.Measured[^1] - path.Measured[0]);
        return Math.Max(implied, moved) < least
            || (moved < MostStrayFactor * implied && implied < MostStrayFactor * moved);
    }

    // Without directions the leg is taken as straight, which overstates the step of one that curves.
    private static double SidewaysStep(WellPath path, double top, double bottom)
    {
        if (path.HasPlan)
        {
            var from = path.PositionAt(top);
            var to = path.PositionAt(bottom);
            return double.Hypot(to.X - from.X, to.Y - from.Y);
        }

        double along = bottom - top;
        double down = path.VerticalAt(bottom) - path.VerticalAt(top);
        return Math.Sqrt(Math.Max(along * along - down * down, 0));
    }

    /// <summary>The inclination and azimuth of each row in radians.</summary>
    private sealed record Directions(double[] Inclination, double[] Azimuth);
}
