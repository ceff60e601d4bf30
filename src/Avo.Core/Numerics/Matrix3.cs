namespace Avo.Core.Numerics;

/// <summary>A 3 × 3 matrix by its rows, small enough to stay off the heap.</summary>
internal readonly record struct Matrix3(Vector3D X, Vector3D Y, Vector3D Z)
{
    // An entry off the diagonal below this share of the diagonal's size is lost in rounding.
    private const double Negligible = 1e-17;

    // Twenty sweeps over the three planes; the limit only guards against a loop without end.
    private const int MostRotations = 60;

    public static Matrix3 Identity => new(Vector3D.UnitX, Vector3D.UnitY, Vector3D.UnitZ);

    public Matrix3 Transposed => new(new(X.X, Y.X, Z.X), new(X.Y, Y.Y, Z.Y), new(X.Z, Y.Z, Z.Z));

    public Vector3D this[int row] =>
        row switch
        {
            0 => X,
            1 => Y,
            _ => Z,
        };

    public static Matrix3 operator +(in Matrix3 a, in Matrix3 b) => new(a.X + b.X, a.Y + b.Y, a.Z + b.Z);

    public static Matrix3 operator *(double a, in Matrix3 b) => new(a * b.X, a * b.Y, a * b.Z);

    public static Vector3D operator *(in Matrix3 a, Vector3D v) => new(a.X.Dot(v), a.Y.Dot(v), a.Z.Dot(v));

    public static Matrix3 operator *(in Matrix3 a, in Matrix3 b) => new(b.Mix(a.X), b.Mix(a.Y), b.Mix(a.Z));

    /// <summary>The active, right-handed turn about an axis, by an angle in radians.</summary>
    /// <remarks>Rodrigues' formula for the unit axis n: cos θ I + sin θ [n×] + (1 − cos θ) n nᵀ.</remarks>
    public static Matrix3 Rotation(Vector3D axis, double angle)
    {
        var n = 1 / Guard.Positive(axis.Length, "The length of the axis") * axis;
        var (sin, cos) = Math.SinCos(angle);
        Matrix3 cross = new(new(0, -n.Z, n.Y), new(n.Z, 0, -n.X), new(-n.Y, n.X, 0));
        Matrix3 outer = new(n.X * n, n.Y * n, n.Z * n);
        return cos * Identity + sin * cross + (1 - cos) * outer;
    }

    /// <summary>
    /// The eigenvalues of a symmetric matrix, largest first, and its unit eigenvectors as rows. Jacobi's method keeps
    /// equal ones accurate.
    /// </summary>
    [MethodImpl(AggressiveOptimization)]
    public (Vector3D Values, Matrix3 Vectors) Eigen()
    {
        // off[r] is the entry that couples the two axes other than r.
        Span<double> diagonal = [X.X, Y.Y, Z.Z];
        Span<double> off = [Y.Z, X.Z, X.Y];
        Span<Vector3D> vectors = [Vector3D.UnitX, Vector3D.UnitY, Vector3D.UnitZ];
        double negligible = Negligible * (Math.Abs(X.X) + Math.Abs(Y.Y) + Math.Abs(Z.Z));

        int negligibleInARow = 0;
        for (int step = 0; step < MostRotations && negligibleInARow < 3; step++)
        {
            int axis = step % 3;
            if (Math.Abs(off[axis]) > negligible)
            {
                RotateAbout(axis, diagonal, off, vectors);
                negligibleInARow = 0;
            }
            else
            {
                negligibleInARow++;
            }
        }

        int first = Larger(diagonal, Larger(diagonal, 0, 1), 2);
        int second = Larger(diagonal, (first + 1) % 3, (first + 2) % 3);
        int third = 3 - first - second;
        return (
            new(diagonal[first], diagonal[second], diagonal[third]),
            new(vectors[first], vectors[second], vectors[third])
        );
    }

    /// <summary>Jacobi's rotation about axis r, by the smaller angle that makes off[r] zero.</summary>
    [MethodImpl(AggressiveInlining)]
    private static void RotateAbout(int r, Span<double> diagonal, Span<double> off, Span<Vector3D> vectors)
    {
        int p = (r + 1) % 3;
        int q = (r + 2) % 3;
        double halfGap = (diagonal[q] - diagonal[p]) / 2;
        double tan = off[r] / (halfGap + Math.CopySign(Math.Sqrt(halfGap * halfGap + off[r] * off[r]), halfGap));
        double cos = 1 / Math.Sqrt(1 + tan * tan);
        double sin = tan * cos;

        diagonal[p] -= tan * off[r];
        diagonal[q] += tan * off[r];
        off[r] = 0;
        (off[q], off[p]) = (cos * off[q] - sin * off[p], sin * off[q] + cos * off[p]);
        (vectors[p], vectors[q]) = (cos * vectors[p] + -sin * vectors[q], sin * vectors[p] + cos * vectors[q]);
    }

    /// <summary>The index of the larger of two values; the first, if they are equal.</summary>
    [MethodImpl(AggressiveInlining)]
    private static int Larger(ReadOnlySpan<double> values, int i, int j) => values[i] >= values[j] ? i : j;

    /// <summary>The weighted sum of the rows.</summary>
    private Vector3D Mix(Vector3D weights) => weights.X * X + weights.Y * Y + weights.Z * Z;
}
