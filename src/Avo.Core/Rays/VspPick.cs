using Avo.Core.Numerics;

namespace Avo.Core.Rays;

/// <summary>The way by which a qP wave reaches a geophone in a well.</summary>
public enum VspWave
{
    /// <summary>Straight from the source, or after turning.</summary>
    Direct,

    /// <summary>From an interface below the geophone.</summary>
    Reflected,
}

/// <summary>What a geophone under the origin measures of one qP wave.</summary>
/// <param name="Offset">The signed distance in m from the well to the source.</param>
/// <param name="Azimuth">The direction of positive offsets, in radians from x1 towards x2.</param>
/// <param name="Wave">Which wave it is.</param>
/// <param name="P3">The vertical slowness in s/m, positive downwards.</param>
/// <param name="Polarization">The unit direction of motion in the fixed axes, signed along the propagation.</param>
public readonly record struct VspPick(double Offset, double Azimuth, VspWave Wave, double P3, Vector3D Polarization)
{
    /// <summary>The travel time in s; NaN if it is not known.</summary>
    public double Time { get; init; } = double.NaN;

    /// <summary>The level unit vector along the source's line, towards positive offsets.</summary>
    public Vector3D Line => new(Math.Cos(Azimuth), Math.Sin(Azimuth), 0);
}

/// <summary>Noise as in Silva (2008): independent for each pick, and uniform within ± these bounds.</summary>
/// <param name="Slowness">The bound on the relative error of p3.</param>
/// <param name="Angle">The bound in radians on the turn of the polarization within the plane of its line.</param>
public readonly record struct VspNoise(double Slowness, double Angle);
