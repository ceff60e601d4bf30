using Avo.Core.Numerics;

namespace Avo.Core.Inversion;

/// <summary>Data to be fitted.</summary>
/// <param name="Values">The measurements.</param>
/// <param name="Weights">1/sd of each; if the noise is not known, only their ratios count.</param>
/// <param name="NoiseIsKnown">Whether the weights are truly 1/sd. If not, the residuals give the noise level.</param>
public sealed record Observations(double[] Values, double[] Weights, bool NoiseIsKnown)
{
    /// <summary>
    /// The kind of each datum, such as its wave. Kinds whose residuals clearly differ get noise levels of their own.
    /// </summary>
    public IReadOnlyList<string>? Kinds { get; init; }
}

/// <summary>What a fit found, before it is appraised.</summary>
/// <param name="Solutions">The minimum from each start, best first.</param>
/// <param name="Variance">The variance of a weighted residual: 1 for least squares with known noise.</param>
/// <param name="Notes">What was assumed about the noise.</param>
internal sealed record FitMinima(List<Solution> Solutions, double Variance, List<string> Notes)
{
    public Solution Best => Solutions[0];
}

/// <summary>Fits any forward model to data, with any solver that suits it.</summary>
/// <remarks>
/// It minimizes Σ (weight × (predicted − datum))² + Σ ((parameter − mean)/sd)², the second sum being over the priors.
/// </remarks>
public static class Fit
{
    // Far more starts than a search needs; a larger number is taken for a mistake.
    private const int MostStarts = 100_000;

    // Keeps the weights finite if the model fits the data exactly.
    private const double LeastSd = 1e-12;

    /// <summary>The best parameters with their uncertainty, and any other minima that the starts found.</summary>
    public static Estimate Run(ForwardModel forward, Observations data, FitOptions? options = null) =>
        Appraisal.Of(Solve(forward, data, options ?? new()));

    /// <summary>Finds the minima, and the level of the noise if that is not known.</summary>
    internal static FitMinima Solve(ForwardModel forward, Observations data, FitOptions options)
    {
        var misfit = new Misfit(forward, data.Values, data.Weights, options);
        Check(misfit, data.NoiseIsKnown);
        if (!data.NoiseIsKnown && options.Priors.Count > 0)
            return SolveNoiseThenPriors(forward, data, options);

        var solutions = Solvers.FromAllStarts(misfit);
        if (options.Loss != Loss.Squared)
            return MakeRobust(solutions[0], data.NoiseIsKnown);
        if (data.NoiseIsKnown)
            return new(solutions, Variance: 1, Notes: []);
        return EstimateNoise(solutions, data);
    }

    /// <summary>A prior can be weighed against the data only once their noise is known, so that comes first.</summary>
    private static FitMinima SolveNoiseThenPriors(ForwardModel forward, Observations data, FitOptions options)
    {
        var plain = Solve(forward, data, options with { Priors = [], Loss = Loss.Squared });
        bool isRobust = options.Loss != Loss.Squared;
        double sd = isRobust
            ? RobustFit.From(plain.Best, noiseIsKnown: false, notes: []).Sd
            : Math.Sqrt(plain.Variance);

        double[] weights = [.. plain.Best.Misfit.Weights.Select(weight => weight / Math.Max(sd, LeastSd))];
        var withPriors = Solve(forward, new([.. data.Values], weights, NoiseIsKnown: true), options);
        return isRobust ? withPriors : withPriors with { Notes = [.. plain.Notes, .. withPriors.Notes] };
    }

    private static FitMinima MakeRobust(Solution plain, bool noiseIsKnown)
    {
        List<string> notes = [];
        var (robust, sd) = RobustFit.From(plain, noiseIsKnown, notes);
        bool hasMoreStarts = plain.Misfit.Options.Starts > 1;
        List<Solution> solutions = hasMoreStarts ? Solvers.FromAllStarts(robust.Misfit, robust.Minimum.X) : [robust];
        return new(solutions, sd * sd / RobustFit.GaussianEfficiency, notes);
    }

    /// <summary>The variance is the least sum of squares over its degrees of freedom.</summary>
    private static FitMinima EstimateNoise(List<Solution> solutions, Observations data)
    {
        var byKind = data.Kinds is null ? null : NoiseByKind.Estimate(solutions[0], data.Kinds);
        if (byKind is not null)
            solutions = Solvers.FromAllStarts(byKind.Misfit, solutions[0].Minimum.X);

        var misfit = solutions[0].Misfit;
        double variance = solutions[0].Minimum.Cost / (misfit.Count - misfit.Free.Length);
        string sds = byKind?.Description ?? Invariant($"{Math.Sqrt(variance) / data.Weights.Max():G3}");
        return new(solutions, variance, [$"The noise was estimated from the residuals: sd {sds}."]);
    }

    private static void Check(Misfit misfit, bool noiseIsKnown)
    {
        Guard.Length(misfit.Data.Length, misfit.Forward.Count, "The list of data");
        Guard.Length(misfit.Weights.Length, misfit.Forward.Count, "The list of weights");
        Guard.Within(misfit.Options.Starts, 1, MostStarts, "The number of starts");
        Guard.Positive(misfit.Options.MaxIterations, "The number of iterations");
        foreach (var (value, weight) in misfit.Data.Zip(misfit.Weights))
        {
            Guard.Positive(weight, "A weight");
            Guard.Finite(value, "A datum");
        }

        int unknowns = misfit.Free.Length;
        if (unknowns == 0)
            throw new AvoException("Every parameter is fixed, so there is nothing to invert for.");

        // A prior counts as a datum if the noise is known. If it is not, it takes one more datum to estimate it.
        bool isEnough = noiseIsKnown ? misfit.Count >= unknowns : misfit.Data.Length > unknowns;
        if (!isEnough)
            throw new AvoException(
                $"Too few picks: {misfit.Data.Length} for {Counted(unknowns, "unknown")}. "
                    + $"At least {unknowns + 1} are needed, or {unknowns} if each has an sd. "
                    + $"Add picks, or fix a parameter."
            );
    }
}
