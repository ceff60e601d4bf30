using Avo.Core.Numerics;
using Avo.Core.Rays;

namespace Avo.Core.Inversion;

/// <summary>
/// The first-order relation between vertical slowness and polarization n, about an isotropic reference of velocity α:
/// α p3 − n3 = c (2 n3 Q − ½ ∂Q/∂n3) − n3 Q, where Q is a quartic in n and c = α²/(α² − β²).
/// </summary>
/// <remarks>
/// Silva (2008), eq. 12 with the phase normal taken as the polarization; it holds for weak anisotropy. The coefficients
/// of Q are the 15 weak-anisotropy parameters of qP. The columns follow from that equation, and not from the thesis's
/// eq. 22, which is misprinted.
/// </remarks>
public static class VspEquation
{
    /// <summary>The β/α of Silva (2008): 1/√3.</summary>
    public const double ThesisVsVp = 0.5773502691896258;

    // In m/s. A P velocity outside these limits shows a wrong unit or sign of the slownesses.
    private const double SlowestVelocity = 100;
    private const double FastestVelocity = 20_000;

    // The term of Q that goes with each weak-anisotropy parameter.
    private static readonly QuarticTerm[] s_terms =
    [
        new(1, 4, 0, 0), // εx
        new(1, 0, 4, 0), // εy
        new(1, 0, 0, 4), // εz
        new(1, 2, 0, 2), // δx
        new(1, 0, 2, 2), // δy
        new(1, 2, 2, 0), // δz
        new(2, 2, 1, 1), // χx
        new(2, 1, 2, 1), // χy
        new(2, 1, 1, 2), // χz
        new(2, 3, 0, 1), // ε15
        new(2, 3, 1, 0), // ε16
        new(2, 0, 3, 1), // ε24
        new(2, 1, 3, 0), // ε26
        new(2, 0, 1, 3), // ε34
        new(2, 1, 0, 3), // ε35
    ];

    /// <summary>The velocity in m/s of the isotropic rock that fits best: α = Σ n3² / Σ n3 p3.</summary>
    public static double ReferenceVelocity(IReadOnlyList<VspPick> picks)
    {
        double speed =
            picks.Sum(pick => pick.Polarization.Z * pick.Polarization.Z)
            / picks.Sum(pick => pick.Polarization.Z * pick.P3);
        if (speed is not (> SlowestVelocity and < FastestVelocity))
            throw new AvoException(
                $"The picks give a P velocity of {speed:G4} m/s, which no rock has. "
                    + $"Check the unit of p3, and that each g3 has the sign of its p3."
            );
        return speed;
    }

    /// <summary>
    /// What a unit of one weak-anisotropy parameter, counted from 0 to 14, adds to α p3 − n3 for a unit polarization n
    /// and the reference's β/α.
    /// </summary>
    public static double Column(int parameter, Vector3D n, double vsVp = ThesisVsVp)
    {
        var term = s_terms[parameter];
        double levelPart = term.Factor * Power(n.X, term.N1) * Power(n.Y, term.N2);
        double q = levelPart * Power(n.Z, term.N3);
        double byN3 = levelPart * term.N3 * Power(n.Z, term.N3 - 1);
        return Effect(q, slope: byN3 - 4 * n.Z * q, n.Z, vsVp);
    }

    /// <summary>
    /// What a term (n · axis)^power of Q adds to α p3 − n3. The powers 0, 2 and 4 make up any transversely isotropic
    /// rock.
    /// </summary>
    internal static double AxialColumn(int power, Vector3D axis, Vector3D n, double vsVp)
    {
        double cos = n.Dot(axis);
        double slope = power * Power(cos, power - 1) * (axis.Z - cos * n.Z);
        return Effect(Power(cos, power), slope, n.Z, vsVp);
    }

    // The equation's right side, −c slope/2 − n3 Q. The slope is the vertical part of Q's gradient along the unit
    // sphere, which for a quartic is ∂Q/∂n3 − 4 n3 Q.
    private static double Effect(double q, double slope, double n3, double vsVp) =>
        -slope / (2 * (1 - vsVp * vsVp)) - n3 * q;

    // A power of −1 comes only with a factor of zero, and is given as 1 to keep that product finite.
    private static double Power(double x, int n) =>
        n switch
        {
            1 => x,
            2 => x * x,
            3 => x * x * x,
            4 => x * x * x * x,
            _ => 1,
        };

    /// <summary>A factor, and the powers of n1, n2 and n3 that it multiplies.</summary>
    private readonly record struct QuarticTerm(int Factor, int N1, int N2, int N3);
}
