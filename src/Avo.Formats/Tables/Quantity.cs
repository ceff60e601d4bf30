namespace Avo.Formats;

/// <summary>A column that holds a quantity, the name that it matched, and its unit if it gives one that we know.</summary>
internal sealed record Match(Column Column, string Alias, Unit? Unit);

/// <summary>Something to look for in a table, under the names that people give it, best first.</summary>
internal sealed class Quantity(string name, Dimension dimension, string aliases)
{
    private readonly string[] _aliases = aliases.Split(' ');

    public string Name => name;

    public Dimension Dimension => dimension;

    /// <summary>Columns named by an alias, alone or with a unit ("vp_m_s"); then, if allowed, with any suffix ("DT_EDIT", "DT:2").</summary>
    public IEnumerable<Match> Candidates(Table table, bool withSuffix = false)
    {
        var keyed = table.Columns.Select(column => (Column: column, Key: Table.Key(column.Name))).ToArray();
        var exact = _aliases.SelectMany(alias =>
            keyed
                .Where(c =>
                    c.Key == alias
                    || (c.Key.StartsWith(alias, StringComparison.Ordinal) && UnitInName(c.Column, alias) is not null)
                )
                .Select(c => new Match(c.Column, alias, dimension.Find(c.Column.Unit) ?? UnitInName(c.Column, alias)))
        );
        var suffixed = _aliases.SelectMany(alias =>
            table
                .Columns.Where(column =>
                    withSuffix
                    && Table.Key(column.Name.Split('_', ':', '[', '.', ' ', '-')[0]).TrimEnd("0123456789".ToCharArray())
                        == alias
                )
                .Select(column => Of(column, alias))
        );
        return exact.Concat(suffixed).DistinctBy(match => match.Column);
    }

    public Match? Find(Table table) => Candidates(table).FirstOrDefault();

    public Match Require(Table table) =>
        Find(table)
        ?? throw new AvoException(
            $"{table.Source} has no column for {name} (named {Listed(_aliases.Take(3))}). It has: {table.Names}."
        );

    /// <summary>The unit that the column gives; if it gives none, the first of the dimension.</summary>
    public Unit UnitOf(Table table, Match match) =>
        match.Unit
        ?? (
            match.Column.Unit.Any(char.IsLetter)
                ? throw new AvoException(
                    $"{table.Source}: {Quoted(match.Column.Name)} has the unit {Quoted(match.Column.Unit)}, which is not one of {Listed(dimension.Units.Select(unit => unit.Symbol))}."
                )
                : dimension.Units[0]
        );

    /// <summary>A column that the user chose.</summary>
    public Match Of(Column column, string? alias = null)
    {
        string[] words = column.Name.Split('_', ' ');
        var trailing = Enumerable
            .Range(1, words.Length - 1)
            .Select(skip => dimension.Find(string.Concat(words.Skip(skip))));
        return new(
            column,
            alias ?? Table.Key(column.Name),
            dimension.Find(column.Unit) ?? trailing.FirstOrDefault(unit => unit is not null)
        );
    }

    // The unit must be set off from the name, or "DTSM" would be DT in s/m.
    private Unit? UnitInName(Column column, string alias)
    {
        for (int i = 1; i < Math.Min(column.Name.Length, 60); i++)
        {
            bool boundary =
                char.IsPunctuation(column.Name[i])
                || char.IsWhiteSpace(column.Name[i])
                || column.Name[i] == '°'
                || (char.IsUpper(column.Name[i]) && char.IsLower(column.Name[i - 1]));
            if (boundary && Table.Key(column.Name[..i]) == alias && dimension.Find(column.Name[i..]) is { } unit)
                return unit;
        }
        return null;
    }
}
