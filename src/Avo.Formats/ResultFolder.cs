using System.ComponentModel;
using System.Runtime.InteropServices;
using System.Text;

namespace Avo.Formats;

/// <summary>
/// Puts a run's results in their folder, in place of those of the run before. A hidden list there says which files are
/// ours, each with a hash, so that a file which the user made or edited is never removed.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class ResultFolder
{
    private const string ListName = ".results";
    private const string ListHeading = "avo-results 1";

    // A folder that has a summary is from a single run, so the old one goes first and the new one comes last.
    private const string Summary = "summary.json";

    /// <summary>Moves files from the folder that they waited in, and returns their names in that order.</summary>
    /// <param name="waiting">The folder that holds the new results.</param>
    /// <param name="names">Their paths within it.</param>
    /// <param name="folder">The folder of results.</param>
    /// <param name="isInput">Whether the run has read a path, which must then stay.</param>
    /// <param name="toDisk">Whether to wait until they are on the disk, as before checkpoints are deleted.</param>
    public static string[] Replace(
        string waiting,
        IEnumerable<string> names,
        string folder,
        Func<string, bool> isInput,
        bool toDisk
    )
    {
        string[] ordered = [.. names.OrderBy(name => name == Summary).ThenBy(name => name, StringComparer.Ordinal)];
        if (toDisk)
            Array.ForEach(ordered, name => FlushFile(Path.Combine(waiting, name)));

        if (ordered.Contains(Summary, StringComparer.Ordinal))
            File.Delete(Path.Combine(folder, Summary));
        foreach (string earlier in EarlierResults(folder, ordered).Where(path => !isInput(path)))
            File.Delete(earlier);

        var lines = ordered.Select(name => $"{Files.Digest(Path.Combine(waiting, name))} {name}");
        Files.WriteText(Path.Combine(folder, ListName), list =>
            list.WriteLine(string.Join('\n', [ListHeading, .. lines]))
        );
        foreach (string name in ordered)
        {
            string final = Path.Combine(folder, name);
            Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(final))!);
            File.Move(Path.Combine(waiting, name), final, overwrite: true);
        }

        if (toDisk)
            FlushFolder(folder);
        return ordered;
    }

    // The listed files that are still as we wrote them, and that no new result will replace.
    private static List<string> EarlierResults(string folder, string[] newNames)
    {
        string list = Path.Combine(folder, ListName);
        if (!File.Exists(list) || File.ReadAllLines(list) is not [ListHeading, .. var lines])
            return [];

        string inside = Path.TrimEndingDirectorySeparator(Path.GetFullPath(folder)) + Path.DirectorySeparatorChar;
        List<string> results = [];
        foreach (string line in lines)
        {
            if (line.Split(' ', 2) is not [var digest, var name] || newNames.Contains(name, StringComparer.Ordinal))
                continue;
            string path = Path.GetFullPath(Path.Combine(folder, name));
            if (path.StartsWith(inside, StringComparison.Ordinal) && File.Exists(path) && Files.Digest(path) == digest)
                results.Add(path);
        }
        return results;
    }

    private static void FlushFile(string path)
    {
        using var file = File.OpenHandle(path, FileMode.Open, FileAccess.ReadWrite);
        RandomAccess.FlushToDisk(file);
    }

    // On Unix a rename is on the disk only once its folder is. .NET cannot open a folder, so the C library does.
    private static void FlushFolder(string folder)
    {
        if (OperatingSystem.IsWindows())
            return;

        const int ReadOnly = 0;
        int descriptor = Open(Encoding.UTF8.GetBytes(folder + '\0'), ReadOnly);
        if (descriptor < 0)
            return;

        // Some network file systems refuse this, and order their renames themselves.
        _ = Sync(descriptor);
        _ = Close(descriptor);
    }

    [DllImport("libc", EntryPoint = "open")]
    private static extern int Open(byte[] path, int flags);

    [DllImport("libc", EntryPoint = "fsync")]
    private static extern int Sync(int descriptor);

    [DllImport("libc", EntryPoint = "close")]
    private static extern int Close(int descriptor);
}
