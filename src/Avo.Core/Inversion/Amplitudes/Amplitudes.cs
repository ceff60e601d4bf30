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
        Picks = [.. picks];
        K = k;
        for (int i = 0; i < Picks.Count; i++)
            Check(Picks[i], number: i + 1);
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
    )
    {
        var contrasts = Contrasts.Of(upper, lower);
        List<Pick> picks = [];
        foreach (var wave in waves)
        {
            var curve = Coefficients.Curve(method, wave, upper, lower, angles);
            picks.AddRange(angles.Zip(curve, (angle, value) => new Pick(wave, angle, value.Real)));
        }
        return new(picks, contrasts.K);
    }

    /// <summary>
    /// Noise-free picks between media of any symmetry: the real part of each wave's coefficient, at each angle along
    /// each azimuth, both in radians.
    /// </summary>
    public static Amplitudes Of(
        Method method,
        IEnumerable<Wave> waves,
        Medium upper,
        Medium lower,
        double[] angles,
        double[] azimuths
    )
    {
        var contrasts = AnisotropicCoefficients.ContrastsOf(upper, lower);
        List<Pick> picks = [];
        foreach (var wave in waves)
        {
            foreach (double azimuth in azimuths)
            {
                double[] sameAzimuth = Array.ConvertAll(angles, _ => azimuth);
                var curve = AnisotropicCoefficients.Curve(method, wave, upper, lower, angles, sameAzimuth);
                foreach (var (angle, value) in angles.Zip(curve))
                    picks.Add(new(wave, angle, value.Real) { Azimuth = azimuth });
            }
        }
        return new(picks, contrasts.K);
    }

    /// <summary>Other picks of the same interface.</summary>
    public Amplitudes With(IEnumerable<Pick> picks) => new(picks, K) { Notes = Notes };

    /// <summary>The root mean square of one wave's picks; 0 if it has none.</summary>
    public double Rms(Wave wave)
    {
        var squares = Picks.Where(pick => pick.Wave == wave).Select(pick => pick.Value * pick.Value);
        return Math.Sqrt(squares.DefaultIfEmpty().Average());
    }

    /// <inheritdoc/>
    public override string ToString()
    {
        var waves = Picks.GroupBy(pick => pick.Wave).Select(Describe);
        return WithNotes(Picks.Count == 0 ? "no picks" : string.Join("; ", waves), Notes);
    }

    private static string Describe(IGrouping<Wave, Pick> picks)
    {
        double least = double.RadiansToDegrees(picks.Min(pick => pick.Angle));
        double most = double.RadiansToDegrees(picks.Max(pick => pick.Angle));
        return Invariant($"{Counted(picks.Count(), picks.Key.Symbol() + " pick")} from {least:G4}° to {most:G4}°");
    }

    private static void Check(Pick pick, int number)
    {
        Guard.IncidenceAngles([pick.Angle]);

        // The sum is not finite if either of its terms is not.
        double sum = pick.Value + pick.Azimuth;
        if (!double.IsFinite(sum))
            throw new AvoException(
                $"Pick {number} ({pick.Wave.Symbol()} at {double.RadiansToDegrees(pick.Angle):G4}°) holds {sum}, "
                    + $"not a number. Leave out picks that have no value."
            );
        if (pick.Sd is { } sd && !(sd > 0 && double.IsFinite(sd)))
            throw new AvoException($"Pick {number} has an sd of {sd}; it must be above zero.");
    }
}
