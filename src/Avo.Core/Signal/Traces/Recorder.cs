using System.Numerics.Tensors;
using Avo.Core.Numerics;
using MathNet.Numerics.Statistics;

namespace Avo.Core.Signal;

/// <summary>A recording made ready: it adds pulses of any time and phase to traces, and noise.</summary>
internal sealed class Recorder
{
    // The pulse is tabled at this many delays within one sample, and interpolated linearly between them.
    private const int Delays = 64;

    // By default a trace goes on for this many s after its last pulse has ended.
    private const double QuietEnd = 0.1;

    // Keeps the last sample of a length that is a whole number of steps but for rounding.
    private const double RoundingInSamples = 1e-6;

    // An event weaker than this is absent but for rounding, and must not set the noise.
    private const double LeastEventSize = 1e-12;

    private readonly float[][] _inPhase;
    private readonly float[][] _quadrature;
    private readonly float[] _noiseFilter;
    private readonly int _lead;
    private readonly double _gain;

    /// <summary>Takes what the recording leaves open from some arrivals, each with the number of its event.</summary>
    public Recorder(Recording recording, Lazy<(int Event, double Time, double Size)[]> examples)
    {
        Time = Axis(recording, examples);
        _gain = Guard.Positive(recording.Gain, "The gain", "m");
        NoiseRms = NoiseLevel(recording, examples);

        var pulse = Padded(recording.Wavelet);
        _lead = (int)Math.Ceiling(-pulse.Times()[0] / Time.Dt);
        _inPhase = AtEachDelay(pulse);
        _quadrature = AtEachDelay(pulse.Rotate(-Math.PI / 2));
        _noiseFilter = NoiseFilter(recording.NoiseBand ?? recording.Wavelet);
    }

    public TimeAxis Time { get; }

    public double NoiseRms { get; }

    /// <summary>Adds the pulse of an arrival at a time in s, whose amplitude is that of a unit source.</summary>
    public void Add(Span<float> trace, double time, Complex amplitude)
    {
        double position = (time - Time.Start) / Time.Dt;
        if (!(Math.Abs(position) < 2 * TimeAxis.MaxSamples))
            return;
        AddPulse(trace, _inPhase, position, _gain * amplitude.Real);
        AddPulse(trace, _quadrature, position, _gain * amplitude.Imaginary);
    }

    /// <summary>Adds Gaussian noise in the recording's band.</summary>
    public void AddNoise(Span<float> trace, RandomSource random)
    {
        if (NoiseRms == 0)
            return;
        double[] draws = new double[trace.Length + _noiseFilter.Length];
        MathNet.Numerics.Distributions.Normal.Samples(random, draws, 0, 1);
        float[] white = Array.ConvertAll(draws, draw => (float)draw);
        for (int tap = 0; tap < _noiseFilter.Length; tap++)
            TensorPrimitives.MultiplyAdd(white.AsSpan(tap, trace.Length), _noiseFilter[tap], trace, trace);
    }

    private static TimeAxis Axis(Recording recording, Lazy<(int Event, double Time, double Size)[]> examples)
    {
        double pulseEnd = recording.Wavelet.Resample(recording.Dt).Times()[^1];
        double LastArrival() => examples.Value.Select(arrival => arrival.Time).DefaultIfEmpty(recording.Delay).Max();
        double end = recording.Length ?? LastArrival() + pulseEnd + QuietEnd;

        Guard.Finite(recording.Delay, "The delay");
        double count = Math.Floor((end - recording.Delay) / recording.Dt + RoundingInSamples) + 1;
        Guard.Within(count, 2, TimeAxis.MaxSamples, "The number of samples in a trace");
        return new(recording.Delay, recording.Dt, (int)count);
    }

    private static double NoiseLevel(Recording recording, Lazy<(int Event, double Time, double Size)[]> examples)
    {
        if (recording.SignalToNoise is not { } ratio)
            return Guard.NotNegative(recording.Noise, "The rms of the noise");

        Guard.Positive(ratio, "The signal-to-noise ratio");
        var events = examples.Value.GroupBy(arrival => arrival.Event, arrival => arrival.Size);
        double weakest = events.Select(Statistics.Median).Where(size => size > LeastEventSize).DefaultIfEmpty().Min();
        double peak = recording.Wavelet.Samples.ToArray().Max(Math.Abs);
        return recording.Gain * peak / ratio * weakest;
    }

    // The quadrature has longer tails than the pulse, so both get room.
    private static Wavelet Padded(Wavelet wavelet)
    {
        double[] room = new double[wavelet.Samples.Length / 2];
        return new(wavelet.Name, [.. room, .. wavelet.Samples, .. room], wavelet.Dt, wavelet.ZeroIndex + room.Length);
    }

    // The pulse on the recording's samples, as [delay][sample].
    private float[][] AtEachDelay(Wavelet pulse)
    {
        int length = _lead + (int)Math.Ceiling(pulse.Times()[^1] / Time.Dt) + 2;
        float[][] table = new float[Delays + 1][];
        for (int delay = 0; delay <= Delays; delay++)
        {
            table[delay] = new float[length];
            for (int i = 0; i < length; i++)
                table[delay][i] = (float)pulse.At((i - _lead - (double)delay / Delays) * Time.Dt, Time.Dt);
        }
        return table;
    }

    // Scaled so that white noise of sd 1 comes out with the recording's rms.
    private float[] NoiseFilter(Wavelet band)
    {
        double[] taps = band.Resample(Time.Dt).Samples.ToArray();
        double norm = TensorPrimitives.Norm<double>(taps);
        return Array.ConvertAll(taps, tap => (float)(tap * NoiseRms / norm));
    }

    private void AddPulse(Span<float> trace, float[][] table, double position, double size)
    {
        double whole = Math.Floor(position);
        int first = (int)whole - _lead;
        int from = Math.Max(0, -first);
        int to = Math.Min(table[0].Length, trace.Length - first);
        if (size == 0 || from >= to)
            return;

        double delay = (position - whole) * Delays;
        int earlier = Math.Min((int)delay, Delays - 1);
        float earlierWeight = (float)(size * (earlier + 1 - delay));
        float laterWeight = (float)(size * (delay - earlier));
        var target = trace[(first + from)..(first + to)];
        TensorPrimitives.MultiplyAdd(table[earlier].AsSpan(from..to), earlierWeight, target, target);
        TensorPrimitives.MultiplyAdd(table[earlier + 1].AsSpan(from..to), laterWeight, target, target);
    }
}
