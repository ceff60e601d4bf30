using Avo.Core.Imaging;
using Avo.Core.Rays;

namespace Avo.Formats;

/// <summary>Picked horizons as a table that people can edit: horizon, x0, t0, beta0, K_NIP and optionally K_N and the far offset with its shift.</summary>
public static class HorizonTable
{
    private static readonly Quantity s_horizon = new("the horizon", Dimension.None, "horizon interface"),
        s_x = new("x0", Dimension.Length, "x0 x midpoint"),
        s_time = new("t0", Dimension.Time, "t0 time t"),
        s_angle = new("β0", Dimension.Angle, "beta0 β0 beta"),
        s_knip = new("K_NIP", Dimension.Curvature, "knip"),
        s_kn = new("K_N", Dimension.Curvature, "kn"),
        s_farOffset = new("the far offset", Dimension.Length, "faroffset"),
        s_farShift = new("the far shift", Dimension.Curvature, "farshift");

    /// <summary>The horizons of a table, in the order of their numbers. v0 is in m/s.</summary>
    public static Horizons Read(Table table, double v0, PrestackLine? line = null)
    {
        double[] Values(Quantity quantity) =>
            quantity.Require(table) is var match
                ? Array.ConvertAll(table.Complete(match.Column), quantity.UnitOf(table, match).ToSi)
                : [];
        double[] number = Values(s_horizon),
            x = Values(s_x),
            time = Values(s_time),
            angle = Values(s_angle),
            knip = Values(s_knip);
        double[] Optional(Quantity quantity, double otherwise) =>
            quantity.Find(table) is { } given
                ?
                [
                    .. given.Column.Values.Select(value =>
                        double.IsNaN(value) ? otherwise : quantity.UnitOf(table, given).ToSi(value)
                    ),
                ]
                : Array.ConvertAll(x, _ => otherwise);
        double[] kn = Optional(s_kn, double.NaN),
            far = Optional(s_farOffset, 0),
            shift = Optional(s_farShift, 0);
        for (int row = 0; row < table.Rows; row++)
        {
            string? fault =
                !double.IsInteger(number[row]) || number[row] < 1
                    ? Invariant($"the horizon is {number[row]}; it must be a whole number from 1.")
                : time[row] is <= 0 or > 100 ? Invariant($"t0 is {time[row]} s; it must be a two-way time in seconds.")
                : Math.Abs(angle[row]) >= Math.PI / 2 ? "β0 must be between −90° and 90°."
                : Math.Abs(knip[row]) * v0 * time[row] > 200
                    ? Invariant(
                        $"K_NIP is {knip[row]} per m, where about {2 / (v0 * time[row]):G2} is expected. If it is per km, name the column k_nip_per_km."
                    )
                : null;
            if (fault is not null)
                throw new AvoException($"{table.Where(row)}: {fault}");
        }
        var horizons = Enumerable
            .Range(0, table.Rows)
            .GroupBy(
                row => number[row],
                row => new CrsPick(x[row], time[row], angle[row], knip[row], kn[row])
                {
                    FarOffset = far[row],
                    FarShift = shift[row],
                }
            )
            .OrderBy(picks => picks.Key)
            .ToArray();
        bool renumbered = horizons.Index().Any(horizon => horizon.Item.Key != horizon.Index + 1);
        return new(horizons, v0)
        {
            Line = line,
            Notes =
            [
                .. table.Notes,
                .. renumbered ? ["The horizons were numbered again from 1, in the same order."] : Array.Empty<string>(),
            ],
        };
    }

    /// <summary>The table that <see cref="Read"/> reads back.</summary>
    public static Table ToTable(Horizons horizons)
    {
        var rows = horizons
            .Picks.SelectMany((picks, i) => picks.Select(pick => (Horizon: i + 1.0, Pick: pick)))
            .ToArray();
        Column Of(string name, Func<CrsPick, double> part) => new(name, Array.ConvertAll(rows, row => part(row.Pick)));
        return new(
            "picks",
            [
                new("horizon", Array.ConvertAll(rows, row => row.Horizon)),
                Of("x0_m", pick => Math.Round(pick.X0, 6)),
                Of("t0_s", pick => pick.T0),
                Of("beta0_deg", pick => double.RadiansToDegrees(pick.Beta0)),
                Of("k_nip", pick => pick.Knip),
                Of("k_n", pick => pick.Kn),
                Of("far_offset_m", pick => pick.FarOffset),
                Of("far_shift", pick => pick.FarShift),
            ]
        );
    }
}
