using Avo.Core.Numerics;
using Avo.Core.Signal;

namespace Avo.Core.Inversion;

/// <summary>Rocks against time from a gather, with their posterior standard deviations.</summary>
/// <param name="Time">The times. A sample is the rock just above its time.</param>
/// <param name="Values">vp and vs in m/s and density in kg/m³, as [property][sample].</param>
/// <param name="Sd">Their standard deviations, in the same units and order.</param>
/// <param name="Stop">Why the solver stopped.</param>
public sealed record GatherEstimate(TimeAxis Time, double[][] Values, double[][] Sd, StopReason Stop) : IPrintable
{
    /// <summary>vp, vs and density, in the order of <see cref="Values"/>.</summary>
    public static IReadOnlyList<Parameter> Parameters { get; } = [Parameter.Vp, Parameter.Vs, Parameter.Rho];

    /// <summary>The rms of data less prediction over that of the data; NaN for a linear inversion, which does not compute it.</summary>
    public double Misfit { get; init; } = double.NaN;

    /// <summary>One property at one sample.</summary>
    public Uncertain this[Parameter parameter, int sample] =>
        new(Values[Parameters.IndexOf(parameter)][sample], Sd[Parameters.IndexOf(parameter)][sample]);

    /// <summary>The best values as a log, which can be modelled again.</summary>
    public TimeLog ToLog() => new(Time, new(Values[0], Values[1], Values[2]));

    /// <summary>The share of a true log that the 95 % intervals hold, for vp, vs and density.</summary>
    public double[] Coverage(TimeLog truth) =>
        [
            .. truth
                .At(Time)
                .Logarithms()
                .Select(
                    (log, p) =>
                        log.Select((value, i) => this[Parameters[p], i].Covers(Math.Exp(value)) ? 1.0 : 0).Average()
                ),
        ];

    /// <inheritdoc/>
    public override string ToString() =>
        Invariant(
            $"vp, vs and density at {Time}; mean sd {Sd[0].Average():F0} m/s, {Sd[1].Average():F0} m/s and {Sd[2].Average():F0} kg/m^3"
        ) + (Stop == StopReason.IterationLimit ? "; NOT converged" : "");
}
