using System.Runtime.InteropServices;
using Avo.Core.Reflectivity;

namespace Avo.Core.Inversion;

/// <summary>All that a solver needs to know of a trace apart from its amplitudes. It is compared by value.</summary>
/// <param name="Wave">PP or PS.</param>
/// <param name="Angle">The angle of incidence in radians.</param>
/// <param name="Live">
/// For each sample of the model, whether the trace has data there. The model is longer than the data by half a wavelet
/// at each end, where this is false. Null stands for a trace with no muted or dead sample.
/// </param>
internal readonly record struct TraceLayout(Wave Wave, double Angle, bool[]? Live)
{
    public bool Equals(TraceLayout other) =>
        Wave == other.Wave && Angle == other.Angle && Live.AsSpan().SequenceEqual(other.Live);

    public override int GetHashCode()
    {
        var hash = new HashCode();
        hash.Add(Wave);
        hash.Add(Angle);
        hash.AddBytes(MemoryMarshal.AsBytes(Live.AsSpan()));
        return hash.ToHashCode();
    }
}

/// <summary>
/// The waves, angles and mutes of the gathers at one CMP. CMPs with equal layouts can share a linear solver.
/// </summary>
internal sealed record GatherLayout(TraceLayout[] Traces)
{
    public bool Equals(GatherLayout? other) => other is not null && Traces.AsSpan().SequenceEqual(other.Traces);

    public override int GetHashCode()
    {
        var hash = new HashCode();
        foreach (var trace in Traces)
            hash.Add(trace);
        return hash.ToHashCode();
    }
}
