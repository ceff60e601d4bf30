using System.Collections.Concurrent;
using Avo.Core.Numerics;
using Avo.Core.Signal;

namespace Avo.Core.Rays;

/// <summary>The PP primaries that a survey would record over a model. Gathers are made as they are asked for, from any thread.</summary>
public sealed class SyntheticLine : IPrintable
{
    private const int MostKeptFans = 2000;
    private readonly ConcurrentDictionary<double, RayFan[]> _fans = [];
    private readonly RandomSource _random;
    private readonly Recorder _recorder;
    private readonly int[] _reflectors;
    private readonly double _reach,
        _firstMidpoint,
        _bin;

    /// <summary>The line of a model and a survey, with noise from a stream. It holds the given reflectors, counted from 1; by default, all.</summary>
    public SyntheticLine(RayModel model, LineSurvey survey, RandomSource random, IEnumerable<int>? reflectors = null)
    {
        Guard.Within((double)survey.Stations.Count * survey.Offsets.Count, 1, int.MaxValue, "The number of traces");
        Guard.Finite(survey.Stations.Sum() + survey.Offsets.Sum(), "The sum of the survey's stations and offsets");
        (Model, Survey, _random, _reach) = (
            (survey.Topography is null ? model : model.WithSurface(survey.Topography)).ForLine(),
            survey,
            random,
            survey.Offsets.Max(Math.Abs)
        );
        int deepest = (int)
            Guard.Positive(
                Math.Min(Model.Reflectors, Model.Layers.Count - 1),
                "The number of interfaces with a rock on each side"
            );
        _reflectors =
        [
            .. (reflectors ?? Enumerable.Range(1, deepest)).Select(i =>
                (int)Guard.Within(i, 1, deepest, "The number of a reflector")
            ),
        ];
        foreach (var layer in Model.Layers.Take(_reflectors.DefaultIfEmpty().Max() + 1))
            _ = layer.KnownRock;
        CheckInterfaces(survey.Stations.Min() - _reach, survey.Stations.Max() + _reach);

        static double Step(IEnumerable<double> values) =>
            values
                .Order()
                .Zip(values.Order().Skip(1), (a, b) => b - a)
                .Where(step => step > 1e-6)
                .DefaultIfEmpty(double.PositiveInfinity)
                .Min();
        _bin = Math.Min(Step(survey.Stations), survey.ByShot ? Step(survey.Offsets) / 2 : double.PositiveInfinity);
        _firstMidpoint = survey.Stations.Min() + (survey.ByShot ? survey.Offsets.Min() / 2 : 0);
        _recorder = new(
            survey.Recording,
            new(() =>
                [
                    .. from gather in Enumerable.Range(0, 17).Select(i => i * (Count - 1) / 16).Distinct()
                    from trace in Enumerable.Range(0, survey.Offsets.Count)
                    from arrival in Arrivals(gather, trace)
                    select (arrival.Interface, arrival.Time, arrival.Amplitude.Magnitude),
                ]
            )
        );
    }

    /// <summary>The model, under the survey's topography.</summary>
    public RayModel Model { get; }

    /// <summary>The survey.</summary>
    public LineSurvey Survey { get; }

    /// <summary>The number of gathers.</summary>
    public int Count => Survey.Stations.Count;

    /// <summary>The times of the samples.</summary>
    public TimeAxis Time => _recorder.Time;

    /// <summary>The rms of the noise.</summary>
    public double NoiseRms => _recorder.NoiseRms;

    /// <summary>Models one gather, counted from 0. It comes out the same however often it is asked for.</summary>
    public Gather this[int gather]
    {
        get
        {
            Guard.Within(gather, 0, Count - 1, "The index of the gather");
            var headers = new TraceHeader[Survey.Offsets.Count];
            var result = new Gather(
                headers,
                Time,
                new float[
                    (int)
                        Guard.Within(
                            (double)headers.Length * Time.Count,
                            1,
                            1 << 30,
                            "The number of samples in a gather"
                        )
                ]
            );
            for (int trace = 0; trace < headers.Length; trace++)
            {
                headers[trace] = Header(gather, trace);
                foreach (var arrival in Arrivals(gather, trace))
                    _recorder.Add(result.Trace(trace), arrival.Time, arrival.Amplitude);
                _recorder.AddNoise(result.Trace(trace), _random.Split((long)gather * headers.Length + trace));
            }
            return result;
        }
    }

    /// <summary>The arrivals of one trace.</summary>
    public IReadOnlyList<Arrival> Arrivals(int gather, int trace)
    {
        var (source, receiver) = Survey.Ends(gather, trace);
        if (!_fans.TryGetValue(source, out var fans))
        {
            if (_fans.Count > MostKeptFans)
                _fans.Clear();
            fans = _fans[source] = [.. _reflectors.Select(i => new RayFan(Model, i, source, _reach))];
        }
        return LineRays.Find(fans, receiver);
    }

    /// <summary>The header of one trace.</summary>
    public TraceHeader Header(int gather, int trace)
    {
        var (source, receiver) = Survey.Ends(gather, trace);
        double midpoint = (source + receiver) / 2;
        return new()
        {
            FieldRecord = Survey.ByShot ? gather + 1 : 0,
            Channel = trace + 1,
            Cdp = (int)Math.Round((midpoint - _firstMidpoint) / _bin) + 1,
            Offset = Survey.Offsets[trace],
            SourceX = source,
            ReceiverX = receiver,
            CdpX = midpoint,
            SourceElevation = -Model.Interfaces[0].At(source),
            ReceiverElevation = -Model.Interfaces[0].At(receiver),
            Delay = Time.Start,
        };
    }

    /// <summary>Every gather in turn, modelled a few at a time on the work's threads.</summary>
    public IEnumerable<Gather> Gathers(Work work) => work.InOrder("modelling", Count, 4, gather => this[gather]);

    /// <inheritdoc/>
    public override string ToString() => Invariant($"synthetic line: {Survey} × {Time}; noise rms {NoiseRms:G3}");

    // A model is checked only between the points that define it, and a line can reach beyond them.
    private void CheckInterfaces(double from, double to)
    {
        foreach (
            var (i, x) in Enumerable
                .Range(1, Model.Reflectors)
                .SelectMany(i => Enumerable.Range(0, 2001).Select(k => (i, double.Lerp(from, to, k / 2000.0))))
        )
        {
            if (Model.Interfaces[i].At(x) < Model.Interfaces[i - 1].At(x) - 1e-6)
                throw new AvoException(
                    $"The bottom of layer {Quoted(Model.Layers[i - 1].Name)} is above its top at x = {x:F0} m, which the survey reaches. Interfaces must not cross, and they run on straight beyond their last points: add points that cover {from:F0} to {to:F0} m."
                );
        }
    }
}
