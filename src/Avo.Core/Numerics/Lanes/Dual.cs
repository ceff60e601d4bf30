namespace Avo.Core.Numerics;

/// <summary>A value with its derivative in one direction: a formula run on these gives its exact Jacobian.</summary>
[method: MethodImpl(AggressiveInlining)]
internal readonly struct Dual<T>(T value, T slope) : IReal<Dual<T>>
    where T : struct, IArithmetic<T>, IReal<T>
{
    public readonly T Value = value;
    public readonly T Slope = slope;

    [MethodImpl(AggressiveInlining)]
    public static implicit operator Dual<T>(double x) => new(x, default);

    [MethodImpl(AggressiveInlining)]
    public static Dual<T> operator +(Dual<T> a, Dual<T> b) => new(a.Value + b.Value, a.Slope + b.Slope);

    [MethodImpl(AggressiveInlining)]
    public static Dual<T> operator -(Dual<T> a, Dual<T> b) => new(a.Value - b.Value, a.Slope - b.Slope);

    [MethodImpl(AggressiveInlining)]
    public static Dual<T> operator -(Dual<T> a) => new(-a.Value, -a.Slope);

    [MethodImpl(AggressiveInlining)]
    public static Dual<T> operator *(Dual<T> a, Dual<T> b) =>
        new(a.Value * b.Value, a.Value * b.Slope + a.Slope * b.Value);

    [MethodImpl(AggressiveInlining)]
    public static Dual<T> operator /(Dual<T> a, Dual<T> b)
    {
        T quotient = a.Value / b.Value;
        return new(quotient, (a.Slope - quotient * b.Slope) / b.Value);
    }

    // Exactly at a critical angle the slope is infinite; zero there keeps the other data of a fit usable.
    [MethodImpl(AggressiveInlining)]
    public static Dual<T> Sqrt(Dual<T> a)
    {
        T root = T.Sqrt(a.Value);
        return new(root, T.IfPositive(root, 0.5 * a.Slope / root, default));
    }

    [MethodImpl(AggressiveInlining)]
    public static Dual<T> Abs(Dual<T> a) => IfPositive(a, a, -a);

    public static Dual<T> Log(Dual<T> a) => new(T.Log(a.Value), a.Slope / a.Value);

    [MethodImpl(AggressiveInlining)]
    public static Dual<T> IfPositive(Dual<T> test, Dual<T> then, Dual<T> otherwise) =>
        new(
            T.IfPositive(test.Value, then.Value, otherwise.Value),
            T.IfPositive(test.Value, then.Slope, otherwise.Slope)
        );
}
