using System.Numerics.Tensors;
using MathNet.Numerics.LinearAlgebra;

namespace Avo.Core.Numerics;

/// <summary>One weighted part of a <see cref="GaussianMixture"/>, in a few dimensions.</summary>
/// <param name="Weight">Its share of the mixture.</param>
/// <param name="Mean">Its centre.</param>
/// <param name="Covariance">Its covariance, row after row.</param>
internal sealed record Gaussian(double Weight, double[] Mean, double[] Covariance)
{
    private int Size => Mean.Length;

    /// <summary>The Gaussian of weighted points, given as a column for each dimension, with a variance added.</summary>
    public static Gaussian Of(double[][] columns, double[] weights, double addedVariance)
    {
        int size = columns.Length;
        double total = TensorPrimitives.Sum<double>(weights);
        double[] mean = Array.ConvertAll(columns, column => TensorPrimitives.Dot<double>(column, weights) / total);

        double[] covariance = new double[size * size];
        double[] weighted = new double[weights.Length];
        for (int i = 0; i < size; i++)
        {
            TensorPrimitives.AddMultiply(columns[i], -mean[i], weights, weighted);
            for (int j = 0; j <= i; j++)
            {
                covariance[i * size + j] = TensorPrimitives.Dot<double>(weighted, columns[j]) / total;
                covariance[j * size + i] = covariance[i * size + j];
            }
            covariance[i * size + i] += addedVariance;
        }
        return new(total / weights.Length, mean, covariance);
    }

    /// <summary>
    /// The log of weight times density, but for a constant, at a point that has noise of a covariance; and the point's
    /// squared distance from the centre in sds.
    /// </summary>
    public (double LogDensity, double ChiSquare) At(ReadOnlySpan<double> point, ReadOnlySpan<double> noise)
    {
        Span<double> factor = stackalloc double[Size * Size];
        Span<double> offset = stackalloc double[Size];
        Span<double> solved = stackalloc double[Size];
        TensorPrimitives.Add(Covariance, noise, factor);
        TensorPrimitives.Subtract(point, Mean, offset);
        offset.CopyTo(solved);
        if (!SmallSystem.SolveDefinite(factor, solved))
            throw new AvoException("The covariance of the noise gives some combination a negative variance.");

        double chiSquare = TensorPrimitives.Dot<double>(offset, solved);
        double logHeight = Math.Log(Weight);
        for (int i = 0; i < Size; i++)
            logHeight -= Math.Log(factor[i * Size + i]);
        return (logHeight - chiSquare / 2, chiSquare);
    }

    /// <summary>The log density of <see cref="At"/> for many points with no noise, given as columns.</summary>
    /// <param name="columns">The points: a column for each dimension.</param>
    /// <param name="whitened">Room of the same shape, which is overwritten.</param>
    /// <param name="result">A value for each point.</param>
    public void LogDensities(double[][] columns, double[][] whitened, Span<double> result)
    {
        var factor = Matrix<double>.Build.Dense(Size, Size, Covariance).Cholesky().Factor;
        double logHeight = Math.Log(Weight) - factor.Diagonal().Sum(Math.Log);

        result.Clear();
        for (int i = 0; i < Size; i++)
        {
            TensorPrimitives.Subtract(columns[i], Mean[i], whitened[i]);
            for (int k = 0; k < i; k++)
                TensorPrimitives.MultiplyAdd(whitened[k], -factor[i, k], whitened[i], whitened[i]);
            TensorPrimitives.Multiply(whitened[i], 1 / factor[i, i], whitened[i]);
            TensorPrimitives.MultiplyAdd<double>(whitened[i], whitened[i], result, result);
        }
        TensorPrimitives.Multiply(result, -0.5, result);
        TensorPrimitives.Add(result, logHeight, result);
    }

    /// <summary>The halves on either side of the centre in one dimension, each with its mean and covariance.</summary>
    public Gaussian[] Halves(int dimension)
    {
        // The mean of half a standard Gaussian is √(2/π).
        double scale = Math.Sqrt(2 / Math.PI / Covariance[dimension * Size + dimension]);
        double[] shift = [.. Covariance.Skip(dimension * Size).Take(Size).Select(value => scale * value)];
        double[] narrower = [.. Covariance.Select((value, at) => value - shift[at / Size] * shift[at % Size])];

        Gaussian Half(int side) => new(Weight / 2, [.. Mean.Zip(shift, (m, s) => m + side * s)], narrower);
        return [Half(-1), Half(1)];
    }
}
