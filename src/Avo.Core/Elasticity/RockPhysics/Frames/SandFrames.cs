using Avo.Core.Numerics;

namespace Avo.Core.Elasticity;

/// <summary>How an uncemented sand loses porosity.</summary>
public enum SandModel
{
    /// <summary>It does not: it is a pack of spheres at the rock's own porosity.</summary>
    HertzMindlin,

    /// <summary>Smaller grains fill the pores of the pack: the lower bound between pack and mineral.</summary>
    Soft,

    /// <summary>The pores are filled in the stiffest way: the upper bound between pack and mineral.</summary>
    Stiff,
}

/// <summary>A sand that pressure holds together (Dvorkin and Nur, 1996).</summary>
/// <param name="Model">How it loses porosity.</param>
/// <param name="Pressure">The effective pressure in Pa.</param>
public sealed record SandFrame(SandModel Model, double Pressure) : RockFrame
{
    /// <summary>The porosity of the pack.</summary>
    public double CriticalPorosity { get; init; } = GrainPacks.UsualPorosity;

    /// <summary>The mean number of contacts of a grain.</summary>
    public double Contacts { get; init; } = GrainPacks.UsualContacts;

    /// <summary>The share of contacts that do not slip.</summary>
    public double NoSlip { get; init; } = 1;

    /// <inheritdoc/>
    public override string Name =>
        Model switch
        {
            SandModel.Soft => "soft sand",
            SandModel.Stiff => "stiff sand",
            _ => "Hertz–Mindlin",
        };

    /// <inheritdoc/>
    public override IReadOnlyList<(RockSetting Setting, double Value)> Settings =>
        IsPack
            ? [(RockSetting.Pressure, Pressure), (RockSetting.Contacts, Contacts), (RockSetting.NoSlip, NoSlip)]
            :
            [
                (RockSetting.Pressure, Pressure),
                (RockSetting.CriticalPorosity, CriticalPorosity),
                (RockSetting.Contacts, Contacts),
                (RockSetting.NoSlip, NoSlip),
            ];

    internal override (double Least, double Most) PorosityRange =>
        IsPack ? (RockSetting.CriticalPorosity.Lowest, RockSetting.CriticalPorosity.Highest) : (0, CriticalPorosity);

    private bool IsPack => Model == SandModel.HertzMindlin;

    // These are the porosities of the densest and of the loosest regular pack of equal spheres.
    internal override string? Caveat(double porosity) =>
        IsPack && porosity is (< 0.26 or > 0.48)
            ? "Equal spheres pack with a porosity from 0.26 to 0.48. For less, use soft or stiff sand."
            : null;

    private protected override Moduli DryWithinRange(Moduli solid, double clay, double porosity)
    {
        var pack = GrainPacks.HertzMindlin(solid, IsPack ? porosity : CriticalPorosity, Contacts, Pressure, NoSlip);
        var shell = Model == SandModel.Soft ? pack : solid;
        return IsPack ? pack : GrainPacks.Mixed(pack, porosity / CriticalPorosity, solid, shell);
    }

    private protected override RockFrame Changed(RockSetting setting, double value) =>
        this with
        {
            Pressure = setting == RockSetting.Pressure ? value : Pressure,
            CriticalPorosity = setting == RockSetting.CriticalPorosity ? value : CriticalPorosity,
            Contacts = setting == RockSetting.Contacts ? value : Contacts,
            NoSlip = setting == RockSetting.NoSlip ? value : NoSlip,
        };
}

/// <summary>A sand that cement holds together (Dvorkin and Nur, 1996; Avseth et al., 2000).</summary>
/// <param name="Cement">The cement. It stiffens the contacts, and is not counted among the rock's minerals.</param>
/// <param name="ConstantFraction">
/// The cement's fraction of the rock, with any further loss of porosity by sorting; null if all the loss is cement.
/// </param>
public sealed record CementedFrame(Mineral Cement, double? ConstantFraction) : RockFrame
{
    // The contacts are solved for as small patches, which they no longer are with more of the rock as cement.
    private const double MostCement = 0.1;

    /// <summary>The porosity of the pack before it was cemented.</summary>
    public double CriticalPorosity { get; init; } = GrainPacks.UsualPorosity;

    /// <summary>The mean number of contacts of a grain.</summary>
    public double Contacts { get; init; } = GrainPacks.UsualContacts;

    /// <summary>Whether all the cement sits at the contacts. If not, it coats the grains evenly.</summary>
    public bool IsAtContacts { get; init; }

    /// <inheritdoc/>
    public override string Name => ConstantFraction is null ? "contact cement" : "constant cement";

    /// <inheritdoc/>
    public override IReadOnlyList<(RockSetting Setting, double Value)> Settings =>
        ConstantFraction is { } fraction ? [(RockSetting.Cement, fraction), .. PackSettings] : PackSettings;

    internal override (double Least, double Most) PorosityRange => (0, CriticalPorosity - (ConstantFraction ?? 0));

    private protected override string Details => $" ({Cement}, {(IsAtContacts ? "at the contacts" : "as a coat")})";

    private (RockSetting, double)[] PackSettings =>
        [(RockSetting.CriticalPorosity, CriticalPorosity), (RockSetting.Contacts, Contacts)];

    /// <summary>The frame with all its cement at the contacts.</summary>
    public CementedFrame WithCementAtContacts() => this with { IsAtContacts = true };

    internal override string? Caveat(double porosity) =>
        Math.Round(ConstantFraction ?? (CriticalPorosity - porosity), 9) > MostCement
            ? Invariant($"The {Name} model is for cement of up to {MostCement} of the rock, and this has more.")
            : null;

    private protected override Moduli DryWithinRange(Moduli solid, double clay, double porosity)
    {
        Guard.Positive(Cement.BulkModulus, "The cement's bulk modulus", "Pa");
        Guard.Positive(Cement.ShearModulus, "The cement's shear modulus", "Pa");
        if (ConstantFraction is null)
            return GrainPacks.ContactCement(solid, this, porosity);

        double packPorosity = Guard.Positive(PorosityRange.Most, "The critical porosity less the cement");
        var pack = GrainPacks.ContactCement(solid, this, packPorosity);
        return GrainPacks.Mixed(pack, porosity / packPorosity, solid, shell: pack);
    }

    private protected override RockFrame Changed(RockSetting setting, double value) =>
        this with
        {
            ConstantFraction = setting == RockSetting.Cement ? value : ConstantFraction,
            CriticalPorosity = setting == RockSetting.CriticalPorosity ? value : CriticalPorosity,
            Contacts = setting == RockSetting.Contacts ? value : Contacts,
        };
}
