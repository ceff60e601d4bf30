using Avo.Core.Numerics;

namespace Avo.Core.Signal;

/// <summary>The named depths of one well, such as the tops of its formations, from the shallowest.</summary>
public sealed class Tops : IPrintable
{
    /// <summary>Tops from their names, their depths in m in any order, and what those depths are.</summary>
    public Tops(IReadOnlyList<string> names, IReadOnlyList<double> depths, DepthKind kind)
    {
        Guard.Positive(names.Count, "The number of tops");
        Guard.Length(depths.Count, names.Count, "The list of depths");
        int[] order = [.. Enumerable.Range(0, names.Count).OrderBy(i => depths[i])];
        Names = Array.ConvertAll(order, i => names[i]);
        Depths = Array.ConvertAll(order, i => Guard.Finite(depths[i], $"The depth of {Quoted(names[i])}"));
        DepthKind = kind.Downwards();
    }

    /// <summary>The name of each top.</summary>
    public IReadOnlyList<string> Names { get; }

    /// <summary>The depth of each top in m.</summary>
    public IReadOnlyList<double> Depths { get; }

    /// <summary>What the depths of the tops are.</summary>
    public DepthKind DepthKind { get; }

    /// <summary>The height in m above sea level from which MD and TVD count; null if it is not known.</summary>
    public double? Kb { get; init; }

    /// <summary>The same tops against TVD or TVDSS, if their file gives that as well as MD.</summary>
    public Tops? Vertical { get; init; }

    /// <summary>What was assumed in reading or converting the tops.</summary>
    public IReadOnlyList<string> Notes { get; init; } = [];

    /// <summary>The depth in m of the shallowest top of a name, in any case.</summary>
    public double DepthOf(string name)
    {
        for (int i = 0; i < Names.Count; i++)
        {
            if (Names[i].Equals(name, StringComparison.OrdinalIgnoreCase))
                return Depths[i];
        }
        throw new AvoException($"There is no top {Quoted(name)}. There are: {Printable(Listed(Names, most: 60))}.");
    }

    /// <summary>The tops in the kind of depth that a well's logs have. With no path the well is vertical.</summary>
    public Tops On(WellLog log, WellPath? path) => In(log.Frame, path);

    /// <summary>The tops in the kind of depth that a checkshot has. With no path the well is vertical.</summary>
    public Tops On(Checkshot checkshot, WellPath? path) => In(checkshot.Frame, path);

    /// <inheritdoc/>
    public override string ToString()
    {
        string tops = Listed(Names.Zip(Depths, (name, depth) => Invariant($"{name} at {depth:0.##} m")), most: 40);
        return WithNotes($"{Counted(Names.Count, "top")} in {DepthKind.Label()}: {tops}", Notes);
    }

    private Tops In(DepthFrame frame, WellPath? path)
    {
        var source = DepthConversion.PrefersVertical(Vertical?.DepthKind, frame.Kind, path) ? Vertical! : this;
        List<string> notes = [.. Notes];
        if (source.DepthKind != frame.Kind)
            DepthConversion.NoteMissingPath(path, notes, source.DepthKind, frame.Kind);

        DepthFrame own = new("the tops", source.DepthKind, Kb);
        double[] depths = DepthConversion.Convert(source.Depths, own, frame, path, notes);
        return new(source.Names, depths, frame.Kind) { Kb = frame.Kb ?? Kb, Notes = notes };
    }
}
