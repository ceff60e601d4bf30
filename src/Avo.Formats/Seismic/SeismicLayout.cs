using Microsoft.Win32.SafeHandles;

namespace Avo.Formats;

/// <summary>Where the traces of a file lie, and how they are stored.</summary>
/// <param name="IsSu">Whether the file is SU, not SEG-Y.</param>
/// <param name="BigEndian">Whether the most significant byte comes first.</param>
/// <param name="Format">How the samples are stored.</param>
/// <param name="Start">Where the first trace starts, in bytes.</param>
/// <param name="End">Where the last trace ends, in bytes.</param>
/// <param name="HeaderSize">The bytes of a trace before its samples.</param>
/// <param name="Samples">The samples in a trace; in the longest, if they differ.</param>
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

    /// <summary>The extended text headers as they run on, with no breaks put in.</summary>
    public string ExtendedText { get; init; } = "";

    /// <summary>Whether the binary header calls the traces stacked.</summary>
    public bool IsStacked { get; init; }

    /// <summary>Whether the binary header gives the polarity that is the reverse of the standard.</summary>
    public bool PressureIsPositive { get; init; }

    /// <summary>Whether the samples are depths.</summary>
    public bool IsDepth { get; init; }

    /// <summary>Whether traces with auxiliary codes count as live, as the file has no others.</summary>
    public bool AuxiliaryIsData { get; init; }

    /// <summary>The bytes of a trace with its headers.</summary>
    public long TraceSize => SizeWith(Samples);

    /// <summary>The number of whole traces.</summary>
    public long Count => Offsets is null ? (End - Start) / TraceSize : Offsets.Length - 1;

    /// <summary>Whether the last trace ends exactly at the end.</summary>
    public bool IsWhole => Offsets is not null || (End >= Start && (End - Start) % TraceSize == 0);

    /// <summary>Where a trace starts, in bytes.</summary>
    public long OffsetOf(int trace) => Offsets is null ? Start + trace * TraceSize : Offsets[trace];

    /// <summary>A two-byte unsigned field of the header at a position in the file; −1 past the end.</summary>
    public int Peek(SafeFileHandle file, long position, HeaderField field)
    {
        Span<byte> header = stackalloc byte[Segy.TraceHeaderSize];
        if (position + header.Length > End)
            return -1;

        int read = RandomAccess.Read(file, header, position);
        return read == header.Length ? (ushort)field.Read(header, BigEndian) : -1;
    }

    /// <summary>Whether the second header is where this layout puts it, going by its count of samples.</summary>
    public bool Repeats(SafeFileHandle file) =>
        Count < 2 || Peek(file, Start, HeaderField.Samples) == Peek(file, Start + TraceSize, HeaderField.Samples);

    /// <summary>
    /// The layout in which each trace has the length that its own header gives; null unless that ends exactly at the
    /// end.
    /// </summary>
    public SeismicLayout? WithOwnLengths(SafeFileHandle file)
    {
        List<long> offsets = [Start];
        int longest = 0;
        while (offsets[^1] < End)
        {
            int samples = Peek(file, offsets[^1], HeaderField.Samples);
            if (samples <= 0)
                return null;
            offsets.Add(offsets[^1] + SizeWith(samples));
            longest = Math.Max(longest, samples);
        }
        return offsets[^1] == End && longest > 0 ? this with { Offsets = [.. offsets], Samples = longest } : null;
    }

    private long SizeWith(int samples) => HeaderSize + (long)samples * Format.Size();
}
