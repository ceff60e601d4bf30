using Avo.Core.Numerics;
using Avo.Core.Reflectivity;

namespace Avo.Core.Rays;

/// <summary>A qP ray from a source on the surface to a geophone.</summary>
/// <param name="Pick">Its time, vertical slowness and polarization at the geophone.</param>
/// <param name="Spreading">The spreading of a point source in m: the length of the path, in uniform isotropic rock.</param>
/// <param name="Amplitude">What a source of unit amplitude at 1 m gives, along the polarization.</param>
/// <param name="Path">Points along it in m, from the geophone back to the source.</param>
public sealed record WellArrival(VspPick Pick, double Spreading, Complex Amplitude, IReadOnlyList<Vector3D> Path);

/// <summary>
/// Two-point qP rays in level, factorized layers of any anisotropy, to a geophone under the origin. They are aimed backwards by their
/// phase normal at the geophone, which changes smoothly where a direct ray begins to turn.
/// </summary>
public sealed class WellRays
{
    private readonly FactorizedLayer[] _layers;
    private readonly double _depth;
    private readonly int _home,
        _reflector;

    /// <summary>Rays to a depth in m. The reflector is counted from 1; by default it is the first below the geophone, if there is one.</summary>
    public WellRays(RayModel model, double depth, int? reflector = null)
    {
        double top = model.Interfaces[0].At(0);
        _depth =
            depth > top && double.IsFinite(depth)
                ? depth
                : throw new AvoException(
                    $"The geophone is at {depth} m; it must be below the top of the model, at {top} m."
                );
        (_home, _layers) = (
            model.LayerAt(0, depth),
            [.. Enumerable.Range(0, model.Layers.Count).Select(i => new FactorizedLayer(model, i))]
        );
        if (depth > _layers[_home].Bottom || !(_layers[_home].Factor(depth) > 0))
            throw new AvoException(
                $"The geophone at {depth} m is below the last rock of the model. Add a layer, or move the geophone up."
            );
        _reflector = reflector ?? _home + 1;
        if (reflector is not null && (reflector <= _home || reflector >= _layers.Length))
            throw new AvoException(
                $"Interface {reflector} is not one with a rock under it below the geophone, which is in layer {_home + 1} of {_layers.Length}."
            );
    }

    /// <summary>The waves that the model can send to the geophone.</summary>
    public IReadOnlyList<VspWave> Waves =>
        _reflector < _layers.Length ? [VspWave.Direct, VspWave.Reflected] : [VspWave.Direct];

    /// <summary>The ray from a signed offset in m along an azimuth in radians; null if none gets there.</summary>
    public WellArrival? Trace(VspWave wave, double offset, double azimuth)
    {
        var pick = new VspPick(
            Guard.Finite(offset, "An offset"),
            Guard.Finite(azimuth, "An azimuth"),
            wave,
            0,
            default
        );
        if (!Waves.Contains(wave) || Aim(wave, offset * pick.Line) is not var (aim, area))
            return null;
        List<Vector3D> steps = [];
        var (here, start) = (_layers[_home].Wave(Normal(wave, aim), _depth), Back(wave, aim, steps));
        var p = here.Slowness;
        var there = _layers[0].Wave(p with { Z = _layers[0].Vertical(p, _layers[0].Top, 1) }, _layers[0].Top);

        // A ray tube maps a patch of the slowness sheet at the geophone to one of the surface.
        Vector3D Change(Complex step) =>
            0.5e5
            * (
                _layers[_home].Wave(Normal(wave, aim + step), _depth).Slowness
                + -1 * _layers[_home].Wave(Normal(wave, aim - step), _depth).Slowness
            );
        var (a, b) = (Change(1e-5), Change(1e-5 * Complex.ImaginaryOne));
        double patch = Math.Sqrt(a.Dot(a) * b.Dot(b) - a.Dot(b) * a.Dot(b)),
            speeds = here.PhaseVelocity * there.PhaseVelocity;
        double spreading = Math.Sqrt(area / patch * here.GroupVelocity.Length * there.GroupVelocity.Z) / speeds;
        double impedances = Math.Sqrt(_layers[0].Rho / _layers[_home].Rho) * there.PhaseVelocity / here.PhaseVelocity;
        List<Vector3D> path = [new(0, 0, _depth)];
        steps.ForEach(step => path.Add(path[^1] + -1 * step));
        return new(
            pick with
            {
                P3 = p.Z,
                Polarization = here.Polarization,
                Time = start.Time,
            },
            spreading,
            Coefficient(wave, p) * impedances / spreading,
            path
        );
    }

    // The aim is the stereographic image of the normal, which has no pole at the vertical and reaches past the horizontal.
    private static Vector3D Normal(VspWave wave, Complex aim) =>
        new(2 * aim.Real, 2 * aim.Imaginary, (wave == VspWave.Direct ? 1 : -1) * (1 - SmallSystem.SquaredSize(aim)));

    // Damped Newton from the vertical. It also gives the area of the surface that a unit area of aims covers.
    private (Complex Aim, double Area)? Aim(VspWave wave, Vector3D source)
    {
        Complex Miss(Complex aim) => Back(wave, aim).Way is var way ? new(way.X + source.X, way.Y + source.Y) : default;
        Complex aim = 0,
            miss = Miss(aim);
        for (int i = 0; i < 80; i++)
        {
            // Differences are taken inwards, since the rays may end just beyond.
            Complex Slope(Complex step) => (Miss(aim + step) - miss) / (step.Real + step.Imaginary);
            var (a, b) = (Slope(Math.CopySign(1e-8, -aim.Real)), Slope(new(0, Math.CopySign(1e-8, -aim.Imaginary))));
            double area = a.Real * b.Imaginary - a.Imaginary * b.Real;
            if (miss.Magnitude < 1e-11 * (source.Length + _depth))
                return (aim, Math.Abs(area));
            var move =
                new Complex(
                    b.Real * miss.Imaginary - b.Imaginary * miss.Real,
                    a.Imaginary * miss.Real - a.Real * miss.Imaginary
                ) / area;
            move *= Math.Min(1, 0.3 / move.Magnitude);
            Complex next;
            for (; !((next = Miss(aim + move)).Magnitude < miss.Magnitude); move /= 2)
            {
                if (!(move.Magnitude > 1e-13))
                    return miss.Magnitude < 1e-4 ? (aim, Math.Abs(area)) : null;
            }
            (aim, miss) = (aim + move, next);
        }
        return null;
    }

    /// <summary>The displacement and time from the surface to the geophone; NaN if no such ray exists. The steps are listed last first.</summary>
    private (Vector3D Way, double Time) Back(VspWave wave, Complex aim, List<Vector3D>? steps = null)
    {
        var (home, here) = (_layers[_home], _layers[_home].Wave(Normal(wave, aim), _depth));
        var (p, rising) = (here.Slowness, here.GroupVelocity.Z < 0);
        (Vector3D Way, double Time) sum = default;
        if (wave == VspWave.Direct ? rising && !home.Turns(p) : !rising)
            return (new(double.NaN, double.NaN, 0), double.NaN);
        void Add(int index, double from, double to, int way, bool atGeophone)
        {
            var layer = _layers[index];
            double first = layer.Vertical(p, from, way),
                last = atGeophone ? p.Z : layer.Vertical(p, to, way);
            var leg = double.IsNaN(first + last + sum.Time)
                ? (Way: new(double.NaN, double.NaN, 0), Time: double.NaN)
                : layer.Leg(p, from, first, to, last, steps);
            sum = (sum.Way + leg.Way, sum.Time + leg.Time);
        }
        for (int i = _home; wave == VspWave.Reflected && i < _reflector; i++)
            Add(i, _layers[i].Bottom, i == _home ? _depth : _layers[i].Top, -1, i == _home);
        for (int i = wave == VspWave.Reflected ? _reflector - 1 : _home; i >= 0; i--)
        {
            bool ends = wave == VspWave.Direct && i == _home;
            Add(i, _layers[i].Top, ends ? _depth : _layers[i].Bottom, 1, ends);
        }
        return sum;
    }

    private Complex Coefficient(VspWave wave, Vector3D p)
    {
        const int Above = 0,
            Below = 3;
        Complex product = 1;
        for (int i = 1; i <= (wave == VspWave.Direct ? _home : _reflector); i++)
        {
            var all = Scattering
                .AtSlowness(
                    _layers[i - 1].MediumAt(_layers[i].Top),
                    _layers[i].MediumAt(_layers[i].Top),
                    double.Hypot(p.X, p.Y),
                    p.Azimuth
                )
                .EnergyNormalized;
            product *=
                wave == VspWave.Reflected && i == _reflector
                    ? all[Above, Above]
                    : all[Below, Above] * (i > _home ? all[Above, Below] : 1);
        }
        return product;
    }
}
