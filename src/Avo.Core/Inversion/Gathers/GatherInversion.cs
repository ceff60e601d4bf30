using Avo.Core.Reflectivity;
using Avo.Core.Signal;

namespace Avo.Core.Inversion;

/// <summary>A Bayesian inversion of angle gathers or partial stacks for vp, vs and density.</summary>
/// <remarks>
/// The unknowns are ln vp, ln vs and ln ρ at each sample, with a Gaussian prior about the background. The data are the
/// real part of the exact coefficients, convolved with the wavelet, plus Gaussian noise.
/// </remarks>
/// <param name="Background">The smooth model that the answer strays from. Only its times are inverted.</param>
/// <param name="Wavelet">The wavelet for a wave and an angle in radians, on the scale of the data.</param>
public sealed record GatherInversion(TimeLog Background, Func<Wave, double, Wavelet> Wavelet)
{
    /// <summary>The most gathers for which the exact coefficients are the default.</summary>
    public const int SmallJob = 200;

    /// <summary>
    /// True for Gauss–Newton on the exact coefficients, false for one linear step from the background. By default the
    /// size of the job decides.
    /// </summary>
    public bool? Exact { get; init; }

    /// <summary>The prior. By default the generic one, scaled to the strength of the data.</summary>
    public ElasticPrior? Prior { get; init; }

    /// <summary>The sd of the noise over each wave's rms amplitude. By default it is estimated from the data.</summary>
    public double? Noise { get; init; }

    /// <summary>Whether to scale the wavelet so that uncalibrated data are as strong as the prior expects.</summary>
    public bool MatchScale { get; init; }

    /// <summary>Inverts the gathers of one place: PP, PS in PP time, or both.</summary>
    public GatherEstimate Run(IReadOnlyList<AngleGather> gathers) =>
        new GatherInverter(this, [gathers], 1).Invert(gathers);
}
