namespace Avo.Formats;

/// <summary>Compares what a LAS file says in two places. Each check gives a note, or null if they agree.</summary>
internal static class LasChecks
{
    // Headers are often a little out, so data must end more than so many steps before STOP to suggest a cut file.
    private const int ToleratedMissingSteps = 10;

    // By what share STRT may miss an end of the index, and still be that depth in another unit.
    private const double StartTolerance = 0.01;

    /// <summary>The names that stand above the data, against the curves that are declared.</summary>
    public static string? OtherNames(List<HeaderItem> curves, string[] names)
    {
        // Words that name none of the curves are a title, such as "Log data".
        bool NamesCurve(string name) => curves.Exists(curve => Table.Key(curve.Mnemonic) == Table.Key(name));
        if (names.Length != curves.Count || !names.Any(NamesCurve))
            return null;

        // Names are often cut short or spelled out there, but DT in the place of DTS is another curve.
        bool Agrees(HeaderItem curve, string name)
        {
            var (declared, given) = (Table.Key(curve.Mnemonic), Table.Key(name));
            bool isPrefix =
                declared.StartsWith(given, StringComparison.Ordinal)
                || given.StartsWith(declared, StringComparison.Ordinal);
            return declared == given || (isPrefix && !NamesCurve(name));
        }

        string[] differences =
        [
            .. curves
                .Zip(names)
                .Where(pair => !Agrees(pair.First, pair.Second))
                .Select(pair => $"{pair.Second} where ~C has {pair.First.Mnemonic}"),
        ];
        return differences.Length == 0
            ? null
            : $"The names above the data (~A) differ from the curves declared: {Printable(Listed(differences))}. "
                + "The names of ~C were used; if those above the data are right, correct ~C.";
    }

    /// <summary>The unit of STRT against that of the index.</summary>
    public static string? OtherIndexUnit(Table table, HeaderItem? start)
    {
        var index = table.Columns[0];
        var dimension = Dimension.Length.Find(index.Unit) is null ? Dimension.Time : Dimension.Length;
        if (start is null || dimension.Find(start.Unit) is not { } ofStart || dimension.Find(index.Unit) is not { } own)
            return null;
        if (ofStart == own)
            return null;

        if (table.Rows > 0 && index.Text is null && Numbers.TryParse(start.Value, DecimalMark.Point, out double value))
        {
            double miss = Math.Abs(ofStart.ToSi(value) - own.ToSi(index.Values[0]));
            if (miss < StartTolerance * Math.Abs(ofStart.ToSi(value)))
                return null;
        }

        string remedy =
            dimension == Dimension.Length ? $"give --depth-unit {ofStart.Symbol}" : "correct the curve's unit";
        return $"The units conflict: STRT is in {ofStart.Symbol}, "
            + $"but the curve {Printable(index.Name)} is in {own.Symbol}. "
            + $"The curve's unit was used; if the header is right, {remedy}.";
    }

    /// <summary>STOP against the end of the index.</summary>
    public static string? EarlyStop(Table table, string? stop)
    {
        if (table.Rows < 2 || table.Columns[0].Text is not null)
            return null;
        if (!Numbers.TryParse(stop, DecimalMark.Point, out double claimed))
            return null;

        var index = table.Columns[0].Values;
        double missingSteps = (claimed - index[^1]) / (index[^1] - index[^2]);
        if (!(missingSteps > ToleratedMissingSteps) || claimed == index[0])
            return null;
        return Invariant(
            $"The header says that the data stop at {claimed}, but they stop at {index[^1]}. "
                + $"The file may have been cut."
        );
    }
}
