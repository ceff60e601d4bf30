using Avo.Core.Inversion;
using Avo.Core.Reflectivity;

namespace Avo.Formats;

/// <summary>Reads picked amplitudes: an angle, any of rpp, rps, tpp and tps, and optionally an azimuth and sds.</summary>
public static class PickReader
{
    private const double LargestCoefficient = 3;

    /// <summary>The picks of a table. An empty cell is no pick; a column "sd" or "rpp_sd" gives the noise.</summary>
    public static Amplitudes From(Table table)
    {
        List<string> notes = [.. table.Notes];
        var (angle, azimuth) = (InterfaceTable.Angle.Require(table), InterfaceTable.Azimuth.Find(table));
        var (angleUnit, azimuthUnit) = (
            InterfaceTable.Angle.UnitOf(table, angle),
            azimuth is null ? null : InterfaceTable.Azimuth.UnitOf(table, azimuth)
        );
        List<Pick> picks = [];
        foreach (var wave in Enum.GetValues<Wave>())
        {
            string name = wave.Symbol().ToLowerInvariant(),
                shorter = wave is Wave.PP or Wave.PS ? $" {name[1..]}" : "";
            if (new Quantity(name, Dimension.None, $"{name} {name}re{shorter}").Find(table)?.Column is not { } column)
                continue;
            if (column.Text is null && column.FirstNaN >= 0)
                throw new AvoException(
                    $"{table.Where(column.FirstNaN)}: {Quoted(column.Name)} is NaN or infinite. Correct it; or, if there is no pick, leave the cell empty or write NA."
                );
            var sd = new Quantity("sd", Dimension.None, $"{name}sd sd{name} {name}std {name}sigma sd std sigma")
                .Find(table)
                ?.Column;
            int[] rows = [.. Enumerable.Range(0, table.Rows).Where(row => !double.IsNaN(column.Values[row]))];
            if (rows.Length < table.Rows)
                notes.Add($"{column.Name} has no pick in {Counted(table.Rows - rows.Length, "row")}.");
            picks.AddRange(
                rows.Select(row =>
                    Checked(
                        table,
                        row,
                        new(wave, angleUnit.ToSi(Needed(table, angle.Column, row)), column.Values[row])
                        {
                            Azimuth =
                                azimuth is null || azimuthUnit is null
                                    ? 0
                                    : azimuthUnit.ToSi(Needed(table, azimuth.Column, row)),
                            Sd = sd is null ? null : Needed(table, sd, row),
                        }
                    )
                )
            );
        }
        return picks.Count > 0
            ? new(picks) { Notes = notes }
            : throw new AvoException(
                $"{table.Source} has no picks: it needs numbers in a column rpp or rps. It has: {table.Names}."
            );
    }

    /// <summary>The table that <see cref="From"/> reads back: a row for each direction, and a column for each wave.</summary>
    public static Table ToTable(Amplitudes data)
    {
        // Repeated picks of one wave in one direction go to rows of their own.
        var rows = data
            .Picks.GroupBy(pick => (pick.Wave, pick.Angle, pick.Azimuth))
            .SelectMany(repeats => repeats.Index())
            .GroupBy(x => (x.Item.Angle, x.Item.Azimuth, x.Index), x => x.Item)
            .ToArray();
        static double Degrees(double radians) => Math.Round(double.RadiansToDegrees(radians), 12);
        Column Of(string name, Wave wave, Func<Pick, double?> part) =>
            new(
                name,
                Array.ConvertAll(rows, row =>
                    row.Where(pick => pick.Wave == wave).Select(part).FirstOrDefault() ?? double.NaN
                )
            );
        List<Column> columns = [new("angle_deg", Array.ConvertAll(rows, row => Degrees(row.Key.Angle)))];
        if (data.Picks.Any(pick => pick.Azimuth != 0))
            columns.Add(new("azimuth_deg", Array.ConvertAll(rows, row => Degrees(row.Key.Azimuth))));
        foreach (var wave in data.Waves)
        {
            string name = wave.Symbol().ToLowerInvariant();
            columns.Add(Of(name, wave, pick => pick.Value));
            if (data.Picks.All(pick => pick.Sd is not null))
                columns.Add(Of(name + "_sd", wave, pick => pick.Sd));
        }
        return new("picks", columns);
    }

    private static double Needed(Table table, Column column, int row) =>
        double.IsNaN(column.Values[row])
            ? throw new AvoException(
                $"{table.Where(row)}: the row has a pick, but {Quoted(column.Name)} is empty or NaN."
            )
            : column.Values[row];

    private static Pick Checked(Table table, int row, Pick pick)
    {
        string? fault =
            !(pick.Angle >= 0 && pick.Angle <= Math.PI / 2)
                ? Invariant($"the angle is {double.RadiansToDegrees(pick.Angle)}°; it must be between 0° and 90°.")
            : Math.Abs(pick.Value) > LargestCoefficient
                ? Invariant(
                    $"{pick.Wave.Symbol()} is {pick.Value}, which no coefficient can be. Scale the amplitudes to reflection coefficients, and leave null values empty."
                )
            : pick.Sd <= 0 ? Invariant($"the sd is {pick.Sd}; it must be above zero.")
            : null;
        return fault is null ? pick : throw new AvoException($"{table.Where(row)}: {fault}");
    }
}
