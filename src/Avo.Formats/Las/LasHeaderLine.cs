namespace Avo.Formats;

/// <summary>
/// Reads a line of a LAS header, MNEM.UNIT VALUE : DESCRIPTION. It is cut at the first dot, the first space after that,
/// and the last colon.
/// </summary>
internal static class LasHeaderLine
{
    /// <summary>The parts of a line.</summary>
    /// <param name="line">The line, trimmed.</param>
    /// <param name="kind">The section that it stands in.</param>
    /// <param name="valueLast">Whether values follow the colon, as in the ~Well section of LAS 1.2.</param>
    public static HeaderItem Parse(ReadOnlySpan<char> line, LasSectionKind kind, bool valueLast)
    {
        var rest = CutNameAndUnit(line, out string mnemonic, out string unit);

        // These four keep their value before the colon in every version.
        valueLast &= mnemonic.ToUpperInvariant() is not ("STRT" or "STOP" or "STEP" or "NULL");
        bool isCurve = kind == LasSectionKind.Curve;
        int colon = valueLast || isCurve ? rest.IndexOf(':') : LastColonOutsideFormat(rest);
        string before = (colon < 0 ? rest : rest[..colon]).Trim().ToString();
        string after = colon < 0 ? "" : rest[(colon + 1)..].Trim().ToString();

        // A space after the dot leaves a curve's unit in the place of its value.
        if (isCurve && unit.Length == 0 && Dimension.IsAnyUnit(before) && !before.All(char.IsAsciiDigit))
            unit = before;

        return valueLast
            ? new(kind.Label, mnemonic, unit, Value: after, Description: before)
            : new(kind.Label, mnemonic, unit, Value: before, Description: after);
    }

    /// <summary>Cuts MNEM.UNIT from the start of a line, and returns the rest.</summary>
    private static ReadOnlySpan<char> CutNameAndUnit(ReadOnlySpan<char> line, out string mnemonic, out string unit)
    {
        int dot = DotAfterName(line);
        if (dot < 0)
        {
            int nameEnd = EndOfWord(line);
            mnemonic = line[..nameEnd].Trim().ToString();
            unit = "";
            return line[nameEnd..];
        }

        var afterDot = line[(dot + 1)..];
        int unitEnd = EndOfWord(afterDot);
        mnemonic = line[..dot].Trim().ToString();
        unit = Heading.Unbracketed(afterDot[..unitEnd].ToString());
        return afterDot[unitEnd..];
    }

    /// <summary>The place of the dot that ends the name; −1 if it is missing.</summary>
    private static int DotAfterName(ReadOnlySpan<char> line)
    {
        int dot = line.IndexOf('.');
        if (dot < 0 || !line[..dot].Contains(':'))
            return dot;

        // "DT:1.US/F" has a colon in its name, but in "WELL : No. 5" the dot belongs to the text.
        bool nameIsOneWord = !line[..dot].TrimEnd().ContainsAny(' ', '\t');
        return nameIsOneWord && line[dot..].Contains(':') ? dot : -1;
    }

    private static int EndOfWord(ReadOnlySpan<char> text)
    {
        int end = text.IndexOfAny(" \t:");
        return end < 0 ? text.Length : end;
    }

    // A format in braces, such as {HH:mm}, has colons of its own.
    private static int LastColonOutsideFormat(ReadOnlySpan<char> text)
    {
        int brace = text.LastIndexOf('{');
        return brace > 0 && text[..brace].Contains(':') ? text[..brace].LastIndexOf(':') : text.LastIndexOf(':');
    }
}
