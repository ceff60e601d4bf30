using Avo.Core.Rays;

namespace Avo.Core.Inversion;

/// <summary>A measured polarization has no sign, but the VSP equation needs it signed along the propagation.</summary>
public static class PolarizationSigns
{
    // Near the horizontal, p3 and g3 can truly differ in sign. A pick is steep if |g3| and |α p3| both exceed this.
    private const double LeastSteepness = 0.25;

    // Near the vertical, g can truly point away from the well. A pick is flat if its part along the line exceeds this.
    private const double LeastFlatness = 0.5;

    // If more than this share of the reflected picks go down, that is not a few stray picks but a wrong convention.
    private const double MostShareGoingDown = 0.25;

    /// <summary>
    /// The picks with each polarization signed: a steep one to go up or down as its slowness does, and a flat one to go
    /// from the source to the well. The notes say what was changed, and what was left out because neither rule decides.
    /// </summary>
    public static WalkawayPicks Repair(WalkawayPicks data)
    {
        var picks = data.Picks;
        List<string> notes = [.. data.Notes];
        double speed = UnsignedReferenceVelocity(picks);

        // Picks that are both steep and flat obey both rules, so they show which way the file's axes run.
        VspPick[] oblique = [.. picks.Where(pick => IsSteep(pick, speed) && IsFlat(pick)).Select(SignedAsSlowness)];
        int sense = oblique.Where(GoesAsItsWave).Sum(pick => Math.Sign(Inward(pick))) < 0 ? -1 : 1;
        if (sense < 0)
            notes.Add(
                "The polarizations point away from the well, "
                    + "so the offsets or the level components have the opposite sign to ours. "
                    + "The axis is given in the frame of the polarizations."
            );
        CheckVerticalAxis(oblique, sense);

        List<VspPick> signed = [];
        int flipped = 0;
        foreach (var pick in picks)
        {
            bool isSteep = IsSteep(pick, speed);
            if (!isSteep && !IsFlat(pick))
                continue;

            var repaired = isSteep ? SignedAsSlowness(pick) : SignedTowardsWell(pick, sense);
            signed.Add(repaired);
            if (repaired.Polarization != pick.Polarization)
                flipped++;
        }

        if (flipped > 0)
            notes.Add($"The sign of {Counted(flipped, "polarization")} was flipped, to point along the propagation.");
        if (signed.Count < picks.Count)
            notes.Add(
                $"{Counted(picks.Count - signed.Count, "pick")} had to be left out: "
                    + "neither the slowness nor the direction to the well gives the sign of the polarization."
            );
        return new(signed) { Notes = notes };
    }

    /// <summary>α = Σ g3² / Σ |g3 p3| in m/s, which does not depend on the signs.</summary>
    private static double UnsignedReferenceVelocity(IReadOnlyList<VspPick> picks) =>
        picks.Sum(pick => pick.Polarization.Z * pick.Polarization.Z)
        / picks.Sum(pick => Math.Abs(pick.Polarization.Z * pick.P3));

    /// <summary>Refuses picks whose vertical parts are absolute values, or are measured upwards.</summary>
    private static void CheckVerticalAxis(VspPick[] oblique, int sense)
    {
        VspPick[] reflected = [.. oblique.Where(pick => pick.Wave == VspWave.Reflected)];
        int goingDown = reflected.Count(pick => pick.P3 > 0 && sense * Inward(pick) > 0);
        if (goingDown > MostShareGoingDown * reflected.Length)
            throw new AvoException(
                $"{Counted(goingDown, "reflected pick")} go down towards the well, but a reflected wave comes up. "
                    + $"With x3 down, its p3 and g3 must be negative: "
                    + $"absolute values, or an x3 that points up, would mirror the rock."
            );

        bool mostGoInward = oblique.Count(pick => Inward(pick) > 0) > oblique.Length / 2;
        if (mostGoInward && !oblique.Any(GoesAsItsWave))
            throw new AvoException(
                "The direct picks all go up towards the well. "
                    + "x3 must point down, so that their p3 and g3 are positive: negate both columns."
            );
    }

    private static bool IsSteep(VspPick pick, double speed) =>
        Math.Min(Math.Abs(speed * pick.P3), Math.Abs(pick.Polarization.Z)) > LeastSteepness;

    private static bool IsFlat(VspPick pick) => Math.Abs(Inward(pick)) > LeastFlatness;

    /// <summary>Whether a direct wave goes down, or a reflected one up.</summary>
    private static bool GoesAsItsWave(VspPick pick) => (pick.P3 > 0) == (pick.Wave == VspWave.Direct);

    /// <summary>The level part of the polarization that points from the source to the well.</summary>
    private static double Inward(VspPick pick) => -Math.Sign(pick.Offset) * pick.Line.Dot(pick.Polarization);

    private static VspPick SignedAsSlowness(VspPick pick) => pick.Polarization.Z * pick.P3 < 0 ? Flipped(pick) : pick;

    private static VspPick SignedTowardsWell(VspPick pick, int sense) =>
        sense * Inward(pick) < 0 ? Flipped(pick) : pick;

    private static VspPick Flipped(VspPick pick) => pick with { Polarization = -1 * pick.Polarization };
}
