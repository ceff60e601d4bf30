using Avo.Core.Signal;

namespace Avo.Formats;

/// <summary>
/// Overrides for reading a well. A curve is named as in the file; a unit as "us/ft", "km/s", "g/cm3" or "ft".
/// </summary>
public sealed record WellOptions
{
    /// <summary>The curve of depth.</summary>
    public string? Depth { get; init; }

    /// <summary>The curve of P velocity or slowness.</summary>
    public string? Vp { get; init; }

    /// <summary>The curve of S velocity or slowness.</summary>
    public string? Vs { get; init; }

    /// <summary>The curve of density.</summary>
    public string? Rho { get; init; }

    /// <summary>The unit of the depths of logs; and of a checkshot, a path or tops that state none.</summary>
    public string? DepthUnit { get; init; }

    /// <summary>The unit of the P curve.</summary>
    public string? VpUnit { get; init; }

    /// <summary>The unit of the S curve.</summary>
    public string? VsUnit { get; init; }

    /// <summary>The unit of density.</summary>
    public string? RhoUnit { get; init; }

    /// <summary>What the depths of the logs are; null to go by the file.</summary>
    public DepthKind? DepthIs { get; init; }

    /// <summary>The height in m above sea level from which MD and TVD count; null to go by the file.</summary>
    public double? Kb { get; init; }

    /// <summary>Which well to read, from a file of several.</summary>
    public string? Well { get; init; }

    /// <summary>How the file itself is read.</summary>
    public TableOptions Table { get; init; } = new();
}
