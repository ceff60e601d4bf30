namespace Avo.Formats;

/// <summary>A range of values in SI, with its ends.</summary>
internal readonly record struct SiRange(double Least, double Most)
{
    public bool Contains(double value) => value >= Least && value <= Most;
}

/// <summary>One of the three elastic logs: its names, and the size of its values.</summary>
/// <param name="Quantity">Its names and units.</param>
/// <param name="Option">The option that names its curve.</param>
/// <param name="Possible">Where its median can lie. A unit that puts it elsewhere is refused.</param>
/// <param name="Usual">Where its median usually lies. A missing unit is inferred from this.</param>
internal sealed record ElasticLog(Quantity Quantity, string Option, SiRange Possible, SiRange Usual)
{
    private const string VpNames =
        "vp dtc dtco dt dtp dt4p ac batc dtcomp dtcr dtrp dttp dtl dtln dtlf dtbc dtsonic sonic psonic "
        + "pvel velp pvelocity pwave pwavevelocity vpvelocity vel velocity ак дт";

    private const string VsNames =
        "vs dts dtsm dtsh dt4s acs bats dtshear dtsd dtsr dtsx dtsy dtsfast dtrs dtts ssonic shear "
        + "svel vels svelocity swave swavevelocity vsvelocity";

    private const string DensityNames =
        "rhob rhoz rho den dens density bulkdensity zden zdnc rho8 rhom denb bden hden sbd2 ρ ггкп плотность";

    public static ElasticLog Vp { get; } =
        new(new("vp", Dimension.Velocity, VpNames), "vp", Possible: new(700, 9000), Usual: new(1450, 6800));

    public static ElasticLog Vs { get; } =
        new(new("vs", Dimension.Velocity, VsNames), "vs", Possible: new(50, 5000), Usual: new(200, 4000));

    public static ElasticLog Density { get; } =
        new(new("density", Dimension.Density, DensityNames), "rho", Possible: new(800, 6000), Usual: new(900, 5500));

    /// <summary>The common units in which a curve with this median would have a usual size.</summary>
    public Unit[] UnitsFitting(double median) =>
        [.. Quantity.Dimension.Units.Where(unit => !IsRare(unit) && Usual.Contains(unit.ToSi(median)))];

    /// <summary>The columns that have one of its names and could hold it, best first.</summary>
    public IEnumerable<Match> Named(Table table) => Quantity.Candidates(table, withSuffix: true).Where(CouldBeLog);

    // A curve named VS may be a vertical section in feet, and VP_VS is a ratio.
    private static bool CouldBeLog(Match match)
    {
        if (!match.Column.HasNumbers)
            return false;
        if (match.Unit is not null)
            return true;

        bool hasOtherDimension = Dimension.IsAnyUnit(match.Column.Unit);
        bool isRatio = Table.Key(match.Column.Name).StartsWith("vpvs", StringComparison.Ordinal);
        return !hasOtherDimension && !isRatio;
    }

    // These are read when a file or the user states them, but never inferred.
    private static bool IsRare(Unit unit) => unit.Symbol is "kft/s" or "lb/ft3" or "s/km" or "s/m";
}
