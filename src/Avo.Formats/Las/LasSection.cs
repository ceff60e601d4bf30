using System.Text.RegularExpressions;

namespace Avo.Formats;

/// <summary>A kind of section of a LAS file.</summary>
/// <param name="Letter">The first letter of its title, which alone counts before LAS 3.0.</param>
/// <param name="LongName">Its title in LAS 3.0.</param>
/// <param name="Label">The <see cref="HeaderItem.Section"/> of its lines.</param>
internal sealed record LasSectionKind(char Letter, string LongName, string Label)
{
    public static LasSectionKind Version { get; } = new('V', "VERSION", "Version");
    public static LasSectionKind Well { get; } = new('W', "WELL", "Well");
    public static LasSectionKind Curve { get; } = new('C', "LOG_DEFINITION", "Curve");
    public static LasSectionKind Parameter { get; } = new('P', "LOG_PARAMETER", "Parameter");
    public static LasSectionKind Other { get; } = new('O', "OTHER", "Other");
    public static LasSectionKind Data { get; } = new('A', "LOG_DATA", "Data");
}

/// <summary>A section of a LAS file: a title that starts with ~, and the lines up to the next title.</summary>
/// <param name="Title">Its title, without the ~.</param>
/// <param name="Start">Where its lines start in the file's text.</param>
/// <param name="End">Where they end.</param>
/// <param name="Line">The number of the title's line.</param>
internal sealed partial record LasSection(string Title, int Start, int End, int Line)
{
    /// <summary>The first word of the title, in capitals.</summary>
    public string Name { get; } = Title.Split([' ', '\t', '|', '['], 2)[0].ToUpperInvariant();

    /// <summary>The section that defines its columns, if it names one: "~Core[1] | Core_Definition".</summary>
    public string? Definition { get; } = Title.Split('|') is [_, var name, ..] ? name.Trim() : null;

    /// <summary>Whether a line is a title that only a LAS file has. Wavelets have lines such as ~SR.</summary>
    public static bool IsMainTitle(string line) =>
        line.AsSpan().TrimStart() is ['~', var letter, .. var rest]
        && ("VWCA".Contains(char.ToUpperInvariant(letter), StringComparison.Ordinal) || rest.Contains('_'));

    /// <summary>The sections of a text, in its order.</summary>
    public static List<LasSection> FindAll(string text, string source)
    {
        List<LasSection> sections = [];
        var reader = new LineReader(text, source);
        while (reader.MoveNext())
        {
            if (reader.Line.TrimStart() is not ['~', .. var title])
                continue;

            if (sections.Count > 0)
            {
                int titleStart = reader.Position - reader.Line.Length - 1;
                sections[^1] = sections[^1] with { End = Math.Max(sections[^1].Start, titleStart) };
            }
            sections.Add(new(title.Trim().ToString(), reader.Position, text.Length, reader.Number));
        }
        return sections;
    }

    // Before 3.0 only the first letter counts. From 3.0 on, "~Core_Data" is not "~Curve".
    public bool Is(LasSectionKind kind)
    {
        if (Name == kind.LongName)
            return true;

        // A section that names its definition holds data, whatever its first letter.
        if (Definition is not null)
            return kind == LasSectionKind.Data && Name is "A" or "ASCII" or "ASCII_DATA";
        return Name.StartsWith(kind.Letter) && !OtherDataSet.IsMatch(Name);
    }

    /// <summary>Whether its title starts with a name, such as "Log_Definition[2]".</summary>
    public bool IsNamed(string? name) =>
        Title.Split(' ', '\t', '|')[0].Equals(name, StringComparison.OrdinalIgnoreCase);

    /// <summary>Its lines, cut from the file's text.</summary>
    public ReadOnlySpan<char> BodyIn(string text) => text.AsSpan(Start, End - Start);

    // The title of a LAS 3.0 data set other than the log, such as CORE_DATA or TOPS_DEFINITION.
    [GeneratedRegex(
        "^(?!(?:CURVE|ASCII|WELL|VERSION|PARAMETER)_).*_(?:DATA|DEFINITION|PARAMETER)",
        RegexOptions.None,
        matchTimeoutMilliseconds: 5000
    )]
    private static partial Regex OtherDataSet { get; }
}
