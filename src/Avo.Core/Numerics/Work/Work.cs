namespace Avo.Core.Numerics;

/// <summary>How far a named piece of work has come.</summary>
/// <param name="Name">What is being done.</param>
/// <param name="Done">Items finished.</param>
/// <param name="Total">Items in all.</param>
public readonly record struct WorkProgress(string Name, int Done, int Total);

/// <summary>How long work is run: on how many threads, who hears of its progress, and what cancels it.</summary>
public sealed record Work
{
    // Each block is a file in a store, so the items of a large job are grouped.
    private const int MostBlocks = 4096;

    // A round ends when its slowest thread does. With several blocks each, threads wait for less of the time.
    private const int BlocksPerThread = 4;

    /// <summary>All cores, silent, not cancellable.</summary>
    public static Work AllCores { get; } = new();

    /// <summary>The calling thread only.</summary>
    public static Work OneCore { get; } = new() { Threads = 1 };

    /// <summary>The most threads to use. Results do not depend on it.</summary>
    public int Threads { get; init; } = Environment.ProcessorCount;

    /// <summary>Called after each item, from any thread.</summary>
    public Action<WorkProgress>? Progress { get; init; }

    /// <summary>Checked before each item.</summary>
    public CancellationToken Cancellation { get; init; }

    /// <summary>The processes that share pieces; null for this one alone.</summary>
    public IRanks? Ranks { get; init; }

    /// <summary>Where finished pieces are kept; null for nowhere.</summary>
    public IPieceStore? Store { get; init; }

    /// <summary>
    /// These settings for work inside an item: one thread, and no progress, ranks or store, which the outer work has.
    /// </summary>
    public Work Nested => this with { Threads = 1, Progress = null, Ranks = null, Store = null };

    /// <summary>These settings, with finished pieces kept in a store.</summary>
    public Work Keeping(IPieceStore store) => this with { Store = store };

    /// <summary>
    /// Runs items 0 to count − 1. If several fail, the error of the lowest is raised, for any number of threads.
    /// </summary>
    public void For(string name, int count, Action<int> body)
    {
        Guard.Positive(Threads, "The number of threads");
        var items = new ItemQueue(this, name, count, body);
        int workers = Math.Min(Threads, count);
        if (workers > 1)
            Parallel.For(0, workers, new ParallelOptions { MaxDegreeOfParallelism = workers }, _ => items.Drain());
        else
            items.Drain();
        items.ThrowIfFailed();
    }

    /// <summary>The results of items 0 to count − 1, in order.</summary>
    public T[] Map<T>(string name, int count, Func<int, T> body)
    {
        var results = new T[count];
        For(name, count, item => results[item] = body(item));
        return results;
    }

    /// <summary>
    /// The results of items 0 to count − 1, in order, which must be plain data. The items are shared among the ranks
    /// and their results kept in the store; every rank gets them all.
    /// </summary>
    public T[] Pieces<T>(string name, int count, Func<int, T> body)
    {
        if (Ranks is null && Store is null)
            return Map(name, count, body);

        int block = Math.Max((count + MostBlocks - 1) / MostBlocks, 1);
        var job = new SharedJob<T>(this, name, count, block, body);
        return [.. job.Run(0, job.Blocks)];
    }

    /// <summary>
    /// The results of items 0 to count − 1 as a stream, so that memory does not follow the count. They must be plain
    /// data, and are shared among the ranks and stored in blocks of so many. Every rank must read to the end.
    /// </summary>
    public IEnumerable<T> PiecesInOrder<T>(string name, int count, int block, Func<int, T> body)
    {
        if (Ranks is null && Store is null)
            return InOrder(name, count, BlocksPerThread * block, body);

        // Machines may differ, and all must end their rounds at the same blocks.
        var job = new SharedJob<T>(this, name, count, block, body);
        int blocksInRound = BlocksPerThread * ThreadsOfAllRanks(name);
        int rounds = (job.Blocks + blocksInRound - 1) / blocksInRound;
        IEnumerable<T> Round(int i) => job.Run(i * blocksInRound, Math.Min((i + 1) * blocksInRound, job.Blocks));
        return Enumerable.Range(0, rounds).SelectMany(Round);
    }

    /// <summary>
    /// The results of items 0 to count − 1 as a stream, computed in this process so many to a thread at a time, so that
    /// memory does not follow the count.
    /// </summary>
    public IEnumerable<T> InOrder<T>(string name, int count, int perThread, Func<int, T> body)
    {
        int batch = perThread * Threads;
        for (int first = 0; first < count; first += batch)
        {
            int start = first;
            var ofBatch = ReportingAs(progress => progress with { Done = start + progress.Done, Total = count });
            foreach (var result in ofBatch.Map(name, Math.Min(batch, count - start), i => body(start + i)))
                yield return result;
        }
    }

    /// <summary>These settings for a part of a job, whose progress is restated as that of the whole.</summary>
    internal Work ReportingAs(Func<WorkProgress, WorkProgress> ofWhole) =>
        Progress is { } report ? this with { Progress = progress => report(ofWhole(progress)) } : this;

    private int ThreadsOfAllRanks(string stage)
    {
        if (Ranks is null)
            return Threads;

        byte[][] counts = Ranks.Exchange(stage, BitConverter.GetBytes(Threads), Cancellation);
        return counts.Sum(threads => BitConverter.ToInt32(threads));
    }
}
