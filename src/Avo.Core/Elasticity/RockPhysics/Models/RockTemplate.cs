namespace Avo.Core.Elasticity;

/// <summary>A rock model swept over two of its settings, to be drawn over a crossplot.</summary>
public sealed class RockTemplate : IPrintable
{
    private readonly IsotropicRock?[][] _lines;

    /// <summary>Sweeps one setting along each line, with a line for each value of another.</summary>
    public RockTemplate(RockModel model, Varying along, Varying across)
    {
        if (along.Setting == across.Setting)
            throw new AvoException($"A template sweeps two different settings, but both are the {along.Setting}.");
        if (along.Values.Count == 0 || across.Values.Count == 0)
            throw new AvoException("A template needs at least one value of each setting.");

        Along = along;
        Across = across;
        RockModel[] LineAt(double value) =>
            [.. along.Values.Select(step => model.With(across.Setting, value).With(along.Setting, step))];
        RockModel[][] models = [.. across.Values.Select(LineAt)];
        _lines = [.. models.Select(line => line.Select(node => node.TryRock()).ToArray())];
        Notes = NotesOn([.. models.SelectMany(line => line)]);
    }

    /// <summary>The setting that changes along each line.</summary>
    public Varying Along { get; }

    /// <summary>The setting that changes from line to line.</summary>
    public Varying Across { get; }

    /// <summary>Where the model is outside its range, or doubtful.</summary>
    public IReadOnlyList<string> Notes { get; }

    /// <summary>The rock at a step of a line, both from 0; null where the model is outside its range.</summary>
    public IsotropicRock? At(int line, int step) => _lines[line][step];

    /// <summary>P impedance and vp/vs at each node, with the notes.</summary>
    public override string ToString()
    {
        static string Cell(IsotropicRock? node) =>
            node is { } rock ? Invariant($"{rock.Impedance / 1e6:F2}, {rock.Vp / rock.Vs:F2}") : "outside";
        string[] Row(double value, int step) => [Along.Setting.Describe(value), .. _lines.Select(l => Cell(l[step]))];

        string[] heads = ["", .. Across.Values.Select(Across.Setting.Describe)];
        string table = Columns([heads, .. Along.Values.Select(Row)]);
        return WithNotes($"Template of P impedance in 10^6 kg/(m^2 s), and vp/vs\n{table}", Notes);
    }

    private List<string> NotesOn(RockModel[] models)
    {
        var byRange = models.Zip(_lines.SelectMany(line => line)).ToLookup(node => node.Second is null, n => n.First);
        List<string> notes = [.. byRange[false].SelectMany(model => model.Notes).Distinct(StringComparer.Ordinal)];
        if (models.Any(model => model.Cracks is not null))
            notes.Add(RockModel.VerticalNote);

        int outside = byRange[true].Count();
        if (outside == 0)
            return notes;

        string reason = byRange[true].First().Faults()[0];
        if (outside == models.Length)
            throw new AvoException($"The model gives no rock anywhere on the template. {reason}");
        return [$"Left out as beyond the model's range: {Counted(outside, "node")}. The first: {reason}", .. notes];
    }
}
