using Avo.Core.Elasticity;
using Avo.Core.Numerics;

namespace Avo.Core.Rays;

/// <summary>Where a ray left a layer, or that it did not.</summary>
internal enum RayExit
{
    Top,
    Bottom,
    OutOfTime,
    Lost,
}

/// <summary>
/// A P ray in the plane of a line, with its neighbourhood: Q is the distance to a neighbouring ray and P their difference in
/// slowness, so the front's curvature is vP/Q. Sin and Cos give its direction from the downward vertical towards +x.
/// </summary>
internal struct Ray
{
    private const double Touching = 1e-9,
        FarthestStep = 1e6;

    public double X,
        Z,
        Sin,
        Cos,
        Time,
        Q,
        P;

    /// <summary>The integral of v ds: the spreading across the line.</summary>
    public double Sigma;

    public int Layer,
        Caustics;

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
        var (sin, cos) = Math.SinCos(Math.Atan(model.Interfaces[boundary].Near(x).Slope) + angle);
        return From(model, boundary, x, sin, -cos, downwards: false);
    }

    /// <summary>Goes on to an interface of its layer, or until a time in s. Its points are added to the path, if there is one.</summary>
    [MethodImpl(AggressiveOptimization)]
    public RayExit Advance(
        RayModel model,
        double until = double.PositiveInfinity,
        List<(double X, double Z)>? path = null
    )
    {
        var (top, bottom, analytic) = (
            model.Interface(Layer)!,
            model.Interface(Layer + 1),
            model.Layer(Layer).Trend.Kind == TrendKind.Velocity
        );
        for (int steps = 0; steps < 5000; steps++)
        {
            path?.Add((X, Z));
            var v = model.Velocity(Layer, X, Z);
            if (!(v.V > 1) || Math.Abs(X) > 1e9)
                return RayExit.Lost;
            double turning = (Math.Abs(v.X) + Math.Abs(v.Z)) / v.V;
            double toTop = SafeDistance(top, -1, turning),
                toBottom = bottom is null ? FarthestStep : SafeDistance(bottom, 1, turning);
            if (Math.Abs(toTop) < Touching || Math.Abs(toBottom) < Touching)
                return Math.Abs(toTop) < Touching ? RayExit.Top : RayExit.Bottom;
            double length = Math.Min(Math.Min(toTop, toBottom), (analytic ? 0.25 : 0.02) / turning),
                before = Q;
            // A spline's third derivative jumps at its knots, which costs Runge and Kutta their order.
            length = Math.Min(
                length,
                !analytic ? 20
                    : path is null || turning == 0 ? FarthestStep
                    : 40
            );
            bool last = analytic ? Arc(v.V, v.Z, length, until) : Integrate(model, length / v.V, until);
            Caustics += before * Q < 0 ? 1 : 0;
            if (last)
                return RayExit.OutOfTime;
        }
        return RayExit.Lost;
    }

    /// <summary>The sine and cosine of its angle from the downward normal of an interface with this slope.</summary>
    public readonly (double Sin, double Cos) Against(double slope)
    {
        double cos = 1 / Math.Sqrt(1 + slope * slope),
            sin = slope * cos;
        return (Sin * cos + Cos * sin, Cos * cos - Sin * sin);
    }

    /// <summary>Passes from the interface that it is on into a layer: its own, for a reflection. False past the critical angle.</summary>
    public bool Cross(RayModel model, int boundary, int into)
    {
        var (_, slope, bend) = model.Interfaces[boundary].Near(X);
        var (from, to, (sin, cos)) = (model.Velocity(Layer, X, Z), model.Velocity(into, X, Z), Against(slope));
        double sinOut = sin * to.V / from.V,
            cosOut = Math.Sqrt(1 - sinOut * sinOut) * (into == boundary ? 1 : -1);
        if (!(Math.Abs(cosOut) > 1e-6 && Math.Abs(cos) > 1e-6 && to.V > 1))
            return false;
        double cosDip = 1 / Math.Sqrt(1 + slope * slope),
            curvature = bend * cosDip * cosDip * cosDip,
            before = Lead(from, sin, cos, curvature);
        (Sin, Cos, Layer) = ((sinOut - cosOut * slope) * cosDip, (cosOut + sinOut * slope) * cosDip, into);
        // Both waves have the same second derivative of time along the interface.
        (Q, P) = (Q * cosOut / cos, (P * cos + (before - Lead(to, sinOut, cosOut, curvature)) * Q / cos) / cosOut);
        return true;
    }

    /// <summary>On the surface, the second derivative of its time along it, in s/m².</summary>
    public readonly double SurfaceBend(RayModel model) =>
        P / Q * Cos * Cos + Lead(model.Velocity(0, X, Z), Sin, Cos, 0);

    /// <summary>Sets Q and P to those of a wave whose time has this second derivative, in s/m², along a level surface.</summary>
    public void SetSurfaceBend(RayModel model, double bend) =>
        (Q, P) = (1, (bend - Lead(model.Velocity(0, X, Z), Sin, Cos, 0)) / (Cos * Cos));

    // What the gradient and the interface's curvature add to the second derivative of time along the interface.
    private readonly double Lead(in LocalVelocity v, double sin, double cos, double curvature) =>
        curvature * cos / v.V - sin * (2 * cos * (v.X * Cos - v.Z * Sin) + sin * (v.X * Sin + v.Z * Cos)) / (v.V * v.V);

    // Newton's step with the worst curvature allowed for, so that it converges fast and never passes the first crossing.
    [MethodImpl(AggressiveInlining)]
    private readonly double SafeDistance(Spline boundary, int side, double turning)
    {
        var (z, slope, _) = boundary.Near(X);
        double gap = side * (z - Z),
            closing = side * (Cos - slope * Sin),
            lean = Math.Min(1, Math.Abs(Sin) * (turning > 0 ? 1.5 : 1) + (turning > 0 ? 0.05 : 0));
        double worst = boundary.LargestBend * lean * lean + 1.5 * turning * (lean + boundary.LargestSlope);
        if (gap <= 0 && closing > 0)
            return gap / closing;
        double root = Math.Sqrt(closing * closing + 2 * worst * Math.Max(gap, 0));
        return closing > 0 ? 2 * gap / (closing + root)
            : worst > 0 ? Math.Max((root - closing) / worst, 1e-6)
            : FarthestStep;
    }

    // With w = (2/a) tanh(at/2) in place of the time t, a circular ray is rational, and regular for a = 0 and at turning points.
    [MethodImpl(AggressiveInlining)]
    private bool Arc(double v, double a, double length, double until)
    {
        double w = length / (v + a * length * Cos / 2),
            h = a * w / 2,
            time = Math.Abs(h) < 1e-4 ? w * (1 + h * h / 3) : 2 * Math.Atanh(h) / a;
        bool last = Time + time >= until;
        if (last)
        {
            time = until - Time;
            h = Math.Tanh(a * time / 2);
            w = a == 0 ? time : 2 * h / a;
        }
        double scale = 1 / (1 + h * h - 2 * h * Cos),
            reach = v * w * scale;
        (X, Z, Time, Sigma, Q) = (
            X + reach * Sin,
            Z + reach * (Cos - h),
            Time + time,
            Sigma + v * reach,
            Q + v * reach * P
        );
        (Sin, Cos) = (Sin * (1 - h * h) * scale, (Cos * (1 + h * h) - 2 * h) * scale);
        return last;
    }

    private bool Integrate(RayModel model, double time, double until)
    {
        bool last = Time + time >= until;
        time = last ? until - Time : time;
        Ray a = Rates(model),
            b = Plus(a, time / 2).Rates(model),
            c = Plus(b, time / 2).Rates(model),
            d = Plus(c, time).Rates(model);
        this = Plus(a, time / 6).Plus(b, time / 3).Plus(c, time / 3).Plus(d, time / 6);
        double size = Math.Sqrt(Sin * Sin + Cos * Cos);
        (Sin, Cos) = (Sin / size, Cos / size);
        return last;
    }

    private readonly Ray Rates(RayModel model)
    {
        var v = model.Velocity(Layer, X, Z);
        double across = v.X * Cos - v.Z * Sin,
            bend = v.Xx * Cos * Cos - 2 * v.Xz * Sin * Cos + v.Zz * Sin * Sin;
        return new()
        {
            X = v.V * Sin,
            Z = v.V * Cos,
            Sin = -across * Cos,
            Cos = across * Sin,
            Time = 1,
            Q = v.V * v.V * P,
            P = -bend * Q / v.V,
            Sigma = v.V * v.V,
        };
    }

    private readonly Ray Plus(in Ray rate, double time) =>
        this with
        {
            X = X + time * rate.X,
            Z = Z + time * rate.Z,
            Sin = Sin + time * rate.Sin,
            Cos = Cos + time * rate.Cos,
            Time = Time + time * rate.Time,
            Q = Q + time * rate.Q,
            P = P + time * rate.P,
            Sigma = Sigma + time * rate.Sigma,
        };
}
