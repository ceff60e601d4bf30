using Avo.Core.Numerics;

namespace Avo.Core.Inversion;

/// <summary>
/// The exact vertical slowness of the qP wave that has a given polarization, in a transversely isotropic rock of any
/// strength, in closed form. The moduli a are stiffnesses over density in the frame of the axis, in m²/s².
/// </summary>
internal readonly struct TiSlowness
{
    // In radians: the step of the one-sided differences on the unit sphere.
    private const double DifferenceStep = 1e-7;

    // Above this |g3|, the level tangent of the sphere is too short to be normalized safely.
    private const double NearlyVertical = 0.9;

    private readonly Vector3D _axis;
    private readonly double _a33;
    private readonly double _a55;
    private readonly double _along; // a33 − a55
    private readonly double _across; // a11 − a55
    private readonly double _coupling; // a13 + a55

    /// <summary>A rock from its unit axis, vp in m/s and vs/vp along that, and Thomsen's ε and δ.</summary>
    public TiSlowness(Vector3D axis, double vp, double vsVp, double epsilon, double delta)
    {
        _axis = axis;
        _a33 = vp * vp;
        _a55 = vp * vp * vsVp * vsVp;
        _along = _a33 - _a55;
        _across = _a33 * (1 + 2 * epsilon) - _a55;
        _coupling = Math.Sqrt(Elasticity.Thomsen.SquaredCoupling(delta, _a33, _a55));
    }

    /// <summary>The vertical slowness in s/m for a unit polarization g, which is at an angle ψ from the axis.</summary>
    /// <remarks>
    /// Write the slowness as y (r g + (1 − r) cos ψ axis). The two Christoffel equations then give
    /// (a11 − a55) sin²ψ r² + (a13 + a55)(cos²ψ − sin²ψ) r − (a33 − a55) cos²ψ = 0, whose positive root is qP, and
    /// 1/y² = sin²ψ r (a55 r + a13 + a55) + a33 cos²ψ.
    /// </remarks>
    [MethodImpl(AggressiveInlining)]
    public double At(Vector3D g)
    {
        double cos = g.Dot(_axis);
        double cos2 = Math.Min(cos * cos, 1);
        double sin2 = 1 - cos2;

        // Of the two forms of the root, this takes the one that does not cancel.
        double linear = _coupling * (cos2 - sin2);
        double radical = Math.Sqrt(linear * linear + 4 * _along * _across * sin2 * cos2);
        double r = linear > 0 ? 2 * _along * cos2 / (linear + radical) : (radical - linear) / (2 * _across * sin2);

        double inverseY = Math.Sqrt(sin2 * r * (_a55 * r + _coupling) + _a33 * cos2);
        return (r * g.Z + (1 - r) * cos * _axis.Z) / inverseY;
    }

    /// <summary>The vertical slowness in s/m at g, and its gradient along the unit sphere in s/m per radian.</summary>
    [MethodImpl(AggressiveOptimization)]
    public (double P3, Vector3D Gradient) WithGradient(Vector3D g)
    {
        Vector3D tangent = Math.Abs(g.Z) < NearlyVertical ? new(-g.Y, g.X, 0) : new(0, -g.Z, g.Y);
        var first = 1 / tangent.Length * tangent;
        var second = g.Cross(first);

        double p3 = At(g);
        double firstSlope = (At(g + DifferenceStep * first) - p3) / DifferenceStep;
        double secondSlope = (At(g + DifferenceStep * second) - p3) / DifferenceStep;
        return (p3, firstSlope * first + secondSlope * second);
    }
}
