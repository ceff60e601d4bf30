using Avo.Core.Elasticity;
using MathNet.Numerics.Statistics;

namespace Avo.Formats;

/// <summary>
/// What the rest of a file says of a sonic's unit. Metres and feet are a factor of 3.28 apart, so the wrong one can
/// still give a velocity that some rock has; but seldom one that suits the density and the other wave.
/// </summary>
internal static class UnitEvidence
{
    // The wrong unit moves Gardner's density by 30 %. Salt is 20 % lighter than the trend, and most rocks within 10 %.
    private const double FarFromGardner = 0.22;
    private const double NearGardner = 0.12;

    // In m. Below this, sediments are faster than water.
    private const double DepthOfCompaction = 300;

    // In m/s. Only rocks slower than this have a vp/vs beyond the greatest usual one.
    private const double SoftSedimentVp = 2200;
    private const double LeastVpOverVs = 1.2;
    private const double GreatestUsualVpOverVs = 4;

    private static readonly Quantity s_depth = new("depth", Dimension.Length, "depth dept md tdep tvd tvdss");

    /// <summary>The unit in a column's description, or after its name in a comment; null if there is none.</summary>
    public static Unit? Described(Table table, Column column, Dimension dimension)
    {
        static string[] Words(string text) => text.Split([.. " \t,;:=()[]{}"], StringSplitOptions.RemoveEmptyEntries);
        bool IsName(string word) => word.Equals(column.Name, StringComparison.OrdinalIgnoreCase);

        var afterName = table.Comments.Select(line => Words(line).SkipWhile(word => !IsName(word)));
        return afterName
            .Prepend(Words(column.Description))
            .Select(words => words.FirstOrDefault(word => word.Contains('/', StringComparison.Ordinal)))
            .Select(word => word is null ? null : dimension.Find(word))
            .FirstOrDefault(unit => unit is not null);
    }

    /// <summary>The one unit in which a P curve of this median suits the density; null if that is in doubt.</summary>
    public static Unit? ByDensity(Unit[] units, double median, double[]? density)
    {
        double rho = density?.Where(value => value > 0).Median() ?? double.NaN;
        var ranked = units.OrderBy(unit => Misfit(unit.ToSi(median), rho)).ToList();
        bool isClear =
            Misfit(ranked[0].ToSi(median), rho) < NearGardner && Misfit(ranked[1].ToSi(median), rho) > FarFromGardner;
        return isClear ? ranked[0] : null;
    }

    /// <summary>A note if vp would be more likely with metres and feet exchanged; else null.</summary>
    public static string? DoubtOfVp(Table table, ElasticCurve vp, double[] density)
    {
        if (vp is not { Unit: { } unit, Column: { } column } || Twin(unit) is not { } twin)
            return null;

        double speed = MedianWhereLogged(vp.Values, vp.Values);
        double other = speed * Factor(unit, twin);
        var usual = ElasticLog.Vp.Usual;
        if (!usual.Contains(other))
            return null;

        List<string> witnesses = [];
        double rho = MedianWhereLogged(density, vp.Values);
        double allowed = usual.Contains(speed) ? FarFromGardner : NearGardner;
        if (Misfit(speed, rho) > allowed && Misfit(other, rho) < NearGardner)
            witnesses.Add(Invariant($"the density ({rho:F0} kg/m³)"));

        double depth = MedianWhereLogged(Depths(table), vp.Values);
        if (!usual.Contains(speed) && (speed > usual.Most || depth > DepthOfCompaction) && double.IsFinite(depth))
            witnesses.Add(Invariant($"the depth ({depth:F0} m)"));
        if (witnesses.Count == 0 && usual.Contains(speed))
            return null;

        string against = witnesses.Count switch
        {
            0 => "Few rocks have that, which speaks",
            1 => $"But {witnesses[0]} speaks",
            _ => $"But {witnesses[0]} and {witnesses[1]} speak",
        };
        return Invariant(
            $"{column.Name} was read in {unit.Symbol}, which gives a vp near {speed:F0} m/s. "
                + $"{against} against that unit: in {twin.Symbol} it would be {other:F0} m/s. "
                + $"If so, give --vp-unit {twin.Symbol}, and --vs-unit for a shear curve "
                + $"(VpUnit and VsUnit in the well options)."
        );
    }

    /// <summary>A note if vs does not suit vp; else null.</summary>
    public static string? DoubtOfVs(ElasticCurve vp, ElasticCurve vs)
    {
        if (vs is not { Unit: { } unit, Column: { } column })
            return null;

        double ratio = MedianWhereLogged([.. vp.Values.Zip(vs.Values, (p, s) => p / s)], vs.Values);
        bool isSoft = MedianWhereLogged(vp.Values, vs.Values) < SoftSedimentVp;
        if (!(ratio < LeastVpOverVs || (ratio > GreatestUsualVpOverVs && !isSoft)))
            return null;

        string found = Invariant($"With {column.Name} in {unit.Symbol}, vp/vs is near {ratio:F2}");
        if (
            Twin(unit) is { } twin
            && ratio / Factor(unit, twin) is > LeastVpOverVs and < GreatestUsualVpOverVs and var other
        )
        {
            string swapped = ratio < 1 ? ", or --vp and --vs if the curves are exchanged" : "";
            return Invariant(
                $"{found}; in {twin.Symbol} it would be {other:F2}. If so, give --vs-unit {twin.Symbol}{swapped}."
            );
        }
        return $"{found}, which is unlike rock. Check the curves and their units; choose others with --vp and --vs.";
    }

    private static double Misfit(double vp, double rho) => Math.Abs(Math.Log(rho / RockPhysics.Gardner(vp)));

    private static Unit? Twin(Unit unit) =>
        unit.Symbol switch
        {
            "us/ft" => Dimension.Velocity["us/m"],
            "us/m" => Dimension.Velocity["us/ft"],
            "m/s" => Dimension.Velocity["ft/s"],
            "ft/s" => Dimension.Velocity["m/s"],
            _ => null,
        };

    /// <summary>How many times greater a velocity is when its numbers are read in another unit.</summary>
    private static double Factor(Unit from, Unit to) => to.ToSi(1) / from.ToSi(1);

    private static double MedianWhereLogged(double[] values, double[] log) =>
        values.Where((value, row) => double.IsFinite(value) && log[row] > 0).Median();

    /// <summary>The size of each depth in m, roughly; none if the table has no depth in a known unit.</summary>
    private static double[] Depths(Table table) =>
        s_depth.Find(table) is { Unit: { } unit, Column: { Text: null } column }
            ? [.. column.Values.Select(value => Math.Abs(unit.ToSi(value)))]
            : [];
}
