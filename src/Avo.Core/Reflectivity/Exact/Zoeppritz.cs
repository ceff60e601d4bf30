using Avo.Core.Numerics;

namespace Avo.Core.Reflectivity;

/// <summary>
/// The exact coefficients of an incident P wave between isotropic rocks or fluids, in the closed form of Aki and
/// Richards (1980). They hold at any contrast, and past the critical angles.
/// </summary>
/// <remarks>
/// With p the horizontal slowness, and q and η the vertical slownesses of P and S in the upper (1) and lower (2) rock:
/// <code>
/// d = 2(μ2 − μ1)      b = ρ2 − d p²       c = ρ1 + d p²       a = b − ρ1
/// F = b η1 + c η2     H = a − d q2 η1     D = (b q1 + c q2) F + (a − d q1 η2) H p²
///
/// Rpp = [(b q1 − c q2) F − (a + d q1 η2) H p²]/D      Tpp = 2 ρ1 q1 F vp1/(vp2 D)
/// Rps = −2 q1 (a b + c d q2 η2) p vp1/(vs1 D)         Tps = 2 ρ1 q1 H p vp1/(vs2 D)
/// </code>
/// Velocities and densities are in units of vp1 and ρ1, so p = sin θ and q1 = cos θ. Numerator and denominator are
/// multiplied by vs1 vs2, so that a fluid divides nothing by zero: in the code f = vs1 vs2 F and h = vs1 H.
/// </remarks>
internal readonly struct Zoeppritz(Wave wave) : IKernel
{
    public Terms<T> Prepare<T>(in ContrastsOf<T> c)
        where T : struct, IArithmetic<T>, IReal<T> => Ratios(c);

    /// <summary>vs1, vs2, ρ2, d = 2(μ2 − μ1), q2² − q1² = 1/vp2² − 1, and 1/vp2.</summary>
    [MethodImpl(AggressiveOptimization)]
    public static Terms<T> Ratios<T>(in ContrastsOf<T> c)
        where T : struct, IArithmetic<T>, IReal<T>
    {
        T meanVs = c.K / (1.0 - c.Dalpha);
        T vs1 = meanVs * (1.0 - c.Dbeta);
        T vs2 = meanVs * (1.0 + c.Dbeta);
        T rho2 = (1.0 + c.Drho) / (1.0 - c.Drho);
        T meanVpOverVp2 = 1.0 / (1.0 + c.Dalpha);
        return new(
            vs1,
            vs2,
            rho2,
            2.0 * (rho2 * vs2 * vs2 - vs1 * vs1),
            -4.0 * c.Dalpha * meanVpOverVp2 * meanVpOverVp2,
            (1.0 - c.Dalpha) * meanVpOverVp2
        );
    }

    // The JIT's budget for inlining follows the size of the outermost method, so this must be that method.
    [MethodImpl(AggressiveOptimization | NoInlining)]
    public ComplexOf<T> Evaluate<T>(in Terms<T> terms, T sin, T cos)
        where T : struct, IArithmetic<T>, IReal<T>
    {
        T vs1 = terms.A;
        T vs2 = terms.B;
        T rho2 = terms.C;
        T d = terms.D;
        T qSquaredJump = terms.E;
        T inverseVp2 = terms.F;

        T one = 1.0;
        T p2 = sin * sin;
        T b = rho2 - d * p2;
        T c = one + d * p2;
        T a = b - one;
        T cosS1 = T.Sqrt(one - vs1 * vs1 * p2);
        var cosS2 = ComplexOf<T>.RootOf(one - vs2 * vs2 * p2);
        var q2 = ComplexOf<T>.RootOf(qSquaredJump + cos * cos);

        // Between two fluids f would be zero above and below the line; any other value cancels.
        var f = b * cosS1 * T.IfPositive(vs1 + vs2, vs2, one) + c * vs1 * cosS2;
        var h = a * vs1 + -(d * cosS1) * q2;

        // The denominator is odd + even in cos θ, and Rpp is (odd − even)/(odd + even).
        var odd = cos * (b * f + -(d * p2) * (cosS2 * h));
        var even = c * (q2 * f) + a * vs2 * p2 * h;

        // A converted wave is zero on a side that is a fluid.
        var numerator = wave switch
        {
            Wave.PP => odd - even,
            Wave.PS => T.IfPositive(vs1, -2.0 * cos * sin, default) * (a * b * vs2 + c * d * (q2 * cosS2)),
            Wave.TransmittedPP => 2.0 * cos * inverseVp2 * f,
            _ => T.IfPositive(vs2, 2.0 * cos * sin, default) * h,
        };
        return numerator / (odd + even);
    }
}
