using System.Numerics.Tensors;
using Avo.Core.Numerics;

namespace Avo.Core.Inversion;

/// <summary>A minimum of a misfit.</summary>
/// <param name="Misfit">What was minimized.</param>
/// <param name="Minimum">Where the solver ended, in the free parameters.</param>
/// <param name="Filter">A direct solver's factor on each singular value.</param>
/// <param name="Choice">A note on the rank or ridge weight that a direct solver used.</param>
internal sealed record Solution(Misfit Misfit, Minimum Minimum, double[]? Filter = null, string? Choice = null);

/// <summary>Takes a misfit with settled weights to its minima.</summary>
internal static class Solvers
{
    // The ridge weights that cross-validation tries run down from the largest singular value, evenly in the logarithm.
    private const int RidgeDecades = 8;
    private const int RidgeWeightsPerDecade = 20;

    // Further starts cover the middle of each range, as its ends often describe no rock.
    private const double StartMargin = 0.15;
    private const double StartSpan = 0.7;

    // A start with no meaning goes this share of the way back to the model's own, up to so many times.
    private const double Retreat = 0.3;
    private const int MostRetreats = 40;

    // The bases of the Halton sequence, one for each parameter.
    private static readonly int[] s_primes = [2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37, 41, 43, 47, 53];

    /// <summary>The minimum from each start, best first.</summary>
    public static List<Solution> FromAllStarts(Misfit misfit, double[]? alsoFrom = null)
    {
        if (misfit.Options.Solver != Solver.LevenbergMarquardt)
            return [Direct(misfit)];

        List<Solution> solutions = [From(misfit, FirstStart(misfit))];
        for (int index = 1; index < misfit.Options.Starts; index++)
            solutions.Add(From(misfit, Feasible(misfit, SpreadStart(misfit, index))));
        if (alsoFrom is not null)
            solutions.Add(From(misfit, alsoFrom));
        return [.. solutions.OrderBy(solution => solution.Minimum.Cost)];
    }

    /// <summary>The minimum from one start, which a direct solver ignores.</summary>
    public static Solution From(Misfit misfit, double[] start)
    {
        if (misfit.Options.Solver != Solver.LevenbergMarquardt)
            return Direct(misfit);
        return new(misfit, Marquardt.Minimize(misfit, start, misfit.Lower, misfit.Upper, misfit.Options.MaxIterations));
    }

    /// <summary>The weighted least-squares answer of a linear model, with no bounds or priors.</summary>
    public static Minimum LeastSquares(ForwardModel forward, double[] data, double[] weights) =>
        Direct(new Misfit(forward, data, weights, new() { Solver = Solver.LeastSquares })).Minimum;

    /// <summary>A start from solving the forward model's linearized twin; its own start if it has none.</summary>
    public static double[] FromLinearized(Misfit misfit, Func<Misfit, double[]> solve)
    {
        double[] start = misfit.Forward.Start();
        if (misfit.Forward.Linearized is { } twin)
        {
            var options = new FitOptions
            {
                Bounds = [.. misfit.Options.Bounds.Where(bound => twin.Parameters.Contains(bound.Parameter))],
                Priors = [.. misfit.Options.Priors.Where(prior => twin.Parameters.Contains(prior.Parameter))],
                Loss = misfit.Options.Loss,
            };
            var linear = new Misfit(twin, misfit.Data, misfit.Weights, options);
            if (linear.Free.Length > 0)
                linear.Expand(solve(linear)).CopyTo(start, 0);
        }
        return Feasible(misfit, misfit.FreeOf(start));
    }

    /// <summary>Solves a linear problem by its SVD. The direct solvers differ only in their filter factors.</summary>
    private static Solution Direct(Misfit misfit)
    {
        var options = misfit.Options;
        if (!misfit.Forward.IsLinear)
            throw new AvoException(
                $"The {options.Solver} solver needs a forward model that is linear in its parameters. "
                    + $"Use LevenbergMarquardt, or a linear forward model."
            );
        if (options.Bounds.Any(bound => bound.Lowest < bound.Highest))
            throw new AvoException($"The {options.Solver} solver cannot keep to bounds. Use LevenbergMarquardt.");

        double[] origin = new double[misfit.Free.Length];
        var linear = new Linearization(misfit, origin);
        var filter = options.Solver switch
        {
            Solver.TruncatedSvd => Truncation(linear, options.Rank),
            Solver.Ridge => Ridge(linear, options.RidgeWeight),
            _ => new Filter(linear.Keeping(linear.Rank), Choice: null),
        };

        double[] x = linear.Step(filter.Factors);
        var minimum = new Minimum(x, misfit.Cost(x), StopReason.Solved, [origin, x]);
        return new(misfit, minimum, filter.Factors, filter.Choice);
    }

    private static Filter Truncation(Linearization linear, int? givenRank)
    {
        var candidates = Enumerable.Range(1, Math.Max(linear.Rank, 1));
        int rank = givenRank ?? candidates.MinBy(candidate => linear.CrossValidation(linear.Keeping(candidate)));
        int unknowns = linear.SingularValues.Length;
        Guard.Within(rank, 1, unknowns, "The rank");

        string choice = Invariant($"Kept {Math.Min(rank, linear.Rank)} of {Counted(unknowns, "singular value")}.");
        return new(linear.Keeping(rank), choice);
    }

    private static Filter Ridge(Linearization linear, double? givenWeight)
    {
        var candidates = Enumerable
            .Range(0, RidgeDecades * RidgeWeightsPerDecade + 1)
            .Select(i => linear.SingularValues[0] * Math.Pow(10, -i / (double)RidgeWeightsPerDecade));
        double weight = givenWeight ?? candidates.MinBy(candidate => linear.CrossValidation(linear.Damping(candidate)));
        Guard.NotNegative(weight, "The ridge weight");

        string choice = Invariant(
            $"The ridge weight is {weight:G3}. It pulls the values towards zero, and the sd includes that pull."
        );
        return new(linear.Damping(weight), choice);
    }

    private static double[] FirstStart(Misfit misfit)
    {
        if (misfit.Options.Start is { } given)
        {
            Guard.Length(given.Count, misfit.Forward.Parameters.Count, "The start");
            return Feasible(misfit, misfit.FreeOf(given));
        }

        // One damped step solves a linear problem, and stays short along what it does not resolve.
        static double[] OneStep(Misfit linear) =>
            Marquardt.Minimize(linear, linear.ModelStart(), linear.Lower, linear.Upper, 1).X;
        return FromLinearized(misfit, OneStep);
    }

    /// <summary>A point of a Halton sequence about the model's own start: even cover with no seed to choose.</summary>
    private static double[] SpreadStart(Misfit misfit, int index)
    {
        double[] start = misfit.ModelStart();
        for (int j = 0; j < start.Length; j++)
        {
            double reach = Math.Max(1, Math.Abs(start[j]));
            double low = Math.Max(misfit.Lower[j], start[j] - reach);
            double high = Math.Min(misfit.Upper[j], start[j] + reach);

            // Parameters that have to share a prime take different terms of its sequence.
            double fraction = RadicalInverse(index + j / s_primes.Length, s_primes[j % s_primes.Length]);
            start[j] = double.Lerp(low, high, StartMargin + StartSpan * fraction);
        }
        return start;
    }

    /// <summary>The digits of a number in some base, mirrored about the point: binary 110 gives 0.011.</summary>
    private static double RadicalInverse(int number, int radix)
    {
        double fraction = 0;
        double placeValue = 1;
        for (int rest = number; rest > 0; rest /= radix)
        {
            placeValue /= radix;
            fraction += rest % radix * placeValue;
        }
        return fraction;
    }

    /// <summary>Draws a start back towards the model's own until the forward model has a meaning there.</summary>
    private static double[] Feasible(Misfit misfit, double[] start)
    {
        double[] safe = misfit.ModelStart();
        TensorPrimitives.Clamp<double>(start, misfit.Lower, misfit.Upper, start);
        for (int retreats = 0; retreats < MostRetreats; retreats++)
        {
            if (!double.IsInfinity(misfit.Cost(start)))
                break;
            TensorPrimitives.Lerp<double>(start, safe, Retreat, start);
        }
        return start;
    }

    /// <summary>A factor from 0 to 1 on each singular value, and a note on how they were chosen.</summary>
    private readonly record struct Filter(double[] Factors, string? Choice);
}
