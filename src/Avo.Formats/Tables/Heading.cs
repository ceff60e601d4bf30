namespace Avo.Formats;

/// <summary>The name and unit in a column's heading: "Vp (m/s)" or "Vp [m/s]".</summary>
internal readonly record struct Heading(string Name, string Unit)
{
    /// <summary>Cuts a heading at the brackets that end it. Digits alone, as in "DT[2]", are not a unit.</summary>
    public static Heading Parse(string text)
    {
        int open = OpeningOfLastBrackets(text);
        if (open <= 0 || text[(open + 1)..^1].All(char.IsAsciiDigit))
            return new(text, "");
        return new(text[..open].Trim(), text[(open + 1)..^1].Trim());
    }

    /// <summary>A unit without the brackets that may enclose it.</summary>
    public static string Unbracketed(string unit) => OpeningOfLastBrackets(unit) == 0 ? unit[1..^1].Trim() : unit;

    /// <summary>The name and unit of a column, whose name may still hold its unit.</summary>
    public static Heading Of(Column column) =>
        column.Unit.Length > 0 ? new(column.Name, column.Unit) : Parse(column.Name);

    /// <summary>A column's heading as its file had it, with its unit added if that stood elsewhere.</summary>
    public static string WithUnit(Column column)
    {
        // A lone 1, or a mark such as "-", says that there is no unit.
        bool hasUnit = column.Unit.Any(c => !char.IsAsciiDigit(c) && c is not ('-' or '_' or '.'));
        return hasUnit && Parse(column.Header).Unit != column.Unit ? $"{column.Name} ({column.Unit})" : column.Header;
    }

    private static int OpeningOfLastBrackets(string text)
    {
        int depth = 0;
        for (int i = text.Length - 1; i >= 0; i--)
        {
            if (text[i] is ')' or ']')
                depth++;
            else if (depth == 0)
                return -1;
            else if (text[i] is '(' or '[' && --depth == 0)
                return i;
        }
        return -1;
    }
}
