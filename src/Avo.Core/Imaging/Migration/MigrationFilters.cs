using Avo.Core.Numerics;

namespace Avo.Core.Imaging;

/// <summary>The half-derivative that makes a flat reflector image with zero phase, together with a bank of low-passes against aliasing.</summary>
internal sealed class MigrationFilters
{
    public const int Levels = 5;

    // The cut of each level after the first, in dominant frequencies.
    private static readonly double[] s_cuts = [1.9, 1.3, 0.9, 0.6];
    private readonly float[] _taps,
        _limits,
        _lowPass;
    private readonly int _half,
        _every;

    public MigrationFilters(MigrationPlan plan)
    {
        const int Frequencies = 512;
        var (dt, period, every) = (plan.Dt, plan.Line.Period, plan.Thinning);
        _lowPass =
        [
            .. Enumerable
                .Range(1 - Interpolation.SincRadius * every, 2 * Interpolation.SincRadius * every - 1)
                .Select(lag => (float)(Interpolation.Sinc((double)lag / every) / every)),
        ];
        _every = every;
        _half = (int)Math.Clamp(Math.Round(1.8 * period / dt), 12, LineTrace.Margin - Floats.Widest);
        double nyquist = 0.5 / dt;
        double Gain(int level, double f)
        {
            double cut = level == 0 ? 0.8 * nyquist : Math.Min(s_cuts[level - 1] / period, 0.8 * nyquist),
                fall = Math.Clamp((f / cut - 0.8) / 0.4, 0, 1);
            // Linear interpolation will lose, on average, the square of a sinc.
            return Math.Sqrt(f) * (1 + double.CosPi(fall)) / 2 / Math.Pow(double.SinPi(f * dt) / (Math.PI * f * dt), 2);
        }
        double[] frequencies = [.. Enumerable.Range(0, Frequencies).Select(i => (i + 0.5) * nyquist / Frequencies)];
        double[][] waves =
        [
            .. Enumerable
                .Range(-_half, 2 * _half + 1)
                .Select(lag =>
                    Math.Cos(Math.PI / 2 * Math.Pow((double)lag / (_half + 1), 2)) / Frequencies is var taper
                        ? Array.ConvertAll(frequencies, f => taper * Math.Cos(2 * Math.PI * f * lag * dt + Math.PI / 4))
                        : []
                ),
        ];
        double[][] gains =
        [
            .. Enumerable.Range(0, Levels).Select(level => Array.ConvertAll(frequencies, f => Gain(level, f))),
        ];
        _taps = [.. waves.SelectMany(wave => gains.Select(level => (float)Filtering.Dot(level, wave)))];
        _limits = [(float)(period / dt / 2 / 2.6), .. s_cuts[..^1].Select(cut => (float)(period / dt / 2 / cut))];
    }

    /// <summary>The level for a travel time that changes by so many samples from one trace of a section to the next.</summary>
    [MethodImpl(AggressiveInlining)]
    public T LevelFor<T>(T change)
        where T : unmanaged, IFloats<T> =>
        T.IfAtLeast(
            _limits[0],
            change,
            0,
            T.IfAtLeast(
                _limits[1],
                change,
                1,
                T.IfAtLeast(_limits[2], change, 2, T.IfAtLeast(_limits[3], change, 3, 4))
            )
        );

    /// <summary>A trace at the plan's sampling.</summary>
    public LineTrace Thinned(LineTrace trace) => _every == 1 ? trace : trace.Thinned(_every, _lowPass);

    /// <summary>Writes each level of a trace, with the trace's own margins, so many floats apart.</summary>
    [MethodImpl(AggressiveOptimization)]
    public void Apply<T>(LineTrace trace, ref float filtered, int stride)
        where T : unmanaged, IFloats<T>
    {
        // Two vectors at a time give the processor ten sums to work on. The last two may overlap those before.
        for (nint next = 0, count = trace.Samples.Length, taps = 2 * _half + 1; next < count; next += 2 * T.Count)
        {
            nint i = LineTrace.Margin + Math.Min(next, count - T.Count - 1);
            ref float samples = ref trace.Padded[i - _half],
                tap = ref _taps[0],
                result = ref Unsafe.Add(ref filtered, i);
            Pair<T> a = default,
                b = default,
                c = default,
                d = default,
                e = default;
            for (nint k = 0; k < taps; k++, tap = ref Unsafe.Add(ref tap, Levels))
            {
                T low = Floats.Load<T>(ref samples, k),
                    high = Floats.Load<T>(ref samples, k + T.Count);
                a.Add(low, high, tap);
                b.Add(low, high, Unsafe.Add(ref tap, 1));
                c.Add(low, high, Unsafe.Add(ref tap, 2));
                d.Add(low, high, Unsafe.Add(ref tap, 3));
                e.Add(low, high, Unsafe.Add(ref tap, 4));
            }
            a.Store(ref result, 0);
            b.Store(ref result, stride);
            c.Store(ref result, 2 * stride);
            d.Store(ref result, 3 * stride);
            e.Store(ref result, 4 * stride);
        }
    }

    private struct Pair<T>
        where T : unmanaged, IFloats<T>
    {
        private T _low,
            _high;

        [MethodImpl(AggressiveInlining)]
        public void Add(T low, T high, T tap) =>
            (_low, _high) = (T.MultiplyAdd(low, tap, _low), T.MultiplyAdd(high, tap, _high));

        [MethodImpl(AggressiveInlining)]
        public readonly void Store(ref float first, nint index)
        {
            Floats.Store(_low, ref first, index);
            Floats.Store(_high, ref first, index + T.Count);
        }
    }
}
