using Avo.Core.Elasticity;
using Avo.Core.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace Avo.Core.Reflectivity;

/// <summary>
/// Every exact displacement coefficient of an interface at one horizontal slowness: P, S1 (SV) and S2 (SH), from above
/// and from below. A wave that a fluid does not carry has the coefficient 0.
/// </summary>
public sealed class Scattering : IPrintable
{
    // Three modes on each of two sides. A medium has as many plane waves: three going down, then three going up.
    private const int Modes = 3;
    private const int Size = 2 * Modes;

    // Below this share of its phase velocity, the incident wave's group velocity does not bring it to the interface.
    private const double LeastApproach = 1e-7;

    // Vertical slownesses that differ by less than this share of the whole slowness are a tie, and keep their labels.
    private const double RelabelMargin = 1e-6;

    // An imaginary part below this would print as zero to five decimals.
    private const double LeastPrinted = 5e-6;

    // Where each converted wave of the P wave from above is kept in _shear.
    private const int ReflectedSv = 0;
    private const int TransmittedSv = 1;
    private const int ReflectedSh = 2;
    private const int TransmittedSh = 3;

    // The matrix [scattered, incident], row by row.
    private readonly Complex[] _values = new Complex[Size * Size];

    // The energy flux of each incident wave towards the interface, then of each scattered wave away from it.
    private readonly double[] _flux = new double[2 * Size];
    private readonly Complex[] _shear = new Complex[4];

    private Scattering(double slowness, ReadOnlySpan<PlaneWave> upper, ReadOnlySpan<PlaneWave> lower)
    {
        Slowness = slowness;
        if (!BoundaryConditions.Solve(upper, lower, _values))
            throw new AvoException(
                $"At a slowness of {slowness} s/m the waves on both sides run along the interface, "
                    + $"and no coefficient exists. Use a slightly smaller angle."
            );

        StoreFluxes(upper, lower);
        SumShearWaves(upper[Modes..], Side.Above, ref _shear[ReflectedSv], ref _shear[ReflectedSh]);
        SumShearWaves(lower[..Modes], Side.Below, ref _shear[TransmittedSv], ref _shear[TransmittedSh]);
    }

    /// <summary>The horizontal slowness that all the waves share, in s/m.</summary>
    public double Slowness { get; }

    /// <summary>
    /// All coefficients as [scattered, incident], each ordered P, S1, S2 above and then P, S1, S2 below.
    /// </summary>
    public Matrix<Complex> Matrix => Matrix<Complex>.Build.DenseOfRowMajor(Size, Size, _values);

    /// <summary>
    /// The matrix scaled by √(flux out / flux in), which is unitary. Waves that do not propagate give zeros.
    /// </summary>
    public Matrix<Complex> EnergyNormalized => Matrix<Complex>.Build.Dense(Size, Size, Normalized);

    /// <summary>How many of the waves below propagate downwards.</summary>
    internal int TransmittedWaves => _flux[(Size + Modes)..].Count(flux => flux > 0);

    /// <summary>The coefficients between isotropic rocks, for a wave at an angle in radians from the normal.</summary>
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

    /// <summary>
    /// The coefficients between media of any symmetry, for a wave whose slowness has a phase angle from the normal and
    /// an azimuth, both in radians.
    /// </summary>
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
        bool fromAbove = from == Side.Above;
        var source = fromAbove ? upper : lower;
        double speed = IncidentSpeed(source, incident, angle, azimuth, fromAbove);
        var (sin, cos) = Math.SinCos(angle);

        Span<PlaneWave> waves = stackalloc PlaneWave[2 * Size];
        Span<PlaneWave> upperWaves = waves[..Size];
        Span<PlaneWave> lowerWaves = waves[Size..];
        Fill(upper, speed, sin, cos, azimuth, upperWaves);
        Fill(lower, speed, sin, cos, azimuth, lowerWaves);

        if (!source.IsIsotropic)
        {
            Span<PlaneWave> incoming = fromAbove ? upperWaves[..Modes] : lowerWaves[Modes..];
            double verticalSlowness = (fromAbove ? cos : -cos) / speed;
            Relabel(incoming, (int)incident, verticalSlowness, RelabelMargin / speed);
        }
        return new(sin / speed, upperWaves, lowerWaves);
    }

    /// <summary>The coefficients at a horizontal slowness in s/m, along an azimuth in radians.</summary>
    public static Scattering AtSlowness(Medium upper, Medium lower, double slowness, double azimuth)
    {
        // Any wave with this slowness serves to state it; one at 30° keeps every term in range.
        const double Sin30 = 0.5;
        double speed = slowness == 0 ? upper.Vertical.Vp : Sin30 / Guard.NotNegative(slowness, "The slowness", "s/m");
        double sin = slowness * speed;
        double cos = Math.Sqrt(1 - sin * sin);

        Span<PlaneWave> waves = stackalloc PlaneWave[2 * Size];
        Fill(upper, speed, sin, cos, azimuth, waves);
        Fill(lower, speed, sin, cos, azimuth, waves[Size..]);
        return new(slowness, waves[..Size], waves[Size..]);
    }

    /// <summary>
    /// A coefficient of the P wave from above. The converted ones are the SV and SH parts of both shear waves together.
    /// </summary>
    public Complex Coefficient(Wave wave) =>
        wave switch
        {
            Wave.PP => Reflection(Mode.P, Mode.P),
            Wave.TransmittedPP => Transmission(Mode.P, Mode.P),
            Wave.PS => _shear[ReflectedSv],
            Wave.TransmittedPS => _shear[TransmittedSv],
            _ => _shear[ReflectedSh],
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
        List<string[]> rows =
        [
            ["from above", "P", "S1", "S2"],
        ];
        foreach (var to in modes)
            rows.Add([$"reflected {to}", .. modes.Select(from => Cell(Reflection(from, to)))]);
        foreach (var to in modes)
            rows.Add([$"transmitted {to}", .. modes.Select(from => Cell(Transmission(from, to)))]);
        return Columns(rows);
    }

    // Adding 0.0 turns a rounded −0 into 0.
    private static string Cell(Complex z) =>
        Math.Abs(z.Imaginary) < LeastPrinted
            ? Invariant($"{Math.Round(z.Real, 5) + 0.0:F5}")
            : Invariant($"{z.Real:F5}{z.Imaginary:+0.00000;-0.00000}i");

    /// <summary>The phase velocity in m/s of the incident wave; an error if there is no such wave.</summary>
    private static double IncidentSpeed(Medium source, Mode incident, double angle, double azimuth, bool fromAbove)
    {
        if (incident != Mode.P && source.Vertical.IsFluid)
            throw new AvoException("The incident wave is a shear wave, but it starts in a fluid, which carries none.");
        if (source.IsIsotropic)
            return incident == Mode.P ? source.Vertical.Vp : source.Vertical.Vs;

        double polar = fromAbove ? angle : Math.PI - angle;
        var wave = source.Wave(incident, Vector3D.Toward(polar, Guard.Finite(azimuth, "The azimuth")));
        double approach = fromAbove ? wave.GroupVelocity.Z : -wave.GroupVelocity.Z;
        if (approach < LeastApproach * wave.PhaseVelocity)
            throw new AvoException(
                $"No incident q{incident} wave exists at a phase angle of {double.RadiansToDegrees(angle):G5}°: "
                    + $"in this anisotropic rock its energy would travel along or away from the interface. "
                    + $"Use a smaller angle."
            );
        return wave.PhaseVelocity;
    }

    /// <summary>The six plane waves of a medium whose horizontal slowness is sin/speed.</summary>
    private static void Fill(Medium medium, double speed, double sin, double cos, double azimuth, Span<PlaneWave> waves)
    {
        if (medium.IsIsotropic)
            PlaneWave.InIsotropic(medium.Vertical, speed, sin, cos, waves);
        else
            AnisotropicWaves.Fill(medium, sin / speed, Guard.Finite(azimuth, "The azimuth"), waves);
    }

    /// <summary>
    /// Gives the name that was asked for to the incoming wave whose vertical slowness is nearest to q. On a folded
    /// slowness surface the order by vertical slowness can differ from that by speed.
    /// </summary>
    private static void Relabel(Span<PlaneWave> incoming, int asked, double q, double tolerance)
    {
        for (int i = 0; i < Modes; i++)
        {
            if ((incoming[i].Q - q).Magnitude + tolerance < (incoming[asked].Q - q).Magnitude)
                (incoming[i], incoming[asked]) = (incoming[asked], incoming[i]);
        }
    }

    private static int Index(Mode mode, Side side) => Modes * (int)side + (int)mode;

    private static Side Opposite(Side side) => side == Side.Above ? Side.Below : Side.Above;

    private void StoreFluxes(ReadOnlySpan<PlaneWave> upper, ReadOnlySpan<PlaneWave> lower)
    {
        Span<double> incident = _flux.AsSpan(0, Size);
        Span<double> scattered = _flux.AsSpan(Size);
        for (int mode = 0; mode < Modes; mode++)
        {
            // A plane wave's own flux counts downwards, so that of an up-going wave changes sign.
            incident[mode] = upper[mode].Flux;
            incident[Modes + mode] = -lower[Modes + mode].Flux;
            scattered[mode] = -upper[Modes + mode].Flux;
            scattered[Modes + mode] = lower[mode].Flux;
        }
    }

    /// <summary>
    /// Adds up the SV and SH parts of the two shear waves that the P wave from above sends into one side. Near a
    /// singularity only their sum is well defined.
    /// </summary>
    private void SumShearWaves(ReadOnlySpan<PlaneWave> leaving, Side side, ref Complex sv, ref Complex sh)
    {
        for (var mode = Mode.S1; mode <= Mode.S2; mode++)
        {
            var (q, polarization, _) = leaving[(int)mode];
            if (polarization.SquaredNorm == 0)
                continue;

            Complex amplitude = _values[Index(mode, side) * Size];
            var svDirection = AnisotropicWaves.SvDirection(Slowness, q, goingDown: side == Side.Below);
            sv += amplitude * polarization.Dot(svDirection);
            sh += amplitude * polarization.Y;
        }
    }

    private Complex Normalized(int scattered, int incident) =>
        _flux[incident] > 0
            ? _values[scattered * Size + incident] * Math.Sqrt(Math.Abs(_flux[Size + scattered]) / _flux[incident])
            : Complex.Zero;

    /// <summary>The fraction of energy, |amplitude|² |flux out| / flux in.</summary>
    private double Energy(int scattered, int incident)
    {
        if (!(_flux[incident] > 0))
            throw new AvoException(
                $"The incident {(Mode)(incident % Modes)} wave does not propagate at a slowness of {Slowness} s/m, "
                    + $"so it brings no energy to share."
            );

        double squaredAmplitude = SmallSystem.SquaredSize(_values[scattered * Size + incident]);
        return squaredAmplitude * Math.Abs(_flux[Size + scattered]) / _flux[incident];
    }
}
