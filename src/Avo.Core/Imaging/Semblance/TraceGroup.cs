using System.Runtime.InteropServices;
using Avo.Core.Numerics;

namespace Avo.Core.Imaging;

/// <summary>
/// The layout of one group of traces of <see cref="MoveoutSums"/>, and the loops that sum it. A group is columns of
/// floats, each with a lane for each trace. Times are in samples, and T² = (t0 + Shift)² + K.
/// </summary>
internal static class TraceGroup
{
    public const int GroupSize = Floats.Widest;

    // The distance from the central midpoint in m, and the squared half-offset in m².
    public const int M = 0;
    public const int H2 = GroupSize;

    // The time of the first padded sample, the first and last times that are not muted, and the first t0 to be used.
    public const int Start = 2 * GroupSize;
    public const int From = 3 * GroupSize;
    public const int To = 4 * GroupSize;
    public const int Soonest = 5 * GroupSize;

    // The squared offset, scaled to lie between −½ and ½.
    public const int Trend = 6 * GroupSize;

    // For the trial in hand: the moveout, and the first and last live t0.
    public const int Shift = 7 * GroupSize;
    public const int K = 8 * GroupSize;
    public const int First = 9 * GroupSize;
    public const int Last = 10 * GroupSize;

    public const int GroupFloats = 11 * GroupSize;

    /// <summary>For each vector of times, the runs hold a column of indices and then a column of times.</summary>
    public const int RunsPerVector = 2 * GroupSize;

    /// <summary>Adds a group to the rows of sums where every trace is live, two vectors at a time.</summary>
    [MethodImpl(AggressiveOptimization | NoInlining)]
    public static void AddInner<T, TKind>(
        ReadOnlySpan<float[]> samples,
        ref float group,
        ref float runs,
        nint begin,
        nint end,
        ref float rows,
        nint stride
    )
        where T : unmanaged, IFloats<T>
        where TKind : struct
    {
        ref float[] traces = ref MemoryMarshal.GetReference(samples);
        nint count = samples.Length;
        for (nint i = begin; i < end; i += 2 * T.Count)
        {
            T t0 = T.Indices + i;
            T nextT0 = t0 + T.Count;
            T sum = 0;
            T squares = 0;
            T nextSum = 0;
            T nextSquares = 0;
            for (nint j = 0; j < count; j++)
            {
                ref float trace = ref MemoryMarshal.GetArrayDataReference(Unsafe.Add(ref traces, j));
                T shift = Unsafe.Add(ref group, Shift + j);
                T k = Unsafe.Add(ref group, K + j);
                T value = Read<T, TKind>(ref trace, t0 + shift, k, ref runs, j);
                T next = Read<T, TKind>(ref trace, nextT0 + shift, k, ref runs, j + RunsPerVector);

                sum += value;
                squares = T.MultiplyAdd(value, value, squares);
                nextSum += next;
                nextSquares = T.MultiplyAdd(next, next, nextSquares);
            }

            AddToRows(sum, squares, count, ref rows, i, stride);
            AddToRows(nextSum, nextSquares, count, ref rows, i + T.Count, stride);
            runs = ref Unsafe.Add(ref runs, 2 * RunsPerVector);
        }
    }

    /// <summary>Adds a group to the rows of sums where some traces are muted, or where the trend is wanted.</summary>
    [MethodImpl(AggressiveOptimization | NoInlining)]
    public static void AddEdge<T>(
        ReadOnlySpan<float[]> samples,
        ref float group,
        ref float runs,
        nint begin,
        nint end,
        bool withTrend,
        ref float rows,
        nint stride
    )
        where T : unmanaged, IFloats<T>
    {
        ref float[] traces = ref MemoryMarshal.GetReference(samples);
        nint count = samples.Length;
        for (nint i = begin; i < end; i += T.Count)
        {
            T t0 = T.Indices + i;
            T sum = 0;
            T squares = 0;
            T fold = 0;
            T moment = 0;
            T trends = 0;
            T trendSquares = 0;
            for (nint j = 0; j < count; j++)
            {
                ref float trace = ref MemoryMarshal.GetArrayDataReference(Unsafe.Add(ref traces, j));
                T inside = T.Min(t0 - Unsafe.Add(ref group, First + j), Unsafe.Add(ref group, Last + j) - t0);
                T live = T.IfAtLeast(inside, 0, 1, 0);
                T u = t0 + Unsafe.Add(ref group, Shift + j);
                T unmuted = Read<T, Squeezed>(ref trace, u, Unsafe.Add(ref group, K + j), ref runs, j);
                T value = T.IfAtLeast(inside, 0, unmuted, 0);

                sum += value;
                squares = T.MultiplyAdd(value, value, squares);
                fold += live;
                if (!withTrend)
                    continue;

                T trend = live * Unsafe.Add(ref group, Trend + j);
                moment = T.MultiplyAdd(value, trend, moment);
                trends += trend;
                trendSquares = T.MultiplyAdd(trend, trend, trendSquares);
            }

            AddToRows(sum, squares, fold, ref rows, MoveoutSums.Sum * stride + i, stride);
            if (withTrend)
                AddToRows(moment, trends, trendSquares, ref rows, MoveoutSums.Moment * stride + i, stride);
            runs = ref Unsafe.Add(ref runs, RunsPerVector);
        }
    }

    // A trace at the times of u = t0 + Shift, from the short run of samples that holds them.
    [MethodImpl(AggressiveInlining)]
    private static T Read<T, TKind>(ref float trace, T u, T k, ref float runs, nint j)
        where T : unmanaged, IFloats<T>
        where TKind : struct
    {
        T inRun = Moveout.Time(u, k) - Unsafe.Add(ref runs, GroupSize + j);
        ref float run = ref Unsafe.Add(ref trace, Unsafe.As<float, uint>(ref Unsafe.Add(ref runs, j)));
        return typeof(TKind) == typeof(Stretched)
            ? T.InterpolateNear(ref run, inRun)
            : T.InterpolateWide(ref run, inRun);
    }

    // Adds to three rows that follow one another.
    [MethodImpl(AggressiveInlining)]
    private static void AddToRows<T>(T first, T second, T third, ref float rows, nint at, nint stride)
        where T : unmanaged, IFloats<T>
    {
        Floats.Store(Floats.Load<T>(ref rows, at) + first, ref rows, at);
        Floats.Store(Floats.Load<T>(ref rows, at + stride) + second, ref rows, at + stride);
        Floats.Store(Floats.Load<T>(ref rows, at + 2 * stride) + third, ref rows, at + 2 * stride);
    }

    /// <summary>As a type argument: T changes no faster than t0, so one vector of samples holds each run.</summary>
    public struct Stretched;

    /// <summary>As a type argument: T may change faster than t0, so a run needs two vectors of samples.</summary>
    public struct Squeezed;
}
