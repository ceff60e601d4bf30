using System.Numerics.Tensors;
using Avo.Core.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace Avo.Core.Inversion;

/// <summary>Turns minima into an estimate: covariance, resolution, and the warnings that go with them.</summary>
internal static class Appraisal
{
    /// <summary>A minimum is a rival if its χ² is within this of the best: odds of about 1 to 100.</summary>
    public const double RivalChiSquare = 9;

    /// <summary>A variance up to this is rounding error: the model fits the data exactly.</summary>
    public const double LeastVariance = 1e-24;

    private const int MostRivalsNoted = 3;
    private const int MostDirectionsNoted = 3;

    // Minima that are closer than this in the parameters are one minimum, reached twice.
    private const double LeastDistance = 1e-3;

    // A ridge is sought at this fraction of the way from the worse minimum to the better one.
    private const double RidgeProbe = 0.1;

    // A ridge must rise above the worse minimum by more than rounding: this share of its cost, plus this amount.
    private const double LeastRelativeRise = 1e-6;
    private const double LeastRise = 1e-20;

    // With an sd above this share of a parameter's range, ±2 sd span all the values that it can have.
    private const double UnresolvedShareOfRange = 0.25;

    // χ² has mean ν and sd √(2ν). A fit is called poor only beyond so many sds, plus a margin for the long tail that
    // χ² has when ν is small.
    private const double PoorFitSds = 6;
    private const double PoorFitMargin = 6;

    /// <summary>The estimate at the best minimum, with the other distinct minima as its alternatives.</summary>
    public static Estimate Of(FitMinima minima)
    {
        var distinct = Distinct(minima.Solutions);
        var best = EstimateAt(distinct[0], minima.Variance);
        Estimate[] others = [.. distinct.Skip(1).Select(solution => EstimateAt(solution, minima.Variance))];

        var rivals = others.Where(other => other.ChiSquare - best.ChiSquare < RivalChiSquare).Take(MostRivalsNoted);
        List<string> notes = [.. minima.Notes, .. best.Notes, .. rivals.Select(RivalNote)];
        return best with { Alternatives = others, Notes = notes };
    }

    /// <summary>The best solution, and each converged one that a ridge of misfit parts from all better ones.</summary>
    private static List<Solution> Distinct(List<Solution> bestFirst)
    {
        List<Solution> distinct = [bestFirst[0]];
        foreach (var solution in bestFirst.Skip(1))
        {
            var minimum = solution.Minimum;
            bool converged = minimum.Stop != StopReason.IterationLimit && double.IsFinite(minimum.Cost);
            if (converged && distinct.TrueForAll(better => AreParted(better, solution)))
                distinct.Add(solution);
        }
        return distinct;
    }

    private static bool AreParted(Solution better, Solution worse)
    {
        double distance = TensorPrimitives.Distance<double>(better.Minimum.X, worse.Minimum.X);
        if (!(distance > LeastDistance))
            return false;

        double[] probe = new double[worse.Minimum.X.Length];
        TensorPrimitives.Lerp<double>(worse.Minimum.X, better.Minimum.X, RidgeProbe, probe);
        return worse.Misfit.Cost(probe) > worse.Minimum.Cost * (1 + LeastRelativeRise) + LeastRise;
    }

    /// <summary>
    /// With the weighted Jacobian U S Vᵀ, filter factors f and the variance σ² of a weighted residual, the covariance
    /// is σ² H for H = V diag(f/s²) Vᵀ. The resolution is V diag(f) Vᵀ − H P, where P is the precision of the priors.
    /// </summary>
    private static Estimate EstimateAt(Solution solution, double variance)
    {
        var misfit = solution.Misfit;
        var minimum = solution.Minimum;
        var linear = new Linearization(misfit, minimum.X);
        double[] filter = solution.Filter ?? linear.Keeping(linear.Rank);
        double[] s = linear.SingularValues;
        var inverse = linear.Compose(i => filter[i] > 0 ? filter[i] / (s[i] * s[i]) : 0);
        var priorShare = inverse.MapIndexed((_, j, value) => value * misfit.PriorPrecision(j));
        var resolution = linear.Compose(i => filter[i]) - priorShare;

        bool IsDropped(int i) => filter[i] == 0;
        bool IsTooWide(int i) => Math.Sqrt(variance) / s[i] > UnresolvedShareOfRange * RangeAlong(i, linear, misfit);
        var unresolved = Enumerable.Range(0, s.Length).Where(i => IsDropped(i) || IsTooWide(i));

        var parameters = misfit.Forward.Parameters;
        var freeToAll = Matrix<double>.Build.Dense(parameters.Count, s.Length, (i, j) => misfit.Free[j] == i ? 1 : 0);
        double[] predicted = misfit.Predict(minimum.X);
        var estimate = new Estimate
        {
            Parameters = parameters,
            Values = Vector<double>.Build.Dense(misfit.Expand(minimum.X)),
            Covariance = (freeToAll * inverse).TransposeAndMultiply(freeToAll) * variance,
            Resolution = (freeToAll * resolution).TransposeAndMultiply(freeToAll),
            Unresolved = [.. unresolved.Select(i => freeToAll * linear.Direction(i))],
            Predicted = predicted,
            Misfit = TensorPrimitives.Distance<double>(predicted, misfit.Data) / Math.Sqrt(predicted.Length),
            ChiSquare = minimum.Cost / Math.Max(variance, LeastVariance),
            Stop = minimum.Stop,
            Path = [.. minimum.Path.Select(x => misfit.Expand(x))],
        };
        return estimate with { Notes = [.. Warnings(solution, estimate)] };
    }

    /// <summary>The length of a step along a singular vector that takes some parameter across its range.</summary>
    private static double RangeAlong(int vector, Linearization linear, Misfit misfit)
    {
        double StepAcross(int column)
        {
            var parameter = misfit.Forward.Parameters[misfit.Free[column]];
            return (parameter.Highest - parameter.Lowest) / Math.Abs(linear.Vectors[vector, column]);
        }
        return Enumerable.Range(0, misfit.Free.Length).Min(StepAcross);
    }

    private static string RivalNote(Estimate rival)
    {
        var values = rival.Parameters.Select((p, i) => Invariant($"{p.Symbol} = {rival.Values[i]:G5}"));
        return Invariant(
            $"Another minimum fits as well (rms misfit {rival.Misfit:G3}), "
                + $"and the sd does not allow for it: {Listed(values)}."
        );
    }

    private static IEnumerable<string> Warnings(Solution solution, Estimate estimate)
    {
        var misfit = solution.Misfit;
        double[] x = solution.Minimum.X;
        if (solution.Choice is { } choice)
            yield return choice;

        if (estimate.Stop == StopReason.IterationLimit)
            yield return $"The solver did not converge in {Counted(misfit.Options.MaxIterations, "iteration")}, "
                + "so these values are not a minimum. "
                + "Allow more iterations, give a start, or fix a parameter that the data hardly resolve.";

        if (estimate.Unresolved.Count > 0)
        {
            var combinations = estimate.Unresolved.Select(way => $"the combination {estimate.Describe(way)}");
            yield return $"The data do not resolve {Listed(combinations, MostDirectionsNoted)}. "
                + "Add another wave or wider angles, fix a parameter, or give a prior.";
        }

        bool keptToBounds = estimate.Stop != StopReason.Solved;
        for (int j = 0; j < x.Length; j++)
        {
            string symbol = estimate.Parameters[misfit.Free[j]].Symbol;
            if (keptToBounds && (x[j] <= misfit.Lower[j] || x[j] >= misfit.Upper[j]))
                yield return Invariant($"{symbol} is at its bound of {x[j]}, where its sd is only a guide.");
        }

        int freedom = misfit.Count - x.Length;
        double largestLikely = freedom + PoorFitSds * Math.Sqrt(2 * freedom) + PoorFitMargin;
        if (freedom > 0 && estimate.ChiSquare > largestLikely && misfit.Options.Loss == Loss.Squared)
            yield return Invariant(
                $"The residuals are {Math.Sqrt(estimate.ChiSquare / freedom):G2} times the stated noise: "
                    + $"the model does not fit the data, and the sd is too small."
            );
    }
}
