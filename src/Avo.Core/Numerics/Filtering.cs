using System.Numerics;
using System.Runtime.InteropServices;

namespace Avo.Core.Numerics;

/// <summary>
/// Short vector loops. At a hundred elements, the checks in a library call cost as much as the arithmetic.
/// </summary>
internal static class Filtering
{
    // A Gaussian is cut off at this many sds, where it has fallen to 0.03 % of its peak.
    private const double GaussianReach = 4;

    // However wide the Gaussian, its taps reach no farther than this many lengths of the series.
    private const double LongestReach = 4;

    /// <summary>Adds a multiple of x to the start of y.</summary>
    [MethodImpl(AggressiveInlining)]
    public static void AddMultiple(double factor, ReadOnlySpan<double> x, Span<double> y)
    {
        int inWholeVectors = x.Length - x.Length % Vector<double>.Count;
        var scale = new Vector<double>(factor);
        ref double from = ref MemoryMarshal.GetReference(x);
        ref double to = ref MemoryMarshal.GetReference(y[..x.Length]);
        for (nuint i = 0; i < (nuint)inWholeVectors; i += (nuint)Vector<double>.Count)
        {
            var sum = Vector.MultiplyAddEstimate(scale, Vector.LoadUnsafe(ref from, i), Vector.LoadUnsafe(ref to, i));
            sum.StoreUnsafe(ref to, i);
        }

        for (int i = inWholeVectors; i < x.Length; i++)
            y[i] += factor * x[i];
    }

    /// <summary>The product of x with the start of y.</summary>
    [MethodImpl(AggressiveInlining)]
    public static double Dot(ReadOnlySpan<double> x, ReadOnlySpan<double> y)
    {
        nuint lanes = (nuint)Vector<double>.Count;
        ref double a = ref MemoryMarshal.GetReference(x);
        ref double b = ref MemoryMarshal.GetReference(y[..x.Length]);

        // Two sums, so that one multiply-add need not wait for the last.
        Vector<double> even = default;
        Vector<double> odd = default;
        nuint i = 0;
        for (; i + 2 * lanes <= (nuint)x.Length; i += 2 * lanes)
        {
            even = Vector.MultiplyAddEstimate(Vector.LoadUnsafe(ref a, i), Vector.LoadUnsafe(ref b, i), even);
            odd = Vector.MultiplyAddEstimate(
                Vector.LoadUnsafe(ref a, i + lanes),
                Vector.LoadUnsafe(ref b, i + lanes),
                odd
            );
        }

        double sum = Vector.Sum(even + odd);
        for (int rest = (int)i; rest < x.Length; rest++)
            sum += x[rest] * y[rest];
        return sum;
    }

    /// <summary>result[i] = Σ taps[k] x[i + k]; x must reach that far.</summary>
    [MethodImpl(AggressiveOptimization)]
    public static void Correlate(ReadOnlySpan<double> taps, ReadOnlySpan<double> x, Span<double> result)
    {
        int lanes = Vector<double>.Count;
        ref double start = ref MemoryMarshal.GetReference(x[..(result.Length + taps.Length - 1)]);

        // Four vectors of results at a time share the load of each tap.
        int i = 0;
        for (; i + 4 * lanes <= result.Length; i += 4 * lanes)
        {
            Vector<double> a = default;
            Vector<double> b = default;
            Vector<double> c = default;
            Vector<double> d = default;
            for (int k = 0; k < taps.Length; k++)
            {
                var tap = new Vector<double>(taps[k]);
                ref double at = ref Unsafe.Add(ref start, i + k);
                a = Vector.MultiplyAddEstimate(tap, Vector.LoadUnsafe(ref at), a);
                b = Vector.MultiplyAddEstimate(tap, Vector.LoadUnsafe(ref at, (nuint)lanes), b);
                c = Vector.MultiplyAddEstimate(tap, Vector.LoadUnsafe(ref at, (nuint)(2 * lanes)), c);
                d = Vector.MultiplyAddEstimate(tap, Vector.LoadUnsafe(ref at, (nuint)(3 * lanes)), d);
            }
            a.CopyTo(result[i..]);
            b.CopyTo(result[(i + lanes)..]);
            c.CopyTo(result[(i + 2 * lanes)..]);
            d.CopyTo(result[(i + 3 * lanes)..]);
        }

        for (; i < result.Length; i++)
            result[i] = Dot(taps, x[i..]);
    }

    /// <summary>Smoothing by a Gaussian whose sd is in samples, with the end values repeated.</summary>
    public static double[] Smooth(IReadOnlyList<double> values, double sd) =>
        Smooth(values, sd, index => Math.Clamp(index, 0, values.Count - 1));

    /// <summary>
    /// Smoothing by a Gaussian whose sd is in samples, with the series mirrored about its ends. In a rough series,
    /// an end value then weighs no more than any other.
    /// </summary>
    public static double[] SmoothMirrored(IReadOnlyList<double> values, double sd)
    {
        int period = Math.Max(2 * (values.Count - 1), 1);
        int Mirrored(int index)
        {
            int phase = (index % period + period) % period;
            return Math.Min(phase, period - phase);
        }

        return Smooth(values, sd, Mirrored);
    }

    // The last argument gives the sample that stands at an index, which may lie beyond either end.
    private static double[] Smooth(IReadOnlyList<double> values, double sd, Func<int, int> sampleAt)
    {
        int reach = (int)Math.Min(Math.Ceiling(GaussianReach * sd), LongestReach * values.Count);
        double[] taps = [.. Enumerable.Range(-reach, 2 * reach + 1).Select(k => Math.Exp(-0.5 * k * k / (sd * sd)))];
        double gain = taps.Sum();

        double[] padded = new double[values.Count + 2 * reach];
        for (int i = 0; i < padded.Length; i++)
            padded[i] = values[sampleAt(i - reach)] / gain;

        double[] smooth = new double[values.Count];
        Correlate(taps, padded, smooth);
        return smooth;
    }
}
