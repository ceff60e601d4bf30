using Avo.Core.Numerics;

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

/// <summary>Gassmann's change of pore fluid: the frame and the shear modulus stay as they are.</summary>
/// <param name="Mineral">The rock's solid.</param>
/// <param name="From">The fluid that is in it.</param>
/// <param name="To">The fluid that replaces that.</param>
public sealed record FluidSubstitution(Mineral Mineral, PoreFluid From, PoreFluid To)
{
    /// <summary>The porosity that a rock's density implies.</summary>
    public double PorosityOf(IsotropicRock rock) => (Mineral.Rho - rock.Rho) / (Mineral.Rho - From.Rho);

    /// <summary>The rock with the other fluid; null if no dry frame between zero and the mineral's stiffness fits it.</summary>
    public IsotropicRock? TryApply(IsotropicRock rock, double porosity)
    {
        double solid = Mineral.BulkModulus;
        double Stiffening(PoreFluid fluid) =>
            Guard.Within(fluid.BulkModulus, 0, solid, "The fluid's bulk modulus", "Pa")
            / (porosity * (solid - fluid.BulkModulus));
        double dry = rock.BulkModulus / (solid - rock.BulkModulus) - Stiffening(From),
            wet = dry + Stiffening(To),
            rho = rock.Rho + porosity * (To.Rho - From.Rho);
        return porosity is > 0 and < 1 && dry >= 0 && rho > 0 && !rock.IsFluid
            ? IsotropicRock.OfModuli(solid * wet / (1 + wet), rock.ShearModulus, rho)
            : null;
    }

    /// <summary>The same, with an error in place of null.</summary>
    public IsotropicRock Apply(IsotropicRock rock, double porosity) =>
        TryApply(rock, Guard.Within(porosity, 0.001, 0.999, "The porosity, as a fraction,"))
        ?? throw new AvoException(
            $"No dry frame fits this rock: with a porosity of {porosity}, its bulk modulus of {rock.BulkModulus / 1e9:G4} GPa must lie between {Mixing.Reuss([(porosity, From.BulkModulus), (1 - porosity, Mineral.BulkModulus)]) / 1e9:G4} GPa and the mineral's {Mineral.BulkModulus / 1e9:G4} GPa. Check the porosity, the mineral and the first fluid."
        );
}

/// <summary>Empirical relations, and impedances at an angle.</summary>
public static class RockPhysics
{
    /// <summary>Gardner's density in kg/m³ from vp in m/s: 310 vp^¼.</summary>
    public static double Gardner(double vp) => 310 * Math.Pow(vp, 0.25);

    /// <summary>Greenberg and Castagna's vs of a brine-filled mixture from its vp, both in m/s; NaN if vp is below the range of the fits.</summary>
    public static double GreenbergCastagna(double vp, IEnumerable<(double Fraction, Lithology Lithology)> parts)
    {
        double v = vp / 1000;
        (double Fraction, double Vs)[] pure =
        [
            .. parts
                .Where(part => part.Fraction != 0)
                .Select(part =>
                    (
                        part.Fraction,
                        1000
                            * part.Lithology switch
                            {
                                Lithology.Sandstone => 0.80416 * v - 0.85588,
                                Lithology.Limestone => (-0.05508 * v + 1.01677) * v - 1.03049,
                                Lithology.Dolomite => 0.58321 * v - 0.07775,
                                _ => 0.76969 * v - 0.86735,
                            }
                    )
                ),
        ];
        return pure.All(part => part.Vs > 0) ? (Mixing.Voigt(pure) + Mixing.Reuss(pure)) / 2 : double.NaN;
    }

    /// <summary>Elastic impedance in kg/(m² s) at an angle of incidence in radians, normalized at a reference rock, which also gives (vs/vp)².</summary>
    public static double ElasticImpedance(IsotropicRock rock, double angle, IsotropicRock reference) =>
        Impedance(rock, reference, Math.Pow(Math.Sin(angle), 2), 1, Math.Pow(Math.Tan(angle), 2));

    /// <summary>Extended elastic impedance in kg/(m² s), at an angle χ in radians from −π/2 to π/2.</summary>
    public static double ExtendedElasticImpedance(IsotropicRock rock, double chi, IsotropicRock reference) =>
        Impedance(rock, reference, Math.Sin(chi), Math.Cos(chi), Math.Sin(chi));

    private static double Impedance(
        IsotropicRock rock,
        IsotropicRock reference,
        double shear,
        double normal,
        double extraVp
    )
    {
        double k2 = Math.Pow(
            Guard.Positive(reference.Checked("The reference").Vs, "The reference's vs", "m/s") / reference.Vp,
            2
        );
        return reference.Impedance
            * Math.Pow(rock.Vp / reference.Vp, normal + extraVp)
            * Math.Pow(rock.Vs / reference.Vs, -8 * k2 * shear)
            * Math.Pow(rock.Rho / reference.Rho, normal - 4 * k2 * shear);
    }
}
