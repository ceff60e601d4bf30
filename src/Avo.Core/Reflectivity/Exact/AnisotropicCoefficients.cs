using Avo.Core.Elasticity;
using Avo.Core.Numerics;

namespace Avo.Core.Reflectivity;

/// <summary>
/// Coefficients of a qP wave from above, between media of any symmetry. The angle is its phase angle, and the azimuth that
/// of its slowness, both in radians. Between isotropic media every method works; otherwise Exact, Linear and Ruger.
/// </summary>
public static class AnisotropicCoefficients
{
    /// <summary>The coefficient as a function of angle and azimuth, with all that depends only on the media done once.</summary>
    public static Func<double, double, Complex> Of(Method method, Wave wave, Medium upper, Medium lower)
    {
        if (upper.IsIsotropic && lower.IsIsotropic)
            return (angle, _) => Coefficients.At(method, wave, upper.Vertical, lower.Vertical, angle);
        if (method == Method.Exact)
        {
            var solution = new ImpedanceSolution(wave, upper, lower);
            return (angle, azimuth) => solution.At([angle], [azimuth], Lanes.Width)[0];
        }
        if (method is not (Method.Linear or Method.Ruger))
            throw new AvoException(
                $"{method} is for isotropic rocks, and one of these is anisotropic. Use Exact, Linear or Ruger, or drop the anisotropy with Rock.isotropic or Model.isotropic."
            );
        if (upper.Vertical.IsFluid || lower.Vertical.IsFluid)
            throw new AvoException(
                $"{method} needs small contrasts between two solids, and one side is a fluid. Use Exact."
            );
        if (!method.Covers(wave) || wave is Wave.TransmittedPP or Wave.TransmittedPS)
            throw new AvoException($"{method} has no formula for {wave.Symbol()} in anisotropic rocks. Use Exact.");
        if (method == Method.Ruger)
            return RugerRpp.Between(upper, lower);
        var (contrasts, departure) = (
            ContrastsOf(upper, lower),
            1 / (upper.Stiffness[3, 3] + lower.Stiffness[3, 3]) * (lower.Departure - upper.Departure)
        );
        return (angle, azimuth) => Linearized(wave, contrasts, departure, angle, azimuth);
    }

    /// <summary>The coefficient in many directions, each an angle with its azimuth. Exact ones are computed in SIMD.</summary>
    public static Complex[] Curve(
        Method method,
        Wave wave,
        Medium upper,
        Medium lower,
        double[] angles,
        double[] azimuths
    )
    {
        Guard.Length(azimuths.Length, angles.Length, "The list of azimuths");
        if (upper.IsIsotropic && lower.IsIsotropic)
            return Coefficients.Curve(method, wave, upper.Vertical, lower.Vertical, angles);
        return method == Method.Exact
            ? new ImpedanceSolution(wave, upper, lower).At(angles, azimuths, Lanes.Width)
            : [.. angles.Zip(azimuths, Of(method, wave, upper, lower))];
    }

    /// <summary>The contrasts of c33, c55 and density.</summary>
    public static Contrasts ContrastsOf(Medium upper, Medium lower) => Contrasts.OfAny(upper.Vertical, lower.Vertical);

    /// <summary>The angles at which a transmitted wave stops propagating, along an azimuth.</summary>
    public static double[] CriticalAngles(Medium upper, Medium lower, double azimuth)
    {
        if (upper.IsIsotropic && lower.IsIsotropic)
            return Coefficients.CriticalAngles(upper.Vertical, lower.Vertical);
        int Propagating(double angle) =>
            Scattering
                .AtSlowness(
                    upper,
                    lower,
                    Math.Sin(angle) / upper.Wave(Mode.P, Vector3D.Toward(angle, azimuth)).PhaseVelocity,
                    azimuth
                )
                .TransmittedWaves;
        List<double> found = [];
        const double Step = Math.PI / 360;
        for (double from = 0; from < Math.PI / 2 - 1.5 * Step; )
        {
            var (low, high, before) = (from, from + Step, Propagating(from));
            if (Propagating(high) < before)
            {
                while (high - low > 1e-9)
                    (low, high) =
                        Propagating((low + high) / 2) < before ? (low, (low + high) / 2) : ((low + high) / 2, high);
                found.Add(high);
            }
            from = high;
        }
        return [.. found];
    }

    /// <summary>
    /// The linear isotropic coefficient plus a term for the departures from isotropy, whose difference is given over the sum
    /// of the two c33. Its error is of second order in contrast and anisotropy together (Gomes et al. 2001).
    /// </summary>
    internal static double Linearized(Wave wave, Contrasts contrasts, Stiffness departure, double angle, double azimuth)
    {
        Guard.IncidenceAngles([angle]);
        var (sin, cos) = Math.SinCos(angle);
        double k = contrasts.K,
            cosS = Math.Sqrt(1 - k * k * sin * sin);
        Vector3D radial = new(Math.Cos(azimuth), Math.Sin(azimuth), 0),
            down = new(0, 0, 1),
            incident = sin * radial + cos * down;
        double Coupling(Vector3D polarization, Vector3D direction) =>
            polarization.Dot(departure.Contract(direction, incident) * incident);
        Vector3D reflectedP = sin * radial + -cos * down,
            reflectedS = k * sin * radial + -cosS * down;
        var isotropic = new ContrastSeries(wave, quadratic: false, atIncidence: true);
        double baseline =
            wave == Wave.PSH
                ? 0
                : Lanes.First(
                    isotropic.Evaluate<Lanes2>(new(contrasts.Drho, contrasts.Dalpha, contrasts.Dmu, k), sin, cos).Re
                );
        return baseline
            + (
                wave == Wave.PP
                    ? Coupling(reflectedP, reflectedP) / (2 * cos * cos)
                    : Coupling(
                        wave == Wave.PS ? cosS * radial + k * sin * down : new(-radial.Y, radial.X, 0),
                        reflectedS
                    ) / (k * cosS * (cosS + k * cos))
            );
    }
}
