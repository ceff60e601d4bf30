namespace Avo.Core.Rays;

/// <summary>A P ray in the plane of a line, with its neighbourhood, for dynamic ray tracing in SI units.</summary>
/// <remarks>
/// This file starts rays and takes them across interfaces; RayStepping.cs moves them within a layer. The laws are those
/// of Biloti (2001), appendices B and C, written in time and in Q and P. That form stays finite through turning points,
/// foci and plane waves. Rocks are isotropic, and do not change across the line.
/// </remarks>
internal partial struct Ray
{
    // A velocity in m/s that is not above this belongs to a trend that has run out, not to a rock.
    private const double LeastVelocity = 1;

    // A ray whose angle from an interface's normal has a smaller cosine grazes it, and Q or P would be infinite.
    private const double LeastCosine = 1e-6;

    /// <summary>Its place along the line, in m.</summary>
    public double X;

    /// <summary>Its depth in m.</summary>
    public double Z;

    /// <summary>The sine of its angle from the downward vertical towards +x.</summary>
    public double Sin;

    /// <summary>The cosine of that angle: negative on the way up.</summary>
    public double Cos;

    /// <summary>The time since it started, in s.</summary>
    public double Time;

    /// <summary>The distance to a neighbouring ray. The front's curvature is vP/Q.</summary>
    public double Q;

    /// <summary>The difference in slowness from that neighbour. Only its ratio to Q has a unit, s/m².</summary>
    public double P;

    /// <summary>The integral of v ds in m²/s: the spreading across the line.</summary>
    public double Sigma;

    /// <summary>The layer that it is in, counted from 0.</summary>
    public int Layer;

    /// <summary>How often Q has passed through zero within a layer.</summary>
    public int Caustics;

    /// <summary>A ray from a point source on an interface, into the layer below it or the one above.</summary>
    public static Ray From(RayModel model, int boundary, double x, double sin, double cos, bool downwards) =>
        new()
        {
            X = x,
            Z = model.Interfaces[boundary].At(x),
            Sin = sin,
            Cos = cos,
            P = 1,
            Layer = downwards ? boundary : boundary - 1,
        };

    /// <summary>A ray up from an interface, at an angle in radians from its normal towards +x.</summary>
    public static Ray Rising(RayModel model, int boundary, double x, double angle)
    {
        double dip = Math.Atan(model.Interfaces[boundary].Near(x).Slope);
        var (sin, cos) = Math.SinCos(dip + angle);
        return From(model, boundary, x, sin, -cos, downwards: false);
    }

    /// <summary>The sine and cosine of its angle from the downward normal of an interface with this slope.</summary>
    public readonly (double Sin, double Cos) Against(double slope)
    {
        double cosDip = 1 / Math.Sqrt(1 + slope * slope);
        double sinDip = slope * cosDip;
        return (Sin * cosDip + Cos * sinDip, Cos * cosDip - Sin * sinDip);
    }

    /// <summary>
    /// Passes from the interface that it is on into a layer: its own, for a reflection. False past the critical angle.
    /// </summary>
    /// <remarks>
    /// With α and β the angles of arrival and departure from the downward normal, sin β = (v2/v1) sin α. Both waves
    /// have the same second derivative of time along the interface, so Q2 = Q1 cos β/cos α and
    /// P2 = (P1 cos α + G Q1/cos α)/cos β, where G is the fall in <see cref="AddedBend"/>. Without gradients this is
    /// the law of Hubral and Krey (Biloti 2001, eq. 4.2).
    /// </remarks>
    public bool Cross(RayModel model, int boundary, int into)
    {
        var (_, slope, bend) = model.Interfaces[boundary].Near(X);
        var from = model.Velocity(Layer, X, Z);
        var to = model.Velocity(into, X, Z);

        var (sinIn, cosIn) = Against(slope);
        bool leavesDownwards = into == boundary;
        double sinOut = sinIn * to.V / from.V;
        double cosOut = Math.Sqrt(1 - sinOut * sinOut) * (leavesDownwards ? 1 : -1);
        if (!(Math.Abs(cosOut) > LeastCosine && Math.Abs(cosIn) > LeastCosine && to.V > LeastVelocity))
            return false;

        // The added bend depends on the ray's direction, so it is taken once before the turn and once after.
        double cosDip = 1 / Math.Sqrt(1 + slope * slope);
        double curvature = bend * cosDip * cosDip * cosDip;
        double addedIn = AddedBend(from, sinIn, cosIn, curvature);
        Sin = (sinOut - cosOut * slope) * cosDip;
        Cos = (cosOut + sinOut * slope) * cosDip;
        Layer = into;
        double addedOut = AddedBend(to, sinOut, cosOut, curvature);

        P = (P * cosIn + (addedIn - addedOut) * Q / cosIn) / cosOut;
        Q = Q * cosOut / cosIn;
        return true;
    }

    /// <summary>On a level surface, the second derivative of its time along that, in s/m².</summary>
    public readonly double SurfaceBend(RayModel model) => P / Q * Cos * Cos + AddedAtSurface(model);

    /// <summary>Sets Q and P so that <see cref="SurfaceBend"/> has this value, in s/m².</summary>
    public void SetSurfaceBend(RayModel model, double bend)
    {
        Q = 1;
        P = (bend - AddedAtSurface(model)) / (Cos * Cos);
    }

    private readonly double AddedAtSurface(RayModel model) =>
        AddedBend(model.Velocity(0, X, Z), Sin, Cos, curvature: 0);

    /// <summary>
    /// What an interface's curvature, in 1/m, and the velocity's gradient add to the second derivative of time along
    /// the interface. The sine and cosine are of the ray's angle from its downward normal.
    /// </summary>
    private readonly double AddedBend(in LocalVelocity v, double sin, double cos, double curvature)
    {
        double gradientAcross = v.X * Cos - v.Z * Sin;
        double gradientAlong = v.X * Sin + v.Z * Cos;
        return curvature * cos / v.V - sin * (2 * cos * gradientAcross + sin * gradientAlong) / (v.V * v.V);
    }
}
