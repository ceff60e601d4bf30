using Avo.Core.Elasticity;
using Avo.Core.Numerics;

namespace Avo.Core.Rays;

/// <summary>A layer as rays see it.</summary>
/// <param name="Name">What messages call it.</param>
/// <param name="Vp">P velocity in m/s at the reference depth; all along the top, for a trend to the bottom.</param>
/// <param name="ReferenceDepth">The depth in m from which the trend counts.</param>
/// <param name="Trend">How velocity changes within it.</param>
public sealed record RayLayer(string Name, double Vp, double ReferenceDepth = 0, Trend Trend = default)
{
    /// <summary>
    /// The whole rock where its P velocity is <see cref="Vp"/>. Without it rays have times and spreading, but no
    /// amplitude.
    /// </summary>
    public Medium? Rock { get; init; }

    internal Medium KnownRock =>
        Rock
        ?? throw new AvoException(
            $"Layer {Quoted(Name)} has no known vs or density, and amplitudes need both. "
                + $"Say what to take with Model.assuming."
        );
}

/// <summary>P velocity V at a point, in SI. X is ∂V/∂x, Xz is ∂²V/∂x∂z, and so on.</summary>
internal readonly record struct LocalVelocity(
    double V,
    double X,
    double Z,
    double Xx = 0,
    double Xz = 0,
    double Zz = 0
);

/// <summary>
/// Layers between curved interfaces that do not change across the line. Interface 0 is the surface, and interface i the
/// top of layer i.
/// </summary>
public sealed class RayModel : IPrintable
{
    // The least thickness in m for a trend to the bottom. Where a layer pinches out, its gradient would be infinite.
    private const double LeastThickness = 1e-3;

    private readonly RayLayer[] _layers;
    private readonly Spline[] _interfaces;

    /// <summary>
    /// A model from its layers and the top of each, as depth against x in m. One more interface gives the last layer a
    /// bottom.
    /// </summary>
    public RayModel(IEnumerable<RayLayer> layers, IEnumerable<Spline> interfaces)
    {
        _layers = [.. layers];
        _interfaces = [.. interfaces];

        Guard.Within(
            _interfaces.Length,
            Math.Max(_layers.Length, 1),
            _layers.Length + 1,
            "The number of interfaces, the surface included,"
        );
        foreach (var (i, layer) in _layers.Index())
        {
            Guard.Positive(layer.Vp, $"vp of layer {Quoted(layer.Name)}", "m/s");
            if (layer.Trend.Kind == TrendKind.ToBottom && i + 1 == _interfaces.Length)
                throw new AvoException(
                    $"Layer {Quoted(layer.Name)} has a velocity at its bottom, but no bottom. "
                        + $"Give it a thickness or a bottom."
                );
        }
    }

    /// <summary>The layers, from the top down.</summary>
    public IReadOnlyList<RayLayer> Layers => _layers;

    /// <summary>The surface, then each interface from the top down.</summary>
    public IReadOnlyList<Spline> Interfaces => _interfaces;

    /// <summary>The number of interfaces below the surface.</summary>
    public int Reflectors => _interfaces.Length - 1;

    /// <summary>The layer, counted from 0, that holds a point in m. The first and last have no outer end.</summary>
    public int LayerAt(double x, double z)
    {
        int layer = 0;
        while (layer + 1 < _layers.Length && _interfaces[layer + 1].At(x) < z)
            layer++;
        return layer;
    }

    /// <summary>vp in m/s at a point in m. Outside the model it is that of the nearest boundary.</summary>
    public double VelocityAt(double x, double z)
    {
        bool hasBottom = _interfaces.Length > _layers.Length;
        if (hasBottom)
            z = Math.Min(z, _interfaces[^1].At(x));
        z = Math.Max(z, _interfaces[0].At(x));
        return Velocity(LayerAt(x, z), x, z).V;
    }

    /// <summary>This model under another surface, given as depth against x in m.</summary>
    public RayModel WithSurface(Spline surface) => new(_layers, [surface, .. _interfaces[1..]]);

    /// <inheritdoc/>
    public override string ToString() => $"{Counted(_layers.Length, "layer")} and {Counted(Reflectors, "reflector")}";

    /// <summary>The layers above an interface, with no bottom to the last.</summary>
    internal RayModel Above(int boundary) => new(_layers[..boundary], _interfaces[..boundary]);

    internal RayLayer Layer(int index) => _layers[index];

    internal Spline? Interface(int index) => index < _interfaces.Length ? _interfaces[index] : null;

    /// <summary>Refuses what rays in the plane of a line cannot honour.</summary>
    internal RayModel ForLine()
    {
        foreach (var layer in _layers)
        {
            if (layer.Rock is { IsIsotropic: false })
                throw new AvoException(
                    $"Layer {Quoted(layer.Name)} is anisotropic, but the rays of a 2-D line need isotropic rocks. "
                        + $"Drop the anisotropy with Model.isotropic."
                );
        }
        if (Reflectors <= 0)
            throw new AvoException(
                "The model has no interface to reflect from. "
                    + "Give its first layer a thickness or a bottom, and put another under it."
            );
        return this;
    }

    /// <summary>vp in m/s just under the surface, at an x in m.</summary>
    internal double SurfaceVelocity(double x) => Velocity(0, x, _interfaces[0].At(x)).V;

    /// <summary>What the trend of one layer gives at a point, also outside that layer.</summary>
    [MethodImpl(AggressiveInlining)]
    internal LocalVelocity Velocity(int index, double x, double z)
    {
        var layer = _layers[index];
        if (layer.Trend.Kind == TrendKind.Velocity)
            return new(layer.Trend.Below(layer.Vp, z - layer.ReferenceDepth), X: 0, Z: layer.Trend.Value);
        return layer.Trend.Kind == TrendKind.Stiffness ? UnderStiffnessTrend(layer, z) : BetweenInterfaces(index, x, z);
    }

    /// <summary>v = vp √(1 + k z), with z from the reference depth.</summary>
    private static LocalVelocity UnderStiffnessTrend(RayLayer layer, double z)
    {
        double v = layer.Trend.Below(layer.Vp, z - layer.ReferenceDepth);
        double slope = layer.Vp * layer.Vp * layer.Trend.Value / (2 * v);
        return new(v, X: 0, Z: slope, Zz: -slope * slope / v);
    }

    /// <summary>v is linear in the share of the way from the layer's top down to its bottom.</summary>
    private LocalVelocity BetweenInterfaces(int index, double x, double z)
    {
        var top = _interfaces[index].Near(x);
        var bottom = _interfaces[index + 1].Near(x);
        double thickness = Math.Max(bottom.Z - top.Z, LeastThickness);
        double thickening = bottom.Slope - top.Slope;

        // The share, and its first and second derivatives along x.
        double share = (z - top.Z) / thickness;
        double shareX = -(top.Slope + share * thickening) / thickness;
        double shareXx = -(top.Bend + share * (bottom.Bend - top.Bend) + 2 * shareX * thickening) / thickness;

        var layer = _layers[index];
        double change = layer.Trend.Value - layer.Vp;
        return new(
            V: layer.Vp + change * share,
            X: change * shareX,
            Z: change / thickness,
            Xx: change * shareXx,
            Xz: -change * thickening / (thickness * thickness)
        );
    }
}
