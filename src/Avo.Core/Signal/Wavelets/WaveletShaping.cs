using Avo.Core.Numerics;
using MathNet.Numerics.IntegralTransforms;

namespace Avo.Core.Signal;

/// <summary>Wavelets made from other wavelets, or from data.</summary>
public static class WaveletShaping
{
    /// <summary>The wavelet times a factor.</summary>
    public static Wavelet Scale(this Wavelet wavelet, double factor) =>
        new(
            wavelet.Name,
            Array.ConvertAll(wavelet.Samples.ToArray(), sample => factor * sample),
            wavelet.Dt,
            wavelet.ZeroIndex
        );

    /// <summary>The same pulse at another interval in s, by sinc interpolation. A pulse that the new interval cannot hold is refused.</summary>
    public static Wavelet Resample(this Wavelet wavelet, double dt)
    {
        if (Math.Abs(Guard.Positive(dt, "The sample interval", "s") / wavelet.Dt - 1) < 1e-9)
            return wavelet;
        double[] times = wavelet.Times(),
            samples = wavelet.Samples.ToArray();
        var axis = TimeAxis.Covering(times[0], times[^1], dt);
        double[] values = Array.ConvertAll(axis.ToArray(), t => wavelet.At(t, dt));
        double kept = values.Sum(v => v * v) * dt / (samples.Sum(v => v * v) * wavelet.Dt);
        return !(kept < 0.8)
            ? new(wavelet.Name, values, dt, (int)Math.Round(-axis.Start / dt))
            : throw new AvoException(
                $"The wavelet is sampled at {wavelet.Dt} s, and at {dt} s it would lose {100 * (1 - kept):F0} % of its energy. Check the unit of its times."
            );
    }

    /// <summary>The wavelet with every frequency advanced in phase by an angle in radians: cos ωt becomes cos(ωt + angle).</summary>
    public static Wavelet Rotate(this Wavelet wavelet, double angle)
    {
        double[] samples = wavelet.Samples.ToArray();
        double Quadrature(int i) =>
            samples.Select((sample, j) => (i - j) % 2 == 0 ? 0 : sample * 2 / (Math.PI * (i - j))).Sum();
        return new(
            Invariant($"{wavelet.Name}, rotated {double.RadiansToDegrees(angle):F0}°"),
            [.. samples.Select((sample, i) => Math.Cos(angle) * sample - Math.Sin(angle) * Quadrature(i))],
            wavelet.Dt,
            wavelet.ZeroIndex
        );
    }

    /// <summary>The zero-phase wavelet of peak 1 and a length in s that has the traces' mean spectrum. It takes the reflectivity to be white.</summary>
    public static Wavelet FromSpectrum(AngleGather gather, double length)
    {
        int half =
                (int)
                    Guard.Within(
                        Math.Round(length / gather.Time.Dt / 2),
                        2,
                        gather.Time.Count / 2,
                        "The number of samples in half the wavelet"
                    ),
            size = 8 * half;
        var spectrum = new Complex[size];
        double Taper(int lag, int reach) => 0.5 + 0.5 * Math.Cos(Math.PI * lag / (reach + 1));
        // A trace that stops abruptly would leak power to all frequencies.
        double Faded(double value, int i) =>
            double.IsFinite(value)
                ? value * Taper(Math.Max(0, half - Math.Min(i, gather.Time.Count - 1 - i)), half)
                : 0;
        var traces = gather.Traces.Select(trace => trace.Select(Faded).ToArray()).ToArray();
        for (int lag = 0; lag < 2 * half; lag++)
            spectrum[lag] = spectrum[(size - lag) % size] =
                Taper(lag, 2 * half) * traces.Sum(trace => Filtering.Dot(trace.AsSpan(lag), trace));
        Fourier.Forward(spectrum, FourierOptions.Matlab);
        spectrum = Array.ConvertAll(spectrum, power => (Complex)Math.Sqrt(Math.Max(power.Real, 0)));
        Fourier.Inverse(spectrum, FourierOptions.Matlab);
        double peak = Guard.Positive(spectrum[0].Real, "The energy of the gather");
        return new(
            "wavelet from the data",
            [
                .. Enumerable
                    .Range(-half, 2 * half + 1)
                    .Select(i => spectrum[Math.Abs(i)].Real / peak * Taper(Math.Max(0, 2 * Math.Abs(i) - half), half)),
            ],
            gather.Time.Dt,
            half
        );
    }

    /// <summary>Its value at any time in s, without the frequencies that samples dt apart cannot hold.</summary>
    internal static double At(this Wavelet wavelet, double time, double dt)
    {
        double wider = Math.Max(dt / wavelet.Dt, 1),
            position = time / wavelet.Dt + wavelet.ZeroIndex,
            sum = 0;
        for (
            int i = Math.Max(0, (int)(position - Interpolation.SincRadius * wider));
            i < wavelet.Samples.Length && i < position + Interpolation.SincRadius * wider;
            i++
        )
            sum += wavelet.Samples[i] * Interpolation.Sinc((position - i) / wider);
        return sum / wider;
    }

    /// <summary>The wavelet without the ends that stay below a fraction of its peak.</summary>
    internal static Wavelet Trim(this Wavelet wavelet, double fraction)
    {
        double[] samples = wavelet.Samples.ToArray();
        double floor = fraction * Guard.Positive(samples.Max(Math.Abs), "The wavelet's peak");
        int first = Array.FindIndex(samples, sample => Math.Abs(sample) > floor),
            last = Array.FindLastIndex(samples, sample => Math.Abs(sample) > floor);
        return new(wavelet.Name, samples.AsSpan(first..(last + 1)), wavelet.Dt, wavelet.ZeroIndex - first);
    }
}
