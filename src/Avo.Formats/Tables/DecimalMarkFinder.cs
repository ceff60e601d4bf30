namespace Avo.Formats;

/// <summary>
/// Finds the decimal mark of a table by a vote of its numbers. One such as 1,500 has no vote, as it could be a fraction
/// or a thousand; if the others do not settle how to read it, the table is refused.
/// </summary>
internal sealed class DecimalMarkFinder(string source, List<string> notes)
{
    // The numbers that show each mark beyond doubt.
    private int _points;
    private int _commas;

    // The first number like 1.500, and the first like 1,500.
    private DoubtfulCell? _doubtfulPoint;
    private DoubtfulCell? _doubtfulComma;

    /// <summary>The mark of the numbers that were counted.</summary>
    /// <param name="likely">What the kind of file suggests, for when no number shows the mark.</param>
    public DecimalMark Find(DecimalMark likely)
    {
        bool onlyDoubtfulCommas = _doubtfulComma is not null && _doubtfulPoint is null && _points + _commas == 0;
        if (_commas > _points || (onlyDoubtfulCommas && likely == DecimalMark.Comma))
        {
            notes.Add("Numbers were read with a decimal comma.");
            if (_doubtfulPoint is not null && _points > 0)
                throw Refusal(_doubtfulPoint);
            return DecimalMark.Comma;
        }

        bool surelyPoint = _points > 0 && _commas == 0;
        if (_doubtfulComma is not null && !surelyPoint)
            throw Refusal(_doubtfulComma);
        return DecimalMark.Point;
    }

    /// <summary>Counts the vote of a cell that holds a number.</summary>
    public void Count(string cell, int line)
    {
        if (Numbers.IsAmbiguous(cell))
        {
            if (Numbers.MarkBeforeThreeDigits(cell) == ',')
                _doubtfulComma ??= new(line, cell);
            else
                _doubtfulPoint ??= new(line, cell);
            return;
        }

        var shown = Numbers.MarkOf(cell);
        if (shown == DecimalMark.Detect)
            return;
        if (shown == DecimalMark.Point)
            _points++;
        else
            _commas++;
    }

    private AvoException Refusal(DoubtfulCell cell) =>
        new(
            $"{source}, line {cell.Line}: {Quoted(cell.Text)} could be a fraction or a thousand, "
                + $"and the other numbers do not settle it. "
                + $"Give the decimal mark with --decimal point or --decimal comma (DecimalMark in the options)."
        );

    private sealed record DoubtfulCell(int Line, string Text);
}
