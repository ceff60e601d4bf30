using Avo.Core.Numerics;

namespace Avo.Core.Imaging;

/// <summary>
/// The half-derivative, with gain √f and a phase of 45°, that makes a flat reflector image with zero phase; together
/// with a bank of low-passes against aliasing (Gray, 1992). A contribution whose time changes by ΔT from one trace to
/// the next is taken from a copy with little above 1 / (2 ΔT) Hz.
/// </summary>
internal sealed class MigrationFilters
{
    /// <summary>The number of filtered copies of a trace. The first keeps the whole band.</summary>
    public const int Copies = 5;

    // The whole band is taken to end at this many dominant frequencies. No cut is above this share of Nyquist's.
    private const double TopOfBand = 2.6;
    private const double HighestCut = 0.8;

    // A low-pass falls as half a cosine from this share of its cut, over this share.
    private const double RampStart = 0.8;
    private const double RampWidth = 0.4;

    // Half a filter is so many periods long, and at least so many samples. It is designed at so many frequencies.
    private const double HalfLengthPeriods = 1.8;
    private const int LeastHalfLength = 12;
    private const int Frequencies = 512;

    // The cut of each copy after the first, in dominant frequencies.
    private static readonly double[] s_cuts = [1.9, 1.3, 0.9, 0.6];

    // For each lag from −_half to _half, the tap of each copy.
    private readonly float[] _taps;
    private readonly int _half;

    // For each copy but the last, the largest change in samples from trace to trace that does not alias it.
    private readonly float[] _limits;

    private readonly int _thinning;
    private readonly float[] _thinningLowPass;

    public MigrationFilters(MigrationPlan plan)
    {
        double dt = plan.Dt;
        double period = plan.Line.Period;
        _thinning = plan.Thinning;
        _thinningLowPass = SincLowPass(_thinning);

        int longestHalf = LineTrace.Margin - Floats.Widest;
        _half = (int)Math.Clamp(Math.Round(HalfLengthPeriods * period / dt), LeastHalfLength, longestHalf);
        _taps = Taps(_half, dt, period);

        double[] tops = [TopOfBand, .. s_cuts[..^1]];
        _limits = Array.ConvertAll(tops, top => (float)(period / dt / 2 / top));
    }

    /// <summary>
    /// The copy for a travel time that changes by so many samples from one trace of a section to the next.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    public T CopyFor<T>(T change)
        where T : unmanaged, IFloats<T>
    {
        T copy = T.IfAtLeast(_limits[3], change, 3, 4);
        copy = T.IfAtLeast(_limits[2], change, 2, copy);
        copy = T.IfAtLeast(_limits[1], change, 1, copy);
        return T.IfAtLeast(_limits[0], change, 0, copy);
    }

    /// <summary>A trace at the plan's sampling.</summary>
    public LineTrace Thinned(LineTrace trace) => _thinning == 1 ? trace : trace.Thinned(_thinning, _thinningLowPass);

    /// <summary>Writes each copy of a trace, with the trace's own margins, so many floats apart.</summary>
    [MethodImpl(AggressiveOptimization)]
    public void Apply<T>(LineTrace trace, ref float filtered, int stride)
        where T : unmanaged, IFloats<T>
    {
        nint count = trace.Samples.Length;
        nint lags = 2 * _half + 1;

        // Two vectors at a time give the processor ten sums to work on. The last two may overlap those before.
        for (nint next = 0; next < count; next += 2 * T.Count)
        {
            nint i = LineTrace.Margin + Math.Min(next, count - T.Count - 1);
            ref float samples = ref trace.Padded[i - _half];
            ref float taps = ref _taps[0];
            SumPair<T> copy0 = default;
            SumPair<T> copy1 = default;
            SumPair<T> copy2 = default;
            SumPair<T> copy3 = default;
            SumPair<T> copy4 = default;
            for (nint k = 0; k < lags; k++)
            {
                T low = Floats.Load<T>(ref samples, k);
                T high = Floats.Load<T>(ref samples, k + T.Count);
                copy0.Add(low, high, taps);
                copy1.Add(low, high, Unsafe.Add(ref taps, 1));
                copy2.Add(low, high, Unsafe.Add(ref taps, 2));
                copy3.Add(low, high, Unsafe.Add(ref taps, 3));
                copy4.Add(low, high, Unsafe.Add(ref taps, 4));
                taps = ref Unsafe.Add(ref taps, Copies);
            }

            ref float result = ref Unsafe.Add(ref filtered, i);
            copy0.Store(ref result, 0);
            copy1.Store(ref result, stride);
            copy2.Store(ref result, 2 * stride);
            copy3.Store(ref result, 3 * stride);
            copy4.Store(ref result, 4 * stride);
        }
    }

    // It cuts at the Nyquist frequency of one sample in so many.
    private static float[] SincLowPass(int every)
    {
        var lags = Steps.EachWay(Interpolation.SincRadius * every - 1);
        return [.. lags.Select(lag => (float)(Interpolation.Sinc((double)lag / every) / every))];
    }

    // The inverse Fourier transform of each copy's gain, with a phase of 45°, tapered towards its ends.
    private static float[] Taps(int half, double dt, double period)
    {
        double nyquist = 0.5 / dt;
        double[] frequencies = [.. Enumerable.Range(0, Frequencies).Select(i => (i + 0.5) * nyquist / Frequencies)];
        double highest = HighestCut * nyquist;
        double[] cuts = [highest, .. s_cuts.Select(cut => Math.Min(cut / period, highest))];
        double[][] gains = Array.ConvertAll(cuts, cut => Array.ConvertAll(frequencies, f => Gain(f, cut, dt)));

        List<float> taps = [];
        foreach (int lag in Steps.EachWay(half))
        {
            double taper = Math.Cos(Math.PI / 2 * Math.Pow((double)lag / (half + 1), 2)) / Frequencies;
            double Wave(double f) => taper * Math.Cos(2 * Math.PI * f * lag * dt + Math.PI / 4);
            double[] wave = Array.ConvertAll(frequencies, Wave);
            foreach (double[] gain in gains)
                taps.Add((float)Filtering.Dot(gain, wave));
        }
        return [.. taps];
    }

    // At a frequency in Hz, for a cut in Hz.
    private static double Gain(double f, double cut, double dt)
    {
        double fall = Math.Clamp((f / cut - RampStart) / RampWidth, 0, 1);
        double lowPass = (1 + double.CosPi(fall)) / 2;

        // Linear interpolation will lose, on average, the square of a sinc.
        double sinc = double.SinPi(f * dt) / (Math.PI * f * dt);
        return Math.Sqrt(f) * lowPass / Math.Pow(sinc, 2);
    }

    /// <summary>The sums of one copy at two vectors of times.</summary>
    private struct SumPair<T>
        where T : unmanaged, IFloats<T>
    {
        private T _low;
        private T _high;

        [MethodImpl(AggressiveInlining)]
        public void Add(T low, T high, T tap)
        {
            _low = T.MultiplyAdd(low, tap, _low);
            _high = T.MultiplyAdd(high, tap, _high);
        }

        [MethodImpl(AggressiveInlining)]
        public readonly void Store(ref float first, nint index)
        {
            Floats.Store(_low, ref first, index);
            Floats.Store(_high, ref first, index + T.Count);
        }
    }
}
