using Avo.Core.Numerics;
using Avo.Core.Signal;
using MathNet.Numerics.LinearAlgebra;

namespace Avo.Core.Inversion;

/// <summary>
/// How far rocks stray from their background: a Gaussian in (ln vp, ln vs, ln ρ), correlated in time as exp(−lag/τ).
/// </summary>
/// <param name="Covariance">The 3 × 3 covariance at one time.</param>
/// <param name="CorrelationTime">τ in s.</param>
public sealed record ElasticPrior(Matrix<double> Covariance, double CorrelationTime) : IPrintable
{
    // One well is a small sample, so its correlations are not taken at full strength.
    private const double CorrelationEasing = 0.95;

    // Keeps the covariance invertible if a log does not stray from its background at all.
    private const double AddedVariance = 1e-6;

    // τ is finite and positive only if the correlation of neighbouring samples stays clear of 0 and 1.
    private const double LeastNeighbourCorrelation = 0.05;
    private const double MostNeighbourCorrelation = 0.98;

    /// <summary>
    /// The prior for ordinary sediments: sds of 8 % in vp, 12 % in vs and 3.5 % in density; correlations of
    /// 0.8 (vp, vs), 0.4 (vp, ρ) and 0.2 (vs, ρ); τ of 4 ms.
    /// </summary>
    public static ElasticPrior Generic { get; } = Of([0.08, 0.12, 0.035], [0.8, 0.4, 0.2], 0.004);

    /// <summary>
    /// A prior from the sds of ln vp, ln vs and ln ρ, the correlations (vp, vs), (vp, ρ) and (vs, ρ), and τ in s.
    /// </summary>
    public static ElasticPrior Of(double[] sds, double[] correlations, double correlationTime)
    {
        Guard.Length(sds.Length, 3, "The list of sds");
        Guard.Length(correlations.Length, 3, "The list of correlations");

        double Correlation(int i, int j) => i == j ? 1 : correlations[i + j - 1];
        var covariance = Matrix<double>.Build.Dense(3, 3, (i, j) => sds[i] * sds[j] * Correlation(i, j));
        return new(covariance, correlationTime);
    }

    /// <summary>
    /// The prior that a well shows about its background. Its correlations are eased by 5 %, as one well is a small
    /// sample. τ = −dt / ln r, where r is the mean correlation of neighbouring samples.
    /// </summary>
    public static ElasticPrior FromWell(TimeLog well, TimeLog background)
    {
        double[][] logs = well.Logarithms();
        double[][] smoothLogs = background.At(well.Time).Logarithms();
        double[][] strays = new double[3][];
        for (int p = 0; p < 3; p++)
            strays[p] = [.. logs[p].Zip(smoothLogs[p], (log, smooth) => log - smooth)];

        double CovarianceOf(int i, int j)
        {
            double meanProduct = Filtering.Dot(strays[i], strays[j]) / well.Time.Count;
            return i == j ? meanProduct + AddedVariance : meanProduct * CorrelationEasing;
        }
        var covariance = Matrix<double>.Build.Dense(3, 3, CovarianceOf);

        double NeighbourCorrelation(int p) =>
            Filtering.Dot(strays[p].AsSpan(1), strays[p]) / well.Time.Count / covariance[p, p];
        double r = Enumerable.Range(0, 3).Average(NeighbourCorrelation);
        r = Math.Clamp(r, LeastNeighbourCorrelation, MostNeighbourCorrelation);
        return new(covariance, -well.Time.Dt / Math.Log(r));
    }

    /// <inheritdoc/>
    public override string ToString()
    {
        double Percent(int p) => 100 * Math.Sqrt(Covariance[p, p]);
        return Invariant(
            $"prior sds of {Percent(0):G2} % in vp, {Percent(1):G2} % in vs and {Percent(2):G2} % in density, "
                + $"over {1000 * CorrelationTime:G2} ms"
        );
    }

    /// <summary>Checks the prior, and gives its inverse covariance on the samples of a time axis.</summary>
    internal PriorPrecision PrecisionOn(TimeAxis time)
    {
        bool isCovariance =
            Covariance.RowCount == 3
            && Covariance.IsSymmetric()
            && Covariance.Evd(Symmetricity.Symmetric).EigenValues[0].Real > 0;
        if (!isCovariance)
            throw new AvoException(
                "The prior's covariance must be a symmetric, positive definite 3 × 3 matrix. "
                    + "Check that its correlations are possible together."
            );
        Guard.Positive(CorrelationTime, "The prior's correlation time", "s");

        return new(Covariance.Inverse().ToArray(), CorrelationAt(time.Dt), time.Count);
    }

    /// <summary>The correlation of samples that are a lag in s apart.</summary>
    internal double CorrelationAt(double lag) => Math.Exp(-lag / CorrelationTime);
}
