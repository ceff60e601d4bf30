using System.IO.Compression;
using System.Xml;

namespace Avo.Formats;

/// <summary>
/// What the XML of an .xlsx sheet shows and the workbook library does not: how far its values reach, since a cell
/// that is only formatted may lie a million rows down, and which formulas have no stored value.
/// </summary>
internal sealed class SheetExtent
{
    private const int FormulasNamed = 4;
    private const int Letters = 26;

    private readonly List<string> _firstFormulas = [];
    private int _formulas;

    /// <summary>The number of rows down to the last value.</summary>
    public int Rows { get; private set; }

    /// <summary>The number of columns up to the last value.</summary>
    public int Columns { get; private set; }

    /// <summary>The extent of each sheet, by its name; none if the workbook is laid out in another way.</summary>
    public static Dictionary<string, SheetExtent> OfEachSheet(byte[] workbook)
    {
        using var zip = new ZipArchive(new MemoryStream(workbook));
        var targets = Attributes(zip.GetEntry("xl/_rels/workbook.xml.rels"), "Relationship", "Id", "Target");
        Dictionary<string, SheetExtent> extents = new(StringComparer.Ordinal);
        foreach (var (name, id) in Attributes(zip.GetEntry("xl/workbook.xml"), "sheet", "name", "id"))
        {
            string target = targets.GetValueOrDefault(id, "");
            if (zip.GetEntry(target.StartsWith('/') ? target[1..] : "xl/" + target) is { } sheet)
                extents[name] = Of(sheet);
        }
        return extents;
    }

    /// <summary>A note of the formulas that have no stored value; null if there are none.</summary>
    public string? NoteOfFormulas()
    {
        if (_formulas == 0)
            return null;
        string cells = Printable(string.Join(", ", _firstFormulas)) + (_formulas > FormulasNamed ? ", …" : "");
        return $"No values are stored for {Counted(_formulas, "formula")} ({cells}), so those cells are null. "
            + "Open the workbook in a spreadsheet program and save it, which computes them.";
    }

    private static XmlReader Open(ZipArchiveEntry part) => XmlReader.Create(part.Open(), new() { CloseInput = true });

    /// <summary>One attribute by another, of the elements of some name.</summary>
    private static Dictionary<string, string> Attributes(
        ZipArchiveEntry? part,
        string element,
        string key,
        string value
    )
    {
        Dictionary<string, string> found = new(StringComparer.Ordinal);
        if (part is null)
            return found;

        using var xml = Open(part);
        while (xml.Read())
        {
            if (xml.NodeType != XmlNodeType.Element || xml.LocalName != element)
                continue;

            Dictionary<string, string> attributes = new(StringComparer.Ordinal);
            while (xml.MoveToNextAttribute())
                attributes[xml.LocalName] = xml.Value;
            found[attributes.GetValueOrDefault(key, "")] = attributes.GetValueOrDefault(value, "");
        }
        return found;
    }

    private static SheetExtent Of(ZipArchiveEntry sheet)
    {
        var extent = new SheetExtent();
        using var xml = Open(sheet);
        int row = 0;
        int column = 0;
        while (xml.Read())
        {
            // A row or cell that gives no place follows the one before.
            if (xml is { NodeType: XmlNodeType.Element, LocalName: "row" })
            {
                row = int.TryParse(xml.GetAttribute("r"), CultureInfo.InvariantCulture, out int given)
                    ? given
                    : row + 1;
                column = 0;
            }
            else if (xml is { NodeType: XmlNodeType.Element, LocalName: "c" })
            {
                column = xml.GetAttribute("r") is { } place ? ColumnOf(place) : column + 1;
                extent.AddCell(xml, row, column);
            }
        }
        return extent;
    }

    // "AB12" is in column 28.
    private static int ColumnOf(string place) =>
        place
            .TakeWhile(char.IsAsciiLetter)
            .Aggregate(0, (sum, c) => Letters * sum + char.ToUpperInvariant(c) - 'A' + 1);

    private void AddCell(XmlReader xml, int row, int column)
    {
        if (xml.IsEmptyElement)
            return;

        // A formula may well give empty text.
        string place = xml.GetAttribute("r") ?? Invariant($"row {row}");
        bool hasValue = xml.GetAttribute("t") == "str";
        bool hasFormula = false;
        string element = "";
        int depth = xml.Depth;
        while (xml.Read() && xml.Depth > depth)
        {
            if (xml.NodeType == XmlNodeType.Element)
                element = xml.LocalName;
            hasFormula |= element == "f";
            hasValue |= element != "f" && xml.NodeType is XmlNodeType.Text or XmlNodeType.CDATA;
        }

        if (hasValue || hasFormula)
            (Rows, Columns) = (Math.Max(Rows, row), Math.Max(Columns, column));
        if (hasFormula && !hasValue && ++_formulas <= FormulasNamed)
            _firstFormulas.Add(place);
    }
}
