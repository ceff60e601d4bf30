using Avo.Core.Imaging;
using Avo.Core.Rays;

namespace Avo.Formats;

/// <summary>
/// Picked horizons as a table that people can edit: horizon, x0, t0, beta0, K_NIP, and optionally K_N and the far
/// offset with its shift.
/// </summary>
public static class HorizonTable
{
    // A later t0, in s, is most likely in ms.
    private const double LatestTime = 100;

    // K_NIP v0 t0 is 2 under a uniform overburden. A hundred times that suggests a curvature per km.
    private const double LargestScaledKnip = 200;

    // x0 is written to the micrometre, which hides rounding errors.
    private const int PositionDecimals = 6;

    private static readonly Quantity s_horizon = new("the horizon", Dimension.None, "horizon interface");
    private static readonly Quantity s_x = new("x0", Dimension.Length, "x0 x midpoint");
    private static readonly Quantity s_time = new("t0", Dimension.Time, "t0 time t");
    private static readonly Quantity s_angle = new("β0", Dimension.Angle, "beta0 β0 beta");
    private static readonly Quantity s_knip = new("K_NIP", Dimension.Curvature, "knip");
    private static readonly Quantity s_kn = new("K_N", Dimension.Curvature, "kn");
    private static readonly Quantity s_farOffset = new("the far offset", Dimension.Length, "faroffset");
    private static readonly Quantity s_farShift = new("the far shift", Dimension.Curvature, "farshift");

    /// <summary>The horizons of a table, in the order of their numbers. v0 is in m/s.</summary>
    public static Horizons Read(Table table, double v0, PrestackLine? line = null)
    {
        double[] numbers = s_horizon.CompleteInSi(table);
        var picks = ReadPicks(table);
        for (int row = 0; row < table.Rows; row++)
        {
            if (FaultOf(numbers[row], picks[row], v0) is { } fault)
                throw new AvoException($"{table.Where(row)}: {fault}");
        }

        var horizons = Enumerable
            .Range(0, table.Rows)
            .GroupBy(row => numbers[row], row => picks[row])
            .OrderBy(horizon => horizon.Key)
            .ToArray();

        List<string> notes = [.. table.Notes];
        if (horizons.Where((horizon, i) => horizon.Key != i + 1).Any())
            notes.Add("The horizons were numbered again from 1, in the same order.");
        return new(horizons, v0) { Line = line, Notes = [.. notes] };
    }

    /// <summary>The table that <see cref="Read"/> reads back.</summary>
    public static Table ToTable(Horizons horizons)
    {
        CrsPick[] picks = [.. horizons.Picks.SelectMany(horizon => horizon)];
        double[] numbers = [.. horizons.Picks.SelectMany((horizon, i) => horizon.Select(_ => i + 1.0))];
        Column Of(string name, Converter<CrsPick, double> part) => new(name, Array.ConvertAll(picks, part));
        return new(
            "picks",
            [
                new("horizon", numbers),
                Of("x0_m", pick => Math.Round(pick.X0, PositionDecimals)),
                Of("t0_s", pick => pick.T0),
                Of("beta0_deg", pick => double.RadiansToDegrees(pick.Beta0)),
                Of("k_nip", pick => pick.Knip),
                Of("k_n", pick => pick.Kn),
                Of("far_offset_m", pick => pick.FarOffset),
                Of("far_shift", pick => pick.FarShift),
            ]
        );
    }

    private static CrsPick[] ReadPicks(Table table)
    {
        double[] x0 = s_x.CompleteInSi(table);
        double[] t0 = s_time.CompleteInSi(table);
        double[] beta0 = s_angle.CompleteInSi(table);
        double[] knip = s_knip.CompleteInSi(table);
        double[] kn = Optional(table, s_kn, otherwise: double.NaN);
        double[] farOffset = Optional(table, s_farOffset, otherwise: 0);
        double[] farShift = Optional(table, s_farShift, otherwise: 0);

        var picks = new CrsPick[table.Rows];
        for (int row = 0; row < picks.Length; row++)
        {
            picks[row] = new(x0[row], t0[row], beta0[row], knip[row], kn[row])
            {
                FarOffset = farOffset[row],
                FarShift = farShift[row],
            };
        }
        return picks;
    }

    /// <summary>The values in SI of a column that may be missing or have empty cells.</summary>
    private static double[] Optional(Table table, Quantity quantity, double otherwise)
    {
        if (quantity.Find(table) is not { } match)
            return [.. Enumerable.Repeat(otherwise, table.Rows)];

        double InSi(double value) => double.IsNaN(value) ? otherwise : quantity.UnitOf(table, match).ToSi(value);
        return [.. match.Column.Values.Select(InSi)];
    }

    /// <summary>What is wrong with a row; null if nothing is.</summary>
    private static string? FaultOf(double horizon, CrsPick pick, double v0)
    {
        if (!double.IsInteger(horizon) || horizon < 1)
            return Invariant($"the horizon is {horizon}; it must be a whole number from 1.");
        if (pick.T0 is <= 0 or > LatestTime)
            return Invariant($"t0 is {pick.T0} s; it must be a two-way time in seconds.");
        if (Math.Abs(pick.Beta0) >= Math.PI / 2)
            return "β0 must be between −90° and 90°.";
        if (Math.Abs(pick.Knip) * v0 * pick.T0 > LargestScaledKnip)
        {
            return Invariant(
                $"K_NIP is {pick.Knip} per m, where about {2 / (v0 * pick.T0):G2} is expected. "
                    + $"If it is per km, name the column k_nip_per_km."
            );
        }
        return null;
    }
}
