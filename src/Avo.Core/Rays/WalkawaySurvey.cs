using Avo.Core.Numerics;
using Avo.Core.Signal;

namespace Avo.Core.Rays;

/// <summary>Sources on lines through a well at the origin, and a geophone in it.</summary>
/// <param name="Depth">The depth of the geophone in m.</param>
/// <param name="Offsets">The signed distances in m of the sources along each line.</param>
/// <param name="Azimuths">The direction of each line in radians.</param>
/// <param name="Recording">How seismograms are made.</param>
public sealed record WalkawaySurvey(
    double Depth,
    IReadOnlyList<double> Offsets,
    IReadOnlyList<double> Azimuths,
    Recording Recording
) : IPrintable
{
    private const int MostLevels = 1000;

    /// <summary>The interface of the reflected wave, counted from 1; by default the first below the geophone.</summary>
    public int? Reflector { get; init; }

    /// <summary>For seismograms: the number of geophones in an array centred on the depth.</summary>
    public int Levels { get; init; } = 5;

    /// <summary>For seismograms: the distance between the geophones of the array, in m.</summary>
    public double Spacing { get; init; } = 15;

    /// <summary>
    /// The rays to the geophone: for each line, the direct ones and then the reflected. A source in a shadow has none.
    /// </summary>
    public WellArrival[] Arrivals(RayModel model, Work? work = null)
    {
        work ??= Work.AllCores;
        var rays = new WellRays(model, Depth, Reflector);
        var wanted = (
            from azimuth in Azimuths
            from wave in rays.Waves
            from offset in Offsets
            select (Wave: wave, Source: new Source(offset, azimuth))
        ).ToArray();

        WellArrival? Trace(int i) => rays.Trace(wanted[i].Wave, wanted[i].Source.Offset, wanted[i].Source.Azimuth);
        return [.. work.Map("rays", wanted.Length, Trace).OfType<WellArrival>()];
    }

    /// <summary>The picks of the rays to the geophone, with a note of any that are missing.</summary>
    public WalkawayPicks Picks(RayModel model, Work? work = null)
    {
        var arrivals = Arrivals(model, work);
        int waves = new WellRays(model, Depth, Reflector).Waves.Count;
        int missing = Azimuths.Count * Offsets.Count * waves - arrivals.Length;
        return new(arrivals.Select(arrival => arrival.Pick))
        {
            Notes = missing == 0 ? [] : [$"{Counted(missing, "ray")} from the far sources cannot reach the geophone."],
        };
    }

    /// <summary>The three-component record of each source at the array, with noise from a stream.</summary>
    public VspRecord[] Seismograms(RayModel model, RandomSource random, Work? work = null)
    {
        work ??= Work.AllCores;
        double[] depths = GeophoneDepths();
        var levels = Array.ConvertAll(depths, depth => new WellRays(model, depth, Reflector));
        Source[] sources = [.. Azimuths.SelectMany(azimuth => Offsets.Select(offset => new Source(offset, azimuth)))];

        // By source, then level, then wave.
        var events = work.Map("rays", sources.Length, i =>
            Array.ConvertAll(levels, level => Events(level, sources[i]))
        );
        var allEvents = events.SelectMany(shot => shot.SelectMany(level => level));
        var recorder = new Recorder(
            Recording,
            new(() => [.. allEvents.Select(one => ((int)one.Pick.Wave, one.Pick.Time, one.Amplitude.Magnitude))])
        );

        return work.Map("seismograms", sources.Length, i =>
            Record(sources[i], depths, events[i], recorder, random.Split(i))
        );
    }

    /// <inheritdoc/>
    public override string ToString() =>
        Invariant(
            $"walkaway: {Counted(Azimuths.Count, "line")} of {Counted(Offsets.Count, "source")} "
                + $"from {Offsets.Min()} to {Offsets.Max()} m; geophone at {Depth} m"
        );

    /// <summary>The waves from one source that reach one geophone.</summary>
    private static Event[] Events(WellRays level, Source source) =>
        [
            .. level
                .Waves.Select(wave => level.Trace(wave, source.Offset, source.Azimuth))
                .OfType<WellArrival>()
                .Select(arrival => new Event(arrival.Pick, arrival.Amplitude)),
        ];

    private static VspRecord Record(
        Source source,
        double[] depths,
        Event[][] events,
        Recorder recorder,
        RandomSource random
    )
    {
        float[] samples = new float[VspRecord.Components * depths.Length * recorder.Time.Count];
        var record = new VspRecord(source.Offset, source.Azimuth, depths, recorder.Time, samples);
        for (int level = 0; level < depths.Length; level++)
        {
            for (int axis = 0; axis < VspRecord.Components; axis++)
            {
                Span<float> trace = record.Trace(level, axis);
                foreach (var (pick, amplitude) in events[level])
                    recorder.Add(trace, pick.Time, amplitude * pick.Polarization[axis]);
                recorder.AddNoise(trace, random.Split(VspRecord.Components * level + axis));
            }
        }
        return record;
    }

    private double[] GeophoneDepths()
    {
        Guard.Within(Levels, 1, MostLevels, "The number of geophones");
        Guard.Positive(Spacing, "The spacing of the geophones", "m");

        double middle = (Levels - 1) / 2.0;
        return [.. Enumerable.Range(0, Levels).Select(i => Depth + (i - middle) * Spacing)];
    }

    private readonly record struct Source(double Offset, double Azimuth);

    /// <summary>What a seismogram needs of an arrival, without its path.</summary>
    private readonly record struct Event(VspPick Pick, Complex Amplitude);
}
