namespace Avo.Formats;

/// <summary>Opens files with errors that name the cause, and writes them whole or not at all.</summary>
public static class Files
{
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
            throw new AvoException($"The file {path} does not exist{(Path.IsPathRooted(path) ? "" : $" in {Environment.CurrentDirectory}")}. Check its name and folder.", error);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new AvoException($"The file {Quoted(path)} cannot be read: {error.Message}", error);
        }
    }

    /// <summary>Writes under a temporary name and then renames, so that a failure leaves an earlier file whole.</summary>
    public static void Write(string path, Action<Stream> write)
    {
        string temporary = $"{path}.{Guid.NewGuid():N}.partial";
        try
        {
            Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path)) ?? ".");
            using (var stream = new FileStream(temporary, FileMode.CreateNew, FileAccess.ReadWrite, FileShare.None, 1 << 16))
                write(stream);
            File.Move(temporary, path, overwrite: true);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new AvoException($"The file {path} cannot be written: {error.Message.Replace(Path.GetFullPath(temporary), path, StringComparison.Ordinal)}", error);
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
