using Avo.Core.Elasticity;
using Avo.Core.Numerics;

namespace Avo.Core.Signal;

/// <summary>A rock model along a well, with some of its settings read from logs.</summary>
public sealed class ModelledLogs
{
    /// <summary>Why a sample has no model.</summary>
    internal const string NoInput = "a log is null or out of range";

    /// <summary>Why a sample's model has no rock.</summary>
    internal const string OutOfRange = "the model is outside its range";

    /// <summary>A model, and logs of its settings with a value for each sample of the well.</summary>
    public ModelledLogs(WellLog well, RockModel model, IReadOnlyList<Varying> logs)
    {
        Well = well;
        Model = model;
        Logs = logs;
        model.CheckParts();
        foreach (var log in logs)
        {
            CheckLog(log, well);
            model.ValueOf(log.Setting);
            if (logs.Count(other => other.Setting == log.Setting) > 1)
                throw new AvoException($"There are two logs of {log.Setting}; give one.");
        }
    }

    internal WellLog Well { get; }

    internal RockModel Model { get; }

    internal IReadOnlyList<Varying> Logs { get; }

    /// <summary>The model's name and what it reads, for a note.</summary>
    internal string Description =>
        $"a {Model.Frame.Name} model"
        + (Logs.Count > 0 ? $" with logs of {Listed(Logs.Select(log => log.Setting.Name))}" : "");

    /// <summary>The well with the model's vp, vs and density in place of its own; null where it gives none.</summary>
    public WellLog ToWell()
    {
        var tally = new SampleTally();
        var rocks = new IsotropicRock[Well.Count];
        for (int i = 0; i < rocks.Length; i++)
        {
            var model = At(i);
            var rock = model?.TryRock();
            rocks[i] = rock ?? new(double.NaN, double.NaN, double.NaN);
            if (model is null || rock is null)
                tally.LeftNull(model is null ? NoInput : OutOfRange);
            else
                tally.Doubts(model);
        }
        return Well.With(
            $"vp, vs and density are those of {Description}.{tally}",
            vp: [.. rocks.Select(rock => rock.Vp)],
            vs: [.. rocks.Select(rock => rock.Vs)],
            rho: [.. rocks.Select(rock => rock.Rho)]
        );
    }

    /// <summary>Refuses a log of another length than the well's, or one that is mostly out of range.</summary>
    internal static void CheckLog(Varying log, WellLog well)
    {
        var setting = log.Setting;
        Guard.Length(log.Values.Count, well.Count, $"The log of {setting}");
        int present = log.Values.Count(value => !double.IsNaN(value));
        if (present == 0)
            throw new AvoException($"The log of {setting} is null at every sample.");
        if (2 * log.Values.Count(setting.Allows) < present)
            throw new AvoException(
                $"Most of the log of {setting} is outside {setting.Lowest} to {setting.Highest}. "
                    + $"{(setting.Unit.Length > 0 ? "Check its unit." : "If it is in per cent, divide it by 100.")}"
            );
    }

    internal bool Reads(RockSetting setting) => Logs.Any(log => log.Setting == setting);

    /// <summary>The model at a sample; null if a log has no value there that its setting can take.</summary>
    internal RockModel? At(int sample)
    {
        var model = Model;
        foreach (var (setting, values) in Logs)
        {
            if (!setting.Allows(values[sample]))
                return null;
            model = model.With(setting, values[sample]);
        }
        return model;
    }
}

/// <summary>Counts the samples of which something must be said, and prints as sentences to follow a note.</summary>
internal sealed class SampleTally
{
    private readonly OrderedDictionary<string, int> _counts = new(StringComparer.Ordinal);

    public void Add(string sentence) => _counts[sentence] = _counts.GetValueOrDefault(sentence) + 1;

    public void LeftNull(string reason) => Add($"Left null, as {reason}.");

    public void Doubts(RockModel model)
    {
        foreach (string note in model.Notes)
            Add(note);
        if (model.Cracks is not null)
            Add(RockModel.VerticalNote);
    }

    public override string ToString() =>
        string.Concat(_counts.Select(pair => $" {pair.Key.TrimEnd('.')} ({Counted(pair.Value, "sample")})."));
}
