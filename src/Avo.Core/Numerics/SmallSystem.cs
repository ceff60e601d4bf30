using System.Numerics.Tensors;

namespace Avo.Core.Numerics;

/// <summary>
/// Dense systems of a few unknowns, on spans. At this size Math.NET's allocations cost more than the arithmetic.
/// </summary>
internal static class SmallSystem
{
    /// <summary>
    /// Solves by Gauss–Jordan elimination with row pivoting. Each of the n rows holds n coefficients and then the
    /// right-hand sides, which the solutions replace. False if the matrix is singular.
    /// </summary>
    [MethodImpl(AggressiveOptimization)]
    public static bool Solve(Span<Complex> rows, int n, int width)
    {
        for (int k = 0; k < n; k++)
        {
            int best = k;
            for (int i = k + 1; i < n; i++)
            {
                if (SquaredSize(rows[i * width + k]) > SquaredSize(rows[best * width + k]))
                    best = i;
            }

            Span<Complex> pivot = rows.Slice(k * width, width);
            Span<Complex> bestRow = rows.Slice(best * width, width);
            double size = SquaredSize(bestRow[k]);
            if (!(size > 0))
                return false;

            // Swap the best row into place, scaled so that it starts with 1.
            Complex inverse = Complex.Conjugate(bestRow[k]) * (1 / size);
            for (int j = k; j < width; j++)
            {
                Complex scaled = bestRow[j] * inverse;
                bestRow[j] = pivot[j];
                pivot[j] = scaled;
            }

            // Clear column k from all the other rows.
            for (int i = 0; i < n; i++)
            {
                Span<Complex> row = rows.Slice(i * width, width);
                Complex factor = row[k];
                if (i == k || factor == Complex.Zero)
                    continue;
                for (int j = k + 1; j < width; j++)
                    row[j] -= factor * pivot[j];
            }
        }
        return true;
    }

    /// <summary>
    /// Solves a symmetric positive definite system in place. Cholesky's factor L replaces the lower triangle, which is
    /// all that is read, and the solution replaces the right-hand side. False if the matrix is not definite.
    /// </summary>
    public static bool SolveDefinite(Span<double> matrix, Span<double> rhs)
    {
        int n = rhs.Length;
        for (int i = 0; i < n; i++)
        {
            // Row i of L.
            for (int j = 0; j <= i; j++)
            {
                double sum = matrix[i * n + j];
                for (int k = 0; k < j; k++)
                    sum -= matrix[i * n + k] * matrix[j * n + k];
                if (i == j && !(sum > 0))
                    return false;
                matrix[i * n + j] = i == j ? Math.Sqrt(sum) : sum / matrix[j * n + j];
            }

            // Forward substitution through that row.
            for (int k = 0; k < i; k++)
                rhs[i] -= matrix[i * n + k] * rhs[k];
            rhs[i] /= matrix[i * n + i];
        }

        // Back substitution through Lᵀ.
        for (int i = n - 1; i >= 0; i--)
        {
            for (int k = i + 1; k < n; k++)
                rhs[i] -= matrix[k * n + i] * rhs[k];
            rhs[i] /= matrix[i * n + i];
        }
        return true;
    }

    /// <summary>
    /// The n × n factor R, column after column, of a tall matrix QR, by modified Gram–Schmidt. The columns given are
    /// overwritten.
    /// </summary>
    public static double[] TriangularFactor(Span<double> columns, int n)
    {
        int rows = columns.Length / n;
        double[] r = new double[n * n];
        for (int k = 0; k < n; k++)
        {
            Span<double> axis = columns.Slice(k * rows, rows);
            double norm = TensorPrimitives.Norm<double>(axis);
            r[k * n + k] = norm;
            if (norm == 0)
                continue;

            TensorPrimitives.Divide(axis, norm, axis);
            for (int j = k + 1; j < n; j++)
            {
                Span<double> column = columns.Slice(j * rows, rows);
                double along = TensorPrimitives.Dot<double>(axis, column);
                r[j * n + k] = along;
                TensorPrimitives.MultiplyAdd(axis, -along, column, column);
            }
        }
        return r;
    }

    /// <summary>|z|², with no square root.</summary>
    [MethodImpl(AggressiveInlining)]
    public static double SquaredSize(Complex z) => z.Real * z.Real + z.Imaginary * z.Imaginary;
}
