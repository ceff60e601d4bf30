using System.Runtime.Intrinsics;

namespace Avo.Core.Numerics;

// .NET has no public interface over its vector widths, and Vector<T> stops at 256 bits, hence these three.

/// <summary>Two doubles: SSE2 or ARM's Neon.</summary>
[method: MethodImpl(AggressiveInlining)]
internal readonly struct Lanes2(Vector128<double> value) : ILanes<Lanes2>
{
    private readonly Vector128<double> _value = value;

    public static int Count => 2;

    [MethodImpl(AggressiveInlining)]
    public static implicit operator Lanes2(double x) => new(Vector128.Create(x));

    [MethodImpl(AggressiveInlining)]
    public static Lanes2 operator +(Lanes2 a, Lanes2 b) => new(a._value + b._value);

    [MethodImpl(AggressiveInlining)]
    public static Lanes2 operator -(Lanes2 a, Lanes2 b) => new(a._value - b._value);

    [MethodImpl(AggressiveInlining)]
    public static Lanes2 operator *(Lanes2 a, Lanes2 b) => new(a._value * b._value);

    [MethodImpl(AggressiveInlining)]
    public static Lanes2 operator /(Lanes2 a, Lanes2 b) => new(a._value / b._value);

    [MethodImpl(AggressiveInlining)]
    public static Lanes2 operator -(Lanes2 a) => new(-a._value);

    [MethodImpl(AggressiveInlining)]
    public static Lanes2 Sqrt(Lanes2 a) => new(Vector128.Sqrt(a._value));

    [MethodImpl(AggressiveInlining)]
    public static Lanes2 Abs(Lanes2 a) => new(Vector128.Abs(a._value));

    public static Lanes2 Log(Lanes2 a) => new(Vector128.Log(a._value));

    [MethodImpl(AggressiveInlining)]
    public static Lanes2 IfPositive(Lanes2 test, Lanes2 then, Lanes2 otherwise) =>
        new(
            Vector128.ConditionalSelect(
                Vector128.GreaterThan(test._value, Vector128<double>.Zero),
                then._value,
                otherwise._value
            )
        );

    [MethodImpl(AggressiveInlining)]
    public static (Lanes2 Low, Lanes2 High) Zip(Lanes2 even, Lanes2 odd)
    {
        Vector128<long> low = Vector128.Create(0L, 0),
            high = Vector128.Create(1L, 1);
        var isEven = Vector128.Create(-1L, 0).AsDouble();
        return (
            new(
                Vector128.ConditionalSelect(
                    isEven,
                    Vector128.Shuffle(even._value, low),
                    Vector128.Shuffle(odd._value, low)
                )
            ),
            new(
                Vector128.ConditionalSelect(
                    isEven,
                    Vector128.Shuffle(even._value, high),
                    Vector128.Shuffle(odd._value, high)
                )
            )
        );
    }
}

/// <summary>Four doubles: AVX2.</summary>
[method: MethodImpl(AggressiveInlining)]
internal readonly struct Lanes4(Vector256<double> value) : ILanes<Lanes4>
{
    private readonly Vector256<double> _value = value;

    public static int Count => 4;

    [MethodImpl(AggressiveInlining)]
    public static implicit operator Lanes4(double x) => new(Vector256.Create(x));

    [MethodImpl(AggressiveInlining)]
    public static Lanes4 operator +(Lanes4 a, Lanes4 b) => new(a._value + b._value);

    [MethodImpl(AggressiveInlining)]
    public static Lanes4 operator -(Lanes4 a, Lanes4 b) => new(a._value - b._value);

    [MethodImpl(AggressiveInlining)]
    public static Lanes4 operator *(Lanes4 a, Lanes4 b) => new(a._value * b._value);

    [MethodImpl(AggressiveInlining)]
    public static Lanes4 operator /(Lanes4 a, Lanes4 b) => new(a._value / b._value);

    [MethodImpl(AggressiveInlining)]
    public static Lanes4 operator -(Lanes4 a) => new(-a._value);

    [MethodImpl(AggressiveInlining)]
    public static Lanes4 Sqrt(Lanes4 a) => new(Vector256.Sqrt(a._value));

    [MethodImpl(AggressiveInlining)]
    public static Lanes4 Abs(Lanes4 a) => new(Vector256.Abs(a._value));

    public static Lanes4 Log(Lanes4 a) => new(Vector256.Log(a._value));

    [MethodImpl(AggressiveInlining)]
    public static Lanes4 IfPositive(Lanes4 test, Lanes4 then, Lanes4 otherwise) =>
        new(
            Vector256.ConditionalSelect(
                Vector256.GreaterThan(test._value, Vector256<double>.Zero),
                then._value,
                otherwise._value
            )
        );

    [MethodImpl(AggressiveInlining)]
    public static (Lanes4 Low, Lanes4 High) Zip(Lanes4 even, Lanes4 odd)
    {
        Vector256<long> low = Vector256.Create(0L, 0, 1, 1),
            high = Vector256.Create(2L, 2, 3, 3);
        var isEven = Vector256.Create(-1L, 0, -1, 0).AsDouble();
        return (
            new(
                Vector256.ConditionalSelect(
                    isEven,
                    Vector256.Shuffle(even._value, low),
                    Vector256.Shuffle(odd._value, low)
                )
            ),
            new(
                Vector256.ConditionalSelect(
                    isEven,
                    Vector256.Shuffle(even._value, high),
                    Vector256.Shuffle(odd._value, high)
                )
            )
        );
    }
}

/// <summary>Eight doubles: AVX-512.</summary>
[method: MethodImpl(AggressiveInlining)]
internal readonly struct Lanes8(Vector512<double> value) : ILanes<Lanes8>
{
    private readonly Vector512<double> _value = value;

    public static int Count => 8;

    [MethodImpl(AggressiveInlining)]
    public static implicit operator Lanes8(double x) => new(Vector512.Create(x));

    [MethodImpl(AggressiveInlining)]
    public static Lanes8 operator +(Lanes8 a, Lanes8 b) => new(a._value + b._value);

    [MethodImpl(AggressiveInlining)]
    public static Lanes8 operator -(Lanes8 a, Lanes8 b) => new(a._value - b._value);

    [MethodImpl(AggressiveInlining)]
    public static Lanes8 operator *(Lanes8 a, Lanes8 b) => new(a._value * b._value);

    [MethodImpl(AggressiveInlining)]
    public static Lanes8 operator /(Lanes8 a, Lanes8 b) => new(a._value / b._value);

    [MethodImpl(AggressiveInlining)]
    public static Lanes8 operator -(Lanes8 a) => new(-a._value);

    [MethodImpl(AggressiveInlining)]
    public static Lanes8 Sqrt(Lanes8 a) => new(Vector512.Sqrt(a._value));

    [MethodImpl(AggressiveInlining)]
    public static Lanes8 Abs(Lanes8 a) => new(Vector512.Abs(a._value));

    public static Lanes8 Log(Lanes8 a) => new(Vector512.Log(a._value));

    [MethodImpl(AggressiveInlining)]
    public static Lanes8 IfPositive(Lanes8 test, Lanes8 then, Lanes8 otherwise) =>
        new(
            Vector512.ConditionalSelect(
                Vector512.GreaterThan(test._value, Vector512<double>.Zero),
                then._value,
                otherwise._value
            )
        );

    [MethodImpl(AggressiveInlining)]
    public static (Lanes8 Low, Lanes8 High) Zip(Lanes8 even, Lanes8 odd)
    {
        Vector512<long> low = Vector512.Create(0L, 0, 1, 1, 2, 2, 3, 3),
            high = Vector512.Create(4L, 4, 5, 5, 6, 6, 7, 7);
        var isEven = Vector512.Create(-1L, 0, -1, 0, -1, 0, -1, 0).AsDouble();
        return (
            new(
                Vector512.ConditionalSelect(
                    isEven,
                    Vector512.Shuffle(even._value, low),
                    Vector512.Shuffle(odd._value, low)
                )
            ),
            new(
                Vector512.ConditionalSelect(
                    isEven,
                    Vector512.Shuffle(even._value, high),
                    Vector512.Shuffle(odd._value, high)
                )
            )
        );
    }
}
