using System.Collections.Concurrent;
using System.Numerics.Tensors;
using System.Runtime.InteropServices;
using Avo.Core.Numerics;
using Avo.Core.Reflectivity;
using Avo.Core.Signal;
using MathNet.Numerics.Statistics;

namespace Avo.Core.Inversion;

/// <summary>An inversion whose noise, prior and scale have been settled on some gathers, ready for any number of others, on any thread.</summary>
public sealed class GatherInverter
{
    // As fractions of the rms amplitude: the least noise ever assumed; what a linear step gets wrong; and the guess if noise cannot be estimated.
    private const double LeastNoise = 0.02,
        LinearizationError = 0.3,
        GuessedNoise = 0.3;
    private const int MostOperators = 16;

    private readonly GatherInversion _settings;
    private readonly ConcurrentDictionary<(Wave, double), Wavelet> _wavelets = new();
    private readonly ConcurrentDictionary<Wavelet, Wavelet> _prepared = new();
    private readonly ConcurrentDictionary<string, Lazy<GatherSolver>> _solvers = new(StringComparer.Ordinal);
    private readonly Dictionary<Wave, double> _noise = [];
    private readonly List<string> _notes = [];
    private readonly TimeAxis _padded;
    private readonly int _pad;
    private readonly double[] _background;
    private readonly ElasticPrior.Precision _precision;

    /// <summary>Settles the inversion on the gathers of a few places, for a job of so many.</summary>
    public GatherInverter(GatherInversion settings, IReadOnlyList<IReadOnlyList<AngleGather>> examples, int places)
    {
        var first = examples.SelectMany(place => place).FirstOrDefault()
            ?? throw new AvoException("There is no gather to invert.");
        (_settings, IsExact, Time) = (
            settings,
            settings.Exact ?? places <= GatherInversion.SmallJob,
            Overlap(first.Time, settings.Background.Time, _notes)
        );
        // Reflections just outside the window reach into it, so the model is longer than the data.
        var wavelet = WaveletOf(first.Wave, first.Angles[0]);
        _pad = Math.Min(wavelet.Samples.Length / 2, Time.Count);
        _padded = new(Time[-_pad], Time.Dt, Time.Count + 2 * _pad);
        double[][] logs = settings.Background.At(_padded).Logarithms();
        _background = [.. Enumerable.Range(0, 3 * _padded.Count).Select(at => logs[at % 3][at / 3])];
        if (Math.Abs(settings.Wavelet(first.Wave, first.Angles[0]).Dt / Time.Dt - 1) > 1e-6)
            _notes.Add(Invariant($"The wavelet was resampled to the gather's {1000 * Time.Dt} ms."));

        _ = (settings.Prior ?? ElasticPrior.Generic).On(_padded);
        var strengths = examples
            .SelectMany(place => place)
            .Select(Window)
            .Where(gather => Rms(gather) > 0)
            .GroupBy(gather => gather.Wave)
            .Select(Calibrate)
            .ToArray();
        (Prior, Scale) = Balance(
            strengths.Length > 0
                ? strengths[0]
                : throw new AvoException($"The gathers have no live sample from {Time.Start:G5} s to {Time.End:G5} s.")
        );
        _precision = Prior.On(_padded);
    }

    /// <summary>The times that are inverted.</summary>
    public TimeAxis Time { get; }

    /// <summary>Whether it iterates on the exact coefficients.</summary>
    public bool IsExact { get; }

    /// <summary>The prior in use.</summary>
    public ElasticPrior Prior { get; }

    /// <summary>The factor on the wavelet; 1 unless the scale is matched.</summary>
    public double Scale { get; }

    /// <summary>The sd of the noise for each wave, in the data's unit.</summary>
    public IReadOnlyDictionary<Wave, double> Noise => _noise;

    /// <summary>What was assumed.</summary>
    public IReadOnlyList<string> Notes => _notes;

    /// <summary>Inverts the gathers of one place. Muted, dead and NaN samples are left out; with none live, the answer is the background.</summary>
    public GatherEstimate Invert(IReadOnlyList<AngleGather> gathers, CancellationToken cancellation = default)
    {
        var traces = gathers
            .SelectMany(gather => gather.Traces.Select((trace, a) => Padded(gather, trace, gather.Angles[a])))
            .ToArray();
        double[][] data = Array.ConvertAll(traces, trace => trace.Data);
        if (IsExact)
        {
            var (model, variance, stop, misfit) = SolverFor(traces).SolveExact(data, cancellation);
            return Result(model, variance, stop) with { Misfit = misfit };
        }
        // Gathers with the same angles and mutes share one factored operator.
        string key = string.Concat(traces.Select(trace => trace.Key));
        if (_solvers.Count >= MostOperators && !_solvers.ContainsKey(key))
            _solvers.Clear();
        var linear = _solvers
            .GetOrAdd(key, (_, own) => new(() => SolverFor(own).Factored()), traces)
            .Value.SolveLinear(data);
        return Result(linear.Model, linear.Variance, StopReason.Solved);
    }

    private static TimeAxis Overlap(TimeAxis data, TimeAxis background, List<string> notes)
    {
        int first = (int)
            Math.Clamp(Math.Ceiling((background.Start - background.Dt - data.Start) / data.Dt + 1e-6), 0, data.Count);
        int end = (int)
            Math.Clamp(Math.Ceiling((background.End + background.Dt - data.Start) / data.Dt - 1e-6), 0, data.Count);
        if (end - first < Math.Min(10, data.Count))
            throw new AvoException(
                $"The background covers {background.Start:G5} to {background.End:G5} s and the gather {data.Start:G5} to {data.End:G5} s, so they share fewer than 10 samples. Check the unit and datum of the times."
            );
        if (end - first < data.Count)
            notes.Add(
                Invariant(
                    $"The background does not cover the whole gather ({data.Start:G5} to {data.End:G5} s), so only {data[first]:G5} to {data[end - 1]:G5} s was inverted."
                )
            );
        return new(data[first], data.Dt, end - first);
    }

    private static double Rms(AngleGather gather) =>
        Math.Sqrt(
            gather
                .Traces.SelectMany(trace => trace.Zip(AngleProcessing.Live(trace)))
                .Where(sample => sample.Second)
                .Select(sample => sample.First * sample.First)
                .DefaultIfEmpty()
                .Average()
        );

    private Wavelet WaveletOf(Wave wave, double angle) =>
        _wavelets.GetOrAdd((wave, angle), key =>
            _prepared.GetOrAdd(_settings.Wavelet(key.Item1, key.Item2), given => given.Resample(Time.Dt).Trim(1e-4))
        );

    private AngleGather Window(AngleGather gather) =>
        new(gather.Wave, gather.Angles, Time, [.. gather.Traces.Select(trace => Cut(gather.Time, trace, 0))]);

    private double[] Cut(TimeAxis own, double[] trace, int pad)
    {
        double shift = (Time.Start - own.Start) / Time.Dt;
        if (Math.Abs(own.Dt / Time.Dt - 1) > 1e-9 || Math.Abs(shift - Math.Round(shift)) > 1e-3)
            throw new AvoException(
                $"A gather has {own}, which does not fall on the {Time} of the first. All gathers, PS too, must be sampled alike in PP time."
            );
        double[] cut = new double[Time.Count + 2 * pad];
        int from = (int)Math.Clamp(Math.Round(shift), -Time.Count, trace.Length),
            skip = Math.Max(-from, 0);
        trace
            .AsSpan(from + skip, Math.Min(Time.Count - skip, trace.Length - from - skip))
            .CopyTo(cut.AsSpan(pad + skip));
        return cut;
    }

    /// <summary>Sets a wave's noise, and returns how many times stronger its signal is than the prior expects.</summary>
    private double Calibrate(IGrouping<Wave, AngleGather> gathers)
    {
        var one = gathers.First();
        var wavelet = WaveletOf(one.Wave, one.Angles[one.Angles.Count / 2]);
        var estimates = gathers
            .Where(_ => _settings.Noise is null)
            .Select(gather => GatherNoise.Of(gather, wavelet))
            .Where(estimate => double.IsFinite(estimate.AsWhite))
            .ToArray();
        double rms = gathers.Select(Rms).Median();
        double noise = _settings.Noise is { } given
            ? rms * Guard.NotNegative(given, "The noise fraction")
            : estimates.Select(estimate => estimate.AsWhite).Median();
        if (double.IsNaN(noise))
            _notes.Add(
                Invariant(
                    $"The noise of {one.Wave} cannot be estimated from fewer than three angles, and was taken as {100 * GuessedNoise} % of the rms amplitude. Give it with --noise."
                )
            );
        noise = double.IsNaN(noise) ? GuessedNoise * rms : Math.Max(noise, LeastNoise * rms);
        _notes.Add(
            Invariant(
                $"{one.Wave} noise: {100 * noise / rms:G3} % of the rms amplitude{(_settings.Noise is null ? ", from the data, as white noise of equal harm" : "")}."
            )
        );
        _noise[one.Wave] = IsExact ? noise : double.Hypot(noise, LinearizationError * rms);

        // The power that the prior predicts: that of each of its three independent parts, through the wavelet.
        var prior = _settings.Prior ?? ElasticPrior.Generic;
        double neighbour = Math.Exp(-Time.Dt / prior.CorrelationTime),
            expected = 0;
        var forward = new GatherOperator(
            [.. one.Angles.Select(angle => new TraceModel(one.Wave, angle, WaveletOf(one.Wave, angle), []))],
            _padded.Count
        );
        forward.Linearize(_background);
        foreach (var part in prior.Covariance.Cholesky().Factor.EnumerateColumns())
        {
            int start = _padded.Count / 2;
            double[] response =
            [
                .. Enumerable
                    .Range(0, _background.Length)
                    .Select(at =>
                        at / 3 < start
                            ? 0
                            : part[at % 3] * Math.Sqrt(1 - neighbour * neighbour) * Math.Pow(neighbour, at / 3 - start)
                    ),
            ];
            expected += forward.Apply(response).Average(trace => Filtering.Dot(trace, trace));
        }
        double sd = estimates.Length > 0 ? estimates.Select(estimate => estimate.Sd).Median() : noise;
        return Math.Sqrt(Math.Max(rms * rms - sd * sd, 0.1 * rms * rms) / expected);
    }

    private (ElasticPrior, double) Balance(double strength)
    {
        var prior = _settings.Prior ?? ElasticPrior.Generic;
        if (_settings.MatchScale)
        {
            _notes.Add(
                Invariant(
                    $"The wavelet was multiplied by {strength:G3}, so that the data are as strong as the prior expects. The size of the contrasts rests on that."
                )
            );
            return (prior, strength);
        }
        if (strength is > 6 or < 0.05)
            throw new AvoException(
                $"The data are {strength:G3} times as strong as this wavelet would make them from ordinary rocks, so they are on another scale. Use the wavelet that `tie` writes, or give --match-scale."
            );
        // The data see only one band of the velocities' spread and next to nothing of density's, so the generic prior keeps half its say.
        double[] factors = [Math.Sqrt(strength), Math.Sqrt(strength), 1];
        prior = _settings.Prior
            ?? prior with
            {
                Covariance = prior.Covariance.MapIndexed((i, j, value) => value * (factors[i] * factors[j])),
            };
        _notes.Add($"Used {prior}{(_settings.Prior is null ? ": the generic prior, scaled to the data" : "")}.");
        return (prior, 1);
    }

    private (Wave Wave, double Angle, double[] Data, bool[] Live, string Key) Padded(
        AngleGather gather,
        double[] trace,
        double angle
    )
    {
        double[] data = Cut(gather.Time, trace, _pad);
        bool whole = !data.AsSpan(_pad, Time.Count).Contains(0) && double.IsFinite(TensorPrimitives.Sum<double>(data));
        bool[] live = whole ? [] : AngleProcessing.Live(data);
        for (int i = 0; i < live.Length; i++)
            data[i] = live[i] ? data[i] : 0;
        if (Scale != 1)
            TensorPrimitives.Divide<double>(data, Scale, data);
        return (
            gather.Wave,
            angle,
            data,
            live,
            $"{(char)gather.Wave}{MemoryMarshal.Cast<double, char>([angle])}{Convert.ToBase64String(MemoryMarshal.AsBytes(live.AsSpan()))};"
        );
    }

    private GatherSolver SolverFor((Wave Wave, double Angle, double[] Data, bool[] Live, string Key)[] traces)
    {
        List<TraceModel> models = [];
        foreach (var (wave, angle, _, live, _) in traces)
        {
            double weight = _noise.TryGetValue(wave, out double sd) ? Math.Pow(Scale / sd, 2) : 0;
            double[] weights =
            [
                .. Enumerable
                    .Range(0, _padded.Count)
                    .Select(i => (live.Length > 0 ? live[i] : i >= _pad && i < _pad + Time.Count) ? weight : 0),
            ];
            models.Add(
                new(
                    wave,
                    angle,
                    WaveletOf(wave, angle),
                    models.Count > 0 && models[^1].Weights.AsSpan().SequenceEqual(weights)
                        ? models[^1].Weights
                        : weights
                )
            );
        }
        return new(new(models, _padded.Count), _precision, _background);
    }

    private GatherEstimate Result(double[] model, double[] variance, StopReason stop)
    {
        TensorPrimitives.Exp<double>(model, model = new double[model.Length]);
        double[][] values = [new double[Time.Count], new double[Time.Count], new double[Time.Count]],
            sd = [new double[Time.Count], new double[Time.Count], new double[Time.Count]];
        for (int at = 3 * _pad, i = 0; i < Time.Count; i++)
        {
            for (int p = 0; p < 3; p++, at++)
                (values[p][i], sd[p][i]) = (model[at], model[at] * Math.Sqrt(variance[at]));
        }
        return new(Time, values, sd, stop);
    }
}
