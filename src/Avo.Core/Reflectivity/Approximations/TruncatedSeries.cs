using Avo.Core.Numerics;

namespace Avo.Core.Reflectivity;

/// <summary>
/// The series in the contrasts, cut off after sin²θ (PP) or sin³θ (PS), as in appendices C and D of Santos (2002).
/// </summary>
/// <remarks>
/// Each coefficient is a linear term plus pᵀM p, with p = (δZ, δα, δμ), here (z, a, m), and M symmetric; r is δρ.
/// The cut leaves an error of first order in the contrasts, times sin⁴θ (PP) or sin⁵θ (PS). So these forms are for
/// small angles, and do not converge as those of <see cref="ContrastSeries"/> do. The linear Rpp at the angle of
/// incidence, δZ + (δα − 4k²δμ) sin²θ, is Shuey's two-term form.
/// </remarks>
internal readonly struct TruncatedSeries(Wave wave, bool quadratic, bool atIncidence) : IKernel
{
    /// <summary>δZ, δα, δμ and k.</summary>
    public Terms<T> Prepare<T>(in ContrastsOf<T> c)
        where T : struct, IArithmetic<T>, IReal<T> => new(c.Drho + c.Dalpha, c.Dalpha, c.Dmu, c.K);

    public ComplexOf<T> Evaluate<T>(in Terms<T> terms, T sin, T cos)
        where T : struct, IArithmetic<T>, IReal<T>
    {
        if (atIncidence)
            return AtIncidence(terms, sin);

        var (averageSin, averageCos) = AverageAngle.Of(contrast: terms.B, sin, cos);
        return AtAverage(AverageAngle.Widen(terms), averageSin, averageCos);
    }

    /// <summary>The coefficient of sin²θ in the linear Rpp.</summary>
    [MethodImpl(AggressiveInlining)]
    public static T Gradient<T>(T dalpha, T dmu, T k)
        where T : struct, IArithmetic<T> => dalpha - 4.0 * k * k * dmu;

    /// <summary>Appendix C: θ is the angle of incidence.</summary>
    [MethodImpl(AggressiveOptimization)]
    private T AtIncidence<T>(in Terms<T> p, T sin)
        where T : struct, IArithmetic<T>
    {
        T z = p.A;
        T a = p.B;
        T m = p.C;
        T k = p.D;

        T r = z - a;
        T k2 = k * k;
        T sin2 = sin * sin;
        T linear = wave switch
        {
            Wave.PP => z + Gradient(a, m, k) * sin2,
            Wave.PS => sin * (-r - 2.0 * k * m + sin2 * (k * (1.0 + 2.0 * k) * m - 0.5 * k2 * r)),
            Wave.TransmittedPP => 1.0 - z + a * sin2,
            _ => sin * (r - 2.0 * k * m + sin2 * (k * (1.0 - 2.0 * k) * m + 0.5 * k2 * r)),
        };
        if (!quadratic)
            return linear;

        if (wave == Wave.PP)
            return linear + sin2 * Form(p, zz: -k, za: k, zm: 0, aa: 2.0 - k, am: -4.0 * k2, mm: 4.0 * k2 * k);
        if (wave == Wave.TransmittedPP)
            return linear + sin2 * Form(p, zz: -k, za: k - 1.0, zm: 2.0 * k2, aa: 2.0 - k, am: 0, mm: -4.0 * k2 * k);

        // A converted wave has one matrix for sin θ and another for sin³θ.
        T kLessQuarter = k - 0.25;
        T eighthK = 0.125 * k;
        T ofSin;
        T ofSin3;
        if (wave == Wave.PS)
        {
            ofSin = Form(p, zz: -0.5, za: 0, zm: kLessQuarter, aa: 0.5, am: -kLessQuarter, mm: 0);
            ofSin3 = Form(
                p,
                zz: -0.25 * k2,
                za: -0.5 * (1.0 + k2),
                zm: -eighthK * (4.0 - 19.0 * k + 4.0 * k2),
                aa: 1.0 + 1.25 * k2,
                am: eighthK * (12.0 + 5.0 * k + 4.0 * k2),
                mm: k2 * (1.0 - 7.0 * k)
            );
        }
        else
        {
            ofSin = Form(p, zz: -0.5, za: 1, zm: kLessQuarter, aa: -1.5, am: -kLessQuarter, mm: 0);
            ofSin3 = Form(
                p,
                zz: -0.25 * k2,
                za: 0.5 + k2,
                zm: eighthK * (3.0 * k + 4.0 * k2 - 4.0),
                aa: -1.0 - 1.75 * k2,
                am: eighthK * (12.0 - 27.0 * k - 4.0 * k2),
                mm: k2 * (1.0 - k)
            );
        }
        return linear + sin * (ofSin + sin2 * ofSin3);
    }

    /// <summary>Appendix D: θ is the average P angle, and a few of its cosines stay unexpanded.</summary>
    private T AtAverage<T>(in Terms<T> p, T sin, T cos)
        where T : struct, IArithmetic<T>
    {
        T z = p.A;
        T a = p.B;
        T m = p.C;
        T k = p.D;

        T r = z - a;
        T k2 = k * k;
        T sin2 = sin * sin;
        T sec = 1.0 / cos;
        T sec2 = sec * sec;
        T kCos = k * cos;
        T linear = wave switch
        {
            Wave.PP => z + sin2 * Gradient(a * sec2, m, k),
            Wave.PS => sin * (-r - 2.0 * kCos * m + sin2 * k2 * (2.0 * m - 0.5 * r)),
            Wave.TransmittedPP => 1.0 - z + a * sin2 * sec2,
            _ => sin * (r - 2.0 * kCos * m - sin2 * k2 * (2.0 * m - 0.5 * r)),
        };
        if (!quadratic)
            return linear;

        if (wave == Wave.PP)
            return linear + sin2 * sec * k * (4.0 * kCos * kCos * m * m - r * r);
        if (wave == Wave.TransmittedPP)
        {
            T ofSin2 = Form(p, zz: -k, za: k - sec, zm: 2.0 * k * kCos, aa: -k, am: 0, mm: -4.0 * k * kCos * kCos);
            return linear + sin2 * sec * ofSin2;
        }

        // The two converted waves share their matrix for sin θ, and differ in that for sin³θ.
        T ofSin = Form(p, zz: -0.5, za: 0.5, zm: kCos - 0.25, aa: -0.5, am: 0.25, mm: 0);
        return linear + sin * (ofSin + sin2 * OfSin3AtAverage(p, k2, kCos, sec2));
    }

    /// <summary>The second-order factor of sin³θ in Rps or Tps, at the average angle.</summary>
    private T OfSin3AtAverage<T>(in Terms<T> p, T k2, T kCos, T sec2)
        where T : struct, IArithmetic<T>
    {
        T quarterK2 = 0.25 * k2;
        if (wave == Wave.PS)
        {
            // Eq. D14 misprints the first entry as −k²/2.
            T reflected = 0.125 * k2 * (19.0 - 4.0 * kCos);
            return Form(
                p,
                zz: -quarterK2,
                za: quarterK2 - 0.5 * sec2,
                zm: reflected,
                aa: sec2 - quarterK2,
                am: -reflected,
                mm: k2 * (1.0 - 7.0 * kCos)
            );
        }

        T transmitted = 0.125 * k2 * (3.0 + 4.0 * kCos);
        return Form(
            p,
            zz: -quarterK2,
            za: quarterK2 + 0.5 * sec2,
            zm: transmitted,
            aa: -quarterK2 - sec2,
            am: -transmitted,
            mm: k2 * (1.0 - kCos)
        );
    }

    /// <summary>pᵀM p, from the upper triangle of the symmetric M.</summary>
    private static T Form<T>(in Terms<T> p, T zz, T za, T zm, T aa, T am, T mm)
        where T : struct, IArithmetic<T>
    {
        T z = p.A;
        T a = p.B;
        T m = p.C;
        return z * (zz * z + 2.0 * (za * a + zm * m)) + a * (aa * a + 2.0 * am * m) + mm * m * m;
    }
}
