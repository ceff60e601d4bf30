using System.ComponentModel;

namespace Avo.Formats;

/// <summary>The one place where bytes become text.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class TextFile
{
    /// <summary>The largest text file that is read, in bytes.</summary>
    public const int MaxBytes = 1_000_000_000;

    /// <summary>The longest line that is read, in characters.</summary>
    public const int MaxLineLength = 1_000_000;

    private const char ControlZ = '\u001A';
    private const char ByteOrderMark = '\uFEFF';

    /// <summary>The text of a file in Unicode or a Western or Cyrillic code page, with LF line ends.</summary>
    public static string Read(string path) => Decode(ReadBytes(path), path, []);

    internal static byte[] ReadBytes(string path)
    {
        using var stream = Open(path);
        return ReadBytes(stream);
    }

    internal static byte[] ReadBytes(Stream stream)
    {
        byte[] bytes = GC.AllocateUninitializedArray<byte>((int)stream.Length);
        stream.Position = 0;
        stream.ReadExactly(bytes);
        return bytes;
    }

    /// <summary>Opens a file that is within the limit and can be read more than once.</summary>
    internal static FileStream Open(string path)
    {
        var stream = Files.OpenRead(path);
        if (stream.CanSeek && stream.Length <= MaxBytes)
            return stream;

        using (stream)
        {
            Files.RequireSeekable(stream, path);
            throw new AvoException(
                $"{path} has {stream.Length} bytes; the limit for a log or table is {MaxBytes}. "
                    + $"Split it, or check that it is the right file."
            );
        }
    }

    internal static string Decode(ReadOnlySpan<byte> bytes, string source, List<string> notes)
    {
        var encoding = TextEncoding.Of(bytes);
        encoding.Note(notes);
        string text = WithoutPadding(encoding.Encoding.GetString(bytes[encoding.MarkLength..]), source);
        return text.Contains('\r', StringComparison.Ordinal)
            ? text.Replace("\r\n", "\n", StringComparison.Ordinal).Replace('\r', '\n')
            : text;
    }

    /// <summary>Text without the Ctrl-Z or zeros that old tools end a file with, and with no byte order mark.</summary>
    internal static string WithoutPadding(string padded, string source)
    {
        string text = padded.TrimEnd(ControlZ, '\0').TrimStart(ByteOrderMark);
        return text.Contains('\0', StringComparison.Ordinal) ? throw Binary(source) : text;
    }

    internal static AvoException Binary(string source) =>
        new($"{source} holds binary data, not text. A LAS file or a table is needed.");

    internal static void CheckLength(int characters, string source, int line)
    {
        if (characters > MaxLineLength)
        {
            throw new AvoException(
                $"{source}, line {line} has {characters} characters; the limit is {MaxLineLength}. "
                    + $"Check that it is the right file."
            );
        }
    }

    /// <summary>The words of a line, parted by any white space.</summary>
    internal static string[] SplitAtSpaces(string line) =>
        line.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);

    /// <summary>"line 3, 7, 12", for messages.</summary>
    internal static string Lines(IEnumerable<int> numbers) =>
        "line " + Listed(numbers.Select(number => Invariant($"{number}")));
}
