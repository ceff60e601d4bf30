using Avo.Core.Elasticity;
using Avo.Core.Numerics;
using Avo.Core.Reflectivity;

namespace Avo.Core.Signal;

/// <summary>
/// Rocks at even steps of two-way time. A sample is the rock just above its time: the reflection at sample i is that
/// from rock i to rock i + 1.
/// </summary>
public sealed class TimeLog : IPrintable
{
    private const string SampleCount = "The number of samples in a log in time";

    // A background hardly strays from its own Gaussian mean of this sd in s; a log strays by more than this fraction.
    private const double DetailSd = 0.01;
    private const double MostDetailInBackground = 0.015;

    // Times closer than this, in s, differ only by rounding.
    private const double TimeRounding = 1e-9;

    /// <summary>A log from a rock for each time.</summary>
    public TimeLog(TimeAxis time, RockColumn rocks)
    {
        Guard.Within(time.Count, 2, TimeAxis.MaxSamples, SampleCount);
        Guard.Length(rocks.Count, time.Count, "The list of rocks");
        Time = time;
        Rocks = rocks;
    }

    /// <summary>The two-way times of the samples.</summary>
    public TimeAxis Time { get; }

    /// <summary>What was assumed in reading the logs, or in putting them in time.</summary>
    public IReadOnlyList<string> Notes { get; init; } = [];

    /// <summary>The rock at each time.</summary>
    public RockColumn Rocks { get; }

    /// <summary>
    /// Whether it has the detail of a log, and so is not a background: vp or vs strays over 1.5 % rms from its mean
    /// over 20 ms.
    /// </summary>
    public bool IsRough
    {
        get
        {
            double[][] logs = Logarithms();
            return HasDetail(logs[0]) || HasDetail(logs[1]);
        }
    }

    /// <summary>A well in time by its sonic alone, from the time of its first usable sample; both times in s.</summary>
    public static TimeLog FromSonic(WellLog log, double start, double dt)
    {
        double top = log.Depth[log.Usable()[0]];
        return new Checkshot([top], [start], log.DepthKind).ToTime(log, null, dt);
    }

    /// <summary>
    /// A log on an axis, from rocks at any increasing times in s, by linear interpolation of their logarithms; beyond
    /// the ends, the end values.
    /// </summary>
    public static TimeLog Through(double[] times, RockColumn rocks, TimeAxis axis)
    {
        Guard.Within(axis.Count, 2, TimeAxis.MaxSamples, SampleCount);
        double[] wanted = axis.ToArray();
        double[] OnAxis(double[] values) => Array.ConvertAll(wanted, t => Interpolation.Linear(times, values, t));
        return FromLogarithms(axis, Array.ConvertAll(Logarithms(rocks), OnAxis));
    }

    /// <summary>
    /// The log at other times, by linear interpolation of its logarithms; beyond its ends, the end values.
    /// </summary>
    public TimeLog At(TimeAxis axis) => Through(Time.ToArray(), Rocks, axis).WithNotes(Notes);

    /// <summary>A background: the logarithms smoothed by a Gaussian whose sd is in s, with mirrored ends.</summary>
    public TimeLog Smooth(double sd)
    {
        double[][] logs = Logarithms();
        double sdInSamples = Guard.Positive(sd, "The sd of the smoothing", "s") / Time.Dt;
        double[][] smooth = Array.ConvertAll(logs, values => Filtering.SmoothMirrored(values, sdInSamples));
        return FromLogarithms(Time, smooth).WithNotes(Notes);
    }

    /// <summary>The log moved later by a time in s.</summary>
    public TimeLog Delayed(double by) => new(Time with { Start = Time.Start + by }, Rocks) { Notes = Notes };

    /// <summary>The log's gather at angles in radians, on its own times unless others are given.</summary>
    public AngleGather Gather(
        Method method,
        Wave wave,
        Wavelet wavelet,
        IReadOnlyList<double> angles,
        TimeAxis? axis = null,
        Work? work = null
    )
    {
        var time = axis ?? Time;
        double[] interfaces = Time.ToArray()[..^1];
        return Synthetics.AngleGather(method, wave, Rocks, interfaces, wavelet.Resample(time.Dt), angles, time, work);
    }

    /// <summary>‖this − truth‖/‖truth‖ for vp, vs and density, over the times that both logs cover.</summary>
    public double[] RelativeErrors(TimeLog truth)
    {
        bool IsCovered(int i) => Time[i] > truth.Time.Start - TimeRounding && Time[i] < truth.Time.End + TimeRounding;
        int[] shared = [.. Enumerable.Range(0, Time.Count).Where(IsCovered)];

        double RelativeError(double[] logarithms, double[] trueLogarithms)
        {
            double error = shared.Sum(i => Math.Pow(Math.Exp(logarithms[i]) - Math.Exp(trueLogarithms[i]), 2));
            double size = shared.Sum(i => Math.Exp(2 * trueLogarithms[i]));
            return Math.Sqrt(error / size);
        }

        return [.. Logarithms().Zip(truth.At(Time).Logarithms(), RelativeError)];
    }

    /// <inheritdoc/>
    public override string ToString() => Wording.WithNotes($"logs in time: {Time}", Notes);

    /// <summary>The same log with other notes.</summary>
    internal TimeLog WithNotes(IReadOnlyList<string> notes) => new(Time, Rocks) { Notes = notes };

    /// <summary>
    /// Averages the logarithms of layers, whose edges are at the given times, over the interval before each sample.
    /// </summary>
    internal static TimeLog Of(IReadOnlyList<LogLayer> layers, double[] edges, double dt)
    {
        var axis = WholeIntervals(edges[0], edges[^1], dt);

        double[] Means(Func<IsotropicRock, double> property)
        {
            double[] integral = new double[layers.Count + 1];
            for (int i = 0; i < layers.Count; i++)
            {
                double value = Guard.Positive(property(layers[i].Rock), "A velocity in a log in time", "m/s");
                integral[i + 1] = integral[i] + (edges[i + 1] - edges[i]) * Math.Log(value);
            }

            double IntegralTo(double time) => Interpolation.Linear(edges, integral, time);
            double[] means = new double[Math.Max(axis.Count, 0)];
            for (int i = 0; i < means.Length; i++)
                means[i] = (IntegralTo(axis[i]) - IntegralTo(axis[i] - dt)) / dt;
            return means;
        }

        return FromLogarithms(axis, [Means(rock => rock.Vp), Means(rock => rock.Vs), Means(rock => rock.Rho)]);
    }

    /// <summary>A log from ln vp, ln vs and ln ρ.</summary>
    internal static TimeLog FromLogarithms(TimeAxis time, double[][] logs)
    {
        double[] vp = Array.ConvertAll(logs[0], Math.Exp);
        double[] vs = Array.ConvertAll(logs[1], Math.Exp);
        double[] rho = Array.ConvertAll(logs[2], Math.Exp);
        return new(time, new(vp, vs, rho));
    }

    /// <summary>ln vp, ln vs and ln ρ.</summary>
    internal double[][] Logarithms() => Logarithms(Rocks);

    private static double[][] Logarithms(RockColumn rocks)
    {
        // Of the three, only vs can be zero in a valid rock.
        static double Logarithm(double value) =>
            Math.Log(Guard.Positive(value, "vs in a log in time, which cannot hold a fluid,", "m/s"));
        return
        [
            Array.ConvertAll(rocks.Vp.ToArray(), Logarithm),
            Array.ConvertAll(rocks.Vs.ToArray(), Logarithm),
            Array.ConvertAll(rocks.Rho.ToArray(), Logarithm),
        ];
    }

    // The multiples of dt whose whole interval, from one step earlier, lies between two times.
    private static TimeAxis WholeIntervals(double first, double last, double dt)
    {
        var covering = TimeAxis.Covering(first, last, dt);
        int skippedAtStart = covering.Start < first - TimeRounding ? 2 : 1;
        int skippedAtEnd = covering.End > last + TimeRounding ? 1 : 0;
        return new(covering[skippedAtStart], dt, covering.Count - skippedAtStart - skippedAtEnd);
    }

    private bool HasDetail(double[] logarithms)
    {
        double[] smooth = Filtering.Smooth(logarithms, DetailSd / Time.Dt);
        double meanSquare = logarithms.Zip(smooth, (value, mean) => (value - mean) * (value - mean)).Average();
        return meanSquare > MostDetailInBackground * MostDetailInBackground;
    }
}
