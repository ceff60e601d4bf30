using System.Numerics.Tensors;
using Avo.Core.Numerics;

namespace Avo.Core.Inversion;

/// <summary>A minimum of a misfit. A direct solver also gives its filter factors, and what it chose from the data.</summary>
internal sealed record Solution(Misfit Misfit, Minimum Minimum, double[]? Filter = null, string? Choice = null);

/// <summary>Takes a misfit with settled weights to its minima.</summary>
internal static class Solvers
{
    private static readonly int[] s_primes = [2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37, 41, 43, 47, 53];

    /// <summary>The minimum from each start, best first.</summary>
    public static List<Solution> FromAllStarts(Misfit misfit, double[]? alsoFrom = null)
    {
        if (misfit.Options.Solver != Solver.LevenbergMarquardt)
            return [Direct(misfit)];
        var starts = Enumerable
            .Range(1, misfit.Options.Starts - 1)
            .Select(index => Feasible(misfit, SpreadStart(misfit, index)))
            .Prepend(FirstStart(misfit));
        return
        [
            .. (alsoFrom is null ? starts : starts.Append(alsoFrom))
                .Select(start => From(misfit, start))
                .OrderBy(solution => solution.Minimum.Cost),
        ];
    }

    public static Solution From(Misfit misfit, double[] start) =>
        misfit.Options.Solver == Solver.LevenbergMarquardt
            ? new(misfit, Marquardt.Minimize(misfit, start, misfit.Lower, misfit.Upper, misfit.Options.MaxIterations))
            : Direct(misfit);

    private static Solution Direct(Misfit misfit)
    {
        var options = misfit.Options;
        if (!misfit.Forward.IsLinear)
            throw new AvoException(
                $"The {options.Solver} solver needs a forward model that is linear in its parameters. Use LevenbergMarquardt, or a linear forward model."
            );
        if (options.Bounds.Any(bound => bound.Lowest < bound.Highest))
            throw new AvoException($"The {options.Solver} solver cannot keep to bounds. Use LevenbergMarquardt.");

        double[] origin = new double[misfit.Free.Length];
        var linear = new Linearization(misfit, origin);
        var (filter, choice) = (linear.Keeping(linear.Rank), (string?)null);
        if (options.Solver == Solver.TruncatedSvd)
        {
            int rank = (int)
                Guard.Within(
                    options.Rank
                        ?? Enumerable
                            .Range(1, Math.Max(linear.Rank, 1))
                            .MinBy(r => linear.CrossValidation(linear.Keeping(r))),
                    1,
                    origin.Length,
                    "The rank"
                );
            (filter, choice) = (
                linear.Keeping(rank),
                Invariant($"Kept {Math.Min(rank, linear.Rank)} of {Counted(origin.Length, "singular value")}.")
            );
        }
        else if (options.Solver == Solver.Ridge)
        {
            var candidates = Enumerable.Range(0, 161).Select(i => linear.SingularValues[0] * Math.Pow(10, -i / 20.0));
            double weight = Guard.NotNegative(
                options.RidgeWeight ?? candidates.MinBy(w => linear.CrossValidation(linear.Damping(w))),
                "The ridge weight"
            );
            (filter, choice) = (
                linear.Damping(weight),
                Invariant(
                    $"The ridge weight is {weight:G3}. It pulls the values towards zero, and the sd includes that pull."
                )
            );
        }
        double[] x = linear.Step(filter);
        return new(
            misfit,
            new(x, Marquardt.Cost(misfit, x, new double[misfit.Count]), StopReason.Solved, [origin, x]),
            filter,
            choice
        );
    }

    private static double[] FirstStart(Misfit misfit)
    {
        if (misfit.Options.Start is { } given)
        {
            Guard.Length(given.Count, misfit.Forward.Parameters.Count, "The start");
            return Feasible(misfit, misfit.Select(given));
        }
        // One damped step solves a linear problem, and stays short along what it does not resolve.
        return FromLinearized(misfit, linear =>
            Marquardt.Minimize(linear, linear.Select(linear.Forward.Start()), linear.Lower, linear.Upper, 1).X
        );
    }

    /// <summary>A start made by solving the forward model's linearized twin; the model's own start if it has none.</summary>
    public static double[] FromLinearized(Misfit misfit, Func<Misfit, double[]> solve)
    {
        double[] start = misfit.Forward.Start();
        if (misfit.Forward.Linearized is { } simpler)
        {
            var bounds = misfit.Options.Bounds.Where(bound => simpler.Parameters.Contains(bound.Parameter));
            var priors = misfit.Options.Priors.Where(prior => simpler.Parameters.Contains(prior.Parameter));
            var linear = new Misfit(
                simpler,
                misfit.Data,
                misfit.Weights,
                new()
                {
                    Bounds = [.. bounds],
                    Priors = [.. priors],
                    Loss = misfit.Options.Loss,
                }
            );
            if (linear.Free.Length > 0)
                linear.Expand(solve(linear)).CopyTo(start, 0);
        }
        return Feasible(misfit, misfit.Select(start));
    }

    // A Halton sequence over the middle of each range: even cover with no seed to choose.
    private static double[] SpreadStart(Misfit misfit, int index)
    {
        double[] start = misfit.Select(misfit.Forward.Start());
        for (int j = 0; j < start.Length; j++)
        {
            int prime = s_primes[j % s_primes.Length];
            double fraction = 0,
                digit = 1;
            for (int rest = index + j / s_primes.Length; rest > 0; rest /= prime)
                fraction += rest % prime * (digit /= prime);
            double reach = Math.Max(1, Math.Abs(start[j])),
                low = Math.Max(misfit.Lower[j], start[j] - reach),
                high = Math.Min(misfit.Upper[j], start[j] + reach);
            start[j] = double.Lerp(low, high, 0.15 + 0.7 * fraction);
        }
        return start;
    }

    // Draws a start back towards the model's own until the forward model has a meaning there.
    private static double[] Feasible(Misfit misfit, double[] start)
    {
        double[] safe = misfit.Select(misfit.Forward.Start()),
            residuals = new double[misfit.Count];
        TensorPrimitives.Clamp<double>(start, misfit.Lower, misfit.Upper, start);
        for (int tries = 0; tries < 40 && double.IsInfinity(Marquardt.Cost(misfit, start, residuals)); tries++)
            TensorPrimitives.Lerp<double>(start, safe, 0.3, start);
        return start;
    }
}
