using Avo.Core.Numerics;

namespace Avo.Core.Reflectivity;

/// <summary>The coefficients to first or second order in the contrasts, at any angle below the critical one.</summary>
/// <remarks>
/// With r = δρ, a = δα, m = δμ, cos j = √(1 − k² sin²θ), u = r − 2k² sin²θ m and v = 2k cos θ cos j m, the linear terms
/// are
/// <code>
/// Rpp = δZ + a tan²θ − 4k² sin²θ m      Rps = −(sin θ/cos j)(u + v)
/// Tpp = 1 − δZ + a tan²θ                Tps =  (sin θ/cos j)(u − v)
/// </code>
/// θ is the angle of incidence or the average P angle. The error is of second order in the contrasts for the linear
/// form and of third for the quadratic, provided that k is the ratio of the mean velocities. Santos (2002), appendices
/// C and D, gives these series cut off in sin θ: see <see cref="TruncatedSeries"/>. The linear Rpp at the angle of
/// incidence is also Shuey's three-term form.
/// </remarks>
internal readonly struct ContrastSeries(Wave wave, bool quadratic, bool atIncidence) : IKernel
{
    /// <summary>δρ, δα, δμ and k.</summary>
    public Terms<T> Prepare<T>(in ContrastsOf<T> c)
        where T : struct, IArithmetic<T>, IReal<T> => new(c.Drho, c.Dalpha, c.Dmu, c.K);

    public ComplexOf<T> Evaluate<T>(in Terms<T> terms, T sin, T cos)
        where T : struct, IArithmetic<T>, IReal<T>
    {
        if (atIncidence)
            return Sum(terms, sin, cos);

        var (averageSin, averageCos) = AverageAngle.Of(contrast: terms.B, sin, cos);
        return Sum(AverageAngle.Widen(terms), averageSin, averageCos);
    }

    [MethodImpl(AggressiveOptimization)]
    private T Sum<T>(in Terms<T> terms, T sin, T cos)
        where T : struct, IArithmetic<T>
    {
        T r = terms.A;
        T a = terms.B;
        T m = terms.C;
        T k = terms.D;

        T sinJ2 = k * k * sin * sin;
        T cosJ = T.Sqrt(1.0 - sinJ2);
        T tan = sin / cos;
        T tan2 = tan * tan;
        T u = r - 2.0 * sinJ2 * m;
        T v = 2.0 * k * cos * cosJ * m;
        T linear = wave switch
        {
            Wave.PP => r + a + a * tan2 - 4.0 * sinJ2 * m,
            Wave.PS => -sin / cosJ * (u + v),
            Wave.TransmittedPP => 1.0 - r - a + a * tan2,
            _ => sin / cosJ * (u - v),
        };
        if (!quadratic)
            return linear;

        T g = k * sin * sin / (cos * cosJ);
        T w = k * cos / cosJ;
        T second;
        if (wave == Wave.PP)
        {
            second = g * (v * v - u * u);
        }
        else if (wave == Wave.PS)
        {
            T densityShear = r * m * (5.0 * sinJ2 - 0.5 + w * (2.0 - 3.0 * sinJ2));
            T shearShear = sinJ2 * m * m * (1.0 - 8.0 * sinJ2 - w * (7.0 - 8.0 * sinJ2));
            second = sin / cosJ * (-0.5 * r * r - tan2 * a * u + a * v + densityShear + shearShear);
        }
        else if (wave == Wave.TransmittedPP)
        {
            second = 4.0 * sinJ2 * m * u - g * (u * u + v * v) - 2.0 * tan2 * a * (r + a - 2.0 * k * k * m);
        }
        else
        {
            T densityShear = r * m * (sinJ2 - 0.5 + w * (2.0 - sinJ2));
            T shearShear = sinJ2 * m * m * (1.0 - w);
            second = sin / cosJ * (-0.5 * r * r + tan2 * a * u + a * v + densityShear + shearShear);
        }
        if (!atIncidence)
            return linear + second;

        // The average angle exceeds that of incidence by δα tan θ, which moves the linear term at second order.
        // Each slope is tan θ times a derivative with respect to θ.
        T slopeU = sin * u / (cosJ * cosJ * cosJ) - 4.0 * sinJ2 * sin * m / cosJ;
        T slopeV = 2.0 * k * m * tan * (cos * cos - sin * sin);
        T slopeOfLinear = wave switch
        {
            Wave.PP => 2.0 * a * tan2 / (cos * cos) - 8.0 * sinJ2 * m,
            Wave.PS => -(slopeU + slopeV),
            Wave.TransmittedPP => 2.0 * a * tan2 / (cos * cos),
            _ => slopeU - slopeV,
        };
        return linear + second + a * slopeOfLinear;
    }
}
