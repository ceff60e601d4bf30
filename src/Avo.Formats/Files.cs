using System.Security.Cryptography;

namespace Avo.Formats;

/// <summary>Opens files with errors that name the cause, and writes them whole or not at all.</summary>
public static class Files
{
    /// <summary>
    /// A folder that does not exist. What is written under it is made and thrown away, as on ranks that leave the
    /// writing to another.
    /// </summary>
    public const string Nowhere = "<nowhere>";

    /// <summary>How the name starts of a hidden folder in which a task's results wait until it has succeeded.</summary>
    public const string UnfinishedFolder = ".partial-";

    // A file up to this size is one that people edit by hand, so all of it counts in its digest.
    private const int MostBytesHashedWhole = 1 << 24;

    // Only so much of a larger file is hashed, so that a large one is identified at once.
    private const int HashedStretches = 16;
    private const int StretchBytes = 4096;

    private const int WriteBufferBytes = 1 << 16;

    /// <summary>
    /// Text that changes when a file does: its length, the time of its last change, and a hash of its content, which
    /// for a file over 16 MB is of 16 stretches spread through it.
    /// </summary>
    public static string Identity(string path)
    {
        using var stream = OpenUnwatched(path);
        long changed = File.GetLastWriteTimeUtc(stream.SafeFileHandle).Ticks;
        return Invariant($"{changed} {Digest(stream)}");
    }

    /// <summary>Opens a file to read, also if a spreadsheet holds it open.</summary>
    public static FileStream OpenRead(string path)
    {
        var stream = OpenUnwatched(path);
        InputFiles.NoteOpened(path);
        return stream;
    }

    /// <summary>One word for a file's length and content, whenever it was written.</summary>
    internal static string Digest(string path)
    {
        using var stream = OpenUnwatched(path);
        return Digest(stream);
    }

    /// <summary>Opens a file that is no input of the work in hand.</summary>
    internal static FileStream OpenUnwatched(string path)
    {
        if (Directory.Exists(path))
            throw new AvoException($"{path} is a folder; a file is needed.");

        try
        {
            return new(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete, bufferSize: 0);
        }
        catch (Exception error) when (error is FileNotFoundException or DirectoryNotFoundException)
        {
            string lookedIn = Path.IsPathRooted(path) ? "" : $" in {Environment.CurrentDirectory}";
            throw new AvoException($"The file {path} does not exist{lookedIn}. Check its name and folder.", error);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new AvoException($"The file {Quoted(path)} cannot be read: {error.Message}", error);
        }
    }

    /// <summary>Writes under a temporary name and then renames, so a failure leaves an earlier file whole.</summary>
    public static void Write(string path, Action<Stream> write)
    {
        if (IsNowhere(path))
        {
            write(Stream.Null);
            return;
        }

        string temporary = $"{path}.{Guid.NewGuid():N}.partial";
        try
        {
            Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path)) ?? ".");
            WriteNew(temporary, write);
            File.Move(temporary, path, overwrite: true);
        }
        catch (Exception error) when (IsFailureToWrite(error))
        {
            string cause = error.Message.Replace(Path.GetFullPath(temporary), path, StringComparison.Ordinal);
            throw new AvoException($"The file {path} cannot be written: {cause}", error);
        }
        finally
        {
            if (File.Exists(temporary))
                File.Delete(temporary);
        }
    }

    /// <summary>Writes a file of UTF-8 text with LF line ends, whole or not at all.</summary>
    public static void WriteText(string path, Action<TextWriter> write)
    {
        Write(path, stream =>
        {
            using var writer = new StreamWriter(stream, leaveOpen: true) { NewLine = "\n" };
            write(writer);
        });
    }

    /// <summary>Whether what is written to a path is thrown away.</summary>
    internal static bool IsNowhere(string path) => path.StartsWith(Nowhere, StringComparison.Ordinal);

    /// <summary>Refuses a stream that has no length and cannot be read out of order.</summary>
    internal static void RequireSeekable(FileStream stream, string path)
    {
        if (!stream.CanSeek)
            throw new AvoException($"{path} is a pipe or a device. Save its content to a file first.");
    }

    private static string Digest(FileStream stream)
    {
        RequireSeekable(stream, stream.Name);
        byte[] hash =
            stream.Length <= MostBytesHashedWhole ? SHA256.HashData(stream) : SHA256.HashData(Stretches(stream));
        return Invariant($"{stream.Length}:{Convert.ToHexString(hash)}");
    }

    private static byte[] Stretches(FileStream stream)
    {
        byte[] stretches = new byte[HashedStretches * StretchBytes];
        long lastStart = stream.Length - StretchBytes;
        for (int i = 0; i < HashedStretches; i++)
        {
            long start = lastStart * i / (HashedStretches - 1);
            RandomAccess.Read(stream.SafeFileHandle, stretches.AsSpan(i * StretchBytes, StretchBytes), start);
        }
        return stretches;
    }

    private static void WriteNew(string path, Action<Stream> write)
    {
        using var stream = new FileStream(
            path,
            FileMode.CreateNew,
            FileAccess.ReadWrite,
            FileShare.None,
            WriteBufferBytes
        );
        write(stream);
    }

    private static bool IsFailureToWrite(Exception error)
    {
        // .NET reports a file that has outgrown its file system or quota as a bad argument.
        bool tooLarge = error is ArgumentOutOfRangeException && error.TargetSite?.DeclaringType == typeof(RandomAccess);
        return tooLarge || error is IOException or UnauthorizedAccessException;
    }
}
