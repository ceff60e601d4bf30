using Avo.Core.Elasticity;

namespace Avo.Formats;

/// <summary>Reads tables with one interface and angle in each row. Columns that give no unit are in SI and degrees.</summary>
public static class InterfaceTable
{
    internal static Quantity Angle { get; } = new("the angle", Dimension.Angle, "angle theta θ incidenceangle angleofincidence incidentangle incidence aoi");

    /// <summary>The angles of incidence in radians.</summary>
    public static double[] Angles(Table table) => InSi(table, Angle);

    /// <summary>The rocks of side 1 (above) or 2 (below), from the columns vp1, vs1, rho1 or vp2, vs2, rho2.</summary>
    public static IsotropicRock[] IsotropicRocks(Table table, int side) =>
        [.. OfSide(table, "vp", side, Dimension.Velocity).Zip(OfSide(table, "vs", side, Dimension.Velocity), OfSide(table, "rho", side, Dimension.Density))
            .Select(row => new IsotropicRock(row.First, row.Second, row.Third))];

    private static double[] OfSide(Table table, string name, int side, Dimension dimension) =>
        InSi(table, new(Invariant($"{name}{side}"), dimension, Invariant($"{name}{side}")));

    private static double[] InSi(Table table, Quantity quantity)
    {
        var match = quantity.Require(table);
        return Array.ConvertAll(table.Complete(match.Column), quantity.UnitOf(table, match).ToSi);
    }
}
