using Avo.Core.Inversion;
using Avo.Core.Rays;
using MathNet.Numerics.Statistics;

namespace Avo.Formats;

/// <summary>The picks of a walkaway as a table: offset, p3, g1 and g3, and optionally azimuth, wave, time and g2.</summary>
public static class WalkawayTable
{
    private static readonly Quantity s_offset = new("the offset", Dimension.Length, "offset sourceoffset x"),
        s_time = new("the time", Dimension.Time, "time t traveltime"),
        s_slowness = new("the vertical slowness", Dimension.Slowness, "p3 pz sz verticalslowness slowness"),
        s_wave = new("the wave", Dimension.None, "wave wavetype type event phase");

    private static readonly Quantity[] s_polarization =
    [
        new("g1", Dimension.None, "g1 gx"),
        new("g2", Dimension.None, "g2 gy"),
        new("g3", Dimension.None, "g3 gz"),
    ];

    /// <summary>The picks of a table, with the signs of their polarizations repaired. A row with no slowness or polarization is no pick.</summary>
    public static WalkawayPicks Read(Table table)
    {
        List<string> notes = [.. table.Notes];
        var slowness = s_slowness.Require(table);
        double[] Optional(Quantity quantity, double otherwise) =>
            quantity.Find(table) is { } match
                ? Values(table, quantity, match)
                : [.. Enumerable.Repeat(otherwise, table.Rows)];
        double[] Required(Quantity quantity) => Values(table, quantity, quantity.Require(table));
        double[] p3 = Required(s_slowness),
            offset = Required(s_offset),
            azimuth = Optional(InterfaceTable.Azimuth, 0),
            time = Optional(s_time, double.NaN),
            g1 = Required(s_polarization[0]),
            g3 = Required(s_polarization[2]);
        double[] g2 = Optional(s_polarization[1], 0);
        if (s_polarization[1].Find(table) is null && azimuth.Any(value => Math.Abs(Math.Sin(value)) > 1e-6))
            throw new AvoException(
                $"{table.Source} has lines off the x1 axis, but no column g2. g1, g2 and g3 are along the fixed axes, not radial and transverse."
            );
        if (slowness.Unit is null && p3.Where(double.IsFinite).Select(Math.Abs).Median() is > 0.01 and < 2)
        {
            notes.Add($"{Quoted(slowness.Column.Name)} has no unit, and was read as s/km.");
            p3 = Array.ConvertAll(p3, value => value / 1000);
        }

        var waves = s_wave.Find(table)?.Column;
        if (waves is null)
            notes.Add(
                "There is no column \"wave\", so all picks are taken as direct. That matters only to the estimate of their noise."
            );
        int[] rows =
        [
            .. Enumerable.Range(0, table.Rows).Where(row => !double.IsNaN(p3[row] + g1[row] + g2[row] + g3[row])),
        ];
        if (rows.Length < table.Rows)
            notes.Add(
                $"{Counted(table.Rows - rows.Length, "row")} with no slowness or polarization had to be left out."
            );
        VspPick Pick(int row)
        {
            var pick = new VspPick(
                offset[row],
                azimuth[row],
                waves is null ? VspWave.Direct : WaveOf(table, waves, row),
                p3[row],
                new(g1[row], g2[row], g3[row])
            )
            {
                Time = time[row],
            };
            return double.IsNaN(pick.Offset + pick.Azimuth)
                    ? throw new AvoException($"{table.Where(row)}: the row has a pick, but no offset or azimuth.")
                : Math.Abs(pick.P3) > 0.01
                    ? throw new AvoException(
                        $"{table.Where(row)}: a slowness of {pick.P3} s/m is that of no rock. Check its unit, and leave null values empty."
                    )
                : pick.Polarization.Length is 0 or > 100
                    ? throw new AvoException(
                        $"{table.Where(row)}: the polarization has a length of {pick.Polarization.Length:G4}, and should be a unit vector. Leave null values empty."
                    )
                : pick;
        }
        return rows.Length > 0
            ? PolarizationSigns.Repair(new(rows.Select(Pick)) { Notes = notes })
            : throw new AvoException($"{table.Source} has no row with both a slowness and a polarization.");
    }

    /// <summary>The table that <see cref="Read"/> reads back.</summary>
    public static Table ToTable(WalkawayPicks data)
    {
        Column Of(string name, Func<VspPick, double> part) => new(name, [.. data.Picks.Select(part)]);
        return new(
            "picks",
            [
                Of("offset_m", pick => pick.Offset),
                Of("azimuth_deg", pick => Math.Round(double.RadiansToDegrees(pick.Azimuth), 12)),
                new("wave", [.. data.Picks.Select(pick => pick.Wave.ToString().ToLowerInvariant())]),
                Of("time_s", pick => pick.Time),
                Of("p3_s_per_m", pick => pick.P3),
                Of("g1", pick => pick.Polarization.X),
                Of("g2", pick => pick.Polarization.Y),
                Of("g3", pick => pick.Polarization.Z),
            ]
        );
    }

    private static double[] Values(Table table, Quantity quantity, Match match)
    {
        var unit = quantity.UnitOf(table, match);
        return [.. match.Column.Values.Select(unit.ToSi)];
    }

    private static VspWave WaveOf(Table table, Column column, int row) =>
        Table.Key(column.Text?[row] ?? "") switch
        {
            "direct" or "d" or "down" or "downgoing" => VspWave.Direct,
            "reflected" or "reflection" or "r" or "up" or "upgoing" => VspWave.Reflected,
            _ => throw new AvoException(
                $"{table.Where(row)}: the wave is {Quoted(column.Text?[row] ?? Numbers.Write(column.Values[row]))}; it must be \"direct\" or \"reflected\"."
            ),
        };
}
