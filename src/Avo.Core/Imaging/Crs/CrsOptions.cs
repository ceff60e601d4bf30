namespace Avo.Core.Imaging;

/// <summary>How the attributes from the scans are improved.</summary>
public enum CrsRefinement
{
    /// <summary>All attributes together, on every trace of the aperture.</summary>
    WholeAperture,

    /// <summary>As in Biloti (2001): one scan after another, then β0 and K_N by SPG on the shot gather.</summary>
    Thesis,
}

/// <summary>The settings of a CRS search. What is left null comes from the data.</summary>
public sealed record CrsOptions
{
    /// <summary>
    /// How far in m a midpoint may be from the central one. By default it is the Fresnel radius ½ v0 √(t0 × period),
    /// and at least three bins.
    /// </summary>
    public double? Aperture { get; init; }

    /// <summary>The longest offset in m that is used.</summary>
    public double? LongestOffset { get; init; }

    /// <summary>
    /// Offsets are used until their time is this times t0: about 30° by default. The nearest quarter of the spread is
    /// always used.
    /// </summary>
    public double Stretch { get; init; } = 1.15;

    /// <summary>The length of the semblance window in s; by default 1.1 dominant periods.</summary>
    public double? Window { get; init; }

    /// <summary>The largest emergence angle in radians.</summary>
    public double SteepestAngle { get; init; } = Math.PI / 3;

    /// <summary>The lowest NMO velocity in m/s; by default 0.8 v0.</summary>
    public double? Slowest { get; init; }

    /// <summary>The highest NMO velocity in m/s; by default 4 v0, and at least 8,000 m/s.</summary>
    public double? Fastest { get; init; }

    /// <summary>The least semblance of an event. It must also stand above what noise gives.</summary>
    public double Threshold { get; init; } = 0.04;

    /// <summary>The most dips that are kept at one sample.</summary>
    public int Dips { get; init; } = 3;

    /// <summary>Whether attributes are smoothed along each event.</summary>
    public bool Smooth { get; init; } = true;

    /// <summary>How attributes are refined.</summary>
    public CrsRefinement Refinement { get; init; }
}
