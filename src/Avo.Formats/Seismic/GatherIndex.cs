using Avo.Core.Numerics;
using Avo.Core.Signal;

namespace Avo.Formats;

/// <summary>
/// The gathers of a file in any order, by increasing key. It holds only runs of trace numbers, so a sorted file costs a
/// few bytes for each gather; the traces are read when a gather is asked for.
/// </summary>
public sealed class GatherIndex : IPrintable
{
    // Headers are read in blocks of so many traces, which threads and ranks take a few at a time.
    private const int TracesInBlock = 4096;
    private const int BlocksAtATime = 4;

    // If the first and last midpoints are no further apart than this, in m, the file is one gather and not a line.
    private const double OnePlaceTolerance = 1;

    // In order of key, and then of place in the file.
    private readonly Run[] _runs;

    // The first run of each gather, and then the number of runs.
    private readonly int[] _starts;

    // Gives a header the number and centre of its bin; null if the file's own are kept.
    private readonly Func<TraceHeader, TraceHeader>? _rebin;

    private GatherIndex(
        SeismicFile file,
        string keyName,
        KeyReader readKeys,
        Work? work,
        Func<TraceHeader, TraceHeader>? rebin = null
    )
    {
        File = file;
        KeyName = keyName;
        _rebin = rebin;
        _runs = SortedRuns(file.Count, readKeys, work ?? Work.OneCore);
        _starts = GatherStarts(_runs);
    }

    /// <summary>Reads the keys of so many traces, from the first given.</summary>
    private delegate long[] KeyReader(int first, int count);

    /// <summary>The file that the gathers are read from.</summary>
    public SeismicFile File { get; }

    /// <summary>What the gathers are told apart by.</summary>
    public string KeyName { get; }

    /// <summary>The number of gathers.</summary>
    public int Count => _starts.Length - 1;

    /// <summary>Reads one gather, counted from 0. Its traces keep the file's order.</summary>
    public Gather this[int gather]
    {
        get
        {
            var stored = File.Read(Traces(gather));
            return _rebin is null ? stored : new([.. stored.Headers.Select(_rebin)], stored.Time, stored.Samples);
        }
    }

    /// <summary>Gathers of the traces that agree in one or two header fields.</summary>
    public static GatherIndex By(SeismicFile file, IReadOnlyList<HeaderField> keys, Work? work = null)
    {
        Guard.Within(keys.Count, 1, 2, "The number of header fields in a key");
        string keyName = string.Join(" and ", keys.Select(key => key.Name));
        return new(file, keyName, (first, count) => file.Keys(first, count, keys), work);
    }

    /// <summary>
    /// Gathers of a 2-D line by midpoint, from the coordinates, in bins of a spacing in m. Their headers carry the
    /// number and centre of the bin.
    /// </summary>
    public static GatherIndex ByMidpoint(SeismicFile file, double? spacing = null, Work? work = null)
    {
        if (file.IsGeographic)
        {
            throw new AvoException(
                $"The coordinates of {file.Path} are longitudes and latitudes. "
                    + $"Project them to metres before binning by midpoint."
            );
        }

        var line = new MidpointLine(file.Headers(), spacing);
        long BinNumber(TraceHeader header) => line.Bin(header with { Cdp = 0 }).Cdp;
        long[] BinNumbers(int first, int count) => Array.ConvertAll(file.ReadHeaders(first, count), BinNumber);
        return new(file, $"midpoint ({line})", BinNumbers, work, line.Bin);
    }

    /// <summary>
    /// Gathers by place: by inline and crossline if they vary, else by CDP, else by midpoint if the coordinates show a
    /// line.
    /// </summary>
    public static GatherIndex ByPlace(SeismicFile file, Work? work = null)
    {
        var byCdp = By(file, [HeaderField.Cdp], work);
        var byBin = By(file, [HeaderField.Inline, HeaderField.Crossline], work);

        // Crosslines that only count the traces, as in a gather exported on its own, are not places.
        bool binsCountTraces = byBin.Count == file.Count && HasEachOffsetInEachGather(byCdp, work);
        if (byBin.Count > 1 && !binsCountTraces)
            return byBin;

        bool lacksCdp = byCdp.Count == 1 && file.Header(0).Cdp == 0;
        return lacksCdp && !file.IsGeographic && MidpointMoves(file) ? ByMidpoint(file, null, work) : byCdp;
    }

    /// <summary>The numbers in the file of one gather's traces.</summary>
    public int[] Traces(int gather)
    {
        Guard.Within(gather, 0, Count - 1, "The index of the gather");
        return [.. RunsOf(gather).SelectMany(run => Enumerable.Range(run.First, run.Count))];
    }

    /// <summary>The header of one gather's first trace.</summary>
    public TraceHeader FirstHeader(int gather)
    {
        var header = File.Header(Traces(gather)[0]);
        return _rebin is null ? header : _rebin(header);
    }

    /// <summary>Whether another index has the same gathers, key for key.</summary>
    public bool HasKeysOf(GatherIndex other) => Keys().SequenceEqual(other.Keys());

    /// <summary>Every gather in turn, read as it is asked for.</summary>
    public IEnumerable<Gather> Gathers() => Enumerable.Range(0, Count).Select(gather => this[gather]);

    /// <inheritdoc/>
    public override string ToString()
    {
        int[] folds = [.. Enumerable.Range(0, Count).Select(gather => RunsOf(gather).Sum(run => run.Count))];
        string fromLeast = folds.Min() < folds.Max() ? Invariant($"{folds.Min()} to ") : "";
        return $"{Counted(Count, "gather")} by {KeyName}, of {fromLeast}{Counted(folds.Max(), "trace")}";
    }

    private static bool HasEachOffsetInEachGather(GatherIndex index, Work? work)
    {
        int offsets = By(index.File, [HeaderField.Offset], work).Count;
        return offsets > 1 && offsets * index.Count == index.File.Count;
    }

    private static bool MidpointMoves(SeismicFile file)
    {
        var first = file.Header(0);
        var last = file.Header(file.Count - 1);
        double twiceDx = first.SourceX + first.ReceiverX - last.SourceX - last.ReceiverX;
        double twiceDy = first.SourceY + first.ReceiverY - last.SourceY - last.ReceiverY;
        return double.Hypot(twiceDx, twiceDy) > 2 * OnePlaceTolerance;
    }

    private static Run[] SortedRuns(int traces, KeyReader readKeys, Work work)
    {
        Run[] RunsInBlock(int block)
        {
            int first = block * TracesInBlock;
            long[] keys = readKeys(first, Math.Min(TracesInBlock, traces - first));
            List<Run> inBlock = [];
            for (int i = 0; i < keys.Length; i++)
                Append(inBlock, new(keys[i], first + i, Count: 1));
            return [.. inBlock];
        }

        int blocks = (traces + TracesInBlock - 1) / TracesInBlock;
        var unstored = work with { Store = null };
        List<Run> runs = [];
        foreach (var inBlock in unstored.PiecesInOrder("headers", blocks, BlocksAtATime, RunsInBlock))
        {
            foreach (var run in inBlock)
                Append(runs, run);
        }

        runs.Sort((a, b) => a.Key == b.Key ? a.First.CompareTo(b.First) : a.Key.CompareTo(b.Key));
        return [.. runs];
    }

    /// <summary>Adds the run that comes next in the file, joining it to the last if they have one key.</summary>
    private static void Append(List<Run> runs, Run next)
    {
        if (runs.Count > 0 && runs[^1].Key == next.Key)
            runs[^1] = runs[^1] with { Count = runs[^1].Count + next.Count };
        else
            runs.Add(next);
    }

    private static int[] GatherStarts(Run[] sorted)
    {
        List<int> starts = [];
        for (int i = 0; i < sorted.Length; i++)
        {
            if (i == 0 || sorted[i].Key != sorted[i - 1].Key)
                starts.Add(i);
        }
        return [.. starts, sorted.Length];
    }

    private Run[] RunsOf(int gather) => _runs[_starts[gather].._starts[gather + 1]];

    private IEnumerable<long> Keys() => _starts[..^1].Select(run => _runs[run].Key);

    /// <summary>Traces that follow one another in the file and share a key.</summary>
    private readonly record struct Run(long Key, int First, int Count);
}
