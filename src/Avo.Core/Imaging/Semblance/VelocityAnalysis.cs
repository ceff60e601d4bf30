using Avo.Core.Numerics;
using Avo.Core.Signal;
using MathNet.Numerics.Statistics;

namespace Avo.Core.Imaging;

/// <summary>Automatic velocity picks for every midpoint gather of a file, and the stack that they give.</summary>
public sealed class VelocityAnalysis : IPrintable
{
    /// <summary>Below this many traces a gather is scanned together with its neighbours.</summary>
    public const int LowFold = 8;

    private const int GathersInPiece = 16;

    // The fold and the period are measured on so many gathers, spread along the line.
    private const int Examples = 15;

    // A file gives degrees of longitude no more finely than this, so a mean of them is no finer.
    private const int DecimalsInHeaders = 4;

    private readonly Func<int, Gather> _gather;
    private readonly SemblanceOptions _options;

    // The gathers on each side that are scanned with each.
    private readonly int _neighbours;

    /// <summary>Scans and picks so many gathers, in their order along the line.</summary>
    public VelocityAnalysis(int count, Func<int, Gather> gather, SemblanceOptions? options = null, Work? work = null)
    {
        _gather = gather;
        Count = count;
        options ??= new();

        Gather[] examples = [.. Steps.ExampleBins(count, Examples, firstParts: Examples).Select(gather)];
        var traces = Array.ConvertAll(examples, LineTrace.Of);
        CheckHasOffsets(traces);
        Fold = (int)traces.Select(some => (double)some.Length).Median();
        _options = options with { Window = options.Window ?? DominantPeriod.Of(traces, examples[0].Time.Dt) };

        // The neighbours of both sides add about three times the low fold.
        _neighbours = Fold < LowFold ? 3 * LowFold / (2 * Math.Max(Fold, 1)) : 0;

        int pieces = (count + GathersInPiece - 1) / GathersInPiece;
        Picks = [.. (work ?? Work.AllCores).Pieces("semblance", pieces, PickPiece).SelectMany(some => some)];
        Notes = NotesOnPicks();
    }

    /// <summary>The number of gathers.</summary>
    public int Count { get; }

    /// <summary>The median number of live traces in a gather.</summary>
    public int Fold { get; }

    /// <summary>The picks of each gather.</summary>
    public IReadOnlyList<IReadOnlyList<VelocityPick>> Picks { get; }

    /// <summary>What should be known before the result is trusted.</summary>
    public IReadOnlyList<string> Notes { get; }

    /// <summary>The panel of one gather.</summary>
    public VelocityPanel Panel(int gather) => Panel(gather, null);

    /// <summary>
    /// The stacked trace of each gather in turn, at its midpoint. There are none if nothing was picked.
    /// </summary>
    public IEnumerable<Gather> Stack(Work? work = null)
    {
        int[] picked = [.. Enumerable.Range(0, Count).Where(i => Picks[i].Count > 0)];
        return (work ?? Work.AllCores).InOrder("stacking", picked.Length > 0 ? Count : 0, GathersInPiece, i =>
        {
            var gather = _gather(i);
            var header = StackHeader(gather);
            float[] stack = Nmo.Stack(gather, Picks[Nearest(picked, i)], _options.Stretch);
            return new Gather([header], gather.Time, stack);
        });
    }

    /// <inheritdoc/>
    public override string ToString()
    {
        string found = $"{Counted(Picks.Sum(picks => picks.Count), "pick")} in {Counted(Count, "gather")}";
        return WithNotes(Invariant($"{found} of fold {Fold}, with a window of {1000 * _options.Window:F0} ms"), Notes);
    }

    private static void CheckHasOffsets(LineTrace[][] examples)
    {
        if (examples.Any(traces => traces.DistinctBy(trace => Math.Abs(trace.Station.HalfOffset)).Count() >= 2))
            return;

        if (examples.All(traces => traces.Length == 0))
            throw new AvoException("The traces are dead or hold only zeros.");
        if (examples.All(traces => traces.Length < 2))
        {
            throw new AvoException(
                "Each gather has one trace, so this is a stacked section. "
                    + "Velocity analysis needs prestack traces with a range of offsets."
            );
        }
        throw new AvoException(
            "The traces of a gather all have the same offset: the file is a stacked section, or it has no geometry. "
                + "If the offsets stand in other header bytes, name those with --fields offset=BYTE."
        );
    }

    // Of some increasing indices, that nearest to one; the lower in a tie.
    private static int Nearest(int[] indices, int index)
    {
        int found = Array.BinarySearch(indices, index);
        if (found >= 0)
            return index;

        int next = ~found;
        int below = indices[Math.Max(next - 1, 0)];
        int above = indices[Math.Min(next, indices.Length - 1)];
        return Math.Abs(below - index) <= Math.Abs(above - index) ? below : above;
    }

    private static TraceHeader StackHeader(Gather gather)
    {
        TraceHeader[] live = [.. gather.Headers.Where(header => !header.IsDead).DefaultIfEmpty(gather.Headers[0])];
        var first = live[0];
        var header = new TraceHeader
        {
            Cdp = first.Cdp,
            Inline = first.Inline,
            Crossline = first.Crossline,
            CoordinateUnit = first.CoordinateUnit,
        }.OnLine();
        if (first.CdpX != 0 || first.CdpY != 0)
            return header.AtZeroOffset(first.CdpX, first.CdpY);

        double x = live.Average(h => h.SourceX + h.ReceiverX) / 2;
        double y = live.Average(h => h.SourceY + h.ReceiverY) / 2;
        if (first.CoordinateUnit == CoordinateUnit.Degrees)
            return header.AtZeroOffset(Math.Round(x, DecimalsInHeaders), Math.Round(y, DecimalsInHeaders));
        return header.AtZeroOffset(x, y);
    }

    private VelocityPanel Panel(int gather, VelocityPanel? recycled)
    {
        var own = _gather(gather);
        List<LineTrace> traces = [];
        int last = Math.Min(gather + _neighbours, Count - 1);
        for (int i = Math.Max(gather - _neighbours, 0); i <= last; i++)
            traces.AddRange(LineTrace.Of(i == gather ? own : _gather(i)));
        return new([.. traces], own.Time, _options, recycled);
    }

    private VelocityPick[][] PickPiece(int piece)
    {
        int first = piece * GathersInPiece;
        var picks = new VelocityPick[Math.Min(GathersInPiece, Count - first)][];
        VelocityPanel? panel = null;
        for (int i = 0; i < picks.Length; i++)
        {
            panel = Panel(first + i, recycled: panel);
            picks[i] = panel.Picks();
        }
        return picks;
    }

    private List<string> NotesOnPicks()
    {
        List<string> notes = [];
        if (Fold < LowFold)
        {
            notes.Add(
                $"The fold is low: a median of {Counted(Fold, "trace")} in a gather. "
                    + Invariant($"Each was scanned with up to {2 * _neighbours} neighbours, ")
                    + "and the velocities and the stack are uncertain."
            );
        }

        int unpicked = Picks.Count(picks => picks.Count == 0);
        if (unpicked == 0)
            return notes;

        if (unpicked < Count)
        {
            notes.Add($"{Counted(unpicked, "gather")} had no pick, and took the velocities of the nearest that had.");
        }
        else
        {
            notes.Add(
                "No event stands out of the noise, so there are no picks and no stack. "
                    + "Try a lower threshold or a wider range of velocities."
            );
        }
        return notes;
    }
}
