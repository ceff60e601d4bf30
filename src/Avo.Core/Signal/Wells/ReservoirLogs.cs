using Avo.Core.Elasticity;
using Avo.Core.Numerics;

namespace Avo.Core.Signal;

/// <summary>A well's porosity, clay and saturation as a substitution takes them, and the substitution itself.</summary>
internal sealed class ReservoirLogs
{
    private const double Foot = 0.3048;

    // Rock with less water than this is pay; a zone holds some if this share of its reservoir is.
    private const double MostSaturationOfPay = 0.7;
    private const double LeastShareOfPay = 0.05;

    // Shares of the reservoir's samples that are worth a warning.
    private const double NotableShare = 0.1;

    // Gas takes about a third from the vp of the loosest sand. More than that is a fault of the inputs.
    private const double MostLikelyVpChange = 0.4;

    // In kg/m³: a mean grain density further than this from the mineral's suggests another rock or a wrong porosity.
    private const double GrainDensityTolerance = 120;

    private readonly LogSubstitution _plan;
    private readonly WellLog _log;
    private readonly DepthRange _zone;
    private readonly List<string> _notes = [];
    private readonly double[] _porosity;
    private readonly double[] _clay;
    private readonly double[] _saturation;
    private readonly SampleOutcome[] _screened;

    // The samples that pass every cut-off.
    private readonly int[] _reservoir;

    public ReservoirLogs(LogSubstitution plan, WellLog log)
    {
        Guard.Within(plan.LeastPorosity, 0, 1, "The cut-off of porosity, as a fraction,");
        Guard.Within(plan.MostClay, 0, 1, "The cut-off of clay, as a fraction,");
        Guard.Within(plan.AssumedSaturation, 0, 1, "The water saturation in situ, as a fraction,");
        _plan = plan;
        _log = log;
        _zone = CheckedZone();
        _porosity = log.Curve(plan.Porosity).AsFraction(_notes);
        _clay = ReadClay();
        _saturation = ReadSaturation();
        _screened = [.. Enumerable.Range(0, log.Count).Select(Screen)];
        _reservoir = [.. Enumerable.Range(0, log.Count).Where(i => _screened[i] == SampleOutcome.Substituted)];
    }

    /// <summary>Whether the zone holds oil or gas to speak of.</summary>
    public bool HoldsPay => IsPay(_saturation);

    /// <summary>The well with a hydrocarbon, at a water saturation that may depend on the one in situ.</summary>
    public SubstitutedLog Filled(PoreFluid hydrocarbon, Func<double, double> newSaturation, string fill)
    {
        IsotropicRock[] rocks = [.. Enumerable.Range(0, _log.Count).Select(i => _log[i])];
        SampleOutcome[] outcomes = [.. _screened];
        foreach (int i in _reservoir)
        {
            var after = WithBrine(hydrocarbon, newSaturation(_saturation[i]));
            var change = new FluidSubstitution(SolidAt(i), FluidAt(i), after);
            if (change.TryApply(rocks[i], _porosity[i]) is not { } substituted)
                outcomes[i] = SampleOutcome.NoDryFrame;
            else if (change.To != change.From)
                rocks[i] = substituted;
        }

        int changed = outcomes.Count(outcome => outcome == SampleOutcome.Substituted);
        if (changed == 0)
            throw new AvoException(
                $"No sample of {Printable(_log.Name)} over {_zone} can take a new fluid.{LeftAlone(outcomes)} "
                    + $"Check the depths, the curves and the cut-offs."
            );

        int inZone = outcomes.Count(outcome => outcome != SampleOutcome.OutsideZone);
        string account = Invariant($"Substituted {changed} of {Counted(inZone, "sample")} over {_zone}.");
        string[] notes = [.. _notes, account + LeftAlone(outcomes), $"The new fluid is {fill}."];
        var well = LogEditing.WithRocks(WithSaturation(outcomes, newSaturation), string.Join(' ', notes), rocks);
        return new(_log, well, outcomes) { Notes = notes, Doubts = [.. Doubts(outcomes, rocks)] };
    }

    private bool IsInZone(int i) =>
        _log.Depth[i] >= _zone.Top - WellLog.DepthRounding && _log.Depth[i] <= _zone.Bottom + WellLog.DepthRounding;

    private bool IsPay(double[] saturation) =>
        _reservoir.Count(i => saturation[i] < MostSaturationOfPay) > LeastShareOfPay * _reservoir.Length;

    private PoreFluid WithBrine(PoreFluid hydrocarbon, double saturation) =>
        PoreFluid.Wood([(saturation, _plan.Brine), (1 - saturation, hydrocarbon)]);

    private PoreFluid FluidAt(int i) => WithBrine(_plan.Hydrocarbon ?? _plan.Brine, _saturation[i]);

    private Mineral SolidAt(int i) => Mixing.Hill([(1 - _clay[i], _plan.Grain), (_clay[i], _plan.ClayMineral)]);

    private double[] Constant(double value) => [.. Enumerable.Repeat(value, _log.Count)];

    private DepthRange CheckedZone()
    {
        int[] usable = _log.Usable();
        DepthRange logged = new(_log.Depth[usable[0]], _log.Depth[usable[^1]]);
        var zone = _plan.Zone ?? logged;
        Guard.Positive(zone.Bottom - zone.Top, "The zone's bottom less its top", "m");

        bool Overlaps(DepthRange range) => range.Bottom >= logged.Top && range.Top <= logged.Bottom;
        if (!Overlaps(zone))
        {
            DepthRange ifFeet = new(zone.Top * Foot, zone.Bottom * Foot);
            string hint = Overlaps(ifFeet) ? $" A zone is in metres: if those are feet, give {ifFeet}." : "";
            throw new AvoException(
                $"The zone {zone} is outside the logs: the well {Quoted(_log.Name)} has vp, vs and density over "
                    + $"{logged} {_log.DepthKind.Label()}.{hint}"
            );
        }
        return zone;
    }

    private double[] ReadClay()
    {
        if (_plan.Clay is null)
        {
            _notes.Add("With no curve of clay, the rock was taken to be clean, and shale was not left out.");
            return Constant(0);
        }
        _notes.Add($"{_plan.Clay} was taken as clay's share of the solid.");
        return Limited(_plan.Clay);
    }

    private double[] ReadSaturation()
    {
        if (_plan.Hydrocarbon is null)
            return Constant(1);
        if (_plan.Saturation is not null)
            return Limited(_plan.Saturation);
        _notes.Add(Invariant($"With no curve of saturation, Sw in situ was taken to be {_plan.AssumedSaturation}."));
        return Constant(_plan.AssumedSaturation);
    }

    // Computed logs stray past their limits.
    private double[] Limited(string curve)
    {
        double[] values = _log.Curve(curve).AsFraction(_notes);
        int outside = values.Where((value, i) => IsInZone(i) && value is < 0 or > 1).Count();
        if (outside > 0)
            _notes.Add($"In the zone, {Counted(outside, "value")} of {curve} beyond 0 or 1 took that limit.");
        return [.. values.Select(value => Math.Clamp(value, 0, 1))];
    }

    private SampleOutcome Screen(int i)
    {
        if (!IsInZone(i))
            return SampleOutcome.OutsideZone;
        if (!_log.IsUsable(i))
            return SampleOutcome.NoElasticLogs;
        if (_porosity[i] < _plan.LeastPorosity)
            return SampleOutcome.Tight;
        if (_clay[i] > _plan.MostClay)
            return SampleOutcome.Shaly;
        bool hasNull = double.IsNaN(_porosity[i] + _clay[i] + _saturation[i]);
        return hasNull ? SampleOutcome.NoPetrophysics : SampleOutcome.Substituted;
    }

    private WellLog WithSaturation(SampleOutcome[] outcomes, Func<double, double> newSaturation)
    {
        if (_plan.Saturation is null)
            return _log;
        var curve = _log.Curve(_plan.Saturation);
        double[] values = curve.AsFraction(notes: []);
        foreach (int i in _reservoir.Where(i => outcomes[i] == SampleOutcome.Substituted))
            values[i] = newSaturation(_saturation[i]);
        return _log.WithCurve(curve with { Unit = "v/v", Values = values });
    }

    private string LeftAlone(SampleOutcome[] outcomes)
    {
        (SampleOutcome Outcome, string Why)[] reasons =
        [
            (SampleOutcome.NoElasticLogs, "without vp, vs or density"),
            (SampleOutcome.NoPetrophysics, "without porosity, clay or saturation"),
            (SampleOutcome.Tight, Invariant($"with porosity below {_plan.LeastPorosity}")),
            (SampleOutcome.Shaly, Invariant($"with clay above {_plan.MostClay}")),
            (SampleOutcome.NoDryFrame, "that no dry frame fits"),
        ];
        var counts = reasons
            .Where(reason => outcomes.Contains(reason.Outcome))
            .Select(reason => Invariant($"{outcomes.Count(each => each == reason.Outcome)} {reason.Why}"));
        return string.Join("; ", counts) is { Length: > 0 } text ? $" Left alone: {text}." : "";
    }

    private IEnumerable<string> Doubts(SampleOutcome[] outcomes, IsotropicRock[] rocks)
    {
        int Count(SampleOutcome outcome) => outcomes.Count(each => each == outcome);
        int inZone = outcomes.Length - Count(SampleOutcome.OutsideZone);
        if (2 * _reservoir.Length < inZone)
            yield return $"Under half of {_zone} is logged reservoir. Is the zone in the right place?";
        if (_zone.Top < _log.Depth[0] - _log.Step || _zone.Bottom > _log.Depth[^1] + _log.Step)
            yield return $"The zone reaches beyond the well's {new DepthRange(_log.Depth[0], _log.Depth[^1])}.";
        if (_log.DepthUnitOfFile is "ft" or "ftUS")
            yield return Invariant(
                $"The file is in feet, but zones and results are in metres: {_zone} is "
                    + $"{_zone.Top / Foot:0}–{_zone.Bottom / Foot:0} ft."
            );

        int unfit = Count(SampleOutcome.NoDryFrame);
        if (unfit > NotableShare * _reservoir.Length)
            yield return Invariant(
                $"No dry frame fits {unfit} of the reservoir's {_reservoir.Length} samples, which stay as logged. "
                    + $"Check the fluid in situ, the mineral and the porosity."
            );

        int[] wild = [.. _reservoir.Where(i => Math.Abs(rocks[i].Vp / _log.Vp[i] - 1) > MostLikelyVpChange)];
        if (wild.Length > 0)
            yield return Invariant(
                $"vp changes by over {100 * MostLikelyVpChange:0} % at {Counted(wild.Length, "sample")}, "
                    + $"the first at {_log.Depth[wild[0]]:0.##} m. Check the logs and the fluid in situ there."
            );

        foreach (string doubt in new[] { DoubtOfSaturation(), DoubtOfGrains() }.OfType<string>())
            yield return doubt;
    }

    private string? DoubtOfSaturation()
    {
        if (_plan.Saturation is null)
            return null;
        bool showsPay = IsPay(_log.Curve(_plan.Saturation).AsFraction(notes: []));
        if (_plan.Hydrocarbon is null && showsPay)
            return $"{_plan.Saturation} shows oil or gas in the zone, but the fluid in situ was given as brine.";
        if (_plan.Hydrocarbon is not null && !showsPay)
            return $"{_plan.Saturation} shows next to no oil or gas in the zone. Is the zone in the right place?";
        return null;
    }

    private string? DoubtOfGrains()
    {
        int[] samples = [.. _reservoir.Where(i => _porosity[i] < 1)];
        double implied = samples.Average(i => (_log.Rho[i] - _porosity[i] * FluidAt(i).Rho) / (1 - _porosity[i]));
        double given = samples.Average(i => SolidAt(i).Rho);
        if (Math.Abs(implied - given) <= GrainDensityTolerance)
            return null;
        return Invariant(
            $"Density, porosity and the fluid in situ imply grains of {implied:0} kg/m³, but the minerals have "
                + $"{given:0}. One of them may be wrong."
        );
    }
}
