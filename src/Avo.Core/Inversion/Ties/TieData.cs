// One live sample of the data of a tie: the index of its trace and of its time, and its amplitude. It is a tuple since
// a checkpoint that holds a WellTie records this type.
global using TieSample = (int Trace, int Sample, double Value);
using Avo.Core.Signal;
using MathNet.Numerics.Statistics;

namespace Avo.Core.Inversion;

/// <summary>Chooses the part of a gather that a well is tied to.</summary>
internal static class TieData
{
    // A correlation over fewer samples means little, and so short a window suggests times in another unit.
    private const int FewestSamples = 10;

    // In s: a sample that is at the end of the window but for rounding belongs to it.
    private const double TimeTolerance = 1e-9;

    // A trace whose rms is below this share of the median is taken to be weakened by a mute or by low fold.
    private const double LeastShareOfMedianRms = 0.7;

    /// <summary>
    /// The live traces within the options' times and angles, in order of angle. By default the times are those of the
    /// logs, and the angles those of the traces that are not weakened.
    /// </summary>
    public static AngleGather Select(TimeLog logs, AngleGather gather, TieOptions options)
    {
        var (from, to) = options.Times ?? (logs.Time.Start, logs.Time.End);
        var (first, count) = SamplesBetween(gather.Time, from, to);
        double[][] cut = [.. gather.Traces.Select(trace => trace[first..(first + count)])];
        double[] rms = Array.ConvertAll(cut, trace => trace.Where(double.IsFinite).RootMeanSquare());

        var candidates = options.Angles is { } angles ? gather.IndicesBetween(angles.From, angles.To) : Unweakened(rms);
        int[] chosen = [.. candidates.Where(a => rms[a] > 0).OrderBy(a => gather.Angles[a])];
        if (chosen.Length == 0)
            throw new AvoException($"No live trace lies within the chosen times and angles. The data are a {gather}.");

        var time = new TimeAxis(gather.Time[first], gather.Time.Dt, count);
        return new(gather.Wave, [.. chosen.Select(a => gather.Angles[a])], time, [.. chosen.Select(a => cut[a])]);
    }

    /// <summary>The samples that are not muted, dead or NaN, trace after trace.</summary>
    public static TieSample[] LiveSamples(AngleGather data)
    {
        List<TieSample> samples = [];
        foreach (var (a, trace) in data.Traces.Index())
        {
            bool[] live = AngleProcessing.Live(trace);
            for (int i = 0; i < trace.Length; i++)
            {
                if (live[i])
                    samples.Add((a, i, trace[i]));
            }
        }
        return [.. samples];
    }

    private static (int First, int Count) SamplesBetween(TimeAxis time, double from, double to)
    {
        bool IsInside(int i) => time[i] >= from - TimeTolerance && time[i] <= to + TimeTolerance;
        int[] inside = [.. Enumerable.Range(0, time.Count).Where(IsInside)];
        if (inside.Length < FewestSamples)
            throw new AvoException(
                $"The window from {from:G5} to {to:G5} s holds {Counted(inside.Length, "sample")} "
                    + $"of the data ({time}); at least {FewestSamples} are needed. Times are two-way, in seconds."
            );
        return (inside[0], inside.Length);
    }

    private static IEnumerable<int> Unweakened(double[] rms)
    {
        double least = LeastShareOfMedianRms * rms.Median();
        return Enumerable.Range(0, rms.Length).Where(a => rms[a] >= least);
    }
}
