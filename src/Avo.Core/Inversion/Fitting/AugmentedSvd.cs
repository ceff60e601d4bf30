using Avo.Core.Numerics;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Factorization;

namespace Avo.Core.Inversion;

/// <summary>A tall least-squares system A x ≈ b, reduced to the singular values and vectors of A = U S Vᵀ.</summary>
/// <param name="Svd">The SVD of A's triangular factor, which has the S and V of A.</param>
/// <param name="Projected">Uᵀb.</param>
/// <param name="Outside">The sum of squares of the part of b that lies outside the range of U.</param>
internal readonly record struct AugmentedSvd(Svd<double> Svd, Vector<double> Projected, double Outside)
{
    /// <summary>Reduces the n columns of A followed by b, which are overwritten.</summary>
    public static AugmentedSvd Of(double[] columns, int n)
    {
        // With b as a last column, one QR factor also holds its parts inside and outside the range.
        double[] factor = SmallSystem.TriangularFactor(columns, n + 1);
        double Entry(int row, int column) => factor[column * (n + 1) + row];

        var svd = Matrix<double>.Build.Dense(n, n, Entry).Svd();
        var inside = Vector<double>.Build.Dense(n, row => Entry(row, n));
        return new(svd, svd.U.TransposeThisAndMultiply(inside), Entry(n, n) * Entry(n, n));
    }
}
