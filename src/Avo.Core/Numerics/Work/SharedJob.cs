namespace Avo.Core.Numerics;

/// <summary>Runs the items of a job in blocks that can be stored, and dealt out to ranks in turn.</summary>
/// <param name="work">The threads, ranks and store.</param>
/// <param name="name">What is being done.</param>
/// <param name="count">The number of items.</param>
/// <param name="blockSize">The number of items in a block; the last may have fewer.</param>
/// <param name="body">Computes one item.</param>
internal sealed class SharedJob<T>(Work work, string name, int count, int blockSize, Func<int, T> body)
{
    private readonly int _rank = work.Ranks?.Rank ?? 0;
    private readonly int _ranks = work.Ranks?.Count ?? 1;
    private readonly IStoredJob? _stored = work.Store?.Begin(
        Invariant($"{name}: {count} of {PieceTypes.Shape(typeof(T))} in blocks of {blockSize}")
    );

    public int Blocks => (count + blockSize - 1) / blockSize;

    /// <summary>The results of the blocks from the first up to but not including the end, on every rank.</summary>
    public IEnumerable<T> Run(int first, int end)
    {
        // Of n ranks, rank r has the places r, r + n, r + 2n and so on.
        var results = new T[end - first][];
        int[] ownPlaces = [.. Enumerable.Range(0, results.Length).Where(place => place % _ranks == _rank)];

        var ofRound = work.ReportingAs(progress => InItems(progress, first, results.Length));
        byte[][] toSend = ofRound.Map(name, ownPlaces.Length, i =>
        {
            int place = ownPlaces[i];
            var piece = Load(first + place) ?? Compute(first + place);
            results[place] = piece.Items;
            return _ranks > 1 ? piece.Bytes : [];
        });

        if (work.Ranks is { } ranks)
        {
            string stage = Invariant($"{name}, {first} to {end} of {count}");
            FillFromOthers(results, ranks.Exchange(stage, PieceCodec.Pack(toSend), work.Cancellation));
        }
        return results.SelectMany(items => items);
    }

    /// <summary>This rank's progress in a round as that of the job, taking the other ranks to keep pace.</summary>
    private WorkProgress InItems(WorkProgress own, int firstBlock, int blocksInRound)
    {
        long blocksDone = firstBlock + (long)own.Done * blocksInRound / own.Total;
        return new(name, (int)Math.Min(blocksDone * blockSize, count), count);
    }

    private Piece? Load(int block)
    {
        if (_stored?.Load(block) is not { } bytes)
            return null;
        return PieceCodec.TryUnpack<T[]>(bytes, out var items) ? new(items, bytes) : null;
    }

    private Piece Compute(int block)
    {
        int firstItem = block * blockSize;
        var items = new T[Math.Min(blockSize, count - firstItem)];
        for (int i = 0; i < items.Length; i++)
        {
            work.Cancellation.ThrowIfCancellationRequested();
            items[i] = body(firstItem + i);
        }

        byte[] bytes = PieceCodec.Pack(items);
        _stored?.Save(block, bytes);
        return new(items, bytes);
    }

    private void FillFromOthers(T[][] results, byte[][] sentByRank)
    {
        for (int other = 0; other < sentByRank.Length; other++)
        {
            if (other == _rank)
                continue;

            byte[][] pieces = PieceCodec.Unpack<byte[][]>(sentByRank[other]);
            for (int i = 0; i < pieces.Length; i++)
                results[other + i * _ranks] = PieceCodec.Unpack<T[]>(pieces[i]);
        }
    }

    /// <summary>The results of one block, and the bytes that they pack into.</summary>
    private sealed record Piece(T[] Items, byte[] Bytes);
}
