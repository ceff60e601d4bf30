using Avo.Core.Numerics;
using Avo.Core.Reflectivity;

namespace Avo.Core.Inversion;

/// <summary>Independent Gaussian noise for picks.</summary>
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
        var sds = data.Waves.ToDictionary(wave => wave, wave => Guard.NotNegative(_sd(data, wave), "The noise sd"));

        Pick WithNoise(Pick pick)
        {
            double sd = sds[pick.Wave];
            if (sd == 0)
                return pick;
            return pick with { Value = pick.Value + sd * random.NextGaussian(), Sd = double.Hypot(pick.Sd ?? 0, sd) };
        }
        return data.With(data.Picks.Select(WithNoise));
    }

    /// <inheritdoc/>
    public override string ToString() => _description;
}
