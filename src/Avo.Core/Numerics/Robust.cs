using MathNet.Numerics.Statistics;

namespace Avo.Core.Numerics;

/// <summary>Scales and weights that wild values do not upset.</summary>
internal static class Robust
{
    // The width in sds at which Cauchy's weights keep 95 % of the efficiency of least squares on Gaussian noise.
    private const double CauchyWidth = 2.385;

    // The sd of a Gaussian over the median of its absolute values.
    private const double MedianToSd = 1.4826;

    // Residuals are clipped at this many sds, so that a few wild ones do not decide their correlation.
    private const double Clip = 3;

    // Lags stay below the length of the series over this, since longer ones rest on too few pairs.
    private const int LengthOverLongestLag = 4;

    /// <summary>The sd of Gaussian residuals, from their median size. NaNs are passed over.</summary>
    public static double Sd(IEnumerable<double> residuals) =>
        MedianToSd * residuals.Where(double.IsFinite).Select(Math.Abs).Median();

    /// <summary>Cauchy's weight 1/(1 + (z/width)²) for a residual z in sds; 0 if that is not finite.</summary>
    public static double Weight(double z) => double.IsFinite(z) ? 1 / (1 + Math.Pow(z / CauchyWidth, 2)) : 0;

    /// <summary>How many neighbours in a series share their error, and so count as one.</summary>
    /// <remarks>1 + 2 Σ r(lag), with the autocorrelation r summed for as long as it stays positive.</remarks>
    public static double Redundancy(IEnumerable<double> residuals, double sd)
    {
        double[] z = [.. residuals.Where(double.IsFinite).Select(r => Math.Clamp(r / sd, -Clip, Clip))];
        double energy = Filtering.Dot(z, z);

        double redundancy = 1;
        for (int lag = 1; lag < z.Length / LengthOverLongestLag; lag++)
        {
            double correlation = Filtering.Dot(z.AsSpan(lag), z) / energy;
            if (!(correlation > 0))
                break;
            redundancy += 2 * correlation;
        }
        return redundancy;
    }
}
