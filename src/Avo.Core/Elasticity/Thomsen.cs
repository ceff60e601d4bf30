using Avo.Core.Numerics;

namespace Avo.Core.Elasticity;

/// <summary>Thomsen's parameters of a transversely isotropic rock, relative to its axis. They are exact, not only for weak anisotropy.</summary>
/// <param name="Epsilon">(c11 − c33)/(2 c33).</param>
/// <param name="Delta">((c13 + c55)² − (c33 − c55)²)/(2 c33 (c33 − c55)).</param>
/// <param name="Gamma">(c66 − c55)/(2 c55).</param>
public readonly record struct Thomsen(double Epsilon, double Delta, double Gamma) : IPrintable
{
    /// <summary>The parameters of a stiffness whose axis is x3; for any other, those of its x1–x3 plane.</summary>
    public static Thomsen Of(Stiffness c) =>
        new(Excess(c[1, 1], c[3, 3]), DeltaOf(c[1, 3], c[3, 3], c[5, 5]), Excess(c[6, 6], c[4, 4]));

    /// <summary>The stiffness with a vertical axis, given the velocities along it.</summary>
    public Stiffness ToStiffness(IsotropicRock alongAxis)
    {
        double c33 = alongAxis.Impedance * alongAxis.Vp,
            c55 = alongAxis.ShearModulus,
            c11 = c33 * (1 + 2 * Epsilon),
            c66 = c55 * (1 + 2 * Gamma),
            c13 = Coupling("δ", Delta, c33, c55);
        return Stiffness.Orthorhombic(c11, c11, c33, c13, c13, c11 - 2 * c66, c55, c55, c66);
    }

    /// <inheritdoc/>
    public override string ToString() => Invariant($"ε {Epsilon:0.####}, δ {Delta:0.####}, γ {Gamma:0.####}");

    internal static double Excess(double modulus, double reference) => (modulus - reference) / (2 * reference);

    internal static double DeltaOf(double coupling, double m, double mu) =>
        (Math.Pow(coupling + mu, 2) - Math.Pow(m - mu, 2)) / (2 * m * (m - mu));

    /// <summary>(c13 + c55)², as a δ implies it.</summary>
    internal static double SquaredCoupling(double delta, double m, double mu) => (m - mu) * (m - mu + 2 * m * delta);

    /// <summary>The constant like c13 that a δ implies, with c13 + c55 positive.</summary>
    internal static double Coupling(string name, double delta, double m, double mu) =>
        SquaredCoupling(delta, m, mu) is var square and >= 0
            ? Math.Sqrt(square) - mu
            : throw new AvoException(
                $"{name} = {delta} is impossible with these velocities; it must be at least {(mu - m) / (2 * m):G4}."
            );
}

/// <summary>A rock with one axis of symmetry, at any tilt.</summary>
/// <param name="Axis">The unit axis, with its lower end given.</param>
/// <param name="AlongAxis">The velocities along it, and the density.</param>
/// <param name="Thomsen">The anisotropy relative to it.</param>
public sealed record TransverseIsotropy(Vector3D Axis, IsotropicRock AlongAxis, Thomsen Thomsen) : IPrintable
{
    /// <summary>Finds the axis of a medium. Null if no axis explains 95 % of its anisotropy, which leaves room for rounded constants.</summary>
    public static TransverseIsotropy? Of(Medium medium)
    {
        Vector3D x = new(1, 0, 0),
            y = new(0, 1, 0),
            z = new(0, 0, 1);
        if (medium.IsIsotropic)
            return new(z, medium.Vertical, default);
        var c = medium.Stiffness;
        // The axis is an eigenvector of both contractions of the tensor; either alone can be isotropic by chance.
        double Bulk(int voigt) => c[voigt, 1] + c[voigt, 2] + c[voigt, 3];
        Matrix3[] traces =
        [
            c.Contract(x, x) + c.Contract(y, y) + c.Contract(z, z),
            new(new(Bulk(1), Bulk(6), Bulk(5)), new(Bulk(6), Bulk(2), Bulk(4)), new(Bulk(5), Bulk(4), Bulk(3))),
        ];
        var (axis, misfit) = traces
            .Select(trace => trace.Eigen().Vectors)
            .SelectMany(v => new[] { v.X, v.Z })
            .Prepend(z)
            .Select(candidate => (candidate, (c.Rotate(candidate, 1) - c).Norm))
            .MinBy(trial => trial.Norm);
        if (misfit > 0.05 * (c - Stiffness.Isotropic(medium.NearestIsotropic)).Norm)
            return null;
        axis =
            (
                Math.Abs(axis.Z) > 1e-9 ? axis.Z
                : Math.Abs(axis.Y) > 1e-9 ? axis.Y
                : axis.X
            ) < 0
                ? -1 * axis
                : axis;
        var upright = medium.Rotate(z, -axis.Azimuth).Rotate(y, -axis.Polar);
        return new(axis, upright.Vertical, Thomsen.Of(upright.Stiffness));
    }

    /// <inheritdoc/>
    public override string ToString() =>
        Invariant(
            $"axis {double.RadiansToDegrees(Axis.Polar):0.##}° from the vertical at azimuth {(Math.Round(double.RadiansToDegrees(Axis.Azimuth), 2) + 360) % 360:0.##}°; {AlongAxis}; {Thomsen}"
        );
}

/// <summary>Tsvankin's parameters of an orthorhombic rock. A number names the axis that is normal to the parameter's plane.</summary>
/// <param name="Epsilon1">(c22 − c33)/(2 c33).</param>
/// <param name="Epsilon2">(c11 − c33)/(2 c33).</param>
/// <param name="Delta1">δ of the x2–x3 plane.</param>
/// <param name="Delta2">δ of the x1–x3 plane.</param>
/// <param name="Delta3">δ of the x1–x2 plane, with x1 as its axis.</param>
/// <param name="Gamma1">(c66 − c55)/(2 c55).</param>
/// <param name="Gamma2">(c66 − c44)/(2 c44).</param>
public readonly record struct Tsvankin(
    double Epsilon1,
    double Epsilon2,
    double Delta1,
    double Delta2,
    double Delta3,
    double Gamma1,
    double Gamma2
)
{
    /// <summary>The parameters of a stiffness whose planes of symmetry are those of the axes.</summary>
    public static Tsvankin Of(Stiffness c)
    {
        var plane = Thomsen.Of(c);
        return new(
            Thomsen.Excess(c[2, 2], c[3, 3]),
            plane.Epsilon,
            Thomsen.DeltaOf(c[2, 3], c[3, 3], c[4, 4]),
            plane.Delta,
            Thomsen.DeltaOf(c[1, 2], c[1, 1], c[6, 6]),
            Thomsen.Excess(c[6, 6], c[5, 5]),
            plane.Gamma
        );
    }

    /// <summary>The stiffness, given the vertical P velocity and that of the vertical S wave polarized along x1.</summary>
    public Stiffness ToStiffness(IsotropicRock vertical)
    {
        double c33 = vertical.Impedance * vertical.Vp,
            c55 = vertical.ShearModulus,
            c11 = c33 * (1 + 2 * Epsilon2),
            c66 = c55 * (1 + 2 * Gamma1),
            c44 = c66 / (1 + 2 * Gamma2);
        return Stiffness.Orthorhombic(
            c11,
            c33 * (1 + 2 * Epsilon1),
            c33,
            Thomsen.Coupling("δ1", Delta1, c33, c44),
            Thomsen.Coupling("δ2", Delta2, c33, c55),
            Thomsen.Coupling("δ3", Delta3, c11, c66),
            c44,
            c55,
            c66
        );
    }
}
