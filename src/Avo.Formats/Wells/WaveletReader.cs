using Avo.Core.Signal;
using static Avo.Formats.TimeDepthColumns;

namespace Avo.Formats;

/// <summary>Reads a table of a wavelet's amplitudes, with their times beside them or in a header.</summary>
internal static class WaveletReader
{
    // No wavelet reaches this time in s, so times with no unit that exceed it are in ms.
    private const double LatestWaveletTime = 3;

    // Printed times are rounded. These say by what share of a sample they may miss an even step, and time zero.
    private const double EvenStepTolerance = 0.05;
    private const double TimeZeroTolerance = 0.02;

    // The sample interval is rounded to the nanosecond.
    private const int IntervalDecimals = 9;

    private static readonly string[] s_waveletWords = ["wavelet", "wvlt", ".wlt", "amplitude"];

    private static readonly Quantity s_amplitude = new(
        "the amplitude",
        Dimension.None,
        "amplitude amp wavelet value w"
    );

    /// <summary>Whether a narrow table has a heading for amplitudes, or is called a wavelet.</summary>
    public static bool Recognises(Table table)
    {
        string[] words = [Path.GetFileName(table.Source), .. table.Comments, .. table.Columns.Select(c => c.Name)];
        static bool SaysWavelet(string text) =>
            s_waveletWords.Any(word => text.Contains(word, StringComparison.OrdinalIgnoreCase));
        return !table.IsLas && table.Columns.Count <= 2 && words.Any(SaysWavelet);
    }

    public static Wavelet Read(Table table, ICollection<string> notes)
    {
        var header = new WaveletHeader(table);
        var time = TimeColumn(table, header, notes);
        double[] samples = table.Complete(AmplitudeColumn(table, time?.Column));
        if (header.Samples is { } count && count != samples.Length)
            notes.Add(
                Invariant(
                    $"The header gives {count} samples, but there are {samples.Length}. The file may have been cut."
                )
            );

        var axis = time is null
            ? AxisOfHeader(table, header, samples, notes)
            : AxisOfColumn(table, header, time, notes);
        int zeroSample = SampleAtTimeZero(table, axis);

        bool isCausal = axis.Start > -axis.Dt / 2;
        if (isCausal)
            notes.Add(DelayNote(axis, samples));
        return new(Path.GetFileNameWithoutExtension(table.Source), samples, axis.Dt, zeroSample)
        {
            Notes = [.. table.Notes, .. notes],
        };
    }

    /// <summary>The column of times; null if the amplitudes stand alone, or beside a count of samples.</summary>
    private static Match? TimeColumn(Table table, WaveletHeader header, ICollection<string> notes)
    {
        if (table.Columns.Count == 1)
            return null;
        if (TwoWayTime.Find(table) is { } named)
            return named;
        if (header.Interval is not null && CountsSamples(table.Columns[0]))
            return null;
        return ByPosition(table, TwoWayTime, 0, notes) ?? TwoWayTime.Require(table);
    }

    private static bool CountsSamples(Column column) =>
        column is { Text: null, Count: > 1, Values: [0 or 1, ..] values }
        && values.Index().All(row => row.Item == values[0] + row.Index);

    private static Column AmplitudeColumn(Table table, Column? time)
    {
        if (table.Columns.Count == 1)
            return table.Columns[0];

        time ??= table.Columns[0];
        return s_amplitude.Find(table)?.Column
            ?? table.Columns.FirstOrDefault(column => column != time && column.Text is null)
            ?? table.Columns.First(column => column != time);
    }

    private static TimeAxis AxisOfColumn(Table table, WaveletHeader header, Match time, ICollection<string> notes)
    {
        double[] times = table.Complete(time.Column);
        var unit = TimeUnit(table, time, LatestWaveletTime, notes);
        var axis = EvenAxis(table, Array.ConvertAll(times, unit.ToSi));
        if (header.Interval is { } dt && Math.Abs(dt - axis.Dt) > EvenStepTolerance * axis.Dt)
        {
            notes.Add(
                Invariant(
                    $"The header gives an interval of {1000 * dt:G4} ms; "
                        + $"the times, which were used, step by {1000 * axis.Dt:G4} ms."
                )
            );
        }

        double tolerance = TimeZeroTolerance * axis.Dt;
        if (header.Start(axis.Dt) is not { } start || Math.Abs(start - axis.Start) < tolerance)
            return axis;

        // Petrel counts the times from the first sample, and has that sample's own time in the header.
        bool countsFromFirst = Math.Abs(axis.Start) < tolerance;
        string outcome = countsFromFirst ? "the times were counted from there" : "the times differ, and were used";
        notes.Add(Invariant($"The header puts the first sample at {1000 * start:G6} ms; {outcome}."));
        return countsFromFirst ? new(start, axis.Dt, times.Length) : axis;
    }

    private static TimeAxis AxisOfHeader(Table table, WaveletHeader header, double[] samples, ICollection<string> notes)
    {
        if (header.Interval is not { } dt)
        {
            throw new AvoException(
                $"{table.Source} has one column, and no header that gives the sample interval. "
                    + $"Add a column of times, or a first line such as \"# sample interval 2 ms\"."
            );
        }

        if (header.Start(dt) is { } start)
        {
            notes.Add(
                Invariant($"By its header, the wavelet starts at {1000 * start:G6} ms and steps by {1000 * dt:G6} ms.")
            );
            return new(start, dt, samples.Length);
        }

        // A wavelet that peaks in its first quarter is causal.
        int zero = 4 * Peak(samples) < samples.Length - 1 ? 0 : samples.Length / 2;
        notes.Add(
            Invariant(
                $"By its header, the wavelet steps by {1000 * dt:G6} ms. "
                    + $"Time zero is not given, and was taken to be at sample {zero + 1} of {samples.Length}. "
                    + $"If it is not, add a line such as \"# start time -64 ms\"."
            )
        );
        return new(-zero * dt, dt, samples.Length);
    }

    private static int Peak(double[] samples) => Array.IndexOf(samples, samples.MaxBy(Math.Abs));

    private static TimeAxis EvenAxis(Table table, double[] times)
    {
        double dt = times.Length > 1 ? Math.Round((times[^1] - times[0]) / (times.Length - 1), IntervalDecimals) : 0;
        for (int i = 0; i < times.Length; i++)
        {
            double miss = Math.Abs(times[i] - times[0] - i * dt);
            if (!(dt > 0) || miss > EvenStepTolerance * dt)
                throw new AvoException($"{table.Where(i)}: the times must increase in even steps.");
        }
        return new(times[0], dt, times.Length);
    }

    private static int SampleAtTimeZero(Table table, TimeAxis axis)
    {
        double sample = -axis.Start / axis.Dt;
        if (Math.Abs(sample - Math.Round(sample)) > TimeZeroTolerance || axis.Start > axis.Dt)
        {
            throw new AvoException(
                $"{table.Source}: the wavelet has {axis}, and none of them is at time zero. "
                    + $"Shift its times so that one is."
            );
        }
        return (int)Math.Round(sample);
    }

    private static string DelayNote(TimeAxis axis, double[] samples)
    {
        double milliseconds = 1000 * axis[Peak(samples)];
        return Invariant(
            $"The wavelet has no negative times, so it delays each reflection by {milliseconds:G3} ms. "
                + $"If it is meant to be centred, shift its times."
        );
    }
}
