using System.Text;
using ExcelDataReader;

namespace Avo.Formats;

/// <summary>Reads a sheet of an Excel workbook: the one asked for, or the visible one with the most numbers.</summary>
internal static class Spreadsheet
{
    private const int MostCells = 50_000_000;
    private const int MostSheetsListed = 20;

    // An .xlsx file is a zip archive, and an .xls file a compound document.
    private static ReadOnlySpan<byte> ZipSignature => [0x50, 0x4B, 3, 4];
    private static ReadOnlySpan<byte> CompoundSignature => [0xD0, 0xCF, 0x11, 0xE0];

    public static bool Recognises(ReadOnlySpan<byte> bytes) =>
        bytes.StartsWith(ZipSignature) || bytes.StartsWith(CompoundSignature);

    public static bool Recognises(Stream stream)
    {
        Span<byte> start = stackalloc byte[ZipSignature.Length];
        int read = stream.ReadAtLeast(start, start.Length, throwOnEndOfStream: false);
        return Recognises(start[..read]);
    }

    public static Table Parse(byte[] bytes, string source, TableOptions options, List<string> notes)
    {
        List<Sheet> sheets;
        try
        {
            sheets = ReadSheets(bytes, source);
        }
        catch (Exception error) when (error is not (AvoException or OutOfMemoryException))
        {
            // The library raises many kinds of exception for a damaged file.
            throw new AvoException(
                $"{source} is not a workbook that can be read ({Printable(error.Message)}). "
                    + $"Save it again as .xlsx or CSV.",
                error
            );
        }

        var chosen = Choose(sheets, options.Sheet, source, notes);
        if (chosen.Extent?.NoteOfFormulas() is { } formulas)
            notes.Add(chosen.CountNumbers() > 0 ? formulas : throw new AvoException($"{source}: {formulas}"));

        var layout = new TableLayout(source, chosen.Rows, spaced: false, notes);
        return new TableBody(source, chosen.Rows, layout, notes).Read(options.DecimalMark, DecimalMark.Detect);
    }

    private static Sheet Choose(List<Sheet> sheets, string? wanted, string source, List<string> notes)
    {
        string names = Printable(Listed(sheets.Select(sheet => sheet.Label), MostSheetsListed));
        var chosen = wanted is null
            ? sheets.MaxBy(sheet => (!sheet.IsHidden && sheet.CountNumbers() > 0, sheet.CountNumbers()))
            : sheets.Find(sheet => sheet.Name.Equals(wanted, StringComparison.OrdinalIgnoreCase));
        if (chosen is null)
            throw new AvoException($"{source} has no sheet {Quoted(wanted)}. It has: {names}.");

        if (sheets.Count > 1 && wanted is null)
        {
            bool passesOverHidden = !chosen.IsHidden && sheets.Exists(sheet => sheet.IsHidden);
            string among = passesOverHidden ? " the visible ones among" : "";
            notes.Add(
                $"Read the sheet {Quoted(chosen.Name)}, which has the most numbers of{among}: {names}. "
                    + "Choose another with --sheet."
            );
        }
        return chosen;
    }

    private static List<Sheet> ReadSheets(byte[] bytes, string source)
    {
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        using var reader = ExcelReaderFactory.CreateReader(new MemoryStream(bytes));
        var extents = bytes.AsSpan().StartsWith(ZipSignature) ? SheetExtent.OfEachSheet(bytes) : [];
        List<Sheet> sheets = [];
        long cellsRead = 0;
        do
        {
            List<Row> rows = [];
            var extent = extents.GetValueOrDefault(reader.Name);
            int width = Math.Min(reader.FieldCount, extent?.Columns ?? int.MaxValue);
            while (rows.Count < (extent?.Rows ?? int.MaxValue) && reader.Read())
            {
                // One more for the row itself, so that empty rows count too.
                cellsRead += width + 1;
                if (cellsRead > MostCells)
                {
                    throw new AvoException(
                        $"{source} has more than {MostCells} cells, which is the limit. Save the sheet as CSV."
                    );
                }

                string[] cells = [.. Enumerable.Range(0, width).Select(i => TextOf(reader.GetValue(i)))];
                rows.Add(new(Line: rows.Count + 1, cells));
            }
            sheets.Add(new(reader.Name, rows, IsHidden: reader.VisibleState is "hidden" or "veryhidden", extent));
        } while (reader.NextResult());
        return sheets;
    }

    private static string TextOf(object? cell)
    {
        if (cell is not double number)
            return Convert.ToString(cell, CultureInfo.InvariantCulture)?.Trim() ?? "";

        // A true number is written so that it can never be taken for one with a thousands mark: 1.234 as 1.2340.
        string text = Numbers.Write(number);
        return Numbers.IsAmbiguous(text) ? text + "0" : text;
    }

    private sealed record Sheet(string Name, List<Row> Rows, bool IsHidden, SheetExtent? Extent)
    {
        public string Label => IsHidden ? $"{Name} (hidden)" : Name;

        public int CountNumbers() => Rows.Sum(row => row.Cells.Count(Numbers.IsNumber));
    }
}
