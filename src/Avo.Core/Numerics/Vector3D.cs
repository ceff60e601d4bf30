namespace Avo.Core.Numerics;

/// <summary>A vector in space. Z points down.</summary>
/// <param name="X">Its part along x1.</param>
/// <param name="Y">Its part along x2.</param>
/// <param name="Z">Its part along x3.</param>
public readonly record struct Vector3D(double X, double Y, double Z)
{
    /// <summary>Its length.</summary>
    public double Length => Math.Sqrt(Dot(this));

    /// <summary>Its angle from the downward vertical, in radians.</summary>
    public double Polar => Math.Atan2(double.Hypot(X, Y), Z);

    /// <summary>Its azimuth from x1 towards x2, in radians from −π to π.</summary>
    public double Azimuth => Math.Atan2(Y, X);

    internal static Vector3D UnitX => new(1, 0, 0);

    internal static Vector3D UnitY => new(0, 1, 0);

    /// <summary>The unit vector that points down.</summary>
    internal static Vector3D UnitZ => new(0, 0, 1);

    /// <summary>Its part along one axis, counted from 0.</summary>
    public double this[int axis] =>
        axis switch
        {
            0 => X,
            1 => Y,
            _ => Z,
        };

    /// <summary>The sum of two vectors.</summary>
    public static Vector3D operator +(Vector3D a, Vector3D b) => new(a.X + b.X, a.Y + b.Y, a.Z + b.Z);

    /// <summary>A multiple of a vector.</summary>
    public static Vector3D operator *(double a, Vector3D b) => new(a * b.X, a * b.Y, a * b.Z);

    /// <summary>The unit vector at an angle from the downward vertical and an azimuth, both in radians.</summary>
    public static Vector3D Toward(double polar, double azimuth)
    {
        var (sin, cos) = Math.SinCos(polar);
        var (sinAzimuth, cosAzimuth) = Math.SinCos(azimuth);
        return new(sin * cosAzimuth, sin * sinAzimuth, cos);
    }

    /// <summary>The scalar product.</summary>
    public double Dot(Vector3D other) => X * other.X + Y * other.Y + Z * other.Z;

    /// <summary>The unit vectors along which its direction moves as its polar angle grows, and its azimuth.</summary>
    internal (Vector3D Down, Vector3D Round) Turns() =>
        (Toward(Polar + Math.PI / 2, Azimuth), Toward(Math.PI / 2, Azimuth + Math.PI / 2));

    /// <summary>The vector product.</summary>
    public Vector3D Cross(Vector3D other) =>
        new(Y * other.Z - Z * other.Y, Z * other.X - X * other.Z, X * other.Y - Y * other.X);
}
