using System.Text.RegularExpressions;

namespace Avo.Formats;

/// <summary>The cells of a column that are neither numbers nor known nulls: its text, or failed values.</summary>
internal sealed partial class StrayWords
{
    // Failed values are spelled in few ways, such as ERR and BAD; labels in many.
    private const int MostSpellings = 3;
    private const int LinesKept = 8;

    private readonly List<string> _spellings = [];
    private readonly List<int> _lines = [];

    // A cell such as "2x00" is a mistyped number, which its owner should correct.
    private bool _sawDigit;

    public int Count { get; private set; }

    public void Add(string word, int line)
    {
        Count++;
        _sawDigit |= word.Any(char.IsDigit);
        if (_lines.Count < LinesKept)
            _lines.Add(line);
        if (_spellings.Count <= MostSpellings && !_spellings.Contains(word, StringComparer.Ordinal))
            _spellings.Add(word);
    }

    /// <summary>Whether the words stand for missing values in a column of this name that has so many numbers.</summary>
    public bool AreNulls(string name, int numbers) =>
        Count > 0 && Count <= numbers && !_sawDigit && _spellings.Count <= MostSpellings && !LabelName.IsMatch(name);

    /// <summary>Says where they were read as nulls.</summary>
    public string Note(string name)
    {
        string words = Listed(_spellings.Select(word => Quoted(word)));
        string more = Count > _lines.Count ? Invariant($" and {Count - _lines.Count} more") : "";
        return $"{Quoted(name)} holds {words} among its numbers, read as null: {TextFile.Lines(_lines)}{more}.";
    }

    /// <summary>The error for one who needs the column's numbers.</summary>
    public string Fault(string source, string name, string remedy) =>
        Invariant(
            $"{source}, line {_lines[0]}: {Quoted(name)} holds {Quoted(_spellings[0])}, which is not a number. "
                + $"Correct it, or {remedy}."
        );

    // Wells, zones and samples are often named by numbers, with a word here and there.
    [GeneratedRegex(
        @"(?:^|[\W_])(?:name|id|label|well|uwi|sample|case|model|zone|surface|horizon|marker|formation|facies|"
            + @"lithology|type|comments?|remarks?|notes?)$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant,
        matchTimeoutMilliseconds: 5000
    )]
    private static partial Regex LabelName { get; }
}
