using System.Runtime.CompilerServices;
using System.Text;

namespace Avo.Formats;

/// <summary>
/// Sizes and codes of the SEG-Y standard. A file is a text header, a binary header, any extended text headers, and then
/// traces, each a header followed by its samples. An SU file is the traces alone.
/// </summary>
internal static class Segy
{
    /// <summary>The characters in a line of a text header.</summary>
    public const int TextLineLength = 80;

    /// <summary>The lines in a text header.</summary>
    public const int TextLines = 40;

    /// <summary>The bytes in a text header, an extended text header or a trailer.</summary>
    public const int TextSize = TextLines * TextLineLength;

    /// <summary>The bytes in the text header and the 400-byte binary header together.</summary>
    public const int FileHeaderSize = TextSize + 400;

    /// <summary>The bytes in the standard header of a trace, and in each extra one.</summary>
    public const int TraceHeaderSize = 240;

    /// <summary>SU shares the trace header up to this byte, and keeps values of its own after it.</summary>
    public const int LastByteSharedWithSu = 180;

    /// <summary>Headers give the sample interval in µs.</summary>
    public const double MicrosecondsPerSecond = 1e6;

    /// <summary>Headers give the delay in ms.</summary>
    public const double MillisecondsPerSecond = 1000;

    /// <summary>The words by which our text headers tell a section in depth.</summary>
    public const string DepthStatement = "The samples are depths";

    private const int EbcdicCodePage = 37;

    /// <summary>The traditional encoding of text headers.</summary>
    public static Encoding Ebcdic { get; } =
        CodePagesEncodingProvider.Instance.GetEncoding(EbcdicCodePage) ?? Encoding.Latin1;

    /// <summary>Whether a path ends in .su.</summary>
    public static bool IsNamedSu(string path) => path.EndsWith(".su", StringComparison.OrdinalIgnoreCase);

    /// <summary>The unsigned integer that one to eight bytes hold.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong ReadUnsigned(ReadOnlySpan<byte> bytes, bool bigEndian)
    {
        ulong bits = 0;
        for (int i = 0; i < bytes.Length; i++)
            bits = bits << 8 | bytes[bigEndian ? i : bytes.Length - 1 - i];
        return bits;
    }
}

/// <summary>Codes of the trace identification, bytes 29–30 of a trace header.</summary>
internal static class TraceKind
{
    public const int Seismic = 1;
    public const int Dead = 2;
    public const int Dummy = 3;
    public const int Depth = 25;
    public const int DepthInSu = 130;

    /// <summary>
    /// Whether a trace records something other than the earth's response. Codes 4 to 10 are the time break, uphole,
    /// sweep, timing, water break and gun signatures; 18 to 21 a vibrator's motions; 22 to 24 tables of velocity.
    /// </summary>
    public static bool IsAuxiliary(int code) => code is (>= 4 and <= 10) or (>= 18 and <= 24);

    /// <summary>Whether a trace is of a hydrophone, or of one component of a geophone.</summary>
    public static bool IsComponent(int code) => code is >= 11 and <= 17;

    /// <summary>Whether a trace holds no data to process.</summary>
    public static bool IsLeftOut(int code) => code is Dead or Dummy || IsAuxiliary(code);
}

/// <summary>Codes of the trace sorting, bytes 3229–3230 of the binary header.</summary>
internal static class TraceSorting
{
    public const int Unknown = 0;
    public const int Cdp = 2;
    public const int Stacked = 4;
    public const int Source = 5;
    public const int Offset = 7;
}
