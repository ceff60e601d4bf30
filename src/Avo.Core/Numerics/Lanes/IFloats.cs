namespace Avo.Core.Numerics;

/// <summary>A vector of floats of any width, so that a kernel over samples is written once.</summary>
internal interface IFloats<T>
    where T : unmanaged, IFloats<T>
{
    static abstract int Count { get; }

    /// <summary>0, 1, 2 and so on.</summary>
    static abstract T Indices { get; }

    float Sum { get; }

    static abstract implicit operator T(float x);

    static abstract T operator +(T a, T b);

    static abstract T operator -(T a, T b);

    static abstract T operator *(T a, T b);

    static abstract T operator /(T a, T b);

    static abstract T MultiplyAdd(T a, T b, T c);
    static abstract T Sqrt(T a);
    static abstract T Abs(T a);
    static abstract T Floor(T a);
    static abstract T Min(T a, T b);
    static abstract T Max(T a, T b);
    static abstract bool AllAtLeast(T a, T b);
    static abstract T IfAtLeast(T a, T b, T then, T otherwise);

    /// <summary>Whole numbers as the bits of integers, to be stored and read back one by one.</summary>
    static abstract T AsIndices(T a);

    /// <summary>
    /// Linear interpolation at positions from 0 to below the width. Permuting one short run is far faster than
    /// gathering.
    /// </summary>
    static abstract T InterpolateNear(ref float run, T positions);

    /// <summary>Linear interpolation at positions from 0 up to one less than twice the width.</summary>
    static abstract T InterpolateWide(ref float run, T positions);

    /// <summary>The values at whole indices. What an index out of range gives depends on the processor.</summary>
    static abstract T Permute(T values, T indices);
}

/// <summary>Loads, stores and interpolation. None checks its bounds: arrays are padded.</summary>
internal static class Floats
{
    /// <summary>Floats in the widest vector of any processor.</summary>
    public const int Widest = 16;

    /// <summary>Floats in the widest vector that this processor runs well.</summary>
    public static int Width => 2 * Lanes.Width;

    /// <summary>A count rounded up to whole vectors of any width.</summary>
    public static int Whole(int count) => (count + Widest - 1) / Widest * Widest;

    [MethodImpl(AggressiveInlining)]
    public static T Load<T>(ref float first, nint index)
        where T : unmanaged => Unsafe.ReadUnaligned<T>(ref Unsafe.As<float, byte>(ref Unsafe.Add(ref first, index)));

    [MethodImpl(AggressiveInlining)]
    public static void Store<T>(T value, ref float first, nint index)
        where T : unmanaged =>
        Unsafe.WriteUnaligned(ref Unsafe.As<float, byte>(ref Unsafe.Add(ref first, index)), value);

    /// <summary>An array, and the index in it from which vectors do not straddle cache lines.</summary>
    public static (float[] Array, int Start) Aligned(int count)
    {
        float[] array = GC.AllocateArray<float>(count + Widest, pinned: true);
        return (array, AlignedStart(array));
    }

    /// <summary>
    /// The index in an array from which vectors do not straddle cache lines. If the collector moves the array, only
    /// speed is lost.
    /// </summary>
    public static unsafe int AlignedStart(float[] array)
    {
        fixed (float* first = array)
        {
            nuint bytesToBoundary = (0 - (nuint)first) % (Widest * sizeof(float));
            return (int)bytesToBoundary / sizeof(float);
        }
    }
}
