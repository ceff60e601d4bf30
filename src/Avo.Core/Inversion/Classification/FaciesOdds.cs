namespace Avo.Core.Inversion;

/// <summary>The probability of each facies, given some data.</summary>
public sealed class FaciesOdds : IPrintable
{
    /// <summary>The <see cref="Fit"/> below which the data fit no facies.</summary>
    public const double LeastFit = 0.001;

    internal FaciesOdds(string[] names, double[] priors, double[] logLikelihoods, double fit)
    {
        double greatest = logLikelihoods.Max();
        double[] weights = [.. priors.Zip(logLikelihoods, (prior, log) => prior * Math.Exp(log - greatest))];
        double total = weights.Sum();

        Names = names;
        Priors = priors;
        Probabilities = Array.ConvertAll(weights, weight => weight / total);
        Best = names[Array.IndexOf(weights, weights.Max())];
        Fit = fit;
    }

    /// <summary>The facies, in the order of the other lists.</summary>
    public IReadOnlyList<string> Names { get; }

    /// <summary>The probability of each before the data were seen.</summary>
    public IReadOnlyList<double> Priors { get; }

    /// <summary>The probability of each, if the rock is one of them. They sum to 1.</summary>
    public IReadOnlyList<double> Probabilities { get; }

    /// <summary>The most probable facies.</summary>
    public string Best { get; }

    /// <summary>The chance that the nearest facies gives data as far from it as these, or further.</summary>
    public double Fit { get; }

    /// <summary>Whether the data are too far from every facies for the probabilities to be trusted.</summary>
    public bool FitsNone => Fit < LeastFit;

    /// <summary>A warning, if the data fit no facies.</summary>
    public IReadOnlyList<string> Notes =>
        FitsNone
            ?
            [
                "These data fit none of the facies, so the probabilities only say which is least wrong. "
                    + "Check their scale, polarity and noise, or add a facies.",
            ]
            : [];

    /// <summary>The probability of the facies of a name.</summary>
    public double this[string name] => Probabilities[IndexOf(Names, name)];

    /// <summary>Each facies with its probability, and the notes.</summary>
    public override string ToString() =>
        WithNotes(string.Join(", ", Names.Zip(Probabilities, (name, p) => Invariant($"{name} {100 * p:F1} %"))), Notes);

    internal static int IndexOf(IReadOnlyList<string> names, string name)
    {
        for (int i = 0; i < names.Count; i++)
        {
            if (names[i] == name)
                return i;
        }
        throw new AvoException($"{Quoted(name)} is not among the facies: {Listed(names)}.");
    }
}
