using System.Collections.Concurrent;
using Avo.Core.Reflectivity;
using Avo.Core.Signal;

namespace Avo.Core.Inversion;

/// <summary>The times, background and wavelets of an inversion, at the sample interval of its data.</summary>
internal sealed class GatherSetup
{
    // The ends of a wavelet below this fraction of its peak are dropped: its length sets the width of the equations.
    private const double NegligibleWaveletTail = 1e-4;

    // Sample intervals that agree to this fraction are the same, so no resampling is reported.
    private const double IntervalTolerance = 1e-6;

    private readonly Func<Wave, double, Wavelet> _givenWavelet;
    private readonly ConcurrentDictionary<(Wave Wave, double Angle), Wavelet> _wavelets = new();

    // Angles that were given one wavelet keep one, since the operator saves work on a wavelet that it has just seen.
    private readonly ConcurrentDictionary<Wavelet, Wavelet> _resampled = new();

    /// <summary>The setup for data that are sampled like a first gather. What it assumes goes into the notes.</summary>
    public GatherSetup(GatherInversion settings, AngleGather first, List<string> notes)
    {
        _givenWavelet = settings.Wavelet;
        DataTime = GatherWindow.Overlap(first.Time, settings.Background.Time, notes);

        var wavelet = WaveletOf(first.Wave, first.Angles[0]);
        Padding = Math.Min(wavelet.Samples.Length / 2, DataTime.Count);
        ModelTime = new(DataTime[-Padding], DataTime.Dt, DataTime.Count + 2 * Padding);
        Background = ModelOf(settings.Background, ModelTime);

        double givenInterval = settings.Wavelet(first.Wave, first.Angles[0]).Dt;
        if (Math.Abs(givenInterval / DataTime.Dt - 1) > IntervalTolerance)
            notes.Add(Invariant($"The wavelet was resampled to the gather's {1000 * DataTime.Dt} ms."));
    }

    /// <summary>The window of the data that is inverted.</summary>
    public TimeAxis DataTime { get; }

    /// <summary>The model's extra samples at each end: reflections just outside the window reach into it.</summary>
    public int Padding { get; }

    /// <summary>The window with its padding.</summary>
    public TimeAxis ModelTime { get; }

    /// <summary>(ln vp, ln vs, ln ρ) of the background at each time of the model in turn.</summary>
    public double[] Background { get; }

    /// <summary>The wavelet for a wave and an angle in radians. Safe on any thread.</summary>
    public Wavelet WaveletOf(Wave wave, double angle) =>
        _wavelets.GetOrAdd((wave, angle), key => Resampled(_givenWavelet(key.Wave, key.Angle)));

    private static double[] ModelOf(TimeLog log, TimeAxis time)
    {
        double[][] logarithms = log.At(time).Logarithms();
        double[] model = new double[3 * time.Count];
        for (int i = 0; i < time.Count; i++)
        {
            for (int p = 0; p < 3; p++)
                model[3 * i + p] = logarithms[p][i];
        }
        return model;
    }

    private Wavelet Resampled(Wavelet given) =>
        _resampled.GetOrAdd(given, wavelet => wavelet.Resample(DataTime.Dt).Trim(NegligibleWaveletTail));
}
