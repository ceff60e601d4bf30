using Avo.Core.Numerics;
using Avo.Core.Reflectivity;

namespace Avo.Core.Inversion;

/// <summary>An inversion of picked amplitudes, described once and run on any picks. By default: exact, for (δZ, δα, δμ).</summary>
public sealed record AmplitudeInversion : IPrintable
{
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
        foreach (var wave in (Waves ?? []).Except(data.Waves))
            throw new AvoException($"The inversion asks for {wave} picks, but the data have {data}.");
        return Waves is null && Weight is null && PsWeight is null
            ? data
            : data.With(data.Picks.Where(pick => Waves?.Contains(pick.Wave) != false && WeightOf(pick) > 0));
    }

    /// <summary>The forward model and the weighted data that it would fit.</summary>
    public (ForwardModel Forward, Observations Data) Problem(Amplitudes data)
    {
        data = K is null || K == data.K ? Select(data) : new(Select(data).Picks, K);
        var picks = data.Picks;
        CheckAngles(picks);
        bool known = picks.Count > 0 && picks.All(pick => pick.Sd is not null);
        var observations = new Observations(
            [.. picks.Select(pick => pick.Value)],
            [.. picks.Select(pick => WeightOf(pick) / (known ? pick.Sd ?? 1 : 1))],
            known
        )
        {
            Kinds = PsWeight is null ? [.. picks.Select(pick => pick.Wave.Symbol())] : null,
        };
        return (Forward?.Invoke(data) ?? new ContrastForward(Method, data, KFor(data), UnknownK), observations);
    }

    /// <summary>The k that it would use, or start from.</summary>
    public double KFor(Amplitudes data) =>
        K
        ?? data.K
        ?? (
            UnknownK
                ? 0.5
                : throw new AvoException(
                    "The inversion needs k, the mean vs over the mean vp of the two rocks (often near 0.5), and the picks do not carry it. Give it, or make it an unknown."
                )
        );

    /// <inheritdoc/>
    public override string ToString() =>
        $"inversion of {(Waves is null ? "all waves" : string.Join(" + ", Waves))}: {(Forward is null ? Method.ToString() : "own")} forward model, {Options.Solver}";

    private double WeightOf(Pick pick) =>
        Guard.NotNegative(
            (Weight?.Invoke(pick) ?? 1) * (pick.Wave is Wave.PS or Wave.TransmittedPS or Wave.PSH ? PsWeight ?? 1 : 1),
            "A pick's weight"
        );

    private static void CheckAngles(IReadOnlyList<Pick> picks)
    {
        if (picks.Count < 3)
            return;
        double least = double.RadiansToDegrees(picks.Min(pick => pick.Angle)),
            most = double.RadiansToDegrees(picks.Max(pick => pick.Angle));
        if (least == most && picks.All(pick => pick.Azimuth == picks[0].Azimuth))
            throw new AvoException(
                $"All {picks.Count} picks are at the one angle {most:G4}°, which shows no change of amplitude with angle. Picks at three or more different angles are needed."
            );
        if (most <= Math.PI / 2)
            throw new AvoException(
                $"The largest angle is {most:G4}°, so the angles look like radians. Give them in degrees ({most:G4} rad is {double.RadiansToDegrees(most):G3}°)."
            );
    }
}
