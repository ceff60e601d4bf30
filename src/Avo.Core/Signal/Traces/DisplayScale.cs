using Avo.Core.Numerics;

namespace Avo.Core.Signal;

/// <summary>Scales for figures, chosen so that a few wild values do not flatten the rest.</summary>
public static class DisplayScale
{
    // A percentile of so many values is as good as that of all, and they sort in a few milliseconds.
    private const int MostSorted = 50_000;

    // A trace whose peak is so many times that of most others holds a spike, or comes from a bad channel.
    private const double WildPeakRatio = 10;
    private const double PercentileOfUsualPeak = 75;

    // Below this share of its trace's peak a sample is silence: a mute, or the tail of a noise-free wavelet.
    private const double SilentShare = 1e-4;

    // An axis keeps every value within two spans of the middle 96 %.
    private const double TailShare = 0.02;
    private const double SpansKept = 2;
    private const int FewestForOutliers = 20;

    /// <summary>
    /// The size that a percentile (above 0, up to 100) of the samples stay within. Silence and wild traces are not
    /// counted. It is 1 if all is silence.
    /// </summary>
    public static double Clip(IReadOnlyList<double[]> traces, double percentile)
    {
        CheckPercentile(percentile);
        double[] peaks = [.. traces.Select(Peak)];
        double[] livePeaks = SortedSample([.. peaks.Where(peak => peak > 0)]);
        if (livePeaks.Length == 0)
            return 1;

        double wild = WildPeakRatio * At(livePeaks, PercentileOfUsualPeak);
        int stride = 1 + (int)(traces.Sum(trace => (long)trace.Length) / MostSorted);
        List<double> sizes = [];
        for (int i = 0; i < traces.Count; i++)
        {
            if (peaks[i] <= wild)
                AddSizes(sizes, traces[i], i % stride, stride, SilentShare * peaks[i]);
        }
        sizes.Sort();
        return sizes.Count > 0 ? At([.. sizes], percentile) : At(livePeaks, PercentileOfUsualPeak);
    }

    /// <summary>The least and greatest of the middle percentile of the finite values; 0 and 1 with none.</summary>
    public static (double Low, double High) Middle(double[] values, double percentile)
    {
        CheckPercentile(percentile);
        double[] sorted = SortedSample(values);
        double tail = (100 - percentile) / 2;
        return sorted.Length == 0 ? (0, 1) : (At(sorted, tail), At(sorted, 100 - tail));
    }

    /// <summary>The least and greatest finite value that is not far outside all the others; NaN with none.</summary>
    public static (double Low, double High) WithoutOutliers(double[] values)
    {
        double[] sorted = SortedSample(values);
        if (sorted.Length == 0)
            return (double.NaN, double.NaN);

        int tail = sorted.Length < FewestForOutliers ? 0 : Math.Max(1, (int)(TailShare * sorted.Length));
        double low = sorted[tail];
        double high = sorted[^(tail + 1)];

        // In a curve that is nearly all one value, such as a flag, the exceptions are what it has to show.
        double reach = high > low ? SpansKept * (high - low) : double.MaxValue;
        double[] kept = Array.FindAll(values, value => low - value <= reach && value - high <= reach);
        return (kept.Min(), kept.Max());
    }

    /// <summary>Refuses a percentile that is not above 0 and at most 100.</summary>
    public static void CheckPercentile(double percentile)
    {
        Guard.Positive(percentile, "The percentile");
        Guard.Within(percentile, 0, 100, "The percentile");
    }

    private static double Peak(double[] trace)
    {
        double peak = 0;
        foreach (double sample in trace)
        {
            if (double.IsFinite(sample))
                peak = Math.Max(peak, Math.Abs(sample));
        }
        return peak;
    }

    private static void AddSizes(List<double> sizes, double[] trace, int first, int stride, double silence)
    {
        for (int i = first; i < trace.Length; i += stride)
        {
            double size = Math.Abs(trace[i]);
            if (size > silence && double.IsFinite(size))
                sizes.Add(size);
        }
    }

    private static double[] SortedSample(double[] values)
    {
        double[] finite = Array.FindAll(values, double.IsFinite);
        double[] sample = new double[Math.Min(finite.Length, MostSorted)];
        for (int i = 0; i < sample.Length; i++)
            sample[i] = finite[(long)i * finite.Length / sample.Length];
        Array.Sort(sample);
        return sample;
    }

    private static double At(double[] sorted, double percentile) =>
        sorted[(int)Math.Round(percentile / 100 * (sorted.Length - 1))];
}
