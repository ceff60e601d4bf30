using Avo.Core.Elasticity;
using Avo.Core.Numerics;
using Avo.Core.Reflectivity;

namespace Avo.Core.Signal;

/// <summary>Rocks at even steps of two-way time. A sample is the rock just above its time: the reflection at sample i is that from rock i to rock i + 1.</summary>
public sealed class TimeLog : IPrintable
{
    /// <summary>A log from a rock for each time.</summary>
    public TimeLog(TimeAxis time, RockColumn rocks)
    {
        Guard.Length(
            rocks.Count,
            (int)Guard.Within(time.Count, 2, TimeAxis.MaxSamples, "The number of samples in a log in time"),
            "The list of rocks"
        );
        (Time, Rocks) = (time, rocks);
    }

    /// <summary>The times.</summary>
    public TimeAxis Time { get; }

    /// <summary>The rocks.</summary>
    public RockColumn Rocks { get; }

    /// <summary>A well in time by its sonic alone, with its first usable sample at a time, and an interval, both in s.</summary>
    public static TimeLog FromSonic(WellLog log, double start, double dt) =>
        new Checkshot([log.Depth[log.Usable()[0]]], [start], isMeasured: false).ToTime(log, null, dt);

    /// <summary>The log at other times, by linear interpolation of its logarithms; beyond its ends, the end values.</summary>
    public TimeLog At(TimeAxis axis) => Through(Time.ToArray(), Rocks, axis);

    /// <summary>The same from rocks at any increasing times in s.</summary>
    public static TimeLog Through(double[] times, RockColumn rocks, TimeAxis axis)
    {
        Guard.Within(axis.Count, 2, TimeAxis.MaxSamples, "The number of samples in a log in time");
        return FromLogarithms(
            axis,
            Array.ConvertAll(Logarithms(rocks), values =>
                Array.ConvertAll(axis.ToArray(), t => Interpolation.Linear(times, values, t))
            )
        );
    }

    /// <summary>Whether it has the detail of a log, and so is not a background: vp or vs strays over 1.5 % rms from its mean over 20 ms.</summary>
    public bool IsRough =>
        Logarithms()
            .Take(2)
            .Any(log =>
                log.Zip(Filtering.Smooth(log, 0.01 / Time.Dt), (a, b) => (a - b) * (a - b)).Average() > 0.015 * 0.015
            );

    /// <summary>A background: the logarithms smoothed by a Gaussian whose sd is in s.</summary>
    public TimeLog Smooth(double sd) =>
        FromLogarithms(
            Time,
            Array.ConvertAll(Logarithms(), values =>
                Filtering.Smooth(values, Guard.Positive(sd, "The sd of the smoothing", "s") / Time.Dt)
            )
        );

    /// <summary>The same log, later by a time in s.</summary>
    public TimeLog Delayed(double by) => new(Time with { Start = Time.Start + by }, Rocks);

    /// <summary>Its gather at angles in radians, on its own times unless others are given.</summary>
    public AngleGather Gather(
        Method method,
        Wave wave,
        Wavelet wavelet,
        IReadOnlyList<double> angles,
        TimeAxis? axis = null,
        Work? work = null
    ) =>
        Synthetics.AngleGather(
            method,
            wave,
            Rocks,
            Time.ToArray()[..^1],
            wavelet.Resample((axis ?? Time).Dt),
            angles,
            axis ?? Time,
            work
        );

    /// <summary>The norm of its difference from another log over the norm of that, for vp, vs and density, where their times overlap.</summary>
    public double[] RelativeErrors(TimeLog truth)
    {
        var (ours, theirs) = (Logarithms(), truth.At(Time).Logarithms());
        int[] shared =
        [
            .. Enumerable
                .Range(0, Time.Count)
                .Where(i => Time[i] > truth.Time.Start - 1e-9 && Time[i] < truth.Time.End + 1e-9),
        ];
        return
        [
            .. ours.Zip(theirs, (a, b) =>
                Math.Sqrt(
                    shared.Sum(i => Math.Pow(Math.Exp(a[i]) - Math.Exp(b[i]), 2)) / shared.Sum(i => Math.Exp(2 * b[i]))
                )
            ),
        ];
    }

    /// <inheritdoc/>
    public override string ToString() => $"logs in time: {Time}";

    /// <summary>Averages the logarithms of layers, whose edges are at the given times, over the interval before each sample.</summary>
    internal static TimeLog Of(IReadOnlyList<LogLayer> layers, double[] edges, double dt)
    {
        var covering = TimeAxis.Covering(edges[0], edges[^1], dt);
        int skip = covering.Start < edges[0] - 1e-9 ? 2 : 1;
        var axis = new TimeAxis(covering[skip], dt, covering.Count - skip - (covering.End > edges[^1] + 1e-9 ? 1 : 0));
        double[] Means(Func<IsotropicRock, double> part)
        {
            double sum = 0;
            double[] integral =
            [
                0,
                .. layers.Select(
                    (layer, i) =>
                        sum +=
                            (edges[i + 1] - edges[i])
                            * Math.Log(Guard.Positive(part(layer.Rock), "A velocity in a log in time", "m/s"))
                ),
            ];
            return
            [
                .. Enumerable
                    .Range(0, Math.Max(axis.Count, 0))
                    .Select(i =>
                        (
                            Interpolation.Linear(edges, integral, axis[i])
                            - Interpolation.Linear(edges, integral, axis[i] - dt)
                        ) / dt
                    ),
            ];
        }
        return FromLogarithms(axis, [Means(r => r.Vp), Means(r => r.Vs), Means(r => r.Rho)]);
    }

    internal static TimeLog FromLogarithms(TimeAxis time, double[][] logs) =>
        new(
            time,
            new(
                Array.ConvertAll(logs[0], Math.Exp),
                Array.ConvertAll(logs[1], Math.Exp),
                Array.ConvertAll(logs[2], Math.Exp)
            )
        );

    /// <summary>ln vp, ln vs and ln ρ.</summary>
    internal double[][] Logarithms() => Logarithms(Rocks);

    private static double[][] Logarithms(RockColumn rocks) =>
        [
            .. new[] { rocks.Vp, rocks.Vs, rocks.Rho }.Select(values =>
                Array.ConvertAll(values.ToArray(), value =>
                    Math.Log(Guard.Positive(value, "vs in a log in time, which cannot hold a fluid,", "m/s"))
                )
            ),
        ];
}
