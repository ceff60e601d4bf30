using Avo.Core.Elasticity;
using Avo.Core.Numerics;
using Avo.Core.Reflectivity;

namespace Avo.Core.Signal;

/// <summary>
/// From offsets to angles, and from angles to stacks and attributes. Angles are in radians; muted samples are zeros.
/// </summary>
public static class AngleProcessing
{
    // Bisection stops at this width in radians, a few roundings of π/2.
    private const double AngleTolerance = 1e-14;

    // With less spread of sin²θ than this, the live samples are all at one angle and fix no line.
    private const double LeastSpread = 1e-12;

    // A log that starts within this of time zero, in s, needs no overburden: its first velocity stands for so little.
    private const double LatestStartAtSurface = 0.05;

    // Data may pass through zero for a sample or two; a longer run of exact zeros is a mute.
    private const int LeastZerosInMute = 3;

    /// <summary>
    /// The rms velocity in m/s, √(Σ v²Δt / Σ Δt), of intervals, each with its time in s and velocity in m/s.
    /// </summary>
    public static double RmsVelocity(IReadOnlyList<(double Time, double Velocity)> intervals)
    {
        double total = Guard.Positive(intervals.Sum(interval => interval.Time), "The total time", "s");
        return Math.Sqrt(intervals.Sum(interval => interval.Time * interval.Velocity * interval.Velocity) / total);
    }

    /// <summary>
    /// The angle of incidence in radians at the base of level layers, each with its thickness in m and velocity in m/s,
    /// at an offset in m.
    /// </summary>
    public static double AngleAt(double offset, (double Thickness, double Velocity)[] layers)
    {
        Guard.Positive(layers.Sum(layer => layer.Thickness), "The depth", "m");
        double distance = Math.Abs(Guard.Finite(offset, "The offset"));
        double low = 0;
        double high = Math.PI / 2;
        while (high - low > AngleTolerance)
        {
            double middle = (low + high) / 2;
            if (OffsetAt(middle, layers) <= distance)
                low = middle;
            else
                high = middle;
        }
        return low;
    }

    /// <summary>
    /// A gather of offsets, already flattened, at the given angles in radians. Rays follow Snell's law through the
    /// log's vp, which must start at the surface. An angle that no offset reaches is muted.
    /// </summary>
    public static AngleGather ToAngles(Gather gather, TimeLog velocity, IReadOnlyList<double> angles)
    {
        if (velocity.Time.Start > Math.Max(LatestStartAtSurface, velocity.Time.Dt))
            throw new AvoException(
                $"The logs start at {velocity.Time.Start:G4} s, but rays start at time zero, so the angles depend on "
                    + $"the velocities of the overburden. Give those to AngleGather.ofOffsets."
            );
        return ToAngles(gather, [(LatestStartAtSurface, velocity.Rocks[0].Vp)], velocity, angles);
    }

    /// <summary>
    /// A gather of offsets, already flattened, at the given angles in radians. Rays follow Snell's law through an
    /// overburden and then the log's vp. The overburden is intervals from time zero down, each with its two-way time in
    /// s and velocity in m/s; the last reaches to the log. An angle that no offset reaches is muted.
    /// </summary>
    public static AngleGather ToAngles(
        Gather gather,
        IReadOnlyList<(double Time, double Velocity)> overburden,
        TimeLog velocity,
        IReadOnlyList<double> angles
    )
    {
        var time = gather.Time;
        var layers = LayersDownTo(time, overburden, velocity);
        int aboveGather = layers.Length - time.Count;
        var byOffset = new OffsetOrder(gather);

        double[] TraceAt(double angle)
        {
            double[] trace = new double[time.Count];
            for (int sample = 0; sample < trace.Length; sample++)
            {
                double offset = OffsetAt(angle, layers.AsSpan(0, aboveGather + sample + 1));
                trace[sample] = byOffset.ValueAt(offset, sample);
            }
            return trace;
        }

        return new(Wave.PP, angles, time, [.. angles.Select(TraceAt)]);
    }

    /// <summary>
    /// The mean of the live samples in each range of angles in radians, placed at the mean angle of its traces.
    /// </summary>
    public static AngleGather PartialStacks(AngleGather gather, IReadOnlyList<(double From, double To)> ranges)
    {
        AngleGather[] parts = [.. ranges.Select(range => gather.Between(range.From, range.To))];
        double[] angles = Array.ConvertAll(parts, part => part.Angles.Average());
        return new(gather.Wave, angles, gather.Time, Array.ConvertAll(parts, Stack));
    }

    /// <summary>
    /// The least-squares line A + B sin²θ through the live samples at each time; zeros where fewer than two angles are
    /// live.
    /// </summary>
    public static (double[] Intercept, double[] Gradient) InterceptAndGradient(AngleGather gather)
    {
        bool[][] live = [.. gather.Traces.Select(Live)];
        double[] sinSquared = [.. gather.Angles.Select(angle => Math.Pow(Math.Sin(angle), 2))];
        double[] intercept = new double[gather.Time.Count];
        double[] gradient = new double[gather.Time.Count];
        for (int sample = 0; sample < intercept.Length; sample++)
        {
            var line = new LineSums();
            for (int trace = 0; trace < sinSquared.Length; trace++)
            {
                if (live[trace][sample])
                    line.Add(sinSquared[trace], gather.Traces[trace][sample]);
            }
            if (line.Spread > LeastSpread)
            {
                intercept[sample] = line.Intercept;
                gradient[sample] = line.Slope;
            }
        }
        return (intercept, gradient);
    }

    /// <summary>
    /// The PP trace at one angle in radians of a bed between two rocks, for each thickness in m. The bed's top is at
    /// time zero.
    /// </summary>
    public static (TimeAxis Time, double[][] Traces) Wedge(
        IsotropicRock above,
        IsotropicRock bed,
        IsotropicRock below,
        IReadOnlyList<double> thicknesses,
        Wavelet wavelet,
        double angle
    )
    {
        double[] baseTimes = [.. thicknesses.Select(h => 2 * Guard.NotNegative(h, "A thickness", "m") / bed.Vp)];
        double[] pulse = wavelet.Times();
        var axis = TimeAxis.Covering(pulse[0], baseTimes.DefaultIfEmpty().Max() + pulse[^1], wavelet.Dt);

        double[] Trace(double baseTime)
        {
            var rocks = RockColumn.Of([above, bed, below]);
            double[] times = [0, baseTime];
            var gather = Synthetics.AngleGather(
                Method.Exact,
                Wave.PP,
                rocks,
                times,
                wavelet,
                [angle],
                axis,
                Work.OneCore
            );
            return gather.Traces[0];
        }

        return (axis, Array.ConvertAll(baseTimes, Trace));
    }

    /// <summary>Which samples of a trace are data: not NaN, and not zeros at an end or in a run of three.</summary>
    public static bool[] Live(double[] trace)
    {
        bool[] live = new bool[trace.Length];
        int next = 0;
        while (next < trace.Length)
        {
            if (trace[next] != 0)
            {
                live[next] = double.IsFinite(trace[next]);
                next++;
                continue;
            }

            int firstZero = next;
            while (next < trace.Length && trace[next] == 0)
                next++;
            bool isAtEnd = firstZero == 0 || next == trace.Length;
            bool isMute = isAtEnd || next - firstZero >= LeastZerosInMute;
            live.AsSpan(firstZero..next).Fill(!isMute);
        }
        return live;
    }

    // A layer above each sample, with the samples continued up to time zero.
    private static (double Thickness, double Velocity)[] LayersDownTo(
        TimeAxis time,
        IReadOnlyList<(double Time, double Velocity)> overburden,
        TimeLog log
    )
    {
        Guard.Positive(overburden.Count, "The number of intervals in the overburden");
        int earlier = (int)Math.Clamp(time.Start / time.Dt, 0, TimeAxis.MaxSamples);
        var axis = new TimeAxis(time.Start - earlier * time.Dt, time.Dt, earlier + time.Count);
        double[] logged = log.At(axis).Rocks.Vp.ToArray();

        (double Thickness, double Velocity) LayerAbove(int sample)
        {
            double bottom = Math.Max(axis[sample], 0);
            double top = sample == 0 ? 0 : Math.Max(axis[sample - 1], 0);
            double middle = (top + bottom) / 2;
            double vp = middle < log.Time.Start ? VelocityAt(middle, overburden) : logged[sample];
            return (vp / 2 * (bottom - top), vp);
        }

        return [.. Enumerable.Range(0, axis.Count).Select(LayerAbove)];
    }

    // The last interval has no base.
    private static double VelocityAt(double time, IReadOnlyList<(double Time, double Velocity)> intervals)
    {
        int index = 0;
        for (double bottom = 0; index < intervals.Count - 1; index++)
        {
            bottom += Guard.Positive(intervals[index].Time, "The time in an interval of the overburden", "s");
            if (time < bottom)
                break;
        }
        return Guard.Positive(intervals[index].Velocity, "A velocity of the overburden", "m/s");
    }

    // Σ 2h tan θ, with sin θ = p v in each layer. NaN if the ray turns before it arrives.
    private static double OffsetAt(double angle, ReadOnlySpan<(double Thickness, double Velocity)> layers)
    {
        double p = Math.Sin(angle) / layers[^1].Velocity;
        double offset = 0;
        foreach (var (h, v) in layers)
            offset += 2 * h * p * v / Math.Sqrt(1 - p * p * v * v);
        return offset;
    }

    private static double[] Stack(AngleGather gather)
    {
        bool[][] live = [.. gather.Traces.Select(Live)];
        double[] stack = new double[gather.Time.Count];
        for (int sample = 0; sample < stack.Length; sample++)
        {
            double sum = 0;
            int fold = 0;
            for (int trace = 0; trace < live.Length; trace++)
            {
                if (!live[trace][sample])
                    continue;
                sum += gather.Traces[trace][sample];
                fold++;
            }
            stack[sample] = fold > 0 ? sum / fold : 0;
        }
        return stack;
    }

    // The sums that fix the least-squares line y = intercept + slope · x.
    private struct LineSums
    {
        private double _count;
        private double _x;
        private double _y;
        private double _xx;
        private double _xy;

        public readonly double Spread => _count * _xx - _x * _x;

        public readonly double Intercept => (_xx * _y - _x * _xy) / Spread;

        public readonly double Slope => (_count * _xy - _x * _y) / Spread;

        public void Add(double x, double y)
        {
            _count++;
            _x += x;
            _y += y;
            _xx += x * x;
            _xy += x * y;
        }
    }

    // The live traces of a gather, by increasing distance from source to receiver.
    private sealed class OffsetOrder
    {
        private readonly Gather _gather;
        private readonly int[] _traces;
        private readonly double[] _offsets;

        public OffsetOrder(Gather gather)
        {
            double Distance(int trace) => Math.Abs(gather.Headers[trace].Offset);
            _gather = gather;
            _traces = [.. Enumerable.Range(0, gather.Count).Where(i => !gather.Headers[i].IsDead).OrderBy(Distance)];
            _offsets = Array.ConvertAll(_traces, Distance);
        }

        // Linear between the two nearest traces; muted outside the offsets, or beside a muted sample.
        public double ValueAt(double offset, int sample)
        {
            if (_offsets.Length == 0 || !(offset >= _offsets[0] && offset <= _offsets[^1]))
                return 0;
            int far = Interpolation.FirstAtOrAbove(_offsets, offset);
            double farValue = _gather.Trace(_traces[far])[sample];
            if (_offsets[far] == offset)
                return farValue;

            int near = far - 1;
            double nearValue = _gather.Trace(_traces[near])[sample];
            if (nearValue == 0 || farValue == 0)
                return 0;
            return double.Lerp(nearValue, farValue, (offset - _offsets[near]) / (_offsets[far] - _offsets[near]));
        }
    }
}
