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
        (Parameters, Draws) = (parameters, draws);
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
        return new(
            estimates[0].Parameters,
            Matrix<double>.Build.DenseOfRowVectors(estimates.Select(estimate => estimate.Values))
        );
    }

    /// <summary>All draws of one parameter.</summary>
    public double[] Of(Parameter parameter) => Draws.Column(Parameters.IndexOf(parameter)).ToArray();

    /// <summary>The central interval that holds the given share of the draws.</summary>
    public (double Low, double High) Interval(Parameter parameter, double share = 0.95) =>
        (
            Of(parameter).Quantile((1 - Guard.Within(share, 0, 1, "The share")) / 2),
            Of(parameter).Quantile((1 + share) / 2)
        );

    /// <inheritdoc/>
    public override string ToString() =>
        Columns([
            [Counted(Draws.RowCount, "draw"), "mean ± sd", "2.5 %", "97.5 %"],
            .. Parameters.Select(p =>
                (string[])
                    [
                        p.Symbol,
                        this[p].ToString(),
                        Invariant($"{Interval(p).Low:F5}"),
                        Invariant($"{Interval(p).High:F5}"),
                    ]
            ),
        ]);
}
