using System.Collections.Concurrent;
using Avo.Core.Numerics;
using Avo.Core.Signal;

namespace Avo.Core.Imaging;

/// <summary>How velocities are scanned. What is left null comes from the data.</summary>
public sealed record SemblanceOptions
{
    /// <summary>The trial velocities in m/s, increasing. By default they are evenly spaced in slowness between the two bounds.</summary>
    public IReadOnlyList<double>? Velocities { get; init; }

    /// <summary>The lowest in m/s.</summary>
    public double Slowest { get; init; } = 1200;

    /// <summary>The highest in m/s.</summary>
    public double Fastest { get; init; } = 12_000;

    /// <summary>The length of the window in s; by default the dominant period.</summary>
    public double? Window { get; init; }

    /// <summary>Samples whose time is more than this times t0 are muted.</summary>
    public double Stretch { get; init; } = 1.5;

    /// <summary>With fewer live traces than this the semblance is 0.</summary>
    public int LeastFold { get; init; } = 4;

    /// <summary>AB semblance: amplitudes may follow a trend with the square of offset, and so reverse their polarity.</summary>
    public bool Ab { get; init; }

    /// <summary>The least semblance of a pick. A pick must also stand above what noise gives at its fold.</summary>
    public double Threshold { get; init; } = 0.25;

    /// <summary>Velocities so close that from one to the next no used sample moves by more than a quarter of a period.</summary>
    internal double[] Trials(double period, double longestOffset, double lastTime)
    {
        Guard.Within(
            Fastest,
            Guard.Within(Slowest, 50, 1e6, "The lowest velocity", "m/s") * 1.01,
            1e7,
            "The highest velocity",
            "m/s"
        );
        List<double> velocities = [];
        for (
            double slowness = 1 / Fastest;
            slowness < 1 / Slowest;
            slowness += Math.Clamp(
                    period / (3 * Math.Min(longestOffset, 0.75 * lastTime / slowness)),
                    0.001 * slowness,
                    0.04 * slowness
                )
        )
            velocities.Add(1 / slowness);
        return [Slowest, .. Enumerable.Reverse(velocities)];
    }
}

/// <summary>A peak of semblance.</summary>
/// <param name="T0">Its zero-offset time in s.</param>
/// <param name="Velocity">Its NMO velocity in m/s.</param>
/// <param name="Semblance">Its semblance.</param>
/// <param name="Fold">The number of live traces there.</param>
public readonly record struct VelocityPick(double T0, double Velocity, double Semblance, int Fold);

/// <summary>The semblance of a midpoint gather against velocity and time.</summary>
public sealed class VelocityPanel : IPrintable
{
    private static readonly ConcurrentDictionary<(int, bool), double> s_noiseLevels = [];
    private readonly MoveoutSums _traces;
    private readonly MoveoutScan _scan;
    private readonly SemblanceOptions _options;
    private readonly float[][] _semblance;
    private readonly int _half;

    /// <summary>Scans a gather. In a loop, pass the last panel: its memory is taken over, which is much faster than getting more, and it must not be read again.</summary>
    public VelocityPanel(Gather gather, SemblanceOptions? options = null, VelocityPanel? recycled = null)
        : this(LineTrace.Of(gather), gather.Time, options ?? new(), recycled) { }

    internal VelocityPanel(LineTrace[] traces, TimeAxis time, SemblanceOptions options, VelocityPanel? recycled)
    {
        (_traces, _options, Time) = (new(time, traces, 0), options, time);
        double window = Guard.Within(
            options.Window ?? LineTrace.DominantPeriod([traces], time.Dt),
            time.Dt,
            2,
            "The window",
            "s"
        );
        _half = (int)Math.Round(window / time.Dt / 2);
        Velocities = options.Velocities
            ?? options.Trials(
                window,
                2 * traces.Select(trace => Math.Abs(trace.Station.HalfOffset)).DefaultIfEmpty().Max(),
                time.End
            );
        Guard.Within((double)Velocities.Count * time.Count, 1, 1e8, "The number of velocities times samples");
        _scan = new(time, _half, recycled: recycled?._scan)
        {
            Stretch =
                options.Stretch > 1
                    ? options.Stretch
                    : throw new AvoException(
                        $"The stretch mute is {options.Stretch}. It is a ratio of times, and must be above 1."
                    ),
            LeastFold = (int)Guard.Within(options.LeastFold, options.Ab ? 3 : 2, 1e6, "The least fold"),
            FitsTrend = options.Ab,
        };
        _semblance = new float[Velocities.Count][];
        for (int v = 0; v < _semblance.Length; v++)
            Scan(v)
                .Semblance.CopyTo(
                    _semblance[v] =
                        recycled?._semblance.ElementAtOrDefault(v) is { } row && row.Length == time.Count
                            ? row
                            : new float[time.Count]
                );
    }

    /// <summary>The trial velocities in m/s.</summary>
    public IReadOnlyList<double> Velocities { get; }

    /// <summary>The zero-offset times.</summary>
    public TimeAxis Time { get; }

    /// <summary>The semblance at one velocity and sample, from 0 to 1.</summary>
    public float this[int velocity, int sample] => _semblance[velocity][sample];

    /// <summary>The events, in order of time. Semblance is high across a whole wavelet, so each is timed by its coherent energy.</summary>
    public VelocityPick[] Picks()
    {
        List<(int Sample, double Score, VelocityPick Pick)> peaks = [];
        for (int v = 1; v + 1 < Velocities.Count; v++)
        {
            float[] below = _semblance[v - 1],
                row = _semblance[v],
                above = _semblance[v + 1];
            MoveoutScan? scan = null;
            for (int i = _half; i < Time.Count - _half; i++)
            {
                // A peak beside a zero only marks where the fold ran out.
                if (
                    row[i] < _options.Threshold
                    || row[i] <= below[i]
                    || row[i] < above[i]
                    || below[i] == 0
                    || above[i] == 0
                )
                    continue;
                int fold = (int)(scan ??= Scan(v)).Fold[i];
                double energy = 0,
                    shift = Interpolation.Vertex(below[i], row[i], above[i]);
                for (int j = -_half; j <= _half; j++)
                    energy += scan.Energy(i + j) * (_half + 1 - Math.Abs(j));
                if (row[i] > NoiseLevel(fold, _options.Ab))
                    peaks.Add(
                        (
                            i,
                            energy * Math.Pow(row[i], 4),
                            new(
                                Time[i],
                                1
                                    / double.Lerp(
                                        1 / Velocities[v],
                                        1 / Velocities[shift > 0 ? v + 1 : v - 1],
                                        Math.Abs(shift)
                                    ),
                                row[i],
                                fold
                            )
                        )
                    );
            }
        }
        double[] strongest = new double[Time.Count];
        peaks.ForEach(peak => strongest[peak.Sample] = Math.Max(strongest[peak.Sample], peak.Score));
        double Near(int sample, int reach) =>
            System.Numerics.Tensors.TensorPrimitives.Max<double>(
                strongest.AsSpan(Math.Max(sample - reach, 0)..Math.Min(sample + reach + 1, Time.Count))
            );
        double floor = 1e-8 * strongest.Max();
        // Further from a strong event, a wrong velocity can still touch it at some offsets, but only weakly.
        var summits = peaks.FindAll(peak =>
            peak.Score > floor
            && peak.Score >= Near(peak.Sample, _half + 1)
            && peak.Score >= 0.01 * Near(peak.Sample, 7 * _half)
        );
        // A side lobe is neither stronger nor more coherent than its event.
        return
        [
            .. summits
                .Where(peak =>
                    !summits.Exists(other =>
                        Math.Abs(other.Sample - peak.Sample) <= 2 * _half + 2
                        && other.Score > peak.Score
                        && other.Pick.Semblance > 0.95 * peak.Pick.Semblance
                    )
                )
                .Select(peak => peak.Pick)
                .OrderBy(pick => pick.T0),
        ];
    }

    /// <inheritdoc/>
    public override string ToString() =>
        Invariant(
            $"semblance at {Velocities.Count} velocities from {Velocities[0]:F0} to {Velocities[^1]:F0} m/s × {Time}"
        );

    // The semblance of noise has a beta distribution; a window of one period holds about three independent samples.
    private static double NoiseLevel(int fold, bool ab) =>
        s_noiseLevels.GetOrAdd((fold, ab), static key =>
            (key.Item2 ? 2 : 1) is var terms && key.Item1 > terms
                ? MathNet.Numerics.Distributions.Beta.InvCDF(1.5 * terms, 1.5 * (key.Item1 - terms), 1 - 1e-5)
                : 1
        );

    private MoveoutScan Scan(int velocity)
    {
        _scan.Run(_traces, Moveout.OfVelocity(Guard.Positive(Velocities[velocity], "A trial velocity", "m/s")));
        return _scan;
    }
}
