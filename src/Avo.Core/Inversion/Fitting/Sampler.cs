using Avo.Core.Numerics;

namespace Avo.Core.Inversion;

/// <summary>How long a posterior is sampled.</summary>
public sealed record SamplingOptions
{
    /// <summary>The number of independent chains.</summary>
    public int Chains { get; init; } = 4;

    /// <summary>The draws kept from each chain, five steps apart. As many steps again go before, as warm-up.</summary>
    public int Draws { get; init; } = 2500;
}

/// <summary>
/// Metropolis sampling whose steps are differences between earlier states (differential evolution). They take the shape
/// of the posterior by themselves, and a whole difference jumps from one minimum to another. The prior is flat within
/// the bounds, times any Gaussian priors.
/// </summary>
public static class Sampler
{
    // Chains begin at the minima, so these are sought from at least so many starts.
    private const int FewestStarts = 16;

    // A minimum whose χ² is further than this above the best is under a millionth as likely, and seeds no chain.
    private const double NegligibleChiSquare = 30;

    // The diagnostics compare chains and their halves, which sets the lower limits. The upper ones catch mistakes.
    private const int FewestChains = 2;
    private const int MostChains = 1000;
    private const int FewestDraws = 50;
    private const int MostDraws = 10_000_000;

    /// <summary>
    /// Finds the minima from several starts, and then samples. The result does not depend on the number of threads.
    /// </summary>
    public static Posterior Run(
        ForwardModel forward,
        Observations data,
        FitOptions options,
        SamplingOptions sampling,
        RandomSource random,
        Work? work = null
    )
    {
        Guard.Within(sampling.Chains, FewestChains, MostChains, "The number of chains");
        Guard.Within(sampling.Draws, FewestDraws, MostDraws, "The number of draws");

        int starts = Math.Max(options.Starts, FewestStarts);
        var fit = Fit.Solve(forward, data, options with { Solver = Solver.LevenbergMarquardt, Starts = starts });
        var best = Appraisal.Of(fit);
        if (!(fit.Variance > Appraisal.LeastVariance))
            throw new AvoException(
                "The model fits the picks exactly, so they show no noise and the posterior has no width. "
                    + "Give each pick an sd."
            );

        // The density is exp(−cost/2σ²). Integrating out an unknown σ gives cost^(−n/2), with the tails of Student's t.
        var misfit = fit.Best.Misfit;
        bool integratesNoise = !data.NoiseIsKnown && options.Priors.Count == 0 && options.Loss == Loss.Squared;
        double LogDensity(double cost) =>
            integratesNoise ? -0.5 * misfit.Count * Math.Log(cost) : -0.5 * cost / fit.Variance;

        var likely = best.Alternatives.Where(other => other.ChiSquare < best.ChiSquare + NegligibleChiSquare);
        Estimate[] minima = [best, .. likely];
        ChainDraws RunChain(int index) =>
            new MarkovChain(misfit, LogDensity, random.Split(index)).Run(minima, index % minima.Length, sampling.Draws);
        var chains = (work ?? Work.AllCores).Map("chains", sampling.Chains, RunChain);
        return new(best, [.. chains.Select(chain => chain.Draws)], chains.Average(chain => chain.Acceptance));
    }
}
