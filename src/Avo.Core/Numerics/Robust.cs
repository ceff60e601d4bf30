using MathNet.Numerics.Statistics;

namespace Avo.Core.Numerics;

/// <summary>Scales and weights that wild values do not upset.</summary>
internal static class Robust
{
    private const double CauchyWidth = 2.385,
        MedianToSd = 1.4826;

    /// <summary>The sd of Gaussian residuals, from their median size. NaNs are passed over.</summary>
    public static double Sd(IEnumerable<double> residuals) =>
        MedianToSd * residuals.Where(double.IsFinite).Select(Math.Abs).Median();

    /// <summary>Cauchy's weight for a residual in sds.</summary>
    public static double Weight(double z) => double.IsFinite(z) ? 1 / (1 + Math.Pow(z / CauchyWidth, 2)) : 0;

    /// <summary>How many neighbours in a series share their error, and so count as one.</summary>
    public static double Redundancy(IEnumerable<double> residuals, double sd)
    {
        double[] z = [.. residuals.Where(double.IsFinite).Select(r => Math.Clamp(r / sd, -3, 3))];
        double energy = Filtering.Dot(z, z),
            sum = 1;
        for (
            int lag = 1;
            lag < z.Length / 4 && Filtering.Dot(z.AsSpan(lag), z) / energy is > 0 and var correlation;
            lag++
        )
            sum += 2 * correlation;
        return sum;
    }
}

/// <summary>Residuals from any function, with derivatives by forward differences of one step.</summary>
internal sealed class NumericResiduals(int count, double step, Func<double[], double[]> residuals, Work? work = null)
    : IResiduals
{
    public int Count => count;

    public void Evaluate(ReadOnlySpan<double> x, Span<double> values) => residuals(x.ToArray()).CopyTo(values);

    public void Jacobian(ReadOnlySpan<double> x, Span<double> columns)
    {
        double[] at = x.ToArray(),
            here = residuals(at);
        foreach (
            var (j, moved) in ((work ?? Work.OneCore) with { Progress = null })
                .InOrder("derivatives", at.Length, 8, j =>
                    residuals([.. at.Select((value, i) => i == j ? value + step : value)])
                )
                .Index()
        )
        {
            // A ray that is lost within one step has no derivative.
            for (int i = 0; i < count; i++)
                columns[j * count + i] =
                    (moved[i] - here[i]) / step is var slope && Math.Abs(slope) < 0.5 / step ? slope : 0;
        }
    }
}
