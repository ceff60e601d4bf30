using System.Numerics.Tensors;
using Avo.Core.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace Avo.Core.Inversion;

/// <summary>Turns minima into an estimate: covariance, resolution, and the warnings that go with them.</summary>
internal static class Appraisal
{
    /// <summary>Another minimum is a rival if its χ² is within this of the best: a likelihood ratio of about 1 to 100.</summary>
    public const double RivalChiSquare = 9;

    public static Estimate Of(List<Solution> solutions, double variance, List<string> notes)
    {
        var distinct = Distinct(solutions);
        var best = Of(distinct[0], variance);
        Estimate[] others = [.. distinct.Skip(1).Select(solution => Of(solution, variance))];
        notes.AddRange(best.Notes);
        foreach (var rival in others.Where(other => other.ChiSquare - best.ChiSquare < RivalChiSquare).Take(3))
            notes.Add(
                Invariant(
                    $"Another minimum fits as well (rms misfit {rival.Misfit:G3}), and the sd does not allow for it: {Listed(rival.Parameters.Select((p, i) => Invariant($"{p.Symbol} = {rival.Values[i]:G5}")))}."
                )
            );
        return best with { Alternatives = others, Notes = notes };
    }

    /// <summary>The best solution, and each other converged one that a ridge of misfit parts from all better ones.</summary>
    public static List<Solution> Distinct(List<Solution> solutions)
    {
        List<Solution> distinct = [solutions[0]];
        double[] residuals = new double[solutions[0].Misfit.Count],
            middle = new double[solutions[0].Minimum.X.Length];
        bool Parted(Solution better, Solution worse)
        {
            TensorPrimitives.Lerp<double>(worse.Minimum.X, better.Minimum.X, 0.1, middle);
            return TensorPrimitives.Distance<double>(better.Minimum.X, worse.Minimum.X) > 1e-3
                && Marquardt.Cost(worse.Misfit, middle, residuals) > worse.Minimum.Cost * (1 + 1e-6) + 1e-20;
        }
        foreach (
            var solution in solutions
                .Skip(1)
                .Where(s => s.Minimum.Stop != StopReason.IterationLimit && double.IsFinite(s.Minimum.Cost))
        )
        {
            if (distinct.TrueForAll(better => Parted(better, solution)))
                distinct.Add(solution);
        }
        return distinct;
    }

    private static Estimate Of(Solution solution, double variance)
    {
        var (misfit, minimum) = (solution.Misfit, solution.Minimum);
        var parameters = misfit.Forward.Parameters;
        var linear = new Linearization(misfit, minimum.X);
        double[] filter = solution.Filter ?? linear.Keeping(linear.Rank),
            predicted = misfit.Predict(minimum.X),
            s = linear.SingularValues;
        var inverse = linear.Compose(i => filter[i] > 0 ? filter[i] / (s[i] * s[i]) : 0);
        var resolution =
            linear.Compose(i => filter[i]) - inverse.MapIndexed((_, j, value) => value * misfit.PriorPrecision(j));

        // A direction is unresolved if it was dropped, or if its sd spans the whole range that its parameters can have.
        bool IsUnresolved(int i) =>
            filter[i] == 0
            || Math.Sqrt(variance) / s[i]
                > 0.25
                    * misfit
                        .Free.Select(
                            (p, j) => (parameters[p].Highest - parameters[p].Lowest) / Math.Abs(linear.Vectors[i, j])
                        )
                        .Min();

        var spread = Matrix<double>.Build.Dense(parameters.Count, s.Length, (i, j) => misfit.Free[j] == i ? 1 : 0);
        var estimate = new Estimate
        {
            Parameters = parameters,
            Values = Vector<double>.Build.Dense(misfit.Expand(minimum.X)),
            Covariance = (spread * inverse).TransposeAndMultiply(spread) * variance,
            Resolution = (spread * resolution).TransposeAndMultiply(spread),
            Unresolved =
            [
                .. Enumerable.Range(0, s.Length).Where(IsUnresolved).Select(i => spread * linear.Direction(i)),
            ],
            Predicted = predicted,
            Misfit = TensorPrimitives.Distance<double>(predicted, misfit.Data) / Math.Sqrt(predicted.Length),
            ChiSquare = minimum.Cost / Math.Max(variance, 1e-24),
            Stop = minimum.Stop,
            Path = [.. minimum.Path.Select(x => misfit.Expand(x))],
        };
        return estimate with { Notes = [.. Warnings(solution, estimate)] };
    }

    private static IEnumerable<string> Warnings(Solution solution, Estimate estimate)
    {
        var (misfit, x) = (solution.Misfit, solution.Minimum.X);
        if (solution.Choice is { } choice)
            yield return choice;
        if (estimate.Stop == StopReason.IterationLimit)
            yield return $"The solver did not converge in {Counted(misfit.Options.MaxIterations, "iteration")}, so these values are not a minimum. Allow more iterations, give a start, or fix a parameter that the data hardly resolve.";
        if (estimate.Unresolved.Count > 0)
            yield return $"The data do not resolve {Listed(estimate.Unresolved.Select(d => $"the combination {estimate.Describe(d)}"), 3)}. Add another wave or wider angles, fix a parameter, or give a prior.";
        foreach (
            int j in Enumerable
                .Range(0, x.Length)
                .Where(j => estimate.Stop != StopReason.Solved && (x[j] <= misfit.Lower[j] || x[j] >= misfit.Upper[j]))
        )
            yield return Invariant(
                $"{estimate.Parameters[misfit.Free[j]].Symbol} is at its bound of {x[j]}, where its sd is only a guide."
            );
        int freedom = misfit.Count - x.Length;
        if (
            freedom > 0
            && estimate.ChiSquare > freedom + 6 * Math.Sqrt(2 * freedom) + 6
            && misfit.Options.Loss == Loss.Squared
        )
            yield return Invariant(
                $"The residuals are {Math.Sqrt(estimate.ChiSquare / freedom):G2} times the stated noise: the model does not fit the data, and the sd is too small."
            );
    }
}
