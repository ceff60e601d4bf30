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
/// <remarks>
/// Each step solves (JᵀJ + λ s I) Δx = −Jᵀr, with s the largest diagonal entry of JᵀJ, and is clamped to the box. The
/// damping λ falls after a step that lowers the cost, and rises ever faster after one that does not (Marquardt 1963).
/// It finds the local minimum that the start leads to.
/// </remarks>
internal static class Marquardt
{
    // A search has converged once a step, or its gain, is this small beside the unknowns, or the cost.
    private const double StepTolerance = 1e-11;
    private const double CostTolerance = 1e-11;

    // Added to the size of the unknowns, so that the test of the step also works at the origin.
    private const double LeastSize = 1e-3;

    // The first step is nearly Gauss–Newton's. If even the largest damping gains nothing, the search is at its end.
    private const double FirstDamping = 1e-6;
    private const double LeastDamping = 1e-15;
    private const double LargestDamping = 1e12;

    // Under more damping than this, a small promised gain may come from the damping and not from a minimum.
    private const double SlightDamping = FirstDamping / 100;

    // The damping is divided by one after a success, and multiplied by the other, doubled each time, after a failure.
    private const double DampingFall = 10;
    private const double FirstDampingRise = 4;

    public static Minimum Minimize(
        IResiduals problem,
        ReadOnlySpan<double> start,
        double[] lower,
        double[] upper,
        int maxIterations
    )
    {
        var search = new Search(problem, start, lower, upper);
        for (int iteration = 0; iteration < maxIterations; iteration++)
        {
            search.Linearize();
            if (search.Step() == Outcome.Converged)
                return search.Result(StopReason.Converged);
        }
        return search.Result(StopReason.IterationLimit);
    }

    /// <summary>Fills the residuals at x, and returns their sum of squares: infinite if any is NaN.</summary>
    public static double Cost(IResiduals problem, ReadOnlySpan<double> x, Span<double> residuals)
    {
        problem.Evaluate(x, residuals);
        double cost = TensorPrimitives.SumOfSquares<double>(residuals);
        return double.IsNaN(cost) ? double.PositiveInfinity : cost;
    }

    private enum Outcome
    {
        Improved,
        Rejected,
        Converged,
    }

    /// <summary>The state of one minimisation.</summary>
    private sealed class Search
    {
        private readonly IResiduals _problem;
        private readonly double[] _lower;
        private readonly double[] _upper;
        private readonly List<double[]> _path;

        // J, JᵀJ, JᵀJ with its damping, −Jᵀr, and the largest diagonal entry of JᵀJ.
        private readonly double[] _jacobian;
        private readonly double[] _normal;
        private readonly double[] _damped;
        private readonly double[] _descent;
        private double _scale;

        private double[] _x;
        private double[] _residuals;
        private double[] _trialResiduals;
        private double _cost;
        private double _damping = FirstDamping;

        public Search(IResiduals problem, ReadOnlySpan<double> start, double[] lower, double[] upper)
        {
            _problem = problem;
            _lower = lower;
            _upper = upper;

            int n = start.Length;
            int m = problem.Count;
            _jacobian = new double[m * n];
            _normal = new double[n * n];
            _damped = new double[n * n];
            _descent = new double[n];
            _residuals = new double[m];
            _trialResiduals = new double[m];

            _x = new double[n];
            TensorPrimitives.Clamp<double>(start, lower, upper, _x);
            _cost = Cost(problem, _x, _residuals);
            _path = [_x];
        }

        public Minimum Result(StopReason stop) => new(_x, _cost, stop, _path);

        /// <summary>Forms the normal equations at the present point.</summary>
        public void Linearize()
        {
            _problem.Jacobian(_x, _jacobian);

            int m = _residuals.Length;
            int n = _x.Length;
            _scale = 0;
            for (int i = 0; i < n; i++)
            {
                ReadOnlySpan<double> column = _jacobian.AsSpan(i * m, m);
                _descent[i] = -TensorPrimitives.Dot(column, _residuals);
                for (int j = 0; j <= i; j++)
                    SetNormal(i, j, TensorPrimitives.Dot(column, _jacobian.AsSpan(j * m, m)));
                _scale = Math.Max(_scale, _normal[i * n + i]);
            }

            HoldAtBounds();
        }

        /// <summary>Raises the damping until a step lowers the cost, or none can.</summary>
        public Outcome Step()
        {
            double rise = FirstDampingRise;
            while (_damping < LargestDamping && _scale > 0)
            {
                var outcome = TryStep();
                if (outcome != Outcome.Rejected)
                    return outcome;

                _damping *= rise;
                rise *= 2;
            }
            return Outcome.Converged;
        }

        private Outcome TryStep()
        {
            if (DampedStep() is not { } step)
                return Outcome.Rejected;

            // Once what the step promises to gain is negligible, there is no need to try it.
            double promised = TensorPrimitives.Dot<double>(step, _descent);
            if (promised <= CostTolerance * _cost && _damping <= SlightDamping)
                return Outcome.Converged;

            // The step's array becomes the trial point, which the path may keep.
            double[] trial = step;
            TensorPrimitives.Add<double>(step, _x, trial);
            TensorPrimitives.Clamp<double>(trial, _lower, _upper, trial);
            double moved = TensorPrimitives.Distance<double>(trial, _x);
            if (moved <= StepTolerance * (LeastSize + TensorPrimitives.Norm<double>(_x)))
                return Outcome.Converged;

            double trialCost = Cost(_problem, trial, _trialResiduals);
            if (!(trialCost < _cost))
                return Outcome.Rejected;

            bool settled = _cost - trialCost <= CostTolerance * trialCost;
            MoveTo(trial, trialCost);
            return settled ? Outcome.Converged : Outcome.Improved;
        }

        /// <summary>The step Δx at the present damping; null if the damped system is not definite.</summary>
        private double[]? DampedStep()
        {
            int n = _x.Length;
            _normal.CopyTo(_damped, 0);
            for (int i = 0; i < n; i++)
                _damped[i * n + i] += _damping * _scale;

            double[] step = [.. _descent];
            return SmallSystem.SolveDefinite(_damped, step) ? step : null;
        }

        private void MoveTo(double[] trial, double trialCost)
        {
            _x = trial;
            _cost = trialCost;
            (_residuals, _trialResiduals) = (_trialResiduals, _residuals);
            _path.Add(trial);
            _damping = Math.Max(_damping / DampingFall, LeastDamping);
        }

        // An unknown that presses on its bound leaves the system, so that the others can still take a full step.
        private void HoldAtBounds()
        {
            for (int i = 0; i < _x.Length; i++)
            {
                bool freeOfLower = _x[i] > _lower[i] || _descent[i] > 0;
                bool freeOfUpper = _x[i] < _upper[i] || _descent[i] < 0;
                if (freeOfLower && freeOfUpper)
                    continue;

                _descent[i] = 0;
                for (int j = 0; j < _x.Length; j++)
                    SetNormal(i, j, i == j ? 1 : 0);
            }
        }

        private void SetNormal(int i, int j, double value)
        {
            _normal[i * _x.Length + j] = value;
            _normal[j * _x.Length + i] = value;
        }
    }
}
