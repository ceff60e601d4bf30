using Avo.Core.Elasticity;
using Avo.Core.Reflectivity;

namespace Avo.Core.Inversion;

/// <summary>The linearized coefficients of general anisotropy, as a linear model of density and all 21 stiffnesses.</summary>
public static class StiffnessForward
{
    /// <summary>δρ, then δc11 to δc66: each the jump of a stiffness over the sum of the two c33.</summary>
    public static IReadOnlyList<Parameter> Parameters { get; } =
    [
        new("drho", "δρ", -1, 1),
        .. Stiffness.Indices.Select(at => new Parameter(
            Invariant($"dc{at.I}{at.J}"),
            Invariant($"δc{at.I}{at.J}"),
            -2,
            2
        )),
    ];

    /// <summary>The model of reflected picks, for k = vs/vp.</summary>
    public static ForwardModel For(Amplitudes data, double k)
    {
        Numerics.Guard.Within(k, 0.01, Parameter.K.Highest, "k, which is vs/vp,");
        if (data.Waves.Any(wave => wave is Wave.TransmittedPP or Wave.TransmittedPS))
            throw new AvoException(
                "The linearized anisotropic coefficients are those of reflected waves. Leave the transmitted ones out."
            );
        var units = Enumerable
            .Range(0, Parameters.Count)
            .Select(unit =>
            {
                double drho = unit == 0 ? 1 : 0;
                var jump = Stiffness.Of([.. Enumerable.Range(1, 21).Select(i => i == unit ? 1.0 : 0)]);
                var contrasts = new Contrasts(
                    (jump[3, 3] + drho) / 2,
                    (jump[3, 3] - drho) / 2,
                    jump[5, 5] / (k * k),
                    k
                );
                return (contrasts, Departure: jump - Stiffness.Isotropic(jump[3, 3], jump[5, 5]));
            })
            .ToArray();
        return new LinearForward(
            Parameters,
            [
                .. data.Picks.Select(pick =>
                    Array.ConvertAll(units, unit =>
                        AnisotropicCoefficients.Linearized(
                            pick.Wave,
                            unit.contrasts,
                            unit.Departure,
                            pick.Angle,
                            pick.Azimuth
                        )
                    )
                ),
            ]
        );
    }
}
