using MathNet.Numerics.Distributions;

namespace Avo.Core.Inversion;

/// <summary>A noise level for each kind of datum, such as PP and PS, from the residuals of a fit.</summary>
/// <param name="Misfit">The misfit with each weight divided by the level of its kind.</param>
/// <param name="Description">The sd of each kind in the data's unit, for a note.</param>
internal sealed record NoiseByKind(Misfit Misfit, string Description)
{
    // With fewer degrees of freedom, the level of a kind is too uncertain to weight by.
    private const double LeastFreedom = 5;

    // The levels and the fit each depend on the other, so they are found in turn so many times.
    private const int Passes = 3;

    // The loudest kind is tested against the quietest, which makes this a two-sided F test at 0.2 %.
    private const double Confidence = 0.999;

    // Residuals below this are rounding error, not noise.
    private const double LeastLevel = 1e-10;

    // No level is taken as less than this share of the loudest, so that no kind gets unbounded weight.
    private const double LeastShareOfLoudest = 1e-4;

    /// <summary>The levels of the kinds; null unless an F test tells them apart.</summary>
    public static NoiseByKind? Estimate(Solution solution, IReadOnlyList<string> kinds)
    {
        var misfit = solution.Misfit;
        var groups = Enumerable.Range(0, kinds.Count).GroupBy(i => kinds[i], StringComparer.Ordinal).ToArray();
        double freedomPerDatum = 1 - (double)misfit.Free.Length / kinds.Count;
        double[] freedoms = Array.ConvertAll(groups, group => group.Count() * freedomPerDatum);
        if (groups.Length < 2 || freedoms.Any(freedom => freedom < LeastFreedom))
            return null;

        double[] levels = [];
        for (int pass = 0; pass < Passes; pass++)
        {
            double[] residuals = misfit.DataResiduals(solution.Minimum.X);
            var meanSquares = groups.Select(group => group.Average(i => residuals[i] * residuals[i]));
            levels = [.. meanSquares.Select(meanSquare => Math.Sqrt(meanSquare / freedomPerDatum))];
            if (pass == 0 && AreAlike(levels, freedoms))
                return null;
            solution = Solvers.From(Reweighted(misfit, groups, levels), solution.Minimum.X);
        }

        string Describe(IGrouping<string, int> group, double level) =>
            Invariant($"{level / group.Max(i => misfit.Weights[i]):G3} for {group.Key}");
        return new(solution.Misfit, string.Join(", ", groups.Zip(levels, Describe)));
    }

    private static bool AreAlike(double[] levels, double[] freedoms)
    {
        int loudest = Array.IndexOf(levels, levels.Max());
        int quietest = Array.IndexOf(levels, levels.Min());
        if (levels[quietest] < LeastLevel)
            return true;

        double varianceRatio = Math.Pow(levels[loudest] / levels[quietest], 2);
        return FisherSnedecor.CDF(freedoms[loudest], freedoms[quietest], varianceRatio) < Confidence;
    }

    private static Misfit Reweighted(Misfit misfit, IGrouping<string, int>[] groups, double[] levels)
    {
        double least = LeastShareOfLoudest * levels.Max();
        double[] weights = [.. misfit.Weights];
        foreach (var (group, level) in groups.Zip(levels))
        {
            foreach (int i in group)
                weights[i] = misfit.Weights[i] / Math.Max(level, least);
        }
        return misfit.Reweighted(weights);
    }
}
