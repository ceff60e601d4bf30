using System.Collections.Concurrent;
using Avo.Core.Numerics;
using Avo.Core.Signal;

namespace Avo.Core.Rays;

/// <summary>
/// The PP primaries that a survey would record over a model. Gathers are made as they are asked for, from any thread.
/// </summary>
public sealed class SyntheticLine : IPrintable
{
    // Traces that share a source share its fans. Beyond this many sources all are forgotten, to bound the memory.
    private const int MostKeptFans = 2000;

    // 4 GB of floats.
    private const int MostSamplesInGather = 1 << 30;

    // The arrivals of this many gathers, spread along the line, settle what the recording leaves open.
    private const int ExampleGathers = 17;

    // How many gathers each thread is given at a time.
    private const int GathersPerThread = 4;

    // The reach of the survey is checked for crossing interfaces in this many steps.
    private const int CrossingSteps = 2000;

    // Places closer than this, in m, are one.
    private const double SamePlace = 1e-6;

    private readonly ConcurrentDictionary<double, RayFan[]> _fans = [];
    private readonly RandomSource _random;
    private readonly Recorder _recorder;
    private readonly int[] _reflectors;

    // The largest offset, and the start and spacing of the CDP numbers, all in m.
    private readonly double _reach;
    private readonly double _firstMidpoint;
    private readonly double _bin;

    /// <summary>
    /// The line of a model and a survey, with noise from a stream. It holds the given reflectors, counted from 1; by
    /// default, all.
    /// </summary>
    public SyntheticLine(RayModel model, LineSurvey survey, RandomSource random, IEnumerable<int>? reflectors = null)
    {
        Guard.Within((double)survey.Stations.Count * survey.Offsets.Count, 1, int.MaxValue, "The number of traces");
        Guard.Finite(survey.Stations.Sum() + survey.Offsets.Sum(), "The sum of the survey's stations and offsets");

        Model = (survey.Topography is null ? model : model.WithSurface(survey.Topography)).ForLine();
        Survey = survey;
        _random = random;
        _reach = survey.Offsets.Max(Math.Abs);
        _reflectors = CheckedReflectors(Model, reflectors);
        CheckInterfaces(survey.Stations.Min() - _reach, survey.Stations.Max() + _reach);

        _bin = LeastStep(survey.Stations);
        _firstMidpoint = survey.Stations.Min();
        if (survey.ByShot)
        {
            _bin = Math.Min(_bin, LeastStep(survey.Offsets) / 2);
            _firstMidpoint += survey.Offsets.Min() / 2;
        }

        _recorder = new(
            survey.Recording,
            new(() => [.. ExampleArrivals().Select(one => (one.Interface, one.Time, one.Amplitude.Magnitude))])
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
            double samples = (double)headers.Length * Time.Count;
            Guard.Within(samples, 1, MostSamplesInGather, "The number of samples in a gather");

            var result = new Gather(headers, Time, new float[(int)samples]);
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

    /// <summary>The arrivals of one trace of one gather, both counted from 0.</summary>
    public IReadOnlyList<Arrival> Arrivals(int gather, int trace)
    {
        var (source, receiver) = Survey.Ends(gather, trace);
        if (!_fans.TryGetValue(source, out var fans))
        {
            if (_fans.Count > MostKeptFans)
                _fans.Clear();
            fans = [.. _reflectors.Select(i => new RayFan(Model, i, source, _reach))];
            _fans[source] = fans;
        }
        return LineRays.Find(fans, receiver);
    }

    /// <summary>The header of one trace of one gather, both counted from 0.</summary>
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
    public IEnumerable<Gather> Gathers(Work work) =>
        work.InOrder("modelling", Count, GathersPerThread, gather => this[gather]);

    /// <inheritdoc/>
    public override string ToString() => Invariant($"synthetic line: {Survey} × {Time}; noise rms {NoiseRms:G3}");

    /// <summary>The reflectors to model. Each must have known rocks all the way down to the layer under it.</summary>
    private static int[] CheckedReflectors(RayModel model, IEnumerable<int>? wanted)
    {
        int deepest = Math.Min(model.Reflectors, model.Layers.Count - 1);
        Guard.Positive(deepest, "The number of interfaces with a rock on each side");

        int[] reflectors = [.. wanted ?? Enumerable.Range(1, deepest)];
        foreach (int reflector in reflectors)
            Guard.Within(reflector, 1, deepest, "The number of a reflector");

        // Asking for an unknown rock throws. It is better to do so now than in the middle of the line.
        foreach (var layer in model.Layers.Take(reflectors.DefaultIfEmpty().Max() + 1))
            _ = layer.KnownRock;
        return reflectors;
    }

    /// <summary>The least distance between distinct places; infinite if there is only one.</summary>
    private static double LeastStep(IEnumerable<double> places)
    {
        double[] sorted = [.. places.Order()];
        double least = double.PositiveInfinity;
        for (int i = 1; i < sorted.Length; i++)
        {
            double step = sorted[i] - sorted[i - 1];
            if (step > SamePlace)
                least = Math.Min(least, step);
        }
        return least;
    }

    private IEnumerable<Arrival> ExampleArrivals() =>
        from gather in Enumerable
            .Range(0, ExampleGathers)
            .Select(i => i * (Count - 1) / (ExampleGathers - 1))
            .Distinct()
        from trace in Enumerable.Range(0, Survey.Offsets.Count)
        from arrival in Arrivals(gather, trace)
        select arrival;

    // A model is checked only between the points that define it, and a line can reach beyond them.
    private void CheckInterfaces(double from, double to)
    {
        for (int i = 1; i <= Model.Reflectors; i++)
        {
            for (int step = 0; step <= CrossingSteps; step++)
            {
                double x = double.Lerp(from, to, (double)step / CrossingSteps);
                if (Model.Interfaces[i].At(x) < Model.Interfaces[i - 1].At(x) - SamePlace)
                    throw new AvoException(
                        $"The bottom of layer {Quoted(Model.Layers[i - 1].Name)} is above its top at x = {x:F0} m, "
                            + $"which the survey reaches. Interfaces must not cross, "
                            + $"and they run on straight beyond their last points: "
                            + $"add points that cover {from:F0} to {to:F0} m."
                    );
            }
        }
    }
}
