namespace Avo.Core.Inversion;

/// <summary>What to compare in a well tie. Whatever is not given comes from the data.</summary>
public sealed record TieOptions
{
    /// <summary>The window of the data, in s.</summary>
    public (double From, double To)? Times { get; init; }

    /// <summary>The angles, in radians.</summary>
    public (double From, double To)? Angles { get; init; }

    /// <summary>The peak frequency in Hz of a zero-phase Ricker to tie with, in place of a fitted wavelet.</summary>
    public double? Ricker { get; init; }

    /// <summary>The largest bulk shift either way, in s.</summary>
    public double MaxShift { get; init; } = 0.03;

    /// <summary>The length of the estimated wavelet, in s.</summary>
    public double WaveletLength { get; init; } = 0.12;
}
