namespace Avo.Formats;

/// <summary>Reads what a user writes for a header field: NAME=BYTE:TYPE:SCALE, or a part of it.</summary>
internal static class HeaderFieldText
{
    public static HeaderField Parse(string text)
    {
        string[] sides = text.Split('=', StringSplitOptions.TrimEntries);
        var known = HeaderField.Movable.FirstOrDefault(field => Table.Key(field.Name) == Table.Key(sides[0]));
        if (sides.Length == 1 && known is not null)
            return known;
        if (sides.Length > 2 || (sides.Length == 2 && known is null))
            throw NotAField(text);
        if (known is not null && sides[1].Equals("none", StringComparison.OrdinalIgnoreCase))
            return known.Absent();

        string[] parts = sides[^1].Split(':', StringSplitOptions.TrimEntries);
        if (parts.Length > 3 || !int.TryParse(parts[0], CultureInfo.InvariantCulture, out int position))
            throw NotAField(text);

        var field = new HeaderField(known?.Name ?? Invariant($"byte {position}"), position, known?.Size ?? sizeof(int));
        if (parts.Length > 1)
            field = WithType(field, parts[1]) ?? throw NotAField(text);
        if (parts.Length > 2)
            field = field with { Scale = ScaleOf(parts[2]) ?? throw NotAField(text) };
        return field.Checked();
    }

    /// <summary>The field with a size in bytes or a named type; null if the word is neither.</summary>
    public static HeaderField? WithType(HeaderField field, string word)
    {
        if (int.TryParse(word, CultureInfo.InvariantCulture, out int size))
            return field with { Size = size };

        // Ours, and those of the layout stanza of revision 2.1, which count bytes.
        return word.ToLowerInvariant() switch
        {
            "int16" or "int2" or "time2" => field with { Size = 2 },
            "int32" or "int4" or "coor4" or "elev4" => field with { Size = 4 },
            "uint16" or "uint2" => field with { Size = 2, Type = HeaderType.UnsignedWhole },
            "uint32" or "uint4" => field with { Size = 4, Type = HeaderType.UnsignedWhole },
            "ieee" or "ieee32" or "float" or "float32" => field with { Size = 4, Type = HeaderType.Ieee },
            "ieee64" or "double" or "float64" => field with { Size = 8, Type = HeaderType.Ieee },
            "ibm" or "ibmfp" => field with { Size = 4, Type = HeaderType.Ibm },
            _ => null,
        };
    }

    private static double? ScaleOf(string word) =>
        double.TryParse(word, NumberStyles.Float, CultureInfo.InvariantCulture, out double scale) ? scale : null;

    private static AvoException NotAField(string text) =>
        new(
            $"{Quoted(text)} is not a header field. Write NAME, NAME=BYTE, NAME=BYTE:TYPE, NAME=BYTE:TYPE:SCALE "
                + $"or NAME=none, as in offset=139:int16:0.01. The names are {HeaderField.MovableNames}. "
                + $"The types are 2 or int16, 4 or int32, uint16, uint32, ieee, ieee64 and ibm."
        );
}
