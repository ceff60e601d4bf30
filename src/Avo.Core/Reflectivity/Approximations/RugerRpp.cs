using Avo.Core.Elasticity;
using Avo.Core.Numerics;

namespace Avo.Core.Reflectivity;

/// <summary>Rüger's Rpp between two VTI rocks, or two HTI rocks with one axis. Either may be isotropic.</summary>
internal readonly struct RugerRpp : IKernel
{
    private const double AxisTolerance = 0.01;

    /// <summary>The isotropic part, as A + B sin²θ + C tan²θ, from the exact contrasts of impedance and shear modulus.</summary>
    public Terms<T> Prepare<T>(in ContrastsOf<T> c)
        where T : struct, IArithmetic<T>, IReal<T>
    {
        T shear = ThreeTerm.OfProduct(c.Drho, ThreeTerm.OfProduct(c.Dbeta, c.Dbeta));
        return new(ThreeTerm.OfProduct(c.Drho, c.Dalpha), TruncatedSeries.Gradient(default, shear, c.K), c.Dalpha);
    }

    public ComplexOf<T> Evaluate<T>(in Terms<T> terms, T sin, T cos)
        where T : struct, IArithmetic<T>, IReal<T> => default(ThreeTerm).Evaluate(terms, sin, cos);

    public static Func<double, double, Complex> Between(Medium upper, Medium lower)
    {
        Vector3D z = new(0, 0, 1);
        var axes = new[] { upper, lower }
            .Where(medium => !medium.IsIsotropic)
            .Select(medium => TransverseIsotropy.Of(medium)?.Axis ?? default)
            .ToArray();
        bool vertical = axes[0].Polar < AxisTolerance,
            horizontal = Math.Abs(axes[0].Z) < AxisTolerance;
        if (!(vertical || horizontal) || Math.Abs(axes[0].Dot(axes[^1])) < Math.Cos(AxisTolerance))
            throw new AvoException(
                "Ruger needs rocks that are both VTI, or both HTI with one axis; either may be isotropic. Linear takes any weak anisotropy."
            );

        // With the axis along x1, Thomsen's formulas give Rüger's ε(V) and δ(V), and c44 belongs to the fast vertical shear wave.
        double axis = vertical ? 0 : axes[0].Azimuth;
        (IsotropicRock Rock, Thomsen Plane, double Splitting) Describe(Medium medium) =>
            medium.Rotate(z, -axis).Stiffness is var c
                ? (
                    medium.Vertical with
                    {
                        Vs = Math.Sqrt(c[4, 4] / medium.Rho),
                    },
                    Thomsen.Of(c),
                    Thomsen.Excess(c[4, 4], c[5, 5])
                )
                : default;
        var (above, below) = (Describe(upper), Describe(lower));
        double epsilon = below.Plane.Epsilon - above.Plane.Epsilon,
            delta = below.Plane.Delta - above.Plane.Delta,
            k = Contrasts.Of(above.Rock, below.Rock).K;
        return (angle, azimuth) =>
        {
            double along = vertical ? 1 : Math.Pow(Math.Cos(azimuth - axis), 2),
                sin2 = Math.Pow(Math.Sin(angle), 2);
            double gradient = (delta + 8 * k * k * (below.Splitting - above.Splitting)) * along,
                curvature = along * (epsilon * along + delta * (1 - along));
            return Coefficients.At(Method.Ruger, Wave.PP, above.Rock, below.Rock, angle)
                + sin2 / 2 * (gradient + curvature * sin2 / (1 - sin2));
        };
    }
}
