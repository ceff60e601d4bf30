using Avo.Core.Numerics;

namespace Avo.Core.Rays;

/// <summary>An event of the zero-offset section, with the attributes of its CRS travel time.</summary>
/// <remarks>
/// T² = (t0 + 2m sin β0/v0)² + (2 t0 cos²β0/v0)(K_N m² + K_NIP h²), for a small distance m from the midpoint and a
/// small half-offset h, with v0 the velocity at a level surface (Biloti 2001, eq. 2.5).
/// </remarks>
/// <param name="X0">The midpoint in m.</param>
/// <param name="T0">The two-way time in s.</param>
/// <param name="Beta0">The emergence angle in radians, positive where time grows with x.</param>
/// <param name="Knip">The curvature in 1/m of the wave from a point source at the normal-incidence point.</param>
/// <param name="Kn">The curvature in 1/m of the exploding reflector's wave, positive over a dome.</param>
public readonly record struct CrsPick(double X0, double T0, double Beta0, double Knip, double Kn)
{
    /// <summary>An offset in m near the end of those that K_NIP was measured on; 0 if it is not known.</summary>
    public double FarOffset { get; init; }

    /// <summary>
    /// What must be added to K_NIP, in 1/m, for its hyperbola to meet the event at <see cref="FarOffset"/>. The sum is
    /// far less noisy than either.
    /// </summary>
    public double FarShift { get; init; }
}

/// <summary>Two-point rays between places on the surface of a 2.5-D model.</summary>
public static class LineRays
{
    /// <summary>
    /// Every primary PP reflection from a source to each receiver, at these x in m: by receiver, then reflector, then
    /// time.
    /// </summary>
    public static Arrival[] Arrivals(RayModel model, double sourceX, IReadOnlyList<double> receivers)
    {
        double reach = 0;
        foreach (double x in receivers)
            reach = Math.Max(reach, Math.Abs(Guard.Finite(x, "A receiver's x") - sourceX));

        int reflectors = model.ForLine().Reflectors;
        Guard.Finite(sourceX, "The source's x");
        RayFan[] fans = [.. Enumerable.Range(1, reflectors).Select(i => new RayFan(model, i, sourceX, reach))];
        return [.. receivers.SelectMany(x => Find(fans, x).OrderBy(arrival => (arrival.Interface, arrival.Time)))];
    }

    /// <summary>Points along an arrival's ray, in m.</summary>
    public static IReadOnlyList<(double X, double Z)> Path(RayModel model, Arrival arrival)
    {
        var record = new RayRecord { Path = [] };
        Shooting.Reflect(model, arrival.Interface, arrival.SourceX, arrival.TakeOff, record);
        return record.Path;
    }

    /// <summary>
    /// The true CRS attributes of a reflector, counted from 1, at midpoints in m. Where it triplicates a midpoint has
    /// several. They are in order along the reflector.
    /// </summary>
    public static CrsPick[] Attributes(RayModel model, int reflector, IEnumerable<double> midpoints)
    {
        Guard.Within(reflector, 1, model.ForLine().Reflectors, "The number of the reflector");

        List<Arrival> normalRays = [];
        foreach (double x in midpoints)
        {
            var fan = new RayFan(model, reflector, Guard.Finite(x, "A midpoint"), reach: 0);
            fan.Find(x, normalRays);
        }

        List<CrsPick> picks = [];
        foreach (var ray in normalRays.OrderBy(ray => ray.X))
        {
            if (AttributesAt(model, reflector, ray.X) is { } pick)
                picks.Add(pick with { X0 = ray.SourceX });
        }
        return [.. picks];
    }

    /// <summary>
    /// The CRS attributes of the ray that leaves a reflector along its normal at an x in m; null if it does not reach
    /// the surface.
    /// </summary>
    /// <remarks>
    /// Two waves go up that ray: the NIP wave from a point, and the N wave with the reflector's own curvature. Each
    /// gives K = (v0/cos²β0) ∂²t/∂x² at the surface.
    /// </remarks>
    public static CrsPick? AttributesAt(RayModel model, int reflector, double x)
    {
        var nipWave = Ray.Rising(model, reflector, x, angle: 0);
        var (z, slope, bend) = model.Interfaces[reflector].Near(x);
        double curvature = bend / Math.Pow(1 + slope * slope, 1.5);
        var normalWave = nipWave with { Q = 1, P = curvature / model.Velocity(nipWave.Layer, x, z).V };
        if (!Shooting.Ascend(model, ref nipWave) || !Shooting.Ascend(model, ref normalWave))
            return null;

        double scale = model.Velocity(0, nipWave.X, nipWave.Z).V / (nipWave.Cos * nipWave.Cos);
        return new(
            X0: nipWave.X,
            T0: 2 * nipWave.Time,
            Beta0: Math.Asin(nipWave.Sin),
            Knip: scale * nipWave.SurfaceBend(model),
            Kn: scale * normalWave.SurfaceBend(model)
        );
    }

    /// <summary>
    /// The reflection from the point of a reflector at an x in m, at an angle of incidence in radians; null if it does
    /// not reach the surface. For a positive angle the source is at the smaller x.
    /// </summary>
    public static Arrival? Through(RayModel model, int reflector, double x, double angle)
    {
        // Trace the incident ray back to its source, and then shoot it forwards from there.
        var back = Ray.Rising(model, reflector, x, -angle);
        if (!Shooting.Ascend(model, ref back))
            return null;
        return Shooting.Describe(model, reflector, back.X, takeOff: Math.Atan2(-back.Sin, -back.Cos));
    }

    /// <summary>Every arrival of some fans at a receiver.</summary>
    internal static List<Arrival> Find(RayFan[] fans, double receiverX)
    {
        List<Arrival> arrivals = [];
        foreach (var fan in fans)
            fan.Find(receiverX, arrivals);
        return arrivals;
    }
}
