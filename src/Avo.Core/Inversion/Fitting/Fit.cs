using Avo.Core.Numerics;
using MathNet.Numerics.Distributions;

namespace Avo.Core.Inversion;

/// <summary>Data to be fitted.</summary>
/// <param name="Values">The measurements.</param>
/// <param name="Weights">1/sd of each; if the noise is not known, only their ratios count.</param>
/// <param name="NoiseIsKnown">Whether the weights are true reciprocal sds. If not, the residuals give the noise level.</param>
public sealed record Observations(double[] Values, double[] Weights, bool NoiseIsKnown)
{
    /// <summary>The kind of each datum, such as its wave. Kinds whose residuals clearly differ get noise levels of their own.</summary>
    public IReadOnlyList<string>? Kinds { get; init; }
}

/// <summary>Fits any forward model to data, with any solver that suits it.</summary>
public static class Fit
{
    /// <summary>The best parameters with their uncertainty, and any other minima that the starts found.</summary>
    public static Estimate Run(ForwardModel forward, Observations data, FitOptions? options = null)
    {
        var (solutions, variance, notes) = Solve(forward, data, options ?? new());
        return Appraisal.Of(solutions, variance, notes);
    }

    /// <summary>The minima, and the variance of a weighted residual.</summary>
    internal static (List<Solution> Solutions, double Variance, List<string> Notes) Solve(
        ForwardModel forward,
        Observations data,
        FitOptions options
    )
    {
        List<string> notes = [];
        var misfit = Checked(new(forward, data.Values, data.Weights, options), data.NoiseIsKnown);
        if (!data.NoiseIsKnown && options.Priors.Count > 0)
        {
            // A prior can be weighed against the data only once their noise is known, so that comes first.
            var (plain, level, said) = Solve(forward, data, options with { Priors = [], Loss = Loss.Squared });
            double sd =
                options.Loss == Loss.Squared ? Math.Sqrt(level) : RobustFit.From(plain[0], noiseIsKnown: false, []).Sd;
            var known = Solve(
                forward,
                new(
                    [.. data.Values],
                    [.. plain[0].Misfit.Weights.Select(w => w / Math.Max(sd, 1e-12))],
                    NoiseIsKnown: true
                ),
                options
            );
            return known with { Notes = [.. options.Loss == Loss.Squared ? said : [], .. known.Notes] };
        }

        var solutions = Solvers.FromAllStarts(misfit);
        if (options.Loss != Loss.Squared)
        {
            var (robust, sd) = RobustFit.From(solutions[0], data.NoiseIsKnown, notes);
            return (
                options.Starts > 1 ? Solvers.FromAllStarts(robust.Misfit, robust.Minimum.X) : [robust],
                sd * sd / RobustFit.GaussianEfficiency,
                notes
            );
        }
        if (data.NoiseIsKnown)
            return (solutions, 1, notes);

        if (data.Kinds is not null && Balanced(solutions[0], data.Kinds, notes) is { } balanced)
            solutions = Solvers.FromAllStarts(balanced, solutions[0].Minimum.X);
        double variance = solutions[0].Minimum.Cost / (misfit.Count - misfit.Free.Length);
        if (notes.Count == 0)
            notes.Add(
                Invariant(
                    $"The noise was estimated from the residuals: sd {Math.Sqrt(variance) / data.Weights.Max():G3}."
                )
            );
        return (solutions, variance, notes);
    }

    private static Misfit Checked(Misfit misfit, bool noiseIsKnown)
    {
        Guard.Length(misfit.Data.Length, misfit.Forward.Count, "The list of data");
        Guard.Length(misfit.Weights.Length, misfit.Forward.Count, "The list of weights");
        Guard.Within(misfit.Options.Starts, 1, 100_000, "The number of starts");
        Guard.Positive(misfit.Options.MaxIterations, "The number of iterations");
        foreach (var (value, weight) in misfit.Data.Zip(misfit.Weights))
            Guard.Finite(value + Guard.Positive(weight, "A weight"), "A datum");
        int unknowns = misfit.Free.Length;
        if (unknowns == 0)
            throw new AvoException("Every parameter is fixed, so there is nothing to invert for.");
        if (noiseIsKnown ? misfit.Count < unknowns : misfit.Data.Length <= unknowns)
            throw new AvoException(
                $"Too few picks: {misfit.Data.Length} for {Counted(unknowns, "unknown")}. At least {unknowns + 1} are needed, or {unknowns} if each has an sd. Add picks, or fix a parameter."
            );
        return misfit;
    }

    /// <summary>Weights for a noise level per kind of datum; null unless an F test tells the levels apart at 0.2 %.</summary>
    private static Misfit? Balanced(Solution solution, IReadOnlyList<string> kinds, List<string> notes)
    {
        var misfit = solution.Misfit;
        var groups = Enumerable.Range(0, kinds.Count).GroupBy(i => kinds[i], StringComparer.Ordinal).ToArray();
        double freedom = 1 - (double)misfit.Free.Length / kinds.Count;
        if (groups.Length < 2 || groups.Any(group => group.Count() * freedom < 5))
            return null;
        double[] levels = [],
            weights = [.. misfit.Weights];
        for (int pass = 0; pass < 3; pass++)
        {
            double[] residuals = misfit.DataResiduals(solution.Minimum.X);
            levels = [.. groups.Select(group => Math.Sqrt(group.Average(i => residuals[i] * residuals[i]) / freedom))];
            int loud = Array.IndexOf(levels, levels.Max()),
                quiet = Array.IndexOf(levels, levels.Min());
            if (
                pass == 0
                && (
                    levels[quiet] < 1e-10
                    || FisherSnedecor.CDF(
                        groups[loud].Count() * freedom,
                        groups[quiet].Count() * freedom,
                        Math.Pow(levels[loud] / levels[quiet], 2)
                    ) < 0.999
                )
            )
                return null;
            foreach (var (group, level) in groups.Zip(levels))
            {
                foreach (int i in group)
                    weights[i] = misfit.Weights[i] / Math.Max(level, 1e-4 * levels[loud]);
            }
            solution = Solvers.From(misfit.Reweighted(weights), solution.Minimum.X);
        }
        notes.Add(
            $"The noise was estimated from the residuals: sd {string.Join(", ", groups.Zip(levels, (group, level) => Invariant($"{level / group.Max(i => misfit.Weights[i]):G3} for {group.Key}")))}."
        );
        return solution.Misfit;
    }
}
