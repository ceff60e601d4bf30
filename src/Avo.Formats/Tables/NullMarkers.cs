namespace Avo.Formats;

/// <summary>Finds numbers such as −999.25, 9999 and 1e30 that stand for no value, though no header says so.</summary>
internal static class NullMarkers
{
    // Nothing that is measured in SI is this large, and 1e30 and 1.7e38 are common markers.
    private const double Huge = 1e29;

    // A marker could be a measurement, unless it lies so many times further from zero than the rest.
    private const double LeastGap = 1.5;

    private const string Doubt = "looks like a null that the file does not declare.";

    /// <summary>The markers among some values.</summary>
    public static double[] In(IReadOnlyList<double> values)
    {
        // Zero is counted among the measurements, so that each side of it has an end.
        double least = 0;
        double most = 0;
        HashSet<double> suspects = [];
        for (int i = 0; i < values.Count; i++)
        {
            double value = values[i];
            if (!(value < least || value > most))
                continue;

            if (LooksLikeMarker(value))
                suspects.Add(value);
            else
                (least, most) = (Math.Min(least, value), Math.Max(most, value));
        }

        // A column of 9999 alone may be a line's number.
        bool StandsApart(double value) =>
            value < LeastGap * least || (value > LeastGap * most && (most > 0 || value >= Huge || value % 1 != 0));
        return [.. suspects.Where(StandsApart).Order()];
    }

    /// <summary>A note that names the columns that hold markers; null if none does.</summary>
    public static string? Note(IEnumerable<Column> columns)
    {
        var found = columns
            .Where(column => column.Text is null)
            .SelectMany(column => In(column.Values).Select(marker => (column.Name, Marker: marker)))
            .ToList();
        if (found.Count == 0)
            return null;

        string markers = Spelled(found.Select(pair => pair.Marker).Distinct());
        string names = Printable(Listed(found.Select(pair => pair.Name).Distinct(StringComparer.Ordinal)));
        return $"{markers} in {names} {Doubt}";
    }

    /// <summary>Takes that note back, if the markers of a table have since been made null.</summary>
    public static void WithdrawNote(Table table, ICollection<string> notes)
    {
        string? note = notes.FirstOrDefault(note => note.EndsWith(Doubt, StringComparison.Ordinal));
        if (note is not null && Note(table.Columns) is null)
            notes.Remove(note);
    }

    public static string Spelled(IEnumerable<double> markers) => Listed(markers.Select(Numbers.Write));

    private static bool LooksLikeMarker(double value)
    {
        double size = Math.Abs(value);
        double whole = Math.Floor(size);
        bool isNines =
            whole is 999 or 9999 or 99_999 or 999_999 or 9_999_999 or 99_999_999 || (whole == 99 && value < 0);
        if (!isNines)
            return size >= Huge || value is -32_767 or -32_768;

        const int FractionDecimals = 4;
        return Math.Round(size - whole, FractionDecimals) is 0 or 0.25 or 0.9 or 0.99 or 0.999 or 0.9999;
    }
}
