using System.Numerics;
using Avo.Core.Numerics;
using Avo.Core.Reflectivity;
using MathNet.Numerics.IntegralTransforms;

namespace Avo.Core.Signal;

/// <summary>
/// The seismogram of a stack at one slowness, in intercept time, kept clear of the FFT's wrap-around.
/// </summary>
/// <remarks>
/// While every wave travels, the response is causal, and a complex frequency damps what would wrap round. An evanescent
/// wave sends energy ahead of its time, which damping would inflate; then the window is doubled until the trace
/// settles.
/// </remarks>
internal sealed class PlaneWaveTrace
{
    /// <summary>A trace has settled when doubling the window changes it by less than this share of its peak.</summary>
    public const double Settled = 1e-3;

    // Samples for each of the wavelet's own, so that a cubic can read between them.
    private const int Oversampling = 4;

    // What wraps round is weakened by this factor.
    private const double DampingOverWindow = 1e4;

    // Frequencies are computed up to the last at which the wavelet has this share of its peak amplitude.
    private const double FaintestInBand = 1e-4;

    private const int MostDoublings = 5;

    // The peak against which a trace settles is at least that of so weak a coefficient.
    private const double WeakestCoefficient = 1e-6;

    private readonly Wavelet _pulse;
    private readonly double[] _pulseTimes;
    private readonly double _highestFrequency;

    public PlaneWaveTrace(Wavelet wavelet)
    {
        // Zeros at the ends let the interpolated pulse die away, so that its spectrum does.
        double[] zeros = new double[Interpolation.SincRadius];
        double[] padded = [.. zeros, .. wavelet.Samples, .. zeros];
        _pulse = new Wavelet(wavelet.Name, padded, wavelet.Dt, wavelet.ZeroIndex + zeros.Length).Resample(
            wavelet.Dt / Oversampling
        );
        _pulseTimes = _pulse.Times();

        int size = SizeFor(16 * _pulseTimes.Length);
        double[] amplitudes = [.. PulseSpectrum(Frequencies(size, 0), size).Take(size / 2).Select(Complex.Abs)];
        double peak = amplitudes.Max();
        if (peak == 0)
            throw new AvoException($"The wavelet {Quoted(wavelet.Name)} is zero throughout.");
        PeakFrequency = (Array.IndexOf(amplitudes, peak) + 0.5) / (size * Dt);
        _highestFrequency = (Array.FindLastIndex(amplitudes, a => a > FaintestInBand * peak) + 1) / (size * Dt);
    }

    /// <summary>The frequency in Hz at which the wavelet is strongest.</summary>
    public double PeakFrequency { get; }

    /// <summary>The time in s from the first of the wavelet, or its zero, to the last.</summary>
    public double Length => Math.Max(_pulseTimes[^1], 0) - Math.Min(_pulseTimes[0], 0);

    private double Dt => _pulse.Dt;

    /// <summary>
    /// The amplitudes at rising intercept times in s, and the share of their peak by which they may still be wrapped.
    /// </summary>
    public (double[] Values, double Wrapped) At(StackRequest request, double[] times)
    {
        double start = Math.Min(Math.Min(times[0], _pulseTimes[0]), 0) - 2 * Dt;
        int size = SizeFor(2 * (Math.Max(times[^1] - start, Length) / Dt + 4));
        if (IsCausal(request))
            return (Synthesize(request, times, start, size, Math.Log(DampingOverWindow) / (size * Dt)), 0);

        double[] values = Synthesize(request, times, start, size, damping: 0);
        double floor = WeakestCoefficient * _pulse.Samples.ToArray().Max(Math.Abs);
        double change = double.PositiveInfinity;
        for (int doublings = 1; doublings <= MostDoublings && change > Settled; doublings++)
        {
            double[] longer = Synthesize(request, times, start, SizeFor((double)size * (1 << doublings)), damping: 0);
            change = longer.Zip(values, (a, b) => Math.Abs(a - b)).Max() / Math.Max(longer.Max(Math.Abs), floor);
            values = longer;
        }
        return (values, change);
    }

    private static int SizeFor(double samples)
    {
        Guard.Within(
            samples,
            1,
            4.0 * TimeAxis.MaxSamples,
            "The number of samples in the window of a layered response"
        );
        return (int)BitOperations.RoundUpToPowerOf2((uint)samples);
    }

    // Loss makes a bed faster at high frequencies, so it may be evanescent there alone.
    private bool IsCausal(StackRequest request)
    {
        double ratio = Math.Max(_highestFrequency / request.Stack.ReferenceFrequency, 1);
        double Fastest(StackLayer layer) => layer.Rock.Vp * Math.Pow(ratio, 1 / (Math.PI * layer.Qp));
        return request.Stack.Layers.Take(request.Deepest + 1).All(layer => request.Slowness * Fastest(layer) < 1);
    }

    // The frequencies lie halfway between those of the FFT, which leaves out zero, where Q and fluids are singular.
    private FrequencyAxis Frequencies(int size, double damping)
    {
        double step = 1 / (size * Dt);
        return new(step / 2, step, Math.Clamp((int)Math.Ceiling(_highestFrequency / step), 1, size / 2), damping);
    }

    /// <summary>Σ w(t) exp(iωt) at each frequency, with t counted from the wavelet's first sample.</summary>
    private Complex[] PulseSpectrum(FrequencyAxis axis, int size)
    {
        var spectrum = new Complex[size];
        for (int i = 0; i < _pulseTimes.Length; i++)
            spectrum[i] = _pulse.Samples[i] * Delay(axis.Omega(0), i * Dt);
        Fourier.Inverse(spectrum, FourierOptions.NoScaling);
        return spectrum;
    }

    private double[] Synthesize(StackRequest request, double[] times, double start, int size, double damping)
    {
        var axis = Frequencies(size, damping);
        var response = request.Stack.Run(request, axis, Lanes.Width);
        var series = PulseSpectrum(axis, size);
        for (int bin = 0; bin < axis.Count; bin++)
            series[bin] *= response[bin] * Delay(axis.Omega(bin), _pulseTimes[0] - start);
        series.AsSpan(axis.Count).Clear();
        Fourier.Forward(series, FourierOptions.NoScaling);

        // The negative frequencies double the real part.
        double[] trace = new double[(int)((times[^1] - start) / Dt) + 4];
        for (int i = 0; i < trace.Length; i++)
            trace[i] = 2 * (series[i] * Delay(axis.Omega(0), -i * Dt)).Real / size;
        return Array.ConvertAll(times, time => Cubic(trace, (time - start) / Dt));
    }

    private static Complex Delay(Complex omega, double time) => Complex.Exp(Complex.ImaginaryOne * omega * time);

    // Lagrange's cubic through the four samples around a position.
    private static double Cubic(double[] samples, double position)
    {
        int i = (int)position;
        double x = position - i;
        double outer = x * (x - 1) / 6 * ((x + 1) * samples[i + 2] - (x - 2) * samples[i - 1]);
        double inner = (x + 1) * (x - 2) / 2 * ((x - 1) * samples[i] - x * samples[i + 1]);
        return outer + inner;
    }
}
