using System.ComponentModel;
using System.Text;
using System.Text.Unicode;

namespace Avo.Formats;

/// <summary>The one place where bytes become text.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class TextFile
{
    /// <summary>The largest text file that is read, in bytes.</summary>
    public const int MaxBytes = 1_000_000_000;

    /// <summary>The longest line that is read, in characters.</summary>
    public const int MaxLineLength = 1_000_000;

    private const int WesternCodePage = 1252;
    private const char ControlZ = '\u001A';
    private const char ByteOrderMark = '\uFEFF';

    static TextFile() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    /// <summary>The text of a file in UTF-8, UTF-16, UTF-32 or a Western code page, with LF line ends.</summary>
    public static string Read(string path) => Decode(ReadBytes(path), path, []);

    internal static byte[] ReadBytes(string path)
    {
        using var stream = Files.OpenRead(path);
        Files.RequireSeekable(stream, path);
        if (stream.Length > MaxBytes)
        {
            throw new AvoException(
                $"{path} has {stream.Length} bytes; the limit for a log or table is {MaxBytes}. "
                    + $"Split it, or check that it is the right file."
            );
        }

        byte[] bytes = GC.AllocateUninitializedArray<byte>((int)stream.Length);
        stream.ReadExactly(bytes);
        return bytes;
    }

    internal static string Decode(ReadOnlySpan<byte> bytes, string source, List<string> notes)
    {
        var (encoding, markLength) = EncodingOf(bytes);
        if (encoding.CodePage == WesternCodePage)
        {
            notes.Add(
                "The text is not UTF-8, and was read as Windows-1252. "
                    + "That can only affect letters in names and comments."
            );
        }

        // Old tools end a file with Ctrl-Z, or pad it with zeros.
        string text = encoding.GetString(bytes[markLength..]).TrimEnd(ControlZ, '\0').TrimStart(ByteOrderMark);
        if (text.Contains('\0', StringComparison.Ordinal))
            throw new AvoException($"{source} holds binary data, not text. A LAS file or a table is needed.");

        return text.Contains('\r', StringComparison.Ordinal)
            ? text.Replace("\r\n", "\n", StringComparison.Ordinal).Replace('\r', '\n')
            : text;
    }

    /// <summary>The words of a line, parted by any white space.</summary>
    internal static string[] SplitAtSpaces(string line) =>
        line.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);

    /// <summary>"line 3, 7, 12", for messages.</summary>
    internal static string Lines(IEnumerable<int> numbers) =>
        "line " + Listed(numbers.Select(number => Invariant($"{number}")));

    /// <summary>The encoding of a text, and the bytes in its byte order mark.</summary>
    private static (Encoding Encoding, int MarkLength) EncodingOf(ReadOnlySpan<byte> bytes) =>
        bytes switch
        {
            [0xEF, 0xBB, 0xBF, ..] => (Encoding.UTF8, 3),
            [0xFF, 0xFE, 0, 0, ..] => (Encoding.UTF32, 4),
            [0, 0, 0xFE, 0xFF, ..] => (new UTF32Encoding(bigEndian: true, byteOrderMark: false), 4),
            [0xFF, 0xFE, ..] => (Encoding.Unicode, 2),
            [0xFE, 0xFF, ..] => (Encoding.BigEndianUnicode, 2),

            // With no mark, UTF-16 shows in the zero byte of each Latin character.
            [not 0, 0, not 0, 0, ..] => (Encoding.Unicode, 0),
            [0, not 0, 0, not 0, ..] => (Encoding.BigEndianUnicode, 0),
            _ when Utf8.IsValid(bytes) => (Encoding.UTF8, 0),
            _ => (Encoding.GetEncoding(WesternCodePage), 0),
        };
}
