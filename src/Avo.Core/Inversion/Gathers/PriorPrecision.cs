using Avo.Core.Numerics;

namespace Avo.Core.Inversion;

/// <summary>
/// The inverse covariance of an <see cref="ElasticPrior"/>, for vectors that hold (ln vp, ln vs, ln ρ) of each sample
/// in turn. The inverse of an exponential correlation links only neighbours: the block of samples i and j is
/// C⁻¹/(1 − r²) times −r for neighbours, 1 + r² for i = j, and 1 for i = j at either end.
/// </summary>
/// <param name="inverse">C⁻¹, the inverse of the 3 × 3 covariance at one time.</param>
/// <param name="r">The correlation of neighbouring samples.</param>
/// <param name="samples">The number of samples.</param>
internal sealed class PriorPrecision(double[,] inverse, double r, int samples)
{
    /// <summary>Adds it to the upper triangle of a symmetric matrix.</summary>
    public void AddTo(BandedMatrix matrix)
    {
        for (int row = 0; row < 3 * samples; row++)
        {
            for (int column = row; column < EndColumn(row); column++)
                matrix[row, column] += Entry(row, column);
        }
    }

    /// <summary>Its product with a vector.</summary>
    public double[] Times(double[] x)
    {
        double[] product = new double[x.Length];
        for (int row = 0; row < x.Length; row++)
        {
            for (int column = FirstColumn(row); column < EndColumn(row); column++)
                product[row] += Entry(row, column) * x[column];
        }
        return product;
    }

    // A row reaches from the sample before its own to the end of the sample after it.
    private static int FirstColumn(int row) => 3 * Math.Max(row / 3 - 1, 0);

    private int EndColumn(int row) => 3 * Math.Min(row / 3 + 2, samples);

    private double Entry(int row, int column) =>
        inverse[row % 3, column % 3] / (1 - r * r) * TimeFactor(row / 3, column / 3);

    private double TimeFactor(int sample, int otherSample)
    {
        if (sample != otherSample)
            return -r;
        bool isEnd = sample == 0 || sample == samples - 1;
        return isEnd ? 1 : 1 + r * r;
    }
}
