using System.Runtime.InteropServices;
using Avo.Core.Elasticity;
using Avo.Core.Numerics;

namespace Avo.Core.Reflectivity;

/// <summary>
/// Exact coefficients of a qP wave between two solids, by the impedance matrices of Gomes et al. (2001), with one
/// direction in each lane.
/// </summary>
/// <remarks>
/// With N and Z the polarizations and tractions of the waves that leave on a side, Y = Z N⁻¹ is that side's impedance.
/// An incident wave of polarization n and traction t moves the interface by u = (Y2 − Y1)⁻¹ (t − Y1 n). The transmitted
/// amplitudes are then N2⁻¹ u, and the reflected ones N1⁻¹ (u − n). Units are the upper medium's c33 and density.
/// Lanes cannot branch, so each check gives a number that is positive where it passes. A direction that fails one is
/// ill conditioned, and is left to <see cref="Scattering"/>.
/// </remarks>
[SkipLocalsInit]
internal sealed class ImpedanceSolution(Wave wave, Medium upper, Medium lower)
{
    // An incident wave of unit amplitude with less flux than this grazes the interface, or does not reach it.
    private const double LeastIncidentFlux = 1e-4;

    // Three unit columns whose determinant has a smaller square are too near to one plane to invert.
    private const double LeastSquaredDeterminant = 1e-5;

    // Every lane takes the same number of Newton steps for the incident velocity; the last must be this small.
    private const int NewtonSteps = 10;
    private const double NewtonTolerance = 1e-10;

    private const double Up = -1;
    private const double Down = 1;

    private readonly LayerMatrices _above = new(upper, reference: upper);
    private readonly LayerMatrices _below = new(lower, reference: upper);

    /// <summary>The coefficient at each phase angle and azimuth in radians, in vectors of 2, 4 or 8 doubles.</summary>
    public Complex[] At(ReadOnlySpan<double> angles, ReadOnlySpan<double> azimuths, int width)
    {
        Guard.IncidenceAngles(angles);

        var values = new Complex[angles.Length];
        if (upper.Vertical.IsFluid || lower.Vertical.IsFluid)
            Array.Fill(values, Complex.NaN);
        else if (width == 8)
            Fill<Lanes8>(angles, azimuths, values);
        else if (width == 4)
            Fill<Lanes4>(angles, azimuths, values);
        else
            Fill<Lanes2>(angles, azimuths, values);

        for (int i = 0; i < values.Length; i++)
        {
            if (!Complex.IsFinite(values[i]))
                values[i] = Scattering.AtAngle(upper, lower, angles[i], azimuths[i]).Coefficient(wave);
        }
        return values;
    }

    [MethodImpl(AggressiveOptimization)]
    private void Fill<T>(ReadOnlySpan<double> angles, ReadOnlySpan<double> azimuths, Span<Complex> values)
        where T : unmanaged, IArithmetic<T>, ILanes<T>
    {
        Span<double> sin = stackalloc double[T.Count];
        Span<double> cos = stackalloc double[T.Count];
        Span<double> sinAzimuth = stackalloc double[T.Count];
        Span<double> cosAzimuth = stackalloc double[T.Count];
        for (int i = 0; i < values.Length; i += T.Count)
        {
            // Lanes past the end repeat the last direction.
            for (int lane = 0; lane < T.Count; lane++)
            {
                int at = Math.Min(i + lane, values.Length - 1);
                (sin[lane], cos[lane]) = Math.SinCos(angles[at]);
                (sinAzimuth[lane], cosAzimuth[lane]) = Math.SinCos(azimuths[at]);
            }

            var value = Solve(
                Lanes.Load<T>(sin, 0),
                Lanes.Load<T>(cos, 0),
                Lanes.Load<T>(sinAzimuth, 0),
                Lanes.Load<T>(cosAzimuth, 0)
            );
            Lanes.StorePairs(value.Re, value.Im, MemoryMarshal.Cast<Complex, double>(values), i);
        }
    }

    /// <summary>The coefficient; NaN in a lane where it cannot be trusted.</summary>
    [MethodImpl(AggressiveOptimization | NoInlining)]
    private ComplexOf<T> Solve<T>(T sin, T cos, T sinAzimuth, T cosAzimuth)
        where T : unmanaged, IArithmetic<T>, ILanes<T>
    {
        // All the waves share the incident wave's horizontal slowness p.
        T slowness = IncidentSlowness(sin * cosAzimuth, sin * sinAzimuth, cos);
        T p = slowness * sin;
        WaveLanes<T> above = new(_above, p * cosAzimuth, p * sinAzimuth, _above.Rho);
        WaveLanes<T> below = new(_below, p * cosAzimuth, p * sinAzimuth, _below.Rho);

        // The vertical slowness, polarization and traction of the three reflected waves, then the three transmitted.
        Span<ComplexOf<T>> q = stackalloc ComplexOf<T>[6];
        Span<VectorOf<T>> n = stackalloc VectorOf<T>[6];
        Span<VectorOf<T>> traction = stackalloc VectorOf<T>[6];
        T reflectedTrusted = above.Leaving(Up, cosAzimuth, sinAzimuth, q, n, traction);
        T transmittedTrusted = below.Leaving(Down, cosAzimuth, sinAzimuth, q[3..], n[3..], traction[3..]);
        T trusted = T.IfPositive(reflectedTrusted, transmittedTrusted, default);

        // The incident wave, whose amplitude is not 1.
        ComplexOf<T> incidentQ = slowness * cos;
        var incident = above.Polarization(incidentQ);
        var incidentAmplitude = SignedLength(incident, new(p * cosAzimuth, p * sinAzimuth, incidentQ));
        var incidentTraction = above.Traction(incidentQ, incident);
        T flux = incident.Dot(incidentTraction).Re;
        trusted = T.IfPositive(flux - LeastIncidentFlux * incidentAmplitude.SquaredSize, trusted, default);

        // The rows of N1⁻¹, then those of N2⁻¹.
        Span<VectorOf<T>> inverseN = stackalloc VectorOf<T>[6];
        trusted = T.IfPositive(Invert<T>(n, inverseN), trusted, default);
        trusted = T.IfPositive(Invert<T>(n[3..], inverseN[3..]), trusted, default);

        // The columns of Y2 − Y1, and the load t − Y1 n.
        Span<VectorOf<T>> jump = stackalloc VectorOf<T>[3];
        jump.Clear();
        for (int j = 0; j < 6; j++)
        {
            T sign = j < 3 ? -1 : 1;
            jump[0] = jump[0].Plus(sign * inverseN[j].X, traction[j]);
            jump[1] = jump[1].Plus(sign * inverseN[j].Y, traction[j]);
            jump[2] = jump[2].Plus(sign * inverseN[j].Z, traction[j]);
        }
        var load = incidentTraction;
        for (int j = 0; j < 3; j++)
            load = load.Plus(-inverseN[j].Dot(incident), traction[j]);

        // The motion u of the interface, and the wanted wave's share of it.
        Span<VectorOf<T>> inverseJump = stackalloc VectorOf<T>[3];
        trusted = T.IfPositive(Invert<T>(jump, inverseJump), trusted, default);
        var motion = new VectorOf<T>(inverseJump[0].Dot(load), inverseJump[1].Dot(load), inverseJump[2].Dot(load));
        var amplitude = wave is Wave.TransmittedPP or Wave.TransmittedPS
            ? Amplitude(Down, motion, p, cosAzimuth, sinAzimuth, q[3..], n[3..], inverseN[3..])
            : Amplitude(Up, motion.Plus(-1.0, incident), p, cosAzimuth, sinAzimuth, q, n, inverseN);
        return T.IfPositive(trusted, 1.0, double.NaN) * (amplitude / incidentAmplitude);
    }

    /// <summary>The amplitude of the wanted wave in the motion that leaves downwards (way 1) or upwards (−1).</summary>
    [MethodImpl(AggressiveOptimization | NoInlining)]
    private ComplexOf<T> Amplitude<T>(
        T way,
        in VectorOf<T> motion,
        T p,
        T cosAzimuth,
        T sinAzimuth,
        Span<ComplexOf<T>> q,
        Span<VectorOf<T>> n,
        Span<VectorOf<T>> inverseN
    )
        where T : unmanaged, IArithmetic<T>, ILanes<T>
    {
        if (wave is Wave.PP or Wave.TransmittedPP)
            return inverseN[0].Dot(motion) * SignedLength(n[0], new(p * cosAzimuth, p * sinAzimuth, q[0]));

        // A converted wave is the SV or SH part of both shear waves together.
        ComplexOf<T> sum = default;
        for (int j = 1; j < 3; j++)
        {
            ComplexOf<T> part;
            if (wave == Wave.PSH)
            {
                part = n[j].Dot(new(-sinAzimuth, cosAzimuth, default));
            }
            else
            {
                VectorOf<T> sv = new(cosAzimuth * q[j], sinAzimuth * q[j], -p);
                part = way * n[j].Dot(sv) / ComplexOf<T>.Sqrt(p * p + q[j] * q[j]);
            }
            sum += inverseN[j].Dot(motion) * part;
        }
        return sum;
    }

    /// <summary>√(n·n), signed so that n over it leans towards the slowness.</summary>
    [MethodImpl(AggressiveOptimization | NoInlining)]
    private static ComplexOf<T> SignedLength<T>(in VectorOf<T> n, in VectorOf<T> slowness)
        where T : unmanaged, IArithmetic<T>, ILanes<T>
    {
        var length = ComplexOf<T>.Sqrt(n.Dot(n));
        T lean = (n.Dot(slowness) * length.Conjugate).Re;
        return T.IfPositive(-lean, -1.0, 1.0) * length;
    }

    /// <summary>The rows of the inverse of three columns. The result is positive where they are well apart.</summary>
    [MethodImpl(AggressiveOptimization | NoInlining)]
    private static T Invert<T>(ReadOnlySpan<VectorOf<T>> columns, Span<VectorOf<T>> rows)
        where T : unmanaged, IArithmetic<T>, ILanes<T>
    {
        for (int i = 0; i < 3; i++)
            rows[i] = columns[(i + 1) % 3].Cross(columns[(i + 2) % 3]);

        ComplexOf<T> determinant = rows[0].Dot(columns[0]);
        ComplexOf<T> scale = (ComplexOf<T>)1.0 / determinant;
        for (int i = 0; i < 3; i++)
            rows[i] = default(VectorOf<T>).Plus(scale, rows[i]);

        T least = LeastSquaredDeterminant * columns[0].SquaredNorm * columns[1].SquaredNorm * columns[2].SquaredNorm;
        return determinant.SquaredSize - least;
    }

    /// <summary>1 over the qP velocity along a unit normal in the upper medium; NaN if it is not found.</summary>
    /// <remarks>
    /// v² is the largest root of λ³ − trace λ² + minors λ − determinant, the characteristic cubic of Christoffel's
    /// matrix. Newton's method from the trace falls straight to it.
    /// </remarks>
    [MethodImpl(AggressiveOptimization | NoInlining)]
    private T IncidentSlowness<T>(T x, T y, T z)
        where T : unmanaged, IArithmetic<T>, ILanes<T>
    {
        Span<VectorOf<T>> christoffel = stackalloc VectorOf<T>[3];
        new WaveLanes<T>(_above, x, y, rho: 0).Rows(z, christoffel);
        T xx = christoffel[0].X.Re;
        T yy = christoffel[1].Y.Re;
        T zz = christoffel[2].Z.Re;
        T yz = christoffel[1].Z.Re;
        T xz = christoffel[0].Z.Re;
        T xy = christoffel[0].Y.Re;

        T trace = xx + yy + zz;
        T minors = xx * yy + xx * zz + yy * zz - xy * xy - xz * xz - yz * yz;
        T determinant = christoffel[0].Dot(christoffel[1].Cross(christoffel[2])).Re;

        T lambda = trace;
        T step = default;
        for (int i = 0; i < NewtonSteps; i++)
        {
            T cubic = ((lambda - trace) * lambda + minors) * lambda - determinant;
            T slope = (3.0 * lambda - 2.0 * trace) * lambda + minors;
            step = cubic / slope;
            lambda -= step;
        }
        return T.IfPositive(NewtonTolerance - T.Abs(step), 1.0 / T.Sqrt(lambda), double.NaN);
    }
}
