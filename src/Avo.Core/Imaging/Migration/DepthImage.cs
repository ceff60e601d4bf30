using Avo.Core.Numerics;
using Avo.Core.Rays;
using Avo.Core.Signal;

namespace Avo.Core.Imaging;

/// <summary>
/// A common-offset Kirchhoff depth migration of a line, with the offsets stacked. Its traces use the time axis for
/// depth, with 1 ms for 1 m, as depth sections in SEG-Y do.
/// </summary>
/// <remarks>
/// I(x, z) = Σ w u(τs + τg) over the traces of each offset, where u is the half-derivative of a trace, and τs and τg
/// are the times from its source and receiver. Only first arrivals that go down at under 80° are used. Biloti (2001),
/// chapter 5, has w = 1.
/// </remarks>
public sealed class DepthImage : IPrintable
{
    private readonly MigrationPlan _plan;

    /// <summary>
    /// Migrates a line through a model. Below the model's last interface its velocity goes on unchanged.
    /// </summary>
    public DepthImage(PrestackLine line, RayModel model, MigrationOptions? options = null, Work? work = null)
        : this(line, model, options ?? new(), work ?? Work.AllCores, Floats.Width) { }

    internal DepthImage(PrestackLine line, RayModel model, MigrationOptions options, Work work, int width)
    {
        _plan = new(line, model, options);
        int[] kept = [.. options.Gathers.Select(ColumnAt)];
        float[][][] columns = Migrate(model, kept, work, width);

        var axis = new TimeAxis(0, _plan.Dz / 1000, _plan.Depths);
        float[] stacks = new float[_plan.Columns * _plan.Depths];
        foreach (var (column, traces) in columns.Index())
            traces[0].CopyTo(stacks, column * _plan.Depths);
        Section = new([.. Enumerable.Range(0, _plan.Columns).Select(Header)], axis, stacks);
        Gathers = Array.ConvertAll(kept, column => ImageGather(column, axis, columns[column][1..]));
    }

    /// <summary>The image, with a trace for each bin's place from the first to the last.</summary>
    public Gather Section { get; }

    /// <summary>
    /// The image gathers that were asked for, with a trace for each offset. With the right model their events are flat.
    /// </summary>
    public IReadOnlyList<Gather> Gathers { get; }

    /// <summary>The step in depth in m.</summary>
    public double Dz => _plan.Dz;

    /// <summary>The x in m of a trace of the section.</summary>
    public double X(int trace) => _plan.X(trace);

    /// <inheritdoc/>
    public override string ToString()
    {
        string size = $"{Counted(_plan.Columns, "trace")} × {Counted(_plan.Depths, "depth")}";
        string weights = _plan.Options.Weighted ? "amplitude weights" : "no weights";
        return Invariant($"depth image: {size}, {Dz} m apart; aperture ±{_plan.Aperture:F0} m; {weights}");
    }

    private int ColumnAt(double x)
    {
        var line = _plan.Line;
        Guard.Within(x, line.X[0], line.X[^1], "The x of an image gather", "m");
        return (int)Math.Round((x - line.X[0]) / line.Spacing);
    }

    // For each column its stack, and for those that are kept, then a trace for each offset.
    private float[][][] Migrate(RayModel model, int[] kept, Work work, int width)
    {
        // The rays' grid is not needed if every piece comes from a checkpoint.
        var times = new Lazy<TravelTimes>(() => new(_plan, model));
        var filters = new MigrationFilters(_plan);
        float[][][] Sum<T>(int piece)
            where T : unmanaged, IFloats<T> =>
            new KirchhoffSum<T>(_plan, times.Value, filters).Run(_plan.InPiece(piece), kept.Contains);

        Func<int, float[][][]> sum = width switch
        {
            16 => Sum<Floats16>,
            8 => Sum<Floats8>,
            _ => Sum<Floats4>,
        };
        return [.. work.Pieces("migration", _plan.Pieces, sum).SelectMany(some => some)];
    }

    private Gather ImageGather(int column, TimeAxis axis, float[][] traces)
    {
        var header = Header(column);
        TraceHeader[] headers = [.. _plan.Line.Offsets.Offsets.Select(offset => header with { Offset = offset })];
        return new(headers, axis, [.. traces.SelectMany(trace => trace)]);
    }

    // Interpolated between the ends of the line, since a column may have no bin.
    private TraceHeader Header(int column)
    {
        var first = _plan.Line.Header(0);
        var last = _plan.Line.Header(_plan.Line.Count - 1);
        double share = (double)column / (_plan.Columns - 1);
        double x = double.Lerp(first.CdpX, last.CdpX, share);
        double y = double.Lerp(first.CdpY, last.CdpY, share);
        int Between(int from, int to) => (int)Math.Round(double.Lerp(from, to, share));
        return first.AtZeroOffset(x, y) with
        {
            Cdp = Between(first.Cdp, last.Cdp),
            Inline = Between(first.Inline, last.Inline),
            Crossline = Between(first.Crossline, last.Crossline),
            IsDepth = true,
        };
    }
}
