using Avo.Core.Elasticity;
using Avo.Core.Numerics;
using Avo.Core.Reflectivity;

namespace Avo.Core.Signal;

/// <summary>From offsets to angles, and from angles to stacks and attributes. Angles are in radians; muted samples are zeros.</summary>
public static class AngleProcessing
{
    /// <summary>The rms velocity in m/s of intervals, each with its time in s and velocity in m/s.</summary>
    public static double RmsVelocity(IReadOnlyList<(double Time, double Velocity)> intervals) =>
        Math.Sqrt(
            intervals.Sum(i => i.Time * i.Velocity * i.Velocity)
                / Guard.Positive(intervals.Sum(i => i.Time), "The total time", "s")
        );

    /// <summary>The angle of incidence at the base of level layers, each with its thickness in m and velocity in m/s, at an offset in m.</summary>
    public static double AngleAt(double offset, (double Thickness, double Velocity)[] layers)
    {
        Guard.Positive(layers.Sum(layer => layer.Thickness), "The depth", "m");
        double distance = Math.Abs(Guard.Finite(offset, "The offset"));
        var (low, high) = (0.0, Math.PI / 2);
        while (high - low > 1e-14)
            (low, high) =
                OffsetAt((low + high) / 2, layers) <= distance ? ((low + high) / 2, high) : (low, (low + high) / 2);
        return low;
    }

    /// <summary>
    /// A gather of offsets, already flattened, at the given angles. Rays follow Snell's law through the log's vp, whose first
    /// value reaches up to time zero. An angle that no offset reaches is muted.
    /// </summary>
    public static AngleGather ToAngles(Gather gather, TimeLog velocity, IReadOnlyList<double> angles)
    {
        var (time, vp) = (gather.Time, velocity.At(gather.Time).Rocks.Vp.ToArray());
        var layers = vp.Select((v, i) => (v / 2 * (i == 0 ? Math.Max(time.Start, 0) : time.Dt), v)).ToArray();
        int[] order =
        [
            .. Enumerable
                .Range(0, gather.Count)
                .Where(i => !gather.Headers[i].IsDead)
                .OrderBy(i => Math.Abs(gather.Headers[i].Offset)),
        ];
        double[] offsets = Array.ConvertAll(order, i => Math.Abs(gather.Headers[i].Offset));
        double Sample(double angle, int i)
        {
            double offset = OffsetAt(angle, layers.AsSpan(0, i + 1));
            if (offsets.Length == 0 || !(offset >= offsets[0] && offset <= offsets[^1]))
                return 0;
            int far = Interpolation.FirstAtOrAbove(offsets, offset),
                near = offsets[far] == offset ? far : far - 1;
            double a = gather.Trace(order[near])[i],
                b = gather.Trace(order[far])[i];
            return near == far ? a
                : a == 0 || b == 0 ? 0
                : double.Lerp(a, b, (offset - offsets[near]) / (offsets[far] - offsets[near]));
        }
        return new(
            Wave.PP,
            angles,
            time,
            [.. angles.Select(angle => Enumerable.Range(0, time.Count).Select(i => Sample(angle, i)).ToArray())]
        );
    }

    /// <summary>The mean of the live samples in each range of angles, at the mean angle of its traces.</summary>
    public static AngleGather PartialStacks(AngleGather gather, IReadOnlyList<(double From, double To)> ranges)
    {
        AngleGather[] parts = [.. ranges.Select(range => gather.Between(range.From, range.To))];
        double[] Stack(AngleGather part)
        {
            bool[][] live = [.. part.Traces.Select(Live)];
            return
            [
                .. Enumerable
                    .Range(0, part.Time.Count)
                    .Select(i =>
                        part.Traces.Where((_, a) => live[a][i]).Select(trace => trace[i]).DefaultIfEmpty().Average()
                    ),
            ];
        }
        return new(
            gather.Wave,
            [.. parts.Select(part => part.Angles.Average())],
            gather.Time,
            Array.ConvertAll(parts, Stack)
        );
    }

    /// <summary>The line through the live samples against sin²θ at each time; zeros where fewer than two angles are live.</summary>
    public static (double[] Intercept, double[] Gradient) InterceptAndGradient(AngleGather gather)
    {
        bool[][] live = [.. gather.Traces.Select(Live)];
        double[] x = [.. gather.Angles.Select(angle => Math.Pow(Math.Sin(angle), 2))],
            intercept = new double[gather.Time.Count],
            gradient = new double[gather.Time.Count];
        for (int i = 0; i < intercept.Length; i++)
        {
            double n = 0,
                sx = 0,
                sy = 0,
                sxx = 0,
                sxy = 0;
            for (int a = 0; a < x.Length; a++)
                (n, sx, sy, sxx, sxy) = live[a][i]
                    ? (n + 1, sx + x[a], sy + gather.Traces[a][i], sxx + x[a] * x[a], sxy + x[a] * gather.Traces[a][i])
                    : (n, sx, sy, sxx, sxy);
            if (n * sxx - sx * sx is var spread and > 1e-12)
                (intercept[i], gradient[i]) = ((sxx * sy - sx * sxy) / spread, (n * sxy - sx * sy) / spread);
        }
        return (intercept, gradient);
    }

    /// <summary>The PP trace at one angle of a bed between two rocks, for each thickness in m. Its top is at time zero.</summary>
    public static (TimeAxis Time, double[][] Traces) Wedge(
        IsotropicRock above,
        IsotropicRock bed,
        IsotropicRock below,
        IReadOnlyList<double> thicknesses,
        Wavelet wavelet,
        double angle
    )
    {
        double[] times = [.. thicknesses.Select(h => 2 * Guard.NotNegative(h, "A thickness", "m") / bed.Vp)];
        var axis = TimeAxis.Covering(
            wavelet.Times()[0],
            times.DefaultIfEmpty().Max() + wavelet.Times()[^1],
            wavelet.Dt
        );
        return (
            axis,
            [
                .. times.Select(t =>
                    Synthetics
                        .AngleGather(
                            Method.Exact,
                            Wave.PP,
                            RockColumn.Of([above, bed, below]),
                            [0, t],
                            wavelet,
                            [angle],
                            axis,
                            Work.OneCore
                        )
                        .Traces[0]
                ),
            ]
        );
    }

    /// <summary>Which samples are data: not NaN, and not zeros at an end or in a run of three.</summary>
    public static bool[] Live(double[] trace)
    {
        bool[] live = new bool[trace.Length];
        for (int i = 0; i < trace.Length; )
        {
            int end = i;
            while (end < trace.Length && trace[end] == 0)
                end++;
            if (end == i)
                live[i] = double.IsFinite(trace[end++]);
            else
                live.AsSpan(i..end).Fill(i > 0 && end < trace.Length && end - i < 3);
            i = end;
        }
        return live;
    }

    // NaN if the ray turns before it arrives.
    private static double OffsetAt(double angle, ReadOnlySpan<(double Thickness, double Velocity)> layers)
    {
        double p = Math.Sin(angle) / layers[^1].Velocity,
            offset = 0;
        foreach (var (h, v) in layers)
            offset += 2 * h * p * v / Math.Sqrt(1 - p * p * v * v);
        return offset;
    }
}
