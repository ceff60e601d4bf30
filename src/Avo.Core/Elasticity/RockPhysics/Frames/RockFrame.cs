namespace Avo.Core.Elasticity;

/// <summary>How grains and pores are arranged: what gives a dry rock its moduli.</summary>
public abstract record RockFrame : IPrintable
{
    // A sum of steps, such as 0.1 + 6 × 0.05, must still count as the end of the range.
    private const double Rounding = 1e-12;

    private protected RockFrame() { }

    /// <summary>The name of the model, such as "soft sand".</summary>
    public abstract string Name { get; }

    /// <summary>The settings that it has, with their values in SI.</summary>
    public abstract IReadOnlyList<(RockSetting Setting, double Value)> Settings { get; }

    /// <summary>The least and the greatest porosity at which it has a meaning.</summary>
    internal virtual (double Least, double Most) PorosityRange => (0, RockSetting.Porosity.Highest);

    /// <summary>The frame with another value, in SI, of one of its settings.</summary>
    public RockFrame With(RockSetting setting, double value)
    {
        ValueOf(setting);
        return Changed(setting, setting.Checked(value));
    }

    /// <summary>The value in SI of one of its settings.</summary>
    public double ValueOf(RockSetting setting)
    {
        foreach (var (own, value) in Settings)
        {
            if (own == setting)
                return value;
        }
        string known = Listed(Settings.Select(pair => pair.Setting.Name));
        throw new AvoException($"The {Name} frame has no {setting}. It has: {known}.");
    }

    /// <inheritdoc/>
    public sealed override string ToString() =>
        $"{Name}{Details}: {string.Join(", ", Settings.Select(pair => pair.Setting.Describe(pair.Value)))}";

    /// <summary>The dry moduli at a porosity; an error outside the frame's range.</summary>
    internal Moduli Dry(Mineral solid, double clay, double porosity)
    {
        foreach (var (setting, value) in Settings)
            setting.Checked(value);
        var (least, most) = PorosityRange;
        if (!Holds(porosity))
            throw new AvoException(
                $"The porosity is {porosity:G4}, but this {Name} frame is for porosities from {least:G4} to {most:G4}."
            );
        return DryWithinRange(Moduli.Of(solid), clay, Math.Clamp(porosity, least, most));
    }

    /// <summary>Whether a porosity is within its range.</summary>
    internal bool Holds(double porosity) =>
        porosity >= PorosityRange.Least - Rounding && porosity <= PorosityRange.Most + Rounding;

    /// <summary>The one solid that stands for the minerals.</summary>
    internal virtual Mineral SolidOf(IReadOnlyList<(double Fraction, Mineral Mineral)> minerals) =>
        Mixing.Hill(minerals);

    /// <summary>Why the frame is doubtful at a porosity within its range; null if it is not.</summary>
    internal virtual string? Caveat(double porosity) => null;

    /// <summary>What is to be said of it beside its name and settings.</summary>
    private protected virtual string Details => "";

    private protected abstract Moduli DryWithinRange(Moduli solid, double clay, double porosity);

    private protected abstract RockFrame Changed(RockSetting setting, double value);
}
