using Avo.Core.Numerics;

namespace Avo.Core.Reflectivity;

/// <summary>δρ + δα sec²i − 4β²p²δμ, with i the average P angle, p the true slowness and β the mean vs.</summary>
internal readonly struct AkiRichardsRpp : IKernel
{
    public Terms<T> Prepare<T>(in ContrastsOf<T> c)
        where T : struct, IArithmetic<T>, IReal<T>
    {
        T meanVs = c.K / (1.0 - c.Dalpha);
        return new(c.Drho, 2.0 * c.Dalpha, 4.0 * meanVs * meanVs * c.Dmu, (1.0 + c.Dalpha) / (1.0 - c.Dalpha));
    }

    [MethodImpl(AggressiveInlining)]
    public ComplexOf<T> Evaluate<T>(in Terms<T> terms, T sin, T cos)
        where T : struct, IArithmetic<T>, IReal<T>
    {
        // 2 cos²i = 1 + cos(i1 + i2), which needs neither angle.
        T below = terms.D * sin;
        var twiceCosSquared = 1.0 - sin * below + cos * ComplexOf<T>.RootOf(1.0 - below * below);
        return terms.A - terms.C * sin * sin + (ComplexOf<T>)terms.B / twiceCosSquared;
    }
}

/// <summary>−(αp/cos j)(δρ − 2β²p²δμ + 2k cos i cos j δμ), with j the average S angle.</summary>
internal readonly struct AkiRichardsRps : IKernel
{
    public Terms<T> Prepare<T>(in ContrastsOf<T> c)
        where T : struct, IArithmetic<T>, IReal<T> => new(c.Drho, c.Dalpha, c.Dmu, c.K, c.Dbeta);

    [MethodImpl(AggressiveOptimization)]
    public ComplexOf<T> Evaluate<T>(in Terms<T> terms, T sin, T cos)
        where T : struct, IArithmetic<T>, IReal<T>
    {
        T alphaP = sin / (1.0 - terms.B),
            betaP = terms.D * alphaP,
            above = betaP * (1.0 - terms.E);
        var cosI = AverageAngle.Of(terms.B, sin, cos).Cos;
        var cosJ = AverageAngle.Between(above, T.Sqrt(1.0 - above * above), betaP * (1.0 + terms.E)).Cos;
        return -alphaP
            * ((ComplexOf<T>)(terms.A - 2.0 * betaP * betaP * terms.C) / cosJ + 2.0 * terms.D * terms.C * cosI);
    }
}

/// <summary>The forms of Rpp that are A + B sin²θ + C tan²θ at the angle of incidence.</summary>
internal readonly struct ThreeTerm(Method method) : IKernel
{
    public Terms<T> Prepare<T>(in ContrastsOf<T> c)
        where T : struct, IArithmetic<T>, IReal<T>
    {
        T k2 = c.K * c.K,
            normal = OfProduct(c.Drho, c.Dalpha);
        if (method == Method.Fatti)
            return new(normal, 4.0 * k2 * (c.Drho - 2.0 * OfProduct(c.Drho, c.Dbeta)), normal - c.Drho);
        if (method == Method.SmithGidlow)
            return new(1.25 * c.Dalpha, -k2 * (c.Dalpha + 8.0 * c.Dbeta), c.Dalpha);
        T above = Poisson(c.K * (1.0 - c.Dbeta) / (1.0 - c.Dalpha)),
            below = Poisson(c.K * (1.0 + c.Dbeta) / (1.0 + c.Dalpha)),
            rest = 1.0 - 0.5 * (above + below);
        return new(normal, (below - above) / (rest * rest) - normal, default);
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

/// <summary>½ ln(Z2 cos θ1 / Z1 cos θ2) + p²(β1² − β2²)(2 + ln(ρ2/ρ1)/ln(β2/β1)).</summary>
internal readonly struct BortfeldRpp : IKernel
{
    public Terms<T> Prepare<T>(in ContrastsOf<T> c)
        where T : struct, IArithmetic<T>, IReal<T>
    {
        T vpRatio = (1.0 + c.Dalpha) / (1.0 - c.Dalpha),
            logRho = T.Log((1.0 + c.Drho) / (1.0 - c.Drho)),
            meanVs = c.K / (1.0 - c.Dalpha);
        // 2δβ/ln(β2/β1) is 0/0 for equal shear velocities, where its series takes over.
        T share = T.IfPositive(
            T.Abs(c.Dbeta) - 1e-4,
            2.0 * c.Dbeta / T.Log((1.0 + c.Dbeta) / (1.0 - c.Dbeta)),
            1.0 - c.Dbeta * c.Dbeta / 3.0
        );
        return new(
            0.5 * (T.Log(vpRatio) + logRho),
            -meanVs * meanVs * (8.0 * c.Dbeta + 2.0 * share * logRho),
            vpRatio * vpRatio
        );
    }

    [MethodImpl(AggressiveOptimization)]
    public ComplexOf<T> Evaluate<T>(in Terms<T> terms, T sin, T cos)
        where T : struct, IArithmetic<T>, IReal<T>
    {
        T cosBelowSquared = 1.0 - terms.C * sin * sin;
        return new(
            terms.A + 0.25 * T.Log(cos * cos / T.Abs(cosBelowSquared)) + terms.B * sin * sin,
            T.IfPositive(cosBelowSquared, default, -Math.PI / 4)
        );
    }
}
