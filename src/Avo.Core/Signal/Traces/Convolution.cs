using System.Numerics;
using Avo.Core.Numerics;
using MathNet.Numerics.IntegralTransforms;

namespace Avo.Core.Signal;

/// <summary>Convolves a wavelet with reflectors at fixed times, for any complex coefficients, by FFT.</summary>
internal sealed class Convolution
{
    private const int Taps = 2 * Interpolation.SincRadius;

    private readonly int _count;
    private readonly Complex[] _spectrum;
    private readonly List<Spike> _spikes = [];

    /// <summary>For reflectors at times in s, and traces on an axis that has the wavelet's interval.</summary>
    public Convolution(Wavelet wavelet, IReadOnlyList<double> times, TimeAxis axis)
    {
        // The margin takes in reflectors just outside the gather, and keeps the FFT's wrap-around away from it.
        int margin = wavelet.Samples.Length + Math.Abs(wavelet.ZeroIndex) + Taps;
        _count = axis.Count;
        _spectrum = Spectrum(wavelet, (int)BitOperations.RoundUpToPowerOf2((uint)(axis.Count + 4 * margin)));

        for (int reflector = 0; reflector < times.Count; reflector++)
        {
            double position = (times[reflector] - axis.Start) / axis.Dt;
            if (position > -margin && position < axis.Count + margin)
                _spikes.Add(Spike.At(reflector, position));
        }
    }

    /// <summary>The trace for one coefficient at each reflector.</summary>
    public double[] Trace(Complex[] coefficients)
    {
        int size = _spectrum.Length;
        var series = new Complex[size];
        foreach (var spike in _spikes)
        {
            // Coefficients go with exp(−iωt) and the FFT's positive frequencies with exp(+iωt), hence the conjugate.
            var coefficient = Complex.Conjugate(coefficients[spike.Reflector]);
            for (int tap = 0; tap < Taps; tap++)
                series[(spike.FirstSample + tap + size) % size] += spike.Weights[tap] * coefficient;
        }

        Fourier.Forward(series, FourierOptions.Matlab);
        for (int bin = 0; bin < size; bin++)
            series[bin] *= _spectrum[bin] * AnalyticWeight(bin, size);
        Fourier.Inverse(series, FourierOptions.Matlab);
        return [.. series.Take(_count).Select(value => value.Real)];
    }

    private static Complex[] Spectrum(Wavelet wavelet, int size)
    {
        var spectrum = new Complex[size];
        for (int i = 0; i < wavelet.Samples.Length; i++)
            spectrum[(i - wavelet.ZeroIndex + size) % size] = wavelet.Samples[i];
        Fourier.Forward(spectrum, FourierOptions.Matlab);
        return spectrum;
    }

    // The analytic signal has positive frequencies only, so a complex factor on it rotates the phase of its real part.
    private static int AnalyticWeight(int bin, int size)
    {
        if (bin == 0 || bin == size / 2)
            return 1;
        return bin < size / 2 ? 2 : 0;
    }

    // A reflector between samples, spread over its neighbours by a windowed sinc.
    private readonly record struct Spike(int Reflector, int FirstSample, double[] Weights)
    {
        public static Spike At(int reflector, double position)
        {
            int first = (int)Math.Floor(position) - Taps / 2 + 1;
            double[] weights = [.. Enumerable.Range(first, Taps).Select(i => Interpolation.Sinc(i - position))];
            return new(reflector, first, weights);
        }
    }
}
