using Avo.Core.Numerics;
using Avo.Core.Reflectivity;
using Avo.Core.Signal;
using MathNet.Numerics.Statistics;

namespace Avo.Core.Inversion;

/// <summary>What example gathers settle for a whole job.</summary>
/// <param name="Noise">The sd of the noise for each wave, in the data's unit.</param>
/// <param name="Prior">The prior to use.</param>
/// <param name="Scale">The factor on the wavelet.</param>
internal sealed record GatherCalibration(Dictionary<Wave, double> Noise, ElasticPrior Prior, double Scale);

/// <summary>
/// Estimates the noise of example gathers, and compares their signal with what the prior and the wavelet would make.
/// The ratio of those two rms amplitudes is the data's strength. What is assumed goes into the notes.
/// </summary>
internal sealed class GatherCalibrator(GatherInversion settings, GatherSetup setup, bool isExact, List<string> notes)
{
    // The least noise ever assumed, as a fraction of the rms amplitude, so that clean data have finite weight.
    private const double LeastNoise = 0.02;

    // The noise if it cannot be estimated, as a fraction of the rms amplitude.
    private const double GuessedNoise = 0.3;

    // What one linear step gets wrong, as a fraction of the rms amplitude. It counts as further noise.
    private const double LinearizationError = 0.3;

    // So much of the data's power is taken as signal however large the noise seems, which keeps the strength real.
    private const double LeastSignalPower = 0.1;

    // Ordinary rocks give strengths between these empirical limits. Beyond them, data and wavelet differ in scale.
    private const double LeastStrength = 0.05;
    private const double MostStrength = 6;

    private readonly ElasticPrior _prior = settings.Prior ?? ElasticPrior.Generic;

    /// <summary>Each wave gets its own noise. The first wave with live data gives the strength.</summary>
    public GatherCalibration Calibrate(IEnumerable<AngleGather> examples)
    {
        // A prior that is not valid is refused before anything is computed from it.
        _ = _prior.PrecisionOn(setup.ModelTime);

        var time = setup.DataTime;
        var liveGathers = examples
            .Select(gather => GatherWindow.Cut(gather, time))
            .Where(gather => LiveRms(gather) > 0);
        Dictionary<Wave, double> noise = [];
        List<double> strengths = [];
        foreach (var gathers in liveGathers.GroupBy(gather => gather.Wave))
        {
            var levels = MeasureLevels([.. gathers]);
            double sd = levels.WhiteNoise;
            noise[gathers.Key] = isExact ? sd : double.Hypot(sd, LinearizationError * levels.Rms);
            strengths.Add(Math.Sqrt(SignalPower(levels) / ExpectedPower(gathers.First())));
        }
        if (strengths.Count == 0)
            throw new AvoException($"The gathers have no live sample from {time.Start:G5} s to {time.End:G5} s.");

        if (settings.MatchScale)
            return new(noise, _prior, ScaleWavelet(strengths[0]));
        return new(noise, ScalePrior(strengths[0]), Scale: 1);
    }

    private static double LiveRms(AngleGather gather)
    {
        double sumOfSquares = 0;
        long count = 0;
        foreach (double[] trace in gather.Traces)
        {
            bool[] live = AngleProcessing.Live(trace);
            for (int i = 0; i < trace.Length; i++)
            {
                if (!live[i])
                    continue;
                sumOfSquares += trace[i] * trace[i];
                count++;
            }
        }
        return count > 0 ? Math.Sqrt(sumOfSquares / count) : 0;
    }

    private static double SignalPower(Levels levels)
    {
        double powerLessNoise = levels.Rms * levels.Rms - levels.Noise * levels.Noise;
        return Math.Max(powerLessNoise, LeastSignalPower * levels.Rms * levels.Rms);
    }

    /// <summary>The levels of one wave: medians over its gathers, unless the settings give the noise.</summary>
    private Levels MeasureLevels(AngleGather[] gathers)
    {
        var first = gathers[0];
        var wavelet = setup.WaveletOf(first.Wave, first.Angles[first.Angles.Count / 2]);
        double rms = gathers.Select(LiveRms).Median();
        if (settings.Noise is { } fraction)
        {
            double given = SettleNoise(first.Wave, rms * Guard.NotNegative(fraction, "The noise fraction"), rms);
            return new(rms, given, given);
        }

        var estimates = gathers
            .Select(gather => GatherNoise.Of(gather, wavelet))
            .Where(estimate => double.IsFinite(estimate.AsWhite))
            .ToArray();
        double white = SettleNoise(first.Wave, estimates.Select(estimate => estimate.AsWhite).Median(), rms);
        double sd = estimates.Length > 0 ? estimates.Select(estimate => estimate.Sd).Median() : white;
        return new(rms, sd, white);
    }

    /// <summary>The sd to assume, from one that may be too small, or NaN if there was no estimate.</summary>
    private double SettleNoise(Wave wave, double sd, double rms)
    {
        if (double.IsNaN(sd))
        {
            notes.Add(
                Invariant(
                    $"The noise of {wave} cannot be estimated from fewer than three angles, "
                        + $"and was taken as {100 * GuessedNoise} % of the rms amplitude. Give it with --noise."
                )
            );
            sd = GuessedNoise * rms;
        }
        sd = Math.Max(sd, LeastNoise * rms);

        string origin = settings.Noise is null ? ", from the data, as white noise of equal harm" : "";
        notes.Add(Invariant($"{wave} noise: {100 * sd / rms:G3} % of the rms amplitude{origin}."));
        return sd;
    }

    /// <summary>
    /// The mean square amplitude that the prior predicts at a gather's angles. A draw of the prior is three series of
    /// white noise, each times a column of the covariance's Cholesky factor and filtered by √(1 − r²) rⁿ, where r is
    /// the correlation of neighbours. So its power is the sum of the energies of the three responses to an impulse.
    /// </summary>
    private double ExpectedPower(AngleGather gather)
    {
        TraceModel TraceAt(double angle) => new(gather.Wave, angle, setup.WaveletOf(gather.Wave, angle), Weights: []);
        int samples = setup.ModelTime.Count;
        var forward = new GatherOperator([.. gather.Angles.Select(TraceAt)], samples);
        forward.Linearize(setup.Background);

        double r = _prior.CorrelationAt(setup.ModelTime.Dt);
        int impulseAt = samples / 2;
        double power = 0;
        foreach (var column in _prior.Covariance.Cholesky().Factor.EnumerateColumns())
        {
            double[] response = new double[3 * samples];
            for (int i = impulseAt; i < samples; i++)
            {
                for (int p = 0; p < 3; p++)
                    response[3 * i + p] = column[p] * Math.Sqrt(1 - r * r) * Math.Pow(r, i - impulseAt);
            }
            power += forward.Apply(response).Average(trace => Filtering.Dot(trace, trace));
        }
        return power;
    }

    /// <summary>The factor on the wavelet for data with no calibration, which is their whole strength.</summary>
    private double ScaleWavelet(double strength)
    {
        notes.Add(
            Invariant(
                $"The wavelet was multiplied by {strength:G3}, so that the data are as strong as the prior expects. "
                    + $"The size of the contrasts rests on that."
            )
        );
        return strength;
    }

    /// <summary>The prior for data on the wavelet's scale: the given one, or else the generic one, scaled.</summary>
    private ElasticPrior ScalePrior(double strength)
    {
        if (strength is > MostStrength or < LeastStrength)
            throw new AvoException(
                $"The data are {strength:G3} times as strong as this wavelet would make them from ordinary rocks, "
                    + $"so they are on another scale. Use the wavelet that `tie` writes, or give --match-scale."
            );
        if (settings.Prior is { } given)
        {
            notes.Add($"Used {given}.");
            return given;
        }

        // The data see only one band of the velocities' spread and next to nothing of density's, so the generic prior
        // keeps half its say: the sds of vp and vs grow by the root of the strength, and that of density stays.
        double[] sdFactors = [Math.Sqrt(strength), Math.Sqrt(strength), 1];
        var covariance = _prior.Covariance.MapIndexed((i, j, value) => value * (sdFactors[i] * sdFactors[j]));
        var scaled = _prior with { Covariance = covariance };
        notes.Add($"Used {scaled}: the generic prior, scaled to the data.");
        return scaled;
    }

    /// <summary>The amplitudes of one wave, in the data's unit.</summary>
    /// <param name="Rms">The rms of the live samples.</param>
    /// <param name="Noise">The sd of their noise.</param>
    /// <param name="WhiteNoise">The sd of the white noise that would do as much harm.</param>
    private readonly record struct Levels(double Rms, double Noise, double WhiteNoise);
}
