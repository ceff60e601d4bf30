using Avo.Core.Numerics;
using Avo.Core.Signal;

namespace Avo.Core.Inversion;

/// <summary>Picks the amplitudes of a flat event in angle gathers.</summary>
public static class EventPicking
{
    // The energy is searched at so many times to a sample, and its peak then found by a parabola.
    private const int TimesPerSample = 8;

    /// <summary>
    /// The amplitudes at a time in s, by sinc interpolation, of gathers along azimuths in radians. A trace that is
    /// muted or dead there gives no pick, and a note counts those.
    /// </summary>
    public static Amplitudes At(IReadOnlyList<(double Azimuth, AngleGather Gather)> gathers, double time)
    {
        List<Pick> picks = [];
        int muted = 0;
        foreach (var (azimuth, gather) in gathers)
        {
            double position = PositionOf(time, gather);
            foreach (var (angle, trace) in gather.Angles.Zip(gather.Traces))
            {
                if (IsLiveAt(trace, position))
                    picks.Add(new(gather.Wave, angle, ValueAt(trace, position)) { Azimuth = azimuth });
                else
                    muted++;
            }
        }

        if (picks.Count == 0)
            throw new AvoException($"No trace has data at {time} s: all are muted, dead or zero there.");
        string note = Invariant($"No pick was made in {Counted(muted, "trace")} with no data at {time} s.");
        return new(picks) { Notes = muted > 0 ? [note] : [] };
    }

    /// <summary>
    /// The time in s, within a reach of a guess, at which the sum of the squares of the traces is greatest. Unlike the
    /// peak of their stack, that finds an event whose polarity reverses with angle.
    /// </summary>
    public static double StrongestNear(AngleGather gather, double guess, double reach)
    {
        double centre = PositionOf(guess, gather);
        double samples = Guard.Positive(reach, "The reach", "s") / gather.Time.Dt;
        double first = Math.Max(centre - samples, 0);
        double last = Math.Min(centre + samples, gather.Time.Count - 1);

        const double Step = 1.0 / TimesPerSample;
        double Energy(double position) => gather.Traces.Sum(trace => Math.Pow(ValueAt(trace, position), 2));
        var trials = Enumerable.Range(0, (int)((last - first) / Step) + 1).Select(i => first + i * Step);
        double best = trials.MaxBy(Energy);

        double peak = best + Step * Interpolation.Vertex(Energy(best - Step), Energy(best), Energy(best + Step));
        return gather.Time.Start + Math.Clamp(peak, first, last) * gather.Time.Dt;
    }

    // In samples from the first.
    private static double PositionOf(double time, AngleGather gather)
    {
        double position = (time - gather.Time.Start) / gather.Time.Dt;
        if (!(Math.Round(position) >= 0 && Math.Round(position) < gather.Time.Count))
            throw new AvoException($"{time} s is outside the {gather}.");
        return position;
    }

    private static bool IsLiveAt(double[] trace, double position) =>
        AngleProcessing.Live(trace)[(int)Math.Round(position)];

    // Samples that are not numbers count as zeros, as those beyond the ends do.
    private static double ValueAt(double[] trace, double position)
    {
        int first = Math.Max((int)Math.Ceiling(position - Interpolation.SincRadius), 0);
        int last = Math.Min((int)Math.Floor(position + Interpolation.SincRadius), trace.Length - 1);
        double sum = 0;
        for (int i = first; i <= last; i++)
        {
            if (double.IsFinite(trace[i]))
                sum += trace[i] * Interpolation.Sinc(position - i);
        }
        return sum;
    }
}
