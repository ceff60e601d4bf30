using Avo.Core.Numerics;

namespace Avo.Core.Reflectivity;

/// <summary>
/// The exact coefficients of an incident P wave, in closed form. Velocities and densities are in units of the upper vp
/// and density. Numerator and denominator are multiplied by vs1 vs2, so that a fluid divides nothing by zero.
/// </summary>
internal readonly struct Zoeppritz(Wave wave) : IKernel
{
    public Terms<T> Prepare<T>(in ContrastsOf<T> c)
        where T : struct, IArithmetic<T>, IReal<T> => Ratios(c);

    /// <summary>vs1, vs2, ρ2, 2(μ2 − μ1), 1/vp2² − 1 and 1/vp2.</summary>
    [MethodImpl(AggressiveOptimization)]
    public static Terms<T> Ratios<T>(in ContrastsOf<T> c)
        where T : struct, IArithmetic<T>, IReal<T>
    {
        T meanVs = c.K / (1.0 - c.Dalpha),
            vs1 = meanVs * (1.0 - c.Dbeta),
            vs2 = meanVs * (1.0 + c.Dbeta);
        T rho2 = (1.0 + c.Drho) / (1.0 - c.Drho),
            inverse = 1.0 / (1.0 + c.Dalpha);
        return new(
            vs1,
            vs2,
            rho2,
            2.0 * (rho2 * vs2 * vs2 - vs1 * vs1),
            -4.0 * c.Dalpha * inverse * inverse,
            (1.0 - c.Dalpha) * inverse
        );
    }

    // The JIT's budget for inlining follows the size of the outermost method, so this must be that method.
    [MethodImpl(AggressiveOptimization | NoInlining)]
    public ComplexOf<T> Evaluate<T>(in Terms<T> terms, T sin, T cos)
        where T : struct, IArithmetic<T>, IReal<T>
    {
        T vs1 = terms.A,
            vs2 = terms.B,
            d = terms.D,
            p2 = sin * sin,
            one = 1.0;
        T b = terms.C - d * p2,
            c = one + d * p2,
            a = b - one;
        T cosS1 = T.Sqrt(one - vs1 * vs1 * p2);
        var cosS2 = ComplexOf<T>.RootOf(one - vs2 * vs2 * p2);
        var q2 = ComplexOf<T>.RootOf(terms.E + cos * cos);

        // Between two fluids f would be zero above and below the line; any other value cancels.
        var f = b * cosS1 * T.IfPositive(vs1 + vs2, vs2, one) + c * vs1 * cosS2;
        var h = a * vs1 + -(d * cosS1) * q2;
        // The denominator is odd + even in cos θ, and Rpp is (odd − even)/(odd + even).
        var odd = cos * (b * f + -(d * p2) * (cosS2 * h));
        var even = c * (q2 * f) + a * vs2 * p2 * h;
        var numerator = wave switch
        {
            Wave.PP => odd - even,
            Wave.PS => T.IfPositive(vs1, -2.0 * cos * sin, default) * (a * b * vs2 + c * d * (q2 * cosS2)),
            Wave.TransmittedPP => 2.0 * cos * terms.F * f,
            _ => T.IfPositive(vs2, 2.0 * cos * sin, default) * h,
        };
        return numerator / (odd + even);
    }
}
