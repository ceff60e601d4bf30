using System.Numerics.Tensors;
using Avo.Core.Numerics;

namespace Avo.Core.Inversion;

/// <summary>The weighted residuals of data and then of priors, as a function of the parameters that are not fixed.</summary>
internal sealed class Misfit : IResiduals
{
    private readonly double[] _all;
    private readonly (int Column, Prior Prior)[] _priors;

    public Misfit(ForwardModel forward, double[] data, double[] weights, FitOptions options)
    {
        (Forward, Data, Weights, Options, _all) = (forward, data, weights, options, forward.Start());
        var parameters = forward.Parameters;
        double[] lower = [.. parameters.Select(p => p.Lowest)],
            upper = [.. parameters.Select(p => p.Highest)];
        foreach (var (parameter, lowest, highest) in options.Bounds)
        {
            int i = parameters.IndexOf(parameter);
            if (!(Math.Max(lower[i], lowest) <= Math.Min(upper[i], highest)))
                throw new AvoException(
                    $"The range {lowest} to {highest} leaves {parameter.Name} no value; it can run from {lower[i]} to {upper[i]}."
                );
            (lower[i], upper[i]) = (Math.Max(lower[i], lowest), Math.Min(upper[i], highest));
        }
        TensorPrimitives.Clamp<double>(_all, lower, upper, _all);
        Free = [.. Enumerable.Range(0, _all.Length).Where(i => lower[i] < upper[i])];
        (Lower, Upper) = (Select(lower), Select(upper));
        _priors =
        [
            .. options
                .Priors.Select(prior => (Column: Array.IndexOf(Free, parameters.IndexOf(prior.Parameter)), prior))
                .Where(p => p.Column >= 0),
        ];
        foreach (var prior in options.Priors)
            Guard.Finite(
                prior.Mean + Guard.Positive(prior.Sd, $"The sd of the prior on {prior.Parameter.Name}"),
                $"The mean of the prior on {prior.Parameter.Name}"
            );
    }

    public ForwardModel Forward { get; }
    public double[] Data { get; }
    public double[] Weights { get; }
    public FitOptions Options { get; }
    public int[] Free { get; }
    public double[] Lower { get; }
    public double[] Upper { get; }
    public int Count => Data.Length + _priors.Length;

    public Misfit Reweighted(double[] weights) => new(Forward, Data, weights, Options);

    public double[] Select(IReadOnlyList<double> all) => Array.ConvertAll(Free, i => all[i]);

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
            residuals[Data.Length + i] = (x[_priors[i].Column] - _priors[i].Prior.Mean) / _priors[i].Prior.Sd;
    }

    public void Jacobian(ReadOnlySpan<double> x, Span<double> columns) => Jacobian(x, columns, exactly: false);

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
                columns[j * Count + Data.Length + i] = _priors[i].Column == j ? 1 / _priors[i].Prior.Sd : 0;
        }
    }

    /// <summary>The diagonal that the priors add to JᵀJ.</summary>
    public double PriorPrecision(int column) =>
        _priors.Where(p => p.Column == column).Sum(p => 1 / (p.Prior.Sd * p.Prior.Sd));
}
