using Avo.Core.Numerics;
using Avo.Core.Signal;

namespace Avo.Core.Imaging;

/// <summary>Normal moveout and the CMP stack.</summary>
/// <remarks>T² = t0² + (offset / velocity)², in SI, which holds for offsets up to about the depth.</remarks>
public static class Nmo
{
    /// <summary>
    /// The live traces of a gather at zero offset, with velocity linear in time between the picks. Samples whose T/t0
    /// is above the stretch are zero.
    /// </summary>
    public static Gather Correct(Gather gather, IReadOnlyList<VelocityPick> picks, double stretch = 1.5)
    {
        var traces = LineTrace.WithHeaders(gather).ToArray();
        var moveouts = Moveouts(gather.Time, picks);
        var samples = traces.SelectMany(live => Flattened(live.Trace, gather.Time, moveouts, stretch));
        return new([.. traces.Select(live => live.Header)], gather.Time, [.. samples.Select(sample => sample ?? 0)])
        {
            Notes = gather.Notes,
        };
    }

    /// <summary>
    /// The mean at each time of a gather's traces after normal moveout. Samples whose T/t0 is above the stretch do not
    /// count.
    /// </summary>
    public static float[] Stack(Gather gather, IReadOnlyList<VelocityPick> picks, double stretch = 1.5)
    {
        var traces = LineTrace.Of(gather);
        var moveouts = Moveouts(gather.Time, picks);
        float[] sums = new float[gather.Time.Count];
        float[] folds = new float[gather.Time.Count];
        foreach (var trace in traces)
        {
            float?[] flat = Flattened(trace, gather.Time, moveouts, stretch);
            for (int i = 0; i < sums.Length; i++)
            {
                if (flat[i] is not { } sample)
                    continue;
                sums[i] += sample;
                folds[i]++;
            }
        }
        return [.. sums.Zip(folds, (sum, fold) => sum / Math.Max(fold, 1))];
    }

    // The moveout at each t0.
    private static Moveout[] Moveouts(TimeAxis time, IReadOnlyList<VelocityPick> picks)
    {
        if (picks.Count == 0)
            throw new AvoException("Normal moveout needs at least one velocity pick.");

        VelocityPick[] ordered = [.. picks.OrderBy(pick => pick.T0)];
        double[] times = Array.ConvertAll(ordered, pick => pick.T0);
        double[] velocities = Array.ConvertAll(ordered, pick =>
            Guard.Positive(pick.Velocity, "A picked velocity", "m/s")
        );
        return Array.ConvertAll(time.ToArray(), t0 => Moveout.OfVelocity(Interpolation.Linear(times, velocities, t0)));
    }

    // The trace's value at each t0; null where it is muted.
    private static float?[] Flattened(LineTrace trace, TimeAxis time, Moveout[] moveouts, double stretch)
    {
        var flat = new float?[time.Count];
        for (int i = 0; i < flat.Length; i++)
        {
            double t = moveouts[i].Time(time[i], m: 0, trace.Station.HalfOffset);
            double sample = t / time.Dt;
            if (t <= stretch * time[i] && sample >= trace.From && sample <= trace.To)
                flat[i] = trace.At(sample);
        }
        return flat;
    }
}
