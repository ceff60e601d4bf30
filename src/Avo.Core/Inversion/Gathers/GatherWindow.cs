using Avo.Core.Signal;

namespace Avo.Core.Inversion;

/// <summary>The times of the data that an inversion uses, and the cutting of traces to them.</summary>
internal static class GatherWindow
{
    // A shorter overlap with the background points to times in another unit, or from another datum.
    private const int FewestSamples = 10;

    // In samples: a time exactly one background interval beyond the background stays out, despite rounding.
    private const double EdgeTolerance = 1e-6;

    // Two axes are sampled alike if their intervals agree to this fraction, and their times to this part of a sample.
    private const double IntervalTolerance = 1e-9;
    private const double AlignmentTolerance = 1e-3;

    /// <summary>The samples of the data that are less than one background interval outside the background.</summary>
    public static TimeAxis Overlap(TimeAxis data, TimeAxis background, List<string> notes)
    {
        double SampleAt(double time) => (time - data.Start) / data.Dt;
        int NextSample(double sample) => (int)Math.Clamp(Math.Ceiling(sample), 0, data.Count);
        int first = NextSample(SampleAt(background.Start - background.Dt) + EdgeTolerance);
        int end = NextSample(SampleAt(background.End + background.Dt) - EdgeTolerance);
        int count = end - first;

        if (count < Math.Min(FewestSamples, data.Count))
            throw new AvoException(
                $"The background covers {background.Start:G5} to {background.End:G5} s "
                    + $"and the gather {data.Start:G5} to {data.End:G5} s, "
                    + $"so they share fewer than {FewestSamples} samples. Check the unit and datum of the times."
            );
        if (count < data.Count)
            notes.Add(
                Invariant(
                    $"The background does not cover the whole gather ({data.Start:G5} to {data.End:G5} s), "
                        + $"so only {data[first]:G5} to {data[end - 1]:G5} s was inverted."
                )
            );
        return new(data[first], data.Dt, count);
    }

    /// <summary>A gather cut to a window.</summary>
    public static AngleGather Cut(AngleGather gather, TimeAxis window)
    {
        double[][] traces = [.. gather.Traces.Select(trace => Cut(trace, gather.Time, window, padding: 0))];
        return new(gather.Wave, gather.Angles, window, traces);
    }

    /// <summary>A trace cut to a window, with zeros where it has no sample and so many more at each end.</summary>
    public static double[] Cut(double[] trace, TimeAxis traceTime, TimeAxis window, int padding)
    {
        double shift = (window.Start - traceTime.Start) / window.Dt;
        bool intervalDiffers = Math.Abs(traceTime.Dt / window.Dt - 1) > IntervalTolerance;
        bool fallsBetween = Math.Abs(shift - Math.Round(shift)) > AlignmentTolerance;
        if (intervalDiffers || fallsBetween)
            throw new AvoException(
                $"A gather has {traceTime}, which does not fall on the {window} of the first. "
                    + $"All gathers, PS too, must be sampled alike in PP time."
            );

        int windowStart = (int)Math.Clamp(Math.Round(shift), -window.Count, trace.Length);
        int firstInTrace = Math.Max(windowStart, 0);
        int firstInWindow = Math.Max(-windowStart, 0);
        int count = Math.Min(window.Count - firstInWindow, trace.Length - firstInTrace);

        double[] cut = new double[window.Count + 2 * padding];
        trace.AsSpan(firstInTrace, count).CopyTo(cut.AsSpan(padding + firstInWindow));
        return cut;
    }
}
