using Avo.Core.Signal;
using static Avo.Formats.TimeDepthColumns;

namespace Avo.Formats;

/// <summary>Reads a table of a wavelet's times and amplitudes.</summary>
internal static class WaveletReader
{
    // No wavelet reaches this time in s, so times with no unit that exceed it are in ms.
    private const double LatestWaveletTime = 3;

    // Printed times are rounded. These say by what share of a sample they may miss an even step, and time zero.
    private const double EvenStepTolerance = 0.05;
    private const double TimeZeroTolerance = 0.02;

    // The sample interval is rounded to the nanosecond.
    private const int IntervalDecimals = 9;

    private static readonly Quantity s_amplitude = new(
        "the amplitude",
        Dimension.None,
        "amplitude amp wavelet value w"
    );

    public static Wavelet Read(Table table, ICollection<string> notes)
    {
        var time = ByPosition(table, TwoWayTime, 0, notes) ?? TwoWayTime.Require(table);
        var amplitude = AmplitudeColumn(table, time.Column);

        double[] times = table.Complete(time.Column);
        var unit = TimeUnit(table, time, LatestWaveletTime, notes);
        var axis = EvenAxis(table, Array.ConvertAll(times, unit.ToSi));
        int zeroSample = SampleAtTimeZero(table, axis);

        double[] samples = table.Complete(amplitude);
        bool isCausal = axis.Start > -axis.Dt / 2;
        if (isCausal)
            notes.Add(DelayNote(axis, samples));
        return new(Path.GetFileNameWithoutExtension(table.Source), samples, axis.Dt, zeroSample)
        {
            Notes = [.. table.Notes, .. notes],
        };
    }

    private static Column AmplitudeColumn(Table table, Column time) =>
        s_amplitude.Find(table)?.Column
        ?? table.Columns.FirstOrDefault(column => column != time && column.Text is null)
        ?? throw new AvoException($"{table.Source} has one column. A wavelet needs its times and its amplitudes.");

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
        int peak = Array.IndexOf(samples, samples.MaxBy(Math.Abs));
        double milliseconds = 1000 * axis[peak];
        return Invariant(
            $"The wavelet has no negative times, so it delays each reflection by {milliseconds:G3} ms. "
                + $"If it is meant to be centred, shift its times."
        );
    }
}
