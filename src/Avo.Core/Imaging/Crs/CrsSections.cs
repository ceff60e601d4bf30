using Avo.Core.Numerics;
using Avo.Core.Rays;
using Avo.Core.Signal;

namespace Avo.Core.Imaging;

/// <summary>The sections of a CRS stack.</summary>
public enum CrsSection
{
    /// <summary>The mean of the traces along each travel time.</summary>
    Stack,

    /// <summary>Their semblance.</summary>
    Coherence,

    /// <summary>The emergence angle in degrees.</summary>
    Beta0,

    /// <summary>K_NIP in 1/m.</summary>
    Knip,

    /// <summary>K_N in 1/m.</summary>
    Kn,
}

/// <summary>
/// The common-reflection-surface stack of a line, with its attributes. The traces are read a window of midpoints at a time, in three passes;
/// only the events are kept, and sections are stacked when they are first asked for.
/// </summary>
public sealed class CrsSections : IPrintable
{
    private float[][][]? _sections;

    /// <summary>Searches a line.</summary>
    public CrsSections(PrestackLine line, CrsOptions? options = null, Work? work = null)
    {
        (Plan, work) = (new(line, options ?? new()), work ?? Work.AllCores);
        MidpointScan[] midpoints =
        [
            .. work.Pieces("CMP scan", Plan.Pieces, piece => MidpointScan.OfPiece(Plan, piece))
                .SelectMany(some => some),
        ];
        CrsEvent[][] found =
        [
            .. work.Pieces("CRS search", Plan.Pieces, piece =>
                {
                    int[] bins = Plan.Bins(piece);
                    return Array.ConvertAll(bins, new CrsEventFinder(Plan, midpoints, bins).Find);
                })
                .SelectMany(some => some),
        ];
        Events = Plan.Options.Smooth
            ? work.Map("smoothing", line.Count, bin => CrsSmoothing.Smoothed(Plan, found, bin))
            : found;
        int empty = Events.Count(some => some.Length == 0);
        Notes =
            empty > line.Count / 10
                ?
                [
                    $"No event stands out of the noise at {Counted(empty, "midpoint")}; there the stack uses v0 and no dip. Check v0, or lower the threshold.",
                ]
                : [];
    }

    /// <summary>The line.</summary>
    public PrestackLine Line => Plan.Line;

    /// <summary>What should be known before the result is trusted, besides the notes of the line.</summary>
    public IReadOnlyList<string> Notes { get; }

    internal CrsPlan Plan { get; }

    internal CrsEvent[][] Events { get; }

    /// <summary>The midpoint aperture in m at a time in s.</summary>
    public double Aperture(double t0) => Plan.Aperture(t0);

    /// <summary>Every coherent peak and trough at a bin, of all dips, in order of time.</summary>
    public (CrsPick Pick, double Coherence, double Amplitude)[] EventsAt(int bin) =>
        Array.ConvertAll(Events[bin], at =>
            (at.ToPick(Line.X[bin], Line.V0), (double)at.Coherence, (double)at.Amplitude)
        );

    /// <summary>For each bin in turn, its trace of each section, in the order of <see cref="CrsSection"/>.</summary>
    public IEnumerable<float[][]> Traces(Work? work = null) =>
        (work ?? Work.AllCores)
            .PiecesInOrder("CRS stack", Plan.Pieces, 1, piece =>
            {
                int[] bins = Plan.Bins(piece);
                var stacker = Stacker(bins[0], bins[^1]);
                return Array.ConvertAll(bins, bin =>
                {
                    float[][] traces = stacker.Sections(bin, Events[bin]);
                    System.Numerics.Tensors.TensorPrimitives.RadiansToDegrees<float>(
                        traces[(int)CrsSection.Beta0],
                        traces[(int)CrsSection.Beta0]
                    );
                    return traces;
                });
            })
            .SelectMany(some => some);

    /// <summary>One whole section, with a trace for each bin. The first call stacks and keeps all five.</summary>
    public Gather Section(CrsSection section, Work? work = null) =>
        new(
            [.. Enumerable.Range(0, Line.Count).Select(Line.Header)],
            Line.Time,
            [.. (_sections ??= [.. Traces(work)]).SelectMany(traces => traces[(int)section])]
        );

    /// <summary>
    /// The gather of a bin with less noise: each trace is the mean, along the CRS travel times, of those within half the aperture and a distance in m of
    /// its offset. By default the offsets are the gather's own; others fill its gaps.
    /// </summary>
    public Gather PartialStacks(int bin, IReadOnlyList<double>? offsets = null, double? within = null)
    {
        Guard.Within(bin, 0, Line.Count - 1, "The index of the bin");
        offsets ??= [.. Line.Read(bin, bin + 1).Select(trace => 2.0 * trace.Station.HalfOffset)];
        var (stacker, half) = (
            Stacker(bin, bin),
            Guard.Positive(
                within ?? 1.1 * (Line.LongestOffset - Line.ShortestOffset) / Math.Max(Line.Fold - 1, 10),
                "The range of offsets",
                "m"
            ) / 2
        );
        var (header, (sin, cos)) = (
            Line.Header(bin),
            Math.SinCos(
                Math.Atan2(
                    Line.Header(Line.Count - 1).CdpY - Line.Header(0).CdpY,
                    Line.Header(Line.Count - 1).CdpX - Line.Header(0).CdpX
                )
            )
        );
        return new(
            [
                .. offsets.Select(offset =>
                    header with
                    {
                        Offset = offset,
                        SourceX = header.CdpX - cos * offset / 2,
                        SourceY = header.CdpY - sin * offset / 2,
                        ReceiverX = header.CdpX + cos * offset / 2,
                        ReceiverY = header.CdpY + sin * offset / 2,
                    }
                ),
            ],
            Line.Time,
            [.. offsets.SelectMany(offset => stacker.Partial(bin, Events[bin], Math.Abs(offset) / 2, half))]
        );
    }

    /// <inheritdoc/>
    public override string ToString() =>
        WithNotes(
            Invariant(
                $"CRS stack of {Counted(Line.Count, "midpoint")}: {Events.Sum(some => some.Length)} coherent peaks; aperture up to ±{Plan.Reach:F0} m; window {1000 * Line.Time.Dt * 2 * Plan.HalfWindow:G3} ms; velocities {Plan.Velocities[0]:F0} to {Plan.Velocities[^1]:F0} m/s"
            ),
            Notes
        );

    private CrsStacker Stacker(int firstBin, int lastBin) =>
        new(
            Plan,
            new(
                Plan,
                Line.Between(
                    Line.X[firstBin] - Plan.Reach - Line.Spacing / 2,
                    Line.X[lastBin] + Plan.Reach + Line.Spacing / 2
                )
            )
        );
}
