using Avo.Core.Numerics;

namespace Avo.Core.Elasticity;

/// <summary>A rock with one axis of symmetry, at any tilt.</summary>
/// <param name="Axis">The unit axis, with its lower end given.</param>
/// <param name="AlongAxis">The velocities along it, and the density.</param>
/// <param name="Thomsen">The anisotropy relative to it.</param>
public sealed record TransverseIsotropy(Vector3D Axis, IsotropicRock AlongAxis, Thomsen Thomsen) : IPrintable
{
    // The share of the anisotropy that an axis may leave unexplained, which makes room for rounded constants.
    private const double LargestMisfit = 0.05;

    // A turn in radians that is no simple fraction of a circle, so only an axis of rotational symmetry survives it.
    private const double TrialTurn = 1;

    // A smaller part of a unit axis is rounding, and cannot say which end is which.
    private const double NegligiblePart = 1e-9;

    /// <summary>Finds the axis of a medium. Null if no axis explains 95 % of its anisotropy.</summary>
    public static TransverseIsotropy? Of(Medium medium)
    {
        if (medium.IsIsotropic)
            return new(Vector3D.UnitZ, medium.Vertical, default);

        var c = medium.Stiffness;
        double Misfit(Vector3D candidate) => (c.Rotate(candidate, TrialTurn) - c).Norm;
        var best = CandidateAxes(c).MinBy(Misfit);
        double anisotropy = (c - Stiffness.Isotropic(medium.NearestIsotropic)).Norm;
        if (Misfit(best) > LargestMisfit * anisotropy)
            return null;

        var axis = LowerEnd(best);
        var upright = medium.Rotate(Vector3D.UnitZ, -axis.Azimuth).Rotate(Vector3D.UnitY, -axis.Polar);
        return new(axis, upright.Vertical, Thomsen.Of(upright.Stiffness));
    }

    /// <inheritdoc/>
    public override string ToString()
    {
        double polar = double.RadiansToDegrees(Axis.Polar);
        double azimuth = (Math.Round(double.RadiansToDegrees(Axis.Azimuth), 2) + 360) % 360;
        return Invariant($"axis {polar:0.##}° from the vertical at azimuth {azimuth:0.##}°; {AlongAxis}; {Thomsen}");
    }

    /// <summary>
    /// The vertical, and the first and last eigenvectors of c_ijkj and of c_ikjj. The axis is an eigenvector of both
    /// contractions; either alone can be isotropic by chance.
    /// </summary>
    private static Vector3D[] CandidateAxes(Stiffness c)
    {
        Matrix3 Along(Vector3D axis) => c.Contract(axis, axis);
        var christoffelSum = Along(Vector3D.UnitX) + Along(Vector3D.UnitY) + Along(Vector3D.UnitZ);

        double Bulk(int voigt) => c[voigt, 1] + c[voigt, 2] + c[voigt, 3];
        Matrix3 dilatation = new(
            new(Bulk(1), Bulk(6), Bulk(5)),
            new(Bulk(6), Bulk(2), Bulk(4)),
            new(Bulk(5), Bulk(4), Bulk(3))
        );

        var first = christoffelSum.Eigen().Vectors;
        var second = dilatation.Eigen().Vectors;
        return [Vector3D.UnitZ, first.X, first.Z, second.X, second.Z];
    }

    /// <summary>The end of an axis that points down; of a level axis, that towards +x2, or else +x1.</summary>
    private static Vector3D LowerEnd(Vector3D axis)
    {
        double deciding = axis.X;
        if (Math.Abs(axis.Z) > NegligiblePart)
            deciding = axis.Z;
        else if (Math.Abs(axis.Y) > NegligiblePart)
            deciding = axis.Y;
        return deciding < 0 ? -1 * axis : axis;
    }
}
