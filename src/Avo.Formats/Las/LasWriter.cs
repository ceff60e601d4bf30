using Avo.Core.Signal;

namespace Avo.Formats;

/// <summary>Writes LAS 2.0, unwrapped, with numbers that read back exactly.</summary>
public static class LasWriter
{
    // The step is rounded to so many decimals, and is even if no step of the index is further from it than this.
    private const int StepDecimals = 9;
    private const double EvenStepTolerance = 1e-6;

    private const int ValueWidth = 12;

    // Lines of the ~Well section: those that come from the data, and the others that the standard requires.
    private static readonly string[] s_computed = ["STRT", "STOP", "STEP", "NULL"];
    private static readonly string[] s_required = ["COMP", "WELL", "FLD", "LOC", "PROV", "SRVC", "DATE", "UWI"];

    private static readonly HeaderItem[] s_version =
    [
        Item("VERS", value: "2.0", description: "CWLS log ASCII standard, version 2.0"),
        Item("WRAP", value: "NO", description: "One line for each depth"),
    ];

    /// <summary>Writes depth, vp, vs and density in SI, then the other curves; and header, tops and zones.</summary>
    public static void Write(string path, WellLog well) => Write(path, WellFiles.TableOf(well));

    /// <summary>
    /// Writes a table of numbers whose first column is the index. A column "VP (m/s)" becomes the curve VP.M/S.
    /// Characters that LAS forbids in a name or unit become _.
    /// </summary>
    public static void Write(string path, Table table)
    {
        if (table.Columns.Count == 0)
            throw new AvoException("A LAS file needs at least its index curve.");

        double[] index = table.Complete(table.Columns[0]);
        IReadOnlyList<double>[] curves = [.. table.Columns.Select(column => column.Values)];
        double nullValue = UnusedNull(curves);
        var curveItems = table.Columns.Select(column => CurveItem(column, table.IsLas)).ToList();

        Files.WriteText(path, text =>
        {
            WriteSection(text, "~Version", s_version);
            WriteSection(text, "~Well", WellItems(table, index, curveItems[0].Unit, nullValue));
            WriteSection(text, "~Curve", curveItems);
            WriteSection(text, "~Parameter", ItemsOf(table, LasSectionKind.Parameter));
            WriteOther(text, table.Comments);
            WriteData(text, curves, table.Rows, nullValue);
        });
    }

    private static HeaderItem Item(string mnemonic, string unit = "", string value = "", string description = "") =>
        new(Section: "", mnemonic, unit, value, description);

    // LAS has its units in capitals. Those that we do not know stay as they are, since mS is not MS.
    private static HeaderItem CurveItem(Column column, bool isFromLas)
    {
        var (name, unit) = Heading.Of(column);
        if (!isFromLas && Dimension.IsAnyUnit(unit) && unit.All(char.IsAscii))
            unit = unit.ToUpperInvariant();
        return Item(name, unit, description: column.Description);
    }

    private static IEnumerable<HeaderItem> ItemsOf(Table table, LasSectionKind kind) =>
        table.Header.Where(item => item.Section == kind.Label);

    /// <summary>The first of −999.25, −9999.25 and so on that is not a value of any curve.</summary>
    private static double UnusedNull(IReadOnlyList<double>[] curves)
    {
        var candidates = Enumerable.Range(start: 3, count: 20).Select(nines => 0.75 - Math.Pow(10, nines));
        return candidates.First(candidate => !curves.Any(curve => curve.Contains(candidate)));
    }

    /// <summary>The step of the index; 0 if it is uneven, as LAS has it.</summary>
    private static double StepOf(double[] index)
    {
        if (index.Length < 2)
            return 0;

        double step = Math.Round((index[^1] - index[0]) / (index.Length - 1), StepDecimals);
        bool even = true;
        for (int i = 1; i < index.Length; i++)
            even &= Math.Abs(index[i] - index[i - 1] - step) < EvenStepTolerance;
        return even ? step : 0;
    }

    private static HeaderItem[] WellItems(Table table, double[] index, string unit, double nullValue)
    {
        var anyCase = StringComparer.OrdinalIgnoreCase;
        var kept = ItemsOf(table, LasSectionKind.Well)
            .Where(item => !s_computed.Contains(item.Mnemonic, anyCase))
            .ToList();
        var lacking = s_required.Except(kept.Select(item => item.Mnemonic), anyCase);
        return
        [
            Item("STRT", unit, Numbers.Write(index.FirstOrDefault())),
            Item("STOP", unit, Numbers.Write(index.LastOrDefault())),
            Item("STEP", unit, Numbers.Write(StepOf(index))),
            Item("NULL", value: Numbers.Write(nullValue)),
            .. kept,
            .. lacking.Select(mnemonic => Item(mnemonic)),
        ];
    }

    private static void WriteSection(TextWriter text, string title, IEnumerable<HeaderItem> items)
    {
        text.WriteLine(title);
        foreach (var item in items)
        {
            string mnemonic = Clean(item.Mnemonic, forbidden: " .:#~", standIn: '_');
            string unit = Clean(item.Unit, forbidden: " :", standIn: '_');
            string value = Clean(item.Value, forbidden: "", standIn: ' ');
            string description = Clean(item.Description, forbidden: ":", standIn: ';');
            text.WriteLine($" {mnemonic, -8}.{unit, -10} {value, -24} : {description}".TrimEnd());
        }
    }

    private static void WriteOther(TextWriter text, IReadOnlyList<string> comments)
    {
        if (comments.Count > 0)
            text.WriteLine("~Other");
        foreach (string comment in comments)
            text.WriteLine(" " + Clean(comment, forbidden: "", standIn: ' ').TrimStart('~', ' '));
    }

    private static void WriteData(TextWriter text, IReadOnlyList<double>[] curves, int rows, double nullValue)
    {
        string Cell(double value) => Numbers.Write(double.IsFinite(value) ? value : nullValue).PadLeft(ValueWidth);

        text.WriteLine("~ASCII");
        for (int row = 0; row < rows; row++)
            text.WriteLine(string.Join(' ', curves.Select(curve => Cell(curve[row]))));
    }

    private static string Clean(string text, string forbidden, char standIn) =>
        string.Concat(
            text.Select(c => char.IsControl(c) || forbidden.Contains(c, StringComparison.Ordinal) ? standIn : c)
        );
}
