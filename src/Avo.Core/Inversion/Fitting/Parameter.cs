using MathNet.Numerics.LinearAlgebra;

namespace Avo.Core.Inversion;

/// <summary>An unknown of an inversion.</summary>
/// <param name="Name">Its name in files and code.</param>
/// <param name="Symbol">Its name in print.</param>
/// <param name="Lowest">The least value that has a meaning.</param>
/// <param name="Highest">The greatest value that has a meaning.</param>
public sealed record Parameter(
    string Name,
    string Symbol,
    double Lowest = double.NegativeInfinity,
    double Highest = double.PositiveInfinity
) : IPrintable
{
    /// <summary>δZ, the contrast of P impedance.</summary>
    public static Parameter Dz { get; } = new("dz", "δZ", -2, 2);

    /// <summary>δα, the contrast of vp.</summary>
    public static Parameter Dalpha { get; } = new("dalpha", "δα", -1, 1);

    /// <summary>δμ, the contrast of shear modulus.</summary>
    public static Parameter Dmu { get; } = new("dmu", "δμ", -3, 3);

    /// <summary>k, the mean vs over the mean vp.</summary>
    public static Parameter K { get; } = new("k", "k", 0, Elasticity.IsotropicRock.LargestVsVp);

    /// <summary>The AVO intercept.</summary>
    public static Parameter Intercept { get; } = new("intercept", "intercept", -1, 1);

    /// <summary>The AVO gradient.</summary>
    public static Parameter Gradient { get; } = new("gradient", "gradient", -5, 5);

    /// <summary>Δvp/vp: the difference over the mean.</summary>
    public static Parameter RelativeVp { get; } = new("dvp_vp", "Δvp/vp", -2, 2);

    /// <summary>Δvs/vs: the difference over the mean.</summary>
    public static Parameter RelativeVs { get; } = new("dvs_vs", "Δvs/vs", -2, 2);

    /// <summary>Δρ/ρ: the difference over the mean.</summary>
    public static Parameter RelativeRho { get; } = new("drho_rho", "Δρ/ρ", -2, 2);

    /// <summary>P velocity in m/s.</summary>
    public static Parameter Vp { get; } = new("vp", "vp (m/s)", 0);

    /// <summary>S velocity in m/s.</summary>
    public static Parameter Vs { get; } = new("vs", "vs (m/s)", 0);

    /// <summary>Density in kg/m³.</summary>
    public static Parameter Rho { get; } = new("rho", "rho (kg/m^3)", 0);

    /// <summary>P impedance in kg/(m² s).</summary>
    public static Parameter Impedance { get; } = new("impedance", "impedance (kg/(m^2 s))", 0);

    /// <summary>The ratio vp/vs.</summary>
    public static Parameter VpVs { get; } = new("vp_vs", "vp/vs", 0);

    /// <summary>A parameter of your own, with no bounds.</summary>
    public static Parameter Named(string name) => new(name, name);

    /// <inheritdoc/>
    public override string ToString() => Symbol;
}

/// <summary>Finding and printing within a list of parameters.</summary>
internal static class ParameterLists
{
    // A smaller part of a direction would print as 0.00.
    private const double LeastPrintedPart = 0.005;

    // Enough to name density and all 21 stiffnesses.
    private const int MostNamesListed = 30;

    /// <summary>A direction, scaled to unit length, as a sum such as "+0.71 δα +0.71 δμ".</summary>
    public static string Describe(this IReadOnlyList<Parameter> parameters, Vector<double> direction)
    {
        List<string> terms = [];
        foreach (var (part, parameter) in direction.Normalize(2).Zip(parameters))
        {
            if (Math.Abs(part) >= LeastPrintedPart)
                terms.Add(Invariant($"{part:+0.00;-0.00} {parameter.Symbol}"));
        }
        return string.Join(' ', terms);
    }

    /// <summary>The place of the parameter that has the wanted one's name as its name or symbol.</summary>
    public static int IndexOf(this IReadOnlyList<Parameter> parameters, Parameter wanted)
    {
        for (int i = 0; i < parameters.Count; i++)
        {
            if (parameters[i].Name == wanted.Name || parameters[i].Symbol == wanted.Name)
                return i;
        }

        string names = Listed(parameters.Select(p => p.Name), MostNamesListed);
        throw new AvoException($"{wanted.Name} is not a parameter of this model, which has {names}.");
    }
}
