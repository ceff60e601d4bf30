using Microsoft.Win32.SafeHandles;

namespace Avo.Formats;

/// <summary>
/// The headers of a few hundred traces from all through a file, from which its habits are judged. Dead and auxiliary
/// traces often have empty or stray headers, so they are not judged from.
/// </summary>
internal sealed class HeaderSample
{
    // The first traces show how a gather is laid out; short runs of neighbours show the rest of the file.
    private const int FirstTraces = 128;
    private const int Runs = 48;
    private const int TracesInRun = 3;

    // Steps of this share of the file never fall in time with the length of its lines or gathers.
    private const double GoldenShare = 0.6180339887498949;

    // If all of those are dead, as in the padding of a cube, so many more are tried, evenly spread.
    private const int MostSearched = 20_000;

    public HeaderSample(SafeFileHandle file, SeismicLayout layout)
    {
        SampledTrace Read(int number)
        {
            byte[] bytes = new byte[layout.HeaderSize];
            RandomAccess.Read(file, bytes, layout.OffsetOf(number));
            return new(number, bytes, layout.BigEndian);
        }

        int count = (int)layout.Count;
        All = [.. Spread(count).Select(Read)];

        SampledTrace[] live = [.. All.Where(IsLive)];
        if (live.Length == 0)
            live = [.. Searched(count).Select(Read).Where(IsLive).Take(FirstTraces)];
        AreAllAuxiliary = live.Length == 0 && All.Any(trace => TraceKind.IsAuxiliary(trace[HeaderField.Kind]));
        Live = live.Length > 0 ? live : All;
    }

    /// <summary>Every trace that was looked at, in the file's order.</summary>
    public IReadOnlyList<SampledTrace> All { get; }

    /// <summary>Those of them that hold data; all of them, if none does.</summary>
    public IReadOnlyList<SampledTrace> Live { get; }

    /// <summary>Whether the file has auxiliary traces and no others that are live.</summary>
    public bool AreAllAuxiliary { get; }

    /// <summary>The integer that a field holds in each live trace.</summary>
    public int[] Values(HeaderField field) => [.. Live.Select(trace => trace[field])];

    /// <summary>Whether a field is zero in every live trace.</summary>
    public bool IsEmpty(HeaderField field) => Live.All(trace => trace[field] == 0);

    /// <summary>The index of each live trace that directly follows the one before it in the file.</summary>
    public IEnumerable<int> Followers() =>
        Enumerable.Range(1, Live.Count - 1).Where(i => Live[i].Number == Live[i - 1].Number + 1);

    private static bool IsLive(SampledTrace trace) => !TraceKind.IsLeftOut(trace[HeaderField.Kind]);

    private static IEnumerable<int> Spread(int count)
    {
        var starts = Enumerable.Range(1, Runs).Select(run => (int)(run * GoldenShare % 1 * count));
        var runs = starts.SelectMany(start => Enumerable.Range(start, TracesInRun));
        var numbers = Enumerable.Range(0, FirstTraces).Concat(runs).Append(count - 1);
        return numbers.Where(number => number < count).Distinct().Order();
    }

    private static IEnumerable<int> Searched(int count)
    {
        int tried = Math.Min(count, MostSearched);
        return Enumerable.Range(0, tried).Select(i => (int)((long)i * count / tried));
    }
}

/// <summary>The headers of one trace as the file has them.</summary>
/// <param name="Number">Its place in the file, counted from 0.</param>
/// <param name="Bytes">Its standard header and any extra ones.</param>
/// <param name="BigEndian">Their byte order.</param>
internal sealed record SampledTrace(int Number, byte[] Bytes, bool BigEndian)
{
    /// <summary>The integer that a field holds.</summary>
    public int this[HeaderField field] => field.Read(Bytes, BigEndian);
}
