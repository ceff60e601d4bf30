using Avo.Core.Numerics;
using Avo.Core.Rays;

namespace Avo.Core.Imaging;

/// <summary>The least sds to be believed of a horizon's depths in m and of its slopes, and how many neighbouring picks share an error.</summary>
internal readonly record struct PickNoise(double Depth, double Slope, double Redundancy);

/// <summary>A layer while it is being found: vp is Velocity at Depth, and grows by Gradient. Its bottom is known between two x.</summary>
internal sealed record TrialLayer(double Velocity, double Gradient, double Depth)
{
    public Spline? Bottom { get; init; }

    public (double From, double To) Lit { get; init; }

    /// <summary>The widest stretch of x within that from which no pick reflects.</summary>
    public (double From, double To) Gap { get; init; }

    public PickNoise Noise { get; init; }

    /// <summary>Whether the gradient is solved for, and not held at zero.</summary>
    public bool IsGraded { get; init; }

    /// <summary>The layers, with no bottom to the last, so that rays in it run until their time is up.</summary>
    public static RayModel Open(IReadOnlyList<TrialLayer> layers) =>
        new(
            layers.Select(
                (layer, i) =>
                    new RayLayer(
                        Invariant($"layer {i + 1}"),
                        layer.Velocity,
                        layer.Depth,
                        new(Elasticity.TrendKind.Velocity, layer.Gradient)
                    )
            ),
            [Spline.Level(0), .. layers.SkipLast(1).Select(layer => layer.Bottom!)]
        );
}

/// <summary>The end of a pick's normal ray, sent back down for half its time.</summary>
/// <param name="X">Its x in m.</param>
/// <param name="Z">Its depth in m.</param>
/// <param name="Slope">The slope of a reflector that is normal to it.</param>
/// <param name="Focus">The time in s that the NIP wave still needs to shrink to a point: zero in the true model.</param>
/// <param name="Entry">The depth in m at which it entered its last layer.</param>
/// <param name="IsLit">Whether it crossed every interface where that is known.</param>
internal readonly record struct NormalRay(double X, double Z, double Slope, double Focus, double Entry, bool IsLit)
{
    /// <summary>Null if the ray does not reach the last of the layers.</summary>
    public static NormalRay? Of(CrsPick pick, double v0, RayModel model, IReadOnlyList<TrialLayer>? layers = null)
    {
        var (sin, cos) = Math.SinCos(pick.Beta0);
        var ray = Ray.From(model, 0, pick.X0, -sin, cos, downwards: true);
        ray.SetSurfaceBend(model, -pick.Knip * cos * cos / v0);
        bool lit = true;
        for (int i = 1; i < model.Layers.Count; i++)
        {
            if (ray.Advance(model, pick.T0 / 2) != RayExit.Bottom || !ray.Cross(model, i, i))
                return null;
            lit &= layers is null || (ray.X >= layers[i - 1].Lit.From && ray.X <= layers[i - 1].Lit.To);
        }
        double entry = ray.Z;
        return ray.Advance(model, pick.T0 / 2) == RayExit.OutOfTime && ray.Cos > 0.05
            ? new(
                ray.X,
                ray.Z,
                -ray.Sin / ray.Cos,
                -ray.Q / (ray.P * Math.Pow(model.Velocity(ray.Layer, ray.X, ray.Z).V, 2)),
                entry,
                lit
            )
            : null;
    }

    public static NormalRay?[] Of(IReadOnlyList<CrsPick> picks, double v0, IReadOnlyList<TrialLayer> layers)
    {
        var model = TrialLayer.Open(layers);
        return [.. picks.Select(pick => Of(pick, v0, model, layers))];
    }
}
