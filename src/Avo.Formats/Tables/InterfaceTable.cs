using Avo.Core.Elasticity;

namespace Avo.Formats;

/// <summary>Reads tables with one interface and angle in each row. Columns that give no unit are in SI, degrees and GPa.</summary>
public static class InterfaceTable
{
    internal static Quantity Angle { get; } =
        new("the angle", Dimension.Angle, "angle theta θ incidenceangle angleofincidence incidentangle incidence aoi");

    internal static Quantity Azimuth { get; } = new("the azimuth", Dimension.Angle, "azimuth azim azi az phi φ");

    /// <summary>The angles of incidence in radians.</summary>
    public static double[] Angles(Table table) => InSi(table, Angle);

    /// <summary>The rocks of side 1 (above) or 2 (below), from the columns vp1, vs1, rho1 or vp2, vs2, rho2.</summary>
    public static IsotropicRock[] IsotropicRocks(Table table, int side) =>
        [
            .. OfSide(table, "vp", side, Dimension.Velocity)
                .Zip(OfSide(table, "vs", side, Dimension.Velocity), OfSide(table, "rho", side, Dimension.Density))
                .Select(row => new IsotropicRock(row.First, row.Second, row.Third)),
        ];

    /// <summary>Whether the table gives its rocks as stiffnesses.</summary>
    public static bool HasStiffness(Table table) => table.Find("c1_11") is not null;

    /// <summary>The azimuths in radians.</summary>
    public static double[] Azimuths(Table table) => InSi(table, Azimuth);

    /// <summary>The stiffness and density of side 1 or 2, from the columns c1_11 to c1_66 in GPa and rho1, or those of side 2.</summary>
    public static (Stiffness Stiffness, double Rho)[] Stiffnesses(Table table, int side)
    {
        double[] rho = OfSide(table, "rho", side, Dimension.Density);
        double[][] constants =
        [
            .. Stiffness.Indices.Select(at =>
                InSi(
                    table,
                    new(Invariant($"c{side}_{at.I}{at.J}"), Dimension.Modulus, Invariant($"c{side}{at.I}{at.J}"))
                )
            ),
        ];
        foreach (var (i, j) in Stiffness.Indices)
        {
            if (
                i < j
                && table.Find(Invariant($"c{side}_{j}{i}")) is { } mirror
                && !mirror.Values.SequenceEqual(table[Invariant($"c{side}_{i}{j}")].Values)
            )
                throw new AvoException(
                    $"{table.Source}: the stiffness is not symmetric, as {mirror.Name} differs from c{side}_{i}{j}. Make them equal, or give only the upper triangle."
                );
        }
        return
        [
            .. rho.Select(
                (density, row) => (Stiffness.Of(Array.ConvertAll(constants, column => column[row])), density)
            ),
        ];
    }

    private static double[] OfSide(Table table, string name, int side, Dimension dimension) =>
        InSi(table, new(Invariant($"{name}{side}"), dimension, Invariant($"{name}{side}")));

    private static double[] InSi(Table table, Quantity quantity)
    {
        var match = quantity.Require(table);
        return Array.ConvertAll(table.Complete(match.Column), quantity.UnitOf(table, match).ToSi);
    }
}
