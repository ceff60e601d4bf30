using Avo.Core.Elasticity;
using Avo.Core.Numerics;
using MathNet.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace Avo.Core.Inversion;

/// <summary>
/// Bayes' rule for facies. What each facies gives without noise is fitted once by a mixture of Gaussians, to which the
/// noise of each datum is then added. It can be used from several threads.
/// </summary>
public abstract class FaciesClassifier : IPrintable
{
    // With fewer rocks than this, the sd of a facies is itself uncertain by more than an eighth.
    private const int FewRocks = 30;

    private readonly string _description;
    private readonly string[] _names;
    private readonly double[] _priors;
    private readonly GaussianMixture[] _densities;

    private protected FaciesClassifier(string description, Responses responses)
    {
        var (priors, priorNotes) = Elasticity.Facies.PriorsOf(responses.Facies);
        _description = description;
        _names = [.. responses.Facies.Select(one => one.Name)];
        _priors = priors;
        Facies = responses.Facies;
        Cap = responses.Cap;
        Axes = responses.Axes;
        _densities = [.. Facies.Zip(responses.Clouds, (one, cloud) => Fit(one, cloud))];

        Facies[] all = Cap is null ? [.. Facies] : [Cap, .. Facies];
        var few = all.Where(one => one.Count < FewRocks)
            .Select(one => $"{one.Name} has only {Counted(one.Count, "rock")}, so the odds may be too sure.");
        Notes = [.. priorNotes.Concat(few).Concat(all.SelectMany(one => one.Notes)).Distinct(StringComparer.Ordinal)];
    }

    /// <summary>The facies that it chooses between.</summary>
    public IReadOnlyList<Facies> Facies { get; }

    /// <summary>The probability of each before any data are seen.</summary>
    public IReadOnlyList<double> Priors => _priors;

    /// <summary>What was assumed.</summary>
    public IReadOnlyList<string> Notes { get; }

    /// <summary>The facies above the interface, if the data are those of an interface.</summary>
    private protected Facies? Cap { get; }

    /// <summary>The coordinates in which the densities are fitted.</summary>
    private protected ResponseAxes Axes { get; }

    /// <summary>The odds given an estimate of what this classifies, with its covariance as the noise.</summary>
    public abstract FaciesOdds Odds(Estimate estimate);

    /// <summary>What so many noisy cases of each facies are taken for.</summary>
    public Confusion Confusion(int trials, RandomSource random)
    {
        Guard.Positive(trials, "The number of trials");
        var cases =
            from index in Enumerable.Range(0, Facies.Count)
            let stream = random.Split(index)
            from trial in Enumerable.Range(0, trials)
            select (_names[index], Trial(Facies[index], stream.Split(trial)));
        return new(cases) { Notes = Notes };
    }

    /// <summary>The data, the facies with their priors, and the notes.</summary>
    public override string ToString()
    {
        string under = Cap is null ? "" : $", under {Cap.Name}";
        var facies = _names.Zip(_priors, (name, prior) => Invariant($"{name} {100 * prior:F1} %"));
        return WithNotes($"Facies from {_description}{under}\nPriors: {string.Join(", ", facies)}", Notes);
    }

    /// <summary>The chance of a χ² as large as this, or larger.</summary>
    private protected static double Tail(double chiSquare, int freedom) =>
        SpecialFunctions.GammaUpperRegularized(freedom / 2.0, chiSquare / 2);

    /// <summary>The odds given one draw from a facies, with noise.</summary>
    private protected abstract FaciesOdds Trial(Facies facies, RandomSource random);

    /// <summary>The odds given a point on the axes and its noise.</summary>
    /// <param name="point">The coordinates of the data.</param>
    /// <param name="noise">Their covariance, row after row.</param>
    /// <param name="fitOffAxes">The chance of what the axes leave unexplained, if they leave anything.</param>
    private protected FaciesOdds OddsAt(ReadOnlySpan<double> point, ReadOnlySpan<double> noise, double? fitOffAxes)
    {
        double[] logLikelihoods = new double[_densities.Length];
        double nearest = double.PositiveInfinity;
        for (int i = 0; i < _densities.Length; i++)
        {
            (logLikelihoods[i], double chiSquare) = _densities[i].At(point, noise);
            nearest = Math.Min(nearest, chiSquare);
        }
        if (!double.IsFinite(logLikelihoods.Sum()))
            throw new AvoException("The data or their noise are too large to classify. Check their units.");

        // The worse of two tests is doubled, so that together they raise no more false alarms than one.
        double fit = Tail(nearest, point.Length);
        if (fitOffAxes is { } other)
            fit = Math.Min(1, 2 * Math.Min(fit, other));
        return new(_names, _priors, logLikelihoods, fit);
    }

    private GaussianMixture Fit(Facies facies, Matrix<double> cloud)
    {
        // Pairs of rocks are no more independent than the smaller population, unless that is one fixed rock.
        int[] counts = [facies.Count, Cap?.Count ?? 1];
        int independent = counts.Where(count => count > 1).DefaultIfEmpty(1).Min();
        return new(Axes.CoordinatesOf(cloud), Math.Min(independent, cloud.RowCount));
    }
}
