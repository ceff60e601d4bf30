namespace Avo.Core.Signal;

/// <summary>Where and when a trace was recorded. A field that a file leaves empty is 0.</summary>
public readonly record struct TraceHeader
{
    /// <summary>The number of the shot.</summary>
    public int FieldRecord { get; init; }

    /// <summary>The number of the trace within its shot.</summary>
    public int Channel { get; init; }

    /// <summary>The number of the midpoint.</summary>
    public int Cdp { get; init; }

    /// <summary>The inline number in a 3-D survey.</summary>
    public int Inline { get; init; }

    /// <summary>The crossline number in a 3-D survey.</summary>
    public int Crossline { get; init; }

    /// <summary>The signed distance from source to receiver in m.</summary>
    public double Offset { get; init; }

    /// <summary>The source's x in m.</summary>
    public double SourceX { get; init; }

    /// <summary>The source's y in m.</summary>
    public double SourceY { get; init; }

    /// <summary>The receiver's x in m.</summary>
    public double ReceiverX { get; init; }

    /// <summary>The receiver's y in m.</summary>
    public double ReceiverY { get; init; }

    /// <summary>The x of the midpoint's bin in m.</summary>
    public double CdpX { get; init; }

    /// <summary>The y of the midpoint's bin in m.</summary>
    public double CdpY { get; init; }

    /// <summary>The height of the surface at the source in m.</summary>
    public double SourceElevation { get; init; }

    /// <summary>The height of the receiver in m.</summary>
    public double ReceiverElevation { get; init; }

    /// <summary>The time of the first sample, in s.</summary>
    public double Delay { get; init; }

    /// <summary>Whether the trace is marked as dead or as a dummy.</summary>
    public bool IsDead { get; init; }
}
