namespace Avo.Formats;

/// <summary>Reads a LAS file of version 1.2, 2.0 or 3.0 into a table.</summary>
internal sealed class LasReader
{
    // A text with no section title before this line is taken to be a table.
    private const int LinesSearchedForTitle = 2000;

    // Headers are often a little out, so data must end more than so many steps before STOP to suggest a cut file.
    private const int ToleratedMissingSteps = 10;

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
    public static bool Recognises(string text, string source)
    {
        var reader = new LineReader(text, source);
        while (reader.MoveNext() && reader.Number < LinesSearchedForTitle)
        {
            if (reader.Line.TrimStart() is ['~', var letter, ..] && char.IsAsciiLetter(letter))
                return true;
        }
        return false;
    }

    public static Table Parse(string text, string source, List<string> notes) =>
        new LasReader(text, source, notes).ReadTable();

    private Table ReadTable()
    {
        var version = Items(LasSectionKind.Version);
        string? versionNumber = Find(version, "VERS")?.Value;
        if (versionNumber is null)
            _notes.Add("There is no VERS line; the file was read as LAS 2.0.");

        var well = Items(LasSectionKind.Well, valueLast: versionNumber?.StartsWith('1') == true);
        var declared = Items(LasSectionKind.Curve);
        var dataSection = DataSection();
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
        CheckStop(table, Find(well, "STOP")?.Value);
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

    /// <summary>The lines of all sections of a kind; but of the curves only the first, as of the data.</summary>
    private List<HeaderItem> Items(LasSectionKind kind, bool valueLast = false)
    {
        var sections = _sections.Where(section => section.Is(kind));
        if (kind == LasSectionKind.Curve)
            sections = sections.Take(1);
        return [.. sections.SelectMany(section => ItemsIn(section, kind, valueLast))];
    }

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

    private void CheckStop(Table table, string? stop)
    {
        if (table.Rows < 2 || table.Columns[0].Text is not null)
            return;
        if (!Numbers.TryParse(stop, DecimalMark.Point, out double claimed))
            return;

        var index = table.Columns[0].Values;
        double missingSteps = (claimed - index[^1]) / (index[^1] - index[^2]);
        if (missingSteps > ToleratedMissingSteps && claimed != index[0])
        {
            _notes.Add(
                Invariant(
                    $"The header says that the data stop at {claimed}, but they stop at {index[^1]}. "
                        + $"The file may have been cut."
                )
            );
        }
    }
}
