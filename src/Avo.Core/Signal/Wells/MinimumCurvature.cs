using Avo.Core.Numerics;

namespace Avo.Core.Signal;

/// <summary>
/// The circular arc that joins two stations of a well. Directions are unit vectors, with X east, Y north and Z down.
/// The dogleg β is the angle between the two directions.
/// </summary>
internal static class MinimumCurvature
{
    // Below this dogleg, in radians, the arc is a straight line; within this of π, it has no one plane.
    private const double LeastTurn = 1e-7;

    /// <summary>The direction at an inclination, and an azimuth clockwise from north, both in radians.</summary>
    public static Vector3D Direction(double inclination, double azimuth)
    {
        Guard.Within(double.RadiansToDegrees(inclination), 0, 180, "An inclination", "degrees");
        return Vector3D.Toward(inclination, Math.PI / 2 - Guard.Finite(azimuth, "An azimuth"));
    }

    /// <summary>From one end of an arc to the other: length · (before + after)/2 · tan(β/2)/(β/2).</summary>
    public static Vector3D Step(Vector3D before, Vector3D after, double length)
    {
        double dogleg = Dogleg(before, after);
        double ratioFactor = dogleg > LeastTurn ? Math.Tan(dogleg / 2) / (dogleg / 2) : 1;
        return length / 2 * ratioFactor * (before + after);
    }

    /// <summary>The direction a share f along an arc: (sin((1 − f)β) before + sin(fβ) after)/sin β.</summary>
    public static Vector3D Turned(Vector3D before, Vector3D after, double share)
    {
        double dogleg = Dogleg(before, after);
        if (dogleg <= LeastTurn)
            return before;
        return 1 / Math.Sin(dogleg) * (Math.Sin((1 - share) * dogleg) * before + Math.Sin(share * dogleg) * after);
    }

    /// <summary>From the point a share of the way along an arc's chord to that as far along the arc itself.</summary>
    public static Vector3D Bulge(Vector3D before, Vector3D after, double length, double share) =>
        Step(before, Turned(before, after, share), share * length) + -share * Step(before, after, length);

    // The difference and the sum of the directions give β accurately even where it is tiny.
    private static double Dogleg(Vector3D before, Vector3D after)
    {
        double dogleg = 2 * Math.Atan2((after + -1 * before).Length, (after + before).Length);
        return dogleg < Math.PI - LeastTurn
            ? dogleg
            : throw new AvoException("The well path turns right round between two stations. Check its angles.");
    }
}
