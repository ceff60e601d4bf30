namespace Avo.Core.Signal;

/// <summary>How arrivals become traces.</summary>
/// <param name="Wavelet">The source pulse.</param>
public sealed record Recording(Wavelet Wavelet)
{
    /// <summary>The sample interval in s.</summary>
    public double Dt { get; init; } = 0.004;

    /// <summary>The time of the first sample in s.</summary>
    public double Delay { get; init; }

    /// <summary>The time of the last sample in s; by default, just after the last arrival.</summary>
    public double? Length { get; init; }

    /// <summary>The distance in m at which the direct wave has the wavelet's amplitude.</summary>
    public double Gain { get; init; } = 1000;

    /// <summary>The rms of Gaussian noise, independent between traces.</summary>
    public double Noise { get; init; }

    /// <summary>The median peak of the weakest event over the rms of the noise. It overrides Noise.</summary>
    public double? SignalToNoise { get; init; }

    /// <summary>The pulse whose spectrum the noise has; by default the source's.</summary>
    public Wavelet? NoiseBand { get; init; }
}
