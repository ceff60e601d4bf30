using Avo.Core.Elasticity;
using Avo.Core.Numerics;
using MathNet.Numerics.Statistics;

namespace Avo.Core.Signal;

/// <summary>A range of depths.</summary>
/// <param name="Top">The upper end in m.</param>
/// <param name="Bottom">The lower end in m.</param>
public readonly record struct DepthRange(double Top, double Bottom)
{
    /// <inheritdoc/>
    public override string ToString() =>
        Top == Bottom ? Invariant($"{Top:0.##} m") : Invariant($"{Top:0.##}–{Bottom:0.##} m");
}

/// <summary>
/// Elastic logs against increasing depth, in SI, with NaN for nulls. Samples that no rock could give are kept as read,
/// but reported and left out of every computation. The well's other curves, header, tops and zones go with them.
/// </summary>
public sealed partial class WellLog : IPrintable
{
    /// <summary>In m: a sample on an edge must fall the same way whether it was read in metres or in feet.</summary>
    internal const double DepthRounding = 1e-7;

    private readonly double[] _depth;
    private readonly double[] _vp;
    private readonly double[] _vs;
    private readonly double[] _rho;

    /// <summary>Logs from depths in m, velocities in m/s and density in kg/m³. The arrays are not copied.</summary>
    public WellLog(string name, double[] depth, double[] vp, double[] vs, double[] rho)
    {
        Guard.Length(vp.Length, depth.Length, "The vp log");
        Guard.Length(vs.Length, depth.Length, "The vs log");
        Guard.Length(rho.Length, depth.Length, "The density log");
        for (int i = 0; i < depth.Length; i++)
        {
            if (!double.IsFinite(depth[i]) || (i > 0 && depth[i] < depth[i - 1]))
                throw new AvoException(
                    $"{name}: sample {i + 1} is at {depth[i]} m. Depths must be numbers, and must not decrease."
                );
        }
        Name = name;
        _depth = depth;
        _vp = vp;
        _vs = vs;
        _rho = rho;
        LoggedTo = depth.LastOrDefault();
    }

    // All that a well has besides its samples.
    private WellLog(WellLog source, double[] depth, double[] vp, double[] vs, double[] rho)
        : this(source.Name, depth, vp, vs, rho)
    {
        CurvesFound = source.CurvesFound;
        DepthKind = source.DepthKind;
        Kb = source.Kb;
        DepthUnitOfFile = source.DepthUnitOfFile;
        LoggedTo = source.LoggedTo;
        Notes = source.Notes;
        Header = source.Header;
        Comments = source.Comments;
        Tops = source.Tops;
        Zones = source.Zones;
    }

    /// <summary>The name of the well.</summary>
    public string Name { get; }

    /// <summary>Depths in m.</summary>
    public IReadOnlyList<double> Depth => _depth;

    /// <summary>What the depths are: MD, unless the file or the user says otherwise.</summary>
    public DepthKind DepthKind
    {
        get;
        init => field = value.Downwards();
    }

    /// <summary>The height in m above sea level from which MD and TVD count; null if it is not known.</summary>
    public double? Kb { get; init; }

    /// <summary>The unit, such as "ft", that the depths had in the file that they came from.</summary>
    public string DepthUnitOfFile { get; init; } = "m";

    /// <summary>P velocities in m/s.</summary>
    public IReadOnlyList<double> Vp => _vp;

    /// <summary>S velocities in m/s.</summary>
    public IReadOnlyList<double> Vs => _vs;

    /// <summary>Densities in kg/m³.</summary>
    public IReadOnlyList<double> Rho => _rho;

    /// <summary>The names of all curves in the file that the logs came from.</summary>
    public IReadOnlyList<string> CurvesFound { get; init; } = [];

    /// <summary>What was assumed or changed on the way here.</summary>
    public IReadOnlyList<string> Notes { get; init; } = [];

    /// <summary>The number of samples.</summary>
    public int Count => _depth.Length;

    /// <summary>The median distance between samples in m.</summary>
    public double Step => Count < 2 ? 0 : Steps().Median();

    /// <summary>The last depth in m of the logs as they were read, before any part was cut from them.</summary>
    internal double LoggedTo { get; private init; }

    internal DepthFrame Frame => new("the logs", DepthKind, Kb);

    /// <summary>The rock at a sample, as read.</summary>
    public IsotropicRock this[int index] => new(_vp[index], _vs[index], _rho[index]);

    /// <summary>
    /// A copy of the well with some arrays replaced, and a note of why. As many depths as before move the samples,
    /// with their curves and tops; at any other number of depths the other curves are resampled.
    /// </summary>
    public WellLog With(
        string? note,
        double[]? depth = null,
        double[]? vp = null,
        double[]? vs = null,
        double[]? rho = null
    )
    {
        bool isResampled = depth is not null && depth.Length != Count;
        Func<double, double> moved = depth is null || isResampled ? z => z : z => Moved(z, depth);
        return new(this, depth ?? _depth, vp ?? _vp, vs ?? _vs, rho ?? _rho)
        {
            Curves = isResampled ? CurvesAt(depth!) : Curves,
            Tops = depth is null ? Tops : TopsMoved(moved, DepthKind, Kb),
            Zones = ZonesMoved(moved),
            Notes = NotesWith(note),
        };
    }

    /// <summary>A copy of the well whose MD and TVD count from a height in m above sea level.</summary>
    public WellLog WithKb(double kb)
    {
        Guard.Finite(kb, "The height of the datum");
        return Against(
            DepthKind,
            _depth,
            z => z,
            kb,
            [Invariant($"The rig's datum is {kb:0.##} m above sea level, as given.")]
        );
    }

    /// <summary>The well against MD, TVD or TVDSS. With no path it is taken to be vertical.</summary>
    public WellLog ConvertedTo(DepthKind kind, WellPath? path)
    {
        if (kind == DepthKind)
            return this;
        if (DepthKind == DepthKind.Measured && path is not null)
            return path.ToVertical(this).ConvertedTo(kind, path: null);

        List<string> notes = [.. path?.Notes ?? []];
        DepthConversion.NoteMissingPath(path, notes, DepthKind, kind);
        DepthFrame wanted = new("the result", kind.Downwards(), Kb: null);
        double[] depth = DepthConversion.Convert(_depth, Frame, wanted, path, notes);
        double Converted(double z) => DepthConversion.Convert([z], Frame, wanted, path, notes: [])[0];
        return Against(kind, depth, Converted, Kb ?? path?.Kb, notes);
    }

    /// <summary>A copy of the well with vs estimated from a constant vp/vs wherever it was not logged.</summary>
    public WellLog WithVpVs(double ratio)
    {
        Guard.Within(ratio, LeastVpVs, MostVpVs, "vp/vs");
        return With(
            Invariant($"Where vs was not logged, it was estimated as vp/{ratio}."),
            vs: FilledFromVp(_vs, vp => vp / ratio)
        );
    }

    /// <summary>The part between two depths in m.</summary>
    public WellLog Between(double top, double bottom)
    {
        int first = Interpolation.FirstAtOrAbove(_depth, top);
        int end = Interpolation.FirstAtOrAbove(_depth, Math.BitIncrement(bottom));
        if (first >= end)
            throw new AvoException($"{Name} has no sample from {top} m to {bottom} m.");
        return new(this, _depth[first..end], _vp[first..end], _vs[first..end], _rho[first..end])
        {
            Curves = [.. Curves.Select(curve => curve with { Values = [.. curve.Values.Take(first..end)] })],
        };
    }

    /// <inheritdoc/>
    public override string ToString()
    {
        int[] usable = UsableSamples();
        string all = Count > 0 ? $" over {new DepthRange(_depth[0], _depth[^1])}" : "";
        string part = usable.Length > 0 ? $", over {new DepthRange(_depth[usable[0]], _depth[usable[^1]])}" : "";
        return WithNotes(
            Invariant($"Well {Name}: {Counted(Count, "sample")}{all}; {usable.Length} with vp, vs and density{part}"),
            Remarks()
        );
    }

    /// <summary>One of the well's logs, with its nulls estimated from vp, except at samples set aside.</summary>
    internal double[] FilledFromVp(IReadOnlyList<double> log, Func<double, double> estimate) =>
        [.. log.Select((value, i) => double.IsNaN(value) && !IsImpossible(i) ? estimate(_vp[i]) : value)];

    /// <summary>The same samples against other depths in m, with tops and zones converted, and more notes.</summary>
    internal WellLog Against(
        DepthKind kind,
        double[] depth,
        Func<double, double> converted,
        double? kb,
        IEnumerable<string> notes
    ) =>
        new(this, depth, _vp, _vs, _rho)
        {
            Curves = Curves,
            Tops = TopsMoved(converted, kind, kb),
            Zones = ZonesMoved(converted),
            DepthKind = kind,
            Kb = kb,
            Notes = [.. Notes, .. notes.Except(Notes, StringComparer.Ordinal)],
        };

    /// <summary>The well at other depths in m, with the rocks there, and its other curves resampled.</summary>
    internal WellLog ResampledTo(double[] depth, IsotropicRock[] rocks, string note)
    {
        double[] Log(Func<IsotropicRock, double> part) => [.. rocks.Select(part)];
        return new(this, depth, Log(rock => rock.Vp), Log(rock => rock.Vs), Log(rock => rock.Rho))
        {
            Curves = CurvesAt(depth),
            Notes = NotesWith(note),
        };
    }

    private IReadOnlyList<string> NotesWith(string? note) => note is null ? Notes : [.. Notes, note];
}
