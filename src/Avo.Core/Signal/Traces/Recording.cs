using System.Numerics.Tensors;
using Avo.Core.Numerics;

namespace Avo.Core.Signal;

/// <summary>How arrivals become traces.</summary>
/// <param name="Wavelet">The source pulse.</param>
public sealed record Recording(Wavelet Wavelet)
{
    /// <summary>The sample interval in s.</summary>
    public double Dt { get; init; } = 0.004;

    /// <summary>The time of the first sample in s.</summary>
    public double Delay { get; init; }

    /// <summary>The time of the last sample in s; by default, just after the last arrival.</summary>
    public double? Length { get; init; }

    /// <summary>The distance in m at which the direct wave has the wavelet's amplitude.</summary>
    public double Gain { get; init; } = 1000;

    /// <summary>The rms of Gaussian noise, independent between traces.</summary>
    public double Noise { get; init; }

    /// <summary>In its place: the median peak of the weakest event over the rms of the noise.</summary>
    public double? SignalToNoise { get; init; }

    /// <summary>The pulse whose spectrum the noise has; by default the source's.</summary>
    public Wavelet? NoiseBand { get; init; }
}

/// <summary>A recording made ready: it adds pulses of any time and phase to traces, and noise.</summary>
internal sealed class Recorder
{
    private const int Phases = 64;
    private readonly float[][] _inPhase,
        _quadrature;
    private readonly float[] _noiseFilter;
    private readonly int _lead;
    private readonly double _gain;

    /// <summary>Takes what the recording leaves open from some arrivals, each with the number of its event.</summary>
    public Recorder(Recording recording, Lazy<(int Event, double Time, double Size)[]> examples)
    {
        var (wavelet, dt) = (recording.Wavelet, recording.Dt);
        double[] times = wavelet.Resample(dt).Times();
        double end = recording.Length
            ?? examples.Value.Select(arrival => arrival.Time).DefaultIfEmpty(recording.Delay).Max() + times[^1] + 0.1;
        Time = new(
            Guard.Finite(recording.Delay, "The delay"),
            dt,
            (int)
                Guard.Within(
                    Math.Floor((end - recording.Delay) / dt + 1e-6) + 1,
                    2,
                    TimeAxis.MaxSamples,
                    "The number of samples in a trace"
                )
        );
        _gain = Guard.Positive(recording.Gain, "The gain", "m");
        NoiseRms = recording.SignalToNoise is { } ratio
            ? _gain
                * wavelet.Samples.ToArray().Max(Math.Abs)
                / Guard.Positive(ratio, "The signal-to-noise ratio")
                * examples
                    .Value.GroupBy(arrival => arrival.Event, arrival => arrival.Size)
                    .Select(MathNet.Numerics.Statistics.Statistics.Median)
                    .Where(size => size > 1e-12)
                    .DefaultIfEmpty()
                    .Min()
            : Guard.NotNegative(recording.Noise, "The rms of the noise");

        // The quadrature has longer tails than the pulse, so both get room.
        int room = wavelet.Samples.Length / 2;
        var padded = new Wavelet(
            wavelet.Name,
            [.. new double[room], .. wavelet.Samples, .. new double[room]],
            wavelet.Dt,
            wavelet.ZeroIndex + room
        );
        double[] span = padded.Times();
        _lead = (int)Math.Ceiling(-span[0] / dt);
        float[][] Table(Wavelet pulse) =>
            [
                .. Enumerable
                    .Range(0, Phases + 1)
                    .Select(phase =>
                        Enumerable
                            .Range(-_lead, _lead + (int)Math.Ceiling(span[^1] / dt) + 2)
                            .Select(i => (float)pulse.At((i - (double)phase / Phases) * dt, dt))
                            .ToArray()
                    ),
            ];
        (_inPhase, _quadrature) = (Table(padded), Table(padded.Rotate(-Math.PI / 2)));

        double[] band = (recording.NoiseBand ?? wavelet).Resample(dt).Samples.ToArray();
        double norm = TensorPrimitives.Norm<double>(band);
        _noiseFilter = Array.ConvertAll(band, tap => (float)(tap * NoiseRms / norm));
    }

    public TimeAxis Time { get; }

    public double NoiseRms { get; }

    /// <summary>Adds the pulse of an arrival at a time in s, whose amplitude is that of a unit source.</summary>
    public void Add(Span<float> trace, double time, Complex amplitude)
    {
        double position = (time - Time.Start) / Time.Dt,
            whole = Math.Floor(position),
            fine = (position - whole) * Phases;
        if (!(Math.Abs(position) < 2 * TimeAxis.MaxSamples))
            return;
        int first = (int)whole - _lead,
            phase = Math.Min((int)fine, Phases - 1),
            from = Math.Max(0, -first),
            to = Math.Min(_inPhase[0].Length, trace.Length - first);
        if (from >= to)
            return;
        var target = trace[(first + from)..(first + to)];
        foreach (
            var (table, size) in (ReadOnlySpan<(float[][], double)>)
                [(_inPhase, _gain * amplitude.Real), (_quadrature, _gain * amplitude.Imaginary)]
        )
        {
            if (size == 0)
                continue;
            TensorPrimitives.MultiplyAdd(
                table[phase].AsSpan(from..to),
                (float)(size * (phase + 1 - fine)),
                target,
                target
            );
            TensorPrimitives.MultiplyAdd(
                table[phase + 1].AsSpan(from..to),
                (float)(size * (fine - phase)),
                target,
                target
            );
        }
    }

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
}
