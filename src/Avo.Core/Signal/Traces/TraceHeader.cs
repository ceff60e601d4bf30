namespace Avo.Core.Signal;

/// <summary>What the coordinates of a trace are measured in.</summary>
public enum CoordinateUnit
{
    /// <summary>Metres on a map.</summary>
    Length = 0,

    /// <summary>Longitude and latitude in seconds of arc.</summary>
    ArcSeconds = 2,

    /// <summary>Longitude and latitude in decimal degrees.</summary>
    Degrees = 3,

    /// <summary>Longitude and latitude as the digits DDDMMSS.ss.</summary>
    DegreesMinutesSeconds = 4,
}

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

    /// <summary>Whether the trace holds no data: it is marked as dead, as a dummy, or as auxiliary.</summary>
    public bool IsDead { get; init; }

    /// <summary>
    /// The SEG-Y code of a trace that is neither plain seismic nor plain dead, such as 6 for a sweep or 12 for a
    /// vertical geophone; otherwise 0.
    /// </summary>
    public int Code { get; init; }

    /// <summary>The static shift that the samples have had already, in s.</summary>
    public double AppliedStatic { get; init; }

    /// <summary>The elevation in m of the datum at the source.</summary>
    public double SourceDatum { get; init; }

    /// <summary>The elevation in m of the datum at the receiver.</summary>
    public double ReceiverDatum { get; init; }

    /// <summary>SEG-Y's lag time A in s, from the start of the record to the time break. It is not applied.</summary>
    public double LagA { get; init; }

    /// <summary>SEG-Y's lag time B in s, from the time break to the shot. It is not applied.</summary>
    public double LagB { get; init; }

    /// <summary>The unit of the coordinates. Those on the globe are not in m, but as the file has them.</summary>
    public CoordinateUnit CoordinateUnit { get; init; }

    /// <summary>
    /// Whether the lengths, which are in m here, came from a file in feet. A copy is written in feet.
    /// </summary>
    public bool WasInFeet { get; init; }

    /// <summary>Whether the samples are depths, with 1 ms standing for one unit of length.</summary>
    public bool IsDepth { get; init; }

    /// <summary>
    /// The header as inline 1 with its CDP number for a crossline, unless it has those. Programs for cubes can then
    /// load a 2-D line.
    /// </summary>
    public TraceHeader OnLine() => Inline == 0 && Crossline == 0 ? this with { Inline = 1, Crossline = Cdp } : this;
}
