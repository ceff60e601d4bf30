using Avo.Core.Rays;

namespace Avo.Core.Imaging;

/// <summary>The end of a pick's normal ray, sent back down for half its time. Biloti (2001), chapter 4.</summary>
/// <param name="X">Its x in m.</param>
/// <param name="Z">Its depth in m.</param>
/// <param name="Slope">The slope of a reflector that is normal to it.</param>
/// <param name="Focus">
/// The time in s that the NIP wave still needs to shrink to a point: zero in the true model. The wave's curvature is
/// K = v P / Q, so this is −1 / (K v) = −Q / (P v²).
/// </param>
/// <param name="Entry">The depth in m at which it entered its last layer.</param>
/// <param name="IsLit">Whether it crossed every interface where that is known.</param>
internal readonly record struct NormalRay(double X, double Z, double Slope, double Focus, double Entry, bool IsLit)
{
    // A ray that ends within about 3° of the horizontal, or rising, gives no usable slope.
    private const double LeastCosine = 0.05;

    /// <summary>The end of a pick's ray; null unless that is in the last of the layers.</summary>
    public static NormalRay? Of(CrsPick pick, double v0, RayModel model, IReadOnlyList<TrialLayer>? layers = null)
    {
        // On its way back the wave converges, so its curvature is −K_NIP.
        var (sin, cos) = Math.SinCos(pick.Beta0);
        var ray = Ray.From(model, 0, pick.X0, -sin, cos, downwards: true);
        ray.SetSurfaceBend(model, -pick.Knip * cos * cos / v0);

        double oneWayTime = pick.T0 / 2;
        bool isLit = true;
        for (int i = 1; i < model.Layers.Count; i++)
        {
            if (ray.Advance(model, oneWayTime) != RayExit.Bottom)
                return null;
            if (!ray.Cross(model, i, i))
                return null;
            isLit &= layers is null || layers[i - 1].IsLitAt(ray.X);
        }

        double entry = ray.Z;
        var exit = ray.Advance(model, oneWayTime);
        if (exit != RayExit.OutOfTime || !(ray.Cos > LeastCosine))
            return null;

        double velocity = model.Velocity(ray.Layer, ray.X, ray.Z).V;
        double focus = -ray.Q / (ray.P * Math.Pow(velocity, 2));
        return new(ray.X, ray.Z, Slope: -ray.Sin / ray.Cos, focus, entry, isLit);
    }

    /// <summary>The end of each pick's ray in the last of some layers.</summary>
    public static NormalRay?[] Of(IReadOnlyList<CrsPick> picks, double v0, IReadOnlyList<TrialLayer> layers)
    {
        var model = TrialLayer.Open(layers);
        return [.. picks.Select(pick => Of(pick, v0, model, layers))];
    }
}
