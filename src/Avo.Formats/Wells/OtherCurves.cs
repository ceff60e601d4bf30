using Avo.Core.Signal;

namespace Avo.Formats;

/// <summary>The columns of a table that a well carries beside its depth, vp, vs and density.</summary>
internal static class OtherCurves
{
    // A column with more texts than this holds remarks or dates, and no classes.
    private const int MostLabels = 200;

    /// <summary>The curves, at the given rows.</summary>
    /// <param name="sheet">The file.</param>
    /// <param name="index">Its column of depth.</param>
    /// <param name="elastic">The columns that gave vp, vs and density.</param>
    /// <param name="rows">The row of each sample.</param>
    public static List<LogCurve> Of(WellSheet sheet, Column index, Column?[] elastic, int[] rows)
    {
        List<LogCurve> curves = [];
        foreach (var column in sheet.Table.Columns)
        {
            // VP, VS and RHOB name the well's own logs: a column of such a name is one of those, or needs another.
            bool hasElasticName = WellLog.IsElastic(column.Name);
            bool isEmpty = column.Text is null && !column.HasNumbers;
            bool namesWell = column.Text is not null && column.Name == sheet.WellNames?.Name;
            if (column == index || namesWell || (hasElasticName && (isEmpty || elastic.Contains(column))))
                continue;

            if (CurveOf(column, rows) is { } curve)
                curves.Add(hasElasticName ? curve with { Name = $"{column.Name}_FILE" } : curve);
            else
                sheet.Notes.Add($"{column.Name} holds over {MostLabels} different texts, and is not kept as a curve.");
        }
        return curves;
    }

    private static LogCurve? CurveOf(Column column, int[] rows)
    {
        var empty = new LogCurve(column.Name, column.Unit, []) { Description = column.Description };
        if (column.Text is not { } text)
            return empty with { Values = Array.ConvertAll(rows, row => column.Values[row]) };

        // Numbers with a stray word among them are still numbers.
        string[] cells = Array.ConvertAll(rows, row => text[row]);
        double[] numbers = Array.ConvertAll(cells, NumberIn);
        if (2 * numbers.Count(double.IsFinite) > cells.Count(cell => cell.Length > 0))
            return empty with { Values = numbers };

        string[] labels = [.. cells.Where(cell => cell.Length > 0).Distinct(StringComparer.Ordinal)];
        if (labels.Length > MostLabels)
            return null;
        return empty with
        {
            Values = Array.ConvertAll(cells, cell => cell.Length > 0 ? Array.IndexOf(labels, cell) : double.NaN),
            Labels = labels,
            Description = string.Join(", ", labels.Select((label, code) => Invariant($"{code} {label}"))),
        };
    }

    private static double NumberIn(string cell) =>
        Numbers.TryParse(cell, DecimalMark.Detect, out double value) && !WellReader.IsUsualNull(value)
            ? value
            : double.NaN;
}
