using Avo.Core.Numerics;

namespace Avo.Core.Rays;

/// <summary>The picks of a walkaway at one geophone.</summary>
public sealed class WalkawayPicks : IPrintable
{
    // A polarization whose length is this near to 1 is kept as it is, so that picks do not drift as they are copied.
    private const double UnitTolerance = 1e-15;

    // Azimuths whose difference has a smaller sine, about 2°, are one line.
    private const double SameLine = 0.035;

    /// <summary>Checks the picks, and scales each polarization to unit length.</summary>
    public WalkawayPicks(IEnumerable<VspPick> picks) => Picks = [.. picks.Select(Normalized)];

    /// <summary>The picks.</summary>
    public IReadOnlyList<VspPick> Picks { get; }

    /// <summary>What was assumed, repaired or left out.</summary>
    public IReadOnlyList<string> Notes { get; init; } = [];

    /// <summary>The azimuth in radians of each distinct line through the well. Those within 2° are one line.</summary>
    public IReadOnlyList<double> Lines => field ??= FindLines();

    /// <summary>The picks that pass a test.</summary>
    public WalkawayPicks Where(Func<VspPick, bool> keep) => new(Picks.Where(keep)) { Notes = Notes };

    /// <summary>The picks with noise, at one level for direct waves and another for reflected ones.</summary>
    public WalkawayPicks WithNoise(VspNoise direct, VspNoise reflected, RandomSource random)
    {
        var noisy = Picks.Select(pick => Perturbed(pick, pick.Wave == VspWave.Direct ? direct : reflected, random));
        return new(noisy) { Notes = Notes };
    }

    /// <inheritdoc/>
    public override string ToString()
    {
        int direct = Picks.Count(pick => pick.Wave == VspWave.Direct);
        int reflected = Picks.Count(pick => pick.Wave == VspWave.Reflected);
        string counts = Invariant($"{direct} direct and {reflected} reflected picks on {Counted(Lines.Count, "line")}");
        return WithNotes(counts, Notes);
    }

    private static VspPick Normalized(VspPick pick, int index)
    {
        double length = pick.Polarization.Length;
        bool hasDirection = length > 0 && double.IsFinite(length);
        if (!double.IsFinite(pick.P3 + pick.Offset + pick.Azimuth) || !hasDirection)
            throw new AvoException(
                $"Pick {index + 1} needs a finite offset, azimuth and slowness, and a polarization that is not zero."
            );

        if (Math.Abs(length - 1) < UnitTolerance)
            return pick;
        return pick with { Polarization = 1 / length * pick.Polarization };
    }

    /// <summary>The pick with an error in p3, and its polarization turned in the vertical plane of its line.</summary>
    private static VspPick Perturbed(VspPick pick, VspNoise noise, RandomSource random)
    {
        double error = Guard.Within(noise.Slowness, 0, 1, "The relative error of slowness") * random.NextUniform(-1, 1);
        double turn = Guard.NotNegative(noise.Angle, "The error of polarization") * random.NextUniform(-1, 1);
        Vector3D acrossLine = new(-pick.Line.Y, pick.Line.X, 0);
        return pick with
        {
            P3 = pick.P3 * (1 + error),
            Polarization = Matrix3.Rotation(acrossLine, turn) * pick.Polarization,
        };
    }

    private List<double> FindLines()
    {
        // A source at the well lies on every line, and so names none.
        List<double> lines = [];
        foreach (double azimuth in Picks.Where(pick => pick.Offset != 0).Select(pick => pick.Azimuth).Distinct())
        {
            if (!lines.Exists(line => Math.Abs(Math.Sin(line - azimuth)) < SameLine))
                lines.Add(azimuth);
        }
        return lines.Count > 0 ? lines : [0];
    }
}
