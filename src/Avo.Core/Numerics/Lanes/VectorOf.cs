namespace Avo.Core.Numerics;

/// <summary>
/// A complex vector in space, with one in each lane. Its operations are too large to inline, so each is compiled whole.
/// </summary>
[method: MethodImpl(AggressiveInlining)]
internal readonly struct VectorOf<T>(in ComplexOf<T> x, in ComplexOf<T> y, in ComplexOf<T> z)
    where T : unmanaged, IArithmetic<T>, ILanes<T>
{
    private const MethodImplOptions Whole = NoInlining | AggressiveOptimization;

    // The real and imaginary parts of X, Y and Z, which lie one after another in memory.
    private const int RealParts = 6;

    public readonly ComplexOf<T> X = x;
    public readonly ComplexOf<T> Y = y;
    public readonly ComplexOf<T> Z = z;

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
        ref T firstParts = ref Unsafe.As<VectorOf<T>, T>(ref first);
        ref T secondParts = ref Unsafe.As<VectorOf<T>, T>(ref second);
        for (int part = 0; part < RealParts; part++)
        {
            T a = Unsafe.Add(ref firstParts, part);
            T b = Unsafe.Add(ref secondParts, part);
            Unsafe.Add(ref firstParts, part) = T.IfPositive(excess, b, a);
            Unsafe.Add(ref secondParts, part) = T.IfPositive(excess, a, b);
        }
    }
}
