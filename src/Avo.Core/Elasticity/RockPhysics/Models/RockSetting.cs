using Avo.Core.Numerics;

namespace Avo.Core.Elasticity;

/// <summary>A number in a rock model that can be set, swept, read from a log or fitted.</summary>
public sealed class RockSetting : IPrintable
{
    private RockSetting(string name, double lowest, double highest, string unit = "", double siPerUnit = 1)
    {
        Name = name;
        Lowest = lowest;
        Highest = highest;
        Unit = unit;
        SiPerUnit = siPerUnit;
    }

    /// <summary>The pores' fraction of the rock.</summary>
    public static RockSetting Porosity { get; } = new("porosity", 0, 0.99);

    /// <summary>The clay's fraction of the solid.</summary>
    public static RockSetting Clay { get; } = new("clay", 0, 1);

    /// <summary>The water's fraction of the pores.</summary>
    public static RockSetting Saturation { get; } = new("water saturation", 0, 1);

    /// <summary>The effective pressure on a pack of grains: in Pa, but printed and estimated in MPa.</summary>
    public static RockSetting Pressure { get; } = new("effective pressure", 0.001, 500, "MPa", siPerUnit: 1e6);

    /// <summary>The porosity of a pack of grains as it was laid down.</summary>
    public static RockSetting CriticalPorosity { get; } = new("critical porosity", 0.05, 0.9);

    /// <summary>The mean number of contacts of a grain. Fitted values often exceed the 12 that spheres allow.</summary>
    public static RockSetting Contacts { get; } = new("contacts", 1, 30);

    /// <summary>The share of contacts that do not slip.</summary>
    public static RockSetting NoSlip { get; } = new("no-slip share", 0, 1);

    /// <summary>The cement's fraction of the rock, in the constant-cement model.</summary>
    public static RockSetting Cement { get; } = new("cement", 0, 0.3);

    /// <summary>The aspect ratio of the pores: of the first set, or of the sand's in Xu and White's model.</summary>
    public static RockSetting Aspect { get; } = new("aspect ratio", 1e-4, 1e4);

    /// <summary>The aspect ratio of the clay's pores in Xu and White's model.</summary>
    public static RockSetting ClayAspect { get; } = new("clay aspect ratio", 1e-4, 1);

    /// <summary>What it is called in print.</summary>
    public string Name { get; }

    /// <summary>The least value, in <see cref="Unit"/>.</summary>
    internal double Lowest { get; }

    /// <summary>The greatest value, in <see cref="Unit"/>.</summary>
    internal double Highest { get; }

    internal string Unit { get; }

    internal double SiPerUnit { get; }

    /// <summary>The name with a value that is given in SI, such as "effective pressure 20 MPa".</summary>
    public string Describe(double value) => $"{Name} {Number(value)}";

    /// <summary>A value that is given in SI, as it is printed, such as "20 MPa".</summary>
    public string Number(double value) => Invariant($"{value / SiPerUnit:G4} {Unit}").TrimEnd();

    /// <inheritdoc/>
    public override string ToString() => Name;

    internal bool Allows(double value) => value / SiPerUnit >= Lowest && value / SiPerUnit <= Highest;

    internal double Checked(double value)
    {
        if (!Allows(value))
            Guard.Within(value / SiPerUnit, Lowest, Highest, $"The {Name}", Unit);
        return value;
    }
}

/// <summary>Many values of one setting of a rock model: a log of it, or the steps of a sweep.</summary>
/// <param name="Setting">Which one.</param>
/// <param name="Values">Its values in SI, with NaN for a log's nulls.</param>
public sealed record Varying(RockSetting Setting, IReadOnlyList<double> Values) : IPrintable
{
    /// <inheritdoc/>
    public override string ToString() => $"{Counted(Values.Count, "value")} of {Setting}";
}
