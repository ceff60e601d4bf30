using Avo.Core.Elasticity;
using Avo.Core.Signal;
using MathNet.Numerics.Statistics;

namespace Avo.Formats;

/// <summary>Reads the tables that take a well to the seismic: checkshots, well paths, wavelets and logs in time.</summary>
public static class TimeTables
{
    private static readonly Quantity s_twoWay = new(
        "two-way time",
        Dimension.Time,
        "twt twtt twowaytime twowaytraveltime time t times"
    );
    private static readonly Quantity s_oneWay = new("one-way time", Dimension.Time, "owt onewaytime onewaytraveltime");
    private static readonly Quantity s_measured = new(
        "measured depth",
        Dimension.Length,
        "md measureddepth depthmd mdkb depth dept"
    );
    private static readonly Quantity s_vertical = new(
        "vertical depth",
        Dimension.Length,
        "tvd tvdkb tvdrkb trueverticaldepth"
    );
    private static readonly Quantity s_inclination = new(
        "inclination",
        Dimension.Angle,
        "inclination incl inc deviation dev devi"
    );

    /// <summary>A checkshot: MD or TVD from the logs' datum, and two-way or one-way time. With no headings: depth, then two-way time.</summary>
    public static Checkshot Checkshot(Table table)
    {
        table = WellReader.WithUsualNulls(table);
        List<string> notes = [];
        var depth = s_measured.Find(table)
            ?? s_vertical.Find(table)
            ?? ByPosition(table, s_measured, 0, notes)
            ?? throw new AvoException(
                $"{table.Source} has no column MD or TVD, counted from the same datum as the logs. It has: {table.Names}. To a depth below sea level, add the height of that datum."
            );
        var oneWay = s_oneWay.Find(table);
        var time = s_twoWay.Find(table) is { Alias: not ("time" or "t") } twoWay
            ? twoWay
            : oneWay ?? ByPosition(table, s_twoWay, 1, notes) ?? s_twoWay.Require(table);
        var (metres, seconds) = (s_measured.UnitOf(table, depth), TimeUnit(table, time, 20, notes));
        var shots = depth
            .Column.Values.Zip(time.Column.Values, (z, t) =>
                (Depth: metres.ToSi(z), Time: Math.Abs(seconds.ToSi(t)) * (time == oneWay ? 2 : 1))
            )
            .Where(shot => double.IsFinite(shot.Depth + shot.Time))
            .OrderBy(shot => shot.Depth)
            .DistinctBy(shot => shot.Depth)
            .ToArray();
        NotePassedOver(table, shots.Length, 1, "depth and time", notes);
        notes.Add(
            $"The checkshot's depth is {depth.Column.Name} in {metres.Symbol}, and its {(time == oneWay ? "one" : "two")}-way time {time.Column.Name} in {seconds.Symbol}."
        );
        return new(
            [.. shots.Select(shot => shot.Depth)],
            [.. shots.Select(shot => shot.Time)],
            isMeasured: !depth.Alias.StartsWith('t')
        )
        {
            Notes = notes,
        };
    }

    /// <summary>A well path: MD with TVD, or MD, inclination and azimuth, in that order if there are no headings. A row may hold several stations.</summary>
    public static WellPath WellPath(Table table)
    {
        var measured = ByPosition(table, s_measured, 0, []) ?? s_measured.Require(table);
        var metres = s_measured.UnitOf(table, measured);
        if (s_vertical.Find(table) is { } vertical)
            return new(
                Array.ConvertAll(table.Complete(measured.Column), metres.ToSi),
                Array.ConvertAll(table.Complete(vertical.Column), (vertical.Unit ?? metres).ToSi)
            );
        var inclination = ByPosition(table, s_inclination, 1, []) ?? s_inclination.Require(table);
        int[] at = [.. new[] { measured, inclination }.Select(match => table.Columns.ToList().IndexOf(match.Column))];
        int azimuth = InterfaceTable.Azimuth.Find(table) is { } named
            ? table.Columns.ToList().IndexOf(named.Column)
            : at[1] + 1;
        if (azimuth >= table.Columns.Count)
            throw new AvoException(
                $"{table.Source} has no azimuth. A well path needs MD with TVD, or MD, inclination and azimuth."
            );
        var angle = s_inclination.UnitOf(table, inclination);
        var stations = Enumerable
            .Range(
                0,
                s_measured.Candidates(table).Count(match => match.Column.Name == measured.Column.Name)
                    is var copies
                        and > 1
                    ? copies
                    : 1
            )
            .SelectMany(copy =>
                Enumerable
                    .Range(0, table.Rows)
                    .Select(row =>
                        Array.ConvertAll([at[0], at[1], azimuth], column =>
                            table.Columns[Math.Min(column + 3 * copy, table.Columns.Count - 1)].Values[row]
                        )
                    )
            )
            .Where(station => double.IsFinite(station.Sum()))
            .OrderBy(station => station[0])
            .DistinctBy(station => station[0])
            .ToArray();
        List<string> notes = [];
        NotePassedOver(table, stations.Length, 2, "MD, inclination and azimuth", notes);
        return Core.Signal.WellPath.FromSurvey(
            [.. stations.Select(s => metres.ToSi(s[0]))],
            [.. stations.Select(s => angle.ToSi(s[1]))],
            [.. stations.Select(s => angle.ToSi(s[2]))],
            notes
        );
    }

    /// <summary>A wavelet: evenly spaced times and amplitudes. If its times start at zero and its energy lies well after, it is taken as causal, with a note.</summary>
    public static Wavelet Wavelet(Table table, ICollection<string> notes)
    {
        var time = ByPosition(table, s_twoWay, 0, notes) ?? s_twoWay.Require(table);
        var amplitude = new Quantity("the amplitude", Dimension.None, "amplitude amp wavelet value w")
            .Find(table)
            ?.Column
            ?? table.Columns.FirstOrDefault(column => column != time.Column && column.Text is null)
            ?? throw new AvoException($"{table.Source} has one column. A wavelet needs its times and its amplitudes.");
        var axis = Axis(table, Array.ConvertAll(table.Complete(time.Column), TimeUnit(table, time, 3, notes).ToSi));
        if (Math.Abs(axis.Start / axis.Dt - Math.Round(axis.Start / axis.Dt)) > 0.02 || axis.Start > axis.Dt)
            throw new AvoException(
                $"{table.Source}: the wavelet has {axis}, and none of them is at time zero. Shift its times so that one is."
            );
        double[] samples = table.Complete(amplitude);
        if (axis.Start > -axis.Dt / 2)
            notes.Add(
                Invariant(
                    $"The wavelet has no negative times, so it delays each reflection by {1000 * axis[Array.IndexOf(samples, samples.MaxBy(Math.Abs))]:G3} ms. If it is meant to be centred, shift its times."
                )
            );
        return new(
            Path.GetFileNameWithoutExtension(table.Source),
            samples,
            axis.Dt,
            (int)Math.Round(-axis.Start / axis.Dt)
        );
    }

    /// <summary>vp, vs and density against two-way time. Rows that lack one are passed over, and uneven times are interpolated.</summary>
    public static TimeLog Log(Table table, WellOptions options, ICollection<string> notes)
    {
        table = WellReader.WithUsualNulls(table);
        var time = s_twoWay.Require(table);
        var (curves, seconds) = (
            new ElasticCurves(table, options, notes, lenient: false),
            TimeUnit(table, time, 20, notes)
        );
        var rows = Enumerable
            .Range(0, table.Rows)
            .Select(row =>
                (
                    Row: row,
                    Time: seconds.ToSi(time.Column.Values[row]),
                    Rock: new IsotropicRock(curves.Vp[row], curves.Vs[row], curves.Rho[row])
                )
            )
            .Where(x => double.IsFinite(x.Time + x.Rock.Vp + x.Rock.Vs + x.Rock.Rho))
            .OrderBy(x => x.Time)
            .DistinctBy(x => x.Time)
            .ToArray();
        NotePassedOver(table, rows.Length, 2, "time, vp, vs and density", notes);
        double[] times = [.. rows.Select(x => x.Time)];
        double span = times[^1] - times[0],
            steps = Math.Round(span / Math.Clamp(times.Zip(times.Skip(1), (a, b) => b - a).Median(), 1e-4, 0.004));
        return TimeLog.Through(
            times,
            RockColumn.Of([.. rows.Select(x => x.Rock.Checked(table.Where(x.Row)))]),
            new(times[0], span / steps, (int)Math.Min(steps + 1, int.MaxValue))
        );
    }

    private static void NotePassedOver(Table table, int kept, int least, string needed, ICollection<string> notes)
    {
        if (kept < least)
            throw new AvoException(
                $"{table.Source} has {Counted(kept, "row")} with {needed}, and needs at least {least}. It has: {table.Names}."
            );
        if (kept < table.Rows)
            notes.Add(
                $"{table.Source}: passed over {Counted(table.Rows - kept, "row")} for lacking a value or repeating a depth or time."
            );
    }

    private static Match? ByPosition(Table table, Quantity quantity, int index, ICollection<string> notes)
    {
        if (index >= table.Columns.Count || !table.Columns[index].Name.StartsWith("column ", StringComparison.Ordinal))
            return null;
        notes.Add(Invariant($"{table.Source} has no headings; column {index + 1} was taken as {quantity.Name}."));
        return new(table.Columns[index], "", null);
    }

    private static Unit TimeUnit(Table table, Match time, double mostSeconds, ICollection<string> notes)
    {
        if (time.Unit is not null || time.Column.Unit.Any(char.IsLetter))
            return s_twoWay.UnitOf(table, time);
        var unit = Dimension.Time[time.Column.Values.Any(t => Math.Abs(t) > mostSeconds) ? "ms" : "s"];
        notes.Add($"{time.Column.Name} has no unit; by its size it is in {unit.Symbol}.");
        return unit;
    }

    private static TimeAxis Axis(Table table, double[] times)
    {
        double dt = times.Length > 1 ? Math.Round((times[^1] - times[0]) / (times.Length - 1), 9) : 0;
        int odd = Enumerable
            .Range(0, times.Length)
            .FirstOrDefault(i => !(dt > 0) || Math.Abs(times[i] - times[0] - i * dt) > 0.05 * dt, -1);
        return odd < 0
            ? new(times[0], dt, times.Length)
            : throw new AvoException($"{table.Where(odd)}: the times must increase in even steps.");
    }
}
