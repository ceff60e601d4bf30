namespace Avo.Core.Numerics;

/// <summary>A complex number whose parts are lanes or dual numbers.</summary>
[method: MethodImpl(AggressiveInlining)]
internal readonly struct ComplexOf<T>(T re, T im) : IArithmetic<ComplexOf<T>>
    where T : struct, IArithmetic<T>, IReal<T>
{
    public readonly T Re = re;
    public readonly T Im = im;

    public T SquaredSize
    {
        [MethodImpl(AggressiveInlining)]
        get => Re * Re + Im * Im;
    }

    public ComplexOf<T> Conjugate
    {
        [MethodImpl(AggressiveInlining)]
        get => new(Re, -Im);
    }

    [MethodImpl(AggressiveInlining)]
    public static implicit operator ComplexOf<T>(double x) => new(x, default);

    [MethodImpl(AggressiveInlining)]
    public static implicit operator ComplexOf<T>(T x) => new(x, default);

    [MethodImpl(AggressiveInlining)]
    public static ComplexOf<T> operator +(ComplexOf<T> a, ComplexOf<T> b) => new(a.Re + b.Re, a.Im + b.Im);

    [MethodImpl(AggressiveInlining)]
    public static ComplexOf<T> operator -(ComplexOf<T> a, ComplexOf<T> b) => new(a.Re - b.Re, a.Im - b.Im);

    [MethodImpl(AggressiveInlining)]
    public static ComplexOf<T> operator -(ComplexOf<T> a) => new(-a.Re, -a.Im);

    [MethodImpl(AggressiveInlining)]
    public static ComplexOf<T> operator +(T a, ComplexOf<T> b) => new(a + b.Re, b.Im);

    [MethodImpl(AggressiveInlining)]
    public static ComplexOf<T> operator *(T a, ComplexOf<T> b) => new(a * b.Re, a * b.Im);

    [MethodImpl(AggressiveInlining)]
    public static ComplexOf<T> operator *(ComplexOf<T> a, ComplexOf<T> b) =>
        new(a.Re * b.Re - a.Im * b.Im, a.Re * b.Im + a.Im * b.Re);

    [MethodImpl(AggressiveInlining)]
    public static ComplexOf<T> operator /(ComplexOf<T> a, ComplexOf<T> b)
    {
        T scale = 1.0 / (b.Re * b.Re + b.Im * b.Im);
        return new((a.Re * b.Re + a.Im * b.Im) * scale, (a.Im * b.Re - a.Re * b.Im) * scale);
    }

    /// <summary>The root of a real number: positive, or positive imaginary as an evanescent wave needs.</summary>
    [MethodImpl(AggressiveInlining)]
    public static ComplexOf<T> RootOf(T square)
    {
        T root = T.Sqrt(T.Abs(square));
        return new(T.IfPositive(square, root, default), T.IfPositive(square, default, root));
    }

    /// <summary>The principal root. Its smaller part comes from a division, which cannot cancel.</summary>
    [MethodImpl(AggressiveOptimization)]
    public static ComplexOf<T> Sqrt(ComplexOf<T> a)
    {
        T large = T.Sqrt(0.5 * (T.Sqrt(a.Re * a.Re + a.Im * a.Im) + T.Abs(a.Re)));
        T small = T.IfPositive(large, 0.5 * a.Im / large, default);
        T largeWithSignOfIm = T.IfPositive(-a.Im, -large, large);
        return new(T.IfPositive(a.Re, large, T.Abs(small)), T.IfPositive(a.Re, small, largeWithSignOfIm));
    }
}
