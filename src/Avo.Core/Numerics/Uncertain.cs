namespace Avo.Core.Numerics;

/// <summary>A value with its standard deviation, both in the same unit.</summary>
/// <param name="Value">The best value.</param>
/// <param name="Sd">Its standard deviation; infinite if the data do not resolve it.</param>
public readonly record struct Uncertain(double Value, double Sd) : IPrintable
{
    // 95 % of a Gaussian lies within this many sds of its mean.
    private const double Z95 = 1.959963984540054;

    private const int MostDecimals = 8;
    private const int DecimalsWithoutSd = 6;

    // A smaller sd would lose its two digits in the most decimals, so it is printed with an exponent.
    private const double LeastFixedSd = 1e-7;

    /// <summary>Whether the Gaussian 95 % interval holds a number.</summary>
    public bool Covers(double truth) => Math.Abs(truth - Value) <= Z95 * Sd;

    /// <summary>Value ± sd, to two digits of the sd.</summary>
    public override string ToString()
    {
        if (double.IsPositiveInfinity(Sd))
            return "not resolved";

        int decimals = Sd > 0 ? Math.Clamp(1 - (int)Math.Floor(Math.Log10(Sd)), 0, MostDecimals) : DecimalsWithoutSd;
        string format = Invariant($"F{decimals}");
        string sdFormat = Sd < LeastFixedSd ? "G2" : format;
        var culture = System.Globalization.CultureInfo.InvariantCulture;
        return $"{Value.ToString(format, culture)} ± {Sd.ToString(sdFormat, culture)}";
    }
}
