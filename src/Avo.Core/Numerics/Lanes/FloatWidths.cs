using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Avo.Core.Numerics;

// As with doubles, .NET has no public interface over its vector widths, hence these three.

/// <summary>Four floats: SSE or ARM's Neon.</summary>
[method: MethodImpl(AggressiveInlining)]
internal readonly struct Floats4(Vector128<float> value) : IFloats<Floats4>
{
    private readonly Vector128<float> _value = value;

    public static int Count => Vector128<float>.Count;
    public static Floats4 Indices
    {
        [MethodImpl(AggressiveInlining)]
        get => new(Vector128<float>.Indices);
    }
    public float Sum
    {
        [MethodImpl(AggressiveInlining)]
        get => Vector128.Sum(_value);
    }

    [MethodImpl(AggressiveInlining)]
    public static implicit operator Floats4(float x) => new(Vector128.Create(x));

    [MethodImpl(AggressiveInlining)]
    public static Floats4 operator +(Floats4 a, Floats4 b) => new(a._value + b._value);

    [MethodImpl(AggressiveInlining)]
    public static Floats4 operator -(Floats4 a, Floats4 b) => new(a._value - b._value);

    [MethodImpl(AggressiveInlining)]
    public static Floats4 operator *(Floats4 a, Floats4 b) => new(a._value * b._value);

    [MethodImpl(AggressiveInlining)]
    public static Floats4 operator /(Floats4 a, Floats4 b) => new(a._value / b._value);

    [MethodImpl(AggressiveInlining)]
    public static Floats4 MultiplyAdd(Floats4 a, Floats4 b, Floats4 c) =>
        new(Vector128.MultiplyAddEstimate(a._value, b._value, c._value));

    [MethodImpl(AggressiveInlining)]
    public static Floats4 Sqrt(Floats4 a) => new(Vector128.Sqrt(a._value));

    [MethodImpl(AggressiveInlining)]
    public static Floats4 Abs(Floats4 a) => new(Vector128.Abs(a._value));

    [MethodImpl(AggressiveInlining)]
    public static Floats4 Floor(Floats4 a) => new(Vector128.Floor(a._value));

    [MethodImpl(AggressiveInlining)]
    public static Floats4 Min(Floats4 a, Floats4 b) => new(Vector128.MinNative(a._value, b._value));

    [MethodImpl(AggressiveInlining)]
    public static Floats4 Max(Floats4 a, Floats4 b) => new(Vector128.MaxNative(a._value, b._value));

    [MethodImpl(AggressiveInlining)]
    public static bool AllAtLeast(Floats4 a, Floats4 b) => Vector128.GreaterThanOrEqualAll(a._value, b._value);

    [MethodImpl(AggressiveInlining)]
    public static Floats4 Permute(Floats4 values, Floats4 indices) =>
        new(Vector128.ShuffleNative(values._value, Vector128.ConvertToInt32Native(indices._value)));

    [MethodImpl(AggressiveInlining)]
    public static Floats4 AsIndices(Floats4 a) => new(Vector128.ConvertToInt32Native(a._value).AsSingle());

    [MethodImpl(AggressiveInlining)]
    public static Floats4 IfAtLeast(Floats4 a, Floats4 b, Floats4 then, Floats4 otherwise) =>
        new(
            Vector128.ConditionalSelect(Vector128.GreaterThanOrEqual(a._value, b._value), then._value, otherwise._value)
        );

    [MethodImpl(AggressiveInlining)]
    public static Floats4 InterpolateNear(ref float run, Floats4 positions)
    {
        Vector128<int> indices = Vector128.ConvertToInt32Native(positions._value);
        return Between(Pick(ref run, 0, indices), Pick(ref run, 1, indices), positions);
    }

    [MethodImpl(AggressiveInlining)]
    public static Floats4 InterpolateWide(ref float run, Floats4 positions)
    {
        Vector128<int> low = Vector128.ConvertToInt32Native(positions._value);
        Vector128<int> high = low - Vector128.Create(Count);
        Vector128<float> isHigh = Vector128.GreaterThan(low, Vector128.Create(Count - 1)).AsSingle();
        return Between(
            Vector128.ConditionalSelect(isHigh, Pick(ref run, (nuint)Count, high), Pick(ref run, 0, low)),
            Vector128.ConditionalSelect(isHigh, Pick(ref run, (nuint)Count + 1, high), Pick(ref run, 1, low)),
            positions
        );
    }

    [MethodImpl(AggressiveInlining)]
    private static Vector128<float> Pick(ref float run, nuint from, Vector128<int> indices) =>
        Vector128.ShuffleNative(Vector128.LoadUnsafe(ref run, from), indices);

    [MethodImpl(AggressiveInlining)]
    private static Floats4 Between(Vector128<float> below, Vector128<float> above, Floats4 positions) =>
        new(
            Vector128.MultiplyAddEstimate(positions._value - Vector128.Truncate(positions._value), above - below, below)
        );
}

/// <summary>Eight floats: AVX2.</summary>
[method: MethodImpl(AggressiveInlining)]
internal readonly struct Floats8(Vector256<float> value) : IFloats<Floats8>
{
    private readonly Vector256<float> _value = value;

    public static int Count => Vector256<float>.Count;
    public static Floats8 Indices
    {
        [MethodImpl(AggressiveInlining)]
        get => new(Vector256<float>.Indices);
    }
    public float Sum
    {
        [MethodImpl(AggressiveInlining)]
        get => Vector128.Sum(_value.GetLower() + _value.GetUpper());
    }

    [MethodImpl(AggressiveInlining)]
    public static implicit operator Floats8(float x) => new(Vector256.Create(x));

    [MethodImpl(AggressiveInlining)]
    public static Floats8 operator +(Floats8 a, Floats8 b) => new(a._value + b._value);

    [MethodImpl(AggressiveInlining)]
    public static Floats8 operator -(Floats8 a, Floats8 b) => new(a._value - b._value);

    [MethodImpl(AggressiveInlining)]
    public static Floats8 operator *(Floats8 a, Floats8 b) => new(a._value * b._value);

    [MethodImpl(AggressiveInlining)]
    public static Floats8 operator /(Floats8 a, Floats8 b) => new(a._value / b._value);

    [MethodImpl(AggressiveInlining)]
    public static Floats8 MultiplyAdd(Floats8 a, Floats8 b, Floats8 c) =>
        new(Vector256.MultiplyAddEstimate(a._value, b._value, c._value));

    [MethodImpl(AggressiveInlining)]
    public static Floats8 Sqrt(Floats8 a) => new(Vector256.Sqrt(a._value));

    [MethodImpl(AggressiveInlining)]
    public static Floats8 Abs(Floats8 a) => new(Vector256.Abs(a._value));

    [MethodImpl(AggressiveInlining)]
    public static Floats8 Floor(Floats8 a) => new(Vector256.Floor(a._value));

    [MethodImpl(AggressiveInlining)]
    public static Floats8 Min(Floats8 a, Floats8 b) => new(Vector256.MinNative(a._value, b._value));

    [MethodImpl(AggressiveInlining)]
    public static Floats8 Max(Floats8 a, Floats8 b) => new(Vector256.MaxNative(a._value, b._value));

    [MethodImpl(AggressiveInlining)]
    public static bool AllAtLeast(Floats8 a, Floats8 b) => Vector256.GreaterThanOrEqualAll(a._value, b._value);

    [MethodImpl(AggressiveInlining)]
    public static Floats8 Permute(Floats8 values, Floats8 indices) =>
        new(Vector256.ShuffleNative(values._value, Vector256.ConvertToInt32Native(indices._value)));

    [MethodImpl(AggressiveInlining)]
    public static Floats8 AsIndices(Floats8 a) => new(Vector256.ConvertToInt32Native(a._value).AsSingle());

    [MethodImpl(AggressiveInlining)]
    public static Floats8 IfAtLeast(Floats8 a, Floats8 b, Floats8 then, Floats8 otherwise) =>
        new(
            Vector256.ConditionalSelect(Vector256.GreaterThanOrEqual(a._value, b._value), then._value, otherwise._value)
        );

    [MethodImpl(AggressiveInlining)]
    public static Floats8 InterpolateNear(ref float run, Floats8 positions)
    {
        Vector256<int> indices = Vector256.ConvertToInt32Native(positions._value);
        return Between(Pick(ref run, 0, indices), Pick(ref run, 1, indices), positions);
    }

    [MethodImpl(AggressiveInlining)]
    public static Floats8 InterpolateWide(ref float run, Floats8 positions)
    {
        Vector256<int> low = Vector256.ConvertToInt32Native(positions._value);
        Vector256<int> high = low - Vector256.Create(Count);
        Vector256<float> isHigh = Vector256.GreaterThan(low, Vector256.Create(Count - 1)).AsSingle();
        return Between(
            Vector256.ConditionalSelect(isHigh, Pick(ref run, (nuint)Count, high), Pick(ref run, 0, low)),
            Vector256.ConditionalSelect(isHigh, Pick(ref run, (nuint)Count + 1, high), Pick(ref run, 1, low)),
            positions
        );
    }

    [MethodImpl(AggressiveInlining)]
    private static Vector256<float> Pick(ref float run, nuint from, Vector256<int> indices) =>
        Vector256.ShuffleNative(Vector256.LoadUnsafe(ref run, from), indices);

    [MethodImpl(AggressiveInlining)]
    private static Floats8 Between(Vector256<float> below, Vector256<float> above, Floats8 positions) =>
        new(
            Vector256.MultiplyAddEstimate(positions._value - Vector256.Truncate(positions._value), above - below, below)
        );
}

/// <summary>Sixteen floats: AVX-512.</summary>
[method: MethodImpl(AggressiveInlining)]
internal readonly struct Floats16(Vector512<float> value) : IFloats<Floats16>
{
    // The control byte with which AVX-512's Reduce subtracts the truncated value, leaving the fraction.
    private const byte TowardZero = 3;

    private readonly Vector512<float> _value = value;

    public static int Count => Vector512<float>.Count;
    public static Floats16 Indices
    {
        [MethodImpl(AggressiveInlining)]
        get => new(Vector512<float>.Indices);
    }
    public float Sum
    {
        [MethodImpl(AggressiveInlining)]
        get => new Floats8(_value.GetLower() + _value.GetUpper()).Sum;
    }

    [MethodImpl(AggressiveInlining)]
    public static implicit operator Floats16(float x) => new(Vector512.Create(x));

    [MethodImpl(AggressiveInlining)]
    public static Floats16 operator +(Floats16 a, Floats16 b) => new(a._value + b._value);

    [MethodImpl(AggressiveInlining)]
    public static Floats16 operator -(Floats16 a, Floats16 b) => new(a._value - b._value);

    [MethodImpl(AggressiveInlining)]
    public static Floats16 operator *(Floats16 a, Floats16 b) => new(a._value * b._value);

    [MethodImpl(AggressiveInlining)]
    public static Floats16 operator /(Floats16 a, Floats16 b) => new(a._value / b._value);

    [MethodImpl(AggressiveInlining)]
    public static Floats16 MultiplyAdd(Floats16 a, Floats16 b, Floats16 c) =>
        new(Vector512.MultiplyAddEstimate(a._value, b._value, c._value));

    [MethodImpl(AggressiveInlining)]
    public static Floats16 Sqrt(Floats16 a) => new(Vector512.Sqrt(a._value));

    [MethodImpl(AggressiveInlining)]
    public static Floats16 Abs(Floats16 a) => new(Vector512.Abs(a._value));

    [MethodImpl(AggressiveInlining)]
    public static Floats16 Floor(Floats16 a) => new(Vector512.Floor(a._value));

    [MethodImpl(AggressiveInlining)]
    public static Floats16 Min(Floats16 a, Floats16 b) => new(Vector512.MinNative(a._value, b._value));

    [MethodImpl(AggressiveInlining)]
    public static Floats16 Max(Floats16 a, Floats16 b) => new(Vector512.MaxNative(a._value, b._value));

    [MethodImpl(AggressiveInlining)]
    public static bool AllAtLeast(Floats16 a, Floats16 b) => Vector512.GreaterThanOrEqualAll(a._value, b._value);

    [MethodImpl(AggressiveInlining)]
    public static Floats16 Permute(Floats16 values, Floats16 indices) =>
        new(Vector512.ShuffleNative(values._value, Vector512.ConvertToInt32Native(indices._value)));

    [MethodImpl(AggressiveInlining)]
    public static Floats16 AsIndices(Floats16 a) => new(Vector512.ConvertToInt32Native(a._value).AsSingle());

    [MethodImpl(AggressiveInlining)]
    public static Floats16 IfAtLeast(Floats16 a, Floats16 b, Floats16 then, Floats16 otherwise) =>
        new(
            Vector512.ConditionalSelect(Vector512.GreaterThanOrEqual(a._value, b._value), then._value, otherwise._value)
        );

    [MethodImpl(AggressiveInlining)]
    public static Floats16 InterpolateNear(ref float run, Floats16 positions)
    {
        Vector512<int> indices = Vector512.ConvertToInt32Native(positions._value);
        return Between(Pick(ref run, 0, indices), Pick(ref run, 1, indices), positions);
    }

    [MethodImpl(AggressiveInlining)]
    public static Floats16 InterpolateWide(ref float run, Floats16 positions)
    {
        Vector512<int> below = Vector512.ConvertToInt32Native(positions._value);
        Vector512<int> above = below + Vector512<int>.One;
        Vector512<float> low = Vector512.LoadUnsafe(ref run);
        Vector512<float> high = Vector512.LoadUnsafe(ref run, (nuint)Count);
        return Between(Pick(low, high, below), Pick(low, high, above), positions);
    }

    [MethodImpl(AggressiveInlining)]
    private static Vector512<float> Pick(ref float run, nuint from, Vector512<int> indices) =>
        Vector512.ShuffleNative(Vector512.LoadUnsafe(ref run, from), indices);

    [MethodImpl(AggressiveInlining)]
    private static Vector512<float> Pick(Vector512<float> low, Vector512<float> high, Vector512<int> indices) =>
        Avx512F.IsSupported
            ? Avx512F.PermuteVar16x32x2(low, indices, high)
            : Vector512.Shuffle(low, indices) | Vector512.Shuffle(high, indices - Vector512.Create(Count));

    [MethodImpl(AggressiveInlining)]
    private static Floats16 Between(Vector512<float> below, Vector512<float> above, Floats16 positions) =>
        new(
            Vector512.MultiplyAddEstimate(
                Avx512DQ.IsSupported
                    ? Avx512DQ.Reduce(positions._value, TowardZero)
                    : positions._value - Vector512.Truncate(positions._value),
                above - below,
                below
            )
        );
}
