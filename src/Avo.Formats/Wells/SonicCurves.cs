using System.Text.RegularExpressions;
using MathNet.Numerics.Statistics;

namespace Avo.Formats;

/// <summary>
/// Sorts the sonic curves of a table into P and S. A name such as DTCO or DTSM settles it. One such as DT_S_EDIT or
/// DT1 is judged by its other words, then by its description, then by its speed beside the other curves.
/// </summary>
internal sealed partial class SonicCurves
{
    // No rock has a vp/vs much below √2, and two P logs of one hole do not differ by so much.
    private const double LeastVpOverVs = 1.35;

    private const RegexOptions AnyCase = RegexOptions.IgnoreCase | RegexOptions.CultureInvariant;
    private const int RegexTimeoutMilliseconds = 5000;

    private readonly Dictionary<Column, string> _reasons = [];

    public SonicCurves(Table table)
    {
        S = [.. ElasticLog.Vs.Named(table)];
        var named = ElasticLog
            .Vp.Named(table)
            .Where(match => !S.Exists(shear => shear.Column == match.Column))
            .ToList();

        List<Match> unsure = [];
        foreach (var match in named)
        {
            var wave = NamesNoWave(match.Alias) ? WaveOf(match.Column) : Wave.P;
            if (wave == Wave.S)
                AddShear(match, "its name or description says so");
            else if (wave == Wave.Unknown)
                unsure.Add(match);
            if (wave is Wave.P or Wave.Unknown)
                P.Add(match);
        }

        AddDescribed(table.Columns.Except(named.Concat(S).Select(match => match.Column)).ToList());
        unsure.ForEach(JudgeBySpeed);
    }

    private enum Wave
    {
        Unknown,
        P,
        S,
        Other,
    }

    /// <summary>The curves of P velocity or slowness, best first.</summary>
    public List<Match> P { get; } = [];

    /// <summary>Those of S.</summary>
    public List<Match> S { get; }

    /// <summary>Why a curve was taken for its wave, if its name alone does not say.</summary>
    public string? Reason(Column? column) => column is null ? null : _reasons.GetValueOrDefault(column);

    private static bool NamesNoWave(string alias) => alias is "dt" or "ac" or "sonic" or "vel" or "velocity";

    private static Wave WaveOf(Column column)
    {
        var byName = Single(
            OtherSuffix.IsMatch(column.Name),
            PSuffix.IsMatch(column.Name),
            SSuffix.IsMatch(column.Name)
        );
        return byName != Wave.Unknown ? byName : WaveIn(column.Description);
    }

    private static Wave WaveIn(string text) =>
        Single(OtherWords.IsMatch(text), PWords.IsMatch(text), SWords.IsMatch(text));

    private static Wave Single(bool other, bool p, bool s) =>
        (other, p, s) switch
        {
            (true, false, false) => Wave.Other,
            (_, true, false) => Wave.P,
            (_, false, true) => Wave.S,
            _ => Wave.Unknown,
        };

    /// <summary>The median ratio of two velocities where both were logged; NaN if that cannot be said.</summary>
    private static double SpeedRatio(Match first, Match second)
    {
        if (first.Column.Text is not null || second.Column.Text is not null)
            return double.NaN;

        // Two curves of DT with no units are slownesses in the same one.
        bool bareSlownesses =
            first.Unit is null && second.Unit is null && first.Alias is ['d', 't', ..] && second.Alias == "dt";
        var fallback = bareSlownesses ? Dimension.Velocity["us/ft"] : null;
        if ((first.Unit ?? fallback) is not { } one || (second.Unit ?? fallback) is not { } other)
            return double.NaN;

        var both = first.Column.Values.Zip(second.Column.Values).Where(pair => pair.First > 0 && pair.Second > 0);
        return both.Select(pair => one.ToSi(pair.First) / other.ToSi(pair.Second)).Median();
    }

    private void AddShear(Match match, string reason)
    {
        S.Add(match);
        _reasons[match.Column] = $"{match.Column.Name} was taken as shear: {reason}. If it is not, give --vp and --vs.";
    }

    // A curve of any name will do, if it has the unit of a sonic and its heading or description names its wave.
    private void AddDescribed(List<Column> others)
    {
        foreach (var column in others.Where(column => column.HasNumbers))
        {
            // "ms" is a time, though it is spelled like m/s.
            var match = ElasticLog.Vp.Quantity.Of(column);
            if (
                match.Unit is null
                || (match.Unit.Symbol == "m/s" && !column.Unit.Contains('/', StringComparison.Ordinal))
            )
                continue;

            var wave = WaveIn($"{column.Name.Replace('_', ' ')} {column.Description}");
            if (wave == Wave.S)
            {
                AddShear(match, "its name or description says so");
            }
            else if (wave == Wave.P)
            {
                P.Add(match);
                _reasons[column] = $"{column.Name} was taken as compressional: its name or description says so.";
            }
        }
    }

    private void JudgeBySpeed(Match match)
    {
        string name = match.Column.Name;
        if (Table.Key(name) == match.Alias)
            return;

        foreach (var faster in P.Where(other => other != match).ToList())
        {
            double ratio = SpeedRatio(faster, match);
            if (ratio >= LeastVpOverVs)
            {
                P.Remove(match);
                AddShear(match, Invariant($"it is {ratio:F1} times slower than {faster.Column.Name}"));
                return;
            }
        }

        if (Table.Key(name) is "dt1" or "dt2" && S.Count == 0)
            _reasons[match.Column] = $"{name} was taken as compressional, but dipole tools give shear that name.";
    }

    [GeneratedRegex(@"[\W_](?:p|c|co|comp\w*|pwave)(?:$|[\W_0-9])", AnyCase, RegexTimeoutMilliseconds)]
    private static partial Regex PSuffix { get; }

    // The s of "vel_m_s" and "vel_km/s" is a second.
    [GeneratedRegex(
        @"(?<![\W_](?:k?m|f|ft))[\W_](?:s|sh|shear|swave|xx|yy)(?:$|[\W_0-9])(?!k?m$)",
        AnyCase,
        RegexTimeoutMilliseconds
    )]
    private static partial Regex SSuffix { get; }

    [GeneratedRegex(@"[\W_](?:st|stoneley|mud|fluid|fl|ma|matrix)(?:$|[\W_0-9])", AnyCase, RegexTimeoutMilliseconds)]
    private static partial Regex OtherSuffix { get; }

    [GeneratedRegex(@"\b(?:compress|p[- ]?(?:wave|vel|sonic|slow))", AnyCase, RegexTimeoutMilliseconds)]
    private static partial Regex PWords { get; }

    [GeneratedRegex(@"\b(?:shear|flexural|(?<!/)s[- ]?(?:wave|vel|sonic|slow))", AnyCase, RegexTimeoutMilliseconds)]
    private static partial Regex SWords { get; }

    [GeneratedRegex(@"\b(?:stone?ley|(?:mud|fluid|matrix) (?:slow|vel|transit))", AnyCase, RegexTimeoutMilliseconds)]
    private static partial Regex OtherWords { get; }
}
