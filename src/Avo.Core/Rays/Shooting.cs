namespace Avo.Core.Rays;

/// <summary>Follows rays through the layers of a model.</summary>
internal static class Shooting
{
    /// <summary>Takes a ray down to an interface. False if it leaves a layer upwards, or cannot enter one.</summary>
    public static bool Descend(RayModel model, ref Ray ray, int boundary, RayRecord? record = null)
    {
        while (ray.Advance(model, path: record?.Path) == RayExit.Bottom)
        {
            int below = ray.Layer + 1;
            if (below == boundary)
                return true;
            if (!Transmit(model, ref ray, boundary: below, into: below, record))
                return false;
        }
        return false;
    }

    /// <summary>Takes a ray up to the surface. False if it leaves a layer downwards, or cannot enter one.</summary>
    public static bool Ascend(RayModel model, ref Ray ray, RayRecord? record = null)
    {
        while (ray.Advance(model, path: record?.Path) == RayExit.Top)
        {
            if (ray.Layer == 0)
                return true;
            if (!Transmit(model, ref ray, boundary: ray.Layer, into: ray.Layer - 1, record))
                return false;
        }
        return false;
    }

    /// <summary>
    /// The end of the ray that leaves a source at an angle in radians and reflects once; null if it does not come back.
    /// </summary>
    public static Ray? Reflect(RayModel model, int boundary, double sourceX, double takeOff, RayRecord? record = null)
    {
        var (sin, cos) = Math.SinCos(takeOff);
        var ray = Ray.From(model, 0, sourceX, sin, cos, downwards: true);
        if (!Descend(model, ref ray, boundary, record))
            return null;

        record?.Reflected(model, ray, boundary);
        if (!ray.Cross(model, boundary, into: ray.Layer))
            return null;
        return Ascend(model, ref ray, record) ? ray : null;
    }

    /// <summary>The arrival of the ray that leaves a source at an angle in radians and reflects once, if any.</summary>
    /// <remarks>The spreading in 2.5-D is L = √(|Q| σ / (v_source v_receiver)), from Q = 0 and P = 1.</remarks>
    public static Arrival? Describe(RayModel model, int boundary, double sourceX, double takeOff)
    {
        var record = new RayRecord();
        if (Reflect(model, boundary, sourceX, takeOff, record) is not { } end)
            return null;

        double endVelocities = model.SurfaceVelocity(sourceX) * model.Velocity(0, end.X, end.Z).V;
        return new(boundary, sourceX, end.X, end.Time)
        {
            TakeOff = takeOff,
            X = record.X,
            Z = record.Z,
            Angle = record.Angle,
            Spreading = Math.Sqrt(Math.Abs(end.Q) * end.Sigma / endVelocities),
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
