using Avo.Core.Elasticity;
using Avo.Core.Numerics;

namespace Avo.Core.Signal;

/// <summary>
/// Gassmann's change of fluid along a well, sample by sample. The solid is Hill's average of grains and clay, and the
/// pore fluid is Wood's mixture of brine and hydrocarbon.
/// </summary>
/// <param name="Porosity">The curve of porosity. Like those of clay and saturation, it may be in percent.</param>
/// <param name="Brine">The water in the pores.</param>
/// <param name="Grain">The mineral of the grains.</param>
/// <param name="ClayMineral">The mineral of the clay.</param>
public sealed record LogSubstitution(string Porosity, PoreFluid Brine, Mineral Grain, Mineral ClayMineral)
{
    /// <summary>In tighter rock, small errors of the logs or the mineral become large changes of velocity.</summary>
    public const double UsualLeastPorosity = 0.08;

    /// <summary>With more clay the water is bound, and pressure does not even out as Gassmann assumed.</summary>
    public const double UsualMostClay = 0.5;

    /// <summary>The water saturation of a good reservoir well above its contact.</summary>
    public const double UsualSaturation = 0.2;

    /// <summary>The curve of clay, as a share of the solid; null for clean rock.</summary>
    public string? Clay { get; init; }

    /// <summary>The curve of water saturation; null if there is none.</summary>
    public string? Saturation { get; init; }

    /// <summary>The oil or gas that was in the pores when they were logged; null if there was only brine.</summary>
    public PoreFluid? Hydrocarbon { get; init; }

    /// <summary>The water saturation beside that hydrocarbon, if no curve gives it.</summary>
    public double AssumedSaturation { get; init; } = UsualSaturation;

    /// <summary>The depths to change, in m; null for the whole well.</summary>
    public DepthRange? Zone { get; init; }

    /// <summary>Samples of lower porosity are left alone.</summary>
    public double LeastPorosity { get; init; } = UsualLeastPorosity;

    /// <summary>Samples with more clay are left alone.</summary>
    public double MostClay { get; init; } = UsualMostClay;

    /// <summary>The well with brine alone in its pores.</summary>
    public SubstitutedLog ToBrine(WellLog log) => new ReservoirLogs(this, log).Filled(Brine, _ => 1, "brine");

    /// <summary>The well with oil or gas in its pores, beside brine at one saturation.</summary>
    public SubstitutedLog ToHydrocarbon(WellLog log, PoreFluid hydrocarbon, double waterSaturation)
    {
        Guard.Within(waterSaturation, 0, 1, "The new water saturation, as a fraction,");
        string fill = Invariant($"a hydrocarbon ({hydrocarbon}) at a water saturation of {waterSaturation}");
        return new ReservoirLogs(this, log).Filled(hydrocarbon, _ => waterSaturation, fill);
    }

    /// <summary>
    /// The well with other oil or gas in place of what it holds, at the same saturations. If it holds next to none,
    /// the new one comes at the usual water saturation of 0.2.
    /// </summary>
    public SubstitutedLog ToHydrocarbon(WellLog log, PoreFluid hydrocarbon)
    {
        var logs = new ReservoirLogs(this, log);
        string fill = $"a hydrocarbon ({hydrocarbon}) at the saturations in situ";
        return logs.HoldsPay
            ? logs.Filled(hydrocarbon, sw => sw, fill)
            : ToHydrocarbon(log, hydrocarbon, UsualSaturation);
    }
}
