using Avo.Core.Numerics;
using MathNet.Numerics.Statistics;

namespace Avo.Core.Signal;

/// <summary>What the values of a horizon are.</summary>
public enum HorizonDomain
{
    /// <summary>Two-way time.</summary>
    Time,

    /// <summary>Depth below the datum.</summary>
    Depth,
}

/// <summary>One pick of an interpreted horizon. What its file does not give is NaN.</summary>
/// <param name="Inline">The inline number.</param>
/// <param name="Crossline">The crossline number; on a 2-D line, the CDP number, with no inline.</param>
/// <param name="X">The x on the map in m.</param>
/// <param name="Y">The y on the map in m.</param>
/// <param name="Value">Two-way time in s, or depth in m; positive downwards.</param>
public readonly record struct HorizonPoint(double Inline, double Crossline, double X, double Y, double Value);

/// <summary>An interpreted horizon: picks at bins or at places on the map, with holes where there are none.</summary>
public sealed class HorizonMap : IPrintable
{
    /// <summary>A horizon from its picks, which must all have a value, and all a bin, a place, or both.</summary>
    public HorizonMap(string name, HorizonDomain domain, IEnumerable<HorizonPoint> points)
    {
        Name = name;
        Domain = domain;
        Points = [.. points];
        Guard.Positive(Points.Count, $"The number of picks of {name}");
        HasCrosslines = Points.All(point => double.IsFinite(point.Crossline));
        HasInlines = HasCrosslines && Points.All(point => double.IsFinite(point.Inline));
        HasPlaces = Points.All(point => double.IsFinite(point.X + point.Y));
        if (!(HasCrosslines || HasPlaces) || Points.Any(point => !double.IsFinite(point.Value)))
            throw new AvoException($"Every pick of {name} needs a value, and a bin or a place on the map.");
    }

    /// <summary>The name of the horizon.</summary>
    public string Name { get; }

    /// <summary>Whether the horizon is in time or in depth.</summary>
    public HorizonDomain Domain { get; }

    /// <summary>The picks, in the order of their file.</summary>
    public IReadOnlyList<HorizonPoint> Points { get; }

    /// <summary>Whether the picks have inline and crossline numbers.</summary>
    public bool HasInlines { get; }

    /// <summary>Whether the picks have crossline numbers, or the CDP numbers of a 2-D line.</summary>
    public bool HasCrosslines { get; }

    /// <summary>Whether the picks have x and y.</summary>
    public bool HasPlaces { get; }

    /// <summary>What was assumed or passed over in reading the horizon.</summary>
    public IReadOnlyList<string> Notes { get; init; } = [];

    /// <summary>How many bins within the range of inlines and crosslines have no pick; 0 without bins.</summary>
    public long EmptyBins
    {
        get
        {
            if (!HasCrosslines)
                return 0;
            long inlines = HasInlines ? LinesOver(Points.Select(point => point.Inline)) : 1;
            return Math.Max(inlines * LinesOver(Points.Select(point => point.Crossline)) - Points.Count, 0);
        }
    }

    /// <inheritdoc/>
    public override string ToString()
    {
        string Range(Func<HorizonPoint, double> part, int decimals) =>
            Invariant($"{Math.Round(Points.Min(part), decimals):G10} to {Math.Round(Points.Max(part), decimals):G10}");

        string values =
            Domain == HorizonDomain.Time ? $"{Range(p => p.Value, 4)} s" : $"{Range(p => p.Value, 1)} m deep";
        List<string> parts = [$"Horizon {Name}: {Counted(Points.Count, "pick")}, {values}"];
        if (HasInlines)
            parts.Add($"inlines {Range(p => p.Inline, 2)}");
        if (HasCrosslines)
            parts.Add($"{(HasInlines ? "crosslines" : "CDPs")} {Range(p => p.Crossline, 2)}");
        if (EmptyBins > 0)
            parts.Add(Invariant($"no pick in {EmptyBins} of those bins"));
        if (HasPlaces)
            parts.Add($"x {Range(p => p.X, 0)} m, y {Range(p => p.Y, 0)} m");
        return WithNotes(string.Join("; ", parts), Notes);
    }

    // The number of lines from the first to the last, at their usual step.
    private static long LinesOver(IEnumerable<double> numbers)
    {
        double[] lines = [.. numbers.Distinct().Order()];
        if (lines.Length == 1)
            return 1;
        double step = lines.Zip(lines.Skip(1), (first, next) => next - first).Median();
        return (long)Math.Round((lines[^1] - lines[0]) / step) + 1;
    }
}
