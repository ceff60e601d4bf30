namespace Avo.Core.Numerics;

/// <summary>A value with its standard deviation, both in the same unit.</summary>
/// <param name="Value">The best value.</param>
/// <param name="Sd">Its standard deviation; infinite if the data do not resolve it.</param>
public readonly record struct Uncertain(double Value, double Sd) : IPrintable
{
    private const double Z95 = 1.959963984540054;

    /// <summary>Whether the Gaussian 95 % interval holds a number.</summary>
    public bool Covers(double truth) => Math.Abs(truth - Value) <= Z95 * Sd;

    /// <summary>Value ± sd, to two digits of the sd.</summary>
    public override string ToString()
    {
        if (double.IsPositiveInfinity(Sd))
            return "not resolved";
        int decimals = Sd > 0 ? Math.Clamp(1 - (int)Math.Floor(Math.Log10(Sd)), 0, 8) : 6;
        var format = Invariant($"F{decimals}");
        var culture = System.Globalization.CultureInfo.InvariantCulture;
        return $"{Value.ToString(format, culture)} ± {Sd.ToString(Sd < 1e-7 ? "G2" : format, culture)}";
    }
}
