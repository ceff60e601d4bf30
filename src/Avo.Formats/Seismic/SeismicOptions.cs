namespace Avo.Formats;

/// <summary>What a seismic file does not say, or says wrongly.</summary>
public sealed record SeismicOptions
{
    /// <summary>The sample interval in s, in place of the file's.</summary>
    public double? Dt { get; init; }

    /// <summary>The format of the samples, in place of the file's.</summary>
    public SampleFormat SampleFormat { get; init; }

    /// <summary>Whether lengths are in feet, in place of what the file says. SU files do not say.</summary>
    public bool? Feet { get; init; }

    /// <summary>Whether to read the whole traces of a file that was cut, in place of refusing it.</summary>
    public bool AllowPartial { get; init; }

    /// <summary>Standard fields that this file keeps at other positions.</summary>
    public IReadOnlyList<HeaderField> Fields { get; init; } = [];
}
