using Avo.Core.Numerics;

namespace Avo.Core.Reflectivity;

/// <summary>The linear Rpp of Aki and Richards (1980): δρ + δα sec²i − 4β²p²δμ.</summary>
/// <remarks>
/// i is the average P angle, p the true horizontal slowness and β the mean vs. Velocities are in units of the upper vp,
/// so p = sin θ. For small contrasts, below the critical angle; the error is of second order in the contrasts.
/// </remarks>
internal readonly struct AkiRichardsRpp : IKernel
{
    /// <summary>δρ, 2δα, 4β²δμ and vp2/vp1.</summary>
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
        T drho = terms.A;
        T twiceDalpha = terms.B;
        T shear = terms.C;
        T vpRatio = terms.D;

        // 2 cos²i = 1 + cos(i1 + i2), which needs neither angle.
        T sinBelow = vpRatio * sin;
        var twiceCosSquared = 1.0 - sin * sinBelow + cos * ComplexOf<T>.RootOf(1.0 - sinBelow * sinBelow);
        return drho - shear * sin * sin + (ComplexOf<T>)twiceDalpha / twiceCosSquared;
    }
}

/// <summary>The linear Rps of Aki and Richards (1980): −(αp/cos j)(δρ − 2β²p²δμ + 2k cos i cos j δμ).</summary>
/// <remarks>
/// i and j are the average P and S angles, p the true horizontal slowness, and α and β the mean vp and vs. For small
/// contrasts, below the critical angle; the error is of second order in the contrasts.
/// </remarks>
internal readonly struct AkiRichardsRps : IKernel
{
    /// <summary>δρ, δα, δμ, k and δβ.</summary>
    public Terms<T> Prepare<T>(in ContrastsOf<T> c)
        where T : struct, IArithmetic<T>, IReal<T> => new(c.Drho, c.Dalpha, c.Dmu, c.K, c.Dbeta);

    [MethodImpl(AggressiveOptimization)]
    public ComplexOf<T> Evaluate<T>(in Terms<T> terms, T sin, T cos)
        where T : struct, IArithmetic<T>, IReal<T>
    {
        T drho = terms.A;
        T dalpha = terms.B;
        T dmu = terms.C;
        T k = terms.D;
        T dbeta = terms.E;

        T alphaP = sin / (1.0 - dalpha);
        T betaP = k * alphaP;
        T sinJAbove = betaP * (1.0 - dbeta);
        T sinJBelow = betaP * (1.0 + dbeta);
        var cosI = AverageAngle.Of(dalpha, sin, cos).Cos;
        var cosJ = AverageAngle.Between(sinJAbove, T.Sqrt(1.0 - sinJAbove * sinJAbove), sinJBelow).Cos;

        return -alphaP * ((ComplexOf<T>)(drho - 2.0 * betaP * betaP * dmu) / cosJ + 2.0 * k * dmu * cosI);
    }
}
