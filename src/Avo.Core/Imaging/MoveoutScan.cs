using System.Runtime.InteropServices;
using Avo.Core.Numerics;
using Avo.Core.Signal;

namespace Avo.Core.Imaging;

/// <summary>The travel time T² = (t0 + A m)² + B m² + C h², at a distance m from the central midpoint and a half-offset h.</summary>
/// <param name="A">The slope in s/m: 2 sin β0 / v0.</param>
/// <param name="B">The curvature along the line in s²/m²: 2 t0 cos²β0 K_N / v0.</param>
/// <param name="C">That with offset in s²/m²: 4 over the square of the NMO velocity.</param>
public readonly record struct Moveout(double A, double B, double C)
{
    /// <summary>That of a midpoint gather, from an NMO velocity in m/s.</summary>
    public static Moveout OfVelocity(double velocity) => new(0, 0, 4 / (velocity * velocity));
}

/// <summary>
/// Semblance along one trial moveout at every t0. Each trace is corrected once, and the window is taken afterwards, so it follows the
/// moveout. Every trace has its own geometry, so an irregular line costs no more than a regular one.
/// </summary>
internal sealed class MoveoutScan
{
    // A run of two vectors holds the samples of one that is squeezed this much.
    private const double MostSqueeze = 1.5;
    private const int Sum = 0, Squares = 1, Moment = 2, Live = 3, TrendSum = 4, TrendSquares = 5, Explained = 6, Total = 7, Result = 8, Positions = 9, Rows = 10;

    private readonly float[] _rows;
    private readonly int _origin, _stride, _half, _width;
    private readonly TimeAxis _time;

    /// <summary>A scan with a window of so many samples on each side. It can be used again and again, on one thread.</summary>
    public MoveoutScan(TimeAxis time, int halfWindow, int? width = null, MoveoutScan? recycled = null)
    {
        (_time, _half, _width, _stride) = (time, halfWindow, width ?? Floats.Width, Floats.Whole(time.Count + 1) + Floats.Whole(halfWindow));
        (_rows, _origin) = recycled is not null && (recycled._time.Count, recycled._half) == (time.Count, halfWindow) ? (recycled._rows, recycled._origin) : Floats.Aligned(Rows * _stride);
    }

    /// <summary>The largest T/t0 that is used.</summary>
    public double Stretch { get; init; } = double.PositiveInfinity;

    /// <summary>With fewer live traces the semblance is 0.</summary>
    public int LeastFold { get; init; } = 2;

    /// <summary>Whether amplitudes may follow a trend with the square of offset: AB semblance.</summary>
    public bool FitsTrend { get; init; }

    /// <summary>The first t0 in s at which a trace this far in m from the central midpoint is used.</summary>
    public Func<double, double>? Earliest { get; init; }

    public ReadOnlySpan<float> Semblance => Row(Result);

    /// <summary>The sum of the corrected traces.</summary>
    public ReadOnlySpan<float> Sums => Row(Sum);

    /// <summary>The number of live traces.</summary>
    public ReadOnlySpan<float> Fold => Row(Live);

    /// <summary>The coherent energy at each time, summed over the traces.</summary>
    public float Energy(int sample) => Row(Explained)[sample] / Math.Max(Fold[sample], 1);

    public void Run(ReadOnlySpan<LineTrace> traces, double x0, Moveout trial)
    {
        _rows.AsSpan(_origin, (FitsTrend ? Explained : TrendSum) * _stride).Clear();
        if (_width == 16)
            Run<Floats16>(traces, x0, trial);
        else if (_width == 8)
            Run<Floats8>(traces, x0, trial);
        else
            Run<Floats4>(traces, x0, trial);
    }

    private Span<float> Row(int row) => _rows.AsSpan(_origin + row * _stride, _time.Count);

    private ref float First(int row) => ref _rows[_origin + row * _stride];

    [MethodImpl(AggressiveOptimization | NoInlining)]
    private void Run<T>(ReadOnlySpan<LineTrace> traces, double x0, Moveout trial) where T : unmanaged, IFloats<T>
    {
        double rate = 1 / _time.Dt, zero = _time.Start * rate, mute = 1 / (Stretch * Stretch - 1), squeeze = 1 / (1 - 1 / (MostSqueeze * MostSqueeze)), longest = 1e-9;
        for (int i = 0; FitsTrend && i < traces.Length; i++)
            longest = Math.Max(longest, traces[i].Station.HalfOffset * traces[i].Station.HalfOffset);
        foreach (var trace in traces)
        {
            // In samples, T² = u² + k, where u is t0 plus the dip's share.
            double m = trace.Station.Midpoint - x0, h2 = trace.Station.HalfOffset * trace.Station.HalfOffset, k = (trial.B * m * m + trial.C * h2) * rate * rate, shift = zero + trial.A * m * rate;
            double from = double.MaxNative(trace.From, 0), least = double.MaxNative(from * from - k, k < 0 ? -k * squeeze : k * mute), most = (double)trace.To * trace.To - k;
            if (most < least || trace.To < 0)
                continue;
            double earliest = Earliest is null ? 0 : double.MaxNative(Earliest(m) * rate - zero, 0);
            int first = (int)Math.Ceiling(double.MaxNative(Math.Sqrt(least) - shift, earliest) - 1e-6), last = (int)Math.Floor(double.MinNative(Math.Sqrt(most) - shift + 1e-6, _time.Count - 1));
            if (first > last)
                continue;
            float trend = (float)(h2 / longest) - 0.5f;
            Mark(Live, first, last, 1);
            if (FitsTrend)
            {
                Mark(TrendSum, first, last, trend);
                Mark(TrendSquares, first, last, trend * trend);
            }
            // The margins are for rounding: T must rise from lane to lane, and by clearly less than a sample.
            double latest = trace.To + LineTrace.Margin, slack = 5e-7 * latest * latest;
            if (k > slack * latest / 4 && first + shift > slack && !FitsTrend)
                AddStretched<T>(trace, (float)shift, (float)k, first, last);
            else
                Add<T>(trace, (float)shift, (float)k, first, last, trend);
        }
        for (int row = Live; row <= (FitsTrend ? TrendSquares : Live); row++)
            Floats.Accumulate<T>(ref First(row), _time.Count);
        Window<T>();
    }

    [MethodImpl(AggressiveInlining)]
    private void Mark(int row, int first, int last, float value)
    {
        Unsafe.Add(ref First(row), first) += value;
        Unsafe.Add(ref First(row), last + 1) -= value;
    }

    // The usual case, in which T changes more slowly than t0.
    [MethodImpl(AggressiveOptimization | NoInlining)]
    private void AddStretched<T>(LineTrace trace, float shift, float k, int first, int last) where T : unmanaged, IFloats<T>
    {
        ref float samples = ref MemoryMarshal.GetArrayDataReference(trace.Padded), sum = ref First(Sum), squares = ref First(Squares);
        nint begin = first & -T.Count, end = last & -T.Count;
        T start = trace.Start - LineTrace.Margin, square = k, u = T.Indices + (begin + shift), step = T.Count, kept = T.Max(u, first + shift);
        // The root of the next vector is taken a turn early: the load that depends on it makes too long a chain for the processor to overlap.
        T value = Within(T.InterpolateNear(ref samples, T.Sqrt(T.MultiplyAdd(kept, kept, square)) - start), begin, first, last);
        u += step;
        T positions = T.Sqrt(T.MultiplyAdd(u, u, square)) - start;
        for (nint i = begin; i < end; i += T.Count)
        {
            Include(value, ref sum, ref squares, i);
            value = T.InterpolateNear(ref samples, positions);
            u += step;
            positions = T.Sqrt(T.MultiplyAdd(u, u, square)) - start;
        }
        Include(Within(value, end, first, last), ref sum, ref squares, end);
    }

    [MethodImpl(AggressiveOptimization | NoInlining)]
    private void Add<T>(LineTrace trace, float shift, float k, int first, int last, float trend) where T : unmanaged, IFloats<T>
    {
        ref float samples = ref MemoryMarshal.GetArrayDataReference(trace.Padded), sum = ref First(Sum), squares = ref First(Squares), moment = ref First(Moment), positions = ref First(Positions);
        nint begin = first & -T.Count, end = last & -T.Count;
        T start = trace.Start - LineTrace.Margin, square = k, weight = trend, least = first + shift, most = last + shift, u = T.Indices + (begin + shift);
        for (nint i = begin; i <= end; i += T.Count, u += T.Count)
        {
            T kept = T.Min(T.Max(u, least), most);
            Floats.Store(T.Sqrt(T.Max(T.MultiplyAdd(kept, kept, square), 0)) - start, ref positions, i);
        }
        for (nint i = begin; i <= end; i += T.Count)
        {
            int whole = float.ConvertToIntegerNative<int>(Unsafe.Add(ref positions, i));
            T value = Floats.InterpolateWide(ref Unsafe.Add(ref samples, whole), Floats.Load<T>(ref positions, i) - whole);
            Include(value = i == begin || i == end ? Within(value, i, first, last) : value, ref sum, ref squares, i);
            if (FitsTrend)
                Floats.Store(T.MultiplyAdd(value, weight, Floats.Load<T>(ref moment, i)), ref moment, i);
        }
    }

    [MethodImpl(AggressiveInlining)]
    private static T Within<T>(T value, nint i, int first, int last) where T : unmanaged, IFloats<T> => T.IfAtLeast(T.Indices, first - i, T.IfAtLeast(last - i, T.Indices, value, 0), 0);

    [MethodImpl(AggressiveInlining)]
    private static void Include<T>(T value, ref float sum, ref float squares, nint i) where T : unmanaged, IFloats<T>
    {
        Floats.Store(Floats.Load<T>(ref sum, i) + value, ref sum, i);
        Floats.Store(T.MultiplyAdd(value, value, Floats.Load<T>(ref squares, i)), ref squares, i);
    }

    [MethodImpl(AggressiveOptimization | NoInlining)]
    private void Window<T>() where T : unmanaged, IFloats<T>
    {
        ref float explained = ref First(Explained), total = ref First(Total), live = ref First(Live);
        for (int i = 0; i < _time.Count; i += T.Count)
        {
            T sum = Floats.Load<T>(ref First(Sum), i), fold = Floats.Load<T>(ref live, i), energy = sum * sum;
            if (FitsTrend)
            {
                // The part along the trend, once that is made orthogonal to a constant.
                T mean = Floats.Load<T>(ref First(TrendSum), i) / T.Max(fold, 1), along = Floats.Load<T>(ref First(Moment), i) - mean * sum;
                T spread = Floats.Load<T>(ref First(TrendSquares), i) - mean * mean * fold;
                energy += T.IfAtLeast(spread, 1e-3f, fold * along * along / spread, 0);
            }
            Floats.Store(energy, ref explained, i);
            Floats.Store(fold * Floats.Load<T>(ref First(Squares), i), ref total, i);
        }
        // Each row ends in at least half a window of zeros, which also serve as the start of the next.
        for (nint i = 0, half = _half; i < _time.Count; i += T.Count)
        {
            T above = 0, below = 0;
            for (nint j = i - half; j <= i + half; j++)
                (above, below) = (above + Floats.Load<T>(ref explained, j), below + Floats.Load<T>(ref total, j));
            T ratio = T.Min(above / T.Max(below, 1e-37f), 1);
            Floats.Store(T.IfAtLeast(Floats.Load<T>(ref live, i), LeastFold, ratio, 0), ref First(Result), i);
        }
    }
}
