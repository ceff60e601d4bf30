using Avo.Core.Signal;

namespace Avo.Formats;

/// <summary>
/// All that can be said of a log or a table. What cannot be understood is reported, and does not stop the rest.
/// </summary>
/// <param name="Curves">Every curve in the file's own units and order of rows, with the index first.</param>
/// <param name="Well">Its elastic logs; null if it has no usable depth.</param>
/// <param name="Notes">What was assumed, and what looks wrong.</param>
public sealed record LogSurvey(Table Curves, WellLog? Well, IReadOnlyList<string> Notes)
{
    /// <summary>Depth, vp, vs and density in SI, by increasing depth. A log that is missing is empty.</summary>
    public Table Elastic =>
        new(
            Curves.Source,
            [
                new("depth_m", [.. Well?.Depth ?? []]),
                new("vp_m_s", [.. Well?.Vp ?? []]),
                new("vs_m_s", [.. Well?.Vs ?? []]),
                new("rho_kg_m3", [.. Well?.Rho ?? []]),
            ]
        );

    /// <summary>Surveys a table. A curve that the options name and the table lacks is still an error.</summary>
    public static LogSurvey Of(Table table, WellOptions options)
    {
        table = WellReader.WithUsualNulls(table);
        RequireNamedCurves(table, options);
        var curves = WithIndexFirst(table, options);

        // Text among numbers is a fault; a column of text alone is not.
        var faults = table.Columns.Where(column => column.HasNumbers).Select(column => column.Fault).OfType<string>();
        try
        {
            var well = WellReader.From(table, options, lenient: true);
            return new(curves, well, EachOnce([.. well.Remarks(), .. faults]));
        }
        catch (AvoException error)
        {
            return new(curves, Well: null, EachOnce([.. table.Notes, .. faults, error.Message]));
        }
    }

    private static void RequireNamedCurves(Table table, WellOptions options)
    {
        // The indexer raises the error that lists the table's curves.
        string?[] names = [options.Depth, options.Vp, options.Vs, options.Rho];
        foreach (string name in names.OfType<string>())
            _ = table[name];
    }

    private static Table WithIndexFirst(Table table, WellOptions options)
    {
        // A LAS file has its own index first already.
        Column? index = null;
        if (options.Depth is not null)
            index = table[options.Depth];
        else if (!table.IsLas)
            index = WellReader.DepthColumn(table)?.Column;

        var columns = table.Columns.OrderBy(column => column == index ? 0 : 1);
        return new(table.Source, columns)
        {
            Header = table.Header,
            IsLas = table.IsLas,
            Comments = table.Comments,
        };
    }

    private static IReadOnlyList<string> EachOnce(string[] notes) => [.. notes.Distinct(StringComparer.Ordinal)];
}
