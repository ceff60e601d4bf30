using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Avo.Formats;

/// <summary>What a LAS header says of its data section.</summary>
/// <param name="Curves">The number of curves that it declares.</param>
/// <param name="Wrapped">Whether it says that a row runs over several lines.</param>
/// <param name="Delimiter">The character that parts the values; null if it names none.</param>
/// <param name="Null">The number that stands for no value; NaN if it gives none.</param>
/// <param name="NullText">That null as it is written, which may be a word.</param>
internal sealed record LasLayout(int Curves, bool Wrapped, char? Delimiter, double Null, string NullText);

/// <summary>Reads the data section of a LAS file: its values, then the rows that they make, then the columns.</summary>
internal sealed class LasData(string source, LasLayout layout, List<string> notes)
{
    private readonly LasValues _values = new(layout);

    /// <summary>The number of values in a row.</summary>
    public int Width { get; private set; } = layout.Curves;

    /// <summary>The line on which each row starts.</summary>
    public List<int> Lines { get; } = [];

    /// <summary>The words of a heading or comment just above the first row; empty if there is none.</summary>
    public string[] NamesAboveData { get; private set; } = [];

    /// <summary>The name of a curve that has none, from its place counted from 0.</summary>
    public static string NumberedName(int index) => Invariant($"CURVE{index + 1}");

    /// <summary>A curve of which only the name is known.</summary>
    public static HeaderItem BareCurve(string name) => new(LasSectionKind.Curve.Label, name, "", "", "");

    /// <summary>Reads the text of the section, which follows so many lines of the file.</summary>
    public void Read(ReadOnlySpan<char> text, int linesBefore)
    {
        var lines = ReadValues(text, linesBefore);
        if (IsWrapped(lines))
            FindWrappedRows(lines);
        else if (lines.Count > 0)
            FindPlainRows(lines);
        notes.AddRange(_values.Notes());
    }

    /// <summary>A column for each curve that is declared, and for each further value in a row.</summary>
    public List<Column> Columns(List<HeaderItem> curves)
    {
        NoteOtherWidth(curves);
        int count = Math.Max(Width, curves.Count);
        if (Table.ExceedsLimits(count, Lines.Count))
        {
            throw new AvoException(
                $"{source} has {count} curves and {Lines.Count} rows; "
                    + $"the limits are {Table.MaxColumns} curves and {Table.MaxValues} values."
            );
        }

        var wordsByColumn = _values.Words.ToLookup(word => word.Key % Width);
        List<Column> columns = [];
        for (int i = 0; i < count; i++)
        {
            var curve = i < curves.Count ? curves[i] : BareCurve(NumberedName(i));
            var wordsByRow = wordsByColumn[i].ToDictionary(word => word.Key / Width, word => word.Value);
            columns.Add(ColumnOf(curve, NumbersOf(i), wordsByRow));
        }
        return columns;
    }

    /// <summary>Reads every value, and returns the lines that held any.</summary>
    private List<DataLine> ReadValues(ReadOnlySpan<char> text, int linesBefore)
    {
        List<DataLine> lines = [];
        char? delimiter = null;
        var reader = new LineReader(text, source, linesBefore);
        while (reader.MoveNext())
        {
            var line = reader.Line.Trim(' ');
            bool isFirst = lines.Count == 0;
            if (isFirst && NamesAboveData.Length == 0 && line.TrimStart() is ['#', .. var comment])
                NamesAboveData = TextFile.SplitAtSpaces(comment.ToString());
            if (line.IsWhiteSpace() || line.TrimStart()[0] == '#')
                continue;

            if (isFirst)
                delimiter = _values.DelimiterOf(line);
            int count = ReadLine(line, reader.Number, delimiter);
            if (count == 0)
                continue;

            if (isFirst && _values.Words.Count == count)
            {
                // The names of the curves, repeated below the ~A line.
                NamesAboveData = [.. _values.Words.OrderBy(word => word.Key).Select(word => word.Value)];
                _values.All.Clear();
                _values.Words.Clear();
                continue;
            }
            if (isFirst)
                Reserve(count, linesExpected: text.Length / (reader.Line.Length + 1));

            lines.Add(new(reader.Number, count));
            if (_values.All.Count > Table.MaxValues)
                throw new AvoException($"{source} has more than {Table.MaxValues} values, which is the limit.");
        }
        return lines;
    }

    /// <summary>Reads the values of one line, and returns how many it has.</summary>
    private int ReadLine(ReadOnlySpan<char> line, int lineNumber, char? delimiter)
    {
        int before = _values.All.Count;
        if (delimiter is null)
            _values.ReadSpaced(line, lineNumber);
        else
            _values.ReadDelimited(line, delimiter.Value);
        return _values.All.Count - before;
    }

    // Saves growing the list. The guess is from the first line alone, so it is padded and capped.
    private void Reserve(int valuesInLine, int linesExpected)
    {
        const int SpareLines = 8;
        const int MostReserved = Table.MaxValues / 10;

        long expected = (long)valuesInLine * (linesExpected + SpareLines);
        _values.All.EnsureCapacity((int)Math.Min(expected, MostReserved));
    }

    // The WRAP line can be wrong either way, so the data have the last word.
    private bool IsWrapped(List<DataLine> lines)
    {
        if (layout.Curves == 0 || lines.TrueForAll(line => line.Values == layout.Curves))
            return false;

        bool indexStandsAlone = layout.Curves > 1 && lines.Count > 1 && lines[0].Values == 1 && lines[1].Values > 1;
        return layout.Wrapped || indexStandsAlone;
    }

    private void FindPlainRows(List<DataLine> lines)
    {
        // If no line has a value for each curve, the commonest count is the width.
        if (!lines.Exists(line => line.Values == layout.Curves))
            Width = lines.CountBy(line => line.Values).MaxBy(frequency => frequency.Value).Key;

        foreach (var line in lines)
        {
            if (line.Values != Width)
                throw WrongWidth(line, isLast: line == lines[^1]);
            Lines.Add(line.Number);
        }
    }

    private AvoException WrongWidth(DataLine line, bool isLast)
    {
        string remedy = isLast
            ? "The file may have been cut: remove that line to read the rest."
            : "Write the null value where one is missing.";
        return new(
            $"{source}, line {line.Number} has {Counted(line.Values, "value")}, but a row needs {Width}. {remedy}"
        );
    }

    private void FindWrappedRows(List<DataLine> lines)
    {
        // The standard puts each index alone on its line, which shows at once when a row has lost a value.
        bool indexStandsAlone = lines[0].Values == 1;
        int filled = 0;
        foreach (var line in lines)
        {
            if (filled == 0)
            {
                bool isOutOfStep = line.Values > Width || (indexStandsAlone && line.Values != 1);
                if (isOutOfStep)
                    throw BrokenWrappedRow(Lines.Count > 0 ? Lines[^1] : line.Number);
                Lines.Add(line.Number);
            }
            else if (filled + line.Values > Width)
            {
                throw BrokenWrappedRow(Lines[^1]);
            }
            filled = (filled + line.Values) % Width;
        }

        if (filled > 0)
        {
            throw new AvoException(
                $"{source}, line {Lines[^1]}: the last row has {filled} of its {Width} values. "
                    + $"The file may have been cut: remove that row to read the rest."
            );
        }
    }

    private AvoException BrokenWrappedRow(int lineNumber) =>
        new(
            $"{source}, line {lineNumber}: "
                + $"the wrapped row that starts here does not have {Width} values, one for each curve."
        );

    private void NoteOtherWidth(List<HeaderItem> curves)
    {
        if (Width > curves.Count)
        {
            notes.Add(
                Invariant(
                    $"The data have {Width} columns but only {curves.Count} curves are declared; "
                        + $"the others were numbered."
                )
            );
        }
        else if (Width < curves.Count)
        {
            string empty = Listed(curves.Skip(Width).Select(curve => curve.Mnemonic));
            notes.Add(
                $"The data have only {Counted(Width, "column")}, so these curves are taken to be empty: {empty}."
            );
        }
    }

    /// <summary>The numbers of one column, with NaN for nulls.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double[] NumbersOf(int column)
    {
        double[] numbers = new double[Lines.Count];
        if (column >= Width)
        {
            Array.Fill(numbers, double.NaN);
            return numbers;
        }

        // The index keeps a value that equals the null: it is a depth.
        double missing = column > 0 ? layout.Null : double.NaN;
        ReadOnlySpan<double> all = CollectionsMarshal.AsSpan(_values.All);
        for (int row = 0; row < numbers.Length; row++)
        {
            double value = all[row * Width + column];
            numbers[row] = value != missing ? value : double.NaN;
        }
        return numbers;
    }

    private Column ColumnOf(HeaderItem curve, double[] numbers, Dictionary<int, string> wordsByRow)
    {
        var words = new StrayWords();
        foreach (var (row, word) in wordsByRow.OrderBy(pair => pair.Key))
            words.Add(word, Lines[row]);

        bool areNulls = words.Count > 0 && words.AreNulls(curve.Mnemonic, numbers.Count(double.IsFinite));
        if (areNulls)
            notes.Add(words.Note(curve.Mnemonic));
        if (words.Count == 0 || areNulls)
            return new(curve.Mnemonic, numbers) { Unit = curve.Unit, Description = curve.Description };

        return new(curve.Mnemonic, numbers)
        {
            Unit = curve.Unit,
            Description = curve.Description,
            Text = [.. numbers.Select((value, row) => wordsByRow.GetValueOrDefault(row) ?? Numbers.Write(value))],
            Fault = words.Fault(source, curve.Mnemonic, "write the null value"),
        };
    }

    /// <summary>A line of data: its number in the file, and how many values it holds.</summary>
    private readonly record struct DataLine(int Number, int Values);
}
