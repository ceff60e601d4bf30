using Avo.Core.Elasticity;
using Avo.Core.Numerics;
using Avo.Core.Rays;

namespace Avo.Core.Imaging;

/// <summary>What the fit of one layer and the joint fit of all both assume.</summary>
internal static class LayerPriors
{
    /// <summary>The sd in 1/s of a gradient's prior about zero.</summary>
    public const double GradientSd = 0.5;

    /// <summary>
    /// A gradient whose sd in 1/s stays above this has gained little on its prior, and is held at zero.
    /// </summary>
    public const double ResolvedGradientSd = 0.3;

    /// <summary>The bound of a gradient in 1/s.</summary>
    public const double SteepestGradient = 3;

    /// <summary>The least sd in s of a miss of focus. It keeps the weights of exact picks finite.</summary>
    public const double LeastFocusSd = 1e-6;

    /// <summary>The step of the finite differences, for unknowns that are scaled to about 1.</summary>
    public const double DifferenceStep = 1e-7;
}

/// <summary>
/// The least sds to be believed of a horizon's depths in m and of its slopes, and how many neighbouring picks share an
/// error.
/// </summary>
internal readonly record struct PickNoise(double Depth, double Slope, double Redundancy);

/// <summary>
/// A layer while it is being found: vp is Velocity in m/s at Depth in m, and grows by Gradient in 1/s.
/// </summary>
internal sealed record TrialLayer(double Velocity, double Gradient, double Depth)
{
    /// <summary>The interface under it; null until that is fitted.</summary>
    public Spline? Bottom { get; init; }

    /// <summary>The range of x in m in which its bottom is known.</summary>
    public (double From, double To) Lit { get; init; }

    /// <summary>The widest stretch of the lit range from which no pick reflects.</summary>
    public (double From, double To) Gap { get; init; }

    public PickNoise Noise { get; init; }

    /// <summary>Whether the gradient is solved for, and not held at zero.</summary>
    public bool IsGraded { get; init; }

    /// <summary>The layers, with no bottom to the last, so that rays in it run until their time is up.</summary>
    public static RayModel Open(IReadOnlyList<TrialLayer> layers)
    {
        static RayLayer ForRays(TrialLayer layer, int index) =>
            new(Invariant($"layer {index + 1}"), layer.Velocity, layer.Depth, new(TrendKind.Velocity, layer.Gradient));

        return new(layers.Select(ForRays), [Spline.Level(0), .. layers.SkipLast(1).Select(layer => layer.Bottom!)]);
    }

    public bool IsLitAt(double x) => x >= Lit.From && x <= Lit.To;
}
