namespace Avo.Core.Signal;

/// <summary>What a change of fluid did at a sample, or the first reason why it did nothing.</summary>
public enum SampleOutcome
{
    /// <summary>It took the new fluid.</summary>
    Substituted,

    /// <summary>It lies outside the zone.</summary>
    OutsideZone,

    /// <summary>Its vp, vs or density is null or impossible.</summary>
    NoElasticLogs,

    /// <summary>Its porosity, clay or saturation is null.</summary>
    NoPetrophysics,

    /// <summary>Its porosity is below the cut-off.</summary>
    Tight,

    /// <summary>Its clay is above the cut-off.</summary>
    Shaly,

    /// <summary>No dry frame between zero and the mineral's stiffness fits its logs.</summary>
    NoDryFrame,
}

/// <summary>A well with another pore fluid, and an account of each sample.</summary>
public sealed class SubstitutedLog : IPrintable
{
    internal SubstitutedLog(WellLog before, WellLog after, SampleOutcome[] outcomes)
    {
        Well = after;
        Outcomes = outcomes;
        double Change(int i) => after.Vp[i] / before.Vp[i] - 1;
        int[] changed = [.. Enumerable.Range(0, after.Count).Where(i => outcomes[i] == SampleOutcome.Substituted)];
        int most = changed.MaxBy(i => Math.Abs(Change(i)));
        LargestVpChange = Change(most);
        DepthOfLargestChange = after.Depth[most];
        MeanRock = new(
            changed.Average(i => after.Vp[i]),
            changed.Average(i => after.Vs[i]),
            changed.Average(i => after.Rho[i])
        );
    }

    /// <summary>The well. Its curve of saturation, if one was used, has the new values.</summary>
    public WellLog Well { get; }

    /// <summary>What became of each sample.</summary>
    public IReadOnlyList<SampleOutcome> Outcomes { get; }

    /// <summary>The arithmetic means of the samples that took the new fluid.</summary>
    public Elasticity.IsotropicRock MeanRock { get; }

    /// <summary>The largest change of vp, with its sign, as a fraction of vp as logged.</summary>
    public double LargestVpChange { get; }

    /// <summary>Where that is, in m.</summary>
    public double DepthOfLargestChange { get; }

    /// <summary>What was assumed.</summary>
    public IReadOnlyList<string> Notes { get; internal init; } = [];

    /// <summary>What looks wrong in the inputs or the result, for the user to judge.</summary>
    public IReadOnlyList<string> Doubts { get; internal init; } = [];

    /// <summary>The number of samples with an outcome.</summary>
    public int CountOf(SampleOutcome outcome) => Outcomes.Count(each => each == outcome);

    /// <inheritdoc/>
    public override string ToString() =>
        WithNotes(
            Invariant(
                $"{Well.Name}: vp changed by at most {100 * LargestVpChange:+0.0;-0.0} %, "
                    + $"at {DepthOfLargestChange:0.##} m"
            ),
            [.. Notes, .. Doubts]
        );
}
