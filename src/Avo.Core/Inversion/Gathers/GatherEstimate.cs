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

    /// <summary>The rms residual over the rms of the data; NaN after a linear inversion, which skips it.</summary>
    public double Misfit { get; init; } = double.NaN;

    /// <summary>vp or vs in m/s, or density in kg/m³, at one sample.</summary>
    public Uncertain this[Parameter parameter, int sample]
    {
        get
        {
            int property = Parameters.IndexOf(parameter);
            return new(Values[property][sample], Sd[property][sample]);
        }
    }

    /// <summary>The best values as a log, which can be modelled again.</summary>
    public TimeLog ToLog() => new(Time, new(Values[0], Values[1], Values[2]));

    /// <summary>The share of a true log that the 95 % intervals hold, for vp, vs and density.</summary>
    public double[] Coverage(TimeLog truth)
    {
        double[][] logarithms = truth.At(Time).Logarithms();
        double[] shares = new double[Parameters.Count];
        for (int p = 0; p < shares.Length; p++)
        {
            bool IsCovered(int i) => this[Parameters[p], i].Covers(Math.Exp(logarithms[p][i]));
            shares[p] = (double)Enumerable.Range(0, Time.Count).Count(IsCovered) / Time.Count;
        }
        return shares;
    }

    /// <inheritdoc/>
    public override string ToString()
    {
        string warning = Stop == StopReason.IterationLimit ? "; NOT converged" : "";
        return Invariant(
            $"vp, vs and density at {Time}; "
                + $"mean sd {Sd[0].Average():F0} m/s, {Sd[1].Average():F0} m/s and {Sd[2].Average():F0} kg/m^3{warning}"
        );
    }
}
