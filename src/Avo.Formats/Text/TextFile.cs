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

    static TextFile() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    /// <summary>The text of a file in UTF-8, UTF-16, UTF-32 or a Western code page, with LF line ends.</summary>
    public static string Read(string path) => Decode(ReadBytes(path), path, []);

    internal static byte[] ReadBytes(string path)
    {
        using var stream = Files.OpenRead(path);
        if (!stream.CanSeek)
            throw new AvoException($"{path} is a pipe or a device. Save its content to a file first.");
        if (stream.Length > MaxBytes)
            throw new AvoException(
                $"{path} has {stream.Length} bytes; the limit for a log or table is {MaxBytes}. Split it, or check that it is the right file."
            );
        byte[] bytes = GC.AllocateUninitializedArray<byte>((int)stream.Length);
        stream.ReadExactly(bytes);
        return bytes;
    }

    internal static string Decode(ReadOnlySpan<byte> bytes, string source, List<string> notes)
    {
        var (encoding, skip) = bytes switch
        {
            [0xEF, 0xBB, 0xBF, ..] => (Encoding.UTF8, 3),
            [0xFF, 0xFE, 0, 0, ..] => (Encoding.UTF32, 4),
            [0, 0, 0xFE, 0xFF, ..] => (new UTF32Encoding(bigEndian: true, byteOrderMark: false), 4),
            [0xFF, 0xFE, ..] => (Encoding.Unicode, 2),
            [0xFE, 0xFF, ..] => (Encoding.BigEndianUnicode, 2),
            [not 0, 0, not 0, 0, ..] => (Encoding.Unicode, 0),
            [0, not 0, 0, not 0, ..] => (Encoding.BigEndianUnicode, 0),
            _ => (Utf8.IsValid(bytes) ? Encoding.UTF8 : Encoding.GetEncoding(1252), 0),
        };
        if (encoding.CodePage == 1252)
            notes.Add(
                "The text is not UTF-8, and was read as Windows-1252. That can only affect letters in names and comments."
            );

        // Old tools end a file with Ctrl-Z, or pad it with zeros.
        string text = encoding.GetString(bytes[skip..]).TrimEnd('\u001A', '\0').TrimStart('\uFEFF');
        if (text.Contains('\0', StringComparison.Ordinal))
            throw new AvoException($"{source} holds binary data, not text. A LAS file or a table is needed.");
        return text.Contains('\r', StringComparison.Ordinal)
            ? text.Replace("\r\n", "\n", StringComparison.Ordinal).Replace('\r', '\n')
            : text;
    }
}

/// <summary>Walks the lines of a text and counts them.</summary>
internal ref struct LineReader(ReadOnlySpan<char> text, string source, int linesBefore = 0)
{
    private readonly ReadOnlySpan<char> _text = text;

    public ReadOnlySpan<char> Line { get; private set; }

    /// <summary>The number of the current line, from 1.</summary>
    public int Number { get; private set; } = linesBefore;

    /// <summary>Where the next line starts.</summary>
    public int Position { get; private set; }

    public bool MoveNext()
    {
        if (Position >= _text.Length)
            return false;
        int length = _text[Position..].IndexOf('\n');
        Line = length < 0 ? _text[Position..] : _text.Slice(Position, length);
        (Position, Number) = (Math.Min(Position + Line.Length + 1, _text.Length), Number + 1);
        return Line.Length <= TextFile.MaxLineLength
            ? true
            : throw new AvoException(
                $"{source}, line {Number} has {Line.Length} characters; the limit is {TextFile.MaxLineLength}. Check that it is the right file."
            );
    }
}
