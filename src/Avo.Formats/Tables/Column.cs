namespace Avo.Formats;

/// <summary>One column of a table, or one curve of a log.</summary>
public sealed class Column : IPrintable
{
    private readonly double[] _values;

    /// <summary>A column of numbers, with NaN for nulls. The array is not copied.</summary>
    public Column(string name, double[] values)
    {
        Name = name;
        Header = name;
        _values = values;
    }

    /// <summary>A column of text.</summary>
    public Column(string name, IReadOnlyList<string> text)
        : this(name, [.. text.Select(_ => double.NaN)]) => Text = text;

    /// <summary>Its name or mnemonic, without a unit in brackets.</summary>
    public string Name { get; }

    /// <summary>Its heading as the file has it.</summary>
    public string Header { get; init; }

    /// <summary>Its unit as the file spells it; empty if none is given.</summary>
    public string Unit { get; init; } = "";

    /// <summary>What the file says that it is.</summary>
    public string Description { get; init; } = "";

    /// <summary>Its cells, if any of them is not a number; otherwise null.</summary>
    public IReadOnlyList<string>? Text { get; init; }

    /// <summary>Its numbers, with NaN for nulls. If a cell is not a number, an error that names the line.</summary>
    public IReadOnlyList<double> Values =>
        Text is null ? _values : throw new AvoException(Fault ?? $"The column {Quoted(Name)} holds text, not numbers.");

    /// <summary>The number of rows.</summary>
    public int Count => _values.Length;

    /// <summary>A message that names its first cell that is not a number.</summary>
    internal string? Fault { get; init; }

    /// <summary>
    /// The first row whose cell spells out NaN or infinity, as a failed computation leaves it; −1 if none does.
    /// </summary>
    internal int FirstNaN { get; init; } = -1;

    /// <summary>Whether any cell is a number.</summary>
    internal bool HasNumbers => _values.AsSpan().ContainsAnyExcept(double.NaN);

    /// <summary>Whether the file gives it a unit, known to us or not. A mark such as "-" is none.</summary>
    internal bool StatesUnit => Unit.Any(char.IsLetter);

    /// <inheritdoc/>
    public override string ToString() => Printable(Unit.Length > 0 ? $"{Name} ({Unit})" : Name);

    /// <summary>The same cells under another unit.</summary>
    internal Column WithUnit(string unit) =>
        new(Name, _values)
        {
            Header = Header,
            Unit = unit,
            Description = Description,
            Text = Text,
            Fault = Fault,
            FirstNaN = FirstNaN,
        };
}
