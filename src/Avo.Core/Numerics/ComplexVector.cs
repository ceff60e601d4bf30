namespace Avo.Core.Numerics;

/// <summary>A complex vector in space.</summary>
[method: MethodImpl(AggressiveInlining)]
internal readonly record struct ComplexVector(Complex X, Complex Y, Complex Z)
{
    public double SquaredNorm => SmallSystem.SquaredSize(X) + SmallSystem.SquaredSize(Y) + SmallSystem.SquaredSize(Z);

    public Complex this[int axis] =>
        axis switch
        {
            0 => X,
            1 => Y,
            _ => Z,
        };

    [MethodImpl(AggressiveInlining)]
    public static ComplexVector operator +(in ComplexVector a, in ComplexVector b) =>
        new(a.X + b.X, a.Y + b.Y, a.Z + b.Z);

    [MethodImpl(AggressiveInlining)]
    public static ComplexVector operator -(in ComplexVector a, in ComplexVector b) =>
        new(a.X - b.X, a.Y - b.Y, a.Z - b.Z);

    [MethodImpl(AggressiveInlining)]
    public static ComplexVector operator *(Complex a, in ComplexVector b) => new(a * b.X, a * b.Y, a * b.Z);

    [MethodImpl(AggressiveInlining)]
    public static ComplexVector operator *(double a, in ComplexVector b) =>
        new(Scale(a, b.X), Scale(a, b.Y), Scale(a, b.Z));

    /// <summary>The product without conjugation.</summary>
    [MethodImpl(AggressiveInlining)]
    public Complex Dot(in ComplexVector b) => X * b.X + Y * b.Y + Z * b.Z;

    [MethodImpl(AggressiveInlining)]
    public Complex Dot(Vector3D b) =>
        new(X.Real * b.X + Y.Real * b.Y + Z.Real * b.Z, X.Imaginary * b.X + Y.Imaginary * b.Y + Z.Imaginary * b.Z);

    [MethodImpl(AggressiveInlining)]
    public ComplexVector Cross(in ComplexVector b) => new(Y * b.Z - Z * b.Y, Z * b.X - X * b.Z, X * b.Y - Y * b.X);

    /// <summary>A real matrix times this.</summary>
    [MethodImpl(AggressiveInlining)]
    public ComplexVector Under(in Matrix3 m) => new(Dot(m.X), Dot(m.Y), Dot(m.Z));

    public ComplexVector Conjugate() => new(Complex.Conjugate(X), Complex.Conjugate(Y), Complex.Conjugate(Z));

    /// <summary>1/z, without the guards against overflow that make Complex's own division slow.</summary>
    [MethodImpl(AggressiveInlining)]
    public static Complex Reciprocal(Complex z) => Scale(1 / SmallSystem.SquaredSize(z), Complex.Conjugate(z));

    [MethodImpl(AggressiveInlining)]
    private static Complex Scale(double a, Complex z) => new(a * z.Real, a * z.Imaginary);
}
