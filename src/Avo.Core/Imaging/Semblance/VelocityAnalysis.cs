using Avo.Core.Numerics;
using Avo.Core.Signal;
using MathNet.Numerics.Statistics;

namespace Avo.Core.Imaging;

/// <summary>Automatic velocity picks for every midpoint gather of a file, and the stack that they give.</summary>
public sealed class VelocityAnalysis : IPrintable
{
    /// <summary>Below this many traces a gather is scanned together with its neighbours.</summary>
    public const int LowFold = 8;

    private const int Piece = 16;
    private readonly Func<int, Gather> _gather;
    private readonly SemblanceOptions _options;
    private readonly int _neighbours;

    /// <summary>Scans and picks so many gathers, in their order along the line.</summary>
    public VelocityAnalysis(int count, Func<int, Gather> gather, SemblanceOptions? options = null, Work? work = null)
    {
        (_gather, options) = (gather, options ?? new());
        Gather[] examples = [.. Examples(count).Select(gather)];
        var traces = Array.ConvertAll(examples, LineTrace.Of);
        if (traces.All(some => some.DistinctBy(trace => Math.Abs(trace.Station.HalfOffset)).Count() < 2))
        {
            throw new AvoException(
                traces.All(some => some.Length == 0) ? "The traces are dead or hold only zeros."
                : traces.All(some => some.Length < 2)
                    ? "Each gather has one trace, so this is a stacked section. Velocity analysis needs prestack traces with a range of offsets."
                : "The traces of a gather all have the same offset: the file is a stacked section, or it has no geometry. If the offsets stand in other header bytes, name those with --fields offset=BYTE."
            );
        }
        Fold = (int)traces.Select(some => (double)some.Length).Median();
        _neighbours = Fold < LowFold ? 3 * LowFold / (2 * Math.Max(Fold, 1)) : 0;
        _options = options with { Window = options.Window ?? LineTrace.DominantPeriod(traces, examples[0].Time.Dt) };
        Count = count;
        Picks =
        [
            .. (work ?? Work.AllCores)
                .Pieces("semblance", (count + Piece - 1) / Piece, PickPiece)
                .SelectMany(some => some),
        ];
        int unpicked = Picks.Count(picks => picks.Count == 0);
        Notes =
        [
            .. Fold >= LowFold
                ? Array.Empty<string>()
                :
                [
                    Invariant(
                        $"The fold is low: a median of {Counted(Fold, "trace")} in a gather. Each was scanned with up to {2 * _neighbours} neighbours, and the velocities and the stack are uncertain."
                    ),
                ],
            .. unpicked == 0
                ? Array.Empty<string>()
                :
                [
                    unpicked < count
                        ? $"{Counted(unpicked, "gather")} had no pick, and took the velocities of the nearest that had."
                        : "No event stands out of the noise, so there are no picks and no stack. Try a lower threshold or a wider range of velocities.",
                ],
        ];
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

    /// <summary>The stacked trace of each gather in turn, at its midpoint. There are none if nothing was picked.</summary>
    public IEnumerable<Gather> Stack(Work? work = null)
    {
        int[] picked = [.. Enumerable.Range(0, Count).Where(i => Picks[i].Count > 0)];
        return (work ?? Work.AllCores).InOrder("stacking", picked.Length > 0 ? Count : 0, Piece, i =>
        {
            var (gather, nearest) = (
                _gather(i),
                Array.BinarySearch(picked, i) is var at and < 0
                    ? picked[Math.Max(~at - 1, 0)..Math.Min(~at + 1, picked.Length)].MinBy(other => Math.Abs(other - i))
                    : i
            );
            var first = gather.Headers[0];
            var (x, y) =
                (first.CdpX, first.CdpY) != (0, 0)
                    ? (first.CdpX, first.CdpY)
                    : (
                        gather.Headers.Average(h => h.SourceX + h.ReceiverX) / 2,
                        gather.Headers.Average(h => h.SourceY + h.ReceiverY) / 2
                    );
            TraceHeader header = new()
            {
                Cdp = first.Cdp,
                Inline = first.Inline,
                Crossline = first.Crossline,
                CdpX = x,
                CdpY = y,
                SourceX = x,
                SourceY = y,
                ReceiverX = x,
                ReceiverY = y,
            };
            return new Gather([header], gather.Time, Nmo.Stack(gather, Picks[nearest], _options.Stretch));
        });
    }

    /// <inheritdoc/>
    public override string ToString() =>
        WithNotes(
            Invariant(
                $"{Counted(Picks.Sum(picks => picks.Count), "pick")} in {Counted(Count, "gather")} of fold {Fold}, with a window of {1000 * _options.Window:F0} ms"
            ),
            Notes
        );

    /// <summary>A few of so many gathers, spread along the line.</summary>
    private static IEnumerable<int> Examples(int count) =>
        Enumerable.Range(0, 15).Select(i => (int)((2L * i + 1) * count / 30)).Distinct();

    private VelocityPanel Panel(int gather, VelocityPanel? recycled)
    {
        var own = _gather(gather);
        var near = Enumerable
            .Range(gather - _neighbours, 2 * _neighbours + 1)
            .Where(i => i >= 0 && i < Count)
            .Select(i => i == gather ? own : _gather(i));
        return new([.. near.SelectMany(LineTrace.Of)], own.Time, _options, recycled);
    }

    private VelocityPick[][] PickPiece(int piece)
    {
        VelocityPanel? panel = null;
        return
        [
            .. Enumerable
                .Range(piece * Piece, Math.Min(Piece, Count - piece * Piece))
                .Select(i => (panel = Panel(i, panel)).Picks()),
        ];
    }
}
