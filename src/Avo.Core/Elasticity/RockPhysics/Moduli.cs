namespace Avo.Core.Elasticity;

/// <summary>The two moduli of an isotropic material, such as a dry frame.</summary>
/// <param name="Bulk">K in Pa.</param>
/// <param name="Shear">G in Pa.</param>
public readonly record struct Moduli(double Bulk, double Shear)
{
    internal double PWave => Bulk + 4 * Shear / 3;

    internal double Lambda => Bulk - 2 * Shear / 3;

    internal double PoissonRatio => (3 * Bulk - 2 * Shear) / (6 * Bulk + 2 * Shear);

    /// <summary>ζ = (G/6)(9K + 8G)/(K + 2G), which is to shear what 4G/3 is to compression in a mixture.</summary>
    internal double Zeta => Shear == 0 ? 0 : Shear / 6 * (9 * Bulk + 8 * Shear) / (Bulk + 2 * Shear);

    internal static Moduli Of(Mineral mineral) => new(mineral.BulkModulus, mineral.ShearModulus);

    internal Mineral WithDensity(double rho) => new(Bulk, Shear, rho);
}
