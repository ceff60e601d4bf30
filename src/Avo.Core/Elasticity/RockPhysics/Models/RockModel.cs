using Avo.Core.Numerics;

namespace Avo.Core.Elasticity;

/// <summary>A rock from what it is made of. Its frame is dry, and the fluids go in at low frequency.</summary>
/// <param name="Minerals">Each with its fraction of the solid; these sum to 1.</param>
/// <param name="Frame">How the grains and pores are arranged.</param>
/// <param name="Porosity">The pores' fraction of the rock, without any cracks.</param>
/// <param name="Fill">The fluids in the pores.</param>
public sealed record RockModel(
    IReadOnlyList<(double Fraction, Mineral Mineral)> Minerals,
    RockFrame Frame,
    double Porosity,
    PoreFill Fill
) : IPrintable
{
    /// <summary>What is said wherever <see cref="ToRock"/> stands for a rock with cracks.</summary>
    internal const string VerticalNote = "The model has cracks: its vp and vs are those of c33 and c55.";

    // In Pa. Clays are softer in shear than this, and quartz, carbonates and plagioclase are stiffer.
    private const double MostClayShear = 20e9;

    /// <summary>A usual clay: bulk modulus 21 GPa, shear modulus 7 GPa, 2600 kg/m³.</summary>
    public static Mineral UsualClay { get; } = new(21e9, 7e9, 2600);

    /// <summary>Aligned cracks that are open to the pores; null if there are none.</summary>
    public CrackSet? Cracks { get; init; }

    /// <summary>The mineral that was named as the clay; null if none was.</summary>
    public Mineral? NamedClay { get; init; }

    /// <summary>The clay: as named, or the softest mineral if its G is below 20 GPa, or else the usual.</summary>
    public Mineral Clay
    {
        get
        {
            var softest = Minerals.MinBy(part => part.Mineral.ShearModulus).Mineral;
            return NamedClay ?? (softest.ShearModulus < MostClayShear ? softest : UsualClay);
        }
    }

    /// <summary>The clay's fraction of the solid.</summary>
    public double ClayFraction
    {
        get
        {
            var clay = Clay;
            return Math.Min(1, Minerals.Where(part => part.Mineral == clay).Sum(part => part.Fraction));
        }
    }

    /// <summary>The one solid that stands for the minerals.</summary>
    public Mineral Solid => Frame.SolidOf(Minerals);

    /// <summary>Where the model is used beyond what it was made for, though it still gives a rock.</summary>
    public IReadOnlyList<string> Notes => [.. new[] { Frame.Caveat(Porosity), Fill.Caveat }.OfType<string>()];

    /// <summary>The value in SI of one of its settings.</summary>
    public double ValueOf(RockSetting setting)
    {
        if (setting == RockSetting.Porosity)
            return Porosity;
        if (setting == RockSetting.Clay)
            return ClayFraction;
        return setting == RockSetting.Saturation ? Fill.Water.Saturation : Frame.ValueOf(setting);
    }

    /// <summary>The model with another value, in SI, of one of its settings.</summary>
    public RockModel With(RockSetting setting, double value)
    {
        if (setting == RockSetting.Porosity)
            return this with { Porosity = setting.Checked(value) };
        if (setting == RockSetting.Clay)
            return WithClay(setting.Checked(value));
        if (setting == RockSetting.Saturation)
            return this with { Fill = Fill.WithWater(value) };
        return this with { Frame = Frame.With(setting, value) };
    }

    /// <summary>The rock with its fluids; an error that says why if the model is outside its range.</summary>
    public Medium ToMedium()
    {
        if (Cracks is null)
            return new(ToRock());
        if (Fill.Mix.IsPatchy && Fill.Fluids.Count > 1)
            throw new AvoException("Patches of fluid need an isotropic frame. With cracks, mix them by Brie's law.");

        var dry = ToDryMedium();
        double porosity = double.Lerp(Porosity, 1, Cracks.Porosity);
        return porosity > 0 ? PoreFill.Saturate(dry, Solid, porosity, Fill.Effective) : dry;
    }

    /// <summary>The rock with empty pores.</summary>
    public Medium ToDryMedium()
    {
        var (solid, dry) = SolidAndFrame();
        var rock = IsotropicRock.OfModuli(dry.Bulk, dry.Shear, (1 - Porosity) * solid.Rho);
        return Cracks?.In(rock, fill: default) ?? new(rock);
    }

    /// <summary>Refuses minerals and fluids that cannot be, whatever the frame makes of them.</summary>
    internal void CheckParts()
    {
        CheckMinerals();
        Fill.Check();
    }

    /// <summary>Every reason why the model gives no rock. Empty for a sound one.</summary>
    public IReadOnlyList<string> Faults()
    {
        Action[] parts = [CheckMinerals, Fill.Check, () => RockSetting.Porosity.Checked(Porosity)];
        string[] faults = [.. parts.Select(FaultOf).OfType<string>()];
        return faults.Length == 0 && FaultOf(() => ToMedium()) is { } fault ? [fault] : faults;
    }

    /// <inheritdoc/>
    public override string ToString()
    {
        var faults = Faults();
        List<string> lines = [faults.Count > 0 ? "Rock model that gives no rock" : $"Rock model: {Summary()}"];
        foreach (var (fraction, mineral) in Minerals)
            lines.Add(Invariant($"  {(mineral == Clay ? "clay    " : "mineral ")} {fraction:G3} of {mineral}"));
        lines.Add($"  frame    {Frame}");
        lines.Add(Invariant($"  porosity {Porosity:G4}"));
        foreach (var (saturation, fluid) in Fill.Fluids)
            lines.Add(Invariant($"  fluid    {saturation:G3} of {fluid}"));
        if (Fill.Fluids.Count > 1)
            lines.Add($"  mixed    {Fill.Mix}");
        if (Cracks is not null)
            lines.Add($"  cracks   {Cracks}");
        return WithNotes(string.Join('\n', lines), faults.Count > 0 ? faults : Notes);
    }

    /// <summary>The rock with its fluids; with cracks, the isotropic rock of its c33 and c55.</summary>
    internal IsotropicRock ToRock()
    {
        if (Cracks is not null)
            return ToMedium().Vertical;

        var (solid, dry) = SolidAndFrame();
        return Fill.Saturate(dry, solid, Porosity);
    }

    /// <summary>As <see cref="ToRock"/>, but null where the model is outside its range.</summary>
    internal IsotropicRock? TryRock()
    {
        try
        {
            return Frame.Holds(Porosity) ? ToRock() : null;
        }
        catch (AvoException)
        {
            return null;
        }
    }

    private static string? FaultOf(Action check)
    {
        try
        {
            check();
            return null;
        }
        catch (AvoException error)
        {
            return error.Message;
        }
    }

    private string Summary() => Cracks is null ? ToRock().ToString() : $"vertically {ToRock()}";

    private (Mineral Solid, Moduli Dry) SolidAndFrame()
    {
        CheckParts();
        var solid = Solid;
        var dry = Frame.Dry(solid, ClayFraction, RockSetting.Porosity.Checked(Porosity));

        // Soft grains under a high pressure, or in a stiff cement, take the contact theories past all sense.
        const double Rounding = 1 + 1e-9;
        if (!(dry.Bulk >= 0 && dry.Bulk <= Rounding * solid.BulkModulus && dry.Shear >= 0))
            throw new AvoException(
                $"The {Frame.Name} frame is outside its range: it gives a dry bulk modulus of {dry.Bulk / 1e9:G4} GPa "
                    + $"and a shear modulus of {dry.Shear / 1e9:G4} GPa from a solid of {solid}."
            );
        return (solid, dry);
    }

    private void CheckMinerals()
    {
        Mixing.CheckFractions(Minerals.Select(part => part.Fraction), "minerals' fractions");
        foreach (var (_, mineral) in Minerals)
        {
            Guard.Positive(mineral.BulkModulus, "A mineral's bulk modulus", "Pa");
            Guard.Positive(mineral.ShearModulus, "A mineral's shear modulus", "Pa");
            Guard.Positive(mineral.Rho, "A mineral's density", "kg/m^3");
        }
    }

    /// <summary>The other minerals keep their proportions.</summary>
    private RockModel WithClay(double fraction)
    {
        // A trace of the grains is kept, so that their proportions outlast a rock of pure clay.
        const double MostClay = 1 - 1e-15;

        var clay = Clay;
        (double, Mineral)[] parts = [.. Minerals.Where(part => part.Mineral != clay), (0, clay)];
        if (parts.Length == 1 && fraction < 1)
            throw new AvoException("The clay cannot vary in a model with no other mineral. Give it the grains too.");
        return this with
        {
            Minerals = Mixing.WithFraction(
                parts,
                parts.Length - 1,
                parts.Length > 1 ? Math.Min(fraction, MostClay) : 1
            ),
        };
    }
}
