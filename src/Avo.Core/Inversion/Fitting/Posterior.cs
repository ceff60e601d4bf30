using System.Numerics.Tensors;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Statistics;

namespace Avo.Core.Inversion;

/// <summary>Samples of a posterior, with the diagnostics that say whether to believe them.</summary>
public sealed class Posterior : IPrintable
{
    // Beyond these limits the chains disagree, or are too short to give the ends of an interval.
    private const double MostRHat = 1.05;
    private const double LeastEffectiveSize = 200;

    internal Posterior(Estimate best, Matrix<double>[] chains, double acceptance)
    {
        Best = best;
        Acceptance = acceptance;
        Draws = new(best.Parameters, chains.Aggregate((all, chain) => all.Stack(chain)));

        // Each chain is split in two, so that one that still drifts disagrees with itself.
        int half = chains[0].RowCount / 2;
        double[][] HalvesOf(int parameter) =>
            [.. chains.SelectMany(chain => chain.Column(parameter).Chunk(half).Take(2))];
        Diagnosis[] diagnoses = [.. Enumerable.Range(0, best.Parameters.Count).Select(HalvesOf).Select(Diagnose)];
        RHat = [.. diagnoses.Select(diagnosis => diagnosis.RHat)];
        EffectiveSize = [.. diagnoses.Select(diagnosis => diagnosis.EffectiveSize)];
    }

    /// <summary>The most probable parameters, and the other minima.</summary>
    public Estimate Best { get; }

    /// <summary>The draws of all chains.</summary>
    public Ensemble Draws { get; }

    /// <summary>
    /// The split R-hat of each parameter: the sd of all half-chains together over that in one. Near 1 if they agree.
    /// </summary>
    public IReadOnlyList<double> RHat { get; }

    /// <summary>For each parameter, how many independent draws these are worth.</summary>
    public IReadOnlyList<double> EffectiveSize { get; }

    /// <summary>The share of steps that were accepted.</summary>
    public double Acceptance { get; }

    /// <summary>Whether every R-hat is below 1.05 and every effective size above 200.</summary>
    public bool Converged =>
        RHat.All(value => value < MostRHat) && EffectiveSize.All(size => size > LeastEffectiveSize);

    /// <inheritdoc/>
    public override string ToString()
    {
        const string Warning =
            "The chains have not converged, so do not trust these intervals. "
            + "Take more draws, or narrow the problem with bounds or priors.";
        string text = Invariant(
            $"{Draws}\nlargest R-hat {RHat.Max():F3}, least effective size {EffectiveSize.Min():F0}, "
                + $"{100 * Acceptance:F0} % of steps accepted"
        );
        return WithNotes(text, Converged ? [] : [Warning]);
    }

    /// <summary>
    /// For half-chains of n draws, R-hat = √(V/W). W is the mean variance within them, and V is W (n − 1)/n plus the
    /// variance of their means. The effective size is the number of draws over their autocorrelation time.
    /// </summary>
    private static Diagnosis Diagnose(double[][] halves)
    {
        int n = halves[0].Length;
        int draws = n * halves.Length;
        bool isConstant = halves.All(half => half.All(value => value == halves[0][0]));
        if (isConstant)
            return new(RHat: 1, draws);

        double within = halves.Average(half => half.Variance());
        double total = within * (n - 1) / n + halves.Select(half => half.Mean()).Variance();
        return new(Math.Sqrt(total / within), draws / Math.Max(AutocorrelationTime(halves, total), 1));
    }

    /// <summary>−1 + 2 Σ ρ(lag) from lag 0, by Geyer's rule: summed in pairs while those are positive.</summary>
    private static double AutocorrelationTime(double[][] halves, double variance)
    {
        int n = halves[0].Length;
        double MeanSquareChange(double[] half, int lag) =>
            Math.Pow(TensorPrimitives.Distance<double>(half.AsSpan(lag), half.AsSpan(0, n - lag)), 2) / (n - lag);
        double Correlation(int lag) => 1 - halves.Average(half => MeanSquareChange(half, lag)) / (2 * variance);

        double time = -1;
        for (int lag = 0; lag + 1 < n / 2; lag += 2)
        {
            double pair = Correlation(lag) + Correlation(lag + 1);
            if (!(pair > 0))
                break;
            time += 2 * pair;
        }
        return time;
    }

    private readonly record struct Diagnosis(double RHat, double EffectiveSize);
}
