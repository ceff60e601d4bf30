using System.Numerics.Tensors;
using Avo.Core.Elasticity;
using Avo.Core.Numerics;

namespace Avo.Core.Inversion;

/// <summary>The most probable model for traces of one geometry, and the variance of each of its logarithms.</summary>
internal sealed class GatherSolver(GatherOperator forward, ElasticPrior.Precision prior, double[] background)
{
    private const int MaxIterations = 40;

    /// <summary>A step that gains less χ² than this is far inside the posterior's width.</summary>
    private const double NegligibleGain = 0.1;

    private readonly BandedMatrix _normal = new(background.Length, forward.Band);
    private (double[] Offset, double[] Variance)? _linear;

    /// <summary>Linearizes at the background and factors. After that, <see cref="SolveLinear"/> is safe on any thread.</summary>
    public GatherSolver Factored()
    {
        FactorAt(background);
        _linear = (forward.WeightedAdjoint(forward.Predict(background)), _normal.InverseDiagonal());
        return this;
    }

    public (double[] Model, double[] Variance) SolveLinear(IReadOnlyList<double[]> data)
    {
        var (offset, variance) = _linear ?? throw new InvalidOperationException("The solver has not been factored.");
        double[] model = forward.WeightedAdjoint(data);
        TensorPrimitives.Subtract<double>(model, offset, model);
        _normal.Solve(model);
        TensorPrimitives.Add<double>(model, background, model);
        return (model, variance);
    }

    /// <summary>Gauss–Newton on the exact coefficients, halving a step until it lowers the cost.</summary>
    public (double[] Model, double[] Variance, StopReason Stop, double Misfit) SolveExact(
        IReadOnlyList<double[]> data,
        CancellationToken cancellation
    )
    {
        var point = Evaluate(background, data);
        var stop = StopReason.IterationLimit;
        for (int iteration = 0; iteration < MaxIterations && stop != StopReason.Converged; iteration++)
        {
            cancellation.ThrowIfCancellationRequested();
            FactorAt(point.Model);
            double[] step = forward.WeightedAdjoint(point.Residuals);
            TensorPrimitives.Subtract<double>(step, point.Pull, step);
            _normal.Solve(step);
            var better = Enumerable
                .Range(0, 12)
                .Select(halvings => Evaluate([.. point.Model.Zip(step, (m, s) => m + s / (1 << halvings))], data))
                .FirstOrDefault(trial => trial.Cost < point.Cost)
                ?? point;
            (stop, point) = (
                point.Cost - better.Cost < NegligibleGain + 1e-5 * better.Cost ? StopReason.Converged : stop,
                better
            );
        }
        double Energy(IEnumerable<double[]> traces) =>
            traces
                .Zip(forward.Traces, (trace, model) =>
                    trace.Where((_, i) => model.Weights[i] > 0).Sum(value => value * value)
                )
                .Sum();
        return (point.Model, _normal.InverseDiagonal(), stop, Math.Sqrt(Energy(point.Residuals) / Energy(data)));
    }

    private void FactorAt(double[] model)
    {
        forward.Linearize(model);
        _normal.Clear();
        forward.AddNormalEquations(_normal);
        prior.AddTo(_normal);
        _normal.Factor();
    }

    private Point Evaluate(double[] model, IReadOnlyList<double[]> data)
    {
        double[] stray = [.. model.Zip(background, (m, b) => m - b)],
            pull = prior.Times(stray),
            weighted = new double[model.Length / 3];
        double[][] residuals = forward.Predict(model);
        double cost = Filtering.Dot(stray, pull);
        foreach (var (t, residual) in residuals.Index())
        {
            TensorPrimitives.Subtract<double>(data[t], residual, residual);
            TensorPrimitives.Multiply<double>(residual, forward.Traces[t].Weights, weighted);
            cost += Filtering.Dot(residual, weighted);
        }
        bool possible = Enumerable
            .Range(0, weighted.Length)
            .All(i => model[3 * i + 1] - model[3 * i] < Math.Log(IsotropicRock.LargestVsVp));
        return new(model, residuals, pull, possible ? cost : double.PositiveInfinity);
    }

    private sealed record Point(double[] Model, double[][] Residuals, double[] Pull, double Cost);
}
