using Avo.Core.Numerics;

namespace Avo.Core.Inversion;

/// <summary>One axis of a misfit map.</summary>
/// <param name="Parameter">What varies along it.</param>
/// <param name="Lowest">Its first value.</param>
/// <param name="Highest">Its last value.</param>
public sealed record MapAxis(Parameter Parameter, double Lowest, double Highest)
{
    /// <summary>The points along each axis.</summary>
    public const int Points = 121;

    /// <summary>The value at each point.</summary>
    public double[] Values() => MathNet.Numerics.Generate.LinearSpaced(Points, Lowest, Highest);
}

/// <summary>The rms misfit over two parameters, with the others held.</summary>
public sealed class MisfitMap : IPrintable
{
    /// <summary>
    /// Maps the weighted rms residual, in the unit of the datum with most weight. The other parameters stay as in
    /// <paramref name="held"/>.
    /// </summary>
    public MisfitMap(ForwardModel forward, Observations data, IReadOnlyList<double> held, MapAxis x, MapAxis y)
    {
        Guard.Length(held.Count, forward.Parameters.Count, "The list of held values");
        Guard.Positive(Math.Min(x.Highest - x.Lowest, y.Highest - y.Lowest), "The length of an axis");
        X = x;
        Y = y;
        Rms = new double[MapAxis.Points, MapAxis.Points];

        var misfit = new Misfit(forward, data.Values, data.Weights, new());
        int xIndex = forward.Parameters.IndexOf(x.Parameter);
        int yIndex = forward.Parameters.IndexOf(y.Parameter);
        double largestWeight = data.Weights.Max();
        double[] xs = x.Values();
        double[] ys = y.Values();

        double[] point = [.. held];
        double[] residuals = new double[misfit.Count];
        for (int row = 0; row < ys.Length; row++)
        {
            for (int column = 0; column < xs.Length; column++)
            {
                point[xIndex] = xs[column];
                point[yIndex] = ys[row];
                double cost = Marquardt.Cost(misfit, point, residuals);
                double rms = Math.Sqrt(cost / residuals.Length) / largestWeight;
                Rms[row, column] = double.IsFinite(cost) ? rms : double.NaN;
            }
        }
    }

    /// <summary>The axis along the columns.</summary>
    public MapAxis X { get; }

    /// <summary>The axis along the rows.</summary>
    public MapAxis Y { get; }

    /// <summary>The misfit as [y, x]; NaN where the parameters describe no rock.</summary>
    public double[,] Rms { get; }

    /// <inheritdoc/>
    public override string ToString() => $"misfit over {X.Parameter} and {Y.Parameter}";
}
