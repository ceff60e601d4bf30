using Avo.Core.Numerics;

namespace Avo.Core.Signal;

/// <summary>A named range of depths in a well.</summary>
/// <param name="Name">Its name.</param>
/// <param name="Range">Its depths in m, of the well's own kind.</param>
public sealed record WellZone(string Name, DepthRange Range);

/// <summary>A line of a well's header.</summary>
/// <param name="Mnemonic">Its name, such as FLD.</param>
/// <param name="Unit">Its unit; may be empty.</param>
/// <param name="Value">Its value.</param>
/// <param name="Description">What it is.</param>
/// <param name="IsParameter">Whether it tells of the logging, and not of the well.</param>
public sealed record WellHeaderLine(string Mnemonic, string Unit, string Value, string Description, bool IsParameter);

// A well's header, tops and zones.
public sealed partial class WellLog
{
    /// <summary>The well and parameter lines of its LAS file, but for those that only describe the rows.</summary>
    public IReadOnlyList<WellHeaderLine> Header { get; init; } = [];

    /// <summary>The free text of its LAS file.</summary>
    public IReadOnlyList<string> Comments { get; init; } = [];

    /// <summary>Its tops, in its own kind of depth; null if it has none.</summary>
    public Tops? Tops { get; init; }

    /// <summary>Its named zones.</summary>
    public IReadOnlyList<WellZone> Zones { get; init; } = [];

    /// <summary>A copy of the well with a line of its header set.</summary>
    public WellLog WithHeader(string mnemonic, string value)
    {
        List<WellHeaderLine> header = [.. Header];
        int place = header.FindIndex(line => SameName(line.Mnemonic, mnemonic));
        if (place < 0)
            header.Add(new(mnemonic, Unit: "", value, Description: "", IsParameter: false));
        else
            header[place] = header[place] with { Value = value };
        return new(this, _depth, _vp, _vs, _rho) { Curves = Curves, Header = header };
    }

    /// <summary>A copy of the well with tops. Those in another kind of depth are converted with no path.</summary>
    public WellLog WithTops(Tops tops)
    {
        var own = tops.On(this, path: null);
        return new(this, _depth, _vp, _vs, _rho)
        {
            Curves = Curves,
            Tops = own,
            Notes = [.. Notes, .. own.Notes.Except(Notes, StringComparer.Ordinal)],
        };
    }

    /// <summary>A copy of the well with a zone added, or put in the place of that of its name.</summary>
    public WellLog WithZone(WellZone zone)
    {
        Guard.Positive(zone.Range.Bottom - zone.Range.Top, $"The thickness of the zone {Quoted(zone.Name)}", "m");
        var others = Zones.Where(other => !SameName(other.Name, zone.Name));
        return new(this, _depth, _vp, _vs, _rho)
        {
            Curves = Curves,
            Zones = [.. others.Append(zone).OrderBy(each => each.Range.Top)],
        };
    }

    /// <summary>The depths of a zone; or, for the name of a top, from there to the next top or the last log.</summary>
    public DepthRange Zone(string name)
    {
        if (Zones.FirstOrDefault(zone => SameName(zone.Name, name)) is { } named)
            return named.Range;
        if (Tops is not null && Tops.Names.Any(top => SameName(top, name)))
        {
            double top = Tops.DepthOf(name);
            return new(top, Tops.Depths.FirstOrDefault(depth => depth > top, Math.Max(top, _depth.LastOrDefault())));
        }

        string[] names = [.. Zones.Select(zone => zone.Name), .. Tops?.Names ?? []];
        string known = names.Length > 0 ? $"It has: {Listed(names, most: 60)}." : "It has none.";
        throw new AvoException(Printable($"{Name} has no zone or top {Quoted(name)}. {known}"));
    }

    private Tops? TopsMoved(Func<double, double> moved, DepthKind kind, double? kb) =>
        Tops is null ? null : new(Tops.Names, [.. Tops.Depths.Select(moved)], kind) { Kb = kb };

    private WellZone[] ZonesMoved(Func<double, double> moved) =>
        [.. Zones.Select(zone => zone with { Range = new(moved(zone.Range.Top), moved(zone.Range.Bottom)) })];

    // Where a depth goes when the samples go to new depths: as far as the samples on either side of it.
    private double Moved(double depth, double[] newDepths)
    {
        if (Count == 0)
            return depth;
        int below = Math.Min(Interpolation.FirstAtOrAbove(_depth, depth), Count - 1);
        if (below == 0 || depth >= _depth[below])
            return newDepths[below] + (depth - _depth[below]);
        double share = (depth - _depth[below - 1]) / (_depth[below] - _depth[below - 1]);
        return double.Lerp(newDepths[below - 1], newDepths[below], share);
    }
}
