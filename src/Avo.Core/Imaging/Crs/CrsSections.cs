using System.Numerics.Tensors;
using Avo.Core.Numerics;
using Avo.Core.Rays;
using Avo.Core.Signal;

namespace Avo.Core.Imaging;

/// <summary>The sections of a CRS stack.</summary>
public enum CrsSection
{
    /// <summary>The mean of the traces along each travel time.</summary>
    Stack,

    /// <summary>The semblance of the traces along each travel time.</summary>
    Coherence,

    /// <summary>β0, the emergence angle, in degrees.</summary>
    Beta0,

    /// <summary>K_NIP in 1/m: the curvature of the wave from a point source where the normal ray reflects.</summary>
    Knip,

    /// <summary>K_N in 1/m: the curvature of the wave from an exploding reflector.</summary>
    Kn,
}

/// <summary>
/// The common-reflection-surface stack of a line, with its attributes. The traces are read a window of midpoints at a
/// time, in three passes:
/// (1) each midpoint gather is scanned for velocity and stacked (<see cref="MidpointScan"/>);
/// (2) that stack is scanned for dip and curvature, and the travel time of each event is fitted to the prestack traces
/// (<see cref="CrsEventFinder"/>), after which the attributes are smoothed along each event;
/// (3) when sections are first asked for, the traces are stacked along those travel times (<see cref="CrsStacker"/>).
/// </summary>
/// <remarks>
/// T² = (t0 + 2 m sin β0 / v0)² + (2 t0 cos²β0 / v0) (K_N m² + K_NIP h²), in SI, where t0 is the two-way time at zero
/// offset and v0 the velocity at the surface. It holds for a distance m from the central midpoint and a half-offset h
/// that are small beside the depth. Biloti (2001), eq. 2.5.
/// </remarks>
public sealed class CrsSections : IPrintable
{
    // A note is given if more than this percentage of the bins has no event.
    private const int MostEmptyPercent = 10;

    // A partial stack reaches a little over one step of offset, so that it always takes in both neighbours.
    private const double PartialStackSteps = 1.1;

    // At low fold a step is a large part of the spread, and stacking over it would blur the change with offset. So the
    // step is taken as at most the spread over this.
    private const int FewestOffsetSteps = 10;

    // As [bin][section][sample], once they have been stacked.
    private float[][][]? _sections;

    /// <summary>Searches a line for its events and their attributes.</summary>
    public CrsSections(PrestackLine line, CrsOptions? options = null, Work? work = null)
    {
        work ??= Work.AllCores;
        Plan = new(line, options ?? new());

        var midpoints = ScanMidpoints(work);
        var found = FindEvents(midpoints, work);
        Events = Plan.Options.Smooth
            ? work.Map("smoothing", line.Count, bin => CrsSmoothing.Smoothed(Plan, found, bin))
            : found;
        Notes = NotesOnEmptyBins();
    }

    /// <summary>The line that was searched.</summary>
    public PrestackLine Line => Plan.Line;

    /// <summary>What should be known before the result is trusted, besides the notes of the line.</summary>
    public IReadOnlyList<string> Notes { get; }

    internal CrsPlan Plan { get; }

    internal CrsEvent[][] Events { get; }

    /// <summary>How far in m, to either side, a midpoint may be from the central one at a time in s.</summary>
    public double Aperture(double t0) => Plan.Aperture(t0);

    /// <summary>Every coherent peak and trough at a bin, of all dips, in order of time.</summary>
    public (CrsPick Pick, double Coherence, double Amplitude)[] EventsAt(int bin) =>
        Array.ConvertAll(Events[bin], found =>
            (found.ToPick(Line.X[bin], Line.V0), (double)found.Coherence, (double)found.Amplitude)
        );

    /// <summary>For each bin in turn, its trace of each section, in the order of <see cref="CrsSection"/>.</summary>
    public IEnumerable<float[][]> Traces(Work? work = null) =>
        (work ?? Work.AllCores).PiecesInOrder("CRS stack", Plan.Pieces, block: 1, StackPiece).SelectMany(bins => bins);

    /// <summary>One whole section, with a trace for each bin. The first call stacks and keeps all five.</summary>
    public Gather Section(CrsSection section, Work? work = null)
    {
        _sections ??= [.. Traces(work)];
        TraceHeader[] headers = [.. Enumerable.Range(0, Line.Count).Select(Line.Header)];
        return new(headers, Line.Time, [.. _sections.SelectMany(traces => traces[(int)section])]);
    }

    /// <summary>
    /// The gather of a bin with less noise: each trace is the mean of its neighbours in midpoint and in offset, along
    /// the CRS travel times. Midpoints count up to half the aperture away.
    /// </summary>
    /// <param name="bin">The index of the bin.</param>
    /// <param name="offsets">The offsets in m to make; by default the gather's own. Others fill its gaps.</param>
    /// <param name="within">How far in m a neighbour's offset may differ; by default, just over one step.</param>
    /// <remarks>The partial CRS stack of Baykulov and Gajewski (2009).</remarks>
    public Gather PartialStacks(int bin, IReadOnlyList<double>? offsets = null, double? within = null)
    {
        Guard.Within(bin, 0, Line.Count - 1, "The index of the bin");
        offsets ??= [.. Line.Read(bin, bin + 1).Select(trace => 2.0 * trace.Station.HalfOffset)];
        var stacker = Stacker(bin, bin);

        double range = Guard.Positive(within ?? UsualOffsetRange(), "The range of offsets", "m");

        // The stacker works in half-offsets.
        float[] Stacked(double offset) => stacker.Partial(bin, Events[bin], Math.Abs(offset) / 2, range / 2);

        return new(HeadersAt(bin, offsets), Line.Time, [.. offsets.SelectMany(Stacked)]);
    }

    /// <inheritdoc/>
    public override string ToString()
    {
        int peaksAndTroughs = Events.Sum(events => events.Length);
        double windowMs = 1000 * Line.Time.Dt * 2 * Plan.HalfWindow;
        string summary =
            Invariant($"CRS stack of {Counted(Line.Count, "midpoint")}: {peaksAndTroughs} coherent peaks; ")
            + Invariant($"aperture up to ±{Plan.Reach:F0} m; window {windowMs:G3} ms; ")
            + Invariant($"velocities {Plan.Velocities[0]:F0} to {Plan.Velocities[^1]:F0} m/s");
        return WithNotes(summary, Notes);
    }

    private double UsualOffsetRange()
    {
        double spread = Line.LongestOffset - Line.ShortestOffset;
        int steps = Math.Max(Line.Fold - 1, FewestOffsetSteps);
        return PartialStackSteps * spread / steps;
    }

    private MidpointScan[] ScanMidpoints(Work work)
    {
        var pieces = work.Pieces("CMP scan", Plan.Pieces, piece => MidpointScan.OfPiece(Plan, piece));
        return [.. pieces.SelectMany(bins => bins)];
    }

    private CrsEvent[][] FindEvents(MidpointScan[] midpoints, Work work)
    {
        CrsEvent[][] SearchPiece(int piece)
        {
            int[] bins = Plan.Bins(piece);
            var finder = new CrsEventFinder(Plan, midpoints, bins);
            return Array.ConvertAll(bins, finder.Find);
        }

        return [.. work.Pieces("CRS search", Plan.Pieces, SearchPiece).SelectMany(bins => bins)];
    }

    private string[] NotesOnEmptyBins()
    {
        int empty = Events.Count(events => events.Length == 0);
        if (100L * empty <= (long)MostEmptyPercent * Line.Count)
            return [];

        string note =
            $"No event stands out of the noise at {Counted(empty, "midpoint")}; there the stack uses v0 and no dip. "
            + "Check v0, or lower the threshold.";
        return [note];
    }

    // As [bin][section][sample].
    private float[][][] StackPiece(int piece)
    {
        int[] bins = Plan.Bins(piece);
        var stacker = Stacker(bins[0], bins[^1]);
        return Array.ConvertAll(bins, bin =>
        {
            float[][] traces = stacker.Sections(bin, Events[bin]);
            float[] angles = traces[(int)CrsSection.Beta0];
            TensorPrimitives.RadiansToDegrees<float>(angles, angles);
            return traces;
        });
    }

    // Sources and receivers are put on the straight line from the first bin to the last.
    private TraceHeader[] HeadersAt(int bin, IReadOnlyList<double> offsets)
    {
        var first = Line.Header(0);
        var last = Line.Header(Line.Count - 1);
        var (sin, cos) = Math.SinCos(Math.Atan2(last.CdpY - first.CdpY, last.CdpX - first.CdpX));

        var header = Line.Header(bin);
        TraceHeader At(double offset) =>
            header with
            {
                Offset = offset,
                SourceX = header.CdpX - cos * offset / 2,
                SourceY = header.CdpY - sin * offset / 2,
                ReceiverX = header.CdpX + cos * offset / 2,
                ReceiverY = header.CdpY + sin * offset / 2,
            };

        return [.. offsets.Select(At)];
    }

    // It holds the traces within the widest aperture of any time, Plan.Reach, of these bins.
    private CrsStacker Stacker(int firstBin, int lastBin)
    {
        double fromX = Line.X[firstBin] - Plan.Reach - Line.Spacing / 2;
        double toX = Line.X[lastBin] + Plan.Reach + Line.Spacing / 2;
        return new(Plan, new CrsAperture(Plan, Line.Between(fromX, toX)));
    }
}
