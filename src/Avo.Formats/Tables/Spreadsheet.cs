using ExcelDataReader;

namespace Avo.Formats;

/// <summary>Reads a sheet of an Excel workbook: the one asked for, or the one with the most numbers.</summary>
internal static class Spreadsheet
{
    private const int MostCells = 50_000_000;

    public static bool Recognises(ReadOnlySpan<byte> bytes) =>
        bytes is [0x50, 0x4B, 3, 4, ..] or [0xD0, 0xCF, 0x11, 0xE0, ..];

    public static Table Parse(byte[] bytes, string source, TableOptions options, List<string> notes)
    {
        List<(string Name, List<Row> Rows)> sheets;
        try
        {
            sheets = Sheets(bytes, source);
        }
        catch (Exception error) when (error is not (AvoException or OutOfMemoryException))
        {
            // The library raises many kinds of exception for a damaged file.
            throw new AvoException(
                $"{source} is not a workbook that can be read ({Printable(error.Message)}). Save it again as .xlsx or CSV.",
                error
            );
        }
        static int NumberCount(List<Row> rows) =>
            rows.Sum(row => row.Cells.Count(cell => Numbers.TryParse(cell, DecimalMark.Point, out _)));
        string names = Printable(Listed(sheets.Select(sheet => sheet.Name), 20));
        var (name, chosen) = options.Sheet is { } wanted
            ? sheets.Find(sheet => sheet.Name.Equals(wanted, StringComparison.OrdinalIgnoreCase))
            : sheets.DefaultIfEmpty().MaxBy(sheet => NumberCount(sheet.Rows ?? []));
        if (chosen is null)
            throw new AvoException($"{source} has no sheet {Quoted(options.Sheet)}. It has: {names}.");
        if (sheets.Count > 1 && options.Sheet is null)
            notes.Add(
                $"Read the sheet {Quoted(name)}, which has the most numbers of: {names}. Choose another with --sheet."
            );
        return new TableLayout(source, chosen, spaced: false, notes).Build(options.DecimalMark, DecimalMark.Detect);
    }

    private static List<(string Name, List<Row> Rows)> Sheets(byte[] bytes, string source)
    {
        System.Text.Encoding.RegisterProvider(System.Text.CodePagesEncodingProvider.Instance);
        using var reader = ExcelReaderFactory.CreateReader(new MemoryStream(bytes));
        List<(string, List<Row>)> sheets = [];
        long cells = 0;
        do
        {
            List<Row> rows = [];
            for (int line = 1; reader.Read(); line++)
            {
                if ((cells += reader.FieldCount + 1) > MostCells)
                    throw new AvoException(
                        $"{source} has more than {MostCells} cells, which is the limit. Save the sheet as CSV."
                    );
                rows.Add(new(line, [.. Enumerable.Range(0, reader.FieldCount).Select(i => Text(reader.GetValue(i)))]));
            }
            sheets.Add((reader.Name, rows));
        } while (reader.NextResult());
        return sheets;
    }

    // A true number is written so that it can never be taken for one with a thousands mark.
    private static string Text(object? cell) =>
        cell switch
        {
            double number => Numbers.Write(number) is var text && Numbers.IsAmbiguous(text) ? text + "0" : text,
            _ => Convert.ToString(cell, CultureInfo.InvariantCulture)?.Trim() ?? "",
        };
}
