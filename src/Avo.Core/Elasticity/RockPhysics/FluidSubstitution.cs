using Avo.Core.Numerics;

namespace Avo.Core.Elasticity;

/// <summary>Gassmann's (1951) change of pore fluid: the frame and the shear modulus stay as they are.</summary>
/// <remarks>
/// K/(K0 − K) = K_dry/(K0 − K_dry) + K_fluid/(φ (K0 − K_fluid)), with K the bulk modulus of the rock, K0 that of its
/// mineral and φ the porosity. It is for isotropic rock at low frequency.
/// </remarks>
/// <param name="Mineral">The rock's solid.</param>
/// <param name="From">The fluid that is in it.</param>
/// <param name="To">The fluid that replaces that.</param>
public sealed record FluidSubstitution(Mineral Mineral, PoreFluid From, PoreFluid To)
{
    /// <summary>The porosity, as a fraction, that a rock's density implies.</summary>
    public double PorosityOf(IsotropicRock rock) => (Mineral.Rho - rock.Rho) / (Mineral.Rho - From.Rho);

    /// <summary>
    /// The rock with the new fluid, at a porosity given as a fraction; null if no dry frame between zero and the
    /// mineral's stiffness fits it.
    /// </summary>
    public IsotropicRock? TryApply(IsotropicRock rock, double porosity)
    {
        // Each ratio is K/(K0 − K).
        double k0 = Mineral.BulkModulus;
        double dryRatio = rock.BulkModulus / (k0 - rock.BulkModulus) - FluidTerm(From, porosity);
        double newRatio = dryRatio + FluidTerm(To, porosity);
        double rho = rock.Rho + porosity * (To.Rho - From.Rho);

        bool fits = porosity is > 0 and < 1 && dryRatio >= 0 && rho > 0 && !rock.IsFluid;
        return fits ? IsotropicRock.OfModuli(k0 * newRatio / (1 + newRatio), rock.ShearModulus, rho) : null;
    }

    /// <summary>The rock with the new fluid, at a porosity given as a fraction; an error if no frame fits it.</summary>
    public IsotropicRock Apply(IsotropicRock rock, double porosity)
    {
        Guard.Within(porosity, 0.001, 0.999, "The porosity, as a fraction,");
        if (TryApply(rock, porosity) is { } substituted)
            return substituted;

        double softest = Mixing.Reuss([(porosity, From.BulkModulus), (1 - porosity, Mineral.BulkModulus)]);
        throw new AvoException(
            $"No dry frame fits this rock: with a porosity of {porosity}, "
                + $"its bulk modulus of {rock.BulkModulus / 1e9:G4} GPa must lie between {softest / 1e9:G4} GPa "
                + $"and the mineral's {Mineral.BulkModulus / 1e9:G4} GPa. "
                + $"Check the porosity, the mineral and the first fluid."
        );
    }

    /// <summary>K_fluid/(φ (K0 − K_fluid)).</summary>
    private double FluidTerm(PoreFluid fluid, double porosity)
    {
        Guard.Within(fluid.BulkModulus, 0, Mineral.BulkModulus, "The fluid's bulk modulus", "Pa");
        return fluid.BulkModulus / (porosity * (Mineral.BulkModulus - fluid.BulkModulus));
    }
}
