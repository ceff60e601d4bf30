using Avo.Core.Signal;

namespace Avo.Formats;

/// <summary>Writes LAS 2.0, unwrapped, with numbers that read back exactly.</summary>
public static class LasWriter
{
    private static readonly string[] s_computed = ["STRT", "STOP", "STEP", "NULL"],
        s_required = ["COMP", "WELL", "FLD", "LOC", "PROV", "SRVC", "DATE", "UWI"];

    /// <summary>Writes the depth, vp, vs and density of a well, in SI.</summary>
    public static void Write(string path, WellLog well) =>
        Write(
            path,
            new Table(
                well.Name,
                [
                    new("DEPT", [.. well.Depth]) { Unit = "M" },
                    new("VP", [.. well.Vp]) { Unit = "M/S" },
                    new("VS", [.. well.Vs]) { Unit = "M/S" },
                    new("RHOB", [.. well.Rho]) { Unit = "K/M3" },
                ]
            )
            {
                Header = [new("Well", "WELL", "", well.Name, "")],
            }
        );

    /// <summary>Writes a table of numbers whose first column is the index. Characters that LAS forbids in a name or unit become _.</summary>
    public static void Write(string path, Table table)
    {
        double[] index = table.Complete(
            table.Columns.Count > 0
                ? table.Columns[0]
                : throw new AvoException("A LAS file needs at least its index curve.")
        );
        var curves = table.Columns.Select(column => column.Values).ToArray();
        double missing = Enumerable
            .Range(3, 20)
            .Select(digits => 0.75 - Math.Pow(10, digits))
            .First(candidate => !curves.Any(curve => curve.Contains(candidate)));
        double step = index.Length > 1 ? Math.Round((index[^1] - index[0]) / (index.Length - 1), 9) : 0;
        bool even = index.Zip(index.Skip(1)).All(pair => Math.Abs(pair.Second - pair.First - step) < 1e-6);
        HeaderItem Own(string name, double value, string unit) => new("Well", name, unit, Numbers.Write(value), "");
        var kept = table
            .Header.Where(item =>
                item.Section == "Well" && !s_computed.Contains(item.Mnemonic, StringComparer.OrdinalIgnoreCase)
            )
            .ToArray();
        string unit = table.Columns[0].Unit;

        Files.WriteText(path, text =>
        {
            void Section(string title, IEnumerable<HeaderItem> items)
            {
                text.WriteLine(title);
                foreach (var item in items)
                    text.WriteLine(
                        $" {Clean(item.Mnemonic, " .:#~", '_'), -8}.{Clean(item.Unit, " :", '_'), -10} {Clean(item.Value, "", ' '), -24} : {Clean(item.Description, ":", ';')}".TrimEnd()
                    );
            }
            Section(
                "~Version",
                [
                    new("", "VERS", "", "2.0", "CWLS log ASCII standard, version 2.0"),
                    new("", "WRAP", "", "NO", "One line for each depth"),
                ]
            );
            Section(
                "~Well",
                [
                    Own("STRT", index.FirstOrDefault(), unit),
                    Own("STOP", index.LastOrDefault(), unit),
                    Own("STEP", even ? step : 0, unit),
                    Own("NULL", missing, ""),
                    .. kept,
                    .. s_required
                        .Except(kept.Select(item => item.Mnemonic), StringComparer.OrdinalIgnoreCase)
                        .Select(name => new HeaderItem("", name, "", "", "")),
                ]
            );
            Section(
                "~Curve",
                table.Columns.Select(column => new HeaderItem("", column.Name, column.Unit, "", column.Description))
            );
            Section("~Parameter", table.Header.Where(item => item.Section == "Parameter"));
            text.WriteLine("~ASCII");
            for (int row = 0; row < table.Rows; row++)
                text.WriteLine(
                    string.Join(
                        ' ',
                        curves.Select(curve =>
                            Numbers.Write(double.IsFinite(curve[row]) ? curve[row] : missing).PadLeft(12)
                        )
                    )
                );
        });
    }

    private static string Clean(string text, string forbidden, char standIn) =>
        string.Concat(
            text.Select(c => char.IsControl(c) || forbidden.Contains(c, StringComparison.Ordinal) ? standIn : c)
        );
}
