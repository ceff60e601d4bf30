using Avo.Core.Numerics;

namespace Avo.Core.Elasticity;

/// <summary>
/// The 21 weak-anisotropy parameters: an exact, linear description of any stiffness beside an isotropic reference.
/// The first 15 are all that a qP wave feels to first order.
/// </summary>
/// <remarks>
/// They have no unit. With A the stiffness over density, and α and β the reference's velocities, A11 = α²(1 + 2εx),
/// A13 + 2A55 = α²(1 + δx), A14 + 2A56 = α²χx, A15 = α²ε15, A55 = β²(1 + 2γx), A45 = β²ε45, and so on. The first 15
/// are those of Silva (2008), eq. 24.
/// </remarks>
public static class WeakAnisotropy
{
    // A constant is named here by its two Voigt indices as one number: 13 is c13.
    private const int None = 0;
    private const int LastConstant = 66;

    private static readonly Definition[] s_definitions =
    [
        new("εx", 11, Scale: 2),
        new("εy", 22, Scale: 2),
        new("εz", 33, Scale: 2),
        new("δx", 13, Twice: 55),
        new("δy", 23, Twice: 44),
        new("δz", 12, Twice: 66),
        new("χx", 14, Twice: 56),
        new("χy", 25, Twice: 46),
        new("χz", 36, Twice: 45),
        new("ε15", 15),
        new("ε16", 16),
        new("ε24", 24),
        new("ε26", 26),
        new("ε34", 34),
        new("ε35", 35),
        new("γx", 55, Scale: 2, IsShear: true),
        new("γy", 44, Scale: 2, IsShear: true),
        new("γz", 66, Scale: 2, IsShear: true),
        new("ε45", 45, IsShear: true),
        new("ε46", 46, IsShear: true),
        new("ε56", 56, IsShear: true),
    ];

    /// <summary>The names of the parameters, in the order of every list of them.</summary>
    public static IReadOnlyList<string> Names { get; } = [.. s_definitions.Select(definition => definition.Name)];

    /// <summary>The 21 parameters of a stiffness in Pa, beside a reference rock.</summary>
    public static double[] Of(Stiffness stiffness, IsotropicRock reference)
    {
        var excess = stiffness - Stiffness.Isotropic(reference);
        double Excess(int constant) => constant == None ? 0 : excess[constant / 10, constant % 10];

        return Array.ConvertAll(s_definitions, definition =>
            (Excess(definition.Main) + 2 * Excess(definition.Twice))
            / (definition.Scale * definition.Modulus(reference))
        );
    }

    /// <summary>The stiffness in Pa that has these 21 parameters beside a reference rock.</summary>
    public static Stiffness ToStiffness(IReadOnlyList<double> parameters, IsotropicRock reference)
    {
        Guard.Length(parameters.Count, s_definitions.Length, "The list of weak-anisotropy parameters");

        // Backwards, so that the shear constants are known before the δ and χ that hold them.
        double[] excess = new double[LastConstant + 1];
        for (int i = s_definitions.Length - 1; i >= 0; i--)
        {
            var definition = s_definitions[i];
            double combined = parameters[i] * definition.Scale * definition.Modulus(reference);
            excess[definition.Main] = combined - 2 * excess[definition.Twice];
        }

        double[] upperTriangle = [.. Stiffness.Indices.Select(at => excess[10 * at.I + at.J])];
        return Stiffness.Isotropic(reference) + Stiffness.Of(upperTriangle);
    }

    /// <summary>
    /// A parameter is the excess of c[Main] + 2 c[Twice] over the reference's, divided by Scale times the reference's
    /// P-wave or shear modulus.
    /// </summary>
    private sealed record Definition(string Name, int Main, int Twice = None, double Scale = 1, bool IsShear = false)
    {
        public double Modulus(IsotropicRock reference) =>
            IsShear
                ? Guard.Positive(reference.ShearModulus, "The shear modulus of the reference", "Pa")
                : reference.PWaveModulus;
    }
}
