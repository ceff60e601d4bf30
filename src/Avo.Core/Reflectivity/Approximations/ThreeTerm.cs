using Avo.Core.Numerics;

namespace Avo.Core.Reflectivity;

/// <summary>The forms of Rpp that are A + B sin²θ + C tan²θ at the angle of incidence θ.</summary>
/// <remarks>
/// With Rp and Rs the exact contrasts of P and S impedance, and σ Poisson's ratio:
/// <code>
/// Fatti et al. (1994)          Rp (1 + tan²θ) − 8k² Rs sin²θ − δρ (tan²θ − 4k² sin²θ)
/// Smith and Gidlow (1987)      δα (5/4 − k² sin²θ + tan²θ) − 8k² δβ sin²θ
/// Verm and Hilterman (1995)    Rp cos²θ + (σ2 − σ1)/(1 − mean σ)² sin²θ
/// </code>
/// All are for small contrasts, below the critical angle. Fatti's error is of second order in the contrasts. Smith and
/// Gidlow's is of first order unless density follows Gardner's law, δρ = δα/4. Hilterman's is of first order.
/// </remarks>
internal readonly struct ThreeTerm(Method method) : IKernel
{
    /// <summary>The A, B and C of the form.</summary>
    public Terms<T> Prepare<T>(in ContrastsOf<T> c)
        where T : struct, IArithmetic<T>, IReal<T>
    {
        T k2 = c.K * c.K;
        T rp = OfProduct(c.Drho, c.Dalpha);
        if (method == Method.Fatti)
        {
            T rs = OfProduct(c.Drho, c.Dbeta);
            return new(rp, 4.0 * k2 * (c.Drho - 2.0 * rs), rp - c.Drho);
        }
        if (method == Method.SmithGidlow)
            return new(1.25 * c.Dalpha, -k2 * (c.Dalpha + 8.0 * c.Dbeta), c.Dalpha);

        T poissonAbove = Poisson(c.K * (1.0 - c.Dbeta) / (1.0 - c.Dalpha));
        T poissonBelow = Poisson(c.K * (1.0 + c.Dbeta) / (1.0 + c.Dalpha));
        T oneLessMean = 1.0 - 0.5 * (poissonAbove + poissonBelow);
        T poissonReflectivity = (poissonBelow - poissonAbove) / (oneLessMean * oneLessMean);
        return new(rp, poissonReflectivity - rp, default);
    }

    [MethodImpl(AggressiveInlining)]
    public ComplexOf<T> Evaluate<T>(in Terms<T> terms, T sin, T cos)
        where T : struct, IArithmetic<T>, IReal<T> => terms.A + sin * sin * (terms.B + terms.C / (cos * cos));

    /// <summary>The exact contrast of a product, from those of its factors.</summary>
    public static T OfProduct<T>(T a, T b)
        where T : struct, IArithmetic<T> => (a + b) / (1.0 + a * b);

    private static T Poisson<T>(T vsVp)
        where T : struct, IArithmetic<T> => (0.5 - vsVp * vsVp) / (1.0 - vsVp * vsVp);
}
