using Avo.Core.Elasticity;
using Avo.Core.Numerics;

namespace Avo.Core.Reflectivity;

/// <summary>Rüger's (1997) Rpp between two VTI rocks, or two HTI with one axis. Either may be isotropic.</summary>
/// <remarks>
/// <code>
/// R = Rp + (δα tan²θ − 4k² Rμ sin²θ) + ½ (Δδ + 8k² Δγ) c² sin²θ + ½ c² (Δε c² + Δδ (1 − c²)) sin²θ tan²θ
/// </code>
/// Rp and Rμ are the exact contrasts of vertical impedance and shear modulus, and Δ is lower less upper. For HTI, c is
/// the cosine of the azimuth from the axis; for VTI, c = 1 and Δγ = 0. For weak contrast and anisotropy, below the
/// critical angle.
/// </remarks>
internal readonly struct RugerRpp : IKernel
{
    // How far in radians an axis may be from the vertical, the horizontal or the other rock's axis.
    private const double AxisTolerance = 0.01;

    /// <summary>The isotropic part, as the A, B and C of A + B sin²θ + C tan²θ.</summary>
    public Terms<T> Prepare<T>(in ContrastsOf<T> c)
        where T : struct, IArithmetic<T>, IReal<T>
    {
        T shear = ThreeTerm.OfProduct(c.Drho, ThreeTerm.OfProduct(c.Dbeta, c.Dbeta));
        T impedance = ThreeTerm.OfProduct(c.Drho, c.Dalpha);
        return new(impedance, TruncatedSeries.Gradient(dalpha: default, shear, c.K), c.Dalpha);
    }

    public ComplexOf<T> Evaluate<T>(in Terms<T> terms, T sin, T cos)
        where T : struct, IArithmetic<T>, IReal<T> => default(ThreeTerm).Evaluate(terms, sin, cos);

    /// <summary>Rpp against angle and azimuth in radians. At least one of the media must be anisotropic.</summary>
    public static Func<double, double, Complex> Between(Medium upper, Medium lower)
    {
        var axis = SharedAxis(upper, lower);
        bool isVti = IsVertical(axis);
        double axisAzimuth = isVti ? 0 : axis.Azimuth;

        var above = Parameters.Of(upper, axisAzimuth);
        var below = Parameters.Of(lower, axisAzimuth);
        double epsilonJump = below.Epsilon - above.Epsilon;
        double deltaJump = below.Delta - above.Delta;
        double gammaJump = below.Gamma - above.Gamma;
        double k = Contrasts.Of(above.Rock, below.Rock).K;

        return (angle, azimuth) =>
        {
            double c2 = isVti ? 1 : Math.Pow(Math.Cos(azimuth - axisAzimuth), 2);
            double sin2 = Math.Pow(Math.Sin(angle), 2);
            double gradient = (deltaJump + 8 * k * k * gammaJump) * c2;
            double curvature = c2 * (epsilonJump * c2 + deltaJump * (1 - c2));
            Complex isotropic = Coefficients.At(Method.Ruger, Wave.PP, above.Rock, below.Rock, angle);
            return isotropic + sin2 / 2 * (gradient + curvature * sin2 / (1 - sin2));
        };
    }

    /// <summary>The vertical or horizontal axis that the anisotropic ones of the two media have in common.</summary>
    private static Vector3D SharedAxis(Medium upper, Medium lower)
    {
        // A medium with no axis gives the zero vector, which is parallel to nothing.
        var axes = new[] { upper, lower }
            .Where(medium => !medium.IsIsotropic)
            .Select(medium => TransverseIsotropy.Of(medium)?.Axis ?? default)
            .ToArray();
        bool isHorizontal = Math.Abs(axes[0].Z) < AxisTolerance;
        bool axesDiffer = Math.Abs(axes[0].Dot(axes[^1])) < Math.Cos(AxisTolerance);
        if (!(IsVertical(axes[0]) || isHorizontal) || axesDiffer)
            throw new AvoException(
                "Ruger needs rocks that are both VTI, or both HTI with one axis; either may be isotropic. "
                    + "Linear takes any weak anisotropy."
            );
        return axes[0];
    }

    private static bool IsVertical(Vector3D axis) => axis.Polar < AxisTolerance;

    /// <summary>One side in Rüger's terms: its vertical velocities, ε(V), δ(V) and the shear splitting γ.</summary>
    private readonly record struct Parameters(IsotropicRock Rock, double Epsilon, double Delta, double Gamma)
    {
        public static Parameters Of(Medium medium, double axisAzimuth)
        {
            // With the axis along x1, Thomsen's formulas give ε(V) and δ(V), and c44 is of the fast vertical S wave.
            var c = medium.Rotate(Vector3D.UnitZ, -axisAzimuth).Stiffness;
            var rock = medium.Vertical with { Vs = Math.Sqrt(c[4, 4] / medium.Rho) };
            var plane = Thomsen.Of(c);
            return new(rock, plane.Epsilon, plane.Delta, Gamma: Thomsen.Excess(c[4, 4], c[5, 5]));
        }
    }
}
