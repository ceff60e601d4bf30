using Avo.Core.Elasticity;
using Avo.Core.Numerics;
using Avo.Core.Reflectivity;

namespace Avo.Core.Inversion;

/// <summary>The linearized coefficients of any anisotropy, as a linear model of density and 21 stiffnesses.</summary>
/// <remarks>
/// The coefficients are those of Gomes et al. (2001), first order in contrast and anisotropy: both must be small. The
/// jumps of density, c33 and c55 make the isotropic contrasts, and the rest of the stiffness's jump is anisotropy.
/// </remarks>
public static class StiffnessForward
{
    // Results are divided by k², so k must stay clear of zero.
    private const double LeastK = 0.01;

    /// <summary>δρ, then δc11 to δc66: each the jump of a stiffness over the sum of the two c33.</summary>
    public static IReadOnlyList<Parameter> Parameters { get; } =
    [new("drho", "δρ", -1, 1), .. Stiffness.Indices.Select(at => StiffnessParameter(at.I, at.J))];

    /// <summary>The model of reflected picks, for k = vs/vp.</summary>
    public static ForwardModel For(Amplitudes data, double k)
    {
        CheckK(k);
        if (data.Waves.Any(wave => wave is Wave.TransmittedPP or Wave.TransmittedPS))
            throw new AvoException(
                "The linearized anisotropic coefficients are those of reflected waves. Leave the transmitted ones out."
            );

        // The model is linear, so a parameter's column holds the coefficients of a unit jump in it alone.
        Jump[] jumps = [.. Enumerable.Range(0, Parameters.Count).Select(parameter => UnitJump(parameter, k))];
        double Coefficient(Pick pick, Jump jump) =>
            AnisotropicCoefficients.Linearized(pick.Wave, jump.Contrasts, jump.Anisotropy, pick.Angle, pick.Azimuth);
        double[] Row(Pick pick) => Array.ConvertAll(jumps, jump => Coefficient(pick, jump));
        return new LinearForward(Parameters, [.. data.Picks.Select(Row)]);
    }

    /// <summary>Refuses a k = vs/vp that no solid has, or that is too small to divide by.</summary>
    internal static void CheckK(double k) => Guard.Within(k, LeastK, Parameter.K.Highest, "k, which is vs/vp,");

    private static Parameter StiffnessParameter(int i, int j) =>
        new(Invariant($"dc{i}{j}"), Invariant($"δc{i}{j}"), -2, 2);

    /// <summary>As c33 = ρα² and c55 = μ: δZ = (δc33 + δρ)/2, δα = (δc33 − δρ)/2 and δμ = δc55/k².</summary>
    private static Jump UnitJump(int parameter, double k)
    {
        double[] values = new double[Parameters.Count];
        values[parameter] = 1;
        double drho = values[0];
        var dc = Stiffness.Of([.. values.Skip(1)]);

        var contrasts = new Contrasts((dc[3, 3] + drho) / 2, (dc[3, 3] - drho) / 2, dc[5, 5] / (k * k), k);
        return new(contrasts, dc - Stiffness.Isotropic(dc[3, 3], dc[5, 5]));
    }

    /// <summary>A jump across the interface, as its isotropic part and the stiffness that is left.</summary>
    private sealed record Jump(Contrasts Contrasts, Stiffness Anisotropy);
}
