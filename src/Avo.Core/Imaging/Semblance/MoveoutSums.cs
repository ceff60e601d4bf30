using Avo.Core.Numerics;
using Avo.Core.Signal;
using static Avo.Core.Imaging.TraceGroup;

namespace Avo.Core.Imaging;

/// <summary>
/// Corrects traces for a trial moveout, and sums them at every t0. Every trace has its own geometry, so an irregular
/// line costs no more than a regular one. Traces go in groups: first the lanes of a vector hold traces, to find where
/// each is read; then, in <see cref="TraceGroup"/>, they hold times, to read it.
/// </summary>
internal sealed class MoveoutSums
{
    // The rows of sums over the traces, of samples u: Σ u, Σ u², and the number that are live.
    public const int Sum = 0;
    public const int Squares = 1;
    public const int Live = 2;
    public const int PlainRows = 3;

    // With a trend g in offset there are three more: Σ u g, Σ g and Σ g².
    public const int Moment = 3;
    public const int TrendSum = 4;
    public const int TrendSquares = 5;
    public const int Rows = 6;

    // The vectors of times that are located at once.
    private const int VectorsInChunk = 40;

    // A run of two vectors holds the samples of one that is squeezed this much. More squeeze, dT/dt0, is muted.
    private const float MostSqueeze = 1.5f;

    // The relative error of a time in floats.
    private const float Rounding = 2.5e-7f;

    // In m². It guards against dividing by zero where all offsets are zero.
    private const float LeastSquaredOffset = 1e-9f;

    private readonly TimeAxis _time;
    private readonly float[][] _samples;
    private readonly float[] _groups;
    private readonly float[] _runs = new float[RunsPerVector * VectorsInChunk];

    /// <summary>
    /// The traces around a central midpoint in m. The function gives the first t0 in s at which a trace so far from it
    /// is used.
    /// </summary>
    public MoveoutSums(TimeAxis time, ReadOnlySpan<LineTrace> traces, double x0, Func<double, double>? earliest = null)
    {
        // In this order the traces of a group are muted at about the same time.
        double Distance(LineTrace trace) => double.Hypot(trace.Station.Midpoint - x0, trace.Station.HalfOffset);
        LineTrace[] sorted = [.. traces.ToArray().OrderBy(Distance)];

        _time = time;
        _samples = Array.ConvertAll(sorted, trace => trace.Padded);
        _groups = new float[Floats.Whole(sorted.Length) / GroupSize * GroupFloats];

        static float SquaredHalfOffset(LineTrace trace) => trace.Station.HalfOffset * trace.Station.HalfOffset;
        float longest = sorted.Select(SquaredHalfOffset).Append(LeastSquaredOffset).Max();
        foreach (var (j, trace) in sorted.Index())
        {
            int lane = j / GroupSize * GroupFloats + j % GroupSize;
            double m = trace.Station.Midpoint - x0;
            float h2 = SquaredHalfOffset(trace);
            _groups[lane + M] = (float)m;
            _groups[lane + H2] = h2;
            _groups[lane + Trend] = h2 / longest - 0.5f;
            _groups[lane + Start] = trace.Start - LineTrace.Margin;
            _groups[lane + From] = Math.Max(trace.From, 0);
            _groups[lane + To] = trace.To;
            if (earliest is not null)
                _groups[lane + Soonest] = (float)Math.Max((earliest(m) - time.Start) / time.Dt, 0);
        }
    }

    /// <summary>
    /// Adds to rows that lie so many floats apart. Samples whose T/t0 is above the stretch are muted.
    /// </summary>
    [MethodImpl(AggressiveOptimization)]
    public void Add<T>(Moveout trial, double stretch, bool withTrend, ref float rows, nint stride)
        where T : unmanaged, IFloats<T>
    {
        for (int j = 0; j < _samples.Length; j += GroupSize)
        {
            ref float group = ref _groups[j / GroupSize * GroupFloats];
            ReadOnlySpan<float[]> samples = _samples.AsSpan(j, Math.Min(GroupSize, _samples.Length - j));
            Mute<T>(ref group, trial, stretch);
            var extent = ExtentOf(ref group, samples.Length);

            // x & −n rounds x down to a multiple of n, which is a power of two.
            for (int begin = extent.AnyFirst & -T.Count; begin <= extent.AnyLast; begin += VectorsInChunk * T.Count)
            {
                int end = Math.Min(begin + VectorsInChunk * T.Count, extent.AnyLast + 1);
                Locate<T>(ref group, samples.Length, begin, end);
                ref float RunsAt(int i) => ref Unsafe.Add(ref _runs[0], (i - begin) / T.Count * RunsPerVector);

                // The fast loop takes whole pairs of vectors in which every trace is live, and sums no trend.
                int firstAllLive = (extent.AllFirst + T.Count - 1) & -T.Count;
                int inner = withTrend ? end : Math.Clamp(firstAllLive, begin, end);
                int allLive = Math.Clamp(extent.AllLast + 1, inner, end) - inner;
                int tail = inner + (allLive & (-2 * T.Count));

                AddEdge<T>(samples, ref group, ref RunsAt(begin), begin, inner, withTrend, ref rows, stride);
                if (extent.IsStretched)
                    AddInner<T, Stretched>(samples, ref group, ref RunsAt(inner), inner, tail, ref rows, stride);
                else
                    AddInner<T, Squeezed>(samples, ref group, ref RunsAt(inner), inner, tail, ref rows, stride);
                AddEdge<T>(samples, ref group, ref RunsAt(tail), tail, end, withTrend, ref rows, stride);
            }
        }
    }

    [MethodImpl(AggressiveOptimization)]
    private Extent ExtentOf(ref float group, int count)
    {
        float anyFirst = _time.Count;
        float anyLast = -1;
        float allFirst = 0;
        float allLast = _time.Count;
        float leastK = 0;
        for (int j = 0; j < count; j++)
        {
            float first = Unsafe.Add(ref group, First + j);
            float last = Unsafe.Add(ref group, Last + j);
            anyFirst = float.MinNative(anyFirst, first);
            anyLast = float.MaxNative(anyLast, last);
            allFirst = float.MaxNative(allFirst, first);
            allLast = float.MinNative(allLast, last);
            leastK = float.MinNative(leastK, Unsafe.Add(ref group, K + j));
        }
        return new((int)anyFirst, (int)anyLast, (int)allFirst, (int)allLast, IsStretched: leastK >= 0);
    }

    // Each trace's moveout, and its first and last live t0. With u = t0 + shift and T² = u² + k, each mute is a bound
    // on u². A trace that is never live begins after the end, and ends before the start.
    [MethodImpl(AggressiveOptimization | NoInlining)]
    private void Mute<T>(ref float group, Moveout trial, double stretch)
        where T : unmanaged, IFloats<T>
    {
        const float SqueezeBound = 1 / (1 - 1 / (MostSqueeze * MostSqueeze));
        T stretchBound = (float)(1 / (stretch * stretch - 1));
        double rate = 1 / _time.Dt;
        T a = (float)(trial.A * rate);
        T b = (float)(trial.B * rate * rate);
        T c = (float)(trial.C * rate * rate);
        T axisStart = (float)(_time.Start * rate);
        for (nint j = 0; j < GroupSize; j += T.Count)
        {
            T m = Floats.Load<T>(ref group, M + j);
            T shift = T.MultiplyAdd(a, m, axisStart);
            T k = T.MultiplyAdd(b * m, m, c * Floats.Load<T>(ref group, H2 + j));

            T from = Floats.Load<T>(ref group, From + j);
            T to = Floats.Load<T>(ref group, To + j);
            T leastU2 = T.Max(from * from - k, T.Max(k * -SqueezeBound, k * stretchBound));
            T mostU2 = to * to - k;

            // The first is rounded up and the last down, each with an allowance for the error of floats.
            T rounding = to * Rounding;
            T earliest = T.Max(T.Sqrt(leastU2) - shift, Floats.Load<T>(ref group, Soonest + j));
            T first = 0 - T.Floor(rounding - earliest);
            T last = T.Floor(T.Min(T.Sqrt(T.Max(mostU2, 0)) - shift + rounding, _time.Count - 1));

            // Negative for a trace that is never live.
            T length = T.IfAtLeast(to, 0, last - first, -1);
            length = T.IfAtLeast(mostU2, leastU2, length, -1);

            Floats.Store(shift, ref group, Shift + j);
            Floats.Store(k, ref group, K + j);
            Floats.Store(T.IfAtLeast(length, 0, first, _time.Count), ref group, First + j);
            Floats.Store(T.IfAtLeast(length, 0, last, -1), ref group, Last + j);
        }
    }

    // For each vector of times and each trace: the index of the short run of samples that holds them, and the time at
    // which that starts.
    [MethodImpl(AggressiveOptimization | NoInlining)]
    private void Locate<T>(ref float group, int count, int begin, int end)
        where T : unmanaged, IFloats<T>
    {
        for (nint j = 0; j < count; j += T.Count)
        {
            T shift = Floats.Load<T>(ref group, Shift + j);
            T k = Floats.Load<T>(ref group, K + j);
            T first = Floats.Load<T>(ref group, First + j);
            T start = Floats.Load<T>(ref group, Start + j);
            T lastIndex = Floats.Load<T>(ref group, To + j) - start;

            // A run may start a few rounding errors late, so that those cannot carry its last lane past its end.
            T timeToIndex = (lastIndex + T.Max(start, 0)) * (2 * Rounding) - start;
            ref float runs = ref Unsafe.Add(ref _runs[0], j);
            T t0 = begin;
            nint at = 0;
            for (nint i = begin; i < end; i += T.Count)
            {
                T time = Moveout.Time(T.Max(t0, first) + shift, k);
                T index = T.Floor(T.Min(T.Max(time + timeToIndex, 0), lastIndex));
                Floats.Store(T.AsIndices(index), ref runs, at);
                Floats.Store(index + start, ref runs, at + GroupSize);
                at += RunsPerVector;
                t0 += T.Count;
            }
        }
    }

    /// <summary>
    /// The samples at which any trace of a group is live, those at which all are, and whether T changes no faster than
    /// t0 in all.
    /// </summary>
    private readonly record struct Extent(int AnyFirst, int AnyLast, int AllFirst, int AllLast, bool IsStretched);
}
