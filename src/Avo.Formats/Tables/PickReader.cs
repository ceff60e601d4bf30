using Avo.Core.Inversion;
using Avo.Core.Reflectivity;

namespace Avo.Formats;

/// <summary>Reads picked amplitudes: an angle, any of rpp, rps, tpp and tps; optionally azimuth, sds and k.</summary>
public static class PickReader
{
    // A larger value is an unscaled amplitude, or a null such as -999.
    private const double LargestCoefficient = 3;

    private const string VsVpColumn = "vs_vp";

    /// <summary>The picks of a table. An empty cell is no pick; a column "sd" or "rpp_sd" gives the noise.</summary>
    public static Amplitudes From(Table table)
    {
        var angle = AngleColumn.Of(table, InterfaceTable.Angle, InterfaceTable.Angle.Require(table));
        var azimuth = InterfaceTable.Azimuth.Find(table) is { } match
            ? AngleColumn.Of(table, InterfaceTable.Azimuth, match)
            : null;

        List<string> notes = [.. table.Notes];
        List<Pick> picks = [];
        foreach (var wave in Enum.GetValues<Wave>())
            picks.AddRange(PicksOf(table, wave, angle, azimuth, notes));

        if (picks.Count == 0)
        {
            throw new AvoException(
                $"{table.Source} has no picks: it needs numbers in a column rpp or rps. It has: {table.Names}."
            );
        }
        return new(picks, VsVpOf(table)) { Notes = notes };
    }

    /// <summary>
    /// The table that <see cref="From"/> reads back: a row for each direction, and a column for each wave.
    /// </summary>
    public static Table ToTable(Amplitudes data)
    {
        var rows = RowsOf(data);
        Column Direction(string name, Func<Pick, double> radians) =>
            new(name, Array.ConvertAll(rows, row => InterfaceTable.RoundedDegrees(radians(row[0]))));
        Column OfWave(string name, Wave wave, Func<Pick, double?> part)
        {
            double Cell(Pick[] row) => row.Where(pick => pick.Wave == wave).Select(part).FirstOrDefault() ?? double.NaN;
            return new(name, Array.ConvertAll(rows, Cell));
        }

        List<Column> columns = [Direction("angle_deg", pick => pick.Angle)];
        if (data.Picks.Any(pick => pick.Azimuth != 0))
            columns.Add(Direction("azimuth_deg", pick => pick.Azimuth));

        bool hasSds = data.Picks.All(pick => pick.Sd is not null);
        foreach (var wave in data.Waves)
        {
            columns.Add(OfWave(NameOf(wave), wave, pick => pick.Value));
            if (hasSds)
                columns.Add(OfWave(NameOf(wave) + "_sd", wave, pick => pick.Sd));
        }
        if (data.K is { } k)
            columns.Add(new(VsVpColumn, Array.ConvertAll(rows, _ => k)));
        return new("picks", columns);
    }

    /// <summary>k, the mean vs over the mean vp, if the table has a column of it with one value throughout.</summary>
    private static double? VsVpOf(Table table)
    {
        if (table.Find(VsVpColumn) is not { Text: null } column)
            return null;
        double[] values = [.. column.Values.Where(double.IsFinite).Distinct()];
        return values is [>= 0 and < 1] ? values[0] : null;
    }

    /// <summary>The picks of each direction. Repeated picks of one wave there go to rows of their own.</summary>
    private static Pick[][] RowsOf(Amplitudes data)
    {
        var numberedRepeats = data
            .Picks.GroupBy(pick => (pick.Wave, pick.Angle, pick.Azimuth))
            .SelectMany(repeats => repeats.Select((pick, repeat) => (Pick: pick, Repeat: repeat)));
        var rows = numberedRepeats.GroupBy(one => (one.Pick.Angle, one.Pick.Azimuth, one.Repeat), one => one.Pick);
        return [.. rows.Select(row => row.ToArray())];
    }

    private static string NameOf(Wave wave) => wave.Symbol().ToLowerInvariant();

    private static List<Pick> PicksOf(
        Table table,
        Wave wave,
        AngleColumn angle,
        AngleColumn? azimuth,
        List<string> notes
    )
    {
        if (AmplitudeColumn(table, wave) is not { } amplitude)
            return [];

        var sd = SdColumn(table, wave);
        List<Pick> picks = [];
        for (int row = 0; row < table.Rows; row++)
        {
            if (double.IsNaN(amplitude.Values[row]))
                continue;

            var pick = new Pick(wave, angle.Radians(table, row), amplitude.Values[row])
            {
                Azimuth = azimuth?.Radians(table, row) ?? 0,
                Sd = sd is null ? null : Needed(table, sd, row),
            };
            if (FaultOf(pick) is { } fault)
                throw new AvoException($"{table.Where(row)}: {fault}");
            picks.Add(pick);
        }

        if (picks.Count < table.Rows)
            notes.Add($"{amplitude.Name} has no pick in {Counted(table.Rows - picks.Count, "row")}.");
        return picks;
    }

    /// <summary>The column "rpp", or its real part "rpp_re"; or, for a reflection, just "pp".</summary>
    private static Column? AmplitudeColumn(Table table, Wave wave)
    {
        string name = NameOf(wave);
        string aliases = $"{name} {name}re";
        if (wave is Wave.PP or Wave.PS)
            aliases += " " + name[1..];

        var column = new Quantity(name, Dimension.None, aliases).Find(table)?.Column;
        if (column is { Text: null, FirstNaN: >= 0 })
        {
            throw new AvoException(
                $"{table.Where(column.FirstNaN)}: {Quoted(column.Name)} is NaN or infinite. "
                    + $"Correct it; or, if there is no pick, leave the cell empty or write NA."
            );
        }
        return column;
    }

    /// <summary>The wave's own column of standard deviations, else the one that all waves share.</summary>
    private static Column? SdColumn(Table table, Wave wave)
    {
        string name = NameOf(wave);
        var sd = new Quantity("sd", Dimension.None, $"{name}sd sd{name} {name}std {name}sigma sd std sigma");
        return sd.Find(table)?.Column;
    }

    private static double Needed(Table table, Column column, int row)
    {
        double value = column.Values[row];
        if (double.IsNaN(value))
            throw new AvoException(
                $"{table.Where(row)}: the row has a pick, but {Quoted(column.Name)} is empty or NaN."
            );
        return value;
    }

    /// <summary>What is wrong with a pick; null if nothing is.</summary>
    private static string? FaultOf(Pick pick)
    {
        if (!(pick.Angle >= 0 && pick.Angle <= Math.PI / 2))
            return Invariant($"the angle is {double.RadiansToDegrees(pick.Angle)}°; it must be between 0° and 90°.");
        if (Math.Abs(pick.Value) > LargestCoefficient)
        {
            return Invariant(
                $"{pick.Wave.Symbol()} is {pick.Value}, which no coefficient can be. "
                    + $"Scale the amplitudes to reflection coefficients, and leave null values empty."
            );
        }
        if (pick.Sd <= 0)
            return Invariant($"the sd is {pick.Sd}; it must be above zero.");
        return null;
    }

    /// <summary>A column of angles or azimuths, which needs a value wherever there is a pick.</summary>
    private sealed record AngleColumn(Column Column, Unit Unit)
    {
        public static AngleColumn Of(Table table, Quantity quantity, Match match) =>
            new(match.Column, quantity.UnitOf(table, match));

        public double Radians(Table table, int row) => Unit.ToSi(Needed(table, Column, row));
    }
}
