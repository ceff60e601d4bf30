using Microsoft.Win32.SafeHandles;

namespace Avo.Formats;

/// <summary>Where the traces of a file lie, and how they are stored.</summary>
internal sealed record SeismicLayout(
    bool IsSu,
    bool BigEndian,
    SampleFormat Format,
    long Start,
    long End,
    int HeaderSize,
    int Samples
)
{
    public const int MaxTraces = 1_000_000_000;

    /// <summary>Where each trace starts, and where the last ends; only if their lengths differ.</summary>
    public long[]? Offsets { get; init; }

    public string Text { get; init; } = "";
    public string Revision { get; init; } = "";
    public double? Dt { get; init; }
    public bool Feet { get; init; }

    public long TraceSize => HeaderSize + (long)Samples * Format.Size();
    public long Count => Offsets?.Length - 1 ?? (End - Start) / TraceSize;
    public bool IsWhole => Offsets is not null || (End >= Start && (End - Start) % TraceSize == 0);

    public long OffsetOf(int trace) => Offsets?[trace] ?? Start + trace * TraceSize;

    /// <summary>A two-byte unsigned field of the header at a position in the file; −1 past the end.</summary>
    public int Peek(SafeFileHandle file, long position, HeaderField field)
    {
        Span<byte> header = stackalloc byte[240];
        return position + 240 <= End && RandomAccess.Read(file, header, position) == 240
            ? (ushort)field.Read(header, BigEndian)
            : -1;
    }

    /// <summary>Whether the second trace's header stands where this layout puts it, as far as its count of samples shows.</summary>
    public bool Repeats(SafeFileHandle file) =>
        Count < 2 || Peek(file, Start, HeaderField.Samples) == Peek(file, Start + TraceSize, HeaderField.Samples);

    /// <summary>The layout in which each trace has the length that its own header gives; null unless that ends exactly at the end.</summary>
    public SeismicLayout? WithOwnLengths(SafeFileHandle file)
    {
        List<long> offsets = [Start];
        int longest = 0;
        while (offsets[^1] < End && Peek(file, offsets[^1], HeaderField.Samples) is var samples and > 0)
        {
            offsets.Add(offsets[^1] + HeaderSize + (long)samples * Format.Size());
            longest = Math.Max(longest, samples);
        }
        return offsets[^1] == End && longest > 0 ? this with { Offsets = [.. offsets], Samples = longest } : null;
    }
}
