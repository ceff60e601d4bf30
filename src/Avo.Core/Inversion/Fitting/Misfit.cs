using System.Numerics.Tensors;
using Avo.Core.Numerics;

namespace Avo.Core.Inversion;

/// <summary>
/// The residuals of a fit as a function of x, the parameters that are not fixed: weight × (predicted − datum) for each
/// datum, and then (parameter − mean)/sd for each prior.
/// </summary>
internal sealed class Misfit : IResiduals
{
    // Every parameter of the forward model. Only the fixed ones keep these values.
    private readonly double[] _all;
    private readonly FreePrior[] _priors;

    public Misfit(ForwardModel forward, double[] data, double[] weights, FitOptions options)
    {
        Forward = forward;
        Data = data;
        Weights = weights;
        Options = options;

        _all = forward.Start();
        var (lower, upper) = Ranges(forward.Parameters, options.Bounds);
        TensorPrimitives.Clamp<double>(_all, lower, upper, _all);
        Free = [.. Enumerable.Range(0, _all.Length).Where(i => lower[i] < upper[i])];
        Lower = FreeOf(lower);
        Upper = FreeOf(upper);

        int ColumnOf(Prior prior) => Array.IndexOf(Free, forward.Parameters.IndexOf(prior.Parameter));
        var priors = options.Priors.Select(prior => new FreePrior(ColumnOf(prior), prior.Mean, prior.Sd));
        _priors = [.. priors.Where(prior => prior.Column >= 0)];
        foreach (var prior in options.Priors)
        {
            Guard.Positive(prior.Sd, $"The sd of the prior on {prior.Parameter.Name}");
            Guard.Finite(prior.Mean, $"The mean of the prior on {prior.Parameter.Name}");
        }
    }

    public ForwardModel Forward { get; }
    public double[] Data { get; }
    public double[] Weights { get; }
    public FitOptions Options { get; }

    /// <summary>For each element of x, its place among the forward model's parameters.</summary>
    public int[] Free { get; }

    /// <summary>The least value of each element of x.</summary>
    public double[] Lower { get; }

    /// <summary>The greatest value of each element of x.</summary>
    public double[] Upper { get; }

    /// <summary>The number of residuals.</summary>
    public int Count => Data.Length + _priors.Length;

    public Misfit Reweighted(double[] weights) => new(Forward, Data, weights, Options);

    /// <summary>From all the forward model's parameters to x.</summary>
    public double[] FreeOf(IReadOnlyList<double> all) => Array.ConvertAll(Free, i => all[i]);

    /// <summary>The x of the forward model's own start.</summary>
    public double[] ModelStart() => FreeOf(Forward.Start());

    /// <summary>From x to all the forward model's parameters.</summary>
    public double[] Expand(ReadOnlySpan<double> x)
    {
        double[] all = [.. _all];
        for (int i = 0; i < Free.Length; i++)
            all[Free[i]] = x[i];
        return all;
    }

    public double[] Predict(ReadOnlySpan<double> x)
    {
        double[] predicted = new double[Data.Length];
        Forward.Predict(Expand(x), predicted);
        return predicted;
    }

    /// <summary>The sum of the squared residuals; infinite where the forward model has no meaning.</summary>
    public double Cost(double[] x) => Marquardt.Cost(this, x, new double[Count]);

    /// <summary>The weighted residuals of the data alone.</summary>
    public double[] DataResiduals(double[] x)
    {
        double[] residuals = new double[Count];
        Evaluate(x, residuals);
        return residuals[..Data.Length];
    }

    public void Evaluate(ReadOnlySpan<double> x, Span<double> residuals)
    {
        Span<double> fitted = residuals[..Data.Length];
        Forward.Predict(Expand(x), fitted);
        TensorPrimitives.Subtract(fitted, Data, fitted);
        TensorPrimitives.Multiply(fitted, Weights, fitted);

        for (int i = 0; i < _priors.Length; i++)
            residuals[Data.Length + i] = (x[_priors[i].Column] - _priors[i].Mean) / _priors[i].Sd;
    }

    public void Jacobian(ReadOnlySpan<double> x, Span<double> columns) => Jacobian(x, columns, exactly: false);

    /// <summary>The derivatives, column after column: exact, or only good enough to steer a solver.</summary>
    public void Jacobian(ReadOnlySpan<double> x, Span<double> columns, bool exactly)
    {
        double[] all = Expand(x);
        for (int j = 0; j < Free.Length; j++)
        {
            Span<double> slopes = columns.Slice(j * Count, Data.Length);
            if (exactly)
                Forward.Differentiate(all, Free[j], slopes);
            else
                Forward.DifferentiateForSearch(all, Free[j], slopes);
            TensorPrimitives.Multiply(slopes, Weights, slopes);

            for (int i = 0; i < _priors.Length; i++)
                columns[j * Count + Data.Length + i] = _priors[i].Column == j ? 1 / _priors[i].Sd : 0;
        }
    }

    /// <summary>The diagonal that the priors add to JᵀJ.</summary>
    public double PriorPrecision(int column) =>
        _priors.Where(prior => prior.Column == column).Sum(prior => 1 / (prior.Sd * prior.Sd));

    /// <summary>The range of each parameter, narrowed by any bounds on it.</summary>
    private static (double[] Lower, double[] Upper) Ranges(
        IReadOnlyList<Parameter> parameters,
        IReadOnlyList<Bound> bounds
    )
    {
        double[] lower = [.. parameters.Select(p => p.Lowest)];
        double[] upper = [.. parameters.Select(p => p.Highest)];
        foreach (var bound in bounds)
        {
            int i = parameters.IndexOf(bound.Parameter);
            double lowest = Math.Max(lower[i], bound.Lowest);
            double highest = Math.Min(upper[i], bound.Highest);
            if (!(lowest <= highest))
                throw new AvoException(
                    $"The range {bound.Lowest} to {bound.Highest} leaves {bound.Parameter.Name} no value; "
                        + $"it can run from {lower[i]} to {upper[i]}."
                );
            lower[i] = lowest;
            upper[i] = highest;
        }
        return (lower, upper);
    }

    /// <summary>A Gaussian prior on one element of x.</summary>
    private readonly record struct FreePrior(int Column, double Mean, double Sd);
}
