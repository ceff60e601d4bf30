namespace Avo.Core.Elasticity;

/// <summary>
/// The parameters of Thomsen (1986) for a transversely isotropic rock, relative to its axis. They have no unit, and are
/// exact, not only for weak anisotropy.
/// </summary>
/// <param name="Epsilon">(c11 − c33)/(2 c33).</param>
/// <param name="Delta">((c13 + c55)² − (c33 − c55)²)/(2 c33 (c33 − c55)).</param>
/// <param name="Gamma">(c66 − c55)/(2 c55).</param>
public readonly record struct Thomsen(double Epsilon, double Delta, double Gamma) : IPrintable
{
    /// <summary>The parameters of a stiffness whose axis is x3; for any other, those of its x1–x3 plane.</summary>
    public static Thomsen Of(Stiffness c) =>
        new(Excess(c[1, 1], c[3, 3]), DeltaOf(c[1, 3], c[3, 3], c[5, 5]), Excess(c[6, 6], c[4, 4]));

    /// <summary>The stiffness in Pa with a vertical axis, given the density and the velocities along it.</summary>
    public Stiffness ToStiffness(IsotropicRock alongAxis)
    {
        double c33 = alongAxis.PWaveModulus;
        double c55 = alongAxis.ShearModulus;
        double c11 = c33 * (1 + 2 * Epsilon);
        double c66 = c55 * (1 + 2 * Gamma);
        double c13 = Coupling("δ", Delta, c33, c55);
        return Stiffness.Orthorhombic(c11, c11, c33, c13, c13, c11 - 2 * c66, c55, c55, c66);
    }

    /// <inheritdoc/>
    public override string ToString() => Invariant($"ε {Epsilon:0.####}, δ {Delta:0.####}, γ {Gamma:0.####}");

    /// <summary>A parameter like ε or γ: half the relative excess of a modulus over a reference.</summary>
    internal static double Excess(double modulus, double reference) => (modulus - reference) / (2 * reference);

    /// <summary>The δ of a mirror plane, from its constants like c13 (coupling), c33 (m) and c55 (mu).</summary>
    internal static double DeltaOf(double coupling, double m, double mu) =>
        (Math.Pow(coupling + mu, 2) - Math.Pow(m - mu, 2)) / (2 * m * (m - mu));

    /// <summary>(c13 + c55)², as a δ implies it.</summary>
    internal static double SquaredCoupling(double delta, double m, double mu) => (m - mu) * (m - mu + 2 * m * delta);

    /// <summary>The constant like c13 that a δ implies, with c13 + c55 positive.</summary>
    internal static double Coupling(string name, double delta, double m, double mu)
    {
        double square = SquaredCoupling(delta, m, mu);
        if (!(square >= 0))
            throw new AvoException(
                $"{name} = {delta} is impossible with these velocities; it must be at least {(mu - m) / (2 * m):G4}."
            );
        return Math.Sqrt(square) - mu;
    }
}
