using System.Numerics.Tensors;

namespace Avo.Core.Numerics;

/// <summary>A symmetric positive definite band matrix, and then its Cholesky factor. Math.NET has no band storage.</summary>
internal sealed class BandedMatrix
{
    private readonly double[] _upper;

    public BandedMatrix(int size, int band)
    {
        (Size, Band) = (size, Math.Min(band, size - 1));
        _upper =
            (long)size * (Band + 1) <= 1 << 28
                ? new double[size * (Band + 1)]
                : throw new AvoException(
                    $"A system of {size} unknowns with a band of {Band} needs more than 2 GB. Use a shorter window or a shorter wavelet."
                );
    }

    public int Size { get; }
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
        for (int i = 0; i < Size; i++)
            Filtering.AddMultiple(-(x[i] /= this[i, i]), Row(i)[1..], x[(i + 1)..]);
        for (int i = Size - 1; i >= 0; i--)
            x[i] = (x[i] - Filtering.Dot(Row(i)[1..], x[(i + 1)..])) / this[i, i];
    }

    /// <summary>The diagonal of the inverse, from the factor. Takahashi's recursion needs only the inverse's entries within the band.</summary>
    [MethodImpl(AggressiveOptimization)]
    public double[] InverseDiagonal()
    {
        // A ring of the last rows, each from Band before its diagonal to Band after.
        int width = 2 * Band + 1;
        double[] ring = new double[(Band + 1) * width],
            diagonal = new double[Size];
        for (int i = Size - 1; i >= 0; i--)
        {
            ReadOnlySpan<double> factor = Row(i)[1..];
            Span<double> own = ring.AsSpan(i % (Band + 1) * width + Band, Band + 1);
            for (int k = 1; k <= factor.Length; k++)
            {
                Span<double> other = ring.AsSpan((i + k) % (Band + 1) * width + Band - k);
                own[k] = other[0] = -Filtering.Dot(factor, other[1..]) / this[i, i];
            }
            own[0] = diagonal[i] = (1 / this[i, i] - Filtering.Dot(factor, own[1..])) / this[i, i];
        }
        return diagonal;
    }

    private Span<double> Row(int i) => _upper.AsSpan(i * (Band + 1), Math.Min(Band + 1, Size - i));
}
