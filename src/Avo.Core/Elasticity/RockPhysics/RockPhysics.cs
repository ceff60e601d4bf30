using Avo.Core.Numerics;
using MathNet.Numerics.RootFinding;

namespace Avo.Core.Elasticity;

/// <summary>The kinds of rock that Greenberg and Castagna fitted.</summary>
public enum Lithology
{
    /// <summary>Sandstone.</summary>
    Sandstone,

    /// <summary>Limestone.</summary>
    Limestone,

    /// <summary>Dolomite.</summary>
    Dolomite,

    /// <summary>Shale.</summary>
    Shale,
}

/// <summary>Empirical relations, and impedances at an angle.</summary>
public static class RockPhysics
{
    private const double MetresPerKm = 1000;

    // The search for vs keeps this share inside the range in which a dry frame fits, and ends within so many m/s.
    private const double FrameMargin = 1e-9;
    private const double VsAccuracy = 1e-8;

    /// <summary>Density in kg/m³ from vp in m/s, by the trend of Gardner et al. (1974): 310 vp^¼.</summary>
    public static double Gardner(double vp) => 310 * Math.Pow(vp, 0.25);

    /// <summary>The vs of a brine-filled mixture from its vp, both in m/s, by Greenberg and Castagna (1992).</summary>
    /// <remarks>
    /// Each lithology's trend is taken at the rock's vp, and the result is the mean of their arithmetic and harmonic
    /// averages by fraction of the solid. It is not for gas sands, and is poor in very loose sediment. It is NaN where
    /// a trend falls to zero, which most do near vp = 1100 m/s.
    /// </remarks>
    public static double GreenbergCastagna(double vp, IEnumerable<(double Fraction, Lithology Lithology)> parts)
    {
        List<(double Fraction, double Vs)> pure = [];
        foreach (var (fraction, lithology) in parts)
        {
            if (fraction != 0)
                pure.Add((fraction, MetresPerKm * PureVs(lithology, vp / MetresPerKm)));
        }
        return pure.TrueForAll(part => part.Vs > 0) ? (Mixing.Voigt(pure) + Mixing.Reuss(pure)) / 2 : double.NaN;
    }

    /// <summary>
    /// The vs in m/s for which a rock with hydrocarbons, of vp in m/s and density in kg/m³, lies on Greenberg and
    /// Castagna's trend once Gassmann's relation has filled it with brine; NaN if there is none.
    /// </summary>
    public static double GreenbergCastagnaInSitu(
        double vp,
        double rho,
        double porosity,
        FluidSubstitution toBrine,
        IReadOnlyList<(double Fraction, Lithology Lithology)> parts
    )
    {
        double AboveTrend(double vs)
        {
            if (toBrine.TryApply(new(vp, vs, rho), porosity) is not { } wet)
                return double.NaN;
            return wet.Vs - double.MaxNumber(GreenbergCastagna(wet.Vp, parts), 0);
        }

        // The rock's bulk modulus lies between that of a suspension and the mineral's.
        double stiffest = toBrine.Mineral.BulkModulus;
        double softest = Mixing.Reuss([(porosity, toBrine.From.BulkModulus), (1 - porosity, stiffest)]);
        double VsAt(double bulk) => Math.Sqrt(0.75 * Math.Max(vp * vp - bulk / rho, FrameMargin));
        double slowest = VsAt(stiffest * (1 - FrameMargin));
        double fastest = VsAt(softest * (1 + FrameMargin));

        bool isBracketed = AboveTrend(slowest) < 0 && AboveTrend(fastest) > 0;
        return isBracketed && Brent.TryFindRoot(AboveTrend, slowest, fastest, VsAccuracy, 100, out double root)
            ? root
            : double.NaN;
    }

    /// <summary>Elastic impedance in kg/(m² s), at an angle of incidence θ in radians below π/2.</summary>
    /// <remarks>
    /// EI = Z0 (vp/vp0)^(1 + tan²θ) (vs/vs0)^(−8k² sin²θ) (ρ/ρ0)^(1 − 4k² sin²θ): Connolly (1999), normalized at a
    /// reference rock (0), which also gives k = vs0/vp0. Its contrast is the linear Rpp, so it needs small contrasts.
    /// </remarks>
    public static double ElasticImpedance(IsotropicRock rock, double angle, IsotropicRock reference) =>
        Impedance(rock, reference, one: 1, sin2: Math.Pow(Math.Sin(angle), 2), tan2: Math.Pow(Math.Tan(angle), 2));

    /// <summary>Extended elastic impedance in kg/(m² s), at an angle χ in radians from −π/2 to π/2.</summary>
    /// <remarks>
    /// EEI = Z0 (vp/vp0)^(cos χ + sin χ) (vs/vs0)^(−8k² sin χ) (ρ/ρ0)^(cos χ − 4k² sin χ), where 0 is the reference
    /// rock and k = vs0/vp0: Whitcombe et al. (2002).
    /// </remarks>
    public static double ExtendedElasticImpedance(IsotropicRock rock, double chi, IsotropicRock reference) =>
        Impedance(rock, reference, one: Math.Cos(chi), sin2: Math.Sin(chi), tan2: Math.Sin(chi));

    /// <summary>The vs of one brine-filled lithology from its vp, both in km/s.</summary>
    private static double PureVs(Lithology lithology, double vp) =>
        lithology switch
        {
            Lithology.Sandstone => 0.80416 * vp - 0.85588,
            Lithology.Limestone => (-0.05508 * vp + 1.01677) * vp - 1.03049,
            Lithology.Dolomite => 0.58321 * vp - 0.07775,
            _ => 0.76969 * vp - 0.86735,
        };

    /// <summary>Elastic impedance, given what stands for 1, sin²θ and tan²θ in its exponents.</summary>
    private static double Impedance(IsotropicRock rock, IsotropicRock reference, double one, double sin2, double tan2)
    {
        reference.Checked("The reference");
        Guard.Positive(reference.Vs, "The reference's vs", "m/s");

        double k2 = Math.Pow(reference.Vs / reference.Vp, 2);
        return reference.Impedance
            * Math.Pow(rock.Vp / reference.Vp, one + tan2)
            * Math.Pow(rock.Vs / reference.Vs, -8 * k2 * sin2)
            * Math.Pow(rock.Rho / reference.Rho, one - 4 * k2 * sin2);
    }
}
