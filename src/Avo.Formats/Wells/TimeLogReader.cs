using Avo.Core.Elasticity;
using Avo.Core.Signal;
using MathNet.Numerics.Statistics;
using static Avo.Formats.TimeDepthColumns;

namespace Avo.Formats;

/// <summary>Reads a table of vp, vs and density against two-way time.</summary>
internal static class TimeLogReader
{
    // The log is resampled at the table's usual step, kept within these, in s.
    private const double FinestStep = 1e-4;
    private const double CoarsestStep = 0.004;

    public static TimeLog Read(Table table, WellOptions options, ICollection<string> notes)
    {
        var time = TwoWayTime.Require(table);
        var curves = new ElasticCurves(table, options, notes, lenient: false);
        var timeUnit = TimeUnit(table, time, LatestTime, notes);

        Sample SampleIn(int row) =>
            new(row, timeUnit.ToSi(time.Column.Values[row]), new(curves.Vp[row], curves.Vs[row], curves.Rho[row]));
        var samples = Enumerable
            .Range(0, table.Rows)
            .Select(SampleIn)
            .Where(sample => sample.IsComplete)
            .OrderBy(sample => sample.Time)
            .DistinctBy(sample => sample.Time)
            .ToArray();
        CheckRowsKept(table, samples.Length, least: 2, "time, vp, vs and density", notes);

        double[] times = [.. samples.Select(sample => sample.Time)];
        var rocks = RockColumn.Of([.. samples.Select(sample => sample.Rock.Checked(table.Where(sample.Row)))]);
        var logs = TimeLog.Through(times, rocks, EvenAxisOver(times));
        return new(logs.Time, logs.Rocks) { Notes = [.. table.Notes, .. notes] };
    }

    /// <summary>An axis from the first time to the last, at about their median step.</summary>
    private static TimeAxis EvenAxisOver(double[] times)
    {
        double medianStep = times.Zip(times.Skip(1), (earlier, later) => later - earlier).Median();
        double span = times[^1] - times[0];
        double steps = Math.Round(span / Math.Clamp(medianStep, FinestStep, CoarsestStep));
        return new(times[0], span / steps, (int)Math.Min(steps + 1, int.MaxValue));
    }

    private readonly record struct Sample(int Row, double Time, IsotropicRock Rock)
    {
        public bool IsComplete => double.IsFinite(Time + Rock.Vp + Rock.Vs + Rock.Rho);
    }
}
