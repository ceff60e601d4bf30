using Avo.Core.Numerics;

namespace Avo.Core.Imaging;

/// <summary>The common-offset sections of a line: each offset alone if there are about as many as the fold, and otherwise that many even ranges.</summary>
internal sealed class OffsetClasses
{
    private readonly double[] _limits;

    public OffsetClasses(IEnumerable<double> offsets, int fold)
    {
        var counts = offsets.CountBy(offset => Math.Round(offset)).OrderBy(one => one.Key).ToArray();
        double width = counts.Length <= 1.3 * fold ? 1 : (counts[^1].Key - counts[0].Key) / Math.Max(fold, 1) + 1e-6;
        var classes = counts.GroupBy(one => Math.Floor((one.Key - counts[0].Key) / width)).ToArray();
        Traces = Array.ConvertAll(classes, some => some.Sum(one => one.Value));
        Offsets = [.. classes.Select((some, i) => some.Sum(one => one.Key * one.Value) / Traces[i])];
        _limits = Array.ConvertAll(classes, some => some.Last().Key);
    }

    /// <summary>The mean offset of each in m, without a sign.</summary>
    public double[] Offsets { get; }

    /// <summary>The number of traces in each.</summary>
    public int[] Traces { get; }

    public int Of(LineTrace trace) =>
        Math.Min(
            Interpolation.FirstAtOrAbove(_limits, Math.Round(2.0 * Math.Abs(trace.Station.HalfOffset))),
            _limits.Length - 1
        );
}
