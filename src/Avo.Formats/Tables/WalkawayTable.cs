using Avo.Core.Inversion;
using Avo.Core.Rays;
using MathNet.Numerics.Statistics;

namespace Avo.Formats;

/// <summary>
/// The picks of a walkaway as a table: offset, p3, g1 and g3, and optionally azimuth, wave, time and g2.
/// </summary>
public static class WalkawayTable
{
    // In s/m. This is 100 m/s, slower than any rock.
    private const double LargestSlowness = 0.01;

    // In s/km. Slownesses with no unit whose median is too large for s/m are taken as s/km, up to this.
    private const double LargestMedianPerKm = 2;

    // A polarization need not be normalized, but a longer one holds a null such as -999.
    private const double LongestPolarization = 100;

    // An azimuth whose sine is no larger than this is along the x1 axis, to rounding.
    private const double OnAxisTolerance = 1e-6;

    private static readonly Quantity s_offset = new("the offset", Dimension.Length, "offset sourceoffset x");
    private static readonly Quantity s_time = new("the time", Dimension.Time, "time t traveltime");
    private static readonly Quantity s_wave = new("the wave", Dimension.None, "wave wavetype type event phase");
    private static readonly Quantity s_g1 = new("g1", Dimension.None, "g1 gx");
    private static readonly Quantity s_g2 = new("g2", Dimension.None, "g2 gy");
    private static readonly Quantity s_g3 = new("g3", Dimension.None, "g3 gz");
    private static readonly Quantity s_slowness = new(
        "the vertical slowness",
        Dimension.Slowness,
        "p3 pz sz verticalslowness slowness"
    );

    /// <summary>
    /// The picks of a table, with the signs of their polarizations repaired. A row with no slowness or polarization is
    /// no pick.
    /// </summary>
    public static WalkawayPicks Read(Table table)
    {
        List<string> notes = [.. table.Notes];
        double[] p3 = Slownesses(table, notes);
        double[] offset = Required(table, s_offset);
        double[] azimuth = Optional(table, InterfaceTable.Azimuth, otherwise: 0);
        double[] time = Optional(table, s_time, otherwise: double.NaN);
        double[] g1 = Required(table, s_g1);
        double[] g3 = Required(table, s_g3);
        double[] g2 = Optional(table, s_g2, otherwise: 0);
        CheckHasG2IfNeeded(table, azimuth);
        var waves = WaveColumn(table, notes);

        List<VspPick> picks = [];
        for (int row = 0; row < table.Rows; row++)
        {
            if (double.IsNaN(p3[row] + g1[row] + g2[row] + g3[row]))
                continue;

            var wave = waves is null ? VspWave.Direct : WaveOf(table, waves, row);
            var pick = new VspPick(offset[row], azimuth[row], wave, p3[row], new(g1[row], g2[row], g3[row]))
            {
                Time = time[row],
            };
            if (FaultOf(pick) is { } fault)
                throw new AvoException($"{table.Where(row)}: {fault}");
            picks.Add(pick);
        }

        if (picks.Count == 0)
            throw new AvoException($"{table.Source} has no row with both a slowness and a polarization.");
        int leftOut = table.Rows - picks.Count;
        if (leftOut > 0)
            notes.Add($"{Counted(leftOut, "row")} with no slowness or polarization had to be left out.");
        return PolarizationSigns.Repair(new(picks) { Notes = notes });
    }

    /// <summary>The table that <see cref="Read"/> reads back.</summary>
    public static Table ToTable(WalkawayPicks data)
    {
        Column Of(string name, Func<VspPick, double> part) => new(name, [.. data.Picks.Select(part)]);
        return new(
            "picks",
            [
                Of("offset_m", pick => pick.Offset),
                Of("azimuth_deg", pick => InterfaceTable.RoundedDegrees(pick.Azimuth)),
                new("wave", [.. data.Picks.Select(pick => pick.Wave.ToString().ToLowerInvariant())]),
                Of("time_s", pick => pick.Time),
                Of("p3_s_per_m", pick => pick.P3),
                Of("g1", pick => pick.Polarization.X),
                Of("g2", pick => pick.Polarization.Y),
                Of("g3", pick => pick.Polarization.Z),
            ]
        );
    }

    private static double[] Required(Table table, Quantity quantity) => InSi(table, quantity, quantity.Require(table));

    private static double[] Optional(Table table, Quantity quantity, double otherwise) =>
        quantity.Find(table) is { } match
            ? InSi(table, quantity, match)
            : [.. Enumerable.Repeat(otherwise, table.Rows)];

    private static double[] InSi(Table table, Quantity quantity, Match match)
    {
        var unit = quantity.UnitOf(table, match);
        return [.. match.Column.Values.Select(unit.ToSi)];
    }

    /// <summary>The vertical slownesses in s/m. With no unit, their size tells s/m from s/km.</summary>
    private static double[] Slownesses(Table table, List<string> notes)
    {
        var match = s_slowness.Require(table);
        double[] p3 = InSi(table, s_slowness, match);
        if (match.Unit is not null)
            return p3;

        double median = p3.Where(double.IsFinite).Select(Math.Abs).Median();
        if (median is not (> LargestSlowness and < LargestMedianPerKm))
            return p3;
        notes.Add($"{Quoted(match.Column.Name)} has no unit, and was read as s/km.");
        return Array.ConvertAll(p3, perKm => perKm / 1000);
    }

    private static void CheckHasG2IfNeeded(Table table, double[] azimuths)
    {
        bool offAxis = azimuths.Any(azimuth => Math.Abs(Math.Sin(azimuth)) > OnAxisTolerance);
        if (offAxis && s_g2.Find(table) is null)
        {
            throw new AvoException(
                $"{table.Source} has lines off the x1 axis, but no column g2. "
                    + $"g1, g2 and g3 are along the fixed axes, not radial and transverse."
            );
        }
    }

    private static Column? WaveColumn(Table table, List<string> notes)
    {
        var column = s_wave.Find(table)?.Column;
        if (column is null)
        {
            notes.Add(
                "There is no column \"wave\", so all picks are taken as direct. "
                    + "That matters only to the estimate of their noise."
            );
        }
        return column;
    }

    private static VspWave WaveOf(Table table, Column column, int row)
    {
        string cell = column.Text?[row] ?? Numbers.Write(column.Values[row]);
        return Table.Key(cell) switch
        {
            "direct" or "d" or "down" or "downgoing" => VspWave.Direct,
            "reflected" or "reflection" or "r" or "up" or "upgoing" => VspWave.Reflected,
            _ => throw new AvoException(
                $"{table.Where(row)}: the wave is {Quoted(cell)}; it must be \"direct\" or \"reflected\"."
            ),
        };
    }

    /// <summary>What is wrong with a pick; null if nothing is.</summary>
    private static string? FaultOf(VspPick pick)
    {
        if (double.IsNaN(pick.Offset + pick.Azimuth))
            return "the row has a pick, but no offset or azimuth.";
        if (Math.Abs(pick.P3) > LargestSlowness)
        {
            return Invariant(
                $"a slowness of {pick.P3} s/m is that of no rock. Check its unit, and leave null values empty."
            );
        }
        if (pick.Polarization.Length is 0 or > LongestPolarization)
        {
            return Invariant(
                $"the polarization has a length of {pick.Polarization.Length:G4}, and should be a unit vector. "
                    + $"Leave null values empty."
            );
        }
        return null;
    }
}
