using Avo.Core.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace Avo.Core.Inversion;

/// <summary>
/// A misfit near one point, as the singular value decomposition U S Vᵀ of its Jacobian and the residuals r there.
/// A filter gives each singular value s a factor f from 0 to 1.
/// </summary>
internal sealed class Linearization
{
    // A singular value this far below the largest is rounding error.
    private const double RankTolerance = 1e-9;

    // Keeps cross-validation finite for a filter that leaves the data no degree of freedom.
    private const double LeastFreedom = 1e-9;

    // Uᵀr, and the sum of squares of the rest of r, which no step can remove.
    private readonly double[] _projected;
    private readonly double _outside;
    private readonly int _rows;

    public Linearization(Misfit misfit, double[] x)
    {
        int n = x.Length;
        _rows = misfit.Count;
        double[] columns = new double[_rows * (n + 1)];
        misfit.Jacobian(x, columns, exactly: true);
        misfit.Evaluate(x, columns.AsSpan(_rows * n));
        if (!Array.TrueForAll(columns, double.IsFinite))
        {
            string point = Listed(x.Select(value => Invariant($"{value:G4}")));
            throw new AvoException(
                $"The forward model gives no finite data or derivatives at ({point}). "
                    + $"Give a start or bounds at which it does."
            );
        }

        var system = AugmentedSvd.Of(columns, n);
        SingularValues = system.Svd.S.ToArray();
        Vectors = system.Svd.VT;
        Rank = SingularValues.Count(s => s > RankTolerance * SingularValues[0]);
        _projected = system.Projected.ToArray();
        _outside = system.Outside;
    }

    /// <summary>Largest first.</summary>
    public double[] SingularValues { get; }

    /// <summary>The right singular vectors, as rows.</summary>
    public Matrix<double> Vectors { get; }

    /// <summary>How many singular values are more than rounding error.</summary>
    public int Rank { get; }

    /// <summary>The filter factors that keep the largest singular values.</summary>
    public double[] Keeping(int rank) => [.. SingularValues.Select((_, i) => i < Math.Min(rank, Rank) ? 1.0 : 0.0)];

    /// <summary>The filter factors s²/(s² + λ²) of a ridge penalty of weight λ.</summary>
    public double[] Damping(double weight) =>
        [.. SingularValues.Select((s, i) => i < Rank ? s * s / (s * s + weight * weight) : 0)];

    /// <summary>The step to the filtered least-squares answer: −V diag(f/s) Uᵀr.</summary>
    public double[] Step(double[] filter)
    {
        double StepAlong(int i) => filter[i] > 0 ? -filter[i] * _projected[i] / SingularValues[i] : 0;
        return Vectors.TransposeThisAndMultiply(Vector<double>.Build.Dense(filter.Length, StepAlong)).ToArray();
    }

    /// <summary>
    /// Generalized cross-validation, |r after the step|² / (rows − Σf)²: how badly a filter would predict a datum that
    /// it had not seen.
    /// </summary>
    public double CrossValidation(double[] filter)
    {
        double filteredOut = 0;
        for (int i = 0; i < filter.Length; i++)
            filteredOut += Math.Pow((1 - filter[i]) * _projected[i], 2);

        double freedom = Math.Max(_rows - filter.Sum(), LeastFreedom);
        return (_outside + filteredOut) / Math.Pow(freedom, 2);
    }

    /// <summary>V diag(d) Vᵀ.</summary>
    public Matrix<double> Compose(Func<int, double> diagonal)
    {
        var sum = Matrix<double>.Build.Dense(Vectors.RowCount, Vectors.RowCount);
        for (int k = 0; k < sum.RowCount; k++)
        {
            double d = diagonal(k);
            for (int i = 0; i < sum.RowCount; i++)
            {
                for (int j = 0; j < sum.RowCount; j++)
                    sum[i, j] += d * Vectors[k, i] * Vectors[k, j];
            }
        }
        return sum;
    }

    /// <summary>A singular vector, signed so that its largest part is positive.</summary>
    public Vector<double> Direction(int index)
    {
        var row = Vectors.Row(index);
        return row[row.AbsoluteMaximumIndex()] < 0 ? -row : row;
    }
}
