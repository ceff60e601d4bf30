using System.Runtime.Intrinsics;

namespace Avo.Core.Numerics;

/// <summary>
/// The arithmetic that a formula needs. Written against this, one body serves every vector width,
/// complex arguments and exact derivatives. C# finds the conversion from double only in a direct constraint,
/// so generic code names this interface beside the ones that derive from it.
/// </summary>
internal interface IArithmetic<T>
    where T : struct, IArithmetic<T>
{
    static abstract implicit operator T(double value);

    static abstract T operator +(T a, T b);

    static abstract T operator -(T a, T b);

    static abstract T operator *(T a, T b);

    static abstract T operator /(T a, T b);

    static abstract T operator -(T a);

    static abstract T Sqrt(T a);
}

/// <summary>Arithmetic on ordered numbers, with a selection in place of branches.</summary>
internal interface IReal<T> : IArithmetic<T>
    where T : struct, IReal<T>
{
    static abstract T Abs(T a);
    static abstract T Log(T a);

    /// <summary>In each lane, then if the test is above zero; otherwise if it is not, or is NaN.</summary>
    static abstract T IfPositive(T test, T then, T otherwise);
}

/// <summary>A hardware vector of doubles, with one independent problem in each lane.</summary>
internal interface ILanes<T> : IReal<T>
    where T : unmanaged, ILanes<T>
{
    static abstract int Count { get; }

    /// <summary>Interleaves two vectors, as an array of complex numbers is laid out.</summary>
    static abstract (T Low, T High) Zip(T even, T odd);
}

/// <summary>Moves data between spans and lanes. A short tail is padded, so it runs the same formula.</summary>
internal static class Lanes
{
    /// <summary>Doubles in the widest vector that this processor runs well.</summary>
    public static int Width
    {
        [MethodImpl(AggressiveInlining)]
        get
        {
            if (Vector512.IsHardwareAccelerated)
                return 8;
            return Vector256.IsHardwareAccelerated ? 4 : 2;
        }
    }

    [MethodImpl(AggressiveInlining)]
    public static bool AllPositive<T>(T value)
        where T : unmanaged, IArithmetic<T>, ILanes<T>
    {
        bool all = true;
        for (int i = 0; i < T.Count; i++)
            all &= Unsafe.Add(ref Unsafe.As<T, double>(ref value), i) > 0;
        return all;
    }

    /// <summary>The first lane: how a single problem reads the result of a vector formula.</summary>
    public static double First<T>(T value)
        where T : unmanaged, IArithmetic<T>, ILanes<T> => Unsafe.As<T, double>(ref value);

    [MethodImpl(AggressiveInlining)]
    public static T Load<T>(ReadOnlySpan<double> source, int start)
        where T : unmanaged, IArithmetic<T>, ILanes<T> =>
        source.Length - start >= T.Count
            ? Unsafe.ReadUnaligned<T>(in Unsafe.As<double, byte>(ref Unsafe.AsRef(in source[start])))
            : LoadTail<T>(source[start..]);

    [MethodImpl(AggressiveInlining)]
    public static void Store<T>(T value, Span<double> destination, int start)
        where T : unmanaged, IArithmetic<T>, ILanes<T>
    {
        if (destination.Length - start >= T.Count)
            Unsafe.WriteUnaligned(ref Unsafe.As<double, byte>(ref destination[start]), value);
        else if (start < destination.Length)
            StoreTail(value, destination[start..]);
    }

    /// <summary>Stores complex lanes at a complex index of a span of (real, imaginary) pairs.</summary>
    [MethodImpl(AggressiveInlining)]
    public static void StorePairs<T>(T real, T imaginary, Span<double> pairs, int start)
        where T : unmanaged, IArithmetic<T>, ILanes<T>
    {
        var (low, high) = T.Zip(real, imaginary);
        Store(low, pairs, 2 * start);
        Store(high, pairs, 2 * start + T.Count);
    }

    [MethodImpl(NoInlining)]
    private static T LoadTail<T>(ReadOnlySpan<double> tail)
        where T : unmanaged, IArithmetic<T>, ILanes<T>
    {
        T padded = tail[0];
        for (int i = 1; i < tail.Length; i++)
            Unsafe.Add(ref Unsafe.As<T, double>(ref padded), i) = tail[i];
        return padded;
    }

    [MethodImpl(NoInlining)]
    private static void StoreTail<T>(T value, Span<double> tail)
        where T : unmanaged, IArithmetic<T>, ILanes<T>
    {
        for (int i = 0; i < tail.Length; i++)
            tail[i] = Unsafe.Add(ref Unsafe.As<T, double>(ref value), i);
    }
}
