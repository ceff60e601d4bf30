using Avo.Core.Numerics;
using Avo.Core.Signal;
using static Avo.Core.Imaging.MoveoutSums;

namespace Avo.Core.Imaging;

/// <summary>
/// Semblance along one trial moveout at every t0: Σj (Σi uij)² / Σj (Nj Σi uij²), over the Nj live traces i at each
/// sample j of a window. Each trace is corrected once, and the window is taken afterwards, so it follows the moveout;
/// that of Biloti (2001), eq. 3.6, lies parallel to it.
/// </summary>
/// <remarks>
/// AB semblance (Sarkar and others, 2001; Fomel, 2009) adds to (Σ u)² the term N (Σ u g)² / Σ g², where g is the square
/// of offset less its mean.
/// </remarks>
internal sealed class MoveoutScan
{
    // After the rows of MoveoutSums come the numerator and denominator at each sample, and their windowed ratio.
    private const int Explained = MoveoutSums.Rows;
    private const int Total = Explained + 1;
    private const int Result = Explained + 2;
    private const int Rows = Explained + 3;

    // Where Σ g² is under this, the live offsets are too alike to show a trend. g spans at most 1.
    private const float LeastTrendSpread = 1e-3f;

    // It makes the semblance of a window of zeros 0, and not NaN.
    private const float LeastEnergy = 1e-37f;

    // The rows lie _stride apart from _origin on.
    private readonly float[] _rows;
    private readonly int _origin;
    private readonly int _stride;

    private readonly int _half;
    private readonly int _width;
    private readonly TimeAxis _time;

    /// <summary>
    /// A scan with a window of so many samples on each side. It can be used again and again, on one thread.
    /// </summary>
    public MoveoutScan(TimeAxis time, int halfWindow, int? width = null, MoveoutScan? recycled = null)
    {
        _time = time;
        _half = halfWindow;
        _width = width ?? Floats.Width;
        _stride = Floats.Whole(time.Count) + Floats.Whole(halfWindow);

        if (recycled is not null && recycled._time.Count == time.Count && recycled._half == halfWindow)
        {
            _rows = recycled._rows;
            _origin = recycled._origin;
        }
        else
        {
            (_rows, _origin) = Floats.Aligned(Rows * _stride);
        }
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
        int summedRows = FitsTrend ? MoveoutSums.Rows : PlainRows;
        _rows.AsSpan(_origin, summedRows * _stride).Clear();
        if (_width == 16)
            Run<Floats16>(traces, trial);
        else if (_width == 8)
            Run<Floats8>(traces, trial);
        else
            Run<Floats4>(traces, trial);
    }

    private Span<float> Row(int row) => _rows.AsSpan(_origin + row * _stride, _time.Count);

    private ref float First(int row) => ref _rows[_origin + row * _stride];

    private void Run<T>(MoveoutSums traces, Moveout trial)
        where T : unmanaged, IFloats<T>
    {
        traces.Add<T>(trial, Stretch, FitsTrend, ref First(Sum), _stride);
        FillEnergies<T>();
        FillSemblance<T>();
    }

    [MethodImpl(AggressiveOptimization | NoInlining)]
    private void FillEnergies<T>()
        where T : unmanaged, IFloats<T>
    {
        ref float explained = ref First(Explained);
        ref float total = ref First(Total);
        ref float live = ref First(Live);
        for (int i = 0; i < _time.Count; i += T.Count)
        {
            T sum = Floats.Load<T>(ref First(Sum), i);
            T fold = Floats.Load<T>(ref live, i);
            T energy = sum * sum;
            if (FitsTrend)
            {
                // The part along the trend, once that is made orthogonal to a constant.
                T mean = Floats.Load<T>(ref First(TrendSum), i) / T.Max(fold, 1);
                T along = Floats.Load<T>(ref First(Moment), i) - mean * sum;
                T spread = Floats.Load<T>(ref First(TrendSquares), i) - mean * mean * fold;
                energy += T.IfAtLeast(spread, LeastTrendSpread, fold * along * along / spread, 0);
            }
            Floats.Store(energy, ref explained, i);
            Floats.Store(fold * Floats.Load<T>(ref First(Squares), i), ref total, i);
        }
    }

    // Each row ends in at least half a window of zeros, which also serve as the start of the next.
    [MethodImpl(AggressiveOptimization | NoInlining)]
    private void FillSemblance<T>()
        where T : unmanaged, IFloats<T>
    {
        ref float explained = ref First(Explained);
        ref float total = ref First(Total);
        ref float live = ref First(Live);
        nint half = _half;
        for (nint i = 0; i < _time.Count; i += T.Count)
        {
            T numerator = 0;
            T denominator = 0;
            for (nint j = i - half; j <= i + half; j++)
            {
                numerator += Floats.Load<T>(ref explained, j);
                denominator += Floats.Load<T>(ref total, j);
            }

            T ratio = T.Min(numerator / T.Max(denominator, LeastEnergy), 1);
            Floats.Store(T.IfAtLeast(Floats.Load<T>(ref live, i), LeastFold, ratio, 0), ref First(Result), i);
        }
    }
}
