using System.Runtime.ExceptionServices;

namespace Avo.Core.Numerics;

/// <summary>How far a named piece of work has come.</summary>
/// <param name="Name">What is being done.</param>
/// <param name="Done">Items finished.</param>
/// <param name="Total">Items in all.</param>
public readonly record struct WorkProgress(string Name, int Done, int Total);

/// <summary>How long work is run: on how many threads, who hears of its progress, and what cancels it.</summary>
public sealed record Work
{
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

    /// <summary>The same, for work inside an item: the threads and ranks are taken and the progress is already counted.</summary>
    public Work Nested => this with { Threads = 1, Progress = null, Ranks = null, Store = null };

    /// <summary>The same, keeping its pieces in a store.</summary>
    public Work Keeping(IPieceStore store) => this with { Store = store };

    /// <summary>Runs items 0 to count − 1. If several fail, the error of the lowest is raised, for any number of threads.</summary>
    public void For(string name, int count, Action<int> body)
    {
        Guard.Positive(Threads, "The number of threads");
        int next = -1,
            done = 0,
            failedAt = int.MaxValue;
        ExceptionDispatchInfo? failure = null;
        var gate = new Lock();

        void Drain(int worker)
        {
            for (int item; (item = Interlocked.Increment(ref next)) < count && item < Volatile.Read(ref failedAt); )
            {
                try
                {
                    Cancellation.ThrowIfCancellationRequested();
                    body(item);
                    Progress?.Invoke(new(name, Interlocked.Increment(ref done), count));
                }
                catch (Exception error)
                {
                    lock (gate)
                    {
                        if (item < failedAt)
                            (failedAt, failure) = (item, ExceptionDispatchInfo.Capture(error));
                    }
                }
            }
        }

        int workers = Math.Min(Threads, count);
        if (workers > 1)
            Parallel.For(0, workers, new ParallelOptions { MaxDegreeOfParallelism = workers }, Drain);
        else
            Drain(0);
        failure?.Throw();
    }

    /// <summary>The results of items 0 to count − 1, in order.</summary>
    public T[] Map<T>(string name, int count, Func<int, T> body)
    {
        var results = new T[count];
        For(name, count, item => results[item] = body(item));
        return results;
    }

    /// <summary>The same for results that are plain data: they are shared among the ranks, and kept in the store. Every rank gets them all.</summary>
    public T[] Pieces<T>(string name, int count, Func<int, T> body)
    {
        const int MostBlocks = 4096;
        return Ranks is null && Store is null ? Map(name, count, body)
            : new SharedJob<T>(this, name, count, Math.Max((count + MostBlocks - 1) / MostBlocks, 1), body) is var job
                ? [.. job.Run(0, job.Blocks)]
            : [];
    }

    /// <summary>The same as a stream, in blocks of so many, so that memory does not follow the count. Every rank must read it to its end.</summary>
    public IEnumerable<T> PiecesInOrder<T>(string name, int count, int block, Func<int, T> body)
    {
        const int BlocksPerThread = 4;
        if (Ranks is null && Store is null)
            return InOrder(name, count, BlocksPerThread * block, body);
        var job = new SharedJob<T>(this, name, count, block, body);
        // Machines may differ, and all must end their rounds at the same blocks.
        int round =
            BlocksPerThread
            * (
                Ranks
                    ?.Exchange(name, BitConverter.GetBytes(Threads), Cancellation)
                    .Sum(threads => BitConverter.ToInt32(threads))
                ?? Threads
            );
        return Enumerable
            .Range(0, (job.Blocks + round - 1) / round)
            .SelectMany(i => job.Run(i * round, Math.Min((i + 1) * round, job.Blocks)));
    }

    /// <summary>The results in this process as a stream, computed so many items to a thread at a time, so that memory does not follow the count.</summary>
    public IEnumerable<T> InOrder<T>(string name, int count, int perThread, Func<int, T> body)
    {
        for (int first = 0, batch = perThread * Threads; first < count; first += batch)
        {
            int start = first;
            var counted = this with
            {
                Progress = Progress is null
                    ? null
                    : progress => Progress(progress with { Done = start + progress.Done, Total = count }),
            };
            foreach (var result in counted.Map(name, Math.Min(batch, count - start), i => body(start + i)))
                yield return result;
        }
    }
}
