using Avo.Core.Rays;

namespace Avo.Core.Inversion;

/// <summary>A measured polarization has no sign, but the VSP equation needs it signed along the propagation.</summary>
public static class PolarizationSigns
{
    private const double Clear = 0.25;

    /// <summary>
    /// The picks with each polarization signed: a steep one to go up or down as its slowness does, and a flat one to go from the source
    /// to the well. The notes say what was changed, and what was left out because neither rule decides.
    /// </summary>
    public static WalkawayPicks Repair(WalkawayPicks data)
    {
        var (picks, notes) = (data.Picks, data.Notes.ToList());
        double speed =
            picks.Sum(pick => pick.Polarization.Z * pick.Polarization.Z)
            / picks.Sum(pick => Math.Abs(pick.Polarization.Z * pick.P3));
        bool IsSteep(VspPick pick) => Math.Min(Math.Abs(speed * pick.P3), Math.Abs(pick.Polarization.Z)) > Clear;
        static double Inward(VspPick pick) => -Math.Sign(pick.Offset) * pick.Line.Dot(pick.Polarization);
        static VspPick Flipped(VspPick pick) => pick with { Polarization = -1 * pick.Polarization };
        VspPick Upright(VspPick pick) => pick.Polarization.Z * pick.P3 < 0 ? Flipped(pick) : pick;

        // Picks that are both steep and oblique obey both rules, so they show which way the file's axes run.
        var oblique = picks.Where(pick => IsSteep(pick) && Math.Abs(Inward(pick)) > 0.5).Select(Upright).ToArray();
        bool Expected(VspPick pick) => (pick.P3 > 0) == (pick.Wave == VspWave.Direct);
        int sense = oblique.Where(Expected).Sum(pick => Math.Sign(Inward(pick))) < 0 ? -1 : 1;
        if (sense < 0)
            notes.Add(
                "The polarizations point away from the well, so the offsets or the level components have the opposite sign to ours. The axis is given in the frame of the polarizations."
            );
        if (
            oblique.Count(pick => pick is { Wave: VspWave.Reflected, P3: > 0 } && sense * Inward(pick) > 0)
                is var mirrored
            && mirrored > 0.25 * oblique.Count(pick => pick.Wave == VspWave.Reflected)
        )
            throw new AvoException(
                $"{Counted(mirrored, "reflected pick")} go down towards the well, but a reflected wave comes up. With x3 down, its p3 and g3 must be negative: absolute values, or an x3 that points up, would mirror the rock."
            );
        if (!oblique.Any(Expected) && oblique.Count(pick => Inward(pick) > 0) > oblique.Length / 2)
            throw new AvoException(
                "The direct picks all go up towards the well. x3 must point down, so that their p3 and g3 are positive: negate both columns."
            );

        List<VspPick> signed = [];
        int flipped = 0;
        foreach (var pick in picks.Where(pick => IsSteep(pick) || Math.Abs(Inward(pick)) > 0.5))
        {
            signed.Add(
                IsSteep(pick) ? Upright(pick)
                : sense * Inward(pick) < 0 ? Flipped(pick)
                : pick
            );
            flipped += signed[^1].Polarization == pick.Polarization ? 0 : 1;
        }
        if (flipped > 0)
            notes.Add($"The sign of {Counted(flipped, "polarization")} was flipped, to point along the propagation.");
        if (signed.Count < picks.Count)
            notes.Add(
                $"{Counted(picks.Count - signed.Count, "pick")} had to be left out: neither the slowness nor the direction to the well gives the sign of the polarization."
            );
        return new(signed) { Notes = notes };
    }
}
