using System.Numerics.Tensors;
using Avo.Core.Elasticity;
using Avo.Core.Numerics;

namespace Avo.Core.Inversion;

/// <summary>The most probable model of a gather.</summary>
/// <param name="Model">(ln vp, ln vs, ln ρ) of each sample in turn.</param>
/// <param name="Covariance">As [k][i]: the posterior covariance of its entries i and i + k, for k to 2.</param>
/// <param name="Stop">Why the solver stopped.</param>
/// <param name="Misfit">The rms of the residuals over that of the data; NaN if it was not computed.</param>
internal readonly record struct GatherSolution(double[] Model, double[][] Covariance, StopReason Stop, double Misfit);

/// <summary>
/// Finds the model m that minimizes χ² = (d − f(m))ᵀ W (d − f(m)) + (m − m0)ᵀ P (m − m0) for traces d of one geometry.
/// f is the forward operator and J its Jacobian, W holds the weights of the data, m0 is the background, and P is the
/// prior's inverse covariance. The posterior covariance is (JᵀWJ + P)⁻¹.
/// </summary>
internal sealed class GatherSolver(GatherOperator forward, PriorPrecision prior, double[] background)
{
    private const int PropertiesPerSample = 3;
    private const int MaxIterations = 40;

    // If none of so many steps lowers χ², each half as long as the last, the model is at its minimum.
    private const int StepLengths = 12;

    // A step that gains less χ² than this is far inside the posterior's width.
    private const double NegligibleGain = 0.1;

    // Nor does a gain count that is this small beside a large χ².
    private const double NegligibleShareOfCost = 1e-5;

    // JᵀWJ + P, factored.
    private readonly BandedMatrix _normal = new(background.Length, forward.Band);
    private LinearTerms? _linear;

    /// <summary>
    /// Linearizes at the background and factors. After that, <see cref="SolveLinear"/> is safe on any thread.
    /// </summary>
    public GatherSolver Factored()
    {
        FactorAt(background);
        double[] backgroundTerm = forward.WeightedAdjoint(forward.Predict(background));
        _linear = new(backgroundTerm, _normal.InverseDiagonals(PropertiesPerSample));
        return this;
    }

    /// <summary>One step from the background: m = m0 + (JᵀWJ + P)⁻¹ (JᵀW d − JᵀW f(m0)).</summary>
    public GatherSolution SolveLinear(IReadOnlyList<double[]> data)
    {
        var linear = _linear ?? throw new InvalidOperationException("The solver has not been factored.");
        double[] model = forward.WeightedAdjoint(data);
        TensorPrimitives.Subtract<double>(model, linear.BackgroundTerm, model);
        _normal.Solve(model);
        TensorPrimitives.Add<double>(model, background, model);
        return new(model, linear.Covariance, StopReason.Solved, Misfit: double.NaN);
    }

    /// <summary>Gauss–Newton on the exact coefficients, halving a step until it lowers χ².</summary>
    public GatherSolution SolveExact(IReadOnlyList<double[]> data, CancellationToken cancellation)
    {
        var point = Evaluate(background, data);
        var stop = StopReason.IterationLimit;
        for (int iteration = 0; iteration < MaxIterations; iteration++)
        {
            cancellation.ThrowIfCancellationRequested();
            var next = Descend(point, GaussNewtonStep(point), data);
            double gain = point.Cost - next.Cost;
            point = next;
            if (gain < NegligibleGain + NegligibleShareOfCost * point.Cost)
            {
                stop = StopReason.Converged;
                break;
            }
        }

        double misfit = Math.Sqrt(LiveEnergy(point.Residuals) / LiveEnergy(data));
        return new(point.Model, _normal.InverseDiagonals(PropertiesPerSample), stop, misfit);
    }

    /// <summary>Whether every sample has a vs/vp that a solid can have.</summary>
    private static bool IsPossible(double[] model)
    {
        double LogVsVp(int sample) => model[3 * sample + 1] - model[3 * sample];
        double limit = Math.Log(IsotropicRock.LargestVsVp);
        return Enumerable.Range(0, model.Length / 3).All(sample => LogVsVp(sample) < limit);
    }

    /// <summary>(JᵀWJ + P)⁻¹ (JᵀW (d − f(m)) − P (m − m0)).</summary>
    private double[] GaussNewtonStep(Point point)
    {
        FactorAt(point.Model);
        double[] step = forward.WeightedAdjoint(point.Residuals);
        TensorPrimitives.Subtract<double>(step, point.PriorPull, step);
        _normal.Solve(step);
        return step;
    }

    /// <summary>The first point that lowers χ² as the step is halved, or the start if there is none.</summary>
    private Point Descend(Point start, double[] step, IReadOnlyList<double[]> data)
    {
        for (int halvings = 0; halvings < StepLengths; halvings++)
        {
            double[] model = new double[step.Length];
            for (int i = 0; i < model.Length; i++)
                model[i] = start.Model[i] + step[i] / (1 << halvings);

            var trial = Evaluate(model, data);
            if (trial.Cost < start.Cost)
                return trial;
        }
        return start;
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
        double[] stray = new double[model.Length];
        TensorPrimitives.Subtract<double>(model, background, stray);
        double[] priorPull = prior.Times(stray);
        double cost = Filtering.Dot(stray, priorPull);

        // Each predicted trace is overwritten by its residual.
        double[][] residuals = forward.Predict(model);
        double[] weighted = new double[model.Length / 3];
        for (int t = 0; t < residuals.Length; t++)
        {
            TensorPrimitives.Subtract<double>(data[t], residuals[t], residuals[t]);
            TensorPrimitives.Multiply<double>(residuals[t], forward.Traces[t].Weights, weighted);
            cost += Filtering.Dot(residuals[t], weighted);
        }
        return new(model, residuals, priorPull, IsPossible(model) ? cost : double.PositiveInfinity);
    }

    /// <summary>The sum of the squares of the samples that have weight.</summary>
    private double LiveEnergy(IReadOnlyList<double[]> traces)
    {
        double energy = 0;
        for (int t = 0; t < traces.Count; t++)
        {
            double[] weights = forward.Traces[t].Weights;
            energy += traces[t].Where((_, i) => weights[i] > 0).Sum(value => value * value);
        }
        return energy;
    }

    /// <summary>A model m with its residuals d − f(m), the prior's pull P (m − m0), and χ².</summary>
    private sealed record Point(double[] Model, double[][] Residuals, double[] PriorPull, double Cost);

    /// <summary>What the linear answer needs that does not depend on the data: JᵀW f(m0), and the covariance.</summary>
    private sealed record LinearTerms(double[] BackgroundTerm, double[][] Covariance);
}
