using Avo.Core.Numerics;

namespace Avo.Core.Imaging;

/// <summary>
/// The common-offset sections of a line: each offset alone if there are about as many as the fold, and otherwise that
/// many even ranges.
/// </summary>
internal sealed class OffsetClasses
{
    // Up to this many times the fold, each offset has a class of its own.
    private const double MostOffsetsOverFold = 1.3;

    // Added to the width of a range in m, so that the longest offset does not start a class of its own.
    private const double RoundingSlack = 1e-6;

    // The longest offset of each class in m.
    private readonly double[] _limits;

    public OffsetClasses(IEnumerable<double> offsets, int fold)
    {
        var counts = offsets
            .CountBy(offset => Math.Round(offset))
            .Select(one => (Offset: one.Key, Traces: one.Value))
            .OrderBy(one => one.Offset)
            .ToArray();

        double shortest = counts[0].Offset;
        double evenWidth = (counts[^1].Offset - shortest) / Math.Max(fold, 1) + RoundingSlack;
        double width = counts.Length <= MostOffsetsOverFold * fold ? 1 : evenWidth;
        var classes = counts.GroupBy(one => Math.Floor((one.Offset - shortest) / width)).ToArray();

        Traces = Array.ConvertAll(classes, some => some.Sum(one => one.Traces));
        Offsets = [.. classes.Select((some, i) => some.Sum(one => one.Offset * one.Traces) / Traces[i])];
        _limits = Array.ConvertAll(classes, some => some.Last().Offset);
    }

    /// <summary>The mean offset of each class in m, without a sign.</summary>
    public double[] Offsets { get; }

    /// <summary>The number of traces in each class.</summary>
    public int[] Traces { get; }

    /// <summary>The index of a trace's class.</summary>
    public int Of(LineTrace trace)
    {
        double offset = Math.Round(2.0 * Math.Abs(trace.Station.HalfOffset));
        return Math.Min(Interpolation.FirstAtOrAbove(_limits, offset), _limits.Length - 1);
    }
}
