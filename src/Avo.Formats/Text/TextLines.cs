using System.Collections;

namespace Avo.Formats;

/// <summary>A line of a file, and its number from 1.</summary>
internal readonly record struct TextLine(int Number, string Text);

/// <summary>
/// The lines of a stream that are not blank. They are decoded afresh on each pass, one pass at a time, so the text is
/// never in memory whole.
/// </summary>
internal sealed class TextLines(Stream stream, string source) : IEnumerable<TextLine>
{
    private const int BufferBytes = 1 << 16;

    public TextEncoding Encoding { get; } = TextEncoding.Of(stream);

    public IEnumerator<TextLine> GetEnumerator()
    {
        stream.Position = Encoding.MarkLength;
        using var reader = new StreamReader(
            stream,
            Encoding.Encoding,
            detectEncodingFromByteOrderMarks: false,
            BufferBytes,
            leaveOpen: true
        );

        bool hasEnded = false;
        for (int number = 1; reader.ReadLine() is { } line; number++)
        {
            TextFile.CheckLength(line.Length, source, number);
            string text = TextFile.WithoutPadding(line, source);
            if (!string.IsNullOrWhiteSpace(text))
                yield return hasEnded ? throw TextFile.Binary(source) : new(number, text);
            hasEnded |= line.EndsWith('\0');
        }
    }

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}
