using Avo.Core.Signal;

namespace Avo.Formats;

/// <summary>All that can be said of a log or a table. What cannot be understood is reported, and does not stop the rest.</summary>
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

    /// <summary>Surveys a table.</summary>
    public static LogSurvey Of(Table table, WellOptions options)
    {
        table = WellReader.WithUsualNulls(table);
        foreach (string name in new[] { options.Depth, options.Vp, options.Vs, options.Rho }.OfType<string>())
            _ = table[name];
        var index =
            options.Depth is { } chosen ? table[chosen]
            : table.IsLas ? null
            : WellReader.DepthColumn(table)?.Column;
        var curves = new Table(table.Source, table.Columns.OrderBy(column => column != index))
        {
            Header = table.Header,
            IsLas = table.IsLas,
        };
        string[] faults =
        [
            .. table.Columns.Where(column => column.HasNumbers).Select(column => column.Fault).OfType<string>(),
        ];
        try
        {
            var well = WellReader.From(table, options, lenient: true);
            return new(curves, well, [.. well.Remarks().Concat(faults).Distinct(StringComparer.Ordinal)]);
        }
        catch (AvoException error)
        {
            return new(
                curves,
                null,
                [.. table.Notes.Concat(faults).Append(error.Message).Distinct(StringComparer.Ordinal)]
            );
        }
    }
}
