using System.Numerics.Tensors;
using Avo.Core.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace Avo.Core.Inversion;

/// <summary>Predicts a fixed list of data from parameters. Any of these goes with any solver that suits it.</summary>
public abstract class ForwardModel
{
    // Near the cube root of the machine precision, where a central difference's truncation and rounding errors meet.
    private const double RelativeStep = 6e-6;

    // A parameter near zero is stepped as if it had this size, so that its step does not vanish.
    private const double LeastSize = 0.1;

    /// <summary>The unknowns, in the order that all arrays use.</summary>
    public abstract IReadOnlyList<Parameter> Parameters { get; }

    /// <summary>The number of data.</summary>
    public abstract int Count { get; }

    /// <summary>Whether the data are linear in the parameters.</summary>
    public virtual bool IsLinear => false;

    /// <summary>A linear model with the same parameters, whose answer is a good place to start.</summary>
    public virtual ForwardModel? Linearized => null;

    /// <summary>Where a solver starts if nothing better is known.</summary>
    public virtual double[] Start() => [.. Parameters.Select(p => Math.Clamp(0, p.Lowest, p.Highest))];

    /// <summary>The data that the parameters would give; NaN where the parameters have no meaning.</summary>
    public abstract void Predict(ReadOnlySpan<double> parameters, Span<double> data);

    /// <summary>The derivative of each datum by one parameter. Unless overridden, by central differences.</summary>
    public virtual void Differentiate(ReadOnlySpan<double> parameters, int by, Span<double> slopes)
    {
        // At a bound the model may have no meaning on the other side, so the difference is one-sided there.
        double value = parameters[by];
        double step = RelativeStep * Math.Max(Math.Abs(value), LeastSize);
        double high = value + step;
        double low = value - step;
        if (value == Parameters[by].Highest)
            high = value;
        else if (value == Parameters[by].Lowest)
            low = value;

        double[] moved = parameters.ToArray();
        double[] below = new double[Count];
        moved[by] = high;
        Predict(moved, slopes);
        moved[by] = low;
        Predict(moved, below);

        TensorPrimitives.Subtract(slopes, below, slopes);
        TensorPrimitives.Divide(slopes, high - low, slopes);
    }

    /// <summary>Derivatives that need only be good enough to steer a solver.</summary>
    internal virtual void DifferentiateForSearch(ReadOnlySpan<double> parameters, int by, Span<double> slopes) =>
        Differentiate(parameters, by, slopes);

    /// <summary>The predicted data, in a new array.</summary>
    public double[] Predict(double[] parameters)
    {
        Guard.Length(parameters.Length, Parameters.Count, "The list of parameters");
        double[] data = new double[Count];
        Predict(parameters, data);
        return data;
    }

    /// <summary>The derivatives, with a row for each datum and a column for each parameter.</summary>
    public Matrix<double> Jacobian(double[] parameters)
    {
        Guard.Length(parameters.Length, Parameters.Count, "The list of parameters");
        double[] columns = new double[Count * parameters.Length];
        for (int j = 0; j < parameters.Length; j++)
            Differentiate(parameters, j, columns.AsSpan(j * Count, Count));
        return Matrix<double>.Build.Dense(Count, parameters.Length, columns);
    }
}

/// <summary>Any function from parameters to a fixed number of data.</summary>
public sealed class FunctionForward(IReadOnlyList<Parameter> unknowns, int count, Func<double[], double[]> function)
    : ForwardModel
{
    /// <inheritdoc/>
    public override IReadOnlyList<Parameter> Parameters => unknowns;

    /// <inheritdoc/>
    public override int Count => count;

    /// <inheritdoc/>
    public override void Predict(ReadOnlySpan<double> parameters, Span<double> data)
    {
        double[] values = function(parameters.ToArray());
        Guard.Length(values.Length, count, "What the forward model returned");
        values.CopyTo(data);
    }
}

/// <summary>Data that are a matrix times the parameters.</summary>
public sealed class LinearForward : ForwardModel
{
    private readonly Matrix<double> _matrix;

    /// <summary>The model with a row of coefficients for each datum.</summary>
    public LinearForward(IReadOnlyList<Parameter> parameters, IReadOnlyList<double[]> rows)
    {
        foreach (double[] row in rows)
            Guard.Length(row.Length, parameters.Count, "A row of the linear model");
        Parameters = parameters;
        _matrix = Matrix<double>.Build.Dense(rows.Count, parameters.Count, (i, j) => rows[i][j]);
    }

    /// <inheritdoc/>
    public override IReadOnlyList<Parameter> Parameters { get; }

    /// <inheritdoc/>
    public override int Count => _matrix.RowCount;

    /// <inheritdoc/>
    public override bool IsLinear => true;

    /// <inheritdoc/>
    public override void Predict(ReadOnlySpan<double> parameters, Span<double> data) =>
        (_matrix * Vector<double>.Build.Dense(parameters.ToArray())).AsArray().CopyTo(data);

    /// <inheritdoc/>
    public override void Differentiate(ReadOnlySpan<double> parameters, int by, Span<double> slopes) =>
        _matrix.Column(by).AsArray().CopyTo(slopes);
}
