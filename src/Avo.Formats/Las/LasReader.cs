namespace Avo.Formats;

/// <summary>Reads a LAS file of version 1.2, 2.0 or 3.0 into a table.</summary>
internal sealed class LasReader
{
    // A text with no section title before this line is taken to be a table.
    private const int LinesSearchedForTitle = 2000;

    private readonly string _text;
    private readonly string _source;
    private readonly List<string> _notes;
    private readonly List<LasSection> _sections;

    private LasReader(string text, string source, List<string> notes)
    {
        _text = text;
        _source = source;
        _notes = notes;
        _sections = LasSection.FindAll(text, source);
    }

    /// <summary>Whether a text has the title of a LAS section near its start.</summary>
    public static bool Recognises(TextLines lines) =>
        lines.TakeWhile(line => line.Number < LinesSearchedForTitle).Any(line => LasSection.IsMainTitle(line.Text));

    public static Table Parse(string text, string source, List<string> notes) =>
        new LasReader(text, source, notes).ReadTable();

    private Table ReadTable()
    {
        var version = Items(LasSectionKind.Version);
        string? versionNumber = Find(version, "VERS")?.Value;
        if (versionNumber is null)
            _notes.Add("There is no VERS line; the file was read as LAS 2.0.");

        var well = Items(LasSectionKind.Well, valueLast: versionNumber?.StartsWith('1') == true);
        var dataSection = DataSection();
        var declared = DefinitionOf(dataSection) is { } definition
            ? ItemsIn(definition, LasSectionKind.Curve, valueLast: false)
            : [];
        var data = new LasData(_source, LayoutOf(version, well, declared.Count), _notes);
        data.Read(dataSection.BodyIn(_text), dataSection.Line);

        var curves = declared.Count > 0 ? declared : CurvesFromTitle(dataSection.Title, data.Width);
        if (curves[0].Unit.Length == 0 && Find(well, "STRT") is { } start)
            curves[0] = curves[0] with { Unit = start.Unit };

        var table = new Table(_source, data.Columns(WithUniqueNames(curves)))
        {
            IsLas = true,
            Header = [.. well, .. Items(LasSectionKind.Parameter)],
            Notes = _notes,
            Comments = OtherText(),
            Lines = data.Lines,
        };
        string[] titleWords = [.. TextFile.SplitAtSpaces(dataSection.Title).Skip(1)];
        string?[] doubts =
        [
            LasChecks.OtherNames(curves, titleWords) ?? LasChecks.OtherNames(curves, data.NamesAboveData),
            LasChecks.OtherIndexUnit(table, Find(well, "STRT")),
            LasChecks.EarlyStop(table, Find(well, "STOP")?.Value),
            NullMarkers.Note(table.Columns.Skip(1)),
        ];
        _notes.AddRange(doubts.OfType<string>());
        return table;
    }

    private static HeaderItem? Find(List<HeaderItem> items, string mnemonic) =>
        items.Find(item => item.Mnemonic.Equals(mnemonic, StringComparison.OrdinalIgnoreCase));

    private static LasLayout LayoutOf(List<HeaderItem> version, List<HeaderItem> well, int curves)
    {
        bool wrapped = Find(version, "WRAP")?.Value.StartsWith("Y", StringComparison.OrdinalIgnoreCase) == true;
        char? delimiter = Find(version, "DLM")?.Value.ToUpperInvariant() switch
        {
            "COMMA" => ',',
            "TAB" => '\t',
            _ => null,
        };
        string nullText = Find(well, "NULL")?.Value ?? "";
        return new(curves, wrapped, delimiter, NullValue(nullText), nullText);
    }

    private static double NullValue(string text)
    {
        if (Numbers.TryParse(text, DecimalMark.Detect, out double value))
            return value;
        return Numbers.TryParse(text, DecimalMark.Comma, out value) ? value : double.NaN;
    }

    /// <summary>The lines of all sections of a kind.</summary>
    private List<HeaderItem> Items(LasSectionKind kind, bool valueLast = false) =>
        [.. _sections.Where(section => section.Is(kind)).SelectMany(section => ItemsIn(section, kind, valueLast))];

    /// <summary>The section that declares the curves of some data: the one that they name, else the first.</summary>
    private LasSection? DefinitionOf(LasSection data) =>
        _sections.Find(section => section != data && section.IsNamed(data.Definition))
        ?? _sections.Find(section => section.Name == LasSectionKind.Curve.LongName)
        ?? _sections.Find(section => section.Is(LasSectionKind.Curve));

    private List<HeaderItem> ItemsIn(LasSection section, LasSectionKind kind, bool valueLast)
    {
        List<HeaderItem> items = [];
        var reader = new LineReader(section.BodyIn(_text), _source, section.Line);
        while (reader.MoveNext())
        {
            var line = reader.Line.Trim();
            if (line.IsEmpty || line[0] == '#')
                continue;

            if (items.Count == Table.MaxColumns)
            {
                throw new AvoException(
                    $"{_source}, line {reader.Number}: the section {Quoted(section.Title)} "
                        + $"has more than {Table.MaxColumns} lines, which is the limit."
                );
            }
            items.Add(LasHeaderLine.Parse(line, kind, valueLast));
        }
        return items;
    }

    private List<string> OtherText()
    {
        var sections = _sections.Where(section => section.Is(LasSectionKind.Other));
        var lines = sections.SelectMany(section => section.BodyIn(_text).ToString().Split('\n'));
        return [.. lines.Select(line => line.Trim().TrimStart('#').Trim()).Where(line => line.Length > 0)];
    }

    /// <summary>The first section of log data; an empty one if there is none.</summary>
    private LasSection DataSection()
    {
        var found = _sections.FindAll(section => section.Is(LasSectionKind.Data) || section.Name == "LOG");
        if (found.Count == 0)
        {
            _notes.Add("The file has no ~A section, so its curves hold no data.");
            return new("A", Start: 0, End: 0, Line: 0);
        }

        if (found.Count > 1)
            _notes.Add(Invariant($"The file has {found.Count} sections of log data; the first was read."));
        return found[0];
    }

    /// <summary>The curves of a file that declares none. The title of its data may name them: "~A DEPT DT".</summary>
    private List<HeaderItem> CurvesFromTitle(string title, int width)
    {
        if (width == 0)
        {
            string titles = Listed(_sections.Select(section => Quoted(section.Title)));
            throw new AvoException($"{_source} has neither curves (~C) nor data (~A). Its sections are: {titles}.");
        }

        string[] words = [.. TextFile.SplitAtSpaces(title).Skip(1)];
        bool named = words.Length == width;
        _notes.Add($"There is no ~C section; the curves were {(named ? "named from the ~A line" : "numbered")}.");

        var names = named ? words : Enumerable.Repeat("", width);
        return [.. names.Select(LasData.BareCurve)];
    }

    private List<HeaderItem> WithUniqueNames(List<HeaderItem> curves)
    {
        var timesSeen = new Dictionary<string, int>(StringComparer.OrdinalIgnoreCase);
        List<HeaderItem> unique = [];
        foreach (var (i, curve) in curves.Index())
        {
            string name = curve.Mnemonic.Length > 0 ? curve.Mnemonic : LasData.NumberedName(i);
            int count = timesSeen.GetValueOrDefault(name) + 1;
            timesSeen[name] = count;
            unique.Add(curve with { Mnemonic = count == 1 ? name : Invariant($"{name}:{count}") });
        }

        string[] repeated = [.. timesSeen.Where(pair => pair.Value > 1).Select(pair => pair.Key)];
        if (repeated.Length > 0)
            _notes.Add($"More than one curve is named {Listed(repeated)}; the later ones have :2, :3 and so on added.");
        return unique;
    }
}
