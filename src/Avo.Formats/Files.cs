namespace Avo.Formats;

/// <summary>Opens files with errors that name the cause, and writes them whole or not at all.</summary>
public static class Files
{
    /// <summary>A folder that does not exist. What is written under it is made and thrown away, as on ranks that leave the writing to another.</summary>
    public const string Nowhere = "<nowhere>";

    /// <summary>Text that changes when a file does: its length, the time of its last change, and a hash of 16 stretches spread through it.</summary>
    public static string Identity(string path)
    {
        using var stream = OpenRead(path);
        byte[] sample = new byte[16 * 4096];
        for (int i = 0; i < 16; i++)
            RandomAccess.Read(
                stream.SafeFileHandle,
                sample.AsSpan(i * 4096, 4096),
                Math.Max(stream.Length - 4096, 0) * i / 15
            );
        return Invariant(
            $"{stream.Length} {File.GetLastWriteTimeUtc(stream.SafeFileHandle).Ticks} {Convert.ToHexString(System.Security.Cryptography.SHA256.HashData(sample))}"
        );
    }

    /// <summary>Opens a file to read, also if a spreadsheet holds it open.</summary>
    public static FileStream OpenRead(string path)
    {
        if (Directory.Exists(path))
            throw new AvoException($"{path} is a folder; a file is needed.");
        try
        {
            return new(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete, bufferSize: 0);
        }
        catch (Exception error) when (error is FileNotFoundException or DirectoryNotFoundException)
        {
            throw new AvoException(
                $"The file {path} does not exist{(Path.IsPathRooted(path) ? "" : $" in {Environment.CurrentDirectory}")}. Check its name and folder.",
                error
            );
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new AvoException($"The file {Quoted(path)} cannot be read: {error.Message}", error);
        }
    }

    /// <summary>Writes under a temporary name and then renames, so that a failure leaves an earlier file whole.</summary>
    public static void Write(string path, Action<Stream> write)
    {
        if (path.StartsWith(Nowhere, StringComparison.Ordinal))
        {
            write(Stream.Null);
            return;
        }
        string temporary = $"{path}.{Guid.NewGuid():N}.partial";
        try
        {
            Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path)) ?? ".");
            using (
                var stream = new FileStream(
                    temporary,
                    FileMode.CreateNew,
                    FileAccess.ReadWrite,
                    FileShare.None,
                    1 << 16
                )
            )
                write(stream);
            File.Move(temporary, path, overwrite: true);
        }
        // .NET reports a file that has outgrown its file system or quota as a bad argument.
        catch (Exception error)
            when (error is IOException or UnauthorizedAccessException
                || (error is ArgumentOutOfRangeException && error.TargetSite?.DeclaringType == typeof(RandomAccess))
            )
        {
            throw new AvoException(
                $"The file {path} cannot be written: {error.Message.Replace(Path.GetFullPath(temporary), path, StringComparison.Ordinal)}",
                error
            );
        }
        finally
        {
            if (File.Exists(temporary))
                File.Delete(temporary);
        }
    }

    /// <summary>Writes UTF-8 text with LF line ends, in the same way.</summary>
    public static void WriteText(string path, Action<TextWriter> write) => Write(path, stream =>
        {
            using var writer = new StreamWriter(stream, leaveOpen: true) { NewLine = "\n" };
            write(writer);
        });
}
