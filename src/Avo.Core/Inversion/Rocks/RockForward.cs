using Avo.Core.Elasticity;
using Avo.Core.Signal;

namespace Avo.Core.Inversion;

/// <summary>The logarithms of a well's logs at some samples, from settings of a rock model.</summary>
internal sealed class RockForward : ForwardModel
{
    private readonly RockModel _start;
    private readonly IReadOnlyList<RockSetting> _unknowns;
    private readonly RockModel[] _models;

    public RockForward(ModelledLogs logs, IReadOnlyList<RockSetting> unknowns, int[] samples)
    {
        _start = logs.Model;
        _unknowns = unknowns;
        _models = [.. samples.Select(i => logs.At(i)!)];
        Parameters = [.. unknowns.Select(ParameterOf)];

        // Density says nothing of a frame, and its misfit would only be taken for noise.
        bool usesDensity = unknowns.Any(setting => _start.Frame.Settings.All(own => own.Setting != setting));
        Parameter[] logged = usesDensity ? [Parameter.Vp, Parameter.Vs, Parameter.Rho] : [Parameter.Vp, Parameter.Vs];
        Datum[] DataAt(int sample, int place) =>
            [.. logged.Select(log => new Datum(place, log, LogOf(log, logs.Well[sample])))];
        Data = [.. samples.SelectMany(DataAt).Where(datum => double.IsFinite(datum.Value))];
    }

    public override IReadOnlyList<Parameter> Parameters { get; }

    public override int Count => Data.Length;

    /// <summary>What was logged, in order of depth.</summary>
    public Datum[] Data { get; }

    public override double[] Start() => [.. _unknowns.Select(setting => _start.ValueOf(setting) / setting.SiPerUnit)];

    public override void Predict(ReadOnlySpan<double> parameters, Span<double> data)
    {
        double[] values = parameters.ToArray();
        IsotropicRock?[] rocks = [.. _models.Select(model => WithinRange(Apply(model, values)).TryRock())];
        for (int i = 0; i < data.Length; i++)
            data[i] = rocks[Data[i].Place] is { } rock ? LogOf(Data[i].Log, rock) : double.NaN;
    }

    /// <summary>A model with values of the unknowns, which a difference may have taken past their bounds.</summary>
    public RockModel Apply(RockModel model, IReadOnlyList<double> values)
    {
        for (int j = 0; j < values.Count; j++)
        {
            double value = Math.Clamp(values[j], Parameters[j].Lowest, Parameters[j].Highest);
            model = model.With(_unknowns[j], value * _unknowns[j].SiPerUnit);
        }
        return model;
    }

    /// <summary>The model at each of the samples, with values of the unknowns.</summary>
    public IEnumerable<RockModel> Models(IReadOnlyList<double> values) => _models.Select(model => Apply(model, values));

    /// <summary>The data must stay the same as a frame's range moves, so a sample beyond it takes its end.</summary>
    private static RockModel WithinRange(RockModel model)
    {
        var (least, most) = model.Frame.PorosityRange;
        return model with { Porosity = Math.Max(least, Math.Min(model.Porosity, most)) };
    }

    private static double LogOf(Parameter log, IsotropicRock rock)
    {
        if (log == Parameter.Rho)
            return Math.Log(rock.Rho);
        return Math.Log(log == Parameter.Vp ? rock.Vp : rock.Vs);
    }

    private Parameter ParameterOf(RockSetting setting)
    {
        // A pore is stiffest as a sphere, so a flat one and a needle can fit alike: keep to the side of the start.
        bool isFlat = setting == RockSetting.Aspect && _start.ValueOf(setting) <= 1;
        string symbol = setting.Unit.Length > 0 ? $"{setting.Name} ({setting.Unit})" : setting.Name;
        return new(setting.Name, symbol, setting.Lowest, isFlat ? 1 : setting.Highest);
    }

    /// <summary>The logarithm of one log's value, at a place among the samples.</summary>
    internal readonly record struct Datum(int Place, Parameter Log, double Value);
}
