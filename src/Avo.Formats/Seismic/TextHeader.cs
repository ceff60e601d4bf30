using System.Text;
using Microsoft.Win32.SafeHandles;

namespace Avo.Formats;

/// <summary>Reads and writes the text headers of a SEG-Y file: blocks of 40 lines of 80 characters.</summary>
internal static class TextHeader
{
    // These two bound the reading of a file whose count of extended headers is wrong.
    private const int MostExtendedRead = 100;
    private const int MostExtendedSearched = 10_000;

    // Each line that we write starts with its number, as in "C01 ".
    private const int LabelLength = 4;

    /// <summary>The text header, and the extended ones that lie before the first trace.</summary>
    public static string ReadAll(SafeFileHandle file, long firstTraceOffset) =>
        string.Join('\n', ExtendedStarts(firstTraceOffset).Prepend(0).Select(start => InLines(Read(file, start))));

    /// <summary>The extended headers alone, as one text. A stanza runs on across their lines and blocks.</summary>
    public static string ReadExtended(SafeFileHandle file, long firstTraceOffset) =>
        string.Concat(ExtendedStarts(firstTraceOffset).Select(start => Read(file, start)));

    /// <summary>The number of extended headers up to and including "((SEG: EndText))"; 0 if none has it.</summary>
    public static int CountToEndText(SafeFileHandle file, long fileLength)
    {
        for (int i = 0; i < MostExtendedSearched && StartOfExtended(i + 1) <= fileLength; i++)
        {
            string letters = Table.Key(Read(file, StartOfExtended(i)));
            if (letters.Contains("segendtext", StringComparison.Ordinal))
                return i + 1;
        }
        return 0;
    }

    /// <summary>Where an extended header starts, counting them from 0.</summary>
    public static long StartOfExtended(int index) => Segy.FileHeaderSize + (long)index * Segy.TextSize;

    /// <summary>
    /// Writes in EBCDIC as much of a text as fits above a description of the file and the two lines that close
    /// revision 1.
    /// </summary>
    public static void Write(Span<byte> bytes, string text, IEnumerable<string> description)
    {
        string[] closing = ["SEG Y REV1", "END TEXTUAL HEADER"];
        string[] described = [.. description.SelectMany(Wrapped)];
        int freeLines = Segy.TextLines - closing.Length;
        var wrapped = Printable(text).Split('\n').SelectMany(Wrapped).Take(freeLines - described.Length);
        var padded = wrapped.Concat(described).Concat(Enumerable.Repeat("", freeLines));
        string[] lines = [.. padded.Take(freeLines), .. closing];

        for (int i = 0; i < lines.Length; i++)
        {
            string line = Invariant($"C{i + 1:00} {lines[i]}").PadRight(Segy.TextLineLength);
            Segy.Ebcdic.GetBytes(line, bytes[(Segy.TextLineLength * i)..]);
        }
    }

    private static IEnumerable<long> ExtendedStarts(long firstTraceOffset)
    {
        long extended = Math.Min((firstTraceOffset - Segy.FileHeaderSize) / Segy.TextSize, MostExtendedRead);
        return Enumerable.Range(0, (int)extended).Select(StartOfExtended);
    }

    private static IEnumerable<string> Wrapped(string line) =>
        line.Chunk(Segy.TextLineLength - LabelLength).Select(part => new string(part)).DefaultIfEmpty("");

    // Nothing marks the encoding, so the reading with more letters, digits and spaces wins.
    private static string Read(SafeFileHandle file, long position)
    {
        byte[] bytes = new byte[Segy.TextSize];
        RandomAccess.Read(file, bytes, position);

        string ascii = Encoding.Latin1.GetString(bytes);
        string ebcdic = Segy.Ebcdic.GetString(bytes);
        return CountLegible(ebcdic) > CountLegible(ascii) ? ebcdic : ascii;
    }

    private static string InLines(string text)
    {
        var lines = text.Chunk(Segy.TextLineLength).Select(line => Printable(new string(line)).TrimEnd());
        return string.Join('\n', lines).TrimEnd();
    }

    private static int CountLegible(string text) => text.Count(c => char.IsAsciiLetterOrDigit(c) || c == ' ');
}
