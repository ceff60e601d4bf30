using Avo.Core.Numerics;
using Avo.Core.Rays;
using Avo.Core.Signal;

namespace Avo.Core.Imaging;

/// <summary>
/// A common-offset Kirchhoff depth migration of a line, with the offsets stacked. Its traces use the time axis for depth, with 1 ms for 1 m, as
/// depth sections in SEG-Y do.
/// </summary>
public sealed class DepthImage : IPrintable
{
    private readonly MigrationPlan _plan;

    /// <summary>Migrates a line through a model. Below the model's last interface its velocity goes on unchanged.</summary>
    public DepthImage(PrestackLine line, RayModel model, MigrationOptions? options = null, Work? work = null)
        : this(line, model, options ?? new(), work ?? Work.AllCores, Floats.Width) { }

    internal DepthImage(PrestackLine line, RayModel model, MigrationOptions options, Work work, int width)
    {
        var plan = _plan = new(line, model, options);
        int[] kept =
        [
            .. options.Gathers.Select(x =>
                (int)
                    Math.Round(
                        (Guard.Within(x, line.X[0], line.X[^1], "The x of an image gather", "m") - line.X[0])
                            / line.Spacing
                    )
            ),
        ];
        var (times, filters) = (new Lazy<TravelTimes>(() => new(plan, model)), new MigrationFilters(plan));
        float[][][] Sum<T>(int piece)
            where T : unmanaged, IFloats<T> =>
            new KirchhoffSum<T>(plan, times.Value, filters).Run(plan.InPiece(piece), kept.Contains);
        float[][][] columns =
        [
            .. work.Pieces("migration", plan.Pieces, piece => width == 16 ? Sum<Floats16>(piece)
                    : width == 8 ? Sum<Floats8>(piece)
                    : Sum<Floats4>(piece))
                .SelectMany(some => some),
        ];

        var (axis, first, last) = (
            new TimeAxis(0, plan.Dz / 1000, plan.Depths),
            line.Header(0),
            line.Header(line.Count - 1)
        );
        TraceHeader Header(int column)
        {
            double share = (double)column / (plan.Columns - 1),
                x = double.Lerp(first.CdpX, last.CdpX, share),
                y = double.Lerp(first.CdpY, last.CdpY, share);
            return first with
            {
                Cdp = (int)Math.Round(double.Lerp(first.Cdp, last.Cdp, share)),
                CdpX = x,
                CdpY = y,
                SourceX = x,
                SourceY = y,
                ReceiverX = x,
                ReceiverY = y,
            };
        }
        float[] samples = new float[plan.Columns * plan.Depths];
        foreach (var (column, traces) in columns.Index())
            traces[0].CopyTo(samples, column * plan.Depths);
        Section = new([.. Enumerable.Range(0, plan.Columns).Select(Header)], axis, samples);
        Gathers = Array.ConvertAll(kept, column => new Gather(
            [.. line.Offsets.Offsets.Select(offset => Header(column) with { Offset = offset })],
            axis,
            [.. columns[column].Skip(1).SelectMany(trace => trace)]
        ));
    }

    /// <summary>The image, with a trace for each bin's place from the first to the last.</summary>
    public Gather Section { get; }

    /// <summary>The image gathers that were asked for, with a trace for each offset. With the right model their events are flat.</summary>
    public IReadOnlyList<Gather> Gathers { get; }

    /// <summary>The step in depth in m.</summary>
    public double Dz => _plan.Dz;

    /// <summary>The x in m of a trace of the section.</summary>
    public double X(int trace) => _plan.X(trace);

    /// <inheritdoc/>
    public override string ToString() =>
        Invariant(
            $"depth image: {Counted(_plan.Columns, "trace")} × {Counted(_plan.Depths, "depth")}, {Dz} m apart; aperture ±{_plan.Aperture:F0} m; {(_plan.Options.Weighted ? "amplitude weights" : "no weights")}"
        );
}
