namespace Avo.Core.Numerics;

/// <summary>A complex vector in space, with one in each lane. Its operations are too large to inline, so each is compiled whole.</summary>
[method: MethodImpl(AggressiveInlining)]
internal readonly struct VectorOf<T>(in ComplexOf<T> x, in ComplexOf<T> y, in ComplexOf<T> z)
    where T : unmanaged, IArithmetic<T>, ILanes<T>
{
    private const MethodImplOptions Whole = NoInlining | AggressiveOptimization;
    public readonly ComplexOf<T> X = x,
        Y = y,
        Z = z;

    public T SquaredNorm
    {
        [MethodImpl(Whole)]
        get => X.SquaredSize + Y.SquaredSize + Z.SquaredSize;
    }

    /// <summary>The product without conjugation.</summary>
    [MethodImpl(Whole)]
    public ComplexOf<T> Dot(in VectorOf<T> b) => X * b.X + Y * b.Y + Z * b.Z;

    [MethodImpl(Whole)]
    public VectorOf<T> Cross(in VectorOf<T> b) => new(Y * b.Z - Z * b.Y, Z * b.X - X * b.Z, X * b.Y - Y * b.X);

    /// <summary>This plus a multiple of another.</summary>
    [MethodImpl(Whole)]
    public VectorOf<T> Plus(in ComplexOf<T> factor, in VectorOf<T> b) =>
        new(X + factor * b.X, Y + factor * b.Y, Z + factor * b.Z);

    /// <summary>This less its part along another.</summary>
    [MethodImpl(Whole)]
    public VectorOf<T> Without(in VectorOf<T> b) =>
        Plus(-1.0 / b.SquaredNorm * Dot(new(b.X.Conjugate, b.Y.Conjugate, b.Z.Conjugate)), b);

    /// <summary>Swaps the two in each lane where the second is longer.</summary>
    [MethodImpl(Whole)]
    public static void LongerFirst(ref VectorOf<T> first, ref VectorOf<T> second)
    {
        T excess = second.SquaredNorm - first.SquaredNorm;
        ref T a = ref Unsafe.As<VectorOf<T>, T>(ref first),
            b = ref Unsafe.As<VectorOf<T>, T>(ref second);
        for (int part = 0; part < 6; part++, a = ref Unsafe.Add(ref a, 1), b = ref Unsafe.Add(ref b, 1))
            (a, b) = (T.IfPositive(excess, b, a), T.IfPositive(excess, a, b));
    }
}
