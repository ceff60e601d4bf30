using Avo.Core.Numerics;
using Avo.Core.Signal;

namespace Avo.Core.Rays;

/// <summary>What an array of three-component geophones in a well records of one source.</summary>
public sealed class VspRecord : IPrintable
{
    /// <summary>The traces of one geophone: x1, x2 and x3.</summary>
    internal const int Components = 3;

    private readonly float[] _samples;

    /// <summary>
    /// A record from the source's signed offset in m and azimuth in radians, the depths in m, and the x1, x2 and x3
    /// traces of each level in turn.
    /// </summary>
    public VspRecord(double offset, double azimuth, IReadOnlyList<double> depths, TimeAxis time, float[] samples)
    {
        Guard.Length(samples.Length, (long)Components * depths.Count * time.Count, "The array of samples");
        Offset = offset;
        Azimuth = azimuth;
        Depths = depths;
        Time = time;
        _samples = samples;
    }

    /// <summary>The signed distance from the well to the source in m.</summary>
    public double Offset { get; }

    /// <summary>The direction of positive offsets in radians.</summary>
    public double Azimuth { get; }

    /// <summary>The depth of each geophone in m.</summary>
    public IReadOnlyList<double> Depths { get; }

    /// <summary>The times of the samples.</summary>
    public TimeAxis Time { get; }

    /// <summary>The motion of one geophone along one axis, both counted from 0.</summary>
    public Span<float> Trace(int level, int axis) =>
        _samples.AsSpan((Components * level + axis) * Time.Count, Time.Count);

    /// <summary>The record as traces to save: x1, x2 and x3 of each level, whose elevation is −depth.</summary>
    public Gather ToGather(int shot)
    {
        var headers = new TraceHeader[Components * Depths.Count];
        for (int i = 0; i < headers.Length; i++)
        {
            headers[i] = new()
            {
                FieldRecord = shot,
                Channel = i + 1,
                Offset = Offset,
                SourceX = Offset * Math.Cos(Azimuth),
                SourceY = Offset * Math.Sin(Azimuth),
                ReceiverElevation = -Depths[i / Components],
            };
        }
        return new(headers, Time, _samples);
    }

    /// <inheritdoc/>
    public override string ToString() =>
        Invariant(
            $"source at {Offset} m, azimuth {double.RadiansToDegrees(Azimuth):G5}°: "
                + $"{Counted(Depths.Count, "geophone")} × 3 components × {Time}"
        );
}
