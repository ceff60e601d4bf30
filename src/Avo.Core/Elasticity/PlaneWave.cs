using Avo.Core.Numerics;

namespace Avo.Core.Elasticity;

/// <summary>The three kinds of body wave. In an anisotropic rock they are qP, the fast qS1 and the slow qS2.</summary>
public enum Mode
{
    /// <summary>P, polarized along its slowness.</summary>
    P = 0,

    /// <summary>The faster shear wave; SV where the two have one speed.</summary>
    S1 = 1,

    /// <summary>The slower shear wave; SH where the two have one speed.</summary>
    S2 = 2,
}

/// <summary>A plane wave of unit amplitude: vertical slowness (s/m), polarization, and traction on a level plane over iω (Pa s/m).
/// Vectors are radial, transverse and down.</summary>
internal readonly record struct PlaneWave(Complex Q, ComplexVector Polarization, ComplexVector Traction)
{
    /// <summary>Proportional to the energy flux downwards; zero for an evanescent wave.</summary>
    public double Flux => Q.Imaginary == 0 ? Polarization.Conjugate().Dot(Traction).Real : 0;

    /// <summary>
    /// The P, SV and SH waves of an isotropic rock going down, then the same going up. Their horizontal slowness is that of
    /// a wave of the given speed, sine and cosine; from these the vertical slowness stays accurate at grazing incidence.
    /// </summary>
    public static void InIsotropic(IsotropicRock rock, double speed, double sin, double cos, Span<PlaneWave> waves)
    {
        Complex Vertical(double v) => Complex.Sqrt((speed - v) * (speed + v) / (v * v) + cos * cos) / speed;
        double p = sin / speed,
            mu = rock.ShearModulus,
            normal = rock.Rho - 2 * mu * p * p;
        waves[..6].Clear();
        for (int at = 0, sign = 1; at < 6; at += 3, sign = -1)
        {
            Complex q = sign * Vertical(rock.Vp);
            waves[at] = new(
                q,
                rock.Vp * new ComplexVector(p, 0, q),
                rock.Vp * new ComplexVector(2 * mu * p * q, 0, normal)
            );
            if (rock.IsFluid)
                continue;
            q = sign * Vertical(rock.Vs);
            waves[at + 1] = new(
                q,
                sign * rock.Vs * new ComplexVector(q, 0, -p),
                sign * rock.Vs * new ComplexVector(normal, 0, -2 * mu * p * q)
            );
            waves[at + 2] = new(q, new(0, 1, 0), new(0, mu * q, 0));
        }
    }
}
