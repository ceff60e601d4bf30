using Avo.Core.Elasticity;
using Avo.Core.Reflectivity;

namespace Avo.Core.Inversion;

/// <summary>An estimate in other parameters of the same interface, with its covariance carried along.</summary>
public static class Conversions
{
    private static readonly Parameter[] s_contrasts = [Parameter.Dz, Parameter.Dalpha, Parameter.Dmu];
    private static readonly Parameter[] s_relative =
    [
        Parameter.RelativeVp,
        Parameter.RelativeVs,
        Parameter.RelativeRho,
    ];
    private static readonly Parameter[] s_rock = [Parameter.Vp, Parameter.Vs, Parameter.Rho];
    private static readonly Parameter[] s_impedance = [Parameter.Impedance, Parameter.VpVs, Parameter.Rho];

    /// <summary>From (δZ, δα, δμ) to Δvp/vp = 2δα, Δvs/vs = 2δβ and Δρ/ρ = 2δρ.</summary>
    public static Estimate ToRelative(this Estimate estimate) =>
        FromContrasts(estimate, s_relative, c => [2 * c.Dalpha, 2 * c.Dbeta, 2 * c.Drho]);

    /// <summary>From (δZ, δα, δμ) to the lower rock in m/s and kg/m³, with the upper one taken as exact.</summary>
    public static Estimate ToLowerRock(this Estimate estimate, IsotropicRock upper) =>
        FromLowerRock(estimate, upper, s_rock, Values);

    /// <summary>
    /// From (δZ, δα, δμ) to the lower rock's P impedance in kg/(m² s), vp/vs, and density in kg/m³, with the upper rock
    /// taken as exact.
    /// </summary>
    public static Estimate ToImpedance(this Estimate estimate, IsotropicRock upper) =>
        FromLowerRock(estimate, upper, s_impedance, rock => [rock.Impedance, rock.Vp / rock.Vs, rock.Rho]);

    /// <summary>From Δvp/vp, Δvs/vs and Δρ/ρ to (δZ, δα, δμ).</summary>
    public static Estimate ToContrasts(this Estimate estimate) =>
        Change(estimate, s_relative, s_contrasts, p => Values(Contrasts.FromRelative(p[0], p[1], p[2], 0)));

    /// <summary>From the lower rock to (δZ, δα, δμ), with the upper one taken as exact.</summary>
    public static Estimate ToContrasts(this Estimate estimate, IsotropicRock upper) =>
        Change(estimate, s_rock, s_contrasts, p => Values(Contrasts.Of(upper, new(p[0], p[1], p[2]))));

    /// <summary>The two-term model of PP picks, Rpp = intercept + gradient sin²θ, for small angles.</summary>
    public static ForwardModel InterceptAndGradient(Amplitudes data)
    {
        if (data.Waves.Any(wave => wave != Wave.PP))
            throw new AvoException("Intercept and gradient describe Rpp only. Leave the other waves out.");

        static double[] Row(Pick pick) => [1, Math.Pow(Math.Sin(pick.Angle), 2)];
        return new LinearForward([Parameter.Intercept, Parameter.Gradient], [.. data.Picks.Select(Row)]);
    }

    private static double[] Values(Contrasts contrasts) => [contrasts.Dz, contrasts.Dalpha, contrasts.Dmu];

    private static double[] Values(IsotropicRock rock) => [rock.Vp, rock.Vs, rock.Rho];

    private static Estimate FromLowerRock(
        Estimate estimate,
        IsotropicRock upper,
        Parameter[] to,
        Func<IsotropicRock, double[]> function
    )
    {
        if (upper.Checked("The upper rock").IsFluid)
            throw new AvoException(
                "Under a fluid the contrast of vs is 1 whatever the lower rock, so contrasts cannot give its vs."
            );
        return FromContrasts(estimate, to, contrasts => function(contrasts.Below(upper)));
    }

    // No conversion depends on k, so it is given as 0.
    private static Estimate FromContrasts(Estimate estimate, Parameter[] to, Func<Contrasts, double[]> function) =>
        Change(estimate, s_contrasts, to, p => function(new(p[0], p[1], p[2], 0)));

    /// <summary>Transforms by a function of some of the estimate's parameters, in the order given.</summary>
    private static Estimate Change(
        Estimate estimate,
        Parameter[] from,
        Parameter[] to,
        Func<double[], double[]> function
    )
    {
        int[] indices = Array.ConvertAll(from, estimate.Parameters.IndexOf);
        return estimate.Transform(to, all => function(Array.ConvertAll(indices, i => all[i])));
    }
}
