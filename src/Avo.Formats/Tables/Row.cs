namespace Avo.Formats;

/// <summary>The trimmed cells of one line of a file.</summary>
/// <param name="Line">The number of the line, from 1.</param>
/// <param name="Cells">Its cells.</param>
/// <param name="IsComment">Whether it starts with #, % or //.</param>
internal sealed record Row(int Line, string[] Cells, bool IsComment = false)
{
    private readonly string? _text;

    /// <summary>The line as it was written, without its comment mark.</summary>
    public string Text
    {
        get => _text ?? string.Join(' ', Cells.Where(cell => cell.Length > 0));
        init => _text = value;
    }

    public bool HasNumber => Cells.Any(Numbers.IsNumber);

    /// <summary>Whether every cell says "no value".</summary>
    public bool IsAllNull => Cells.All(cell => Numbers.IsNull(cell));

    /// <summary>Whether it has text and no number, as a heading or a remark does.</summary>
    public bool IsWords => !HasNumber && !IsAllNull;

    /// <summary>A cell; empty past the end of the row.</summary>
    public string this[int column] => column < Cells.Length ? Cells[column] : "";
}
