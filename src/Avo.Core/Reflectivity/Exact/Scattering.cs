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
    private readonly double[] _flux = new double[2 * Size];
    private readonly Complex[] _shear = new Complex[4];

    private Scattering(double slowness, ReadOnlySpan<PlaneWave> upper, ReadOnlySpan<PlaneWave> lower)
    {
        Slowness = slowness;
        if (!BoundaryConditions.Solve(upper, lower, _values))
            throw new AvoException(
                $"At a slowness of {slowness} s/m the waves on both sides run along the interface, and no coefficient exists. Use a slightly smaller angle."
            );
        for (int i = 0; i < 3; i++)
            (_flux[i], _flux[3 + i], _flux[Size + i], _flux[Size + 3 + i]) = (
                upper[i].Flux,
                -lower[3 + i].Flux,
                -upper[3 + i].Flux,
                lower[i].Flux
            );
        // Near a singularity only the sum of the two shear waves is well defined, so Rps and its kin are parts of that sum.
        foreach (int i in (ReadOnlySpan<int>)[1, 2, 4, 5])
        {
            var (q, n, _) = i < 3 ? upper[3 + i] : lower[i - 3];
            if (n.SquaredNorm == 0)
                continue;
            _shear[i / 3] += _values[i * Size] * n.Dot(AnisotropicWaves.SvDirection(slowness, q, goingDown: i > 3));
            _shear[2 + i / 3] += _values[i * Size] * n.Y;
        }
    }

    /// <summary>The horizontal slowness that all the waves share, in s/m.</summary>
    public double Slowness { get; }

    /// <summary>All coefficients as [scattered, incident], each ordered P, S1, S2 above and then P, S1, S2 below.</summary>
    public Matrix<Complex> Matrix => Matrix<Complex>.Build.DenseOfRowMajor(Size, Size, _values);

    /// <summary>The matrix scaled by √(flux out / flux in), which is unitary. Waves that do not propagate give zeros.</summary>
    public Matrix<Complex> EnergyNormalized =>
        Matrix<Complex>.Build.Dense(Size, Size, (i, j) =>
            _flux[j] > 0 ? _values[i * Size + j] * Math.Sqrt(Math.Abs(_flux[Size + i]) / _flux[j]) : Complex.Zero
        );

    /// <summary>How many of the waves below propagate downwards.</summary>
    internal int TransmittedWaves => _flux[(Size + 3)..].Count(flux => flux > 0);

    /// <summary>The coefficients when the given wave meets the interface at an angle from the normal, in radians.</summary>
    public static Scattering AtAngle(
        IsotropicRock upper,
        IsotropicRock lower,
        double angle,
        Mode incident = Mode.P,
        Side from = Side.Above
    ) =>
        AtAngle(
            new Medium(upper.Checked("The upper rock")),
            new Medium(lower.Checked("The lower rock")),
            angle,
            0,
            incident,
            from
        );

    /// <summary>The same between media of any symmetry. The angle is the phase angle, and the azimuth that of the slowness, in radians.</summary>
    [SkipLocalsInit]
    public static Scattering AtAngle(
        Medium upper,
        Medium lower,
        double angle,
        double azimuth,
        Mode incident = Mode.P,
        Side from = Side.Above
    )
    {
        Guard.IncidenceAngles([angle]);
        var (source, toward, (sin, cos)) = (
            from == Side.Above ? upper : lower,
            from == Side.Above ? 1 : -1,
            Math.SinCos(angle)
        );
        if (incident != Mode.P && source.Vertical.IsFluid)
            throw new AvoException("The incident wave is a shear wave, but it starts in a fluid, which carries none.");
        double speed = incident == Mode.P ? source.Vertical.Vp : source.Vertical.Vs;
        if (!source.IsIsotropic)
        {
            var wave = source.Wave(
                incident,
                Vector3D.Toward(from == Side.Above ? angle : Math.PI - angle, Guard.Finite(azimuth, "The azimuth"))
            );
            speed = wave.PhaseVelocity;
            if (toward * wave.GroupVelocity.Z < 1e-7 * speed)
                throw new AvoException(
                    $"No incident q{incident} wave exists at a phase angle of {double.RadiansToDegrees(angle):G5}°: in this anisotropic rock its energy would travel along or away from the interface. Use a smaller angle."
                );
        }

        Span<PlaneWave> waves = stackalloc PlaneWave[2 * Size];
        Fill(upper, speed, sin, cos, azimuth, waves);
        Fill(lower, speed, sin, cos, azimuth, waves[Size..]);
        if (!source.IsIsotropic)
            Relabel(
                from == Side.Above ? waves[..3] : waves[(Size + 3)..],
                (int)incident,
                toward * cos / speed,
                1e-6 / speed
            );
        return new(sin / speed, waves[..Size], waves[Size..]);
    }

    /// <summary>The coefficients at a horizontal slowness in s/m, along an azimuth in radians.</summary>
    public static Scattering AtSlowness(Medium upper, Medium lower, double slowness, double azimuth)
    {
        Span<PlaneWave> waves = stackalloc PlaneWave[2 * Size];
        // Any wave with this slowness serves to state it; one at 30° keeps every term in range.
        double speed = slowness == 0 ? upper.Vertical.Vp : 0.5 / Guard.NotNegative(slowness, "The slowness", "s/m"),
            sin = slowness * speed,
            cos = Math.Sqrt(1 - sin * sin);
        Fill(upper, speed, sin, cos, azimuth, waves);
        Fill(lower, speed, sin, cos, azimuth, waves[Size..]);
        return new(slowness, waves[..Size], waves[Size..]);
    }

    /// <summary>A coefficient of the P wave from above. The converted ones are the SV and SH parts of both shear waves together.</summary>
    public Complex Coefficient(Wave wave) =>
        wave switch
        {
            Wave.PP => Reflection(Mode.P, Mode.P),
            Wave.TransmittedPP => Transmission(Mode.P, Mode.P),
            Wave.PS => _shear[0],
            Wave.TransmittedPS => _shear[1],
            _ => _shear[2],
        };

    /// <summary>The amplitude sent back, for a unit amplitude coming in.</summary>
    public Complex Reflection(Mode incident, Mode scattered, Side from = Side.Above) =>
        _values[Index(scattered, from) * Size + Index(incident, from)];

    /// <summary>The amplitude sent through, for a unit amplitude coming in.</summary>
    public Complex Transmission(Mode incident, Mode scattered, Side from = Side.Above) =>
        _values[Index(scattered, Opposite(from)) * Size + Index(incident, from)];

    /// <summary>The fraction of the incident energy flux that is sent back as the given wave.</summary>
    public double ReflectedEnergy(Mode incident, Mode scattered, Side from = Side.Above) =>
        Energy(Index(scattered, from), Index(incident, from));

    /// <summary>The fraction of the incident energy flux that is sent through as the given wave.</summary>
    public double TransmittedEnergy(Mode incident, Mode scattered, Side from = Side.Above) =>
        Energy(Index(scattered, Opposite(from)), Index(incident, from));

    /// <summary>The waves that come from above, as a table.</summary>
    public override string ToString()
    {
        Mode[] modes = [Mode.P, Mode.S1, Mode.S2];
        static string Cell(Complex z) =>
            Math.Abs(z.Imaginary) < 5e-6
                ? Invariant($"{Math.Round(z.Real, 5) + 0.0:F5}")
                : Invariant($"{z.Real:F5}{z.Imaginary:+0.00000;-0.00000}i");
        return Columns([
            ["from above", "P", "S1", "S2"],
            .. modes.Select(to => (string[])[$"reflected {to}", .. modes.Select(from => Cell(Reflection(from, to)))]),
            .. modes.Select(to =>
                (string[])[$"transmitted {to}", .. modes.Select(from => Cell(Transmission(from, to)))]
            ),
        ]);
    }

    private static void Fill(Medium medium, double speed, double sin, double cos, double azimuth, Span<PlaneWave> waves)
    {
        if (medium.IsIsotropic)
            PlaneWave.InIsotropic(medium.Vertical, speed, sin, cos, waves);
        else
            AnisotropicWaves.Fill(medium, sin / speed, Guard.Finite(azimuth, "The azimuth"), waves);
    }

    // On a folded slowness surface the order by vertical slowness can differ from that by speed. The wave asked for keeps its name.
    private static void Relabel(Span<PlaneWave> incoming, int asked, double q, double tolerance)
    {
        for (int i = 0; i < 3; i++)
        {
            if ((incoming[i].Q - q).Magnitude + tolerance < (incoming[asked].Q - q).Magnitude)
                (incoming[i], incoming[asked]) = (incoming[asked], incoming[i]);
        }
    }

    private static int Index(Mode mode, Side side) => 3 * (int)side + (int)mode;

    private static Side Opposite(Side side) => side == Side.Above ? Side.Below : Side.Above;

    private double Energy(int scattered, int incident) =>
        _flux[incident] > 0
            ? SmallSystem.SquaredSize(_values[scattered * Size + incident])
                * Math.Abs(_flux[Size + scattered])
                / _flux[incident]
            : throw new AvoException(
                $"The incident {(Mode)(incident % 3)} wave does not propagate at a slowness of {Slowness} s/m, so it brings no energy to share."
            );
}
