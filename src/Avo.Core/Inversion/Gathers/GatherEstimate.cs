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

    /// <summary>The covariance of the logarithms, if the estimate came from an inversion.</summary>
    internal LogCovariance? LogCovariance { get; init; }

    /// <summary>
    /// At one sample: vp or vs in m/s, density in kg/m³, impedance in kg/(m² s), or vp/vs. The sds of the last two
    /// allow for the correlation of their parts.
    /// </summary>
    public Uncertain this[Parameter parameter, int sample]
    {
        get
        {
            if (parameter == Parameter.Impedance)
                return VpTimes(Parameter.Rho, power: 1, sample);
            if (parameter == Parameter.VpVs)
                return VpTimes(Parameter.Vs, power: -1, sample);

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

    // x = vp yⁿ, with n = ±1. To first order, (sd x / x)² = var ln vp + var ln y + 2n cov(ln vp, ln y).
    private Uncertain VpTimes(Parameter other, int power, int sample)
    {
        var covariance = LogCovariance
            ?? throw new AvoException(
                "This estimate was made without its covariance, so it has only vp, vs and density."
            );
        var vp = this[Parameter.Vp, sample];
        var y = this[other, sample];

        double value = power > 0 ? vp.Value * y.Value : vp.Value / y.Value;
        double ownParts = Math.Pow(vp.Sd / vp.Value, 2) + Math.Pow(y.Sd / y.Value, 2);
        double crossPart = 2 * power * covariance.OfVpWith(Parameters.IndexOf(other), sample);
        return new(value, value * Math.Sqrt(Math.Max(ownParts + crossPart, 0)));
    }
}

/// <summary>The posterior covariance of (ln vp, ln vs, ln ρ) within each sample.</summary>
/// <param name="Diagonals">As [k][i]: the covariance of entries i and i + k of the padded model.</param>
/// <param name="First">The entry of the padded model that is ln vp of the estimate's first sample.</param>
internal sealed record LogCovariance(double[][] Diagonals, int First)
{
    /// <summary>The covariance of ln vp with ln vs (property 1) or ln ρ (property 2).</summary>
    public double OfVpWith(int property, int sample) => Diagonals[property][First + 3 * sample];
}
