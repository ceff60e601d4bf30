using Avo.Core.Numerics;
using Avo.Core.Signal;

namespace Avo.Core.Imaging;

/// <summary>Normal moveout and the CMP stack.</summary>
public static class Nmo
{
    /// <summary>The live traces of a gather at zero offset, with velocity linear in time between the picks. Samples stretched by more than a ratio are zero.</summary>
    public static Gather Correct(Gather gather, IReadOnlyList<VelocityPick> picks, double stretch = 1.5)
    {
        var (traces, time) = (LineTrace.Of(gather), gather.Time);
        return new(
            [
                .. traces.Select(trace =>
                    gather.Headers[0] with
                    {
                        Offset = 2 * trace.Station.HalfOffset,
                        IsDead = false,
                    }
                ),
            ],
            time,
            [.. Flattened(traces, time, picks, stretch).SelectMany(trace => trace.Select(sample => sample ?? 0))]
        );
    }

    /// <summary>The mean of those that are not muted, at each time.</summary>
    public static float[] Stack(Gather gather, IReadOnlyList<VelocityPick> picks, double stretch = 1.5)
    {
        float[] sums = new float[gather.Time.Count],
            folds = new float[gather.Time.Count];
        foreach (var trace in Flattened(LineTrace.Of(gather), gather.Time, picks, stretch))
        {
            for (int i = 0; i < sums.Length; i++)
                (sums[i], folds[i]) = (sums[i] + (trace[i] ?? 0), folds[i] + (trace[i] is null ? 0 : 1));
        }
        return [.. sums.Zip(folds, (sum, fold) => sum / Math.Max(fold, 1))];
    }

    private static IEnumerable<float?[]> Flattened(
        LineTrace[] traces,
        TimeAxis time,
        IReadOnlyList<VelocityPick> picks,
        double stretch
    )
    {
        var ordered =
            picks.Count > 0
                ? picks.OrderBy(pick => pick.T0).ToArray()
                : throw new AvoException("Normal moveout needs at least one velocity pick.");
        double[] times = Array.ConvertAll(ordered, pick => pick.T0),
            velocities = Array.ConvertAll(ordered, pick => Guard.Positive(pick.Velocity, "A picked velocity", "m/s"));
        double[] curvatures = Array.ConvertAll(time.ToArray(), t0 =>
            Moveout.OfVelocity(Interpolation.Linear(times, velocities, t0)).C
        );
        return traces.Select(trace =>
        {
            var flat = new float?[time.Count];
            for (int i = 0; i < flat.Length; i++)
            {
                double t = Math.Sqrt(
                    time[i] * time[i] + curvatures[i] * trace.Station.HalfOffset * trace.Station.HalfOffset
                );
                flat[i] =
                    t <= stretch * time[i] && t / time.Dt >= trace.From && t / time.Dt <= trace.To
                        ? trace.At(t / time.Dt)
                        : null;
            }
            return flat;
        });
    }
}
