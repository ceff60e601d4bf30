namespace Avo.Formats;

/// <summary>Walks the lines of a text and counts them.</summary>
/// <param name="text">The text, with LF line ends.</param>
/// <param name="source">The file, for messages.</param>
/// <param name="linesBefore">How many lines of the file come before the text.</param>
internal ref struct LineReader(ReadOnlySpan<char> text, string source, int linesBefore = 0)
{
    private readonly ReadOnlySpan<char> _text = text;

    /// <summary>The current line, without its end.</summary>
    public ReadOnlySpan<char> Line { get; private set; }

    /// <summary>The number of the current line, from 1.</summary>
    public int Number { get; private set; } = linesBefore;

    /// <summary>Where the next line starts.</summary>
    public int Position { get; private set; }

    /// <summary>Goes to the next line; false if there is none.</summary>
    public bool MoveNext()
    {
        if (Position >= _text.Length)
            return false;

        var rest = _text[Position..];
        int length = rest.IndexOf('\n');
        Line = length < 0 ? rest : rest[..length];
        Position = Math.Min(Position + Line.Length + 1, _text.Length);
        Number++;

        TextFile.CheckLength(Line.Length, source, Number);
        return true;
    }
}
