using System.Numerics.Tensors;

namespace Avo.Core.Numerics;

/// <summary>Why a solver stopped.</summary>
public enum StopReason
{
    /// <summary>A linear problem, solved in one step.</summary>
    Solved,

    /// <summary>Further steps change neither the parameters nor the misfit.</summary>
    Converged,

    /// <summary>The iterations ran out first: the values are not a minimum.</summary>
    IterationLimit,
}

/// <summary>Residuals whose sum of squares is to be made least.</summary>
internal interface IResiduals
{
    int Count { get; }

    void Evaluate(ReadOnlySpan<double> x, Span<double> residuals);

    /// <summary>The derivatives of the residuals, one whole column for each unknown.</summary>
    void Jacobian(ReadOnlySpan<double> x, Span<double> columns);
}

/// <summary>Where a minimisation ended, with its sum of squares and every point that it passed.</summary>
internal sealed record Minimum(double[] X, double Cost, StopReason Stop, List<double[]> Path);

/// <summary>Levenberg–Marquardt in a box. Math.NET's minimiser maps bounds through sines, and keeps no path.</summary>
internal static class Marquardt
{
    private const double StepTolerance = 1e-11,
        CostTolerance = 1e-11,
        FirstDamping = 1e-6;

    public static Minimum Minimize(
        IResiduals problem,
        ReadOnlySpan<double> start,
        double[] lower,
        double[] upper,
        int maxIterations
    )
    {
        int n = start.Length,
            m = problem.Count;
        double[] x = new double[n],
            residuals = new double[m],
            trialResiduals = new double[m],
            jacobian = new double[m * n];
        double[] normal = new double[n * n],
            damped = new double[n * n],
            descent = new double[n];
        TensorPrimitives.Clamp<double>(start, lower, upper, x);
        double cost = Cost(problem, x, residuals),
            damping = FirstDamping;
        List<double[]> path = [x];

        for (int iteration = 0; iteration < maxIterations; iteration++)
        {
            problem.Jacobian(x, jacobian);
            double scale = NormalEquations(jacobian, residuals, normal, descent);
            HoldAtBounds(x, lower, upper, normal, descent);
            for (double growth = 4; ; damping *= growth, growth *= 2)
            {
                if (!(damping < 1e12 && scale > 0))
                    return new(x, cost, StopReason.Converged, path);
                double[] trial = [.. descent];
                normal.CopyTo(damped, 0);
                for (int i = 0; i < n; i++)
                    damped[i * n + i] += damping * scale;
                if (!SmallSystem.SolveDefinite(damped, trial))
                    continue;
                // What the step promises to gain; once that is negligible there is no need to try it.
                if (
                    TensorPrimitives.Dot<double>(trial, descent) <= CostTolerance * cost
                    && damping <= FirstDamping / 100
                )
                    return new(x, cost, StopReason.Converged, path);
                TensorPrimitives.Add<double>(trial, x, trial);
                TensorPrimitives.Clamp<double>(trial, lower, upper, trial);
                if (
                    TensorPrimitives.Distance<double>(trial, x)
                    <= StepTolerance * (1e-3 + TensorPrimitives.Norm<double>(x))
                )
                    return new(x, cost, StopReason.Converged, path);
                double trialCost = Cost(problem, trial, trialResiduals);
                if (!(trialCost < cost))
                    continue;

                bool settled = cost - trialCost <= CostTolerance * trialCost;
                (x, cost, residuals, trialResiduals) = (trial, trialCost, trialResiduals, residuals);
                path.Add(x);
                if (settled)
                    return new(x, cost, StopReason.Converged, path);
                damping = Math.Max(damping / 10, 1e-15);
                break;
            }
        }
        return new(x, cost, StopReason.IterationLimit, path);
    }

    public static double Cost(IResiduals problem, ReadOnlySpan<double> x, Span<double> residuals)
    {
        problem.Evaluate(x, residuals);
        double cost = TensorPrimitives.SumOfSquares<double>(residuals);
        return double.IsNaN(cost) ? double.PositiveInfinity : cost;
    }

    /// <summary>Fills JᵀJ and −Jᵀr, and returns the largest diagonal entry.</summary>
    private static double NormalEquations(double[] jacobian, double[] residuals, double[] normal, double[] descent)
    {
        int m = residuals.Length,
            n = descent.Length;
        double largest = 0;
        for (int i = 0; i < n; i++)
        {
            ReadOnlySpan<double> column = jacobian.AsSpan(i * m, m);
            descent[i] = -TensorPrimitives.Dot(column, residuals);
            for (int j = 0; j <= i; j++)
                normal[i * n + j] = normal[j * n + i] = TensorPrimitives.Dot(column, jacobian.AsSpan(j * m, m));
            largest = Math.Max(largest, normal[i * n + i]);
        }
        return largest;
    }

    // An unknown that presses on its bound leaves the system, so that the others can still take a full step.
    private static void HoldAtBounds(double[] x, double[] lower, double[] upper, double[] normal, double[] descent)
    {
        int n = x.Length;
        for (int i = 0; i < n; i++)
        {
            if ((x[i] > lower[i] || descent[i] > 0) && (x[i] < upper[i] || descent[i] < 0))
                continue;
            descent[i] = 0;
            for (int j = 0; j < n; j++)
                normal[i * n + j] = normal[j * n + i] = i == j ? 1 : 0;
        }
    }
}
