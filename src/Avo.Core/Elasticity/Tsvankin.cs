namespace Avo.Core.Elasticity;

/// <summary>
/// The parameters of Tsvankin (1997) for an orthorhombic rock: Thomsen's, in each mirror plane. A number names the axis
/// that is normal to the plane. They have no unit, and are exact, not only for weak anisotropy.
/// </summary>
/// <param name="Epsilon1">(c22 − c33)/(2 c33).</param>
/// <param name="Epsilon2">(c11 − c33)/(2 c33).</param>
/// <param name="Delta1">δ of the x2–x3 plane.</param>
/// <param name="Delta2">δ of the x1–x3 plane.</param>
/// <param name="Delta3">δ of the x1–x2 plane, with x1 as its axis.</param>
/// <param name="Gamma1">(c66 − c55)/(2 c55).</param>
/// <param name="Gamma2">(c66 − c44)/(2 c44).</param>
public readonly record struct Tsvankin(
    double Epsilon1,
    double Epsilon2,
    double Delta1,
    double Delta2,
    double Delta3,
    double Gamma1,
    double Gamma2
)
{
    /// <summary>The parameters of a stiffness whose planes of symmetry are those of the axes.</summary>
    public static Tsvankin Of(Stiffness c)
    {
        var x1x3 = Thomsen.Of(c);
        return new(
            Epsilon1: Thomsen.Excess(c[2, 2], c[3, 3]),
            Epsilon2: x1x3.Epsilon,
            Delta1: Thomsen.DeltaOf(c[2, 3], c[3, 3], c[4, 4]),
            Delta2: x1x3.Delta,
            Delta3: Thomsen.DeltaOf(c[1, 2], c[1, 1], c[6, 6]),
            Gamma1: Thomsen.Excess(c[6, 6], c[5, 5]),
            Gamma2: x1x3.Gamma
        );
    }

    /// <summary>
    /// The stiffness in Pa, given the density, the vertical P velocity, and that of the vertical S wave polarized
    /// along x1.
    /// </summary>
    public Stiffness ToStiffness(IsotropicRock vertical)
    {
        double c33 = vertical.PWaveModulus;
        double c11 = c33 * (1 + 2 * Epsilon2);
        double c22 = c33 * (1 + 2 * Epsilon1);

        double c55 = vertical.ShearModulus;
        double c66 = c55 * (1 + 2 * Gamma1);
        double c44 = c66 / (1 + 2 * Gamma2);

        double c23 = Thomsen.Coupling("δ1", Delta1, c33, c44);
        double c13 = Thomsen.Coupling("δ2", Delta2, c33, c55);
        double c12 = Thomsen.Coupling("δ3", Delta3, c11, c66);
        return Stiffness.Orthorhombic(c11, c22, c33, c23, c13, c12, c44, c55, c66);
    }
}
