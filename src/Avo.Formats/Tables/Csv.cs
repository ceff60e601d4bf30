using CsvHelper;
using CsvHelper.Configuration;

namespace Avo.Formats;

/// <summary>Writes tables as comma-separated text.</summary>
public static class Csv
{
    /// <summary>
    /// Writes numbers so that they read back exactly, units in brackets after the names, nulls as empty cells, and
    /// text so that no spreadsheet runs it.
    /// </summary>
    public static void Write(string path, Table table) =>
        Files.WriteText(path, text => WriteRows(text, table, Heading.WithUnit));

    /// <summary>Writes the headings as they were read, and the units in PATH.units, where we look for them.</summary>
    public static void WriteWithUnitsBeside(string path, Table table)
    {
        Files.WriteText(path, text => WriteRows(text, table, column => column.Header));
        UnitsFile.Write(path, table);
    }

    private static void WriteRows(TextWriter text, Table table, Func<Column, string> heading)
    {
        var settings = new CsvConfiguration(CultureInfo.InvariantCulture)
        {
            NewLine = "\n",

            // Quotes keep a cell such as "#2" from starting a comment.
            ShouldQuote = cell => ConfigurationFunctions.ShouldQuote(cell) || RowSplitter.IsComment(cell.Field ?? ""),
        };
        using var csv = new CsvWriter(text, settings, leaveOpen: true);

        foreach (var column in table.Columns)
            csv.WriteField(Inert(heading(column)));
        csv.NextRecord();

        for (int row = 0; row < table.Rows; row++)
        {
            foreach (var column in table.Columns)
                csv.WriteField(column.Text is { } cells ? Inert(cells[row]) : Numbers.Write(column.Values[row]));
            csv.NextRecord();
        }
    }

    // A leading apostrophe makes a spreadsheet show a formula as text.
    private static string Inert(string cell)
    {
        bool isFormula = cell.AsSpan().TrimStart() is ['=' or '+' or '-' or '@', ..] && !Numbers.IsNumber(cell);
        return isFormula ? "'" + Printable(cell) : Printable(cell);
    }
}
