using Avo.Core.Numerics;

namespace Avo.Core.Inversion;

/// <summary>An axis of symmetry, by its lower end, in degrees.</summary>
/// <param name="Polar">Its angle from the vertical. An infinite sd means that the picks show no axis.</param>
/// <param name="Azimuth">Its azimuth from x1 towards x2, from 0° to 360°. The sd is 0 if it was taken to lie under the one line.</param>
/// <param name="Tilt">Silva's θ in the plane of the first line, from −90° to 90°: negative if the lower end points to positive offsets.</param>
public readonly record struct SymmetryAxis(Uncertain Polar, Uncertain Azimuth, double Tilt) : IPrintable
{
    /// <summary>The unit vector.</summary>
    public Vector3D Direction =>
        Vector3D.Toward(double.DegreesToRadians(Polar.Value), double.DegreesToRadians(Azimuth.Value));

    /// <summary>The angle in degrees to another axis, whichever end of it is given.</summary>
    public double AngleTo(Vector3D axis)
    {
        var own = Direction;
        double along = own.Dot(axis);
        return double.RadiansToDegrees(Math.Atan2((axis + -along * own).Length, Math.Abs(along)));
    }

    /// <summary>The angle in degrees, at most 90°, between its azimuth and that of a line or another axis, also in degrees.</summary>
    public double AzimuthFrom(double azimuth) => Math.Abs(Math.IEEERemainder(Azimuth.Value - azimuth, 180));

    /// <inheritdoc/>
    public override string ToString() =>
        double.IsInfinity(Polar.Sd)
            ? "no axis is resolved"
            : Invariant(
                $"axis {Polar}° from the vertical, towards azimuth {(Azimuth.Sd > 0 ? Azimuth.ToString() : Invariant($"{Azimuth.Value:G5}"))}°"
            );

    /// <summary>From a vector, the azimuth of the first line, and the sds of the two angles, all in radians.</summary>
    internal static SymmetryAxis Of(Vector3D axis, double line, double polarSd, double azimuthSd)
    {
        axis = axis.Z < 0 ? -1 * axis : axis;
        double azimuth = Math.Round(double.RadiansToDegrees(axis.Azimuth), 9) + 0.0;
        return new(
            new(double.RadiansToDegrees(axis.Polar), double.RadiansToDegrees(polarSd)),
            new(azimuth < 0 ? azimuth + 360 : azimuth, double.RadiansToDegrees(azimuthSd)),
            double.RadiansToDegrees(Math.Atan2(-axis.Dot(Vector3D.Toward(Math.PI / 2, line)), axis.Z))
        );
    }

    /// <summary>The axis in the plane of a line, from Silva's θ and its sd in radians.</summary>
    internal static SymmetryAxis InPlane(double tilt, double sd, double line) =>
        Of(Vector3D.Toward(-tilt, line), line, sd, 0);
}

/// <summary>What is known of the rock before the fit.</summary>
public sealed record WalkawayOptions
{
    /// <summary>vs/vp along the axis. By default the linear fit takes 1/√3, and the exact fit estimates it.</summary>
    public double? VsVp { get; init; }

    /// <summary>Whether qP is fastest along the axis. By default it is slowest, as in shale and cracked rock, unless the picks show otherwise.</summary>
    public bool? FastAxis { get; init; }

    internal double? CheckedVsVp =>
        VsVp is > 1 and < 10
            ? throw new AvoException($"vs/vp is {VsVp}, which is above 1. If that is vp/vs, give {1 / VsVp.Value:G4}.")
        : VsVp is { } ratio ? Guard.Within(ratio, 0.05, 0.85, "vs/vp")
        : null;
}
