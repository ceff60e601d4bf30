namespace Avo.Formats;

/// <summary>
/// What we keep in the unassigned bytes of a trace header, because the format has no field for it. Other programs use
/// those bytes too, so each part counts only with its mark.
/// </summary>
internal static class SpareBytes
{
    // The offset field is an integer. What rounding takes from it is kept in parts of this many to the unit.
    private const double FractionParts = 10_000;

    // "AV" and "AVO1" in ASCII.
    private const int FractionMark = 0x4156;
    private const int SuMark = 0x41564F31;

    private static readonly HeaderField s_fraction = new("fraction of the offset", 237, 2);
    private static readonly HeaderField s_fractionMark = new("mark of that fraction", 239, 2);
    private static readonly HeaderField s_suMark = new("mark of the bin", 229);

    // SU has fields of its own at bytes 181–212, and none for these.
    private static readonly (HeaderField Standard, int Position)[] s_movedInSu =
    [
        (HeaderField.Inline, 213),
        (HeaderField.Crossline, 217),
        (HeaderField.CdpX, 221),
        (HeaderField.CdpY, 225),
    ];

    /// <summary>Where our SU files have the inline, the crossline and the coordinates of the bin.</summary>
    public static IReadOnlyList<HeaderField> BinInSu { get; } =
        Array.ConvertAll(s_movedInSu, moved => moved.Standard with { Position = moved.Position });

    /// <summary>Whether an SU header has <see cref="BinInSu"/>.</summary>
    public static bool HasBin(SampledTrace trace) => trace[s_suMark] == SuMark;

    /// <summary>Fills the bytes that SU does not share with SEG-Y, from a big-endian SEG-Y header.</summary>
    public static void WriteBin(ReadOnlySpan<byte> segy, Span<byte> su, bool bigEndian)
    {
        su[Segy.LastByteSharedWithSu..Segy.TraceHeaderSize].Clear();
        for (int i = 0; i < s_movedInSu.Length; i++)
            BinInSu[i].Write(su, s_movedInSu[i].Standard.Read(segy, bigEndian: true), bigEndian);
        s_suMark.Write(su, SuMark, bigEndian);
    }

    /// <summary>The whole number of the offset field, with its fraction if the header has one.</summary>
    public static double WithFraction(int whole, ReadOnlySpan<byte> header, bool bigEndian)
    {
        if (s_fractionMark.Read(header, bigEndian) != MarkFor(whole))
            return whole;

        int parts = s_fraction.Read(header, bigEndian);
        return Math.Abs(parts) <= FractionParts / 2 ? (whole * FractionParts + parts) / FractionParts : whole;
    }

    /// <summary>Keeps what rounding takes from an offset, to four decimals. Returns whether there was any.</summary>
    public static bool WriteFraction(Span<byte> header, double offset, bool bigEndian)
    {
        double whole = Math.Round(offset);
        double parts = Math.Round((offset - whole) * FractionParts);
        if (parts == 0)
            return false;

        s_fraction.Write(header, parts, bigEndian);
        s_fractionMark.Write(header, MarkFor((int)whole), bigEndian);
        return true;
    }

    /// <summary>Takes the fraction of its offset out of a header, if it has one.</summary>
    public static void ClearFraction(Span<byte> header, bool bigEndian)
    {
        if (s_fractionMark.Read(header, bigEndian) == MarkFor(HeaderField.Offset.Read(header, bigEndian)))
            header[(s_fraction.Position - 1)..Segy.TraceHeaderSize].Clear();
    }

    // The mark depends on the whole number, so a fraction lapses if another program changes the offset.
    private static short MarkFor(int whole) => (short)(whole ^ FractionMark);
}
