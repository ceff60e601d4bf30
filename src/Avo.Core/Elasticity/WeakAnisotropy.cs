using Avo.Core.Numerics;

namespace Avo.Core.Elasticity;

/// <summary>
/// The 21 weak-anisotropy parameters: an exact, linear description of any stiffness beside an isotropic reference.
/// The first 15 are all that a qP wave feels to first order.
/// </summary>
public static class WeakAnisotropy
{
    // Each is (c[Main] + 2 c[Twice] − the same of the reference) / (Scale × the reference's P or S modulus).
    private static readonly (string Name, int Main, int Twice, double Scale, bool Shear)[] s_definitions =
    [
        ("εx", 11, 0, 2, false),
        ("εy", 22, 0, 2, false),
        ("εz", 33, 0, 2, false),
        ("δx", 13, 55, 1, false),
        ("δy", 23, 44, 1, false),
        ("δz", 12, 66, 1, false),
        ("χx", 14, 56, 1, false),
        ("χy", 25, 46, 1, false),
        ("χz", 36, 45, 1, false),
        ("ε15", 15, 0, 1, false),
        ("ε16", 16, 0, 1, false),
        ("ε24", 24, 0, 1, false),
        ("ε26", 26, 0, 1, false),
        ("ε34", 34, 0, 1, false),
        ("ε35", 35, 0, 1, false),
        ("γx", 55, 0, 2, true),
        ("γy", 44, 0, 2, true),
        ("γz", 66, 0, 2, true),
        ("ε45", 45, 0, 1, true),
        ("ε46", 46, 0, 1, true),
        ("ε56", 56, 0, 1, true),
    ];

    /// <summary>Their names, in the order of all arrays here.</summary>
    public static IReadOnlyList<string> Names { get; } = [.. s_definitions.Select(definition => definition.Name)];

    /// <summary>The parameters of a stiffness in Pa.</summary>
    public static double[] Of(Stiffness stiffness, IsotropicRock reference)
    {
        var excess = stiffness - Stiffness.Isotropic(reference);
        double At(int voigt) => voigt == 0 ? 0 : excess[voigt / 10, voigt % 10];
        return [.. s_definitions.Select(d => (At(d.Main) + 2 * At(d.Twice)) / (d.Scale * Modulus(reference, d.Shear)))];
    }

    /// <summary>The stiffness in Pa of the parameters.</summary>
    public static Stiffness ToStiffness(IReadOnlyList<double> parameters, IsotropicRock reference)
    {
        Guard.Length(parameters.Count, s_definitions.Length, "The list of weak-anisotropy parameters");
        double[] excess = new double[67];
        foreach (var (d, value) in s_definitions.Zip(parameters).Reverse())
            excess[d.Main] = value * d.Scale * Modulus(reference, d.Shear) - 2 * excess[d.Twice];
        return Stiffness.Isotropic(reference)
            + Stiffness.Of([.. Stiffness.Indices.Select(at => excess[10 * at.I + at.J])]);
    }

    private static double Modulus(IsotropicRock reference, bool shear) =>
        shear
            ? Guard.Positive(reference.ShearModulus, "The shear modulus of the reference", "Pa")
            : reference.Impedance * reference.Vp;
}
