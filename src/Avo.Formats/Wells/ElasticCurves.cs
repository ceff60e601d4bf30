using MathNet.Numerics.Statistics;

namespace Avo.Formats;

/// <summary>
/// The vp, vs and density of a table in SI, row by row, with each unit checked against the size of the numbers. A log
/// that the table lacks is all NaN.
/// </summary>
internal sealed class ElasticCurves
{
    private const int OtherCurvesListed = 4;

    private readonly Table _table;
    private readonly ICollection<string> _notes;
    private readonly bool _lenient;

    // Where each log came from, for a note.
    private readonly List<string> _origins = [];

    /// <summary>Reads the logs. If lenient, one that cannot be understood is left empty with a note.</summary>
    public ElasticCurves(Table table, WellOptions options, ICollection<string> notes, bool lenient)
    {
        _table = table;
        _notes = notes;
        _lenient = lenient;

        var vp = Read(ElasticLog.Vp, options.Vp, options.VpUnit, unitOfVp: null);
        Vp = vp.Values;
        Vs = Read(ElasticLog.Vs, options.Vs, options.VsUnit, vp.Unit).Values;
        Rho = Read(ElasticLog.Density, options.Rho, options.RhoUnit, unitOfVp: null).Values;
        InFeet = vp.Unit?.Symbol is "ft/s" or "kft/s";
        if (_origins.Count > 0)
            notes.Add($"Read {string.Join(", ", _origins)}.");
    }

    public double[] Vp { get; }
    public double[] Vs { get; }
    public double[] Rho { get; }

    /// <summary>Whether the file gives vp in feet per second.</summary>
    public bool InFeet { get; }

    private Curve Absent => new([.. Enumerable.Repeat(double.NaN, _table.Rows)], Unit: null);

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

    /// <summary>The units that agree with a curve's name, if that tells a slowness from a velocity.</summary>
    private static Unit[] AgreeingWithName(Unit[] units, string alias)
    {
        bool isSlowness =
            alias.StartsWith("dt", StringComparison.Ordinal) || alias is "ac" or "acs" or "batc" or "bats";
        bool isVelocity = alias.StartsWith('v') || alias.Contains("vel", StringComparison.Ordinal);
        return isSlowness || isVelocity ? Array.FindAll(units, unit => unit.IsReciprocal == isSlowness) : units;
    }

    private static string Guess(ElasticLog log, Unit[] fitting)
    {
        if (fitting.Length == 0)
            return $"That fits no usual unit of {log.Quantity.Name}";

        string quantity = fitting.All(unit => unit.IsReciprocal) ? "slowness" : log.Quantity.Name;
        return $"That looks like {quantity} in {string.Join(" or ", fitting.Select(unit => unit.Symbol))}";
    }

    private Curve Read(ElasticLog log, string? chosenCurve, string? chosenUnit, Unit? unitOfVp)
    {
        var givenUnit = chosenUnit is null ? null : log.Quantity.Dimension.Named(chosenUnit);
        try
        {
            Match[] candidates = chosenCurve is null
                ? [.. log.Quantity.Candidates(_table, withSuffix: true).Where(CouldBeLog)]
                : [log.Quantity.Of(_table[chosenCurve])];
            return FirstWithData(log, candidates, givenUnit, unitOfVp);
        }
        catch (AvoException error) when (_lenient)
        {
            _notes.Add(error.Message);
            return Absent;
        }
    }

    private Curve FirstWithData(ElasticLog log, Match[] candidates, Unit? givenUnit, Unit? unitOfVp)
    {
        foreach (var match in candidates)
        {
            double[] values = [.. match.Column.Values];
            double median = values.Where(value => value > 0).Median();
            if (double.IsNaN(median))
                continue;

            var unit = givenUnit ?? match.Unit ?? InferredUnit(log, match, median, unitOfVp);
            if (!log.Possible.Contains(unit.ToSi(median)))
            {
                string found = Invariant($"is taken to be in {unit.Symbol}, but its values are near {median:G4}");
                throw Refusal(log, match, found, log.UnitsFitting(median));
            }

            var otherNames = candidates.Where(other => other != match).Select(other => other.Column.Name);
            string others = candidates.Length > 1 ? $"; also there: {Listed(otherNames, OtherCurvesListed)}" : "";
            _origins.Add($"{log.Quantity.Name} from {match.Column.Name} ({unit.Symbol}{others})");
            return new(Array.ConvertAll(values, unit.ToSi), unit);
        }
        return Absent;
    }

    /// <summary>The one unit that fits the size and name of a curve; or an error, if there is not just one.</summary>
    private Unit InferredUnit(ElasticLog log, Match match, double median, Unit? unitOfVp)
    {
        var fittingSize = log.UnitsFitting(median);
        var fitting = AgreeingWithName(fittingSize, match.Alias);

        // One file does not give vp and vs in different units without saying so.
        if (unitOfVp is not null && fitting.Contains(unitOfVp))
            fitting = [unitOfVp];

        var column = match.Column;
        string lack = column.StatesUnit ? $"has the unknown unit {Quoted(column.Unit)}" : "has no unit";
        if (fitting.Length != 1)
        {
            string found = Invariant($"{lack}, and its values are near {median:G4}");
            throw Refusal(log, match, found, fitting.Length > 0 ? fitting : fittingSize);
        }

        _notes.Add(Invariant($"{column.Name} {lack}; values near {median:G4} can only be {fitting[0].Symbol}."));
        return fitting[0];
    }

    private AvoException Refusal(ElasticLog log, Match match, string found, Unit[] fitting)
    {
        string property = char.ToUpperInvariant(log.Option[0]) + log.Option[1..];
        return new(
            $"{_table.Source}: {Quoted(match.Column.Name)} {found}. {Guess(log, fitting)}. "
                + $"Give the unit with --{log.Option}-unit, or another curve with --{log.Option} "
                + $"({property}Unit and {property} in the well options)."
        );
    }

    /// <summary>A log in SI, and the unit that the file had it in.</summary>
    private sealed record Curve(double[] Values, Unit? Unit);
}
