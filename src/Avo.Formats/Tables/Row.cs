namespace Avo.Formats;

/// <summary>The trimmed cells of one line of a file.</summary>
/// <param name="Line">The number of the line, from 1.</param>
/// <param name="Cells">Its cells.</param>
/// <param name="IsComment">Whether it starts with a comment mark, such as #.</param>
internal sealed record Row(int Line, string[] Cells, bool IsComment = false)
{
    private readonly string? _text;

    /// <summary>The line as it was written, without its comment mark.</summary>
    public string Text
    {
        get => _text ?? string.Join(' ', Cells.Where(cell => cell.Length > 0));
        init => _text = value;
    }

    /// <summary>Of a comment: the row that it would be if its mark were the start of a label, as in "#2".</summary>
    public Row? AsLabelled { get; init; }

    public bool HasNumber => Array.Exists(Cells, Numbers.IsNumber);

    /// <summary>Whether it is a comment or has nothing in its cells, and so is neither heading nor data.</summary>
    public bool IsIdle => IsComment || Array.TrueForAll(Cells, cell => cell.Length == 0);

    /// <summary>Whether every cell says "no value".</summary>
    public bool IsAllNull => Array.TrueForAll(Cells, cell => Numbers.IsNull(cell));

    /// <summary>Whether every cell is a number or says "no value".</summary>
    public bool HasNoWords => Array.TrueForAll(Cells, cell => Numbers.IsNumber(cell) || Numbers.IsNull(cell));

    /// <summary>Whether it has text and no number, as a heading or a remark does.</summary>
    public bool IsWords => !HasNumber && !IsAllNull;

    /// <summary>A cell; empty past the end of the row.</summary>
    public string this[int column] => column < Cells.Length ? Cells[column] : "";
}
