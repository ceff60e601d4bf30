namespace Avo.Core.Signal;

/// <summary>What a depth in a well is: along what it is measured, and from where.</summary>
public enum DepthKind
{
    /// <summary>MD: along the hole, from the rig's datum.</summary>
    Measured,

    /// <summary>TVD: straight down from the rig's datum.</summary>
    Vertical,

    /// <summary>TVDSS: straight down from sea level.</summary>
    Subsea,

    /// <summary>Straight up from sea level. Only files hold these: they are read as TVDSS.</summary>
    Elevation,
}

/// <summary>The names of the kinds of depth.</summary>
public static class DepthKinds
{
    /// <summary>MD, TVD, TVDSS or elevation.</summary>
    public static string Label(this DepthKind kind) =>
        kind switch
        {
            DepthKind.Measured => "MD",
            DepthKind.Vertical => "TVD",
            DepthKind.Subsea => "TVDSS",
            _ => "elevation",
        };

    /// <summary>The kind, if depths in memory can be of it: they all increase downwards.</summary>
    internal static DepthKind Downwards(this DepthKind kind) =>
        kind is DepthKind.Measured or DepthKind.Vertical or DepthKind.Subsea
            ? kind
            : throw new AvoException("Depths must increase downwards. Change the sign of elevations, to give TVDSS.");
}
