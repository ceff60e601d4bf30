using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Text.RegularExpressions;

namespace Avo.Formats;

/// <summary>What a LAS header says of its data section. Null fields were not given.</summary>
internal sealed record LasLayout(bool? Wrapped, char? Delimiter, double Null, string NullText);

/// <summary>Reads the data section of a LAS file.</summary>
internal sealed partial class LasData(string source, LasLayout layout, int declared, List<string> notes)
{
    private readonly List<double> _values = [];
    private readonly Dictionary<int, string> _words = [];
    private readonly List<int> _unreadable = [];
    private char? _delimiter;
    private bool _decimalCommas,
        _runOn;

    /// <summary>The number of values in a row.</summary>
    public int Width { get; private set; }

    /// <summary>The line on which each row starts.</summary>
    public List<int> Lines { get; } = [];

    public void Read(ReadOnlySpan<char> text, int linesBefore)
    {
        List<(int Line, int Count)> counts = [];
        for (var reader = new LineReader(text, source, linesBefore); reader.MoveNext(); )
        {
            var line = reader.Line.Trim(' ');
            if (line.IsWhiteSpace() || line.TrimStart()[0] == '#')
                continue;
            int before = _values.Count;
            if (counts.Count == 0)
                _delimiter = DelimiterOf(line);
            if (_delimiter is { } delimiter)
                ReadDelimited(line, delimiter);
            else
                ReadSpaced(line, reader.Number);
            if (_values.Count == before)
                continue;
            if (counts.Count == 0 && Enumerable.Range(0, _values.Count).All(_words.ContainsKey))
            {
                // The names of the curves, repeated below the ~A line.
                _values.Clear();
                _words.Clear();
                continue;
            }
            if (counts.Count == 0)
                _values.EnsureCapacity(
                    (int)
                        Math.Min(
                            (long)_values.Count * (text.Length / (reader.Line.Length + 1) + 8),
                            Table.MaxValues / 10
                        )
                );
            counts.Add((reader.Number, _values.Count - before));
            if (_values.Count > Table.MaxValues)
                throw new AvoException($"{source} has more than {Table.MaxValues} values, which is the limit.");
        }
        FindRows(counts);
        Report();
    }

    public IEnumerable<Column> Columns(List<HeaderItem> curves)
    {
        if (Width > curves.Count)
            notes.Add(
                Invariant(
                    $"The data have {Width} columns but only {curves.Count} curves are declared; the others were numbered."
                )
            );
        if (Width < curves.Count)
            notes.Add(
                $"The data have only {Counted(Width, "column")}, so these curves are taken to be empty: {Listed(curves.Skip(Width).Select(curve => curve.Mnemonic))}."
            );
        if (
            Math.Max(Width, curves.Count) is var count
            && (count > Table.MaxColumns || (long)count * Lines.Count > Table.MaxValues)
        )
            throw new AvoException(
                $"{source} has {count} curves and {Lines.Count} rows; the limits are {Table.MaxColumns} curves and {Table.MaxValues} values."
            );
        var words = _words.ToLookup(word => word.Key % Width, word => (Row: word.Key / Width, Text: word.Value));
        return
        [
            .. Enumerable
                .Range(0, count)
                .Select(i =>
                    Column(
                        i,
                        i < curves.Count ? curves[i] : new("Curve", Invariant($"CURVE{i + 1}"), "", "", ""),
                        words[i].ToDictionary(word => word.Row, word => word.Text)
                    )
                ),
        ];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Column Column(int index, HeaderItem curve, Dictionary<int, string> words)
    {
        double[] values = new double[Lines.Count];
        ReadOnlySpan<double> all = CollectionsMarshal.AsSpan(_values);
        // The index keeps a value that equals the null: it is a depth.
        double missing = index > 0 ? layout.Null : double.NaN;
        for (int row = 0; row < values.Length; row++)
            values[row] =
                index < Width && all[row * Width + index] is var value && value != missing ? value : double.NaN;
        if (words.Count == 0)
            return new(curve.Mnemonic, values) { Unit = curve.Unit, Description = curve.Description };
        int first = words.Keys.Min();
        return new(curve.Mnemonic, values)
        {
            Unit = curve.Unit,
            Description = curve.Description,
            Text = [.. values.Select((value, row) => words.GetValueOrDefault(row) ?? Numbers.Write(value))],
            Fault = Invariant(
                $"{source}, line {Lines[first]}: {Quoted(curve.Mnemonic)} holds {Quoted(words[first])}, which is not a number. Correct it, or write the null value."
            ),
        };
    }

    private char? DelimiterOf(ReadOnlySpan<char> line)
    {
        if (line.Contains(';') && line.Count(';') >= declared - 1)
            return ';';
        if (layout.Delimiter is { } stated && line.Contains(stated))
            return stated;
        // Commas part the values if they are not decimal marks, which they can be only between digits and without points.
        int commas = line.Count(',');
        bool spacesFit = line.ToString().Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries).Length > commas;
        return
            commas > 0
            && (
                line.Contains(", ", StringComparison.Ordinal)
                || !line.ContainsAny(' ', '\t') && declared != 1
                || !spacesFit && line.Contains('.')
            )
            ? ','
            : null;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ReadSpaced(ReadOnlySpan<char> line, int number)
    {
        while (true)
        {
            int start = 0;
            while (start < line.Length && line[start] is ' ' or '\t')
                start++;
            line = line[start..];
            if (line.IsEmpty)
                return;
            int length = Numbers.ReadPlain(line, out double value);
            if (length > 0 && (length == line.Length || line[length] is ' ' or '\t'))
                _values.Add(value);
            else
                length = ReadOddToken(line, number);
            line = line[length..];
        }
    }

    private int ReadOddToken(ReadOnlySpan<char> line, int number)
    {
        if (
            line[0] == '#'
            && !Numbers.IsNull(line[..(line.IndexOfAny(' ', '\t') is var space and >= 0 ? space : line.Length)])
        )
            return line.Length;
        if (line[0] is '"' or '\'' && line[1..].IndexOf(line[0]) is var close and >= 0)
        {
            Add(line.Slice(1, close));
            return close + 2;
        }
        var token = line[..(line.IndexOfAny(' ', '\t', '\u00A0') is var end and >= 0 ? end : line.Length)];
        if (token.IsEmpty)
            return 1;
        if (token.Count('.') < 2 || !RunOn.IsMatch(token))
        {
            Add(token);
            return token.Length;
        }
        // Fixed-width values that touch. A minus sign shows where they part; without one, both are lost.
        _runOn = true;
        foreach (var range in Signed.EnumerateMatches(token))
        {
            var part = token.Slice(range.Index, range.Length);
            if (part.Count('.') < 2)
            {
                Add(part);
                continue;
            }
            _values.AddRange(Enumerable.Repeat(double.NaN, part.Count('.')));
            _unreadable.Add(number);
        }
        return token.Length;
    }

    private void ReadDelimited(ReadOnlySpan<char> line, char delimiter)
    {
        for (int count = 1; ; count++)
        {
            line = line.TrimStart(' ');
            int quoted = line is ['"', ..] ? line[1..].IndexOf('"') + 1 : 0,
                end = line[quoted..].IndexOf(delimiter);
            Add((end < 0 ? line : line[..(quoted + end)]).Trim().Trim('"'));
            if (end < 0)
                return;
            line = line[(quoted + end + 1)..];
            if (line.IsWhiteSpace() && (count == declared || layout.Wrapped == true))
                return;
        }
    }

    private void Add(ReadOnlySpan<char> token)
    {
        bool comma = token.Contains(',') && !token.Contains('.');
        if (Numbers.TryParse(token, comma ? DecimalMark.Comma : DecimalMark.Point, out double value))
        {
            _decimalCommas |= comma;
            _values.Add(value);
            return;
        }
        if (!Numbers.IsNull(token) && !token.SequenceEqual(layout.NullText))
            _words[_values.Count] = token.ToString();
        _values.Add(double.NaN);
    }

    private void FindRows(List<(int Line, int Count)> counts)
    {
        Width = declared;
        if (counts.Count == 0)
            return;
        bool uniform = counts.TrueForAll(line => line.Count == counts[0].Count);
        bool startsAlone = declared > 1 && counts[0].Count == 1 && counts.Count > 1 && counts[1].Count > 1;
        if (declared > 0 && (layout.Wrapped == true || startsAlone) && !(uniform && counts[0].Count == declared))
        {
            FindWrappedRows(counts);
            return;
        }
        Width =
            uniform ? counts[0].Count
            : counts.Exists(line => line.Count == declared) ? declared
            : counts.CountBy(line => line.Count).MaxBy(pair => pair.Value).Key;
        foreach (var (line, count) in counts)
        {
            if (count != Width)
                throw new AvoException(
                    $"{source}, line {line} has {Counted(count, "value")}, but a row needs {Width}. {(line == counts[^1].Line ? "The file may have been cut: remove that line to read the rest." : "Write the null value where one is missing.")}"
                );
            Lines.Add(line);
        }
    }

    private void FindWrappedRows(List<(int Line, int Count)> counts)
    {
        int filled = 0;
        foreach (var (line, count) in counts)
        {
            if (filled == 0)
                Lines.Add(line);
            // The standard puts each index alone on its line, which shows at once when a row has lost a value.
            if (filled + count > Width || (filled == 0 && counts[0].Count == 1 && count != 1))
                throw new AvoException(
                    $"{source}, line {Lines[filled == 0 ? Math.Max(Lines.Count - 2, 0) : ^1]}: the wrapped row that starts here does not have {Width} values, one for each curve."
                );
            filled = (filled + count) % Width;
        }
        if (filled > 0)
            throw new AvoException(
                $"{source}, line {Lines[^1]}: the last row has {filled} of its {Width} values. The file may have been cut: remove that row to read the rest."
            );
    }

    private void Report()
    {
        if (_decimalCommas)
            notes.Add("Some numbers have a decimal comma.");
        if (_runOn)
            notes.Add(
                "Some values touch their neighbours, and were parted at the minus sign."
                    + (
                        _unreadable.Count > 0
                            ? $" Where there is none they were read as nulls: line {Listed(_unreadable.Distinct().Select(line => Invariant($"{line}")))}."
                            : ""
                    )
            );
    }

    [GeneratedRegex(
        @"^-?[0-9]*\.[0-9]+(?:[eE][-+]?[0-9]+)?(?:-?[0-9]*\.[0-9]+(?:[eE][-+]?[0-9]+)?)+$",
        RegexOptions.NonBacktracking,
        5000
    )]
    private static partial Regex RunOn { get; }

    [GeneratedRegex(@"-?(?:[0-9.]|[eE][-+]?)+", RegexOptions.NonBacktracking, 5000)]
    private static partial Regex Signed { get; }
}
