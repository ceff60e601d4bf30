using Avo.Core.Signal;

namespace Avo.Formats;

/// <summary>What a horizon's file does not say, or says wrongly.</summary>
public sealed record HorizonOptions
{
    /// <summary>The unit of the values: s or ms for time, m or ft for depth. By default, from the file.</summary>
    public string? Unit { get; init; }

    /// <summary>The unit of x and y, such as ft. By default the file's, or else metres.</summary>
    public string? MapUnit { get; init; }

    /// <summary>How a horizon that is a table is read.</summary>
    public TableOptions Table { get; init; } = new();
}

/// <summary>Reads horizons: tables of bins or of x and y, Charisma, OpenWorks, ZMAP and IRAP classic.</summary>
public static class HorizonReader
{
    /// <summary>Reads a horizon; the content tells its layout. Its notes say what was assumed.</summary>
    public static HorizonMap Read(string path, HorizonOptions? options = null) =>
        Parse(TextFile.ReadBytes(path), path, options);

    /// <summary>Reads a horizon from the bytes of its file. The source names it in messages.</summary>
    public static HorizonMap Parse(byte[] bytes, string source, HorizonOptions? options = null)
    {
        options ??= new();
        var raw = new RawHorizon(source);
        if (ReaderOf(TextStart.Of(bytes)) is { } read)
            read(TextFile.Decode(bytes, source, raw.Notes), raw);
        else
            HorizonColumns.Read(Table.Parse(bytes, source, options.Table), raw);
        return HorizonValues.Interpret(raw, options);
    }

    /// <summary>Whether a file is a horizon that is no table: Charisma, OpenWorks, ZMAP or IRAP classic.</summary>
    public static bool Recognises(string path) => ReaderOf(TextStart.Of(path)) is not null;

    /// <summary>Whether a table is a horizon, by its headings or else by its pattern of bins.</summary>
    public static bool Recognises(Table table) => HorizonColumns.Recognises(table);

    /// <summary>The picks in SI, as a table that is read back as the same horizon.</summary>
    public static Table ToTable(HorizonMap horizon)
    {
        Column Of(string name, Func<HorizonPoint, double> part) => new(name, [.. horizon.Points.Select(part)]);

        List<Column> columns = [];
        if (horizon.HasInlines)
            columns.Add(Of("inline", point => point.Inline));
        if (horizon.HasCrosslines)
            columns.Add(Of(horizon.HasInlines ? "crossline" : "cdp", point => point.Crossline));
        if (horizon.HasPlaces)
            columns.AddRange(Of("x_m", point => point.X), Of("y_m", point => point.Y));
        columns.Add(Of(horizon.Domain == HorizonDomain.Time ? "twt_s" : "depth_m", point => point.Value));
        return new(horizon.Name, columns);
    }

    private static Action<string, RawHorizon>? ReaderOf(string start)
    {
        if (HorizonGrids.IsIrap(start))
            return HorizonGrids.ReadIrap;
        if (HorizonGrids.IsZmap(start))
            return HorizonGrids.ReadZmap;
        if (HorizonLists.IsOpenWorks(start))
            return HorizonLists.ReadOpenWorks;
        return HorizonLists.IsCharisma(start) ? HorizonLists.ReadCharisma : null;
    }
}

/// <summary>A horizon as its file has it, with all that the file says of its meaning.</summary>
internal sealed class RawHorizon(string source)
{
    public string Source => source;

    public string Name { get; set; } = Path.GetFileNameWithoutExtension(source);

    /// <summary>The picks in the file's units. A value that the layout marks as null is NaN.</summary>
    public List<HorizonPoint> Points { get; } = [];

    /// <summary>The domain that a heading or a field of the header states.</summary>
    public HorizonDomain? Domain { get; set; }

    public bool IsOneWay { get; set; }

    /// <summary>The unit of the values as the file spells it; empty if it gives none.</summary>
    public string Unit { get; set; } = "";

    /// <summary>The unit of x and y, if the file gives one.</summary>
    public Unit? MapUnit { get; set; }

    /// <summary>The range of values that the header gives; NaN if it gives none.</summary>
    public (double Least, double Most) Extremes { get; set; } = (double.NaN, double.NaN);

    public List<string> Comments { get; } = [];

    public List<string> Notes { get; } = [];

    /// <summary>A word of the file as a number, or NaN if it stands for a null.</summary>
    public double Number(string word, string where)
    {
        if (Numbers.IsNull(word))
            return double.NaN;
        var mark = word.Contains(',', StringComparison.Ordinal) ? DecimalMark.Comma : DecimalMark.Point;
        return Numbers.TryParse(word, mark, out double value)
            ? value
            : throw new AvoException($"{source}, {where}: {Quoted(word)} is not a number.");
    }
}
