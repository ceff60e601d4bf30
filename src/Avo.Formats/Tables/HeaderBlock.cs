using System.Text.RegularExpressions;

namespace Avo.Formats;

/// <summary>
/// A header that a keyword ends, as in Petrel's exports: EOH, or END HEADER after a column's name on each line.
/// </summary>
/// <param name="Names">The names of the columns; null if it gives none.</param>
/// <param name="Length">How many lines there are up to its end, those above it included.</param>
internal sealed partial record HeaderBlock(string[]? Names, int Length)
{
    /// <summary>The number that these exports write for no value.</summary>
    public const double Null = -999;

    /// <summary>The block among the first lines of a file; null if there is none.</summary>
    public static HeaderBlock? Find(List<string> lines)
    {
        int begin = lines.FindIndex(line => Says(line, "BEGINHEADER"));
        int end = begin < 0 ? -1 : lines.FindIndex(begin, line => Says(line, "ENDHEADER"));
        if (end <= begin + 1)
        {
            int last = lines.FindIndex(line => Says(line, "EOH"));
            return last < 0 ? null : new(Names: null, last + 1);
        }

        string[] names = [.. lines[(begin + 1)..end].Select(line => TypeBeforeName.Replace(Bare(line), ""))];
        return new(names, end + 1);
    }

    /// <summary>Whether a line is the keyword that may follow the data.</summary>
    public static bool EndsData(string line) => line.AsSpan().TrimStart() is ['E' or 'e', ..] && Says(line, "EOD");

    private static bool Says(string line, string keyword) =>
        string.Concat(line.Where(char.IsLetterOrDigit)).Equals(keyword, StringComparison.OrdinalIgnoreCase);

    // A spreadsheet that has saved the file leaves quotes and empty cells around a name.
    private static string Bare(string line) => line.Trim(' ', '\t', ',', ';', '"');

    // An attribute's type, as in "FLOAT,Porosity".
    [GeneratedRegex(
        "^(?:FLOAT|DOUBLE|INT|STRING|BOOL|DATE)[,;\t]\\s*",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant,
        matchTimeoutMilliseconds: 5000
    )]
    private static partial Regex TypeBeforeName { get; }
}
