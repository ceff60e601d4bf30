using Avo.Core.Elasticity;

namespace Avo.Formats;

/// <summary>
/// Reads tables with one interface and angle in each row. Columns that give no unit are in SI, degrees and GPa.
/// </summary>
public static class InterfaceTable
{
    // Enough to keep an angle, and few enough that 30° does not come back from radians as 29.999999999999996.
    private const int DegreeDecimals = 12;

    internal static Quantity Angle { get; } =
        new("the angle", Dimension.Angle, "angle theta θ incidenceangle angleofincidence incidentangle incidence aoi");

    internal static Quantity Azimuth { get; } = new("the azimuth", Dimension.Angle, "azimuth azim azi az phi φ");

    /// <summary>The angles of incidence in radians.</summary>
    public static double[] Angles(Table table) => Angle.CompleteInSi(table);

    /// <summary>The rocks of side 1 (above) or 2 (below), from the columns vp1, vs1, rho1 or vp2, vs2, rho2.</summary>
    public static IsotropicRock[] IsotropicRocks(Table table, int side)
    {
        double[] vp = OfSide(table, "vp", side, Dimension.Velocity);
        double[] vs = OfSide(table, "vs", side, Dimension.Velocity);
        double[] rho = OfSide(table, "rho", side, Dimension.Density);
        return [.. Enumerable.Range(0, table.Rows).Select(row => new IsotropicRock(vp[row], vs[row], rho[row]))];
    }

    /// <summary>Whether the table gives its rocks as stiffnesses.</summary>
    public static bool HasStiffness(Table table) => table.Find("c1_11") is not null;

    /// <summary>The azimuths in radians.</summary>
    public static double[] Azimuths(Table table) => Azimuth.CompleteInSi(table);

    /// <summary>
    /// The stiffness and density in SI of side 1 (above) or 2 (below), from the columns c1_11 to c1_66 in GPa and rho1,
    /// or those of side 2.
    /// </summary>
    public static (Stiffness Stiffness, double Rho)[] Stiffnesses(Table table, int side)
    {
        double[] rho = OfSide(table, "rho", side, Dimension.Density);
        double[][] constants = [.. Stiffness.Indices.Select(at => Constant(table, side, at.I, at.J))];
        CheckSymmetric(table, side);

        Stiffness StiffnessIn(int row) => Stiffness.Of(Array.ConvertAll(constants, column => column[row]));
        return [.. Enumerable.Range(0, table.Rows).Select(row => (StiffnessIn(row), rho[row]))];
    }

    /// <summary>An angle in radians as the degrees that a table shows.</summary>
    internal static double RoundedDegrees(double radians) =>
        Math.Round(double.RadiansToDegrees(radians), DegreeDecimals);

    private static double[] OfSide(Table table, string property, int side, Dimension dimension)
    {
        string name = Invariant($"{property}{side}");
        return new Quantity(name, dimension, aliases: name).CompleteInSi(table);
    }

    private static string ConstantName(int side, int i, int j) => Invariant($"c{side}_{i}{j}");

    private static double[] Constant(Table table, int side, int i, int j)
    {
        var quantity = new Quantity(ConstantName(side, i, j), Dimension.Modulus, Invariant($"c{side}{i}{j}"));
        return quantity.CompleteInSi(table);
    }

    // Only the upper triangle is read, so a lower one that differs would be dropped unseen.
    private static void CheckSymmetric(Table table, int side)
    {
        foreach (var (i, j) in Stiffness.Indices)
        {
            if (i >= j || table.Find(ConstantName(side, j, i)) is not { } mirror)
                continue;

            string upper = ConstantName(side, i, j);
            if (!mirror.Values.SequenceEqual(table[upper].Values))
            {
                throw new AvoException(
                    $"{table.Source}: the stiffness is not symmetric, as {mirror.Name} differs from {upper}. "
                        + $"Make them equal, or give only the upper triangle."
                );
            }
        }
    }
}
