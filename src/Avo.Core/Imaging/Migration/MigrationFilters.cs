using Avo.Core.Numerics;

namespace Avo.Core.Imaging;

/// <summary>The half-derivative that makes a flat reflector image with zero phase, together with a bank of low-passes against aliasing.</summary>
internal sealed class MigrationFilters
{
    public const int Levels = 5;

    // The cut of each level after the first, in dominant frequencies.
    private static readonly double[] s_cuts = [1.9, 1.3, 0.9, 0.6];
    private readonly float[][] _taps;
    private readonly float[] _limits;
    private readonly int _half;

    public MigrationFilters(double dt, double period)
    {
        const int Frequencies = 512;
        _half = (int)Math.Clamp(Math.Round(1.8 * period / dt), 12, LineTrace.Margin - Floats.Widest);
        double nyquist = 0.5 / dt;
        double Gain(int level, double f)
        {
            double cut = level == 0 ? 0.8 * nyquist : Math.Min(s_cuts[level - 1] / period, 0.8 * nyquist), fall = Math.Clamp((f / cut - 0.8) / 0.4, 0, 1);
            // Linear interpolation will lose, on average, the square of a sinc.
            return Math.Sqrt(f) * (1 + double.CosPi(fall)) / 2 / Math.Pow(double.SinPi(f * dt) / (Math.PI * f * dt), 2);
        }
        double[] frequencies = [.. Enumerable.Range(0, Frequencies).Select(i => (i + 0.5) * nyquist / Frequencies)];
        _taps = [.. Enumerable.Range(0, Levels).Select(level => Array.ConvertAll(frequencies, f => Gain(level, f))).Select(gains => Enumerable.Range(-_half, 2 * _half + 1).Select(lag =>
            (float)(gains.Zip(frequencies, (gain, f) => gain * Math.Cos(2 * Math.PI * f * lag * dt + Math.PI / 4)).Average() * Math.Cos(Math.PI / 2 * Math.Pow((double)lag / (_half + 1), 2)))).ToArray())];
        _limits = [(float)(period / dt / 2 / 2.6), .. s_cuts[..^1].Select(cut => (float)(period / dt / 2 / cut))];
    }

    /// <summary>The level for a travel time that changes by so many samples from one trace of a section to the next.</summary>
    [MethodImpl(AggressiveInlining)]
    public int LevelFor(float change) => change <= _limits[1] ? (change <= _limits[0] ? 0 : 1) : change <= _limits[2] ? 2 : change <= _limits[3] ? 3 : 4;

    /// <summary>Writes each level of a trace, with the trace's own margins, so many floats apart.</summary>
    [MethodImpl(AggressiveOptimization)]
    public void Apply<T>(LineTrace trace, ref float filtered, int stride) where T : unmanaged, IFloats<T>
    {
        ref float samples = ref trace.Padded[LineTrace.Margin - _half];
        var (a, b, c, d, e) = (_taps[0], _taps[1], _taps[2], _taps[3], _taps[4]);
        for (int i = 0; i < trace.Samples.Length; i += T.Count)
        {
            T first = 0, second = 0, third = 0, fourth = 0, fifth = 0;
            for (int k = 0; k < a.Length; k++)
            {
                T value = Floats.Load<T>(ref samples, i + k);
                (first, second, third) = (T.MultiplyAdd(value, a[k], first), T.MultiplyAdd(value, b[k], second), T.MultiplyAdd(value, c[k], third));
                (fourth, fifth) = (T.MultiplyAdd(value, d[k], fourth), T.MultiplyAdd(value, e[k], fifth));
            }
            Floats.Store(first, ref filtered, LineTrace.Margin + i);
            Floats.Store(second, ref filtered, stride + LineTrace.Margin + i);
            Floats.Store(third, ref filtered, 2 * stride + LineTrace.Margin + i);
            Floats.Store(fourth, ref filtered, 3 * stride + LineTrace.Margin + i);
            Floats.Store(fifth, ref filtered, 4 * stride + LineTrace.Margin + i);
        }
    }
}
