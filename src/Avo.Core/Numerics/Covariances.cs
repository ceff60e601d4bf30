using MathNet.Numerics.LinearAlgebra;

namespace Avo.Core.Numerics;

/// <summary>Making and checking covariance matrices, and drawing from them.</summary>
public static class Covariances
{
    // A variance on the scale of correlations that is nearer to zero than this is rounding error.
    private const double Rounding = 1e-9;

    /// <summary>The covariance of sds, and of the correlation of each pair in the order 1–2, 1–3, …, 2–3, ….</summary>
    public static Matrix<double> Of(IReadOnlyList<double> sds, IReadOnlyList<double> correlations)
    {
        Guard.Length(correlations.Count, sds.Count * (sds.Count - 1) / 2, "The list of correlations");
        var covariance = Matrix<double>.Build.Dense(sds.Count, sds.Count);
        int pair = 0;
        for (int i = 0; i < sds.Count; i++)
        {
            covariance[i, i] = Math.Pow(Guard.NotNegative(sds[i], "A standard deviation"), 2);
            for (int j = i + 1; j < sds.Count; j++)
            {
                covariance[i, j] = Guard.Within(correlations[pair++], -1, 1, "A correlation") * sds[i] * sds[j];
                covariance[j, i] = covariance[i, j];
            }
        }
        _ = Root(covariance, sds.Count);
        return covariance;
    }

    /// <summary>
    /// The lower triangle L for which L Lᵀ is a covariance of the given size. Variances may be zero and correlations
    /// perfect, which Math.NET's Cholesky factor refuses.
    /// </summary>
    internal static Matrix<double> Root(Matrix<double> covariance, int size)
    {
        if (covariance.RowCount != size || covariance.ColumnCount != size)
            throw new AvoException(
                $"The covariance is {covariance.RowCount} × {covariance.ColumnCount}; it must be {size} × {size}."
            );

        var root = Matrix<double>.Build.Dense(size, size);
        for (int i = 0; i < size; i++)
        {
            Guard.NotNegative(covariance[i, i], "A variance");
            for (int j = 0; j <= i; j++)
                root[i, j] = EntryOfRoot(covariance, root, i, j);
        }
        return root;
    }

    /// <summary>A Gaussian draw about zero, from the <see cref="Root"/> of its covariance.</summary>
    internal static Vector<double> Draw(Matrix<double> root, RandomSource random) =>
        root * Vector<double>.Build.Dense(root.RowCount, _ => random.NextGaussian());

    private static double EntryOfRoot(Matrix<double> covariance, Matrix<double> root, int i, int j)
    {
        double scale = Math.Sqrt(covariance[i, i] * covariance[j, j]);
        if (!(Math.Abs(covariance[i, j] - covariance[j, i]) <= Math.Sqrt(Rounding) * scale))
            throw new AvoException($"The covariance must be symmetric and finite, but is not in row {i + 1}.");

        double rest = covariance[i, j];
        for (int k = 0; k < j; k++)
            rest -= root[i, k] * root[j, k];

        if (i == j && rest >= -Rounding * scale)
            return rest > Rounding * scale ? Math.Sqrt(rest) : 0;
        if (i != j && root[j, j] > 0)
            return rest / root[j, j];
        if (i != j && Math.Abs(rest) <= Math.Sqrt(Rounding) * scale)
            return 0;
        throw new AvoException(
            "These correlations contradict each other: they give some combination a negative variance. "
                + "Two quantities that both follow a third closely must also follow each other."
        );
    }
}
