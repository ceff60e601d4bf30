using System.Numerics.Tensors;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Statistics;

namespace Avo.Core.Inversion;

/// <summary>Samples of a posterior, with the diagnostics that say whether to believe them.</summary>
public sealed class Posterior : IPrintable
{
    private const double MostRHat = 1.05,
        LeastEffectiveSize = 200;

    internal Posterior(Estimate best, Matrix<double>[] chains, double acceptance)
    {
        (Best, Acceptance, Draws) = (
            best,
            acceptance,
            new(best.Parameters, chains.Aggregate((all, chain) => all.Stack(chain)))
        );
        int half = chains[0].RowCount / 2;
        var checks = Enumerable
            .Range(0, best.Parameters.Count)
            .Select(j => Diagnose([.. chains.SelectMany(chain => chain.Column(j).Chunk(half).Take(2))]))
            .ToArray();
        (RHat, EffectiveSize) = ([.. checks.Select(check => check.RHat)], [.. checks.Select(check => check.Size)]);
    }

    /// <summary>The most probable parameters, and the other minima.</summary>
    public Estimate Best { get; }

    /// <summary>The draws of all chains.</summary>
    public Ensemble Draws { get; }

    /// <summary>For each parameter, the spread of all half-chains together over that within one. Near 1 if they agree.</summary>
    public IReadOnlyList<double> RHat { get; }

    /// <summary>For each parameter, how many independent draws these are worth.</summary>
    public IReadOnlyList<double> EffectiveSize { get; }

    /// <summary>The share of steps that were accepted.</summary>
    public double Acceptance { get; }

    /// <summary>Whether every R-hat is below 1.05 and every effective size above 200.</summary>
    public bool Converged =>
        RHat.All(value => value < MostRHat) && EffectiveSize.All(size => size > LeastEffectiveSize);

    /// <inheritdoc/>
    public override string ToString() =>
        WithNotes(
            Invariant(
                $"{Draws}\nlargest R-hat {RHat.Max():F3}, least effective size {EffectiveSize.Min():F0}, {100 * Acceptance:F0} % of steps accepted"
            ),
            Converged
                ? []
                :
                [
                    "The chains have not converged, so do not trust these intervals. Take more draws, or narrow the problem with bounds or priors.",
                ]
        );

    private static (double RHat, double Size) Diagnose(double[][] halves)
    {
        int n = halves[0].Length;
        double within = halves.Average(half => half.Variance()),
            total = within * (n - 1) / n + halves.Select(half => half.Mean()).Variance();
        if (halves.All(half => half.All(value => value == halves[0][0])))
            return (1, n * halves.Length);
        double Correlation(int lag) =>
            1
            - halves.Average(half =>
                Math.Pow(TensorPrimitives.Distance<double>(half.AsSpan(lag), half.AsSpan(0, n - lag)), 2) / (n - lag)
            ) / (2 * total);

        // Geyer's rule: sum pairs of autocorrelations while they stay positive.
        double time = -1;
        for (int lag = 0; lag + 1 < n / 2 && Correlation(lag) + Correlation(lag + 1) is var pair and > 0; lag += 2)
            time += 2 * pair;
        return (Math.Sqrt(total / within), n * halves.Length / Math.Max(time, 1));
    }
}
