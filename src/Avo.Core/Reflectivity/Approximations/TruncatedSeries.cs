using Avo.Core.Numerics;

namespace Avo.Core.Reflectivity;

/// <summary>
/// The series in the contrasts, cut off after sin²θ or sin³θ: m·p + pᵀM p, as in appendices C and D of Santos (2002).
/// The cut leaves an error of first order in the contrasts, so these do not converge as the full series do.
/// </summary>
internal readonly struct TruncatedSeries(Wave wave, bool quadratic, bool atIncidence) : IKernel
{
    public Terms<T> Prepare<T>(in ContrastsOf<T> c)
        where T : struct, IArithmetic<T>, IReal<T> => new(c.Drho + c.Dalpha, c.Dalpha, c.Dmu, c.K);

    public ComplexOf<T> Evaluate<T>(in Terms<T> terms, T sin, T cos)
        where T : struct, IArithmetic<T>, IReal<T>
    {
        if (atIncidence)
            return AtIncidence(terms, sin);
        var (averageSin, averageCos) = AverageAngle.Of(terms.B, sin, cos);
        return AtAverage(AverageAngle.Widen(terms), averageSin, averageCos);
    }

    /// <summary>The coefficient of sin²θ in the linear Rpp.</summary>
    [MethodImpl(AggressiveInlining)]
    public static T Gradient<T>(T dalpha, T dmu, T k)
        where T : struct, IArithmetic<T> => dalpha - 4.0 * k * k * dmu;

    [MethodImpl(AggressiveOptimization)]
    private T AtIncidence<T>(in Terms<T> p, T sin)
        where T : struct, IArithmetic<T>
    {
        T z = p.A,
            a = p.B,
            m = p.C,
            k = p.D,
            r = z - a,
            k2 = k * k,
            s2 = sin * sin;
        T linear = wave switch
        {
            Wave.PP => z + Gradient(a, m, k) * s2,
            Wave.PS => sin * (-r - 2.0 * k * m + s2 * (k * (1.0 + 2.0 * k) * m - 0.5 * k2 * r)),
            Wave.TransmittedPP => 1.0 - z + a * s2,
            _ => sin * (r - 2.0 * k * m + s2 * (k * (1.0 - 2.0 * k) * m + 0.5 * k2 * r)),
        };
        T edge = k - 0.25,
            eighth = 0.125 * k;
        return !quadratic
            ? linear
            : linear
                + wave switch
                {
                    Wave.PP => s2 * Form(p, -k, k, 0, 2.0 - k, -4.0 * k2, 4.0 * k2 * k),
                    Wave.PS => sin
                        * (
                            Form(p, -0.5, 0, edge, 0.5, -edge, 0)
                            + s2
                                * Form(
                                    p,
                                    -0.25 * k2,
                                    -0.5 * (1.0 + k2),
                                    -eighth * (4.0 - 19.0 * k + 4.0 * k2),
                                    1.0 + 1.25 * k2,
                                    eighth * (12.0 + 5.0 * k + 4.0 * k2),
                                    k2 * (1.0 - 7.0 * k)
                                )
                        ),
                    Wave.TransmittedPP => s2 * Form(p, -k, k - 1.0, 2.0 * k2, 2.0 - k, 0, -4.0 * k2 * k),
                    _ => sin
                        * (
                            Form(p, -0.5, 1, edge, -1.5, -edge, 0)
                            + s2
                                * Form(
                                    p,
                                    -0.25 * k2,
                                    0.5 + k2,
                                    eighth * (3.0 * k + 4.0 * k2 - 4.0),
                                    -1.0 - 1.75 * k2,
                                    eighth * (12.0 - 27.0 * k - 4.0 * k2),
                                    k2 * (1.0 - k)
                                )
                        ),
                };
    }

    private T AtAverage<T>(in Terms<T> p, T sin, T cos)
        where T : struct, IArithmetic<T>
    {
        T z = p.A,
            a = p.B,
            m = p.C,
            k = p.D,
            r = z - a,
            k2 = k * k,
            s2 = sin * sin,
            sec = 1.0 / cos,
            sec2 = sec * sec,
            kc = k * cos;
        T linear = wave switch
        {
            Wave.PP => z + s2 * Gradient(a * sec2, m, k),
            Wave.PS => sin * (-r - 2.0 * kc * m + s2 * k2 * (2.0 * m - 0.5 * r)),
            Wave.TransmittedPP => 1.0 - z + a * s2 * sec2,
            _ => sin * (r - 2.0 * kc * m - s2 * k2 * (2.0 * m - 0.5 * r)),
        };
        T first = Form(p, -0.5, 0.5, kc - 0.25, -0.5, 0.25, 0),
            up = 0.125 * k2 * (19.0 - 4.0 * kc),
            down = 0.125 * k2 * (3.0 + 4.0 * kc),
            quarter = 0.25 * k2;
        return !quadratic
            ? linear
            : linear
                + wave switch
                {
                    Wave.PP => s2 * sec * k * (4.0 * kc * kc * m * m - r * r),
                    // The thesis prints −k²/2 for the first entry.
                    Wave.PS => sin
                        * (
                            first
                            + s2
                                * Form(
                                    p,
                                    -quarter,
                                    quarter - 0.5 * sec2,
                                    up,
                                    sec2 - quarter,
                                    -up,
                                    k2 * (1.0 - 7.0 * kc)
                                )
                        ),
                    Wave.TransmittedPP => s2 * sec * Form(p, -k, k - sec, 2.0 * k * kc, -k, 0, -4.0 * k * kc * kc),
                    _ => sin
                        * (
                            first
                            + s2
                                * Form(p, -quarter, quarter + 0.5 * sec2, down, -quarter - sec2, -down, k2 * (1.0 - kc))
                        ),
                };
    }

    /// <summary>pᵀM p, from the upper triangle of the symmetric M.</summary>
    private static T Form<T>(in Terms<T> p, T zz, T za, T zm, T aa, T am, T mm)
        where T : struct, IArithmetic<T> =>
        p.A * (zz * p.A + 2.0 * (za * p.B + zm * p.C)) + p.B * (aa * p.B + 2.0 * am * p.C) + mm * p.C * p.C;
}
