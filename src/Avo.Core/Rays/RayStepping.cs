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

// How a ray moves within one layer. Lengths are in m.
internal partial struct Ray
{
    // A ray this near to an interface is on it.
    private const double Touching = 1e-9;

    // A ray that takes more steps in one layer, or strays farther along the line, is lost.
    private const int MostSteps = 5000;
    private const double FarthestX = 1e9;

    // The step when nothing is in the way, and the least step of a ray that is leaving an interface.
    private const double FarthestStep = 1e6;
    private const double LeastStepAway = 1e-6;

    // The most that a ray may turn in one step, in radians. An arc is exact, so it may turn farther.
    private const double MostArcTurn = 0.25;
    private const double MostIntegratedTurn = 0.02;

    // A spline's third derivative jumps at its knots, which costs Runge and Kutta their order. So steps stay short.
    private const double LongestIntegratedStep = 20;

    // An arc whose path is kept needs points close enough to draw it.
    private const double LongestDrawnStep = 40;

    // Margins for a ray that turns within its step: a factor on its sine and on its curvature, and a term on its sine.
    private const double TurningFactor = 1.5;
    private const double TurningSine = 0.05;

    // Below this h, the series of atanh h replaces a quotient that is 0/0 without a gradient.
    private const double SmallTanh = 1e-4;

    /// <summary>
    /// Goes on to an interface of its layer, or until a time in s. Its points are added to the path, if there is one.
    /// </summary>
    [MethodImpl(AggressiveOptimization)]
    public RayExit Advance(
        RayModel model,
        double until = double.PositiveInfinity,
        List<(double X, double Z)>? path = null
    )
    {
        var top = model.Interface(Layer)!;
        var bottom = model.Interface(Layer + 1);
        bool isCircular = model.Layer(Layer).Trend.Kind == TrendKind.Velocity;
        for (int steps = 0; steps < MostSteps; steps++)
        {
            path?.Add((X, Z));
            var v = model.Velocity(Layer, X, Z);
            if (!(v.V > LeastVelocity) || Math.Abs(X) > FarthestX)
                return RayExit.Lost;

            // A bound on the ray's curvature, in 1/m.
            double turning = (Math.Abs(v.X) + Math.Abs(v.Z)) / v.V;
            double toTop = SafeDistance(top, side: -1, turning);
            double toBottom = bottom is null ? FarthestStep : SafeDistance(bottom, side: 1, turning);
            if (Math.Abs(toTop) < Touching)
                return RayExit.Top;
            if (Math.Abs(toBottom) < Touching)
                return RayExit.Bottom;

            double longest = LongestStep(isCircular, turning, isDrawn: path is not null);
            double length = Math.Min(Math.Min(toTop, toBottom), longest);
            double qBefore = Q;
            bool isOutOfTime = isCircular ? Arc(v.V, v.Z, length, until) : Integrate(model, length / v.V, until);
            if (qBefore * Q < 0)
                Caustics++;
            if (isOutOfTime)
                return RayExit.OutOfTime;
        }
        return RayExit.Lost;
    }

    [MethodImpl(AggressiveInlining)]
    private static double LongestStep(bool isCircular, double turning, bool isDrawn)
    {
        if (!isCircular)
            return Math.Min(MostIntegratedTurn / turning, LongestIntegratedStep);
        return Math.Min(MostArcTurn / turning, isDrawn && turning != 0 ? LongestDrawnStep : FarthestStep);
    }

    /// <summary>How far the ray can go without passing an interface above it (side −1) or below it (1).</summary>
    /// <remarks>
    /// The root s of gap − closing s − worstBend s²/2. This is Newton's step with the worst curvature of ray and
    /// interface allowed for, so that it converges fast and never passes the first crossing.
    /// </remarks>
    [MethodImpl(AggressiveInlining)]
    private readonly double SafeDistance(Spline boundary, int side, double turning)
    {
        var (z, slope, _) = boundary.Near(X);
        double gap = side * (z - Z);
        double closing = side * (Cos - slope * Sin);
        if (gap <= 0 && closing > 0)
            return gap / closing;

        double sine = turning > 0 ? Math.Abs(Sin) * TurningFactor + TurningSine : Math.Abs(Sin);
        double largestSine = Math.Min(1, sine);
        double worstBend =
            boundary.LargestBend * largestSine * largestSine
            + TurningFactor * turning * (largestSine + boundary.LargestSlope);

        double root = Math.Sqrt(closing * closing + 2 * worstBend * Math.Max(gap, 0));
        if (closing > 0)
            return 2 * gap / (closing + root);
        return worstBend > 0 ? Math.Max((root - closing) / worstBend, LeastStepAway) : FarthestStep;
    }

    /// <summary>
    /// An exact step of about this length from a velocity v with a vertical gradient a, where rays are circles. True if
    /// the time ran out.
    /// </summary>
    /// <remarks>
    /// With h = tanh(at/2) and w = 2h/a in place of the time t, the arc is rational, and regular for a = 0 and at
    /// turning points. The velocity at its end is v (1 − h²)/(1 + h² − 2h cos θ). P stays, and Q grows by σP.
    /// </remarks>
    [MethodImpl(AggressiveInlining)]
    private bool Arc(double v, double a, double length, double until)
    {
        double w = length / (v + a * length * Cos / 2);
        double h = a * w / 2;
        double time = Math.Abs(h) < SmallTanh ? w * (1 + h * h / 3) : 2 * Math.Atanh(h) / a;
        bool isOutOfTime = Time + time >= until;
        if (isOutOfTime)
        {
            time = until - Time;
            h = Math.Tanh(a * time / 2);
            w = a == 0 ? time : 2 * h / a;
        }

        double scale = 1 / (1 + h * h - 2 * h * Cos);
        double reach = v * w * scale;
        double sigma = v * reach;
        X += reach * Sin;
        Z += reach * (Cos - h);
        Time += time;
        Sigma += sigma;
        Q += sigma * P;
        Sin = Sin * (1 - h * h) * scale;
        Cos = (Cos * (1 + h * h) - 2 * h) * scale;
        return isOutOfTime;
    }

    /// <summary>One step in time, in s, by fourth-order Runge–Kutta. True if the time ran out.</summary>
    private bool Integrate(RayModel model, double time, double until)
    {
        bool isOutOfTime = Time + time >= until;
        if (isOutOfTime)
            time = until - Time;

        Ray k1 = Rates(model);
        Ray k2 = Plus(k1, time / 2).Rates(model);
        Ray k3 = Plus(k2, time / 2).Rates(model);
        Ray k4 = Plus(k3, time).Rates(model);
        this = Plus(k1, time / 6).Plus(k2, time / 3).Plus(k3, time / 3).Plus(k4, time / 6);

        // The direction drifts from unit length.
        double size = Math.Sqrt(Sin * Sin + Cos * Cos);
        Sin /= size;
        Cos /= size;
        return isOutOfTime;
    }

    /// <summary>
    /// The ray equations: the derivative in time of each field. With n the distance across the ray, dθ/dt = −∂v/∂n,
    /// dQ/dt = v²P and dP/dt = −(∂²v/∂n²) Q/v.
    /// </summary>
    private readonly Ray Rates(RayModel model)
    {
        var v = model.Velocity(Layer, X, Z);
        double gradientAcross = v.X * Cos - v.Z * Sin;
        double bendAcross = v.Xx * Cos * Cos - 2 * v.Xz * Sin * Cos + v.Zz * Sin * Sin;
        return new()
        {
            X = v.V * Sin,
            Z = v.V * Cos,
            Sin = -gradientAcross * Cos,
            Cos = gradientAcross * Sin,
            Time = 1,
            Q = v.V * v.V * P,
            P = -bendAcross * Q / v.V,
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
