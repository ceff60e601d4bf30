using System.Numerics.Tensors;
using Avo.Core.Numerics;

namespace Avo.Core.Imaging;

/// <summary>
/// The dominant period of the signal in some gathers: twice the lag of the first trough of the correlation between
/// neighbouring near traces, whose noise is not shared. If they have too little in common, each trace is correlated
/// with itself.
/// </summary>
internal static class DominantPeriod
{
    // The traces of each gather that are used. At near offsets, neighbours differ least in moveout.
    private const int NearTraces = 6;

    // The trough is looked for up to this lag in s, within bounds in samples.
    private const double LongestLag = 0.08;
    private const int FewestLags = 3;
    private const int MostLags = 400;

    // Noise alone gives a correlation of about 2/√samples for each pair. Neighbours are believed if there are so many
    // pairs, and their sum is at least this times √(pairs / samples).
    private const int LeastPairs = 20;
    private const double LeastCorrelation = 12;

    private const double LeastSamplesInPeriod = 4;

    /// <summary>The period in s, for traces sampled every dt s.</summary>
    public static double Of(IEnumerable<LineTrace[]> gathers, double dt)
    {
        float[][][] near = [.. gathers.Select(EvenedNearTraces)];
        int lags = (int)Math.Clamp(LongestLag / dt, FewestLags, MostLags) + 2;

        Pair[] neighbours = [.. near.SelectMany(traces => traces.Zip(traces.Skip(1), (a, b) => new Pair(a, b)))];
        double[] sums = Correlation(neighbours, lags);
        if (HaveLittleInCommon(neighbours, sums))
            sums = Correlation([.. near.SelectMany(traces => traces).Select(trace => new Pair(trace, trace))], lags);

        int trough = FirstTrough(sums);
        double halfPeriod = trough + Interpolation.Vertex(sums[trough - 1], sums[trough], sums[trough + 1]);
        return dt * Math.Max(2 * halfPeriod, LeastSamplesInPeriod);
    }

    // Roots of the amplitudes keep a few strong early samples from deciding.
    private static float[][] EvenedNearTraces(LineTrace[] gather)
    {
        static float SignedRoot(float sample) => MathF.CopySign(MathF.Sqrt(MathF.Abs(sample)), sample);

        var near = gather.OrderBy(trace => Math.Abs(trace.Station.HalfOffset)).Take(NearTraces);
        return [.. near.Select(trace => Array.ConvertAll(trace.Samples.ToArray(), SignedRoot))];
    }

    // At each lag, the sum over the pairs of their normalised correlation, as the mean of its two directions.
    private static double[] Correlation(Pair[] pairs, int lags)
    {
        double[] sums = new double[lags];
        foreach (var (a, b) in pairs)
        {
            double norms = 2.0 * TensorPrimitives.Norm(a) * TensorPrimitives.Norm(b);
            for (int lag = 0; lag < Math.Min(lags, a.Length); lag++)
            {
                float forwards = TensorPrimitives.Dot(a.AsSpan(lag), b.AsSpan(..^lag));
                float backwards = TensorPrimitives.Dot(b.AsSpan(lag), a.AsSpan(..^lag));
                sums[lag] += (forwards + backwards) / norms;
            }
        }
        return sums;
    }

    private static bool HaveLittleInCommon(Pair[] pairs, double[] sums)
    {
        if (pairs.Length < LeastPairs)
            return true;

        // A peak off zero lag is moveout, and not a period.
        bool peaksOffZero = sums[0] < sums.Max();
        return peaksOffZero || sums[0] < LeastCorrelation * Math.Sqrt((double)pairs.Length / pairs[0].A.Length);
    }

    // The last lag but one, if there is no trough below zero before it.
    private static int FirstTrough(double[] sums)
    {
        int last = sums.Length - 2;
        for (int lag = 1; lag < last; lag++)
        {
            if (sums[lag] < 0 && sums[lag] <= sums[lag + 1])
                return lag;
        }
        return last;
    }

    private readonly record struct Pair(float[] A, float[] B);
}
