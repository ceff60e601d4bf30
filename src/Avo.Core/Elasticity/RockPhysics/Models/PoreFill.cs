using Avo.Core.Numerics;

namespace Avo.Core.Elasticity;

/// <summary>How several fluids share the pores.</summary>
public sealed record FluidMixing : IPrintable
{
    private FluidMixing() { }

    /// <summary>Finely mixed, so that all have one pressure: Wood's average, the softest.</summary>
    public static FluidMixing Uniform { get; } = new();

    /// <summary>In patches too large for pressure to even out: the stiffest.</summary>
    public static FluidMixing Patchy { get; } = new() { IsPatchy = true };

    internal bool IsPatchy { get; private init; }

    internal double? BrieExponent { get; private init; }

    /// <summary>By Brie's law, whose exponent is usually 3. The softest fluid is taken as the gas.</summary>
    public static FluidMixing Brie(double exponent) =>
        new() { BrieExponent = Guard.Within(exponent, 1, 100, "Brie's exponent") };

    /// <inheritdoc/>
    public override string ToString()
    {
        if (BrieExponent is { } exponent)
            return Invariant($"by Brie's law with exponent {exponent}");
        return IsPatchy ? "in patches" : "uniformly";
    }
}

/// <summary>The fluids in a rock's pores, at low frequency.</summary>
/// <param name="Fluids">Each with its saturation; these sum to 1. The stiffest is taken as the water.</param>
/// <param name="Mix">How they share the pores.</param>
public sealed record PoreFill(IReadOnlyList<(double Saturation, PoreFluid Fluid)> Fluids, FluidMixing Mix)
{
    /// <summary>The stiffest fluid, with its saturation.</summary>
    public (double Saturation, PoreFluid Fluid) Water => Fluids[WaterIndex];

    /// <summary>The one fluid that stands for them all. Patches have none, and give Wood's average.</summary>
    public PoreFluid Effective
    {
        get
        {
            if (Mix.BrieExponent is not { } exponent || Fluids.Count == 1)
                return PoreFluid.Wood(Fluids);

            int gas = Enumerable.Range(0, Fluids.Count).MinBy(i => Fluids[i].Fluid.BulkModulus);
            var liquid = PoreFluid.Wood(Mixing.WithFraction(Fluids, gas, 0));
            return PoreFluid.Brie(liquid, Fluids[gas].Fluid, 1 - Fluids[gas].Saturation, exponent);
        }
    }

    /// <summary>Why the mixture is doubtful; null if it is not.</summary>
    internal string? Caveat =>
        Mix.BrieExponent is not null && Effective.BulkModulus < PoreFluid.Wood(Fluids).BulkModulus * (1 - 1e-9)
            ? "With so little liquid Brie's law is softer than a uniform mixture, which no real one can be."
            : null;

    private int WaterIndex => Enumerable.Range(0, Fluids.Count).MaxBy(i => Fluids[i].Fluid.BulkModulus);

    /// <summary>Brown and Korringa's (1975) stiffness of a dry frame of any symmetry with a fluid in it.</summary>
    /// <remarks>
    /// c_IJ + N b_I b_J, where b_I = δ_I − (c_I1 + c_I2 + c_I3)/(3 K0) and δ = (1, 1, 1, 0, 0, 0).
    /// It is for one isotropic mineral, and for an isotropic frame it is Gassmann's relation.
    /// </remarks>
    public static Medium Saturate(Medium dry, Mineral mineral, double porosity, PoreFluid fluid)
    {
        RockSetting.Porosity.Checked(Guard.Positive(porosity, "The porosity"));
        var c = dry.Stiffness;
        double Biot(int i) => (i <= 3 ? 1 : 0) - (c[i, 1] + c[i, 2] + c[i, 3]) / (3 * mineral.BulkModulus);

        double meanBiot = (Biot(1) + Biot(2) + Biot(3)) / 3;
        if (!(meanBiot >= 0))
            throw new AvoException("The dry rock is stiffer in compression than its mineral, which no frame can be.");

        double n = BiotModulus(meanBiot, mineral, porosity, fluid);
        double[] wet = [.. Stiffness.Indices.Select(at => c[at.I, at.J] + n * Biot(at.I) * Biot(at.J))];
        return new(Stiffness.Of(wet), dry.Rho + porosity * fluid.Rho);
    }

    /// <summary>The fill with a water saturation; the other fluids keep their proportions.</summary>
    public PoreFill WithWater(double saturation)
    {
        RockSetting.Saturation.Checked(saturation);
        if (Fluids.Count > 1)
            return this with { Fluids = Mixing.WithFraction(Fluids, WaterIndex, saturation) };
        return saturation == 1 ? this : throw OnlyOneFluid();
    }

    internal static AvoException OnlyOneFluid() =>
        new("The water saturation cannot vary in a model with one fluid. Give it both the water and the hydrocarbon.");

    internal void Check()
    {
        Mixing.CheckFractions(Fluids.Select(part => part.Saturation), "saturations");
        foreach (var (_, fluid) in Fluids)
        {
            Guard.NotNegative(fluid.BulkModulus, "A fluid's bulk modulus", "Pa");
            Guard.NotNegative(fluid.Rho, "A fluid's density", "kg/m^3");
        }
    }

    /// <summary>The rock of a dry frame of a solid and a porosity with these fluids, by Gassmann.</summary>
    public IsotropicRock Saturate(Moduli dry, Mineral solid, double porosity)
    {
        double biot = 1 - dry.Bulk / solid.BulkModulus;
        double BulkWith(PoreFluid fluid) =>
            porosity == 0 ? dry.Bulk : dry.Bulk + biot * biot * BiotModulus(biot, solid, porosity, fluid);

        // Patches have one shear modulus, so their P-wave moduli average harmonically (Hill, 1963).
        double shearTerm = 4 * dry.Shear / 3;
        var effective = Effective;
        double bulk = Mix.IsPatchy
            ? Mixing.Reuss(Fluids.Select(part => (part.Saturation, BulkWith(part.Fluid) + shearTerm))) - shearTerm
            : BulkWith(effective);
        return IsotropicRock.OfModuli(bulk, dry.Shear, double.Lerp(solid.Rho, effective.Rho, porosity));
    }

    /// <summary>N, from 1/N = φ/K_fluid + (b − φ)/K0.</summary>
    private static double BiotModulus(double biot, Mineral mineral, double porosity, PoreFluid fluid)
    {
        Guard.Within(fluid.BulkModulus, 0, mineral.BulkModulus, "The fluid's bulk modulus", "Pa");
        return 1 / (porosity / fluid.BulkModulus + (biot - porosity) / mineral.BulkModulus);
    }
}
