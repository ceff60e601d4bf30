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
    /// <summary>
    /// Begins the next job. Its description, and the jobs before it, decide which stored pieces are its own.
    /// </summary>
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
