using Avo.Core.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace Avo.Core.Inversion;

/// <summary>
/// What every inversion returns: values with their covariance and resolution, the misfit, and why the solver stopped.
/// </summary>
public sealed record Estimate : IPrintable
{
    // The parameters are free to move by about 1 along an unresolved direction. That spoils a parameter whose part of
    // the direction exceeds its sd. A part below the first limit is rounding error, and one above the second counts
    // however large the sd is.
    private const double NegligiblePart = 1e-6;
    private const double DecisivePart = 0.1;

    /// <summary>The unknowns, in the order of all vectors and matrices here.</summary>
    public required IReadOnlyList<Parameter> Parameters { get; init; }

    /// <summary>The best values. One that is not resolved is arbitrary: see <see cref="Sd"/>.</summary>
    public required Vector<double> Values { get; init; }

    /// <summary>The covariance, linearized at the best values, within the combinations that are resolved.</summary>
    public required Matrix<double> Covariance { get; init; }

    /// <summary>Takes true parameters to estimated ones: the identity if the data decide everything.</summary>
    public required Matrix<double> Resolution { get; init; }

    /// <summary>Directions in which the parameters can move with no effect that the data could show.</summary>
    public IReadOnlyList<Vector<double>> Unresolved { get; init; } = [];

    /// <summary>The data that the best values predict.</summary>
    public IReadOnlyList<double> Predicted { get; init; } = [];

    /// <summary>The root mean square of data minus prediction, in the data's unit.</summary>
    public required double Misfit { get; init; }

    /// <summary>The sum of squared residuals over their variances, priors included.</summary>
    public double ChiSquare { get; init; }

    /// <summary>Why the solver stopped.</summary>
    public required StopReason Stop { get; init; }

    /// <summary>The parameters at the start and after each step.</summary>
    public IReadOnlyList<double[]> Path { get; init; } = [];

    /// <summary>The other distinct minima that were found, best first.</summary>
    public IReadOnlyList<Estimate> Alternatives { get; init; } = [];

    /// <summary>What was assumed, and what should be known before the values are trusted.</summary>
    public IReadOnlyList<string> Notes { get; init; } = [];

    /// <summary>The standard deviations; infinite for a parameter that an unresolved direction moves.</summary>
    public Vector<double> Sd => Vector<double>.Build.Dense(Values.Count, SdOf);

    /// <summary>One parameter with its standard deviation.</summary>
    public Uncertain this[Parameter parameter]
    {
        get
        {
            int index = Parameters.IndexOf(parameter);
            return new(Values[index], Sd[index]);
        }
    }

    /// <summary>
    /// The estimate of other parameters that are a smooth function of these. To first order their covariance is
    /// J C Jᵀ, where J is the function's Jacobian and C is this covariance.
    /// </summary>
    public Estimate Transform(IReadOnlyList<Parameter> parameters, Func<double[], double[]> function)
    {
        var change = new FunctionForward(Parameters, parameters.Count, function);
        var jacobian = change.Jacobian(Values.ToArray());
        return this with
        {
            Parameters = parameters,
            Values = Vector<double>.Build.Dense(function(Values.ToArray())),
            Covariance = (jacobian * Covariance).TransposeAndMultiply(jacobian),
            Resolution = jacobian * Resolution * jacobian.PseudoInverse(),
            Unresolved = [.. Unresolved.Select(direction => jacobian * direction)],
            Path = [.. Path.Select(function)],
            Alternatives = [.. Alternatives.Select(other => other.Transform(parameters, function))],
        };
    }

    /// <summary>A direction as a sum of the parameters, such as "+0.71 δα +0.71 δμ".</summary>
    public string Describe(Vector<double> direction) => Parameters.Describe(direction);

    /// <summary>Each value ± its sd, the misfit, and the notes.</summary>
    public override string ToString()
    {
        string stop = Stop switch
        {
            StopReason.Solved => "solved directly",
            StopReason.Converged when Path.Count == 0 => "converged",
            StopReason.Converged => $"converged in {Counted(Math.Max(Path.Count - 1, 0), "step")}",
            _ => "NOT converged",
        };
        string values = string.Concat(Parameters.Select(p => $"{p.Symbol} = {this[p]}\n"));
        return WithNotes(Invariant($"{values}rms misfit {Misfit:G3}; {stop}"), Notes);
    }

    private double SdOf(int index)
    {
        double sd = Math.Sqrt(Math.Max(Covariance[index, index], 0));
        double harmlessPart = Math.Clamp(sd, NegligiblePart, DecisivePart);
        bool isSpoiled = Unresolved.Any(direction => Math.Abs(direction[index]) > harmlessPart);
        return isSpoiled ? double.PositiveInfinity : sd;
    }
}
