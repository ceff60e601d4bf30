using Avo.Core.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace Avo.Core.Inversion;

/// <summary>A misfit near one point, as the singular value decomposition of its Jacobian.</summary>
internal sealed class Linearization
{
    /// <summary>A singular value this far below the largest is rounding error.</summary>
    private const double RankTolerance = 1e-9;

    private readonly double[] _projected;
    private readonly double _outside;
    private readonly int _rows;

    public Linearization(Misfit misfit, double[] x)
    {
        int n = x.Length;
        _rows = misfit.Count;
        // With the residuals as a last column, one QR factor also holds their parts inside and outside the range.
        double[] columns = new double[_rows * (n + 1)];
        misfit.Jacobian(x, columns, exactly: true);
        misfit.Evaluate(x, columns.AsSpan(_rows * n));
        if (!Array.TrueForAll(columns, double.IsFinite))
            throw new AvoException(
                $"The forward model gives no finite data or derivatives at ({Listed(x.Select(v => Invariant($"{v:G4}")))}). Give a start or bounds at which it does."
            );
        double[] r = SmallSystem.TriangularFactor(columns, n + 1);
        var svd = Matrix<double>.Build.Dense(n, n, (i, j) => r[j * (n + 1) + i]).Svd();
        (SingularValues, Vectors) = (svd.S.ToArray(), svd.VT);
        _projected = svd.U.TransposeThisAndMultiply(Vector<double>.Build.Dense(n, i => r[n * (n + 1) + i])).ToArray();
        _outside = r[^1] * r[^1];
        Rank = SingularValues.Count(s => s > RankTolerance * SingularValues[0]);
    }

    /// <summary>Largest first.</summary>
    public double[] SingularValues { get; }

    /// <summary>The right singular vectors, as rows.</summary>
    public Matrix<double> Vectors { get; }

    public int Rank { get; }

    /// <summary>The filter factors that keep the largest singular values.</summary>
    public double[] Keeping(int rank) => [.. SingularValues.Select((_, i) => i < Math.Min(rank, Rank) ? 1.0 : 0.0)];

    /// <summary>The filter factors of a ridge penalty.</summary>
    public double[] Damping(double weight) =>
        [.. SingularValues.Select((s, i) => i < Rank ? s * s / (s * s + weight * weight) : 0)];

    /// <summary>The step to the filtered least-squares answer.</summary>
    public double[] Step(double[] filter) =>
        Vectors
            .TransposeThisAndMultiply(
                Vector<double>.Build.Dense(filter.Length, i =>
                    filter[i] > 0 ? -filter[i] * _projected[i] / SingularValues[i] : 0
                )
            )
            .ToArray();

    /// <summary>Generalized cross-validation: how badly a filter would predict a datum that it had not seen.</summary>
    public double CrossValidation(double[] filter) =>
        (_outside + filter.Select((f, i) => Math.Pow((1 - f) * _projected[i], 2)).Sum())
        / Math.Pow(Math.Max(_rows - filter.Sum(), 1e-9), 2);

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
