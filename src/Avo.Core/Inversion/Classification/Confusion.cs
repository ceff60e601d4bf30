using Avo.Core.Numerics;

namespace Avo.Core.Inversion;

/// <summary>The cases in which a facies was given a probability within some range.</summary>
/// <param name="Cases">How many there were.</param>
/// <param name="Given">The mean probability that was given; NaN if there were none.</param>
/// <param name="True">The share in which it was that facies; NaN if there were none.</param>
public readonly record struct Reliability(int Cases, double Given, double True) : IPrintable
{
    /// <inheritdoc/>
    public override string ToString() =>
        Cases == 0 ? "no cases" : Invariant($"given {100 * Given:F1} %, true {100 * True:F1} % ({Cases} cases)");
}

/// <summary>
/// What cases of known facies were taken for. Figures over several facies weigh each by its prior, however many cases
/// it had.
/// </summary>
public sealed class Confusion : IPrintable
{
    // The odds of the cases of each true facies.
    private readonly FaciesOdds[][] _cases;
    private readonly IReadOnlyList<double> _priors;

    /// <summary>Scores cases, each a true facies with the odds that one classifier gave it.</summary>
    public Confusion(IEnumerable<(string Truth, FaciesOdds Odds)> cases)
    {
        var all = cases.ToList();
        if (all.Count == 0)
            throw new AvoException("A confusion matrix needs cases, but was given none.");

        Names = all[0].Odds.Names;
        _priors = all[0].Odds.Priors;
        bool IsAlike(FaciesOdds odds) =>
            odds.Names.SequenceEqual(Names, StringComparer.Ordinal) && odds.Priors.SequenceEqual(_priors);
        if (!all.TrueForAll(one => IsAlike(one.Odds)))
            throw new AvoException("The cases of a confusion matrix must all have the same facies and priors.");

        var byTruth = all.ToLookup(one => IndexOf(one.Truth), one => one.Odds);
        _cases = [.. Names.Select((_, truth) => byTruth[truth].ToArray())];
        string[] untried = [.. Names.Where((_, truth) => _cases[truth].Length == 0)];
        if (untried.Length > 0)
            throw new AvoException(
                $"A confusion matrix needs cases of every facies, but has none of {Listed(untried)}."
            );
    }

    /// <summary>The facies.</summary>
    public IReadOnlyList<string> Names { get; }

    /// <summary>What the classifier assumed.</summary>
    public IReadOnlyList<string> Notes { get; init; } = [];

    /// <summary>The share of cases that are taken for what they are.</summary>
    public double Accuracy => Names.Zip(_priors, (name, prior) => prior * Share(name, name)).Sum();

    /// <summary>The share of the cases of one facies that were taken for another, or for itself.</summary>
    public double Share(string truth, string takenFor)
    {
        string called = Names[IndexOf(takenFor)];
        return _cases[IndexOf(truth)].Average(odds => !odds.FitsNone && odds.Best == called ? 1.0 : 0);
    }

    /// <summary>The share of the cases of a facies that fitted none.</summary>
    public double Unfitted(string truth) => _cases[IndexOf(truth)].Average(odds => odds.FitsNone ? 1.0 : 0);

    /// <summary>
    /// How often the data choose rightly between two facies that are equally likely beforehand: 0.5 is a toss of a
    /// coin, and 1 is certainty.
    /// </summary>
    public double Separation(string first, string second)
    {
        double ShareRight(int truth, int rival) =>
            _cases[truth].Average(odds => (1 + Evidence(odds, truth).CompareTo(Evidence(odds, rival))) / 2.0);
        double Evidence(FaciesOdds odds, int facies) => odds.Probabilities[facies] / _priors[facies];

        var (i, j) = (IndexOf(first), IndexOf(second));
        return (ShareRight(i, j) + ShareRight(j, i)) / 2;
    }

    /// <summary>How often a facies that was given a probability between two bounds was the true one.</summary>
    public Reliability Calibration(double lowest, double highest)
    {
        Guard.Within(lowest, 0, 1, "The lower probability");
        Guard.Within(highest, lowest, 1, "The upper probability");

        var claims = (
            from truth in Enumerable.Range(0, Names.Count)
            from odds in _cases[truth]
            from facies in Enumerable.Range(0, Names.Count)
            let given = odds.Probabilities[facies]
            where given >= lowest && given <= highest
            select (Weight: _priors[truth] / _cases[truth].Length, Given: given, IsTrue: facies == truth)
        ).ToList();

        double total = claims.Sum(claim => claim.Weight);
        double meanGiven = claims.Sum(claim => claim.Weight * claim.Given) / total;
        return new(claims.Count, meanGiven, claims.Where(claim => claim.IsTrue).Sum(claim => claim.Weight) / total);
    }

    /// <summary>The matrix, the share that is right, the pair that is hardest to tell apart, and the notes.</summary>
    public override string ToString()
    {
        string[] Row(string truth, double prior) =>
            [truth, Percent(prior), .. Names.Select(name => Percent(Share(truth, name))), Percent(Unfitted(truth))];
        string table = Columns([
            ["true \\ taken for", "(prior)", .. Names, "none"],
            .. Names.Zip(_priors, Row),
        ]);

        string verdict = $"Right in {Percent(Accuracy)} of cases; the priors alone give {Percent(_priors.Max())}.";
        var hardest = Names
            .SelectMany((first, i) => Names.Skip(i + 1).Select(second => (first, second)))
            .Select(pair => (pair.first, pair.second, Share: Separation(pair.first, pair.second)))
            .OrderBy(pair => pair.Share)
            .Take(1)
            .Select(pair =>
                $"\nHardest to tell: {pair.first} from {pair.second}, right in {Percent(pair.Share)} at even odds."
            );
        return WithNotes($"{table}\n{verdict}{string.Concat(hardest)}", Notes);
    }

    private static string Percent(double share) => Invariant($"{100 * share:F1} %");

    private int IndexOf(string name) => FaciesOdds.IndexOf(Names, name);
}
