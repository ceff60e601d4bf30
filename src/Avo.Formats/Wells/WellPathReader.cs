using Avo.Core.Signal;
using static Avo.Formats.TimeDepthColumns;

namespace Avo.Formats;

/// <summary>Reads a table of measured depths, with vertical depths or with the directions of a survey.</summary>
internal static class WellPathReader
{
    // MD, inclination and azimuth.
    private const int ColumnsInStation = 3;

    private static readonly Quantity s_inclination = new(
        "inclination",
        Dimension.Angle,
        "inclination incl inc deviation dev devi"
    );

    public static WellPath Read(Table table)
    {
        var measured = ByPosition(table, MeasuredDepth, 0, notes: []) ?? MeasuredDepth.Require(table);
        var depthUnit = MeasuredDepth.UnitOf(table, measured);
        if (VerticalDepth.Find(table) is not { } vertical)
            return FromSurvey(table, measured, depthUnit);

        var verticalUnit = vertical.Unit ?? depthUnit;
        return new(
            Array.ConvertAll(table.Complete(measured.Column), depthUnit.ToSi),
            Array.ConvertAll(table.Complete(vertical.Column), verticalUnit.ToSi)
        );
    }

    private static WellPath FromSurvey(Table table, Match measured, Unit depthUnit)
    {
        var inclination = ByPosition(table, s_inclination, 1, notes: []) ?? s_inclination.Require(table);
        var places = PlacesOf(table, measured, inclination);
        var angleUnit = s_inclination.UnitOf(table, inclination);

        // A listing may set several stations side by side, under repeated headings.
        int headings = MeasuredDepth.Candidates(table).Count(match => match.Column.Name == measured.Column.Name);
        var stations = Stations(table, places, inEachRow: Math.Max(headings, 1))
            .Where(station => double.IsFinite(station.Depth + station.Inclination + station.Azimuth))
            .OrderBy(station => station.Depth)
            .DistinctBy(station => station.Depth)
            .ToArray();

        List<string> notes = [];
        CheckRowsKept(table, stations.Length, least: 2, "MD, inclination and azimuth", notes);
        return WellPath.FromSurvey(
            [.. stations.Select(station => depthUnit.ToSi(station.Depth))],
            [.. stations.Select(station => angleUnit.ToSi(station.Inclination))],
            [.. stations.Select(station => angleUnit.ToSi(station.Azimuth))],
            notes
        );
    }

    // An azimuth that is not named is the column after the inclination.
    private static Places PlacesOf(Table table, Match measured, Match inclination)
    {
        List<Column> columns = [.. table.Columns];
        int inclinationAt = columns.IndexOf(inclination.Column);
        int azimuthAt = InterfaceTable.Azimuth.Find(table) is { } named
            ? columns.IndexOf(named.Column)
            : inclinationAt + 1;
        if (azimuthAt >= columns.Count)
        {
            throw new AvoException(
                $"{table.Source} has no azimuth. A well path needs MD with TVD, or MD, inclination and azimuth."
            );
        }
        return new(columns.IndexOf(measured.Column), inclinationAt, azimuthAt);
    }

    private static IEnumerable<Station> Stations(Table table, Places first, int inEachRow)
    {
        double Cell(int row, int column) => table.Columns[Math.Min(column, table.Columns.Count - 1)].Values[row];

        for (int station = 0; station < inEachRow; station++)
        {
            int shift = ColumnsInStation * station;
            for (int row = 0; row < table.Rows; row++)
            {
                yield return new(
                    Cell(row, first.Depth + shift),
                    Cell(row, first.Inclination + shift),
                    Cell(row, first.Azimuth + shift)
                );
            }
        }
    }

    /// <summary>The columns of the first station in a row, counted from 0.</summary>
    private readonly record struct Places(int Depth, int Inclination, int Azimuth);

    /// <summary>A station of a survey, in the file's units.</summary>
    private readonly record struct Station(double Depth, double Inclination, double Azimuth);
}
