using Avo.Core.Numerics;

namespace Avo.Core.Reflectivity;

/// <summary>The Rpp of Bortfeld (1961): ½ ln(Z2 cos θ1 / Z1 cos θ2) + p²(β1² − β2²)(2 + ln(ρ2/ρ1)/ln(β2/β1)).</summary>
/// <remarks>
/// Z is the P impedance, β the vs, θ the P angle and p the horizontal slowness. Velocities are in units of the upper
/// vp, so p = sin θ1. For solids, below the critical angle; the error is of second order in the contrasts.
/// </remarks>
internal readonly struct BortfeldRpp : IKernel
{
    // 2δβ/ln(β2/β1) is 0/0 for equal shear velocities. Below this |δβ| its series, 1 − δβ²/3, takes over.
    private const double SmallShearContrast = 1e-4;

    /// <summary>½ ln(Z2/Z1), the factor of p², and (vp2/vp1)².</summary>
    public Terms<T> Prepare<T>(in ContrastsOf<T> c)
        where T : struct, IArithmetic<T>, IReal<T>
    {
        T vpRatio = (1.0 + c.Dalpha) / (1.0 - c.Dalpha);
        T logRhoRatio = T.Log((1.0 + c.Drho) / (1.0 - c.Drho));
        T meanVs = c.K / (1.0 - c.Dalpha);
        T shearOverLog = T.IfPositive(
            T.Abs(c.Dbeta) - SmallShearContrast,
            2.0 * c.Dbeta / T.Log((1.0 + c.Dbeta) / (1.0 - c.Dbeta)),
            1.0 - c.Dbeta * c.Dbeta / 3.0
        );

        // β1² − β2² is −4δβ times the square of the mean vs.
        return new(
            0.5 * (T.Log(vpRatio) + logRhoRatio),
            -meanVs * meanVs * (8.0 * c.Dbeta + 2.0 * shearOverLog * logRhoRatio),
            vpRatio * vpRatio
        );
    }

    [MethodImpl(AggressiveOptimization)]
    public ComplexOf<T> Evaluate<T>(in Terms<T> terms, T sin, T cos)
        where T : struct, IArithmetic<T>, IReal<T>
    {
        T normalIncidence = terms.A;
        T shear = terms.B;
        T vpRatioSquared = terms.C;

        // Past the critical angle cos θ2 is positive imaginary, and the logarithm gains −iπ/4.
        T cosBelowSquared = 1.0 - vpRatioSquared * sin * sin;
        return new(
            normalIncidence + 0.25 * T.Log(cos * cos / T.Abs(cosBelowSquared)) + shear * sin * sin,
            T.IfPositive(cosBelowSquared, default, -Math.PI / 4)
        );
    }
}
