using Avo.Core.Elasticity;
using Avo.Core.Numerics;
using MathNet.Numerics.Integration;

namespace Avo.Core.Rays;

/// <summary>
/// A level layer whose stiffness is one tensor times a function of depth. The horizontal slowness of a ray is then constant, and the
/// qP eigenvalue G of the tensor is the reciprocal of that function along it.
/// </summary>
internal sealed class FactorizedLayer
{
    private static readonly GaussLegendreRule s_rule = new(0, 1, 24);
    private readonly RayLayer _layer;
    private readonly Medium _rock;
    private readonly Trend _trend;

    public FactorizedLayer(RayModel model, int index)
    {
        (_layer, Top, Bottom) = (
            model.Layer(index),
            model.Interfaces[index].At(0),
            model.Interface(index + 1)?.At(0) ?? double.PositiveInfinity
        );
        if (!model.Interfaces[index].IsLevel || model.Interface(index + 1) is { IsLevel: false })
            throw new AvoException(
                $"Layer {Quoted(_layer.Name)} has a curved interface, but a walkaway needs level ones. Take the model at the well with Model.flattenAt."
            );
        (_rock, _trend) = (_layer.KnownRock, _layer.Trend.InLevelLayer(_layer.Vp, Bottom - Top));
    }

    public double Top { get; }

    public double Bottom { get; }

    public double Rho => _rock.Rho;

    /// <summary>The velocities at a depth over those of the layer's own rock.</summary>
    public double Factor(double z) => _trend.Below(_layer.Vp, z - _layer.ReferenceDepth) / _layer.Vp;

    public Medium MediumAt(double z) =>
        _rock.IsIsotropic
            ? new(_rock.Vertical.WithVp(_rock.Vertical.Vp * Factor(z)))
            : new(Math.Pow(Factor(z), 2) * _rock.Stiffness, Rho);

    /// <summary>The qP wave at a depth whose fronts are normal to a direction.</summary>
    public BodyWave Wave(Vector3D direction, double z)
    {
        var (wave, factor) = (_rock.Wave(Mode.P, direction), Factor(z));
        return new(
            wave.PhaseVelocity * factor,
            wave.Polarization,
            factor * wave.GroupVelocity,
            1 / factor * wave.Slowness
        );
    }

    /// <summary>The vertical slowness at a depth of the wave whose energy goes down (1) or up (−1); NaN if there is none.</summary>
    public double Vertical(Vector3D p, double z, int way)
    {
        // The slowness sheet of qP is convex, so Newton's method from outside it cannot overshoot.
        p = p with { Z = way * 4 / (_rock.Vertical.Vp * Factor(z)) };
        for (int i = 0; i < 100; i++)
        {
            var wave = Wave(p, z);
            double step = (p.Length * wave.PhaseVelocity - 1) / wave.GroupVelocity.Z;
            if (!(way * wave.GroupVelocity.Z > 0))
                break;
            p = p with { Z = p.Z - step };
            if (Math.Abs(step) * wave.PhaseVelocity < 1e-11)
                return p.Z;
        }
        return double.NaN;
    }

    /// <summary>Whether a ray that passes a depth going up has turned within the layer, and not come from below it.</summary>
    public bool Turns(Vector3D p) =>
        _trend.Value > 0 && (double.IsInfinity(Bottom) || double.IsNaN(Vertical(p, Bottom, 1)));

    /// <summary>The displacement and time of a ray between two depths at which it has the given vertical slownesses.</summary>
    public (Vector3D Way, double Time) Leg(
        Vector3D p,
        double fromZ,
        double fromP3,
        double toZ,
        double toP3,
        List<Vector3D>? steps = null
    )
    {
        double rate = _trend.Kind == TrendKind.Stiffness ? _trend.Value / 2 : _trend.Value / _layer.Vp;
        if (Math.Abs(toP3 - fromP3) < 1e-7 * (p with { Z = toP3 }).Length || rate == 0)
        {
            var velocity = Wave(p with { Z = (fromP3 + toP3) / 2 }, (fromZ + toZ) / 2).GroupVelocity;
            double crossing = (toZ - fromZ) / velocity.Z;
            steps?.Add(crossing * velocity);
            return (crossing * velocity, crossing);
        }
        // p3 only ever changes one way, also through a turning point, so it is the variable of integration.
        (Vector3D Way, double Time) sum = default;
        for (int i = s_rule.Order - 1; i >= 0; i--)
        {
            var slowness = p with { Z = double.Lerp(fromP3, toP3, s_rule.GetAbscissa(i)) };
            var wave = _rock.Wave(Mode.P, slowness);
            double factor = 1 / (slowness.Length * wave.PhaseVelocity),
                time =
                    (fromP3 - toP3)
                    * s_rule.GetWeight(i)
                    / rate
                    * (_trend.Kind == TrendKind.Stiffness ? factor * factor : factor);
            steps?.Add(time * factor * wave.GroupVelocity);
            sum = (sum.Way + time * factor * wave.GroupVelocity, sum.Time + time);
        }
        return sum;
    }
}
