using Avo.Core.Reflectivity;

namespace Avo.Core.Rays;

/// <summary>A primary PP reflection from a source to a receiver, both on the surface.</summary>
/// <param name="Interface">The reflector, counted from 1 downwards.</param>
/// <param name="SourceX">The source's x in m.</param>
/// <param name="ReceiverX">The receiver's x in m.</param>
/// <param name="Time">The travel time in s.</param>
public readonly record struct Arrival(int Interface, double SourceX, double ReceiverX, double Time)
{
    /// <summary>The ray's angle at the source, in radians from the downward vertical towards +x.</summary>
    public double TakeOff { get; init; }

    /// <summary>The x of the reflection point in m.</summary>
    public double X { get; init; }

    /// <summary>Its depth in m.</summary>
    public double Z { get; init; }

    /// <summary>The angle of incidence on the reflector, in radians.</summary>
    public double Angle { get; init; }

    /// <summary>The spreading of a point source in m: the length of the path, if the rock is uniform and the reflector plane.</summary>
    public double Spreading { get; init; }

    /// <summary>How many caustics the ray has touched. Each shifts the phase by 90°.</summary>
    public int Caustics { get; init; }

    /// <summary>The exact Rpp at the reflection point; NaN if a rock on the way is not known.</summary>
    public Complex Reflection { get; init; }

    /// <summary>The product of the energy-normalized transmission coefficients, down and up; NaN likewise.</summary>
    public double Transmission { get; init; }

    /// <summary>What a source of unit amplitude at 1 m gives, along the ray, for waves that go as exp(−iωt).</summary>
    public Complex Amplitude =>
        Reflection
        * Transmission
        / Spreading
        * (Caustics % 4) switch
        {
            0 => 1,
            1 => -Complex.ImaginaryOne,
            2 => -1,
            _ => Complex.ImaginaryOne,
        };
}

/// <summary>Follows rays through the layers of a model.</summary>
internal static class Shooting
{
    /// <summary>Takes a ray down until it meets an interface. False if it leaves a layer the wrong way, or cannot enter one.</summary>
    public static bool Descend(RayModel model, ref Ray ray, int boundary, RayRecord? record = null)
    {
        while (ray.Advance(model, path: record?.Path) == RayExit.Bottom)
        {
            if (ray.Layer + 1 == boundary)
                return true;
            if (!Transmit(model, ref ray, ray.Layer + 1, ray.Layer + 1, record))
                return false;
        }
        return false;
    }

    /// <summary>Takes a ray up to the surface.</summary>
    public static bool Ascend(RayModel model, ref Ray ray, RayRecord? record = null)
    {
        while (ray.Advance(model, path: record?.Path) == RayExit.Top)
        {
            if (ray.Layer == 0)
                return true;
            if (!Transmit(model, ref ray, ray.Layer, ray.Layer - 1, record))
                return false;
        }
        return false;
    }

    /// <summary>The end of the ray that leaves a source at an angle in radians and reflects once; null if it does not come back.</summary>
    public static Ray? Reflect(RayModel model, int boundary, double sourceX, double takeOff, RayRecord? record = null)
    {
        var (sin, cos) = Math.SinCos(takeOff);
        var ray = Ray.From(model, 0, sourceX, sin, cos, downwards: true);
        if (!Descend(model, ref ray, boundary, record))
            return null;
        record?.Reflected(model, ray, boundary);
        return ray.Cross(model, boundary, ray.Layer) && Ascend(model, ref ray, record) ? ray : null;
    }

    /// <summary>All that is known of such a ray.</summary>
    public static Arrival? Describe(RayModel model, int boundary, double sourceX, double takeOff)
    {
        var record = new RayRecord();
        if (Reflect(model, boundary, sourceX, takeOff, record) is not { } end)
            return null;
        double atEnds =
            model.Velocity(0, sourceX, model.Interfaces[0].At(sourceX)).V * model.Velocity(0, end.X, end.Z).V;
        return new(boundary, sourceX, end.X, end.Time)
        {
            TakeOff = takeOff,
            X = record.X,
            Z = record.Z,
            Angle = record.Angle,
            Spreading = Math.Sqrt(Math.Abs(end.Q) * end.Sigma / atEnds),
            Caustics = end.Caustics,
            Reflection = record.Reflection,
            Transmission = record.Transmission,
        };
    }

    private static bool Transmit(RayModel model, ref Ray ray, int boundary, int into, RayRecord? record)
    {
        var incident = ray;
        if (!ray.Cross(model, boundary, into))
            return false;
        record?.Transmitted(model, incident, ray, boundary);
        return true;
    }
}

/// <summary>What happened to a ray on its way.</summary>
internal sealed class RayRecord
{
    public List<(double X, double Z)>? Path { get; init; }
    public double X { get; private set; }
    public double Z { get; private set; }
    public double Angle { get; private set; }
    public Complex Reflection { get; private set; }
    public double Transmission { get; private set; } = 1;

    public void Reflected(RayModel model, in Ray ray, int boundary)
    {
        (X, Z, Angle) = (ray.X, ray.Z, Incidence(model, ray, boundary));
        Reflection = Known(model, boundary)
            ? Coefficients.At(Method.Exact, Wave.PP, Rock(model, ray, boundary - 1), Rock(model, ray, boundary), Angle)
            : double.NaN;
    }

    public void Transmitted(RayModel model, in Ray before, in Ray after, int boundary)
    {
        if (!Known(model, boundary))
        {
            Transmission = double.NaN;
            return;
        }
        var (from, to, angle) = (
            Rock(model, before, before.Layer),
            Rock(model, after, after.Layer),
            Incidence(model, before, boundary)
        );
        double flux = to.Impedance * Math.Cos(Incidence(model, after, boundary)) / (from.Impedance * Math.Cos(angle));
        Transmission *= Coefficients.At(Method.Exact, Wave.TransmittedPP, from, to, angle).Real * Math.Sqrt(flux);
    }

    private static bool Known(RayModel model, int boundary) =>
        boundary < model.Layers.Count
        && model.Layer(boundary - 1).Rock is not null
        && model.Layer(boundary).Rock is not null;

    private static Elasticity.IsotropicRock Rock(RayModel model, in Ray ray, int layer) =>
        model.Layer(layer).KnownRock.Vertical.WithVp(model.Velocity(layer, ray.X, ray.Z).V);

    private static double Incidence(RayModel model, in Ray ray, int boundary)
    {
        var (sin, cos) = ray.Against(model.Interfaces[boundary].Near(ray.X).Slope);
        return Math.Atan2(Math.Abs(sin), Math.Abs(cos));
    }
}
