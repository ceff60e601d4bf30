using Avo.Core.Numerics;
using Avo.Core.Reflectivity;

namespace Avo.Core.Inversion;

/// <summary>Independent Gaussian noise for picks.</summary>
public sealed class NoiseModel : IPrintable
{
    private readonly string _description;
    private readonly Func<Amplitudes, Wave, double> _sd;

    /// <summary>Noise whose sd is any function of the clean picks and the wave.</summary>
    public NoiseModel(string description, Func<Amplitudes, Wave, double> sd) => (_description, _sd) = (description, sd);

    /// <summary>An sd that is a fraction of each wave's rms amplitude.</summary>
    public static NoiseModel Relative(double fraction) =>
        new(Invariant($"{100 * Guard.NotNegative(fraction, "The noise fraction")} % noise"), (data, wave) =>
            fraction * data.Rms(wave)
        );

    /// <summary>One sd for all picks.</summary>
    public static NoiseModel Absolute(double sd) =>
        new(Invariant($"noise of sd {Guard.NotNegative(sd, "The noise sd")}"), (_, _) => sd);

    /// <summary>The picks with noise added. Each then knows its sd.</summary>
    public Amplitudes AddTo(Amplitudes data, RandomSource random)
    {
        var sds = data.Waves.ToDictionary(wave => wave, wave => Guard.NotNegative(_sd(data, wave), "The noise sd"));
        return data.With(
            data.Picks.Select(pick =>
                sds[pick.Wave] is var sd and > 0
                    ? pick with
                    {
                        Value = pick.Value + sd * random.NextGaussian(),
                        Sd = double.Hypot(pick.Sd ?? 0, sd),
                    }
                    : pick
            )
        );
    }

    /// <inheritdoc/>
    public override string ToString() => _description;
}
