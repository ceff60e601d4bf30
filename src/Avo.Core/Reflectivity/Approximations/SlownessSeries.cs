using Avo.Core.Numerics;

namespace Avo.Core.Reflectivity;

/// <summary>
/// The pseudo-quadratic forms: the exact quotients expanded to second order in the slowness s, with their cosines kept
/// (Santos 2002, appendix B, in the symbols of appendix A).
/// </summary>
/// <remarks>
/// With N0 = A0 + B0, N2 = A2 + B2 and H(X0, X2) = [X0 + (X2 − X0 N2/N0) s²]/N0:
/// <code>
/// Rpp = H(A0 − B0, A2 − B2)           Rps =  2 α1 s cos θ1 H(D0, D2)
/// Tpp = 2 ρ1 α1 cos θ1 H(C0, C2)      Tps = −2 ρ1 α1 s cos θ1 H(E0, E2)
/// </code>
/// The error is O(s⁴) for PP and O(s⁵) for PS, at any contrast. Unlike the printed eqs. B1–B4, this never divides by a
/// numerator, which vanishes where a coefficient changes sign. Velocities and densities are in units of α1 and ρ1, so
/// s = sin θ1.
/// </remarks>
internal readonly struct SlownessSeries(Wave wave, bool atIncidence) : IKernel
{
    /// <summary>vs1, vs2, ρ2, G = μ2 − μ1, 1 between two fluids and otherwise 0, and δα.</summary>
    public Terms<T> Prepare<T>(in ContrastsOf<T> c)
        where T : struct, IArithmetic<T>, IReal<T>
    {
        var exact = Zoeppritz.Ratios(c);
        T twoFluids = T.IfPositive(c.K, default, 1.0);
        return new(exact.A, exact.B, exact.C, 0.5 * exact.D, twoFluids, c.Dalpha);
    }

    public ComplexOf<T> Evaluate<T>(in Terms<T> terms, T sin, T cos)
        where T : struct, IArithmetic<T>, IReal<T>
    {
        if (atIncidence)
            return Sum<ComplexOf<T>>(AverageAngle.Widen(terms), sin, cos);

        // The sine of the average angle over the mean vp, which is 1/(1 − δα).
        T dalpha = terms.F;
        var slowness = (1.0 - dalpha) * AverageAngle.Of(dalpha, sin, cos).Sin;
        return Sum(AverageAngle.Widen(terms), slowness, ComplexOf<T>.Sqrt(1.0 - slowness * slowness));
    }

    private T Sum<T>(in Terms<T> terms, T s, T cosP1)
        where T : struct, IArithmetic<T>
    {
        T vs1 = terms.A;
        T vs2 = terms.B;
        T rho2 = terms.C;
        T g = terms.D;
        T twoFluids = terms.E;
        T dalpha = terms.F;

        T vp2 = (1.0 + dalpha) / (1.0 - dalpha);
        T s2 = s * s;
        T rhoJump = rho2 - 1.0;
        T cosP2 = T.Sqrt(1.0 - vp2 * vp2 * s2);
        T cosS1 = T.Sqrt(1.0 - vs1 * vs1 * s2);
        T cosS2 = T.Sqrt(1.0 - vs2 * vs2 * s2);
        T speedsBelow = vp2 * vs2;
        T gCosinesBelow = g * cosP2 * cosS2;

        // Between two fluids the common factor C0 would vanish; any other value cancels.
        T c0 = rho2 * vs2 * cosS1 + vs1 * cosS2 + twoFluids;
        T a0 = rho2 * vp2 * c0 * cosP1;
        T a2 = 4.0 * g * cosP1 * cosS1 * (gCosinesBelow - rho2 * speedsBelow);
        T b0 = c0 * cosP2;
        T b2 = vs1 * (4.0 * gCosinesBelow + rhoJump * rhoJump * speedsBelow);
        T n0 = a0 + b0;
        T n2 = a2 + b2;

        if (wave == Wave.PP)
            return FactorTimesH(1.0, a0 - b0, a2 - b2, n0, n2, s2);
        if (wave == Wave.PS)
        {
            T d0 = -(rho2 * rhoJump * speedsBelow + 2.0 * gCosinesBelow);
            T d2 = 2.0 * g * ((rho2 + rhoJump) * speedsBelow - 2.0 * gCosinesBelow);
            return FactorTimesH(2.0 * s * cosP1, d0, d2, n0, n2, s2);
        }
        if (wave == Wave.TransmittedPP)
        {
            T c2 = -2.0 * g * (vs2 * cosS1 - vs1 * cosS2);
            return FactorTimesH(2.0 * cosP1, c0, c2, n0, n2, s2);
        }

        T e0 = 2.0 * g * cosP2 * cosS1 - rhoJump * vp2 * vs1;
        T e2 = 2.0 * g * vp2 * vs1;
        return FactorTimesH(-2.0 * s * cosP1, e0, e2, n0, n2, s2);
    }

    private static T FactorTimesH<T>(T factor, T x0, T x2, T n0, T n2, T s2)
        where T : struct, IArithmetic<T> => factor * (x0 + (x2 - x0 * n2 / n0) * s2) / n0;
}
