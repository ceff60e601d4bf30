using System.Numerics.Tensors;
using Avo.Core.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace Avo.Core.Inversion;

/// <summary>An unknown of an inversion.</summary>
/// <param name="Name">Its name in files and code.</param>
/// <param name="Symbol">Its name in print.</param>
/// <param name="Lowest">The least value that has a meaning.</param>
/// <param name="Highest">The greatest.</param>
public sealed record Parameter(
    string Name,
    string Symbol,
    double Lowest = double.NegativeInfinity,
    double Highest = double.PositiveInfinity
) : IPrintable
{
    /// <summary>δZ, the contrast of P impedance.</summary>
    public static Parameter Dz { get; } = new("dz", "δZ", -2, 2);

    /// <summary>δα, the contrast of vp.</summary>
    public static Parameter Dalpha { get; } = new("dalpha", "δα", -1, 1);

    /// <summary>δμ, the contrast of shear modulus.</summary>
    public static Parameter Dmu { get; } = new("dmu", "δμ", -3, 3);

    /// <summary>k, the mean vs over the mean vp.</summary>
    public static Parameter K { get; } = new("k", "k", 0, Elasticity.IsotropicRock.LargestVsVp);

    /// <summary>The AVO intercept.</summary>
    public static Parameter Intercept { get; } = new("intercept", "intercept", -1, 1);

    /// <summary>The AVO gradient.</summary>
    public static Parameter Gradient { get; } = new("gradient", "gradient", -5, 5);

    /// <summary>Δvp/vp: the difference over the mean.</summary>
    public static Parameter RelativeVp { get; } = new("dvp_vp", "Δvp/vp", -2, 2);

    /// <summary>Δvs/vs.</summary>
    public static Parameter RelativeVs { get; } = new("dvs_vs", "Δvs/vs", -2, 2);

    /// <summary>Δρ/ρ.</summary>
    public static Parameter RelativeRho { get; } = new("drho_rho", "Δρ/ρ", -2, 2);

    /// <summary>P velocity in m/s.</summary>
    public static Parameter Vp { get; } = new("vp", "vp (m/s)", 0);

    /// <summary>S velocity in m/s.</summary>
    public static Parameter Vs { get; } = new("vs", "vs (m/s)", 0);

    /// <summary>Density in kg/m³.</summary>
    public static Parameter Rho { get; } = new("rho", "rho (kg/m^3)", 0);

    /// <summary>A parameter of your own, with no bounds.</summary>
    public static Parameter Named(string name) => new(name, name);

    /// <inheritdoc/>
    public override string ToString() => Symbol;
}

/// <summary>Predicts a fixed list of data from parameters. Any of these goes with any solver that suits it.</summary>
public abstract class ForwardModel
{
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
        double[] moved = parameters.ToArray(),
            below = new double[Count];
        double step = 6e-6 * Math.Max(Math.Abs(parameters[by]), 0.1);
        (double high, double low) = (parameters[by] + step, parameters[by] - step);
        // At a bound the model may have no meaning on the other side.
        (high, low) =
            parameters[by] == Parameters[by].Highest ? (parameters[by], low)
            : parameters[by] == Parameters[by].Lowest ? (high, parameters[by])
            : (high, low);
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
        (Parameters, _matrix) = (
            parameters,
            Matrix<double>.Build.Dense(rows.Count, parameters.Count, (i, j) => rows[i][j])
        );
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
