using Avo.Core.Numerics;

namespace Avo.Core.Elasticity;

/// <summary>One body wave that travels along a phase normal.</summary>
/// <param name="PhaseVelocity">Its speed along the normal, in m/s.</param>
/// <param name="Polarization">Its unit direction of motion. That of qP leans towards the normal.</param>
/// <param name="GroupVelocity">The velocity of its energy, in m/s.</param>
/// <param name="Slowness">The normal over the phase velocity, in s/m.</param>
public readonly record struct BodyWave(
    double PhaseVelocity,
    Vector3D Polarization,
    Vector3D GroupVelocity,
    Vector3D Slowness
);

/// <summary>A stable elastic material of any symmetry, or a fluid.</summary>
public sealed class Medium : IPrintable
{
    // A departure from isotropy below this share of the stiffness is rounding error.
    private const double Rounding = 4e-15;

    /// <summary>A medium from its stiffness in Pa and density in kg/m³. An error says why if it is unstable.</summary>
    public Medium(Stiffness stiffness, double rho)
    {
        Stiffness = stiffness;
        Rho = Guard.Positive(rho, "The density", "kg/m^3");
        Vertical = new(Math.Sqrt(stiffness[3, 3] / rho), Math.Sqrt(stiffness[5, 5] / rho), rho);
        Departure = stiffness - Stiffness.Isotropic(stiffness[3, 3], stiffness[5, 5]);
        IsIsotropic = Departure.Norm <= Rounding * stiffness.Norm && Vertical.IsValid;

        if (!IsIsotropic && stiffness.Instability() is { } fault)
            throw new AvoException(fault);
    }

    /// <summary>The medium of an isotropic rock or a fluid.</summary>
    public Medium(IsotropicRock rock)
    {
        Stiffness = Stiffness.Isotropic(rock.Checked("The rock"));
        Rho = rock.Rho;
        Vertical = rock;
        Departure = Stiffness.Isotropic(0, 0);
        IsIsotropic = true;
    }

    /// <summary>The elastic constants in Pa.</summary>
    public Stiffness Stiffness { get; }

    /// <summary>The density in kg/m³.</summary>
    public double Rho { get; }

    /// <summary>Whether it is isotropic to rounding error.</summary>
    public bool IsIsotropic { get; }

    /// <summary>The isotropic rock with its c33, c55 and density: the reference of linearized coefficients.</summary>
    public IsotropicRock Vertical { get; }

    /// <summary>The stiffness less that of <see cref="Vertical"/>, in Pa.</summary>
    public Stiffness Departure { get; }

    /// <summary>The isotropic rock whose stiffness is nearest, whichever way the medium is turned.</summary>
    public IsotropicRock NearestIsotropic
    {
        get
        {
            if (IsIsotropic)
                return Vertical;

            var (m, mu) = Stiffness.NearestIsotropic();
            return new(Math.Sqrt(m / Rho), Math.Sqrt(mu / Rho), Rho);
        }
    }

    /// <summary>The medium turned right-handedly about an axis, by an angle in radians.</summary>
    public Medium Rotate(Vector3D axis, double angle) => IsIsotropic ? this : new(Stiffness.Rotate(axis, angle), Rho);

    /// <summary>
    /// Solves Christoffel's equation for the wave of one mode whose fronts are normal to a direction.
    /// </summary>
    /// <remarks>
    /// For the unit normal n, ρv² is an eigenvalue of c_ijkl n_j n_l, the largest for qP, and the polarization g is
    /// its eigenvector. The group velocity is V_i = c_ijkl g_j g_k n_l/(ρv). This is exact for any anisotropy.
    /// </remarks>
    public BodyWave Wave(Mode mode, Vector3D direction)
    {
        if (mode != Mode.P && Vertical.IsFluid)
            throw new AvoException("A fluid carries no shear wave.");

        var normal = 1 / Guard.Positive(direction.Length, "The length of the direction") * direction;
        var (moduli, polarizations) = Stiffness.Contract(normal, normal).Eigen();
        double speed = Math.Sqrt(moduli[(int)mode] / Rho);

        var polarization = polarizations[(int)mode];
        if (mode == Mode.P && polarization.Dot(normal) < 0)
            polarization = -1 * polarization;

        var groupVelocity = 1 / (Rho * speed) * (Stiffness.Contract(polarization, polarization) * normal);
        return new(speed, polarization, groupVelocity, Slowness: 1 / speed * normal);
    }

    /// <inheritdoc/>
    public override string ToString() =>
        IsIsotropic ? Vertical.ToString() : Invariant($"rho {Rho:G6} kg/m^3\n{Stiffness}");
}
