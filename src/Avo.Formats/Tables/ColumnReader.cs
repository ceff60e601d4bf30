namespace Avo.Formats;

/// <summary>Reads one column in two passes: one to learn what it holds, and one to fill it.</summary>
internal sealed class ColumnReader
{
    /// <summary>What the name of a column with no heading starts with, before its number.</summary>
    public const string UnnamedPrefix = "column ";

    private readonly string _header;
    private readonly Heading _heading;
    private readonly StrayWords _words = new();
    private int _numbers;
    private int _characters;

    private double[] _values = [];
    private PackedText? _text;
    private int _firstNaN = -1;

    /// <summary>Starts a column.</summary>
    /// <param name="index">Its place, from 0.</param>
    /// <param name="header">Its cell in the row of names; may be empty.</param>
    /// <param name="unitCell">Its cell in the row of units, which wins over a unit in the name; may be empty.</param>
    public ColumnReader(int index, string header, string unitCell)
    {
        _header = header;
        var heading = header.Length > 0 ? Heading.Parse(header) : new(Invariant($"{UnnamedPrefix}{index + 1}"), "");
        string unit = Heading.Unbracketed(unitCell).Trim(' ', '-');
        _heading = unit.Length > 0 ? heading with { Unit = unit } : heading;
    }

    /// <summary>Whether its cells are text even where they spell numbers.</summary>
    public bool IsQuoted { get; init; }

    /// <summary>The number that stands for no value; NaN if none does.</summary>
    public double Null { get; init; } = double.NaN;

    /// <summary>Whether it has neither a heading nor anything in a cell.</summary>
    public bool IsBlank => _header.Length == 0 && _characters == 0;

    private bool HoldsText => IsQuoted || (_words.Count > 0 && !_words.AreNulls(_heading.Name, _numbers));

    /// <summary>Takes note of a cell in the first pass, and returns whether it is a number.</summary>
    public bool Survey(string cell, int line)
    {
        _characters += cell.Length;
        bool isNumber = !IsQuoted && Numbers.IsNumber(cell);
        if (isNumber)
            _numbers++;
        else if (!Numbers.IsNull(cell))
            _words.Add(cell, line);
        return isNumber;
    }

    /// <summary>Makes room for the second pass.</summary>
    public void Reserve(int rows)
    {
        _values = new double[rows];
        _text = HoldsText ? new(rows, _characters) : null;
    }

    /// <summary>Stores a cell in the second pass.</summary>
    public void Fill(int row, string cell, DecimalMark mark)
    {
        _text?.Add(cell);
        double value = 0;
        bool isNumber = !IsQuoted && Numbers.TryParse(cell, mark, out value);
        _values[row] = isNumber && value != Null ? value : double.NaN;
        if (!isNumber && _firstNaN < 0 && SpellsNaNOrInfinity(cell))
            _firstNaN = row;
    }

    public Column Finish(string source, List<string> notes)
    {
        if (_words.Count > 0 && _text is null)
            notes.Add(_words.Note(_heading.Name));

        bool isFaulty = _words.Count > 0 && _text is not null;
        return new(_heading.Name, _values)
        {
            Header = _header.Length > 0 ? _header : _heading.Name,
            Unit = _heading.Unit,
            Fault = isFaulty ? _words.Fault(source, _heading.Name, "leave the cell empty") : null,
            FirstNaN = _firstNaN,
            Text = _text,
        };
    }

    private static bool SpellsNaNOrInfinity(string cell) =>
        cell.Contains("nan", StringComparison.OrdinalIgnoreCase)
        || cell.Contains("inf", StringComparison.OrdinalIgnoreCase);
}
