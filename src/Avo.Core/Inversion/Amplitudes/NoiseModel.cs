using System.Numerics.Tensors;
using Avo.Core.Numerics;
using Avo.Core.Reflectivity;
using Avo.Core.Signal;

namespace Avo.Core.Inversion;

/// <summary>Gaussian noise, independent between picks, or between the traces of a gather.</summary>
public sealed class NoiseModel : IPrintable
{
    private readonly string _description;
    private readonly Func<Amplitudes, Wave, double> _sd;

    /// <summary>Noise whose sd is any function of the clean picks and the wave.</summary>
    public NoiseModel(string description, Func<Amplitudes, Wave, double> sd)
    {
        _description = description;
        _sd = sd;
    }

    /// <summary>Noise whose sd is a fraction of each wave's rms amplitude.</summary>
    public static NoiseModel Relative(double fraction)
    {
        Guard.NotNegative(fraction, "The noise fraction");
        return new(Invariant($"{100 * fraction} % noise"), (data, wave) => fraction * data.Rms(wave));
    }

    /// <summary>Noise with one sd for all picks, on the scale of a reflection coefficient.</summary>
    public static NoiseModel Absolute(double sd)
    {
        Guard.NotNegative(sd, "The noise sd");
        return new(Invariant($"noise of sd {sd}"), (_, _) => sd);
    }

    /// <summary>The picks with noise added. Each then knows its sd, which includes any that it had.</summary>
    public Amplitudes AddTo(Amplitudes data, RandomSource random)
    {
        var sds = data.Waves.ToDictionary(wave => wave, wave => SdOf(data, wave));

        Pick WithNoise(Pick pick)
        {
            double sd = sds[pick.Wave];
            if (sd == 0)
                return pick;
            return pick with { Value = pick.Value + sd * random.NextGaussian(), Sd = double.Hypot(pick.Sd ?? 0, sd) };
        }
        return data.With(data.Picks.Select(WithNoise));
    }

    /// <summary>
    /// The gather with noise added to every sample: white, or with the spectrum of a wavelet. The sd is that which the
    /// gather's samples would get as picks.
    /// </summary>
    public AngleGather AddTo(AngleGather gather, RandomSource random, Wavelet? band = null)
    {
        double sd = SdOf(AsPicks(gather), gather.Wave);

        // A filter of unit energy keeps the sd of white noise.
        double[] filter = band?.Resample(gather.Time.Dt).Samples.ToArray() ?? [1];
        double scale = sd / Guard.Positive(TensorPrimitives.Norm<double>(filter), "The energy of the wavelet");

        double[] WithNoise(double[] trace)
        {
            double[] white =
            [
                .. Enumerable.Range(0, trace.Length + filter.Length - 1).Select(_ => random.NextGaussian()),
            ];
            return [.. trace.Select((value, i) => value + scale * Filtering.Dot(filter, white.AsSpan(i)))];
        }
        return new(gather.Wave, gather.Angles, gather.Time, [.. gather.Traces.Select(WithNoise)]);
    }

    /// <inheritdoc/>
    public override string ToString() => _description;

    /// <summary>The sd of the noise that one wave of these picks would be given.</summary>
    internal double SdOf(Amplitudes data, Wave wave) => Guard.NotNegative(_sd(data, wave), "The noise sd");

    private static Amplitudes AsPicks(AngleGather gather)
    {
        IEnumerable<Pick> PicksOf(double[] trace, int index) =>
            trace.Where(double.IsFinite).Select(value => new Pick(gather.Wave, gather.Angles[index], value));
        return new(gather.Traces.SelectMany(PicksOf));
    }
}
