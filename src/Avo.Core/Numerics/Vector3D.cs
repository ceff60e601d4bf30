namespace Avo.Core.Numerics;

/// <summary>A vector in space. Z points down.</summary>
/// <param name="X">Its part along x1.</param>
/// <param name="Y">Its part along x2.</param>
/// <param name="Z">Its part along x3.</param>
public readonly record struct Vector3D(double X, double Y, double Z)
{
    /// <summary>Its length.</summary>
    public double Length => Math.Sqrt(Dot(this));

    /// <summary>Its angle from the downward vertical, in radians.</summary>
    public double Polar => Math.Atan2(double.Hypot(X, Y), Z);

    /// <summary>Its azimuth from x1 towards x2, in radians from −π to π.</summary>
    public double Azimuth => Math.Atan2(Y, X);

    /// <summary>One part, counted from 0.</summary>
    public double this[int axis] =>
        axis == 0 ? X
        : axis == 1 ? Y
        : Z;

    /// <summary>The sum.</summary>
    public static Vector3D operator +(Vector3D a, Vector3D b) => new(a.X + b.X, a.Y + b.Y, a.Z + b.Z);

    /// <summary>A multiple.</summary>
    public static Vector3D operator *(double a, Vector3D b) => new(a * b.X, a * b.Y, a * b.Z);

    /// <summary>The unit vector at an angle from the downward vertical and an azimuth, both in radians.</summary>
    public static Vector3D Toward(double polar, double azimuth)
    {
        var ((sin, cos), (sinAzimuth, cosAzimuth)) = (Math.SinCos(polar), Math.SinCos(azimuth));
        return new(sin * cosAzimuth, sin * sinAzimuth, cos);
    }

    /// <summary>The scalar product.</summary>
    public double Dot(Vector3D other) => X * other.X + Y * other.Y + Z * other.Z;

    /// <summary>The unit vectors in which its direction moves as its polar angle grows, and as its azimuth does.</summary>
    internal (Vector3D Down, Vector3D Round) Turns() =>
        (Toward(Polar + Math.PI / 2, Azimuth), Toward(Math.PI / 2, Azimuth + Math.PI / 2));

    /// <summary>The vector product.</summary>
    public Vector3D Cross(Vector3D other) =>
        new(Y * other.Z - Z * other.Y, Z * other.X - X * other.Z, X * other.Y - Y * other.X);
}

/// <summary>A 3 × 3 matrix by its rows, small enough to stay off the heap.</summary>
internal readonly record struct Matrix3(Vector3D X, Vector3D Y, Vector3D Z)
{
    public static Matrix3 Identity => new(new(1, 0, 0), new(0, 1, 0), new(0, 0, 1));

    public Matrix3 Transposed => new(new(X.X, Y.X, Z.X), new(X.Y, Y.Y, Z.Y), new(X.Z, Y.Z, Z.Z));

    public Vector3D this[int row] =>
        row == 0 ? X
        : row == 1 ? Y
        : Z;

    public static Matrix3 operator +(in Matrix3 a, in Matrix3 b) => new(a.X + b.X, a.Y + b.Y, a.Z + b.Z);

    public static Matrix3 operator *(double a, in Matrix3 b) => new(a * b.X, a * b.Y, a * b.Z);

    public static Vector3D operator *(in Matrix3 a, Vector3D v) => new(a.X.Dot(v), a.Y.Dot(v), a.Z.Dot(v));

    public static Matrix3 operator *(in Matrix3 a, in Matrix3 b) => new(b.Mix(a.X), b.Mix(a.Y), b.Mix(a.Z));

    /// <summary>The active, right-handed turn about an axis, by an angle in radians.</summary>
    public static Matrix3 Rotation(Vector3D axis, double angle)
    {
        var (n, (sin, cos)) = (1 / Guard.Positive(axis.Length, "The length of the axis") * axis, Math.SinCos(angle));
        return cos * Identity
            + sin * new Matrix3(new(0, -n.Z, n.Y), new(n.Z, 0, -n.X), new(-n.Y, n.X, 0))
            + (1 - cos) * new Matrix3(n.X * n, n.Y * n, n.Z * n);
    }

    /// <summary>The eigenvalues of a symmetric matrix, largest first, and its unit eigenvectors as rows. Jacobi's method keeps equal ones accurate.</summary>
    [MethodImpl(AggressiveOptimization)]
    public (Vector3D Values, Matrix3 Vectors) Eigen()
    {
        Span<double> diagonal = [X.X, Y.Y, Z.Z],
            off = [Y.Z, X.Z, X.Y];
        Span<Vector3D> vectors = [new(1, 0, 0), new(0, 1, 0), new(0, 0, 1)];
        double negligible = 1e-17 * (Math.Abs(X.X) + Math.Abs(Y.Y) + Math.Abs(Z.Z));
        for (int step = 0, r = 0, quiet = 0; quiet < 3 && step < 60; step++, r = (r + 1) % 3)
        {
            quiet = Math.Abs(off[r]) > negligible ? 0 : quiet + 1;
            if (quiet > 0)
                continue;
            int p = (r + 1) % 3,
                q = (r + 2) % 3;
            double half = (diagonal[q] - diagonal[p]) / 2,
                tan = off[r] / (half + Math.CopySign(Math.Sqrt(half * half + off[r] * off[r]), half));
            double cos = 1 / Math.Sqrt(1 + tan * tan),
                sin = tan * cos;
            (diagonal[p], diagonal[q], off[r]) = (diagonal[p] - tan * off[r], diagonal[q] + tan * off[r], 0);
            (off[q], off[p]) = (cos * off[q] - sin * off[p], sin * off[q] + cos * off[p]);
            (vectors[p], vectors[q]) = (cos * vectors[p] + -sin * vectors[q], sin * vectors[p] + cos * vectors[q]);
        }
        int first =
            diagonal[0] >= diagonal[1] ? (diagonal[0] >= diagonal[2] ? 0 : 2) : (diagonal[1] >= diagonal[2] ? 1 : 2);
        int second = diagonal[(first + 1) % 3] >= diagonal[(first + 2) % 3] ? (first + 1) % 3 : (first + 2) % 3,
            third = 3 - first - second;
        return (
            new(diagonal[first], diagonal[second], diagonal[third]),
            new(vectors[first], vectors[second], vectors[third])
        );
    }

    private Vector3D Mix(Vector3D weights) => weights.X * X + weights.Y * Y + weights.Z * Z;
}
