using Avo.Core.Numerics;

namespace Avo.Core.Reflectivity;

/// <summary>
/// The exact quotients expanded to second order in the slowness s, with their cosines kept (Santos 2002, appendix B).
/// Written so that it never divides by a numerator, which vanishes where a coefficient changes sign.
/// </summary>
internal readonly struct SlownessSeries(Wave wave, bool atIncidence) : IKernel
{
    public Terms<T> Prepare<T>(in ContrastsOf<T> c)
        where T : struct, IArithmetic<T>, IReal<T>
    {
        var exact = Zoeppritz.Ratios(c);
        // Between two fluids the common factor C0 would vanish; any other value cancels.
        return new(exact.A, exact.B, exact.C, 0.5 * exact.D, T.IfPositive(c.K, default, 1.0), c.Dalpha);
    }

    public ComplexOf<T> Evaluate<T>(in Terms<T> terms, T sin, T cos)
        where T : struct, IArithmetic<T>, IReal<T>
    {
        if (atIncidence)
            return Sum<ComplexOf<T>>(AverageAngle.Widen(terms), sin, cos);
        var slowness = (1.0 - terms.F) * AverageAngle.Of(terms.F, sin, cos).Sin;
        return Sum(AverageAngle.Widen(terms), slowness, ComplexOf<T>.Sqrt(1.0 - slowness * slowness));
    }

    // In units of the upper vp and density, so s is the sine of the angle of incidence.
    private T Sum<T>(in Terms<T> terms, T s, T p1)
        where T : struct, IArithmetic<T>
    {
        T vs1 = terms.A,
            vs2 = terms.B,
            rho = terms.C,
            g = terms.D,
            vp2 = (1.0 + terms.F) / (1.0 - terms.F),
            s2 = s * s,
            jump = rho - 1.0;
        T p2 = T.Sqrt(1.0 - vp2 * vp2 * s2),
            q1 = T.Sqrt(1.0 - vs1 * vs1 * s2),
            q2 = T.Sqrt(1.0 - vs2 * vs2 * s2);
        T speeds = vp2 * vs2,
            below = g * p2 * q2,
            c0 = rho * vs2 * q1 + vs1 * q2 + terms.E;
        T a0 = rho * vp2 * c0 * p1,
            a2 = 4.0 * g * p1 * q1 * (below - rho * speeds),
            b0 = c0 * p2,
            b2 = vs1 * (4.0 * below + jump * jump * speeds);
        var (factor, x0, x2) = wave switch
        {
            Wave.PP => ((T)1.0, a0 - b0, a2 - b2),
            Wave.PS => (
                2.0 * s * p1,
                -(rho * jump * speeds + 2.0 * below),
                2.0 * g * ((rho + jump) * speeds - 2.0 * below)
            ),
            Wave.TransmittedPP => (2.0 * p1, c0, -2.0 * g * (vs2 * q1 - vs1 * q2)),
            _ => (-2.0 * s * p1, 2.0 * g * p2 * q1 - jump * vp2 * vs1, 2.0 * g * vp2 * vs1),
        };
        return factor * (x0 + (x2 - x0 * (a2 + b2) / (a0 + b0)) * s2) / (a0 + b0);
    }
}
