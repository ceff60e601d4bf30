using System.Numerics.Tensors;

namespace Avo.Core.Numerics;

/// <summary>
/// A symmetric positive definite band matrix, and then its Cholesky factor. Math.NET has no band storage.
/// </summary>
internal sealed class BandedMatrix
{
    // 2 GB of doubles.
    private const int MostEntries = 1 << 28;

    // Row by row, the diagonal and the Band entries after it.
    private readonly double[] _upper;

    public BandedMatrix(int size, int band)
    {
        Size = size;
        Band = Math.Min(band, size - 1);
        if ((long)size * (Band + 1) > MostEntries)
            throw new AvoException(
                $"A system of {size} unknowns with a band of {Band} needs more than 2 GB. "
                    + $"Use a shorter window or a shorter wavelet."
            );
        _upper = new double[size * (Band + 1)];
    }

    public int Size { get; }

    /// <summary>How many entries of a row lie after its diagonal.</summary>
    public int Band { get; }

    /// <summary>An entry on or above the diagonal.</summary>
    public ref double this[int row, int column] => ref _upper[row * Band + column];

    public void Clear() => Array.Clear(_upper);

    /// <summary>Replaces the matrix by U, where it was UᵀU.</summary>
    [MethodImpl(AggressiveOptimization)]
    public void Factor()
    {
        for (int i = 0; i < Size; i++)
        {
            Span<double> row = Row(i);
            if (!(row[0] > 0))
                throw new AvoException(
                    "The inversion's equations are too ill conditioned to solve. Give a higher noise level."
                );

            TensorPrimitives.Multiply(row, 1 / Math.Sqrt(row[0]), row);
            for (int k = 1; k < row.Length; k++)
                Filtering.AddMultiple(-row[k], row[k..], _upper.AsSpan((i + k) * (Band + 1)));
        }
    }

    /// <summary>Solves with the factor, in place.</summary>
    [MethodImpl(AggressiveOptimization)]
    public void Solve(Span<double> x)
    {
        // Forwards through Uᵀ, then backwards through U.
        for (int i = 0; i < Size; i++)
        {
            x[i] /= this[i, i];
            Filtering.AddMultiple(-x[i], Row(i)[1..], x[(i + 1)..]);
        }
        for (int i = Size - 1; i >= 0; i--)
            x[i] = (x[i] - Filtering.Dot(Row(i)[1..], x[(i + 1)..])) / this[i, i];
    }

    /// <summary>The first diagonals of the inverse Z, from the factor: [k][i] is Z in row i, column i + k.</summary>
    /// <remarks>
    /// Takahashi's recursion, Z_ij = (δ_ij/U_ii − Σ U_ik Z_kj)/U_ii over k after i, runs from the last row up. It needs
    /// only the entries of Z within the band.
    /// </remarks>
    [MethodImpl(AggressiveOptimization)]
    public double[][] InverseDiagonals(int count)
    {
        // A ring of the last rows of Z, each from Band before its diagonal to Band after.
        int width = 2 * Band + 1;
        double[] ring = new double[(Band + 1) * width];
        double[][] diagonals = [.. Enumerable.Range(0, count).Select(_ => new double[Size])];
        for (int i = Size - 1; i >= 0; i--)
        {
            // Both rows of Z start here at column i.
            ReadOnlySpan<double> factor = Row(i)[1..];
            Span<double> ownRow = ring.AsSpan(i % (Band + 1) * width + Band, Band + 1);
            for (int k = 1; k <= factor.Length; k++)
            {
                Span<double> laterRow = ring.AsSpan((i + k) % (Band + 1) * width + Band - k);
                double entry = -Filtering.Dot(factor, laterRow[1..]) / this[i, i];
                ownRow[k] = entry;
                laterRow[0] = entry;
            }

            ownRow[0] = (1 / this[i, i] - Filtering.Dot(factor, ownRow[1..])) / this[i, i];
            for (int k = 0; k < count && k <= factor.Length; k++)
                diagonals[k][i] = ownRow[k];
        }
        return diagonals;
    }

    /// <summary>A row from its diagonal to the end of the band, or of the matrix.</summary>
    private Span<double> Row(int i) => _upper.AsSpan(i * (Band + 1), Math.Min(Band + 1, Size - i));
}
