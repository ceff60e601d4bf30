using Avo.Core.Elasticity;
using Avo.Core.Numerics;

namespace Avo.Core.Reflectivity;

/// <summary>
/// All that isotropic coefficients know of an interface. Contrasts are half the usual ones: δx = (x2 − x1)/(x2 + x1).
/// </summary>
/// <param name="Dz">δZ = δρ + δα.</param>
/// <param name="Dalpha">δα, the contrast of vp.</param>
/// <param name="Dmu">δμ = δρ + 2δβ, with δβ the contrast of vs.</param>
/// <param name="K">k = (vs1 + vs2)/(vp1 + vp2).</param>
public readonly record struct Contrasts(double Dz, double Dalpha, double Dmu, double K) : IPrintable
{
    /// <summary>δρ, the contrast of density.</summary>
    public double Drho => Dz - Dalpha;

    /// <summary>δβ, the contrast of vs.</summary>
    public double Dbeta => (Dmu - Drho) / 2;

    /// <summary>The AVO intercept A = δZ: Rpp at normal incidence, to first order.</summary>
    public double Intercept => Dz;

    /// <summary>The AVO gradient B = δα − 4k²δμ: the slope of Rpp against sin²θ, to first order.</summary>
    public double Gradient => Lanes.First(TruncatedSeries.Gradient<Lanes2>(Dalpha, Dmu, K));

    /// <summary>The contrasts from the usual ones: each a difference over the mean, such as Δvp/vp.</summary>
    public static Contrasts FromRelative(double dvp, double dvs, double drho, double k) =>
        new((drho + dvp) / 2, dvp / 2, drho / 2 + dvs, k);

    /// <summary>These contrasts with another vs/vp ratio k, such as that of the upper rock alone.</summary>
    public Contrasts WithK(double k) => this with { K = k };

    /// <summary>The contrasts from one rock down to another.</summary>
    public static Contrasts Of(IsotropicRock upper, IsotropicRock lower) =>
        OfAny(upper.Checked("The upper rock"), lower.Checked("The lower rock"));

    /// <summary>
    /// The contrasts with no check of the rocks. The vertical velocities of an anisotropic rock need not be those of a
    /// possible isotropic one.
    /// </summary>
    internal static Contrasts OfAny(IsotropicRock upper, IsotropicRock lower)
    {
        var c = ContrastsOf<Lanes2>.Between(upper, lower);
        return new(Lanes.First(c.Drho + c.Dalpha), Lanes.First(c.Dalpha), Lanes.First(c.Dmu), Lanes.First(c.K));
    }

    /// <summary>The rock below, given the one above. k is not used.</summary>
    public IsotropicRock Below(IsotropicRock upper)
    {
        static double Ratio(double contrast) => (1 + contrast) / (1 - contrast);
        return new(upper.Vp * Ratio(Dalpha), upper.Vs * Ratio(Dbeta), upper.Rho * Ratio(Drho));
    }

    /// <inheritdoc/>
    public override string ToString() => Invariant($"δZ {Dz:F6}, δα {Dalpha:F6}, δμ {Dmu:F6}, k {K:F4}");
}

/// <summary>Contrasts in lanes. They hold δβ itself, which is exactly ±1 at a fluid.</summary>
[method: MethodImpl(AggressiveInlining)]
internal readonly struct ContrastsOf<T>(T drho, T dalpha, T dbeta, T k)
    where T : struct, IArithmetic<T>, IReal<T>
{
    public readonly T Drho = drho;
    public readonly T Dalpha = dalpha;
    public readonly T Dbeta = dbeta;
    public readonly T K = k;

    public T Dmu => Drho + 2.0 * Dbeta;

    public static ContrastsOf<T> From(T dz, T dalpha, T dmu, T k) =>
        new(dz - dalpha, dalpha, 0.5 * (dmu - dz + dalpha), k);

    public static ContrastsOf<T> Between(IsotropicRock upper, IsotropicRock lower) =>
        Between(upper.Vp, upper.Vs, upper.Rho, lower.Vp, lower.Vs, lower.Rho);

    [MethodImpl(AggressiveInlining)]
    public static ContrastsOf<T> Between(T vp1, T vs1, T rho1, T vp2, T vs2, T rho2)
    {
        T vpSum = vp1 + vp2;
        T vsSum = vs1 + vs2;
        return new(
            drho: (rho2 - rho1) / (rho2 + rho1),
            dalpha: (vp2 - vp1) / vpSum,
            dbeta: T.IfPositive(vsSum, (vs2 - vs1) / vsSum, default),
            k: vsSum / vpSum
        );
    }
}
