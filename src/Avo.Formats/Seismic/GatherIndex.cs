using Avo.Core.Numerics;
using Avo.Core.Signal;

namespace Avo.Formats;

/// <summary>
/// The gathers of a file in any order, by increasing key. It holds only runs of trace numbers, so a sorted file costs a few
/// bytes for each gather; the traces are read when a gather is asked for.
/// </summary>
public sealed class GatherIndex : IPrintable
{
    private readonly (long Key, int First, int Count)[] _runs;
    private readonly int[] _starts;
    private readonly Func<TraceHeader, TraceHeader>? _rebin;

    private GatherIndex(
        SeismicFile file,
        string keyName,
        Func<int, int, long[]> keysFrom,
        Work? work,
        Func<TraceHeader, TraceHeader>? rebin = null
    )
    {
        const int Block = 4096;
        (File, KeyName, _rebin) = (file, keyName, rebin);
        List<(long Key, int First, int Count)> runs = [];
        static void Add(List<(long Key, int First, int Count)> runs, (long Key, int First, int Count) run)
        {
            if (runs.Count > 0 && runs[^1].Key == run.Key)
                runs[^1] = runs[^1] with { Count = runs[^1].Count + run.Count };
            else
                runs.Add(run);
        }
        foreach (
            var some in ((work ?? Work.OneCore) with { Store = null }).PiecesInOrder(
                "headers",
                (file.Count + Block - 1) / Block,
                4,
                block =>
                {
                    List<(long Key, int First, int Count)> own = [];
                    foreach (
                        var (i, key) in keysFrom(block * Block, Math.Min(Block, file.Count - block * Block)).Index()
                    )
                        Add(own, (key, block * Block + i, 1));
                    return own.ToArray();
                }
            )
        )
            Array.ForEach(some, run => Add(runs, run));
        runs.Sort();
        _runs = [.. runs];
        _starts =
        [
            .. Enumerable
                .Range(0, runs.Count + 1)
                .Where(i => i == 0 || i == runs.Count || runs[i].Key != runs[i - 1].Key),
        ];
    }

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
        return new(
            file,
            string.Join(" and ", keys.Select(key => key.Name)),
            (first, count) => file.Keys(first, count, keys),
            work
        );
    }

    /// <summary>Gathers of a 2-D line by midpoint, from the coordinates. Their headers carry the number and centre of the bin.</summary>
    public static GatherIndex ByMidpoint(SeismicFile file, double? spacing = null, Work? work = null)
    {
        if (file.IsGeographic)
            throw new AvoException(
                $"The coordinates of {file.Path} are longitudes and latitudes. Project them to metres before binning by midpoint."
            );
        var line = new MidpointLine(file.Headers(), spacing);
        return new(
            file,
            $"midpoint ({line})",
            (first, count) =>
                Array.ConvertAll(file.ReadHeaders(first, count), header => (long)line.Bin(header with { Cdp = 0 }).Cdp),
            work,
            line.Bin
        );
    }

    /// <summary>Gathers by place: by inline and crossline if they vary, else by CDP, else by midpoint if the coordinates show a line.</summary>
    public static GatherIndex ByPlace(SeismicFile file, Work? work = null)
    {
        var byCdp = By(file, [HeaderField.Parse("cdp")], work);
        var byBin = By(file, [HeaderField.Parse("inline"), HeaderField.Parse("crossline")], work);
        // Crosslines that only count the traces, as in a gather exported on its own, are not places.
        bool countsTraces =
            byBin.Count == file.Count
            && By(file, [HeaderField.Parse("offset")], work).Count is var offsets
            && offsets > 1
            && offsets * byCdp.Count == file.Count;
        if (byBin.Count > 1 && !countsTraces)
            return byBin;
        var (first, last) = (file.Header(0), file.Header(file.Count - 1));
        bool moves =
            double.Hypot(
                first.SourceX + first.ReceiverX - last.SourceX - last.ReceiverX,
                first.SourceY + first.ReceiverY - last.SourceY - last.ReceiverY
            ) > 2;
        return byCdp.Count == 1 && first.Cdp == 0 && moves && !file.IsGeographic ? ByMidpoint(file, null, work) : byCdp;
    }

    /// <summary>The numbers in the file of one gather's traces.</summary>
    public int[] Traces(int gather) =>
        [
            .. _runs[_starts[(int)Guard.Within(gather, 0, Count - 1, "The index of the gather")].._starts[gather + 1]]
                .SelectMany(run => Enumerable.Range(run.First, run.Count)),
        ];

    /// <summary>The header of one gather's first trace.</summary>
    public TraceHeader FirstHeader(int gather) =>
        File.Header(Traces(gather)[0]) is var header && _rebin is not null ? _rebin(header) : header;

    /// <summary>Whether another index has the same gathers, key for key.</summary>
    public bool HasKeysOf(GatherIndex other) =>
        _starts[..^1]
            .Select(run => _runs[run].Key)
            .SequenceEqual(other._starts[..^1].Select(run => other._runs[run].Key));

    /// <summary>Every gather in turn, read as it is asked for.</summary>
    public IEnumerable<Gather> Gathers() => Enumerable.Range(0, Count).Select(gather => this[gather]);

    /// <inheritdoc/>
    public override string ToString()
    {
        int[] folds =
        [
            .. Enumerable
                .Range(0, Count)
                .Select(gather => _runs[_starts[gather].._starts[gather + 1]].Sum(run => run.Count)),
        ];
        return Invariant(
            $"{Counted(Count, "gather")} by {KeyName}, of {(folds.Min() < folds.Max() ? Invariant($"{folds.Min()} to ") : "")}{Counted(folds.Max(), "trace")}"
        );
    }
}
