using Avo.Core.Elasticity;
using Avo.Core.Numerics;

namespace Avo.Core.Reflectivity;

/// <summary>
/// Coefficients of a qP wave from above, between media of any symmetry. The angle is its phase angle, and the azimuth
/// that of its slowness, both in radians. Between isotropic media every method works; otherwise Exact, Linear and
/// Ruger.
/// </summary>
public static class AnisotropicCoefficients
{
    // Critical angles are bracketed in steps of half a degree, and then bisected to this many radians.
    private const double ScanStep = Math.PI / 360;
    private const double CriticalAngleTolerance = 1e-9;

    // The scan stops short of grazing incidence, where no coefficient may exist.
    private const double ScanEnd = Math.PI / 2 - 1.5 * ScanStep;

    /// <summary>
    /// The coefficient as a function of angle and azimuth in radians. All that depends only on the media is done once.
    /// </summary>
    public static Func<double, double, Complex> Of(Method method, Wave wave, Medium upper, Medium lower)
    {
        if (upper.IsIsotropic && lower.IsIsotropic)
            return (angle, _) => Coefficients.At(method, wave, upper.Vertical, lower.Vertical, angle);
        if (method == Method.Exact)
        {
            var solution = new ImpedanceSolution(wave, upper, lower);
            return (angle, azimuth) => solution.At([angle], [azimuth], Lanes.Width)[0];
        }

        CheckApproximation(method, wave, upper, lower);
        if (method == Method.Ruger)
            return RugerRpp.Between(upper, lower);

        var contrasts = ContrastsOf(upper, lower);
        var departure = 1 / (upper.Stiffness[3, 3] + lower.Stiffness[3, 3]) * (lower.Departure - upper.Departure);
        return (angle, azimuth) => Linearized(wave, contrasts, departure, angle, azimuth);
    }

    /// <summary>The coefficient in many directions, each an angle with its azimuth, in radians.</summary>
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
        if (method == Method.Exact)
            return new ImpedanceSolution(wave, upper, lower).At(angles, azimuths, Lanes.Width);
        return [.. angles.Zip(azimuths, Of(method, wave, upper, lower))];
    }

    /// <summary>The contrasts of the vertical velocities √(c33/ρ) and √(c55/ρ), and of density.</summary>
    public static Contrasts ContrastsOf(Medium upper, Medium lower) => Contrasts.OfAny(upper.Vertical, lower.Vertical);

    /// <summary>The angles at which a transmitted wave stops propagating, along an azimuth; all in radians.</summary>
    public static double[] CriticalAngles(Medium upper, Medium lower, double azimuth)
    {
        if (upper.IsIsotropic && lower.IsIsotropic)
            return Coefficients.CriticalAngles(upper.Vertical, lower.Vertical);

        int Propagating(double angle)
        {
            double speed = upper.Wave(Mode.P, Vector3D.Toward(angle, azimuth)).PhaseVelocity;
            return Scattering.AtSlowness(upper, lower, Math.Sin(angle) / speed, azimuth).TransmittedWaves;
        }

        List<double> found = [];
        double from = 0;
        while (from < ScanEnd)
        {
            double to = from + ScanStep;
            int before = Propagating(from);
            if (Propagating(to) < before)
            {
                to = Bisect(from, to, angle => Propagating(angle) < before);
                found.Add(to);
            }
            from = to;
        }
        return [.. found];
    }

    /// <summary>The linear isotropic coefficient, plus a term for the departures from isotropy.</summary>
    /// <remarks>
    /// The departure D is the lower medium's less the upper's, over the sum of the two c33. With n the incident
    /// direction, and g and d the polarization and direction of the reflected wave, let W = D_ijkl g_i d_j n_k n_l.
    /// The term is W/(2 cos²θ) for qP, and W/(k cos j (cos j + k cos θ)) for SV and SH, where sin j = k sin θ. Angles
    /// are in radians. The error is of second order in contrast and anisotropy together. This is eqs. 11–15 of Gomes
    /// et al. (2001), without their misprints.
    /// </remarks>
    internal static double Linearized(Wave wave, Contrasts contrasts, Stiffness departure, double angle, double azimuth)
    {
        Guard.IncidenceAngles([angle]);
        var (sin, cos) = Math.SinCos(angle);
        double isotropic = LinearIsotropic(wave, contrasts, sin, cos);

        Vector3D radial = new(Math.Cos(azimuth), Math.Sin(azimuth), 0);
        Vector3D down = Vector3D.UnitZ;
        Vector3D incident = sin * radial + cos * down;
        double W(Vector3D polarization, Vector3D direction) =>
            polarization.Dot(departure.Contract(direction, incident) * incident);

        if (wave == Wave.PP)
        {
            Vector3D reflectedP = sin * radial + -cos * down;
            return isotropic + W(reflectedP, reflectedP) / (2 * cos * cos);
        }

        double k = contrasts.K;
        double cosJ = Math.Sqrt(1 - k * k * sin * sin);
        Vector3D reflectedS = k * sin * radial + -cosJ * down;
        Vector3D sv = cosJ * radial + k * sin * down;
        Vector3D sh = new(-radial.Y, radial.X, 0);
        return isotropic + W(wave == Wave.PS ? sv : sh, reflectedS) / (k * cosJ * (cosJ + k * cos));
    }

    private static double LinearIsotropic(Wave wave, Contrasts contrasts, double sin, double cos)
    {
        if (wave == Wave.PSH)
            return 0;

        var series = new ContrastSeries(wave, quadratic: false, atIncidence: true);
        var terms = new Terms<Lanes2>(contrasts.Drho, contrasts.Dalpha, contrasts.Dmu, contrasts.K);
        return Lanes.First(series.Evaluate<Lanes2>(terms, sin, cos).Re);
    }

    /// <summary>The first angle at which a test holds, given that it fails at low and holds at high.</summary>
    private static double Bisect(double low, double high, Func<double, bool> holds)
    {
        while (high - low > CriticalAngleTolerance)
        {
            double middle = (low + high) / 2;
            if (holds(middle))
                high = middle;
            else
                low = middle;
        }
        return high;
    }

    /// <summary>Refuses an approximation that has no form for this wave between these anisotropic media.</summary>
    private static void CheckApproximation(Method method, Wave wave, Medium upper, Medium lower)
    {
        if (method is not (Method.Linear or Method.Ruger))
            throw new AvoException(
                $"{method} is for isotropic rocks, and one of these is anisotropic. "
                    + $"Use Exact, Linear or Ruger, or drop the anisotropy with Rock.isotropic or Model.isotropic."
            );
        if (upper.Vertical.IsFluid || lower.Vertical.IsFluid)
            throw new AvoException(
                $"{method} needs small contrasts between two solids, and one side is a fluid. Use Exact."
            );
        if (!method.Covers(wave) || wave is Wave.TransmittedPP or Wave.TransmittedPS)
            throw new AvoException($"{method} has no formula for {wave.Symbol()} in anisotropic rocks. Use Exact.");
    }
}
