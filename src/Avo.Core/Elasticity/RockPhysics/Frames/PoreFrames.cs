namespace Avo.Core.Elasticity;

/// <summary>How spheroidal pores feel each other.</summary>
public enum PoreModel
{
    /// <summary>Kuster and Toksöz: each is alone in the mineral.</summary>
    KusterToksoz,

    /// <summary>Berryman's self-consistent medium: pores and round grains all lie in the rock that they make.</summary>
    SelfConsistent,

    /// <summary>The differential effective medium: each lies in the mixture made so far.</summary>
    Differential,
}

/// <summary>A solid with dry spheroidal pores.</summary>
/// <param name="Model">How the pores feel each other.</param>
/// <param name="Pores">Each set's share of the porosity, and its aspect ratio. The shares sum to 1.</param>
public sealed record PoreFrame(PoreModel Model, IReadOnlyList<(double Share, double Aspect)> Pores) : RockFrame
{
    /// <inheritdoc/>
    public override string Name =>
        Model switch
        {
            PoreModel.KusterToksoz => "Kuster–Toksöz",
            PoreModel.SelfConsistent => "self-consistent",
            _ => "differential medium",
        };

    /// <inheritdoc/>
    public override IReadOnlyList<(RockSetting Setting, double Value)> Settings =>
        Pores.Count > 0
            ? [(RockSetting.Aspect, Pores[0].Aspect)]
            : throw new AvoException($"The {Name} frame needs at least one set of pores.");

    private protected override string Details =>
        Pores.Count > 1 ? $" ({Listed(Pores.Select(set => Invariant($"{set.Share:G3} at {set.Aspect:G3}")))})" : "";

    internal override string? Caveat(double porosity) =>
        Model == PoreModel.KusterToksoz && Pores.Sum(set => porosity * set.Share / Math.Min(set.Aspect, 1)) > 1
            ? "Kuster and Toksöz's model is for porosities well below the pores' aspect ratio, and this is above it."
            : null;

    private protected override Moduli DryWithinRange(Moduli solid, double clay, double porosity)
    {
        Mixing.CheckFractions(Pores.Select(set => set.Share), "shares of the pores");
        Inclusion[] pores = [.. Pores.Select(set => new Inclusion(porosity * set.Share, default, new(set.Aspect)))];
        if (Model == PoreModel.KusterToksoz)
            return Inclusions.KusterToksoz(solid, pores);
        if (Model == PoreModel.Differential)
            return Inclusions.Differential(solid, pores);

        var dry = Inclusions.SelfConsistent([new(1 - porosity, solid, new(aspect: 1)), .. pores]);
        return dry.Shear > 0
            ? dry
            : throw new AvoException(
                $"The self-consistent frame has fallen apart at a porosity of {porosity:G4}: it has no rigidity. "
                    + $"Give it less porosity or rounder pores."
            );
    }

    private protected override RockFrame Changed(RockSetting setting, double value) =>
        this with
        {
            Pores = [(Pores[0].Share, value), .. Pores.Skip(1)],
        };
}

/// <summary>Xu and White's (1995) shaly sand: sand and clay each have pores of their own shape.</summary>
/// <param name="SandAspect">The aspect ratio of the sand's pores, usually 0.10 to 0.15.</param>
/// <param name="ClayAspect">The aspect ratio of the clay's pores, usually 0.02 to 0.05.</param>
/// <param name="IsKeysXu">Whether Keys and Xu's (2002) closed form stands for the differential medium.</param>
public sealed record XuWhiteFrame(double SandAspect, double ClayAspect, bool IsKeysXu) : RockFrame
{
    /// <inheritdoc/>
    public override string Name => IsKeysXu ? "Keys–Xu" : "Xu–White";

    /// <inheritdoc/>
    public override IReadOnlyList<(RockSetting Setting, double Value)> Settings =>
        [(RockSetting.Aspect, SandAspect), (RockSetting.ClayAspect, ClayAspect)];

    /// <summary>The solid whose density and slownesses are the means of the minerals'.</summary>
    internal override Mineral SolidOf(IReadOnlyList<(double Fraction, Mineral Mineral)> minerals)
    {
        var rocks = minerals.Select(part => (part.Fraction, Rock: RockOf(part.Mineral))).ToArray();
        IsotropicRock mean = new(
            Mixing.Reuss(rocks.Select(part => (part.Fraction, part.Rock.Vp))),
            Mixing.Reuss(rocks.Select(part => (part.Fraction, part.Rock.Vs))),
            Mixing.Voigt(rocks.Select(part => (part.Fraction, part.Rock.Rho)))
        );
        return new(mean.BulkModulus, mean.ShearModulus, mean.Rho);
    }

    private protected override Moduli DryWithinRange(Moduli solid, double clay, double porosity)
    {
        Inclusion[] pores =
        [
            new((1 - clay) * porosity, default, new(SandAspect)),
            new(clay * porosity, default, new(ClayAspect)),
        ];
        return IsKeysXu ? Inclusions.KeysXu(solid, pores) : Inclusions.Differential(solid, pores);
    }

    private protected override RockFrame Changed(RockSetting setting, double value) =>
        setting == RockSetting.Aspect ? this with { SandAspect = value } : this with { ClayAspect = value };

    private static IsotropicRock RockOf(Mineral mineral) =>
        IsotropicRock.OfModuli(mineral.BulkModulus, mineral.ShearModulus, mineral.Rho);
}
