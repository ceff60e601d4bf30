using Avo.Core.Numerics;
using Avo.Core.Signal;
using MathNet.Numerics.LinearAlgebra;

namespace Avo.Core.Inversion;

/// <summary>How far rocks stray from their background: a Gaussian in (ln vp, ln vs, ln ρ), correlated in time as exp(−lag/τ).</summary>
/// <param name="Covariance">The 3 × 3 covariance at one time.</param>
/// <param name="CorrelationTime">τ in s.</param>
public sealed record ElasticPrior(Matrix<double> Covariance, double CorrelationTime) : IPrintable
{
    /// <summary>For ordinary sediments: sds of 8 %, 12 % and 3.5 %; correlations 0.8 (vp, vs), 0.4 (vp, ρ) and 0.2 (vs, ρ); τ of 4 ms.</summary>
    public static ElasticPrior Generic { get; } = Of([0.08, 0.12, 0.035], [0.8, 0.4, 0.2], 0.004);

    /// <summary>A prior from three sds, and the correlations (vp, vs), (vp, ρ) and (vs, ρ).</summary>
    public static ElasticPrior Of(double[] sds, double[] correlations, double correlationTime)
    {
        Guard.Length(sds.Length, 3, "The list of sds");
        Guard.Length(correlations.Length, 3, "The list of correlations");
        return new(
            Matrix<double>.Build.Dense(3, 3, (i, j) => sds[i] * sds[j] * (i == j ? 1 : correlations[i + j - 1])),
            correlationTime
        );
    }

    /// <summary>The prior that a well shows about its background. Its correlations are eased by 5 %, as one well is a small sample.</summary>
    public static ElasticPrior FromWell(TimeLog well, TimeLog background)
    {
        double[][] strays =
        [
            .. well.Logarithms()
                .Zip(background.At(well.Time).Logarithms(), (log, smooth) =>
                    log.Zip(smooth, (a, b) => a - b).ToArray()
                ),
        ];
        var covariance = Matrix<double>.Build.Dense(3, 3, (i, j) =>
            Filtering.Dot(strays[i], strays[j]) / well.Time.Count * (i == j ? 1 : 0.95) + (i == j ? 1e-6 : 0)
        );
        double neighbours = strays
            .Select((s, i) => Filtering.Dot(s.AsSpan(1), s) / well.Time.Count / covariance[i, i])
            .Average();
        return new(covariance, -well.Time.Dt / Math.Log(Math.Clamp(neighbours, 0.05, 0.98)));
    }

    /// <inheritdoc/>
    public override string ToString() =>
        Invariant(
            $"prior sds of {100 * Math.Sqrt(Covariance[0, 0]):G2} % in vp, {100 * Math.Sqrt(Covariance[1, 1]):G2} % in vs and {100 * Math.Sqrt(Covariance[2, 2]):G2} % in density, over {1000 * CorrelationTime:G2} ms"
        );

    /// <summary>Its inverse covariance, on samples dt apart. That of an exponential correlation links only neighbours.</summary>
    internal Precision On(TimeAxis time) =>
        Covariance.RowCount == 3
        && Covariance.IsSymmetric()
        && Covariance.Evd(Symmetricity.Symmetric).EigenValues[0].Real > 0
            ? new(
                Covariance.Inverse().ToArray(),
                Math.Exp(-time.Dt / Guard.Positive(CorrelationTime, "The prior's correlation time", "s")),
                time.Count
            )
            : throw new AvoException(
                "The prior's covariance must be a symmetric, positive definite 3 × 3 matrix. Check that its correlations are possible together."
            );

    /// <summary>Vectors hold (ln vp, ln vs, ln ρ) for each sample in turn.</summary>
    internal sealed class Precision(double[,] inverse, double neighbour, int count)
    {
        public void AddTo(BandedMatrix matrix)
        {
            for (int row = 0; row < 3 * count; row++)
            {
                for (int column = row; column < Math.Min(row / 3 * 3 + 6, 3 * count); column++)
                    matrix[row, column] += Entry(row, column);
            }
        }

        public double[] Times(double[] x) =>
            [
                .. Enumerable
                    .Range(0, x.Length)
                    .Select(row =>
                        Enumerable
                            .Range(row / 3 * 3 - 3, 9)
                            .Where(column => column >= 0 && column < x.Length)
                            .Sum(column => Entry(row, column) * x[column])
                    ),
            ];

        private double Entry(int row, int column) =>
            inverse[row % 3, column % 3]
            / (1 - neighbour * neighbour)
            * (
                row / 3 != column / 3 ? -neighbour
                : row < 3 || row / 3 == count - 1 ? 1
                : 1 + neighbour * neighbour
            );
    }
}
