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
    /// <summary>The interface of the reflected wave, counted from 1; by default the first below the geophone.</summary>
    public int? Reflector { get; init; }

    /// <summary>For seismograms: the number of geophones in an array centred on the depth.</summary>
    public int Levels { get; init; } = 5;

    /// <summary>The distance between them in m.</summary>
    public double Spacing { get; init; } = 15;

    /// <summary>The rays to the geophone: for each line, the direct ones and then the reflected. A source in a shadow has none.</summary>
    public WellArrival[] Arrivals(RayModel model, Work? work = null)
    {
        var rays = new WellRays(model, Depth, Reflector);
        var wanted = (
            from azimuth in Azimuths
            from wave in rays.Waves
            from offset in Offsets
            select (wave, offset, azimuth)
        ).ToArray();
        return
        [
            .. (work ?? Work.AllCores)
                .Map("rays", wanted.Length, i => rays.Trace(wanted[i].wave, wanted[i].offset, wanted[i].azimuth))
                .OfType<WellArrival>(),
        ];
    }

    /// <summary>The picks of those rays, with a note of any that are missing.</summary>
    public WalkawayPicks Picks(RayModel model, Work? work = null)
    {
        var arrivals = Arrivals(model, work);
        int missing =
            Azimuths.Count * Offsets.Count * new WellRays(model, Depth, Reflector).Waves.Count - arrivals.Length;
        return new(arrivals.Select(arrival => arrival.Pick))
        {
            Notes = missing == 0 ? [] : [$"{Counted(missing, "ray")} from the far sources cannot reach the geophone."],
        };
    }

    /// <summary>The three-component record of each source at the array, with noise from a stream.</summary>
    public VspRecord[] Seismograms(RayModel model, RandomSource random, Work? work = null)
    {
        work ??= Work.AllCores;
        Guard.Within(Levels, 1, 1000, "The number of geophones");
        double[] depths =
        [
            .. Enumerable
                .Range(0, Levels)
                .Select(i =>
                    Depth + (i - (Levels - 1) / 2.0) * Guard.Positive(Spacing, "The spacing of the geophones", "m")
                ),
        ];
        var rays = Array.ConvertAll(depths, depth => new WellRays(model, depth, Reflector));
        var sources = Azimuths
            .SelectMany(azimuth => Offsets.Select(offset => (Offset: offset, Azimuth: azimuth)))
            .ToArray();
        var arrivals = work.Map("rays", sources.Length, i =>
            Array.ConvertAll(rays, level =>
                level
                    .Waves.Select(wave => level.Trace(wave, sources[i].Offset, sources[i].Azimuth))
                    .OfType<WellArrival>()
                    .Select(arrival => (arrival.Pick, arrival.Amplitude))
                    .ToArray()
            )
        );
        var recorder = new Recorder(
            Recording,
            new(() =>
                [
                    .. arrivals
                        .SelectMany(shot => shot.SelectMany(level => level))
                        .Select(a => ((int)a.Pick.Wave, a.Pick.Time, a.Amplitude.Magnitude)),
                ]
            )
        );
        return work.Map("seismograms", sources.Length, i =>
        {
            var record = new VspRecord(
                sources[i].Offset,
                sources[i].Azimuth,
                depths,
                recorder.Time,
                new float[3 * Levels * recorder.Time.Count]
            );
            for (int trace = 0; trace < 3 * Levels; trace++)
            {
                foreach (var (pick, amplitude) in arrivals[i][trace / 3])
                    recorder.Add(
                        record.Trace(trace / 3, trace % 3),
                        pick.Time,
                        amplitude * pick.Polarization[trace % 3]
                    );
                recorder.AddNoise(record.Trace(trace / 3, trace % 3), random.Split(i).Split(trace));
            }
            return record;
        });
    }

    /// <inheritdoc/>
    public override string ToString() =>
        Invariant(
            $"walkaway: {Counted(Azimuths.Count, "line")} of {Counted(Offsets.Count, "source")} from {Offsets.Min()} to {Offsets.Max()} m; geophone at {Depth} m"
        );
}

/// <summary>What an array of three-component geophones in a well records of one source.</summary>
public sealed class VspRecord : IPrintable
{
    private readonly float[] _samples;

    /// <summary>A record from the source's signed offset in m and azimuth in radians, the depths in m, and the x1, x2 and x3 traces of each level in turn.</summary>
    public VspRecord(double offset, double azimuth, IReadOnlyList<double> depths, TimeAxis time, float[] samples)
    {
        Guard.Length(samples.Length, 3L * depths.Count * time.Count, "The array of samples");
        (Offset, Azimuth, Depths, Time, _samples) = (offset, azimuth, depths, time, samples);
    }

    /// <summary>The signed distance from the well to the source in m.</summary>
    public double Offset { get; }

    /// <summary>The direction of positive offsets in radians.</summary>
    public double Azimuth { get; }

    /// <summary>The depth of each geophone in m.</summary>
    public IReadOnlyList<double> Depths { get; }

    /// <summary>The times of the samples.</summary>
    public TimeAxis Time { get; }

    /// <summary>The motion of one geophone along one axis, both counted from 0.</summary>
    public Span<float> Trace(int level, int axis) => _samples.AsSpan((3 * level + axis) * Time.Count, Time.Count);

    /// <summary>The record as traces to save: x1, x2 and x3 for each level, with the depth as a negative elevation.</summary>
    public Gather ToGather(int shot) =>
        new(
            [
                .. Enumerable
                    .Range(0, 3 * Depths.Count)
                    .Select(i => new TraceHeader
                    {
                        FieldRecord = shot,
                        Channel = i + 1,
                        Offset = Offset,
                        SourceX = Offset * Math.Cos(Azimuth),
                        SourceY = Offset * Math.Sin(Azimuth),
                        ReceiverElevation = -Depths[i / 3],
                    }),
            ],
            Time,
            _samples
        );

    /// <inheritdoc/>
    public override string ToString() =>
        Invariant(
            $"source at {Offset} m, azimuth {double.RadiansToDegrees(Azimuth):G5}°: {Counted(Depths.Count, "geophone")} × 3 components × {Time}"
        );
}
