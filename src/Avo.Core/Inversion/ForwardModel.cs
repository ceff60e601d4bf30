namespace Avo.Core.Inversion;

/// <summary>An unknown of an inversion.</summary>
/// <param name="Name">Its name in files and code.</param>
/// <param name="Symbol">Its name in print.</param>
/// <param name="Lowest">The least value that has a meaning.</param>
/// <param name="Highest">The greatest.</param>
public sealed record Parameter(string Name, string Symbol, double Lowest = double.NegativeInfinity, double Highest = double.PositiveInfinity) : IPrintable
{
    /// <summary>δZ, the contrast of P impedance.</summary>
    public static Parameter Dz { get; } = new("dz", "δZ", -2, 2);

    /// <summary>δα, the contrast of vp.</summary>
    public static Parameter Dalpha { get; } = new("dalpha", "δα", -1, 1);

    /// <summary>δμ, the contrast of shear modulus.</summary>
    public static Parameter Dmu { get; } = new("dmu", "δμ", -3, 3);

    /// <summary>k, the mean vs over the mean vp.</summary>
    public static Parameter K { get; } = new("k", "k", 0, Elasticity.IsotropicRock.LargestVsVp);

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
        double[] moved = parameters.ToArray(), below = new double[Count];
        double step = 6e-6 * Math.Max(Math.Abs(parameters[by]), 0.1);
        double high = Math.Min(parameters[by] + step, Parameters[by].Highest), low = Math.Max(parameters[by] - step, Parameters[by].Lowest);
        moved[by] = high;
        Predict(moved, slopes);
        moved[by] = low;
        Predict(moved, below);
        for (int i = 0; i < below.Length; i++)
            slopes[i] = (slopes[i] - below[i]) / (high - low);
    }
}
