using System.Text.RegularExpressions;

namespace Avo.Formats;

/// <summary>Turns the cells of a table's data rows into columns of numbers.</summary>
internal sealed partial class ColumnReader(string source, List<Row> data, DecimalMark mark)
{
    /// <summary>What the name of a column with no heading starts with, before its number.</summary>
    public const string UnnamedPrefix = "column ";

    /// <summary>Reads one column.</summary>
    /// <param name="index">Its place, from 0.</param>
    /// <param name="heading">Its cell in the row of names; may be empty.</param>
    /// <param name="unitCell">Its cell in the row of units; may be empty.</param>
    /// <param name="isText">Whether its cells are text even where they spell numbers.</param>
    /// <param name="missing">The number that stands for no value; NaN if none does.</param>
    public Column Read(int index, string heading, string unitCell, bool isText, double missing)
    {
        var (name, unit) = NameAndUnit(index, heading, unitCell);
        double[] values = new double[data.Count];
        string? fault = null;
        int firstNaN = -1;
        for (int row = 0; row < values.Length; row++)
        {
            string cell = data[row][index];
            bool isNumber = Numbers.TryParse(cell, mark, out values[row]);
            if (isNumber && !isText && values[row] != missing)
                continue;

            values[row] = double.NaN;
            if (firstNaN < 0 && SpellsNaNOrInfinity(cell))
                firstNaN = row;
            if (isText || !(isNumber || Numbers.IsNull(cell)))
                fault ??= NotANumber(data[row].Line, name, cell);
        }

        return new(name, values)
        {
            Header = heading.Length > 0 ? heading : name,
            Unit = unit,
            Fault = fault,
            FirstNaN = firstNaN,
            Text = fault is null ? null : [.. data.Select(row => row[index])],
        };
    }

    // A unit in the row of units wins over one in brackets after the name.
    private static (string Name, string Unit) NameAndUnit(int index, string heading, string unitCell)
    {
        string unit = unitCell.Trim('(', ')', '[', ']', ' ', '-');
        if (heading.Length == 0)
            return (Invariant($"{UnnamedPrefix}{index + 1}"), unit);

        var bracketed = UnitInHeading.Match(heading);
        if (!bracketed.Success)
            return (heading, unit);

        string name = bracketed.Groups["name"].Value.Trim();
        return (name, unit.Length > 0 ? unit : bracketed.Groups["unit"].Value.Trim());
    }

    private static bool SpellsNaNOrInfinity(string cell) =>
        cell.Contains("nan", StringComparison.OrdinalIgnoreCase)
        || cell.Contains("inf", StringComparison.OrdinalIgnoreCase);

    private string NotANumber(int line, string name, string cell) =>
        Invariant(
            $"{source}, line {line}: {Quoted(name)} holds {Quoted(cell)}, which is not a number. "
                + $"Correct it, or leave the cell empty."
        );

    // "Vp (m/s)" or "Vp [m/s]". Digits alone, as in "DT[2]", are not a unit.
    [GeneratedRegex(
        @"^(?<name>[^(\[]+)[(\[](?<unit>[^)\]]*[^)\]0-9][^)\]]*)[)\]]$",
        RegexOptions.NonBacktracking,
        matchTimeoutMilliseconds: 5000
    )]
    private static partial Regex UnitInHeading { get; }
}
