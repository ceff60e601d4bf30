using System.Runtime.InteropServices;
using Avo.Core.Elasticity;
using Avo.Core.Numerics;

namespace Avo.Core.Reflectivity;

/// <summary>
/// Exact coefficients of a qP wave between two solids by the impedance matrices of Gomes et al. (2001), with one direction
/// in each lane. With N and Z the polarizations and tractions of the waves that leave on a side, Y = Z N⁻¹ is that side's
/// impedance, and the interface moves by (Y2 − Y1)⁻¹ times the load of the incident wave. A direction in which this is
/// ill conditioned is left to <see cref="Scattering"/>.
/// </summary>
[SkipLocalsInit]
internal sealed class ImpedanceSolution(Wave wave, Medium upper, Medium lower)
{
    private readonly LayerMatrices _above = new(upper, upper),
        _below = new(lower, upper);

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
            values[i] = Complex.IsFinite(values[i])
                ? values[i]
                : Scattering.AtAngle(upper, lower, angles[i], azimuths[i]).Coefficient(wave);
        return values;
    }

    [MethodImpl(AggressiveOptimization)]
    private void Fill<T>(ReadOnlySpan<double> angles, ReadOnlySpan<double> azimuths, Span<Complex> values)
        where T : unmanaged, IArithmetic<T>, ILanes<T>
    {
        Span<double> trig = stackalloc double[4 * T.Count];
        for (int i = 0; i < values.Length; i += T.Count)
        {
            for (int lane = 0, n = T.Count; lane < n; lane++)
            {
                int at = Math.Min(i + lane, values.Length - 1);
                ((trig[lane], trig[n + lane]), (trig[2 * n + lane], trig[3 * n + lane])) = (
                    Math.SinCos(angles[at]),
                    Math.SinCos(azimuths[at])
                );
            }
            var value = Solve(
                Lanes.Load<T>(trig, 0),
                Lanes.Load<T>(trig, T.Count),
                Lanes.Load<T>(trig, 2 * T.Count),
                Lanes.Load<T>(trig, 3 * T.Count)
            );
            Lanes.StorePairs(value.Re, value.Im, MemoryMarshal.Cast<Complex, double>(values), i);
        }
    }

    /// <summary>The coefficient; NaN in a lane where it cannot be trusted.</summary>
    [MethodImpl(AggressiveOptimization | NoInlining)]
    private ComplexOf<T> Solve<T>(T sin, T cos, T sinAzimuth, T cosAzimuth)
        where T : unmanaged, IArithmetic<T>, ILanes<T>
    {
        T slowness = IncidentSlowness(sin * cosAzimuth, sin * sinAzimuth, cos),
            p = slowness * sin;
        WaveLanes<T> above = new(_above, p * cosAzimuth, p * sinAzimuth, _above.Rho),
            below = new(_below, p * cosAzimuth, p * sinAzimuth, _below.Rho);
        Span<ComplexOf<T>> q = stackalloc ComplexOf<T>[6];
        Span<VectorOf<T>> n = stackalloc VectorOf<T>[6],
            traction = stackalloc VectorOf<T>[6],
            duals = stackalloc VectorOf<T>[9],
            columns = stackalloc VectorOf<T>[3];
        T sound = T.IfPositive(
            above.Leaving(-1, cosAzimuth, sinAzimuth, q, n, traction),
            below.Leaving(1, cosAzimuth, sinAzimuth, q[3..], n[3..], traction[3..]),
            default
        );

        ComplexOf<T> incidentQ = slowness * cos;
        var incident = above.Polarization(incidentQ);
        var size = SignedLength(incident, new(p * cosAzimuth, p * sinAzimuth, incidentQ));
        var load = above.Traction(incidentQ, incident);
        sound = T.IfPositive(incident.Dot(load).Re - 1e-4 * size.SquaredSize, sound, default);

        sound = T.IfPositive(Duals<T>(n, duals), T.IfPositive(Duals<T>(n[3..], duals[3..]), sound, default), default);
        columns.Clear();
        for (int j = 0; j < 6; j++)
        {
            T sign = j < 3 ? -1 : 1;
            (columns[0], columns[1], columns[2]) = (
                columns[0].Plus(sign * duals[j].X, traction[j]),
                columns[1].Plus(sign * duals[j].Y, traction[j]),
                columns[2].Plus(sign * duals[j].Z, traction[j])
            );
            if (j < 3)
                load = load.Plus(-duals[j].Dot(incident), traction[j]);
        }
        sound = T.IfPositive(Duals<T>(columns, duals[6..]), sound, default);
        var motion = new VectorOf<T>(duals[6].Dot(load), duals[7].Dot(load), duals[8].Dot(load));
        var value = wave is Wave.TransmittedPP or Wave.TransmittedPS
            ? Part(1, motion, p, cosAzimuth, sinAzimuth, q[3..], n[3..], duals[3..])
            : Part(-1, motion.Plus(-1.0, incident), p, cosAzimuth, sinAzimuth, q, n, duals);
        return T.IfPositive(sound, 1.0, double.NaN) * (value / size);
    }

    /// <summary>The amplitude of the wanted wave in the motion that leaves on one side.</summary>
    [MethodImpl(AggressiveOptimization | NoInlining)]
    private ComplexOf<T> Part<T>(
        T sign,
        in VectorOf<T> motion,
        T p,
        T cos,
        T sin,
        Span<ComplexOf<T>> q,
        Span<VectorOf<T>> n,
        Span<VectorOf<T>> duals
    )
        where T : unmanaged, IArithmetic<T>, ILanes<T>
    {
        if (wave is Wave.PP or Wave.TransmittedPP)
            return duals[0].Dot(motion) * SignedLength(n[0], new(p * cos, p * sin, q[0]));
        ComplexOf<T> sum = default;
        for (int j = 1; j < 3; j++)
        {
            var along =
                wave == Wave.PSH
                    ? n[j].Dot(new(-sin, cos, default))
                    : sign * n[j].Dot(new(cos * q[j], sin * q[j], -p)) / ComplexOf<T>.Sqrt(p * p + q[j] * q[j]);
            sum += duals[j].Dot(motion) * along;
        }
        return sum;
    }

    /// <summary>√(n·n), signed so that n over it leans towards the slowness.</summary>
    [MethodImpl(AggressiveOptimization | NoInlining)]
    private static ComplexOf<T> SignedLength<T>(in VectorOf<T> n, in VectorOf<T> slowness)
        where T : unmanaged, IArithmetic<T>, ILanes<T>
    {
        var length = ComplexOf<T>.Sqrt(n.Dot(n));
        return T.IfPositive(-(n.Dot(slowness) * length.Conjugate).Re, -1.0, 1.0) * length;
    }

    /// <summary>The rows of the inverse of three columns. The result is positive where they are well apart.</summary>
    [MethodImpl(AggressiveOptimization | NoInlining)]
    private static T Duals<T>(ReadOnlySpan<VectorOf<T>> columns, Span<VectorOf<T>> rows)
        where T : unmanaged, IArithmetic<T>, ILanes<T>
    {
        for (int i = 0; i < 3; i++)
            rows[i] = columns[(i + 1) % 3].Cross(columns[(i + 2) % 3]);
        ComplexOf<T> determinant = rows[0].Dot(columns[0]),
            inverse = (ComplexOf<T>)1.0 / determinant;
        for (int i = 0; i < 3; i++)
            rows[i] = default(VectorOf<T>).Plus(inverse, rows[i]);
        return determinant.SquaredSize
            - 1e-5 * columns[0].SquaredNorm * columns[1].SquaredNorm * columns[2].SquaredNorm;
    }

    /// <summary>1 over the qP velocity along a unit normal. Newton's method from the trace falls straight to the largest eigenvalue.</summary>
    [MethodImpl(AggressiveOptimization | NoInlining)]
    private T IncidentSlowness<T>(T x, T y, T z)
        where T : unmanaged, IArithmetic<T>, ILanes<T>
    {
        Span<VectorOf<T>> g = stackalloc VectorOf<T>[3];
        new WaveLanes<T>(_above, x, y, 0).Rows(z, g);
        T xx = g[0].X.Re,
            yy = g[1].Y.Re,
            zz = g[2].Z.Re,
            yz = g[1].Z.Re,
            xz = g[0].Z.Re,
            xy = g[0].Y.Re;
        T trace = xx + yy + zz,
            minors = xx * yy + xx * zz + yy * zz - xy * xy - xz * xz - yz * yz,
            determinant = g[0].Dot(g[1].Cross(g[2])).Re,
            square = trace,
            step = default;
        for (int i = 0; i < 10; i++)
            square -= step =
                (((square - trace) * square + minors) * square - determinant)
                / ((3.0 * square - 2.0 * trace) * square + minors);
        return T.IfPositive(1e-10 - T.Abs(step), 1.0 / T.Sqrt(square), double.NaN);
    }
}
