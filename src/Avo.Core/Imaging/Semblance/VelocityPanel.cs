using System.Collections.Concurrent;
using System.Numerics.Tensors;
using Avo.Core.Numerics;
using Avo.Core.Signal;
using MathNet.Numerics.Distributions;

namespace Avo.Core.Imaging;

/// <summary>A peak of semblance.</summary>
/// <param name="T0">Its zero-offset time in s.</param>
/// <param name="Velocity">Its NMO velocity in m/s.</param>
/// <param name="Semblance">Its semblance.</param>
/// <param name="Fold">The number of live traces there.</param>
public readonly record struct VelocityPick(double T0, double Velocity, double Semblance, int Fold);

/// <summary>The semblance of a midpoint gather against velocity and time.</summary>
/// <remarks>
/// Σj (Σi uij)² / Σj (Nj Σi uij²), from 0 to 1, over the Nj live traces i and the samples j of a window along
/// T² = t0² + (offset / velocity)². After Biloti (2001), eq. 3.6, with a window that follows the moveout.
/// </remarks>
public sealed class VelocityPanel : IPrintable
{
    // Peaks are ranked by their coherent energy times this power of their semblance, which is empirical.
    private const int SemblancePower = 4;

    // Clean synthetics are coherent down to their rounding errors, so a pick needs this share of the best score.
    private const double LeastShareOfBest = 1e-8;

    // Some way from a strong event, a wrong velocity can still touch it at some offsets, but only weakly. So a pick
    // needs this share of the best score within so many half windows.
    private const double LeastShareOfNearby = 0.01;
    private const int NearbyHalfWindows = 7;

    // A side lobe is neither stronger nor clearly more coherent than its event, which has this share of its semblance.
    private const double SideLobeShare = 0.95;

    // A window of one period holds about so many independent samples. Noise passes for a pick with this chance.
    private const double IndependentSamples = 3;
    private const double FalseAlarms = 1e-5;

    private static readonly ConcurrentDictionary<(int Fold, int Terms), double> s_noiseLevels = [];

    private readonly MoveoutSums _traces;
    private readonly MoveoutScan _scan;
    private readonly SemblanceOptions _options;
    private readonly float[][] _semblance;
    private readonly int _half;

    /// <summary>
    /// Scans a gather. In a loop, pass the last panel: its memory is taken over, which is much faster than getting
    /// more, and it must not be read again.
    /// </summary>
    public VelocityPanel(Gather gather, SemblanceOptions? options = null, VelocityPanel? recycled = null)
        : this(LineTrace.Of(gather), gather.Time, options ?? new(), recycled) { }

    internal VelocityPanel(LineTrace[] traces, TimeAxis time, SemblanceOptions options, VelocityPanel? recycled)
    {
        _traces = new(time, traces, x0: 0);
        _options = options;
        Time = time;

        double window = options.Window ?? DominantPeriod.Of([traces], time.Dt);
        Guard.Within(window, time.Dt, 2, "The window", "s");
        _half = (int)Math.Round(window / time.Dt / 2);

        double longestOffset = 2 * traces.Select(trace => Math.Abs(trace.Station.HalfOffset)).DefaultIfEmpty().Max();
        Velocities = options.Velocities ?? options.Trials(window, longestOffset, time.End);
        Guard.Within((double)Velocities.Count * time.Count, 1, 1e8, "The number of velocities times samples");

        _scan = NewScan(recycled?._scan);
        _semblance = new float[Velocities.Count][];
        for (int v = 0; v < _semblance.Length; v++)
        {
            float[]? spare = recycled?._semblance.ElementAtOrDefault(v);
            _semblance[v] = spare?.Length == time.Count ? spare : new float[time.Count];
            Scan(v).Semblance.CopyTo(_semblance[v]);
        }
    }

    /// <summary>The trial velocities in m/s.</summary>
    public IReadOnlyList<double> Velocities { get; }

    /// <summary>The zero-offset times.</summary>
    public TimeAxis Time { get; }

    // The numbers that are fitted to the traces at each sample: a mean, and for AB semblance a trend.
    private int FittedTerms => _options.Ab ? 2 : 1;

    /// <summary>The semblance at one velocity and sample, from 0 to 1.</summary>
    public float this[int velocity, int sample] => _semblance[velocity][sample];

    /// <summary>
    /// The events, in order of time. Semblance is high across a whole wavelet, so each is timed by its coherent energy.
    /// </summary>
    public VelocityPick[] Picks()
    {
        List<Peak> peaks = [];
        for (int v = 1; v + 1 < Velocities.Count; v++)
            AddPeaks(v, peaks);

        var summits = Summits(peaks);
        var events = summits.Where(peak => !summits.Exists(other => IsSideLobe(peak, other)));
        return [.. events.Select(peak => peak.Pick).OrderBy(pick => pick.T0)];
    }

    /// <inheritdoc/>
    public override string ToString() =>
        Invariant(
            $"semblance at {Velocities.Count} velocities from {Velocities[0]:F0} to {Velocities[^1]:F0} m/s × {Time}"
        );

    // The semblance of noise has a beta distribution, whose parameters are half the degrees of freedom that the fit
    // takes and half those that it leaves.
    private static double NoiseLevel(int fold, int terms)
    {
        const double PerTrace = IndependentSamples / 2;
        return fold > terms ? Beta.InvCDF(PerTrace * terms, PerTrace * (fold - terms), 1 - FalseAlarms) : 1;
    }

    private bool StandsAboveNoise(float semblance, int fold) =>
        semblance > s_noiseLevels.GetOrAdd((fold, FittedTerms), static key => NoiseLevel(key.Fold, key.Terms));

    private MoveoutScan NewScan(MoveoutScan? recycled)
    {
        double stretch = _options.Stretch;
        if (!(stretch > 1))
            throw new AvoException($"The stretch mute is {stretch}. It is a ratio of times, and must be above 1.");
        Guard.Within(_options.LeastFold, FittedTerms + 1, 1e6, "The least fold");

        return new(Time, _half, recycled: recycled)
        {
            Stretch = stretch,
            LeastFold = _options.LeastFold,
            FitsTrend = _options.Ab,
        };
    }

    private MoveoutScan Scan(int velocity)
    {
        _scan.Run(_traces, Moveout.OfVelocity(Guard.Positive(Velocities[velocity], "A trial velocity", "m/s")));
        return _scan;
    }

    // The samples at which one velocity is better than its two neighbours, and stands above the noise.
    private void AddPeaks(int velocity, List<Peak> peaks)
    {
        float[] slower = _semblance[velocity - 1];
        float[] own = _semblance[velocity];
        float[] faster = _semblance[velocity + 1];
        MoveoutScan? scan = null;
        for (int i = _half; i < Time.Count - _half; i++)
        {
            if (own[i] < _options.Threshold || own[i] <= slower[i] || own[i] < faster[i])
                continue;

            // A peak beside a zero only marks where the fold ran out.
            if (slower[i] == 0 || faster[i] == 0)
                continue;

            // The panel keeps neither fold nor energy, so a velocity with a peak is scanned again.
            scan ??= Scan(velocity);
            int fold = (int)scan.Fold[i];
            if (!StandsAboveNoise(own[i], fold))
                continue;

            double shift = Interpolation.Vertex(slower[i], own[i], faster[i]);
            var pick = new VelocityPick(Time[i], VelocityBetween(velocity, shift), own[i], fold);
            peaks.Add(new(i, CoherentEnergy(scan, i) * Math.Pow(own[i], SemblancePower), pick));
        }
    }

    // A share of the way, in slowness, from a trial to the next above (positive) or below (negative).
    private double VelocityBetween(int velocity, double shift)
    {
        int neighbour = shift > 0 ? velocity + 1 : velocity - 1;
        return 1 / double.Lerp(1 / Velocities[velocity], 1 / Velocities[neighbour], Math.Abs(shift));
    }

    // Under a triangular window.
    private double CoherentEnergy(MoveoutScan scan, int sample)
    {
        double energy = 0;
        for (int j = -_half; j <= _half; j++)
            energy += scan.Energy(sample + j) * (_half + 1 - Math.Abs(j));
        return energy;
    }

    // The peaks that are the best of their window, and not faint beside others.
    private List<Peak> Summits(List<Peak> peaks)
    {
        double[] best = new double[Time.Count];
        foreach (var peak in peaks)
            best[peak.Sample] = Math.Max(best[peak.Sample], peak.Score);

        double BestNear(int sample, int reach)
        {
            var near = Math.Max(sample - reach, 0)..Math.Min(sample + reach + 1, Time.Count);
            return TensorPrimitives.Max<double>(best.AsSpan(near));
        }

        double floor = LeastShareOfBest * best.Max();
        return peaks.FindAll(peak =>
            peak.Score > floor
            && peak.Score >= BestNear(peak.Sample, _half + 1)
            && peak.Score >= LeastShareOfNearby * BestNear(peak.Sample, NearbyHalfWindows * _half)
        );
    }

    private bool IsSideLobe(Peak peak, Peak other) =>
        Math.Abs(other.Sample - peak.Sample) <= 2 * _half + 2
        && other.Score > peak.Score
        && other.Pick.Semblance > SideLobeShare * peak.Pick.Semblance;

    private readonly record struct Peak(int Sample, double Score, VelocityPick Pick);
}
