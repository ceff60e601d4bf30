using MathNet.Numerics.Statistics;

namespace Avo.Formats;

/// <summary>The vp, vs and density of a table in SI, row by row, with each unit checked against the size of the numbers.</summary>
internal sealed class ElasticCurves
{
    /// <summary>A kind of log, with the range in SI that its median can have and the narrower one that it usually has.</summary>
    private sealed record Kind(
        Quantity Quantity,
        string Option,
        double Least,
        double Most,
        double UsualLeast,
        double UsualMost
    );

    private static readonly Kind s_vp = new(
        new(
            "vp",
            Dimension.Velocity,
            "vp dtc dtco dt dtp dt4p ac batc dtcomp dtcr dtl dtln dtlf dtbc dtsonic sonic psonic pvel velp pvelocity pwave pwavevelocity vpvelocity vel velocity"
        ),
        "vp",
        700,
        9000,
        1450,
        6800
    );

    private static readonly Kind s_vs = new(
        new(
            "vs",
            Dimension.Velocity,
            "vs dts dtsm dtsh dt4s acs bats dtshear dtsd dtsr dtsx dtsy dtsfast ssonic shear svel vels svelocity swave swavevelocity vsvelocity"
        ),
        "vs",
        50,
        5000,
        200,
        4000
    );

    private static readonly Kind s_rho = new(
        new(
            "density",
            Dimension.Density,
            "rhob rhoz rho den dens density bulkdensity zden zdnc rho8 rhom denb bden hden sbd2 ρ"
        ),
        "rho",
        800,
        6000,
        900,
        5500
    );

    private readonly Table _table;
    private readonly ICollection<string> _notes;

    public ElasticCurves(Table table, WellOptions options, ICollection<string> notes, bool lenient)
    {
        (_table, _notes) = (table, notes);
        List<string> used = [];
        (double[] Values, Unit? Unit) Curve(Kind kind, string? curve, string? spelling, Unit? companion)
        {
            var given = spelling is null ? null : kind.Quantity.Dimension.Named(spelling);
            try
            {
                return Read(kind, curve, given, companion, used);
            }
            catch (AvoException error) when (lenient)
            {
                notes.Add(error.Message);
                return Absent;
            }
        }
        (Vp, var vpUnit) = Curve(s_vp, options.Vp, options.VpUnit, null);
        (Vs, _) = Curve(s_vs, options.Vs, options.VsUnit, vpUnit);
        (Rho, _) = Curve(s_rho, options.Rho, options.RhoUnit, null);
        InFeet = vpUnit?.Symbol is "ft/s" or "kft/s";
        if (used.Count > 0)
            notes.Add($"Read {string.Join(", ", used)}.");
    }

    public double[] Vp { get; }
    public double[] Vs { get; }
    public double[] Rho { get; }
    public bool InFeet { get; }

    private (double[] Values, Unit? Unit) Absent => ([.. Enumerable.Repeat(double.NaN, _table.Rows)], null);

    private (double[] Values, Unit? Unit) Read(
        Kind kind,
        string? curve,
        Unit? given,
        Unit? companion,
        List<string> used
    )
    {
        // A curve named VS may be a vertical section in feet, and VP_VS is a ratio.
        var candidates = curve is not null
            ? [kind.Quantity.Of(_table[curve])]
            : kind
                .Quantity.Candidates(_table, withSuffix: true)
                .Where(m =>
                    m.Column.HasNumbers
                    && (
                        m.Unit is not null
                        || (
                            !Dimension.IsAnyUnit(m.Column.Unit)
                            && !Table.Key(m.Column.Name).StartsWith("vpvs", StringComparison.Ordinal)
                        )
                    )
                )
                .ToArray();
        foreach (var match in candidates)
        {
            double[] values = [.. match.Column.Values];
            if (values.Where(value => value > 0).Median() is var median && double.IsNaN(median))
                continue;

            var unit = given ?? match.Unit ?? Inferred(kind, match, median, companion);
            if (unit.ToSi(median) is var size && !(size >= kind.Least && size <= kind.Most))
                throw Refusal(
                    kind,
                    match,
                    $"is taken to be in {unit.Symbol}, but its values are near {Invariant($"{median:G4}")}",
                    Fitting(kind, median)
                );
            string others =
                candidates.Length > 1
                    ? $"; also there: {Listed(candidates.Where(other => other != match).Select(other => other.Column.Name), 4)}"
                    : "";
            used.Add($"{kind.Quantity.Name} from {match.Column.Name} ({unit.Symbol}{others})");
            return (Array.ConvertAll(values, unit.ToSi), unit);
        }
        return Absent;
    }

    private static Unit[] Fitting(Kind kind, double median) =>
        [
            .. kind.Quantity.Dimension.Units.Where(unit =>
                unit.Symbol is not ("kft/s" or "lb/ft3" or "s/km" or "s/m")
                && unit.ToSi(median) is var size
                && size >= kind.UsualLeast
                && size <= kind.UsualMost
            ),
        ];

    private Unit Inferred(Kind kind, Match match, double median, Unit? companion)
    {
        var fitting = Fitting(kind, median);
        bool isSlowness =
            match.Alias.StartsWith("dt", StringComparison.Ordinal) || match.Alias is "ac" or "acs" or "batc" or "bats";
        if (isSlowness || match.Alias.StartsWith('v') || match.Alias.Contains("vel", StringComparison.Ordinal))
            fitting = [.. fitting.Where(unit => unit.IsReciprocal == isSlowness)];
        // One file does not give vp and vs in different units without saying so.
        if (companion is not null && fitting.Contains(companion))
            fitting = [companion];
        string found = match.Column.Unit.Any(char.IsLetter)
            ? $"has the unknown unit {Quoted(match.Column.Unit)}"
            : "has no unit";
        if (fitting.Length != 1)
            throw Refusal(
                kind,
                match,
                Invariant($"{found}, and its values are near {median:G4}"),
                fitting.Length > 0 ? fitting : Fitting(kind, median)
            );
        _notes.Add(Invariant($"{match.Column.Name} {found}; values near {median:G4} can only be {fitting[0].Symbol}."));
        return fitting[0];
    }

    private AvoException Refusal(Kind kind, Match match, string found, Unit[] fitting)
    {
        string looks =
            fitting.Length == 0
                ? $"That fits no usual unit of {kind.Quantity.Name}"
                : $"That looks like {(fitting.All(unit => unit.IsReciprocal) ? "slowness" : kind.Quantity.Name)} in {string.Join(" or ", fitting.Select(unit => unit.Symbol))}";
        string field = char.ToUpperInvariant(kind.Option[0]) + kind.Option[1..];
        return new(
            $"{_table.Source}: {Quoted(match.Column.Name)} {found}. {looks}. Give the unit with --{kind.Option}-unit, or another curve with --{kind.Option} ({field}Unit and {field} in the well options)."
        );
    }
}
