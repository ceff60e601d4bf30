using System.Collections.Concurrent;
using System.ComponentModel;

namespace Avo.Formats;

/// <summary>The files that some work has read, each with its length and its time of last change.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class InputFiles
{
    // It follows the work onto other threads. Watches nest, and each hears of every file.
    private static readonly AsyncLocal<InputFiles[]?> s_watching = new();

    private readonly ConcurrentDictionary<string, string> _stamps = new(StringComparer.Ordinal);

    /// <summary>The full paths of the files.</summary>
    public IEnumerable<string> Paths => _stamps.Keys;

    /// <summary>Does some work, and notes each file that the library opens for it.</summary>
    public T Watch<T>(Func<T> work)
    {
        var outer = s_watching.Value;
        s_watching.Value = [.. outer ?? [], this];
        try
        {
            return work();
        }
        finally
        {
            s_watching.Value = outer;
        }
    }

    /// <summary>Tells those who watch that a file was opened.</summary>
    internal static void NoteOpened(string path)
    {
        foreach (var inputs in s_watching.Value ?? [])
            inputs._stamps.GetOrAdd(Path.GetFullPath(path), StampOf);
    }

    /// <summary>Writes the files so far, but not the results that a task reads back before it has finished.</summary>
    internal void WriteTo(BinaryWriter writer)
    {
        static bool IsUnfinishedResult(string path) => path.Contains(Files.UnfinishedFolder, StringComparison.Ordinal);
        var inputs = _stamps.Where(file => !IsUnfinishedResult(file.Key)).ToList();
        writer.Write7BitEncodedInt(inputs.Count);
        foreach (var (path, stamp) in inputs.OrderBy(file => file.Key, StringComparer.Ordinal))
        {
            writer.Write(path);
            writer.Write(stamp);
        }
    }

    /// <summary>
    /// Reads what <see cref="WriteTo"/> wrote; false if one of those files has changed. Otherwise they count as opened,
    /// since whatever is made from a stored piece depends on them too.
    /// </summary>
    internal static bool AreUnchanged(BinaryReader reader)
    {
        List<string> paths = [];
        for (int left = reader.Read7BitEncodedInt(); left > 0; left--)
        {
            paths.Add(reader.ReadString());
            if (reader.ReadString() != StampOf(paths[^1]))
                return false;
        }
        paths.ForEach(NoteOpened);
        return true;
    }

    private static string StampOf(string path)
    {
        var link = new FileInfo(path);
        var file = link.Exists ? link.ResolveLinkTarget(returnFinalTarget: true) as FileInfo ?? link : link;
        return file.Exists ? Invariant($"{file.Length} {file.LastWriteTimeUtc.Ticks}") : "";
    }
}
