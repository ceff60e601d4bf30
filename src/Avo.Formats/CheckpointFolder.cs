using System.Security.Cryptography;
using System.Text;
using Avo.Core.Numerics;

namespace Avo.Formats;

/// <summary>Finished pieces of work, one to a file, tied by a hash to the input and settings that made them. docs/formats.md has the layout.</summary>
public sealed class CheckpointFolder : IPieceStore
{
    /// <summary>The version of the layout of a piece.</summary>
    public const byte Version = 1;

    private const string Extension = ".piece";
    private const int HashSize = SHA256.HashSizeInBytes;
    private readonly string _folder,
        _identity;
    private readonly bool _reuse;
    private int _jobs,
        _reused,
        _rejected;

    /// <summary>The pieces in a folder of the work that a text identifies. Those that are there already are used only if asked.</summary>
    public CheckpointFolder(string folder, string identity, bool reuse) =>
        (_folder, _identity, _reuse) = (folder, identity, reuse);

    /// <summary>How many pieces this process took from the folder.</summary>
    public int Reused => _reused;

    /// <summary>How many it found damaged, or made from other input or settings.</summary>
    public int Rejected => _rejected;

    private static ReadOnlySpan<byte> Magic => "AVOPIECE"u8;

    /// <inheritdoc/>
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
        Array.ForEach(Directory.GetFiles(_folder, $"*{Extension}*"), File.Delete);
        if (!Directory.EnumerateFileSystemEntries(_folder).Any())
            Directory.Delete(_folder);
    }

    private sealed class Job(CheckpointFolder store, int number, string identity) : IStoredJob
    {
        public byte[]? Load(int piece)
        {
            if (!store._reuse || !File.Exists(PathOf(piece)))
                return null;
            byte[] bytes = TextFile.ReadBytes(PathOf(piece)),
                head = Head(piece);
            bool sound =
                bytes.Length >= head.Length + HashSize
                && bytes.AsSpan().StartsWith(head)
                && SHA256.HashData(bytes.AsSpan(..^HashSize)).AsSpan().SequenceEqual(bytes.AsSpan(^HashSize));
            Interlocked.Increment(ref sound ? ref store._reused : ref store._rejected);
            return sound ? bytes[head.Length..^HashSize] : null;
        }

        public void Save(int piece, byte[] bytes) => Files.Write(PathOf(piece), stream =>
            {
                byte[] content = [.. Head(piece), .. bytes];
                stream.Write(content);
                stream.Write(SHA256.HashData(content));
            });

        private string PathOf(int piece) => Path.Combine(store._folder, Invariant($"{number}-{piece}{Extension}"));

        private byte[] Head(int piece) =>
            [.. Magic, Version, .. SHA256.HashData(Encoding.UTF8.GetBytes(Invariant($"{identity}\n{piece}")))];
    }
}
