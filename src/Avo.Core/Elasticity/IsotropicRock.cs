namespace Avo.Core.Elasticity;

/// <summary>An isotropic elastic solid, or a fluid.</summary>
/// <param name="Vp">P velocity in m/s.</param>
/// <param name="Vs">S velocity in m/s; 0 for a fluid.</param>
/// <param name="Rho">Density in kg/m³.</param>
public readonly record struct IsotropicRock(double Vp, double Vs, double Rho) : IPrintable
{
    /// <summary>The vs/vp at which the bulk modulus falls to zero: √3/2.</summary>
    public const double LargestVsVp = 0.8660254037844386;

    /// <summary>Whether it carries no shear wave.</summary>
    public bool IsFluid => Vs == 0;

    /// <summary>P impedance in kg/(m² s).</summary>
    public double Impedance => Rho * Vp;

    /// <summary>Shear modulus μ in Pa.</summary>
    public double ShearModulus => Rho * Vs * Vs;

    /// <summary>Bulk modulus K in Pa.</summary>
    public double BulkModulus => PWaveModulus - 4.0 / 3 * ShearModulus;

    /// <summary>Poisson's ratio. It can be negative in a valid rock.</summary>
    public double PoissonRatio => (Vp * Vp - 2 * Vs * Vs) / (2 * (Vp * Vp - Vs * Vs));

    /// <summary>Whether such a material can exist.</summary>
    public bool IsValid => Rho > 0 && Vs >= 0 && Vs < LargestVsVp * Vp && double.IsFinite(Vp + Rho);

    /// <summary>Young's modulus in Pa.</summary>
    public double YoungsModulus => 2 * ShearModulus * (1 + PoissonRatio);

    /// <summary>Lamé's λ in Pa.</summary>
    public double Lambda => BulkModulus - 2.0 / 3 * ShearModulus;

    /// <summary>The P-wave modulus M = ρ vp² in Pa.</summary>
    internal double PWaveModulus => Impedance * Vp;

    /// <summary>The rock of a bulk and a shear modulus in Pa, and a density in kg/m³.</summary>
    public static IsotropicRock OfModuli(double bulk, double shear, double rho) =>
        new(Math.Sqrt((bulk + 4.0 / 3 * shear) / rho), Math.Sqrt(shear / rho), rho);

    /// <summary>Every reason why such a material cannot exist.</summary>
    public IEnumerable<string> Faults()
    {
        if (!(Vp > 0 && double.IsFinite(Vp)))
            yield return Invariant($"vp = {Vp} m/s; it must be a finite number above zero.");

        if (!(Vs >= 0 && double.IsFinite(Vs)))
        {
            yield return Invariant($"vs = {Vs} m/s; it must be a finite number above zero, or zero for a fluid.");
        }
        else if (Vp > 0 && Vs >= LargestVsVp * Vp)
        {
            string relation = Vs > Vp ? "is above" : "is too near";
            yield return Invariant(
                $"vs = {Vs} m/s {relation} vp = {Vp} m/s, which gives a negative bulk modulus. "
                    + $"vs must be below {LargestVsVp * Vp:G4} m/s."
            );
        }

        if (!(Rho > 0 && double.IsFinite(Rho)))
            yield return Invariant($"density = {Rho} kg/m^3; it must be a finite number above zero.");
    }

    /// <summary>The rock with another vp in m/s, and the same ratio of vs to it.</summary>
    public IsotropicRock WithVp(double vp) => new(vp, Vs * (vp / Vp), Rho);

    /// <summary>This rock; or an error that lists its faults under the given name.</summary>
    public IsotropicRock Checked(string name) =>
        IsValid ? this : throw new AvoException($"{name}: {string.Join(' ', Faults())}");

    /// <inheritdoc/>
    public override string ToString() => Invariant($"vp {Vp:G6} m/s, vs {Vs:G6} m/s, rho {Rho:G6} kg/m^3");
}
