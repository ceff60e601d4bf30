using Avo.Core.Signal;
using MathNet.Numerics.Statistics;
using static Avo.Formats.TimeDepthColumns;

namespace Avo.Formats;

/// <summary>Reads stacking velocities from a table, or from the cards that processing systems write.</summary>
public static class VelocityReader
{
    // With no unit: km/s are below the first. Water is 4,900 ft/s, and few lines start in rock as fast in m/s.
    private const double MostKilometresPerSecond = 20;
    private const double LeastFeetPerSecondAtTop = 4600;

    // In m/s: from air to a steeply dipping event in the fastest rock.
    private const double SlowestVelocity = 300;
    private const double FastestVelocity = 15_000;

    private static readonly Quantity s_time = new("time", Dimension.Time, "t0 twt twtt time t tnmo twowaytime");
    private static readonly Quantity s_velocity = new(
        "the stacking velocity",
        Dimension.Velocity,
        "vrms vnmo vstack vstk stackingvelocity rmsvelocity nmovelocity velocity vel v"
    );

    /// <summary>Reads stacking velocities in any layout. A unit, such as ft/s, overrides the file's.</summary>
    public static StackingVelocities Read(string path, string? unit = null, TableOptions? options = null)
    {
        byte[] bytes = TextFile.ReadBytes(path);
        List<string> notes = [];
        var table = VelocityCards.Recognises(TextStart.Of(bytes))
            ? VelocityCards.Parse(TextFile.Decode(bytes, path, notes), path)
            : Table.Parse(bytes, path, options);
        notes.AddRange(table.Notes);
        return From(HorizonColumns.HasHeadings(table) ? table : Named(table, notes), unit, notes);
    }

    /// <summary>Whether a file holds velocity cards, which are no table.</summary>
    public static bool Recognises(string path) => VelocityCards.Recognises(TextStart.Of(path));

    /// <summary>Whether a table's headings are those of stacking velocities at CDPs or bins.</summary>
    public static bool Recognises(Table table) =>
        s_time.Find(table) is not null
        && s_velocity.Find(table) is { } velocity
        && (PlaceColumn(table) is not null || !IsPlainlyNamed(velocity));

    /// <summary>The picks in SI, as a table that is read back the same, with Dix's interval velocities.</summary>
    public static Table ToTable(StackingVelocities velocities)
    {
        Column Of(string name, Func<VelocityFunction, IEnumerable<double>> part) =>
            new(name, [.. velocities.Functions.SelectMany(part)]);

        bool isLine = velocities.Functions.All(function => function.Inline == 0);
        List<Column> columns = isLine ? [] : [Of("inline", f => f.Times.Select(_ => (double)f.Inline))];
        columns.Add(Of(isLine ? "cdp" : "crossline", f => f.Times.Select(_ => (double)f.Crossline)));
        columns.Add(Of("t0_s", f => f.Times));
        columns.Add(Of("vrms_m_s", f => f.Velocities));
        columns.Add(Of("interval_m_s", f => f.IntervalVelocities()));
        return new("velocities", columns);
    }

    private static Column? PlaceColumn(Table table) =>
        (HorizonColumns.Crossline.Find(table) ?? HorizonColumns.Cdp.Find(table))?.Column;

    private static Table Named(Table table, List<string> notes)
    {
        string[] names = table.Columns.Count switch
        {
            2 => ["time", "velocity"],
            3 => ["cdp", "time", "velocity"],
            4 => ["inline", "crossline", "time", "velocity"],
            _ => throw new AvoException(
                $"{table.Source} has no headings. Add a first line such as: cdp time velocity."
            ),
        };
        notes.Add($"{table.Source} has no headings; its columns were taken as {Listed(names)}.");
        return new(table.Source, table.Columns.Zip(names, (column, name) => new Column(name, [.. column.Values])))
        {
            Lines = table.Lines,
        };
    }

    private static StackingVelocities From(Table table, string? unit, List<string> notes)
    {
        var time = s_time.Require(table);
        var velocity = s_velocity.Require(table);
        RefuseIntervalVelocities(table, velocity);
        var times = time.Column.Values;
        var velocities = velocity.Column.Values;

        int[] rows = [.. Enumerable.Range(0, table.Rows).Where(row => times[row] >= 0 && velocities[row] > 0)];
        if (rows.Length == 0)
            throw new AvoException($"{table.Source} has no row with a time and a velocity.");
        if (rows.Length < table.Rows)
            notes.Add($"Passed over {Counted(table.Rows - rows.Length, "row")} with no time or no velocity.");

        double[] inlines = CarriedDown(HorizonColumns.Inline.Find(table)?.Column, table.Rows);
        double[] crosslines = CarriedDown(PlaceColumn(table), table.Rows);
        var places = rows.GroupBy(row => new Bin((int)inlines[row], (int)crosslines[row])).ToList();

        var timeUnit = TimeUnit(table, time, notes);
        double atTop = places.Select(place => velocities[place.MinBy(row => times[row])]).Median();
        var velocityUnit = unit is null ? VelocityUnit(table, velocity, atTop, notes) : Dimension.Velocity.Named(unit);
        Pick PickIn(int row) => new(row, timeUnit.ToSi(times[row]), velocityUnit.ToSi(velocities[row]));
        var functions = places.ConvertAll(place => Function(table, place.Key, place.Select(PickIn)));

        int falling = functions.Count(function => function.IntervalVelocities().Any(double.IsNaN));
        if (falling > 0)
            notes.Add($"At {Counted(falling, "place")} the velocity falls faster than layers allow, as on a multiple.");
        return new(functions) { Notes = notes };
    }

    private static bool IsPlainlyNamed(Match velocity) => velocity.Alias is "velocity" or "vel" or "v";

    private static void RefuseIntervalVelocities(Table table, Match velocity)
    {
        static bool SaysInterval(string line) => line.Contains("interval vel", StringComparison.OrdinalIgnoreCase);
        if (IsPlainlyNamed(velocity) && table.Comments.Any(SaysInterval))
            throw new AvoException($"{table.Source} says that it has interval velocities; stacking ones are needed.");
    }

    // A place is often written only beside its first pick.
    private static double[] CarriedDown(Column? column, int rows)
    {
        double[] values = column is null ? new double[rows] : [.. column.Values];
        for (int row = 1; row < rows; row++)
        {
            if (double.IsNaN(values[row]))
                values[row] = values[row - 1];
        }
        return values;
    }

    private static Unit TimeUnit(Table table, Match time, List<string> notes)
    {
        if (time.Unit is not null || time.Column.StatesUnit)
            return s_time.UnitOf(table, time);
        var unit = Dimension.Time[time.Column.Values.Any(t => t > LatestTime) ? "ms" : "s"];
        notes.Add($"The times have no unit; by their size they are in {unit.Symbol}.");
        return unit;
    }

    private static Unit VelocityUnit(Table table, Match velocity, double atTop, List<string> notes)
    {
        if (velocity.Unit is not null || velocity.Column.StatesUnit)
            return s_velocity.UnitOf(table, velocity);
        string symbol = atTop switch
        {
            < MostKilometresPerSecond => "km/s",
            < LeastFeetPerSecondAtTop => "m/s",
            _ => "ft/s",
        };
        notes.Add($"The velocities have no unit; by their size they are in {symbol}. Otherwise give --unit.");
        return Dimension.Velocity[symbol];
    }

    private static VelocityFunction Function(Table table, Bin bin, IEnumerable<Pick> given)
    {
        Pick[] picks = [.. given.DistinctBy(pick => (pick.Time, pick.Velocity)).OrderBy(pick => pick.Time)];
        for (int i = 0; i < picks.Length; i++)
        {
            var pick = picks[i];
            if (pick.Velocity is < SlowestVelocity or > FastestVelocity || pick.Time > LatestTime)
            {
                throw new AvoException(
                    $"{table.Where(pick.Row)}: {pick.Velocity} m/s at {pick.Time} s is no stacking velocity. "
                        + $"Check the columns and their units."
                );
            }
            if (i > 0 && pick.Time == picks[i - 1].Time)
            {
                throw new AvoException(
                    $"{table.Where(pick.Row)}: there are two velocities at {pick.Time} s. "
                        + $"Give each place its cdp, or its inline and crossline."
                );
            }
        }

        double[] times = [.. picks.Select(pick => pick.Time)];
        double[] velocities = [.. picks.Select(pick => pick.Velocity)];
        return new(bin.Inline, bin.Crossline, times, velocities);
    }

    private readonly record struct Bin(int Inline, int Crossline);

    private readonly record struct Pick(int Row, double Time, double Velocity);
}
