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

    private GatherIndex(SeismicFile file, string keyName, Run[] sorted, Func<TraceHeader, TraceHeader>? rebin = null)
    {
        File = file;
        KeyName = keyName;
        _rebin = rebin;
        _runs = Placed(sorted);
        _starts = GatherStarts(_runs);
        Notes = file.NotesWith(hasAuxiliary: sorted[0].Key == GatherKey.Auxiliary);
    }

    /// <summary>Reads the keys of so many traces, from the first given.</summary>
    private delegate GatherKey[] BlockReader(int first, int count);

    /// <summary>The file that the gathers are read from.</summary>
    public SeismicFile File { get; }

    /// <summary>What the gathers are told apart by.</summary>
    public string KeyName { get; }

    /// <summary>The number of gathers.</summary>
    public int Count => _starts.Length - 1;

    /// <summary>What was assumed of the file and of its gathers, and what looks wrong.</summary>
    public IReadOnlyList<string> Notes { get; private set; }

    /// <summary>Whether the gathers are told apart by inline and crossline.</summary>
    public bool IsByBin => KeyName == NameOf([HeaderField.Inline, HeaderField.Crossline]);

    private int TraceCount => _runs.Sum(run => run.Count);

    /// <summary>Reads one gather, counted from 0. Its traces keep the file's order.</summary>
    public Gather this[int gather]
    {
        get
        {
            var stored = File.Read(Traces(gather));
            var headers = _rebin is null ? stored.Headers : [.. stored.Headers.Select(_rebin)];
            return new(headers, stored.Time, stored.Samples) { Notes = Notes };
        }
    }

    /// <summary>Gathers of the traces that agree in one or two header fields.</summary>
    public static GatherIndex By(SeismicFile file, IReadOnlyList<HeaderField> keys, Work? work = null)
    {
        Guard.Within(keys.Count, 1, 2, "The number of header fields in a key");
        GatherKey[] Keys(int first, int count) => Array.ConvertAll(file.Keys(first, count, keys), trace => trace.Key);
        return new(file, NameOf(keys), SortedRuns(file.Count, Keys, work));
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

        var line = new MidpointLine(file.Headers().Where(header => !TraceKind.IsAuxiliary(header.Code)), spacing);
        GatherKey KeyOf(TraceHeader header)
        {
            var bin = new GatherKey(line.Bin(header with { Cdp = 0 }).Cdp, 0);
            return bin.AsPlace(header.IsDead && header.Code == 0 ? TraceKind.Dead : header.Code);
        }

        GatherKey[] Keys(int first, int count) => Array.ConvertAll(file.ReadHeaders(first, count), KeyOf);
        return new(file, $"midpoint ({line})", SortedRuns(file.Count, Keys, work), line.Bin);
    }

    /// <summary>
    /// Gathers by place: by inline and crossline if they vary, else by CDP, else by midpoint if the coordinates show a
    /// line. Auxiliary traces are left out, and so are dead ones that have no place.
    /// </summary>
    public static GatherIndex ByPlace(SeismicFile file, Work? work = null)
    {
        var byCdp = ByPlaceIn(file, [HeaderField.Cdp], work);
        var byBin = ByPlaceIn(file, [HeaderField.Inline, HeaderField.Crossline], work);

        // Crosslines that only count the traces, as in a gather exported on its own, are not places.
        bool binsCountTraces = byBin.Count == byBin.TraceCount && HasEachOffsetInEachGather(byCdp, work);
        if (byBin.Count > 1 && !binsCountTraces && !RepeatsCdps(byBin, byCdp))
            return byBin;

        bool lacksCdp = byCdp.Count == 1 && file.FirstLive.Cdp == 0;
        if (lacksCdp && !file.IsGeographic && MidpointMoves(file))
            return ByMidpoint(file, null, work);

        byCdp.NoteMergedPlaces();
        return byCdp;
    }

    /// <summary>The numbers in the file of one gather's traces.</summary>
    public int[] Traces(int gather)
    {
        Guard.Within(gather, 0, Count - 1, "The index of the gather");
        return [.. RunsOf(gather).SelectMany(run => Enumerable.Range(run.First, run.Count))];
    }

    /// <summary>The header of one gather's first live trace; of its first, if none is live.</summary>
    public TraceHeader FirstHeader(int gather)
    {
        var header = File.Header(FirstLiveTrace(gather));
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

    /// <summary>The number in the file of the trace whose header stands for a gather.</summary>
    internal int FirstLiveTrace(int gather)
    {
        int[] traces = Traces(gather);
        return traces.FirstOrDefault(trace => !File.Header(trace).IsDead, traces[0]);
    }

    private static string NameOf(IReadOnlyList<HeaderField> keys) => string.Join(" and ", keys.Select(key => key.Name));

    private static GatherIndex ByPlaceIn(SeismicFile file, HeaderField[] keys, Work? work)
    {
        GatherKey[] Keys(int first, int count) =>
            Array.ConvertAll(file.Keys(first, count, keys), trace => trace.Key.AsPlace(trace.Kind));
        return new(file, NameOf(keys), SortedRuns(file.Count, Keys, work));
    }

    // A 2-D line is written as inline 1 with its CDP numbers for crosslines.
    private static bool RepeatsCdps(GatherIndex byBin, GatherIndex byCdp) =>
        byBin._runs.SequenceEqual(byCdp._runs.Select(run => run with { Key = new(1, run.Key.Major) }));

    private static bool HasEachOffsetInEachGather(GatherIndex index, Work? work)
    {
        int offsets = ByPlaceIn(index.File, [HeaderField.Offset], work).Count;
        return offsets > 1 && offsets * index.Count == index.TraceCount;
    }

    private static bool MidpointMoves(SeismicFile file)
    {
        var first = file.FirstLive;
        var last = file.LastLive;
        double twiceDx = first.SourceX + first.ReceiverX - last.SourceX - last.ReceiverX;
        double twiceDy = first.SourceY + first.ReceiverY - last.SourceY - last.ReceiverY;
        return double.Hypot(twiceDx, twiceDy) > 2 * OnePlaceTolerance;
    }

    private static Run[] SortedRuns(int traces, BlockReader readKeys, Work? work)
    {
        Run[] RunsInBlock(int block)
        {
            int first = block * TracesInBlock;
            var keys = readKeys(first, Math.Min(TracesInBlock, traces - first));
            List<Run> inBlock = [];
            for (int i = 0; i < keys.Length; i++)
                Append(inBlock, new(keys[i], first + i, Count: 1));
            return [.. inBlock];
        }

        int blocks = (traces + TracesInBlock - 1) / TracesInBlock;
        var unstored = (work ?? Work.OneCore) with { Store = null };
        List<Run> runs = [];
        foreach (var inBlock in unstored.PiecesInOrder("headers", blocks, BlocksAtATime, RunsInBlock))
        {
            foreach (var run in inBlock)
                Append(runs, run);
        }

        runs.Sort(Compare);
        return [.. runs];
    }

    private static int Compare(Run a, Run b) =>
        a.Key == b.Key ? a.First.CompareTo(b.First) : (a.Key.Major, a.Key.Minor).CompareTo((b.Key.Major, b.Key.Minor));

    // Without the traces that belong to no place. Dead ones with empty keys belong to the live ones that have the same.
    private static Run[] Placed(Run[] sorted)
    {
        if (sorted[0].Key.IsPlace)
            return sorted;

        List<Run> placed = [.. sorted.Where(run => run.Key.IsPlace)];
        bool isAll = placed.Count == 0;
        if (isAll || placed.Exists(run => run.Key == default))
        {
            var joining = sorted.Where(run => isAll || run.Key == GatherKey.Unplaced);
            placed.AddRange(joining.Select(run => run with { Key = default }));
            placed.Sort(Compare);
        }
        return [.. placed];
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

    private void NoteMergedPlaces()
    {
        var clues = new GatherClues(File, Traces(Count / 2));
        if (clues.HasSeveralPlaces)
            Notes = [.. Notes, $"Traces of one CDP number lie at several places. {clues.AdviceOnPlaces()}."];
    }

    private Run[] RunsOf(int gather) => _runs[_starts[gather].._starts[gather + 1]];

    private IEnumerable<GatherKey> Keys() => _starts[..^1].Select(run => _runs[run].Key);

    /// <summary>Traces that follow one another in the file and share a key.</summary>
    private readonly record struct Run(GatherKey Key, int First, int Count);
}

/// <summary>The values of the one or two fields that the traces of a gather share.</summary>
internal readonly record struct GatherKey(double Major, double Minor)
{
    /// <summary>Stands for the key of an auxiliary trace. It sorts first.</summary>
    public static GatherKey Auxiliary => new(double.NegativeInfinity, 0);

    /// <summary>Stands for the empty key of a dead trace. It sorts second.</summary>
    public static GatherKey Unplaced => new(double.NegativeInfinity, 1);

    public bool IsPlace => double.IsFinite(Major);

    /// <summary>The key under which a trace of some kind is gathered by place.</summary>
    public GatherKey AsPlace(int kind)
    {
        if (TraceKind.IsAuxiliary(kind))
            return Auxiliary;
        return TraceKind.IsLeftOut(kind) && this == default ? Unplaced : this;
    }
}
