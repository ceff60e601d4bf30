using Avo.Core.Numerics;
using Avo.Core.Rays;

namespace Avo.Core.Inversion;

/// <summary>
/// The first-order relation between vertical slowness and polarization n, about an isotropic reference of velocity α:
/// α p3 − n3 = c (2 n3 Q − ½ ∂Q/∂n3) − n3 Q, where Q is a quartic in n and c = α²/(α² − β²).
/// </summary>
public static class VspEquation
{
    /// <summary>The β/α of Silva (2008): 1/√3.</summary>
    public const double ThesisVsVp = 0.5773502691896258;

    // The term of Q that goes with each of the first 15 weak-anisotropy parameters: a factor and the powers of n1, n2 and n3.
    private static readonly (int Factor, int X, int Y, int Z)[] s_terms =
    [
        (1, 4, 0, 0),
        (1, 0, 4, 0),
        (1, 0, 0, 4),
        (1, 2, 0, 2),
        (1, 0, 2, 2),
        (1, 2, 2, 0),
        (2, 2, 1, 1),
        (2, 1, 2, 1),
        (2, 1, 1, 2),
        (2, 3, 0, 1),
        (2, 3, 1, 0),
        (2, 0, 3, 1),
        (2, 1, 3, 0),
        (2, 0, 1, 3),
        (2, 1, 0, 3),
    ];

    /// <summary>The velocity in m/s of the isotropic rock that fits the picks best.</summary>
    public static double ReferenceVelocity(IReadOnlyList<VspPick> picks)
    {
        double speed =
            picks.Sum(pick => pick.Polarization.Z * pick.Polarization.Z)
            / picks.Sum(pick => pick.Polarization.Z * pick.P3);
        return speed is > 100 and < 20_000
            ? speed
            : throw new AvoException(
                $"The picks give a P velocity of {speed:G4} m/s, which no rock has. Check the unit of p3, and that each g3 has the sign of its p3."
            );
    }

    /// <summary>What a unit of one weak-anisotropy parameter, counted from 0 to 14, adds to α p3 − n3.</summary>
    public static double Column(int parameter, Vector3D n, double vsVp = ThesisVsVp)
    {
        var (factor, x, y, z) = s_terms[parameter];
        double level = factor * Power(n.X, x) * Power(n.Y, y),
            q = level * Power(n.Z, z);
        return Effect(q, level * z * Power(n.Z, z - 1) - 4 * n.Z * q, n.Z, vsVp);
    }

    /// <summary>The same for a term (n · axis)^power of Q, of which the powers 0, 2 and 4 make up any transversely isotropic rock.</summary>
    internal static double AxialColumn(int power, Vector3D axis, Vector3D n, double vsVp)
    {
        double cos = n.Dot(axis);
        return Effect(Power(cos, power), power * Power(cos, power - 1) * (axis.Z - cos * n.Z), n.Z, vsVp);
    }

    // The slope is the vertical part of Q's gradient along the unit sphere.
    private static double Effect(double q, double slope, double n3, double vsVp) =>
        -slope / (2 * (1 - vsVp * vsVp)) - n3 * q;

    private static double Power(double x, int n) =>
        n switch
        {
            1 => x,
            2 => x * x,
            3 => x * x * x,
            4 => x * x * x * x,
            _ => 1,
        };
}
