using System.Text.RegularExpressions;
using MathNet.Numerics.Statistics;

namespace Avo.Formats;

/// <summary>
/// The vp, vs and density of a table in SI, row by row, with each unit checked against the size of the numbers. A log
/// that the table lacks is all NaN.
/// </summary>
internal sealed partial class ElasticCurves
{
    private const int OtherCurvesListed = 4;

    private readonly Table _table;
    private readonly ICollection<string> _notes;
    private readonly bool _lenient;

    // The density in kg/m³, which helps to judge the units of the others.
    private readonly double[]? _density;

    /// <summary>Reads the logs. If lenient, one that cannot be understood is left empty with a note.</summary>
    public ElasticCurves(Table table, WellOptions options, ICollection<string> notes, bool lenient)
    {
        _table = table;
        _notes = notes;
        _lenient = lenient;
        NullMarkers.WithdrawNote(table, notes);

        var rho = Read(ElasticLog.Density, DensityCandidates(table), options.Rho, options.RhoUnit);
        _density = rho.Values;

        var sonics = new SonicCurves(table);
        var vp = Read(ElasticLog.Vp, sonics.P, options.Vp, options.VpUnit);
        var shear = sonics.S.Where(match => match.Column != vp.Column);
        var vs = Read(ElasticLog.Vs, shear, options.Vs, options.VsUnit, vp.Unit);

        Vp = vp.Values;
        Vs = vs.Values;
        Rho = rho.Values;
        Sources = [vp.Column, vs.Column, rho.Column];
        InFeet = vp.Unit?.Symbol is "ft/s" or "kft/s";
        string[] origins = [.. new[] { vp.Origin, vs.Origin, rho.Origin }.OfType<string>()];
        if (origins.Length > 0)
            notes.Add($"Read {string.Join(", ", origins)}.");

        string?[] doubts =
        [
            options.Vp is null ? sonics.Reason(vp.Column) : null,
            options.Vs is null ? sonics.Reason(vs.Column) : null,
            options.VpUnit is null ? UnitEvidence.DoubtOfVp(table, vp, Rho) : null,
            options.VsUnit is null ? UnitEvidence.DoubtOfVs(vp, vs) : null,
        ];
        foreach (string doubt in doubts.OfType<string>())
            notes.Add(doubt);
    }

    public double[] Vp { get; }
    public double[] Vs { get; }
    public double[] Rho { get; }

    /// <summary>The columns that gave vp, vs and density; null for a log that the table lacks.</summary>
    public Column?[] Sources { get; }

    /// <summary>Whether the file gives vp in feet per second.</summary>
    public bool InFeet { get; }

    private ElasticCurve Absent => new([.. Enumerable.Repeat(double.NaN, _table.Rows)]);

    private static IEnumerable<Match> DensityCandidates(Table table)
    {
        var density = ElasticLog.Density.Quantity;
        var described = table.Columns.Where(column => BulkDensity.IsMatch(column.Description));
        var others = described.Select(column => density.Of(column)).Where(match => match.Unit is not null);
        return ElasticLog.Density.Named(table).Concat(others).DistinctBy(match => match.Column);
    }

    /// <summary>Whether two curves are runs of one log: DT and DT:2, or DT_RUN1 and DT_RUN2.</summary>
    private static bool AreRuns(Column first, Column second)
    {
        // Beside a plain DT, DT1 and DT2 are other measurements.
        string Stem(Column column) => Table.Key(RunNumber.Replace(column.Name, ""));
        string Shape(Column column) => Table.Key(column.Name.TrimEnd("0123456789".ToCharArray()));
        bool bothNumbered = char.IsAsciiDigit(first.Name[^1]) && char.IsAsciiDigit(second.Name[^1]);
        return Stem(first) == Stem(second) || (bothNumbered && Shape(first) == Shape(second));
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

    private ElasticCurve Read(
        ElasticLog log,
        IEnumerable<Match> found,
        string? chosenCurve,
        string? chosenUnit,
        Unit? unitOfVp = null
    )
    {
        var givenUnit = chosenUnit is null ? null : log.Quantity.Dimension.Named(chosenUnit);
        try
        {
            Match[] candidates = chosenCurve is null ? [.. found] : [log.Quantity.Of(_table[chosenCurve])];
            foreach (var (i, match) in candidates.Index())
            {
                if (InSi(log, match, givenUnit, unitOfVp) is not { } curve)
                    continue;

                var runs = candidates.Skip(i + 1).Where(other => AreRuns(match.Column, other.Column));
                foreach (var run in runs)
                    Splice(curve, log, run, givenUnit);

                var otherNames = candidates.Where(other => other != match).Select(other => other.Column.Name);
                string others = candidates.Length > 1 ? $"; also there: {Listed(otherNames, OtherCurvesListed)}" : "";
                return curve with
                {
                    Origin = $"{log.Quantity.Name} from {match.Column.Name} ({curve.Unit?.Symbol}{others})",
                };
            }
        }
        catch (AvoException error) when (_lenient)
        {
            _notes.Add(error.Message);
        }
        return Absent;
    }

    /// <summary>Fills the nulls of a curve from another run of it.</summary>
    private void Splice(ElasticCurve curve, ElasticLog log, Match run, Unit? givenUnit)
    {
        double[] values = curve.Values;
        if (run.Column.Text is not null)
            return;
        int[] gaps =
        [
            .. Enumerable.Range(0, values.Length).Where(row => double.IsNaN(values[row]) && run.Column.Values[row] > 0),
        ];
        if (gaps.Length == 0)
            return;

        try
        {
            if (InSi(log, run, givenUnit, curve.Unit) is not { } other)
                return;
            foreach (int row in gaps)
                values[row] = other.Values[row];
            _notes.Add(
                $"Runs were spliced: where {curve.Column?.Name} is null, {log.Quantity.Name} is from {run.Column.Name} "
                    + $"({Counted(gaps.Length, "row")}). To use one run alone, name it with --{log.Option}."
            );
        }
        catch (AvoException error)
        {
            _notes.Add($"The run {run.Column.Name} was not spliced in. {error.Message}");
        }
    }

    /// <summary>A curve in SI; null if it has no data.</summary>
    private ElasticCurve? InSi(ElasticLog log, Match match, Unit? givenUnit, Unit? likelyUnit)
    {
        double[] markers = NullMarkers.In(match.Column.Values);
        double[] values = [.. match.Column.Values.Select(value => markers.Contains(value) ? double.NaN : value)];
        if (markers.Length > 0)
            _notes.Add($"{NullMarkers.Spelled(markers)} was taken as null in {match.Column.Name}.");

        double median = values.Where(value => value > 0).Median();
        if (double.IsNaN(median))
            return null;

        var unit = givenUnit ?? match.Unit ?? InferredUnit(log, match, median, likelyUnit);
        if (!log.Possible.Contains(unit.ToSi(median)))
        {
            string found = Invariant($"is taken to be in {unit.Symbol}, but its values are near {median:G4}");
            throw Refusal(log, match, found, log.UnitsFitting(median));
        }
        return new(Array.ConvertAll(values, unit.ToSi), match.Column, unit);
    }

    /// <summary>The one unit that fits all that is known of a curve; or an error, if there is not just one.</summary>
    private Unit InferredUnit(ElasticLog log, Match match, double median, Unit? unitOfVp)
    {
        var column = match.Column;
        string lack = column.StatesUnit ? $"has the unknown unit {Quoted(column.Unit)}" : "has no unit";
        var described = UnitEvidence.Described(_table, column, log.Quantity.Dimension);
        if (described is not null && log.Possible.Contains(described.ToSi(median)))
        {
            _notes.Add($"{column.Name} {lack}; its description or a comment gives {described.Symbol}.");
            return described;
        }

        var fittingSize = log.UnitsFitting(median);
        var fitting = AgreeingWithName(fittingSize, match.Alias);

        // One file does not give vp and vs in different units without saying so.
        if (unitOfVp is not null && fitting.Contains(unitOfVp))
            fitting = [unitOfVp];

        if (fitting.Length > 1 && log == ElasticLog.Vp && UnitEvidence.ByDensity(fitting, median, _density) is { } unit)
        {
            _notes.Add(
                Invariant($"{column.Name} {lack}; with this density, values near {median:G4} are {unit.Symbol}.")
            );
            return unit;
        }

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

    // What ends the name of a later run: ":2", "_2", "[2]" or "_RUN2".
    [GeneratedRegex(
        @"(?:[_:.\[ -](?:RUN|R)?_?|RUN)[0-9]{1,2}\]?$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant,
        matchTimeoutMilliseconds: 5000
    )]
    private static partial Regex RunNumber { get; }

    [GeneratedRegex(
        @"^(?!.*(?:corr(?!ected)|delta|error|quality)).*\b(?:bulk|formation) density",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant,
        matchTimeoutMilliseconds: 5000
    )]
    private static partial Regex BulkDensity { get; }
}

/// <summary>A log in SI, with the column and the unit that the file had it in; those are null if it has none.</summary>
internal sealed record ElasticCurve(double[] Values, Column? Column = null, Unit? Unit = null)
{
    /// <summary>Where it came from, for a note.</summary>
    public string? Origin { get; init; }
}
