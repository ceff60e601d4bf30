using System.Runtime.InteropServices;
using Avo.Core.Numerics;
using Avo.Core.Signal;

namespace Avo.Core.Imaging;

/// <summary>
/// Corrects traces for a trial moveout, and sums them at every t0. Every trace has its own geometry, so an irregular line costs no more than a
/// regular one. Traces go in groups: first the lanes of a vector hold traces, to find where each is read; then they hold times, to read it.
/// </summary>
internal sealed class MoveoutSums
{
    /// <summary>The rows of sums: of the samples, their squares and the live traces; and with a trend in offset, of its product with the samples, itself and its square.</summary>
    public const int Sum = 0,
        Squares = 1,
        Live = 2,
        Moment = 3,
        TrendSum = 4,
        TrendSquares = 5,
        Rows = 6;

    // Traces in a group, and vectors of times that are located at once.
    private const int Group = Floats.Widest,
        Chunk = 40;

    // The columns of a group, with a lane for each trace. Times are in samples, and T² = (t0 + Shift)² + K.
    private const int M = 0,
        H2 = Group,
        Start = 2 * Group,
        From = 3 * Group,
        To = 4 * Group,
        Soonest = 5 * Group,
        Trend = 6 * Group,
        Shift = 7 * Group,
        K = 8 * Group,
        First = 9 * Group,
        Last = 10 * Group,
        Columns = 11 * Group;

    // A run of two vectors holds the samples of one that is squeezed this much.
    private const float MostSqueeze = 1.5f;

    // The relative error of a time in floats.
    private const float Rounding = 2.5e-7f;

    private readonly TimeAxis _time;
    private readonly float[][] _samples;
    private readonly float[] _groups,
        _runs = new float[2 * Group * Chunk];

    /// <summary>The traces around a central midpoint in m. The function gives the first t0 in s at which a trace so far from it is used.</summary>
    public MoveoutSums(TimeAxis time, ReadOnlySpan<LineTrace> traces, double x0, Func<double, double>? earliest = null)
    {
        // In this order the traces of a group are muted at about the same time.
        LineTrace[] sorted =
        [
            .. traces.ToArray().OrderBy(trace => double.Hypot(trace.Station.Midpoint - x0, trace.Station.HalfOffset)),
        ];
        (_time, _samples, _groups) = (
            time,
            Array.ConvertAll(sorted, trace => trace.Padded),
            new float[Floats.Whole(sorted.Length) / Group * Columns]
        );
        float longest = sorted.Select(trace => trace.Station.HalfOffset * trace.Station.HalfOffset).Append(1e-9f).Max();
        foreach (var (j, trace) in sorted.Index())
        {
            var (lane, m, h2) = (
                j / Group * Columns + j % Group,
                trace.Station.Midpoint - x0,
                trace.Station.HalfOffset * trace.Station.HalfOffset
            );
            (_groups[lane + M], _groups[lane + H2], _groups[lane + Trend]) = ((float)m, h2, h2 / longest - 0.5f);
            (_groups[lane + Start], _groups[lane + From], _groups[lane + To]) = (
                trace.Start - LineTrace.Margin,
                Math.Max(trace.From, 0),
                trace.To
            );
            _groups[lane + Soonest] = earliest is null ? 0 : (float)Math.Max((earliest(m) - time.Start) / time.Dt, 0);
        }
    }

    /// <summary>Adds to rows that lie so many floats apart. Samples whose T/t0 is above the stretch are muted.</summary>
    [MethodImpl(AggressiveOptimization)]
    public void Add<T>(Moveout trial, double stretch, bool withTrend, ref float rows, nint stride)
        where T : unmanaged, IFloats<T>
    {
        for (int j = 0; j < _samples.Length; j += Group)
        {
            ref float group = ref _groups[j / Group * Columns];
            ReadOnlySpan<float[]> samples = _samples.AsSpan(j, Math.Min(Group, _samples.Length - j));
            Mute<T>(ref group, trial, stretch);
            var (any, all, stretched) = Extent(ref group, samples.Length);
            for (int begin = any.First & -T.Count; begin <= any.Last; begin += Chunk * T.Count)
            {
                int end = Math.Min(begin + Chunk * T.Count, any.Last + 1);
                Locate<T>(ref group, samples.Length, begin, end);
                int whole = withTrend ? end : Math.Clamp((all.First + T.Count - 1) & -T.Count, begin, end),
                    cut = whole + ((Math.Clamp(all.Last + 1, whole, end) - whole) & (-2 * T.Count));
                ref float RunsAt(int i) => ref Unsafe.Add(ref _runs[0], (i - begin) / T.Count * 2 * Group);
                AddEdge<T>(samples, ref group, ref RunsAt(begin), begin, whole, withTrend, ref rows, stride);
                if (stretched)
                    AddInner<T, Stretched>(samples, ref group, ref RunsAt(whole), whole, cut, ref rows, stride);
                else
                    AddInner<T, Squeezed>(samples, ref group, ref RunsAt(whole), whole, cut, ref rows, stride);
                AddEdge<T>(samples, ref group, ref RunsAt(cut), cut, end, withTrend, ref rows, stride);
            }
        }
    }

    // The samples at which any trace of a group is live, those at which all are, and whether T changes no faster than t0 in all.
    [MethodImpl(AggressiveOptimization)]
    private ((int First, int Last) Any, (int First, int Last) All, bool Stretched) Extent(ref float group, int count)
    {
        float anyFirst = _time.Count,
            anyLast = -1,
            allFirst = 0,
            allLast = _time.Count,
            least = 0;
        for (int j = 0; j < count; j++)
        {
            float first = Unsafe.Add(ref group, First + j),
                last = Unsafe.Add(ref group, Last + j);
            (anyFirst, anyLast, allFirst, allLast) = (
                float.MinNative(anyFirst, first),
                float.MaxNative(anyLast, last),
                float.MaxNative(allFirst, first),
                float.MinNative(allLast, last)
            );
            least = float.MinNative(least, Unsafe.Add(ref group, K + j));
        }
        return (((int)anyFirst, (int)anyLast), ((int)allFirst, (int)allLast), least >= 0);
    }

    // Each trace's moveout, and its first and last live t0. One that is never live begins after the end, and ends before the start.
    [MethodImpl(AggressiveOptimization | NoInlining)]
    private void Mute<T>(ref float group, Moveout trial, double stretch)
        where T : unmanaged, IFloats<T>
    {
        const float Squeeze = 1 / (1 - 1 / (MostSqueeze * MostSqueeze));
        double rate = 1 / _time.Dt;
        T a = (float)(trial.A * rate),
            b = (float)(trial.B * rate * rate),
            c = (float)(trial.C * rate * rate),
            zero = (float)(_time.Start * rate),
            mute = (float)(1 / (stretch * stretch - 1));
        for (nint j = 0; j < Group; j += T.Count)
        {
            T m = Floats.Load<T>(ref group, M + j),
                from = Floats.Load<T>(ref group, From + j),
                to = Floats.Load<T>(ref group, To + j);
            T shift = T.MultiplyAdd(a, m, zero),
                k = T.MultiplyAdd(b * m, m, c * Floats.Load<T>(ref group, H2 + j));
            T least = T.Max(from * from - k, T.Max(k * -Squeeze, k * mute)),
                most = to * to - k,
                rounding = to * Rounding;
            T first = 0 - T.Floor(rounding - T.Max(T.Sqrt(least) - shift, Floats.Load<T>(ref group, Soonest + j))),
                last = T.Floor(T.Min(T.Sqrt(T.Max(most, 0)) - shift + rounding, _time.Count - 1));
            T slack = T.IfAtLeast(most, least, T.IfAtLeast(to, 0, last - first, -1), -1);
            Floats.Store(shift, ref group, Shift + j);
            Floats.Store(k, ref group, K + j);
            Floats.Store(T.IfAtLeast(slack, 0, first, _time.Count), ref group, First + j);
            Floats.Store(T.IfAtLeast(slack, 0, last, -1), ref group, Last + j);
        }
    }

    // For each vector of times and each trace: the index of the short run of samples that holds them, and the time at which that starts.
    [MethodImpl(AggressiveOptimization | NoInlining)]
    private void Locate<T>(ref float group, int count, int begin, int end)
        where T : unmanaged, IFloats<T>
    {
        for (nint j = 0; j < count; j += T.Count)
        {
            T shift = Floats.Load<T>(ref group, Shift + j),
                k = Floats.Load<T>(ref group, K + j),
                first = Floats.Load<T>(ref group, First + j),
                t0 = begin;
            T start = Floats.Load<T>(ref group, Start + j),
                latest = Floats.Load<T>(ref group, To + j) - start;
            // A run may start a few rounding errors late, so that those cannot carry its last lane past its end.
            T late = (latest + T.Max(start, 0)) * (2 * Rounding) - start;
            ref float runs = ref Unsafe.Add(ref _runs[0], j);
            for (nint i = begin, at = 0; i < end; i += T.Count, at += 2 * Group, t0 += T.Count)
            {
                T u = T.Max(t0, first) + shift,
                    index = T.Floor(T.Min(T.Max(T.Sqrt(T.MultiplyAdd(u, u, k)) + late, 0), latest));
                Floats.Store(T.AsIndices(index), ref runs, at);
                Floats.Store(index + start, ref runs, at + Group);
            }
        }
    }

    [MethodImpl(AggressiveInlining)]
    private static T Read<T, TKind>(ref float trace, T u, T k, ref float runs, nint j)
        where T : unmanaged, IFloats<T>
        where TKind : struct
    {
        T ahead = T.Sqrt(T.MultiplyAdd(u, u, k)) - Unsafe.Add(ref runs, Group + j);
        ref float run = ref Unsafe.Add(ref trace, Unsafe.As<float, uint>(ref Unsafe.Add(ref runs, j)));
        return typeof(TKind) == typeof(Stretched)
            ? T.InterpolateNear(ref run, ahead)
            : T.InterpolateWide(ref run, ahead);
    }

    // Adds to three rows that follow one another.
    [MethodImpl(AggressiveInlining)]
    private static void Include<T>(T first, T second, T third, ref float rows, nint at, nint stride)
        where T : unmanaged, IFloats<T>
    {
        Floats.Store(Floats.Load<T>(ref rows, at) + first, ref rows, at);
        Floats.Store(Floats.Load<T>(ref rows, at + stride) + second, ref rows, at + stride);
        Floats.Store(Floats.Load<T>(ref rows, at + 2 * stride) + third, ref rows, at + 2 * stride);
    }

    // Where every trace is live, two vectors at a time.
    [MethodImpl(AggressiveOptimization | NoInlining)]
    private static void AddInner<T, TKind>(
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
        for (
            nint i = begin, count = samples.Length;
            i < end;
            i += 2 * T.Count, runs = ref Unsafe.Add(ref runs, 4 * Group)
        )
        {
            T t0 = T.Indices + i,
                nextT0 = t0 + T.Count,
                sum = 0,
                squares = 0,
                nextSum = 0,
                nextSquares = 0;
            for (nint j = 0; j < count; j++)
            {
                ref float trace = ref MemoryMarshal.GetArrayDataReference(Unsafe.Add(ref traces, j));
                T shift = Unsafe.Add(ref group, Shift + j),
                    k = Unsafe.Add(ref group, K + j);
                T value = Read<T, TKind>(ref trace, t0 + shift, k, ref runs, j),
                    next = Read<T, TKind>(ref trace, nextT0 + shift, k, ref runs, j + 2 * Group);
                (sum, squares) = (sum + value, T.MultiplyAdd(value, value, squares));
                (nextSum, nextSquares) = (nextSum + next, T.MultiplyAdd(next, next, nextSquares));
            }
            Include(sum, squares, count, ref rows, i, stride);
            Include(nextSum, nextSquares, count, ref rows, i + T.Count, stride);
        }
    }

    // Where some are muted.
    [MethodImpl(AggressiveOptimization | NoInlining)]
    private static void AddEdge<T>(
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
        for (nint i = begin, count = samples.Length; i < end; i += T.Count, runs = ref Unsafe.Add(ref runs, 2 * Group))
        {
            T t0 = T.Indices + i,
                sum = 0,
                squares = 0,
                fold = 0,
                moment = 0,
                trends = 0,
                trendSquares = 0;
            for (nint j = 0; j < count; j++)
            {
                ref float trace = ref MemoryMarshal.GetArrayDataReference(Unsafe.Add(ref traces, j));
                T inside = T.Min(t0 - Unsafe.Add(ref group, First + j), Unsafe.Add(ref group, Last + j) - t0),
                    live = T.IfAtLeast(inside, 0, 1, 0);
                T value = T.IfAtLeast(
                    inside,
                    0,
                    Read<T, Squeezed>(
                        ref trace,
                        t0 + Unsafe.Add(ref group, Shift + j),
                        Unsafe.Add(ref group, K + j),
                        ref runs,
                        j
                    ),
                    0
                );
                (sum, squares, fold) = (sum + value, T.MultiplyAdd(value, value, squares), fold + live);
                if (!withTrend)
                    continue;
                T trend = live * Unsafe.Add(ref group, Trend + j);
                (moment, trends, trendSquares) = (
                    T.MultiplyAdd(value, trend, moment),
                    trends + trend,
                    T.MultiplyAdd(trend, trend, trendSquares)
                );
            }
            Include(sum, squares, fold, ref rows, Sum * stride + i, stride);
            if (withTrend)
                Include(moment, trends, trendSquares, ref rows, Moment * stride + i, stride);
        }
    }

    // As type arguments, these choose the interpolation when the loop is compiled.
    private struct Stretched;

    private struct Squeezed;
}
