using System.Buffers;
using System.Text;
using System.Text.Unicode;

namespace Avo.Formats;

/// <summary>The encoding of a text, as its bytes show it.</summary>
/// <param name="Encoding">The encoding.</param>
/// <param name="MarkLength">The bytes in its byte order mark.</param>
/// <param name="Guess">The name of a code page that had to be guessed; null for Unicode.</param>
internal sealed record TextEncoding(Encoding Encoding, int MarkLength = 0, string? Guess = null)
{
    // Western words have an accent here and there; in Cyrillic ones every letter is beyond ASCII.
    private const int ShortestCyrillicWord = 3;

    // Windows has its Cyrillic letters from the first of these on; DOS has most of its own below the second.
    private const byte FirstWindowsLetter = 0xC0;
    private const byte FirstDosFrame = 0xB0;

    private const int BlockBytes = 1 << 16;

    static TextEncoding() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    /// <summary>The encoding of all that a stream holds.</summary>
    public static TextEncoding Of(Stream stream)
    {
        byte[] block = new byte[BlockBytes];
        long position = 0;
        while (true)
        {
            stream.Position = position;
            var bytes = block.AsSpan(0, stream.ReadAtLeast(block, BlockBytes, throwOnEndOfStream: false));
            if (position == 0 && Marked(bytes) is { } marked)
                return marked;
            if (bytes.Length < BlockBytes)
                return Unmarked(bytes);

            // A block ends with a whole character, so that it can be judged alone.
            int whole = bytes.LastIndexOfAnyExceptInRange((byte)0x80, (byte)0xBF);
            if (whole <= 0 || !Utf8.IsValid(bytes[..whole]))
                return CodePage(bytes);
            position += whole;
        }
    }

    /// <summary>The encoding of some bytes.</summary>
    public static TextEncoding Of(ReadOnlySpan<byte> bytes) => Marked(bytes) ?? Unmarked(bytes);

    /// <summary>Says so if the encoding is a guess.</summary>
    public void Note(List<string> notes)
    {
        if (Guess is not null)
        {
            notes.Add(
                $"The text is not UTF-8, and was read as {Guess}. That can only affect letters in names and comments."
            );
        }
    }

    private static TextEncoding? Marked(ReadOnlySpan<byte> bytes) =>
        bytes switch
        {
            [0xEF, 0xBB, 0xBF, ..] => new(Encoding.UTF8, 3),
            [0xFF, 0xFE, 0, 0, ..] => new(Encoding.UTF32, 4),
            [0, 0, 0xFE, 0xFF, ..] => new(new UTF32Encoding(bigEndian: true, byteOrderMark: false), 4),
            [0xFF, 0xFE, ..] => new(Encoding.Unicode, 2),
            [0xFE, 0xFF, ..] => new(Encoding.BigEndianUnicode, 2),

            // With no mark, UTF-16 shows in the zero byte of each Latin character.
            [not 0, 0, not 0, 0, ..] => new(Encoding.Unicode),
            [0, not 0, 0, not 0, ..] => new(Encoding.BigEndianUnicode),
            _ => null,
        };

    private static TextEncoding Unmarked(ReadOnlySpan<byte> bytes) =>
        Utf8.IsValid(bytes) ? new(Encoding.UTF8) : CodePage(bytes);

    private static TextEncoding CodePage(ReadOnlySpan<byte> bytes)
    {
        int beyondAscii = 0;
        int windowsLetters = 0;
        int dosLetters = 0;
        foreach (var range in bytes.SplitAny(AsciiBytes))
        {
            var word = bytes[range];
            beyondAscii += word.Length;

            // One byte repeated is a rule or padding.
            if (word.Length < ShortestCyrillicWord || !word.ContainsAnyExcept(word[0]))
                continue;
            if (word.ContainsAnyInRange((byte)0x80, (byte)(FirstDosFrame - 1)))
                dosLetters += word.Length;
            else if (word[0] >= FirstWindowsLetter)
                windowsLetters += word.Length;
        }

        const int Share = 4;
        if (Share * (windowsLetters + dosLetters) < beyondAscii)
            return new(Encoding.GetEncoding(1252), Guess: "Windows-1252");
        return dosLetters > windowsLetters
            ? new(Encoding.GetEncoding(866), Guess: "DOS Cyrillic (866)")
            : new(Encoding.GetEncoding(1251), Guess: "Windows-1251");
    }

    private static SearchValues<byte> AsciiBytes { get; } =
        SearchValues.Create([.. Enumerable.Range(0, 0x80).Select(code => (byte)code)]);
}
