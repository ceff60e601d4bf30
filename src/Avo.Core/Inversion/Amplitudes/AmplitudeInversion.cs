using Avo.Core.Numerics;
using Avo.Core.Reflectivity;

namespace Avo.Core.Inversion;

/// <summary>
/// An inversion of picked amplitudes, described once and run on any picks. By default it fits the exact coefficients,
/// for (δZ, δα, δμ).
/// </summary>
public sealed record AmplitudeInversion : IPrintable
{
    // Where an unknown k starts if nothing gives it: many rocks are near this.
    private const double UsualK = 0.5;

    // Fewer picks than this say too little for their angles to be judged.
    private const int FewestPicksToCheck = 3;

    /// <summary>The waves to use; by default, all that the picks have.</summary>
    public IReadOnlyList<Wave>? Waves { get; init; }

    /// <summary>The coefficients that predict the picks.</summary>
    public Method Method { get; init; } = Method.Exact;

    /// <summary>Makes a forward model for the picks, in place of <see cref="Method"/>.</summary>
    public Func<Amplitudes, ForwardModel>? Forward { get; init; }

    /// <summary>k = (vs1 + vs2)/(vp1 + vp2); by default, that of the picks.</summary>
    public double? K { get; init; }

    /// <summary>Whether k is a fourth unknown.</summary>
    public bool UnknownK { get; init; }

    /// <summary>A factor on the residuals of PS picks. By default their noise decides.</summary>
    public double? PsWeight { get; init; }

    /// <summary>A factor on each pick's residual. A pick with weight 0 is left out.</summary>
    public Func<Pick, double>? Weight { get; init; }

    /// <summary>The solver and its constraints.</summary>
    public FitOptions Options { get; init; } = new();

    /// <summary>Inverts the picks.</summary>
    public Estimate Run(Amplitudes data)
    {
        var (forward, observations) = Problem(data);
        return Fit.Run(forward, observations, Options);
    }

    /// <summary>Samples the posterior of the picks, for when a covariance would mislead.</summary>
    public Posterior Sample(Amplitudes data, RandomSource random, SamplingOptions? sampling = null, Work? work = null)
    {
        var (forward, observations) = Problem(data);
        return Sampler.Run(forward, observations, Options, sampling ?? new(), random, work);
    }

    /// <summary>The picks that it would use.</summary>
    public Amplitudes Select(Amplitudes data)
    {
        Wave[] missing = [.. (Waves ?? []).Except(data.Waves)];
        if (missing.Length > 0)
            throw new AvoException($"The inversion asks for {missing[0]} picks, but the data have {data}.");
        if (Waves is null && Weight is null && PsWeight is null)
            return data;

        bool IsWanted(Pick pick) => Waves is null || Waves.Contains(pick.Wave);
        return data.With(data.Picks.Where(pick => IsWanted(pick) && WeightOf(pick) > 0));
    }

    /// <summary>The forward model and the weighted data that it would fit.</summary>
    public (ForwardModel Forward, Observations Data) Problem(Amplitudes data)
    {
        var selected = Select(data);
        if (K is not null && K != selected.K)
            selected = new(selected.Picks, K);
        CheckAngles(selected.Picks);

        var observations = ObservationsOf(selected.Picks);
        var forward = Forward?.Invoke(selected) ?? new ContrastForward(Method, selected, KFor(selected), UnknownK);
        return (forward, observations);
    }

    /// <summary>The k = vs/vp that it would use, or start from.</summary>
    public double KFor(Amplitudes data)
    {
        if ((K ?? data.K) is { } k)
            return k;
        if (UnknownK)
            return UsualK;
        throw new AvoException(
            "The inversion needs k, the mean vs over the mean vp of the two rocks (often near 0.5), "
                + "and the picks do not carry it. Give it, or make it an unknown."
        );
    }

    /// <inheritdoc/>
    public override string ToString()
    {
        string waves = Waves is null ? "all waves" : string.Join(" + ", Waves);
        string forward = Forward is null ? Method.ToString() : "own";
        return $"inversion of {waves}: {forward} forward model, {Options.Solver}";
    }

    private static void CheckAngles(IReadOnlyList<Pick> picks)
    {
        if (picks.Count < FewestPicksToCheck)
            return;

        double leastDegrees = double.RadiansToDegrees(picks.Min(pick => pick.Angle));
        double mostDegrees = double.RadiansToDegrees(picks.Max(pick => pick.Angle));
        if (leastDegrees == mostDegrees && picks.All(pick => pick.Azimuth == picks[0].Azimuth))
            throw new AvoException(
                $"All {picks.Count} picks are at the one angle {mostDegrees:G4}°, "
                    + $"which shows no change of amplitude with angle. "
                    + $"Picks at three or more different angles are needed."
            );

        // Radians that were read as degrees never exceed π/2.
        if (mostDegrees <= Math.PI / 2)
            throw new AvoException(
                $"The largest angle is {mostDegrees:G4}°, so the angles look like radians. "
                    + $"Give them in degrees ({mostDegrees:G4} rad is {double.RadiansToDegrees(mostDegrees):G3}°)."
            );
    }

    /// <summary>The picks' own sds count only if every pick has one.</summary>
    private Observations ObservationsOf(IReadOnlyList<Pick> picks)
    {
        bool noiseIsKnown = picks.Count > 0 && picks.All(pick => pick.Sd is not null);
        double SdOf(Pick pick) => noiseIsKnown ? pick.Sd.GetValueOrDefault() : 1;

        double[] values = [.. picks.Select(pick => pick.Value)];
        double[] weights = [.. picks.Select(pick => WeightOf(pick) / SdOf(pick))];
        string[]? kinds = PsWeight is null ? [.. picks.Select(pick => pick.Wave.Symbol())] : null;
        return new(values, weights, noiseIsKnown) { Kinds = kinds };
    }

    private double WeightOf(Pick pick)
    {
        double weight = Weight?.Invoke(pick) ?? 1;
        if (pick.Wave is Wave.PS or Wave.TransmittedPS or Wave.PSH)
            weight *= PsWeight ?? 1;
        return Guard.NotNegative(weight, "A pick's weight");
    }
}
