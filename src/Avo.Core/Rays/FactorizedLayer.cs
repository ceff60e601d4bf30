using Avo.Core.Elasticity;
using Avo.Core.Numerics;
using MathNet.Numerics.Integration;

namespace Avo.Core.Rays;

/// <summary>The displacement in m and the time in s of a stretch of a ray.</summary>
internal readonly record struct Travel(Vector3D Way, double Time)
{
    /// <summary>The travel of a ray that does not exist. It spoils any sum that it is in.</summary>
    public static Travel Impossible => new(new(double.NaN, double.NaN, 0), double.NaN);

    public static Travel operator +(Travel a, Travel b) => new(a.Way + b.Way, a.Time + b.Time);
}

/// <summary>A level layer whose stiffness is one tensor, of any symmetry, times f(z)².</summary>
/// <remarks>
/// The horizontal slowness of a ray is then constant. On the ray, the qP eigenvalue G(p) of the tensor over density is
/// 1/f², and the vertical slowness follows dp3/dt = −f′/f. Silva (2008) uses the case f² = 1 + kz, for which
/// dt = −2 dp3/(kG). Depths are in m, and slownesses in s/m.
/// </remarks>
internal sealed class FactorizedLayer
{
    // The search for p3 starts at this many times the slowness of a vertical wave, well outside the qP sheet.
    private const int StartOutside = 4;

    // It ends with a step below this share of the whole slowness.
    private const double NewtonTolerance = 1e-11;
    private const int MostNewtonSteps = 100;

    // A leg over which p3 changes by less than this share of the slowness is straight, and p3 cannot measure it.
    private const double Straight = 1e-7;

    // The integrand is smooth, also through a turning point, so this many points are enough for a leg.
    private const int GaussPoints = 24;

    private static readonly GaussLegendreRule s_rule = new(0, 1, GaussPoints);
    private readonly RayLayer _layer;
    private readonly Medium _rock;
    private readonly Trend _trend;

    public FactorizedLayer(RayModel model, int index)
    {
        _layer = model.Layer(index);
        var top = model.Interfaces[index];
        var bottom = model.Interface(index + 1);
        if (!top.IsLevel || bottom is { IsLevel: false })
            throw new AvoException(
                $"Layer {Quoted(_layer.Name)} has a curved interface, but a walkaway needs level ones. "
                    + $"Take the model at the well with Model.flattenAt."
            );

        Top = top.At(0);
        Bottom = bottom?.At(0) ?? double.PositiveInfinity;
        _rock = _layer.KnownRock;
        _trend = _layer.Trend.InLevelLayer(_layer.Vp, Bottom - Top);
    }

    public double Top { get; }

    public double Bottom { get; }

    public double Rho => _rock.Rho;

    /// <summary>f(z): the velocities at a depth over those of the layer's own rock.</summary>
    public double Factor(double z) => _trend.Below(_layer.Vp, z - _layer.ReferenceDepth) / _layer.Vp;

    public Medium MediumAt(double z) =>
        _rock.IsIsotropic
            ? new(_rock.Vertical.WithVp(_rock.Vertical.Vp * Factor(z)))
            : new(Math.Pow(Factor(z), 2) * _rock.Stiffness, Rho);

    /// <summary>The qP wave at a depth whose fronts are normal to a direction.</summary>
    public BodyWave Wave(Vector3D direction, double z)
    {
        var wave = _rock.Wave(Mode.P, direction);
        double factor = Factor(z);
        return new(
            wave.PhaseVelocity * factor,
            wave.Polarization,
            factor * wave.GroupVelocity,
            1 / factor * wave.Slowness
        );
    }

    /// <summary>
    /// The p3 at a depth of the wave that has the horizontal slowness of p, and whose energy goes down (way 1) or up
    /// (−1); NaN if there is none.
    /// </summary>
    public double VerticalSlowness(Vector3D p, double z, int way)
    {
        // Newton's method on |p| v = 1, whose derivative by p3 is the vertical group velocity. The slowness sheet of qP
        // is convex, so from outside it the method cannot overshoot.
        p = p with { Z = way * StartOutside / (_rock.Vertical.Vp * Factor(z)) };
        for (int i = 0; i < MostNewtonSteps; i++)
        {
            var wave = Wave(p, z);
            if (!(way * wave.GroupVelocity.Z > 0))
                return double.NaN;

            double step = (p.Length * wave.PhaseVelocity - 1) / wave.GroupVelocity.Z;
            p = p with { Z = p.Z - step };
            if (Math.Abs(step) * wave.PhaseVelocity < NewtonTolerance)
                return p.Z;
        }
        return double.NaN;
    }

    /// <summary>Whether a ray of this slowness that goes up has turned in the layer, and not come from below.</summary>
    public bool Turns(Vector3D p) =>
        _trend.Value > 0 && (double.IsInfinity(Bottom) || double.IsNaN(VerticalSlowness(p, Bottom, way: 1)));

    /// <summary>
    /// The travel of a ray between two depths at which it has the given vertical slownesses. Its steps are added to the
    /// list, if there is one, last first.
    /// </summary>
    public Travel Leg(Vector3D p, double fromZ, double fromP3, double toZ, double toP3, List<Vector3D>? steps = null)
    {
        // f′ where f = 1, in 1/m.
        double rate = _trend.Kind == TrendKind.Stiffness ? _trend.Value / 2 : _trend.Value / _layer.Vp;
        bool isStraight = Math.Abs(toP3 - fromP3) < Straight * (p with { Z = toP3 }).Length || rate == 0;
        if (!isStraight)
            return CurvedLeg(p, fromP3, toP3, rate, steps);

        var velocity = Wave(p with { Z = (fromP3 + toP3) / 2 }, (fromZ + toZ) / 2).GroupVelocity;
        double time = (toZ - fromZ) / velocity.Z;
        var way = time * velocity;
        steps?.Add(way);
        return new(way, time);
    }

    /// <summary>Integrates over p3, which only ever changes one way, also through a turning point.</summary>
    private Travel CurvedLeg(Vector3D p, double fromP3, double toP3, double rate, List<Vector3D>? steps)
    {
        Travel total = default;
        for (int i = s_rule.Order - 1; i >= 0; i--)
        {
            var slowness = p with { Z = double.Lerp(fromP3, toP3, s_rule.GetAbscissa(i)) };
            var wave = _rock.Wave(Mode.P, slowness);
            double f = 1 / (slowness.Length * wave.PhaseVelocity);

            // dt = −(f/f′) dp3. f′ is the rate where velocity is linear in depth, and rate/f where stiffness is.
            double fallInP3 = (fromP3 - toP3) * s_rule.GetWeight(i);
            double time = fallInP3 / rate * (_trend.Kind == TrendKind.Stiffness ? f * f : f);
            var way = time * f * wave.GroupVelocity;
            steps?.Add(way);
            total += new Travel(way, time);
        }
        return total;
    }
}
