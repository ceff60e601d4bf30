using Avo.Core.Numerics;

namespace Avo.Core.Inversion;

/// <summary>An axis of symmetry, by its lower end, in degrees.</summary>
/// <param name="Polar">Its angle from the vertical. An infinite sd means that the picks show no axis.</param>
/// <param name="Azimuth">
/// Its azimuth from x1 towards x2, from 0° to 360°. The sd is 0 if it was taken to lie under the one line.
/// </param>
/// <param name="Tilt">
/// Silva's θ in the plane of the first line, from −90° to 90°: negative if the lower end points to positive offsets.
/// </param>
public readonly record struct SymmetryAxis(Uncertain Polar, Uncertain Azimuth, double Tilt) : IPrintable
{
    /// <summary>A rock whose relative anisotropy is below this counts as isotropic, and has no axis.</summary>
    internal const double LeastAnisotropy = 1e-4;

    // Azimuths are rounded to so many decimals, so that rounding error just below 0° does not come out as 360°.
    private const int AzimuthDecimals = 9;

    /// <summary>The unit vector towards its lower end.</summary>
    public Vector3D Direction =>
        Vector3D.Toward(double.DegreesToRadians(Polar.Value), double.DegreesToRadians(Azimuth.Value));

    /// <summary>The angle in degrees to another axis, whichever end of it is given.</summary>
    public double AngleTo(Vector3D axis)
    {
        var own = Direction;
        double along = own.Dot(axis);
        double across = (axis + -along * own).Length;
        return double.RadiansToDegrees(Math.Atan2(across, Math.Abs(along)));
    }

    /// <summary>The angle in degrees, at most 90°, between its azimuth and another, also in degrees.</summary>
    public double AzimuthFrom(double azimuth) => Math.Abs(Math.IEEERemainder(Azimuth.Value - azimuth, 180));

    /// <inheritdoc/>
    public override string ToString()
    {
        if (double.IsInfinity(Polar.Sd))
            return "no axis is resolved";

        string azimuth = Azimuth.Sd > 0 ? Azimuth.ToString() : Invariant($"{Azimuth.Value:G5}");
        return Invariant($"axis {Polar}° from the vertical, towards azimuth {azimuth}°");
    }

    /// <summary>Of the two directions along an axis, the one that does not point up.</summary>
    internal static Vector3D LowerEnd(Vector3D axis) => axis.Z < 0 ? -1 * axis : axis;

    /// <summary>From a vector, the azimuth of the first line, and the sds of the two angles, all in radians.</summary>
    internal static SymmetryAxis Of(Vector3D axis, double line, double polarSd, double azimuthSd)
    {
        var lowerEnd = LowerEnd(axis);
        double polar = double.RadiansToDegrees(lowerEnd.Polar);

        // Adding zero turns −0 into 0.
        double azimuth = Math.Round(double.RadiansToDegrees(lowerEnd.Azimuth), AzimuthDecimals) + 0.0;
        if (azimuth < 0)
            azimuth += 360;

        double alongLine = lowerEnd.Dot(Vector3D.Toward(Math.PI / 2, line));
        double tilt = double.RadiansToDegrees(Math.Atan2(-alongLine, lowerEnd.Z));
        return new(
            new(polar, double.RadiansToDegrees(polarSd)),
            new(azimuth, double.RadiansToDegrees(azimuthSd)),
            tilt
        );
    }

    /// <summary>The axis in the plane of a line, from Silva's θ and its sd in radians.</summary>
    internal static SymmetryAxis InPlane(double tilt, double sd, double line) =>
        Of(Vector3D.Toward(-tilt, line), line, sd, 0);
}
