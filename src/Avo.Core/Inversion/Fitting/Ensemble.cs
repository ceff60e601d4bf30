using Avo.Core.Numerics;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Statistics;

namespace Avo.Core.Inversion;

/// <summary>Many draws of the same parameters: the trials of a Monte Carlo study, or samples of a posterior.</summary>
public sealed class Ensemble : IPrintable
{
    /// <summary>An ensemble with one draw in each row.</summary>
    public Ensemble(IReadOnlyList<Parameter> parameters, Matrix<double> draws)
    {
        Guard.Length(draws.ColumnCount, parameters.Count, "A draw");
        Guard.Within(draws.RowCount, 2, int.MaxValue, "The number of draws");
        Parameters = parameters;
        Draws = draws;
    }

    /// <summary>The parameters, in the order of the columns.</summary>
    public IReadOnlyList<Parameter> Parameters { get; }

    /// <summary>One draw in each row.</summary>
    public Matrix<double> Draws { get; }

    /// <summary>The mean of each parameter.</summary>
    public Vector<double> Mean => Draws.ColumnSums() / Draws.RowCount;

    /// <summary>The sample covariance.</summary>
    public Matrix<double> Covariance
    {
        get
        {
            var mean = Mean;
            var centred = Draws.MapIndexed((_, j, value) => value - mean[j]);
            return centred.TransposeThisAndMultiply(centred) / (Draws.RowCount - 1);
        }
    }

    /// <summary>The mean and sample sd of one parameter.</summary>
    public Uncertain this[Parameter parameter] => new(Of(parameter).Mean(), Of(parameter).StandardDeviation());

    /// <summary>The best values of many estimates.</summary>
    public static Ensemble Of(IReadOnlyList<Estimate> estimates)
    {
        Guard.Within(estimates.Count, 2, int.MaxValue, "The number of trials");
        var draws = Matrix<double>.Build.DenseOfRowVectors(estimates.Select(estimate => estimate.Values));
        return new(estimates[0].Parameters, draws);
    }

    /// <summary>All draws of one parameter.</summary>
    public double[] Of(Parameter parameter) => Draws.Column(Parameters.IndexOf(parameter)).ToArray();

    /// <summary>The central interval that holds the given share of the draws.</summary>
    public (double Low, double High) Interval(Parameter parameter, double share = 0.95)
    {
        double[] draws = Of(parameter);
        Guard.Within(share, 0, 1, "The share");
        return (draws.Quantile((1 - share) / 2), draws.Quantile((1 + share) / 2));
    }

    /// <inheritdoc/>
    public override string ToString()
    {
        List<string[]> rows =
        [
            [Counted(Draws.RowCount, "draw"), "mean ± sd", "2.5 %", "97.5 %"],
        ];
        foreach (var parameter in Parameters)
        {
            var (low, high) = Interval(parameter);
            rows.Add([parameter.Symbol, this[parameter].ToString(), Invariant($"{low:F5}"), Invariant($"{high:F5}")]);
        }
        return Columns(rows);
    }
}
