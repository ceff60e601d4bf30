using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;

namespace Avo.Core.Numerics;

/// <summary>The distribution of one named, uncertain input.</summary>
public sealed class Variation : IPrintable
{
    private readonly string _description;

    // The value that has the same rank as a draw from the standard Gaussian.
    private readonly Func<double, double> _valueAt;

    private Variation(string name, string description, Func<double, double> valueAt)
    {
        Name = name;
        _description = description;
        _valueAt = valueAt;
    }

    /// <summary>What the input is called.</summary>
    public string Name { get; }

    /// <summary>A Gaussian of a mean and an sd.</summary>
    public static Variation Gaussian(string name, double mean, double sd)
    {
        Guard.Finite(mean, $"The mean of {name}");
        Guard.NotNegative(sd, $"The sd of {name}");
        return new(name, Invariant($"{mean} ± {sd}"), score => mean + sd * score);
    }

    /// <summary>A positive value whose logarithm is Gaussian: one sd multiplies the median by the factor.</summary>
    public static Variation LogNormal(string name, double median, double factor)
    {
        Guard.Positive(median, $"The median of {name}");
        if (!(factor >= 1 && double.IsFinite(factor)))
            throw new AvoException($"The factor of {name} is {factor}; it must be 1 or more, such as 1.2 for 20 %.");
        return new(name, Invariant($"{median} within a factor of {factor}"), z => median * Math.Pow(factor, z));
    }

    /// <summary>Any value between two bounds, all equally likely.</summary>
    public static Variation Uniform(string name, double lowest, double highest)
    {
        CheckBounds(name, lowest, highest);
        return new(name, Invariant($"{lowest} to {highest}"), score => double.Lerp(lowest, highest, Rank(score)));
    }

    /// <summary>A density that rises from one bound to the likeliest value, and falls to the other.</summary>
    public static Variation Triangle(string name, double lowest, double likeliest, double highest)
    {
        CheckBounds(name, lowest, highest);
        Guard.Within(likeliest, lowest, highest, $"The likeliest {name}");
        return new(name, Invariant($"{lowest} to {highest}, likeliest {likeliest}"), score =>
            Triangular.InvCDF(lowest, highest, likeliest, Rank(score))
        );
    }

    /// <summary>One of some values, such as those of a log, all equally likely. NaN is passed over.</summary>
    public static Variation Among(string name, IEnumerable<double> values)
    {
        double[] sorted = [.. values.Where(double.IsFinite).Order()];
        if (sorted.Length == 0)
            throw new AvoException($"There are no values of {name} to draw from.");

        double ValueAt(double score) => sorted[Math.Min((int)(Rank(score) * sorted.Length), sorted.Length - 1)];
        return new(name, $"one of {Counted(sorted.Length, "value")}", ValueAt);
    }

    /// <summary>
    /// A function that draws a value of each input. Named pairs have the given correlation of their Gaussian scores
    /// (a Gaussian copula), so that each input keeps its own distribution; other pairs have none.
    /// </summary>
    public static Func<RandomSource, double[]> Jointly(
        IReadOnlyList<Variation> inputs,
        IEnumerable<(string First, string Second, double Correlation)> correlations
    )
    {
        List<string> names = [.. inputs.Select(input => input.Name)];
        if (names.Count == 0)
            throw new AvoException("No input is uncertain. Give at least one.");
        if (names.Find(name => names.IndexOf(name) != names.LastIndexOf(name)) is { } repeated)
            throw new AvoException($"Two uncertain inputs are called {Quoted(repeated)}.");

        int IndexOf(string name) =>
            names.Contains(name)
                ? names.IndexOf(name)
                : throw new AvoException($"{Quoted(name)} is not among the uncertain inputs: {Listed(names)}.");

        var matrix = Matrix<double>.Build.DenseIdentity(names.Count);
        foreach (var (first, second, correlation) in correlations)
        {
            var (i, j) = (IndexOf(first), IndexOf(second));
            if (i == j)
                throw new AvoException($"A correlation needs two inputs, but names {Quoted(first)} twice.");
            matrix[i, j] = Guard.Within(correlation, -1, 1, $"The correlation of {first} and {second}");
            matrix[j, i] = correlation;
        }

        var root = Covariances.Root(matrix, names.Count);
        return random => [.. inputs.Zip(Covariances.Draw(root, random), (input, score) => input._valueAt(score))];
    }

    /// <inheritdoc/>
    public override string ToString() => Printable($"{Name}: {_description}");

    private static double Rank(double score) => Normal.CDF(0, 1, score);

    private static void CheckBounds(string name, double lowest, double highest)
    {
        if (!(lowest < highest && double.IsFinite(highest - lowest)))
            throw new AvoException($"The bounds of {name} are {lowest} and {highest}; the first must be the lower.");
    }
}
