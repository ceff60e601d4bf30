using Avo.Core.Elasticity;
using Avo.Core.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace Avo.Core.Reflectivity;

/// <summary>
/// Every exact displacement coefficient of an interface at one horizontal slowness: P, S1 (SV) and S2 (SH), from above and
/// from below. A wave that a fluid does not carry has the coefficient 0.
/// </summary>
public sealed class Scattering : IPrintable
{
    private const int Size = 6;
    private readonly Complex[] _values = new Complex[Size * Size];
    private readonly double[] _incomingFlux = new double[Size], _outgoingFlux = new double[Size];

    /// <summary>Solves the boundary conditions. Each medium gives three waves going down, then three going up.</summary>
    internal Scattering(double slowness, ReadOnlySpan<PlaneWave> upper, ReadOnlySpan<PlaneWave> lower)
    {
        Slowness = slowness;
        ReadOnlySpan<PlaneWave> incoming = [upper[0], upper[1], upper[2], lower[3], lower[4], lower[5]];
        ReadOnlySpan<PlaneWave> outgoing = [upper[3], upper[4], upper[5], lower[0], lower[1], lower[2]];
        Span<int> present = stackalloc int[Size];
        int n = 0;
        for (int i = 0; i < Size; i++)
        {
            (_incomingFlux[i], _outgoingFlux[i]) = (Math.Abs(incoming[i].Flux), Math.Abs(outgoing[i].Flux));
            if (outgoing[i].Polarization.SquaredNorm > 0)
                present[n++] = i;
        }

        Span<Complex> rows = stackalloc Complex[2 * n * n];
        double tractionScale = 1 / Math.Sqrt(upper[0].Traction.SquaredNorm + lower[0].Traction.SquaredNorm + upper[2].Traction.SquaredNorm + upper[1].Traction.SquaredNorm);
        for (int j = 0; j < n; j++)
        {
            int wave = present[j], sign = wave < 3 ? 1 : -1;
            FillColumn(rows[j..], n, outgoing[wave], -sign, tractionScale);
            FillColumn(rows[(n + j)..], n, incoming[wave], sign, tractionScale);
        }
        if (!SmallSystem.Solve(rows, n, 2 * n))
            throw new AvoException($"At a slowness of {slowness} s/m the waves on both sides run along the interface, and no coefficient exists. Use a slightly smaller angle.");
        for (int i = 0; i < n; i++)
        {
            for (int j = 0; j < n; j++)
                _values[present[i] * Size + present[j]] = rows[2 * n * i + n + j];
        }
    }

    /// <summary>The horizontal slowness that all the waves share, in s/m.</summary>
    public double Slowness { get; }

    /// <summary>All coefficients as [scattered, incident], each ordered P, S1, S2 above and then P, S1, S2 below.</summary>
    public Matrix<Complex> Matrix => Matrix<Complex>.Build.DenseOfRowMajor(Size, Size, _values);

    /// <summary>The matrix scaled by √(flux out / flux in), which is unitary. Waves that do not propagate give zeros.</summary>
    public Matrix<Complex> EnergyNormalized => Matrix<Complex>.Build.Dense(Size, Size, (i, j) =>
        _incomingFlux[j] > 0 ? _values[i * Size + j] * Math.Sqrt(_outgoingFlux[i] / _incomingFlux[j]) : Complex.Zero);

    /// <summary>The coefficients when the given wave meets the interface at an angle from the normal, in radians.</summary>
    public static Scattering AtAngle(IsotropicRock upper, IsotropicRock lower, double angle, Mode incident = Mode.P, Side from = Side.Above)
    {
        Guard.IncidenceAngles([angle]);
        var source = from == Side.Above ? upper : lower;
        if (incident != Mode.P && source.IsFluid)
            throw new AvoException("The incident wave is a shear wave, but it starts in a fluid, which carries none.");
        return Between(upper, lower, incident == Mode.P ? source.Vp : source.Vs, Math.Sin(angle), Math.Cos(angle));
    }

    /// <summary>The amplitude sent back, for a unit amplitude coming in.</summary>
    public Complex Reflection(Mode incident, Mode scattered, Side from = Side.Above) => _values[Index(scattered, from) * Size + Index(incident, from)];

    /// <summary>The amplitude sent through, for a unit amplitude coming in.</summary>
    public Complex Transmission(Mode incident, Mode scattered, Side from = Side.Above) => _values[Index(scattered, Opposite(from)) * Size + Index(incident, from)];

    /// <summary>The fraction of the incident energy flux that is sent back as the given wave.</summary>
    public double ReflectedEnergy(Mode incident, Mode scattered, Side from = Side.Above) => Energy(Index(scattered, from), Index(incident, from));

    /// <summary>The fraction of the incident energy flux that is sent through as the given wave.</summary>
    public double TransmittedEnergy(Mode incident, Mode scattered, Side from = Side.Above) => Energy(Index(scattered, Opposite(from)), Index(incident, from));

    /// <summary>The waves that come from above, as a table.</summary>
    public override string ToString()
    {
        Mode[] modes = [Mode.P, Mode.S1, Mode.S2];
        static string Cell(Complex z) => z.Imaginary == 0 ? Invariant($"{z.Real + 0.0:F5}") : Invariant($"{z.Real:F5}{z.Imaginary:+0.00000;-0.00000}i");
        return Columns([
            ["from above", "P", "S1", "S2"],
            .. modes.Select(to => (string[])[$"reflected {to}", .. modes.Select(from => Cell(Reflection(from, to)))]),
            .. modes.Select(to => (string[])[$"transmitted {to}", .. modes.Select(from => Cell(Transmission(from, to)))])]);
    }

    private static Scattering Between(IsotropicRock upper, IsotropicRock lower, double speed, double sin, double cos)
    {
        Span<PlaneWave> above = stackalloc PlaneWave[Size], below = stackalloc PlaneWave[Size];
        PlaneWave.InIsotropic(upper.Checked("The upper rock"), speed, sin, cos, above);
        PlaneWave.InIsotropic(lower.Checked("The lower rock"), speed, sin, cos, below);
        return new(sin / speed, above, below);
    }

    // The conditions are ordered so that two fluids use the first two, and a fluid on a solid the first four.
    private static void FillColumn(Span<Complex> column, int n, in PlaneWave wave, double sign, double tractionScale)
    {
        var (u, t) = (sign * wave.Polarization, sign * tractionScale * wave.Traction);
        ReadOnlySpan<Complex> continuous = [u.Z, t.Z, t.X, t.Y, u.X, u.Y];
        for (int i = 0; i < n; i++)
            column[2 * n * i] = continuous[i];
    }

    private static int Index(Mode mode, Side side) => 3 * (int)side + (int)mode;

    private static Side Opposite(Side side) => side == Side.Above ? Side.Below : Side.Above;

    private double Energy(int scattered, int incident) => _incomingFlux[incident] > 0
        ? SmallSystem.SquaredSize(_values[scattered * Size + incident]) * _outgoingFlux[scattered] / _incomingFlux[incident]
        : throw new AvoException($"The incident {(Mode)(incident % 3)} wave does not propagate at a slowness of {Slowness} s/m, so it brings no energy to share.");
}
