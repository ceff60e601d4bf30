using Avo.Core.Numerics;
using Avo.Core.Rays;

namespace Avo.Core.Inversion;

/// <summary>Picks vertical slowness and polarization from three-component records at a short array.</summary>
public static class VspPicking
{
    /// <summary>
    /// For each record, the first arrival as the direct wave and the strongest later one that comes up as the reflected
    /// wave, both at the middle of the array. Waves that overlap or drown in the noise are left out and counted.
    /// </summary>
    public static WalkawayPicks Pick(IReadOnlyList<VspRecord> records, Work? work = null)
    {
        var byRecord = (work ?? Work.AllCores).Map("picking", records.Count, i => new RecordPicker(records[i]).Pick());

        List<string> notes = [];
        foreach (var wave in Enum.GetValues<VspWave>())
        {
            int lacking = byRecord.Count(picks => !picks.Exists(pick => pick.Wave == wave));
            string name = wave.ToString().ToLowerInvariant();
            if (lacking > 0)
                notes.Add($"No clear {name} wave was found in {Counted(lacking, "record")}.");
        }

        // The sign of a picked polarization is arbitrary, so setting it is no repair to report.
        var unsigned = new WalkawayPicks(byRecord.SelectMany(picks => picks).OrderBy(pick => pick.Wave));
        return new(PolarizationSigns.Repair(unsigned).Picks) { Notes = notes };
    }
}
