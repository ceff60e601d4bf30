namespace Avo.Core.Imaging;

/// <summary>
/// The settings of a depth migration, in SI and radians. What is left null comes from the line and the model.
/// </summary>
public sealed record MigrationOptions
{
    /// <summary>
    /// The step in depth in m; by default a round number that gives about twelve samples to a wavelength.
    /// </summary>
    public double? Dz { get; init; }

    /// <summary>The last depth in m; by default that of the end of the traces.</summary>
    public double? Depth { get; init; }

    /// <summary>How far in m a midpoint may be from the image point; by default 0.7 of the depth.</summary>
    public double? Aperture { get; init; }

    /// <summary>The steepest dip that is imaged, in radians.</summary>
    public double SteepestDip { get; init; } = Math.PI / 3;

    /// <summary>Angles of reflection wider than this, in radians, are muted for their stretch.</summary>
    public double WidestAngle { get; init; } = Math.PI / 4;

    /// <summary>The sd in m of the Gaussian that smooths slowness; by default half a wavelength.</summary>
    public double? Smoothing { get; init; }

    /// <summary>
    /// Whether to weight the traces so that image gathers show Rpp times the source's strength. Biloti (2001) does not.
    /// </summary>
    public bool Weighted { get; init; }

    /// <summary>The x in m at which image gathers are kept.</summary>
    public IReadOnlyList<double> Gathers { get; init; } = [];

    /// <summary>
    /// Refuses settings that a line cannot be migrated with, before there is a model to migrate through.
    /// </summary>
    public void Check(PrestackLine line) => _ = new MigrationPlan(line, model: null, this);
}
