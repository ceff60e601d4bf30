using Avo.Core.Numerics;

namespace Avo.Core.Reflectivity;

/// <summary>The coefficients to first or second order in the contrasts, at any angle.</summary>
internal readonly struct ContrastSeries(Wave wave, bool quadratic, bool atIncidence) : IKernel
{
    public Terms<T> Prepare<T>(in ContrastsOf<T> c)
        where T : struct, IArithmetic<T>, IReal<T> => new(c.Drho, c.Dalpha, c.Dmu, c.K);

    public ComplexOf<T> Evaluate<T>(in Terms<T> terms, T sin, T cos)
        where T : struct, IArithmetic<T>, IReal<T>
    {
        if (atIncidence)
            return Sum(terms, sin, cos);
        var (averageSin, averageCos) = AverageAngle.Of(terms.B, sin, cos);
        return Sum(AverageAngle.Widen(terms), averageSin, averageCos);
    }

    [MethodImpl(AggressiveOptimization)]
    private T Sum<T>(in Terms<T> terms, T sin, T cos)
        where T : struct, IArithmetic<T>
    {
        T r = terms.A,
            a = terms.B,
            m = terms.C,
            k = terms.D;
        T ks2 = k * k * sin * sin,
            cosS = T.Sqrt(1.0 - ks2),
            tan = sin / cos,
            tan2 = tan * tan;
        T u = r - 2.0 * ks2 * m,
            v = 2.0 * k * cos * cosS * m;
        T linear = wave switch
        {
            Wave.PP => r + a + a * tan2 - 4.0 * ks2 * m,
            Wave.PS => -sin / cosS * (u + v),
            Wave.TransmittedPP => 1.0 - r - a + a * tan2,
            _ => sin / cosS * (u - v),
        };
        if (!quadratic)
            return linear;

        T g = k * sin * sin / (cos * cosS),
            w = k * cos / cosS;
        T second = wave switch
        {
            Wave.PP => g * (v * v - u * u),
            Wave.PS => sin
                / cosS
                * (
                    -0.5 * r * r
                    - tan2 * a * u
                    + a * v
                    + r * m * (5.0 * ks2 - 0.5 + w * (2.0 - 3.0 * ks2))
                    + ks2 * m * m * (1.0 - 8.0 * ks2 - w * (7.0 - 8.0 * ks2))
                ),
            Wave.TransmittedPP => 4.0 * ks2 * m * u - g * (u * u + v * v) - 2.0 * tan2 * a * (r + a - 2.0 * k * k * m),
            _ => sin
                / cosS
                * (
                    -0.5 * r * r
                    + tan2 * a * u
                    + a * v
                    + r * m * (ks2 - 0.5 + w * (2.0 - ks2))
                    + ks2 * m * m * (1.0 - w)
                ),
        };
        if (!atIncidence)
            return linear + second;

        // The average angle exceeds that of incidence by δα tan θ, which moves the linear term at second order.
        T slopeU = sin * u / (cosS * cosS * cosS) - 4.0 * ks2 * sin * m / cosS,
            slopeV = 2.0 * k * m * tan * (cos * cos - sin * sin);
        return linear
            + second
            + a
                * wave switch
                {
                    Wave.PP => 2.0 * a * tan2 / (cos * cos) - 8.0 * ks2 * m,
                    Wave.PS => -(slopeU + slopeV),
                    Wave.TransmittedPP => 2.0 * a * tan2 / (cos * cos),
                    _ => slopeU - slopeV,
                };
    }
}
