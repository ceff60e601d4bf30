using System.Security.Cryptography;
using System.Text;
using Avo.Core.Numerics;

namespace Avo.Formats;

/// <summary>
/// Finished pieces of work, one to a file, tied by a hash to the input and settings that made them. docs/formats.md has
/// the layout.
/// </summary>
public sealed class CheckpointFolder : IPieceStore
{
    /// <summary>The version of the layout of a piece.</summary>
    public const byte Version = 2;

    // The first version had no list of the files that had been read.
    private const byte VersionWithoutInputs = 1;

    private const string Extension = ".piece";
    private const int HashSize = SHA256.HashSizeInBytes;

    private readonly string _folder;
    private readonly string _identity;
    private readonly bool _reuse;
    private int _jobs;
    private int _reused;
    private int _rejected;

    /// <summary>A store of pieces in a folder.</summary>
    /// <param name="folder">Where the pieces are kept.</param>
    /// <param name="identity">Text that changes when the input or the settings do.</param>
    /// <param name="reuse">Whether to use the pieces that are there already.</param>
    public CheckpointFolder(string folder, string identity, bool reuse)
    {
        _folder = folder;
        _identity = identity;
        _reuse = reuse;
    }

    /// <summary>How many pieces this process took from the folder.</summary>
    public int Reused => _reused;

    /// <summary>How many pieces this process found damaged, or made from other input or settings.</summary>
    public int Rejected => _rejected;

    /// <summary>The files that the work has read. A piece is stale once one of its inputs has changed.</summary>
    public InputFiles Inputs { get; init; } = new();

    private static ReadOnlySpan<byte> Magic => "AVOPIECE"u8;

    /// <summary>
    /// The pieces of the next job. Jobs are numbered as they begin, so a resumed run finds its pieces only if it begins
    /// its jobs in the same order; otherwise they are computed again.
    /// </summary>
    public IStoredJob Begin(string description)
    {
        int number = Interlocked.Increment(ref _jobs);
        return new Job(this, number, Invariant($"{_identity}\n{number}\n{description}"));
    }

    /// <summary>Deletes the pieces, and the folder if it holds nothing else.</summary>
    public void Clear()
    {
        if (!Directory.Exists(_folder))
            return;

        // A piece that was left half written has a temporary name with more after the extension, hence the last *.
        foreach (string piece in Directory.GetFiles(_folder, $"*{Extension}*"))
            File.Delete(piece);
        if (!Directory.EnumerateFileSystemEntries(_folder).Any())
            Directory.Delete(_folder);
    }

    // The origin is all that the job's pieces depend on: the store's identity, the job's number and its description.
    private sealed class Job(CheckpointFolder store, int number, string origin) : IStoredJob
    {
        public byte[]? Load(int piece)
        {
            if (!store._reuse || !File.Exists(PathOf(piece)))
                return null;

            byte[]? results = ResultsIn(ReadWhole(PathOf(piece)), piece);
            if (results is null)
                Interlocked.Increment(ref store._rejected);
            else
                Interlocked.Increment(ref store._reused);
            return results;
        }

        public void Save(int piece, byte[] bytes)
        {
            using var front = new MemoryStream();
            using var writer = new BinaryWriter(front);
            writer.Write(Head(piece, Version));
            store.Inputs.WriteTo(writer);

            using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
            hash.AppendData(front.ToArray());
            hash.AppendData(bytes);
            Files.Write(PathOf(piece), stream =>
            {
                front.WriteTo(stream);
                stream.Write(bytes);
                stream.Write(hash.GetCurrentHash());
            });
        }

        // No piece of ours is too long for an array, so a file that is counts as damaged.
        private static byte[] ReadWhole(string path)
        {
            using var stream = Files.OpenUnwatched(path);
            byte[] bytes = new byte[stream.Length <= Array.MaxLength ? stream.Length : 0];
            stream.ReadExactly(bytes);
            return bytes;
        }

        /// <summary>Whether a file starts with the expected head, and ends with the hash of all before it.</summary>
        private static bool IsSound(ReadOnlySpan<byte> file, ReadOnlySpan<byte> head)
        {
            if (file.Length < head.Length + HashSize || !file.StartsWith(head))
                return false;
            return file[^HashSize..].SequenceEqual(SHA256.HashData(file[..^HashSize]));
        }

        /// <summary>The packed results in a piece's file; null if it is damaged, stale or from other work.</summary>
        private byte[]? ResultsIn(byte[] file, int piece)
        {
            byte[] head = Head(piece, Version);
            if (IsSound(file, Head(piece, VersionWithoutInputs)))
                return file[head.Length..^HashSize];
            if (!IsSound(file, head))
                return null;

            using var reader = new BinaryReader(new MemoryStream(file) { Position = head.Length });
            return InputFiles.AreUnchanged(reader) ? file[(int)reader.BaseStream.Position..^HashSize] : null;
        }

        private string PathOf(int piece) => Path.Combine(store._folder, Invariant($"{number}-{piece}{Extension}"));

        /// <summary>What a piece's file starts with: the magic, the version and a hash of its origin.</summary>
        private byte[] Head(int piece, byte version)
        {
            byte[] originOfPiece = Encoding.UTF8.GetBytes(Invariant($"{origin}\n{piece}"));
            return [.. Magic, version, .. SHA256.HashData(originOfPiece)];
        }
    }
}
