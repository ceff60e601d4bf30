using Avo.Core.Numerics;

namespace Avo.Core.Rays;

/// <summary>An event of the zero-offset section, with the attributes of its CRS travel time.</summary>
/// <param name="X0">The midpoint in m.</param>
/// <param name="T0">The two-way time in s.</param>
/// <param name="Beta0">The emergence angle in radians, positive where time grows with x.</param>
/// <param name="Knip">The curvature in 1/m of the wave from a point source at the normal-incidence point.</param>
/// <param name="Kn">The curvature in 1/m of the exploding reflector's wave, positive over a dome.</param>
public readonly record struct CrsPick(double X0, double T0, double Beta0, double Knip, double Kn)
{
    /// <summary>An offset in m near the end of those that K_NIP was measured on; 0 if it is not known.</summary>
    public double FarOffset { get; init; }

    /// <summary>What must be added to K_NIP, in 1/m, for its hyperbola to meet the event at that offset. The sum is far less noisy than either.</summary>
    public double FarShift { get; init; }
}

/// <summary>Two-point rays between places on the surface of a 2.5-D model.</summary>
public static class LineRays
{
    /// <summary>Every primary PP reflection from a source to each receiver, at these x in m: by receiver, then reflector, then time.</summary>
    public static Arrival[] Arrivals(RayModel model, double sourceX, IReadOnlyList<double> receivers)
    {
        double reach = receivers
            .Select(x => Math.Abs(Guard.Finite(x, "A receiver's x") - sourceX))
            .DefaultIfEmpty()
            .Max();
        RayFan[] fans =
        [
            .. Enumerable
                .Range(1, model.ForLine().Reflectors)
                .Select(i => new RayFan(model, i, Guard.Finite(sourceX, "The source's x"), reach)),
        ];
        return [.. receivers.SelectMany(x => Find(fans, x).OrderBy(arrival => (arrival.Interface, arrival.Time)))];
    }

    /// <summary>Points along an arrival's ray, in m.</summary>
    public static IReadOnlyList<(double X, double Z)> Path(RayModel model, Arrival arrival)
    {
        var record = new RayRecord { Path = [] };
        Shooting.Reflect(model, arrival.Interface, arrival.SourceX, arrival.TakeOff, record);
        return record.Path;
    }

    /// <summary>The true attributes of a reflector, counted from 1, at midpoints in m. Where it triplicates a midpoint has several. They are in order along the reflector.</summary>
    public static CrsPick[] Attributes(RayModel model, int reflector, IEnumerable<double> midpoints)
    {
        Guard.Within(reflector, 1, model.ForLine().Reflectors, "The number of the reflector");
        return
        [
            .. midpoints
                .SelectMany(x => Find([new(model, reflector, Guard.Finite(x, "A midpoint"), 0)], x))
                .OrderBy(normal => normal.X)
                .SelectMany(normal =>
                    AttributesAt(model, reflector, normal.X) is { } pick
                        ? [pick with { X0 = normal.SourceX }]
                        : Array.Empty<CrsPick>()
                ),
        ];
    }

    /// <summary>The attributes of the ray that leaves a reflector along its normal at an x in m; null if it does not reach the surface.</summary>
    public static CrsPick? AttributesAt(RayModel model, int reflector, double x)
    {
        var (nip, (z, slope, bend)) = (Ray.Rising(model, reflector, x, 0), model.Interfaces[reflector].Near(x));
        var normal = nip with
        {
            Q = 1,
            P = bend / Math.Pow(1 + slope * slope, 1.5) / model.Velocity(nip.Layer, x, z).V,
        };
        if (!Shooting.Ascend(model, ref nip) || !Shooting.Ascend(model, ref normal))
            return null;
        double scale = model.Velocity(0, nip.X, nip.Z).V / (nip.Cos * nip.Cos);
        return new(
            nip.X,
            2 * nip.Time,
            Math.Asin(nip.Sin),
            scale * nip.SurfaceBend(model),
            scale * normal.SurfaceBend(model)
        );
    }

    /// <summary>The reflection from a point of a reflector at an angle of incidence in radians, with its source at the smaller x if that is positive; null if it does not reach the surface.</summary>
    public static Arrival? Through(RayModel model, int reflector, double x, double angle)
    {
        var back = Ray.Rising(model, reflector, x, -angle);
        return Shooting.Ascend(model, ref back)
            ? Shooting.Describe(model, reflector, back.X, Math.Atan2(-back.Sin, -back.Cos))
            : null;
    }

    internal static List<Arrival> Find(RayFan[] fans, double receiverX)
    {
        List<Arrival> arrivals = [];
        foreach (var fan in fans)
            fan.Find(receiverX, arrivals);
        return arrivals;
    }
}
