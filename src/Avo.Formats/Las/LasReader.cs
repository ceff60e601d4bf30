using System.Text.RegularExpressions;

namespace Avo.Formats;

/// <summary>Reads the sections and header lines of a LAS file of version 1.2, 2.0 or 3.0.</summary>
internal static partial class LasReader
{
    private sealed record Section(string Title, int Start, int End, int Line)
    {
        public string Name { get; } = Title.Split([' ', '\t', '|', '['], 2)[0].ToUpperInvariant();

        // Before 3.0 only the first letter counts. From 3.0 on, "~Core_Data" is not "~Curve".
        public bool Is(char letter, string longName) =>
            Name == longName || (Name.StartsWith(letter) && !OtherDataSet.IsMatch(Name));
    }

    public static bool Recognises(string text, string source)
    {
        var reader = new LineReader(text, source);
        while (reader.MoveNext() && reader.Number < 2000)
        {
            if (reader.Line.TrimStart() is ['~', var letter, ..] && char.IsAsciiLetter(letter))
                return true;
        }
        return false;
    }

    public static Table Parse(string text, string source, List<string> notes)
    {
        var sections = Sections(text, source);
        List<HeaderItem> Items(char letter, string longName, string label, bool valueLast = false) =>
            [
                .. sections
                    .Where(s => s.Is(letter, longName))
                    .Take(letter == 'C' ? 1 : int.MaxValue)
                    .SelectMany(s => ReadItems(text, s, source, label, valueLast)),
            ];
        static string? Value(List<HeaderItem> items, string mnemonic) =>
            items.Find(item => item.Mnemonic.Equals(mnemonic, StringComparison.OrdinalIgnoreCase))?.Value;

        var version = Items('V', "VERSION", "Version");
        if (Value(version, "VERS") is null)
            notes.Add("There is no VERS line; the file was read as LAS 2.0.");
        var well = Items('W', "WELL", "Well", valueLast: Value(version, "VERS")?.StartsWith('1') == true);
        var data = sections.FindAll(s => s.Is('A', "LOG_DATA") || s.Name == "LOG");
        var curves = Items('C', "LOG_DEFINITION", "Curve");
        if (data.Count > 1)
            notes.Add(Invariant($"The file has {data.Count} sections of log data; the first was read."));
        if (data.Count == 0)
            notes.Add("The file has no ~A section, so its curves hold no data.");

        var layout = new LasLayout(
            Wrapped: Value(version, "WRAP")?.StartsWith("Y", StringComparison.OrdinalIgnoreCase),
            Delimiter: Value(version, "DLM")?.ToUpperInvariant() switch
            {
                "COMMA" => ',',
                "TAB" => '\t',
                _ => null,
            },
            Null: Numbers.TryParse(Value(well, "NULL"), DecimalMark.Detect, out double nullValue)
            || Numbers.TryParse(Value(well, "NULL"), DecimalMark.Comma, out nullValue)
                ? nullValue
                : double.NaN,
            NullText: Value(well, "NULL") ?? ""
        );
        var body = data.FirstOrDefault() ?? new("A", 0, 0, 0);
        var reader = new LasData(source, layout, curves.Count, notes);
        reader.Read(text.AsSpan(body.Start, body.End - body.Start), body.Line);
        if (curves.Count == 0 && reader.Width == 0)
            throw new AvoException(
                $"{source} has neither curves (~C) nor data (~A). Its sections are: {Listed(sections.Select(s => Quoted(s.Title)))}."
            );
        if (curves.Count == 0)
            curves = CurvesFromTitle(body.Title, reader.Width, notes);
        if (
            curves.Count > 0
            && curves[0].Unit.Length == 0
            && well.Find(item => item.Mnemonic.Equals("STRT", StringComparison.OrdinalIgnoreCase)) is { } start
        )
            curves[0] = curves[0] with { Unit = start.Unit };

        var table = new Table(source, reader.Columns(Renumbered(curves, notes)))
        {
            IsLas = true,
            Header = [.. well, .. Items('P', "LOG_PARAMETER", "Parameter")],
            Notes = notes,
            Lines = reader.Lines,
        };
        CheckStop(table, Value(well, "STOP"), notes);
        return table;
    }

    private static List<Section> Sections(string text, string source)
    {
        List<Section> sections = [];
        for (var reader = new LineReader(text, source); reader.MoveNext(); )
        {
            if (reader.Line.TrimStart() is not ['~', .. var title])
                continue;
            if (sections.Count > 0)
                sections[^1] = sections[^1] with
                {
                    End = Math.Max(sections[^1].Start, reader.Position - reader.Line.Length - 1),
                };
            sections.Add(new(title.Trim().ToString(), reader.Position, text.Length, reader.Number));
        }
        return sections;
    }

    private static List<HeaderItem> ReadItems(string text, Section section, string source, string label, bool valueLast)
    {
        List<HeaderItem> items = [];
        for (
            var reader = new LineReader(text.AsSpan(section.Start, section.End - section.Start), source, section.Line);
            reader.MoveNext();

        )
        {
            if (reader.Line.Trim() is not { Length: > 0 } line || line[0] == '#')
                continue;
            if (items.Count == Table.MaxColumns)
                throw new AvoException(
                    $"{source}, line {reader.Number}: the section {Quoted(section.Title)} has more than {Table.MaxColumns} lines, which is the limit."
                );
            items.Add(ReadItem(line, label, valueLast));
        }
        return items;
    }

    /// <summary>MNEM.UNIT VALUE : DESCRIPTION, cut at the first dot, the first space after it, and the last colon.</summary>
    private static HeaderItem ReadItem(ReadOnlySpan<char> line, string section, bool valueLast)
    {
        int dot = line.IndexOf('.'),
            firstColon = line.IndexOf(':');
        // "DT:1.US/F" has a colon in its name, but in "WELL : No. 5" the dot is missing.
        bool dotted =
            dot >= 0
            && (
                firstColon < 0
                || dot < firstColon
                || (line[dot..].Contains(':') && !line[..dot].TrimEnd().ContainsAny(' ', '\t'))
            );
        int nameEnd =
            dotted ? dot
            : line.IndexOfAny(" \t:") is var gap and >= 0 ? gap
            : line.Length;
        string mnemonic = line[..nameEnd].Trim().ToString();
        var rest = line[(dotted ? dot + 1 : nameEnd)..];
        int unitEnd =
            !dotted ? 0
            : rest.IndexOfAny(" \t:") is var end and >= 0 ? end
            : rest.Length;
        string unit = rest[..unitEnd].Trim("[]()").ToString();
        rest = rest[unitEnd..];

        valueLast &= mnemonic.ToUpperInvariant() is not ("STRT" or "STOP" or "STEP" or "NULL");
        int colon = valueLast || section == "Curve" ? rest.IndexOf(':') : SeparatingColon(rest);
        var (before, after) =
            colon < 0
                ? (rest.Trim().ToString(), "")
                : (rest[..colon].Trim().ToString(), rest[(colon + 1)..].Trim().ToString());
        if (section == "Curve" && unit.Length == 0 && Dimension.IsAnyUnit(before) && !before.All(char.IsAsciiDigit))
            unit = before;
        return valueLast ? new(section, mnemonic, unit, after, before) : new(section, mnemonic, unit, before, after);
    }

    // A format in braces, such as {HH:mm}, has colons of its own.
    private static int SeparatingColon(ReadOnlySpan<char> text) =>
        text.LastIndexOf('{') is var brace and > 0 && text[..brace].Contains(':')
            ? text[..brace].LastIndexOf(':')
            : text.LastIndexOf(':');

    private static List<HeaderItem> CurvesFromTitle(string title, int width, List<string> notes)
    {
        string[] names = [.. title.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries).Skip(1)];
        notes.Add(
            $"There is no ~C section; the curves were {(names.Length == width ? "named from the ~A line" : "numbered")}."
        );
        return
        [
            .. Enumerable
                .Range(0, width)
                .Select(i => new HeaderItem("Curve", names.Length == width ? names[i] : "", "", "", "")),
        ];
    }

    private static List<HeaderItem> Renumbered(List<HeaderItem> curves, List<string> notes)
    {
        var seen = new Dictionary<string, int>(StringComparer.OrdinalIgnoreCase);
        List<HeaderItem> unique = [];
        foreach (var (i, curve) in curves.Index())
        {
            string name = curve.Mnemonic.Length > 0 ? curve.Mnemonic : Invariant($"CURVE{i + 1}");
            int count = seen[name] = seen.GetValueOrDefault(name) + 1;
            unique.Add(curve with { Mnemonic = count == 1 ? name : Invariant($"{name}:{count}") });
        }
        if (seen.Where(pair => pair.Value > 1).Select(pair => pair.Key).ToList() is { Count: > 0 } repeated)
            notes.Add($"More than one curve is named {Listed(repeated)}; the later ones have :2, :3 and so on added.");
        return unique;
    }

    private static void CheckStop(Table table, string? stop, List<string> notes)
    {
        if (
            table.Rows < 2
            || table.Columns[0].Text is not null
            || !Numbers.TryParse(stop, DecimalMark.Point, out double claimed)
        )
            return;
        var index = table.Columns[0].Values;
        if ((claimed - index[^1]) / (index[^1] - index[^2]) > 10 && claimed != index[0])
            notes.Add(
                Invariant(
                    $"The header says that the data stop at {claimed}, but they stop at {index[^1]}. The file may have been cut."
                )
            );
    }

    [GeneratedRegex(
        "^(?!(?:CURVE|ASCII|WELL|VERSION|PARAMETER)_).*_(?:DATA|DEFINITION|PARAMETER)",
        RegexOptions.None,
        5000
    )]
    private static partial Regex OtherDataSet { get; }
}
