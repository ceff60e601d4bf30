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

    /// <summary>From (δZ, δα, δμ) to Δvp/vp, Δvs/vs and Δρ/ρ.</summary>
    public static Estimate ToRelative(this Estimate estimate) =>
        FromContrasts(estimate, s_relative, c => [2 * c.Dalpha, 2 * c.Dbeta, 2 * c.Drho]);

    /// <summary>From (δZ, δα, δμ) to the lower rock in SI, with the upper one taken as exact.</summary>
    public static Estimate ToLowerRock(this Estimate estimate, IsotropicRock upper)
    {
        if (upper.Checked("The upper rock").IsFluid)
            throw new AvoException(
                "Under a fluid the contrast of vs is 1 whatever the lower rock, so contrasts cannot give its vs."
            );
        return FromContrasts(estimate, s_rock, c => c.Below(upper) is var rock ? [rock.Vp, rock.Vs, rock.Rho] : []);
    }

    /// <summary>From Δvp/vp, Δvs/vs and Δρ/ρ to (δZ, δα, δμ).</summary>
    public static Estimate ToContrasts(this Estimate estimate) =>
        Change(estimate, s_relative, s_contrasts, p => Values(Contrasts.FromRelative(p[0], p[1], p[2], 0)));

    /// <summary>From the lower rock to (δZ, δα, δμ), with the upper one taken as exact.</summary>
    public static Estimate ToContrasts(this Estimate estimate, IsotropicRock upper) =>
        Change(estimate, s_rock, s_contrasts, p => Values(Contrasts.Of(upper, new(p[0], p[1], p[2]))));

    /// <summary>The model intercept + gradient sin²θ of PP picks.</summary>
    public static ForwardModel InterceptAndGradient(Amplitudes data) =>
        data.Waves.All(wave => wave == Wave.PP)
            ? new LinearForward(
                [Parameter.Intercept, Parameter.Gradient],
                [.. data.Picks.Select(pick => new[] { 1, Math.Pow(Math.Sin(pick.Angle), 2) })]
            )
            : throw new AvoException("Intercept and gradient describe Rpp only. Leave the other waves out.");

    private static double[] Values(Contrasts c) => [c.Dz, c.Dalpha, c.Dmu];

    private static Estimate FromContrasts(Estimate estimate, Parameter[] to, Func<Contrasts, double[]> function) =>
        Change(estimate, s_contrasts, to, p => function(new(p[0], p[1], p[2], 0)));

    private static Estimate Change(
        Estimate estimate,
        Parameter[] from,
        Parameter[] to,
        Func<double[], double[]> function
    )
    {
        int[] at = Array.ConvertAll(from, estimate.Parameters.IndexOf);
        return estimate.Transform(to, all => function(Array.ConvertAll(at, i => all[i])));
    }
}
