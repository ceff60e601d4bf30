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

/// <summary>A plane wave of unit amplitude. Vectors are radial, transverse and down.</summary>
/// <param name="Q">The vertical slowness in s/m.</param>
/// <param name="Polarization">The direction n of motion, with n·n = 1; zero for a wave that a fluid lacks.</param>
/// <param name="Traction">The traction on a level plane over iω, in Pa s/m.</param>
internal readonly record struct PlaneWave(Complex Q, ComplexVector Polarization, ComplexVector Traction)
{
    /// <summary>Proportional to the energy flux downwards; zero for an evanescent wave.</summary>
    public double Flux => Q.Imaginary == 0 ? Polarization.Conjugate().Dot(Traction).Real : 0;

    /// <summary>
    /// The P, SV and SH waves of an isotropic rock going down, then going up, with the signs of Aki and Richards. Their
    /// horizontal slowness is that of a wave of the given speed in m/s, sine and cosine.
    /// </summary>
    public static void InIsotropic(IsotropicRock rock, double speed, double sin, double cos, Span<PlaneWave> waves)
    {
        // √(1/v² − p²), written so that it stays accurate at grazing incidence.
        Complex VerticalSlowness(double v) => Complex.Sqrt((speed - v) * (speed + v) / (v * v) + cos * cos) / speed;

        double p = sin / speed;
        Complex qP = VerticalSlowness(rock.Vp);
        Complex qS = rock.IsFluid ? 0 : VerticalSlowness(rock.Vs);
        waves[..6].Clear();
        OneWay(rock, p, qP, qS, sign: 1, waves[..3]);
        OneWay(rock, p, qP, qS, sign: -1, waves[3..6]);
    }

    /// <summary>The waves that go down (sign 1) or up (−1), from the vertical slownesses of those going down.</summary>
    private static void OneWay(
        IsotropicRock rock,
        double p,
        Complex downP,
        Complex downS,
        int sign,
        Span<PlaneWave> waves
    )
    {
        double mu = rock.ShearModulus;
        double rhoCos2J = rock.Rho - 2 * mu * p * p; // ρ cos 2j, with j the S angle

        Complex qP = sign * downP;
        waves[(int)Mode.P] = new(
            qP,
            rock.Vp * new ComplexVector(p, 0, qP),
            rock.Vp * new ComplexVector(2 * mu * p * qP, 0, rhoCos2J)
        );
        if (rock.IsFluid)
            return;

        Complex qS = sign * downS;
        waves[(int)Mode.S1] = new(
            qS,
            sign * rock.Vs * new ComplexVector(qS, 0, -p),
            sign * rock.Vs * new ComplexVector(rhoCos2J, 0, -2 * mu * p * qS)
        );
        waves[(int)Mode.S2] = new(qS, new(0, 1, 0), new(0, mu * qS, 0));
    }
}
