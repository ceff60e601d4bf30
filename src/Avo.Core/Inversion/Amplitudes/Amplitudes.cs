using Avo.Core.Elasticity;
using Avo.Core.Numerics;
using Avo.Core.Reflectivity;

namespace Avo.Core.Inversion;

/// <summary>One measured or modelled amplitude, on the scale of a reflection coefficient.</summary>
/// <param name="Wave">Which coefficient it is.</param>
/// <param name="Angle">The angle of incidence in radians.</param>
/// <param name="Value">The amplitude.</param>
public readonly record struct Pick(Wave Wave, double Angle, double Value)
{
    /// <summary>The standard deviation of its noise, if known.</summary>
    public double? Sd { get; init; }

    /// <summary>The azimuth in radians, from x1 towards x2.</summary>
    public double Azimuth { get; init; }
}

/// <summary>The amplitudes of one interface: the data of an inversion.</summary>
public sealed class Amplitudes : IPrintable
{
    /// <summary>Checks the picks. k is the mean vs over the mean vp of the two rocks, if known.</summary>
    public Amplitudes(IEnumerable<Pick> picks, double? k = null)
    {
        (Picks, K) = ([.. picks], k);
        for (int i = 0; i < Picks.Count; i++)
        {
            var pick = Picks[i];
            Guard.IncidenceAngles([pick.Angle]);
            if (!double.IsFinite(pick.Value + pick.Azimuth))
                throw new AvoException(
                    $"Pick {i + 1} ({pick.Wave.Symbol()} at {double.RadiansToDegrees(pick.Angle):G4}°) holds {pick.Value + pick.Azimuth}, not a number. Leave out picks that have no value."
                );
            if (pick.Sd is { } sd && !(sd > 0 && double.IsFinite(sd)))
                throw new AvoException($"Pick {i + 1} has an sd of {sd}; it must be above zero.");
        }
    }

    /// <summary>The picks, in the order given.</summary>
    public IReadOnlyList<Pick> Picks { get; }

    /// <summary>k = (vs1 + vs2)/(vp1 + vp2), if known.</summary>
    public double? K { get; }

    /// <summary>What was assumed in reading them.</summary>
    public IReadOnlyList<string> Notes { get; init; } = [];

    /// <summary>The waves that occur.</summary>
    public IReadOnlyList<Wave> Waves => field ??= [.. Picks.Select(pick => pick.Wave).Distinct()];

    /// <summary>
    /// Noise-free picks of each wave at each angle in radians. Past a critical angle a pick is the real part:
    /// what a zero-phase wavelet shows at the time of the reflection.
    /// </summary>
    public static Amplitudes Of(
        Method method,
        IEnumerable<Wave> waves,
        IsotropicRock upper,
        IsotropicRock lower,
        double[] angles
    ) =>
        new(
            waves.SelectMany(wave =>
                angles.Zip(Coefficients.Curve(method, wave, upper, lower, angles), (angle, value) =>
                    new Pick(wave, angle, value.Real)
                )
            ),
            Contrasts.Of(upper, lower).K
        );

    /// <summary>The same between media of any symmetry, at each angle along each azimuth in radians.</summary>
    public static Amplitudes Of(
        Method method,
        IEnumerable<Wave> waves,
        Medium upper,
        Medium lower,
        double[] angles,
        double[] azimuths
    ) =>
        new(
            from wave in waves
            from azimuth in azimuths
            from point in angles.Zip(
                AnisotropicCoefficients.Curve(
                    method,
                    wave,
                    upper,
                    lower,
                    angles,
                    Array.ConvertAll(angles, _ => azimuth)
                )
            )
            select new Pick(wave, point.First, point.Second.Real) { Azimuth = azimuth },
            AnisotropicCoefficients.ContrastsOf(upper, lower).K
        );

    /// <summary>Other picks of the same interface.</summary>
    public Amplitudes With(IEnumerable<Pick> picks) => new(picks, K) { Notes = Notes };

    /// <summary>The root mean square of one wave's picks.</summary>
    public double Rms(Wave wave) =>
        Math.Sqrt(
            Picks.Where(pick => pick.Wave == wave).Select(pick => pick.Value * pick.Value).DefaultIfEmpty().Average()
        );

    /// <inheritdoc/>
    public override string ToString() =>
        WithNotes(
            Picks.Count == 0
                ? "no picks"
                : string.Join(
                    "; ",
                    Picks
                        .GroupBy(pick => pick.Wave)
                        .Select(picks =>
                            Invariant(
                                $"{Counted(picks.Count(), picks.Key.Symbol() + " pick")} from {double.RadiansToDegrees(picks.Min(p => p.Angle)):G4}° to {double.RadiansToDegrees(picks.Max(p => p.Angle)):G4}°"
                            )
                        )
                ),
            Notes
        );
}
