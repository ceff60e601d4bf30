using Avo.Core.Numerics;
using Avo.Core.Signal;
using static Avo.Core.Imaging.MoveoutSums;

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

/// <summary>Semblance along one trial moveout at every t0. Each trace is corrected once, and the window is taken afterwards, so it follows the moveout.</summary>
internal sealed class MoveoutScan
{
    private const int Explained = MoveoutSums.Rows,
        Total = Explained + 1,
        Result = Explained + 2,
        Rows = Explained + 3;

    private readonly float[] _rows;
    private readonly int _origin,
        _stride,
        _half,
        _width;
    private readonly TimeAxis _time;

    /// <summary>A scan with a window of so many samples on each side. It can be used again and again, on one thread.</summary>
    public MoveoutScan(TimeAxis time, int halfWindow, int? width = null, MoveoutScan? recycled = null)
    {
        (_time, _half, _width, _stride) = (
            time,
            halfWindow,
            width ?? Floats.Width,
            Floats.Whole(time.Count) + Floats.Whole(halfWindow)
        );
        (_rows, _origin) =
            recycled is not null && (recycled._time.Count, recycled._half) == (time.Count, halfWindow)
                ? (recycled._rows, recycled._origin)
                : Floats.Aligned(Rows * _stride);
    }

    /// <summary>The largest T/t0 that is used.</summary>
    public double Stretch { get; init; } = double.PositiveInfinity;

    /// <summary>With fewer live traces the semblance is 0.</summary>
    public int LeastFold { get; init; } = 2;

    /// <summary>Whether amplitudes may follow a trend with the square of offset: AB semblance.</summary>
    public bool FitsTrend { get; init; }

    public ReadOnlySpan<float> Semblance => Row(Result);

    /// <summary>The sum of the corrected traces.</summary>
    public ReadOnlySpan<float> Sums => Row(Sum);

    /// <summary>The number of live traces.</summary>
    public ReadOnlySpan<float> Fold => Row(Live);

    /// <summary>The coherent energy at each time, summed over the traces.</summary>
    public float Energy(int sample) => Row(Explained)[sample] / Math.Max(Fold[sample], 1);

    public void Run(MoveoutSums traces, Moveout trial)
    {
        _rows.AsSpan(_origin, (FitsTrend ? Explained : Moment) * _stride).Clear();
        if (_width == 16)
            Run<Floats16>(traces, trial);
        else if (_width == 8)
            Run<Floats8>(traces, trial);
        else
            Run<Floats4>(traces, trial);
    }

    private Span<float> Row(int row) => _rows.AsSpan(_origin + row * _stride, _time.Count);

    private ref float First(int row) => ref _rows[_origin + row * _stride];

    [MethodImpl(AggressiveOptimization | NoInlining)]
    private void Run<T>(MoveoutSums traces, Moveout trial)
        where T : unmanaged, IFloats<T>
    {
        traces.Add<T>(trial, Stretch, FitsTrend, ref First(Sum), _stride);
        ref float explained = ref First(Explained),
            total = ref First(Total),
            live = ref First(Live);
        for (int i = 0; i < _time.Count; i += T.Count)
        {
            T sum = Floats.Load<T>(ref First(Sum), i),
                fold = Floats.Load<T>(ref live, i),
                energy = sum * sum;
            if (FitsTrend)
            {
                // The part along the trend, once that is made orthogonal to a constant.
                T mean = Floats.Load<T>(ref First(TrendSum), i) / T.Max(fold, 1),
                    along = Floats.Load<T>(ref First(Moment), i) - mean * sum;
                T spread = Floats.Load<T>(ref First(TrendSquares), i) - mean * mean * fold;
                energy += T.IfAtLeast(spread, 1e-3f, fold * along * along / spread, 0);
            }
            Floats.Store(energy, ref explained, i);
            Floats.Store(fold * Floats.Load<T>(ref First(Squares), i), ref total, i);
        }
        // Each row ends in at least half a window of zeros, which also serve as the start of the next.
        for (nint i = 0, half = _half; i < _time.Count; i += T.Count)
        {
            T above = 0,
                below = 0;
            for (nint j = i - half; j <= i + half; j++)
                (above, below) = (above + Floats.Load<T>(ref explained, j), below + Floats.Load<T>(ref total, j));
            T ratio = T.Min(above / T.Max(below, 1e-37f), 1);
            Floats.Store(T.IfAtLeast(Floats.Load<T>(ref live, i), LeastFold, ratio, 0), ref First(Result), i);
        }
    }
}
