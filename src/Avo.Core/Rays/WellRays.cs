using Avo.Core.Elasticity;
using Avo.Core.Numerics;
using Avo.Core.Reflectivity;

namespace Avo.Core.Rays;

/// <summary>A qP ray from a source on the surface to a geophone.</summary>
/// <param name="Pick">Its time, vertical slowness and polarization at the geophone.</param>
/// <param name="Spreading">The spreading of a point source in m: the path's length, in uniform isotropic rock.</param>
/// <param name="Amplitude">What a source of unit amplitude at 1 m gives, along the polarization.</param>
/// <param name="Path">Points along it in m, from the geophone back to the source.</param>
public sealed record WellArrival(VspPick Pick, double Spreading, Complex Amplitude, IReadOnlyList<Vector3D> Path);

/// <summary>Two-point qP rays in level, factorized layers of any anisotropy, to a geophone under the origin.</summary>
/// <remarks>
/// Rays are aimed backwards by their phase normal at the geophone, which changes smoothly where a direct ray begins to
/// turn. The aim is the stereographic image of that normal, held as a complex number: it has no pole at the vertical,
/// and reaches past the horizontal.
/// </remarks>
public sealed class WellRays
{
    private const int Down = 1;
    private const int Up = -1;

    // Half the change of aim across which the ray tube is measured, and 1 over the whole change.
    private const double TubeStep = 1e-5;
    private const double PerTubeWidth = 0.5e5;

    private readonly FactorizedLayer[] _layers;
    private readonly double _depth;

    // The layer that holds the geophone, counted from 0, and the layer whose top reflects.
    private readonly int _home;
    private readonly int _reflector;

    /// <summary>
    /// Rays to a depth in m. The reflector is counted from 1; by default it is the first below the geophone, if there
    /// is one.
    /// </summary>
    public WellRays(RayModel model, double depth, int? reflector = null)
    {
        double top = model.Interfaces[0].At(0);
        if (!(depth > top && double.IsFinite(depth)))
            throw new AvoException($"The geophone is at {depth} m; it must be below the top of the model, at {top} m.");

        _depth = depth;
        _home = model.LayerAt(0, depth);
        _layers = [.. Enumerable.Range(0, model.Layers.Count).Select(i => new FactorizedLayer(model, i))];
        if (depth > _layers[_home].Bottom || !(_layers[_home].Factor(depth) > 0))
            throw new AvoException(
                $"The geophone at {depth} m is below the last rock of the model. Add a layer, or move the geophone up."
            );

        _reflector = reflector ?? _home + 1;
        if (reflector is not null && (reflector <= _home || reflector >= _layers.Length))
            throw new AvoException(
                $"Interface {reflector} is not one with a rock under it below the geophone, "
                    + $"which is in layer {_home + 1} of {_layers.Length}."
            );
    }

    /// <summary>The waves that the model can send to the geophone.</summary>
    public IReadOnlyList<VspWave> Waves =>
        _reflector < _layers.Length ? [VspWave.Direct, VspWave.Reflected] : [VspWave.Direct];

    /// <summary>The ray from a signed offset in m along an azimuth in radians; null if none gets there.</summary>
    public WellArrival? Trace(VspWave wave, double offset, double azimuth)
    {
        Guard.Finite(offset, "An offset");
        Guard.Finite(azimuth, "An azimuth");
        if (!Waves.Contains(wave))
            return null;

        var pick = new VspPick(offset, azimuth, wave, P3: 0, Polarization: default);
        if (FindAim(wave, offset * pick.Line) is not { } found)
            return null;

        List<Vector3D> steps = [];
        double time = TraceBack(wave, found.Aim, steps).Time;
        var atGeophone = AtGeophone(wave, found.Aim);
        var atSource = AtSource(atGeophone.Slowness);

        // A ray tube maps a patch of the slowness sheet at the geophone to an area of the surface.
        double tube = found.Area / SlownessPatch(wave, found.Aim);
        double speeds = atGeophone.PhaseVelocity * atSource.PhaseVelocity;
        double spreading = Math.Sqrt(tube * atGeophone.GroupVelocity.Length * atSource.GroupVelocity.Z) / speeds;
        double endsFactor =
            Math.Sqrt(_layers[0].Rho / _layers[_home].Rho) * atSource.PhaseVelocity / atGeophone.PhaseVelocity;
        Complex amplitude = Coefficient(wave, atGeophone.Slowness) * endsFactor / spreading;

        pick = pick with { P3 = atGeophone.Slowness.Z, Polarization = atGeophone.Polarization, Time = time };
        return new(pick, spreading, amplitude, PathOf(steps));
    }

    /// <summary>The wave at the geophone whose phase normal an aim stands for.</summary>
    private BodyWave AtGeophone(VspWave wave, Complex aim)
    {
        int way = wave == VspWave.Direct ? Down : Up;
        Vector3D normal = new(2 * aim.Real, 2 * aim.Imaginary, way * (1 - SmallSystem.SquaredSize(aim)));
        return _layers[_home].Wave(normal, _depth);
    }

    /// <summary>The wave that leaves the surface with the horizontal slowness of p.</summary>
    private BodyWave AtSource(Vector3D p)
    {
        var first = _layers[0];
        return first.Wave(p with { Z = first.VerticalSlowness(p, first.Top, Down) }, first.Top);
    }

    /// <summary>The area of the slowness sheet, in s²/m², that a unit area of aims covers at the geophone.</summary>
    private double SlownessPatch(VspWave wave, Complex aim)
    {
        Vector3D Slope(Complex step) =>
            PerTubeWidth * (AtGeophone(wave, aim + step).Slowness + -1 * AtGeophone(wave, aim - step).Slowness);

        var a = Slope(TubeStep);
        var b = Slope(TubeStep * Complex.ImaginaryOne);
        return Math.Sqrt(a.Dot(a) * b.Dot(b) - a.Dot(b) * a.Dot(b));
    }

    private List<Vector3D> PathOf(List<Vector3D> stepsLastFirst)
    {
        List<Vector3D> path = [new(0, 0, _depth)];
        foreach (var step in stepsLastFirst)
            path.Add(path[^1] + -1 * step);
        return path;
    }

    private FoundAim? FindAim(VspWave wave, Vector3D source)
    {
        // From where the ray starts to the source, as x + iy in m.
        Complex Miss(Complex aim)
        {
            var way = TraceBack(wave, aim).Way;
            return new(way.X + source.X, way.Y + source.Y);
        }

        return Aiming.Find(Miss, distance: source.Length + _depth);
    }

    /// <summary>
    /// The whole travel from the surface to the geophone; NaN if no such ray exists. The steps are listed last first.
    /// </summary>
    private Travel TraceBack(VspWave wave, Complex aim, List<Vector3D>? steps = null)
    {
        var arriving = AtGeophone(wave, aim);
        var p = arriving.Slowness;
        bool isRising = arriving.GroupVelocity.Z < 0;
        bool isPossible = wave == VspWave.Direct ? !isRising || _layers[_home].Turns(p) : isRising;
        if (!isPossible)
            return Travel.Impossible;

        Travel total = default;
        void AddLeg(FactorizedLayer layer, int way, bool endsAtGeophone)
        {
            double fromZ = way == Down ? layer.Top : layer.Bottom;
            double farSide = way == Down ? layer.Bottom : layer.Top;
            double toZ = endsAtGeophone ? _depth : farSide;
            double fromP3 = layer.VerticalSlowness(p, fromZ, way);
            double toP3 = endsAtGeophone ? p.Z : layer.VerticalSlowness(p, toZ, way);
            bool exists = !double.IsNaN(fromP3 + toP3 + total.Time);
            total += exists ? layer.Leg(p, fromZ, fromP3, toZ, toP3, steps) : Travel.Impossible;
        }

        bool isReflected = wave == VspWave.Reflected;
        if (isReflected)
        {
            for (int i = _home; i < _reflector; i++)
                AddLeg(_layers[i], Up, endsAtGeophone: i == _home);
        }

        int deepest = isReflected ? _reflector - 1 : _home;
        for (int i = deepest; i >= 0; i--)
            AddLeg(_layers[i], Down, endsAtGeophone: !isReflected && i == _home);
        return total;
    }

    /// <summary>The product of the energy-normalized qP coefficients of the interfaces on a ray's way.</summary>
    private Complex Coefficient(VspWave wave, Vector3D p)
    {
        // The places of qP in a scattering matrix, which is [scattered, incident].
        const int Above = 0;
        const int Below = 3;

        int deepest = wave == VspWave.Direct ? _home : _reflector;
        Complex product = 1;
        for (int i = 1; i <= deepest; i++)
        {
            var upper = _layers[i - 1].MediumAt(_layers[i].Top);
            var lower = _layers[i].MediumAt(_layers[i].Top);
            var matrix = Scattering.AtSlowness(upper, lower, double.Hypot(p.X, p.Y), p.Azimuth).EnergyNormalized;
            if (wave == VspWave.Reflected && i == _reflector)
            {
                product *= matrix[Above, Above];
            }
            else
            {
                // An interface below the geophone is crossed again on the way up.
                Complex upwards = i > _home ? matrix[Above, Below] : 1;
                product *= matrix[Below, Above] * upwards;
            }
        }
        return product;
    }
}
