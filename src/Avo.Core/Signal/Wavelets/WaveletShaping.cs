using Avo.Core.Numerics;
using MathNet.Numerics.IntegralTransforms;

namespace Avo.Core.Signal;

/// <summary>Wavelets made from other wavelets, or from data.</summary>
public static class WaveletShaping
{
    // Intervals whose ratio is this close to 1 differ only by rounding.
    private const double IntervalRounding = 1e-9;

    // Resampling that loses more means that the wavelet's times are in the wrong unit.
    private const double LeastEnergyKept = 0.8;

    /// <summary>The wavelet times a factor.</summary>
    public static Wavelet Scale(this Wavelet wavelet, double factor)
    {
        double[] samples = Array.ConvertAll(wavelet.Samples.ToArray(), sample => factor * sample);
        return new(wavelet.Name, samples, wavelet.Dt, wavelet.ZeroIndex);
    }

    /// <summary>
    /// The wavelet at another interval in s, by sinc interpolation. A pulse that the new interval cannot hold is
    /// refused.
    /// </summary>
    public static Wavelet Resample(this Wavelet wavelet, double dt)
    {
        Guard.Positive(dt, "The sample interval", "s");
        if (wavelet.IsSampledAt(dt))
            return wavelet;

        double[] times = wavelet.Times();
        var axis = TimeAxis.Covering(times[0], times[^1], dt);
        double[] resampled = Array.ConvertAll(axis.ToArray(), time => wavelet.At(time, dt));

        static double Energy(double[] samples, double interval) => samples.Sum(sample => sample * sample) * interval;
        double kept = Energy(resampled, dt) / Energy(wavelet.Samples.ToArray(), wavelet.Dt);
        if (kept < LeastEnergyKept)
            throw new AvoException(
                $"The wavelet is sampled at {wavelet.Dt} s, and at {dt} s it would lose {100 * (1 - kept):F0} % of its "
                    + $"energy. Check the unit of its times."
            );
        return new(wavelet.Name, resampled, dt, (int)Math.Round(-axis.Start / dt));
    }

    /// <summary>
    /// The wavelet with every frequency advanced in phase by an angle φ in radians: cos ωt becomes cos(ωt + φ).
    /// </summary>
    /// <remarks>w cos φ − H[w] sin φ, where H is the Hilbert transform.</remarks>
    public static Wavelet Rotate(this Wavelet wavelet, double angle)
    {
        double[] samples = wavelet.Samples.ToArray();
        double[] rotated = new double[samples.Length];
        for (int i = 0; i < samples.Length; i++)
            rotated[i] = Math.Cos(angle) * samples[i] - Math.Sin(angle) * HilbertAt(samples, i);
        string name = Invariant($"{wavelet.Name}, rotated {double.RadiansToDegrees(angle):F0}°");
        return new(name, rotated, wavelet.Dt, wavelet.ZeroIndex);
    }

    /// <summary>The zero-phase wavelet of peak 1 and a length in s that has the traces' mean spectrum.</summary>
    /// <remarks>
    /// If the reflectivity is white, the wavelet's amplitude spectrum is the square root of the transform of the
    /// traces' autocorrelation.
    /// </remarks>
    public static Wavelet FromSpectrum(AngleGather gather, double length)
    {
        double stepsInHalf = Math.Round(length / gather.Time.Dt / 2);
        int half = (int)
            Guard.Within(stepsInHalf, 2, gather.Time.Count / 2, "The number of samples in half the wavelet");

        Complex[] power = Autocorrelation(gather, half);
        Fourier.Forward(power, FourierOptions.Matlab);
        Complex[] pulse = Array.ConvertAll(power, value => (Complex)Math.Sqrt(Math.Max(value.Real, 0)));
        Fourier.Inverse(pulse, FourierOptions.Matlab);

        // The inner half is kept as it is, and the outer half tapered to zero.
        double peak = Guard.Positive(pulse[0].Real, "The energy of the gather");
        double Sample(int lag) => pulse[lag].Real / peak * Hann(Math.Max(0, 2 * lag - half), half);
        double[] samples = [.. Enumerable.Range(-half, 2 * half + 1).Select(i => Sample(Math.Abs(i)))];
        return new("wavelet from the data", samples, gather.Time.Dt, half);
    }

    /// <summary>Whether the wavelet has this interval in s, but for rounding.</summary>
    internal static bool IsSampledAt(this Wavelet wavelet, double dt) =>
        Math.Abs(dt / wavelet.Dt - 1) < IntervalRounding;

    /// <summary>Its value at any time in s, without the frequencies that samples dt apart cannot hold.</summary>
    internal static double At(this Wavelet wavelet, double time, double dt)
    {
        double stretch = Math.Max(dt / wavelet.Dt, 1);
        double position = time / wavelet.Dt + wavelet.ZeroIndex;
        double reach = Interpolation.SincRadius * stretch;
        int first = Math.Max(0, (int)(position - reach));

        double sum = 0;
        for (int i = first; i < wavelet.Samples.Length && i < position + reach; i++)
            sum += wavelet.Samples[i] * Interpolation.Sinc((position - i) / stretch);
        return sum / stretch;
    }

    /// <summary>The wavelet without the ends that stay below a fraction of its peak.</summary>
    internal static Wavelet Trim(this Wavelet wavelet, double fraction)
    {
        double[] samples = wavelet.Samples.ToArray();
        double floor = fraction * Guard.Positive(samples.Max(Math.Abs), "The wavelet's peak");
        int first = Array.FindIndex(samples, sample => Math.Abs(sample) > floor);
        int last = Array.FindLastIndex(samples, sample => Math.Abs(sample) > floor);
        return new(wavelet.Name, samples.AsSpan(first..(last + 1)), wavelet.Dt, wavelet.ZeroIndex - first);
    }

    // The discrete Hilbert filter is 2/(πn) at odd lags n, and zero at even ones.
    private static double HilbertAt(double[] samples, int index)
    {
        double sum = 0;
        for (int j = 0; j < samples.Length; j++)
        {
            int lag = index - j;
            if (lag % 2 != 0)
                sum += samples[j] * 2 / (Math.PI * lag);
        }
        return sum;
    }

    // The traces' summed autocorrelation, tapered over the wavelet's length, and laid out and padded for an FFT.
    private static Complex[] Autocorrelation(AngleGather gather, int half)
    {
        double[][] traces = [.. gather.Traces.Select(trace => FadedAtEnds(trace, half))];
        int size = 8 * half;
        var correlation = new Complex[size];
        for (int lag = 0; lag < 2 * half; lag++)
        {
            double sum = traces.Sum(trace => Filtering.Dot(trace.AsSpan(lag), trace));
            correlation[lag] = Hann(lag, 2 * half) * sum;
            correlation[(size - lag) % size] = correlation[lag];
        }
        return correlation;
    }

    // A trace that stops abruptly would leak power to all frequencies.
    private static double[] FadedAtEnds(double[] trace, int fade)
    {
        double[] faded = new double[trace.Length];
        for (int i = 0; i < trace.Length; i++)
        {
            int toNearerEnd = Math.Min(i, trace.Length - 1 - i);
            if (double.IsFinite(trace[i]))
                faded[i] = trace[i] * Hann(Math.Max(0, fade - toNearerEnd), fade);
        }
        return faded;
    }

    // 1 at lag 0, falling to 0 just past the reach.
    private static double Hann(int lag, int reach) => 0.5 + 0.5 * Math.Cos(Math.PI * lag / (reach + 1));
}
