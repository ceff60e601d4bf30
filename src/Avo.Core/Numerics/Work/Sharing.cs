namespace Avo.Core.Numerics;

/// <summary>Processes that all run the same program, and share its pieces of work.</summary>
public interface IRanks
{
    /// <summary>This process's number, from 0. Rank 0 reports and writes.</summary>
    int Rank { get; }

    /// <summary>The number of processes.</summary>
    int Count { get; }

    /// <summary>Waits for all ranks, and returns what each gave. They must all name the same stage.</summary>
    byte[][] Exchange(string stage, byte[] own, CancellationToken cancellation);
}

/// <summary>The ranks that this process belongs to.</summary>
public static class Ranks
{
    /// <summary>Null unless the process has joined an MPI job.</summary>
    public static IRanks? Current { get; set; }
}

/// <summary>Keeps finished pieces, so that work that was stopped can go on.</summary>
public interface IPieceStore
{
    /// <summary>Begins the next job. Its description, and the jobs before it, decide which stored pieces are its own.</summary>
    IStoredJob Begin(string description);
}

/// <summary>The stored pieces of one job.</summary>
public interface IStoredJob
{
    /// <summary>A piece's bytes; null if it is missing, damaged or from other work.</summary>
    byte[]? Load(int piece);

    /// <summary>Keeps a piece, whole or not at all.</summary>
    void Save(int piece, byte[] bytes);
}

/// <summary>Runs the items of a job in blocks that can be stored, and dealt out to ranks in turn.</summary>
internal sealed class SharedJob<T>(Work work, string name, int count, int block, Func<int, T> body)
{
    private readonly IStoredJob? _stored = work.Store?.Begin(
        Invariant($"{name}: {count} of {PieceCodec.Shape(typeof(T))} in blocks of {block}")
    );

    public int Blocks => (count + block - 1) / block;

    /// <summary>The results of some blocks, on every rank.</summary>
    public IEnumerable<T> Run(int first, int end)
    {
        var (rank, ranks) = (work.Ranks?.Rank ?? 0, work.Ranks?.Count ?? 1);
        var results = new T[end - first][];
        int[] own = [.. Enumerable.Range(0, results.Length).Where(i => i % ranks == rank)];
        var counted = work with
        {
            Progress = progress =>
                work.Progress?.Invoke(
                    new(
                        name,
                        (int)Math.Min((first + (long)progress.Done * results.Length / progress.Total) * block, count),
                        count
                    )
                ),
        };
        byte[][] packed = counted.Map(name, own.Length, i =>
        {
            int index = first + own[i];
            if (_stored?.Load(index) is { } bytes && PieceCodec.TryUnpack(bytes, out results[own[i]]!))
                return bytes;
            results[own[i]] =
            [
                .. Enumerable
                    .Range(index * block, Math.Min(block, count - index * block))
                    .Select(item =>
                    {
                        work.Cancellation.ThrowIfCancellationRequested();
                        return body(item);
                    }),
            ];
            bytes = PieceCodec.Pack(results[own[i]]);
            _stored?.Save(index, bytes);
            return ranks > 1 ? bytes : [];
        });
        foreach (
            var (other, bytes) in (
                work.Ranks?.Exchange(
                    Invariant($"{name}, {first} to {end} of {count}"),
                    PieceCodec.Pack(packed),
                    work.Cancellation
                )
                ?? []
            )
                .Index()
                .Where(one => one.Index != rank)
        )
        {
            foreach (var (i, piece) in PieceCodec.Unpack<byte[][]>(bytes).Index())
                results[other + i * ranks] = PieceCodec.Unpack<T[]>(piece);
        }
        return results.SelectMany(some => some);
    }
}
