namespace Avo.Formats;

/// <summary>A column that holds a quantity.</summary>
/// <param name="Column">The column.</param>
/// <param name="Alias">The name of the quantity that it matched.</param>
/// <param name="Unit">Its unit, if it gives one that we know.</param>
internal sealed record Match(Column Column, string Alias, Unit? Unit);

/// <summary>Something to look for in a table, under the names that people give it.</summary>
/// <param name="name">What it is called in messages.</param>
/// <param name="dimension">The units that it comes in.</param>
/// <param name="aliases">Its names as <see cref="Table.Key"/> reduces them, parted by spaces, best first.</param>
internal sealed class Quantity(string name, Dimension dimension, string aliases)
{
    private const int AliasesInMessage = 3;

    // Bounds the search for a unit in a very long heading.
    private const int LongestNameBeforeUnit = 60;

    private readonly string[] _aliases = aliases.Split(' ');

    public string Name => name;

    public Dimension Dimension => dimension;

    /// <summary>
    /// Columns named by an alias, alone or with a unit ("vp_m_s"); then, if allowed, with any suffix ("DT_EDIT",
    /// "DT:2").
    /// </summary>
    public IEnumerable<Match> Candidates(Table table, bool withSuffix = false)
    {
        var matches = withSuffix ? ExactMatches(table).Concat(SuffixedMatches(table)) : ExactMatches(table);
        return matches.DistinctBy(match => match.Column);
    }

    /// <summary>The best column; null if there is none.</summary>
    public Match? Find(Table table) => Candidates(table).FirstOrDefault();

    /// <summary>The best column; or an error that lists the table's.</summary>
    public Match Require(Table table)
    {
        if (Find(table) is { } match)
            return match;
        string named = Listed(_aliases.Take(AliasesInMessage));
        throw new AvoException($"{table.Source} has no column for {name} (named {named}). It has: {table.Names}.");
    }

    /// <summary>The values in SI of a column that must be there and have no empty cell.</summary>
    public double[] CompleteInSi(Table table)
    {
        var match = Require(table);
        double[] values = table.Complete(match.Column);
        return Array.ConvertAll(values, UnitOf(table, match).ToSi);
    }

    /// <summary>The unit that the column gives; if it gives none, the first of the dimension.</summary>
    public Unit UnitOf(Table table, Match match)
    {
        if (match.Unit is not null)
            return match.Unit;
        if (!match.Column.StatesUnit)
            return dimension.Units[0];
        throw new AvoException(
            $"{table.Source}: {Quoted(match.Column.Name)} has the unit {Quoted(match.Column.Unit)}, "
                + $"which is not one of {dimension.Symbols}."
        );
    }

    /// <summary>A column that is taken to hold the quantity whatever its name, as when the user chose it.</summary>
    public Match Of(Column column, string? alias = null) =>
        new(column, alias ?? Table.Key(column.Name), dimension.Find(column.Unit) ?? UnitInLastWords(column));

    /// <summary>The first word of a column's name, without the digits that end it: "dt" for "DT2_EDIT".</summary>
    private static string Stem(Column column)
    {
        string firstWord = column.Name.Split('_', ':', '[', '.', ' ', '-')[0];
        return Table.Key(firstWord).TrimEnd("0123456789".ToCharArray());
    }

    private static bool StartsWord(string text, int at)
    {
        char c = text[at];
        bool isCamelHump = char.IsUpper(c) && char.IsLower(text[at - 1]);
        return char.IsPunctuation(c) || char.IsWhiteSpace(c) || c == '°' || isCamelHump;
    }

    private IEnumerable<Match> ExactMatches(Table table)
    {
        string[] keys = [.. table.Columns.Select(column => Table.Key(column.Name))];
        foreach (string alias in _aliases)
        {
            foreach (var (column, key) in table.Columns.Zip(keys))
            {
                if (!key.StartsWith(alias, StringComparison.Ordinal))
                    continue;
                var unitInName = UnitAfterAlias(column, alias);
                if (key == alias || unitInName is not null)
                    yield return new(column, alias, dimension.Find(column.Unit) ?? unitInName);
            }
        }
    }

    private IEnumerable<Match> SuffixedMatches(Table table)
    {
        foreach (string alias in _aliases)
        {
            foreach (var column in table.Columns.Where(column => Stem(column) == alias))
                yield return Of(column, alias);
        }
    }

    // The unit must be set off from the name, or "DTSM" would be DT in s/m.
    private Unit? UnitAfterAlias(Column column, string alias)
    {
        string text = column.Name;
        for (int i = 1; i < Math.Min(text.Length, LongestNameBeforeUnit); i++)
        {
            if (StartsWord(text, i) && Table.Key(text[..i]) == alias && dimension.Find(text[i..]) is { } unit)
                return unit;
        }
        return null;
    }

    private Unit? UnitInLastWords(Column column)
    {
        string[] words = column.Name.Split('_', ' ');
        for (int first = 1; first < words.Length; first++)
        {
            if (dimension.Find(string.Concat(words[first..])) is { } unit)
                return unit;
        }
        return null;
    }
}
