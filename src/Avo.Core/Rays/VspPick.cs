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

/// <summary>Noise as in Silva (2008): independent for each pick, and uniform between minus and plus these bounds.</summary>
/// <param name="Slowness">The bound on the relative error of p3.</param>
/// <param name="Angle">The bound in radians on the turn of the polarization within the plane of its line.</param>
public readonly record struct VspNoise(double Slowness, double Angle);

/// <summary>The picks of a walkaway at one geophone.</summary>
public sealed class WalkawayPicks : IPrintable
{
    /// <summary>Checks the picks, and scales each polarization to unit length.</summary>
    public WalkawayPicks(IEnumerable<VspPick> picks) =>
        Picks = [
            .. picks.Select(
                (pick, i) =>
                    double.IsFinite(pick.P3 + pick.Offset + pick.Azimuth)
                    && pick.Polarization.Length is > 0 and < double.PositiveInfinity and var length
                        ? pick with
                        {
                            Polarization =
                                Math.Abs(length - 1) < 1e-15 ? pick.Polarization : 1 / length * pick.Polarization,
                        }
                        : throw new AvoException(
                            $"Pick {i + 1} needs a finite offset, azimuth and slowness, and a polarization that is not zero."
                        )
            ),
        ];

    /// <summary>The picks.</summary>
    public IReadOnlyList<VspPick> Picks { get; }

    /// <summary>What was assumed, repaired or left out.</summary>
    public IReadOnlyList<string> Notes { get; init; } = [];

    /// <summary>The azimuth in radians of each distinct line through the well. Those within 2° are one line.</summary>
    public IReadOnlyList<double> Lines =>
        field ??= Picks
            .Where(pick => pick.Offset != 0)
            .Select(pick => pick.Azimuth)
            .Distinct()
            .Aggregate(new List<double>(), (lines, azimuth) =>
                lines.Exists(line => Math.Abs(Math.Sin(line - azimuth)) < 0.035) ? lines : [.. lines, azimuth]
            )
            is [_, ..] some
            ? some
            : [0];

    /// <summary>The picks that pass a test.</summary>
    public WalkawayPicks Where(Func<VspPick, bool> keep) => new(Picks.Where(keep)) { Notes = Notes };

    /// <summary>The picks with noise, at one level for direct waves and another for reflected ones.</summary>
    public WalkawayPicks WithNoise(VspNoise direct, VspNoise reflected, RandomSource random) =>
        new(
            Picks.Select(pick =>
            {
                var (slowness, angle) = pick.Wave == VspWave.Direct ? direct : reflected;
                double error =
                        Guard.Within(slowness, 0, 1, "The relative error of slowness") * random.NextUniform(-1, 1),
                    turn = Guard.NotNegative(angle, "The error of polarization") * random.NextUniform(-1, 1);
                return pick with
                {
                    P3 = pick.P3 * (1 + error),
                    Polarization = Matrix3.Rotation(new(-pick.Line.Y, pick.Line.X, 0), turn) * pick.Polarization,
                };
            })
        )
        {
            Notes = Notes,
        };

    /// <inheritdoc/>
    public override string ToString() =>
        WithNotes(
            Invariant(
                $"{Picks.Count(pick => pick.Wave == VspWave.Direct)} direct and {Picks.Count(pick => pick.Wave == VspWave.Reflected)} reflected picks on {Counted(Lines.Count, "line")}"
            ),
            Notes
        );
}
